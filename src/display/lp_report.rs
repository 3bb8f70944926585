//! A solved LP opened up for reading: this instance's own constraints and variables, with their
//! slacks and dual variables.

use crate::display::markup::{joined, refs};
use crate::lp::{Bound, ConstraintKind, Round, SolvedLp, VarKind, prefix_count, spread_over_twins};
use crate::model::{Arrival, Edge, EdgeId, Graph, Quantity, short};
use serde::{Deserialize, Serialize};

/// A longer table keeps only the constraints with a positive dual variable, or the variables in
/// use, up to this many.
const MOST_ENTRIES: usize = 3_000;
/// A sum or a list is cut short after this many terms.
const SHOWN_TERMS: usize = 4;
/// Pointing at a constraint lights up the edges of this many of its terms.
const HIGHLIGHTED_TERMS: usize = 40;

/// A constraint, or a variable together with its dual constraint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ReportEntry {
    /// What it stands for, as markup.
    pub meaning: String,
    /// The inequality or the variable's symbol, as TeX.
    pub formula: String,
    /// What pointing at the entry lights up.
    pub refs: String,
    /// The slack of a constraint, or of a variable's dual constraint.
    pub slack: f64,
    /// A constraint's dual variable, or a variable's value.
    pub amount: f64,
    /// Whether this is one of LP-DP's subset constraints.
    pub is_subset: bool,
}

/// What the Bounds view shows of a solved LP.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LpReport {
    pub quantity: Quantity,
    /// The constraints that have any terms, up to [`MOST_ENTRIES`].
    pub constraints: Vec<ReportEntry>,
    pub variables: Vec<ReportEntry>,
    /// How many constraints have any terms, listed or not.
    pub constraint_count: usize,
    pub variable_count: usize,
    /// How many variables are above 0, with a list that identical vertices share counted once.
    pub used_variables: usize,
    /// The primal objective, which is the lower side of the certificate for the constraints in
    /// hand.
    pub primal_objective: f64,
    /// The dual objective, which is its upper side.
    pub dual_objective: f64,
    /// Σ slack · amount over constraints and variables, which complementary slackness says is 0.
    pub slackness: f64,
    /// How many variables LP-patience-new has in the paper's form, if they can be counted.
    pub written_variables: Option<f64>,
    pub history: Vec<Round>,
    /// Each edge's x.
    pub probes: Vec<f64>,
    /// Whether identical online vertices share the constraints of the first of them.
    pub merged: bool,
}

/// The offline ends of the first few edges.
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
        VarKind::List(_, pattern) => pattern.iter().map(|&(e, _)| e).collect(),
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

fn describe_constraint(graph: &Graph, kind: &ConstraintKind) -> String {
    match *kind {
        ConstraintKind::Capacity(u) => format!("matches of {u}"),
        ConstraintKind::Budget(u) => format!("spending of {u}"),
        ConstraintKind::OfflinePatience(u) => format!("probes of {u}"),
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
        ConstraintKind::Mass(v) if graph.log.is_some() => format!("arrivals of {v}"),
        ConstraintKind::Mass(v) | ConstraintKind::Prefix(v, _) => format!("{v} draws one list"),
    }
}

/// The first few terms of a sum, as TeX.
fn sum(terms: impl ExactSizeIterator<Item = (f64, String)>) -> String {
    let count = terms.len();
    let term = |(a, symbol): (f64, String)| {
        if a == 1.0 { symbol } else { format!("{}\\,{symbol}", short(a)) }
    };
    let shown = joined(terms.take(SHOWN_TERMS).map(term), " + ");
    if count > SHOWN_TERMS { format!("{shown} + ⋯") } else { shown }
}

/// `slack`, or 0 if it is no more than a solver leaves when it stops at a relative gap of 1e-7.
/// That much would hide which constraints are tight.
fn shown_slack(slack: f64, scale: f64) -> f64 {
    if slack.abs() <= 1e-5 * scale { 0.0 } else { slack }
}

/// `value`, or 0 if it is only floating-point error.
fn without_noise(value: f64, scale: f64) -> f64 {
    if value.abs() <= 1e-9 * scale { 0.0 } else { value }
}

