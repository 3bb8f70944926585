//! An algorithm's expected value: over states, in closed form or by sampling. Also its worst order.

mod expected;
pub(crate) mod matching;
mod orders;
pub(crate) mod rounding;
pub(crate) mod sampling;
pub(crate) mod schedule;
mod secretary;
pub(crate) mod states;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use expected::{Exact, Expectation, exact, expectation};
pub(crate) use orders::{WorstOrder, worst_order};
pub(crate) use sampling::{Subject, Tally, default_trials, sample};
pub(crate) use secretary::{Profile, finite_guarantee, first_active, free_bound, profile as secretary_profile};
pub(crate) use work::Work;
