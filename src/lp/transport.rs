//! The transportation problem, by successive shortest paths: sources ship to offline vertices, each
//! of which takes at most 1, so as to earn the most.
//!
//! Each node has a potential, which is its dual variable. An arc's reduced cost is the sum of its
//! ends' potentials less its worth. The invariant is complementary slackness: that cost is at least
//! 0 on an arc with room, and at most 0 on an arc with flow, and an offline vertex with room, or a
//! source that has left supply unshipped, has potential 0. So Dijkstra's algorithm finds each
//! augmenting path, and the flow is optimal once every source has had its turn.
//!
//! The crates for minimum-cost flow need integers, or give no dual variables.

use crate::model::{Edge, EdgeId, Graph, Online, RandomSource};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Differences below this fraction of their terms are rounding error. Left in, they would break
/// ties and send paths astray.
const DUST: f64 = 1e-13;

/// A source that ships along the edges of `v`.
pub(super) struct Source {
    pub v: Online,
    pub supply: f64,
    /// The most on one edge.
    pub cap: f64,
}

/// An optimal flow, with the dual variables that prove it so.
pub(super) struct Shipment {
    /// The flow on each edge, summed over the sources.
    pub amounts: Vec<f64>,
    /// The potential of each offline vertex.
    pub dual_values: Vec<f64>,
}

/// An offline vertex, or after them a source.
#[derive(Clone, Copy, Default)]
struct FlowNode {
    /// An offline vertex's dual variable, or what a source earns on its last unit.
    potential: f64,
    distance: f64,
    /// The search that last reached it, and the one that last settled it.
    reached: usize,
    settled: usize,
    /// The node before it on the path, and the arc between them.
    from: (usize, usize),
}

struct TransportSolver<'a> {
    graph: &'a Graph,
    sources: &'a [Source],
    /// What a unit earns on each edge.
    worth: Vec<f64>,
    /// A source has an arc for each of its edges, from here on.
    first_arcs: Vec<usize>,
    flows: Vec<f64>,
    /// The capacity that each offline vertex has left.
    room: Vec<f64>,
    /// For each offline vertex, the sources and arcs that ship to it.
    suppliers: Vec<Vec<(usize, usize)>>,
    nodes: Vec<FlowNode>,
    /// Among equal distances the first found comes first, which keeps paths short.
    queue: BinaryHeap<Reverse<(u64, u64, u32)>>,
    settled: Vec<usize>,
    /// The number of the current search, so that no node needs resetting between searches.
    search: usize,
    work: u64,
}

/// `total − part`, or 0 if that is negative or only rounding error.
fn less(total: f64, part: f64) -> f64 {
    if total - part > DUST * part { total - part } else { 0.0 }
}

impl TransportSolver<'_> {
    fn edge(&self, source: usize, arc: usize) -> EdgeId {
        EdgeId(self.graph.span(self.sources[source].v).start + arc - self.first_arcs[source])
    }

    /// Records this way to `node` if it is the shortest so far, and returns whether it is.
    fn relax(&mut self, node: usize, distance: f64, from: (usize, usize)) -> bool {
        let target = &mut self.nodes[node];
        let is_shorter = target.reached != self.search || distance < target.distance;
        if is_shorter {
            *target = FlowNode { distance, from, reached: self.search, ..*target };
            self.work += 8;
            // Non-negative floats sort like their bits.
            self.queue.push(Reverse((distance.to_bits(), self.work, node as u32)));
        }
        is_shorter
    }

    /// Finds the best use of one more unit from `root`, and moves the potentials so that its path
    /// costs nothing. The path ends at a vertex with room, or at a source that ships less.
    fn shortest_path(&mut self, root: usize) -> usize {
        let offline = self.room.len();
        self.search += 1;
        self.queue.clear();
        self.settled.clear();
        self.relax(root, 0.0, (root, 0));
        // The best end so far. At first that is to leave the unit unshipped.
        let (mut end, mut end_distance) = (root, self.nodes[root].potential);
        while let Some(Reverse((_, _, node))) = self.queue.pop() {
            let node = node as usize;
            let FlowNode { distance, potential, settled, .. } = self.nodes[node];
            if distance >= end_distance {
                break;
            }
            if settled == self.search {
                continue;
            }
            self.nodes[node].settled = self.search;
            self.settled.push(node);
            if node < offline {
                // Backward arcs: a source that ships to this vertex may ship less to it.
                self.suppliers[node].retain(|&(_, arc)| self.flows[arc] > 0.0);
                for at in 0..self.suppliers[node].len() {
                    let (source, arc) = self.suppliers[node][at];
                    let level = self.nodes[offline + source].potential;
                    let far =
                        distance + less(self.worth[self.edge(source, arc)], potential + level);
                    self.work += 1;
                    if far < end_distance {
                        let is_shorter = self.relax(offline + source, far, (node, arc));
                        if is_shorter && far + level < end_distance {
                            (end, end_distance) = (offline + source, far + level);
                        }
                    }
                }
                continue;
            }
            // Forward arcs: this source may ship more along an arc with room.
            let Source { v, cap, .. } = self.sources[node - offline];
            for (arc, e) in (self.first_arcs[node - offline]..).zip(self.graph.span(v)) {
                let u = self.graph.edges[e].u.0;
                let far = distance + less(potential + self.nodes[u].potential, self.worth[e]);
                self.work += 1;
                if far < end_distance && self.flows[arc] < cap {
                    let is_shorter = self.relax(u, far, (node, arc));
                    if is_shorter && self.room[u] > 0.0 {
                        (end, end_distance) = (u, far);
                        if far <= distance {
                            break;
                        }
                    }
                }
            }
        }
        for &node in &self.settled {
            let FlowNode { potential, distance, .. } = &mut self.nodes[node];
            let shift = super::larger(0.0, end_distance - *distance);
            *potential = if node < offline { *potential + shift } else { less(*potential, shift) };
        }
        end
    }

    /// Sends as much of `most` as the path to `end` takes, and returns how much that was.
    fn send(&mut self, root: usize, end: usize, most: f64) -> f64 {
        let offline = self.room.len();
        let mut amount = self.room.get(end).map_or(most, |room| room.min(most));
        let mut node = end;
        while node != root {
            let (before, arc) = self.nodes[node].from;
            let flow = self.flows[arc];
            let residual =
                if node < offline { self.sources[before - offline].cap - flow } else { flow };
            amount = amount.min(residual);
            node = before;
        }
        if let Some(room) = self.room.get_mut(end) {
            *room = less(*room, amount);
        }
        node = end;
        while node != root {
            let (before, arc) = self.nodes[node].from;
            let flow = self.flows[arc];
            self.flows[arc] = if node < offline {
                let source = before - offline;
                let cap = self.sources[source].cap;
                if flow == 0.0 {
                    self.suppliers[node].push((source, arc));
                }
                if less(cap, flow + amount) > 0.0 { flow + amount } else { cap }
            } else {
                less(flow, amount)
            };
            node = before;
        }
        amount
    }
}

