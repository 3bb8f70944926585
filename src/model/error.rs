//! Errors that name the place and the cause.

use serde::{Deserialize, Serialize};
use std::fmt;

/// How many problems an error lists. Readers stop looking after that many.
const LISTED: usize = 8;

/// One thing that is wrong with the input. `place` is empty if it belongs to no one place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Problem {
    pub place: String,
    pub cause: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.place.is_empty() {
            out.write_str(&self.cause)
        } else {
            write!(out, "{}: {}", self.place, self.cause)
        }
    }
}

/// What is wrong with one value or edit. Whoever knows its place makes an [`Error`] of it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Cause(pub String);

impl From<&str> for Cause {
    fn from(cause: &str) -> Self {
        Self(cause.into())
    }
}

impl From<Cause> for String {
    fn from(cause: Cause) -> Self {
        cause.0
    }
}

/// Why input was refused. It prints one problem a line, each with its place and cause.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", self.lines().join("\n"))]
pub struct Error {
    problems: Vec<Problem>,
}

impl Error {
    /// An error with one problem, which belongs to no one place.
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self::at("", cause)
    }

    /// An error with one problem, at a place such as a line or a key.
    pub(crate) fn at(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { problems: vec![Problem { place: place.into(), cause: cause.into() }] }
    }

    /// One line of text for each problem.
    pub(crate) fn lines(&self) -> Vec<String> {
        self.problems.iter().map(Problem::to_string).collect()
    }
}

/// Collects the first several problems of a file, so that one reading reports them together.
#[derive(Default)]
pub(crate) struct Problems(Vec<Problem>);

impl Problems {
    /// Notes a problem, unless the list is full.
    pub fn add(&mut self, place: String, cause: impl Into<String>) {
        if !self.is_full() {
            self.0.push(Problem { place, cause: cause.into() });
        }
    }

    /// Unwraps `result`, or notes its cause. The place is spelled out only then, since most cells
    /// are fine.
    pub fn check<T>(
        &mut self,
        result: Result<T, Cause>,
        place: impl FnOnce() -> String,
    ) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(cause) => {
                self.add(place(), cause);
                None
            }
        }
    }

    /// Whether no more problems will be listed, so that a reader can stop.
    pub fn is_full(&self) -> bool {
        self.0.len() >= LISTED
    }

    /// The problems as one error, if there are any. A full list ends by saying that there may be
    /// more.
    pub fn finish(mut self) -> Result<(), Error> {
        if self.is_full() {
            self.0.push(Problem {
                place: String::new(),
                cause: "Reading stopped here; there may be more.".into(),
            });
        }
        if self.0.is_empty() { Ok(()) } else { Err(Error { problems: self.0 }) }
    }
}

/// A user's text for a message: quoted, cut short, and without characters that a terminal would
/// obey.
pub(crate) fn quote(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("“{shown}{}”", if text.chars().nth(40).is_some() { "…" } else { "" })
}
