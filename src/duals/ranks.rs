//! Ranking's coupled runs, in which one offline vertex has another rank or is left out, and its critical rank.

use super::charging::g;
use crate::algorithms::with_ranks;
use crate::model::{Arriver, Edge, Graph, Offline, Refusal, World};
use crate::run::{Run, Runner};
use serde::{Deserialize, Serialize};

/// The rank of a vertex that is left out.
pub(crate) const ABSENT: f64 = f64::INFINITY;

/// What a vertex of this weight and rank is worth to an arrival.
pub(crate) fn offer(weight: f64, rank: f64) -> f64 {
    weight * (1.0 - g(rank))
}

/// The rank at which a vertex of this weight offers so much, or 0 if it never does.
pub(crate) fn rank_for(weight: f64, offer: f64) -> f64 {
    if offer < weight { (1.0 + libm::log(1.0 - offer / weight)).max(0.0) } else { 0.0 }
}

/// The run on the same order, coins and other ranks.
pub(crate) fn reranked(graph: &Graph, run: &Run, world: &World, u: Offline, rank: f64) -> Result<Run, Refusal> {
    let (mut ranks, arrivals): (_, Vec<Arriver>) =
        (run.ranks.clone(), run.turns.iter().map(|turn| turn.arriver).collect());
    ranks[u] = rank;
    Runner::of(graph, run.setup, with_ranks(graph, ranks)).record(world, &arrivals)
}

/// For an edge (u₀, v₀): what v₀ gets in the run without u₀, and the rank below which u₀ would offer more.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Critical {
    pub instead: Option<Offline>,
    pub offer: f64,
    pub rank: f64,
}

impl Critical {
    pub fn of(graph: &Graph, without: &Run, edge: &Edge) -> Self {
        let other = without.matches().map(|own| graph.edges[own.2]).find(|own| own.v == edge.v);
        let offer = other.map_or(0.0, |other| offer(other.w, without.ranks[other.u]));
        Self { instead: other.map(|other| other.u), offer, rank: rank_for(edge.w, offer) }
    }
}
