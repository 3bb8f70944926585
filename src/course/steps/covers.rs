//! Whether the dual solution is feasible, in one run and in expectation, and the chain from there to OPT.

use crate::analysis::duals::{Certificate, certify, charging};
use crate::course::prelude::*;
use crate::display::figures::Cell;
use crate::model::{Quantity, Refusal};

/// The exact expected dual solution, and for each edge the left side of its dual constraint over the right.
struct Means {
    certificate: Certificate,
    alpha: Vec<f64>,
    beta: Vec<f64>,
    covers: Vec<Option<f64>>,
    /// The chosen edge, or the one with the least cover.
    edge: EdgeId,
}

fn means(lab: &Lab) -> Result<Means, Refusal> {
    let certificate = Some(certify(lab.played, lab.setup(), lab.seed, None)?)
        .filter(|own| own.is_exact)
        .ok_or(TOO_LARGE)?;
    let value = |quantity: &Quantity| quantity.value().unwrap_or(0.0);
    let [alpha, beta] = [&certificate.alpha, &certificate.beta]
        .map(|own| own.iter().map(value).collect::<Vec<f64>>());
    let covers: Vec<Option<f64>> = if lab.algorithm == Algorithm::StochasticGreedy {
        let edges = lab.graph.edges.iter();
        edges
            .map(|edge| {
                (edge.gain() > 0.0).then(|| alpha[edge.u] / edge.w + beta[edge.v] / edge.gain())
            })
            .collect()
    } else {
        certificate.covers.iter().map(|cover| cover.as_ref().map(value)).collect()
    };
    Ok(Means { alpha, beta, edge: lab.edge_by(|e| -covers[e].unwrap_or(0.0)), covers, certificate })
}

pub(crate) fn cover_table(lab: &Lab, covers: &[Option<f64>], chosen: EdgeId) -> Table {
    let cell = |e: EdgeId| -> Option<Cell> {
        let (cover, bold) = (covers[e]?, if e == chosen { "*" } else { "" });
        let holds = at_most(1.0, cover);
        Some(judged(format!("{bold}{}{bold}", if holds { n2(cover) } else { n3(cover) }), holds))
    };
    Table::of_edges(lab.graph, cell)
}

/// TeX for an edge's cover in LP-dual-standard.
fn standard_cover(edge: crate::model::Edge, alpha: f64, beta: f64) -> String {
    format!("\\frac{{{} · {} + {}}}{{{} · {0}}}", short(edge.p), n3(alpha), n3(beta), short(edge.w))
}

pub(crate) fn single_run(lab: &Lab) -> Made {
    let runs = lab.runs(100.0)?;
    let least = |run: &Run| {
        charging::covers(lab.graph, run).into_iter().flatten().fold(f64::INFINITY, f64::min)
    };
    let run = runs.iter().find(|run| !at_most(1.0, least(run))).unwrap_or(&runs[0]);
    let covers = charging::covers(lab.graph, run);
    let e = lab.edge_by(|e| lab.vary(&[-1.0, 1.0]) * covers[e].unwrap_or(0.0));
    let (edge, cover) = (lab.graph.edges[e], covers[e].unwrap_or(0.0));
    let (alpha, beta) = charging::totals(lab.graph, &charging::charges(lab.graph, run), END);
    let sum = format!("{} = {}", standard_cover(edge, alpha[edge.u], beta[edge.v]), n2(cover));
    let broken = covers.iter().flatten().filter(|&&cover| !at_most(1.0, cover)).count();
    Ok(page!(
        format!("{}: \\, {sum} {} 1", lab.pair_name(e), geq(cover, 1.0)),
        at_most(1.0, cover);
        u = edge.u, v = edge.v, edge = lab.pair_name(e),
    )
    .in_doubt()
    .remarking(format!(
        "This run violates {broken} of the {} dual constraints.",
        covers.iter().flatten().count()
    ))
    .show("One run", lab.charged_picture(run, END).choosing(lab.graph, Some(e)))
    .aside("Left side / right side of (4.4), in this run", cover_table(lab, &covers, e))
    .with(Control::Coins)
    .picking()
    .asking(Answer::yes_or_no(
        at_most(1.0, cover),
        format!("The left side divided by the right side is ${sum}$."),
    )))
}

