//! Work on all cores natively. In the browser each worker has one thread, and the page splits jobs
//! among workers.

use std::ops::Range;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync + Send) -> Vec<R> {
    use rayon::prelude::*;
    items.par_iter().map(work).collect()
}

#[cfg(target_arch = "wasm32")]
pub(crate) fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
    items.iter().map(work).collect()
}

pub(crate) fn threads() -> usize {
    #[cfg(not(target_arch = "wasm32"))]
    return rayon::current_num_threads();
    #[cfg(target_arch = "wasm32")]
    return 1;
}

/// 0..count in nearly equal parts.
pub(crate) fn split(count: u32, parts: usize) -> Vec<Range<u32>> {
    let end = |part: usize| (u64::from(count) * part as u64 / parts as u64) as u32;
    (0..parts).map(|part| end(part)..end(part + 1)).collect()
}
