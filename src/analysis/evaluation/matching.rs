//! Maximum-weight bipartite matching by shortest augmenting paths, for the prophet.
//!
//! This is the Hungarian method. Online vertices are added one at a time, and each runs Dijkstra's
//! algorithm on the slacks of the dual constraints. Every offline vertex has a non-negative dual
//! variable, which is 0 while it is unmatched. An online vertex's dual variable is not stored: it
//! is the weight of its matched edge less the offline end's variable, or 0 if it has no such edge.
//! After each search the dual solution is feasible and every matched edge is tight, so by
//! complementary slackness the matching is optimal for the vertices added so far.
//!
//! The crates for this take a dense matrix of ordered weights. The prophet solves millions of
//! sparse graphs with floating-point weights, and must not allocate for each.

use crate::model::{EdgeId, Graph};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An offline vertex's dual variable and match, and its label in the last search that reached it.
#[derive(Clone, Copy, Default)]
struct OfflineLabel {
    dual: f64,
    /// The online vertex that it is matched to, and by which edge.
    partner: Option<(usize, EdgeId)>,
    /// The search in which `distance` and `from` were set, counted from 1.
    search: usize,
    settled: bool,
    distance: f64,
    from: Option<(usize, EdgeId)>,
}

/// Finds maximum-weight matchings, and reuses its buffers from one graph to the next.
#[derive(Default)]
pub(crate) struct Matcher {
    labels: Vec<OfflineLabel>,
    /// The edges of one online vertex after another.
    edges: Vec<EdgeId>,
    /// Where each online vertex's edges start, and then where the last one's end.
    starts: Vec<usize>,
    /// Each online vertex's matched edge, in the order in which they were given to `solve`.
    pub chosen: Vec<Option<EdgeId>>,
    /// Offline vertices by the bits of their distance.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    settled: Vec<usize>,
}

/// The shortest way found so far to end the path: `v` is matched by `edge` to an unmatched vertex,
/// or is left unmatched.
struct PathEnd {
    distance: f64,
    v: usize,
    edge: Option<EdgeId>,
}

impl Matcher {
    /// The weight of a maximum-weight matching. Each of `stars` lists the edges that one online
    /// vertex may use.
    pub fn solve(
        &mut self,
        graph: &Graph,
        stars: impl Iterator<Item = impl Iterator<Item = EdgeId>>,
    ) -> f64 {
        self.labels.clear();
        self.labels.resize(graph.offline_count(), OfflineLabel::default());
        self.edges.clear();
        self.chosen.clear();
        self.starts.clear();
        self.starts.push(0);
        for star in stars {
            self.edges.extend(star);
            self.starts.push(self.edges.len());
            self.chosen.push(None);
            let end = self.shortest_path(graph, self.chosen.len() - 1);
            self.augment(graph, end);
        }
        self.chosen.iter().flatten().fold(0.0, |sum, &e| sum + graph.edges[e].w)
    }

    /// Searches from `root`, the online vertex added last, and leaves the path in the labels.
    fn shortest_path(&mut self, graph: &Graph, root: usize) -> PathEnd {
        let net =
            |labels: &[OfflineLabel], e: EdgeId| graph.edges[e].w - labels[graph.edges[e].u].dual;
        let root_dual = self.edges[self.starts[root]..]
            .iter()
            .fold(0.0, |best: f64, &e| best.max(net(&self.labels, e)));
        let mut end = PathEnd { distance: root_dual, v: root, edge: None };
        // The online vertex being scanned, its distance, and that distance plus its dual variable.
        let (mut v, mut reached, mut level) = (root, 0.0f64, root_dual);
        self.queue.clear();
        self.settled.clear();
        while reached < end.distance {
            if level < end.distance {
                end = PathEnd { distance: level, v, edge: None };
            }
            for &e in &self.edges[self.starts[v]..self.starts[v + 1]] {
                // Adding 0 turns −0 into 0, and then distances sort like their bits.
                let distance = (level - net(&self.labels, e)).max(reached) + 0.0;
                let u = graph.edges[e].u.0;
                let label = &mut self.labels[u];
                if distance >= end.distance {
                    continue;
                }
                if label.partner.is_none() {
                    end = PathEnd { distance, v, edge: Some(e) };
                } else if label.search != root + 1 || (!label.settled && distance < label.distance)
                {
                    *label = OfflineLabel {
                        search: root + 1,
                        settled: false,
                        distance,
                        from: Some((v, e)),
                        ..*label
                    };
                    self.queue.push(Reverse((distance.to_bits(), u)));
                }
            }
            let Some(u) = self.pop_nearest_unsettled() else { break };
            let Some((partner, matched_edge)) = self.labels[u].partner else { break };
            self.labels[u].settled = true;
            self.settled.push(u);
            v = partner;
            reached = self.labels[u].distance;
            level = reached + net(&self.labels, matched_edge).max(0.0);
        }
        end
    }

    fn pop_nearest_unsettled(&mut self) -> Option<usize> {
        while let Some(Reverse((_, u))) = self.queue.pop() {
            if !self.labels[u].settled {
                return Some(u);
            }
        }
        None
    }

    /// Raises the dual variables so that the path is tight, and then flips it from its end back.
    fn augment(&mut self, graph: &Graph, end: PathEnd) {
        for &u in &self.settled {
            self.labels[u].dual += (end.distance - self.labels[u].distance).max(0.0);
        }
        let mut change = Some((end.v, end.edge));
        while let Some((v, edge)) = change {
            if let Some(e) = edge {
                self.labels[graph.edges[e].u].partner = Some((v, e));
            }
            let released = std::mem::replace(&mut self.chosen[v], edge);
            let previous = released.and_then(|e| self.labels[graph.edges[e].u].from);
            change = previous.map(|(v, e)| (v, Some(e)));
        }
    }
}
