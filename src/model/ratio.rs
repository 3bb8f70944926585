//! The ratio of a value to a benchmark.

use super::Quantity;
use super::interval_text::rounded_range;

/// Each side may be off by the gap at which an LP counts as exact.
const ROUNDING: f64 = 2.0 * Quantity::EXACT_GAP;

/// A value over a benchmark, with an interval that holds whenever both of theirs do.
pub(crate) struct Ratio {
    pub quantity: Quantity,
    /// At least one side is a range. No single number would be honest then, even if the other is a
    /// sample, since the truth may lie anywhere in the range.
    is_range: bool,
    /// The ratio came out above 1, although it cannot be.
    is_contradicted: bool,
}

impl Ratio {
    /// For a `whole` that `part` may exceed.
    pub fn unbounded(part: &Quantity, whole: &Quantity) -> Self {
        Self {
            quantity: part.over(whole),
            is_range: part.point().is_none() || whole.point().is_none(),
            is_contradicted: false,
        }
    }

    /// For a `whole` that `part` is proved not to exceed. So an interval ends at 1, and one that
    /// starts above 1 is reported.
    pub fn of(part: &Quantity, whole: &Quantity) -> Self {
        let Self { quantity, is_range, .. } = Self::unbounded(part, whole);
        let has_ratio = quantity.value().is_some();
        let quantity = match quantity {
            Quantity::Exact(low) | Quantity::Bracket { low, .. } if low > 1.0 + ROUNDING => {
                Quantity::fault(format!("a ratio that cannot exceed 1 came out as {low} or more"))
            }
            Quantity::Sampled { low, .. } | Quantity::Narrowed { low, .. }
                if low > 1.0 + ROUNDING =>
            {
                Quantity::unavailable(format!(
                    "This ratio cannot exceed 1, but its 95% confidence interval starts at {low}. \
                     Either this is one of the few samples whose interval misses the true value, \
                     or it is a fault in probelab. A larger sample will tell which."
                ))
            }
            Quantity::Exact(ratio) => Quantity::Exact(ratio.min(1.0)),
            Quantity::Bracket { low, high } => {
                Quantity::Bracket { low: low.min(1.0), high: high.min(1.0) }
            }
            Quantity::Narrowed { low, high } => {
                Quantity::Narrowed { low: low.min(1.0), high: high.min(1.0) }
            }
            Quantity::Sampled { value, low, high, trials } => {
                let (low, high) = (low.min(1.0), high.min(1.0));
                let value = if is_range { (low + high) / 2.0 } else { value.min(1.0) };
                Quantity::Sampled { value, low, high, trials }
            }
            unavailable @ Quantity::Unavailable(_) => unavailable,
        };
        let is_contradicted = has_ratio && quantity.value().is_none();
        Self { quantity, is_range, is_contradicted }
    }

    /// A function of several ratios that increases with each, such as their mean or their minimum.
    /// Its interval holds whenever all of theirs do. Each must have a value.
    pub fn combined(ratios: &[&Ratio], function: fn(&[f64]) -> f64) -> Self {
        let quantities = || ratios.iter().map(|ratio| &ratio.quantity);
        let (lows, highs): (Vec<f64>, Vec<f64>) = quantities().filter_map(Quantity::range).unzip();
        let values: Vec<f64> = quantities().filter_map(Quantity::value).collect();
        let (low, high) = (function(&lows), function(&highs));
        let trials = |quantity: &Quantity| match *quantity {
            Quantity::Sampled { trials, .. } => Some(trials),
            _ => None,
        };
        let quantity = match quantities().filter_map(trials).min() {
            _ if ratios.is_empty() => Quantity::unavailable("It has a ratio on no graph."),
            Some(trials) => Quantity::Sampled { value: function(&values), low, high, trials },
            None if quantities().any(|own| matches!(own, Quantity::Narrowed { .. })) => {
                Quantity::Narrowed { low, high }
            }
            None if low < high => Quantity::Bracket { low, high },
            None => Quantity::exact(low),
        };
        let is_range = low < high && ratios.iter().any(|ratio| ratio.is_range);
        Self { quantity, is_range, is_contradicted: false }
    }

