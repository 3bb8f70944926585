//! The numeric graph that the algorithms and LPs work on.

use super::{Arrival, Log, Remaining, Rule, Rules, Star};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

/// Declares an index that can subscript slices and vectors, and that the compiler tells from
/// others.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[derive(Serialize, Deserialize)]
        #[serde(transparent)]
        pub(crate) struct $name(pub usize);
        index_type!($name, [T]);
        index_type!($name, Vec<T>);
    };
    ($name:ident, $list:ty) => {
        impl<T> Index<$name> for $list {
            type Output = T;
            fn index(&self, index: $name) -> &T {
                &self[index.0]
            }
        }
        impl<T> IndexMut<$name> for $list {
            fn index_mut(&mut self, index: $name) -> &mut T {
                &mut self[index.0]
            }
        }
    };
}

index_type!(
    /// A vertex of U, by its place in the list.
    Offline
);
index_type!(
    /// A vertex of V, or a type under i.i.d. arrivals, by its place in the list.
    Online
);
index_type!(
    /// An edge with p > 0, by its place in [`Graph::edges`].
    EdgeId
);

/// A vertex on either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vertex {
    Offline(Offline),
    Online(Online),
}

impl Vertex {
    /// Its place in its own list.
    pub fn index(self) -> usize {
        match self {
            Vertex::Offline(u) => u.0,
            Vertex::Online(v) => v.0,
        }
    }
}

/// An edge that is active with probability `p`, and earns the weight `w` if it is matched. Under a
/// budget, `w` is at most that budget, and a match earns less once less is left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub u: Offline,
    pub v: Online,
    pub p: f64,
    pub w: f64,
}

impl Edge {
    /// The expected weight of one probe of the edge, w·p.
    pub fn gain(&self) -> f64 {
        self.w * self.p
    }
}

/// Whether two values count as equal: 4 × 0.6 and 3 × 0.8 differ in floating point.
pub(crate) fn tied(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

/// What the rules of the wider model add to an online vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TurnLimits {
    pub probe_budget: f64,
    pub leave: f64,
}

impl TurnLimits {
    const NONE: TurnLimits = TurnLimits { probe_budget: f64::INFINITY, leave: 0.0 };
}

/// A bipartite stochastic graph. Each online vertex's edges are sorted once, when it is built.
#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// Sorted by online, then offline vertex.
    pub edges: Vec<Edge>,
    /// Hashes of the ids, which address the random draws.
    pub offline_keys: Vec<u64>,
    pub online_keys: Vec<u64>,
    /// The ids, for users' own algorithms. Empty in a graph that was not made from a document.
    pub offline_ids: Arc<[Arc<str>]>,
    pub online_ids: Vec<Arc<str>>,
    /// Each online vertex's patience as given, so possibly above its degree.
    pub patience: Vec<usize>,
    /// Each type's expected number of i.i.d. arrivals. These sum to `rounds`.
    pub rates: Vec<f64>,
    /// The number of i.i.d. arrivals.
    pub rounds: usize,
    /// What each offline vertex has before the first arrival.
    pub initial: Vec<Remaining>,
    /// The arrivals in order, if the online vertices are types. `rates` then counts them.
    pub log: Option<Log>,
    /// For each online vertex. Empty if none has a probe budget or may leave.
    turn_limits: Vec<TurnLimits>,
    /// For each edge. Empty if no vertex has a probe budget.
    costs: Vec<f64>,
    rules: Rules,
    /// Where each online vertex's edges begin, and then the number of edges.
    starts: Vec<usize>,
    /// How many edges of each online vertex have w·p > 0.
    useful: Vec<usize>,
    by_gain: Vec<EdgeId>,
    by_weight: Vec<EdgeId>,
    vertex_weights: Option<Vec<f64>>,
}

/// Sorts by decreasing `key`, then hands each run of tied keys to `settle`.
/// A comparison with a tolerance is not transitive, so it cannot be the sort's own.
fn sort_with_ties(ids: &mut [EdgeId], key: impl Fn(EdgeId) -> f64, settle: impl Fn(&mut [EdgeId])) {
    ids.sort_by(|&a, &b| key(b).total_cmp(&key(a)));
    ids.chunk_by_mut(|&a, &b| tied(key(a), key(b))).for_each(settle);
}

