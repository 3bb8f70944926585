//! The policy that gives each arrival its best probe list, as DPGreedy does. Its value is a lower
//! bound on OPT.

use crate::analysis::evaluation::{Expectation, WorkBudget, states};
use crate::model::probing::{ListOptimizer, too_large};
use crate::model::{Arrival, Graph, Refusal};
use crate::run::{Notes, Observation, Planner, Trial};

struct BestLists(ListOptimizer);

impl Planner for BestLists {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        _: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        self.0.solve(&observation.star, |edge| observation.available[edge.u]);
        plan.extend(self.0.list().map(Trial::Probe));
        Ok(())
    }
}

/// The policy's exact expected value, if that is within the budget.
pub(super) fn value(graph: &Graph, arrival: Arrival) -> Option<f64> {
    if too_large(graph).is_some() {
        return None;
    }
    let mut planner = BestLists(ListOptimizer::default());
    let probabilities =
        states::probabilities_of(graph, &mut planner, arrival, &mut WorkBudget::standard())
            .ok()??;
    Expectation::of(graph, probabilities).value.as_exact()
}
