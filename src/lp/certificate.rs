//! Checks an answer to LP-patience-new from the graph alone, by weak duality.
//!
//! Any feasible distribution over probe lists gives a lower bound on the optimum, and any dual
//! variables π ≥ 0 give an upper bound. This module deliberately shares no code with the solvers,
//! so that a mistake in one of them cannot certify itself.

use super::program::List;
use crate::model::{Graph, Refusal};

/// How far floating-point error may take the left side of a constraint above 1.
const ROUNDING: f64 = 1e-9;

fn rejected(why: &str) -> Refusal {
    Refusal::Numerical(format!(
        "The solver's answer could not be verified ({why}). Try less extreme weights or \
         probabilities."
    ))
}

/// The value of the solution `plans`, which is a lower bound on the optimum. A solution that is
/// infeasible only by floating-point error is scaled down first, and any other is refused.
pub(super) fn lower(graph: &Graph, masses: &[f64], plans: &[Vec<List>]) -> Result<f64, Refusal> {
    let mut loads = vec![0.0; graph.offline_count()];
    let mut value = 0.0;
    let mut largest_load = 1.0f64;
    for v in graph.online() {
        for list in &plans[v] {
            let mut distinct = list.edges.clone();
            distinct.sort();
            distinct.dedup();
            let is_valid = distinct.len() == list.edges.len()
                && distinct.len() <= graph.patience[v]
                && list.probability >= 0.0
                && distinct.iter().all(|&e| graph.edges[e].v == v);
            if !is_valid {
                return Err(rejected("it gives a vertex a list that the vertex cannot probe"));
            }
            let mut reached = masses[v] * list.probability;
            for edge in list.edges.iter().map(|&e| graph.edges[e]) {
                loads[edge.u] += reached * edge.p;
                value += reached * edge.p * edge.w;
                reached *= 1.0 - edge.p;
            }
        }
        largest_load = largest_load.max(plans[v].iter().map(|list| list.probability).sum());
    }
    largest_load = loads.into_iter().fold(largest_load, f64::max);
    if largest_load <= 1.0 + ROUNDING {
        Ok(value / largest_load)
    } else {
        Err(rejected("probabilities sum to more than 1"))
    }
}

/// The upper bound Σ π(u) + Σ r(v) · OPT(v, U), where π is `dual_values`, r is `masses`, and OPT is
/// taken under the reduced weights w − π.
///
/// This is the objective of a feasible dual solution: with OPT(v, U) as the dual variable of v, the
/// dual constraint of each of v's lists holds.
pub(super) fn upper(graph: &Graph, masses: &[f64], dual_values: &[f64]) -> Result<f64, Refusal> {
    if !dual_values.iter().all(|&dual_value| dual_value >= 0.0) {
        return Err(rejected("a dual variable is negative"));
    }
    let mut total: f64 = dual_values.iter().sum();
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        let mut reduced: Vec<(f64, f64)> = graph
            .edges_of(v)
            .map(|e| (graph.edges[e].w - dual_values[graph.edges[e].u], graph.edges[e].p))
            .filter(|&(w, _)| w > 0.0)
            .collect();
        reduced.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        total += masses[v] * best_list_value(&reduced, graph.patience[v]);
    }
    Ok(total)
}

/// OPT(v, R) for edges given as (w, p), in order of increasing weight.
fn best_list_value(edges: &[(f64, f64)], patience: usize) -> f64 {
    if patience >= edges.len() {
        return edges.iter().fold(0.0, |rest, (w, p)| p * w + (1.0 - p) * rest);
    }
    // best[k] is the most that k probes earn from the lighter edges seen so far.
    let mut best = vec![0.0f64; patience + 1];
    for &(w, p) in edges {
        for k in (1..best.len()).rev() {
            best[k] = best[k].max(p * w + (1.0 - p) * best[k - 1]);
        }
    }
    best[patience]
}
