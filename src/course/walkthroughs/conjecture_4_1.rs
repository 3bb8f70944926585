//! Conjecture 4.1: where the proof of Theorem 4.6 breaks for DPGreedy, a counterexample, and what
//! still holds.

use super::theorem_4_1::FIXED_ORDER;
use crate::analysis::duals::{certify, charging};
use crate::course::prelude::*;
use crate::course::steps::run_pair::RunPair;
use crate::course::steps::{
    betting, constraint_ratios, counterexample, coupling, gadget, lists, relaxations, shares,
};
use crate::display::figures::NodeState;

/// The words of its steps are in `conjecture_4_1.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "conjecture-4-1",
    title: "Where greedy’s 1 − 1/e ends",
    subtitle: "Conjecture 4.1 · a counterexample",
    blurb: "With patience, dual fitting fails for DPGreedy, and sampling shows a graph on which \
            its ratio is below 1 − 1/e.",
    after: &["half", "theorem-4-6", "theorem-8-6"],
    script: include_str!("conjecture_4_1.txt"),
    example: "dp-greedy-breaks-the-charging",
    shows_point: |scenario| {
        certify(scenario.graph, scenario.setup(), 0, None)
            .is_ok_and(|found| found.is_feasible() == Some(false))
            && breach(scenario).is_some()
    },
    algorithm: Algorithm::DpGreedy,
    arrival: Arrival::Random,
    needs: &[Hypothesis::VertexWeights, Hypothesis::OutsideTheorem46],
    steps: &[
        ("conjecture", |scenario| {
            lists::opening(
                scenario,
                ratio(scenario.expected()?, 0.5, scenario.value(Measure::LpDp)?),
            )
        }),
        ("subset-rows", relaxations::opt_in_dp),
        ("dual-dp", relaxations::dual_dp),
        ("dp-earns-most", lists::locally_best),
        ("times", coupling::times),
        ("ledger", shares::ledger),
        ("ranking", ranking),
        ("nesting", monotonicity),
        ("covers", constraint_ratios::constraint_ratios),
        ("ratio", what_follows),
        ("ladder", counterexample::ladder),
        ("disguise", counterexample::disguise),
        ("signal-free", gadget::signal_available),
        ("signal-gone", gadget::signal_gone),
        ("saving", gadget::saving),
        ("whole", counterexample::whole),
        ("account", counterexample::account),
        ("yardstick", counterexample::lower_bound_on_opt),
        ("betting", betting::bet),
        ("check", betting::check),
        ("iid", under_iid),
        ("still", what_holds),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["conjecture", "ranking", "nesting", "covers", "ratio"],
    breaks: &[Break { concludes: "ratio", ..FIXED_ORDER }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::known_graph::*;
        &[
            ("conjecture", GREEDY_PROBE_IN_ITS_TRAP),
            ("subset-rows", PROPHET),
            ("dual-dp", UNWEIGHTED_PHI),
            ("dp-earns-most", GREEDY_PROBE),
            ("ledger", UNWEIGHTED_PHI),
            ("ratio", GREEDY_PROBE_IN_ITS_TRAP),
            ("ladder", LISTED_ORDER),
            ("disguise", DETERMINISTIC_SIGNAL),
            ("signal-free", GREEDY_PROBE),
            ("signal-gone", GREEDY_PROBE),
            ("whole", GREEDY_PROBE),
            ("yardstick", ONE_RUNG_SHORT),
            ("betting", ONE_SEED_FOR_ALL_RUNS),
            ("check", ANOTHER_ARRIVAL_MODEL),
            ("iid", GREEDY_PROBE_IN_ITS_TRAP),
            ("still", GREEDY_PROBE_IN_ITS_TRAP),
        ]
    },
};

/// A vertex's best list for a set, and for that set less one member.
struct ListChange {
    set: Vec<EdgeId>,
    gone: EdgeId,
    before: Vec<EdgeId>,
    after: Vec<EdgeId>,
}

impl ListChange {
    /// These edges without the one that is gone.
    fn left(&self, edges: &[EdgeId]) -> Vec<EdgeId> {
        edges.iter().copied().filter(|&e| e != self.gone).collect()
    }

    /// Whether the new list starts with what is left of the old one, as it would under a fixed
    /// ranking.
    fn is_steady(&self) -> bool {
        self.after.starts_with(&self.left(&self.before))
    }
}

