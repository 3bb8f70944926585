//! Monte Carlo estimates of an expected value, from seeded trials.
//!
//! Trial i is a fixed function of the seed and i, and a [`Tally`] keeps its sums as integers. So
//! any split of the trials among threads or workers adds up to the same result, and all algorithms
//! meet the same arrivals and edge states.

use super::Tally;
use super::cardinality::CardinalityMatcher;
use super::matching::Matcher;
use crate::analysis::{Analysable, parallel};
use crate::model::stopping::checkpoint;
use crate::model::{Arrival, Arriver, Graph, Refusal, TypeSampler, World};
use crate::run::{MatchCounts, Runner};
use std::ops::Range;

/// The largest sample that can be asked for.
pub(crate) const MOST_TRIALS: u32 = 1_000_000_000;
/// The fewest trials that are worth making unasked.
const FEWEST_TRIALS: u32 = 50;
/// What a sample of the default size may cost, in the steps of [`super::WorkBudget`].
const SAMPLE_BUDGET: f64 = 2e8;
/// Progress is reported about once in this many steps.
const STEPS_PER_REPORT: f64 = 1e6;

/// Plays one trial, counts its matches, and returns the weight of its matching.
pub(crate) type Player<'a> =
    Box<dyn FnMut(&World, &[Arriver], &mut MatchCounts) -> Result<f64, Refusal> + 'a>;

/// What can be sampled: any algorithm, and the prophet.
pub(crate) trait Subject: Copy + Sync {
    /// The model from which a trial's arrivals are drawn.
    fn arrival_model(self) -> Arrival;

    /// A rough cost of one trial, in the steps of [`super::WorkBudget`].
    fn trial_cost(self, graph: &Graph) -> f64;

    /// Prepares for many trials on this graph.
    fn player<'a>(self, graph: &'a Graph) -> Result<Player<'a>, Refusal>
    where
        Self: 'a;

    /// Whether all its trials must be played in turn, on the calling thread.
    fn is_sequential(self) -> bool {
        false
    }
}

/// What it costs to draw the arrivals of one trial and read their edges.
fn reading_cost(graph: &Graph, arrival: Arrival) -> f64 {
    let arrivals = graph.arrival_count(arrival) as f64;
    let edges = graph.edges.len() as f64 * arrivals / graph.online_count().max(1) as f64;
    10.0 + 5.0 * arrivals + edges + graph.offline_count() as f64
}

impl<A: Analysable> Subject for A {
    fn arrival_model(self) -> Arrival {
        self.arrival()
    }

    fn trial_cost(self, graph: &Graph) -> f64 {
        reading_cost(graph, self.arrival()) + self.run_cost(graph)
    }

    fn player<'a>(self, graph: &'a Graph) -> Result<Player<'a>, Refusal>
    where
        Self: 'a,
    {
        let mut runner = Runner::new(graph, self)?;
        Ok(Box::new(move |world, order, counts| runner.count(world, order, counts)))
    }

    fn is_sequential(self) -> bool {
        self.keeps_to_one_thread()
    }
}

/// Finds a maximum-weight matching of the active edges in each trial.
#[derive(Clone, Copy)]
pub(crate) struct SampledProphet(pub Arrival);

impl Subject for SampledProphet {
    fn arrival_model(self) -> Arrival {
        self.0
    }

    fn trial_cost(self, graph: &Graph) -> f64 {
        2.0 * reading_cost(graph, self.0)
    }

    fn player<'a>(self, graph: &'a Graph) -> Result<Player<'a>, Refusal>
    where
        Self: 'a,
    {
        let (mut matcher, mut counter) = (Matcher::default(), CardinalityMatcher::default());
        let common_weight = match graph.edges.first() {
            Some(edge) if graph.is_unweighted() => Some(edge.w),
            _ => None,
        };
        Ok(Box::new(move |world, order, _| {
            let active_edges = order.iter().map(|arriver| {
                graph
                    .edges_of(arriver.v)
                    .filter(|&e| world.is_active(graph, &graph.edges[e], arriver.copy))
            });
            Ok(match common_weight {
                Some(weight) => weight * counter.solve(graph, active_edges) as f64,
                None => matcher.solve(graph, active_edges),
            })
        }))
    }
}

