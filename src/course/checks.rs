//! The comparisons behind the ticks, and their numbers as text.

use super::page::{Page, page};
use crate::model::{Quantity, fixed, short};

/// A number with two decimals.
pub(super) fn n2(value: f64) -> String {
    fixed(value, 2)
}

/// A number with three decimals.
pub(super) fn n3(value: f64) -> String {
    fixed(value, 3)
}

/// Whether a ≤ b, with room for the relative gap to which LPs are solved.
pub(super) fn at_most(a: f64, b: f64) -> bool {
    a <= b + 3.0 * Quantity::EXACT_GAP * b.abs()
}

/// Whether a = b, with the same room as [`at_most`].
pub(super) fn equal(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// How far the observed frequency of an event may stray from its probability. This is five standard
/// deviations of the binomial count, plus two trials for the sake of rare events, as a fraction of
/// `trials`.
pub(super) fn noise(trials: f64, probability: f64) -> f64 {
    let deviation = (trials * probability * (1.0 - probability)).max(0.0).sqrt();
    (5.0 * deviation + 2.0) / trials.max(1.0)
}

/// Whether a frequency in so many trials lies within [`noise`] of the probability.
pub(super) fn is_plausible(frequency: f64, trials: f64, probability: f64) -> bool {
    (frequency - probability).abs() <= noise(trials, probability)
}

// Each of these writes the sign that is true, so that a line of numbers is right also where its
// claim fails.

/// The sign for the claim a ≤ b.
pub(super) fn leq(a: f64, b: f64) -> char {
    if at_most(a, b) { '≤' } else { '>' }
}

/// The sign for the claim a ≥ b.
pub(super) fn geq(a: f64, b: f64) -> char {
    if at_most(b, a) { '≥' } else { '<' }
}

/// The sign for the claim a = b.
pub(super) fn eq(a: f64, b: f64) -> char {
    if equal(a, b) { '=' } else { '≠' }
}

/// The sign for the claim that a frequency was sampled with this probability.
pub(super) fn near(frequency: f64, trials: f64, probability: f64) -> char {
    if is_plausible(frequency, trials, probability) { '≈' } else { '≠' }
}

/// Whether a line of numbers has one of those signs for a failure, or that of sets that are not
/// nested.
pub(super) fn shows_failure(numbers: &str) -> bool {
    numbers.contains(['<', '>', '≠', '⊈'])
}

/// TeX for a chain of values that should be non-decreasing, and whether it is. There must be at
/// least one value.
pub(super) fn increasing(values: &[f64]) -> (String, bool) {
    let links = values.windows(2).map(|pair| format!(" {} {}", leq(pair[0], pair[1]), n3(pair[1])));
    let chain = n3(values[0]) + &links.collect::<String>();
    let holds = values.windows(2).all(|pair| at_most(pair[0], pair[1]));
    (chain, holds)
}

/// The largest of the values and 0.
pub(super) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// The integral of `height` from 0 to `to`, by Simpson's rule on 100 strips, so that a tick need
/// not trust an antiderivative. For a smooth function the error falls with the fourth power of a
/// strip's width.
pub(super) fn integral(to: f64, height: impl Fn(f64) -> f64) -> f64 {
    let width = to / 100.0;
    let strip = |from: f64| {
        (height(from) + 4.0 * height(from + width / 2.0) + height(from + width)) * width / 6.0
    };
    (0..100).map(|at| strip(f64::from(at) * width)).sum()
}

/// The page for the claim that `value` is at least `guarantee` times `benchmark`. Its script may
/// name the true ratio, as `share`.
pub(super) fn ratio(value: f64, guarantee: f64, benchmark: f64) -> Page {
    let lower_bound = guarantee * benchmark;
    let factor = short((guarantee * 1e3).round() / 1e3);
    let sign = geq(value, lower_bound);
    let numbers =
        format!("{} {sign} {factor} · {} = {}", n3(value), n3(benchmark), n3(lower_bound));
    let achieved = n3(value / benchmark);
    let remark = format!("The ratio is {} / {} = {achieved}.", n3(value), n3(benchmark));
    page!(numbers, at_most(lower_bound, value); share = achieved).remarking(remark)
}
