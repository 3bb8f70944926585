//! A linear combination of expected values, such as a difference or a mean over graphs, with one
//! confidence interval for the whole.
//!
//! The sampled terms are added up trial by trial. The trials are independent of each other, so
//! these sums are an ordinary sample of a bounded random variable, however the terms of one trial
//! depend on each other. Noise that two terms share cancels in their difference.

use super::Tally;
use crate::model::Quantity;

/// What is known of one expected value.
#[derive(Clone, Copy)]
pub(crate) enum Term<'a> {
    /// It is proved to lie between these two, which are equal if it is exact.
    Between(f64, f64),
    /// The weights that were earned in the trials from 0 on. None can exceed `most`.
    Trials { weights: &'a [f64], most: f64 },
}

/// A sum of terms, each times a factor.
#[derive(Clone, Default)]
pub(crate) struct Combination {
    /// The range of the sum of the terms that are not sampled.
    known: (f64, f64),
    /// The sum of the sampled terms, in each trial that all of them have.
    sums: Option<Vec<f64>>,
    /// The range in which each of those sums lies.
    support: (f64, f64),
    /// The largest term that is not sampled, by which a rounding error is judged.
    magnitude: f64,
}

/// Adds `factor` times the interval `ends` to the interval `sum`.
fn add_interval(sum: &mut (f64, f64), factor: f64, ends: (f64, f64)) {
    let (a, b) = (factor * ends.0, factor * ends.1);
    *sum = (sum.0 + a.min(b), sum.1 + a.max(b));
}

impl Combination {
    /// Adds `factor` times `term`.
    pub fn add(&mut self, factor: f64, term: Term) {
        match term {
            Term::Between(low, high) => {
                add_interval(&mut self.known, factor, (low, high));
                self.magnitude = self.magnitude.max((factor * high).abs());
            }
            Term::Trials { weights, most } => {
                add_interval(&mut self.support, factor, (0.0, most));
                let sums = self.sums.get_or_insert_with(|| vec![0.0; weights.len()]);
                sums.truncate(weights.len());
                for (sum, weight) in sums.iter_mut().zip(weights) {
                    *sum += factor * weight;
                }
            }
        }
    }

    /// Its value, with an interval that misses with probability at most `risk`. Exact terms that
    /// cancel to within [`Quantity::EXACT_GAP`] give 0. For `is_open_ended`, see
    /// [`Tally::open_ended`].
    pub fn quantity(&self, risk: f64, is_open_ended: bool) -> Quantity {
        let ((low, high), (least, most)) = (self.known, self.support);
        if !(high - low + most - least).is_finite() {
            return Quantity::overflow();
        }
        let Some(sums) = &self.sums else {
            return if low < high {
                Quantity::Bracket { low, high }
            } else if low.abs() <= Quantity::EXACT_GAP * self.magnitude {
                Quantity::exact(0.0)
            } else {
                Quantity::exact(low)
            };
        };
        let mut tally = Tally::up_to(most - least);
        for (trial, sum) in (0..).zip(sums) {
            tally.add(trial, sum - least);
        }
        let tally = if is_open_ended { tally.open_ended() } else { tally };
        let (from, to) = tally.quantity_at(risk).range().unwrap_or((0.0, most - least));
        let mean = sums.iter().sum::<f64>() / sums.len().max(1) as f64;
        let (from, to) = (low + (least + from).min(mean), high + (least + to).max(mean));
        if low < high {
            Quantity::Narrowed { low: from, high: to }
        } else {
            Quantity::Sampled { value: low + mean, low: from, high: to, trials: tally.trials() }
        }
    }
}
