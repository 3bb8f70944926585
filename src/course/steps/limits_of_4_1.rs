//! Why the proof of Theorem 4.1 cannot give more: Example 4.3, and other choices of g.

use super::areas::{ChargingAxis, area_chart};
use crate::course::prelude::*;
use crate::model::{Instance, Refusal};

/// Shows OPT / LP on Example 4.3 tending to 1 − 1/e. The tick compares it with 1 − (1 − 1/n)ⁿ.
pub(crate) fn tightness(scenario: &Scenario) -> PageResult {
    tightness_of(scenario, |n| generated(Generator::new(Family::Example43, n)))
}

/// The step `tightness`, where `build` makes the example with so many arrivals.
pub(crate) fn tightness_of(
    scenario: &Scenario,
    build: fn(usize) -> Result<Instance, Refusal>,
) -> PageResult {
    let (n, knob) = scenario.count_knob("Arrivals n =", 1, scenario.vary(&[5, 3, 4, 2]), 20);
    let values = |n: usize| {
        let instance = build(n)?;
        let scenario = scenario.on(&instance);
        Ok((scenario.value(Measure::Opt)?, scenario.value(Measure::LpOld)?))
    };
    let all = (1..=20).map(values).collect::<Result<Vec<_>, Refusal>>()?;
    let instance = build(n)?;
    let (opt, lp) = all[n - 1];
    let formula = format!("1 − (1 − 1/{n})^{{{n}}}");
    let some = 1.0 - libm::pow(1.0 - 1.0 / n as f64, n as f64);
    let chart = Chart::new("arrivals n", "OPT / LP")
        .counting("OPT / LP", Ink::Good, Style::Dotted, all.iter().map(|(opt, lp)| opt / lp))
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let numbers = format!("\\frac{{{}}}{{{}}} {} {formula}", n3(opt), n3(lp), eq(opt / lp, some));
    Ok(page!(numbers, equal(opt / lp, some); n)
        .show("Example 4.3", scenario.on(&instance).picture())
        .aside("Towards 1 − 1/e", chart.marking(n as f64, "n", Ink::Text))
        .asking(
            Answer::number(some, formula)
                .slip(1.0, "That is the value of the LP. In the game, every probe may fail."),
        )
        .with(knob)
        .about(&instance))
}

/// Shows what ratio the proof gives with another curve in the place of g. This is algebra, and has
/// no tick.
pub(crate) fn other_curves(scenario: &Scenario) -> PageResult {
    let shape = scenario.curve;
    let (least, usual, most) = shape.parameters();
    let (k, knob) = scenario.knob((least, most, 0.05), usual, |k| format!("k = {}", n2(k)));
    let ratio = shape.provable_ratio(k);
    let shares = Chart::new("critical time", "sum of the shares")
        .with(
            "α share + β share",
            Ink::Critical,
            Style::Line,
            curve(0.0, 1.0, |c| shape.share(k, c)),
        )
        .with("if unmatched without v₀", Ink::Beta, Style::Dots, [(1.0, shape.area(k, 1.0))])
        .level("1 − 1/e", Ink::Text, F)
        .level(format!("provable ratio {}", n3(ratio)), Ink::Good, ratio);
    Ok(page!(format!("F = {} {} 0.632", n3(ratio), leq(ratio, F)), true)
        .by_algebra()
        .remarking(if equal(ratio, F) {
            "This g gives the full 1 − 1/e.".into()
        } else {
            format!("This g proves only {}.", n3(ratio))
        })
        .show("The two shares at critical time 0.5", area_chart(ChargingAxis::Time, shape, k, 0.5))
        .aside("Their sum, as the critical time varies", shares)
        .with(Control::Curve)
        .with(knob))
}
