//! A solved LP opened up for reading: this instance's own rows and variables, with slack and
//! prices.

use crate::display::markup::{joined, refs};
use crate::lp::{Bound, ConstraintKind, Round, SolvedLp, VarKind, prefix_count, spread_over_twins};
use crate::model::{Arrival, EdgeId, Graph, Quantity, short};
use serde::{Deserialize, Serialize};

/// Longer lists keep only the rows that have a price and the variables in use, up to this many.
const MOST_LINES: usize = 3_000;
const SHOWN_TERMS: usize = 4;

/// A row, or a variable read as a row of the dual.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ReportEntry {
    /// Markup.
    pub meaning: String,
    /// TeX.
    pub formula: String,
    /// What pointing at the line lights up.
    pub refs: String,
    /// A row's slack; for a variable, how far its rows' prices exceed what it earns.
    pub slack: f64,
    /// A row's dual price; a variable's value.
    pub amount: f64,
    pub is_subset: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LpReport {
    pub quantity: Quantity,
    pub rows: Vec<ReportEntry>,
    pub variables: Vec<ReportEntry>,
    pub row_count: usize,
    pub variable_count: usize,
    /// Those above 0, with a list that identical vertices share counted once.
    pub used_variables: usize,
    /// The two sides of the certificate for the rows in hand.
    pub solution_value: f64,
    pub price_value: f64,
    /// Σ price · slack over rows and variables, which complementary slackness says is 0.
    pub slackness: f64,
    /// How many variables LP-patience-new has in the paper's form.
    pub written_variables: f64,
    pub history: Vec<Round>,
    /// Each edge's x.
    pub probes: Vec<f64>,
    /// Identical online vertices share the rows of the first of them.
    pub merged: bool,
}

fn ends(graph: &Graph, edges: impl IntoIterator<Item = EdgeId>) -> String {
    let names: Vec<String> =
        edges.into_iter().take(SHOWN_TERMS + 1).map(|e| graph.edges[e].u.to_string()).collect();
    joined(
        names.iter().enumerate().map(|(at, name)| if at < SHOWN_TERMS { name } else { "…" }),
        ", ",
    )
}

fn edges_in(kind: &VarKind) -> Vec<EdgeId> {
    match kind {
        VarKind::Edge(e) | VarKind::Trial(e, _) => vec![*e],
        VarKind::List(_, pattern) => pattern.iter().map(|probe| probe.0).collect(),
        VarKind::Prefix(_, list) => list.clone(),
    }
}

/// A variable's symbol and its meaning.
fn describe_variable(graph: &Graph, kind: &VarKind, letter: char) -> (String, String) {
    match *kind {
        VarKind::Edge(e) => {
            let edge = graph.edges[e];
            (format!("{letter}_{{{} {}}}", edge.u, edge.v), format!("{} probes {}", edge.v, edge.u))
        }
        VarKind::Trial(e, i) => {
            let (edge, i) = (graph.edges[e], i + 1);
            (
                format!("y^{{{i}}}_{{{} {}}}", edge.u, edge.v),
                format!("trial {i} of {} goes to {}", edge.v, edge.u),
            )
        }
        VarKind::List(v, _) | VarKind::Prefix(v, _) => {
            let list = ends(graph, edges_in(kind));
            (format!("λ_{{{v}}}({list})"), format!("{v} probes {list}"))
        }
    }
}

fn describe_row(graph: &Graph, kind: &ConstraintKind) -> String {
    match *kind {
        ConstraintKind::Capacity(u) => format!("matches of {u}"),
        ConstraintKind::Matches(v) => format!("matches of {v}"),
        ConstraintKind::Patience(v) => format!("patience of {v}"),
        ConstraintKind::Once(e) => format!("{}’s probes of {}", graph.edges[e].v, graph.edges[e].u),
        ConstraintKind::Subset(v, ref set) => {
            format!("{v} on {{{}}}", ends(graph, set.iter().copied()))
        }
        ConstraintKind::Trial(v, i) => format!("trial {} of {v}", i + 1),
        ConstraintKind::OneTrial(e) => {
            format!("{}’s trials for {}", graph.edges[e].v, graph.edges[e].u)
        }
        ConstraintKind::Mass(v) | ConstraintKind::Prefix(v, _) => format!("{v} draws one list"),
    }
}

