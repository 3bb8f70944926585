//! A number that knows how it was obtained.

use super::interval_text::{
    has_no_reliable_digit, outward, range_to_decimals, rounded_range, supported,
};
use super::{fixed, grouped};
use serde::{Deserialize, Serialize};
use serde_json::json;

/// A result together with how far it can be trusted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Quantity {
    /// Exact up to floating-point error. For an LP, the certified relative gap is at most 1e-7.
    Exact(f64),
    /// The true value is proved to lie between the two ends.
    Bracket {
        /// The lower end.
        low: f64,
        /// The upper end.
        high: f64,
    },
    /// A sample mean with a 95% confidence interval.
    Sampled {
        /// The sample mean.
        value: f64,
        /// The interval's lower end.
        low: f64,
        /// The interval's upper end.
        high: f64,
        /// The size of the sample.
        trials: u32,
    },
    /// No value: the text says why, and what to change.
    Unavailable(String),
    /// A bracket whose lower end was raised to a sample's lower confidence limit. Only tables and
    /// figures have these.
    #[doc(hidden)]
    Narrowed { low: f64, high: f64 },
}

/// How the reason begins where results contradict each other.
const FAULT: &str = "This is a fault in probelab";

impl Quantity {
    /// The relative gap up to which a certified LP value counts as exact.
    pub(crate) const EXACT_GAP: f64 = 1e-7;

    /// No value. `why` is shown to the user, and should say what to change.
    pub(crate) fn unavailable(why: impl Into<String>) -> Self {
        Self::Unavailable(why.into())
    }

    /// Stands in for a result that is not finite.
    pub(crate) fn overflow() -> Self {
        Self::unavailable(
            "The weights add up to more than the largest floating-point number. Scale them down.",
        )
    }

    /// In place of a number that cannot be right.
    pub(crate) fn fault(contradiction: String) -> Self {
        Self::Unavailable(format!("{FAULT}: {contradiction}. Please report it, with the graph."))
    }

    /// Whether this came from [`Self::fault`].
    pub(crate) fn is_fault(&self) -> bool {
        matches!(self, Self::Unavailable(why) if why.starts_with(FAULT))
    }

    /// An exact value, or [`Self::overflow`] if it is not finite.
    pub(crate) fn exact(value: f64) -> Self {
        if value.is_finite() { Self::Exact(value + 0.0) } else { Self::overflow() }
    }

    /// The value between a proved lower and upper bound. If they agree to within
    /// [`Self::EXACT_GAP`] it is exact, and takes the larger, so that an upper bound stays one.
    /// Bounds that cross by more are a fault.
    pub(crate) fn certified(low: f64, high: f64) -> Self {
        if !(low.is_finite() && high.is_finite()) {
            Self::overflow()
        } else if low - high > Self::EXACT_GAP * low {
            Self::fault(format!("the lower bound {low} is above the upper bound {high}"))
        } else if high - low <= Self::EXACT_GAP * high {
            Self::exact(high.max(low))
        } else {
            Self::Bracket { low: low + 0.0, high }
        }
    }

    /// The exact value, the middle of a bracket, or the sample mean.
    pub fn value(&self) -> Option<f64> {
        match *self {
            Self::Exact(value) | Self::Sampled { value, .. } => Some(value),
            Self::Bracket { low, high } | Self::Narrowed { low, high } => {
                Some(low / 2.0 + high / 2.0)
            }
            Self::Unavailable(_) => None,
        }
    }

    /// The ends of the bracket or confidence interval. An exact value is both ends.
    pub(crate) fn range(&self) -> Option<(f64, f64)> {
        match *self {
            Self::Exact(value) => Some((value, value)),
            Self::Bracket { low, high }
            | Self::Narrowed { low, high }
            | Self::Sampled { low, high, .. } => Some((low, high)),
            Self::Unavailable(_) => None,
        }
    }

    /// The ends to put in a table. An exact value has none.
    pub(crate) fn interval(&self) -> Option<(f64, f64)> {
        self.range().filter(|_| self.as_exact().is_none())
    }

