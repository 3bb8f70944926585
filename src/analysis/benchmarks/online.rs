//! The online benchmark: the optimal policy among those that serve each arrival before they see the
//! next.
//!
//! The method is backward induction over who has arrived and what the offline vertices have left.
//! An arrival affects the future only through the offline vertex that it is matched to. So it
//! solves its one-vertex problem, with each weight lowered by what the future loses by that match.
//! Under offline patience a failed probe affects the future too, and we try every order of probes.

use crate::analysis::evaluation::WorkBudget;
use crate::analysis::evaluation::schedule::{Arrived, Schedule};
use crate::analysis::evaluation::state_space::{OfflineState, StateSpace};
use crate::model::probing::ListOptimizer;
use crate::model::{Arrival, EdgeId, Graph, Online, Rule};
use rustc_hash::FxHashMap;

/// The recursion is as deep as there are arrivals.
const MOST_ARRIVALS: usize = 400;
/// Where it goes through the probes one by one, it is also as deep as there can be probes.
const MOST_PROBES: usize = 800;

/// The situation once an arrival has been served.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Future {
    /// The number of arrivals so far.
    pub position: usize,
    pub arrived: Arrived,
    pub offline: OfflineState,
}

/// The optimal online policy of one graph. It computes values on demand, and remembers them.
pub(super) struct OnlineOpt<'a> {
    graph: &'a Graph,
    pub schedule: Schedule,
    space: StateSpace,
    /// The situation before the first arrival.
    pub start: Future,
    /// For each position, the fields of the offline vertices that an arrival from there on can use.
    wanted: Vec<OfflineState>,
    memo: FxHashMap<Future, f64>,
    /// Under offline patience, the values in the middle of a turn, by the sorted failed probes.
    turn_memo: FxHashMap<(Future, Vec<EdgeId>), f64>,
    optimizer: ListOptimizer,
}

impl<'a> OnlineOpt<'a> {
    /// `None` if there are too many arrivals, offline vertices or classes of twins.
    pub fn new(graph: &'a Graph, arrival: Arrival) -> Option<Self> {
        let length = graph.arrival_count(arrival);
        let longest_turn = graph.online().map(|v| graph.star(v).patience).max().unwrap_or(0);
        let is_too_deep = graph.rules().has(Rule::OfflinePatience)
            && length.saturating_mul(longest_turn) > MOST_PROBES;
        if length > MOST_ARRIVALS || is_too_deep {
            return None;
        }
        let space = StateSpace::new(graph)?;
        let add_neighbours = |mask: OfflineState, v: Online| {
            graph.star(v).edges.iter().fold(mask, |mask, edge| mask | space.mask(edge.u))
        };
        let mut wanted = vec![graph.online().fold(0, add_neighbours); length];
        if arrival == Arrival::Fixed {
            let mut later = 0;
            for (mask, &v) in wanted.iter_mut().zip(graph.listed_order().iter()).rev() {
                later = add_neighbours(later, v);
                *mask = later;
            }
        }
        Some(Self {
            graph,
            schedule: Schedule::new(graph, arrival)?,
            start: Future { position: 0, arrived: 0, offline: space.start() },
            space,
            wanted,
            memo: FxHashMap::default(),
            turn_memo: FxHashMap::default(),
            optimizer: ListOptimizer::default(),
        })
    }

    /// The same situation after a probe of `edge`, whose offline end must be available.
    pub fn after(&mut self, future: Future, edge: EdgeId, is_active: bool) -> Option<Future> {
        let offline = self.space.after(future.offline, &self.graph.edges[edge], is_active)?;
        Some(Future { offline, ..future })
    }

