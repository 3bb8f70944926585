//! What a user's algorithm is shown. Each read is noted, since what the algorithm reads decides
//! whether its expected value can be computed exactly.

use crate::model::{EdgeId, RandomSource};
use crate::run::Reads;
use std::cell::Cell;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

/// The record of what the algorithm has read. A planner shares one with all its visits and offers.
#[derive(Clone, Default)]
pub(super) struct Watch(Rc<ReadsSoFar>);

#[derive(Default)]
struct ReadsSoFar {
    reads: Cell<Reads>,
    has_read_index: Cell<bool>,
}

impl Watch {
    /// The most that has been read so far, over all runs of this planner.
    pub fn reads(&self) -> Reads {
        self.0.reads.get()
    }

    /// Whether the index was read since this was last asked.
    pub fn take_index_read(&self) -> bool {
        self.0.has_read_index.take()
    }

    /// Notes a read, and passes its value on. Once there has been a [`Reads::More`], that first one
    /// is kept.
    fn note<T>(&self, reads: Reads, value: T) -> T {
        if self.reads() <= Reads::Identity {
            self.0.reads.set(reads);
        }
        value
    }
}

/// An available neighbour of the arriving vertex.
#[derive(Clone)]
pub struct Offer {
    pub(super) edge: EdgeId,
    pub(super) id: Arc<str>,
    pub(super) p: f64,
    pub(super) w: f64,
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

    /// The edge's weight.
    pub fn w(&self) -> f64 {
        self.w
    }

    /// The sum of p over the offline vertex's failed probes. Reading it rules out an exact value.
    pub fn load(&self) -> f64 {
        self.watch.note(Reads::More("o.load"), self.load)
    }

    /// Its uniform rank in this run, the same as Ranking's. Reading it rules out an exact value.
    pub fn rank(&self) -> f64 {
        self.watch.note(Reads::More("o.rank"), self.rank)
    }

    /// The offline vertex's dual variable in LP-new, which can be read as its price. NaN if the LP
    /// was not solved.
    pub(crate) fn price(&self) -> f64 {
        self.watch.note(Reads::More("o.price"), self.price)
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
    pub(super) options: Vec<Offer>,
    pub(super) index: usize,
    pub(super) count: usize,
    pub(super) time: f64,
    pub(super) randomness: RandomSource,
    /// How many random numbers it has drawn.
    pub(super) draws: Cell<u64>,
    pub(super) watch: Watch,
}

impl Visit {
    /// Its id, or that of its type under i.i.d. arrivals.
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

    /// Its available neighbours, in listed order.
    pub fn options(&self) -> &[Offer] {
        &self.options
    }

    /// The number of earlier arrivals.
    pub fn index(&self) -> usize {
        self.watch.0.has_read_index.set(true);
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
        let draw = self.draws.get();
        self.draws.set(draw + 1);
        self.watch.note(Reads::More("random()"), self.randomness.at(draw).uniform())
    }

    /// Notes a read that no accessor sees, such as one of the algorithm's own memory.
    pub(crate) fn note(&self, reads: Reads) {
        self.watch.note(reads, ());
    }
}
