//! Mends two faults that come of `v.options` being a property, by rewriting its mentions before a
//! script is compiled.
//!
//! Rhai builds the array anew at each mention, so a loop over `v.options[i]` would be quadratic.
//! Such mentions get a view that copies nothing. And Rhai locks `v` throughout
//! `v.options.filter(…)`, so the closure could not read `v.index`. There a function fetches the
//! array, which lets go of `v` first.

use super::tokens::{TokenKind, tokens};
use crate::algorithms::policy::{Offer, Visit};
use rhai::{Array, Dynamic, Engine, EvalAltResult, Position};
use std::rc::Rc;

const VIEW: &str = "options_in_place";
const FETCH: &str = "options_of";
/// What may follow a mention that is replaced by the view.
const VIEW_USES: [&str; 3] = ["[", ".len", ".is_empty"];

/// An arrival's options as a read-only array, without a copy.
#[derive(Clone)]
struct OptionsView(Rc<Visit>);

impl OptionsView {
    /// A negative place counts from the end, as in an array.
    fn at(&mut self, place: i64) -> Result<Offer, Box<EvalAltResult>> {
        let options = self.0.options();
        let from_start = if place < 0 { place + options.len() as i64 } else { place };
        let found = usize::try_from(from_start).ok().and_then(|at| options.get(at));
        found.cloned().ok_or_else(|| {
            EvalAltResult::ErrorArrayBounds(options.len(), place, Position::NONE).into()
        })
    }
}

/// Registers `v.options`, and the view and the function that [`rewritten`] puts in its place.
pub(super) fn add_to(engine: &mut Engine) {
    let copied =
        |v: &mut Rc<Visit>| v.options().iter().cloned().map(Dynamic::from).collect::<Array>();
    let len = |view: &mut OptionsView| view.0.options().len() as i64;
    let is_empty = |view: &mut OptionsView| view.0.options().is_empty();
    engine
        .register_get("options", copied)
        .register_fn(FETCH, copied)
        .register_type_with_name::<OptionsView>("array")
        .register_get(VIEW, |v: &mut Rc<Visit>| OptionsView(v.clone()))
        .register_indexer_get(OptionsView::at)
        .register_fn("len", len)
        .register_get("len", len)
        .register_fn("is_empty", is_empty)
        .register_get("is_empty", is_empty);
}

/// The script without its comments, cut into pieces, each after whether it is code. What stands
/// inside `${…}` is code.
fn pieces(script: &str) -> Vec<(bool, &str)> {
    let mut pieces = Vec::new();
    for (kind, mut text) in tokens(script) {
        let is_template = kind == TokenKind::Text && text.starts_with('`');
        while is_template && let Some((start, end)) = placeholder(text) {
            pieces.push((false, &text[..start]));
            pieces.extend(
                tokens(&text[start..end]).map(|(kind, code)| (kind != TokenKind::Text, code)),
            );
            text = &text[end..];
        }
        if kind != TokenKind::Comment {
            pieces.push((kind != TokenKind::Text, text));
        }
    }
    pieces
}

/// Where the code in the first `${…}` starts and ends.
fn placeholder(template: &str) -> Option<(usize, usize)> {
    let start = template.find("${")? + 2;
    Some((start, start + template[start..].find('}')?))
}

/// The `v` of code that ends in `v.`, unless that is itself a property.
fn variable_before(code: &str) -> Option<&str> {
    let code = code.strip_suffix('.')?;
    let rest = code.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let name = &code[rest.len()..];
    let is_variable = !name.is_empty() && !rest.trim_end().ends_with('.');
    is_variable.then_some(name)
}

/// The script with the same meaning on the same lines. One in which a map may have a key `options`
/// stays as it is.
pub(super) fn rewritten(script: &str) -> String {
    let mut result = String::new();
    // How many bytes of the script `result` already stands for.
    let mut copied = 0;
    for (is_code, piece) in pieces(script) {
        let start = piece.as_ptr().addr() - script.as_ptr().addr();
        let before = &script[..start];
        let after = script[start + piece.len()..].trim_start();
        let is_name = is_code && piece == "options";
        let is_property = is_name && before.ends_with('.') && !before.ends_with("..");
        let is_assigned =
            after.starts_with("??=") || (after.starts_with('=') && !after.starts_with("=="));
        let may_be_map_key = (is_property && is_assigned)
            || (is_name && after.starts_with(':'))
            || piece == "\"options\"";
        if may_be_map_key {
            return script.into();
        }
        if is_property && VIEW_USES.iter().any(|usage| after.starts_with(usage)) {
            result.extend([&script[copied..start], VIEW]);
            copied = start + piece.len();
        } else if is_property
            && after.starts_with('.')
            && let Some(owner) = variable_before(before)
        {
            result.extend([&script[copied..start - 1 - owner.len()], FETCH, "(", owner, ")"]);
            copied = start + piece.len();
        }
    }
    result + &script[copied..]
}
