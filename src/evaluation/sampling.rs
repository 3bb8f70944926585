//! Sample means with intervals that stay honest when a heavy edge is rare.
//!
//! Trial i is a fixed function of the seed and i, and sums are kept as integers. So any split of the trials among
//! threads or workers adds up to the same result, and all algorithms meet the same arrivals and edge states.

use super::betting::{BOLDEST, Outcomes};
use super::cardinality::Counter;
use super::matching::Matcher;
use crate::algorithms::Setup;
use crate::model::{Arrival, Arriver, Graph, Quantity, Refusal, TypeSampler, World};
use crate::parallel;
use crate::run::{MatchCounts, Runner};
use crate::sorting::Arrange;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The probability with which an interval that probelab calls 95% may miss.
pub(crate) const RISK: f64 = 0.05;
const BINS: usize = 1_024;
/// Past this many edges their matches are not counted.
const COUNTED_EDGES: usize = 2_000;
/// One trial in this many is the pilot: it sets the stakes, and is not bet on.
const PILOT: u32 = 32;
/// The fewest trials that are worth making unasked.
const FEWEST_TRIALS: u32 = 50;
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

    /// The mean of `range` times the values, with Maurer and Pontil's empirical Bernstein interval. That is wider than a
    /// [`Tally`]'s, but needs only these three numbers, so every edge can have one.
    pub fn quantity(&self, range: f64, risk: f64) -> Quantity {
        let (n, log) = (f64::from(self.count), libm::log(4.0 / risk));
        let margin =
            if self.count < 2 { 1.0 } else { (2.0 * self.variance() * log / n).sqrt() + 7.0 * log / (3.0 * (n - 1.0)) };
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Subject {
    Algorithm(Setup),
    Prophet(Arrival),
}

impl Subject {
    fn arrival(self) -> Arrival {
        match self {
            Subject::Algorithm(setup) => setup.arrival,
            Subject::Prophet(arrival) => arrival,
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
    matches: MatchCounts,
    /// Whoever chose its size may have looked at its values.
    is_open_ended: bool,
}

impl Tally {
    fn new(graph: &Graph, arrival: Arrival) -> Self {
        let (mut by_offline, mut by_online) = (vec![0.0f64; graph.offline_count()], vec![0.0f64; graph.online_count()]);
        for edge in &graph.edges {
            by_offline[edge.u] = by_offline[edge.u].max(edge.w);
            by_online[edge.v] = by_online[edge.v].max(edge.w);
        }
        by_offline.arrange_by(|a, b| b.total_cmp(a));
        let offline = by_offline.iter().take(graph.arrival_count(arrival)).fold(0.0, |sum, w| sum + w);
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

    fn add(&mut self, trial: u32, value: f64) {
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

    /// Marks a sample that may be stopped or enlarged on what it shows. Its intervals then hold at all sizes at once,
    /// which makes them about a third wider. It must hold the trials from 0 on, without a gap.
    #[cfg(any(test, target_arch = "wasm32"))]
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

    /// An interval that ever misses the true mean, as the sample grows, with chance at most `risk`. So it may be watched,
    /// and the sample stopped on what it shows. Its one bold bet at each end suits values that vary little.
    pub fn watched(&self, risk: f64) -> (f64, f64) {
        let floor = |mirrored: bool| self.outcomes.table(mirrored).floor_by(BOLDEST, risk / 2.0, 0.0);
        (floor(false) * self.range, (1.0 - floor(true)) * self.range)
    }

    pub fn edge_chances(&self) -> Vec<f64> {
        self.matches.0.iter().map(|&count| f64::from(count) / f64::from(self.trials().max(1))).collect()
    }
}

/// A rough cost of one trial, in the steps of [`crate::evaluation::Work`].
fn trial_cost(graph: &Graph, subject: Subject) -> f64 {
    let arrivals = graph.arrival_count(subject.arrival()) as f64;
    let edges = graph.edges.len() as f64 * arrivals / graph.online_count().max(1) as f64;
    let plain = 10.0 + 5.0 * arrivals + edges + graph.offline_count() as f64;
    match subject {
        Subject::Algorithm(setup) => plain + (setup.algorithm.definition().extras.cost)(graph, setup),
        Subject::Prophet(_) => 2.0 * plain,
    }
}

/// As many trials as take a second or two, and at most 100,000.
pub(crate) fn default_trials(graph: &Graph, subject: Subject) -> u32 {
    let affordable = 2e8 / trial_cost(graph, subject);
    [100_000, 50_000, 20_000, 10_000, 5_000, 2_000, 1_000, 500, 200, 100, 50, 20, 10]
        .into_iter()
        .find(|&trials| f64::from(trials) <= affordable)
        .unwrap_or(3)
}

/// Whether a sample of any use can be had in that time.
pub(crate) fn is_in_reach(graph: &Graph, subject: Subject) -> bool {
    default_trials(graph, subject) >= FEWEST_TRIALS
}

/// Runs some of the trials, showing the tally to `progress` now and then.
pub(crate) fn sample(
    graph: &Graph,
    subject: Subject,
    seed: u64,
    trials: Range<u32>,
    progress: &mut dyn FnMut(&Tally),
) -> Result<Tally, Refusal> {
    crate::late::require();
    let (stride, arrival) = ((1e6 / trial_cost(graph, subject)) as u32 + 1, subject.arrival());
    let mut runner = match subject {
        Subject::Algorithm(setup) => Some(Runner::new(graph, setup)?),
        Subject::Prophet(_) => None,
    };
    let (mut matcher, mut counter) = (Matcher::default(), Counter::default());
    let common_weight = graph.edges.first().filter(|_| graph.is_unweighted()).map(|edge| edge.w);
    let mut play = |world: &World, order: &[Arriver], counts: &mut MatchCounts| match &mut runner {
        Some(runner) => runner.count(world, order, counts),
        None => {
            let rows =
                order.iter().map(|a| graph.edges_of(a.v).filter(|&e| world.is_active(graph, &graph.edges[e], a.copy)));
            Ok(match common_weight {
                Some(weight) => weight * counter.solve(graph, rows) as f64,
                None => matcher.solve(graph, rows),
            })
        }
    };
    tally_of(graph, arrival, seed, trials, &mut play, &mut |tally| {
        if tally.trials().is_multiple_of(stride) {
            progress(tally);
        }
    })
}

type Player<'a> = &'a mut dyn FnMut(&World, &[Arriver], &mut MatchCounts) -> Result<f64, Refusal>;

pub(crate) fn tally_of(
    graph: &Graph,
    arrival: Arrival,
    seed: u64,
    trials: Range<u32>,
    play: Player,
    after_each: &mut dyn FnMut(&Tally),
) -> Result<Tally, Refusal> {
    let (root, mut types, mut order) = (World::new(seed), TypeSampler::new(graph), Vec::new());
    let mut tally = Tally::new(graph, arrival);
    for trial in trials {
        let world = root.trial(trial);
        types.draw(&world, graph, arrival, &mut order);
        let value = play(&world, &order, &mut tally.matches)?;
        tally.add(trial, value);
        after_each(&tally);
    }
    Ok(tally)
}

/// `progress` hears how many more trials are done.
pub(crate) fn sample_on_all_cores(
    graph: &Graph,
    subject: Subject,
    seed: u64,
    trials: u32,
    progress: &(dyn Fn(u32) + Sync),
) -> Result<Tally, Refusal> {
    let tallies = parallel::map(&parallel::split(trials, parallel::threads()), |part| {
        let mut told = 0;
        sample(graph, subject, seed, part.clone(), &mut |tally| {
            progress(tally.trials() - std::mem::replace(&mut told, tally.trials()))
        })
    });
    tallies.into_iter().try_fold(Tally::new(graph, subject.arrival()), |sum, part| Ok(sum.merged(&part?)))
}
