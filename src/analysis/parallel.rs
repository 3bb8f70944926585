//! Work on all cores natively. In the browser each worker has one thread, and the page splits jobs
//! among workers.

use std::ops::Range;
pub(crate) use threads::{map, threads, with_own_threads};

#[cfg(not(target_arch = "wasm32"))]
mod threads {
    use crate::model::stopping::StopSignal;
    use rayon::prelude::*;
    use rayon::{ThreadPool, ThreadPoolBuilder};
    use std::cell::{OnceCell, RefCell};
    use std::rc::Rc;

    /// The exact methods recurse deeply. It is reserved, and used only then.
    const STACK_BYTES: usize = 32 << 20;

    /// Threads that obey one signal. They are started when they are first needed.
    struct OwnThreads {
        signal: StopSignal,
        pool: OnceCell<Option<ThreadPool>>,
    }

    thread_local! {
        static OWN: RefCell<Option<Rc<OwnThreads>>> = const { RefCell::new(None) };
    }

    /// Runs `work` on this thread's own pool if it has one, and otherwise on the current pool.
    fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
        let Some(own) = OWN.with_borrow(Clone::clone) else { return work() };
        let start = || {
            let signal = own.signal.clone();
            ThreadPoolBuilder::new()
                .stack_size(STACK_BYTES)
                .start_handler(move |_| signal.obey())
                .build()
                .ok()
        };
        match own.pool.get_or_init(start) {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Applies `work` to every item on all threads, and keeps their order.
    pub(crate) fn map<T: Sync, R: Send>(
        items: &[T],
        work: impl Fn(&T) -> R + Sync + Send,
    ) -> Vec<R> {
        in_pool(|| items.par_iter().map(work).collect())
    }

    /// How many items [`map`] can work on at once.
    pub(crate) fn threads() -> usize {
        in_pool(rayon::current_num_threads)
    }

    /// Runs `work` on this thread, and what it passes to [`map`] on threads that end with it. So no
    /// pool is left to hang in a process that forks. `None` if `signal` stops it.
    pub(crate) fn with_own_threads<T>(signal: &StopSignal, work: impl FnOnce() -> T) -> Option<T> {
        let own = OwnThreads { signal: signal.clone(), pool: OnceCell::new() };
        let outer = OWN.replace(Some(Rc::new(own)));
        let result = signal.unless_stopped(work);
        OWN.set(outer);
        result
    }
}

#[cfg(target_arch = "wasm32")]
mod threads {
    use crate::model::stopping::StopSignal;

    pub(crate) fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
        items.iter().map(work).collect()
    }

    pub(crate) fn threads() -> usize {
        1
    }

    pub(crate) fn with_own_threads<T>(signal: &StopSignal, work: impl FnOnce() -> T) -> Option<T> {
        signal.unless_stopped(work)
    }
}

/// Cuts `0..count` into `parts` consecutive ranges of nearly equal length.
pub(crate) fn split(count: u32, parts: usize) -> Vec<Range<u32>> {
    let end = |part: usize| (u64::from(count) * part as u64 / parts as u64) as u32;
    (0..parts).map(|part| end(part)..end(part + 1)).collect()
}
