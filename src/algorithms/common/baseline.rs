//! What the baselines from other papers share. They are stated for deterministic edges without
//! weights, so they ignore weights here.

use super::greedy;
use crate::algorithms::guarantee::no_guarantee;
use crate::algorithms::{Extras, Guarantee, Setup};
use crate::analysis::evaluation::{ExactExpectation, WorkBudget};
use crate::model::Graph;

/// The extras of an algorithm from another paper that scores every neighbour of an arrival.
pub(crate) const EXTRAS: Extras = Extras { is_from_another_paper: true, cost, ..Extras::NONE };

/// The cost of a run in which each arrival scores all its neighbours. Greedy is cheaper, because it
/// stops at the first available ones.
pub(crate) fn cost(graph: &Graph, setup: Setup) -> f64 {
    4.0 * graph.edges.len() as f64 * graph.arrival_count(setup.arrival) as f64
        / graph.online_count().max(1) as f64
}

/// The `exact` of an algorithm that has no exact method, because its memory or its random draws
/// have too many states. Its expected value is then sampled.
pub(crate) fn sampled(_: &Graph, _: Setup, _: &mut WorkBudget) -> ExactExpectation {
    Ok(None)
}

/// The guarantee of an algorithm that ignores weights, and probes available neighbours for as long
/// as it can. That gives 1/2 if the graph is unweighted and vertex-uniform. `published` says what
/// its authors prove.
pub(crate) fn half_if_never_idle(graph: &Graph, setup: Setup, published: &str) -> Guarantee {
    if !graph.is_unweighted() {
        no_guarantee(
            "it ignores weights",
            &format!(
                "The weights in this graph differ, and this algorithm does not take them into \
                 account. {published}"
            ),
            None,
        )
    } else if !graph.is_vertex_uniform() {
        no_guarantee(
            "unequal probabilities",
            &format!(
                "Some online vertex has edges of different probabilities, and this algorithm may \
                 probe an unlikely one. {published}"
            ),
            None,
        )
    } else {
        let why = "All weights are equal, and each online vertex has the same probability on all \
                   its edges. An arrival that probes as many available neighbours as it can \
                   therefore maximises its expected weight, which guarantees a competitive ratio \
                   of 1/2.";
        greedy::half(&format!("{why} {published}")).on_each_graph(setup.arrival)
    }
}

/// The verdict on an algorithm that may leave an available neighbour unprobed. `published` says
/// what its authors prove, and how their setting differs.
pub(crate) fn unproved(published: &str) -> Guarantee {
    no_guarantee("not proved for this variant", published, None)
}
