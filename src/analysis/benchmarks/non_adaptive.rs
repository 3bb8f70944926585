//! The non-adaptive benchmark: the best fixed sequence of probes, scored by Algorithm 10.
//!
//! A sequence is a list for each online vertex and a way to interleave them. Lists are chosen by
//! branch and bound. The bound lets each offline vertex keep its heaviest commitment, as if it
//! could order them as it liked.

use crate::analysis::evaluation::WorkBudget;
use crate::model::probing::ListOptimizer;
use crate::model::{EdgeId, Graph, Offline, Online};

/// A probe that v commits to with chance z.
#[derive(Clone, Copy)]
struct Commitment {
    edge: EdgeId,
    z: f64,
}

struct Search<'a> {
    graph: &'a Graph,
    /// The lists of the vertices settled so far; the last is being extended.
    lists: Vec<Vec<Commitment>>,
    /// For each offline vertex, the weight and chance of its commitments, heaviest first.
    offers: Vec<Vec<(f64, f64)>>,
    optimizer: ListOptimizer,
    best: f64,
}

impl Search<'_> {
    /// The mean of u's heaviest commitment, and of `floor` if that is more.
    fn heaviest(&self, u: Offline, floor: f64) -> f64 {
        self.offers[u].iter().rev().fold(floor, |rest, &(w, z)| z * w.max(floor) + (1.0 - z) * rest)
    }

    fn next_vertex(&mut self, work: &mut WorkBudget) -> Option<()> {
        let graph = self.graph;
        work.spend(20 + 4 * graph.edges.len() + graph.offline_count())?;
        let held: Vec<f64> = graph.offline().map(|u| self.heaviest(u, 0.0)).collect();
        let mut optimizer = std::mem::take(&mut self.optimizer);
        let mut bound: f64 = held.iter().sum();
        for star in graph.online().skip(self.lists.len()).map(|v| graph.star(v)) {
            bound += optimizer.solve_reweighted(&star, star.patience, |_, edge| {
                self.heaviest(edge.u, edge.w) - held[edge.u]
            });
        }
        self.optimizer = optimizer;
        if bound <= self.best * (1.0 + 1e-13) {
            return Some(());
        }
        if self.lists.len() == graph.online_count() {
            self.best = self.best.max(self.best_interleaving(work)?);
            return Some(());
        }
        self.lists.push(Vec::new());
        self.extend(1.0, work)?;
        self.lists.pop();
        Some(())
    }

    /// Tries every longer list for the vertex in hand, then its list as it stands.
    fn extend(&mut self, alive: f64, work: &mut WorkBudget) -> Option<()> {
        let v = Online(self.lists.len() - 1);
        let star = self.graph.star(v);
        for &e in star.by_weight.iter().filter(|_| alive > 0.0) {
            if self.lists[v].len() < star.patience
                && self.lists[v].iter().all(|earlier| earlier.edge != e)
            {
                let edge = star.edge(e);
                let place = self.offers[edge.u].partition_point(|offer| offer.0 > edge.w);
                self.offers[edge.u].insert(place, (edge.w, alive * edge.p));
                self.lists[v].push(Commitment { edge: e, z: alive * edge.p });
                self.extend(alive * (1.0 - edge.p), work)?;
                self.lists[v].pop();
                self.offers[edge.u].remove(place);
            }
        }
        self.next_vertex(work)
    }

    /// A probe finds u free with a chance that depends only on which probes came before, not on
    /// their order. So the best interleaving is a longest path over how far each list has come.
    fn best_interleaving(&self, work: &mut WorkBudget) -> Option<f64> {
        let edges = &self.graph.edges;
        let count =
            self.lists.iter().try_fold(1usize, |count, list| count.checked_mul(list.len() + 1))?;
        work.spend(count.checked_mul(5 + 3 * self.lists.len() + self.offers.len())?)?;
        let (mut earned, mut available) = (vec![0.0f64; count], vec![1.0; self.offers.len()]);
        for state in 0..count {
            let progress = self.lists.iter().scan(1, |stride: &mut usize, list| {
                let own = std::mem::replace(stride, *stride * (list.len() + 1));
                Some((list.split_at(state / own % (list.len() + 1)), own))
            });
            available.fill(1.0);
            progress
                .clone()
                .flat_map(|((done, _), _)| done)
                .for_each(|probe| available[edges[probe.edge].u] *= 1.0 - probe.z);
            for (probe, stride) in
                progress.filter_map(|((_, rest), stride)| Some((rest.first()?, stride)))
            {
                let edge = edges[probe.edge];
                earned[state + stride] = earned[state + stride]
                    .max(earned[state] + edge.w * probe.z * available[edge.u]);
            }
        }
        earned.last().copied()
    }
}

pub(super) fn value(graph: &Graph, work: &mut WorkBudget) -> Option<f64> {
    // The recursion is as deep as there are vertices and probes.
    if graph.edges.len() + graph.online_count() > 300 {
        return None;
    }
    let mut search = Search {
        graph,
        lists: Vec::new(),
        offers: vec![Vec::new(); graph.offline_count()],
        optimizer: ListOptimizer::default(),
        best: 0.0,
    };
    search.next_vertex(work).map(|()| search.best)
}