    /// The one number to put in a table. A range has none.
    pub(crate) fn point(&self) -> Option<f64> {
        match self {
            Self::Bracket { .. } | Self::Narrowed { .. } => None,
            _ => self.value(),
        }
    }

    /// The value, only if it is exact.
    pub(crate) fn as_exact(&self) -> Option<f64> {
        if let Self::Exact(value) = *self { Some(value) } else { None }
    }

    /// `self / whole`, with an interval that holds whenever both of theirs do. If both are samples,
    /// each must therefore have half the risk: see `Expectation::ratio_to`.
    pub(crate) fn over(&self, whole: &Quantity) -> Quantity {
        let (Some((low, high)), Some((least, most))) = (self.range(), whole.range()) else {
            return if self.range().is_none() { self.clone() } else { whole.clone() };
        };
        if least <= 0.0 {
            return Self::unavailable("The ratio is undefined, because the benchmark may be 0.");
        }
        let (low, high) = (low / most, high / least);
        let value = self.value().zip(whole.value()).map_or(low, |(part, whole)| part / whole);
        match (self, whole) {
            (Self::Exact(_), Self::Exact(_)) => Self::exact(value),
            (&Self::Sampled { trials, .. }, _) | (_, &Self::Sampled { trials, .. }) => {
                Self::Sampled { value, low, high, trials }
            }
            (Self::Narrowed { .. }, _) | (_, Self::Narrowed { .. }) => Self::Narrowed { low, high },
            _ => Self::Bracket { low, high },
        }
    }

    /// For people: `3.20`, `3.10 to 3.30` or `≈ 3.2`. A sample shows only the digits that its
    /// interval supports, and the interval too if even its first digit is in doubt.
    pub(crate) fn label(&self, decimals: usize) -> String {
        let shown = |value: f64| fixed(value, decimals);
        match *self {
            Self::Exact(value) => shown(value),
            Self::Bracket { low, high } if shown(low) == shown(high) => shown(high),
            Self::Bracket { low, high } => format!("{} to {}", shown(low), shown(high)),
            Self::Sampled { value, low, high, .. } => {
                let error = (high - low) / 2.0;
                let mean = format!("≈ {}", supported(value, error, decimals));
                if has_no_reliable_digit(value, error) {
                    format!("{mean} ({})", rounded_range(low, high, decimals))
                } else {
                    mean
                }
            }
            Self::Narrowed { low, high } => format!("≈ {}", range_to_decimals(low, high, decimals)),
            Self::Unavailable(_) if self.is_fault() => "fault".into(),
            Self::Unavailable(_) => "n/a".into(),
        }
    }

    /// How the number was obtained, in a few words.
    pub(crate) fn provenance(&self) -> String {
        match *self {
            Self::Exact(_) => "exact".into(),
            Self::Bracket { .. } => "proved range".into(),
            Self::Narrowed { .. } => {
                "95% interval, from a sampled algorithm’s value to a proved upper bound".into()
            }
            Self::Sampled { low, high, trials, .. } => {
                let (low, high) = outward(low, high);
                format!("95% interval {low} to {high}, {} runs", grouped(trials.into()))
            }
            Self::Unavailable(ref why) => why.clone(),
        }
    }

    /// The form that the command line prints.
    pub(crate) fn json(&self) -> serde_json::Value {
        let (value, method) = (self.value(), self.method());
        match self {
            Self::Exact(_) => json!({"value": value, "method": method}),
            Self::Bracket { low, high } | Self::Narrowed { low, high } => {
                json!({"value": value, "method": method, "low": low, "high": high})
            }
            Self::Sampled { low, high, trials, .. } => json!({
                "value": value, "method": method, "low": low, "high": high, "trials": trials
            }),
            Self::Unavailable(why) => json!({"unavailable": why}),
        }
    }

    /// The stable name of how the number was obtained, as in [`Self::json`].
    pub(crate) fn method(&self) -> &'static str {
        match self {
            Self::Exact(_) => "exact",
            Self::Bracket { .. } => "bracket",
            Self::Sampled { .. } => "sampled",
            Self::Narrowed { .. } => "sampled range",
            Self::Unavailable(_) => "unavailable",
        }
    }
}
