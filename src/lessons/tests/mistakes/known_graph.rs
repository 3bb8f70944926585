//! Mistakes for LP-new, its roundings and the counterexample.

use super::*;
use crate::experiments::{Scouts, Stream};
use crate::lessons::cases::{listed, star};
use crate::lessons::steps::{betting, counterexample, trials};
use crate::model::Online;

pub(super) const LESSONS: &[&str] = &["lp-new", "theorem-7", "theorem-8-6", "conjecture-4-1"];

const MISTAKES: &[Mistake] = &[
    mistake("lp-new", "theorem", PROPHET),
    mistake("lp-new", "heaviest-first", DEPENDENT_STATES),
    mistake("lp-new", "lists", IGNORES_PATIENCE),
    mistake("lp-new", "lists", IGNORES_PROBABILITIES),
    mistake("lp-new", "conditioning", IGNORES_PATIENCE),
    mistake("lp-new", "relaxation", IGNORES_PATIENCE),
    mistake("lp-new", "relaxation", PROPHET),
    mistake("lp-new", "drawing", PROBES_THE_BEST_LIST),
    mistake("lp-new", "commitments", PROBES_THE_BEST_LIST),
    mistake("lp-new", "uniform", ONE_LP_IGNORES_PATIENCE),
    mistake("lp-new", "walk", INDEPENDENT_ROUNDING),
    mistake("lp-new", "direction", EITHER_DIRECTION_EQUALLY),
    mistake("lp-new", "tighter", IGNORES_PATIENCE),
    mistake("theorem-7", "theorems", LIGHT_EDGE_FIRST),
    mistake("theorem-7", "borrowed-lp", PROPHET),
    mistake("theorem-7", "independent", PROBES_THE_BEST_LIST),
    mistake("theorem-7", "exponential", DECLINES_MATCHES),
    mistake("theorem-7", "half-free", LIGHT_EDGE_FIRST),
    mistake("theorem-7", "edge-weights", LIGHT_EDGE_FIRST),
    mistake("theorem-7", "tight", DECLINES_MATCHES),
    mistake("theorem-7", "attenuation", NO_ATTENUATION),
    mistake("theorem-7", "attenuation", LISTED_ORDER),
    mistake("theorem-7", "attenuation-fixed", NO_ATTENUATION),
    mistake("theorem-7", "gaps", LIGHT_EDGE_FIRST),
    mistake("theorem-8-6", "theorem", EQUAL_RATES),
    mistake("theorem-8-6", "relaxation", PROPHET),
    mistake("theorem-8-6", "round", GREEDY_ON_TYPES),
    mistake("theorem-8-6", "free", GREEDY_ON_TYPES),
    mistake("theorem-8-6", "earned", GREEDY_ON_TYPES),
    mistake("theorem-8-6", "earned", EQUAL_RATES),
    mistake("theorem-8-6", "total", GREEDY_ON_TYPES),
    mistake("conjecture-4-1", "conjecture", GREEDY_PROBE_IN_ITS_TRAP),
    mistake("conjecture-4-1", "subset-rows", PROPHET),
    mistake("conjecture-4-1", "dual-dp", UNWEIGHTED_PHI),
    mistake("conjecture-4-1", "dp-earns-most", GREEDY_PROBE),
    mistake("conjecture-4-1", "ledger", UNWEIGHTED_PHI),
    mistake("conjecture-4-1", "ratio", GREEDY_PROBE_IN_ITS_TRAP),
    mistake("conjecture-4-1", "ladder", LISTED_ORDER),
    mistake("conjecture-4-1", "disguise", DETERMINISTIC_SIGNAL),
    mistake("conjecture-4-1", "signal-free", GREEDY_PROBE),
    mistake("conjecture-4-1", "signal-gone", GREEDY_PROBE),
    mistake("conjecture-4-1", "whole", GREEDY_PROBE),
    mistake("conjecture-4-1", "yardstick", ONE_RUNG_SHORT),
    mistake("conjecture-4-1", "betting", ONE_SEED_FOR_ALL_RUNS),
    mistake("conjecture-4-1", "check", ANOTHER_ARRIVAL_MODEL),
    mistake("conjecture-4-1", "iid", GREEDY_PROBE_IN_ITS_TRAP),
    mistake("conjecture-4-1", "still", GREEDY_PROBE_IN_ITS_TRAP),
];

const PROPHET: Error = ("the benchmark sees the edge states", |tick| {
    tick.is_red(Lab { twist: Twist::Prophet, ..tick.lab.on(&unlikely_edges(1)) })
});

const IGNORES_PATIENCE: Error = ("a vertex probes until an edge is active, whatever its patience", |tick| {
    tick.is_red(Lab { played: &unlikely_edges(4).graph, ..tick.lab.on(&unlikely_edges(1)) })
});

const IGNORES_PROBABILITIES: Error = ("the LP is solved as if every edge were active", |tick| {
    tick.is_red(Lab { played: &tick.with_all_edges(Field::P, "1").graph, ..tick.lab })
});

const ONE_LP_IGNORES_PATIENCE: Error = ("the lists may be longer than the trials", |tick| {
    let uniform = example("one-chance-each");
    let edits = uniform.graph.online().map(|v| Edit::Patience(v, "3".into())).collect();
    tick.is_red(Lab { played: &uniform.edited(&Edit::Batch(edits)).unwrap().graph, ..tick.lab.on(&uniform) })
});

