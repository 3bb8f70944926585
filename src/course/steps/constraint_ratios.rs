//! Whether the dual solution is feasible, in one run and in expectation, and the chain from there
//! to OPT.

use crate::analysis::duals::{ExpectedDuals, certify, charging};
use crate::course::prelude::*;
use crate::display::figures::TableCell;
use crate::model::{Edge, Quantity, Refusal};

/// The exact expected dual solution, and for each edge the left side of its dual constraint over
/// the right.
struct ExpectedSolution {
    certificate: ExpectedDuals,
    alpha: Vec<f64>,
    beta: Vec<f64>,
    constraint_ratios: Vec<Option<f64>>,
    /// The chosen edge, or the one whose constraint ratio is least.
    edge: EdgeId,
}

/// Refuses a graph on which the expectations could only be sampled.
fn expected_solution(scenario: &Scenario) -> Result<ExpectedSolution, Refusal> {
    let certificate = certify(scenario.played, scenario.setup(), scenario.seed, None)?;
    if !certificate.is_exact {
        return Err(TOO_LARGE.into());
    }
    let value = |quantity: &Quantity| quantity.value().unwrap_or(0.0);
    let [alpha, beta] = [&certificate.alpha, &certificate.beta]
        .map(|duals| duals.iter().map(value).collect::<Vec<f64>>());
    let constraint_ratios: Vec<Option<f64>> = if scenario.algorithm == Algorithm::StochasticGreedy {
        let edges = scenario.graph.edges.iter();
        edges
            .map(|edge| {
                (edge.gain() > 0.0).then(|| alpha[edge.u] / edge.w + beta[edge.v] / edge.gain())
            })
            .collect()
    } else {
        certificate
            .constraint_ratios
            .iter()
            .map(|constraint_ratio| constraint_ratio.as_ref().map(value))
            .collect()
    };
    Ok(ExpectedSolution {
        alpha,
        beta,
        edge: scenario.edge_by(|e| -constraint_ratios[e].unwrap_or(0.0)),
        constraint_ratios,
        certificate,
    })
}

/// A table of the left side over the right of each edge's dual constraint, red where that is below
/// 1. The chosen edge is emphasised.
pub(crate) fn ratio_table(
    scenario: &Scenario,
    constraint_ratios: &[Option<f64>],
    chosen: EdgeId,
) -> Table {
    let cell = |e: EdgeId| -> Option<TableCell> {
        let constraint_ratio = constraint_ratios[e]?;
        let bold = if e == chosen { "*" } else { "" };
        let holds = at_most(1.0, constraint_ratio);
        let digits = if holds { n2(constraint_ratio) } else { n3(constraint_ratio) };
        Some(judged(format!("{bold}{digits}{bold}"), holds))
    };
    Table::of_edges(scenario.graph, cell)
}

/// How many of these dual constraints do not hold.
fn count_violated(constraint_ratios: &[Option<f64>]) -> usize {
    constraint_ratios.iter().flatten().filter(|&&ratio| !at_most(1.0, ratio)).count()
}

/// TeX for the left side over the right of an edge's constraint in LP-dual-standard.
fn standard_ratio(edge: Edge, alpha: f64, beta: f64) -> String {
    format!("\\frac{{{} · {} + {}}}{{{} · {0}}}", short(edge.p), n3(alpha), n3(beta), short(edge.w))
}

