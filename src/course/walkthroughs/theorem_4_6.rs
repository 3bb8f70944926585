//! Theorem 4.6: GreedyProbe with patience, in three cases.

use super::theorem_4_1::FIXED_ORDER;
use crate::course::prelude::*;
use crate::course::steps::{
    areas, constraint_ratios, coupling, lists, relaxations, run_pair, shares,
};
use crate::model::Refusal;

/// The words of its steps are in `theorem_4_6.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "theorem-4-6",
    title: "Greedy with patience, in random order",
    subtitle: "Theorem 4.6 · dual fitting with patience",
    blurb: "In three cases, GreedyProbe is (1 − 1/e)-competitive in random order, as greedy is at \
            patience 1.",
    after: &["theorem-4-1", "patience"],
    script: include_str!("theorem_4_6.txt"),
    example: "one-chance-each",
    shows_point: run_pair::shows_point,
    algorithm: Algorithm::GreedyProbe,
    arrival: Arrival::Random,
    needs: &[Hypothesis::VertexWeights, Hypothesis::InsideTheorem46],
    steps: &[
        ("theorem", |scenario| {
            lists::opening(scenario, ratio(scenario.expected()?, F, scenario.value(Measure::LpDp)?))
        }),
        ("subset-rows", relaxations::opt_in_dp),
        ("dual-dp", relaxations::dual_dp),
        ("locally-best", lists::locally_best),
        ("times", coupling::times),
        ("ledger", shares::ledger),
        ("nesting", coupling::monotonicity),
        ("critical-time", coupling::critical_time),
        ("independence", coupling::independence),
        ("agree", coupling::agree),
        ("phi-share", shares::phi_share),
        ("areas", areas::areas),
        ("covers", constraint_ratios::constraint_ratios),
        ("finish", |scenario| constraint_ratios::finish(scenario, Measure::LpDp)),
        ("outside", outside),
        ("collapse", collapse),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &[
        "theorem",
        "locally-best",
        "ledger",
        "nesting",
        "covers",
        "finish",
        "outside",
        "collapse",
    ],
    breaks: &[
        Break {
            name: "cases",
            graph: || example("greedy-probe-trap"),
            twist: Twist::None,
            fails_at: "locally-best",
            concludes: "theorem",
            skips: &[],
        },
        Break {
            name: "ranking",
            graph: || example("dp-greedy-breaks-the-charging"),
            twist: Twist::Algorithm(Algorithm::DpGreedy),
            fails_at: "nesting",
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
            ("theorem", GREEDY_PROBE_ON_ANY_GRAPH),
            ("subset-rows", PROPHET),
            ("dual-dp", UNWEIGHTED_PHI),
            ("ledger", UNWEIGHTED_PHI),
            ("critical-time", UNCOUPLED),
            ("independence", CRITICAL_TIME_WITH_V0),
            ("agree", UNCOUPLED),
            ("phi-share", STOPS_AFTER_ONE_PROBE),
            ("covers", GREEDY_PROBE_ON_ANY_GRAPH),
            ("finish", ADVERSARIAL_ORDER),
        ]
    },
};

/// Shows GreedyProbe's lists on a graph outside the theorem's cases. The tick is that of
/// `lists::locally_best`, and is meant to fail.
fn outside(scenario: &Scenario) -> PageResult {
    let instance = example("greedy-probe-trap")?;
    Ok(Page { picks_edge: false, ..lists::locally_best(&scenario.on(&instance))? }
        .in_doubt()
        .alike_in_every_case()
        .about(&instance))
}

/// Shows GreedyProbe's ratio falling as unlikely heavy edges are added. The tick compares `E[ALG]`
/// with (1 − 1/e) · OPT, and may fail.
fn collapse(scenario: &Scenario) -> PageResult {
    let (k, knob) = scenario.count_knob("Heavy edges:", 1, scenario.vary(&[4, 2, 6]), 9);
    let with_heavy_edges = |k: usize| {
        star(k + 1, [("1".into(), 1.0)].into_iter().chain((0..k).map(|_| ("0.01".into(), 90.0))))
    };
    let values = |k: usize| {
        let instance = with_heavy_edges(k)?;
        let scenario = scenario.on(&instance);
        Ok((scenario.expected()?, scenario.value(Measure::Opt)?))
    };
    let all = (1..=9).map(values).collect::<Result<Vec<_>, Refusal>>()?;
    let instance = with_heavy_edges(k)?;
    let (value, opt) = all[k - 1];
    let chart = Chart::new("heavy edges", "ratio")
        .counting(
            "GreedyProbe / OPT",
            Ink::Good,
            Style::Dotted,
            all.iter().map(|(value, opt)| value / opt),
        )
        .level("1 − 1/e", Ink::Text, F);
    let page = ratio(value, F, opt).in_doubt();
    Ok(page
        .show("The graph", scenario.on(&instance).picture())
        .aside("The ratio as heavy edges are added", chart.marking(k as f64, "here", Ink::Text))
        .with(knob)
        .about(&instance))
}
