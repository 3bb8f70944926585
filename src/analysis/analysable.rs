//! What the analysis asks of an algorithm.

use super::evaluation::{ExactExpectation, WorkBudget};
use crate::model::{Arrival, Graph, Quantity};
use crate::run::Playable;

/// An algorithm with its options and arrival model, whose expected value and dual variables can be
/// computed.
pub(crate) trait Analysable: Playable + Sync {
    /// The arrival model under which it is analysed.
    fn arrival(self) -> Arrival;

    /// The same algorithm under another arrival model.
    fn under(self, arrival: Arrival) -> Self;

    /// Its expected value, if it is a benchmark's own policy and so needs no evaluation.
    fn benchmark_value(self, graph: &Graph) -> Option<Quantity>;

    /// Its exact expected value, by whichever method suits the algorithm.
    fn exact_expectation(self, graph: &Graph, work: &mut WorkBudget) -> ExactExpectation;

    /// What one run costs beyond reading the edges, in the steps of [`WorkBudget`].
    fn run_cost(self, graph: &Graph) -> f64;

    /// Whether it runs in an interpreter, which makes even a simple algorithm slow.
    fn is_interpreted(self) -> bool;

    /// Whether it may be called only on the thread that asked for its value.
    fn keeps_to_one_thread(self) -> bool;

    /// Whether what it does in one connected component depends on nothing outside that.
    fn treats_components_apart(self) -> bool;
}
