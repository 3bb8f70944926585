//! The online benchmark: the best policy that must serve each arrival before it sees the next.
//!
//! Backwards over (arrivals so far, free set). An arrival solves its one-vertex problem with each
//! weight lowered by what the future loses when that offline vertex is gone.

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
    pub position: usize,
    pub arrived: Arrived,
    pub available: u128,
}

impl Future {
    pub fn without(self, graph: &Graph, edge: EdgeId) -> Self {
        Self { available: self.available & !(1 << graph.edges[edge].u.0), ..self }
    }
}

pub(super) struct OnlineOpt<'a> {
    graph: &'a Graph,
    pub schedule: Schedule,
    pub start: Future,
    /// For each position, the offline vertices that an arrival from there on can use.
    wanted: Vec<u128>,
    memo: FxHashMap<Future, f64>,
    optimizer: ListOptimizer,
}

impl<'a> OnlineOpt<'a> {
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

    pub fn value(&mut self, mut now: Future, work: &mut WorkBudget) -> Option<f64> {
        now.available &= self.wanted.get(now.position).copied().unwrap_or(0);
        if now.available == 0 {
            return Some(0.0);
        }
        work.spend(6)?;
        if let Some(&known) = self.memo.get(&now) {
            return Some(known);
        }
        let mut mean = 0.0;
        for (v, probability, arrived) in
            self.schedule.next(now.position, now.arrived).collect::<Vec<_>>()
        {
            let future = Future { position: now.position + 1, arrived, ..now };
            mean += probability * self.serve(v, &[], future, work)?;
        }
        self.memo.insert(now, mean);
        Some(mean)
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
        for &e in star
            .by_gain
            .iter()
            .filter(|&&e| future.available >> star.edge(e).u.0 & 1 == 1 && !tried.contains(&e))
        {
            net[e.0 - first] =
                star.edge(e).w - (unmatched - self.value(future.without(graph, e), work)?);
        }
        Some(
            unmatched
                + self.optimizer.solve_reweighted(
                    &star,
                    star.patience.saturating_sub(tried.len()),
                    |e, _| net[e.0 - first],
                ),
        )
    }
}

pub(super) fn value(graph: &Graph, arrival: Arrival, work: &mut WorkBudget) -> Option<f64> {
    let mut online = OnlineOpt::new(graph, arrival)?;
    online.value(online.start, work)
}
