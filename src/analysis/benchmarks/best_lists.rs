//! The policy that gives each arrival its best probe list, as DPGreedy does. Its value is a lower bound on OPT.

use crate::analysis::evaluation::{Expectation, Work, states};
use crate::model::probing::{Prober, too_large};
use crate::model::{Arrival, Graph, Refusal};
use crate::run::{Notes, Planner, Sight, Trial};

struct BestLists(Prober);

impl Planner for BestLists {
    fn plan(
        &mut self,
        sight: &Sight,
        plan: &mut Vec<Trial>,
        _: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        self.0.solve(&sight.star, |edge| sight.free[edge.u]);
        plan.extend(self.0.list().map(Trial::Probe));
        Ok(())
    }
}

/// The policy's exact expected value, if that is within the budget.
pub(super) fn value(graph: &Graph, arrival: Arrival) -> Option<f64> {
    if too_large(graph).is_some() {
        return None;
    }
    let mut planner = BestLists(Prober::default());
    let probabilities =
        states::chances_of(graph, &mut planner, arrival, &mut Work::standard()).ok()??;
    Expectation::of(graph, probabilities).value.as_exact()
}
