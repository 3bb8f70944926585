//! Serde types for files and records in which one damaged field must not cost the rest.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

/// A JSON object whose keys are checked one by one, or only carried along.
pub(crate) type Keys = Map<String, Value>;

/// A value of the expected type, or whatever stood in its place. Both are written back as they were
/// read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Checked<T> {
    Valid(T),
    Invalid(Value),
}

impl<T> Checked<T> {
    /// The value, if it had the expected type.
    pub fn valid(&self) -> Option<&T> {
        match self {
            Checked::Valid(value) => Some(value),
            Checked::Invalid(_) => None,
        }
    }
}

/// For `deserialize_with`: a field of the wrong type counts as missing.
pub(crate) fn or_default<'de, D, T>(input: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Default,
{
    Ok(match Checked::deserialize(input)? {
        Checked::Valid(value) => value,
        Checked::Invalid(_) => T::default(),
    })
}
