//! The constraints of the offline vertices, which are all that links the online ones.
//!
//! In the paper's model, constraint u says that u is matched at most once. In the wider model a
//! vertex has up to three: on its expected matches, spending and probes. The solvers see each one
//! divided by its right side, and so need not know which is which.

use super::program::{Constraint, ConstraintKind};
use crate::model::{Edge, Graph, Offline, Rules};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The dual variables of one offline vertex in LP-new. That of a limit which it lacks is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct OfflineDuals {
    /// π, the price of a match.
    pub capacity: f64,
    /// θ, the price of a unit of money.
    pub budget: f64,
    /// ρ, the price of a probe.
    pub patience: f64,
}

impl OfflineDuals {
    /// What they charge for a match at this probability and weight, with the failed probes that it
    /// takes in expectation.
    #[inline]
    pub fn price(&self, p: f64, weight: f64) -> f64 {
        self.capacity + weight * self.budget + self.patience / p
    }

    /// What a match at this probability and weight is worth at these prices. Times p, that is the
    /// reduced gain of a probe: g = p·(w·(1 − θ) − π) − ρ.
    #[inline]
    pub fn reduced_weight(&self, p: f64, weight: f64) -> f64 {
        weight - self.price(p, weight)
    }
}

/// The constraints of all offline vertices, in the order of the vertices.
pub(super) struct OfflineConstraints<'a> {
    pub graph: &'a Graph,
    constraints: Vec<Constraint>,
    /// Where each vertex's constraints begin, and then their number. Every vertex has one.
    starts: Vec<usize>,
    /// Whether each vertex just has the paper's constraint, which the inner loops take a short cut
    /// for.
    is_plain: bool,
}

impl<'a> OfflineConstraints<'a> {
    /// One constraint for each finite capacity, budget and offline patience.
    pub fn new(graph: &'a Graph) -> Self {
        let mut constraints = Vec::new();
        let mut starts = vec![0];
        for (u, initial) in graph.offline().zip(&graph.initial) {
            let limits = [
                (ConstraintKind::Capacity(u), initial.matches),
                (ConstraintKind::Budget(u), initial.money),
                (ConstraintKind::OfflinePatience(u), initial.probes),
            ];
            let finite = limits.into_iter().filter(|(_, rhs)| rhs.is_finite());
            constraints.extend(finite.map(|(kind, rhs)| Constraint { kind, rhs }));
            starts.push(constraints.len());
        }
        let is_plain = !graph.rules().overlaps(Rules::OFFLINE);
        Self { graph, constraints, starts, is_plain }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.constraints.len()
    }

    /// The constraints with their own right sides.
    pub fn as_stated(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The indices of the constraints of `u`.
    #[inline]
    pub fn of(&self, u: Offline) -> Range<usize> {
        self.starts[u.0]..self.starts[u.0 + 1]
    }

    /// The vertex whose first constraint is `at`, if there is one.
    pub fn vertex_starting_at(&self, at: usize) -> Option<Offline> {
        self.constraints[at].kind.offline().filter(|u| self.starts[u.0] == at)
    }

    /// What one probe of `edge` adds to the left side of constraint `at`, as it is stated.
    #[inline]
    fn coefficient(&self, at: usize, edge: &Edge) -> f64 {
        match self.constraints[at].kind {
            ConstraintKind::Budget(_) => edge.gain(),
            ConstraintKind::OfflinePatience(_) => 1.0,
            _ => edge.p,
        }
    }

    /// Each constraint that `edge` is in, with what this many probes add to it as it is stated.
    pub fn terms(&self, edge: &'a Edge, probes: f64) -> impl Iterator<Item = (usize, f64)> {
        self.of(edge.u).map(move |at| (at, self.coefficient(at, edge) * probes))
    }

    /// The share of constraint `at` that one probe of `edge` uses.
    #[inline]
    pub fn load(&self, at: usize, edge: &Edge) -> f64 {
        self.coefficient(at, edge) / self.constraints[at].rhs
    }

    /// Each constraint that `edge` is in, with the share of it that this many probes use.
    #[inline]
    pub fn loads(&self, edge: &'a Edge, probes: f64) -> impl Iterator<Item = (usize, f64)> {
        self.of(edge.u).map(move |at| (at, self.load(at, edge) * probes))
    }

    /// The dual variables of `u`, given those of the divided constraints.
    #[inline]
    pub fn duals(&self, u: Offline, dual_values: &[f64]) -> OfflineDuals {
        let mut duals = OfflineDuals::default();
        for at in self.of(u) {
            let Constraint { kind, rhs } = &self.constraints[at];
            *match kind {
                ConstraintKind::Budget(_) => &mut duals.budget,
                ConstraintKind::OfflinePatience(_) => &mut duals.patience,
                _ => &mut duals.capacity,
            } = dual_values[at] / rhs;
        }
        duals
    }

    /// [`OfflineDuals::reduced_weight`], given the dual variables of the divided constraints.
    #[inline]
    pub fn reduced_weight(&self, edge: &Edge, dual_values: &[f64]) -> f64 {
        if self.is_plain {
            return edge.w - dual_values[edge.u];
        }
        self.duals(edge.u, dual_values).reduced_weight(edge.p, edge.w)
    }
}
