//! The interval by betting that checks the counterexample, on a graph whose mean is known.

use super::counterexample::{SMALL_LADDER, small_ladder};
use super::prelude::*;
use crate::evaluation;
use crate::experiments::{Scouts, refutation};
use crate::model::grouped;

const STAKE: f64 = 0.5;
/// About 0.3 above the mean.
const GUESS: f64 = 3.1;
const BETS: f64 = 400.0;
const TEST_RUNS: u32 = 4_000;

pub(super) fn bet(lab: &Lab) -> Made {
    let instance = small_ladder()?;
    let (lab, top) = (lab.on(&instance), instance.graph.offline_count() as f64);
    let (exact, runs) = (lab.expected()?, lab.runs(BETS)?);
    let factor = |guess: f64, value: f64| 1.0 + STAKE * (guess - value) / (top - guess);
    // The money after each run, as a power of ten.
    let money = |guess: f64| {
        let play = |digits: &mut f64, run: &Run| {
            *digits += libm::log10(factor(guess, run.value(lab.graph)));
            Some(*digits)
        };
        runs.iter().scan(0.0, play).collect::<Vec<f64>>()
    };
    let (goal, [fair, winning]) = (libm::log10(2.0 / Scouts::RISK), [exact, GUESS].map(money));
    let reached = |money: &[f64]| money.iter().position(|&digits| digits >= goal);
    let fate = |guess: f64, money: &[f64]| {
        let words = reached(money).map_or("stands".into(), |at| format!("is ruled out after {} runs", at + 1));
        format!("m = {} \\text{{ {words}}}", short(guess))
    };
    let numbers = format!("{} \\\\ {}", fate(exact, &fair), fate(GUESS, &winning));
    let holds = reached(&fair).is_none() && reached(&winning).is_some();
    let chart = Chart::new("runs", "money, as a power of ten")
        .counting(format!("m = {GUESS}, too high"), Ink::Good, Style::Line, winning)
        .counting(format!("m = {}, the true mean", short(exact)), Ink::Muted, Style::Line, fair)
        .level("two million", Ink::Text, goal)
        .zoomed();
    let earned = lab.vary(&[2.0, 4.0, 3.0]);
    let working = format!("1 + {STAKE} · \\frac{{{GUESS} − {earned}}}{{{top} − {GUESS}}}");
    Ok(page!(numbers, holds; top, guess = GUESS, stake = STAKE, earned, runs = BETS)
        .show(SMALL_LADDER, lab.picture().bare())
        .aside("Two bets on the same runs", chart)
        .asking(Answer::number(factor(GUESS, earned), working))
        .about(&instance))
}

/// The large sample runs in the page. The tick tries the same interval here.
pub(super) fn check(lab: &Lab) -> Made {
    let instance = small_ladder()?;
    let exact = lab.on(&instance).expected()?;
    let interval = |trials: u32| {
        evaluation::sample(&instance.graph, refutation::subject(), lab.seed, 0..trials, &mut |_| {})
            .map(|tally| tally.watched(Scouts::RISK))
    };
    let mut table = Table::new(["Runs", "Floor", "Exact mean", "Ceiling"]);
    let mut ends = [0.0; 3];
    for trials in [TEST_RUNS / 100, TEST_RUNS / 10, TEST_RUNS] {
        let (low, high) = interval(trials)?;
        table.row([grouped(trials.into()), n3(low), n3(exact), n3(high)]);
        ends = [low, exact, high];
    }
    let (numbers, holds) = rising(&ends);
    let page = page!(format!("\\text{{a ladder of 4 rungs: }} {numbers}"), holds; runs = grouped(TEST_RUNS.into()))
        .remarking("The line itself rests on the check that you run.");
    Ok(Page { has_live_check: true, ..page }
        .show("The same interval on a ladder of 4 rungs", table)
        .about_example("scouts"))
}
