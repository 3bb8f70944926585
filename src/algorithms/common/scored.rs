//! The planner of a rule that gives each free neighbour a score, and probes by the scores.

use crate::display::figures::{Panel, Table, Tone};
use crate::display::markup::{plural, refs};
use crate::display::narration::Moment;
use crate::model::{Edge, EdgeId, Graph, Offline, Purpose, RandomSource, Refusal, Star, short};
use crate::run::{AlgorithmState, Notes, Observation, Planner, PlannerResult, Trial};
use serde::{Deserialize, Serialize};

/// The most neighbours that an arrival's notes keep.
const NOTED: usize = 12;
/// Up to this many probes, picking each is quicker than sorting.
const FEW: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// Ties go to the first listed.
    LowestFirst,
    /// Without replacement, in proportion to the score. Never one whose score is 0.
    Drawn,
    /// The same, and then those with 0 as they are listed.
    DrawnThenListed,
}

pub(crate) trait Rule {
    const ORDER: Order;

    /// Forgets the last run.
    fn begin(&mut self) {}

    /// Hears of an arrival, and how many came before it. Returns a number for the notes.
    fn arrive(&mut self, _star: &Star, _earlier: usize) -> f64 {
        0.0
    }

    /// The number behind a free neighbour's score, and the score.
    fn weigh(&self, id: EdgeId, edge: &Edge) -> [f64; 2];

    /// The arrival's neighbours have been weighed.
    fn leave(&mut self, _star: &Star) {}

    fn matched(&mut self, _u: Offline) {}

    fn failed(&mut self, _edge: &Edge) {}

    fn describe(&self, _prepared: &mut AlgorithmState) {}
}

struct Scored<'a, R> {
    graph: &'a Graph,
    rule: R,
    earlier: usize,
    /// The free neighbours, each with a key that is lowest for the first probe.
    queue: Vec<(f64, EdgeId)>,
}

pub(crate) fn planner<'a>(graph: &'a Graph, rule: impl Rule + 'a) -> PlannerResult<'a> {
    Ok(Box::new(Scored { graph, rule, earlier: 0, queue: Vec::new() }))
}

#[inline(never)]
fn push_lowest(queue: &mut [(f64, EdgeId)], count: usize, plan: &mut Vec<Trial>) {
    let by_key = |a: &(f64, EdgeId), b: &(f64, EdgeId)| a.0.total_cmp(&b.0);
    if count > FEW {
        queue.sort_by(by_key);
    }
    for done in 0..count.min(queue.len()) {
        if count <= FEW {
            let lowest = (done..queue.len())
                .fold(done, |best, at| if queue[at].0 < queue[best].0 { at } else { best });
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

/// One number about a whole arrival, as a run records it: the level that the water reached, or the
/// point that was drawn.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct ArrivalValue(pub f64);

/// Records an arrival's own number, and the scores of at most [`NOTED`] neighbours. The planned
/// ones are always among them.
pub(crate) fn note(notes: &mut Notes, plan: &[Trial], value: f64, scores: Vec<(EdgeId, [f64; 2])>) {
    let planned = &plan[..plan.len().min(NOTED)];
    let mut room = NOTED - planned.len();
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
    notes.state.set(&ArrivalValue(value));
}

impl<R: Rule> Planner for Scored<'_, R> {
    fn begin(&mut self, _: RandomSource) {
        self.earlier = 0;
        self.rule.begin();
    }

    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let (star, randomness) =
            (&observation.star, observation.own_randomness(self.graph).of(Purpose::Rule));
        let point = self.rule.arrive(star, self.earlier);
        let available = || {
            (0..)
                .map(|at| star.id(at))
                .zip(star.edges)
                .filter(|(_, edge)| observation.available[edge.u])
        };
        let (mut total, is_single) = (0.0, star.patience == 1);
        self.queue.clear();
        for (id, edge) in available() {
            let score = self.rule.weigh(id, edge)[1];
            let key = match R::ORDER {
                // Sums that are equal on paper must tie.
                Order::LowestFirst => (score * 1e12).round() + 0.0,
                // A single draw needs only the running totals.
                _ if score > 0.0 && is_single => {
                    total += score;
                    total
                }
                // Clocks that ring at these rates ring in the order of such draws.
                _ if score > 0.0 => {
                    -libm::log(1.0 - randomness.at(self.graph.offline_keys[edge.u]).uniform())
                        / score
                }
                Order::DrawnThenListed => f64::INFINITY,
                Order::Drawn => continue,
            };
            self.queue.push((key, id));
        }
        if total > 0.0 {
            let point = randomness.uniform() * total;
            plan.extend(
                self.queue
                    .iter()
                    .find(|own| point <= own.0 && own.0.is_finite())
                    .map(|own| Trial::Probe(own.1)),
            );
        } else {
            push_lowest(&mut self.queue, star.patience, plan);
        }
        if let Some(notes) = notes {
            let mut scores: Vec<_> =
                available().map(|(id, edge)| (id, self.rule.weigh(id, edge))).collect();
            let total: f64 = scores.iter().map(|own| own.1[1]).sum();
            if R::ORDER != Order::LowestFirst && total > 0.0 {
                scores.iter_mut().for_each(|own| own.1[1] /= total);
            }
            note(notes, plan, point, scores);
        }
        self.rule.leave(star);
        self.earlier += 1;
        Ok(())
    }

    fn matched(&mut self, u: Offline) {
        self.rule.matched(u);
    }

    fn failed(&mut self, edge: &Edge) {
        self.rule.failed(edge);
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.rule.describe(prepared);
    }
}

/// The noted neighbours, under a heading for each of their numbers that is to be shown.
pub(crate) fn reasons(moment: &Moment, headings: &[&str], caption: &str) -> Option<Panel> {
    let (graph, scores, list) =
        (moment.graph(), moment.state::<Scores>(), moment.shown_list().unwrap_or_default());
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
    let more = match scores.unlisted {
        0 => String::new(),
        count => {
            format!(" {} not listed.", plural(count, "more neighbour is", "more neighbours are"))
        }
    };
    Some(Panel::new(moment.question(), table).captioned(format!("{caption}{more}")))
}
