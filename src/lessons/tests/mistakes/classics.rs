//! Mistakes for the classic results, the model and secretary matching.

use super::*;
use crate::experiments::{Family, Generator};

pub(super) const LESSONS: &[&str] = &["the-limit", "water-filling", "ranking", "model", "theorem-6-2"];

/// For a tick about one edge, which a mistake need not spoil on every edge.
fn on_some_edge(tick: &Tick, wrong: Lab) -> bool {
    wrong.useful_edges().any(|e| tick.is_red(Lab { chosen: Some(e), ..wrong }))
}

/// Whether the tick is green on `instance`, and red once `spoil` has changed the lab.
fn turns_red(tick: &Tick, instance: &Instance, spoil: fn(Lab) -> Lab) -> bool {
    !tick.is_red(tick.lab.on(instance)) && tick.is_red(spoil(tick.lab.on(instance)))
}

const NOT_PERMUTED: Error = ("the vertices are not permuted", |tick| tick.is_red_with(Twist::Unshuffled));

const FILLS_FIRST_LISTED: Error = ("the first neighbour is filled first", |tick| tick.is_red_with(Twist::FirstListed));

const FORGETS_A_DUAL_CONSTRAINT: Error = ("a dual constraint is forgotten", |tick| {
    tick.lab.graph.edges.iter().any(|edge| {
        let without = tick.lab.instance.edited(&Edit::P(edge.u, edge.v, String::new())).unwrap();
        tick.is_red(Lab { played: &without.graph, ..tick.lab })
    })
});

const CRITICAL_RANK_FROM_THE_REAL_RUN: Error =
    ("τ is read from the real run", |tick| on_some_edge(tick, Lab { twist: Twist::CriticalRankWithU0, ..tick.lab }));

const LIGHT_EDGE_FIRST: Error = ("the weights are on the edges", |tick| {
    on_some_edge(tick, tick.lab.on(&cases::listed("v1,u,1,1,1\nv2,u,1,10,1").unwrap()))
});

const IGNORES_WEIGHTS: Error = ("the lowest rank wins, whatever its weight", |tick| {
    let [weighted, unweighted] = [100.0, 1.0].map(|w| cases::star(1, [("1".into(), 1.0), ("1".into(), w)]).unwrap());
    let lab = tick.lab.on(&weighted);
    !tick.is_red(lab) && tick.is_red(Lab { played: &unweighted.graph, ..lab })
});

const IGNORES_PATIENCE: Error = ("the algorithm ignores patience", |tick| {
    let [impatient, patient] = [1, 3].map(|patience| cases::star(patience, vec![("0.5".into(), 1.0); 3]).unwrap());
    let lab = tick.lab.on(&impatient);
    !tick.is_red(lab) && tick.is_red(Lab { played: &patient.graph, ..lab })
});

const LIGHTEST_FIRST: Error = ("the order is adversarial", |tick| {
    let instance = cases::listed("v1,u,1,1,1\nv2,u,1,2,1\nv3,u,1,4,1\nv4,u,1,8,1\nv5,u,1,50,1").unwrap();
    turns_red(tick, &instance, |lab| Lab { arrival: Arrival::Fixed, ..lab })
});

const OBLIVIOUS_ADVERSARY: Error =
    ("the adversary ignores the moves", |tick| tick.is_red_with(Twist::ObliviousAdversary));

const RETIRES_EARLY: Error = ("a vertex retires before its arrival", |tick| tick.is_red_with(Twist::RetiresEarly));

const G_NOT_INTEGRATED: Error = ("g is not integrated", |tick| tick.is_red_with(Twist::SplitAtFirstLevel));

const RANKS_AS_LISTED: Error = ("the ranks are the listed order", |tick| {
    let triangle = cases::generated(Generator::new(Family::Triangle, 6)).unwrap();
    turns_red(tick, &triangle, |lab| Lab { algorithm: Algorithm::StochasticGreedy, ..lab })
});

const UNCOUPLED: Error =
    ("the runs are not coupled", |tick| on_some_edge(tick, Lab { twist: Twist::FreshRanks, ..tick.lab }));

