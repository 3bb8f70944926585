//! Statements that rest on several samples. Their risks add up (the union bound), so each sample
//! gets a part of the 5%.

use super::{Expectation, RISK};
use crate::model::{Quantity, Ratio};

impl Expectation {
    fn at_risk(&self, risk: f64) -> Quantity {
        match &self.tally {
            Some(tally) if risk != RISK => tally.quantity_at(risk),
            _ => self.value.clone(),
        }
    }

    fn is_random(&self) -> bool {
        matches!(self.value, Quantity::Sampled { .. } | Quantity::Narrowed { .. })
    }

    /// The ratio to `benchmark`, with a 95% interval if either is sampled. `is_bounded` says that
    /// it cannot exceed 1.
    pub fn ratio_to(&self, benchmark: &Expectation, is_bounded: bool) -> Ratio {
        self.ratio_at_risk(benchmark, is_bounded, RISK)
    }

    /// The same with an interval that misses with probability at most `risk`.
    pub fn ratio_at_risk(&self, benchmark: &Expectation, is_bounded: bool, risk: f64) -> Ratio {
        let each = if self.is_random() && benchmark.is_random() { risk / 2.0 } else { risk };
        let (numerator, denominator) = (self.at_risk(each), benchmark.at_risk(each));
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
        self.at_least_at_risk(policies, RISK)
    }

    /// The same for ratios whose intervals may miss with probability `risk`.
    pub fn at_least_at_risk(&self, policies: &[&Expectation], risk: f64) -> Expectation {
        let Quantity::Bracket { low, high } = self.value else { return self.clone() };
        let proved =
            policies.iter().filter_map(|policy| policy.value.as_exact()).fold(low, f64::max);
        let samples: Vec<_> = policies.iter().filter_map(|policy| policy.tally.as_ref()).collect();
        // Only the lower end of each interval is used, and that has half of its risk.
        let limits = samples
            .iter()
            .filter_map(|tally| tally.quantity_at(risk / samples.len() as f64).range());
        let sampled = limits.map(|(low, _)| low).fold(0.0, f64::max);
        match Quantity::certified(proved, high) {
            Quantity::Bracket { .. } if sampled > proved => {
                Quantity::Narrowed { low: sampled.min(high), high }.into()
            }
            other => other.into(),
        }
    }
}