fn sum(terms: impl ExactSizeIterator<Item = (f64, String)>) -> String {
    let count = terms.len();
    let term = |(a, symbol): (f64, String)| {
        if a == 1.0 { symbol } else { format!("{}\\,{symbol}", short(a)) }
    };
    let shown = joined(terms.take(SHOWN_TERMS).map(term), " + ");
    if count > SHOWN_TERMS { format!("{shown} + ⋯") } else { shown }
}

pub(crate) fn report(graph: &Graph, bound: Bound, arrival: Arrival, answer: &SolvedLp) -> LpReport {
    let SolvedLp { program, solved, .. } = answer;
    let letter = if arrival == Arrival::Iid { 'f' } else { 'x' };
    let symbol = |at: usize| describe_variable(graph, &program.columns[at].kind, letter).0;
    // What is left by a solver that stops at a relative gap of 1e-7 would hide which rows are
    // tight.
    let negligible = |slack: f64, scale: f64| if slack.abs() <= 1e-5 * scale { 0.0 } else { slack };
    let cleaned = |value: f64, scale: f64| if value.abs() <= 1e-9 * scale { 0.0 } else { value };
    let (loads, terms) = (program.loads(&solved.x), program.terms());
    let mut slackness = 0.0;

    let (mut rows, mut row_count) = (Vec::new(), 0);
    for (at, row) in program.rows.iter().enumerate().filter(|(at, _)| !terms[*at].is_empty()) {
        let earned = terms[at]
            .iter()
            .fold(0.0, |top: f64, &(column, _)| top.max(program.columns[column].value));
        let (slack, amount) = (
            negligible(row.rhs - loads[at], row.rhs),
            cleaned(solved.y[at] * row.rhs, earned) / row.rhs,
        );
        slackness += (row.rhs - loads[at]) * solved.y[at];
        row_count += 1;
        if rows.len() < MOST_LINES && (amount > 0.0 || program.rows.len() <= MOST_LINES) {
            let edges = terms[at]
                .iter()
                .take(40)
                .flat_map(|&(column, _)| edges_in(&program.columns[column].kind));
            let edges = edges.filter(
                |&e| !matches!(row.kind, ConstraintKind::Capacity(u) if graph.edges[e].u != u),
            );
            let formula = format!(
                "{} ≤ {}",
                sum(terms[at].iter().map(|&(column, a)| (a, symbol(column)))),
                short(row.rhs)
            );
            let is_subset = matches!(row.kind, ConstraintKind::Subset(..));
            rows.push(ReportEntry {
                meaning: describe_row(graph, &row.kind),
                formula,
                refs: refs(graph, edges),
                slack,
                amount,
                is_subset,
            });
        }
    }

    let mut variables = Vec::new();
    for (column, &x) in program.columns.iter().zip(&solved.x) {
        let surplus = column.surplus(&solved.y);
        slackness -= surplus * x;
        if variables.len() < MOST_LINES && (x > 0.0 || program.columns.len() <= MOST_LINES) {
            let (mut formula, meaning) = describe_variable(graph, &column.kind, letter);
            if let (Bound::DualStandard, &VarKind::Edge(e)) = (bound, &column.kind) {
                let edge = graph.edges[e];
                formula = format!(
                    "{}\\,α_{{{}}} + β_{{{}}} ≥ {}",
                    short(edge.p),
                    edge.u,
                    edge.v,
                    short(column.value)
                );
            }
            let (slack, amount) = (negligible(-surplus, column.value), cleaned(x, 1e-3));
            variables.push(ReportEntry {
                meaning,
                formula,
                refs: refs(graph, edges_in(&column.kind)),
                slack,
                amount,
                is_subset: false,
            });
        }
    }

    let (masses, twins) = (graph.masses(arrival), graph.twins());
    let mut probes = answer.probes(graph);
    let merged = bound != Bound::New && spread_over_twins(graph, &masses, &mut probes);
    LpReport {
        quantity: answer.quantity.clone(),
        rows,
        variables,
        row_count,
        variable_count: program.columns.len(),
        used_variables: program
            .columns
            .iter()
            .zip(&solved.x)
            .filter(|(column, x)| {
                **x > 0.0 && !matches!(column.kind, VarKind::List(v, _) if twins[v] != v)
            })
            .count(),
        solution_value: solved.low,
        price_value: solved.high,
        slackness: slackness.max(0.0),
        written_variables: graph.online().map(|v| prefix_count(graph, v)).sum(),
        history: answer.history.clone(),
        probes,
        merged,
    }
}
