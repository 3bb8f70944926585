//! The names that a script can use. Nothing here reaches a file, a clock or an edge's state.

use super::{numbers, options};
use crate::algorithms::policy::{Offer, Visit};
use crate::model::short;
use rhai::packages::{self, Package};
use rhai::{Array, Dynamic, Engine, EvalAltResult, FnPtr, NativeCallContext};
use std::cell::RefCell;
use std::rc::Rc;

/// How many printed lines are kept for one arrival.
const MOST_LINES: usize = 60;
const MOST_LINE_LENGTH: usize = 200;

type RhaiResult<T> = Result<T, Box<EvalAltResult>>;

thread_local! {
    /// The arrival of the call under way, from which `random()` draws.
    pub(super) static VISIT: RefCell<Option<Rc<Visit>>> = const { RefCell::new(None) };
    /// What the call under way has printed. `None` unless the run is being recorded.
    pub(super) static PRINTED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// Cuts a text short, and blanks the control characters that a terminal would obey.
pub(super) fn tame(text: &str) -> String {
    let shown = text.chars().take(MOST_LINE_LENGTH).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(MOST_LINE_LENGTH).map(|_| '…')).collect()
}

fn print(text: &str) {
    PRINTED.with_borrow_mut(|printed| match printed {
        Some(lines) if lines.len() < MOST_LINES => lines.push(tame(text)),
        Some(lines) if lines.len() == MOST_LINES => lines.push("… and more".into()),
        _ => {}
    });
}

fn number(value: &Dynamic, whose: &str) -> RhaiResult<f64> {
    let number = value.as_float().or_else(|_| value.as_int().map(|integer| integer as f64));
    number
        .ok()
        .filter(|number| !number.is_nan())
        .ok_or_else(|| format!("{whose} must give a number, and gave “{value}”").into())
}

struct ScoredItem {
    score: f64,
    /// Where it stood in the array.
    place: usize,
    item: Dynamic,
}

/// Sorts by decreasing score. Items whose scores differ only by rounding keep their order, as in
/// the built-in algorithms.
fn best_first(context: NativeCallContext, items: Array, score: FnPtr) -> RhaiResult<Array> {
    let mut scored = Vec::with_capacity(items.len());
    for (place, item) in items.into_iter().enumerate() {
        let answer = score.call_within_context(&context, (item.clone(),))?;
        scored.push(ScoredItem { score: number(&answer, "the score in best_first")?, place, item });
    }
    scored.sort_by(|a, b| b.score.total_cmp(&a.score));
    let are_tied = |a: f64, b: f64| numbers::compare(a, b).is_some_and(|order| order.is_eq());
    for tied in scored.chunk_by_mut(|a, b| are_tied(a.score, b.score)) {
        tied.sort_by_key(|scored| scored.place);
    }
    Ok(scored.into_iter().map(|scored| scored.item).collect())
}

/// A merge sort. Rhai's own hides the comparer's errors, ignores a fractional answer, and panics at
/// an inconsistent one.
fn sorted(context: &NativeCallContext, items: &[Dynamic], compare: &FnPtr) -> RhaiResult<Array> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut right = sorted(context, right, compare)?.into_iter().peekable();
    let mut merged = Array::new();
    for item in sorted(context, left, compare)? {
        while let Some(other) = right.peek() {
            let answer: Dynamic =
                compare.call_within_context(context, (other.clone(), item.clone()))?;
            let comes_first = match answer.as_bool() {
                Ok(is_less) => is_less,
                Err(_) => number(&answer, "the comparison in sort")? < 0.0,
            };
            if !comes_first {
                break;
            }
            merged.extend(right.next());
        }
        merged.push(item);
    }
    merged.extend(right);
    Ok(merged)
}

fn add_arrival(engine: &mut Engine) {
    type Shown = Rc<Visit>;
    engine
        .register_type_with_name::<Shown>("arrival")
        .register_get("id", |v: &mut Shown| v.id().to_owned())
        .register_get("patience", |v: &mut Shown| v.patience() as i64)
        .register_get("probe_budget", |v: &mut Shown| v.probe_budget())
        .register_get("leave", |v: &mut Shown| v.leave())
        .register_get("index", |v: &mut Shown| v.index() as i64)
        .register_get("count", |v: &mut Shown| v.count() as i64)
        .register_get("time", |v: &mut Shown| v.time())
        .register_type_with_name::<Offer>("option")
        .register_get("id", |o: &mut Offer| o.id().to_owned())
        .register_get("p", |o: &mut Offer| o.p())
        .register_get("w", |o: &mut Offer| o.w())
        .register_get("cost", |o: &mut Offer| o.cost())
        .register_get("earns", |o: &mut Offer| o.earns())
        .register_get("capacity_left", |o: &mut Offer| o.capacity_left())
        .register_get("budget_left", |o: &mut Offer| o.budget_left())
        .register_get("patience_left", |o: &mut Offer| o.patience_left())
        .register_get("used", |o: &mut Offer| o.used())
        .register_get("load", |o: &mut Offer| o.load())
        .register_get("rank", |o: &mut Offer| o.rank())
        .register_get("price", |o: &mut Offer| -> RhaiResult<f64> {
            let price = o.price();
            if price.is_nan() {
                let advice =
                    "write o.price literally, so that probelab knows to solve the LP first";
                return Err(advice.into());
            }
            Ok(price)
        })
        .register_fn("==", |a: Offer, b: Offer| a.id() == b.id())
        .register_fn("!=", |a: Offer, b: Offer| a.id() != b.id())
        .register_fn("random", || {
            VISIT.with_borrow(|visit| visit.as_ref().map_or(0.0, |visit| visit.random()))
        });
    for name in ["print", "debug", "to_string", "to_debug"] {
        engine.register_fn(name, |o: &mut Offer| format!("{o:?}"));
    }
}

/// Registers all that a script can use. It leaves out Rhai's core package, which can sleep and
/// parse.
pub(super) fn add_to(engine: &mut Engine) {
    packages::ArithmeticPackage::new().register_into_engine(engine);
    packages::BasicArrayPackage::new().register_into_engine(engine);
    packages::BasicFnPackage::new().register_into_engine(engine);
    packages::BasicIteratorPackage::new().register_into_engine(engine);
    packages::BasicMapPackage::new().register_into_engine(engine);
    packages::BasicMathPackage::new().register_into_engine(engine);
    packages::BasicStringPackage::new().register_into_engine(engine);
    packages::LogicPackage::new().register_into_engine(engine);
    packages::MoreStringPackage::new().register_into_engine(engine);
    add_arrival(engine);
    numbers::add_to(engine);
    options::add_to(engine);
    engine.on_print(print).on_debug(|text, _, _| print(text));
    engine
        .register_fn("best_first", best_first)
        .register_fn("short", short)
        .register_fn("short", |x: i64| x.to_string());
    // The platforms' versions of these differ in the last digit.
    for (name, function) in
        [("exp", libm::exp as fn(f64) -> f64), ("ln", libm::log), ("sqrt", libm::sqrt)]
    {
        engine.register_fn(name, function).register_fn(name, move |x: i64| function(x as f64));
    }
    for name in ["sort", "sort_by"] {
        engine.register_fn(
            name,
            |context: NativeCallContext, items: &mut Array, compare: FnPtr| -> RhaiResult<()> {
                *items = sorted(&context, items, &compare)?;
                Ok(())
            },
        );
    }
    for name in ["order", "order_by"] {
        engine.register_fn(name, |context: NativeCallContext, items: Array, compare: FnPtr| {
            sorted(&context, &items, &compare)
        });
    }
}
