//! Mistakes for the classic results, the model and secretary matching.

pub(crate) use super::DEPENDENT_STATES;
use super::*;
use crate::experiments::{Family, Generator};

/// For a tick about one edge, which a mistake need not spoil on every edge.
fn on_some_edge(tick: &Tick, wrong: Lab) -> bool {
    wrong.useful_edges().any(|e| tick.is_red(Lab { chosen: Some(e), ..wrong }))
}

/// Whether the tick is green on `instance`, and red once `spoil` has changed the lab.
fn turns_red(tick: &Tick, instance: &Instance, spoil: fn(Lab) -> Lab) -> bool {
    !tick.is_red(tick.lab.on(instance)) && tick.is_red(spoil(tick.lab.on(instance)))
}

pub(crate) const NOT_PERMUTED: Mistake =
    ("the vertices are not permuted", |tick| tick.is_red_with(Twist::Unshuffled));

pub(crate) const FILLS_FIRST_LISTED: Mistake =
    ("the first neighbour is filled first", |tick| tick.is_red_with(Twist::FirstListed));

pub(crate) const FORGETS_A_DUAL_CONSTRAINT: Mistake = ("a dual constraint is forgotten", |tick| {
    tick.lab.graph.edges.iter().any(|edge| {
        let without = tick.lab.instance.edited(&Edit::P(edge.u, edge.v, String::new())).unwrap();
        tick.is_red(Lab { played: &without.graph, ..tick.lab })
    })
});

pub(crate) const CRITICAL_RANK_FROM_THE_REAL_RUN: Mistake =
    ("τ is read from the real run", |tick| {
        on_some_edge(tick, Lab { twist: Twist::CriticalRankWithU0, ..tick.lab })
    });

pub(crate) const LIGHT_EDGE_FIRST: Mistake = ("the weights are on the edges", |tick| {
    on_some_edge(tick, tick.lab.on(&cases::listed("v1,u,1,1,1\nv2,u,1,10,1").unwrap()))
});

pub(crate) const IGNORES_WEIGHTS: Mistake = ("the lowest rank wins, whatever its weight", |tick| {
    let [weighted, unweighted] =
        [100.0, 1.0].map(|w| cases::star(1, [("1".into(), 1.0), ("1".into(), w)]).unwrap());
    let lab = tick.lab.on(&weighted);
    !tick.is_red(lab) && tick.is_red(Lab { played: &unweighted.graph, ..lab })
});

pub(crate) const IGNORES_PATIENCE: Mistake = ("the algorithm ignores patience", |tick| {
    let [impatient, patient] =
        [1, 3].map(|patience| cases::star(patience, vec![("0.5".into(), 1.0); 3]).unwrap());
    let lab = tick.lab.on(&impatient);
    !tick.is_red(lab) && tick.is_red(Lab { played: &patient.graph, ..lab })
});

pub(crate) const LIGHTEST_FIRST: Mistake = ("the order is adversarial", |tick| {
    let instance =
        cases::listed("v1,u,1,1,1\nv2,u,1,2,1\nv3,u,1,4,1\nv4,u,1,8,1\nv5,u,1,50,1").unwrap();
    turns_red(tick, &instance, |lab| Lab { arrival: Arrival::Fixed, ..lab })
});

pub(crate) const OBLIVIOUS_ADVERSARY: Mistake =
    ("the adversary ignores the moves", |tick| tick.is_red_with(Twist::ObliviousAdversary));

pub(crate) const RETIRES_EARLY: Mistake =
    ("a vertex retires before its arrival", |tick| tick.is_red_with(Twist::RetiresEarly));

pub(crate) const G_NOT_INTEGRATED: Mistake =
    ("g is not integrated", |tick| tick.is_red_with(Twist::SplitAtFirstLevel));

pub(crate) const RANKS_AS_LISTED: Mistake = ("the ranks are the listed order", |tick| {
    let triangle = cases::generated(Generator::new(Family::Triangle, 6)).unwrap();
    turns_red(tick, &triangle, |lab| Lab { algorithm: Algorithm::StochasticGreedy, ..lab })
});

pub(crate) const UNCOUPLED: Mistake = ("the runs are not coupled", |tick| {
    on_some_edge(tick, Lab { twist: Twist::FreshRanks, ..tick.lab })
});

pub(crate) const ORDER_WITH_REPLACEMENT: Mistake =
    ("the random order is drawn with replacement", |tick| {
        let disjoint = cases::listed("v1,u1,1,1,1\nv2,u2,1,1,1").unwrap();
        turns_red(tick, &disjoint, |lab| Lab { arrival: Arrival::Iid, ..lab })
    });

pub(crate) const PROPHET: Mistake =
    ("OPT sees the edge states", |tick| tick.is_red_with(Twist::Prophet));

pub(crate) const PROPHET_ON_A_STAR: Mistake = ("OPT sees the edge states", |tick| {
    let star = cases::star(1, vec![("0.2".into(), 1.0); 5]).unwrap();
    turns_red(tick, &star, |lab| Lab { twist: Twist::Prophet, ..lab })
});

pub(crate) const AVOIDS_MATCHED_VERTICES: Mistake = ("the list avoids matched vertices", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::DpGreedy, ..tick.lab })
});

pub(crate) const KNOWS_THE_GRAPH: Mistake = ("the LP is solved on the whole graph", |tick| {
    tick.is_red(Lab { algorithm: Algorithm::LpRounding, ..tick.lab })
});
