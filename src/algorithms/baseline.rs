//! What the field's baselines share. They are stated for sure edges without weights, so they ignore weights here.

use super::guarantee::uncovered;
use super::{Extras, Guarantee, Setup, greedy};
use crate::evaluation::{Exact, Work};
use crate::model::Graph;

pub(super) const EXTRAS: Extras = Extras { is_borrowed: true, cost, ..Extras::NONE };

/// Each arrival works out a score for all its neighbours, where greedy stops at the first free ones.
pub(super) fn cost(graph: &Graph, setup: Setup) -> f64 {
    4.0 * graph.edges.len() as f64 * graph.arrival_count(setup.arrival) as f64 / graph.online_count().max(1) as f64
}

/// Their memory or their draws have too many states to follow.
pub(super) fn sampled(_: &Graph, _: Setup, _: &mut Work) -> Exact {
    Ok(None)
}

/// For a rule that probes free neighbours for as long as it can. `published` is what its authors prove.
pub(super) fn never_idle(graph: &Graph, setup: Setup, published: &str) -> Guarantee {
    if !graph.is_unweighted() {
        uncovered(
            "it ignores weights",
            &format!("The weights differ here, and this rule does not look at them. {published}"),
            None,
        )
    } else if !graph.is_vertex_uniform() {
        uncovered(
            "unequal chances",
            &format!("An arrival’s edges differ in chance here, and this rule may probe an unlikely one. {published}"),
            None,
        )
    } else {
        let why = "All weights are equal, and so are the chances at each arrival. So probing any free neighbours earns the \
            most that it can, which secures half.";
        greedy::half(&format!("{why} {published}")).on_each_graph(setup.arrival)
    }
}

/// For a rule that may pass over a free neighbour.
pub(super) fn unproved(published: &str) -> Guarantee {
    uncovered("not proved for this form", published, None)
}
