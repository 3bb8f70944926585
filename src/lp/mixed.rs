//! LP-mixed and LP-mixed-iid: LP-uniform's constraints for the vertices that have one probability,
//! and lists for the rest. The trial variables are written out and the lists are found by column
//! generation, which also certifies the answer.

use super::offline_constraints::OfflineConstraints;
use super::program::{ConstraintKind, Program};
use super::{SolvedLp, columns, uniform};
use crate::model::probing::ListOptimizer;
use crate::model::{Graph, Online, Refusal};

/// Solves the LP in which `v` arrives `masses[v]` times, unless it has too many variables.
pub(super) fn solve(graph: &Graph, masses: &[f64]) -> Result<SolvedLp, Refusal> {
    let present = graph.online().filter(|&v| masses[v] > 0.0);
    // A vertex with lists generates about as many columns as it would have trial variables, and at
    // a higher cost.
    let size = |v: Online| uniform::variables(graph, v);
    uniform::check_size("LP-mixed", present.clone().map(size).sum())?;
    let mut program = Program::with_capacities(graph);
    for v in present {
        if graph.uniform_p(v).is_some() {
            uniform::add_vertex(&mut program, graph, v, masses[v]);
        } else {
            program.add_constraint(ConstraintKind::Mass(v), masses[v]);
        }
    }
    let (solved, history) = columns::generate(
        &OfflineConstraints::new(graph),
        &mut program,
        &mut ListOptimizer::default(),
    );
    Ok(SolvedLp::new(program, solved, history))
}
