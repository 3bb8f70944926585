//! The comparisons behind the ticks, and their numbers as text.

use super::page::{Page, page};
use crate::model::{Quantity, fixed, short};

pub(super) fn n2(value: f64) -> String {
    fixed(value, 2)
}

pub(super) fn n3(value: f64) -> String {
    fixed(value, 3)
}

/// With room for the gap to which LPs are solved.
pub(super) fn at_most(a: f64, b: f64) -> bool {
    a <= b + 3.0 * Quantity::EXACT_GAP * b.abs()
}

pub(super) fn equal(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// Five standard deviations of the share of `trials` in which something with this chance happens.
pub(super) fn noise(trials: f64, probability: f64) -> f64 {
    (5.0 * (trials * probability * (1.0 - probability)).max(0.0).sqrt() + 2.0) / trials.max(1.0)
}

pub(super) fn is_plausible(share: f64, trials: f64, probability: f64) -> bool {
    (share - probability).abs() <= noise(trials, probability)
}

// Each of these writes the sign that is true, so that a line of numbers is right also where its
// claim fails.

pub(super) fn leq(a: f64, b: f64) -> char {
    if at_most(a, b) { '≤' } else { '>' }
}

pub(super) fn geq(a: f64, b: f64) -> char {
    if at_most(b, a) { '≥' } else { '<' }
}

pub(super) fn eq(a: f64, b: f64) -> char {
    if equal(a, b) { '=' } else { '≠' }
}

pub(super) fn near(share: f64, trials: f64, probability: f64) -> char {
    if is_plausible(share, trials, probability) { '≈' } else { '≠' }
}

/// Whether a line of numbers has one of those signs for a failure, or that of sets that are not
/// nested.
pub(super) fn shows_failure(numbers: &str) -> bool {
    numbers.contains(['<', '>', '≠', '⊈'])
}

/// TeX for values that should rise from left to right, and whether they do.
pub(super) fn rising(values: &[f64]) -> (String, bool) {
    let links = values.windows(2).map(|pair| format!(" {} {}", leq(pair[0], pair[1]), n3(pair[1])));
    (
        n3(values[0]) + &links.collect::<String>(),
        values.windows(2).all(|pair| at_most(pair[0], pair[1])),
    )
}

pub(super) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// Simpson's rule, so that a tick need not trust an antiderivative.
pub(super) fn integral(to: f64, height: impl Fn(f64) -> f64) -> f64 {
    let width = to / 100.0;
    let strip = |from: f64| {
        (height(from) + 4.0 * height(from + width / 2.0) + height(from + width)) * width / 6.0
    };
    (0..100).map(|at| strip(f64::from(at) * width)).sum()
}

/// The page for the claim that `value` is at least this share of `whole`. Its script may name the
/// true `share`.
pub(super) fn ratio(value: f64, share: f64, whole: f64) -> Page {
    let (floor, factor) = (share * whole, short((share * 1e3).round() / 1e3));
    let numbers =
        format!("{} {} {factor} · {} = {}", n3(value), geq(value, floor), n3(whole), n3(floor));
    page!(numbers, at_most(floor, value); share = n3(value / whole)).remarking(format!(
        "The ratio is {} / {} = {}.",
        n3(value),
        n3(whole),
        n3(value / whole)
    ))
}
