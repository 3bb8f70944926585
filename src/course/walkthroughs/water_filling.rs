//! Water-filling earns 1 − 1/e of a maximum matching, by the primal-dual proof.

use super::the_limit;
use crate::algorithms::water::level_after;
use crate::analysis::duals::charging::g;
use crate::course::prelude::*;
use crate::course::steps::areas::{ChargingAxis, areas_at};
use crate::course::steps::classic;
use crate::course::steps::constraint_ratios::ratio_table;
use crate::course::steps::water_levels::Water;
use crate::model::Edge;

/// The words of its steps are in `water_filling.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "water-filling",
    title: "Water-filling",
    subtitle: "Fractional matching · primal-dual",
    blurb: "If a match may be split, keeping the levels even is (1 − 1/e)-competitive.",
    after: &["the-limit"],
    script: include_str!("water_filling.txt"),
    example: "uneven-levels",
    shows_point,
    algorithm: Algorithm::BalanceSwor,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::DeterministicEdges, Hypothesis::UnitWeights],
    steps: &[
        ("theorem", theorem),
        ("matching-lp", classic::matching_lp),
        ("charging", charging),
        ("offline-share", offline_share),
        ("online-share", online_share),
        ("areas", |scenario| {
            areas_at(scenario, ChargingAxis::Level, Water::new(scenario, END_TIME).edge(scenario).1)
        }),
        ("finish", finish),
        ("tight", tight),
        BREAK_IT,
        Kind::Certificate.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["theorem"],
    breaks: &[Break {
        name: "lowest-first",
        graph: || example("greedy-half"),
        twist: Twist::FirstListed,
        fails_at: "online-share",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::classics::*;
        &[
            ("theorem", FILLS_FIRST_LISTED),
            ("matching-lp", FORGETS_A_DUAL_CONSTRAINT),
            ("offline-share", G_NOT_INTEGRATED),
            ("finish", FILLS_FIRST_LISTED),
            ("tight", FILLS_FIRST_LISTED),
        ]
    },
};

/// A time by which everyone has poured.
const END_TIME: f64 = f64::INFINITY;
/// Sums of water that are equal on paper differ by less.
const TOLERANCE: f64 = 1e-9;

/// The state that the slider asks for, the arrival that is pouring then, and the slider.
fn playing(scenario: &Scenario) -> (Water, Option<Online>, Control) {
    let end = scenario.graph.online_count() as f64;
    let (time, knob) =
        scenario.knob((0.0, end, 0.05), end, |time| format!("Arrivals so far: {}", n2(time)));
    let now = (time > 0.0 && time < end).then_some(Online((time - TOLERANCE) as usize));
    (Water::new(scenario, time), now, Control::Play(Box::new(knob)))
}

/// How well an arrival shows the algorithm: it does not overflow, meets uneven levels, and leaves a
/// neighbour dry.
fn interest(scenario: &Scenario, water: &Water, v: Online) -> usize {
    let edges = || scenario.graph.edges_of(v);
    let wet = || edges().filter(|&e| water.x[e] > TOLERANCE);
    let spreads = wet().count() > 1 && wet().all(|e| water.found[e] + water.x[e] < 1.0 - TOLERANCE);
    let is_uneven =
        wet().any(|e| wet().any(|other| water.found[e] > water.found[other] + TOLERANCE));
    let leaves_dry = wet().count() < edges().count();
    4 * usize::from(spreads) + 2 * usize::from(is_uneven) + usize::from(leaves_dry)
}

/// Some arrival spreads its water over uneven levels, and the edge in focus ends partly full.
fn shows_point(scenario: &Scenario) -> bool {
    let water = Water::new(scenario, END_TIME);
    scenario.graph.online().any(|v| interest(scenario, &water, v) >= 6)
        && (0.3..0.9).contains(&water.edge(scenario).1)
}

/// States the theorem and plays the pouring. The tick compares the total water with (1 − 1/e) ·
/// OPT.
fn theorem(scenario: &Scenario) -> PageResult {
    let finished = Water::new(scenario, END_TIME);
    let (water, now, knob) = playing(scenario);
    let v = scenario
        .graph
        .online()
        .max_by_key(|&v| (interest(scenario, &finished, v), scenario.graph.span(v).len()))
        .unwrap_or(Online(0));
    let before = Water::new(scenario, v.0 as f64);
    let level = level_after(&before.levels, scenario.graph.star(v).edges, 1.0);
    let low: Vec<f64> = scenario
        .graph
        .star(v)
        .edges
        .iter()
        .map(|edge| before.levels[edge.u])
        .filter(|&found| found < level)
        .collect();
    let sum = joined(["1".into()].into_iter().chain(low.iter().map(|&found| n2(found))), " + ");
    let even = format!("\\frac{{{sum}}}{{{}}}", low.len().max(1));
    let answer = Answer::number(level, if level < 1.0 { even } else { format!("min(1, {even})") })
        .slip(
            1.0 / scenario.graph.span(v).len().max(1) as f64,
            "Some of its neighbours already hold water.",
        );
    let mut page = ratio(finished.total(), F, classic::opt(scenario)?)
        .show("The amount x poured along each edge", water.picture(scenario, now))
        .aside("The levels", water.vessels(scenario, now))
        .posing(
            format!("{v} has arrived"),
            before
                .picture(scenario, Some(v))
                .with_flows(scenario.graph.edge_ids().map(|e| (e, 0.0))),
        )
        .asking(answer)
        .with(knob);
    page.draft.values.push(("v", v.to_string()));
    Ok(page)
}

/// Shows how water is split between α and β, so that the total is F times the dual objective. This
/// is algebra, and has no tick.
fn charging(scenario: &Scenario) -> PageResult {
    let (water, now, knob) = playing(scenario);
    let (total, alpha) = (water.total(), water.alpha.iter().sum::<f64>());
    let numbers = format!(
        "{} {} 0.632 · ({} + {})",
        n2(total),
        eq(total, F * water.dual_objective()),
        n2(alpha),
        n2(water.dual_objective() - alpha)
    );
    let chart = Chart::new("level y", "fraction given to α").with(
        "g(y) = exp(y − 1)",
        Ink::Text,
        Style::Line,
        curve(0.0, 1.0, g),
    );
    Ok(page!(numbers, true)
        .by_algebra()
        .show("The dual variables so far", water.dual_picture(scenario, now, now))
        .aside("How the water is split between α and β", chart)
        .with(knob))
}

/// Shows that α depends only on the final level h. The tick compares each α with the area under g
/// up to h, divided by F.
fn offline_share(scenario: &Scenario) -> PageResult {
    let water = Water::new(scenario, END_TIME);
    let (e, level) = water.edge(scenario);
    let area = |level: f64| integral(level, g) / F;
    let (u, top) = (scenario.graph.edges[e].u, n3(g(level)));
    let answer = Answer::number(area(level), format!("\\frac{{{top} − 0.368}}{{0.632}}"))
        .slip(g(level) / F, "The integral starts at 0, where g is 1/e.");
    let chart = Chart::new("final level h", "α")
        .with("the integral, divided by F", Ink::Alpha, Style::Line, curve(0.0, 1.0, area))
        .with(
            "the offline vertices",
            Ink::Text,
            Style::Dots,
            water.levels.iter().copied().zip(water.alpha.iter().copied()),
        );
    let numbers = format!(
        "α_{u} = {} {} \\frac{{{top} − 0.368}}{{0.632}}",
        n3(water.alpha[u]),
        eq(water.alpha[u], area(level))
    );
    let holds = scenario
        .graph
        .offline()
        .all(|u| (water.alpha[u] - area(water.levels[u])).abs() < TOLERANCE);
    Ok(page!(numbers, holds; u, h = n3(level), g = top)
        .show(
            "At the end",
            water.dual_picture(scenario, None, None).choosing(scenario.graph, Some(e)),
        )
        .aside("α depends only on the final level", chart)
        .posing("At the end", water.picture(scenario, None))
        .asking(answer)
        .picking())
}

/// Shows β against the final level h of each neighbour. The tick compares β with (1 − g(h)) / F on
/// every edge.
fn online_share(scenario: &Scenario) -> PageResult {
    let water = Water::new(scenario, END_TIME);
    let (e, level) = water.edge(scenario);
    let edge = scenario.graph.edges[e];
    let lower_bound = |level: f64| (1.0 - g(level)) / F;
    let point = |edge: &Edge| (water.levels[edge.u], water.beta[edge.v]);
    let chart = Chart::new("final level h of the offline end", "β of the online end")
        .with(
            "lower bound",
            Ink::BetaSoft,
            Style::Region,
            curve(0.0, 1.0, lower_bound).chain([(0.0, 0.0)]),
        )
        .with("the edges", Ink::Beta, Style::Dots, scenario.graph.edges.iter().map(point));
    let (beta, least) = (water.beta[edge.v], lower_bound(level));
    let numbers = format!(
        "β_{} = {} {} \\frac{{1 − {}}}{{0.632}} = {}",
        edge.v,
        n3(beta),
        geq(beta + TOLERANCE, least),
        n3(g(level)),
        n3(least)
    );
    let holds = scenario
        .graph
        .edges
        .iter()
        .map(point)
        .all(|(level, beta)| lower_bound(level) <= beta + TOLERANCE);
    Ok(page!(numbers, holds; u = edge.u, v = edge.v, h = n2(level))
        .show(
            "At the end",
            water.dual_picture(scenario, None, Some(edge.v)).choosing(scenario.graph, Some(e)),
        )
        .aside("Every edge against the lower bound", chart)
        .picking())
}

/// Shows α + β on every edge. The tick compares each with 1, and checks `classic::chain`.
fn finish(scenario: &Scenario) -> PageResult {
    let water = Water::new(scenario, END_TIME);
    let constraint_ratios: Vec<Option<f64>> = scenario
        .graph
        .edges
        .iter()
        .map(|edge| Some(water.alpha[edge.u] + water.beta[edge.v]))
        .collect();
    let (e, _) = water.edge(scenario);
    let is_feasible = constraint_ratios.iter().flatten().all(|&ratio| at_most(1.0, ratio));
    Ok(classic::chain(scenario, water.total(), water.dual_objective(), is_feasible)?
        .show(
            "At the end",
            water.dual_picture(scenario, None, None).choosing(scenario.graph, Some(e)),
        )
        .aside("α + β on every edge", ratio_table(scenario, &constraint_ratios, e))
        .picking())
}

/// Shows the final levels on the upper-triangular graph. The tick compares the total water with the
/// upper bound that holds for every online algorithm.
fn tight(scenario: &Scenario) -> PageResult {
    let (n, knob) = scenario.count_knob("n =", 2, scenario.vary(&[3, 4, 2]), 40);
    let instance = generated(Generator::new(Family::Triangle, n))?;
    let scenario = scenario.on(&instance);
    let bound = the_limit::upper_bound(n);
    let water = Water::new(&scenario, END_TIME);
    let total = water.total();
    let answer =
        Answer::number(bound, joined(water.levels.iter().map(|&level| short(level)), " + "))
            .slip(n as f64, "That is OPT. The vertices with few neighbours are not filled.");
    Ok(page!(format!("{} {} {}", n3(total), eq(total, bound), n3(bound)), equal(total, bound); n)
        .remarking(format!("The ratio ALG / OPT is {}.", n3(total / n as f64)))
        .show("The final levels", water.vessels(&scenario, None))
        .posing("The online vertices arrive from top to bottom", scenario.picture().bare())
        .asking(answer)
        .with(knob)
        .about(&instance))
}
