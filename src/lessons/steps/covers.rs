//! Whether the prices cover every edge, in one run and on average, and the chain from there to OPT.

use super::prelude::*;
use crate::duals::{Certificate, certify, charging};
use crate::figures::Cell;
use crate::model::{Quantity, Refusal};

/// The mean prices, and each edge's cover under them.
struct Means {
    certificate: Certificate,
    alpha: Vec<f64>,
    beta: Vec<f64>,
    covers: Vec<Option<f64>>,
    /// The chosen edge, or the one with the least cover.
    edge: EdgeId,
}

fn means(lab: &Lab) -> Result<Means, Refusal> {
    let certificate = certify(lab.graph, lab.setup(), lab.seed, None)?;
    let value = |quantity: &Quantity| lab.trust(Input::Expected, quantity.value().unwrap_or(0.0));
    let covers: Vec<Option<f64>> = certificate.covers.iter().map(|cover| cover.as_ref().map(value)).collect();
    Ok(Means {
        alpha: certificate.alpha.iter().map(value).collect(),
        beta: certificate.beta.iter().map(value).collect(),
        edge: lab.edge_by(|e| -covers[e].unwrap_or(0.0)),
        covers,
        certificate,
    })
}

pub(super) fn cover_table(lab: &Lab, covers: &[Option<f64>], chosen: EdgeId) -> Table {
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

pub(super) fn single_run(lab: &Lab) -> Made {
    let runs = lab.runs(100.0)?;
    let least = |run: &Run| charging::covers(lab.graph, run).into_iter().flatten().fold(f64::INFINITY, f64::min);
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
    .remarking(format!("This run leaves {broken} of {} edges uncovered.", covers.iter().flatten().count()))
    .show("One run", lab.charged_picture(run, END).choosing(lab.graph, Some(e)))
    .aside("Every edge’s cover in this run", cover_table(lab, &covers, e))
    .with(Control::Coins)
    .picking()
    .asking(Answer::yes_or_no(at_most(1.0, cover), format!("The left side over the right is ${sum}$."))))
}

pub(super) fn averages(lab: &Lab) -> Made {
    let Means { certificate, alpha, beta, covers, edge: e } = means(lab)?;
    let (edge, limit) = (lab.graph.edges[e], covers[e].filter(|_| certificate.is_exact).ok_or(TOO_LARGE)?);
    let (count, knob) = lab.count_knob("Runs:", 1, 2_000, 5_000);
    let (mut sums, mut values) = (vec![0.0; lab.graph.edges.len()], Vec::new());
    for run in lab.runs(count as f64)? {
        let own = charging::covers(lab.graph, &run);
        sums.iter_mut().zip(&own).for_each(|(sum, cover)| *sum += cover.unwrap_or(0.0));
        values.push(sums[e] / (values.len() + 1) as f64);
    }
    let sampled: Vec<Option<f64>> = lab.graph.edge_ids().map(|e| covers[e].map(|_| sums[e] / count as f64)).collect();
    // No run gives a larger cover than this, so a cover over it lies between 0 and 1.
    let range = 1.0 + largest(lab.graph.star(edge.v).edges.iter().map(|own| own.w)) / F / edge.gain();
    let mean = sums[e] / count as f64;
    let chart = Chart::new("runs", "mean cover")
        .counting("mean so far", Ink::Good, Style::Line, values)
        .level("exact mean", Ink::Text, limit)
        .level("needed", Ink::Bad, 1.0);
    let answer = Answer::number(limit, standard_cover(edge, alpha[edge.u], beta[edge.v]))
        .slip((alpha[edge.u] + beta[edge.v]) / edge.gain(), "α counts only with the chance p.");
    Ok(page!(
        format!("{}: \\, {} → {} {} 1", lab.pair_name(e), n3(mean), n3(limit), geq(limit, 1.0)),
        at_most(1.0, limit) && is_plausible(mean / range, count as f64, limit / range);
        u = edge.u, v = edge.v, w = short(edge.w), p = short(edge.p), alpha = n3(alpha[edge.u]), beta = n3(beta[edge.v]),
    )
    .show(format!("The cover of {}", lab.pair_name(e)), chart)
    .aside(format!("Mean covers over {count} runs"), cover_table(lab, &sampled, e))
    .posing("The graph", lab.picture_of(e))
    .with(knob)
    .with(Control::Coins)
    .picking()
    .asking(answer))
}

