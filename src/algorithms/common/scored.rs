//! The planner of an algorithm that gives each available neighbour a score, and probes by the
//! scores. The algorithm implements [`Scorer`], and passes itself to [`planner`].
//!
//! Sampling without replacement uses exponential clocks. Each neighbour draws an exponential time
//! whose rate is its score. The first to ring is distributed in proportion to the scores, and by
//! memorylessness so is each next one among those that remain. A single probe needs no clocks: one
//! uniform point among the running totals of the scores picks it.

use super::neighbours;
use crate::display::figures::{Panel, Table, Tone};
use crate::display::markup::refs;
use crate::display::narration::Moment;
use crate::model::{Edge, EdgeId, Graph, Offline, Purpose, RandomSource, Refusal, Star, short};
use crate::run::{AlgorithmState, Notes, Observation, Planner, PlannerResult, Trial};
use serde::{Deserialize, Serialize};

/// The most neighbours that an arrival's notes keep.
const MOST_NOTED: usize = 12;
/// Up to this many probes, picking each is quicker than sorting.
const FEW_PROBES: usize = 8;

/// How scores become a probe list, which is cut off at the arrival's patience.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// By increasing score. Ties go to the first listed.
    LowestFirst,
    /// Sampled without replacement, in proportion to the score. A score of 0 is never probed.
    Drawn,
    /// As `Drawn`, followed by the neighbours whose score is 0, in listed order.
    DrawnThenListed,
}

/// What a [`Scorer`] makes of one available neighbour. The table of [`reasons`] shows `basis` in
/// its first column of numbers, and `value` in the second if it has one.
pub(crate) struct Score {
    /// The number that the score is computed from, such as a water level. It is only shown.
    pub basis: f64,
    /// The score itself. Under a random [`Order`], the table shows it as a probability.
    pub value: f64,
}

impl Score {
    /// A score with no other number behind it.
    pub fn plain(value: f64) -> Self {
        Self { basis: value, value }
    }
}

/// An algorithm that chooses by scores. For each arrival the planner calls `arrive`, then `score`
/// for each available neighbour, and then `leave`. The probes come after that, and `failed` and
/// `matched` report their outcomes.
pub(crate) trait Scorer {
    /// How the scores decide the probes.
    const ORDER: Order;

    /// Forgets the last run. It is called before every run.
    fn begin(&mut self) {}

    /// Hears of an arrival, and of how many came before it.
    fn arrive(&mut self, _star: &Star, _earlier: usize) {}

    /// Scores an edge to an available neighbour. A recorded run asks twice, and must get the same
    /// answer.
    fn score(&self, id: EdgeId, edge: &Edge) -> Score;

    /// Records state of its own about this arrival, for its sentence or its picture to read. It is
    /// called before `leave`, and only in a recorded run.
    fn record(&self, _state: &mut AlgorithmState) {}

    /// Hears that all the arrival's neighbours have been scored.
    fn leave(&mut self, _star: &Star) {}

    /// Hears that an offline vertex has been matched.
    fn matched(&mut self, _u: Offline) {}

    /// Hears that a probe found its edge inactive.
    fn failed(&mut self, _edge: &Edge) {}

    /// Records what was fixed before the first arrival, as [`Planner::describe`] does.
    fn describe(&self, _prepared: &mut AlgorithmState) {}
}

struct ScoredPlanner<'a, S> {
    graph: &'a Graph,
    scorer: S,
    /// How many vertices have arrived in this run.
    earlier: usize,
    /// The current arrival's candidates, each after its key: a rounded score, a clock's time or a
    /// running total.
    queue: Vec<(f64, EdgeId)>,
}

/// The planner that follows `scorer`, as [`Play::Planned`](crate::algorithms::Play) wants it.
pub(crate) fn planner<'a>(graph: &'a Graph, scorer: impl Scorer + 'a) -> PlannerResult<'a> {
    Ok(Box::new(ScoredPlanner { graph, scorer, earlier: 0, queue: Vec::new() }))
}

/// Plans the `count` edges with the lowest keys, in increasing order. Equal keys keep their order.
#[inline(never)]
fn push_lowest(queue: &mut [(f64, EdgeId)], count: usize, plan: &mut Vec<Trial>) {
    let by_key = |a: &(f64, EdgeId), b: &(f64, EdgeId)| a.0.total_cmp(&b.0);
    if count > FEW_PROBES {
        queue.sort_by(by_key);
    }
    for done in 0..count.min(queue.len()) {
        if count <= FEW_PROBES {
            let lower =
                |best: usize, at: usize| if queue[at].0 < queue[best].0 { at } else { best };
            let lowest = (done..queue.len()).fold(done, lower);
            queue[done..=lowest].rotate_right(1);
        }
        plan.push(Trial::Probe(queue[done].1));
    }
}

/// The numbers by which an arrival chose among its neighbours, as a run records them.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Scores {
    /// The planned neighbours and the first others, each with its two numbers.
    pub listed: Vec<(EdgeId, [f64; 2])>,
    /// How many more neighbours there were.
    unlisted: usize,
}

