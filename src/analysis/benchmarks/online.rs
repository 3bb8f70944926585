//! The online benchmark: the optimal policy among those that serve each arrival before they see the
//! next.
//!
//! The method is backward induction over who has arrived and which offline vertices are available.
//! An arrival affects the future only through the offline vertex that it is matched to. So it
//! solves its one-vertex problem, with each weight lowered by what the future loses with that
//! vertex.

use crate::analysis::evaluation::WorkBudget;
use crate::analysis::evaluation::schedule::{Arrived, Schedule};
use crate::model::combinatorics::all_of;
use crate::model::probing::ListOptimizer;
use crate::model::{Arrival, EdgeId, Graph, Online};
use rustc_hash::FxHashMap;

/// The recursion is as deep as there are arrivals.
const MOST_ARRIVALS: usize = 400;

/// The situation once an arrival has been served.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Future {
    /// The number of arrivals so far.
    pub position: usize,
    pub arrived: Arrived,
    /// The available offline vertices, as a bit set.
    pub available: u128,
}

impl Future {
    /// The same situation with the offline end of `edge` matched.
    pub fn without(self, graph: &Graph, edge: EdgeId) -> Self {
        Self { available: self.available & !(1 << graph.edges[edge].u.0), ..self }
    }
}

/// The optimal online policy of one graph. It computes values on demand, and remembers them.
pub(super) struct OnlineOpt<'a> {
    graph: &'a Graph,
    pub schedule: Schedule,
    /// The situation before the first arrival.
    pub start: Future,
    /// For each position, the offline vertices that an arrival from there on can use.
    wanted: Vec<u128>,
    memo: FxHashMap<Future, f64>,
    optimizer: ListOptimizer,
}

impl<'a> OnlineOpt<'a> {
    /// `None` if there are too many arrivals, offline vertices or classes of twins.
    pub fn new(graph: &'a Graph, arrival: Arrival) -> Option<Self> {
        let schedule =
            Schedule::new(graph, arrival).filter(|schedule| schedule.length <= MOST_ARRIVALS)?;
        let start = Future { position: 0, arrived: 0, available: all_of(graph.offline_count())? };
        let later = |position: usize| {
            graph
                .edges
                .iter()
                .filter(|edge| arrival != Arrival::Fixed || edge.v.0 >= position)
                .fold(0, |mask, edge| mask | 1 << edge.u.0)
        };
        let wanted = (0..schedule.length).map(later).collect();
        Some(Self {
            graph,
            schedule,
            start,
            wanted,
            memo: FxHashMap::default(),
            optimizer: ListOptimizer::default(),
        })
    }

    /// The expected weight still to come under optimal play. `None` once the work is spent.
    pub fn value(&mut self, mut now: Future, work: &mut WorkBudget) -> Option<f64> {
        now.available &= self.wanted.get(now.position).copied().unwrap_or(0);
        if now.available == 0 {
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

    /// The most that `v` and the future can earn, after the edges `tried` have failed.
    pub fn serve(
        &mut self,
        v: Online,
        tried: &[EdgeId],
        future: Future,
        work: &mut WorkBudget,
    ) -> Option<f64> {
        let graph = self.graph;
        let (star, first) = (graph.star(v), graph.span(v).start);
        work.spend(20 + star.edges.len() * (2 + star.patience))?;
        let unmatched = self.value(future, work)?;
        let mut net = vec![0.0; star.edges.len()];
        for &e in star.by_gain {
            let is_available = future.available >> star.edge(e).u.0 & 1 == 1;
            if is_available && !tried.contains(&e) {
                let loss = unmatched - self.value(future.without(graph, e), work)?;
                net[e.0 - first] = star.edge(e).w - loss;
            }
        }
        let gain = self.optimizer.solve_reweighted(&star.after(tried), |e, _| net[e.0 - first]);
        Some(unmatched + gain)
    }
}

/// The benchmark's value, or `None` if that is out of reach.
pub(super) fn value(graph: &Graph, arrival: Arrival, work: &mut WorkBudget) -> Option<f64> {
    let mut online = OnlineOpt::new(graph, arrival)?;
    online.value(online.start, work)
}