/// The shipment that earns most, or `None` if each of two tries takes more than `most_work` looks
/// at an arc.
///
/// Sources with few arcs go first. The first try scrambles the order among equals, so that no
/// listed order is a bad one. On a band that is nearly full, that scatters the spare capacity in
/// small pieces, so the second try keeps the listed order.
pub(super) fn solve(
    graph: &Graph,
    sources: &[Source],
    worth: &dyn Fn(&Edge) -> f64,
    most_work: u64,
) -> Option<Shipment> {
    in_order(graph, sources, worth, most_work, TieOrder::Scrambled)
        .or_else(|| in_order(graph, sources, worth, most_work, TieOrder::Listed))
}

/// The order of sources that have equally many arcs.
#[derive(Clone, Copy)]
enum TieOrder {
    Scrambled,
    Listed,
}

fn in_order(
    graph: &Graph,
    sources: &[Source],
    worth: &dyn Fn(&Edge) -> f64,
    most_work: u64,
    tie_order: TieOrder,
) -> Option<Shipment> {
    let offline = graph.offline_count();
    let degree = |source: usize| graph.span(sources[source].v).len();
    let mut first_arcs = vec![0];
    for source in 0..sources.len() {
        first_arcs.push(first_arcs[source] + degree(source));
    }
    let mut solver = TransportSolver {
        graph,
        sources,
        worth: graph.edges.iter().map(worth).collect(),
        flows: vec![0.0; first_arcs[sources.len()]],
        first_arcs,
        room: vec![1.0; offline],
        suppliers: vec![Vec::new(); offline],
        nodes: vec![FlowNode::default(); offline + sources.len()],
        queue: BinaryHeap::new(),
        settled: Vec::new(),
        search: 0,
        work: 0,
    };
    let tie_break = |source: usize| match tie_order {
        TieOrder::Scrambled => {
            RandomSource::default().at(sources[source].v.0 as u64).leading_bits(32)
        }
        TieOrder::Listed => 0,
    };
    let mut order: Vec<(u64, usize)> = (0..sources.len())
        .map(|source| ((degree(source) as u64) << 32 | tie_break(source), source))
        .collect();
    order.sort();
    for (_, source) in order {
        let root = offline + source;
        let mut left = sources[source].supply;
        let net = |e: EdgeId| solver.worth[e] - solver.nodes[graph.edges[e].u].potential;
        solver.nodes[root].potential =
            graph.edges_of(sources[source].v).map(net).fold(0.0, super::larger);
        while left > 0.0 {
            let end = solver.shortest_path(root);
            let sent = solver.send(root, end, left);
            left = less(left, sent);
            if solver.work > most_work {
                return None;
            }
        }
    }
    let mut amounts = vec![0.0; graph.edges.len()];
    for (source, &first) in sources.iter().zip(&solver.first_arcs) {
        for (e, flow) in graph.span(source.v).zip(&solver.flows[first..]) {
            amounts[e] += flow;
        }
    }
    Some(Shipment {
        amounts,
        dual_values: solver.nodes[..offline].iter().map(|node| node.potential).collect(),
    })
}
