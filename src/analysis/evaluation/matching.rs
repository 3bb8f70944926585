//! Maximum-weight bipartite matching by shortest augmenting paths, for the prophet.
//!
//! The crates for this take a dense matrix of ordered weights. The prophet solves millions of
//! sparse graphs with floating-point weights, and must not allocate for each.

use crate::model::{EdgeId, Graph};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, Default)]
struct Slot {
    price: f64,
    /// The row that holds this offline vertex, and by which edge.
    holder: Option<(usize, EdgeId)>,
    /// The search in which `distance` and `from` were set, counted from 1.
    search: usize,
    settled: bool,
    distance: f64,
    from: Option<(usize, EdgeId)>,
}

#[derive(Default)]
pub(crate) struct Matcher {
    slots: Vec<Slot>,
    edges: Vec<EdgeId>,
    starts: Vec<usize>,
    /// Each row's matched edge.
    pub chosen: Vec<Option<EdgeId>>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    settled: Vec<usize>,
}

/// The cheapest way found so far to end the path: `row` takes a free vertex by `edge`, or goes
/// without.
struct Exit {
    distance: f64,
    row: usize,
    edge: Option<EdgeId>,
}

impl Matcher {
    /// Each row lists the edges that one online vertex may use. Returns the weight of the best
    /// matching.
    pub fn solve(
        &mut self,
        graph: &Graph,
        rows: impl Iterator<Item = impl Iterator<Item = EdgeId>>,
    ) -> f64 {
        self.slots.clear();
        self.slots.resize(graph.offline_count(), Slot::default());
        self.edges.clear();
        self.chosen.clear();
        self.starts.clear();
        self.starts.push(0);
        for row in rows {
            self.edges.extend(row);
            self.starts.push(self.edges.len());
            self.chosen.push(None);
            self.augment(graph, self.chosen.len() - 1);
        }
        self.chosen.iter().flatten().fold(0.0, |sum, &e| sum + graph.edges[e].w)
    }

    fn augment(&mut self, graph: &Graph, root: usize) {
        let net = |slots: &[Slot], e: EdgeId| graph.edges[e].w - slots[graph.edges[e].u].price;
        let profit = self.edges[self.starts[root]..]
            .iter()
            .fold(0.0, |best: f64, &e| best.max(net(&self.slots, e)));
        let mut exit = Exit { distance: profit, row: root, edge: None };
        // The row in hand, its distance, and that distance plus what it earns now.
        let (mut row, mut reached, mut level) = (root, 0.0f64, profit);
        self.queue.clear();
        self.settled.clear();
        while reached < exit.distance {
            if level < exit.distance {
                exit = Exit { distance: level, row, edge: None };
            }
            for &e in &self.edges[self.starts[row]..self.starts[row + 1]] {
                let distance = (level - net(&self.slots, e)).max(reached) + 0.0;
                let u = graph.edges[e].u.0;
                let slot = &mut self.slots[u];
                if distance >= exit.distance {
                    continue;
                } else if slot.holder.is_none() {
                    exit = Exit { distance, row, edge: Some(e) };
                } else if slot.search != root + 1 || (!slot.settled && distance < slot.distance) {
                    *slot = Slot {
                        search: root + 1,
                        settled: false,
                        distance,
                        from: Some((row, e)),
                        ..*slot
                    };
                    // Non-negative floats sort like their bits.
                    self.queue.push(Reverse((distance.to_bits(), u)));
                }
            }
            let Some(u) = std::iter::from_fn(|| self.queue.pop())
                .map(|entry| entry.0.1)
                .find(|&u| !self.slots[u].settled)
            else {
                break;
            };
            let Some((holder, held)) = self.slots[u].holder else { break };
            self.slots[u].settled = true;
            self.settled.push(u);
            (row, reached) = (holder, self.slots[u].distance);
            level = reached + net(&self.slots, held).max(0.0);
        }
        for &u in &self.settled {
            self.slots[u].price += (exit.distance - self.slots[u].distance).max(0.0);
        }
        let mut change = Some((exit.row, exit.edge));
        while let Some((row, edge)) = change {
            if let Some(e) = edge {
                self.slots[graph.edges[e].u].holder = Some((row, e));
            }
            let released = std::mem::replace(&mut self.chosen[row], edge);
            change = released
                .and_then(|e| self.slots[graph.edges[e].u].from)
                .map(|(row, e)| (row, Some(e)));
        }
    }
}
