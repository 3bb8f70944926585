//! Survives a panic in minilp, which has one for a singular basis.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::OnceLock;

/// Calls a function, and returns even if that panics.
pub(crate) type PanicCatcher = fn(Box<dyn FnOnce()>);

static CATCHER: OnceLock<PanicCatcher> = OnceLock::new();

/// For a front end whose panics do not unwind, so that `catch_unwind` cannot catch them.
pub(crate) fn set_panic_catcher(catcher: PanicCatcher) {
    CATCHER.get_or_init(|| catcher);
}

/// The result of `work`, or `None` if it panics. The work owns all that it touches, so a panic
/// spoils nothing else.
pub(super) fn guarded<T: 'static>(work: impl FnOnce() -> T + 'static) -> Option<T> {
    let Some(catcher) = CATCHER.get() else {
        return catch_unwind(AssertUnwindSafe(work)).ok();
    };
    let result = Rc::new(Cell::new(None));
    let slot = result.clone();
    catcher(Box::new(move || slot.set(Some(work()))));
    result.take()
}
