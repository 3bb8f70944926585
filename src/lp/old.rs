//! LP-patience-old and LP-old-iid. At unit patience the redundant rows are left out, which gives LP-standard,
//! and the prices of its rows are the α and β of LP-dual-standard.

use super::program::{Column, Program, RowKind, VarKind};
use super::{Answer, Effort, simplex};
use crate::model::Graph;

pub(super) fn program(graph: &Graph, masses: &[f64]) -> Program {
    let standard = graph.has_unit_patience();
    let mut program = Program::with_capacities(graph);
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        // Patience above the degree cannot bind, and capping it keeps the numbers in range.
        let patience = program.add_row(RowKind::Patience(v), masses[v] * graph.patience[v].min(1 << 20) as f64);
        let matches = (!standard).then(|| program.add_row(RowKind::Matches(v), masses[v]));
        for e in graph.edges_of(v) {
            let edge = graph.edges[e];
            let mut entries = vec![(edge.u.0, edge.p), (patience, 1.0)];
            if let Some(matches) = matches {
                entries.extend([(matches, edge.p), (program.add_row(RowKind::Once(e), masses[v]), 1.0)]);
            }
            program.columns.push(Column { kind: VarKind::Edge(e), value: edge.gain(), entries });
        }
    }
    program
}

pub(super) fn solve(graph: &Graph, masses: &[f64], _effort: &Effort) -> Answer {
    let program = program(graph, masses);
    let solved = simplex::solve(&program);
    Answer::new(program, solved, Vec::new())
}