const ORDER_WITH_REPLACEMENT: Error = ("the random order is drawn with replacement", |tick| {
    let disjoint = cases::listed("v1,u1,1,1,1\nv2,u2,1,1,1").unwrap();
    turns_red(tick, &disjoint, |lab| Lab { arrival: Arrival::Iid, ..lab })
});

const PROPHET: Error = ("OPT sees the edge states", |tick| tick.is_red_with(Twist::Prophet));

const PROPHET_ON_A_STAR: Error = ("OPT sees the edge states", |tick| {
    let star = cases::star(1, vec![("0.2".into(), 1.0); 5]).unwrap();
    turns_red(tick, &star, |lab| Lab { twist: Twist::Prophet, ..lab })
});

const AVOIDS_MATCHED_VERTICES: Error =
    ("the list avoids matched vertices", |tick| tick.is_red(Lab { algorithm: Algorithm::DpGreedy, ..tick.lab }));

const KNOWS_THE_GRAPH: Error =
    ("the LP is solved on the whole graph", |tick| tick.is_red(Lab { algorithm: Algorithm::LpRounding, ..tick.lab }));

const MISTAKES: &[Mistake] = &[
    mistake("the-limit", "theorem", NOT_PERMUTED),
    mistake("the-limit", "game", OBLIVIOUS_ADVERSARY),
    mistake("the-limit", "shuffled", RETIRES_EARLY),
    mistake("the-limit", "one-vertex", NOT_PERMUTED),
    mistake("the-limit", "finish", NOT_PERMUTED),
    mistake("water-filling", "theorem", FILLS_FIRST_LISTED),
    mistake("water-filling", "matching-lp", FORGETS_A_DUAL_CONSTRAINT),
    mistake("water-filling", "offline-share", G_NOT_INTEGRATED),
    mistake("water-filling", "finish", FILLS_FIRST_LISTED),
    mistake("water-filling", "tight", FILLS_FIRST_LISTED),
    mistake("ranking", "theorem", RANKS_AS_LISTED),
    mistake("ranking", "theorem", IGNORES_WEIGHTS),
    mistake("ranking", "matching-lp", FORGETS_A_DUAL_CONSTRAINT),
    mistake("ranking", "critical-rank", CRITICAL_RANK_FROM_THE_REAL_RUN),
    mistake("ranking", "nesting", UNCOUPLED),
    mistake("ranking", "online-share", CRITICAL_RANK_FROM_THE_REAL_RUN),
    mistake("ranking", "average", LIGHT_EDGE_FIRST),
    mistake("ranking", "finish", LIGHT_EDGE_FIRST),
    mistake("ranking", "finish", IGNORES_WEIGHTS),
    mistake("model", "game", IGNORES_PATIENCE),
    mistake("model", "independent", DEPENDENT_STATES),
    mistake("model", "patience", DEPENDENT_STATES),
    mistake("model", "heaviest-first", DEPENDENT_STATES),
    mistake("model", "arrivals", ORDER_WITH_REPLACEMENT),
    mistake("model", "benchmark", IGNORES_PATIENCE),
    mistake("model", "commitment", IGNORES_PATIENCE),
    mistake("model", "prophet", PROPHET),
    mistake("theorem-6-2", "theorem", LIGHTEST_FIRST),
    mistake("theorem-6-2", "borrowed-lp", PROPHET_ON_A_STAR),
    mistake("theorem-6-2", "algorithm", AVOIDS_MATCHED_VERTICES),
    mistake("theorem-6-2", "committed", LIGHTEST_FIRST),
    mistake("theorem-6-2", "backwards", LIGHTEST_FIRST),
    mistake("theorem-6-2", "backwards", KNOWS_THE_GRAPH),
    mistake("theorem-6-2", "free", LIGHTEST_FIRST),
    mistake("theorem-6-2", "earned", LIGHTEST_FIRST),
    mistake("theorem-6-2", "integral", LIGHTEST_FIRST),
];

#[test]
fn every_tick_catches_a_mistake() {
    assert_every_tick_catches_a_mistake(LESSONS, MISTAKES);
}