    /// Gives a sampled ratio the interval of another estimate of it, widened to hold its own value.
    /// An interval that was cut off at 1 stays so.
    pub fn set_interval(&mut self, other: &Quantity) {
        if let Quantity::Sampled { value, low, high, .. } = &mut self.quantity
            && let Some((other_low, other_high)) = other.range()
        {
            let most = high.max(1.0);
            (*low, *high) = (other_low.min(*value), other_high.min(most).max(*value));
        }
    }

    /// What to report, if the ratio is above 1 although it cannot be.
    pub fn contradiction(&self) -> Option<String> {
        self.is_contradicted.then(|| self.quantity.provenance())
    }

    /// The one number to put in a table. A range has none.
    pub fn point(&self) -> Option<f64> {
        if self.is_range { None } else { self.quantity.point() }
    }

    /// As [`Quantity::label`], or `≈ 0.87 to 1.00`.
    pub fn label(&self, decimals: usize) -> String {
        match self.quantity {
            Quantity::Sampled { low, high, .. } if self.is_range => {
                format!("≈ {}", rounded_range(low, high, decimals))
            }
            _ => self.quantity.label(decimals),
        }
    }

    /// The label as a percentage, or `None` where there is no ratio.
    pub fn percent(&self) -> Option<String> {
        self.quantity.value()?;
        let scaled = Self { quantity: self.quantity.over(&Quantity::exact(0.01)), ..*self };
        Some(scaled.label(1) + "%")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(value: f64) -> Quantity {
        Quantity::Sampled { value, low: value - 2.0, high: value + 2.0, trials: 100 }
    }

    #[test]
    fn a_sample_over_a_bracket_is_a_range_that_holds_the_sample_s_interval_and_ends_at_one() {
        let ratio = Ratio::of(&sample(90.0), &Quantity::Bracket { low: 50.0, high: 100.0 });
        assert_eq!(ratio.label(2), "≈ 0.88 to 1.00");
        assert_eq!(ratio.percent().unwrap(), "≈ 88 to 100%");
        assert_eq!(
            ratio.quantity,
            Quantity::Sampled { value: 0.94, low: 0.88, high: 1.0, trials: 100 }
        );
    }

    #[test]
    fn other_shares_keep_their_form() {
        let (whole, range) = (Quantity::exact(100.0), Quantity::Bracket { low: 50.0, high: 100.0 });
        assert_eq!(Ratio::of(&sample(90.0), &whole).label(3), "≈ 0.90");
        assert_eq!(Ratio::of(&sample(100.5), &whole).label(2), "≈ 1.00");
        assert_eq!(Ratio::of(&Quantity::exact(60.0), &range).label(1), "0.6 to 1.0");
        assert_eq!(Ratio::of(&Quantity::exact(60.0), &whole).percent().unwrap(), "60.0%");
        assert_eq!(Ratio::of(&whole, &Quantity::exact(0.0)).percent(), None);
    }

    #[test]
    fn a_contradiction_past_rounding_is_reported_and_not_hidden() {
        assert_eq!(Quantity::certified(1.0 + 1e-9, 1.0), Quantity::Exact(1.0 + 1e-9));
        assert!(
            Quantity::certified(1.0 + 1e-6, 1.0).is_fault()
                && Quantity::certified(1e-30, 0.0).is_fault()
        );
        let (whole, range) = (Quantity::exact(100.0), Quantity::Bracket { low: 50.0, high: 100.0 });
        assert_eq!(
            Ratio::of(&Quantity::exact(100.0 + 1e-9), &whole).quantity,
            Quantity::Exact(1.0)
        );
        for whole in [whole, range] {
            assert_eq!(Ratio::of(&Quantity::exact(100.001), &whole).label(3), "fault");
            assert!(
                Ratio::of(&sample(103.0), &whole)
                    .contradiction()
                    .unwrap()
                    .contains("cannot exceed 1")
            );
            assert_eq!(Ratio::unbounded(&sample(103.0), &whole).quantity.range().unwrap().0, 1.01);
        }
    }

    #[test]
    fn a_sample_without_a_sure_digit_shows_its_interval() {
        let two_runs = Quantity::Sampled { value: 812.0, low: 0.0, high: 2_000.0, trials: 2 };
        assert_eq!(two_runs.label(2), "≈ 800 (0 to 2000)");
        assert_eq!(Ratio::of(&two_runs, &Quantity::exact(1_000.0)).label(3), "≈ 0.8 (0.0 to 1.0)");
        assert_eq!(sample(812.0).label(2), "≈ 812");
    }
}
