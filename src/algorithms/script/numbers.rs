//! Where Rhai's arithmetic would give a script a wrong number in silence.
//!
//! Rhai's comparisons are all false with an infinity, and take anything below 2e-16 for 0. They are
//! replaced. Its integer division drops the remainder. Scripts may rely on that, so it
//! stays, and is warned about.

use super::ScriptSource;
use crate::model::tied;
use rhai::{Engine, EvalAltResult, NativeCallContext};
use std::cell::Cell;
use std::cmp::Ordering;
use std::sync::{Mutex, PoisonError};

/// A division that dropped a remainder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Truncation {
    line: Option<usize>,
    dividend: i64,
    divisor: i64,
}

thread_local! {
    /// The first truncation in the call under way.
    static IN_THIS_CALL: Cell<Option<Truncation>> = const { Cell::new(None) };
}

/// The least truncation of each script, so that the order in which threads meet them cannot matter.
static TRUNCATIONS: Mutex<Vec<(ScriptSource, Truncation)>> = Mutex::new(Vec::new());

/// Numbers that differ only by rounding are equal, as in the built-in algorithms. That tolerance is
/// relative.
pub(super) fn compare(a: f64, b: f64) -> Option<Ordering> {
    if a.is_finite() && b.is_finite() && tied(a, b) {
        Some(Ordering::Equal)
    } else {
        a.partial_cmp(&b)
    }
}

fn divide(
    context: &NativeCallContext,
    dividend: i64,
    divisor: i64,
) -> Result<i64, Box<EvalAltResult>> {
    let cause = if divisor == 0 { "Division by zero" } else { "Division overflow" };
    let quotient =
        dividend.checked_div(divisor).ok_or_else(|| format!("{cause}: {dividend} / {divisor}."))?;
    if quotient * divisor != dividend && IN_THIS_CALL.get().is_none() {
        IN_THIS_CALL.set(Some(Truncation {
            line: context.call_position().line(),
            dividend,
            divisor,
        }));
    }
    Ok(quotient)
}

/// Replaces Rhai's comparisons of floating-point numbers, and its integer division.
pub(super) fn add_to(engine: &mut Engine) {
    type Test = fn(Option<Ordering>) -> bool;
    let tests: [(&str, Test); 6] = [
        ("==", |order| order.is_some_and(Ordering::is_eq)),
        ("!=", |order| !order.is_some_and(Ordering::is_eq)),
        ("<", |order| order.is_some_and(Ordering::is_lt)),
        ("<=", |order| order.is_some_and(Ordering::is_le)),
        (">", |order| order.is_some_and(Ordering::is_gt)),
        (">=", |order| order.is_some_and(Ordering::is_ge)),
    ];
    // Otherwise Rhai would not look for these.
    engine.set_fast_operators(false);
    for (sign, test) in tests {
        engine
            .register_fn(sign, move |a: f64, b: f64| test(compare(a, b)))
            .register_fn(sign, move |a: i64, b: f64| test(compare(a as f64, b)))
            .register_fn(sign, move |a: f64, b: i64| test(compare(a, b as f64)));
    }
    engine
        .register_fn("/", |context: NativeCallContext, a: i64, b: i64| divide(&context, a, b))
        .register_fn("/=", |context: NativeCallContext, a: &mut i64, b: i64| {
            divide(&context, *a, b).map(|quotient| *a = quotient)
        });
}

/// Remembers the truncation, if any, of the call that has just ended.
pub(super) fn end_call(source: ScriptSource) {
    let Some(new) = IN_THIS_CALL.take() else { return };
    let mut all = TRUNCATIONS.lock().unwrap_or_else(PoisonError::into_inner);
    match all.iter_mut().find(|(script, _)| *script == source) {
        Some((_, least)) => *least = new.min(*least),
        None => all.push((source, new)),
    }
}

impl Truncation {
    fn warning(self) -> String {
        let Truncation { line, dividend, divisor } = self;
        let place = line.map_or("The script".into(), |line| format!("Line {line} of the script"));
        format!(
            "{place} divides whole numbers, which drops the remainder: {dividend}/{divisor} is \
             {}. For the fraction, write 1.0 * a / b.",
            dividend / divisor
        )
    }
}

/// A warning in plain text, if this script has dropped a remainder in any call so far.
pub(crate) fn warning(source: ScriptSource) -> Option<String> {
    let all = TRUNCATIONS.lock().unwrap_or_else(PoisonError::into_inner);
    all.iter().find(|(script, _)| *script == source).map(|(_, truncation)| truncation.warning())
}

/// The warnings of all scripts that have run.
pub(crate) fn warnings() -> Vec<String> {
    TRUNCATIONS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .iter()
        .map(|(_, truncation)| truncation.warning())
        .collect()
}
