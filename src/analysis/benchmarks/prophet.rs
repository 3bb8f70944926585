//! The prophet, exactly: the mean weight of the best matching among the active edges.
//!
//! Assume every undecided edge is active and find the best matching. If its edges all turn out
//! active, no other edge matters. So only those are decided, one at a time.

use crate::analysis::evaluation::WorkBudget;
use crate::analysis::evaluation::matching::Matcher;
use crate::model::combinatorics::all_of;
use crate::model::{EdgeId, Graph};

struct Prophet<'a> {
    graph: &'a Graph,
    matcher: Matcher,
}

impl Prophet<'_> {
    /// The mean given that edges outside `possible` are inactive and those in `active` are active.
    fn value(&mut self, possible: u128, mut active: u128, work: &mut WorkBudget) -> Option<f64> {
        let graph = self.graph;
        work.spend(20 + 3 * graph.edges.len() + graph.online_count() + graph.offline_count())?;
        let best = self.matcher.solve(
            graph,
            graph.online().map(|v| graph.edges_of(v).filter(|e| possible >> e.0 & 1 == 1)),
        );
        let open: Vec<EdgeId> = self
            .matcher
            .chosen
            .iter()
            .flatten()
            .copied()
            .filter(|&e| active >> e.0 & 1 == 0 && graph.edges[e].p < 1.0)
            .collect();
        let (mut mean, mut all_active) = (0.0, 1.0);
        for e in open {
            let p = graph.edges[e].p;
            mean += all_active * (1.0 - p) * self.value(possible & !(1 << e.0), active, work)?;
            all_active *= p;
            active |= 1 << e.0;
        }
        Some(mean + all_active * best)
    }
}

pub(super) fn value(graph: &Graph, work: &mut WorkBudget) -> Option<f64> {
    let mut prophet = Prophet { graph, matcher: Matcher::default() };
    if graph.has_deterministic_edges() {
        work.spend(20 + graph.edges.len() + graph.online_count() + graph.offline_count())?;
        return Some(prophet.matcher.solve(graph, graph.online().map(|v| graph.edges_of(v))));
    }
    prophet.value(all_of(graph.edges.len())?, 0, work)
}
