//! Keeps most of the engine out of the page's first download.
//!
//! The first module runs the algorithms that know only the arrival, and has exact values for small graphs. Code beyond
//! that starts with [`require`], which in that module never returns, so the linker drops whatever follows it. The pool
//! then hands the job to a module that has everything.

#[cfg(target_arch = "wasm32")]
thread_local! {
    static HAS_EVERYTHING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Each late module calls this as it starts.
#[cfg(target_arch = "wasm32")]
pub(crate) fn include_everything() {
    HAS_EVERYTHING.set(true);
}

/// Only for code that runs in a worker. The page's own thread plays the algorithms that know only the arrival, so their
/// planners must not call it.
#[inline(always)]
pub(crate) fn require() {
    #[cfg(target_arch = "wasm32")]
    if !HAS_EVERYTHING.get() {
        crate::service::worker::give_up()
    }
}
