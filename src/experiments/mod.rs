//! Families of instances, sweeps along them, studies of many graphs, and the search for a bad
//! instance.

mod classic_families;
mod generators;
pub(crate) mod refutation;
mod scouts;
mod search;
pub(crate) mod study;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use generators::{Family, Generator, Weights};
pub(crate) use scouts::Scouts;
pub(crate) use search::{Found, Search};
pub(crate) use sweep::{Axis, Numerator, Preset, Sweep};
