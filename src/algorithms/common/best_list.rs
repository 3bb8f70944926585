//! The planner of an algorithm that puts a value on each possible match, and probes the allowed
//! list with the largest expected value.

use crate::model::probing::{ListOptimizer, too_large};
use crate::model::{Edge, Graph, Refusal, Remaining};
use crate::run::{AlgorithmState, Notes, Observation, Planner, PlannerResult, Trial};

/// How an algorithm values a match.
pub(crate) trait Valuation {
    /// The value of a match along `edge`, whose offline end is available and has this much left. It
    /// must depend on nothing else that changes. An edge of value 0 or less is never probed.
    fn value(&mut self, edge: &Edge, left: &Remaining) -> f64;

    /// Records what was fixed before the first arrival, as [`Planner::describe`] does.
    fn describe(&self, _prepared: &mut AlgorithmState) {}
}

struct BestList<V> {
    valuation: V,
    optimizer: ListOptimizer,
}

/// The planner that follows `valuation`, as [`Play::Planned`](crate::algorithms::Play) wants it.
pub(crate) fn planner<'a>(graph: &Graph, valuation: impl Valuation + 'a) -> PlannerResult<'a> {
    match too_large(graph) {
        Some(refusal) => Err(refusal),
        None => Ok(Box::new(BestList { valuation, optimizer: ListOptimizer::default() })),
    }
}

impl<V: Valuation> Planner for BestList<V> {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        _: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let Observation { star, available, remaining, .. } = observation;
        self.optimizer.solve_scored(star, |_, edge| {
            if available[edge.u] { self.valuation.value(edge, &remaining[edge.u]) } else { 0.0 }
        });
        plan.extend(self.optimizer.list().map(Trial::Probe));
        self.optimizer.check()
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.valuation.describe(prepared);
    }

    fn take_cost(&mut self) -> usize {
        self.optimizer.take_extra_work()
    }
}
