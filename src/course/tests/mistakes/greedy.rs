//! Mistakes for the analyses of greedy.

use super::*;
pub(crate) use super::{DEPENDENT_STATES, UNWEIGHTED_PHI};
use crate::course::cases::{listed, star};
use crate::course::steps::limits_of_4_1;
use crate::course::walkthroughs::patience;
use crate::model::Refusal;

pub(crate) const ADVERSARIAL_ORDER: Mistake = ("an adversary chooses the order", |tick| {
    tick.is_red(Scenario { arrival: Arrival::Fixed, ..tick.scenario.on(&example("greedy-half")) })
});

pub(crate) const ROTATED_ORDER: Mistake =
    ("the listed order starts at a random vertex", |tick| tick.is_red_with(Twist::RotatedOrder));

pub(crate) const PROPHET: Mistake = ("the benchmark sees the edge states", |tick| {
    tick.is_red(Scenario {
        twist: Twist::Prophet,
        ..tick.scenario.on(&example("prophet-is-too-strong"))
    })
});

pub(crate) const EDGE_WEIGHTS: Mistake = ("the weights are on the edges", |tick| {
    tick.is_red(tick.scenario.on(&listed("v1,u,1,1,1\nv2,u,1,10,1").unwrap()))
});

pub(crate) const DUAL_IGNORES_PATIENCE: Mistake =
    ("the dual for patience 1 is used with more patience", |tick| {
        tick.is_red(tick.scenario.on(&complete(3, 1.0 / 3.0, 3).unwrap()))
    });

pub(crate) const SPLITS_EXPECTED_WEIGHT: Mistake =
    ("α and β share w · p", |tick| tick.is_red_with(Twist::SplitsExpectedWeight));

pub(crate) const UNCOUPLED: Mistake = ("the run without v₀ draws its own edge states", |tick| {
    is_red_on_some_edge(tick, Scenario { twist: Twist::Uncoupled, ..tick.scenario })
});

pub(crate) const CRITICAL_TIME_WITH_V0: Mistake =
    ("τ is read from the run with v₀, on whichever edge", |tick| {
        let wrong = Scenario { twist: Twist::CriticalTimeWithV0, ..tick.scenario };
        wrong
            .useful_edges()
            .all(|e| is_red_in_some_draw(tick, Scenario { chosen: Some(e), ..wrong }))
    });

pub(crate) const RANKS_BY_PROBABILITY: Mistake = ("greedy ignores the weights", |tick| {
    is_red_on_some_edge(
        tick,
        Scenario { played: &tick.with_all_edges(Field::Weight, "1").graph, ..tick.scenario },
    )
});

pub(crate) const PROBES_THE_LIKELIEST: Mistake =
    ("greedy probes the likeliest edge and never the heavy one", |tick| {
        let [graph, played] =
            ["0.5", "0"].map(|p| listed(&format!("v,u1,0.9,1,1\nv,u2,{p},10,1")).unwrap());
        tick.is_red(Scenario { played: &played.graph, ..tick.scenario.on(&graph) })
    });

pub(crate) const STOPS_AFTER_ONE_PROBE: Mistake = ("greedy does not use its patience", |tick| {
    tick.is_red(Scenario { played: &with_patience(tick, "1").graph, ..tick.scenario })
});

pub(crate) const ONE_PROBE_TOO_MANY: Mistake = ("the table allows one probe too many", |tick| {
    tick.is_red(Scenario { played: &with_patience(tick, "3").graph, ..tick.scenario })
});

pub(crate) const SORTED_BY_EXPECTED_WEIGHT: Mistake =
    ("lists are sorted by w · p", |tick| tick.is_red_with(Twist::SortedByExpectedWeight));

pub(crate) const GREEDY_PROBE_ON_ANY_GRAPH: Mistake =
    ("GreedyProbe is run outside the cases of Theorem 4.6", |tick| {
        tick.is_red(Scenario {
            algorithm: Algorithm::GreedyProbe,
            ..tick.scenario.on(&example("greedy-probe-trap"))
        })
    });

pub(crate) const KNOWS_THE_GRAPH: Mistake = ("the algorithm knows the graph in advance", |tick| {
    tick.is_red(Scenario { algorithm: Algorithm::LpRounding, ..tick.scenario })
});

pub(crate) const SIDES_SWAPPED: Mistake =
    ("Example 4.3 is built with one online vertex and n offline ones", |tick| {
        fails(limits_of_4_1::tightness_of(&tick.scenario, |n| {
            star(1, (0..n).map(|_| ((1.0 / n as f64).to_string(), 1.0)))
        }))
    });

pub(crate) const EXAMPLE_WITHOUT_PATIENCE: Mistake =
    ("Example 4.4 is built with patience 1", |tick| {
        fails(patience::loose_on(&tick.scenario, |n| complete(n, 1.0 / n as f64, 1)))
    });

pub(crate) const EXAMPLE_TOO_DENSE: Mistake = ("Example 4.4 is built with probability 2/n", |_| {
    fails(patience::counting_on(|n| complete(n, 2.0 / n as f64, n)))
});

fn fails(made: PageResult) -> bool {
    made.is_ok_and(|page| !page.holds)
}

/// For a tick that looks at one draw, in which a mistake may happen to do no harm.
fn is_red_in_some_draw(tick: &Tick, wrong: Scenario) -> bool {
    (0..40).any(|seed| tick.is_red(Scenario { seed, ..wrong }))
}

fn is_red_on_some_edge(tick: &Tick, wrong: Scenario) -> bool {
    wrong.useful_edges().any(|e| is_red_in_some_draw(tick, Scenario { chosen: Some(e), ..wrong }))
}

fn with_patience(tick: &Tick, patience: &str) -> Instance {
    let edits = tick.scenario.graph.online().map(|v| Edit::Patience(v, patience.into()));
    tick.scenario.instance.edited(&Edit::Batch(edits.collect())).unwrap()
}

/// The complete bipartite graph with n vertices a side and unit weights.
fn complete(n: usize, p: f64, patience: usize) -> Result<Instance, Refusal> {
    listed(
        &(0..n * n)
            .map(|at| format!("v{},u{},{p},1,{patience}\n", at / n, at % n))
            .collect::<String>(),
    )
}
