//! The graphs on which Conjecture 4.1 fails: a ladder with gadgets. docs/counterexample.md explains
//! them.

use crate::model::{
    Document, Edge, EdgeEntry, F, Graph, Number, Offline, OfflineEntry, Online, OnlineEntry, id_key,
};

const SIGNAL_WEIGHT: f64 = 1.002;
const RARE: f64 = 0.001;
const NEARLY_SURE: f64 = 0.999_998;
/// What a rung before the gate weighs beyond the others.
const EARLY: f64 = 1e-5;

/// Rungs come first on the offline side, then prizes. Climbers come first on the online side, then
/// scouts, then owners.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Scouts {
    pub rungs: usize,
    pub gadgets: usize,
    /// For each gadget.
    pub scouts: usize,
    pub gate: usize,
    pub first_signal: usize,
    /// Without them a scout never looks at its signal.
    pub has_rare_edges: bool,
}

impl Scouts {
    /// The size that refutes the conjecture.
    pub const RUNGS: usize = 1_000;
    /// The chance that the check's interval ever misses the true mean.
    pub const RISK: f64 = 1e-6;

    /// Under 72 rungs there is no room for a gadget, and it is the plain ladder.
    pub fn new(rungs: usize) -> Self {
        let share = |thousandths: usize| rungs * thousandths / 1_000;
        Self {
            rungs,
            gadgets: share(14),
            scouts: 25,
            gate: share(220),
            first_signal: share(300),
            has_rare_edges: true,
        }
    }

    pub fn ladder(rungs: usize) -> Self {
        Self { gadgets: 0, gate: 0, ..Self::new(rungs) }
    }

    /// What greedy earns on the plain ladder, up to a term in 1/n! (Feige, arXiv 1812.11774).
    pub fn ladder_value(rungs: f64) -> f64 {
        F * rungs + 2.0 * F - 1.0
    }

    pub fn gadget_of(&self, scout: usize) -> usize {
        (self.rungs - 1 - scout) % self.gadgets
    }

    /// One scout and its owner, with one rung past the gate, as rows of online id, offline id, p,
    /// weight and patience.
    pub fn gadget_rows(&self) -> String {
        let rung = self.weight(self.rungs / 2);
        format!(
            "scout,signal,{RARE},{SIGNAL_WEIGHT},2\nscout,rung,{NEARLY_SURE},{rung},2\nscout,\
             prize,1,1,2\nowner,signal,1,{SIGNAL_WEIGHT},1\nowner,prize,1,1,1"
        )
    }

    /// The highest climber's edges to a plain rung, a signal and another plain rung, as such rows.
    pub fn climber_rows(&self, rungs: [usize; 3]) -> String {
        let star = self.star(self.climbers() - 1);
        let row = |(name, rung): (&str, usize)| {
            format!("climber,{name},{},{},1\n", star[rung].1, self.weight(rung))
        };
        ["lower", "signal", "higher"].into_iter().zip(rungs).map(row).collect()
    }

    pub fn climbers(&self) -> usize {
        self.rungs - self.gadgets * self.scouts
    }

    pub fn edge_count(&self) -> f64 {
        let [rungs, gadgets, scouts] =
            [self.rungs, self.gadgets, self.scouts].map(|count| count as f64);
        rungs * (rungs + 1.0) / 2.0 + gadgets * (scouts * (2.0 - gadgets) + 2.0)
    }

    pub fn is_signal(&self, rung: usize) -> bool {
        (self.first_signal..self.first_signal + self.gadgets).contains(&rung)
    }

    /// The steps are small enough to change no value that matters, and make every choice strict.
    pub fn base_weight(&self, rung: usize) -> f64 {
        (1e9 + (self.rungs - rung) as f64) / 1e9
    }

    fn weight(&self, rung: usize) -> f64 {
        match rung {
            _ if self.is_signal(rung) => SIGNAL_WEIGHT,
            _ if rung < self.gate => {
                (1e9 * (1.0 + EARLY) + (self.rungs - rung) as f64).round() / 1e9
            }
            _ => self.base_weight(rung),
        }
    }

    /// The offline ends and probabilities of one online vertex's edges, in listed order.
    fn star(&self, v: usize) -> Vec<(usize, f64)> {
        if let Some(gadget) = v.checked_sub(self.rungs) {
            return vec![(self.first_signal + gadget, 1.0), (self.rungs + gadget, 1.0)];
        } else if v < self.climbers() {
            let p = |rung: usize| {
                if self.is_signal(rung) { self.base_weight(rung) / SIGNAL_WEIGHT } else { 1.0 }
            };
            return (0..=v).map(|rung| (rung, p(rung))).collect();
        }
        let gadget = self.gadget_of(v);
        let edge = |rung: usize| match rung {
            _ if self.is_signal(rung) => {
                (self.has_rare_edges && rung == self.first_signal + gadget).then_some((rung, RARE))
            }
            _ => Some((rung, if rung < self.gate { 1.0 } else { NEARLY_SURE })),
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
            OfflineEntry { id: id.into(), weight: weight.into() }
        };
        let online = |v: usize| {
            let (id, patience) = match v.checked_sub(self.rungs) {
                Some(gadget) => (format!("owner{gadget}"), 1.0),
                None if v < self.climbers() => (format!("climber{v}"), 1.0),
                None => (format!("scout{v}"), 2.0),
            };
            OnlineEntry { id: id.into(), patience: patience.into(), rate: Number::ONE }
        };
        let all = || 0..self.rungs + self.gadgets;
        (all().map(offline).collect(), all().map(online).collect())
    }

    fn edges(&self) -> impl Iterator<Item = (Offline, Online, f64)> {
        let edges =
            |v: usize| self.star(v).into_iter().map(move |(u, p)| (Offline(u), Online(v), p));
        (0..self.rungs + self.gadgets).flat_map(edges)
    }

    pub fn document(&self) -> Document {
        let (offline, online) = self.vertices();
        let mut edges = Vec::with_capacity(self.edge_count() as usize);
        edges.extend(self.edges().map(|(u, v, p)| EdgeEntry { u, v, p: p.into(), weight: None }));
        Document { offline, online, edges, ..Document::default() }
    }

    /// The document's graph, in a third of the memory.
    pub fn graph(&self) -> Graph {
        let (offline, online) = self.vertices();
        let mut edges = Vec::with_capacity(self.edge_count() as usize);
        edges.extend(self.edges().map(|(u, v, p)| Edge { u, v, p, w: offline[u].weight.value }));
        let online: Vec<_> =
            online.iter().map(|v| (id_key(&v.id), v.patience.value as usize, 1.0)).collect();
        Graph::new(offline.iter().map(|u| id_key(&u.id)).collect(), online, edges, offline.len())
    }

    /// A worker keeps the last one, since every frame of a film and every part of a sample needs
    /// it.
    pub fn shared_graph(self) -> std::rc::Rc<Graph> {
        thread_local!(static LAST: std::cell::Cell<Option<(Scouts, std::rc::Rc<Graph>)>> = Default::default());
        let graph = LAST
            .take()
            .filter(|last| last.0 == self)
            .map_or_else(|| self.graph().into(), |last| last.1);
        LAST.set(Some((self, graph.clone())));
        graph
    }
}
