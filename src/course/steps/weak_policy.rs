//! The optimal policy that may also probe matched offline vertices, by a memoised exhaustive
//! search. Every probe closes an edge, so the recursion ends, and trying each probe in each state
//! makes its value exact.

use crate::model::Graph;
use rustc_hash::FxHashMap;

/// What the optimal policy can still earn if it may also probe matched offline vertices. `closed`
/// has a bit for each edge that is probed or whose online vertex has committed, and `matched` a bit
/// for each offline vertex.
pub(crate) fn optimal_weak(
    graph: &Graph,
    state @ [closed, matched]: [u32; 2],
    known: &mut FxHashMap<[u32; 2], f64>,
) -> f64 {
    if let Some(&value) = known.get(&state) {
        return value;
    }
    let mut best = 0.0f64;
    for e in graph.edge_ids().filter(|e| closed >> e.0 & 1 == 0) {
        let edge = graph.edges[e];
        let own_edges = graph.edges_of(edge.v).fold(0, |bits, other| bits | 1 << other.0);
        if ((closed & own_edges).count_ones() as usize) < graph.star(edge.v).patience {
            let weight = if matched >> edge.u.0 & 1 == 0 { edge.w } else { 0.0 };
            let active =
                weight + optimal_weak(graph, [closed | own_edges, matched | 1 << edge.u.0], known);
            let inactive = optimal_weak(graph, [closed | 1 << e.0, matched], known);
            best = best.max(edge.p * active + (1.0 - edge.p) * inactive);
        }
    }
    known.insert(state, best);
    best
}
