//! Assembles a document from ids, refusing repeats and anything past the limits.

use super::{
    Cause, Document, EdgeEntry, Names, Number, Offline, OfflineEntry, Online, OnlineEntry, grouped,
    limits, quote,
};
use rustc_hash::FxHashMap;
use std::collections::HashMap;
use std::sync::Arc;

/// A document under construction, with its vertices and edges indexed. The maps serve look-ups
/// only, so their order never reaches a result.
#[derive(Default)]
pub(crate) struct Builder {
    pub doc: Document,
    offline: HashMap<Arc<str>, Offline>,
    online: HashMap<Arc<str>, Online>,
    edges: FxHashMap<(Offline, Online), usize>,
}

/// Refuses one more item where `count` has reached `limit`.
fn room(count: usize, limit: usize, what: &str) -> Result<(), Cause> {
    if count < limit {
        Ok(())
    } else {
        Err(Cause(format!("more than {} {what}, which is the limit", grouped(limit as f64))))
    }
}

impl Builder {
    /// Goes on from a finished document, in order to add vertices. Its edges are not indexed.
    pub fn with_vertices_of(doc: Document) -> Self {
        let Names { offline, online } = doc.names();
        let offline = offline.into_iter().zip((0..).map(Offline)).collect();
        let online = online.into_iter().zip((0..).map(Online)).collect();
        Self { doc, offline, online, edges: FxHashMap::default() }
    }

    /// The offline vertex with this id, if it has been added.
    pub fn find_offline(&self, id: &str) -> Option<Offline> {
        self.offline.get(id).copied()
    }

    /// The online vertex with this id, if it has been added.
    pub fn find_online(&self, id: &str) -> Option<Online> {
        self.online.get(id).copied()
    }

    /// The edge's place among the document's edges, if it has been added.
    pub fn find_edge(&self, u: Offline, v: Online) -> Option<usize> {
        self.edges.get(&(u, v)).copied()
    }

    /// The offline vertex with this id, added if it is new.
    pub fn offline(&mut self, id: &str) -> Result<Offline, Cause> {
        if let Some(u) = self.find_offline(id) {
            return Ok(u);
        }
        let u = Offline(self.doc.offline.len());
        room(u.0, limits::VERTICES, "offline vertices")?;
        let id: Arc<str> = id.into();
        self.offline.insert(id.clone(), u);
        self.doc.offline.push(OfflineEntry::new(id, Number::ONE));
        Ok(u)
    }

    /// The online vertex with this id, added if it is new.
    pub fn online(&mut self, id: &str) -> Result<Online, Cause> {
        if let Some(v) = self.find_online(id) {
            return Ok(v);
        }
        let v = Online(self.doc.online.len());
        room(v.0, limits::VERTICES, "online vertices")?;
        let id: Arc<str> = id.into();
        self.online.insert(id.clone(), v);
        self.doc.online.push(OnlineEntry::new(id));
        Ok(v)
    }

    /// Adds an edge. A repeat with the same values is dropped, and one with other values is
    /// refused.
    pub fn edge(&mut self, edge: EdgeEntry) -> Result<(), Cause> {
        let doc = &mut self.doc;
        if let Some(&at) = self.edges.get(&(edge.u, edge.v)) {
            let values = |edge: &EdgeEntry| {
                let cost = edge.cost.as_ref().map_or(1.0, |cost| cost.value);
                (edge.p.value, doc.weight_of(edge).value, cost)
            };
            let first = &doc.edges[at];
            if values(first) == values(&edge) {
                return Ok(());
            }
            let v = quote(&doc.online[edge.v].id);
            let u = quote(&doc.offline[edge.u].id);
            let cost = match (&first.cost, &edge.cost) {
                (None, None) => String::new(),
                (cost, _) => format!(", at a cost of {}", cost.clone().unwrap_or(Number::ONE)),
            };
            return Err(Cause(format!(
                "the edge from {v} to {u} is already listed with p = {} and weight {}{cost}; keep one \
                 of the two",
                first.p,
                doc.weight_of(first)
            )));
        }
        room(doc.edges.len(), limits::EDGES, "edges")?;
        self.edges.insert((edge.u, edge.v), doc.edges.len());
        doc.edges.push(edge);
        Ok(())
    }
}
