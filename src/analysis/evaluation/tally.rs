//! Sample means, with confidence intervals that stay valid when a heavy edge is rare.
//!
//! Each value is divided by an upper bound on what a run can earn. The intervals then come from
//! [`super::betting`] or from the empirical Bernstein inequality, and both hold for every
//! distribution on [0, 1] at every sample size. A normal approximation would not.
//!
//! Sums are kept as integers, so tallies can be merged in any order without changing a digit.

use super::betting::{BOLDEST, Outcomes};
use crate::model::{Arrival, Graph, Quantity, Remaining, Rule};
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
    /// Records a value, which must lie in [0, 1].
    pub fn add(&mut self, value: f64) {
        self.count += 1;
        self.sum += (value * ONE) as u64 as u128;
        self.squares += (value * value * ONE) as u64 as u128;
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
        let n = f64::from(self.count);
        let log = libm::log(4.0 / risk);
        let margin = if self.count < 2 {
            1.0
        } else {
            (2.0 * self.variance() * log / n).sqrt() + 7.0 * log / (3.0 * (n - 1.0))
        };
        self.between(self.mean() - margin, self.mean() + margin, range)
    }

    /// The sample mean with this interval, which is cut to [0, 1], widened to hold the mean, and
    /// scaled by `range`.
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

/// An upper bound on what any run earns: each match of one side gets its vertex's heaviest edge.
pub(crate) fn weight_bound(graph: &Graph, arrival: Arrival) -> f64 {
    let mut by_offline: Vec<_> = graph.initial.iter().map(|&initial| (0.0f64, initial)).collect();
    let mut by_online = vec![0.0f64; graph.online_count()];
    for edge in &graph.edges {
        by_offline[edge.u].0 = by_offline[edge.u].0.max(edge.w);
        by_online[edge.v] = by_online[edge.v].max(edge.w);
    }
    by_offline.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    let arrivals = graph.arrival_count(arrival) as f64;
    let most_matches = |initial: &Remaining| initial.matches.min(initial.probes).min(arrivals);
    let (mut bound, mut unserved) = (0.0, arrivals);
    for (w, initial) in &by_offline {
        let matches = most_matches(initial).min(unserved);
        bound += matches * w;
        unserved -= matches;
    }
    if graph.rules().has(Rule::Budget) {
        let spent =
            |(w, initial): &(f64, Remaining)| (most_matches(initial) * w).min(initial.money);
        bound = bound.min(by_offline.iter().map(spent).sum());
    }
    // Under i.i.d. arrivals a type can come any number of times, so that side gives no bound.
    if arrival != Arrival::Iid {
        let earned = by_online.iter().zip(graph.masses(arrival));
        bound = bound.min(earned.fold(0.0, |sum, (w, count)| sum + w * count));
    }
    // A run adds up many matches where this multiplies, and rounds differently.
    if graph.rules().is_empty() { bound } else { bound * (1.0 + 1e-9) }
}

/// A summary of the weights that some trials earned. Its size does not grow with their number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// No run can earn more.
    pub range: f64,
    moments: Moments,
    pilot: Moments,
    /// The values of the trials outside the pilot.
    outcomes: Outcomes,
    /// Counts of the values, in equal bins from 0 to `range`.
    pub bins: Vec<u32>,
    /// How often each edge was matched. Empty on a graph with too many edges.
    pub(super) matches: MatchCounts,
    /// Whoever chose its size may have looked at its values.
    is_open_ended: bool,
}

impl Tally {
    /// An empty tally for trials on this graph.
    pub(super) fn new(graph: &Graph, arrival: Arrival) -> Self {
        let counted = if graph.edges.len() <= COUNTED_EDGES { graph.edges.len() } else { 0 };
        Self { matches: MatchCounts(vec![0; counted]), ..Self::up_to(weight_bound(graph, arrival)) }
    }

    /// An empty tally for any values from 0 to `range`.
    pub(super) fn up_to(range: f64) -> Self {
        Self {
            range,
            moments: Moments::default(),
            pilot: Moments::default(),
            outcomes: Outcomes::default(),
            bins: vec![0; BINS],
            matches: MatchCounts(Vec::new()),
            is_open_ended: false,
        }
    }

    /// Records the weight that trial number `trial` earned.
    pub(super) fn add(&mut self, trial: u32, value: f64) {
        let scaled = if self.range > 0.0 { value / self.range } else { 0.0 };
        self.moments.add(scaled);
        if trial % PILOT == PILOT - 1 {
            self.pilot.add(scaled)
        } else {
            self.outcomes.add(scaled)
        }
        self.bins[((scaled * BINS as f64) as usize).min(BINS - 1)] += 1;
    }

    /// The tally of both sets of trials, which must be disjoint and on the same graph.
    pub fn merged(mut self, other: &Tally) -> Tally {
        self.moments.merge(&other.moments);
        self.pilot.merge(&other.pilot);
        self.outcomes.merge(&other.outcomes);
        for (sum, part) in self.bins.iter_mut().zip(&other.bins) {
            *sum += part;
        }
        for (sum, part) in self.matches.0.iter_mut().zip(&other.matches.0) {
            *sum += part;
        }
        self
    }

    /// The number of trials, the pilot included.
    pub fn trials(&self) -> u32 {
        self.moments.count
    }

    /// The sample mean of the weights.
    pub fn mean(&self) -> f64 {
        self.moments.mean() * self.range
    }

    /// Marks a sample that may be stopped or enlarged on what it shows. Its intervals then hold at
    /// all sizes at once, which makes them about a third wider. It must hold the trials from 0
    /// on, without a gap.
    pub fn open_ended(self) -> Self {
        Self { is_open_ended: true, ..self }
    }

    /// The sample mean with a 95% confidence interval.
    pub fn quantity(&self) -> Quantity {
        self.quantity_at(RISK)
    }

    /// The sample mean with an interval of which each end misses with probability at most half of
    /// `risk`.
    pub(super) fn quantity_at(&self, risk: f64) -> Quantity {
        let (mean, deviation) = (self.pilot.mean(), self.pilot.variance().sqrt());
        let lower_bound = |mirrored: bool, mean: f64| {
            let frequencies = self.outcomes.frequencies(mirrored);
            if self.is_open_ended {
                frequencies.lower_bound_by_fixed_stakes(risk / 2.0, 0.0)
            } else {
                frequencies.lower_bound((mean, deviation), risk / 2.0)
            }
        };
        let low = lower_bound(false, mean);
        let high = 1.0 - lower_bound(true, 1.0 - mean);
        self.moments.between(low, high, self.range)
    }

    /// A confidence sequence: as the sample grows, this interval ever misses the expectation with
    /// probability at most `risk`. So it may be watched, and the sample stopped on what it shows.
    /// It uses the largest stake at each end, which suits values that vary little.
    pub fn watched(&self, risk: f64) -> (f64, f64) {
        let lower_bound = |mirrored: bool| {
            self.outcomes.frequencies(mirrored).lower_bound_by(BOLDEST, risk / 2.0, 0.0)
        };
        (lower_bound(false) * self.range, (1.0 - lower_bound(true)) * self.range)
    }

    /// The fraction of the trials in which each edge was matched. Empty on a graph with too many
    /// edges to count.
    pub fn edge_probabilities(&self) -> Vec<f64> {
        self.matches
            .0
            .iter()
            .map(|&count| f64::from(count) / f64::from(self.trials().max(1)))
            .collect()
    }
}
