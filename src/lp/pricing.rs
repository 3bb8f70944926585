//! What the solvers that generate columns share: the oracle that they ask, and the estimate that
//! they return.

use super::offline_constraints::OfflineConstraints;
use super::program::Pattern;
use super::{Effort, polymatroid};
use crate::model::probing::ListOptimizer;
use crate::model::{Graph, Online};
use serde::{Deserialize, Serialize};

/// The lower and the upper bound after one round of column generation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Round {
    pub low: f64,
    pub high: f64,
    /// How many patterns are in use. The simplex method counts all that it has generated.
    pub lists: usize,
}

/// A pattern of `v`, with the mass that a solution gives it.
pub(super) struct PatternUse {
    pub v: Online,
    pub pattern: Pattern,
    pub amount: f64,
}

/// The best solution and dual variables found, and the bounds that they prove.
pub(super) struct Estimate {
    /// A feasible solution, whose value is `low`.
    pub uses: Vec<PatternUse>,
    /// For each of the [`OfflineConstraints`], divided by its right side. They prove `high`.
    pub dual_values: Vec<f64>,
    pub low: f64,
    pub high: f64,
    pub history: Vec<Round>,
}

impl Estimate {
    /// Whether the gap is narrow enough to stop.
    pub fn meets(&self, effort: &Effort) -> bool {
        effort.is_met(self.low, self.high)
    }

    /// The better solution and the better dual variables of the two.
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

/// One source of a flow that models one arrival's commitments.
pub(super) struct Level {
    pub supply: f64,
    /// The most that it sends along one edge.
    pub cap: f64,
}

/// What one online vertex can do on its own. This is the subproblem of column generation, which is
/// also called the pricing problem.
pub(super) trait Oracle {
    /// The gap at which the interior-point method takes over from the Lagrangian. Saved runs follow
    /// LP-new's solution, so its value must not change.
    fn handover_gap(&self) -> f64 {
        1e-4
    }

    /// Sources whose flows are exactly the commitments that one arrival can make, if it has the
    /// probability `p` on all its edges.
    fn levels(&self, p: f64, patience: usize) -> Vec<Level>;

    /// Patterns and their probabilities that add up to `probes`, which come from such a flow.
    fn decompose(&self, graph: &Graph, v: Online, probes: Pattern) -> Vec<(Pattern, f64)>;

    /// Writes the pattern that earns most under the reduced weights of `dual_values`, and
    /// returns what it earns. The solvers' upper bounds rely on no pattern earning more.
    fn best(
        &mut self,
        offline: &OfflineConstraints,
        v: Online,
        dual_values: &[f64],
        pattern: &mut Pattern,
    ) -> f64;
}

impl Oracle for ListOptimizer {
    fn levels(&self, p: f64, patience: usize) -> Vec<Level> {
        polymatroid::list_levels(p, patience)
    }

    fn decompose(&self, graph: &Graph, v: Online, probes: Pattern) -> Vec<(Pattern, f64)> {
        polymatroid::as_lists(graph, v, probes)
    }

    fn best(
        &mut self,
        offline: &OfflineConstraints,
        v: Online,
        dual_values: &[f64],
        pattern: &mut Pattern,
    ) -> f64 {
        let star = offline.graph.star(v);
        let value =
            self.solve_reweighted(&star, |_, edge| offline.reduced_weight(edge, dual_values));
        let mut reached = 1.0;
        pattern.clear();
        for e in self.list() {
            pattern.push((e, reached));
            reached *= star.goes_on(e);
        }
        value
    }
}