/// Each offline vertex's weight (0 without edges), if at every one the edges weigh the same.
fn common_weights(offline_count: usize, edges: &[Edge]) -> Option<Vec<f64>> {
    let mut weights = vec![None; offline_count];
    for edge in edges {
        let first_weight = *weights[edge.u].get_or_insert(edge.w);
        if !tied(first_weight, edge.w) {
            return None;
        }
    }
    Some(weights.into_iter().map(|weight| weight.unwrap_or(0.0)).collect())
}

impl Graph {
    /// A graph in the paper's model. `online` holds each vertex's key, patience and rate. `edges` are sorted and have p > 0.
    pub fn new(
        offline_keys: Vec<u64>,
        online: Vec<(u64, usize, f64)>,
        edges: Vec<Edge>,
        rounds: usize,
    ) -> Self {
        let starts: Vec<usize> =
            (0..=online.len()).map(|v| edges.partition_point(|edge| edge.v.0 < v)).collect();
        let mut by_gain: Vec<EdgeId> = (0..edges.len()).map(EdgeId).collect();
        let mut by_weight = by_gain.clone();
        let mut useful = Vec::with_capacity(online.len());
        for span in starts.windows(2).map(|ends| ends[0]..ends[1]) {
            sort_with_ties(&mut by_gain[span.clone()], |e| edges[e].gain(), <[EdgeId]>::sort);
            let count = by_gain[span.clone()].partition_point(|&e| edges[e].gain() > 0.0);
            useful.push(count);
            let span = span.start..span.start + count;
            by_weight[span.clone()].copy_from_slice(&by_gain[span.clone()]);
            let by_probability =
                |run: &mut [EdgeId]| sort_with_ties(run, |e| edges[e].p, <[EdgeId]>::sort);
            sort_with_ties(&mut by_weight[span], |e| edges[e].w, by_probability);
        }
        // Dividing by the largest rate first keeps the sum finite.
        let top = online.iter().fold(0.0, |top: f64, &(_, _, rate)| top.max(rate));
        let total: f64 = online.iter().map(|&(_, _, rate)| rate / top).sum();
        Self {
            vertex_weights: common_weights(offline_keys.len(), &edges),
            initial: vec![Remaining::ONE_MATCH; offline_keys.len()],
            log: None,
            turn_limits: Vec::new(),
            costs: Vec::new(),
            rules: Rules::NONE,
            offline_keys,
            offline_ids: Arc::default(),
            online_ids: Vec::new(),
            online_keys: online.iter().map(|&(key, _, _)| key).collect(),
            patience: online.iter().map(|&(_, patience, _)| patience).collect(),
            rates: online.iter().map(|&(_, _, rate)| rate / top * rounds as f64 / total).collect(),
            rounds: if online.is_empty() { 0 } else { rounds },
            edges,
            starts,
            useful,
            by_gain,
            by_weight,
        }
    }

    /// Widens the model. `turn_limits` and `costs` are read only if they make a difference.
    pub(super) fn widened(
        mut self,
        initial: Vec<Remaining>,
        turn_limits: impl Iterator<Item = TurnLimits> + Clone,
        costs: impl Iterator<Item = f64>,
        log: Option<Log>,
    ) -> Self {
        if turn_limits.clone().any(|limits| limits != TurnLimits::NONE) {
            self.turn_limits = turn_limits.collect();
        }
        let has_costs = self.turn_limits.iter().any(|limits| limits.probe_budget.is_finite());
        if has_costs {
            self.costs = costs.collect();
        }
        if let Some(log) = &log {
            self.rounds = log.len();
            self.rates.fill(0.0);
            for &v in log.iter() {
                self.rates[v] += 1.0;
            }
        }
        let is_used = |rule: &Rule| match rule {
            Rule::Capacity => initial.iter().any(|u| u.matches > 1.0 && u.matches.is_finite()),
            Rule::Budget => initial.iter().any(|u| u.money.is_finite()),
            Rule::OfflinePatience => initial.iter().any(|u| u.probes.is_finite()),
            Rule::ProbeCosts => has_costs,
            Rule::Leaving => self.turn_limits.iter().any(|limits| limits.leave > 0.0),
            Rule::Log => log.is_some(),
        };
        self.rules = Rule::ALL.iter().copied().filter(is_used).collect();
        Self { initial, log, ..self }
    }

