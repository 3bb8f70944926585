//! What the three greedy algorithms share.

use crate::algorithms::guarantee::{no_guarantee, proved};
use crate::algorithms::{Guarantee, Setup};
use crate::model::{Arrival, Graph, Refusal};
use crate::run::{Notes, Observation, Planner, Trial};

/// Probes the free neighbours by falling w·p. Each arrival costs its degree.
pub(crate) struct Greedy {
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
        plan.extend(
            available
                .take(observation.star.patience.min(self.most_probes))
                .map(|&edge| Trial::Probe(edge)),
        );
        Ok(())
    }
}

/// The first case of Theorem 4.6 that a vertex-weighted graph meets.
pub(crate) fn theorem_4_6_case(graph: &Graph) -> Option<&'static str> {
    let cases = [
        (graph.has_unit_patience(), "no vertex can probe twice"),
        (graph.is_unweighted(), "all weights are equal"),
        (graph.is_vertex_uniform(), "each online vertex has the same probability on all its edges"),
    ];
    cases.into_iter().find(|case| case.0).map(|case| case.1)
}

pub(crate) fn half(detail: &str) -> Guarantee {
    proved("Brubach et al.", 0.5, detail, Some("half"))
}

/// `in_random_order` is the algorithm's standing there, given vertex weights.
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
