//! Theorem 4.1: StochasticGreedy earns 1 − 1/e in random order.

use super::prelude::*;
use super::{coupling, covers, limits_of_4_1, lists, relaxations, shares};
#[cfg(test)]
pub(in crate::lessons) use limits_of_4_1::tightness_of;

pub(super) const FIXED_ORDER: Break = Break {
    name: "random-order",
    graph: || example("greedy-half"),
    twist: Twist::FixedOrder,
    fails_at: "times",
    concludes: "theorem",
    skips: &[],
};

pub(crate) const LESSON: Lesson = Lesson {
    id: "theorem-4-1",
    title: "Greedy in random order",
    subtitle: "Theorem 4.1 · dual fitting",
    blurb: "With vertex weights and patience 1, greedy is (1 − 1/e)-competitive in random order.",
    script: include_str!("../scripts/theorem_4_1.txt"),
    example: "first-look",
    shows_point: coupling::shows_point,
    algorithm: Algorithm::StochasticGreedy,
    arrival: Arrival::Random,
    needs: &[Need::VertexWeights, Need::UnitPatience],
    steps: &[
        ("theorem", |lab| lists::opening(lab, ratio(lab.expected()?, F, lab.value(Measure::Opt)?))),
        ("lp", relaxations::standard_and_dual),
        ("opt-feasible", relaxations::opt_in_standard),
        ("duality", relaxations::duality),
        ("times", coupling::times),
        ("charging", shares::charge),
        ("nesting", coupling::nesting),
        ("critical-time", coupling::critical_time),
        ("independence", coupling::independence),
        ("agree", coupling::agree),
        ("online-share", shares::online_share),
        ("average-time", shares::average_time),
        ("areas", shares::areas),
        ("single-run", covers::single_run),
        ("averages", covers::averages),
        ("covers", covers::covers),
        ("finish", |lab| covers::finish(lab, Measure::LpOld)),
        ("tight", limits_of_4_1::tightness),
        ("curves", limits_of_4_1::other_curves),
        BREAK_IT,
        PROOF,
    ],
    slides: &[
        "lp",
        "times",
        "charging",
        "nesting",
        "critical-time",
        "online-share",
        "areas",
        "single-run",
        "averages",
        "covers",
        "finish",
        "tight",
        "curves",
    ],
    breaks: &[
        Break {
            name: "vertex-weights",
            graph: || listed("v1,u,0.9,1,1\nv2,u,0.1,90,1\nv3,u,0.9,1,1"),
            twist: Twist::None,
            fails_at: "critical-time",
            concludes: "theorem",
            skips: &[],
        },
        Break {
            name: "patience",
            graph: || star(3, (0..3).map(|_| ("0.3".into(), 1.0))),
            twist: Twist::None,
            fails_at: "opt-feasible",
            concludes: "theorem",
            skips: &[],
        },
        FIXED_ORDER,
    ],
};
