//! Following and stopping a long computation from another thread.

use crate::analysis::parallel;
use crate::model::Error;
use crate::model::stopping::StopSignal;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// Follows one computation at a time. Any thread may ask for its progress, or stop it.
#[derive(Debug, Default)]
pub struct Monitor {
    signal: StopSignal,
    done: AtomicU64,
    total: AtomicU64,
}

impl Monitor {
    /// Makes the computation return an error soon, and every later one at once. The program must be
    /// built with panics that unwind, as is the default.
    pub fn stop(&self) {
        self.signal.give();
    }

    /// How many trials have been sampled, and how many there are in all. Both are 0 until a sample
    /// begins.
    pub fn progress(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }

    /// Runs `work`, which reports its trials to the function that it is given.
    pub(super) fn follow<T>(
        &self,
        work: impl FnOnce(&(dyn Fn(u64, u64) + Sync)) -> T,
    ) -> Result<T, Error> {
        self.done.store(0, Relaxed);
        self.total.store(0, Relaxed);
        self.unless_stopped(|| {
            work(&|more, total| {
                self.total.store(total, Relaxed);
                self.done.fetch_add(more, Relaxed);
            })
        })
    }

    /// Runs `work`, and leaves the count of trials alone.
    pub(super) fn unless_stopped<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        parallel::with_own_threads(&self.signal, work)
            .ok_or_else(|| Error::new("The computation was stopped."))
    }
}
