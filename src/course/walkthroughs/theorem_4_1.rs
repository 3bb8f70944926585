//! Theorem 4.1: StochasticGreedy earns 1 − 1/e in random order.

use crate::course::prelude::*;
use crate::course::steps::{
    areas, constraint_ratios, coupling, limits_of_4_1, lists, relaxations, run_pair, shares,
};

/// Drops random order. The other dual-fitting walkthroughs for random order share it.
pub(crate) const FIXED_ORDER: Break = Break {
    name: "random-order",
    graph: || example("greedy-half"),
    twist: Twist::FixedOrder,
    fails_at: "times",
    concludes: "theorem",
    skips: &[],
};

/// The words of its steps are in `theorem_4_1.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "theorem-4-1",
    title: "Greedy in random order",
    subtitle: "Theorem 4.1 · dual fitting",
    blurb: "With vertex weights and patience 1, greedy is (1 − 1/e)-competitive in random order.",
    after: &["model"],
    script: include_str!("theorem_4_1.txt"),
    example: "first-look",
    shows_point: run_pair::shows_point,
    algorithm: Algorithm::StochasticGreedy,
    arrival: Arrival::Random,
    needs: &[Hypothesis::VertexWeights, Hypothesis::UnitPatience],
    steps: &[
        ("theorem", |scenario| {
            lists::opening(scenario, ratio(scenario.expected()?, F, scenario.value(Measure::Opt)?))
        }),
        ("lp", relaxations::standard_and_dual),
        ("opt-feasible", relaxations::opt_in_standard),
        ("duality", relaxations::duality),
        ("times", coupling::times),
        ("charging", shares::charge),
        ("nesting", coupling::monotonicity),
        ("critical-time", coupling::critical_time),
        ("independence", coupling::independence),
        ("agree", coupling::agree),
        ("online-share", shares::online_share),
        ("average-time", shares::average_time),
        ("areas", areas::areas),
        ("single-run", constraint_ratios::single_run),
        ("averages", constraint_ratios::averages),
        ("covers", constraint_ratios::constraint_ratios),
        ("finish", |scenario| constraint_ratios::finish(scenario, Measure::LpOld)),
        ("tight", limits_of_4_1::tightness),
        ("curves", limits_of_4_1::other_curves),
        BREAK_IT,
        Kind::Flaw.step(),
        Kind::Certificate.step(),
        Kind::Assemble.step(),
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
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::greedy::*;
        &[
            ("theorem", ADVERSARIAL_ORDER),
            ("lp", PROPHET),
            ("duality", DUAL_IGNORES_PATIENCE),
            ("times", ROTATED_ORDER),
            ("charging", SPLITS_EXPECTED_WEIGHT),
            ("nesting", UNCOUPLED),
            ("critical-time", UNCOUPLED),
            ("independence", CRITICAL_TIME_WITH_V0),
            ("agree", UNCOUPLED),
            ("online-share", RANKS_BY_PROBABILITY),
            ("average-time", RANKS_BY_PROBABILITY),
            ("averages", ADVERSARIAL_ORDER),
            ("covers", PROBES_THE_LIKELIEST),
            ("finish", ADVERSARIAL_ORDER),
            ("tight", SIDES_SWAPPED),
        ]
    },
};
