//! The transport problem by shortest augmenting paths: rows ship to offline vertices, each of which
//! takes at most 1.
//!
//! The crates for minimum-cost flow take whole numbers, or give no prices.

use crate::model::{Edge, EdgeId, Graph, Online, RandomSource};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Differences below this share of their terms are rounding. Left in, they would break ties and
/// send paths astray.
const DUST: f64 = 1e-13;

/// A source that ships along the edges of `v`.
pub(super) struct Row {
    pub v: Online,
    pub supply: f64,
    /// The most on one edge.
    pub cap: f64,
}

pub(super) struct Shipment {
    /// For each edge, over all rows.
    pub amounts: Vec<f64>,
    pub dual_values: Vec<f64>,
}

/// An offline vertex, or after them a row.
#[derive(Clone, Copy, Default)]
struct Node {
    /// A vertex's price, or what a row earns on its last unit.
    potential: f64,
    distance: f64,
    /// The search that last reached it, and the one that last settled it.
    reached: usize,
    settled: usize,
    /// The node before it on the path, and the arc between them.
    from: (usize, usize),
}

struct Solver<'a> {
    graph: &'a Graph,
    rows: &'a [Row],
    /// What a unit earns on each edge.
    worth: Vec<f64>,
    /// A row has an arc for each of its edges, from here on.
    first_arcs: Vec<usize>,
    flows: Vec<f64>,
    room: Vec<f64>,
    /// For each offline vertex, the rows and arcs that ship to it.
    suppliers: Vec<Vec<(usize, usize)>>,
    nodes: Vec<Node>,
    /// Among equal distances the first found comes first, which keeps paths short.
    queue: BinaryHeap<Reverse<(u64, u64, u32)>>,
    settled: Vec<usize>,
    search: usize,
    work: u64,
}

fn less(whole: f64, part: f64) -> f64 {
    if whole - part > DUST * part { whole - part } else { 0.0 }
}

