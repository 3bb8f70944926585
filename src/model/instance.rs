//! An instance: the graph as the user wrote it, beside the numeric graph derived from it.

use super::world::id_key;
use super::{Edge, EdgeId, Graph, Number, Offline, Online, Vertex, Vocabulary, grouped};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// An offline vertex as the user wrote it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OfflineEntry {
    pub id: Arc<str>,
    /// The weight of each of its edges that has none of its own.
    pub weight: Number,
}

/// An online vertex as the user wrote it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OnlineEntry {
    pub id: Arc<str>,
    pub patience: Number,
    /// How often it arrives under i.i.d. arrivals, relative to the other rates.
    pub rate: Number,
}

/// An edge as the user wrote it. Unlike an [`Edge`], it may have p = 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EdgeEntry {
    pub u: Offline,
    pub v: Online,
    pub p: Number,
    /// `None` takes the offline vertex's weight.
    pub weight: Option<Number>,
}

/// What a file holds. [`super::Builder`] and [`super::Edit`] keep it valid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Document {
    pub title: String,
    pub offline: Vec<OfflineEntry>,
    pub online: Vec<OnlineEntry>,
    pub edges: Vec<EdgeEntry>,
    /// The number of i.i.d. arrivals. `None` stands for the number of online vertices.
    pub rounds: Option<Number>,
    pub vocabulary: Vocabulary,
}

impl Document {
    /// The ids of both sides, in listed order.
    pub fn names(&self) -> Names {
        Names {
            offline: self.offline.iter().map(|entry| entry.id.clone()).collect(),
            online: self.online.iter().map(|entry| entry.id.clone()).collect(),
        }
    }

    /// The size for people, such as "4 online, 4 offline, 10 edges".
    pub fn size_in_words(&self) -> String {
        let [online, offline, edges] = [self.online.len(), self.offline.len(), self.edges.len()]
            .map(|count| grouped(count as f64));
        let plural = if edges == "1" { "" } else { "s" };
        format!("{online} online, {offline} offline, {edges} edge{plural}")
    }

    /// The edge's own weight, or else that of its offline vertex.
    pub fn weight_of<'a>(&'a self, edge: &'a EdgeEntry) -> &'a Number {
        edge.weight.as_ref().unwrap_or(&self.offline[edge.u].weight)
    }

    /// The edge between `u` and `v`, by a linear search.
    pub fn edge(&self, u: Offline, v: Online) -> Option<&EdgeEntry> {
        self.edges.iter().find(|edge| edge.u == u && edge.v == v)
    }

    /// The offline vertex with this id, by a linear search.
    pub fn find_offline(&self, id: &str) -> Option<Offline> {
        self.offline.iter().position(|entry| &*entry.id == id).map(Offline)
    }

    /// The online vertex with this id, by a linear search.
    pub fn find_online(&self, id: &str) -> Option<Online> {
        self.online.iter().position(|entry| &*entry.id == id).map(Online)
    }

    /// The name that the user gave the vertex.
    pub fn id(&self, vertex: Vertex) -> &str {
        match vertex {
            Vertex::Offline(u) => &self.offline[u].id,
            Vertex::Online(v) => &self.online[v].id,
        }
    }
}

/// The ids alone, which is all that showing a text needs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Names {
    pub offline: Vec<Arc<str>>,
    pub online: Vec<Arc<str>>,
}

/// A validated bipartite stochastic graph, with its arrival order, rates and rounds.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) doc: Document,
    pub(crate) graph: Graph,
    /// For each edge of the graph, its place in the document, which also lists edges with p = 0.
    entries: Vec<usize>,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.doc == other.doc
    }
}

// Every number in a document is finite, so equality is reflexive.
impl Eq for Instance {}

impl Instance {
    /// Derives the numeric graph from `doc`, which must be valid.
    pub(crate) fn new(doc: Document) -> Self {
        let mut entries: Vec<usize> =
            (0..doc.edges.len()).filter(|&at| doc.edges[at].p.value > 0.0).collect();
        entries.sort_by_key(|&at| (doc.edges[at].v, doc.edges[at].u));
        let edges = entries.iter().map(|&at| &doc.edges[at]);
        let edges = edges.map(|edge| Edge {
            u: edge.u,
            v: edge.v,
            p: edge.p.value,
            w: doc.weight_of(edge).value,
        });
        let graph = Graph::new(
            doc.offline.iter().map(|entry| id_key(&entry.id)).collect(),
            doc.online
                .iter()
                .map(|entry| (id_key(&entry.id), entry.patience.value as usize, entry.rate.value))
                .collect(),
            edges.collect(),
            doc.rounds.as_ref().map_or(doc.online.len(), |rounds| rounds.value as usize),
        );
        let Names { offline, online } = doc.names();
        Self { graph: graph.named(offline.into(), online), doc, entries }
    }

    /// The ids of both sides, in listed order.
    pub(crate) fn names(&self) -> Names {
        self.doc.names()
    }

    /// An edge of the graph as the user wrote it.
    pub(crate) fn entry(&self, edge: EdgeId) -> &EdgeEntry {
        &self.doc.edges[self.entries[edge]]
    }

    /// The name that the user gave `u`.
    pub(crate) fn offline_id(&self, u: Offline) -> &str {
        &self.doc.offline[u].id
    }

    /// The name that the user gave `v`.
    pub(crate) fn online_id(&self, v: Online) -> &str {
        &self.doc.online[v].id
    }
}
