//! Why the engine gives no answer to a well-formed question. Bad input is an [`super::Error`]
//! instead.

use serde::{Deserialize, Serialize};

/// The reason for giving no answer. It prints as a message for the user.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub(crate) enum Refusal {
    /// The question means nothing for this graph or these settings.
    #[error("{0}")]
    Unsuited(String),
    /// It is past a limit or a budget.
    #[error("{0}")]
    TooLarge(String),
    /// Floating point could not hold the answer.
    #[error("{0}")]
    Numerical(String),
    /// A user's own algorithm has failed, at this line of its script if it has one.
    #[error("{}{cause}", script_place(*.line))]
    UserAlgorithm { line: Option<usize>, cause: String },
}

/// How a message begins if it is about a line of a script.
fn script_place(line: Option<usize>) -> String {
    line.map_or(String::new(), |line| format!("Line {line} of the script: "))
}

impl From<&str> for Refusal {
    fn from(why: &str) -> Self {
        Self::Unsuited(why.into())
    }
}

impl From<super::Cause> for Refusal {
    fn from(cause: super::Cause) -> Self {
        Self::Unsuited(cause.0)
    }
}

impl From<Refusal> for super::Quantity {
    fn from(refusal: Refusal) -> Self {
        Self::Unavailable(refusal.to_string())
    }
}

impl From<Refusal> for super::Error {
    fn from(refusal: Refusal) -> Self {
        Self::new(refusal.to_string())
    }
}
