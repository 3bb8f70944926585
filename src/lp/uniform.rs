//! LP-uniform and LP-uni-iid: one variable for each edge and trial. The i.i.d. form uses (A.10) for
//! (8.16), because that is the row Algorithm 6 can round.

use super::program::{Column, ConstraintKind, Program, VarKind};
use super::{SolvedLp, simplex};
use crate::model::{Graph, Online, Refusal, grouped};

/// The most variables that are given to the simplex solver.
const MOST_VARIABLES: usize = 13_000;

/// Adds the rows and variables of a vertex whose edges all have one probability.
pub(super) fn add_vertex(program: &mut Program, graph: &Graph, v: Online, mass: f64) {
    let first_trial = program.rows.len();
    let patience = graph.star(v).patience;
    (0..patience).for_each(|i| _ = program.add_row(ConstraintKind::Trial(v, i), mass));
    for e in graph.edges_of(v) {
        let edge = graph.edges[e];
        let one_trial = program.add_row(ConstraintKind::OneTrial(e), mass);
        let mut commits = edge.p;
        for i in 0..patience {
            let entries = vec![(edge.u.0, commits), (first_trial + i, 1.0), (one_trial, 1.0)];
            program.columns.push(Column {
                kind: VarKind::Trial(e, i),
                value: edge.w * commits,
                entries,
            });
            commits *= 1.0 - edge.p;
        }
    }
}

pub(super) fn variables(graph: &Graph, v: Online) -> f64 {
    graph.span(v).len() as f64 * graph.star(v).patience as f64
}

pub(super) fn check_size(name: &str, count: f64) -> Result<(), Refusal> {
    if count <= MOST_VARIABLES as f64 {
        return Ok(());
    }
    let (count, most) = (grouped(count), grouped(MOST_VARIABLES as f64));
    Err(Refusal::TooLarge(format!(
        "{name} has {count} variables here, and probelab solves it with up to {most}. Use LP-new, \
         which has the same optimal value."
    )))
}

pub(super) fn program(graph: &Graph, masses: &[f64]) -> Program {
    let mut program = Program::with_capacities(graph);
    graph
        .online()
        .filter(|&v| masses[v] > 0.0)
        .for_each(|v| add_vertex(&mut program, graph, v, masses[v]));
    program
}

pub(super) fn solve(graph: &Graph, masses: &[f64]) -> Result<SolvedLp, Refusal> {
    check_size(
        "LP-uniform",
        graph.online().filter(|&v| masses[v] > 0.0).map(|v| variables(graph, v)).sum(),
    )?;
    let program = program(graph, masses);
    let solved = simplex::solve(&program);
    Ok(SolvedLp::new(program, solved, Vec::new()))
}
