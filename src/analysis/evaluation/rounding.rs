//! Closed forms for Algorithms 8 and 9 and for attenuated rounding, at any size. `z` is each edge's
//! chance of a commitment when its online vertex arrives. Commitments of different arrivals are
//! independent.

use crate::model::{Arrival, Graph};

/// Half of the 8-point Gauss–Legendre rule on [−1, 1]. Since Σz ≤ 1, no derivative of Π(1 − t·z)
/// exceeds 1, so the rule's error is below 1e-20 whatever the degree.
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// For each offline vertex, the mean number of commitments to it.
pub(crate) fn loads(graph: &Graph, arrival: Arrival, z: &[f64]) -> Vec<f64> {
    let masses = graph.masses(arrival);
    let mut loads = vec![0.0; graph.offline_count()];
    graph.edges.iter().zip(z).for_each(|(edge, z)| loads[edge.u] += masses[edge.v] * z);
    loads
}

/// Each edge's chance of being matched.
pub(crate) fn edge_probabilities(graph: &Graph, arrival: Arrival, z: &[f64]) -> Vec<f64> {
    let edges = graph.edges.iter().zip(z);
    match arrival {
        Arrival::Fixed => {
            let mut available = vec![1.0; graph.offline_count()];
            let take = |(edge, z): (&crate::model::Edge, &f64)| {
                let probability = available[edge.u] * z;
                available[edge.u] -= probability;
                probability
            };
            edges.map(take).collect()
        }
        Arrival::Random => {
            let mut probabilities = vec![0.0; z.len()];
            for (t, weight) in GAUSS.iter().flat_map(|&(x, weight)| {
                [(0.5 - x / 2.0, weight / 2.0), (0.5 + x / 2.0, weight / 2.0)]
            }) {
                let mut available = vec![1.0; graph.offline_count()];
                edges.clone().for_each(|(edge, z)| available[edge.u] *= 1.0 - t * z);
                edges.clone().zip(&mut probabilities).for_each(|((edge, z), probability)| {
                    *probability += weight * z * available[edge.u] / (1.0 - t * z)
                });
            }
            probabilities
        }
        Arrival::Iid => {
            let n = graph.rounds as f64;
            let taken = |load: f64| -libm::expm1(n * libm::log1p(-(load / n).min(1.0)));
            in_proportion(graph, arrival, z, taken)
        }
    }
}

/// Splits each offline vertex's chance of being `taken`, a function of its load, among its edges.
fn in_proportion(
    graph: &Graph,
    arrival: Arrival,
    z: &[f64],
    taken: impl Fn(f64) -> f64,
) -> Vec<f64> {
    let masses = graph.masses(arrival);
    let rates: Vec<f64> = loads(graph, arrival, z)
        .into_iter()
        .map(|load| if load > 0.0 { taken(load) / load } else { 0.0 })
        .collect();
    graph.edges.iter().zip(z).map(|(edge, z)| masses[edge.v] * z * rates[edge.u]).collect()
}

pub(crate) fn attenuated_probabilities(graph: &Graph, arrival: Arrival, z: &[f64]) -> Vec<f64> {
    in_proportion(graph, arrival, z, |load| {
        if arrival == Arrival::Random { -libm::expm1(-load) } else { load / 2.0 }
    })
}

/// In random order, the chance that an offline vertex is free for an arrival in each position,
/// where `others` are the z of all the other online vertices: the mean of Π(1 − z) over the sets
/// that can come first.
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
