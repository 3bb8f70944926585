//! Expected values, benchmarks and dual variables, of any algorithm that implements [`Analysable`].

mod analysable;
pub(crate) mod benchmarks;
pub(crate) mod duals;
pub(crate) mod evaluation;
pub(crate) mod parallel;

pub(crate) use analysable::Analysable;
