//! CPLEX LP format. Names are made of positions, since that format cannot hold arbitrary ids;
//! comments give the ids.

use crate::display::markup::joined;
use crate::lp::{self, Bound, ConstraintKind, Program, VarKind};
use crate::model::{Arrival, EdgeId, Graph, Instance, Number, Refusal};

fn ends(graph: &Graph, edges: impl IntoIterator<Item = EdgeId>) -> String {
    edges.into_iter().map(|e| format!("_u{}", graph.edges[e].u.0 + 1)).collect()
}

fn pair(graph: &Graph, e: EdgeId) -> String {
    format!("v{}{}", graph.edges[e].v.0 + 1, ends(graph, [e]))
}

fn variable_name(graph: &Graph, kind: &VarKind) -> String {
    match kind {
        VarKind::Edge(e) => format!("x_{}", pair(graph, *e)),
        VarKind::Trial(e, i) => format!("y{}_{}", i + 1, pair(graph, *e)),
        VarKind::Prefix(v, list) => format!("x_v{}{}", v.0 + 1, ends(graph, list.iter().copied())),
        VarKind::List(v, pattern) => {
            format!("x_v{}{}", v.0 + 1, ends(graph, pattern.iter().map(|probe| probe.0)))
        }
    }
}

fn row_name(graph: &Graph, kind: &ConstraintKind) -> String {
    match kind {
        ConstraintKind::Capacity(u) => format!("capacity_u{}", u.0 + 1),
        ConstraintKind::Matches(v) => format!("matches_v{}", v.0 + 1),
        ConstraintKind::Patience(v) => format!("patience_v{}", v.0 + 1),
        ConstraintKind::Once(e) | ConstraintKind::OneTrial(e) => {
            format!("once_{}", pair(graph, *e))
        }
        ConstraintKind::Subset(v, set) => {
            format!("subset_v{}{}", v.0 + 1, ends(graph, set.iter().copied()))
        }
        ConstraintKind::Trial(v, i) => format!("trial{}_v{}", i + 1, v.0 + 1),
        ConstraintKind::Mass(v) => format!("prefix_v{}", v.0 + 1),
        ConstraintKind::Prefix(v, list) => {
            format!("prefix_v{}{}", v.0 + 1, ends(graph, list.iter().copied()))
        }
    }
}

/// Two terms a line, since some readers refuse long lines.
fn sum(terms: impl Iterator<Item = (f64, String)>) -> String {
    let term = |(at, (a, name)): (usize, (f64, String))| {
        format!(
            "{} {} {} {name}",
            if at > 0 && at % 2 == 0 { "\n  " } else { "" },
            if a < 0.0 { '-' } else { '+' },
            Number::from(a.abs())
        )
    };
    terms.enumerate().map(term).collect()
}

/// The objective's sense and terms, and the rows.
fn primal(graph: &Graph, program: &Program) -> (&'static str, String, Vec<String>) {
    let names: Vec<String> =
        program.columns.iter().map(|column| variable_name(graph, &column.kind)).collect();
    let rows = program.rows.iter().zip(program.terms()).filter(|(_, terms)| !terms.is_empty());
    let rows = rows.map(|(row, terms)| {
        format!(
            " {}:{} <= {}",
            row_name(graph, &row.kind),
            sum(terms.iter().map(|&(at, a)| (a, names[at].clone()))),
            Number::from(row.rhs)
        )
    });
    (
        "Maximize",
        sum(program.columns.iter().zip(&names).map(|(column, name)| (column.value, name.clone()))),
        rows.collect(),
    )
}

fn dual(graph: &Graph, program: &Program) -> (&'static str, String, Vec<String>) {
    let name = |row: usize| {
        row_name(graph, &program.rows[row].kind)
            .replace("capacity", "alpha")
            .replace("patience", "beta")
    };
    let rows = program.columns.iter().map(|column| {
        format!(
            " cover_{}:{} >= {}",
            &variable_name(graph, &column.kind)[2..],
            sum(column.entries.iter().map(|&(row, a)| (a, name(row)))),
            Number::from(column.value)
        )
    });
    (
        "Minimize",
        sum(program.rows.iter().enumerate().map(|(at, row)| (row.rhs, name(at)))),
        rows.collect(),
    )
}

pub(crate) fn write_lp(
    instance: &Instance,
    bound: Bound,
    arrival: Arrival,
) -> Result<String, Refusal> {
    let graph = &instance.graph;
    let program = lp::written_out(graph, bound, arrival)?;
    let (sense, mut objective, mut rows) =
        if bound == Bound::DualStandard { dual(graph, &program) } else { primal(graph, &program) };
    if rows.is_empty() {
        (objective, rows) = (" 0 nothing".into(), vec![" none: nothing <= 0".into()]);
    }
    let comment = |letter: char, at: usize, id: &str| {
        format!(
            "\\ {letter}{} is \"{}\"\n",
            at + 1,
            id.chars().flat_map(char::escape_default).take(200).collect::<String>()
        )
    };
    let offline = graph.offline().map(|u| comment('u', u.0, instance.offline_id(u)));
    let ids: String =
        offline.chain(graph.online().map(|v| comment('v', v.0, instance.online_id(v)))).collect();
    let form = if arrival == Arrival::Iid { ", i.i.d. form" } else { "" };
    Ok(format!(
        "\\ {}{form}, written by probelab. Every variable is at least 0.\n{ids}{sense}\n \
         value:{objective}\nSubject To\n{}\nEnd\n",
        bound.title(),
        joined(rows, "\n")
    ))
}
