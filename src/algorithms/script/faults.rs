//! Rhai's errors, in the user's terms.

use super::library::tame;
use super::tokens::{TokenKind, tokens};
use super::{allowance, brackets};
use crate::model::Refusal;
use rhai::EvalAltResult as Fault;

/// The message for a script that passes the limit on nested calls.
pub(super) const TOO_DEEP: &str =
    "the calls are nested too deeply. Look for a function that calls itself without end.";

/// Rewords the innermost cause of an error. `line` is blamed if the error has no line of its own.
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
    Refusal::UserAlgorithm { line, cause: tame(&cause) }
}

/// The refusal for a script that does not parse. It blames an unclosed bracket, if one opens no
/// later than where the parser gave up.
pub(super) fn syntax(fault: Fault, text: &str) -> Refusal {
    let parsed = advised(refusal(fault, Some(text.lines().count())), text);
    match (brackets::unclosed(text), &parsed) {
        (Some(open), &Refusal::UserAlgorithm { line: Some(noticed), .. })
            if open.line <= noticed =>
        {
            let (opening, closing) = open.pair;
            let cause =
                format!("the {opening} on this line is never closed. Add the missing {closing}.");
            Refusal::UserAlgorithm { line: Some(open.line), cause }
        }
        _ => parsed,
    }
}

/// Signs of another language in a line that has failed, each with advice on how Rhai writes it.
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

/// Phrases in Rhai's messages, each with advice on the usual mistake behind it.
const COMMON_CAUSES: [(&str, &str); 3] = [
    ("Variable not found", "A new variable needs let, and only plan can see top-level variables."),
    ("Expecting ';'", "It may be missing at the end of the line before."),
    ("array is empty", "An arrival may have no available neighbour."),
];

/// Adds advice to a refusal of the script `text`, if the blamed line or the message suggests any.
pub(super) fn advised(refusal: Refusal, text: &str) -> Refusal {
    let Refusal::UserAlgorithm { line, cause } = refusal else { return refusal };
    let blamed = line.and_then(|line| text.lines().nth(line.saturating_sub(1))).unwrap_or_default();
    let code: String = tokens(blamed)
        .filter(|(kind, _)| !matches!(kind, TokenKind::Comment | TokenKind::Text))
        .map(|(_, token)| token)
        .collect();
    let habit = HABITS.iter().find(|(sign, _)| code.contains(sign));
    let common_cause = COMMON_CAUSES.iter().find(|(phrase, _)| cause.contains(phrase));
    match habit.or(common_cause) {
        Some((_, advice)) => Refusal::UserAlgorithm { line, cause: format!("{cause} {advice}") },
        None => Refusal::UserAlgorithm { line, cause },
    }
}
