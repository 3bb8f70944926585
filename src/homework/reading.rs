//! What the readers of assignments and of hand-ins share.

use crate::formats::nearest;
use crate::model::{Error, quote};
use serde::de::DeserializeOwned;
use serde_json::Value;

/// No assignment or hand-in is nearly this large.
pub(crate) const MOST_BYTES: usize = 1 << 20;

/// The text without a byte-order mark, and without blank space around it.
pub(super) fn bare(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim()
}

/// Reads version 1 of a format. It returns the JSON too, for [`unknown_keys`].
pub(super) fn parse<T: DeserializeOwned>(json: &str, what: &str) -> Result<(T, Value), Error> {
    if json.len() > MOST_BYTES {
        return Err(Error::at(what, "it is larger than 1 MB, which is the limit"));
    }
    let refusal = |error: serde_json::Error| {
        if error.is_eof() {
            return Error::at(what, format!("it is cut short, at line {}", error.line()));
        }
        let cause: String = error.to_string().chars().filter(|c| !c.is_control()).collect();
        let cause = cause
            .replace("expected f64", "expected a number")
            .replace("expected u32", "expected a count");
        // serde quotes a wrong value whole, and the line comes after it.
        let is_short = cause.len() < 200;
        let place = format!("a wrong value at line {} column {}", error.line(), error.column());
        Error::at(what, if is_short { cause } else { place })
    };
    let value: Value = serde_json::from_str(json).map_err(refusal)?;
    if let Some(version) = value.get("version").map(Value::as_f64).filter(|&it| it != Some(1.0)) {
        let cause = match version {
            Some(2.0..) => "this probelab reads version 1; use a newer probelab",
            _ => "it must be the number 1",
        };
        return Err(Error::at(format!("{what}’s “version”"), cause));
    }
    Ok((serde_json::from_str(json).map_err(refusal)?, value))
}

/// A warning for each key of an object that is not among those `known`.
pub(super) fn unknown_keys(object: &Value, known: &[&str], place: &str) -> Vec<String> {
    let keys = object.as_object().into_iter().flat_map(|keys| keys.keys());
    let warning = |key: &String| {
        let likely = nearest(key, known).unwrap_or_default();
        format!(
            "{place} has the unknown key {}, which is ignored; did you mean “{likely}”?",
            quote(key)
        )
    };
    keys.filter(|key| !known.contains(&key.as_str())).take(5).map(warning).collect()
}
