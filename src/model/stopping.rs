//! Stops a long computation from another thread.
//!
//! The loops that can run for long call [`checkpoint`]. Once the signal is given, that unwinds to
//! [`unless_stopped`], so no function between the two needs to know of it. The page and the command
//! line give no signal: they end the worker or the process.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static OBEYED: RefCell<Option<StopSignal>> = const { RefCell::new(None) };
}

/// A signal that can be given once. Its clones are the same signal.
#[derive(Clone, Debug, Default)]
pub(crate) struct StopSignal(Arc<AtomicBool>);

/// What a checkpoint unwinds with, which tells it from a panic.
struct Stopped;

impl StopSignal {
    pub fn give(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn is_given(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Has this thread obey the signal for the rest of its life.
    pub fn obey(&self) {
        OBEYED.set(Some(self.clone()));
    }

    /// The result of `work`, or `None` if the signal is given before it ends.
    pub fn unless_stopped<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = OBEYED.replace(Some(self.clone()));
        let result = catch_unwind(AssertUnwindSafe(work));
        OBEYED.set(outer);
        match result {
            Err(panic) if !panic.is::<Stopped>() => resume_unwind(panic),
            result => result.ok().filter(|_| !self.is_given()),
        }
    }
}

/// Abandons the work in hand, if this thread's signal has been given.
#[inline]
pub(crate) fn checkpoint() {
    if OBEYED.with_borrow(|signal| signal.as_ref().is_some_and(StopSignal::is_given)) {
        resume_unwind(Box::new(Stopped));
    }
}
