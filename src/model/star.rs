//! One online vertex with its edges, and the limits on its turn.

use super::{Edge, EdgeId, same_amount};

/// Whether a probe budget covers this total cost.
pub(crate) fn covers(budget: f64, cost: f64) -> bool {
    cost <= budget || same_amount(cost, budget)
}

/// One online vertex with its edges: all that an algorithm learns when the vertex arrives.
#[derive(Clone, Copy)]
pub(crate) struct Star<'a> {
    pub(super) first: usize,
    /// All its edges, in the listed order of their offline ends.
    pub edges: &'a [Edge],
    /// The edges with w·p > 0, by decreasing w·p and then in listed order.
    pub by_gain: &'a [EdgeId],
    /// The same edges by decreasing w, then by decreasing p, and then in listed order.
    pub by_weight: &'a [EdgeId],
    /// The most probes that it can make, which is never above its degree.
    pub patience: usize,
    /// The most that the costs of its probes may add up to. Infinite if it has no probe budget.
    pub probe_budget: f64,
    /// The probability that it leaves after a failed probe.
    pub leave: f64,
    /// The cost of every edge of the graph. Empty if they all cost 1.
    pub(super) costs: &'a [f64],
}

impl Star<'_> {
    /// Looks up an edge, which must belong to this vertex.
    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.0 - self.first]
    }

    /// The id of the edge at this place in `edges`.
    pub fn id(&self, place: usize) -> EdgeId {
        EdgeId(self.first + place)
    }

    /// What a probe of this edge uses of the probe budget.
    pub fn cost(&self, id: EdgeId) -> f64 {
        self.costs.get(id.0).copied().unwrap_or(1.0)
    }

    /// Whether its probes are limited by their costs.
    pub fn has_probe_budget(&self) -> bool {
        self.probe_budget.is_finite()
    }

    /// Whether it has the patience and the probe budget to probe this edge next.
    pub fn can_probe(&self, id: EdgeId) -> bool {
        self.patience > 0 && covers(self.probe_budget, self.cost(id))
    }

    /// What is left of the probe budget once this much is spent. Rounding leaves no crumbs.
    pub fn left_after(&self, spent: f64) -> f64 {
        if covers(spent, self.probe_budget) { 0.0 } else { self.probe_budget - spent }
    }

    /// The same vertex with what is left of its turn once these probes have failed.
    pub fn after(mut self, probes: &[EdgeId]) -> Self {
        self.patience = self.patience.saturating_sub(probes.len());
        for &id in probes {
            self.probe_budget -= self.cost(id);
        }
        self
    }

    /// Whether it has the patience and the probe budget for all of these probes.
    pub fn allows(&self, list: &[EdgeId]) -> bool {
        list.len() <= self.patience
            && covers(self.probe_budget, list.iter().map(|&id| self.cost(id)).sum())
    }

    /// The probability that the turn goes on after a probe of this edge: the probe fails, and the
    /// vertex stays.
    pub fn goes_on(&self, id: EdgeId) -> f64 {
        (1.0 - self.edge(id).p) * (1.0 - self.leave)
    }
}
