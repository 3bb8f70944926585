//! What a difference between two expected values says of which is larger.

use super::interval_text::{outward_beside, supported};
use super::{Quantity, named_enum, significant};

named_enum! {
    /// How an algorithm compares with a baseline.
    pub(crate) enum Verdict {
        Higher = "higher", "Higher";
        Lower = "lower", "Lower";
        /// Both values are exact, and the same.
        Equal = "equal", "Equal";
        /// The interval of their difference holds 0.
        Unclear = "unclear", "Unclear";
    }
}

impl Verdict {
    /// The verdict on a value minus the baseline's. `None` if that difference is unavailable.
    pub fn of(difference: &Quantity) -> Option<Self> {
        let (low, high) = difference.range()?;
        Some(if low > 0.0 {
            Self::Higher
        } else if high < 0.0 {
            Self::Lower
        } else if difference.as_exact().is_some() {
            Self::Equal
        } else {
            Self::Unclear
        })
    }
}

/// A difference for people, as its signed value and its interval. A range has no value, and an exact
/// difference no interval. Rounding never carries an end across 0.
pub(crate) fn difference_in_words(difference: &Quantity) -> [String; 2] {
    let signed = |text: String| {
        let is_positive =
            !text.starts_with(['−', '-']) && text.contains(|c| ('1'..='9').contains(&c));
        if is_positive { format!("+{text}") } else { text }
    };
    let interval = |low: f64, high: f64| {
        let [low, high, _] = outward_beside(low, high, 0.0);
        format!("{} to {}", signed(low), signed(high))
    };
    match *difference {
        Quantity::Exact(value) => [signed(significant(value, 4)), "exact".into()],
        Quantity::Sampled { value, low, high, .. } => {
            let value = supported(value, (high - low) / 2.0, 9);
            [format!("≈ {}", signed(value)), interval(low, high)]
        }
        Quantity::Bracket { low, high } | Quantity::Narrowed { low, high } => {
            [String::new(), interval(low, high)]
        }
        Quantity::Unavailable(_) => [difference.label(0), String::new()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_printed_interval_agrees_with_the_verdict() {
        let cases = [
            (0.0123, 0.0101, 0.0145, "higher", ["≈ +0.012", "+0.0101 to +0.0145"]),
            (-0.5, -0.999_97, -0.000_03, "lower", ["≈ −0.5", "−0.99997 to −0.00003"]),
            (0.0, -0.004, 0.004, "unclear", ["≈ 0.000", "−0.0040 to +0.0040"]),
        ];
        for (value, low, high, verdict, words) in cases {
            let difference = Quantity::Sampled { value, low, high, trials: 100 };
            assert_eq!(Verdict::of(&difference).unwrap().name(), verdict);
            assert_eq!(difference_in_words(&difference), words);
        }
        assert_eq!(Verdict::of(&Quantity::exact(0.0)), Some(Verdict::Equal));
        assert_eq!(difference_in_words(&Quantity::exact(-0.000_4)), ["−0.0004", "exact"]);
    }
}
