//! VertexRound (Algorithm 4): walk down the tree of an online vertex's probe lists. Probing the
//! walk until an edge is active is VertexProbe (Algorithm 5).
//!
//! The conditional probabilities along a walk telescope, so it starts with any given prefix with
//! probability x(prefix), as the LP prescribes.

use super::Trial;
use crate::lp::List;
use crate::model::RandomSource;

/// Appends a random list to `plan`. It extends the prefix by u with probability x(prefix, u) /
/// x(prefix), and otherwise stops. `lists` must be in lexicographic order, so that those that share
/// a prefix are neighbours.
pub(crate) fn vertex_round(mut lists: &[List], randomness: RandomSource, plan: &mut Vec<Trial>) {
    let mut mass = 1.0;
    for depth in 0.. {
        let mut draw = randomness.at(depth as u64).uniform() * mass;
        let mut drawn = None;
        for branch in lists.chunk_by(|a, b| a.edges.get(depth) == b.edges.get(depth)) {
            let Some(&edge) = branch[0].edges.get(depth) else { continue };
            let probability: f64 = branch.iter().map(|list| list.probability).sum();
            draw -= probability;
            if draw < 0.0 {
                drawn = Some((branch, edge, probability));
                break;
            }
        }
        let Some((branch, edge, probability)) = drawn else { return };
        plan.push(Trial::Probe(edge));
        (lists, mass) = (branch, probability);
    }
}
