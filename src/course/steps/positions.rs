//! The core of Theorem 7.2: in random order, an arrival finds its neighbour available with
//! probability at least 1/2.
//!
//! At position t each other vertex has come earlier with probability (t − 1) / (n − 1), and their
//! z at the neighbour add up to at most 1. The union bound leaves 1 − (t − 1) / (n − 1), whose
//! average over t is 1/2.

use crate::analysis::duals::charging;
use crate::analysis::evaluation::rounding;
use crate::course::prelude::*;

/// What the sampled runs show about one position of an edge's online end.
#[derive(Clone, Copy, Default)]
struct PositionCount {
    /// In how many runs it arrived there.
    arrived: f64,
    /// In how many of those it found the offline end available.
    available: f64,
}

/// The counts for each position at which the online end of `e` can arrive.
fn found_available(scenario: &Scenario, runs: &[Run], e: EdgeId) -> Vec<PositionCount> {
    let edge = scenario.graph.edges[e];
    let mut counts = vec![PositionCount::default(); scenario.graph.online_count()];
    for run in runs {
        let place = run.turns.iter().position(|turn| turn.arriver.v == edge.v).unwrap_or(0);
        let is_available = charging::matched_arrival(scenario.graph, run, edge.u)
            .is_none_or(|matched_arrival| matched_arrival.time >= run.turns[place].arriver.time);
        counts[place].arrived += 1.0;
        if is_available {
            counts[place].available += 1.0;
        }
    }
    counts
}

/// For each position of the online end of `e`, the exact probability that it finds the offline end
/// available, if the earlier arrivals are a random set.
fn available_by_place(scenario: &Scenario, z: &[f64], e: EdgeId) -> Vec<f64> {
    let edge = scenario.graph.edges[e];
    let others = scenario
        .graph
        .online()
        .filter(|&v| v != edge.v)
        .map(|v| scenario.graph.find_edge(edge.u, v).map_or(0.0, |other| z[other]));
    rounding::available_by_position(&others.collect::<Vec<_>>())
}

/// The union bound on that probability, for an arrival after so many others.
fn lower_bound(scenario: &Scenario, earlier: usize) -> f64 {
    1.0 - earlier as f64 / (scenario.graph.online_count() - 1).max(1) as f64
}

fn place_chart(scenario: &Scenario, exact: &[f64]) -> Chart {
    Chart::new("position t", "P[available]")
        .counting("exact", Ink::Alpha, Style::Dotted, exact.iter().copied())
        .counting(
            "lower bound",
            Ink::Text,
            Style::Dashed,
            (0..exact.len()).map(|earlier| lower_bound(scenario, earlier)),
        )
}

/// Shows the probability that an arrival at position t finds its neighbour available. For every
/// edge and position, the tick compares it with the union bound and with sampled runs.
pub(crate) fn union_bound(scenario: &Scenario) -> PageResult {
    let z = scenario.flow()?.z;
    let runs = scenario.runs(RUNS)?;
    let n = scenario.graph.online_count();
    let e = scenario
        .edge_by(|e| if z[e] > 1e-9 { -available_by_place(scenario, &z, e)[n - 1] } else { -2.0 });
    let mut exact = available_by_place(scenario, &z, e);
    let mut usual = scenario.vary(&[4, 2, 3]);
    if scenario.arrival == Arrival::Fixed {
        // The vertex has one place, and the same others are always before it.
        let edge = scenario.graph.edges[e];
        usual = edge.v.0 + 1;
        exact[edge.v] = (0..e.0)
            .filter(|&at| scenario.graph.edges[at].u == edge.u)
            .map(|at| 1.0 - z[at])
            .product();
    }
    let (t, knob) = scenario.count_knob("Position t =", 1, usual, n);
    let holds = scenario.graph.edge_ids().all(|e| {
        let probabilities = available_by_place(scenario, &z, e);
        let counts = found_available(scenario, &runs, e);
        probabilities.into_iter().zip(counts).enumerate().all(|(earlier, (probability, count))| {
            let PositionCount { arrived, available } = count;
            at_most(lower_bound(scenario, earlier), probability + 1e-12)
                && (arrived == 0.0 || is_plausible(available / arrived, arrived, probability))
        })
    });
    let edge = scenario.graph.edges[e];
    let share = format!("\\frac{{{}}}{{{}}}", t - 1, (n - 1).max(1));
    let answer = Answer::number(1.0 - lower_bound(scenario, t - 1), &share).slip(
        t as f64 / n as f64,
        "The other vertex cannot be in position t, so leave that position out of both counts.",
    );
    let numbers = format!(
        "{}, \\, t = {t}: \\, {} {} 1 − {share}",
        scenario.pair_name(e),
        n3(exact[t - 1]),
        geq(exact[t - 1] + 1e-12, lower_bound(scenario, t - 1))
    );
    Ok(page!(numbers, holds; v = edge.v, t, n, others = n - 1)
        .show("The graph", scenario.picture_of(e))
        .aside(
            format!("The probability that {} finds {} available", edge.v, edge.u),
            place_chart(scenario, &exact),
        )
        .asking((n > 1).then_some(answer))
        .with(knob)
        .picking())
}

/// Averages over the positions. For every edge, the tick compares the probability that its offline
/// end is available with 1/2 and with sampled runs.
pub(crate) fn half_available(scenario: &Scenario) -> PageResult {
    let z = scenario.flow()?.z;
    let runs = scenario.runs(RUNS)?;
    let n = scenario.graph.online_count();
    let exact = |e: EdgeId| available_by_place(scenario, &z, e).iter().sum::<f64>() / n as f64;
    let sampled = |e: EdgeId| {
        found_available(scenario, &runs, e).iter().map(|count| count.available).sum::<f64>() / RUNS
    };
    let e = scenario.edge_by(|e| if z[e] > 1e-9 { -sampled(e) } else { -2.0 });
    let edge = scenario.graph.edges[e];
    let sign = near(sampled(e), RUNS, exact(e));
    let numbers = format!(
        "{}: \\, \\text{{sampled }} {} {sign} {} {} 1/2",
        scenario.pair_name(e),
        n3(sampled(e)),
        n3(exact(e)),
        geq(exact(e), 0.5)
    );
    let holds = scenario
        .graph
        .edge_ids()
        .all(|e| at_most(0.5, exact(e)) && is_plausible(sampled(e), RUNS, exact(e)));
    let chart =
        place_chart(scenario, &available_by_place(scenario, &z, e)).level("1/2", Ink::Muted, 0.5);
    Ok(page!(numbers, holds)
        .show("The graph", scenario.picture_of(e))
        .aside(format!("The probability that {} finds {} available", edge.v, edge.u), chart)
        .picking())
}
