//! Stops a call of a script that takes too many operations or too much time.

use std::cell::Cell;

/// Every call may make this many operations.
const BASE_OPERATIONS: usize = 1_000_000;
/// It may make this many more for each option of the arrival.
const OPERATIONS_PER_OPTION: usize = 2_000;
/// One operation on a large array is slow, so the count alone does not bound the time.
const SECONDS: f64 = 1.0;
/// The clock is read once in this many operations. It starts at the first reading, so a short call
/// never meets it.
const STRIDE: usize = 256;
/// A call that has spent its allowance gets this many more operations, so that it can fail where
/// Rhai reports a line.
const GRACE: usize = 16;

thread_local! {
    /// Rhai's own count leaves out what closures do.
    static USED: Cell<usize> = const { Cell::new(0) };
    static ALLOWED: Cell<usize> = const { Cell::new(0) };
    static DEADLINE: Cell<f64> = const { Cell::new(0.0) };
    static IS_LATE: Cell<bool> = const { Cell::new(false) };
}

fn seconds() -> f64 {
    web_time::UNIX_EPOCH.elapsed().map_or(0.0, |time| time.as_secs_f64())
}

/// Starts the allowance of a call for an arrival with this many options.
pub(super) fn renew(options: usize) {
    USED.set(0);
    IS_LATE.set(false);
    ALLOWED.set(BASE_OPERATIONS + OPERATIONS_PER_OPTION * options);
}

/// How many operations the current or last call has made.
pub(super) fn used() -> usize {
    USED.get()
}

/// Counts one operation, and returns whether the call may go on. Once it may not, that lasts.
pub(super) fn spend() -> bool {
    let used = USED.get() + 1;
    USED.set(used);
    if used == STRIDE {
        DEADLINE.set(seconds() + SECONDS);
    } else if used.is_multiple_of(STRIDE) && seconds() > DEADLINE.get() {
        if used <= ALLOWED.get() {
            IS_LATE.set(true);
        }
        ALLOWED.set(ALLOWED.get().min(used - 1));
    }
    used <= ALLOWED.get() + GRACE
}

/// Whether the call has run out of operations or of time.
pub(super) fn is_spent() -> bool {
    USED.get() > ALLOWED.get()
}

/// Why the call was stopped. One that ran out of time with operations to spare is slow, and need
/// not be endless.
pub(super) fn complaint() -> &'static str {
    if IS_LATE.get() {
        "plan went on too long for one arrival: over a second. Look for a loop that never ends, or \
         that copies a large array in each iteration."
    } else {
        "plan went on too long for one arrival. Look for a loop that never ends."
    }
}
