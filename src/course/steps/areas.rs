//! The two shares of an edge as areas under and over g, which the proofs by time, level and rank
//! have in common.

use super::run_pair::RunPair;
use crate::analysis::duals::{Curve, charging};
use crate::course::prelude::*;
use crate::model::fixed;

/// What g is a function of in a proof.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ChargingAxis {
    Time,
    Level,
    Rank,
}

impl ChargingAxis {
    /// Its label, and the name of the value that decides an edge.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            ChargingAxis::Time => ("arrival time y", "critical time"),
            ChargingAxis::Level => ("level y", "final level"),
            ChargingAxis::Rank => ("rank y", "critical rank"),
        }
    }
}

/// The area under g up to `c`, and the band over g(c). By time the area is the online share, and
/// otherwise the offline.
pub(crate) fn area_chart(axis: ChargingAxis, shape: Curve, k: f64, c: f64) -> Chart {
    let level = shape.at(k, c);
    let height = |y: f64| shape.at(k, y);
    let name = |name: &str, size: f64| format!("{name} {}", n3(size));
    let band = [(0.0, level), (1.0, level), (1.0, 1.0), (0.0, 1.0)];
    let under = curve(0.0, c, height).chain([(c, 0.0), (0.0, 0.0)]);
    let (offline, online) = (("offline share", Ink::AlphaSoft), ("online share", Ink::BetaSoft));
    let ((upper, upper_ink), (lower, lower_ink)) =
        if axis == ChargingAxis::Time { (offline, online) } else { (online, offline) };
    let (axis_label, critical_name) = axis.names();
    Chart::new(axis_label, "g(y)")
        .with(name(upper, 1.0 - level), upper_ink, Style::Region, band)
        .with(name(lower, shape.area(k, c)), lower_ink, Style::Region, under)
        .with("g", Ink::Text, Style::Line, curve(0.0, 1.0, height))
        .marking(c, format!("{} {}", critical_name, n2(c)), Ink::Critical)
}

/// The step `areas_at` for arrival times, starting at the critical time of the chosen edge.
pub(crate) fn areas(scenario: &Scenario) -> PageResult {
    areas_at(scenario, ChargingAxis::Time, RunPair::chosen(scenario)?.critical)
}

/// Shows that 1 − g(τ) and the area under g up to τ add up to 1 − 1/e at every τ. The slider starts
/// at `usual`. This is algebra, and has no tick.
pub(crate) fn areas_at(scenario: &Scenario, axis: ChargingAxis, usual: f64) -> PageResult {
    let (_, name) = axis.names();
    // The slider has two decimals.
    let usual = (usual * 100.0).round() / 100.0;
    let (c, knob) = scenario.knob((0.0, 1.0, 0.01), usual, |c| {
        format!("{}{} {}", name[..1].to_uppercase(), &name[1..], n2(c))
    });
    let over = 1.0 - charging::g(c);
    let under = integral(c, charging::g);
    let numbers = format!("{} + {} = {}", fixed(over, 4), fixed(under, 4), fixed(over + under, 3));
    Ok(page!(numbers, true)
        .by_algebra()
        .show("The two shares", area_chart(axis, Curve::Exponential, 1.0, c))
        .with(knob))
}
