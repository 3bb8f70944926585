//! LP-patience-new and LP-new-iid, as a configuration LP: each online vertex has a distribution
//! over probe lists, and each offline vertex is committed to with total probability at most 1. The
//! paper's x_v(prefix) is the mass of the lists that start with that prefix.
//!
//! It is solved by column generation, with the dynamic program for OPT(v, R) as the oracle. Both
//! bounds are then computed afresh by [`certificate`].

use super::columns::{self, list_program};
use super::pricing::{Estimate, PatternUse, Round};
use super::program::{List, Solved};
use super::{Effort, SolvedLp, certificate, merge_twins};
use crate::model::probing::{self, ListOptimizer, reach};
use crate::model::{Graph, Online, Quantity, Refusal};

/// A certified solution of LP-new.
pub(crate) struct ListSolution {
    /// For each online vertex, its lists in lexicographic order.
    pub plans: Vec<Vec<List>>,
    /// π, for each offline vertex.
    pub dual_values: Vec<f64>,
    /// The value of `plans`, which is a lower bound on the optimum.
    pub low: f64,
    /// The upper bound that `dual_values` prove.
    pub high: f64,
    pub history: Vec<Round>,
}

/// Solves the LP in which `v` arrives `masses[v]` times. The answer depends on nothing but the
/// graph and the masses, which Algorithm 7 needs.
pub(crate) fn solve(
    graph: &Graph,
    masses: &[f64],
    effort: &Effort,
) -> Result<ListSolution, Refusal> {
    if let Some(why) = probing::too_large(graph) {
        return Err(why);
    }
    let twins = graph.twins();
    let merged = merge_twins(&twins, masses);
    let Estimate { uses, dual_values, history, .. } =
        columns::solve(graph, &merged, &mut ListOptimizer::default(), effort);
    let mut shared: Vec<Vec<List>> = vec![Vec::new(); graph.online_count()];
    for PatternUse { v, pattern, amount } in uses {
        if amount > 1e-13 * merged[v].min(1.0) {
            let edges = pattern.iter().map(|&(e, _)| e).collect();
            shared[v].push(List { edges, probability: amount / merged[v] });
        }
    }
    for lists in &mut shared {
        lists.sort_by(|a, b| a.edges.cmp(&b.edges));
    }
    let plan = |v: Online| {
        let on_edges_of_v = |list: &List| List {
            edges: list.edges.iter().map(|&e| graph.twin_edge(e, v)).collect(),
            ..*list
        };
        if masses[v] > 0.0 {
            shared[twins[v]].iter().map(on_edges_of_v).collect()
        } else {
            Vec::new()
        }
    };
    let plans: Vec<Vec<List>> = graph.online().map(plan).collect();
    let low = certificate::lower(graph, masses, &plans)?;
    let high = certificate::upper(graph, masses, &dual_values)?;
    Ok(ListSolution { plans, dual_values, low, high, history })
}

impl ListSolution {
    /// The optimum, which is exact if the two bounds agree and a bracket otherwise.
    pub fn quantity(&self) -> Quantity {
        Quantity::certified(self.low, self.high)
    }

    /// For each edge, the probability that one arrival of its vertex commits to it.
    pub fn commitments(&self, graph: &Graph) -> Vec<f64> {
        let mut z = vec![0.0; graph.edges.len()];
        for list in self.plans.iter().flatten() {
            for (e, reached) in reach(graph, &list.edges) {
                z[e] += list.probability * reached * graph.edges[e].p;
            }
        }
        z
    }

    /// The same solution as constraints and variables, for showing.
    pub(super) fn into_answer(self, graph: &Graph, masses: &[f64]) -> SolvedLp {
        let mut program = list_program(graph, masses);
        let mut x = Vec::new();
        let mut y = self.dual_values.clone();
        let mut optimizer = ListOptimizer::default();
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            let mass_constraint = y.len();
            for list in &self.plans[v] {
                let pattern = reach(graph, &list.edges).collect();
                program.columns.push(columns::column(graph, v, mass_constraint, pattern));
                x.push(list.probability * masses[v]);
            }
            let star = graph.star(v);
            y.push(optimizer.solve_reweighted(&star, |_, edge| edge.w - self.dual_values[edge.u]));
        }
        SolvedLp::new(program, Solved { x, y, low: self.low, high: self.high }, self.history)
    }
}