    /// The expected weight still to come under optimal play. `None` once the work is spent.
    pub fn value(&mut self, mut now: Future, work: &mut WorkBudget) -> Option<f64> {
        now.offline &= self.wanted.get(now.position).copied().unwrap_or(0);
        if now.offline == 0 {
            return Some(0.0);
        }
        work.spend(6)?;
        if let Some(&known) = self.memo.get(&now) {
            return Some(known);
        }
        let mut expectation = 0.0;
        let candidates: Vec<_> = self.schedule.next(now.position, now.arrived).collect();
        for (v, probability, arrived) in candidates {
            let future = Future { position: now.position + 1, arrived, ..now };
            expectation += probability * self.serve(v, &[], future, work)?;
        }
        self.memo.insert(now, expectation);
        Some(expectation)
    }

    /// The most that an arrival and the future can earn if it probes `e` next, after the edges
    /// `tried` have failed.
    pub fn probe_value(
        &mut self,
        tried: &[EdgeId],
        e: EdgeId,
        future: Future,
        work: &mut WorkBudget,
    ) -> Option<f64> {
        let edge = self.graph.edges[e];
        let leave = self.graph.star(edge.v).leave;
        let (if_active, if_not) = (self.after(future, e, true)?, self.after(future, e, false)?);
        let matched = self.space.earning(future.offline, &edge) + self.value(if_active, work)?;
        if edge.p >= 1.0 {
            return Some(matched);
        }
        let mut tried = [tried, &[e]].concat();
        tried.sort_unstable();
        let stayed = self.serve(edge.v, &tried, if_not, work)?;
        let left = if leave > 0.0 { self.value(if_not, work)? } else { 0.0 };
        Some(edge.p * matched + (1.0 - edge.p) * (leave * left + (1.0 - leave) * stayed))
    }

    /// The most that `v` and the future can earn, after the edges `tried` have failed.
    fn serve(
        &mut self,
        v: Online,
        tried: &[EdgeId],
        future: Future,
        work: &mut WorkBudget,
    ) -> Option<f64> {
        let graph = self.graph;
        let (star, first) = (graph.star(v), graph.span(v).start);
        work.spend(20 + star.edges.len() * (2 + star.patience))?;
        if graph.rules().has(Rule::OfflinePatience) {
            return self.serve_in_every_order(v, tried, future, work);
        }
        let unmatched = self.value(future, work)?;
        let mut net = vec![0.0; star.edges.len()];
        for &e in star.by_gain {
            let earning = self.space.earning(future.offline, star.edge(e));
            if earning > 0.0 && !tried.contains(&e) {
                let if_active = self.after(future, e, true)?;
                net[e.0 - first] = earning - (unmatched - self.value(if_active, work)?);
            }
        }
        let gain = self.optimizer.solve_reweighted(&star.after(tried), |e, _| net[e.0 - first]);
        work.spend(self.optimizer.take_extra_work())?;
        self.optimizer.check().ok()?;
        Some(unmatched + gain)
    }

    fn serve_in_every_order(
        &mut self,
        v: Online,
        tried: &[EdgeId],
        future: Future,
        work: &mut WorkBudget,
    ) -> Option<f64> {
        let star = self.graph.star(v).after(tried);
        let key = (future, tried.to_vec());
        if let Some(&known) = self.turn_memo.get(&key) {
            return Some(known);
        }
        let mut best = self.value(future, work)?;
        for &e in star.by_gain.iter().filter(|&&e| star.can_probe(e) && !tried.contains(&e)) {
            if self.space.earning(future.offline, star.edge(e)) > 0.0 {
                best = best.max(self.probe_value(tried, e, future, work)?);
            }
        }
        // The failed probes tell whose turn it is, so a turn is stored only once it has one.
        if !tried.is_empty() && star.patience > 0 {
            work.spend(30)?;
            self.turn_memo.insert(key, best);
        }
        Some(best)
    }
}

/// The benchmark's value, or `None` if that is out of reach.
pub(super) fn value(graph: &Graph, arrival: Arrival, work: &mut WorkBudget) -> Option<f64> {
    let mut online = OnlineOpt::new(graph, arrival)?;
    online.value(online.start, work)
}
