//! The check that refutes Conjecture 4.1: a sample of DPGreedy against a threshold.
//!
//! Probing only the edges of one matching is a policy, so its expected weight is a lower bound on
//! OPT. The threshold is F times that. If a confidence interval for DPGreedy lies below it, the
//! conjecture fails, except with the interval's risk.

use crate::algorithms::{Algorithm, Setup};
use crate::model::{Arrival, F, Graph, Offline, Online};

/// Where a sample's confidence interval lies, relative to a threshold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Below,
    Across,
    Above,
}

impl Side {
    /// An interval that touches the threshold lies across it.
    pub fn of((low, high): (f64, f64), threshold: f64) -> Self {
        if high < threshold {
            Side::Below
        } else if low > threshold {
            Side::Above
        } else {
            Side::Across
        }
    }
}

/// What the conjecture is about: DPGreedy in random order.
pub(crate) fn subject() -> Setup {
    Setup::new(Algorithm::DpGreedy, Arrival::Random)
}

/// What an online vertex earns by probing only the offline vertex with its own number. No two of
/// these probes meet.
pub(crate) fn diagonal_gain(graph: &Graph, v: Online) -> f64 {
    graph.find_edge(Offline(v.0), v).map_or(0.0, |e| graph.edges[e].gain())
}

/// The sum of [`diagonal_gain`] over the online vertices. It is a policy's value, so OPT is at
/// least this.
pub(crate) fn diagonal(graph: &Graph) -> f64 {
    graph.online().map(|v| diagonal_gain(graph, v)).sum()
}

/// The conjecture says that DPGreedy earns at least this.
pub(crate) fn threshold(graph: &Graph) -> f64 {
    F * diagonal(graph)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::evaluation::sampling::sample_on_all_cores;
    use crate::experiments::Scouts;
    use crate::model::Instance;

    fn side(scouts: Scouts) -> Side {
        let graph = scouts.graph();
        let tally = sample_on_all_cores(&graph, subject(), 7, 20_000, &|_| {}).unwrap();
        Side::of(tally.watched(1e-3), threshold(&graph))
    }

    #[test]
    fn dp_greedy_falls_below_the_line_but_not_without_the_rare_edges() {
        let scouts = Scouts::new(Scouts::RUNGS);
        assert_eq!(
            [side(scouts), side(Scouts { has_rare_edges: false, ..scouts })],
            [Side::Below, Side::Above]
        );
    }

    #[test]
    fn the_graph_is_the_document_s_and_meets_the_conjecture_s_hypotheses() {
        let scouts = Scouts::new(Scouts::RUNGS);
        let (lean, parsed) = (scouts.graph(), Instance::new(scouts.document()).graph);
        assert!(
            lean.edges == parsed.edges
                && lean.patience == parsed.patience
                && lean.is_vertex_weighted()
        );
        assert_eq!(
            (&lean.offline_keys, &lean.online_keys),
            (&parsed.offline_keys, &parsed.online_keys)
        );
        assert_eq!(
            (lean.online_count(), lean.edges.len(), scouts.edge_count()),
            (1_014, 496_328, 496_328.0)
        );
        assert!((diagonal(&lean) - 1_014.002).abs() < 1e-4);
    }
}
