//! What the layers below `algorithms` know of an algorithm: the conditions of its runs, and how to
//! get its planner.

use super::PlannerResult;
use crate::model::{Arrival, Graph};
use serde::{Deserialize, Serialize};

/// What an algorithm may use when a vertex arrives.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Knowledge {
    /// That vertex's edges, which offline vertices are available, and its own random draws.
    Arrival,
    /// The graph of all arrivals so far, and how many will come.
    Past,
    /// The whole graph, but not the order.
    Graph,
    /// The whole graph, which it may probe in any order.
    Everything,
}

/// Where dual fitting books the online share of a match.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Charging {
    /// On β, as in Lemma 4.2.
    Beta,
    /// On φ, as in Lemma 4.8.
    Phi,
    /// On β, split by the rank of the offline vertex and not by the time.
    Rank,
    /// On β, by the load of the offline vertex, as for Balance in b-matching.
    Load,
    /// On β, by the share of its budget that the offline vertex has spent, as for MSVV.
    Spending,
}

impl Charging {
    /// Whether a match is split by its arrival time, as in the paper.
    pub fn is_by_time(self) -> bool {
        matches!(self, Charging::Beta | Charging::Phi)
    }
}

/// All that is needed to read a run, without knowing which algorithm made it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conditions {
    pub arrival: Arrival,
    pub knows: Knowledge,
    /// All probes are fixed before any is made, as in Appendix B.
    pub is_non_adaptive: bool,
    /// A person chooses the probes.
    pub is_by_hand: bool,
    /// `None` if the algorithm has no dual-fitting analysis.
    pub charging: Option<Charging>,
}

/// An algorithm with its options and arrival model, which the referee can run on any graph.
pub(crate) trait Playable: Copy {
    /// The conditions of its runs on this graph.
    fn conditions(self, graph: &Graph) -> Conditions;

    /// Prepares for runs on this graph, which may mean solving an LP.
    fn planner<'a>(self, graph: &'a Graph) -> PlannerResult<'a>
    where
        Self: 'a;
}
