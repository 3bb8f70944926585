//! A built-in algorithm or a caller's own policy, so that one list can hold both.

use super::policy::{Policy, PolicyWithMemory, UserPlanner};
use super::{Algorithm, Setup};
use crate::analysis::Analysable;
use crate::analysis::evaluation::{ExactExpectation, WorkBudget, states};
use crate::model::{Arrival, Graph, Quantity};
use crate::run::{Conditions, Planner, PlannerResult, Playable};

/// What an interpreter is taken to spend on each option of an arrival, in the steps of
/// [`WorkBudget`]. The call itself counts as two more options.
const OPTION_COST: usize = 30;

/// A [`Policy`] with its type erased.
pub(crate) trait AnyPolicy: Sync {
    /// Prepares for runs on this graph.
    fn planner<'a>(&'a self, graph: &'a Graph, arrival: Arrival) -> Box<dyn Planner + 'a>;

    /// Whether its first answer depends on the visit alone.
    fn starts_stateless(&self) -> bool;
}

impl<P: Policy + Sync> AnyPolicy for P {
    fn planner<'a>(&'a self, graph: &'a Graph, arrival: Arrival) -> Box<dyn Planner + 'a> {
        let remembering = PolicyWithMemory::new(self, OPTION_COST);
        Box::new(UserPlanner::new(graph, arrival, remembering, Vec::new()))
    }

    fn starts_stateless(&self) -> bool {
        self.is_stateless(&P::Memory::default())
    }
}

/// An algorithm under an arrival model.
#[derive(Clone, Copy)]
pub(crate) enum AnySetup<'p> {
    BuiltIn(Setup),
    /// It is played under the same conditions as a script.
    Own(&'p dyn AnyPolicy, Arrival),
}

impl AnySetup<'_> {
    /// Whether it plans for one arrival at a time.
    pub fn is_online(self) -> bool {
        !matches!(self, Self::BuiltIn(setup) if !setup.algorithm.is_online())
    }
}

impl Playable for AnySetup<'_> {
    fn conditions(self, graph: &Graph) -> Conditions {
        match self {
            Self::BuiltIn(setup) => setup.conditions(graph),
            Self::Own(_, arrival) => Setup::new(Algorithm::Script, arrival).conditions(graph),
        }
    }

    fn planner<'a>(self, graph: &'a Graph) -> PlannerResult<'a>
    where
        Self: 'a,
    {
        match self {
            Self::BuiltIn(setup) => setup.planner(graph),
            Self::Own(policy, arrival) => Ok(policy.planner(graph, arrival)),
        }
    }
}

impl Analysable for AnySetup<'_> {
    fn arrival(self) -> Arrival {
        match self {
            Self::BuiltIn(setup) => setup.arrival,
            Self::Own(_, arrival) => arrival,
        }
    }

    fn under(self, arrival: Arrival) -> Self {
        match self {
            Self::BuiltIn(setup) => Self::BuiltIn(setup.under(arrival)),
            Self::Own(policy, _) => Self::Own(policy, arrival),
        }
    }

    fn benchmark_value(self, graph: &Graph) -> Option<Quantity> {
        if let Self::BuiltIn(setup) = self { setup.benchmark_value(graph) } else { None }
    }

    fn exact_expectation(self, graph: &Graph, work: &mut WorkBudget) -> ExactExpectation {
        match self {
            Self::BuiltIn(setup) => setup.exact_expectation(graph, work),
            Self::Own(policy, _) if policy.starts_stateless() => {
                states::expectation(graph, self, work)
            }
            Self::Own(..) => Ok(None),
        }
    }

    fn run_cost(self, graph: &Graph) -> f64 {
        match self {
            Self::BuiltIn(setup) => setup.run_cost(graph),
            Self::Own(_, arrival) => {
                let degree = graph.edges.len() as f64 / graph.online_count().max(1) as f64;
                graph.arrival_count(arrival) as f64 * OPTION_COST as f64 * (2.0 + degree)
            }
        }
    }

    fn is_interpreted(self) -> bool {
        !matches!(self, Self::BuiltIn(setup) if !setup.is_interpreted())
    }

    fn keeps_to_one_thread(self) -> bool {
        matches!(self, Self::Own(..))
    }

    fn treats_components_apart(self) -> bool {
        matches!(self, Self::BuiltIn(setup) if setup.treats_components_apart())
    }
}
