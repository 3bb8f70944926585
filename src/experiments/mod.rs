//! Families of instances, sweeps along them, and the search for a bad one.

mod generators;
pub(crate) mod refutation;
mod scouts;
mod search;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use generators::{Family, Generator, Stream, Weights};
pub(crate) use scouts::Scouts;
#[cfg(target_arch = "wasm32")]
pub(crate) use search::Found;
pub(crate) use search::Search;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use sweep::Axis;
#[cfg(any(test, not(target_arch = "wasm32")))]
pub(crate) use sweep::Numerator;
pub(crate) use sweep::{Preset, Sweep};
