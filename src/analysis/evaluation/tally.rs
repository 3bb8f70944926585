//! Sample means with intervals that stay honest when a heavy edge is rare.
//!
//! Sums are kept as integers, so tallies can be merged in any order without changing a digit.

use super::betting::{BOLDEST, Outcomes};
use crate::model::{Arrival, Graph, Quantity};
use crate::run::MatchCounts;
use serde::{Deserialize, Serialize};

/// The probability with which an interval that probelab calls 95% may miss.
pub(crate) const RISK: f64 = 0.05;
const BINS: usize = 1_024;
/// Past this many edges their matches are not counted.
const COUNTED_EDGES: usize = 2_000;
/// One trial in this many is the pilot: it sets the stakes, and is not bet on.
const PILOT: u32 = 32;
/// The fixed-point form of 1.
const ONE: f64 = (1u64 << 62) as f64;

/// The count, sum and sum of squares of values in [0, 1].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Moments {
    count: u32,
    sum: u128,
    squares: u128,
}

impl Moments {
    pub fn add(&mut self, share: f64) {
        self.count += 1;
        self.sum += (share * ONE) as u64 as u128;
        self.squares += (share * share * ONE) as u64 as u128;
    }

    fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.squares += other.squares;
    }

    fn mean(&self) -> f64 {
        self.sum as f64 / ONE / f64::from(self.count.max(1))
    }

    fn variance(&self) -> f64 {
        let n = f64::from(self.count);
        (self.squares as f64 / ONE - n * self.mean() * self.mean()).max(0.0) / (n - 1.0).max(1.0)
    }

    /// The mean of `range` times the values, with Maurer and Pontil's empirical Bernstein interval.
    /// That is wider than a [`Tally`]'s, but needs only these three numbers, so every edge can
    /// have one.
    pub fn quantity(&self, range: f64, risk: f64) -> Quantity {
        let (n, log) = (f64::from(self.count), libm::log(4.0 / risk));
        let margin = if self.count < 2 {
            1.0
        } else {
            (2.0 * self.variance() * log / n).sqrt() + 7.0 * log / (3.0 * (n - 1.0))
        };
        self.between(self.mean() - margin, self.mean() + margin, range)
    }

    fn between(&self, low: f64, high: f64, range: f64) -> Quantity {
        let mean = self.mean();
        if !range.is_finite() {
            return Quantity::overflow();
        }
        Quantity::Sampled {
            value: mean * range,
            low: low.min(mean).max(0.0) * range,
            high: high.min(1.0).max(mean) * range,
            trials: self.count,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// No run can earn more.
    pub range: f64,
    moments: Moments,
    pilot: Moments,
    /// Of the trials outside the pilot.
    outcomes: Outcomes,
    /// Counts of the values, in equal bins from 0 to `range`.
    pub bins: Vec<u32>,
    pub(super) matches: MatchCounts,
    /// Whoever chose its size may have looked at its values.
    is_open_ended: bool,
}

impl Tally {
    pub(super) fn new(graph: &Graph, arrival: Arrival) -> Self {
        let (mut by_offline, mut by_online) =
            (vec![0.0f64; graph.offline_count()], vec![0.0f64; graph.online_count()]);
        for edge in &graph.edges {
            by_offline[edge.u] = by_offline[edge.u].max(edge.w);
            by_online[edge.v] = by_online[edge.v].max(edge.w);
        }
        by_offline.sort_by(|a, b| b.total_cmp(a));
        let offline =
            by_offline.iter().take(graph.arrival_count(arrival)).fold(0.0, |sum, w| sum + w);
        let range = if arrival == Arrival::Iid {
            offline
        } else {
            by_online.iter().fold(0.0, |sum: f64, w| sum + w).min(offline)
        };
        let counted = if graph.edges.len() <= COUNTED_EDGES { graph.edges.len() } else { 0 };
        Self {
            range,
            moments: Moments::default(),
            pilot: Moments::default(),
            outcomes: Outcomes::default(),
            bins: vec![0; BINS],
            matches: MatchCounts(vec![0; counted]),
            is_open_ended: false,
        }
    }

    pub(super) fn add(&mut self, trial: u32, value: f64) {
        let share = if self.range > 0.0 { value / self.range } else { 0.0 };
        self.moments.add(share);
        if trial % PILOT == PILOT - 1 {
            self.pilot.add(share)
        } else {
            self.outcomes.add(share)
        }
        self.bins[((share * BINS as f64) as usize).min(BINS - 1)] += 1;
    }

    pub fn merged(mut self, other: &Tally) -> Tally {
        self.moments.merge(&other.moments);
        self.pilot.merge(&other.pilot);
        self.outcomes.merge(&other.outcomes);
        self.bins
            .iter_mut()
            .zip(&other.bins)
            .chain(self.matches.0.iter_mut().zip(&other.matches.0))
            .for_each(|(sum, part)| *sum += part);
        self
    }

    pub fn trials(&self) -> u32 {
        self.moments.count
    }

    pub fn mean(&self) -> f64 {
        self.moments.mean() * self.range
    }

    /// Marks a sample that may be stopped or enlarged on what it shows. Its intervals then hold at
    /// all sizes at once, which makes them about a third wider. It must hold the trials from 0
    /// on, without a gap.
    pub fn open_ended(self) -> Self {
        Self { is_open_ended: true, ..self }
    }

    /// With a 95% interval.
    pub fn quantity(&self) -> Quantity {
        self.quantity_at(RISK)
    }

    /// With an interval of which each end misses with probability at most half of `risk`.
    pub(super) fn quantity_at(&self, risk: f64) -> Quantity {
        let (mean, deviation) = (self.pilot.mean(), self.pilot.variance().sqrt());
        let floor = |mirrored: bool, mean: f64| match self.is_open_ended {
            true => self.outcomes.table(mirrored).floor_by_fixed_stakes(risk / 2.0, 0.0),
            false => self.outcomes.table(mirrored).floor((mean, deviation), risk / 2.0),
        };
        self.moments.between(floor(false, mean), 1.0 - floor(true, 1.0 - mean), self.range)
    }

    /// An interval that ever misses the true mean, as the sample grows, with chance at most `risk`.
    /// So it may be watched, and the sample stopped on what it shows. Its one bold bet at each
    /// end suits values that vary little.
    pub fn watched(&self, risk: f64) -> (f64, f64) {
        let floor =
            |mirrored: bool| self.outcomes.table(mirrored).floor_by(BOLDEST, risk / 2.0, 0.0);
        (floor(false) * self.range, (1.0 - floor(true)) * self.range)
    }

    pub fn edge_probabilities(&self) -> Vec<f64> {
        self.matches
            .0
            .iter()
            .map(|&count| f64::from(count) / f64::from(self.trials().max(1)))
            .collect()
    }
}
