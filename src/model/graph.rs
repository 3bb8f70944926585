//! The numeric graph that the algorithms and LPs work on.

use super::Arrival;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub u: Offline,
    pub v: Online,
    pub p: f64,
    pub w: f64,
}

impl Edge {
    /// What one probe of the edge earns on average.
    pub fn gain(&self) -> f64 {
        self.w * self.p
    }
}

/// Whether two values count as equal: 4 × 0.6 and 3 × 0.8 differ in floating point.
pub(crate) fn tied(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

/// One online vertex with its edges: all that an algorithm learns when the vertex arrives.
#[derive(Clone, Copy)]
pub(crate) struct Star<'a> {
    first: usize,
    pub edges: &'a [Edge],
    /// The edges worth probing by falling w·p, then listed order.
    pub by_gain: &'a [EdgeId],
    /// The same edges by falling w, then falling p, then listed order.
    pub by_weight: &'a [EdgeId],
    /// Never above the degree.
    pub patience: usize,
}

impl Star<'_> {
    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.0 - self.first]
    }

    pub fn id(&self, place: usize) -> EdgeId {
        EdgeId(self.first + place)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// Sorted by online, then offline vertex.
    pub edges: Vec<Edge>,
    /// Hashes of the ids, which address the coins.
    pub offline_keys: Vec<u64>,
    pub online_keys: Vec<u64>,
    /// For users' own rules. Empty in a graph that was not made from a document.
    pub offline_ids: Arc<[Arc<str>]>,
    pub online_ids: Vec<Arc<str>>,
    /// As given, so possibly above the degree.
    pub patience: Vec<usize>,
    /// Scaled to sum to `rounds`.
    pub rates: Vec<f64>,
    pub rounds: usize,
    starts: Vec<usize>,
    useful: Vec<usize>,
    by_gain: Vec<EdgeId>,
    by_weight: Vec<EdgeId>,
    vertex_weights: Option<Vec<f64>>,
}

/// Sorts by falling `key`, then hands each run of tied keys to `settle`.
/// A comparison with a tolerance is not transitive, so it cannot be the sort's own.
fn sort_with_ties(ids: &mut [EdgeId], key: impl Fn(EdgeId) -> f64, settle: impl Fn(&mut [EdgeId])) {
    ids.sort_by(|&a, &b| key(b).total_cmp(&key(a)));
    ids.chunk_by_mut(|&a, &b| tied(key(a), key(b))).for_each(settle);
}

