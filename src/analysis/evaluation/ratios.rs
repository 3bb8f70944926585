//! Statements that rest on several samples. Their risks add up (the union bound), so each sample
//! gets a part of the 5%.

use super::{Expectation, RISK};
use crate::model::{Quantity, Ratio};

impl Expectation {
    fn at_risk(&self, risk: f64) -> Quantity {
        self.tally.as_ref().map_or_else(|| self.value.clone(), |tally| tally.quantity_at(risk))
    }

    fn is_random(&self) -> bool {
        matches!(self.value, Quantity::Sampled { .. } | Quantity::Narrowed { .. })
    }

    /// The ratio to `benchmark`, with a 95% interval if either is sampled. `is_bounded` says that
    /// it cannot exceed 1.
    pub fn ratio_to(&self, benchmark: &Expectation, is_bounded: bool) -> Ratio {
        let (numerator, denominator) = if self.is_random() && benchmark.is_random() {
            (self.at_risk(RISK / 2.0), benchmark.at_risk(RISK / 2.0))
        } else {
            (self.value.clone(), benchmark.value.clone())
        };
        if is_bounded {
            Ratio::of(&numerator, &denominator)
        } else {
            Ratio::unbounded(&numerator, &denominator)
        }
    }

    /// A benchmark's bracket, given the values of policies that it cannot be below. The best of
    /// several sample means is too high in expectation, so the lower end is the best of their
    /// lower confidence limits. That misses with half the usual risk, which leaves the other
    /// half for a ratio's numerator.
    pub fn at_least(&self, policies: &[&Expectation]) -> Expectation {
        let Quantity::Bracket { low, high } = self.value else { return self.clone() };
        let proved =
            policies.iter().filter_map(|policy| policy.value.as_exact()).fold(low, f64::max);
        let samples: Vec<_> = policies.iter().filter_map(|policy| policy.tally.as_ref()).collect();
        // Only the lower end of each interval is used, and that has half of its risk.
        let limits = samples
            .iter()
            .filter_map(|tally| tally.quantity_at(RISK / samples.len() as f64).range());
        let sampled = limits.map(|(low, _)| low).fold(0.0, f64::max);
        match Quantity::certified(proved, high) {
            Quantity::Bracket { .. } if sampled > proved => {
                Quantity::Narrowed { low: sampled.min(high), high }.into()
            }
            other => other.into(),
        }
    }
}
