//! Mistakes for the classic results, the model and secretary matching.

pub(crate) use super::DEPENDENT_STATES;
use super::*;
use crate::experiments::{Family, Generator};

/// For a tick about one edge, which a mistake need not spoil on every edge.
fn on_some_edge(tick: &Tick, wrong: Scenario) -> bool {
    wrong.useful_edges().any(|e| tick.is_red(Scenario { chosen: Some(e), ..wrong }))
}

/// Whether the tick is green on `instance`, and red once `spoil` has changed the scenario.
fn turns_red(tick: &Tick, instance: &Instance, spoil: fn(Scenario) -> Scenario) -> bool {
    !tick.is_red(tick.scenario.on(instance)) && tick.is_red(spoil(tick.scenario.on(instance)))
}

pub(crate) const NOT_PERMUTED: Mistake =
    ("the vertices are not permuted", |tick| tick.is_red_with(Twist::Unshuffled));

pub(crate) const FILLS_FIRST_LISTED: Mistake =
    ("the first neighbour is filled first", |tick| tick.is_red_with(Twist::FirstListed));

pub(crate) const FORGETS_A_DUAL_CONSTRAINT: Mistake = ("a dual constraint is forgotten", |tick| {
    tick.scenario.graph.edges.iter().any(|edge| {
        let without =
            tick.scenario.instance.edited(&Edit::P(edge.u, edge.v, String::new())).unwrap();
        tick.is_red(Scenario { played: &without.graph, ..tick.scenario })
    })
});

pub(crate) const CRITICAL_RANK_FROM_THE_REAL_RUN: Mistake =
    ("τ is read from the real run", |tick| {
        on_some_edge(tick, Scenario { twist: Twist::CriticalRankWithU0, ..tick.scenario })
    });

pub(crate) const LIGHT_EDGE_FIRST: Mistake = ("the weights are on the edges", |tick| {
    on_some_edge(tick, tick.scenario.on(&cases::listed("v1,u,1,1,1\nv2,u,1,10,1").unwrap()))
});

pub(crate) const IGNORES_WEIGHTS: Mistake = ("the lowest rank wins, whatever its weight", |tick| {
    let [weighted, unweighted] =
        [100.0, 1.0].map(|w| cases::star(1, [("1".into(), 1.0), ("1".into(), w)]).unwrap());
    let scenario = tick.scenario.on(&weighted);
    !tick.is_red(scenario) && tick.is_red(Scenario { played: &unweighted.graph, ..scenario })
});

pub(crate) const IGNORES_PATIENCE: Mistake = ("the algorithm ignores patience", |tick| {
    let [impatient, patient] =
        [1, 3].map(|patience| cases::star(patience, vec![("0.5".into(), 1.0); 3]).unwrap());
    let scenario = tick.scenario.on(&impatient);
    !tick.is_red(scenario) && tick.is_red(Scenario { played: &patient.graph, ..scenario })
});

pub(crate) const LIGHTEST_FIRST: Mistake = ("the order is adversarial", |tick| {
    let instance =
        cases::listed("v1,u,1,1,1\nv2,u,1,2,1\nv3,u,1,4,1\nv4,u,1,8,1\nv5,u,1,50,1").unwrap();
    turns_red(tick, &instance, |scenario| Scenario { arrival: Arrival::Fixed, ..scenario })
});

pub(crate) const OBLIVIOUS_ADVERSARY: Mistake =
    ("the adversary ignores the moves", |tick| tick.is_red_with(Twist::ObliviousAdversary));

pub(crate) const RETIRES_EARLY: Mistake =
    ("a vertex retires before its arrival", |tick| tick.is_red_with(Twist::RetiresEarly));

pub(crate) const G_NOT_INTEGRATED: Mistake =
    ("g is not integrated", |tick| tick.is_red_with(Twist::SplitAtFirstLevel));

pub(crate) const RANKS_AS_LISTED: Mistake = ("the ranks are the listed order", |tick| {
    let triangle = cases::generated(Generator::new(Family::Triangle, 6)).unwrap();
    turns_red(tick, &triangle, |scenario| Scenario {
        algorithm: Algorithm::StochasticGreedy,
        ..scenario
    })
});

pub(crate) const UNCOUPLED: Mistake = ("the runs are not coupled", |tick| {
    on_some_edge(tick, Scenario { twist: Twist::FreshRanks, ..tick.scenario })
});

pub(crate) const ORDER_WITH_REPLACEMENT: Mistake =
    ("the random order is drawn with replacement", |tick| {
        let disjoint = cases::listed("v1,u1,1,1,1\nv2,u2,1,1,1").unwrap();
        turns_red(tick, &disjoint, |scenario| Scenario { arrival: Arrival::Iid, ..scenario })
    });

pub(crate) const PROPHET: Mistake =
    ("OPT sees the edge states", |tick| tick.is_red_with(Twist::Prophet));

pub(crate) const PROPHET_ON_A_STAR: Mistake = ("OPT sees the edge states", |tick| {
    let star = cases::star(1, vec![("0.2".into(), 1.0); 5]).unwrap();
    turns_red(tick, &star, |scenario| Scenario { twist: Twist::Prophet, ..scenario })
});

pub(crate) const AVOIDS_MATCHED_VERTICES: Mistake = ("the list avoids matched vertices", |tick| {
    tick.is_red(Scenario { algorithm: Algorithm::DpGreedy, ..tick.scenario })
});

pub(crate) const KNOWS_THE_GRAPH: Mistake = ("the LP is solved on the whole graph", |tick| {
    tick.is_red(Scenario { algorithm: Algorithm::LpRounding, ..tick.scenario })
});