    /// The rules by which it goes beyond the paper's model.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    fn turn_limits(&self, v: Online) -> TurnLimits {
        self.turn_limits.get(v.0).copied().unwrap_or(TurnLimits::NONE)
    }

    /// The probability that the turn goes on after a probe of this edge, as [`Star::goes_on`].
    pub fn goes_on(&self, edge: EdgeId) -> f64 {
        let Edge { v, p, .. } = self.edges[edge];
        (1.0 - p) * (1.0 - self.turn_limits(v).leave)
    }

    /// Attaches the ids of the vertices. The keys, and so the random draws, stay as they are.
    pub fn named(self, offline_ids: Arc<[Arc<str>]>, online_ids: Vec<Arc<str>>) -> Self {
        Self { offline_ids, online_ids, ..self }
    }

    /// |U|, counting vertices without edges.
    pub fn offline_count(&self) -> usize {
        self.offline_keys.len()
    }

    /// |V|, which under i.i.d. arrivals is the number of types.
    pub fn online_count(&self) -> usize {
        self.online_keys.len()
    }

    /// The offline vertices in listed order.
    pub fn offline(&self) -> impl DoubleEndedIterator<Item = Offline> + Clone + use<> {
        (0..self.offline_count()).map(Offline)
    }

    /// The online vertices in listed order, which without a log is the adversarial order.
    pub fn online(&self) -> impl DoubleEndedIterator<Item = Online> + Clone + use<> {
        (0..self.online_count()).map(Online)
    }

    /// All edges, by online and then by offline vertex.
    pub fn edge_ids(&self) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + use<> {
        (0..self.edges.len()).map(EdgeId)
    }

    /// Where the edges of `v` lie in `edges`. Its length is the degree of `v`.
    pub fn span(&self, v: Online) -> Range<usize> {
        self.starts[v.0]..self.starts[v.0 + 1]
    }

    /// The edges of `v`, in the listed order of their offline ends.
    pub fn edges_of(&self, v: Online) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + use<> {
        self.span(v).map(EdgeId)
    }

    /// For each offline vertex, its edges in the listed order of their online ends.
    pub fn edges_by_offline(&self) -> Vec<Vec<EdgeId>> {
        let mut lists = vec![Vec::new(); self.offline_count()];
        for e in self.edge_ids() {
            lists[self.edges[e].u].push(e);
        }
        lists
    }

    /// The edge between `u` and `v`, if there is one with p > 0. This is a binary search.
    pub fn find_edge(&self, u: Offline, v: Online) -> Option<EdgeId> {
        let span = self.span(v);
        self.edges[span.clone()]
            .binary_search_by_key(&u, |edge| edge.u)
            .ok()
            .map(|at| EdgeId(span.start + at))
    }

    /// A view of `v` and its edges, in constant time.
    #[inline]
    pub fn star(&self, v: Online) -> Star<'_> {
        let span = self.span(v);
        let ranked = span.start..span.start + self.useful[v];
        let TurnLimits { probe_budget, leave } = self.turn_limits(v);
        Star {
            probe_budget,
            leave,
            costs: &self.costs,
            first: span.start,
            patience: self.patience[v].min(span.len()),
            edges: &self.edges[span],
            // These cannot fail. Without a panic to keep, a caller that ignores them pays nothing.
            by_gain: self.by_gain.get(ranked.clone()).unwrap_or_default(),
            by_weight: self.by_weight.get(ranked).unwrap_or_default(),
        }
    }

    /// Whether the online vertices are types, of which each may arrive any number of times.
    pub fn has_types(&self, arrival: Arrival) -> bool {
        arrival == Arrival::Iid || self.log.is_some()
    }

    /// The arrivals in adversarial order: the log, or else each online vertex as it is listed.
    pub fn listed_order(&self) -> Log {
        self.log.clone().unwrap_or_else(|| self.online().collect())
    }

    /// The expected number of arrivals of each online vertex.
    pub fn masses(&self, arrival: Arrival) -> Vec<f64> {
        if self.has_types(arrival) { self.rates.clone() } else { vec![1.0; self.online_count()] }
    }

    /// How many arrivals one run has.
    pub fn arrival_count(&self, arrival: Arrival) -> usize {
        if self.has_types(arrival) { self.rounds } else { self.online_count() }
    }

    /// Each offline vertex's weight (0 without edges), if all its edges weigh the same.
    pub fn vertex_weights(&self) -> Option<&[f64]> {
        self.vertex_weights.as_deref()
    }

    /// Whether all edges at each offline vertex weigh the same.
    pub fn is_vertex_weighted(&self) -> bool {
        self.vertex_weights().is_some()
    }

    /// Whether all edges weigh the same. That weight need not be 1.
    pub fn is_unweighted(&self) -> bool {
        self.edges.iter().all(|edge| tied(edge.w, self.edges[0].w))
    }

    /// Whether every edge has p = 1.
    pub fn has_deterministic_edges(&self) -> bool {
        self.edges.iter().all(|edge| edge.p >= 1.0)
    }

    /// Whether no vertex can probe twice, for want of patience or of edges.
    pub fn has_unit_patience(&self) -> bool {
        self.online().all(|v| self.star(v).patience <= 1)
    }

    /// The one probability on all of `v`'s edges, if there is one.
    pub fn uniform_p(&self, v: Online) -> Option<f64> {
        let edges = self.star(v).edges;
        let p = edges.first().map_or(1.0, |edge| edge.p);
        edges.iter().all(|edge| tied(edge.p, p)).then_some(p)
    }

    /// Whether each online vertex has one probability on all its edges.
    pub fn is_vertex_uniform(&self) -> bool {
        self.online().all(|v| self.uniform_p(v).is_some())
    }

    /// For each online vertex, the first listed one with the same edges and limits.
    pub fn twins(&self) -> Vec<Online> {
        let mut first = IndexMap::with_hasher(FxBuildHasher);
        let shape = |star: Star| {
            // Every field is named, so that a new one cannot be left out of the comparison.
            let Star {
                edges,
                patience,
                probe_budget,
                leave,
                costs,
                first,
                by_gain: _,
                by_weight: _,
            } = star;
            let costs = costs.get(first..first + edges.len()).unwrap_or_default();
            let numbers = edges.iter().flat_map(|&Edge { u, v: _, p, w }| [u.0 as f64, p, w]);
            let numbers = numbers.chain(costs.iter().copied()).chain([probe_budget, leave]);
            (patience, numbers.map(f64::to_bits).collect::<Vec<_>>())
        };
        self.online().map(|v| *first.entry(shape(self.star(v))).or_insert(v)).collect()
    }

    /// The edge of `twin` that corresponds to `edge`.
    pub fn twin_edge(&self, edge: EdgeId, twin: Online) -> EdgeId {
        EdgeId(edge.0 - self.starts[self.edges[edge].v] + self.starts[twin])
    }

    /// The graph on these offline vertices, which must be in order, with these limits, and on these
    /// online vertices. It has no log.
    pub fn restricted(&self, kept: &[(Offline, Remaining)], online: &[Online]) -> Graph {
        let place = |u: Offline| kept.binary_search_by_key(&u, |&(other, _)| other).ok();
        let (mut ids, mut edges) = (Vec::new(), Vec::new());
        for (at, &v) in online.iter().enumerate() {
            for e in self.edges_of(v) {
                if let Some(u) = place(self.edges[e].u) {
                    ids.push(e);
                    edges.push(Edge { u: Offline(u), v: Online(at), ..self.edges[e] });
                }
            }
        }
        let (keys, initial) =
            kept.iter().map(|&(u, limits)| (self.offline_keys[u], limits)).unzip();
        let vertices = online.iter().map(|&v| (self.online_keys[v], self.patience[v], 1.0));
        let turn_limits = online.iter().map(|&v| self.turn_limits(v));
        let costs = ids.into_iter().map(|e| self.costs[e]);
        let offline_ids = kept.iter().filter_map(|(u, _)| self.offline_ids.get(u.0).cloned());
        let online_ids = online.iter().filter_map(|v| self.online_ids.get(v.0).cloned());
        Graph::new(keys, vertices.collect(), edges, self.rounds)
            .widened(initial, turn_limits, costs, None)
            .named(offline_ids.collect(), online_ids.collect())
    }

    /// The graph whose online vertices are the given ones, in that order and with repeats. It keeps
    /// every rule but the log.
    pub fn drawn(&self, arrivals: &[Online]) -> Graph {
        let online =
            arrivals.iter().map(|&v| (self.online_keys[v], self.patience[v], 1.0)).collect();
        let edges = arrivals.iter().enumerate().flat_map(|(at, &v)| {
            self.star(v).edges.iter().map(move |edge| Edge { v: Online(at), ..*edge })
        });
        let online_ids =
            arrivals.iter().filter_map(|v| self.online_ids.get(v.0).cloned()).collect();
        let turn_limits = arrivals.iter().map(|&v| self.turn_limits(v));
        let costs = arrivals.iter().flat_map(|&v| &self.costs[self.span(v)]).copied();
        Graph::new(self.offline_keys.clone(), online, edges.collect(), arrivals.len())
            .widened(self.initial.clone(), turn_limits, costs, None)
            .named(self.offline_ids.clone(), online_ids)
    }
}