impl Graph {
    /// `online` holds each vertex's key, patience and rate. `edges` are sorted and have p > 0.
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
            sort_with_ties(
                &mut by_weight[span],
                |e| edges[e].w,
                |run| sort_with_ties(run, |e| edges[e].p, <[EdgeId]>::sort),
            );
        }
        // Dividing by the largest rate first keeps the sum finite.
        let top = online.iter().fold(0.0, |top: f64, vertex| top.max(vertex.2));
        let total: f64 = online.iter().map(|vertex| vertex.2 / top).sum();
        let mut weights = vec![None; offline_keys.len()];
        let agree = edges.iter().all(|edge| tied(*weights[edge.u].get_or_insert(edge.w), edge.w));
        Self {
            vertex_weights: agree
                .then(|| weights.into_iter().map(|weight| weight.unwrap_or(0.0)).collect()),
            offline_keys,
            offline_ids: Arc::default(),
            online_ids: Vec::new(),
            online_keys: online.iter().map(|vertex| vertex.0).collect(),
            patience: online.iter().map(|vertex| vertex.1).collect(),
            rates: online.iter().map(|vertex| vertex.2 / top * rounds as f64 / total).collect(),
            rounds: if online.is_empty() { 0 } else { rounds },
            edges,
            starts,
            useful,
            by_gain,
            by_weight,
        }
    }

    pub fn named(self, offline_ids: Arc<[Arc<str>]>, online_ids: Vec<Arc<str>>) -> Self {
        Self { offline_ids, online_ids, ..self }
    }

    pub fn offline_count(&self) -> usize {
        self.offline_keys.len()
    }

    pub fn online_count(&self) -> usize {
        self.online_keys.len()
    }

    pub fn offline(&self) -> impl DoubleEndedIterator<Item = Offline> + Clone + use<> {
        (0..self.offline_count()).map(Offline)
    }

    pub fn online(&self) -> impl DoubleEndedIterator<Item = Online> + Clone + use<> {
        (0..self.online_count()).map(Online)
    }

    pub fn edge_ids(&self) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + use<> {
        (0..self.edges.len()).map(EdgeId)
    }

    pub fn span(&self, v: Online) -> Range<usize> {
        self.starts[v.0]..self.starts[v.0 + 1]
    }

    pub fn edges_of(&self, v: Online) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + use<> {
        self.span(v).map(EdgeId)
    }

    /// For each offline vertex, its edges in the listed order of their online ends.
    pub fn edges_by_offline(&self) -> Vec<Vec<EdgeId>> {
        let mut lists = vec![Vec::new(); self.offline_count()];
        self.edge_ids().for_each(|e| lists[self.edges[e].u].push(e));
        lists
    }

    pub fn find_edge(&self, u: Offline, v: Online) -> Option<EdgeId> {
        let span = self.span(v);
        self.edges[span.clone()]
            .binary_search_by_key(&u, |edge| edge.u)
            .ok()
            .map(|at| EdgeId(span.start + at))
    }

    #[inline]
    pub fn star(&self, v: Online) -> Star<'_> {
        let span = self.span(v);
        let ranked = span.start..span.start + self.useful[v];
        Star {
            first: span.start,
            patience: self.patience[v].min(span.len()),
            edges: &self.edges[span],
            // These cannot fail. Without a panic to keep, a caller that ignores them pays nothing.
            by_gain: self.by_gain.get(ranked.clone()).unwrap_or_default(),
            by_weight: self.by_weight.get(ranked).unwrap_or_default(),
        }
    }

    /// How often each online vertex arrives, on average.
    pub fn masses(&self, arrival: Arrival) -> Vec<f64> {
        if arrival == Arrival::Iid { self.rates.clone() } else { vec![1.0; self.online_count()] }
    }

    pub fn arrival_count(&self, arrival: Arrival) -> usize {
        if arrival == Arrival::Iid { self.rounds } else { self.online_count() }
    }

    /// Each offline vertex's weight (0 without edges), if all its edges weigh the same.
    pub fn vertex_weights(&self) -> Option<&[f64]> {
        self.vertex_weights.as_deref()
    }

    pub fn is_vertex_weighted(&self) -> bool {
        self.vertex_weights().is_some()
    }

    pub fn is_unweighted(&self) -> bool {
        self.edges.iter().all(|edge| tied(edge.w, self.edges[0].w))
    }

    pub fn has_deterministic_edges(&self) -> bool {
        self.edges.iter().all(|edge| edge.p >= 1.0)
    }

    /// No vertex can probe twice, for want of patience or of edges.
    pub fn has_unit_patience(&self) -> bool {
        self.online().all(|v| self.star(v).patience <= 1)
    }

    /// The one probability on all of `v`'s edges, if there is one.
    pub fn uniform_p(&self, v: Online) -> Option<f64> {
        let edges = self.star(v).edges;
        let p = edges.first().map_or(1.0, |edge| edge.p);
        edges.iter().all(|edge| tied(edge.p, p)).then_some(p)
    }

    pub fn is_vertex_uniform(&self) -> bool {
        self.online().all(|v| self.uniform_p(v).is_some())
    }

    /// For each online vertex, the first listed one with the same edges and patience.
    pub fn twins(&self) -> Vec<Online> {
        let mut first = IndexMap::with_hasher(FxBuildHasher);
        let shape = |star: Star| {
            (
                star.patience,
                star.edges
                    .iter()
                    .map(|edge| (edge.u, edge.p.to_bits(), edge.w.to_bits()))
                    .collect::<Vec<_>>(),
            )
        };
        self.online().map(|v| *first.entry(shape(self.star(v))).or_insert(v)).collect()
    }

    /// The edge of `twin` that corresponds to `edge`.
    pub fn twin_edge(&self, edge: EdgeId, twin: Online) -> EdgeId {
        EdgeId(edge.0 - self.starts[self.edges[edge].v] + self.starts[twin])
    }

    /// The graph whose online vertices are the given ones, in that order and with repeats.
    pub fn drawn(&self, arrivals: &[Online]) -> Graph {
        let online =
            arrivals.iter().map(|&v| (self.online_keys[v], self.patience[v], 1.0)).collect();
        let edges = arrivals.iter().enumerate().flat_map(|(at, &v)| {
            self.star(v).edges.iter().map(move |edge| Edge { v: Online(at), ..*edge })
        });
        Graph::new(self.offline_keys.clone(), online, edges.collect(), arrivals.len()).named(
            self.offline_ids.clone(),
            arrivals.iter().filter_map(|v| self.online_ids.get(v.0).cloned()).collect(),
        )
    }
}
