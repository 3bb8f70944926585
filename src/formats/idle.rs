//! Warns of what a file states and that can have no effect.

use super::reading::ReadingNotes;
use crate::display::markup::plural;
use crate::model::{Document, Online, quote};

/// Warns of the first offline vertex whose weight is not 1 and is overridden by all its edges.
pub(super) fn warn_of_weights(doc: &Document, notes: &mut ReadingNotes) {
    let mut is_used = vec![false; doc.offline.len()];
    for edge in &doc.edges {
        is_used[edge.u] |= doc.weight_of(edge).value == doc.offline[edge.u].weight.value;
    }
    let mut ends =
        doc.edges.iter().filter(|edge| !is_used[edge.u]).map(|edge| &doc.offline[edge.u]);
    if let Some(vertex) = ends.find(|vertex| vertex.weight.value != 1.0) {
        notes.warn(format!(
            "The weight {} of {} has no effect, since each of its edges has a weight of its own.",
            vertex.weight,
            quote(&vertex.id)
        ));
    }
}

/// Warns of the first edge with a cost whose online vertex has no probe budget to pay it from.
pub(super) fn warn_of_costs(doc: &Document, notes: &mut ReadingNotes) {
    let mut with_costs = doc.edges.iter().filter(|edge| edge.cost.is_some());
    if let Some(edge) = with_costs.find(|edge| doc.online[edge.v].probe_budget.is_none()) {
        notes.warn(format!(
            "The probe costs of a vertex without a “probe_budget” have no effect. The first such \
             vertex is {}.",
            quote(&doc.online[edge.v].id)
        ));
    }
}

/// One warning for all the arrivals whose type has no edge.
fn warn_of_edgeless_arrivals(doc: &Document, log: &[Online], notes: &mut ReadingNotes) {
    let mut has_edge = vec![false; doc.online.len()];
    for edge in doc.edges.iter().filter(|edge| edge.p.value > 0.0) {
        has_edge[edge.v] = true;
    }
    let mut edgeless = log.iter().filter(|&&v| !has_edge[v]);
    let Some(&first) = edgeless.next() else { return };
    let (id, count) = (&doc.online[first].id, 1 + edgeless.count());
    let mut warning = format!(
        "Of the log’s {}, {} unmatched. The first is {}.",
        plural(log.len(), "arrival", "arrivals"),
        plural(count, "has no edges and stays", "have no edges and stay"),
        quote(id)
    );
    if 2 * count > log.len() && doc.find_offline(id).is_some() {
        warning += " That is the id of an offline vertex, so the sides may be the wrong way round.";
    }
    notes.warn(warning);
}

/// Warns of what the graph's log overrides, and of its arrivals that cannot be matched.
pub(super) fn warn_of_log(doc: &Document, notes: &mut ReadingNotes) {
    let Some(log) = &doc.log else { return };
    if log.is_empty() {
        notes.warn("The log is empty, so no vertex arrives.".into());
    }
    if doc.online.iter().any(|entry| entry.rate.value != 1.0) {
        notes.warn(
            "The rates have no effect, since the log says how often each type arrives.".into(),
        );
    }
    if doc.rounds.is_some() {
        notes.warn("“rounds” has no effect, since the log gives the number of arrivals.".into());
    }
    warn_of_edgeless_arrivals(doc, log, notes);
}