/// Shows how an optimal list changes when one neighbour is matched, if possible where no fixed
/// ranking explains it. The tick checks `is_steady`, and may fail.
fn ranking(scenario: &Scenario) -> PageResult {
    let best = |v: Online, set: &[EdgeId]| scenario.best(v, &scenario.available(set)).1;
    let mut changes = Vec::new();
    for v in scenario.graph.online() {
        for set in scenario.subsets(v) {
            for &gone in &set {
                let rest: Vec<EdgeId> = set.iter().copied().filter(|&e| e != gone).collect();
                changes.push(ListChange {
                    set: set.clone(),
                    gone,
                    before: best(v, &set),
                    after: best(v, &rest),
                });
            }
        }
    }
    let change = changes
        .into_iter()
        .min_by_key(|change| (change.is_steady(), change.after.is_empty()))
        .ok_or("it has no edge worth probing")?;
    let (u, v) = (scenario.graph.edges[change.gone].u, scenario.graph.edges[change.gone].v);
    let mut table = Table::new(["Available $R$", "Optimal list"]);
    for set in scenario.subsets(v).iter().take(40) {
        table
            .row([scenario.ends(set), scenario.ends(&best(v, set))])
            .about(refs(scenario.graph, set.iter().copied()));
    }
    let mut picture = scenario.picture();
    picture.offline[u].state = NodeState::Matched;
    picture.online[v].state = NodeState::Current;
    let (before, after) = (scenario.ends(&change.before), scenario.ends(&change.after));
    Ok(page!(
        format!("{v}: \\, ({}) → ({}) \\text{{ without }} {u}", before, after),
        change.is_steady();
        u, v, set = scenario.ends(&change.set), list = before,
    )
    .in_doubt()
    .show(format!("The graph, with {u} matched"), picture)
    .aside(format!("The lists of {v}"), table)
    .asking(lists::first_probe(scenario, v, &scenario.available(&change.left(&change.set)))))
}

/// An edge whose two runs breach monotonicity in the scenario's world. Best is one whose offline
/// end is the vertex saved.
fn breach(scenario: &Scenario) -> Option<RunPair> {
    let breached = scenario.useful_edges().filter_map(|e| {
        let pair = RunPair::new(scenario, e).ok()?;
        let (_, saved) =
            charging::breach_of_monotonicity(scenario.graph, &pair.run, &pair.without)?;
        Some((saved, pair))
    });
    breached.min_by_key(|(saved, pair)| *saved != pair.u).map(|(_, pair)| pair)
}

/// Shows two coupled runs of DPGreedy, in the first of 300 worlds that has a breach, if any has.
/// The tick checks monotonicity, and may fail.
fn monotonicity(scenario: &Scenario) -> PageResult {
    let found = (0..300)
        .map(|more| Scenario { seed: scenario.seed + more, ..*scenario })
        .find_map(|scenario| Some((scenario, breach(&scenario)?)));
    let (scenario, pair) = match found {
        Some(found) => found,
        None => (*scenario, RunPair::chosen(scenario)?),
    };
    Ok(coupling::monotonicity_of(&scenario, &pair).in_doubt())
}

/// Shows that an infeasible dual solution does not yet refute the conjecture. The tick compares
/// `E[ALG]` with (1 − 1/e) · OPT, and may fail.
fn what_follows(scenario: &Scenario) -> PageResult {
    let (value, opt) = (scenario.expected()?, scenario.value(Measure::Opt)?);
    Ok(ratio(value, F, opt).in_doubt().show("The graph", scenario.picture()).aside(
        "Expected weight",
        bars(&[
            ("OPT", opt, Ink::Muted),
            ("DPGreedy", value, Ink::Good),
            ("Conjectured", F * opt, Ink::GoodMid),
        ]),
    ))
}

/// Shows DPGreedy under n i.i.d. arrivals. The tick compares `E[ALG]` with 1 − (1 − 1/n)ⁿ times
/// LP-new.
fn under_iid(scenario: &Scenario) -> PageResult {
    let scenario = scenario.using(scenario.algorithm, Arrival::Iid);
    let value = scenario.expected()?;
    let lp = scenario.value(Measure::LpNew)?;
    let rounds = scenario.graph.rounds as f64;
    let guarantee = 1.0 - libm::pow(1.0 - 1.0 / rounds, rounds);
    Ok(ratio(value, guarantee, lp).show("The types", scenario.picture()).aside(
        "Expected weight",
        bars(&[
            ("LP-new", lp, Ink::Muted),
            ("DPGreedy", value, Ink::Good),
            ("Proved", guarantee * lp, Ink::GoodMid),
        ]),
    ))
}

/// Lists what is known about DPGreedy. The tick compares `E[ALG]` with OPT / 2.
fn what_holds(scenario: &Scenario) -> PageResult {
    let mut table = Table::new(["Arrivals", "Vertex-weighted graphs", "Competitive ratio"]);
    table.row(["Adversarial order", "All", "1/2"]);
    table.row(["Random order", "The cases of Theorem 4.6", "At least 1 − 1/e"]);
    table.row(["Random order", "All", "At least 1/2; by the statistical test, below 1 − 1/e"]);
    table.row(["I.i.d.", "All", "At least 1 − 1/e"]);
    let title = "A small graph for checking 1/2 (not the counterexample)";
    Ok(ratio(scenario.expected()?, 0.5, scenario.value(Measure::Opt)?)
        .show(title, scenario.picture())
        .aside("What is known about DPGreedy", table)
        .with(Control::Search))
}
