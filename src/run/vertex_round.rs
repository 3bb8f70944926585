//! VertexRound (Algorithm 4): walk down the tree of an online vertex's probe lists. Probing the
//! walk until an edge is active is VertexProbe (Algorithm 5).

use super::Trial;
use crate::lp::List;
use crate::model::RandomSource;

/// Extends the prefix by u with chance x(prefix, u) / x(prefix), and otherwise stops. `lists` are
/// in lexicographic order, so those that share a prefix are neighbours.
pub(crate) fn vertex_round(mut lists: &[List], randomness: RandomSource, plan: &mut Vec<Trial>) {
    let mut mass = 1.0;
    for depth in 0.. {
        let mut draw = randomness.at(depth as u64).uniform() * mass;
        let mut branches = lists.chunk_by(|a, b| a.edges.get(depth) == b.edges.get(depth));
        let drawn = branches.find_map(|branch| {
            let edge = *branch[0].edges.get(depth)?;
            let probability: f64 = branch.iter().map(|list| list.probability).sum();
            draw -= probability;
            (draw < 0.0).then_some((branch, edge, probability))
        });
        let Some((branch, edge, probability)) = drawn else { return };
        plan.push(Trial::Probe(edge));
        (lists, mass) = (branch, probability);
    }
}
