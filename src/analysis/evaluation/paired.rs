//! Several algorithms on the same trials, and the differences between their expected values.
//!
//! All algorithms meet the same arrivals and edge states in a trial. So a difference is estimated
//! from the differences in single trials, which for similar algorithms vary far less than the
//! weights do. This is the method of common random numbers.

use super::combination::{Combination, Term};
use super::expected::{Method, method};
use super::sampling::sample_keeping;
use super::tally::weight_bound;
use super::{Expectation, RISK, default_trials};
use crate::analysis::{Analysable, parallel};
use crate::model::{Graph, Quantity};

/// How many weights of single trials are kept, for all algorithms together.
const MOST_KEPT: usize = 20_000_000;
/// An exact value gives way to the algorithm's own trials in a difference, unless the other side
/// has more than this many times as many.
const MOST_IMBALANCE: usize = 4;

/// One algorithm to evaluate beside others.
pub(crate) struct Entrant<A> {
    pub algorithm: A,
    /// Forces a sample of this size.
    pub trials: Option<u32>,
    /// Ends the reason that is given if it is too slow to sample unasked.
    pub how_to_ask: String,
}

impl<A> Entrant<A> {
    /// The same entrant, with its algorithm as another type.
    pub fn map<B>(self, convert: impl FnOnce(A) -> B) -> Entrant<B> {
        let Self { algorithm, trials, how_to_ask } = self;
        Entrant { algorithm: convert(algorithm), trials, how_to_ask }
    }
}

/// An algorithm's expected value, with what it earned in single trials.
pub(crate) struct Evaluated {
    pub expectation: Expectation,
    /// The weights in the trials from 0 on. An algorithm with an exact value has them only if it is
    /// compared with a sample.
    weights: Vec<f64>,
    /// No trial can earn more.
    most: f64,
}

impl Evaluated {
    fn is_sampled(&self) -> bool {
        matches!(self.expectation.value, Quantity::Sampled { .. })
    }

    fn trials(&self) -> Term<'_> {
        Term::Trials { weights: &self.weights, most: self.most }
    }

    /// Its value as a term of a sum. `None` if it has none.
    pub fn term(&self) -> Option<Term<'_>> {
        let (low, high) = self.expectation.value.range()?;
        Some(if self.is_sampled() { self.trials() } else { Term::Between(low, high) })
    }

    /// The terms of this and of `baseline`, for their difference.
    pub fn paired_with<'a>(&'a self, baseline: &'a Self) -> Option<[Term<'a>; 2]> {
        let beside = |own: &'a Self, other: &Self| {
            let has_enough = MOST_IMBALANCE * own.weights.len() >= other.weights.len();
            if other.is_sampled() && has_enough { Some(own.trials()) } else { own.term() }
        };
        Some([beside(self, baseline)?, beside(baseline, self)?])
    }

    /// Its expected value minus that of `baseline`, as one of so many differences in a table.
    pub fn minus(&self, baseline: &Self, differences: usize, is_open_ended: bool) -> Quantity {
        let Some([own, other]) = self.paired_with(baseline) else {
            let missing = if self.term().is_none() { self } else { baseline };
            return missing.expectation.value.clone();
        };
        let mut difference = Combination::default();
        difference.add(1.0, own);
        difference.add(-1.0, other);
        difference.quantity(risk_of_each(differences), is_open_ended)
    }
}

/// The risk of each of so many intervals, which by a union bound then all hold with probability 95%.
pub(crate) fn risk_of_each(intervals: usize) -> f64 {
    RISK / intervals.max(1) as f64
}

/// Applies `work` to each algorithm's place in the list, on all cores where the algorithm allows.
fn for_each<A: Analysable, R: Send>(
    algorithms: &[A],
    work: impl Fn(usize) -> R + Sync + Send,
) -> Vec<R> {
    let places: Vec<usize> = (0..algorithms.len()).collect();
    let early =
        parallel::map(&places, |&at| (!algorithms[at].keeps_to_one_thread()).then(|| work(at)));
    early.into_iter().zip(places).map(|(done, at)| done.unwrap_or_else(|| work(at))).collect()
}

/// Carries out each algorithm's method, and keeps the trials that its difference from the
/// `baseline` needs. An exact algorithm is given up to `enlargement` times its usual trials.
fn carry_out<A: Analysable>(
    graph: &Graph,
    algorithms: &[A],
    methods: &[Method],
    (baseline, enlargement): (usize, u32),
    seed: u64,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Vec<Evaluated> {
    let kept = MOST_KEPT / algorithms.len().max(1);
    let sizes = for_each(algorithms, |at| {
        let partners = if at == baseline { methods } else { &methods[baseline..=baseline] };
        let wanted = partners.iter().filter_map(Method::trials).max();
        match (&methods[at], wanted) {
            (&Method::Sample(trials), _) => trials,
            (Method::Known(known), Some(wanted)) if known.value.as_exact().is_some() => {
                let usual = default_trials(graph, algorithms[at]);
                usual.saturating_mul(enlargement).min(wanted).min(kept as u32)
            }
            _ => 0,
        }
    });
    let total = sizes.iter().map(|&trials| u64::from(trials)).sum();
    for_each(algorithms, |at| {
        let (algorithm, report) = (algorithms[at], |more: u32| progress(more.into(), total));
        let sample = || sample_keeping(graph, algorithm, seed, sizes[at], kept, &report);
        let (expectation, weights) = match &methods[at] {
            Method::Known(known) if sizes[at] == 0 => ((**known).clone(), Vec::new()),
            // The optimal policy has an exact value, but cannot be sampled.
            Method::Known(known) => {
                ((**known).clone(), sample().map_or(Vec::new(), |(_, kept)| kept))
            }
            Method::Sample(_) => match sample() {
                Ok((tally, weights)) => (tally.into(), weights),
                Err(why) => (Quantity::from(why).into(), Vec::new()),
            },
        };
        Evaluated { expectation, weights, most: weight_bound(graph, algorithm.arrival()) }
    })
}

/// Each entrant's expected value, as it would be found alone, and ready to be compared with the one
/// at the place `baseline`. `progress` is told how many more trials are done, and how many there are
/// in all.
pub(crate) fn evaluate_together<A: Analysable>(
    graph: &Graph,
    entrants: &[Entrant<A>],
    baseline: usize,
    seed: u64,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Vec<Evaluated> {
    let algorithms: Vec<A> = entrants.iter().map(|entrant| entrant.algorithm).collect();
    let methods = for_each(&algorithms, |at| {
        let Entrant { algorithm, trials, how_to_ask } = &entrants[at];
        method(graph, *algorithm, *trials, Some(how_to_ask))
    });
    carry_out(graph, &algorithms, &methods, (baseline, 1), seed, progress)
}

/// The first algorithm's expected value minus the second's, given the `values` that were found for
/// each alone. It is one of so many `differences`, and its sample is `enlargement` times the usual
/// size.
pub(crate) fn difference<A: Analysable>(
    graph: &Graph,
    algorithms: [A; 2],
    values: [Quantity; 2],
    seed: u64,
    differences: usize,
    enlargement: u32,
) -> Quantity {
    let methods = values.map(|value| match value {
        Quantity::Sampled { trials, .. } => {
            Method::Sample(trials.saturating_mul(enlargement).min(MOST_KEPT as u32 / 2))
        }
        value => Method::known(value),
    });
    let both = carry_out(graph, &algorithms, &methods, (1, enlargement), seed, &|_, _| {});
    // Whoever enlarges a sample has seen the smaller one.
    both[0].minus(&both[1], differences, enlargement > 1)
}
