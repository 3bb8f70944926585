//! Confidence intervals for the expectation of values in [0, 1], by betting (Waudby-Smith and
//! Ramdas, arXiv 2010.09686).
//!
//! To test whether the expectation exceeds m, fix a stake λ in [0, 1) and multiply the factors 1 +
//! λ(X/m − 1) over the values X. If the expectation is m, this product is a test martingale: it is
//! non-negative and starts at 1. By Ville's inequality it ever reaches 1/risk with probability at
//! most risk, whatever the distribution. The product is decreasing in m, so the values of m that it
//! rules out form an interval, whose end we find by bisection. It does not depend on the order of
//! the values, so a sample can be split in any way.

use serde::{Deserialize, Serialize};

/// The number of equal intervals into which the grid divides [0, 1].
const STEPS: usize = 1_024;
/// The fixed-point form of one value's mass.
const UNIT: f64 = (1u64 << 31) as f64;
/// The largest stake. With a stake of 1, a single value of 0 would leave the martingale at 0.
pub(super) const BOLDEST: f64 = 0.98;
/// A pilot may miss a rare value. So this fraction of the risk goes to fixed stakes, each half the
/// one before.
const RESERVE: f64 = 0.1;
const FIXED_STAKES: i32 = 16;
const BISECTIONS: usize = 40;

/// A sample, as the mass at each point of a grid. Each value is split between the two nearest
/// points, keeping its mean. The logarithm of a factor is concave in the value, so that can only
/// understate the martingale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Outcomes(Vec<u64>);

impl Default for Outcomes {
    fn default() -> Self {
        Self(vec![0; STEPS + 1])
    }
}

impl Outcomes {
    /// Records one value, clamped to [0, 1].
    pub fn add(&mut self, value: f64) {
        let place = value.clamp(0.0, 1.0) * STEPS as f64;
        let below = (place as usize).min(STEPS - 1);
        let mass_above = ((place - below as f64) * UNIT) as u64;
        self.0[below] += UNIT as u64 - mass_above;
        self.0[below + 1] += mass_above;
    }

    /// Adds the values of another sample.
    pub fn merge(&mut self, other: &Self) {
        for (sum, part) in self.0.iter_mut().zip(&other.0) {
            *sum += part;
        }
    }

    /// The grid points that have any mass. If `mirrored`, each value x becomes 1 − x, which turns a
    /// lower bound into an upper bound.
    pub fn frequencies(&self, mirrored: bool) -> Frequencies {
        let mut points = Vec::new();
        for (at, &mass) in self.0.iter().enumerate() {
            if mass > 0 {
                let step = if mirrored { STEPS - at } else { at };
                points.push((step as f64 / STEPS as f64, mass as f64 / UNIT));
            }
        }
        Frequencies(points)
    }
}

/// Values, each with how often it occurred.
pub(super) struct Frequencies(Vec<(f64, f64)>);

impl Frequencies {
    /// Whether the test martingale for this expectation has reached 1/risk.
    fn rules_out(&self, expectation: f64, stake: f64, risk: f64) -> bool {
        let log_factor =
            |&(value, count): &(f64, f64)| count * libm::log1p(stake * (value / expectation - 1.0));
        self.0.iter().map(log_factor).sum::<f64>() >= -libm::log(risk)
    }

    /// The largest expectation that this one stake rules out, or `known` if that is larger.
    pub fn lower_bound_by(&self, stake: f64, risk: f64, known: f64) -> f64 {
        if known > 0.0 && !self.rules_out(known, stake, risk) {
            return known;
        }
        let (mut ruled_out, mut plausible) = (known, 1.0);
        for _ in 0..BISECTIONS {
            let middle = (ruled_out + plausible) / 2.0;
            if self.rules_out(middle, stake, risk) {
                ruled_out = middle;
            } else {
                plausible = middle;
            }
        }
        ruled_out
    }

    /// The expectation is below this with probability at most `risk`. The guessed mean and standard
    /// deviation set the main stake, and must come from other trials.
    pub fn lower_bound(&self, (mean, deviation): (f64, f64), risk: f64) -> f64 {
        let count: f64 = self.0.iter().map(|&(_, count)| count).sum();
        let main_risk = (1.0 - RESERVE) * risk;
        let best_stake = (-2.0 * libm::log(main_risk) / count).sqrt() * mean / deviation;
        // A guess of 0 for both gives NaN, which also takes the largest stake.
        let stake = if best_stake < BOLDEST { best_stake } else { BOLDEST };
        let tuned = self.lower_bound_by(stake, main_risk, 0.0);
        self.lower_bound_by_fixed_stakes(RESERVE * risk, tuned)
    }

    /// A lower bound from stakes that do not depend on the sample or its size, so that it holds at
    /// all sizes at once. `known` is returned if that is larger.
    pub fn lower_bound_by_fixed_stakes(&self, risk: f64, known: f64) -> f64 {
        let risk_each = risk / f64::from(FIXED_STAKES);
        let mut bound = known;
        for halvings in 0..FIXED_STAKES {
            let stake = 0.9 / f64::from(1 << halvings);
            bound = self.lower_bound_by(stake, risk_each, bound);
        }
        bound
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The probability of each number of 1s is known, so the probability of a miss is exact.
    #[test]
    fn a_bernoulli_expectation_is_missed_no_more_often_than_the_risk_whatever_the_guess() {
        const TOSSES: i32 = 200;
        for (p, guess) in
            [(0.5, (0.5, 0.5)), (0.5, (0.9, 0.0)), (0.02, (0.02, 0.14)), (0.99, (1.0, 0.0))]
        {
            let (mut log_probability, mut missed) = (f64::from(TOSSES) * f64::ln(1.0 - p), 0.0);
            for ones in 0..=TOSSES {
                let mut outcomes = Outcomes::default();
                for toss in 0..TOSSES {
                    outcomes.add(f64::from(toss < ones));
                }
                if outcomes.frequencies(false).lower_bound(guess, 0.25) > p {
                    missed += log_probability.exp();
                }
                log_probability +=
                    f64::ln(f64::from(TOSSES - ones) / f64::from(ones + 1) * p / (1.0 - p));
            }
            assert!(missed <= 0.25 && missed > 1e-4, "{missed} at p = {p}");
        }
    }

    #[test]
    fn the_grid_never_claims_more_than_the_values_themselves() {
        let values: Vec<f64> = (0..500).map(|at| 0.3 + f64::from(at % 7) * 1e-4).collect();
        let mut outcomes = Outcomes::default();
        for &value in &values {
            outcomes.add(value);
        }
        let exact = Frequencies(values.iter().map(|&value| (value, 1.0)).collect())
            .lower_bound_by(0.9, 0.05, 0.0);
        let gridded = outcomes.frequencies(false).lower_bound_by(0.9, 0.05, 0.0);
        assert!(gridded <= exact && gridded > exact - 1e-6, "{gridded} and {exact}");
    }
}
