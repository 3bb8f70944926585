//! What the two primal-dual proofs for deterministic edges share.

use crate::course::prelude::*;
use crate::display::figures::Picture;
use crate::model::Refusal;

/// With deterministic edges OPT is a maximum-weight matching, which is quick to find.
pub(crate) fn opt(scenario: &Scenario) -> Result<f64, Refusal> {
    scenario.value(if scenario.graph.has_deterministic_edges() {
        Measure::Prophet
    } else {
        Measure::Opt
    })
}

/// Where every edge is deterministic, probabilities and patience say nothing.
pub(crate) fn sure(scenario: &Scenario, mut picture: Picture) -> Picture {
    if scenario.graph.has_deterministic_edges() && scenario.graph.is_vertex_weighted() {
        picture.links.iter_mut().for_each(|link| link.label = "".into());
        picture.online.iter_mut().for_each(|node| node.notes.clear());
    }
    picture
}

pub(crate) fn matching_lp(scenario: &Scenario) -> PageResult {
    let (graph, share) = (scenario.graph, |u: Offline| {
        [0.3, 0.9, 0.6, 0.8, 0.4][(u.0 + scenario.case as usize) % 5]
    });
    let (mut alpha, mut beta) =
        (vec![0.0f64; graph.offline_count()], vec![0.0f64; graph.online_count()]);
    scenario
        .played
        .edges
        .iter()
        .for_each(|edge| alpha[edge.u] = alpha[edge.u].max(share(edge.u) * edge.w));
    scenario
        .played
        .edges
        .iter()
        .for_each(|edge| beta[edge.v] = beta[edge.v].max(edge.w - alpha[edge.u]));
    let (cost, v) = (alpha.iter().chain(&beta).sum::<f64>(), graph.edges[scenario.edge()].v);
    let (numbers, holds) = rising(&[opt(scenario)?, scenario.value(Measure::LpOld)?, cost]);
    let is_feasible = graph.edges.iter().all(|edge| at_most(edge.w, alpha[edge.u] + beta[edge.v]));
    let gaps = graph
        .star(v)
        .edges
        .iter()
        .map(|edge| format!("{} − {}", short(edge.w), short(alpha[edge.u])));
    let top = largest(alpha.iter().chain(&beta).copied());
    let mut posed =
        sure(scenario, scenario.picture()).with_duals(scenario.instance, &alpha, &beta, top);
    posed.online.iter_mut().for_each(|node| node.gauge = None);
    Ok(page!(numbers, holds && is_feasible; v)
        .show(
            "A feasible dual solution",
            sure(scenario, scenario.picture()).with_duals(scenario.instance, &alpha, &beta, top),
        )
        .posing("The dual variables α", posed)
        .asking(Answer::number(beta[v], format!("max({})", joined(gaps, ", \\, ")))))
}

/// The page for the chain from the dual objective to OPT.
pub(crate) fn chain(scenario: &Scenario, value: f64, cost: f64, is_covered: bool) -> PageResult {
    let (lp, opt) = (scenario.value(Measure::LpOld)?, opt(scenario)?);
    let numbers = format!(
        "{} {} 0.632 · {} \\\\ {} {} {} {} {}",
        n3(value),
        eq(value, F * cost),
        n3(cost),
        n3(cost),
        geq(cost, lp),
        n3(lp),
        geq(lp, opt),
        n3(opt)
    );
    let answer = Answer::number(F * opt, format!("0.632 · {}", short(opt)));
    Ok(page!(numbers, is_covered && equal(value, F * cost) && at_most(lp, cost) && at_most(opt, lp); opt = short(opt))
        .asking(answer)
        .alike_in_every_case())
}
