//! An LP solution in the form that the rounding algorithms draw from.

use super::dependent_rounding::{Rounder, RoundingStep, TrialVariable};
use super::vertex_round::vertex_round;
use super::{Notes, Step, Trial};
use crate::lp::{self, Effort, List, VarKind};
use crate::model::probing::reach;
use crate::model::{EdgeId, Graph, Online, Purpose, Quantity, RandomSource, Refusal};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// One vertex's share of the solution: lists for Algorithm 5, or cells for Algorithm 6.
#[derive(Clone, Default)]
pub(crate) struct VertexSolution {
    pub lists: Vec<List>,
    pub cells: Vec<TrialVariable>,
}

impl VertexSolution {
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
    /// The edges in use, in order, with the chance that an arrival probes them.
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

pub(crate) struct LpGuide {
    pub value: Quantity,
    pub shares: Vec<VertexSolution>,
    /// For each edge, the chance that one arrival of its vertex probes it.
    pub x: Vec<f64>,
    rounder: RefCell<Rounder>,
}

fn mixed_shares(graph: &Graph, masses: &[f64]) -> Result<(Quantity, Vec<VertexSolution>), Refusal> {
    let twins = graph.twins();
    let merged = lp::merge_twins(&twins, masses);
    let answer = lp::solve_mixed(graph, &merged)?;
    let mut shares = vec![VertexSolution::default(); graph.online_count()];
    for (column, &amount) in
        answer.program.columns.iter().zip(&answer.solved.x).filter(|(_, amount)| **amount > 1e-13)
    {
        match column.kind {
            VarKind::Trial(edge, trial) => {
                let v = graph.edges[edge].v;
                shares[v].cells.push(TrialVariable { edge, trial, y: amount / merged[v] });
            }
            VarKind::List(v, ref pattern) => shares[v].lists.push(List {
                edges: pattern.iter().map(|probe| probe.0).collect(),
                probability: amount / merged[v],
            }),
            _ => {}
        }
    }
    shares.iter_mut().for_each(|share| share.lists.sort_by(|a, b| a.edges.cmp(&b.edges)));
    Ok((
        answer.quantity,
        graph.online().map(|v| shares[twins[v]].renumbered(|e| graph.twin_edge(e, v))).collect(),
    ))
}

impl LpGuide {
    /// Solves the LP of the vertices that have mass. They are cut out first, in listed order, so
    /// the solution depends on neither the rest of the graph nor the order in which they came.
    /// Equation (6.1) needs that.
    pub fn solve(graph: &Graph, masses: &[f64], mixed: bool) -> Result<Self, Refusal> {
        let present: Vec<Online> = graph.online().filter(|&v| masses[v] > 0.0).collect();
        let (part, part_masses) =
            (graph.drawn(&present), present.iter().map(|&v| masses[v]).collect::<Vec<_>>());
        let (value, part_shares) = if mixed {
            mixed_shares(&part, &part_masses)?
        } else {
            let solution = lp::solve_lists(&part, &part_masses, &Effort::EXACT)?;
            (
                solution.quantity(),
                solution
                    .plans
                    .into_iter()
                    .map(|lists| VertexSolution { lists, cells: Vec::new() })
                    .collect(),
            )
        };
        if let Quantity::Unavailable(why) = value {
            return Err(Refusal::Numerical(why));
        }
        let mut shares = vec![VertexSolution::default(); graph.online_count()];
        let mut x = vec![0.0; graph.edges.len()];
        for (at, &v) in present.iter().enumerate() {
            shares[v] = part_shares[at]
                .renumbered(|e| EdgeId(e.0 - part.span(Online(at)).start + graph.span(v).start));
            for list in &shares[v].lists {
                reach(graph, &list.edges)
                    .for_each(|(e, probability)| x[e] += list.probability * probability);
            }
            for cell in &shares[v].cells {
                x[cell.edge] +=
                    cell.y * libm::pow(1.0 - graph.edges[cell.edge].p, cell.trial as f64);
            }
        }
        Ok(Self { value, shares, x, rounder: RefCell::default() })
    }

    /// For each edge, the chance that one arrival of its vertex commits to it.
    pub fn z(&self, graph: &Graph) -> Vec<f64> {
        graph.edges.iter().zip(&self.x).map(|(edge, x)| edge.p * x).collect()
    }

    /// Draws the trials of one arrival of `v`. They do not depend on any edge state or on who is
    /// free.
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

    pub fn note(&self, edges: impl Iterator<Item = EdgeId>) -> LpNote {
        LpNote {
            value: self.value.clone(),
            x: edges.map(|e| (e, self.x[e])).filter(|entry| entry.1 > 0.0).collect(),
        }
    }
}
