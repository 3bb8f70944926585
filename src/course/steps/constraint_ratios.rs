//! Whether the dual solution is feasible, in one run and in expectation, and the chain from there
//! to OPT.

use crate::analysis::duals::{ExpectedDuals, certify, charging};
use crate::course::prelude::*;
use crate::display::figures::TableCell;
use crate::model::{Quantity, Refusal};

/// The exact expected dual solution, and for each edge the left side of its dual constraint over
/// the right.
struct Means {
    certificate: ExpectedDuals,
    alpha: Vec<f64>,
    beta: Vec<f64>,
    constraint_ratios: Vec<Option<f64>>,
    /// The chosen edge, or the one with the least cover.
    edge: EdgeId,
}

fn means(scenario: &Scenario) -> Result<Means, Refusal> {
    let certificate = Some(certify(scenario.played, scenario.setup(), scenario.seed, None)?)
        .filter(|own| own.is_exact)
        .ok_or(TOO_LARGE)?;
    let value = |quantity: &Quantity| quantity.value().unwrap_or(0.0);
    let [alpha, beta] = [&certificate.alpha, &certificate.beta]
        .map(|own| own.iter().map(value).collect::<Vec<f64>>());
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
    Ok(Means {
        alpha,
        beta,
        edge: scenario.edge_by(|e| -constraint_ratios[e].unwrap_or(0.0)),
        constraint_ratios,
        certificate,
    })
}

pub(crate) fn ratio_table(
    scenario: &Scenario,
    constraint_ratios: &[Option<f64>],
    chosen: EdgeId,
) -> Table {
    let cell = |e: EdgeId| -> Option<TableCell> {
        let (constraint_ratio, bold) = (constraint_ratios[e]?, if e == chosen { "*" } else { "" });
        let holds = at_most(1.0, constraint_ratio);
        Some(judged(
            format!(
                "{bold}{}{bold}",
                if holds { n2(constraint_ratio) } else { n3(constraint_ratio) }
            ),
            holds,
        ))
    };
    Table::of_edges(scenario.graph, cell)
}

