//! The non-adaptive benchmark: the best fixed sequence of probes, scored by Algorithm 10.
//!
//! A sequence is a list for each online vertex and a way to interleave them. Lists are chosen by
//! branch and bound. The bound lets each offline vertex keep its heaviest commitment, as if it
//! could order them as it liked.

use crate::analysis::evaluation::WorkBudget;
use crate::model::probing::ListOptimizer;
use crate::model::{EdgeId, Graph, Offline, Online, PaperGraph};

/// The recursion is as deep as there are online vertices and probes.
const MOST_DEPTH: usize = 300;

/// A probe that its online vertex commits to with probability z.
#[derive(Clone, Copy)]
struct Commitment {
    edge: EdgeId,
    z: f64,
}

struct ListSearch<'a> {
    graph: &'a Graph,
    /// The lists of the vertices settled so far; the last is being extended.
    lists: Vec<Vec<Commitment>>,
    /// For each offline vertex, the weight and probability of its commitments, heaviest first.
    commitments: Vec<Vec<(f64, f64)>>,
    optimizer: ListOptimizer,
    /// The value of the best sequence found so far.
    best: f64,
}

impl ListSearch<'_> {
    /// The expectation of the larger of `least` and the weight of u's heaviest commitment.
    fn heaviest(&self, u: Offline, least: f64) -> f64 {
        self.commitments[u]
            .iter()
            .rev()
            .fold(least, |rest, &(w, z)| z * w.max(least) + (1.0 - z) * rest)
    }

    /// Settles the lists so far. Unless the upper bound prunes them, it goes on to the next vertex,
    /// or scores them if there is none.
    fn next_vertex(&mut self, work: &mut WorkBudget) -> Option<()> {
        let graph = self.graph;
        work.spend(20 + 4 * graph.edges.len() + graph.offline_count())?;
        let held: Vec<f64> = graph.offline().map(|u| self.heaviest(u, 0.0)).collect();
        let mut optimizer = std::mem::take(&mut self.optimizer);
        let mut bound: f64 = held.iter().sum();
        for star in graph.online().skip(self.lists.len()).map(|v| graph.star(v)) {
            bound += optimizer
                .solve_reweighted(&star, |_, edge| self.heaviest(edge.u, edge.w) - held[edge.u]);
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

    /// Tries every longer list for the current vertex, then its list as it stands. `alive` is the
    /// probability that all the edges of that list are inactive.
    fn extend(&mut self, alive: f64, work: &mut WorkBudget) -> Option<()> {
        let v = Online(self.lists.len() - 1);
        let star = self.graph.star(v);
        if alive > 0.0 && self.lists[v].len() < star.patience {
            for &e in star.by_weight {
                if self.lists[v].iter().any(|earlier| earlier.edge == e) {
                    continue;
                }
                let edge = star.edge(e);
                let z = alive * edge.p;
                let place = self.commitments[edge.u].partition_point(|&(w, _)| w > edge.w);
                self.commitments[edge.u].insert(place, (edge.w, z));
                self.lists[v].push(Commitment { edge: e, z });
                self.extend(alive * (1.0 - edge.p), work)?;
                self.lists[v].pop();
                self.commitments[edge.u].remove(place);
            }
        }
        self.next_vertex(work)
    }

    /// A probe finds u available with a probability that depends only on which probes came before,
    /// not on their order. So the best interleaving is a longest path over how far each list has
    /// come.
    fn best_interleaving(&self, work: &mut WorkBudget) -> Option<f64> {
        let edges = &self.graph.edges;
        let count =
            self.lists.iter().try_fold(1usize, |count, list| count.checked_mul(list.len() + 1))?;
        work.spend(count.checked_mul(5 + 3 * self.lists.len() + self.commitments.len())?)?;
        let mut earned = vec![0.0f64; count];
        let mut available = vec![1.0; self.commitments.len()];
        // A state is a number in mixed radix, whose digits count the probes made from each list.
        for state in 0..count {
            available.fill(1.0);
            let mut stride = 1;
            for list in &self.lists {
                let made = state / stride % (list.len() + 1);
                for probe in &list[..made] {
                    available[edges[probe.edge].u] *= 1.0 - probe.z;
                }
                stride *= list.len() + 1;
            }
            let mut stride = 1;
            for list in &self.lists {
                let made = state / stride % (list.len() + 1);
                if let Some(probe) = list.get(made) {
                    let edge = edges[probe.edge];
                    let total = earned[state] + edge.w * probe.z * available[edge.u];
                    earned[state + stride] = earned[state + stride].max(total);
                }
                stride *= list.len() + 1;
            }
        }
        earned.last().copied()
    }
}

/// The benchmark's value, or `None` if that is out of reach.
pub(super) fn value(graph: PaperGraph, work: &mut WorkBudget) -> Option<f64> {
    let graph = graph.get();
    if graph.edges.len() + graph.online_count() > MOST_DEPTH {
        return None;
    }
    let mut search = ListSearch {
        graph,
        lists: Vec::new(),
        commitments: vec![Vec::new(); graph.offline_count()],
        optimizer: ListOptimizer::default(),
        best: 0.0,
    };
    search.next_vertex(work)?;
    Some(search.best)
}
