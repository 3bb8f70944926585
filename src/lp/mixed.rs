//! LP-mixed and LP-mixed-iid: LP-uniform's rows for the vertices that have one probability, lists for the rest.

use super::program::{Program, RowKind};
use super::{Answer, columns, uniform};
use crate::model::probing::Prober;
use crate::model::{Graph, Online, Refusal};

pub(super) fn solve(graph: &Graph, masses: &[f64]) -> Result<Answer, Refusal> {
    let present = graph.online().filter(|&v| masses[v] > 0.0);
    // A vertex with lists generates about as many columns as it would have trial variables, and at a higher cost.
    let size = |v: Online| uniform::variables(graph, v);
    uniform::check_size("LP-mixed", present.clone().map(size).sum())?;
    let mut program = Program::with_capacities(graph);
    for v in present {
        match graph.uniform_p(v) {
            Some(_) => uniform::add_vertex(&mut program, graph, v, masses[v]),
            None => _ = program.add_row(RowKind::Mass(v), masses[v]),
        }
    }
    let (solved, history) = columns::generate(graph, &mut program, &mut Prober::default());
    Ok(Answer::new(program, solved, history))
}