impl Solver<'_> {
    fn edge(&self, row: usize, arc: usize) -> EdgeId {
        EdgeId(self.graph.span(self.rows[row].v).start + arc - self.first_arcs[row])
    }

    /// Whether this is the shortest way to `node` so far.
    fn reach(&mut self, node: usize, distance: f64, from: (usize, usize)) -> bool {
        let own = &mut self.nodes[node];
        let is_shorter = own.reached != self.search || distance < own.distance;
        if is_shorter {
            *own = Node { distance, from, reached: self.search, ..*own };
            self.work += 8;
            // Non-negative floats sort like their bits.
            self.queue.push(Reverse((distance.to_bits(), self.work, node as u32)));
        }
        is_shorter
    }

    /// Finds the best use of one more unit from `root`, and moves the potentials so that its path
    /// costs nothing. The path ends at a vertex with room, or at a row that ships less.
    fn shortest_path(&mut self, root: usize) -> usize {
        let offline = self.room.len();
        self.search += 1;
        self.queue.clear();
        self.settled.clear();
        self.reach(root, 0.0, (root, 0));
        let mut end = (self.nodes[root].potential, root);
        while let Some(Reverse((_, _, node))) = self.queue.pop() {
            let node = node as usize;
            let Node { distance, potential, settled, .. } = self.nodes[node];
            if distance >= end.0 {
                break;
            } else if settled == self.search {
                continue;
            }
            self.nodes[node].settled = self.search;
            self.settled.push(node);
            if node < offline {
                self.suppliers[node].retain(|&(_, arc)| self.flows[arc] > 0.0);
                for at in 0..self.suppliers[node].len() {
                    let (row, arc) = self.suppliers[node][at];
                    let level = self.nodes[offline + row].potential;
                    let far = distance + less(self.worth[self.edge(row, arc)], potential + level);
                    self.work += 1;
                    if far < end.0
                        && self.reach(offline + row, far, (node, arc))
                        && far + level < end.0
                    {
                        end = (far + level, offline + row);
                    }
                }
                continue;
            }
            let Row { v, cap, .. } = self.rows[node - offline];
            for (arc, e) in (self.first_arcs[node - offline]..).zip(self.graph.span(v)) {
                let u = self.graph.edges[e].u.0;
                let far = distance + less(potential + self.nodes[u].potential, self.worth[e]);
                self.work += 1;
                if far < end.0
                    && self.flows[arc] < cap
                    && self.reach(u, far, (node, arc))
                    && self.room[u] > 0.0
                {
                    end = (far, u);
                    if far <= distance {
                        break;
                    }
                }
            }
        }
        for &node in &self.settled {
            let own = &mut self.nodes[node];
            let shift = super::larger(0.0, end.0 - own.distance);
            own.potential =
                if node < offline { own.potential + shift } else { less(own.potential, shift) };
        }
        end.1
    }

    /// Sends as much of `most` as the path to `end` takes, and returns how much that was.
    fn send(&mut self, root: usize, end: usize, most: f64) -> f64 {
        let offline = self.room.len();
        let (mut amount, mut node) = (self.room.get(end).map_or(most, |room| room.min(most)), end);
        while node != root {
            let (before, arc) = self.nodes[node].from;
            let flow = self.flows[arc];
            amount = amount.min(if node < offline {
                self.rows[before - offline].cap - flow
            } else {
                flow
            });
            node = before;
        }
        self.room.get_mut(end).into_iter().for_each(|room| *room = less(*room, amount));
        node = end;
        while node != root {
            let (before, arc) = self.nodes[node].from;
            let flow = self.flows[arc];
            self.flows[arc] = if node < offline {
                let (entry, cap) = ((before - offline, arc), self.rows[before - offline].cap);
                if flow == 0.0 {
                    self.suppliers[node].push(entry);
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

/// The shipment that earns most, or `None` if each try takes more than `most_work` looks at an arc.
///
/// Rows with few choices go first. Equals come in a scrambled order, so that no listed order is a
/// bad one. But on a band that is nearly full, that scatters the spare room in crumbs, and the
/// listed order does not.
pub(super) fn solve(
    graph: &Graph,
    rows: &[Row],
    worth: &dyn Fn(&Edge) -> f64,
    most_work: u64,
) -> Option<Shipment> {
    [true, false]
        .into_iter()
        .find_map(|is_scrambled| in_order(graph, rows, worth, most_work, is_scrambled))
}

fn in_order(
    graph: &Graph,
    rows: &[Row],
    worth: &dyn Fn(&Edge) -> f64,
    most_work: u64,
    is_scrambled: bool,
) -> Option<Shipment> {
    let (offline, degree) = (graph.offline_count(), |row: usize| graph.span(rows[row].v).len());
    let mut first_arcs = vec![0];
    (0..rows.len()).for_each(|row| first_arcs.push(first_arcs[row] + degree(row)));
    let mut solver = Solver {
        graph,
        rows,
        worth: graph.edges.iter().map(worth).collect(),
        flows: vec![0.0; first_arcs[rows.len()]],
        first_arcs,
        room: vec![1.0; offline],
        suppliers: vec![Vec::new(); offline],
        nodes: vec![Node::default(); offline + rows.len()],
        queue: BinaryHeap::new(),
        settled: Vec::new(),
        search: 0,
        work: 0,
    };
    let scrambled = |row: usize| {
        if is_scrambled {
            RandomSource::default().at(rows[row].v.0 as u64).leading_bits(32)
        } else {
            0
        }
    };
    let mut order: Vec<(u64, usize)> =
        (0..rows.len()).map(|row| ((degree(row) as u64) << 32 | scrambled(row), row)).collect();
    order.sort();
    for (_, row) in order {
        let (root, mut left) = (offline + row, rows[row].supply);
        let net = |e: EdgeId| solver.worth[e] - solver.nodes[graph.edges[e].u].potential;
        solver.nodes[root].potential =
            graph.edges_of(rows[row].v).map(net).fold(0.0, super::larger);
        while left > 0.0 {
            let end = solver.shortest_path(root);
            left = less(left, solver.send(root, end, left));
            if solver.work > most_work {
                return None;
            }
        }
    }
    let mut amounts = vec![0.0; graph.edges.len()];
    for (row, &first) in rows.iter().zip(&solver.first_arcs) {
        graph.span(row.v).zip(&solver.flows[first..]).for_each(|(e, flow)| amounts[e] += flow);
    }
    Some(Shipment {
        amounts,
        dual_values: solver.nodes[..offline].iter().map(|node| node.potential).collect(),
    })
}
