//! The ratio of a value to a benchmark that it cannot exceed.

use super::{Quantity, rough::rough_range};

pub(crate) struct Share {
    /// Never above 1.
    pub quantity: Quantity,
    /// Where one side is a sample and the other a bracket: the ratio of the mean to each end. No single number would
    /// be honest, since the truth may lie anywhere in a bracket.
    spread: Option<(f64, f64)>,
}

/// The range that is left if a sample's mean is taken as true.
fn believed(quantity: &Quantity) -> Option<(f64, f64)> {
    if let &Quantity::Sampled { value, .. } = quantity { Some((value, value)) } else { quantity.range() }
}

impl Share {
    pub fn of(part: &Quantity, whole: &Quantity) -> Self {
        let capped = |ratio: f64| ratio.min(1.0);
        match (part.over(whole), believed(part).zip(believed(whole))) {
            (Quantity::Sampled { low, high, trials, .. }, Some((part, whole))) => {
                let (least, most) = (capped(part.0 / whole.1), capped(part.1 / whole.0));
                let value = (least + most) / 2.0;
                Self {
                    quantity: Quantity::Sampled { value, low: capped(low), high: capped(high), trials },
                    spread: (least < most).then_some((least, most)),
                }
            }
            (Quantity::Bracket { low, high }, _) => {
                Self { quantity: Quantity::Bracket { low: capped(low), high: capped(high) }, spread: None }
            }
            (Quantity::Narrowed { low, high }, _) => {
                Self { quantity: Quantity::Narrowed { low: capped(low), high: capped(high) }, spread: None }
            }
            (quantity, _) => Self { quantity, spread: None },
        }
    }

    /// As [`Quantity::label`], or `≈ 0.871 to 1.000`.
    pub fn label(&self, decimals: usize) -> String {
        match self.spread.zip(self.quantity.range()) {
            // The upper end may be capped, so the lower one tells the sample's error.
            Some(((least, most), (low, _))) => rough_range(least, most, least - low, decimals),
            _ => self.quantity.label(decimals),
        }
    }

    /// `None` where there is no ratio.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn percent(&self) -> Option<String> {
        let scaled = Self {
            quantity: self.quantity.over(&Quantity::exact(0.01)),
            spread: self.spread.map(|(least, most)| (100.0 * least, 100.0 * most)),
        };
        self.quantity.value().map(|_| scaled.label(1) + "%")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(value: f64) -> Quantity {
        Quantity::Sampled { value, low: value - 2.0, high: value + 2.0, trials: 100 }
    }

    #[test]
    fn a_sample_over_a_bracket_is_a_range_that_ends_at_one() {
        let share = Share::of(&sample(90.0), &Quantity::Bracket { low: 50.0, high: 100.0 });
        assert_eq!(share.label(2), "≈ 0.90 to 1.00");
        assert_eq!(share.percent().unwrap(), "≈ 90 to 100%");
        assert_eq!(share.quantity, Quantity::Sampled { value: 0.95, low: 0.88, high: 1.0, trials: 100 });
    }

    #[test]
    fn a_better_policy_narrows_a_bracket_and_the_ratios_to_it() {
        let (range, known) = (Quantity::Bracket { low: 50.0, high: 100.0 }, Quantity::exact(60.0));
        assert_eq!(range.at_least([&known, &sample(55.0)]), Quantity::Bracket { low: 60.0, high: 100.0 });
        let narrowed = range.at_least([&sample(90.0), &known]);
        assert_eq!(narrowed.label(2), "≈ 90 to 100");
        assert_eq!(Share::of(&known, &narrowed).label(3), "≈ 0.600 to 0.667");
        assert_eq!((narrowed.point(), known.at_least([&sample(61.0)])), (None, known));
    }

    #[test]
    fn other_shares_keep_their_form() {
        let (whole, range) = (Quantity::exact(100.0), Quantity::Bracket { low: 50.0, high: 100.0 });
        assert_eq!(Share::of(&sample(90.0), &whole).label(3), "≈ 0.90");
        assert_eq!(Share::of(&sample(100.5), &whole).label(2), "≈ 1.00");
        assert_eq!(Share::of(&Quantity::exact(60.0), &range).label(1), "0.6 to 1.0");
        assert_eq!(Share::of(&Quantity::exact(60.0), &whole).percent().unwrap(), "60.0%");
        assert_eq!(Share::of(&whole, &Quantity::exact(0.0)).percent(), None);
    }
}