pub(crate) fn averages(lab: &Lab) -> Made {
    let Means { alpha, beta, covers, edge: e, .. } = means(lab)?;
    let (edge, limit) = (lab.graph.edges[e], covers[e].unwrap_or(0.0));
    let (count, knob) = lab.count_knob("Runs:", 1, 2_000, 5_000);
    let (mut sums, mut values) = (vec![0.0; lab.graph.edges.len()], Vec::new());
    for run in lab.runs(count as f64)? {
        let own = charging::covers(lab.graph, &run);
        sums.iter_mut().zip(&own).for_each(|(sum, cover)| *sum += cover.unwrap_or(0.0));
        values.push(sums[e] / (values.len() + 1) as f64);
    }
    let sampled: Vec<Option<f64>> =
        lab.graph.edge_ids().map(|e| covers[e].map(|_| sums[e] / count as f64)).collect();
    // No run gives a larger cover than this, so a cover over it lies between 0 and 1.
    let range =
        1.0 + largest(lab.graph.star(edge.v).edges.iter().map(|own| own.w)) / F / edge.gain();
    let mean = sums[e] / count as f64;
    let chart = Chart::new("runs", "left side / right side")
        .counting("sample mean", Ink::Good, Style::Line, values)
        .level("expectation", Ink::Text, limit)
        .level("required", Ink::Bad, 1.0);
    let answer = Answer::number(limit, standard_cover(edge, alpha[edge.u], beta[edge.v])).slip(
        (alpha[edge.u] + beta[edge.v]) / edge.gain(),
        "In the constraint, α is multiplied by p.",
    );
    Ok(page!(
        format!("{}: \\, {} → {} {} 1", lab.pair_name(e), n3(mean), n3(limit), geq(limit, 1.0)),
        at_most(1.0, limit) && is_plausible(mean / range, count as f64, limit / range);
        u = edge.u, v = edge.v, w = short(edge.w), p = short(edge.p), alpha = n3(alpha[edge.u]), beta = n3(beta[edge.v]),
    )
    .show(format!("The dual constraint of {}", lab.pair_name(e)), chart)
    .aside(format!("Left side / right side, mean of {count} runs"), cover_table(lab, &sampled, e))
    .posing("The graph", lab.picture_of(e))
    .with(knob)
    .with(Control::Coins)
    .picking()
    .asking(answer))
}

pub(crate) fn covers(lab: &Lab) -> Made {
    let Means { certificate, alpha, beta, covers, edge: e } = means(lab)?;
    let (edge, cover) = (lab.graph.edges[e], covers[e].unwrap_or(0.0));
    let (w, own, phi) =
        (short(edge.w), n3(alpha[edge.u]), n3((cover - alpha[edge.u] / edge.w).max(0.0)));
    let sum = match lab.algorithm {
        Algorithm::StochasticGreedy => standard_cover(edge, alpha[edge.u], beta[edge.v]),
        _ => format!("\\frac{{{own}}}{{{w}}} + {phi}"),
    };
    let broken = covers.iter().flatten().filter(|&&cover| !at_most(1.0, cover)).count();
    let picture = lab.picture_of(e).with_duals(
        lab.instance,
        &alpha,
        &beta,
        largest(alpha.iter().chain(&beta).copied()),
    );
    let page = page!(
        format!("{}: \\, {sum} = {} {} 1", lab.pair_name(e), n3(cover), geq(cover, 1.0)),
        broken == 0;
        u = edge.u, edge = lab.pair_name(e), cover = n3(cover), alpha = own, w, phi,
    )
    .remarking(format!(
        "{} of the {} dual constraints hold.",
        covers.iter().flatten().count() - broken,
        covers.iter().flatten().count()
    ))
    .show(
        if certificate.phi.is_empty() {
            "The expected dual solution"
        } else {
            "The expected dual solution, where β stands for $\\sum OPT(v, R) · φ$"
        },
        picture,
    )
    .aside("Left side / right side of each dual constraint", cover_table(lab, &covers, e))
    .asking(Answer::number(cover, sum))
    .picking();
    let mut ledger = Table::new(["$v$", "$R$", "$OPT(v, R)$", "$E[φ_{v,R}]$"]);
    for phi in certificate.phi.iter().take(200) {
        ledger.row([phi.v.to_string(), joined(&phi.free, " "), n2(phi.best), n3(phi.mean)]);
    }
    let page =
        if ledger.rows.is_empty() { page } else { page.below("The expected values of φ", ledger) };
    Ok(Page {
        min_cover: certificate.min_cover(),
        may_fail: lab.algorithm == Algorithm::DpGreedy,
        ..page
    })
}

/// The chain from the algorithm's value down to OPT, by way of this LP.
pub(crate) fn finish(lab: &Lab, bound: Measure) -> Made {
    let found = means(lab)?;
    let dual = found.alpha.iter().chain(&found.beta).sum::<f64>();
    let (value, lp, opt) = (lab.expected()?, lab.value(bound)?, lab.value(Measure::Opt)?);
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
        (lab.algorithm.title(), value, Ink::Good),
        ("(1 − 1/e) · OPT", F * opt, Ink::GoodMid),
    ];
    let answer = Answer::number(value, format!("0.632 · {}", n3(dual)))
        .slip(dual / F, "The dual objective is E[ALG] divided by F, so multiply it by F.");
    let prices = lab.picture().with_duals(
        lab.instance,
        &found.alpha,
        &found.beta,
        largest(found.alpha.iter().chain(&found.beta).copied()),
    );
    Ok(page!(numbers, equal(value, F * dual) && at_most(lp, dual) && at_most(opt, lp); dual = n3(dual))
        .remarking(format!("On this graph, E[ALG] / OPT = {}.", n3(value / opt)))
        .show("The expected dual solution", prices.clone())
        .below("The inequalities, to scale", bars(&chain))
        .posing("The expected dual solution", prices)
        .asking(answer))
}
