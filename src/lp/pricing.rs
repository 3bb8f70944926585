//! What the solvers that generate columns share: the oracle that they ask, and the estimate that
//! they return.

use super::program::Pattern;
use super::{Effort, flows};
use crate::model::probing::ListOptimizer;
use crate::model::{Graph, Online};
use serde::{Deserialize, Serialize};

/// One round's bounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Round {
    pub low: f64,
    pub high: f64,
    pub lists: usize,
}

/// The best solution and prices found, and what they prove.
pub(super) struct Estimate {
    /// Each pattern in use, with its vertex and its mass.
    pub uses: Vec<(Online, Pattern, f64)>,
    pub dual_values: Vec<f64>,
    pub low: f64,
    pub high: f64,
    pub history: Vec<Round>,
}

impl Estimate {
    pub fn meets(&self, effort: &Effort) -> bool {
        effort.is_met(self.low, self.high)
    }

    /// The better solution and the better prices of the two.
    pub fn or_better(mut self, other: Option<Estimate>) -> Estimate {
        let Some(other) = other else { return self };
        if other.low > self.low {
            (self.low, self.uses) = (other.low, other.uses);
        }
        if other.high < self.high {
            (self.high, self.dual_values) = (other.high, other.dual_values);
        }
        self
    }
}

/// What one online vertex can do on its own.
pub(super) trait Oracle {
    /// The gap at which the interior-point method takes over from the Lagrangian. Saved runs follow
    /// LP-new's solution, so its value must not change.
    fn handover(&self) -> f64 {
        1e-4
    }

    /// What one arrival with `p` on all its edges can commit, as sources: each one's supply, and
    /// its most on an edge.
    fn levels(&self, p: f64, patience: usize) -> Vec<(f64, f64)>;

    /// Patterns and their chances that add up to `probes`, which such sources have shipped.
    fn mix(&self, graph: &Graph, v: Online, probes: Pattern) -> Vec<(Pattern, f64)>;

    /// Writes the pattern that earns most when matching u costs `dual_values[u]`, and returns what
    /// it earns.
    fn best(&mut self, graph: &Graph, v: Online, dual_values: &[f64], pattern: &mut Pattern)
    -> f64;
}

impl Oracle for ListOptimizer {
    fn levels(&self, p: f64, patience: usize) -> Vec<(f64, f64)> {
        flows::list_levels(p, patience)
    }

    fn mix(&self, graph: &Graph, v: Online, probes: Pattern) -> Vec<(Pattern, f64)> {
        flows::as_lists(graph, v, probes)
    }

    fn best(
        &mut self,
        graph: &Graph,
        v: Online,
        dual_values: &[f64],
        pattern: &mut Pattern,
    ) -> f64 {
        let star = graph.star(v);
        let value =
            self.solve_reweighted(&star, star.patience, |_, edge| edge.w - dual_values[edge.u]);
        let mut alive = 1.0;
        pattern.clear();
        for e in self.list() {
            pattern.push((e, alive));
            alive *= 1.0 - graph.edges[e].p;
        }
        value
    }
}
