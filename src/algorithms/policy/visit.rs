//! What a user's algorithm is shown. Each read is noted, since what the algorithm reads decides
//! whether its expected value can be computed exactly.

use crate::lp::OfflineDuals;
use crate::model::{EdgeId, Offline, RandomSource, Remaining};
use crate::run::Reads;
use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, OnceLock};

/// The record of what the algorithm has read. A planner shares one with all its visits and offers,
/// which an interpreter may keep and drop on any thread.
#[derive(Clone, Default)]
pub(super) struct Watch(Arc<ReadsSoFar>);

#[derive(Default)]
struct ReadsSoFar {
    has_read_identity: AtomicBool,
    /// What the first [`Reads::More`] named.
    more: OnceLock<&'static str>,
    has_read_index: AtomicBool,
    has_read_amounts: AtomicBool,
}

impl Watch {
    /// The most that has been read so far, over all runs of this planner.
    pub fn reads(&self) -> Reads {
        match self.0.more.get() {
            Some(name) => Reads::More(name),
            None if self.0.has_read_identity.load(Relaxed) => Reads::Identity,
            None => Reads::Options,
        }
    }

    /// Whether the index was read since this was last asked.
    pub fn take_index_read(&self) -> bool {
        self.0.has_read_index.swap(false, Relaxed)
    }

    /// Whether it was read what an offline vertex has left, since this was last asked.
    pub fn take_amounts_read(&self) -> bool {
        self.0.has_read_amounts.swap(false, Relaxed)
    }

    /// Notes a read, and passes its value on.
    fn note<T>(&self, reads: Reads, value: T) -> T {
        match reads {
            Reads::Options => {}
            Reads::Identity => self.0.has_read_identity.store(true, Relaxed),
            Reads::More(name) => _ = self.0.more.get_or_init(|| name),
        }
        value
    }
}

/// An available neighbour of the arriving vertex.
#[derive(Clone)]
pub struct Offer {
    pub(super) edge: EdgeId,
    pub(super) u: Offline,
    pub(super) id: Arc<str>,
    pub(super) p: f64,
    pub(super) w: f64,
    pub(super) cost: f64,
    pub(super) remaining: Remaining,
    pub(super) used: f64,
    pub(super) load: f64,
    pub(super) rank: f64,
    pub(super) price: f64,
    pub(super) watch: Watch,
}

impl Offer {
    /// The offline vertex's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The probability that the edge is active.
    pub fn p(&self) -> f64 {
        self.p
    }

    /// The edge's weight, or the offline vertex's whole budget if that is less.
    pub fn w(&self) -> f64 {
        self.w
    }

    /// What a probe uses of the arrival's probe budget.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// What a match would earn now: the weight, or the money left if that is less.
    pub fn earns(&self) -> f64 {
        self.amount(self.remaining.earning(self.w))
    }

    /// How many more times the offline vertex can be matched. Infinite if there is no limit.
    pub fn capacity_left(&self) -> f64 {
        self.amount(self.remaining.matches)
    }

    /// What is left of the offline vertex's budget. Infinite if it has none.
    pub fn budget_left(&self) -> f64 {
        self.amount(self.remaining.money)
    }

    /// How many more times the offline vertex can be probed. Infinite if there is no limit.
    pub fn patience_left(&self) -> f64 {
        self.amount(self.remaining.probes)
    }

    /// The larger of the used shares of the offline vertex's capacity and budget, from 0 to 1.
    pub fn used(&self) -> f64 {
        self.amount(self.used)
    }

    /// Notes that an amount which changes during a run has been read.
    fn amount(&self, value: f64) -> f64 {
        self.watch.0.has_read_amounts.store(true, Relaxed);
        value
    }

    /// The sum of p over the offline vertex's failed probes. Reading it rules out an exact value.
    pub fn load(&self) -> f64 {
        self.watch.note(Reads::More("o.load"), self.load)
    }

    /// Its uniform rank in this run, the same as Ranking's. Reading it rules out an exact value.
    pub fn rank(&self) -> f64 {
        self.watch.note(Reads::More("o.rank"), self.rank)
    }

    /// What the offline vertex's dual variables in LP-new charge for a match: π + w·θ + ρ/p. NaN if
    /// the LP was not solved.
    pub(crate) fn price(&self) -> f64 {
        self.watch.note(Reads::More("o.price"), self.price)
    }

    /// The same for dual variables that the planner did not have.
    pub(super) fn price_by(&self, dual_values: &[OfflineDuals]) -> f64 {
        let price = dual_values.get(self.u.0).map_or(f64::NAN, |own| own.price(self.p, self.w));
        self.watch.note(Reads::More("o.price"), price)
    }
}

impl fmt::Debug for Offer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} (w {}, p {})", self.id, self.w, self.p)
    }
}

/// The arriving vertex.
pub struct Visit {
    pub(super) id: Arc<str>,
    pub(super) patience: usize,
    /// Whether some patience is above its degree, and so may tell two vertices with the same edges
    /// apart.
    pub(super) patience_identifies: bool,
    pub(super) probe_budget: f64,
    pub(super) leave: f64,
    pub(super) options: Vec<Offer>,
    pub(super) index: usize,
    pub(super) count: usize,
    pub(super) time: f64,
    pub(super) randomness: RandomSource,
    /// How many random numbers it has drawn.
    pub(super) draws: AtomicU64,
    pub(super) watch: Watch,
}

/// A copy goes on with the random numbers from where the original is.
impl Clone for Visit {
    fn clone(&self) -> Self {
        Self {
            id: self.id.clone(),
            options: self.options.clone(),
            draws: self.draws.load(Relaxed).into(),
            watch: self.watch.clone(),
            ..*self
        }
    }
}

impl Visit {
    /// Its id, or that of its type under i.i.d. arrivals or with a log.
    pub fn id(&self) -> &str {
        self.watch.note(Reads::Identity, &self.id)
    }

    /// How many probes it may make.
    pub fn patience(&self) -> usize {
        if self.patience_identifies {
            self.watch.note(Reads::Identity, self.patience)
        } else {
            self.patience
        }
    }

    /// The most that the costs of its probes may add up to. Infinite if there is no limit.
    pub fn probe_budget(&self) -> f64 {
        self.probe_budget
    }

    /// The probability that it leaves after each failed probe.
    pub fn leave(&self) -> f64 {
        self.leave
    }

    /// Its available neighbours, in listed order.
    pub fn options(&self) -> &[Offer] {
        &self.options
    }

    /// The number of earlier arrivals.
    pub fn index(&self) -> usize {
        self.watch.0.has_read_index.store(true, Relaxed);
        self.index
    }

    /// The total number of arrivals.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Its arrival time in [0, 1]: uniform in random order, and otherwise evenly spaced. Reading it
    /// rules out an exact value.
    pub fn time(&self) -> f64 {
        self.watch.note(Reads::More("v.time"), self.time)
    }

    /// A fresh uniform number in [0, 1), fixed by the seed. Drawing one rules out an exact value.
    pub fn random(&self) -> f64 {
        let draw = self.draws.fetch_add(1, Relaxed);
        self.watch.note(Reads::More("random()"), self.randomness.at(draw).uniform())
    }

    /// Notes a read that no accessor sees, such as one of the algorithm's own memory.
    pub(crate) fn note(&self, reads: Reads) {
        self.watch.note(reads, ());
    }
}
