//! Mistakes for LP-new, its roundings and the counterexample.

use super::*;
pub(crate) use super::{DEPENDENT_STATES, UNWEIGHTED_PHI};
use crate::course::cases::{listed, star};
use crate::course::steps::{betting, counterexample, trials};
use crate::experiments::Scouts;
use crate::model::{Online, RandomStream};

pub(crate) const PROPHET: Mistake = ("the benchmark sees the edge states", |tick| {
    tick.is_red(Scenario { twist: Twist::Prophet, ..tick.scenario.on(&unlikely_edges(1)) })
});

pub(crate) const IGNORES_PATIENCE: Mistake =
    ("a vertex probes until an edge is active, whatever its patience", |tick| {
        tick.is_red(Scenario {
            played: &unlikely_edges(4).graph,
            ..tick.scenario.on(&unlikely_edges(1))
        })
    });

pub(crate) const IGNORES_PROBABILITIES: Mistake =
    ("the LP is solved as if every edge were active", |tick| {
        tick.is_red(Scenario { played: &tick.with_all_edges(Field::P, "1").graph, ..tick.scenario })
    });

pub(crate) const ONE_LP_IGNORES_PATIENCE: Mistake =
    ("the lists may be longer than the trials", |tick| {
        let uniform = example("one-chance-each");
        let edits = uniform.graph.online().map(|v| Edit::Patience(v, "3".into())).collect();
        tick.is_red(Scenario {
            played: &uniform.edited(&Edit::Batch(edits)).unwrap().graph,
            ..tick.scenario.on(&uniform)
        })
    });

pub(crate) const PROBES_THE_BEST_LIST: Mistake =
    ("an arrival probes its best available list, and draws none", |tick| {
        tick.is_red(Scenario { algorithm: Algorithm::DpGreedy, ..tick.scenario })
    });

pub(crate) const INDEPENDENT_ROUNDING: Mistake = ("each value is rounded independently", |tick| {
    let cells = trials::cells(&tick.scenario);
    let mut draws = RandomStream::new(1, 1);
    trials::worlds(&tick.scenario).any(|_| {
        let values = cells
            .iter()
            .map(|cell| f64::from((draws.below(100) as f64) < 100.0 * cell.y))
            .collect();
        !trials::ends_in_matching(&cells, &[values])
    })
});

pub(crate) const EITHER_DIRECTION_EQUALLY: Mistake =
    ("each shift goes either way with probability 1/2", |tick| {
        let cells = trials::cells(&tick.scenario);
        let mut seen = Vec::new();
        let mut marginals = vec![0.0; cells.len()];
        let mut total = 0.0;
        for steps in trials::worlds(&tick.scenario).map(|world| trials::rounded(&cells, &world).1) {
            if !seen.contains(&steps) {
                let probability = 1.0 / f64::from(1 << steps.len());
                for (sum, y) in marginals.iter_mut().zip(&steps[steps.len() - 1].after) {
                    *sum += probability * y;
                }
                total += probability;
                seen.push(steps);
            }
        }
        assert_eq!(total, 1.0, "some sequence of shifts never came up");
        !trials::preserves_marginals(&cells, &marginals)
    });

pub(crate) const LIGHT_EDGE_FIRST: Mistake =
    ("an adversary chooses the order, and the weights are on the edges", |tick| {
        tick.is_red(Scenario {
            arrival: Arrival::Fixed,
            ..tick.scenario.on(&listed("v1,u,0.9,1/9,1\nv2,u,0.1,10,1").unwrap())
        })
    });

pub(crate) const DECLINES_MATCHES: Mistake =
    ("the algorithm attenuates, where the analysis assumes that it does not", |tick| {
        tick.is_red(tick.scenario.using(Algorithm::AttenuatedRounding, Arrival::Fixed))
    });

pub(crate) const NO_ATTENUATION: Mistake = ("every planned probe is made", |tick| {
    tick.is_red_with(Twist::Algorithm(Algorithm::LpRounding))
});

pub(crate) const LISTED_ORDER: Mistake = ("the vertices arrive in the listed order", |tick| {
    tick.is_red(Scenario { arrival: Arrival::Fixed, ..tick.scenario })
});

pub(crate) const EQUAL_RATES: Mistake = ("the algorithm takes all rates to be equal", |tick| {
    tick.is_red(Scenario { twist: Twist::WrongRates, ..tick.scenario.on(&rare_heavy_type()) })
});

pub(crate) const GREEDY_ON_TYPES: Mistake = ("each copy is matched greedily", |tick| {
    tick.is_red(Scenario { algorithm: Algorithm::DpGreedy, ..tick.scenario.on(&rare_heavy_type()) })
});

pub(crate) const GREEDY_PROBE: Mistake = ("lists are sorted by w · p", |tick| {
    tick.is_red(Scenario { algorithm: Algorithm::GreedyProbe, ..tick.scenario })
});

pub(crate) const GREEDY_PROBE_IN_ITS_TRAP: Mistake =
    ("lists are sorted by w · p, and the heavy edges are unlikely", |tick| {
        tick.is_red(Scenario {
            algorithm: Algorithm::GreedyProbe,
            ..tick.scenario.on(&example("greedy-probe-trap"))
        })
    });

pub(crate) const DETERMINISTIC_SIGNAL: Mistake =
    ("a climber's edge to a signal keeps p = 1", |tick| {
        let built = |climber: Instance| {
            climber.edited(&Edit::AllEdges(None, Field::P, "1".into())).unwrap()
        };
        !counterexample::disguise_in(&tick.scenario, built).unwrap().holds
    });

pub(crate) const ONE_RUNG_SHORT: Mistake =
    ("climber j is adjacent only to the rungs below j", |_| {
        let scouts = Scouts::new(200);
        let mut doc = scouts.document();
        doc.edges.retain(|edge| edge.u.0 != edge.v.0 || edge.v.0 >= scouts.climbers());
        !counterexample::lower_bound_on_opt_in(scouts, &Instance::new(doc).graph).holds
    });

pub(crate) const ONE_SEED_FOR_ALL_RUNS: Mistake = ("every run uses the same seed", |tick| {
    // It depends on that one run which of the two hypotheses gets the wrong verdict, if either
    // does.
    (0..20).any(|seed| {
        !betting::bet_on(&Scenario { seed, ..tick.scenario }, |scenario| {
            (0..400).map(|_| scenario.run()).collect()
        })
        .unwrap()
        .holds
    })
});

pub(crate) const ANOTHER_ARRIVAL_MODEL: Mistake =
    ("the sample and the exact value use different arrival models", |tick| {
        tick.is_red(Scenario { arrival: Arrival::Fixed, ..tick.scenario })
    });

fn unlikely_edges(patience: usize) -> Instance {
    star(patience, (0..4).map(|_| ("0.25".to_owned(), 1.0))).unwrap()
}

fn rare_heavy_type() -> Instance {
    let edits = vec![
        Edit::Rounds("8".into()),
        Edit::Rate(Online(0), "1".into()),
        Edit::Rate(Online(1), "7".into()),
    ];
    listed("v1,u,1,20,1\nv2,u,1,1,1").unwrap().edited(&Edit::Batch(edits)).unwrap()
}
