//! Ranking's perturbed weights, and the critical rank of an edge.

use super::charging::g;
use crate::model::{Edge, Graph, Offline};
use crate::run::Run;
use serde::{Deserialize, Serialize};

/// The rank of a vertex that is left out.
pub(crate) const ABSENT: f64 = f64::INFINITY;

/// What a vertex of this weight and rank is worth to an arrival.
pub(crate) fn perturbed_weight(weight: f64, rank: f64) -> f64 {
    weight * (1.0 - g(rank))
}

/// The rank at which a vertex of this weight has this perturbed weight, or 0 if it never does.
pub(crate) fn rank_for(weight: f64, perturbed_weight: f64) -> f64 {
    if perturbed_weight < weight {
        (1.0 + libm::log(1.0 - perturbed_weight / weight)).max(0.0)
    } else {
        0.0
    }
}

/// For an edge (u₀, v₀): what v₀ gets in the run without u₀, and the rank below which u₀ would have
/// a larger perturbed weight.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CriticalRank {
    /// The vertex that v₀ is matched to in that run.
    pub instead: Option<Offline>,
    /// That vertex's perturbed weight, or 0 if there is none.
    pub perturbed_weight: f64,
    /// The critical rank.
    pub rank: f64,
}

impl CriticalRank {
    /// Reads it from `without`, the run in which the edge's offline end is left out.
    pub fn of(graph: &Graph, without: &Run, edge: &Edge) -> Self {
        let other =
            without.matches().map(|(_, _, e)| graph.edges[e]).find(|other| other.v == edge.v);
        let perturbed_weight =
            other.map_or(0.0, |other| perturbed_weight(other.w, without.ranks()[other.u]));
        Self {
            instead: other.map(|other| other.u),
            perturbed_weight,
            rank: rank_for(edge.w, perturbed_weight),
        }
    }
}
