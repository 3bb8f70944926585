//! The graphs on which Conjecture 4.1 fails: an upper-triangular graph with gadgets.
//! docs/counterexample.md explains them.

use crate::model::{
    Document, Edge, EdgeEntry, F, Graph, Offline, OfflineEntry, Online, OnlineEntry, id_key,
};
use std::cell::Cell;
use std::rc::Rc;

const SIGNAL_WEIGHT: f64 = 1.002;
/// The probability of a scout's edge to its signal.
const RARE: f64 = 0.001;
/// The probability of a scout's edges to the rungs from the gate on.
const NEARLY_ONE: f64 = 0.999_998;
/// What a rung before the gate weighs beyond the others.
const EARLY: f64 = 1e-5;

/// The parameters of one such graph. Rungs come first on the offline side, then prizes. Climbers
/// come first on the online side, then scouts, then owners.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Scouts {
    /// The number of vertices on each side of the upper-triangular graph.
    pub rungs: usize,
    pub gadgets: usize,
    /// The number of scouts in each gadget.
    pub scouts: usize,
    /// The rungs before this one weigh slightly more, and a scout's edges to them are
    /// deterministic.
    pub gate: usize,
    /// The rung that is the first gadget's signal. The other signals follow it.
    pub first_signal: usize,
    /// Without them a scout never looks at its signal.
    pub has_rare_edges: bool,
}

impl Scouts {
    /// The size that refutes the conjecture.
    pub const RUNGS: usize = 1_000;
    /// An upper bound on the probability that the check's interval ever misses the expectation.
    pub const RISK: f64 = 1e-6;

    /// Scales the counterexample to this size. Under 72 rungs there is no room for a gadget.
    pub fn new(rungs: usize) -> Self {
        let fraction = |thousandths: usize| rungs * thousandths / 1_000;
        Self {
            rungs,
            gadgets: fraction(14),
            scouts: 25,
            gate: fraction(220),
            first_signal: fraction(300),
            has_rare_edges: true,
        }
    }

    /// The upper-triangular graph alone, with no gadget and no gate.
    pub fn upper_triangular(rungs: usize) -> Self {
        Self { gadgets: 0, gate: 0, ..Self::new(rungs) }
    }

    /// Greedy's expected weight on the upper-triangular graph, up to a term in 1/n! (Feige, arXiv
    /// 1812.11774).
    pub fn upper_triangular_value(rungs: f64) -> f64 {
        F * rungs + 2.0 * F - 1.0
    }

    /// The gadget that a scout belongs to, given its number among the online vertices.
    pub fn gadget_of(&self, scout: usize) -> usize {
        (self.rungs - 1 - scout) % self.gadgets
    }

    /// One scout and its owner, with one rung past the gate, as rows of online id, offline id, p,
    /// weight and patience.
    pub fn gadget_rows(&self) -> String {
        let rung = self.weight(self.rungs / 2);
        format!(
            "scout,signal,{RARE},{SIGNAL_WEIGHT},2\nscout,rung,{NEARLY_ONE},{rung},2\nscout,prize,\
             1,1,2\nowner,signal,1,{SIGNAL_WEIGHT},1\nowner,prize,1,1,1"
        )
    }

    /// The highest climber's edges to a plain rung, a signal and another plain rung, as such rows.
    pub fn climber_rows(&self, rungs: [usize; 3]) -> String {
        let star = self.star(self.climbers() - 1);
        let row = |(name, rung): (&str, usize)| {
            let (_, p) = star[rung];
            format!("climber,{name},{p},{},1\n", self.weight(rung))
        };
        ["lower", "signal", "higher"].into_iter().zip(rungs).map(row).collect()
    }

    /// The number of online vertices of the upper-triangular graph that are not scouts.
    pub fn climbers(&self) -> usize {
        self.rungs - self.gadgets * self.scouts
    }

    /// The number of edges, the rare ones included, without building the graph.
    pub fn edge_count(&self) -> f64 {
        let [rungs, gadgets, scouts] =
            [self.rungs, self.gadgets, self.scouts].map(|count| count as f64);
        rungs * (rungs + 1.0) / 2.0 + gadgets * (scouts * (2.0 - gadgets) + 2.0)
    }

    /// Whether this rung is some gadget's signal.
    pub fn is_signal(&self, rung: usize) -> bool {
        (self.first_signal..self.first_signal + self.gadgets).contains(&rung)
    }

