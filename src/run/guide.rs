//! An LP solution in the form that the rounding algorithms draw from.

use super::dependent_rounding::{Rounder, RoundingStep, TrialVariable};
use super::vertex_round::vertex_round;
use super::{Notes, Step, Trial};
use crate::lp::{self, Effort, List, ListSolution, VarKind};
use crate::model::probing::reach;
use crate::model::{EdgeId, Graph, Online, Purpose, Quantity, RandomSource, Refusal};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// One vertex's part of the solution: lists for Algorithm 5, or cells for Algorithm 6.
#[derive(Clone, Default)]
pub(crate) struct VertexSolution {
    pub lists: Vec<List>,
    pub cells: Vec<TrialVariable>,
}

impl VertexSolution {
    /// The same solution, with each edge's id mapped by `edge`.
    fn renumbered(&self, edge: impl Fn(EdgeId) -> EdgeId) -> VertexSolution {
        VertexSolution {
            lists: self
                .lists
                .iter()
                .map(|list| List { edges: list.edges.iter().map(|&e| edge(e)).collect(), ..*list })
                .collect(),
            cells: self
                .cells
                .iter()
                .map(|cell| TrialVariable { edge: edge(cell.edge), ..*cell })
                .collect(),
        }
    }
}

/// The LP solution that an algorithm follows, as a run records it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LpNote {
    pub value: Quantity,
    /// The edges in use, in order, with the probability that an arrival probes them.
    pub x: Vec<(EdgeId, f64)>,
}

/// What one arrival drew its trials from, as a run records it.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Draw {
    /// The distribution over probe lists, for Algorithm 5.
    pub lists: Vec<List>,
    /// The fractional assignment of edges to trials, for Algorithm 6.
    pub cells: Vec<TrialVariable>,
    /// How dependent rounding made that assignment integral.
    pub rounding: Vec<RoundingStep>,
}

/// A solved LP, from which each arrival draws its trials.
pub(crate) struct LpGuide {
    /// The LP's optimum.
    pub value: Quantity,
    /// Each online vertex's part of the solution.
    pub shares: Vec<VertexSolution>,
    /// For each edge, the probability that one arrival of its vertex probes it.
    pub x: Vec<f64>,
    rounder: RefCell<Rounder>,
}

/// The optimum of LP-new, and each vertex's lists.
fn lists_of(solution: ListSolution) -> (Quantity, Vec<VertexSolution>) {
    let value = solution.quantity();
    let parts = solution.plans.into_iter().map(|lists| VertexSolution { lists, cells: Vec::new() });
    (value, parts.collect())
}

/// The optimum of LP-mixed, and each vertex's lists or cells. Identical vertices get the same.
fn solve_mixed(graph: &Graph, masses: &[f64]) -> Result<(Quantity, Vec<VertexSolution>), Refusal> {
    let twins = graph.twins();
    let merged = lp::merge_twins(&twins, masses);
    let answer = lp::solve_mixed(graph, &merged)?;
    let mut parts = vec![VertexSolution::default(); graph.online_count()];
    let variables = answer.program.columns.iter().zip(&answer.solved.x);
    for (column, &amount) in variables.filter(|&(_, &amount)| amount > 1e-13) {
        match column.kind {
            VarKind::Trial(edge, trial) => {
                let v = graph.edges[edge].v;
                parts[v].cells.push(TrialVariable { edge, trial, y: amount / merged[v] });
            }
            VarKind::List(v, ref pattern) => parts[v].lists.push(List {
                edges: pattern.iter().map(|&(e, _)| e).collect(),
                probability: amount / merged[v],
            }),
            _ => {}
        }
    }
    for part in &mut parts {
        part.lists.sort_by(|a, b| a.edges.cmp(&b.edges));
    }
    let part_of = |v: Online| parts[twins[v]].renumbered(|e| graph.twin_edge(e, v));
    Ok((answer.quantity, graph.online().map(part_of).collect()))
}

impl LpGuide {
    /// Solves LP-mixed if `mixed`, and otherwise LP-new, on the vertices that have mass. They are
    /// cut out first, in listed order, so the solution depends on neither the rest of the graph nor
    /// the order in which they came. Equation (6.1) needs that.
    pub fn solve(graph: &Graph, masses: &[f64], mixed: bool) -> Result<Self, Refusal> {
        let present: Vec<Online> = graph.online().filter(|&v| masses[v] > 0.0).collect();
        let subgraph = graph.drawn(&present);
        let present_masses: Vec<f64> = present.iter().map(|&v| masses[v]).collect();
        let (value, parts) = if mixed {
            solve_mixed(&subgraph, &present_masses)?
        } else if graph.rules().is_empty() {
            lists_of(lp::solve_lists_as_released(&subgraph, &present_masses)?)
        } else {
            lists_of(lp::solve_lists(&subgraph, &present_masses, &Effort::EXACT)?)
        };
        if let Quantity::Unavailable(why) = value {
            return Err(Refusal::Numerical(why));
        }
        let mut shares = vec![VertexSolution::default(); graph.online_count()];
        let mut x = vec![0.0; graph.edges.len()];
        for (at, &v) in present.iter().enumerate() {
            let start_in_subgraph = subgraph.span(Online(at)).start;
            shares[v] =
                parts[at].renumbered(|e| EdgeId(e.0 - start_in_subgraph + graph.span(v).start));
            for list in &shares[v].lists {
                for (e, reached) in reach(graph, &list.edges) {
                    x[e] += list.probability * reached;
                }
            }
            for cell in &shares[v].cells {
                x[cell.edge] +=
                    cell.y * libm::pow(1.0 - graph.edges[cell.edge].p, cell.trial as f64);
            }
        }
        Ok(Self { value, shares, x, rounder: RefCell::default() })
    }

    /// For each edge, the probability that one arrival of its vertex commits to it.
    pub fn z(&self, graph: &Graph) -> Vec<f64> {
        graph.edges.iter().zip(&self.x).map(|(edge, x)| edge.p * x).collect()
    }

    /// Draws the trials of one arrival of `v`. They depend neither on any edge state nor on which
    /// offline vertices are available.
    pub fn draw(
        &self,
        graph: &Graph,
        v: Online,
        randomness: RandomSource,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) {
        let VertexSolution { lists, cells } = &self.shares[v];
        let mut rounding = Vec::new();
        match cells.first() {
            Some(cell) => {
                let p = graph.edges[cell.edge].p;
                let steps = notes.is_some().then_some(&mut rounding);
                self.rounder.borrow_mut().plan(cells, p, randomness, plan, steps);
            }
            None => vertex_round(lists, randomness.of(Purpose::List), plan),
        }
        if let Some(notes) = notes {
            notes.steps.extend((0..rounding.len()).map(Step::Round));
            notes.state.set(&Draw { lists: lists.clone(), cells: cells.clone(), rounding });
        }
    }

    /// The optimum and the solution on these edges, for a run to record.
    pub fn note(&self, edges: impl Iterator<Item = EdgeId>) -> LpNote {
        LpNote {
            value: self.value.clone(),
            x: edges.map(|e| (e, self.x[e])).filter(|&(_, x)| x > 0.0).collect(),
        }
    }
}