/// Shows the dual solution of one run, if possible a run that violates a constraint. The tick
/// compares the two sides of one edge's constraint, and may fail.
pub(crate) fn single_run(scenario: &Scenario) -> PageResult {
    let runs = scenario.runs(100.0)?;
    let least = |run: &Run| {
        charging::constraint_ratios(scenario.graph, run)
            .into_iter()
            .flatten()
            .fold(f64::INFINITY, f64::min)
    };
    let run = runs.iter().find(|run| !at_most(1.0, least(run))).unwrap_or(&runs[0]);
    let constraint_ratios = charging::constraint_ratios(scenario.graph, run);
    let e = scenario.edge_by(|e| scenario.vary(&[-1.0, 1.0]) * constraint_ratios[e].unwrap_or(0.0));
    let edge = scenario.graph.edges[e];
    let constraint_ratio = constraint_ratios[e].unwrap_or(0.0);
    let (alpha, beta) =
        charging::totals(scenario.graph, &charging::charges(scenario.graph, run), END);
    let sum =
        format!("{} = {}", standard_ratio(edge, alpha[edge.u], beta[edge.v]), n2(constraint_ratio));
    let violated = count_violated(&constraint_ratios);
    Ok(page!(
        format!("{}: \\, {sum} {} 1", scenario.pair_name(e), geq(constraint_ratio, 1.0)),
        at_most(1.0, constraint_ratio);
        u = edge.u, v = edge.v, edge = scenario.pair_name(e),
    )
    .in_doubt()
    .remarking(format!(
        "This run violates {violated} of the {} dual constraints.",
        constraint_ratios.iter().flatten().count()
    ))
    .show("One run", scenario.charged_picture(run, END).choosing(scenario.graph, Some(e)))
    .aside(
        "Left side / right side of (4.4), in this run",
        ratio_table(scenario, &constraint_ratios, e),
    )
    .with(Control::NewDraw)
    .picking()
    .asking(Answer::yes_or_no(
        at_most(1.0, constraint_ratio),
        format!("The left side divided by the right side is ${sum}$."),
    )))
}

/// Shows the sample mean of one edge's constraint ratio as runs are added. The tick compares the
/// exact expectation with 1, and the sample mean with that expectation.
pub(crate) fn averages(scenario: &Scenario) -> PageResult {
    let ExpectedSolution { constraint_ratios, edge: e, .. } = expected_solution(scenario)?;
    let edge = scenario.graph.edges[e];
    let expectation = constraint_ratios[e].unwrap_or(0.0);
    let (count, knob) = scenario.count_knob("Runs:", 1, 2_000, 5_000);
    let mut sums = vec![0.0; scenario.graph.edges.len()];
    let mut running_means = Vec::new();
    for run in scenario.runs(count as f64)? {
        let in_run = charging::constraint_ratios(scenario.graph, &run);
        for (sum, constraint_ratio) in sums.iter_mut().zip(&in_run) {
            *sum += constraint_ratio.unwrap_or(0.0);
        }
        running_means.push(sums[e] / (running_means.len() + 1) as f64);
    }
    let sampled: Vec<Option<f64>> = scenario
        .graph
        .edge_ids()
        .map(|e| constraint_ratios[e].map(|_| sums[e] / count as f64))
        .collect();
    // No run gives a larger constraint ratio, so dividing by this scales it to between 0 and 1.
    let range = 1.0
        + largest(scenario.graph.star(edge.v).edges.iter().map(|other| other.w)) / F / edge.gain();
    let mean = sums[e] / count as f64;
    let chart = Chart::new("runs", "left side / right side")
        .counting("sample mean", Ink::Good, Style::Line, running_means)
        .level("expectation", Ink::Text, expectation)
        .level("required", Ink::Bad, 1.0);
    let sign = geq(expectation, 1.0);
    let numbers =
        format!("{}: \\, {} → {} {} 1", scenario.pair_name(e), n3(mean), n3(expectation), sign);
    let holds =
        at_most(1.0, expectation) && is_plausible(mean / range, count as f64, expectation / range);
    Ok(page!(numbers, holds)
        .show(format!("The dual constraint of {}", scenario.pair_name(e)), chart)
        .aside(
            format!("Left side / right side, mean of {count} runs"),
            ratio_table(scenario, &sampled, e),
        )
        .with(knob)
        .with(Control::NewDraw)
        .picking())
}

