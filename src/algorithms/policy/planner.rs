//! Makes a planner of a user's algorithm: it shows the algorithm each arrival, and checks its
//! answer.
//!
//! Answers are cached for as long as the algorithm has read nothing but the arriving vertex, its
//! index and its available edges, since those then determine the answer.

use super::visit::{Offer, Visit, Watch};
use crate::lp::OfflineDuals;
use crate::model::{
    Arrival, Edge, EdgeId, Graph, Online, Purpose, RandomSource, Refusal, Rules, quote,
};
use crate::run::{Notes, Observation, Planner, Reads, Trial};
use rustc_hash::FxHashMap;

/// How many answers are kept for reuse.
const MOST_ANSWERS: usize = 100_000;

/// The arriving vertex, and a bit for each of its edges that says whether it is available.
type AnswerKey = (Online, u128);

/// What a [`Policy`](super::Policy) and a script have in common.
pub(crate) trait UserAlgorithm {
    /// Forgets the last run.
    fn forget(&mut self);

    /// The options to probe, in order. `printed` receives what it prints, if the run is being
    /// recorded.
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

/// The planner that follows a [`UserAlgorithm`]. It refuses an answer that repeats an option or
/// holds one of an earlier arrival.
pub(crate) struct UserPlanner<'a, A> {
    graph: &'a Graph,
    algorithm: A,
    /// The LP's dual variables for each offline vertex. Empty unless the algorithm may ask for
    /// them.
    dual_values: Vec<OfflineDuals>,
    /// For each offline vertex, the sum of p over its failed probes.
    loads: Vec<f64>,
    patience_identifies: bool,
    arrived: usize,
    arrival_count: usize,
    watch: Watch,
    /// The cached probe lists, by the situation, and by the arrival's index if the algorithm read
    /// that.
    answers: FxHashMap<(AnswerKey, Option<usize>), Vec<EdgeId>>,
}

impl<'a, A: UserAlgorithm> UserPlanner<'a, A> {
    /// `dual_values` may be empty, for an algorithm that never reads them.
    pub fn new(
        graph: &'a Graph,
        arrival: Arrival,
        algorithm: A,
        dual_values: Vec<OfflineDuals>,
    ) -> Self {
        Self {
            graph,
            algorithm,
            dual_values,
            loads: vec![0.0; graph.offline_count()],
            patience_identifies: graph.online().any(|v| graph.patience[v] > graph.span(v).len()),
            arrived: 0,
            arrival_count: graph.arrival_count(arrival),
            watch: Watch::default(),
            answers: FxHashMap::default(),
        }
    }

    /// What the algorithm is shown of this arrival.
    fn visit(&self, observation: &Observation) -> Visit {
        let (graph, v) = (self.graph, observation.arriver.v);
        let ranks = observation.randomness.of(Purpose::Rank);
        let offer = |edge: EdgeId| {
            let Edge { u, p, w, .. } = graph.edges[edge];
            let id = graph.offline_ids[u].clone();
            let price = self.dual_values.get(u.0).map_or(f64::NAN, |duals| duals.price(p, w));
            let rank = ranks.at(graph.offline_keys[u]).uniform();
            let (cost, remaining) = (observation.star.cost(edge), observation.remaining[u]);
            let used = remaining.used_share(&graph.initial[u]);
            Offer {
                edge,
                u,
                id,
                p,
                w,
                cost,
                remaining,
                used,
                load: self.loads[u],
                rank,
                price,
                watch: self.watch.clone(),
            }
        };
        Visit {
            id: graph.online_ids[v].clone(),
            // The cap makes unlimited patience the same number on every platform.
            patience: graph.patience[v].min(1_000_000_000),
            patience_identifies: self.patience_identifies,
            probe_budget: observation.star.probe_budget,
            leave: observation.star.leave,
            options: graph
                .edges_of(v)
                .filter(|&e| observation.is_available(e))
                .map(offer)
                .collect(),
            index: self.arrived,
            count: self.arrival_count,
            time: observation.arriver.time,
            randomness: observation.arrival_randomness(graph).of(Purpose::Decision),
            draws: 0.into(),
            watch: self.watch.clone(),
        }
    }

    /// Asks the algorithm, checks its list, and cuts that off at the arrival's patience.
    fn ask(
        &mut self,
        observation: &Observation,
        printed: Option<&mut Vec<String>>,
    ) -> Result<Vec<EdgeId>, Refusal> {
        let list = self.algorithm.choose(self.visit(observation), printed)?;
        let span = self.graph.span(observation.arriver.v);
        let mut is_listed = vec![false; span.len()];
        for offer in &list {
            let fault = if !(span.contains(&offer.edge.0) && observation.is_available(offer.edge)) {
                "which is an option of an earlier arrival"
            } else if is_listed[offer.edge.0 - span.start] {
                "more than once, and an edge can be probed only once"
            } else {
                is_listed[offer.edge.0 - span.start] = true;
                continue;
            };
            return Err(Refusal::UserAlgorithm {
                line: self.algorithm.line(),
                cause: format!("plan returned {}, {fault}.", quote(&offer.id)),
            });
        }
        // A probe that cannot be paid for is skipped, and uses no patience.
        let star = &observation.star;
        let count = if star.has_probe_budget() { list.len() } else { star.patience };
        Ok(list.iter().take(count).map(|offer| offer.edge).collect())
    }

    /// The key under which this arrival's answer is cached. `None` if the vertex has too many
    /// edges, or if the algorithm has read something that the key does not hold.
    fn situation(&self, observation: &Observation) -> Option<AnswerKey> {
        let edges = observation.star.edges;
        let is_cacheable = edges.len() <= u128::BITS as usize && self.reads() <= Reads::Identity;
        if !is_cacheable {
            return None;
        }
        let push_bit =
            |bits: u128, edge: &Edge| bits << 1 | u128::from(observation.available[edge.u]);
        Some((observation.arriver.v, edges.iter().fold(0, push_bit)))
    }

    fn cached(&self, situation: AnswerKey) -> Option<&Vec<EdgeId>> {
        let at_any_index = self.answers.get(&(situation, None));
        at_any_index.or_else(|| self.answers.get(&(situation, Some(self.arrived))))
    }
}

impl<A: UserAlgorithm> Planner for UserPlanner<'_, A> {
    fn begin(&mut self, _: RandomSource) {
        self.arrived = 0;
        self.loads.fill(0.0);
        self.algorithm.forget();
    }

    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        // A recorded run always asks, so that it has what the algorithm prints.
        let situation = if notes.is_none() { self.situation(observation) } else { None };
        if let Some(list) = situation.and_then(|situation| self.cached(situation)) {
            plan.extend(list.iter().copied().map(Trial::Probe));
        } else {
            let list = self.ask(observation, notes.map(|notes| &mut notes.printed))?;
            plan.extend(list.iter().copied().map(Trial::Probe));
            let index = self.watch.take_index_read().then_some(self.arrived);
            let has_read_state =
                self.watch.take_amounts_read() && self.graph.rules().overlaps(Rules::OFFLINE);
            if let Some(situation) = situation
                && !has_read_state
                && self.answers.len() < MOST_ANSWERS
            {
                self.answers.insert((situation, index), list);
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
        self.algorithm.take_cost()
    }
}
