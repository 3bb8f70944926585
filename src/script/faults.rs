//! Rhai's errors, in the user's terms.

use super::library::tame;
use crate::model::Refusal;
use rhai::EvalAltResult as Fault;

pub(super) const ENDLESS: &str = "plan went on too long for one arrival. Look for a loop that never ends.";

/// `line` is blamed if the fault has none of its own.
pub(super) fn refusal(mut fault: Fault, mut line: Option<usize>) -> Refusal {
    line = fault.take_position().line().or(line);
    let cause = match fault {
        Fault::ErrorInFunctionCall(_, _, inner, _) => return refusal(*inner, line),
        Fault::ErrorTerminated(..) => ENDLESS.into(),
        Fault::ErrorStackOverflow(_) => {
            "the calls go too deep. Look for a function that calls itself without end.".into()
        }
        Fault::ErrorDataTooLarge(what, _) => format!("{} is past the limit.", what.to_ascii_lowercase()),
        Fault::ErrorParsing(cause, _) => format!("{cause}."),
        Fault::ErrorRuntime(thrown, _) => thrown.to_string(),
        Fault::ErrorDotExpr(cause, _) if cause.starts_with("Unknown property") => format!(
            "{}. An arrival has id, patience, options, index, count and time. An option has id, p, w, load, rank and price.",
            cause.split(" - ").next().unwrap_or_default()
        ),
        other => format!("{other}."),
    };
    Refusal::Rule { line, cause: tame(&cause) }
}
