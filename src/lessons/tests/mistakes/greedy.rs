//! Mistakes for the analyses of greedy.

use super::*;
use crate::lessons::cases::{listed, star};
use crate::lessons::steps::{patience, theorem_4_1};
use crate::model::Refusal;

pub(super) const LESSONS: &[&str] = &["theorem-4-1", "patience", "half", "theorem-4-6"];

const MISTAKES: &[Mistake] = &[
    mistake("theorem-4-1", "theorem", ADVERSARIAL_ORDER),
    mistake("theorem-4-1", "lp", PROPHET),
    mistake("theorem-4-1", "duality", DUAL_IGNORES_PATIENCE),
    mistake("theorem-4-1", "times", ROTATED_ORDER),
    mistake("theorem-4-1", "charging", SPLITS_EXPECTED_WEIGHT),
    mistake("theorem-4-1", "nesting", UNCOUPLED),
    mistake("theorem-4-1", "critical-time", UNCOUPLED),
    mistake("theorem-4-1", "independence", CRITICAL_TIME_WITH_V0),
    mistake("theorem-4-1", "agree", UNCOUPLED),
    mistake("theorem-4-1", "online-share", RANKS_BY_PROBABILITY),
    mistake("theorem-4-1", "average-time", RANKS_BY_PROBABILITY),
    mistake("theorem-4-1", "averages", ADVERSARIAL_ORDER),
    mistake("theorem-4-1", "covers", PROBES_THE_LIKELIEST),
    mistake("theorem-4-1", "finish", ADVERSARIAL_ORDER),
    mistake("theorem-4-1", "tight", SIDES_SWAPPED),
    mistake("patience", "theorem", PROPHET),
    mistake("patience", "example-4-4", EXAMPLE_WITHOUT_PATIENCE),
    mistake("patience", "counting", EXAMPLE_TOO_DENSE),
    mistake("patience", "heaviest-first", SORTED_BY_EXPECTED_WEIGHT),
    mistake("patience", "heaviest-first", DEPENDENT_STATES),
    mistake("patience", "alone", ONE_PROBE_TOO_MANY),
    mistake("patience", "subset-rows", PROPHET),
    mistake("patience", "repaired", PROPHET),
    mistake("half", "theorem", EDGE_WEIGHTS),
    mistake("half", "theorem", GREEDY_PROBE_ON_ANY_GRAPH),
    mistake("half", "subset-rows", PROPHET),
    mistake("half", "dual-dp", UNWEIGHTED_PHI),
    mistake("half", "prices", GREEDY_PROBE_ON_ANY_GRAPH),
    mistake("half", "finish", EDGE_WEIGHTS),
    mistake("half", "tight", KNOWS_THE_GRAPH),
    mistake("theorem-4-6", "theorem", ADVERSARIAL_ORDER),
    mistake("theorem-4-6", "theorem", GREEDY_PROBE_ON_ANY_GRAPH),
    mistake("theorem-4-6", "subset-rows", PROPHET),
    mistake("theorem-4-6", "dual-dp", UNWEIGHTED_PHI),
    mistake("theorem-4-6", "ledger", UNWEIGHTED_PHI),
    mistake("theorem-4-6", "critical-time", UNCOUPLED),
    mistake("theorem-4-6", "independence", CRITICAL_TIME_WITH_V0),
    mistake("theorem-4-6", "agree", UNCOUPLED),
    mistake("theorem-4-6", "phi-share", STOPS_AFTER_ONE_PROBE),
    mistake("theorem-4-6", "covers", GREEDY_PROBE_ON_ANY_GRAPH),
    mistake("theorem-4-6", "finish", ADVERSARIAL_ORDER),
];

const ADVERSARIAL_ORDER: Error = ("an adversary chooses the order", |tick| {
    tick.is_red(Lab { arrival: Arrival::Fixed, ..tick.lab.on(&example("greedy-half")) })
});

const ROTATED_ORDER: Error =
    ("the listed order starts at a random vertex", |tick| tick.is_red_with(Twist::RotatedOrder));

const PROPHET: Error = ("the benchmark sees the edge states", |tick| {
    tick.is_red(Lab { twist: Twist::Prophet, ..tick.lab.on(&example("prophet-is-too-strong")) })
});

const EDGE_WEIGHTS: Error =
    ("the weights are on the edges", |tick| tick.is_red(tick.lab.on(&listed("v1,u,1,1,1\nv2,u,1,10,1").unwrap())));

