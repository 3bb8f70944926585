//! LP-patience-new and LP-new-iid, in list form: each online vertex mixes probe lists, and each
//! offline vertex is committed to with total chance at most 1. The paper's x_v(prefix) is the mass
//! of the lists that start so.

use super::columns::{self, list_program};
use super::pricing::{Estimate, Round};
use super::program::{List, Solved};
use super::{Effort, SolvedLp, certificate, merge_twins};
use crate::model::probing::{self, ListOptimizer, reach};
use crate::model::{Graph, Online, Quantity, Refusal};

pub(crate) struct ListSolution {
    /// For each online vertex, its lists in lexicographic order.
    pub plans: Vec<Vec<List>>,
    /// π, for each offline vertex.
    pub dual_values: Vec<f64>,
    pub low: f64,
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
    for (v, pattern, amount) in
        uses.into_iter().filter(|(v, _, amount)| *amount > 1e-13 * merged[*v].min(1.0))
    {
        shared[v].push(List {
            edges: pattern.iter().map(|probe| probe.0).collect(),
            probability: amount / merged[v],
        });
    }
    shared.iter_mut().for_each(|lists| lists.sort_by(|a, b| a.edges.cmp(&b.edges)));
    let plan = |v: Online| {
        let own = |list: &List| List {
            edges: list.edges.iter().map(|&e| graph.twin_edge(e, v)).collect(),
            ..*list
        };
        shared[twins[v]].iter().filter(|_| masses[v] > 0.0).map(own).collect()
    };
    let plans: Vec<Vec<List>> = graph.online().map(plan).collect();
    let low = certificate::lower(graph, masses, &plans)?;
    let high = certificate::upper(graph, masses, &dual_values)?;
    Ok(ListSolution { plans, dual_values, low, high, history })
}

impl ListSolution {
    pub fn quantity(&self) -> Quantity {
        Quantity::certified(self.low, self.high)
    }

    /// For each edge, the chance that one arrival of its vertex commits to it.
    pub fn commitments(&self, graph: &Graph) -> Vec<f64> {
        let mut z = vec![0.0; graph.edges.len()];
        for list in self.plans.iter().flatten() {
            reach(graph, &list.edges)
                .for_each(|(e, reached)| z[e] += list.probability * reached * graph.edges[e].p);
        }
        z
    }

    /// The same solution as rows and variables, for showing.
    pub(super) fn into_answer(self, graph: &Graph, masses: &[f64]) -> SolvedLp {
        let mut program = list_program(graph, masses);
        let (mut x, mut y) = (Vec::new(), self.dual_values.clone());
        let mut optimizer = ListOptimizer::default();
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            for list in &self.plans[v] {
                program.columns.push(columns::column(
                    graph,
                    v,
                    y.len(),
                    reach(graph, &list.edges).collect(),
                ));
                x.push(list.probability * masses[v]);
            }
            let star = graph.star(v);
            y.push(optimizer.solve_reweighted(&star, star.patience, |_, edge| {
                edge.w - self.dual_values[edge.u]
            }));
        }
        SolvedLp::new(program, Solved { x, y, low: self.low, high: self.high }, self.history)
    }
}
