//! Checks an answer to LP-patience-new from the graph alone. It shares no code with any solver, on
//! purpose.

use super::program::List;
use crate::model::{Graph, Refusal};

/// Room for rounding in a sum of chances.
const ROUNDING: f64 = 1e-9;

fn rejected(why: &str) -> Refusal {
    Refusal::Numerical(format!(
        "The solver's answer could not be verified ({why}). Try less extreme weights or \
         probabilities."
    ))
}

/// The value of a mix of lists, once it is shown to be feasible.
pub(super) fn lower(graph: &Graph, masses: &[f64], plans: &[Vec<List>]) -> Result<f64, Refusal> {
    let mut loads = vec![0.0; graph.offline_count()];
    let (mut value, mut fullest) = (0.0, 1.0f64);
    for v in graph.online() {
        for list in &plans[v] {
            let mut distinct = list.edges.clone();
            distinct.sort();
            distinct.dedup();
            let legal = distinct.len() == list.edges.len() && distinct.len() <= graph.patience[v];
            if !(legal
                && list.probability >= 0.0
                && distinct.iter().all(|&e| graph.edges[e].v == v))
            {
                return Err(rejected("it gives a vertex a list that the vertex cannot probe"));
            }
            let mut alive = masses[v] * list.probability;
            for edge in list.edges.iter().map(|&e| graph.edges[e]) {
                loads[edge.u] += alive * edge.p;
                value += alive * edge.p * edge.w;
                alive *= 1.0 - edge.p;
            }
        }
        fullest = fullest.max(plans[v].iter().map(|list| list.probability).sum());
    }
    fullest = loads.into_iter().fold(fullest, f64::max);
    if fullest <= 1.0 + ROUNDING {
        Ok(value / fullest)
    } else {
        Err(rejected("probabilities sum to more than 1"))
    }
}

/// Σ π(u) + Σ r(v) · OPT(v, U) under the weights w − π. No feasible mix can earn more.
pub(super) fn upper(graph: &Graph, masses: &[f64], dual_values: &[f64]) -> Result<f64, Refusal> {
    if !dual_values.iter().all(|&price| price >= 0.0) {
        return Err(rejected("a dual variable is negative"));
    }
    let mut total: f64 = dual_values.iter().sum();
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        let net = graph
            .edges_of(v)
            .map(|e| (graph.edges[e].w - dual_values[graph.edges[e].u], graph.edges[e].p));
        let mut net: Vec<(f64, f64)> = net.filter(|edge| edge.0 > 0.0).collect();
        net.sort_by(|a, b| a.0.total_cmp(&b.0));
        total += masses[v]
            * if graph.patience[v] >= net.len() {
                net.iter().fold(0.0, |rest, (w, p)| p * w + (1.0 - p) * rest)
            } else {
                // best[k]: the most that k probes earn from the lighter edges seen so far.
                let mut best = vec![0.0f64; graph.patience[v] + 1];
                for (w, p) in net {
                    (1..best.len())
                        .rev()
                        .for_each(|k| best[k] = best[k].max(p * w + (1.0 - p) * best[k - 1]));
                }
                best[graph.patience[v]]
            };
    }
    Ok(total)
}
