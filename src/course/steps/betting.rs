//! The test martingale that checks the counterexample, on a graph whose expected value is known.
//!
//! To test a hypothetical expectation m, each run multiplies M by 1 + λ (m − X) / (top − m), where
//! X is the run's value and is at most `top`. If m is the expectation, M is a nonnegative
//! martingale, so by Ville's inequality it ever reaches 1/δ with probability at most δ.

use super::counterexample::{SMALL_LADDER, small_ladder};
use crate::analysis::evaluation;
use crate::course::prelude::*;
use crate::experiments::{Scouts, refutation};
use crate::model::{Refusal, grouped};

/// The λ of the martingale's factor.
const STAKE: f64 = 0.5;
/// About 0.3 above the expectation.
const GUESS: f64 = 3.1;
/// The number of runs that each martingale sees.
const BETS: f64 = 400.0;
const TEST_RUNS: u32 = 4_000;

/// Shows two test martingales on the same runs. The tick checks that the one for the exact
/// expectation stays below the rejection level, and that the one for `GUESS` reaches it.
pub(crate) fn bet(scenario: &Scenario) -> PageResult {
    bet_on(scenario, |scenario| scenario.runs(BETS))
}

/// The step `bet` on the runs that `sample` makes, which must be independent.
pub(crate) fn bet_on(
    scenario: &Scenario,
    sample: fn(&Scenario) -> Result<Vec<Run>, Refusal>,
) -> PageResult {
    let instance = small_ladder()?;
    let scenario = scenario.on(&instance);
    let top = instance.graph.offline_count() as f64;
    let exact = scenario.expected()?;
    let runs = sample(&scenario)?;
    let factor = |guess: f64, value: f64| 1.0 + STAKE * (guess - value) / (top - guess);
    // The martingale's logarithm after each run.
    let martingale = |guess: f64| {
        let mut logarithm = 0.0;
        let mut path = Vec::with_capacity(runs.len());
        for run in &runs {
            logarithm += libm::log10(factor(guess, run.value(scenario.graph)));
            path.push(logarithm);
        }
        path
    };
    let rejection_level = libm::log10(2.0 / Scouts::RISK);
    let [fair, winning] = [exact, GUESS].map(martingale);
    let reached = |path: &[f64]| path.iter().position(|&logarithm| logarithm >= rejection_level);
    let fate = |guess: f64, path: &[f64]| {
        let words = match reached(path) {
            Some(at) => format!("is rejected after {} runs", at + 1),
            None => "is not rejected".into(),
        };
        format!("m = {} \\text{{ {words}}}", short(guess))
    };
    let numbers = format!("{} \\\\ {}", fate(exact, &fair), fate(GUESS, &winning));
    let holds = reached(&fair).is_none() && reached(&winning).is_some();
    let chart = Chart::new("runs", "M, as a power of ten")
        .counting(format!("m = {GUESS}, too high"), Ink::Good, Style::Line, winning)
        .counting(format!("m = {}, the expectation", short(exact)), Ink::Muted, Style::Line, fair)
        .level("rejection level", Ink::Text, rejection_level)
        .zoomed();
    Ok(page!(numbers, holds; runs = BETS)
        .show(SMALL_LADDER, scenario.picture().bare())
        .aside("Two test martingales on the same runs", chart)
        .about(&instance))
}

/// Offers the check of the counterexample, whose large sample runs in the page. The tick tries the
/// same confidence interval on a small graph, and checks that it contains the exact expectation.
pub(crate) fn check(scenario: &Scenario) -> PageResult {
    let instance = small_ladder()?;
    let exact = scenario.on(&instance).expected()?;
    let interval = |trials: u32| {
        evaluation::sample(
            &instance.graph,
            refutation::subject(),
            scenario.seed,
            0..trials,
            &mut |_| {},
        )
        .map(|tally| tally.watched(Scouts::RISK))
    };
    let (mut lows, mut highs) = (Vec::new(), Vec::new());
    for trials in [100, 40, 20, 10, 5, 2, 1].map(|part| TEST_RUNS / part) {
        let (low, high) = interval(trials)?;
        lows.push((f64::from(trials), low));
        highs.push((f64::from(trials), high));
    }
    let (numbers, holds) = increasing(&[lows[lows.len() - 1].1, exact, highs[highs.len() - 1].1]);
    let chart = Chart::new("runs", "weight matched")
        .with(
            "confidence interval",
            Ink::GoodMid,
            Style::Region,
            highs.into_iter().chain(lows.into_iter().rev()),
        )
        .level("the exact expectation", Ink::Text, exact)
        .zoomed();
    let numbers = format!("\\text{{with 4 rungs: }} {numbers}");
    let page = page!(numbers, holds; runs = grouped(TEST_RUNS.into()))
        .remarking("The verdict on the conjecture comes from the check that you run.");
    Ok(Page { has_live_check: true, ..page }
        .show("The method, tried on a graph with 4 rungs", chart)
        .about_example("scouts"))
}