pub(super) fn covers(lab: &Lab) -> Made {
    let Means { certificate, alpha, beta, covers, edge: e } = means(lab)?;
    certificate.is_feasible().ok_or(TOO_LARGE)?;
    let (edge, cover) = (lab.graph.edges[e], covers[e].unwrap_or(0.0));
    let (w, own, phi) = (short(edge.w), n3(alpha[edge.u]), n3((cover - alpha[edge.u] / edge.w).max(0.0)));
    let sum = match lab.algorithm {
        Algorithm::StochasticGreedy => standard_cover(edge, alpha[edge.u], beta[edge.v]),
        _ => format!("\\frac{{{own}}}{{{w}}} + {phi}"),
    };
    let broken = covers.iter().flatten().filter(|&&cover| !at_most(1.0, cover)).count();
    let picture =
        lab.picture_of(e).with_duals(lab.instance, &alpha, &beta, largest(alpha.iter().chain(&beta).copied()));
    let method = if certificate.is_exact { "exact" } else { "sampled" };
    let page = page!(
        format!("{}: \\, {sum} = {} {} 1", lab.pair_name(e), n3(cover), geq(cover, 1.0)),
        broken == 0;
        u = edge.u, edge = lab.pair_name(e), cover = n3(cover), alpha = own, w, phi,
    )
    .remarking(format!(
        "{} of {} edges are covered.",
        covers.iter().flatten().count() - broken,
        covers.iter().flatten().count()
    ))
    .show(
        if certificate.phi.is_empty() {
            "The mean prices"
        } else {
            "The mean prices, where β stands for $\\sum OPT(v, R) · φ$"
        },
        picture,
    )
    .aside(format!("Every edge’s cover, on average · {method}"), cover_table(lab, &covers, e))
    .asking(Answer::number(cover, sum))
    .picking();
    let mut ledger = Table::new(["$v$", "$R$", "$OPT(v, R)$", "$E[φ_{v,R}]$"]);
    for phi in certificate.phi.iter().take(200) {
        ledger.row([phi.v.to_string(), joined(&phi.free, " "), n2(phi.best), n3(phi.mean)]);
    }
    let page = if ledger.rows.is_empty() { page } else { page.below("The ledger, on average", ledger) };
    Ok(Page { min_cover: certificate.min_cover(), may_fail: lab.algorithm == Algorithm::DpGreedy, ..page })
}

/// The chain from the algorithm's value down to OPT, by way of this LP.
pub(super) fn finish(lab: &Lab, bound: Measure) -> Made {
    let found = means(lab)?;
    let dual =
        found.certificate.is_exact.then(|| found.alpha.iter().chain(&found.beta).sum::<f64>()).ok_or(TOO_LARGE)?;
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
        ("The mean prices", dual, Ink::Alpha),
        ("The LP", lp, Ink::Flow),
        ("OPT", opt, Ink::Muted),
        (lab.algorithm.title(), value, Ink::Good),
        ("(1 − 1/e) · OPT", F * opt, Ink::GoodMid),
    ];
    let answer = Answer::number(value, format!("0.632 · {}", n3(dual)))
        .slip(dual / F, "The prices were scaled up by 1/F, so the matching is smaller than their cost.");
    let prices = lab.picture().with_duals(
        lab.instance,
        &found.alpha,
        &found.beta,
        largest(found.alpha.iter().chain(&found.beta).copied()),
    );
    Ok(page!(numbers, equal(value, F * dual) && at_most(lp, dual) && at_most(opt, lp); dual = n3(dual))
        .remarking(format!("Here the algorithm earns {} of OPT.", n3(value / opt)))
        .show("The mean prices", prices.clone())
        .below("The chain, to scale", bars(&chain))
        .posing("The mean prices", prices)
        .asking(answer))
}
