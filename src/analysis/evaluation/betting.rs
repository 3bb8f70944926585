//! Intervals for the mean of values in [0, 1], by betting (Waudby-Smith and Ramdas, arXiv
//! 2010.09686).
//!
//! To test that the mean is above m, stake a share λ of a capital on each value, at odds that are
//! fair if the mean is m. A fair game multiplies the capital by 1/risk with chance at most risk, at
//! any time and whatever the distribution. The capital does not depend on the order of the values,
//! so a sample can be split in any way.

use serde::{Deserialize, Serialize};

const STEPS: usize = 1_024;
/// The fixed-point form of one value's mass.
const UNIT: f64 = (1u64 << 31) as f64;
/// A bet of everything would be lost for good on one 0.
pub(super) const BOLDEST: f64 = 0.98;
/// A pilot may miss a rare value. So this share of the risk goes to fixed stakes, each half the one
/// before.
const RESERVE: f64 = 0.1;
const FIXED_STAKES: i32 = 16;

/// Each value is split between the two nearest points of a grid, keeping its mean. The log of a
/// bet's return is concave, so that can only understate the capital.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Outcomes(Vec<u64>);

impl Default for Outcomes {
    fn default() -> Self {
        Self(vec![0; STEPS + 1])
    }
}

impl Outcomes {
    pub fn add(&mut self, share: f64) {
        let place = share.clamp(0.0, 1.0) * STEPS as f64;
        let below = (place as usize).min(STEPS - 1);
        let upper = ((place - below as f64) * UNIT) as u64;
        self.0[below] += UNIT as u64 - upper;
        self.0[below + 1] += upper;
    }

    pub fn merge(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, part)| *sum += part);
    }

    /// Bets that the mean is high, on the values. Or, `mirrored`, that it is low, on one minus
    /// each.
    pub fn table(&self, mirrored: bool) -> Table {
        let point = |(at, &mass): (usize, &u64)| {
            ((if mirrored { STEPS - at } else { at }) as f64 / STEPS as f64, mass as f64 / UNIT)
        };
        Table(self.0.iter().enumerate().filter(|entry| *entry.1 > 0).map(point).collect())
    }
}

/// Values, and how often each came.
pub(super) struct Table(Vec<(f64, f64)>);

impl Table {
    fn rules_out(&self, mean: f64, stake: f64, risk: f64) -> bool {
        let log_return =
            |&(value, count): &(f64, f64)| count * libm::log1p(stake * (value / mean - 1.0));
        self.0.iter().map(log_return).sum::<f64>() >= -libm::log(risk)
    }

    /// The largest mean that this one bet rules out, or `known` if that is larger.
    pub fn floor_by(&self, stake: f64, risk: f64, known: f64) -> f64 {
        if known > 0.0 && !self.rules_out(known, stake, risk) {
            return known;
        }
        let (mut out, mut open) = (known, 1.0);
        for _ in 0..40 {
            let middle = (out + open) / 2.0;
            *(if self.rules_out(middle, stake, risk) { &mut out } else { &mut open }) = middle;
        }
        out
    }

    /// The true mean is below this with chance at most `risk`. The guessed mean and deviation set
    /// the main stake, and must come from other trials.
    pub fn floor(&self, (mean, deviation): (f64, f64), risk: f64) -> f64 {
        let (count, main) =
            (self.0.iter().map(|entry| entry.1).sum::<f64>(), (1.0 - RESERVE) * risk);
        let best = (-2.0 * libm::log(main) / count).sqrt() * mean / deviation;
        let tuned = self.floor_by(if best < BOLDEST { best } else { BOLDEST }, main, 0.0);
        self.floor_by_fixed_stakes(RESERVE * risk, tuned)
    }

    /// The same from stakes that do not depend on the sample or its size, so it holds at all sizes
    /// at once. `known` is returned if that is larger.
    pub fn floor_by_fixed_stakes(&self, risk: f64, known: f64) -> f64 {
        let each = risk / f64::from(FIXED_STAKES);
        (0..FIXED_STAKES).fold(known, |known, halvings| {
            self.floor_by(0.9 / f64::from(1 << halvings), each, known)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The chance of each number of 1s is known, so the chance of a miss is exact.
    #[test]
    fn a_coin_is_missed_no_more_often_than_the_risk_whatever_the_guess() {
        const TOSSES: i32 = 200;
        for (p, guess) in
            [(0.5, (0.5, 0.5)), (0.5, (0.9, 0.0)), (0.02, (0.02, 0.14)), (0.99, (1.0, 0.0))]
        {
            let (mut log_probability, mut missed) = (f64::from(TOSSES) * f64::ln(1.0 - p), 0.0);
            for ones in 0..=TOSSES {
                let mut outcomes = Outcomes::default();
                (0..TOSSES).for_each(|toss| outcomes.add(f64::from(toss < ones)));
                missed += if outcomes.table(false).floor(guess, 0.25) > p {
                    log_probability.exp()
                } else {
                    0.0
                };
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
        values.iter().for_each(|&value| outcomes.add(value));
        let exact =
            Table(values.iter().map(|&value| (value, 1.0)).collect()).floor_by(0.9, 0.05, 0.0);
        let gridded = outcomes.table(false).floor_by(0.9, 0.05, 0.0);
        assert!(gridded <= exact && gridded > exact - 1e-6, "{gridded} and {exact}");
    }
}
