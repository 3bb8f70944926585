//! The names that a script can use. Nothing here reaches a file, a clock or an edge's state.

use super::{numbers, options};
use crate::algorithms::policy::{Offer, Visit};
use crate::model::short;
use rhai::packages::{self, Package};
use rhai::{Array, Dynamic, Engine, EvalAltResult, FnPtr, NativeCallContext};
use std::cell::RefCell;
use std::rc::Rc;

const MOST_LINES: usize = 60;
const MOST_LINE: usize = 200;

type Outcome<T> = Result<T, Box<EvalAltResult>>;

thread_local! {
    pub(super) static VISIT: RefCell<Option<Rc<Visit>>> = const { RefCell::new(None) };
    /// `None` while nobody is watching.
    pub(super) static PRINTED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// Cut short, and without characters that a terminal would obey.
pub(super) fn tame(text: &str) -> String {
    let shown = text.chars().take(MOST_LINE).map(|own| if own.is_control() { ' ' } else { own });
    shown.chain(text.chars().nth(MOST_LINE).map(|_| '…')).collect()
}

fn print(text: &str) {
    PRINTED.with_borrow_mut(|printed| match printed {
        Some(lines) if lines.len() < MOST_LINES => lines.push(tame(text)),
        Some(lines) if lines.len() == MOST_LINES => lines.push("… and more".into()),
        _ => {}
    });
}

fn number(value: &Dynamic, whose: &str) -> Outcome<f64> {
    let number = value.as_float().or_else(|_| value.as_int().map(|whole| whole as f64));
    number
        .ok()
        .filter(|own| !own.is_nan())
        .ok_or_else(|| format!("{whose} must give a number, and gave “{value}”").into())
}

/// By falling score. Scores that differ only by rounding keep their order, as in the built-in
/// algorithms.
fn best_first(context: NativeCallContext, items: Array, score: FnPtr) -> Outcome<Array> {
    let scored = items.into_iter().enumerate().map(|(at, item)| {
        Ok((
            number(
                &score.call_within_context(&context, (item.clone(),))?,
                "the score in best_first",
            )?,
            at,
            item,
        ))
    });
    let mut scored: Vec<(f64, usize, Dynamic)> = scored.collect::<Outcome<_>>()?;
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let are_tied = |a: f64, b: f64| numbers::compare(a, b).is_some_and(|order| order.is_eq());
    scored.chunk_by_mut(|a, b| are_tied(a.0, b.0)).for_each(|run| run.sort_by_key(|own| own.1));
    Ok(scored.into_iter().map(|own| own.2).collect())
}

/// A merge sort. Rhai's own hides the comparer's errors, ignores a fractional answer, and panics at
/// an inconsistent one.
fn sorted(context: &NativeCallContext, items: &[Dynamic], compare: &FnPtr) -> Outcome<Array> {
    if items.len() < 2 {
        return Ok(items.to_vec());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let (mut merged, mut right) =
        (Array::new(), sorted(context, right, compare)?.into_iter().peekable());
    for item in sorted(context, left, compare)? {
        while let Some(other) = right.peek() {
            let answer: Dynamic =
                compare.call_within_context(context, (other.clone(), item.clone()))?;
            if !answer
                .as_bool()
                .or_else(|_| number(&answer, "the comparison in sort").map(|sign| sign < 0.0))?
            {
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
        .register_get("index", |v: &mut Shown| v.index() as i64)
        .register_get("count", |v: &mut Shown| v.count() as i64)
        .register_get("time", |v: &mut Shown| v.time())
        .register_type_with_name::<Offer>("option")
        .register_get("id", |o: &mut Offer| o.id().to_owned())
        .register_get("p", |o: &mut Offer| o.p())
        .register_get("w", |o: &mut Offer| o.w())
        .register_get("load", |o: &mut Offer| o.load())
        .register_get("rank", |o: &mut Offer| o.rank())
        .register_get("price", |o: &mut Offer| -> Outcome<f64> {
            Some(o.price()).filter(|price| !price.is_nan()).ok_or_else(|| {
                "write o.price literally, so that probelab knows to solve the LP first".into()
            })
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

/// Leaves out Rhai's core package, which can sleep and parse.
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
    // The platforms' own differ in the last digit.
    for (name, function) in
        [("exp", libm::exp as fn(f64) -> f64), ("ln", libm::log), ("sqrt", libm::sqrt)]
    {
        engine.register_fn(name, function).register_fn(name, move |x: i64| function(x as f64));
    }
    for name in ["sort", "sort_by"] {
        engine.register_fn(
            name,
            |context: NativeCallContext, items: &mut Array, compare: FnPtr| {
                sorted(&context, items, &compare).map(|done| *items = done)
            },
        );
    }
    for name in ["order", "order_by"] {
        engine.register_fn(name, |context: NativeCallContext, items: Array, compare: FnPtr| {
            sorted(&context, &items, &compare)
        });
    }
}
