//! CPLEX LP format. Names are made of positions, since that format cannot hold arbitrary ids;
//! comments give the ids.

use crate::display::markup::joined;
use crate::lp::{self, Bound, ConstraintKind, Program, VarKind};
use crate::model::{Arrival, EdgeId, Graph, Instance, Number, Refusal};

/// The offline ends of `edges` as part of a name, such as `_u1_u3`.
fn ends(graph: &Graph, edges: impl IntoIterator<Item = EdgeId>) -> String {
    edges.into_iter().map(|e| format!("_u{}", graph.edges[e].u.0 + 1)).collect()
}

/// An edge as part of a name, such as `v2_u1`.
fn pair(graph: &Graph, e: EdgeId) -> String {
    format!("v{}{}", graph.edges[e].v.0 + 1, ends(graph, [e]))
}

fn variable_name(graph: &Graph, kind: &VarKind) -> String {
    match kind {
        VarKind::Edge(e) => format!("x_{}", pair(graph, *e)),
        VarKind::Trial(e, i) => format!("y{}_{}", i + 1, pair(graph, *e)),
        VarKind::Prefix(v, list) => format!("x_v{}{}", v.0 + 1, ends(graph, list.iter().copied())),
        VarKind::List(v, pattern) => {
            format!("x_v{}{}", v.0 + 1, ends(graph, pattern.iter().map(|&(e, _)| e)))
        }
    }
}

fn constraint_name(graph: &Graph, kind: &ConstraintKind) -> String {
    match kind {
        ConstraintKind::Capacity(u) => format!("capacity_u{}", u.0 + 1),
        ConstraintKind::Budget(u) => format!("budget_u{}", u.0 + 1),
        ConstraintKind::OfflinePatience(u) => format!("patience_u{}", u.0 + 1),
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

/// A linear expression, with two terms a line, since some readers refuse long lines.
fn sum(terms: impl Iterator<Item = (f64, String)>) -> String {
    let term = |(at, (a, name)): (usize, (f64, String))| {
        let line_break = if at > 0 && at % 2 == 0 { "\n  " } else { "" };
        let sign = if a < 0.0 { '-' } else { '+' };
        format!("{line_break} {sign} {} {name}", Number::from(a.abs()))
    };
    terms.enumerate().map(term).collect()
}

/// The parts of an LP file that state the problem.
struct LpText {
    sense: &'static str,
    objective: String,
    constraints: Vec<String>,
}

/// The program itself, without the constraints that have no terms.
fn primal(graph: &Graph, program: &Program) -> LpText {
    let names: Vec<String> =
        program.columns.iter().map(|column| variable_name(graph, &column.kind)).collect();
    let mut constraints = Vec::new();
    for (constraint, terms) in program.constraints.iter().zip(program.terms()) {
        if terms.is_empty() {
            continue;
        }
        let name = constraint_name(graph, &constraint.kind);
        let left_side = sum(terms.iter().map(|&(at, a)| (a, names[at].clone())));
        constraints.push(format!(" {name}:{left_side} <= {}", Number::from(constraint.rhs)));
    }
    let objective = sum(program.columns.iter().map(|column| column.value).zip(names));
    LpText { sense: "Maximize", objective, constraints }
}

/// The dual of LP-standard, with α for each capacity constraint and β for each patience constraint.
fn dual(graph: &Graph, program: &Program) -> LpText {
    let dual_variable = |at: usize| {
        constraint_name(graph, &program.constraints[at].kind)
            .replace("capacity", "alpha")
            .replace("patience", "beta")
    };
    let mut constraints = Vec::new();
    for column in &program.columns {
        let variable = variable_name(graph, &column.kind);
        let edge = &variable["x_".len()..];
        let left_side = sum(column.entries.iter().map(|&(at, a)| (a, dual_variable(at))));
        constraints.push(format!(" cover_{edge}:{left_side} >= {}", Number::from(column.value)));
    }
    let terms = program.constraints.iter().enumerate();
    let objective = sum(terms.map(|(at, constraint)| (constraint.rhs, dual_variable(at))));
    LpText { sense: "Minimize", objective, constraints }
}

/// The LP `bound` in full, as the text of a file for another solver. It is refused if that LP is
/// undefined here or too large to write out.
pub(crate) fn write_lp(
    instance: &Instance,
    bound: Bound,
    arrival: Arrival,
) -> Result<String, Refusal> {
    let graph = &instance.graph;
    let program = lp::written_out(graph, bound, arrival)?;
    let LpText { sense, mut objective, mut constraints } =
        if bound == Bound::DualStandard { dual(graph, &program) } else { primal(graph, &program) };
    if constraints.is_empty() {
        objective = " 0 nothing".into();
        constraints.push(" none: nothing <= 0".into());
    }
    let comment = |letter: char, at: usize, id: &str| {
        let escaped: String = id.chars().flat_map(char::escape_default).take(200).collect();
        format!("\\ {letter}{} is \"{escaped}\"\n", at + 1)
    };
    let offline = graph.offline().map(|u| comment('u', u.0, instance.offline_id(u)));
    let ids: String =
        offline.chain(graph.online().map(|v| comment('v', v.0, instance.online_id(v)))).collect();
    let form = match arrival {
        _ if graph.log.is_some() => ", with each type's count in the log as its rate",
        Arrival::Iid => ", i.i.d. form",
        _ => "",
    };
    Ok(format!(
        "\\ {}{form}, written by probelab. Every variable is at least 0.\n{ids}{sense}\n \
         value:{objective}\nSubject To\n{}\nEnd\n",
        bound.title(),
        joined(constraints, "\n")
    ))
}
