//! Rhai's errors, in the user's terms.

use super::library::tame;
use super::tokens::{TokenKind, tokens};
use super::{allowance, brackets};
use crate::model::Refusal;
use rhai::EvalAltResult as Fault;

pub(super) const TOO_DEEP: &str =
    "the calls are nested too deeply. Look for a function that calls itself without end.";

/// `line` is blamed if the fault has none of its own.
pub(super) fn refusal(mut fault: Fault, mut line: Option<usize>) -> Refusal {
    line = fault.take_position().line().or(line);
    let cause = match fault {
        Fault::ErrorInFunctionCall(_, _, inner, _) => return refusal(*inner, line),
        Fault::ErrorTerminated(..) => allowance::complaint().into(),
        Fault::ErrorStackOverflow(_) => TOO_DEEP.into(),
        Fault::ErrorDataTooLarge(what, _) => {
            format!("{} is past the limit.", what.to_ascii_lowercase())
        }
        Fault::ErrorParsing(cause, _) => format!("{cause}."),
        Fault::ErrorRuntime(thrown, _) => thrown.to_string(),
        Fault::ErrorDotExpr(cause, _) if cause.starts_with("Unknown property") => format!(
            "{}. An arrival has id, patience, options, index, count and time. An option has id, \
             p, w, load, rank and price.",
            cause.split(" - ").next().unwrap_or_default()
        ),
        other => format!("{other}."),
    };
    Refusal::Rule { line, cause: tame(&cause) }
}

/// For a script that does not parse.
pub(super) fn syntax(fault: Fault, text: &str) -> Refusal {
    let parsed = advised(refusal(fault, Some(text.lines().count())), text);
    match (brackets::unclosed(text), &parsed) {
        (Some(open), &Refusal::Rule { line: Some(noticed), .. }) if open.line <= noticed => {
            Refusal::Rule {
                line: Some(open.line),
                cause: format!(
                    "the {} on this line is never closed. Add the missing {}.",
                    open.pair.0, open.pair.1
                ),
            }
        }
        _ => parsed,
    }
}

/// What a line that has failed may hold from another language, and Rhai's way.
const HABITS: [(&str, &str); 12] = [
    ("def ", "A function is written fn plan(v) { … }."),
    ("function ", "A function is written fn plan(v) { … }."),
    ("=>", "A short function is written |o| o.p."),
    ("lambda", "A short function is written |o| o.p."),
    ("for (", "A loop is written for i in 0..3 { … }, or for o in v.options { … }."),
    ("^", "A power is written x ** 2."),
    ("null", "The empty value is written ()."),
    ("None", "The empty value is written ()."),
    (".length", "The length of an array is list.len()."),
    ("Math.", "Write exp(x), sqrt(x) or max(a, b), without Math."),
    (" and ", "Write && for and."),
    (" or ", "Write || for or."),
];

/// Adds advice to a fault of this script.
pub(super) fn advised(refusal: Refusal, text: &str) -> Refusal {
    let Refusal::Rule { line, cause } = refusal else { return refusal };
    let own = line.and_then(|line| text.lines().nth(line.saturating_sub(1))).unwrap_or_default();
    let code: String = tokens(own)
        .filter(|token| !matches!(token.0, TokenKind::Comment | TokenKind::Text))
        .map(|token| token.1)
        .collect();
    let general = [
        (
            "Variable not found",
            "A new variable needs let, and only plan can see top-level variables.",
        ),
        ("Expecting ';'", "It may be missing at the end of the line before."),
        ("array is empty", "An arrival may have no available neighbour."),
    ];
    let advice = HABITS
        .iter()
        .find(|habit| code.contains(habit.0))
        .or(general.iter().find(|own| cause.contains(own.0)));
    Refusal::Rule {
        line,
        cause: advice.map_or(cause.clone(), |advice| format!("{cause} {}", advice.1)),
    }
}
