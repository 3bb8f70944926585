//! What the three greedy algorithms share.

use crate::algorithms::guarantee::{no_guarantee, proved};
use crate::algorithms::{Guarantee, Setup};
use crate::model::{Arrival, Graph, Refusal};
use crate::run::{Notes, Observation, Planner, Trial};

/// Probes the available neighbours in decreasing order of w·p. An arrival costs at most its degree.
pub(crate) struct Greedy {
    /// An arrival makes no more probes than this, whatever its patience.
    pub most_probes: usize,
}

impl Planner for Greedy {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        _: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let available =
            observation.star.by_gain.iter().filter(|&&edge| observation.is_available(edge));
        let count = observation.star.patience.min(self.most_probes);
        plan.extend(available.take(count).map(|&edge| Trial::Probe(edge)));
        Ok(())
    }
}

/// The first case of Theorem 4.6 that the graph meets, in words. The theorem also needs vertex
/// weights, which this does not check.
pub(crate) fn theorem_4_6_case(graph: &Graph) -> Option<&'static str> {
    let cases = [
        (graph.has_unit_patience(), "no vertex can probe twice"),
        (graph.is_unweighted(), "all weights are equal"),
        (graph.is_vertex_uniform(), "each online vertex has the same probability on all its edges"),
    ];
    cases.into_iter().find(|&(holds, _)| holds).map(|(_, words)| words)
}

/// The ratio 1/2 of Brubach et al., which holds for every arrival order.
pub(crate) fn half(detail: &str) -> Guarantee {
    proved("Brubach et al.", 0.5, detail, Some("half"))
}

/// The guarantee of a greedy algorithm under any arrival model, given the one that it has with
/// vertex weights in random order.
pub(crate) fn guarantee(graph: &Graph, setup: Setup, in_random_order: Guarantee) -> Guarantee {
    if !graph.is_vertex_weighted() {
        no_guarantee(
            "edge weights",
            "The theorems about greedy algorithms assume vertex weights: all edges at an offline \
             vertex must have the same weight.",
            None,
        )
    } else if setup.arrival == Arrival::Fixed && in_random_order.ratio.is_some() {
        half(
            "The graph has vertex weights, and each arrival maximises its expected weight over \
             the available vertices. This guarantees a competitive ratio of 1/2 in adversarial \
             order. The ratio 1 − 1/e requires a random order.",
        )
    } else {
        in_random_order.on_each_graph(setup.arrival)
    }
}
