//! An instance: the graph as the user wrote it, beside the numeric graph derived from it.

use super::graph::TurnLimits;
use super::world::id_key;
use super::{Edge, EdgeId, Graph, Number, Offline, Online, Remaining, Vertex, Vocabulary, grouped};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// An offline vertex as the user wrote it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OfflineEntry {
    pub id: Arc<str>,
    /// The weight of each of its edges that has none of its own.
    pub weight: Number,
    /// How often it can be matched. The default is once, or any number of times with a budget.
    pub capacity: Option<Number>,
    /// What its matches can earn in all. The default is no limit.
    pub budget: Option<Number>,
    /// How often it can be probed in all. The default is no limit.
    pub patience: Option<Number>,
}

/// The value of a limit, which is infinite if it is not given.
fn limit(number: &Option<Number>) -> f64 {
    number.as_ref().map_or(f64::INFINITY, |number| number.value)
}

impl OfflineEntry {
    /// A vertex with every other field at its default.
    pub fn new(id: impl Into<Arc<str>>, weight: Number) -> Self {
        Self { id: id.into(), weight, capacity: None, budget: None, patience: None }
    }

    /// What it has before the first arrival.
    pub fn initial(&self) -> Remaining {
        let is_matched_once = self.capacity.is_none() && self.budget.is_none();
        let capacity = if is_matched_once { 1.0 } else { limit(&self.capacity) };
        Remaining::new(capacity, limit(&self.budget), limit(&self.patience))
    }
}

/// An online vertex as the user wrote it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OnlineEntry {
    pub id: Arc<str>,
    /// As it was given. [`Self::effective_patience`] applies the default.
    pub patience: Option<Number>,
    /// How often it arrives under i.i.d. arrivals, relative to the other rates.
    pub rate: Number,
    /// What the costs of its probes may add up to. The default is no limit.
    pub probe_budget: Option<Number>,
    /// The probability that it leaves after a failed probe. The default is 0.
    pub leave: Option<Number>,
}

impl OnlineEntry {
    /// A vertex with every other field at its default.
    pub fn new(id: impl Into<Arc<str>>) -> Self {
        Self { id: id.into(), patience: None, rate: Number::ONE, probe_budget: None, leave: None }
    }

    /// Whether a probe budget or a probability of leaving is given, and so lifts the default
    /// patience of 1.
    pub fn has_other_limit(&self) -> bool {
        self.probe_budget.is_some() || self.leave.is_some()
    }

    /// The patience that applies. `None` is no limit.
    pub fn effective_patience(&self) -> Option<&Number> {
        static ONE: Number = Number::ONE;
        self.patience.as_ref().or((!self.has_other_limit()).then_some(&ONE))
    }

    /// That patience for people.
    pub fn patience_label(&self) -> String {
        self.effective_patience().map_or("unlimited".into(), Number::label)
    }

    /// That patience as a number, which is infinite if there is no limit.
    pub fn most_probes(&self) -> f64 {
        self.effective_patience().map_or(f64::INFINITY, |patience| patience.value)
    }
}

/// An edge as the user wrote it. Unlike an [`Edge`], it may have p = 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EdgeEntry {
    pub u: Offline,
    pub v: Online,
    pub p: Number,
    /// `None` takes the offline vertex's weight.
    pub weight: Option<Number>,
    /// What a probe uses of the online vertex's probe budget. The default is 1.
    pub cost: Option<Number>,
}

/// The types of the arrivals, in order. It is shared, since it can be long and most edits keep it.
pub(crate) type Log = Arc<[Online]>;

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
    /// If there is one, it takes the place of the listed order, the rates and the rounds.
    pub log: Option<Log>,
}

impl Document {
    /// Forgets each capacity, patience and cost that only repeats its default, so that documents
    /// with the same meaning are equal.
    pub fn forget_defaults(&mut self) {
        let forget = |number: &mut Option<Number>| _ = number.take_if(|given| given.value == 1.0);
        for entry in self.offline.iter_mut().filter(|entry| entry.budget.is_none()) {
            forget(&mut entry.capacity);
        }
        for entry in self.online.iter_mut().filter(|entry| !entry.has_other_limit()) {
            // Version 1 keeps the spelling of a patience such as "2/2".
            entry.patience.take_if(|given| *given == Number::ONE);
        }
        for edge in &mut self.edges {
            forget(&mut edge.cost);
        }
    }

    /// Whether it has a field that version 1 of the format cannot hold.
    pub fn needs_version_2(&self) -> bool {
        self.log.is_some()
            || self.offline.iter().any(|entry| entry.initial() != Remaining::ONE_MATCH)
            || self.online.iter().any(OnlineEntry::has_other_limit)
            || self
                .edges
                .iter()
                .any(|edge| edge.cost.as_ref().is_some_and(|cost| cost.value != 1.0))
    }

    /// Whether every online vertex has patience 1, however many edges it has.
    pub fn has_patience_one(&self) -> bool {
        self.online.iter().all(|entry| entry.most_probes() == 1.0)
    }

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
        let log = self.log.as_ref().map_or(String::new(), |log| match log.len() {
            1 => ", 1 arrival".into(),
            count => format!(", {} arrivals", grouped(count as f64)),
        });
        format!("{online} online, {offline} offline, {edges} edge{plural}{log}")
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
    pub(crate) fn new(mut doc: Document) -> Self {
        doc.forget_defaults();
        let initial: Vec<Remaining> = doc.offline.iter().map(OfflineEntry::initial).collect();
        let mut entries: Vec<usize> =
            (0..doc.edges.len()).filter(|&at| doc.edges[at].p.value > 0.0).collect();
        entries.sort_by_key(|&at| (doc.edges[at].v, doc.edges[at].u));
        let edges = entries.iter().map(|&at| &doc.edges[at]);
        let edges = edges.map(|edge| Edge {
            u: edge.u,
            v: edge.v,
            p: edge.p.value,
            w: initial[edge.u].earning(doc.weight_of(edge).value),
        });
        let graph = Graph::new(
            doc.offline.iter().map(|entry| id_key(&entry.id)).collect(),
            doc.online
                .iter()
                .map(|entry| (id_key(&entry.id), entry.most_probes() as usize, entry.rate.value))
                .collect(),
            edges.collect(),
            doc.rounds.as_ref().map_or(doc.online.len(), |rounds| rounds.value as usize),
        );
        let turn_limits = doc.online.iter().map(|entry| TurnLimits {
            probe_budget: limit(&entry.probe_budget),
            leave: entry.leave.as_ref().map_or(0.0, |leave| leave.value),
        });
        let costs =
            entries.iter().map(|&at| doc.edges[at].cost.as_ref().map_or(1.0, |cost| cost.value));
        let graph = graph.widened(initial, turn_limits, costs, doc.log.clone());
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