/// TeX for an edge's cover in LP-dual-standard.
fn standard_ratio(edge: crate::model::Edge, alpha: f64, beta: f64) -> String {
    format!("\\frac{{{} · {} + {}}}{{{} · {0}}}", short(edge.p), n3(alpha), n3(beta), short(edge.w))
}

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
    let (edge, constraint_ratio) = (scenario.graph.edges[e], constraint_ratios[e].unwrap_or(0.0));
    let (alpha, beta) =
        charging::totals(scenario.graph, &charging::charges(scenario.graph, run), END);
    let sum =
        format!("{} = {}", standard_ratio(edge, alpha[edge.u], beta[edge.v]), n2(constraint_ratio));
    let broken = constraint_ratios
        .iter()
        .flatten()
        .filter(|&&constraint_ratio| !at_most(1.0, constraint_ratio))
        .count();
    Ok(page!(
        format!("{}: \\, {sum} {} 1", scenario.pair_name(e), geq(constraint_ratio, 1.0)),
        at_most(1.0, constraint_ratio);
        u = edge.u, v = edge.v, edge = scenario.pair_name(e),
    )
    .in_doubt()
    .remarking(format!(
        "This run violates {broken} of the {} dual constraints.",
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

pub(crate) fn averages(scenario: &Scenario) -> PageResult {
    let Means { alpha, beta, constraint_ratios, edge: e, .. } = means(scenario)?;
    let (edge, limit) = (scenario.graph.edges[e], constraint_ratios[e].unwrap_or(0.0));
    let (count, knob) = scenario.count_knob("Runs:", 1, 2_000, 5_000);
    let (mut sums, mut values) = (vec![0.0; scenario.graph.edges.len()], Vec::new());
    for run in scenario.runs(count as f64)? {
        let own = charging::constraint_ratios(scenario.graph, &run);
        sums.iter_mut()
            .zip(&own)
            .for_each(|(sum, constraint_ratio)| *sum += constraint_ratio.unwrap_or(0.0));
        values.push(sums[e] / (values.len() + 1) as f64);
    }
    let sampled: Vec<Option<f64>> = scenario
        .graph
        .edge_ids()
        .map(|e| constraint_ratios[e].map(|_| sums[e] / count as f64))
        .collect();
    // No run gives a larger cover than this, so a cover over it lies between 0 and 1.
    let range =
        1.0 + largest(scenario.graph.star(edge.v).edges.iter().map(|own| own.w)) / F / edge.gain();
    let mean = sums[e] / count as f64;
    let chart = Chart::new("runs", "left side / right side")
        .counting("sample mean", Ink::Good, Style::Line, values)
        .level("expectation", Ink::Text, limit)
        .level("required", Ink::Bad, 1.0);
    let answer = Answer::number(limit, standard_ratio(edge, alpha[edge.u], beta[edge.v])).slip(
        (alpha[edge.u] + beta[edge.v]) / edge.gain(),
        "In the constraint, α is multiplied by p.",
    );
    Ok(page!(
        format!("{}: \\, {} → {} {} 1", scenario.pair_name(e), n3(mean), n3(limit), geq(limit, 1.0)),
        at_most(1.0, limit) && is_plausible(mean / range, count as f64, limit / range);
        u = edge.u, v = edge.v, w = short(edge.w), p = short(edge.p), alpha = n3(alpha[edge.u]), beta = n3(beta[edge.v]),
    )
    .show(format!("The dual constraint of {}", scenario.pair_name(e)), chart)
    .aside(format!("Left side / right side, mean of {count} runs"), ratio_table(scenario, &sampled, e))
    .posing("The graph", scenario.picture_of(e))
    .with(knob)
    .with(Control::NewDraw)
    .picking()
    .asking(answer))
}

pub(crate) fn constraint_ratios(scenario: &Scenario) -> PageResult {
    let Means { certificate, alpha, beta, constraint_ratios, edge: e } = means(scenario)?;
    let (edge, constraint_ratio) = (scenario.graph.edges[e], constraint_ratios[e].unwrap_or(0.0));
    let (w, own, phi) = (
        short(edge.w),
        n3(alpha[edge.u]),
        n3((constraint_ratio - alpha[edge.u] / edge.w).max(0.0)),
    );
    let sum = match scenario.algorithm {
        Algorithm::StochasticGreedy => standard_ratio(edge, alpha[edge.u], beta[edge.v]),
        _ => format!("\\frac{{{own}}}{{{w}}} + {phi}"),
    };
    let broken = constraint_ratios
        .iter()
        .flatten()
        .filter(|&&constraint_ratio| !at_most(1.0, constraint_ratio))
        .count();
    let picture = scenario.picture_of(e).with_duals(
        scenario.instance,
        &alpha,
        &beta,
        largest(alpha.iter().chain(&beta).copied()),
    );
    let page = page!(
        format!("{}: \\, {sum} = {} {} 1", scenario.pair_name(e), n3(constraint_ratio), geq(constraint_ratio, 1.0)),
        broken == 0;
        u = edge.u, edge = scenario.pair_name(e), constraint_ratio = n3(constraint_ratio), alpha = own, w, phi,
    )
    .remarking(format!(
        "{} of the {} dual constraints hold.",
        constraint_ratios.iter().flatten().count() - broken,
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
    .aside("Left side / right side of each dual constraint", ratio_table(scenario, &constraint_ratios, e))
    .asking(Answer::number(constraint_ratio, sum))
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

/// The chain from the algorithm's value down to OPT, by way of this LP.
pub(crate) fn finish(scenario: &Scenario, bound: Measure) -> PageResult {
    let found = means(scenario)?;
    let dual = found.alpha.iter().chain(&found.beta).sum::<f64>();
    let (value, lp, opt) =
        (scenario.expected()?, scenario.value(bound)?, scenario.value(Measure::Opt)?);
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
    let answer = Answer::number(value, format!("0.632 · {}", n3(dual)))
        .slip(dual / F, "The dual objective is E[ALG] divided by F, so multiply it by F.");
    let dual_values = scenario.picture().with_duals(
        scenario.instance,
        &found.alpha,
        &found.beta,
        largest(found.alpha.iter().chain(&found.beta).copied()),
    );
    Ok(page!(numbers, equal(value, F * dual) && at_most(lp, dual) && at_most(opt, lp); dual = n3(dual))
        .remarking(format!("On this graph, E[ALG] / OPT = {}.", n3(value / opt)))
        .show("The expected dual solution", dual_values.clone())
        .below("The inequalities, to scale", bars(&chain))
        .posing("The expected dual solution", dual_values)
        .asking(answer))
}
