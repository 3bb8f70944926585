//! The planner of an algorithm that puts a value on each possible match, and probes the allowed
//! list with the largest expected value.

use crate::model::probing::{ListOptimizer, too_large};
use crate::model::{Edge, Graph, Refusal, Remaining, same_amount};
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
    /// For each edge of an arrival that has one probe, its expected value.
    gains: Vec<f64>,
}

/// The planner that follows `valuation`, as [`Play::Planned`](crate::algorithms::Play) wants it.
pub(crate) fn planner<'a>(graph: &Graph, valuation: impl Valuation + 'a) -> PlannerResult<'a> {
    match too_large(graph) {
        Some(refusal) => Err(refusal),
        None => Ok(Box::new(BestList {
            valuation,
            optimizer: ListOptimizer::default(),
            gains: Vec::new(),
        })),
    }
}

/// The value of a match along `edge`, or 0 if it cannot be made. A long log spends most of its time
/// here.
#[inline(always)]
fn value(valuation: &mut impl Valuation, observation: &Observation, edge: &Edge) -> f64 {
    let Observation { available, remaining, .. } = observation;
    if available[edge.u] { valuation.value(edge, &remaining[edge.u]) } else { 0.0 }
}

impl<V: Valuation> Planner for BestList<V> {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        _: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let (star, valuation) = (&observation.star, &mut self.valuation);
        // One probe is the usual case of a long log, and needs no list.
        if star.patience == 1 && !star.has_probe_budget() {
            self.gains.resize(star.edges.len(), 0.0);
            let mut most = 0.0;
            for (gain, edge) in self.gains.iter_mut().zip(star.edges) {
                *gain = edge.p * value(valuation, observation, edge);
                most = if *gain > most { *gain } else { most };
            }
            // The first test only spares the second.
            let is_best = |&gain: &f64| gain > 0.999 * most && same_amount(most, gain);
            plan.extend(self.gains.iter().position(is_best).map(|at| Trial::Probe(star.id(at))));
            return Ok(());
        }
        self.optimizer.solve_scored(star, |_, edge| value(valuation, observation, edge));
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
