//! The policy that gives each arrival its best probe list, as DPGreedy does. Its value is a lower
//! bound on OPT.

use crate::analysis::evaluation::{WorkBudget, states};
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
        self.0.solve_reweighted(&observation.star, |_, edge| observation.earning(edge));
        plan.extend(self.0.list().map(Trial::Probe));
        self.0.check()
    }

    fn take_cost(&mut self) -> usize {
        self.0.take_extra_work()
    }
}

/// The policy's exact expected value, if that is within the budget.
pub(super) fn value(graph: &Graph, arrival: Arrival) -> Option<f64> {
    if too_large(graph).is_some() {
        return None;
    }
    let mut planner = BestLists(ListOptimizer::default());
    let work = &mut WorkBudget::standard();
    states::expectation_of(graph, &mut planner, arrival, work).ok()??.value.as_exact()
}