/// The point that an arrival drew, in an algorithm that gives its neighbours intervals.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct DrawnPoint(pub f64);

/// Records two numbers for each of at most [`MOST_NOTED`]
/// neighbours. The planned ones have the first claim to those places. A planner that has no
/// [`Scorer`] can call this too, and then use [`reasons`].
pub(crate) fn note(notes: &mut Notes, plan: &[Trial], scores: Vec<(EdgeId, [f64; 2])>) {
    let planned = &plan[..plan.len().min(MOST_NOTED)];
    let mut room = MOST_NOTED - planned.len();
    let mut listed = Vec::new();
    for &(e, numbers) in &scores {
        if planned.contains(&Trial::Probe(e)) {
            listed.push((e, numbers));
        } else if room > 0 {
            room -= 1;
            listed.push((e, numbers));
        }
    }
    let unlisted = scores.len() - listed.len();
    notes.state.set(&Scores { listed, unlisted });
}

/// The two numbers to record for each score. Under a random order, the second is the probability of
/// being sampled first.
fn shown_numbers(
    scores: impl Iterator<Item = (EdgeId, Score)>,
    order: Order,
) -> Vec<(EdgeId, [f64; 2])> {
    let mut numbers: Vec<_> = scores.map(|(e, score)| (e, [score.basis, score.value])).collect();
    let total: f64 = numbers.iter().map(|&(_, [_, value])| value).sum();
    if order != Order::LowestFirst && total > 0.0 {
        for (_, [_, value]) in &mut numbers {
            *value /= total;
        }
    }
    numbers
}

impl<S: Scorer> Planner for ScoredPlanner<'_, S> {
    fn begin(&mut self, _: RandomSource) {
        self.earlier = 0;
        self.scorer.begin();
    }

    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let star = &observation.star;
        let randomness = observation.arrival_randomness(self.graph).of(Purpose::Decision);
        self.scorer.arrive(star, self.earlier);
        let available = || {
            (0..)
                .map(|at| star.id(at))
                .zip(star.edges)
                .filter(|(_, edge)| observation.available[edge.u])
        };
        let is_single = star.patience == 1;
        let mut total = 0.0;
        self.queue.clear();
        for (id, edge) in available() {
            let score = self.scorer.score(id, edge).value;
            let key = match S::ORDER {
                // Sums that are equal on paper must tie. Adding 0 turns −0 into 0.
                Order::LowestFirst => (score * 1e12).round() + 0.0,
                // A single draw needs only the running totals.
                _ if score > 0.0 && is_single => {
                    total += score;
                    total
                }
                // The time at which an exponential clock of this rate rings.
                _ if score > 0.0 => {
                    let uniform = randomness.at(self.graph.offline_keys[edge.u]).uniform();
                    -libm::log(1.0 - uniform) / score
                }
                Order::DrawnThenListed => f64::INFINITY,
                Order::Drawn => continue,
            };
            self.queue.push((key, id));
        }
        if total > 0.0 {
            let point = randomness.uniform() * total;
            let drawn = self.queue.iter().find(|&&(key, _)| point <= key && key.is_finite());
            if let Some(&(_, e)) = drawn {
                plan.push(Trial::Probe(e));
            }
        } else {
            push_lowest(&mut self.queue, star.patience, plan);
        }
        if let Some(notes) = notes {
            let scores = available().map(|(id, edge)| (id, self.scorer.score(id, edge)));
            note(notes, plan, shown_numbers(scores, S::ORDER));
            self.scorer.record(&mut notes.state);
        }
        self.scorer.leave(star);
        self.earlier += 1;
        Ok(())
    }

    fn matched(&mut self, u: Offline) {
        self.scorer.matched(u);
    }

    fn failed(&mut self, edge: &Edge) {
        self.scorer.failed(edge);
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.scorer.describe(prepared);
    }
}

/// The table of the neighbours that [`note`] has recorded. Give one heading to show the first
/// number of each, or two to show both.
pub(crate) fn reasons(moment: &Moment, headings: &[&str], caption: &str) -> Option<Panel> {
    let graph = moment.graph();
    let scores: Scores = moment.state();
    let list = moment.shown_list().unwrap_or_default();
    let mut table = Table::new([&["Vertex"], headings, &["Verdict"]].concat());
    for (e, numbers) in scores.listed {
        let place = list.iter().position(|&planned| planned == e);
        let verdict = match place {
            Some(place) => format!("probe {}", place + 1),
            None if moment.frame.available_at_turn()[graph.edges[e].u] => "available".into(),
            None => "matched".into(),
        };
        let numbers =
            numbers[..headings.len()].iter().map(|value| short((value * 1e3).round() / 1e3));
        table
            .row([graph.edges[e].u.to_string()].into_iter().chain(numbers).chain([verdict]))
            .toned(Tone::chosen_if(place.is_some()))
            .about(refs(graph, [e]));
    }
    Some(neighbours::panel(moment, table, caption, scores.unlisted))
}