/// The constraint of LP-dual-standard for one edge, as TeX.
fn standard_dual_constraint(edge: Edge, right_side: f64) -> String {
    format!("{}\\,α_{{{}}} + β_{{{}}} ≥ {}", short(edge.p), edge.u, edge.v, short(right_side))
}

/// Describes `answer`, which must come from solving `bound` on this graph under `arrival`.
pub(crate) fn report(graph: &Graph, bound: Bound, arrival: Arrival, answer: &SolvedLp) -> LpReport {
    let SolvedLp { program, solved, .. } = answer;
    let letter = if graph.has_types(arrival) { 'f' } else { 'x' };
    let symbol = |at: usize| describe_variable(graph, &program.columns[at].kind, letter).0;
    let loads = program.loads(&solved.x);
    let all_terms = program.terms();
    let mut slackness = 0.0;

    let mut constraints = Vec::new();
    let mut constraint_count = 0;
    for (at, constraint) in program.constraints.iter().enumerate() {
        let terms = &all_terms[at];
        if terms.is_empty() {
            continue;
        }
        let rhs = constraint.rhs;
        let slack = rhs - loads[at];
        slackness += slack * solved.y[at];
        constraint_count += 1;
        let values = terms.iter().map(|&(column, _)| program.columns[column].value);
        let amount = without_noise(solved.y[at] * rhs, values.fold(0.0, f64::max)) / rhs;
        if constraints.len() < MOST_ENTRIES
            && (amount > 0.0 || program.constraints.len() <= MOST_ENTRIES)
        {
            let is_involved =
                |&e: &EdgeId| constraint.kind.offline().is_none_or(|u| graph.edges[e].u == u);
            let edges = terms
                .iter()
                .take(HIGHLIGHTED_TERMS)
                .flat_map(|&(column, _)| edges_in(&program.columns[column].kind))
                .filter(is_involved);
            let left_side = sum(terms.iter().map(|&(column, a)| (a, symbol(column))));
            constraints.push(ReportEntry {
                meaning: describe_constraint(graph, &constraint.kind),
                formula: format!("{left_side} ≤ {}", short(rhs)),
                refs: refs(graph, edges),
                slack: shown_slack(slack, rhs),
                amount,
                is_subset: matches!(constraint.kind, ConstraintKind::Subset(..)),
            });
        }
    }

    let mut variables = Vec::new();
    for (column, &x) in program.columns.iter().zip(&solved.x) {
        let surplus = column.surplus(&solved.y);
        slackness -= surplus * x;
        if variables.len() < MOST_ENTRIES && (x > 0.0 || program.columns.len() <= MOST_ENTRIES) {
            let (mut formula, meaning) = describe_variable(graph, &column.kind, letter);
            if let (Bound::DualStandard, &VarKind::Edge(e)) = (bound, &column.kind) {
                formula = standard_dual_constraint(graph.edges[e], column.value);
            }
            variables.push(ReportEntry {
                meaning,
                formula,
                refs: refs(graph, edges_in(&column.kind)),
                slack: shown_slack(-surplus, column.value),
                amount: without_noise(x, 1e-3),
                is_subset: false,
            });
        }
    }

    let masses = graph.masses(arrival);
    let twins = graph.twins();
    let is_twin_s_list = |kind: &VarKind| matches!(*kind, VarKind::List(v, _) if twins[v] != v);
    let used = program.columns.iter().zip(&solved.x).filter(|&(_, &x)| x > 0.0);
    let used_variables = used.filter(|(column, _)| !is_twin_s_list(&column.kind)).count();
    let mut probes = answer.probes(graph);
    let merged = bound != Bound::New && spread_over_twins(graph, &masses, &mut probes);
    LpReport {
        quantity: answer.quantity.clone(),
        constraints,
        variables,
        constraint_count,
        variable_count: program.columns.len(),
        used_variables,
        primal_objective: solved.low,
        dual_objective: solved.high,
        slackness: slackness.max(0.0),
        written_variables: prefix_count(graph, graph.online()),
        history: answer.history.clone(),
        probes,
        merged,
    }
}