/// Shows the exact expected dual solution. The tick checks the dual constraint of every edge, which
/// for DPGreedy may fail.
pub(crate) fn constraint_ratios(scenario: &Scenario) -> PageResult {
    let ExpectedSolution { certificate, alpha, beta, constraint_ratios, edge: e } =
        expected_solution(scenario)?;
    let edge = scenario.graph.edges[e];
    let constraint_ratio = constraint_ratios[e].unwrap_or(0.0);
    let w = short(edge.w);
    let alpha_u = n3(alpha[edge.u]);
    let phi = n3((constraint_ratio - alpha[edge.u] / edge.w).max(0.0));
    let sum = match scenario.algorithm {
        Algorithm::StochasticGreedy => standard_ratio(edge, alpha[edge.u], beta[edge.v]),
        _ => format!("\\frac{{{alpha_u}}}{{{w}}} + {phi}"),
    };
    let violated = count_violated(&constraint_ratios);
    let picture = scenario.picture_of(e).with_duals(
        scenario.instance,
        &alpha,
        &beta,
        largest(alpha.iter().chain(&beta).copied()),
    );
    let sign = geq(constraint_ratio, 1.0);
    let numbers =
        format!("{}: \\, {sum} = {} {} 1", scenario.pair_name(e), n3(constraint_ratio), sign);
    let page = page!(
        numbers, violated == 0;
        edge = scenario.pair_name(e), constraint_ratio = n3(constraint_ratio),
    )
    .remarking(format!(
        "{} of the {} dual constraints hold.",
        constraint_ratios.iter().flatten().count() - violated,
        constraint_ratios.iter().flatten().count()
    ))
    .show(
        if certificate.phi.is_empty() {
            "The expected dual solution"
        } else {
            "The expected dual solution, where β stands for $\\sum OPT(v, R) · φ$"
        },
        picture,
    )
    .aside(
        "Left side / right side of each dual constraint",
        ratio_table(scenario, &constraint_ratios, e),
    )
    .picking();
    let mut ledger = Table::new(["$v$", "$R$", "$OPT(v, R)$", "$E[φ_{v,R}]$"]);
    for phi in certificate.phi.iter().take(200) {
        ledger.row([phi.v.to_string(), joined(&phi.available, " "), n2(phi.best), n3(phi.mean)]);
    }
    let page =
        if ledger.rows.is_empty() { page } else { page.below("The expected values of φ", ledger) };
    Ok(Page {
        min_constraint_ratio: certificate.min_constraint_ratio(),
        may_fail: scenario.algorithm == Algorithm::DpGreedy,
        ..page
    })
}

/// Shows the chain from `E[ALG]` down to OPT, by way of the LP `bound`. The tick checks that
/// `E[ALG]` is F times the dual objective, and that dual objective ≥ LP ≥ OPT.
pub(crate) fn finish(scenario: &Scenario, bound: Measure) -> PageResult {
    let found = expected_solution(scenario)?;
    let dual = found.alpha.iter().chain(&found.beta).sum::<f64>();
    let value = scenario.expected()?;
    let lp = scenario.value(bound)?;
    let opt = scenario.value(Measure::Opt)?;
    let numbers = format!(
        "{} {} 0.632 · {} \\\\ {} 0.632 · {} {} 0.632 · {}",
        n3(value),
        eq(value, F * dual),
        n3(dual),
        geq(dual, lp),
        n3(lp),
        geq(lp, opt),
        n3(opt)
    );
    let chain = [
        ("Dual objective", dual, Ink::Alpha),
        ("The LP", lp, Ink::Flow),
        ("OPT", opt, Ink::Muted),
        (scenario.algorithm.title(), value, Ink::Good),
        ("(1 − 1/e) · OPT", F * opt, Ink::GoodMid),
    ];
    let dual_values = scenario.picture().with_duals(
        scenario.instance,
        &found.alpha,
        &found.beta,
        largest(found.alpha.iter().chain(&found.beta).copied()),
    );
    let holds = equal(value, F * dual) && at_most(lp, dual) && at_most(opt, lp);
    Ok(page!(numbers, holds)
        .remarking(format!("On this graph, E[ALG] / OPT = {}.", n3(value / opt)))
        .show("The expected dual solution", dual_values)
        .below("The inequalities, to scale", bars(&chain)))
}