const PROBES_THE_BEST_LIST: Error = ("an arrival probes its best available list, and draws none", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::DpGreedy, ..tick.lab })
});

const INDEPENDENT_ROUNDING: Error = ("each value is rounded independently", |tick| {
    let (cells, mut draws) = (trials::cells(&tick.lab), Stream::new(1, 1));
    trials::worlds(&tick.lab).any(|_| {
        let values = cells.iter().map(|cell| f64::from((draws.below(100) as f64) < 100.0 * cell.y)).collect();
        !trials::ends_in_matching(&cells, &[values])
    })
});

const EITHER_DIRECTION_EQUALLY: Error = ("each shift goes either way with probability 1/2", |tick| {
    let cells = trials::cells(&tick.lab);
    let (mut seen, mut marginals, mut total) = (Vec::new(), vec![0.0; cells.len()], 0.0);
    for steps in trials::worlds(&tick.lab).map(|world| trials::rounded(&cells, &world).1) {
        if !seen.contains(&steps) {
            let probability = 1.0 / f64::from(1 << steps.len());
            marginals.iter_mut().zip(&steps[steps.len() - 1].after).for_each(|(sum, y)| *sum += probability * y);
            total += probability;
            seen.push(steps);
        }
    }
    assert_eq!(total, 1.0, "some sequence of shifts never came up");
    !trials::preserves_marginals(&cells, &marginals)
});

const LIGHT_EDGE_FIRST: Error = ("an adversary chooses the order, and the weights are on the edges", |tick| {
    tick.is_red(Lab { arrival: Arrival::Fixed, ..tick.lab.on(&listed("v1,u,0.9,1/9,1\nv2,u,0.1,10,1").unwrap()) })
});

const DECLINES_MATCHES: Error = ("the algorithm attenuates, where the analysis assumes that it does not", |tick| {
    tick.is_red(tick.lab.using(Algorithm::AttenuatedRounding, Arrival::Fixed))
});

const NO_ATTENUATION: Error =
    ("every planned probe is made", |tick| tick.is_red_with(Twist::Rule(Algorithm::LpRounding)));

const LISTED_ORDER: Error =
    ("the vertices arrive in the listed order", |tick| tick.is_red(Lab { arrival: Arrival::Fixed, ..tick.lab }));

const EQUAL_RATES: Error = ("the algorithm takes all rates to be equal", |tick| {
    tick.is_red(Lab { twist: Twist::WrongRates, ..tick.lab.on(&rare_heavy_type()) })
});

const GREEDY_ON_TYPES: Error = ("each copy is matched greedily", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::DpGreedy, ..tick.lab.on(&rare_heavy_type()) })
});

const GREEDY_PROBE: Error =
    ("lists are sorted by w · p", |tick| tick.is_red(Lab { algorithm: Algorithm::GreedyProbe, ..tick.lab }));

const GREEDY_PROBE_IN_ITS_TRAP: Error = ("lists are sorted by w · p, and the heavy edges are unlikely", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::GreedyProbe, ..tick.lab.on(&example("greedy-probe-trap")) })
});

const DETERMINISTIC_SIGNAL: Error = ("a climber's edge to a signal keeps p = 1", |tick| {
    let built = |climber: Instance| climber.edited(&Edit::AllEdges(None, Field::P, "1".into())).unwrap();
    !counterexample::disguise_in(&tick.lab, built).unwrap().holds
});

const ONE_RUNG_SHORT: Error = ("climber j is adjacent only to the rungs below j", |_| {
    let scouts = Scouts::new(200);
    let mut doc = scouts.document();
    doc.edges.retain(|edge| edge.u.0 != edge.v.0 || edge.v.0 >= scouts.climbers());
    !counterexample::yardstick_on(scouts, &Instance::new(doc).graph).holds
});

const ONE_SEED_FOR_ALL_RUNS: Error = ("every run uses the same seed", |tick| {
    // It depends on that one run which of the two hypotheses gets the wrong verdict, if either does.
    (0..20).any(|seed| {
        !betting::bet_on(&Lab { seed, ..tick.lab }, |lab| (0..400).map(|_| lab.run()).collect()).unwrap().holds
    })
});

const ANOTHER_ARRIVAL_MODEL: Error = ("the sample and the exact value use different arrival models", |tick| {
    tick.is_red(Lab { arrival: Arrival::Fixed, ..tick.lab })
});

fn unlikely_edges(patience: usize) -> Instance {
    star(patience, (0..4).map(|_| ("0.25".to_owned(), 1.0))).unwrap()
}

fn rare_heavy_type() -> Instance {
    let edits = vec![Edit::Rounds("8".into()), Edit::Rate(Online(0), "1".into()), Edit::Rate(Online(1), "7".into())];
    listed("v1,u,1,20,1\nv2,u,1,1,1").unwrap().edited(&Edit::Batch(edits)).unwrap()
}

#[test]
fn every_tick_catches_a_mistake() {
    assert_every_tick_catches_a_mistake(LESSONS, MISTAKES);
}
