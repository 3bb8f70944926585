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

/// Drops probabilities and patience from a picture of a vertex-weighted graph whose edges are all
/// deterministic, where they say nothing.
pub(crate) fn uncluttered(scenario: &Scenario, mut picture: Picture) -> Picture {
    if scenario.graph.has_deterministic_edges() && scenario.graph.is_vertex_weighted() {
        for link in &mut picture.links {
            link.label = "".into();
        }
        for node in &mut picture.online {
            node.notes.clear();
        }
    }
    picture
}

/// Shows the matching LP and a feasible solution of its dual, with arbitrary α and the least β that
/// they allow. The tick checks every dual constraint, and that OPT ≤ LP ≤ dual objective.
pub(crate) fn matching_lp(scenario: &Scenario) -> PageResult {
    let graph = scenario.graph;
    let fraction = |u: Offline| [0.3, 0.9, 0.6, 0.8, 0.4][(u.0 + scenario.case as usize) % 5];
    let mut alpha = vec![0.0f64; graph.offline_count()];
    let mut beta = vec![0.0f64; graph.online_count()];
    for edge in scenario.played.edges.iter() {
        alpha[edge.u] = alpha[edge.u].max(fraction(edge.u) * edge.w);
    }
    for edge in scenario.played.edges.iter() {
        beta[edge.v] = beta[edge.v].max(edge.w - alpha[edge.u]);
    }
    let dual: f64 = alpha.iter().chain(&beta).sum();
    let v = graph.edges[scenario.edge()].v;
    let (numbers, holds) = increasing(&[opt(scenario)?, scenario.value(Measure::LpOld)?, dual]);
    let is_feasible = graph.edges.iter().all(|edge| at_most(edge.w, alpha[edge.u] + beta[edge.v]));
    let gaps = graph
        .star(v)
        .edges
        .iter()
        .map(|edge| format!("{} − {}", short(edge.w), short(alpha[edge.u])));
    let top = largest(alpha.iter().chain(&beta).copied());
    let mut posed =
        uncluttered(scenario, scenario.picture()).with_duals(scenario.instance, &alpha, &beta, top);
    for node in &mut posed.online {
        node.gauge = None;
    }
    Ok(page!(numbers, holds && is_feasible; v)
        .show(
            "A feasible dual solution",
            uncluttered(scenario, scenario.picture()).with_duals(
                scenario.instance,
                &alpha,
                &beta,
                top,
            ),
        )
        .posing("The dual variables α", posed)
        .asking(Answer::number(beta[v], format!("max({})", joined(gaps, ", \\, ")))))
}

/// The page for the chain from the dual objective to OPT. Its tick needs `is_feasible`, that
/// `value` is F times `dual`, and that `dual` ≥ LP ≥ OPT.
pub(crate) fn chain(scenario: &Scenario, value: f64, dual: f64, is_feasible: bool) -> PageResult {
    let (lp, opt) = (scenario.value(Measure::LpOld)?, opt(scenario)?);
    let numbers = format!(
        "{} {} 0.632 · {} \\\\ {} {} {} {} {}",
        n3(value),
        eq(value, F * dual),
        n3(dual),
        n3(dual),
        geq(dual, lp),
        n3(lp),
        geq(lp, opt),
        n3(opt)
    );
    let holds = is_feasible && equal(value, F * dual) && at_most(lp, dual) && at_most(opt, lp);
    Ok(page!(numbers, holds))
}