/// As many trials as take a second or two, and at most 100,000.
pub(crate) fn default_trials(graph: &Graph, subject: impl Subject) -> u32 {
    let affordable = SAMPLE_BUDGET / subject.trial_cost(graph);
    [100_000, 50_000, 20_000, 10_000, 5_000, 2_000, 1_000, 500, 200, 100, 50, 20, 10]
        .into_iter()
        .find(|&trials| f64::from(trials) <= affordable)
        .unwrap_or(3)
}

/// Whether [`default_trials`] are enough for a sample of any use.
pub(crate) fn is_in_reach(graph: &Graph, subject: impl Subject) -> bool {
    default_trials(graph, subject) >= FEWEST_TRIALS
}

/// How many trials lie between two reports of progress.
fn report_stride(graph: &Graph, subject: impl Subject) -> u32 {
    (STEPS_PER_REPORT / subject.trial_cost(graph)) as u32 + 1
}

/// Runs some of the trials, showing the tally to `progress` now and then.
pub(crate) fn sample(
    graph: &Graph,
    subject: impl Subject,
    seed: u64,
    trials: Range<u32>,
    progress: &mut dyn FnMut(&Tally),
) -> Result<Tally, Refusal> {
    let (stride, play) = (report_stride(graph, subject), subject.player(graph)?);
    tally_of(graph, subject.arrival_model(), seed, trials, play, &mut |tally, _| {
        if tally.trials().is_multiple_of(stride) {
            progress(tally);
        }
    })
}

/// Plays these trials with `play`, and shows the tally and the trial's weight to `after_each`.
pub(crate) fn tally_of(
    graph: &Graph,
    arrival: Arrival,
    seed: u64,
    trials: Range<u32>,
    mut play: Player,
    after_each: &mut dyn FnMut(&Tally, f64),
) -> Result<Tally, Refusal> {
    let root = World::new(seed);
    let mut types = TypeSampler::new(graph);
    let mut order = Vec::new();
    let mut tally = Tally::new(graph, arrival);
    for trial in trials {
        checkpoint();
        let world = root.trial(trial);
        types.draw(&world, graph, arrival, &mut order);
        let value = play(&world, &order, &mut tally.matches)?;
        tally.add(trial, value);
        after_each(&tally, value);
    }
    Ok(tally)
}

/// Runs the trials from 0 to `trials`, split among the threads. `progress` is told how many more
/// are done.
pub(crate) fn sample_on_all_cores(
    graph: &Graph,
    subject: impl Subject,
    seed: u64,
    trials: u32,
    progress: &(dyn Fn(u32) + Sync),
) -> Result<Tally, Refusal> {
    sample_keeping(graph, subject, seed, trials, 0, progress).map(|(tally, _)| tally)
}

/// Like [`sample_on_all_cores`], and also returns the weights that the first `kept` trials earned.
pub(super) fn sample_keeping(
    graph: &Graph,
    subject: impl Subject,
    seed: u64,
    trials: u32,
    kept: usize,
    progress: &(dyn Fn(u32) + Sync),
) -> Result<(Tally, Vec<f64>), Refusal> {
    let (arrival, stride) = (subject.arrival_model(), report_stride(graph, subject));
    let sample_part = |part: &Range<u32>| {
        let (wanted, mut weights) = (kept.saturating_sub(part.start as usize), Vec::new());
        let mut after_each = |tally: &Tally, weight: f64| {
            if weights.len() < wanted {
                weights.push(weight);
            }
            if tally.trials().is_multiple_of(stride) {
                progress(stride);
            }
        };
        let play = subject.player(graph)?;
        let tally = tally_of(graph, arrival, seed, part.clone(), play, &mut after_each)?;
        progress(tally.trials() % stride);
        Ok::<_, Refusal>((tally, weights))
    };
    if subject.is_sequential() {
        return sample_part(&(0..trials));
    }
    let (mut total, mut all_weights) = (Tally::new(graph, arrival), Vec::new());
    for part in parallel::map(&parallel::split(trials, parallel::threads()), sample_part) {
        let (tally, weights) = part?;
        total = total.merged(&tally);
        all_weights.extend(weights);
    }
    Ok((total, all_weights))
}