    /// A rung's weight, apart from the gate and the signals. The steps between rungs are small
    /// enough to change no value that matters, and make every choice strict.
    pub fn base_weight(&self, rung: usize) -> f64 {
        (1e9 + (self.rungs - rung) as f64) / 1e9
    }

    fn weight(&self, rung: usize) -> f64 {
        if self.is_signal(rung) {
            SIGNAL_WEIGHT
        } else if rung < self.gate {
            (1e9 * (1.0 + EARLY) + (self.rungs - rung) as f64).round() / 1e9
        } else {
            self.base_weight(rung)
        }
    }

    /// The offline ends and probabilities of one online vertex's edges, in listed order.
    fn star(&self, v: usize) -> Vec<(usize, f64)> {
        if let Some(gadget) = v.checked_sub(self.rungs) {
            return vec![(self.first_signal + gadget, 1.0), (self.rungs + gadget, 1.0)];
        }
        if v < self.climbers() {
            let p = |rung: usize| {
                if self.is_signal(rung) { self.base_weight(rung) / SIGNAL_WEIGHT } else { 1.0 }
            };
            return (0..=v).map(|rung| (rung, p(rung))).collect();
        }
        let gadget = self.gadget_of(v);
        let edge = |rung: usize| {
            if self.is_signal(rung) {
                let is_its_signal = rung == self.first_signal + gadget;
                (self.has_rare_edges && is_its_signal).then_some((rung, RARE))
            } else if rung < self.gate {
                Some((rung, 1.0))
            } else {
                Some((rung, NEARLY_ONE))
            }
        };
        (0..=v).filter_map(edge).chain([(self.rungs + gadget, 1.0)]).collect()
    }

    fn vertices(&self) -> (Vec<OfflineEntry>, Vec<OnlineEntry>) {
        let offline = |u: usize| {
            let (id, weight) = match u.checked_sub(self.rungs) {
                Some(gadget) => (format!("prize{gadget}"), 1.0),
                None if self.is_signal(u) => {
                    (format!("signal{}", u - self.first_signal), self.weight(u))
                }
                None => (format!("rung{u}"), self.weight(u)),
            };
            OfflineEntry::new(id, weight.into())
        };
        let online = |v: usize| {
            let (id, patience) = match v.checked_sub(self.rungs) {
                Some(gadget) => (format!("owner{gadget}"), 1.0),
                None if v < self.climbers() => (format!("climber{v}"), 1.0),
                None => (format!("scout{v}"), 2.0),
            };
            OnlineEntry { patience: Some(patience.into()), ..OnlineEntry::new(id) }
        };
        let all = || 0..self.rungs + self.gadgets;
        (all().map(offline).collect(), all().map(online).collect())
    }

    fn edges(&self) -> impl Iterator<Item = (Offline, Online, f64)> {
        let edges =
            |v: usize| self.star(v).into_iter().map(move |(u, p)| (Offline(u), Online(v), p));
        (0..self.rungs + self.gadgets).flat_map(edges)
    }

    /// The graph with names for its vertices, as a file would hold it.
    pub fn document(&self) -> Document {
        let (offline, online) = self.vertices();
        let mut edges = Vec::with_capacity(self.edge_count() as usize);
        edges.extend(self.edges().map(|(u, v, p)| EdgeEntry {
            u,
            v,
            p: p.into(),
            weight: None,
            cost: None,
        }));
        Document { offline, online, edges, ..Document::default() }
    }

    /// The document's graph, in a third of the memory.
    pub fn graph(&self) -> Graph {
        let (offline, online) = self.vertices();
        let mut edges = Vec::with_capacity(self.edge_count() as usize);
        edges.extend(self.edges().map(|(u, v, p)| Edge { u, v, p, w: offline[u].weight.value }));
        let online: Vec<_> =
            online.iter().map(|v| (id_key(&v.id), v.most_probes() as usize, 1.0)).collect();
        Graph::new(offline.iter().map(|u| id_key(&u.id)).collect(), online, edges, offline.len())
    }

    /// Like [`Scouts::graph`], but a thread keeps the last one, since every frame of a film and
    /// every part of a sample needs it.
    pub fn shared_graph(self) -> Rc<Graph> {
        thread_local!(static LAST: Cell<Option<(Scouts, Rc<Graph>)>> = Cell::default());
        // Another size's graph is dropped before this one is built.
        let kept = LAST.take().filter(|(scouts, _)| *scouts == self);
        let graph = match kept {
            Some((_, graph)) => graph,
            None => Rc::new(self.graph()),
        };
        LAST.set(Some((self, graph.clone())));
        graph
    }
}
