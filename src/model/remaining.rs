//! What an offline vertex has left: matches, money and probes.

use super::{Edge, Graph, Offline, Rule, tied};
use serde::{Deserialize, Serialize};

/// Whether two amounts count as equal: they are within 1e-9, so that bids in tenths tie as they do
/// on paper. Below 0.001 the margin shrinks with the amounts, so that tiny ones stay apart.
pub(crate) fn same_amount(a: f64, b: f64) -> bool {
    let difference = (a - b).abs();
    a == b
        || difference <= 1e-9 && difference <= 1e-6 * a.abs()
        || difference.is_finite() && tied(a, b)
}

/// What one offline vertex has left. A limit that does not apply is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Remaining {
    /// How many more times it can be matched.
    pub matches: f64,
    /// What is left of its budget.
    pub money: f64,
    /// How many more times it can be probed.
    pub probes: f64,
    /// What rounding has cut off `money`. Without it, the errors of a long log would pass 1e-9.
    residue: f64,
}

impl Remaining {
    /// An offline vertex of the paper's model, which can be matched once.
    pub const ONE_MATCH: Remaining = Remaining::new(1.0, f64::INFINITY, f64::INFINITY);

    /// A vertex before the first arrival.
    pub const fn new(capacity: f64, budget: f64, patience: f64) -> Self {
        Self { matches: capacity, money: budget, probes: patience, residue: 0.0 }
    }

    /// Whether it has capacity, money and patience left.
    pub fn is_available(&self) -> bool {
        self.matches > 0.0 && self.money > 0.0 && self.probes > 0.0
    }

    /// What a match along an edge of this weight would earn now.
    pub fn earning(&self, weight: f64) -> f64 {
        if weight < self.money { weight } else { self.money }
    }

    /// What is left after an edge of this weight is probed, and found active or not.
    #[inline]
    pub fn after_probe(mut self, weight: f64, is_active: bool) -> Self {
        self.probes -= 1.0;
        if is_active {
            self.matches -= 1.0;
            if self.money.is_finite() {
                self.pay(weight);
            }
        }
        self
    }

    /// Subtracts with compensation, after Kahan.
    fn pay(&mut self, weight: f64) {
        if weight >= self.money || same_amount(weight, self.money) {
            (self.money, self.residue) = (0.0, 0.0);
            return;
        }
        let rounded = self.money - weight;
        let residue = self.residue + ((self.money - rounded) - weight);
        self.money = rounded + residue;
        self.residue = residue - (self.money - rounded);
    }

    /// The larger of the used shares of capacity and of budget, for a vertex that began as `start`.
    pub fn used_share(&self, start: &Remaining) -> f64 {
        let used = |left: f64, all: f64| if all.is_finite() { 1.0 - left / all } else { 0.0 };
        used(self.matches, start.matches).max(used(self.money, start.money))
    }

    /// A key that is equal for equal states. It rounds money to 12 significant digits, so that the
    /// order of the payments makes no difference.
    pub fn key(&self) -> [u64; 3] {
        [self.matches.to_bits(), (self.money.to_bits() + (1 << 11)) >> 12, self.probes.to_bits()]
    }
}

impl Graph {
    /// Whether the graph has either rule under which an offline vertex can be matched again.
    pub fn has_capacities_or_budgets(&self) -> bool {
        self.rules().has(Rule::Capacity) || self.rules().has(Rule::Budget)
    }
}

/// What every offline vertex has left.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inventory {
    remaining: Vec<Remaining>,
    /// Kept apart, since most algorithms read nothing else and scan many vertices.
    available: Vec<bool>,
}

impl Inventory {
    /// The inventory before the first arrival.
    pub fn new(graph: &Graph) -> Self {
        Self { remaining: graph.initial.clone(), available: vec![true; graph.offline_count()] }
    }

    /// The inventory in which the `available` vertices are untouched, and the others have no
    /// capacity left.
    pub fn of_available(graph: &Graph, available: &[bool]) -> Self {
        let mut inventory = Self::new(graph);
        for u in graph.offline().filter(|&u| !available[u]) {
            inventory.set(u, Remaining { matches: 0.0, ..graph.initial[u] });
        }
        inventory
    }

    /// Goes back to the start of a run, without allocating.
    pub fn reset(&mut self, graph: &Graph) {
        self.remaining.copy_from_slice(&graph.initial);
        self.available.fill(true);
    }

    /// For each offline vertex, what it has left.
    pub fn remaining(&self) -> &[Remaining] {
        &self.remaining
    }

    /// For each offline vertex, whether it has capacity, money and patience left.
    pub fn available(&self) -> &[bool] {
        &self.available
    }

    /// Replaces what `u` has left.
    #[inline]
    pub fn set(&mut self, u: Offline, left: Remaining) {
        self.remaining[u] = left;
        self.available[u] = left.is_available();
    }

    /// Books a probe of an edge to an available vertex, and returns what it earns.
    #[inline]
    pub fn probe(&mut self, edge: &Edge, is_active: bool) -> f64 {
        let before = self.remaining[edge.u];
        self.set(edge.u, before.after_probe(edge.w, is_active));
        if is_active { before.earning(edge.w) } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_bids_of_a_tenth_use_up_their_budget_exactly() {
        let mut left = Remaining::new(f64::INFINITY, 100_000.0, f64::INFINITY);
        for _ in 1..1_000_000 {
            left = left.after_probe(0.1, true);
        }
        assert!(same_amount(left.money, 0.1), "{}", left.money);
        assert!(!left.after_probe(0.1, true).is_available());
    }

    #[test]
    fn the_last_bid_earns_what_is_left_and_a_failure_costs_only_patience() {
        let left = Remaining::new(3.0, 5.0, 3.0).after_probe(4.0, true).after_probe(4.0, false);
        assert_eq!((left.matches, left.earning(4.0), left.probes), (2.0, 1.0, 1.0));
        assert!(left.is_available() && !left.after_probe(4.0, false).is_available());
    }

    #[test]
    fn tiny_amounts_stay_apart_and_no_amount_equals_an_unlimited_one() {
        assert!(same_amount(0.3, 0.1 + 0.2) && same_amount(2.0, 2.0 + 9e-10));
        assert!(!same_amount(1e-12, 2e-12) && !same_amount(1e300, f64::INFINITY));
    }
}
