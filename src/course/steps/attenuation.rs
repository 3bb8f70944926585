//! Example 7.3, and the attenuation that repairs it.

use crate::analysis::evaluation::rounding;
use crate::course::prelude::*;
use crate::model::{Instance, Refusal};

fn example_with(epsilon: f64) -> Result<Instance, Refusal> {
    generated(Generator { epsilon, ..Generator::new(Family::Example73, 2) })
}

/// An algorithm's ratio to the LP on Example 7.3, in random order.
fn lp_ratio(scenario: &Scenario, algorithm: Algorithm, epsilon: f64) -> Result<f64, Refusal> {
    let instance = example_with(epsilon)?;
    let scenario = scenario.on(&instance).using(algorithm, Arrival::Random);
    Ok(scenario.expected()? / scenario.value(Measure::LpNew)?)
}

fn ratio_curve(scenario: &Scenario, algorithm: Algorithm) -> Result<Vec<(f64, f64)>, Refusal> {
    let epsilons = (0..=25).map(|at| (f64::from(at) / 50.0).max(0.001));
    epsilons.map(|epsilon| Ok((epsilon, lp_ratio(scenario, algorithm, epsilon)?))).collect()
}

/// Shows the ratio of Algorithm 8 on Example 7.3 tending to 1/2 with ε. The tick compares the exact
/// ratio with its closed form.
pub(crate) fn example_7_3(scenario: &Scenario) -> PageResult {
    let (epsilon, knob) =
        scenario.knob((0.01, 0.5, 0.01), scenario.vary(&[0.1, 0.2, 0.3]), |epsilon| {
            format!("ε = {}", n2(epsilon))
        });
    let instance = example_with(epsilon)?;
    let ratio = lp_ratio(scenario, scenario.algorithm, epsilon)?;
    let chart = Chart::new("ε", "E[ALG] / LP")
        .with("Algorithm 8", Ink::Good, Style::Line, ratio_curve(scenario, Algorithm::LpRounding)?)
        .with(
            "with attenuation (next step)",
            Ink::Muted,
            Style::Line,
            ratio_curve(scenario, Algorithm::AttenuatedRounding)?,
        )
        .level("1/2", Ink::Text, 0.5)
        .zoomed();
    let earned = (1.0 + epsilon) / 2.0 + epsilon * (1.0 - epsilon / 2.0);
    let lp = 1.0 + epsilon;
    let answer =
        Answer::number(lp / 2.0, format!("\\frac{{1}}{{2}} + \\frac{{1}}{{2}} · {}", n2(epsilon)))
            .slip(
                0.5,
                "The vertex is also available if the light edge arrived first and was inactive.",
            );
    let numbers =
        format!("{} {} \\frac{{{}}}{{{}}}", n3(ratio), eq(ratio, earned / lp), n3(earned), n3(lp));
    Ok(page!(numbers, equal(ratio, earned / lp); epsilon = n2(epsilon))
        .show("Example 7.3", scenario.on(&instance).picture())
        .aside("The ratio tends to 1/2", chart.marking(epsilon, "ε", Ink::Text))
        .asking(answer)
        .with(knob)
        .about(&instance))
}

/// A page about `e`, whose tick compares how often each edge is matched in runs of attenuated
/// rounding with z times the fraction `kept`.
fn against_runs(
    scenario: &Scenario,
    arrival: Arrival,
    z: &[f64],
    e: EdgeId,
    kept: impl Fn(EdgeId) -> f64,
) -> PageResult {
    let algorithm = if let Twist::Algorithm(other) = scenario.twist {
        other
    } else {
        Algorithm::AttenuatedRounding
    };
    let sampled =
        scenario.frequencies(&scenario.using(algorithm, arrival).runs(RUNS)?, &[Outcome::Matched]);
    let plain = rounding::edge_probabilities(scenario.paper_graph()?, arrival, z);
    let wanted = |e: EdgeId| z[e] * kept(e);
    let mut table = Table::new(["Edge", "$z$", "Algorithm 8", "Attenuated", "In 2,000 runs"]);
    for e in scenario.graph.edge_ids().filter(|&e| z[e] > 1e-12) {
        table
            .row([scenario.pair_name(e), n3(z[e]), n3(plain[e]), n3(wanted(e)), n3(sampled[e])])
            .about(refs(scenario.graph, [e]));
    }
    let sign = near(sampled[e], RUNS, wanted(e));
    Ok(page!(
        format!(
            "{}: \\, {} {sign} {} · {} = {}",
            scenario.pair_name(e),
            n3(sampled[e]),
            n3(kept(e)),
            n3(z[e]),
            n3(wanted(e))
        ),
        scenario.graph.edge_ids().all(|e| is_plausible(sampled[e], RUNS, wanted(e)))
    )
    .show("The graph", scenario.picture_of(e))
    .aside("The probability of a match", table)
    .with(Control::NewDraw)
    .picking())
}

/// Shows attenuation in random order, which keeps the fraction (1 − exp(−Z)) / Z of each edge's z.
/// The tick compares that with sampled runs, and the fraction with 1 − 1/e.
pub(crate) fn in_random_order(scenario: &Scenario) -> PageResult {
    let z = scenario.flow()?.z;
    let loads = scenario.by_offline(&z);
    let e = scenario.edge_by(|e| z[e]);
    let kept = |e: EdgeId| {
        let load = loads[scenario.graph.edges[e].u];
        if load > 0.0 { -libm::expm1(-load) / load } else { 1.0 }
    };
    let mut page = against_runs(scenario, scenario.arrival, &z, e, kept)?;
    page.holds &= scenario.graph.edge_ids().all(|e| at_most(F, kept(e)));
    Ok(page)
}

/// Shows attenuation in the listed order. The tick compares how often each edge is matched in
/// sampled runs with z / 2.
pub(crate) fn in_fixed_order(scenario: &Scenario) -> PageResult {
    let z = scenario.flow()?.z;
    let earlier = |e: EdgeId| {
        (0..e.0)
            .filter(|&at| scenario.graph.edges[at].u == scenario.graph.edges[e].u)
            .fold(0.0, |sum, at| sum + z[at])
    };
    let e = scenario.edge_by(|e| z[e] * (earlier(e) + 0.01));
    let edge = scenario.graph.edges[e];
    let sum = earlier(e);
    let mut page = against_runs(scenario, Arrival::Fixed, &z, e, |_| 0.5)?;
    page.draft.values.extend([
        ("u", edge.u.to_string()),
        ("v", edge.v.to_string()),
        ("sum", n3(sum)),
    ]);
    let answer = Answer::number(1.0 / (2.0 - sum), format!("\\frac{{1/2}}{{1 − {} / 2}}", n3(sum)));
    Ok(page.asking(
        answer.slip(0.5, "That would be right if the offline vertex were always available."),
    ))
}
