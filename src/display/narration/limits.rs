//! The limits of the wider model in words: what a vertex has left, and what it has run out of.

use super::amount;
use crate::display::markup::literal;
use crate::model::{
    EdgeId, Graph, Instance, Number, Offline, Remaining, Rule, Rules, grouped, listed, same_amount,
    significant,
};

/// What an unavailable vertex has run out of, such as "budget".
pub(super) fn exhausted(left: &Remaining) -> String {
    let limits = [("capacity", left.matches), ("budget", left.money), ("patience", left.probes)];
    let used_up = limits.into_iter().filter(|&(_, left)| left <= 0.0);
    listed(&Vec::from_iter(used_up.map(|(name, _)| name)))
}

/// Markup for a budget, a total or what a match adds to it. With budgets or a log it has more digits than [`amount`] gives,
/// since four would not show what one match does to it.
pub(super) fn money(instance: &Instance, value: f64) -> String {
    if !instance.graph.rules().overlaps(Rules::of(&[Rule::Budget, Rule::Log])) {
        return amount(instance, value);
    }
    let (words, mut digits) = (&instance.doc.vocabulary, significant(value, 7));
    if !words.sign().is_empty() && digits.split_once('.').is_some_and(|(_, cents)| cents.len() == 1)
    {
        digits.push('0');
    }
    literal(&words.amount(&digits))
}

/// A sentence in markup on what `u` has left, or has run out of. A vertex of the paper's model
/// needs none, and neither does any vertex once its only match is made.
pub(super) fn what_is_left(instance: &Instance, u: Offline, left: &Remaining) -> Option<String> {
    let start = &instance.graph.initial[u];
    if *start == Remaining::ONE_MATCH || start.matches == 1.0 && left.matches == 0.0 {
        return None;
    }
    if !left.is_available() {
        return Some(format!("{u} has run out of *{}*.", exhausted(left)));
    }
    let mut parts = Vec::new();
    if start.matches.is_finite() && start.matches > 1.0 {
        parts.push(format!("{} of its {} slots", grouped(left.matches), grouped(start.matches)));
    }
    if start.money.is_finite() {
        parts.push(format!("{} of its budget", money(instance, left.money)));
    }
    if start.probes.is_finite() {
        parts.push(format!("{} of its {} probes", grouped(left.probes), grouped(start.probes)));
    }
    Some(format!("{u} has {} left.", listed(&parts)))
}

/// Whether a match along `e` that earns this much is cut short by a budget.
pub(super) fn is_partial(instance: &Instance, e: EdgeId, earned: f64) -> bool {
    let weight = instance.doc.weight_of(instance.entry(e)).value;
    earned < weight && !same_amount(earned, weight)
}

/// Markup for a probe that a person may make: what it would earn now, and what it costs.
pub(crate) fn offer(instance: &Instance, e: EdgeId, left: &Remaining) -> String {
    let (Instance { doc, graph, .. }, entry) = (instance, instance.entry(e));
    let earning = left.earning(graph.edges[e].w);
    let prize = if is_partial(instance, e, earning) {
        format!("its last {}", amount(instance, earning))
    } else {
        literal(&doc.vocabulary.amount(&doc.weight_of(entry).label()))
    };
    let cost = if graph.star(entry.v).has_probe_budget() {
        format!(", at cost {}", entry.cost.as_ref().unwrap_or(&Number::ONE).label())
    } else {
        String::new()
    };
    format!("Probe {}: {prize} with probability {}{cost}", entry.u, entry.p.label())
}

/// The rules of the game on this graph, in markup.
pub(crate) fn how_to_play(graph: &Graph) -> String {
    let squares = if graph.rules().overlaps(Rules::OFFLINE) {
        "A square is available only until it reaches a limit that is shown beside it, or if it has \
         no capacity or budget, until it is matched. So it may pay to save one for a later arrival."
    } else {
        "Each square can be matched only once, so it may pay to save one for a later arrival."
    };
    let only = |rule: Rule, text: &'static str| if graph.rules().has(rule) { text } else { "" };
    let costs = only(Rule::ProbeCosts, " An arrival with a probe budget pays for each probe.");
    let leaving = only(Rule::Leaving, " An arrival may leave after a failed probe.");
    let affordable = only(Rule::ProbeCosts, " affordable");
    format!(
        "Earn as much as you can. A probe succeeds with the probability on its edge, and the match \
         is then final. {squares}{costs}{leaving} Your rival, greedy, always probes the{affordable} \
         edge with the largest weight × probability, where the weight is what the match earns."
    )
}

/// The heading of [`about_limit_duals`].
pub(crate) const LIMIT_DUALS_TITLE: &str = "The dual variables of LP-new";

/// Markup that says what the dual variables beside the offline vertices are.
pub(crate) fn about_limit_duals(graph: &Graph) -> String {
    let has_slots = graph.has_capacities_or_budgets()
        && graph.initial.iter().any(|start| start.matches.is_finite());
    let prices = [
        (has_slots, "{x|π} as the price of a slot"),
        (graph.rules().has(Rule::Budget), "{x|θ} as the price of a unit of budget"),
        (graph.rules().has(Rule::OfflinePatience), "{x|ρ} as the price of a probe"),
    ];
    let shown = prices.into_iter().filter(|&(is_shown, _)| is_shown).map(|(_, price)| price);
    format!(
        "Read {}. The values are from one optimal dual solution, and stay fixed in a run.",
        listed(&Vec::from_iter(shown))
    )
}
