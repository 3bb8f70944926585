//! Work on all cores natively. In the browser each worker has one thread, and the page splits jobs
//! among workers.

use std::ops::Range;

/// Applies `work` to every item on the current thread pool, and keeps their order.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    use rayon::prelude::*;
    items.par_iter().map(work).collect()
}

/// Applies `work` to every item in turn.
#[cfg(target_arch = "wasm32")]
pub(crate) fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
    items.iter().map(work).collect()
}

/// How many items [`map`] can work on at once.
pub(crate) fn threads() -> usize {
    #[cfg(not(target_arch = "wasm32"))]
    return rayon::current_num_threads();
    #[cfg(target_arch = "wasm32")]
    return 1;
}

/// Cuts `0..count` into `parts` consecutive ranges of nearly equal length.
pub(crate) fn split(count: u32, parts: usize) -> Vec<Range<u32>> {
    let end = |part: usize| (u64::from(count) * part as u64 / parts as u64) as u32;
    (0..parts).map(|part| end(part)..end(part + 1)).collect()
}
