//! The prophet, exactly: the expected weight of a maximum-weight matching of the active edges.
//!
//! Assume that every undecided edge is active, and find the best matching. If its edges all turn
//! out active, no other edge matters. So we condition only on which of those is the first inactive
//! one, and recurse.

use crate::analysis::evaluation::WorkBudget;
use crate::analysis::evaluation::matching::Matcher;
use crate::model::combinatorics::all_of;
use crate::model::{EdgeId, Graph};

struct Prophet<'a> {
    graph: &'a Graph,
    matcher: Matcher,
}

impl Prophet<'_> {
    /// The expectation, given that edges outside `possible` are inactive and those in `active` are
    /// active.
    fn value(&mut self, possible: u128, mut active: u128, work: &mut WorkBudget) -> Option<f64> {
        let graph = self.graph;
        work.spend(20 + 3 * graph.edges.len() + graph.online_count() + graph.offline_count())?;
        let best = self.matcher.solve(
            graph,
            graph.online().map(|v| graph.edges_of(v).filter(|e| possible >> e.0 & 1 == 1)),
        );
        let undecided: Vec<EdgeId> = self
            .matcher
            .chosen
            .iter()
            .flatten()
            .copied()
            .filter(|&e| active >> e.0 & 1 == 0 && graph.edges[e].p < 1.0)
            .collect();
        let (mut expectation, mut all_active) = (0.0, 1.0);
        for e in undecided {
            let p = graph.edges[e].p;
            expectation +=
                all_active * (1.0 - p) * self.value(possible & !(1 << e.0), active, work)?;
            all_active *= p;
            active |= 1 << e.0;
        }
        Some(expectation + all_active * best)
    }
}

/// The prophet's value, or `None` if that is out of reach.
pub(super) fn value(graph: &Graph, work: &mut WorkBudget) -> Option<f64> {
    let graph = graph.in_paper_model()?.get();
    let mut prophet = Prophet { graph, matcher: Matcher::default() };
    if graph.has_deterministic_edges() {
        work.spend(20 + graph.edges.len() + graph.online_count() + graph.offline_count())?;
        return Some(prophet.matcher.solve(graph, graph.online().map(|v| graph.edges_of(v))));
    }
    prophet.value(all_of(graph.edges.len())?, 0, work)
}
