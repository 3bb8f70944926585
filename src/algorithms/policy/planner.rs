//! Makes a planner of a user's rule: shows it an arrival, and checks its answer.

use super::visit::{Offer, Visit, Watch};
use crate::model::{Arrival, Edge, EdgeId, Graph, Online, Purpose, RandomSource, Refusal, quote};
use crate::run::{Notes, Observation, Planner, Reads, Trial};
use rustc_hash::FxHashMap;

/// How many answers are kept for reuse.
const MOST_ANSWERS: usize = 100_000;

/// The arriving vertex, and a bit for each of its edges that is free.
type Question = (Online, u128);

pub(crate) trait Rule {
    /// Forgets the last run.
    fn forget(&mut self);

    /// `printed` takes its reasons, if someone is watching.
    fn choose(
        &mut self,
        visit: Visit,
        printed: Option<&mut Vec<String>>,
    ) -> Result<Vec<Offer>, Refusal>;

    /// As [`Planner::take_cost`].
    fn take_cost(&mut self) -> usize {
        0
    }

    /// The line that a wrong answer is blamed on.
    fn line(&self) -> Option<usize> {
        None
    }
}

pub(crate) struct RulePlanner<'a, R> {
    graph: &'a Graph,
    rule: R,
    /// Empty unless the rule may ask for them.
    dual_values: Vec<f64>,
    loads: Vec<f64>,
    patience_tells: bool,
    arrived: usize,
    count: usize,
    watch: Watch,
    /// By the question, and by the arrival's index if the rule read that. They hold only while the
    /// rule has read nothing else.
    answers: FxHashMap<(Question, Option<usize>), Vec<EdgeId>>,
}

impl<'a, R: Rule> RulePlanner<'a, R> {
    pub fn new(graph: &'a Graph, arrival: Arrival, rule: R, dual_values: Vec<f64>) -> Self {
        Self {
            graph,
            rule,
            dual_values,
            loads: vec![0.0; graph.offline_count()],
            patience_tells: graph.online().any(|v| graph.patience[v] > graph.span(v).len()),
            arrived: 0,
            count: graph.arrival_count(arrival),
            watch: Watch::default(),
            answers: FxHashMap::default(),
        }
    }

    fn visit(&self, observation: &Observation) -> Visit {
        let (graph, v, ranks) =
            (self.graph, observation.arriver.v, observation.randomness.of(Purpose::Rank));
        let offer = |edge: EdgeId| {
            let Edge { u, p, w, .. } = graph.edges[edge];
            let (id, price) = (
                graph.offline_ids[u].clone(),
                self.dual_values.get(u.0).copied().unwrap_or(f64::NAN),
            );
            let rank = ranks.at(graph.offline_keys[u]).uniform();
            Offer { edge, id, p, w, load: self.loads[u], rank, price, watch: self.watch.clone() }
        };
        Visit {
            id: graph.online_ids[v].clone(),
            // The same on every platform.
            patience: graph.patience[v].min(1_000_000_000),
            patience_tells: self.patience_tells,
            options: graph
                .edges_of(v)
                .filter(|&e| observation.is_available(e))
                .map(offer)
                .collect(),
            index: self.arrived,
            count: self.count,
            time: observation.arriver.time,
            randomness: observation.own_randomness(graph).of(Purpose::Rule),
            draws: 0.into(),
            watch: self.watch.clone(),
        }
    }

    fn ask(
        &mut self,
        observation: &Observation,
        printed: Option<&mut Vec<String>>,
    ) -> Result<Vec<EdgeId>, Refusal> {
        let (list, span) = (
            self.rule.choose(self.visit(observation), printed)?,
            self.graph.span(observation.arriver.v),
        );
        let mut is_listed = vec![false; span.len()];
        for offer in &list {
            let fault = if !(span.contains(&offer.edge.0) && observation.is_available(offer.edge)) {
                "which is an option of an earlier arrival"
            } else if std::mem::replace(&mut is_listed[offer.edge.0 - span.start], true) {
                "more than once, and an edge can be probed only once"
            } else {
                continue;
            };
            return Err(Refusal::Rule {
                line: self.rule.line(),
                cause: format!("plan returned {}, {fault}.", quote(&offer.id)),
            });
        }
        Ok(list.iter().take(observation.star.patience).map(|offer| offer.edge).collect())
    }
}

impl<R: Rule> Planner for RulePlanner<'_, R> {
    fn begin(&mut self, _: RandomSource) {
        self.arrived = 0;
        self.loads.fill(0.0);
        self.rule.forget();
    }

    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let edges = observation.star.edges;
        let question = (notes.is_none() && edges.len() <= 128 && self.reads() <= Reads::Identity)
            .then(|| {
                (
                    observation.arriver.v,
                    edges.iter().fold(0, |bits, edge| {
                        bits << 1 | u128::from(observation.available[edge.u])
                    }),
                )
            });
        let known = |question| {
            [None, Some(self.arrived)].into_iter().find_map(|at| self.answers.get(&(question, at)))
        };
        if let Some(list) = question.and_then(known) {
            plan.extend(list.iter().copied().map(Trial::Probe));
        } else {
            let list = self.ask(observation, notes.map(|notes| &mut notes.printed))?;
            plan.extend(list.iter().copied().map(Trial::Probe));
            let index = self.watch.take_index_read().then_some(self.arrived);
            if let Some(question) = question.filter(|_| self.answers.len() < MOST_ANSWERS) {
                self.answers.insert((question, index), list);
            }
        }
        self.arrived += 1;
        Ok(())
    }

    fn jump_to(&mut self, index: usize) {
        self.arrived = index;
    }

    fn failed(&mut self, edge: &Edge) {
        self.loads[edge.u] += edge.p;
    }

    fn reads(&self) -> Reads {
        self.watch.reads()
    }

    fn take_cost(&mut self) -> usize {
        self.rule.take_cost()
    }
}
