//! The graphs on which Conjecture 4.1 fails: a ladder with gadgets. docs/counterexample.md explains them.

use crate::model::{Document, EdgeEntry, Number, Offline, OfflineEntry, Online, OnlineEntry};

pub(crate) const SIGNAL_WEIGHT: f64 = 1.002;
const RARE: f64 = 0.001;
const NEARLY_SURE: f64 = 0.999_998;
/// What a rung before the gate weighs beyond the others.
const EARLY: f64 = 1e-5;

/// Rungs come first on the offline side, then prizes. Climbers come first on the online side, then scouts, then owners.
#[derive(Clone, Copy)]
pub(crate) struct Scouts {
    pub rungs: usize,
    pub gadgets: usize,
    /// For each gadget.
    pub scouts: usize,
    pub gate: usize,
    pub first_signal: usize,
}

impl Scouts {
    /// Under 72 rungs there is no room for a gadget, and it is the plain ladder.
    pub fn new(rungs: usize) -> Self {
        let share = |thousandths: usize| rungs * thousandths / 1_000;
        Self { rungs, gadgets: share(14), scouts: 25, gate: share(220), first_signal: share(300) }
    }

    pub fn climbers(&self) -> usize {
        self.rungs - self.gadgets * self.scouts
    }

    pub fn edge_count(&self) -> f64 {
        let [rungs, gadgets, scouts] = [self.rungs, self.gadgets, self.scouts].map(|count| count as f64);
        rungs * (rungs + 1.0) / 2.0 + gadgets * (scouts * (2.0 - gadgets) + 2.0)
    }

    pub fn is_signal(&self, rung: usize) -> bool {
        (self.first_signal..self.first_signal + self.gadgets).contains(&rung)
    }

    /// The steps are small enough to change no value that matters, and make every choice strict.
    fn base_weight(&self, rung: usize) -> f64 {
        (1e9 + (self.rungs - rung) as f64) / 1e9
    }

    fn weight(&self, rung: usize) -> f64 {
        match rung {
            _ if rung < self.gate => (1e9 * (1.0 + EARLY) + (self.rungs - rung) as f64).round() / 1e9,
            _ => self.base_weight(rung),
        }
    }

    /// The offline ends and probabilities of one online vertex's edges, in listed order.
    fn star(&self, v: usize) -> Vec<(usize, f64)> {
        if let Some(gadget) = v.checked_sub(self.rungs) {
            return vec![(self.first_signal + gadget, 1.0), (self.rungs + gadget, 1.0)];
        } else if v < self.climbers() {
            let p = |rung: usize| if self.is_signal(rung) { self.base_weight(rung) / SIGNAL_WEIGHT } else { 1.0 };
            return (0..=v).map(|rung| (rung, p(rung))).collect();
        }
        let gadget = (self.rungs - 1 - v) % self.gadgets;
        let edge = |rung: usize| match rung {
            _ if self.is_signal(rung) => (rung == self.first_signal + gadget).then_some((rung, RARE)),
            _ => Some((rung, if rung < self.gate { 1.0 } else { NEARLY_SURE })),
        };
        (0..=v).filter_map(edge).chain([(self.rungs + gadget, 1.0)]).collect()
    }

    pub fn document(&self) -> Document {
        let offline = |u: usize| {
            let (id, weight) = match u.checked_sub(self.rungs) {
                Some(gadget) => (format!("prize{gadget}"), 1.0),
                None if self.is_signal(u) => (format!("signal{}", u - self.first_signal), SIGNAL_WEIGHT),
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
        let edges = |v: usize| {
            self.star(v).into_iter().map(move |(u, p)| EdgeEntry { u: Offline(u), v: Online(v), p: p.into(), weight: None })
        };
        let all = || 0..self.rungs + self.gadgets;
        Document {
            offline: all().map(offline).collect(),
            online: all().map(online).collect(),
            edges: all().flat_map(edges).collect(),
            ..Document::default()
        }
    }
}
