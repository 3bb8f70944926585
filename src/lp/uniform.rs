//! LP-uniform and LP-uni-iid, with one variable for each edge and trial. They are written out in
//! full, and [`simplex`] solves and certifies them. The i.i.d. form uses (A.10) for (8.16), because
//! that is the constraint that Algorithm 6 can round.

use super::program::{Column, ConstraintKind, Program, VarKind};
use super::{SolvedLp, simplex};
use crate::model::{Graph, Online, Refusal, grouped};

/// The most variables that are given to the simplex solver.
const MOST_VARIABLES: usize = 13_000;

/// Adds the constraints and variables of a vertex whose edges all have one probability.
pub(super) fn add_vertex(program: &mut Program, graph: &Graph, v: Online, mass: f64) {
    let first_trial = program.constraints.len();
    let patience = graph.star(v).patience;
    for i in 0..patience {
        program.add_constraint(ConstraintKind::Trial(v, i), mass);
    }
    for e in graph.edges_of(v) {
        let edge = graph.edges[e];
        let one_trial = program.add_constraint(ConstraintKind::OneTrial(e), mass);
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

/// How many variables [`add_vertex`] adds for `v`.
pub(super) fn variables(graph: &Graph, v: Online) -> f64 {
    graph.span(v).len() as f64 * graph.star(v).patience as f64
}

/// Refuses the LP called `name` if `count` variables are too many for the simplex method.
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

/// The LP in full. Each online vertex must have one probability on all its edges.
pub(super) fn program(graph: &Graph, masses: &[f64]) -> Program {
    let mut program = Program::with_capacities(graph);
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        add_vertex(&mut program, graph, v, masses[v]);
    }
    program
}

/// Solves the LP in which `v` arrives `masses[v]` times, unless it has too many variables.
pub(super) fn solve(graph: &Graph, masses: &[f64]) -> Result<SolvedLp, Refusal> {
    let present = graph.online().filter(|&v| masses[v] > 0.0);
    check_size("LP-uniform", present.map(|v| variables(graph, v)).sum())?;
    let program = program(graph, masses);
    let solved = simplex::solve(&program);
    Ok(SolvedLp::new(program, solved, Vec::new()))
}
