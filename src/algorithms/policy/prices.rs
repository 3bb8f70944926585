//! The dual variables of LP-new, for a user's algorithm that knows the graph.

use super::Offer;
use crate::lp::{self, Effort, OfflineDuals};
use crate::model::{Arrival, Graph, Refusal};

/// The optimal dual variables of LP-new on one graph, which can be read as prices.
pub struct Prices(pub(crate) Vec<OfflineDuals>);

impl Prices {
    /// Solves the LP. In the paper's model, saved runs depend on which optimum that finds.
    pub(crate) fn new(graph: &Graph, arrival: Arrival) -> Result<Self, Refusal> {
        let masses = graph.masses(arrival);
        let solution = if graph.rules().is_empty() {
            lp::solve_lists_as_released(graph, &masses)?
        } else {
            lp::solve_lists(graph, &masses, &Effort::EXACT)?
        };
        Ok(Self(solution.duals))
    }

    /// What a script reads as `o.price`: π + w·θ + ρ/p. The offer must be from the same graph.
    /// Reading it rules out an exact value.
    pub fn of(&self, offer: &Offer) -> f64 {
        offer.price_by(&self.0)
    }
}
