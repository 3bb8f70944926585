//! Closed forms for Algorithms 8 and 9 and for attenuated rounding, at any size. `z` is each edge's
//! probability of a commitment when its online vertex arrives.
//!
//! Commitments of different arrivals are independent, and an offline vertex is matched by the first
//! one to it. So it is available with probability Π(1 − z) over the earlier arrivals. In random
//! order we condition on the arrival's uniform time t, which gives ∫₀¹ Π(1 − t·z) dt over the other
//! online vertices. Under i.i.d. arrivals each of the n rounds commits to it with probability load
//! / n.

use crate::model::{Arrival, Edge, Graph, PaperGraph};

/// The positive nodes of 8-point Gauss–Legendre quadrature on [−1, 1], with their weights. Since Σz
/// ≤ 1, no derivative of Π(1 − t·z) exceeds 1, so the error is below 1e-20 whatever the degree.
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// For each offline vertex, the expected number of commitments to it.
pub(crate) fn loads(graph: &Graph, arrival: Arrival, z: &[f64]) -> Vec<f64> {
    let masses = graph.masses(arrival);
    let mut loads = vec![0.0; graph.offline_count()];
    for (edge, z) in graph.edges.iter().zip(z) {
        loads[edge.u] += masses[edge.v] * z;
    }
    loads
}

/// Each edge's probability of being matched, without attenuation.
pub(crate) fn edge_probabilities(graph: PaperGraph, arrival: Arrival, z: &[f64]) -> Vec<f64> {
    let edges = graph.edges.iter().zip(z);
    match arrival {
        Arrival::Fixed => {
            let mut available = vec![1.0; graph.offline_count()];
            let mut probabilities = Vec::with_capacity(z.len());
            for (&Edge { u, .. }, z) in edges {
                let probability = available[u] * z;
                available[u] -= probability;
                probabilities.push(probability);
            }
            probabilities
        }
        Arrival::Random => {
            let mut probabilities = vec![0.0; z.len()];
            let nodes = GAUSS.iter().flat_map(|&(x, weight)| {
                [(0.5 - x / 2.0, weight / 2.0), (0.5 + x / 2.0, weight / 2.0)]
            });
            for (t, weight) in nodes {
                let mut available = vec![1.0; graph.offline_count()];
                for (edge, z) in edges.clone() {
                    available[edge.u] *= 1.0 - t * z;
                }
                for ((edge, z), probability) in edges.clone().zip(&mut probabilities) {
                    *probability += weight * z * available[edge.u] / (1.0 - t * z);
                }
            }
            probabilities
        }
        Arrival::Iid => {
            let n = graph.rounds as f64;
            let matched = |load: f64| -libm::expm1(n * libm::log1p(-(load / n).min(1.0)));
            in_proportion(&graph, arrival, z, matched)
        }
    }
}

/// Splits each offline vertex's probability of being `matched`, a function of its load, among its
/// edges in proportion to their expected commitments.
fn in_proportion(
    graph: &Graph,
    arrival: Arrival,
    z: &[f64],
    matched: impl Fn(f64) -> f64,
) -> Vec<f64> {
    let masses = graph.masses(arrival);
    let rates: Vec<f64> = loads(graph, arrival, z)
        .into_iter()
        .map(|load| if load > 0.0 { matched(load) / load } else { 0.0 })
        .collect();
    graph.edges.iter().zip(z).map(|(edge, z)| masses[edge.v] * z * rates[edge.u]).collect()
}

/// Each edge's probability of being matched by attenuated rounding. An offline vertex is matched
/// with probability 1 − exp(−load) in random order, and load / 2 in adversarial order.
pub(crate) fn attenuated_probabilities(graph: PaperGraph, arrival: Arrival, z: &[f64]) -> Vec<f64> {
    in_proportion(&graph, arrival, z, |load| {
        if arrival == Arrival::Random { -libm::expm1(-load) } else { load / 2.0 }
    })
}

/// In random order, the probability that an offline vertex is available to an arrival in each
/// position. `others` are the z of all the other online vertices. Entry k is the mean of Π(1 − z)
/// over their subsets of size k.
pub(crate) fn available_by_position(others: &[f64]) -> Vec<f64> {
    let mut means = vec![1.0];
    for (seen, z) in others.iter().enumerate() {
        means.push(0.0);
        for size in (1..means.len()).rev() {
            let included = size as f64 / (seen + 1) as f64;
            means[size] = (1.0 - included) * means[size] + included * means[size - 1] * (1.0 - z);
        }
    }
    means
}
