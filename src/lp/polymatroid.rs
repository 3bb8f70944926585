//! What probe lists can achieve at an online vertex whose edges all have one probability p.
//!
//! A distribution over lists commits to any k edges with total probability at most
//! 1 − (1 − p)^min(k, ℓ). The bound is concave in k, so these subset constraints define a
//! polymatroid, whose vertices are the lists themselves. Every point that satisfies them is
//! therefore a convex combination of lists. [`list_levels`] writes the constraints as a flow, and
//! [`as_lists`] finds the combination, as in the proof of Carathéodory's theorem.

use super::pricing::Level;
use super::program::Pattern;
use crate::model::{EdgeId, Graph, Online};

/// A probability up to this size is floating-point error.
const NEGLIGIBLE: f64 = 1e-13;

/// The subset constraints as sources of a flow. Their bound is a sum of terms c·min(k, j) for j =
/// 1, …, ℓ, and each term is a source with supply j·c and at most c on an edge.
pub(super) fn list_levels(p: f64, patience: usize) -> Vec<Level> {
    let mut levels = Vec::with_capacity(patience);
    // The probability of committing at probe j.
    let mut commits = p;
    for j in 1..=patience {
        let cap = if j == patience { commits } else { commits * p };
        levels.push(Level { supply: j as f64 * cap, cap });
        commits *= 1.0 - p;
    }
    levels
}

/// Lists with their probabilities, under which each edge of `v` is probed with the probability that
/// `wanted` gives it.
///
/// Each step takes the list of the most wanted edges, with as much probability as leaves the
/// remainder within the subset constraints. That makes one more constraint tight or finishes one
/// more edge, so there are at most about as many lists as edges.
pub(super) fn as_lists(graph: &Graph, v: Online, mut wanted: Pattern) -> Vec<(Pattern, f64)> {
    let Some(&(first_edge, _)) = wanted.first() else { return Vec::new() };
    let miss = 1.0 - graph.edges[first_edge].p;
    let length = if miss > 0.0 { graph.star(v).patience } else { 1 };
    if length == 1 {
        return wanted.into_iter().map(|(e, x)| (vec![(e, 1.0)], x)).collect();
    }
    let reach: Vec<f64> = (0..wanted.len())
        .map(|i| if i < length { libm::pow(miss, i as f64) } else { 0.0 })
        .collect();
    let mut lists = Vec::new();
    let mut left = 1.0f64;
    for _ in 0..2 * wanted.len().min(1_000) + 2 {
        wanted.retain(|&(_, x)| x > NEGLIGIBLE);
        wanted.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        if wanted.is_empty() || left <= NEGLIGIBLE {
            break;
        }
        let most =
            wanted.iter().zip(&reach).fold(left, |most, ((_, x), reach)| most.min(x / reach));
        let probability = longest_step(&wanted, &reach, left, most);
        let list = wanted.iter().zip(&reach).map(|(&(e, _), &reach)| (e, reach));
        lists.push((list.take(length).collect(), probability));
        for ((_, x), reach) in wanted.iter_mut().zip(&reach) {
            *x -= probability * reach;
        }
        left -= probability;
    }
    lists
}

/// The most probability, up to `step`, that the list can take without the remainder violating a
/// subset constraint. This is the discrete Newton method: it shortens the step to where the most
/// violated constraint is tight, until none is violated.
fn longest_step(wanted: &[(EdgeId, f64)], reach: &[f64], left: f64, mut step: f64) -> f64 {
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    for _ in 0..50 {
        let rest = |at: usize| wanted[at].1 - step * reach[at];
        order.sort_by(|&a, &b| rest(b).total_cmp(&rest(a)));
        // Over the k most wanted edges: their bound, what they want, and what the list gives them.
        let (mut bound, mut demand, mut given) = (0.0, 0.0, 0.0);
        let mut worst_excess = 1e-12;
        let mut shortened = step;
        for (k, &at) in order.iter().enumerate() {
            bound += reach[k];
            demand += wanted[at].1;
            given += reach[at];
            let slack = left * bound - demand;
            let rate = bound - given;
            let excess = step * rate - slack;
            if rate > 1e-12 && excess > worst_excess {
                worst_excess = excess;
                shortened = (slack / rate).max(0.0);
            }
        }
        if shortened >= step {
            break;
        }
        step = shortened;
    }
    step
}