const DUAL_IGNORES_PATIENCE: Error = ("the dual for patience 1 is used with more patience", |tick| {
    tick.is_red(tick.lab.on(&complete(3, 1.0 / 3.0, 3).unwrap()))
});

const SPLITS_EXPECTED_WEIGHT: Error = ("α and β share w · p", |tick| tick.is_red_with(Twist::SplitsExpectedWeight));

const UNCOUPLED: Error = ("the run without v₀ draws its own edge states", |tick| {
    is_red_on_some_edge(tick, Lab { twist: Twist::Uncoupled, ..tick.lab })
});

const CRITICAL_TIME_WITH_V0: Error = ("τ is read from the run with v₀, on whichever edge", |tick| {
    let wrong = Lab { twist: Twist::CriticalTimeWithV0, ..tick.lab };
    wrong.useful_edges().all(|e| is_red_in_some_draw(tick, Lab { chosen: Some(e), ..wrong }))
});

const RANKS_BY_PROBABILITY: Error = ("greedy ignores the weights", |tick| {
    is_red_on_some_edge(tick, Lab { played: &tick.with_all_edges(Field::Weight, "1").graph, ..tick.lab })
});

const PROBES_THE_LIKELIEST: Error = ("greedy probes the likeliest edge and never the heavy one", |tick| {
    let [graph, played] = ["0.5", "0"].map(|p| listed(&format!("v,u1,0.9,1,1\nv,u2,{p},10,1")).unwrap());
    tick.is_red(Lab { played: &played.graph, ..tick.lab.on(&graph) })
});

const STOPS_AFTER_ONE_PROBE: Error = ("greedy does not use its patience", |tick| {
    tick.is_red(Lab { played: &with_patience(tick, "1").graph, ..tick.lab })
});

const ONE_PROBE_TOO_MANY: Error = ("the table allows one probe too many", |tick| {
    tick.is_red(Lab { played: &with_patience(tick, "3").graph, ..tick.lab })
});

const SORTED_BY_EXPECTED_WEIGHT: Error =
    ("lists are sorted by w · p", |tick| tick.is_red_with(Twist::SortedByExpectedWeight));

const GREEDY_PROBE_ON_ANY_GRAPH: Error = ("GreedyProbe is run outside the cases of Theorem 4.6", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::GreedyProbe, ..tick.lab.on(&example("greedy-probe-trap")) })
});

const KNOWS_THE_GRAPH: Error = ("the algorithm knows the graph in advance", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::LpRounding, ..tick.lab })
});

const SIDES_SWAPPED: Error = ("Example 4.3 is built with one online vertex and n offline ones", |tick| {
    fails(theorem_4_1::tightness_of(&tick.lab, |n| star(1, (0..n).map(|_| ((1.0 / n as f64).to_string(), 1.0)))))
});

const EXAMPLE_WITHOUT_PATIENCE: Error = ("Example 4.4 is built with patience 1", |tick| {
    fails(patience::loose_on(&tick.lab, |n| complete(n, 1.0 / n as f64, 1)))
});

const EXAMPLE_TOO_DENSE: Error =
    ("Example 4.4 is built with probability 2/n", |_| fails(patience::counting_on(|n| complete(n, 2.0 / n as f64, n))));

fn fails(made: Made) -> bool {
    made.is_ok_and(|page| !page.holds)
}

/// For a tick that looks at one draw, in which a mistake may happen to do no harm.
fn is_red_in_some_draw(tick: &Tick, wrong: Lab) -> bool {
    (0..40).any(|seed| tick.is_red(Lab { seed, ..wrong }))
}

fn is_red_on_some_edge(tick: &Tick, wrong: Lab) -> bool {
    wrong.useful_edges().any(|e| is_red_in_some_draw(tick, Lab { chosen: Some(e), ..wrong }))
}

fn with_patience(tick: &Tick, patience: &str) -> Instance {
    let edits = tick.lab.graph.online().map(|v| Edit::Patience(v, patience.into()));
    tick.lab.instance.edited(&Edit::Batch(edits.collect())).unwrap()
}

/// The complete bipartite graph with n vertices a side and unit weights.
fn complete(n: usize, p: f64, patience: usize) -> Result<Instance, Refusal> {
    listed(&(0..n * n).map(|at| format!("v{},u{},{p},1,{patience}\n", at / n, at % n)).collect::<String>())
}

#[test]
fn every_tick_catches_a_mistake() {
    assert_every_tick_catches_a_mistake(LESSONS, MISTAKES);
}
