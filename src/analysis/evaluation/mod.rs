//! An algorithm's expected value: over states, in closed form or by sampling. Also its worst order.

mod betting;
pub(crate) mod cardinality;
mod combination;
#[cfg(test)]
mod coverage_tests;
mod expected;
pub(crate) mod matching;
mod orders;
pub(crate) mod paired;
mod ratios;
pub(crate) mod rounding;
pub(crate) mod sampling;
pub(crate) mod schedule;
mod secretary;
pub(crate) mod state_space;
pub(crate) mod states;
#[cfg(test)]
mod tests;
mod tally;
pub(crate) mod wider_rounding;
mod work_budget;

pub(crate) use combination::Combination;
pub(crate) use expected::{
    ExactExpectation, Expectation, exact, expectation, expectation_in_reach,
};
pub(crate) use orders::{WorstOrder, worst_order};
pub(crate) use sampling::{MOST_TRIALS, SampledProphet, default_trials, is_in_reach, sample};
pub(crate) use secretary::{
    SecretaryProfile, available_bound, finite_guarantee, first_active, profile as secretary_profile,
};
pub(crate) use tally::{Moments, RISK, Tally, weight_bound};
pub(crate) use work_budget::WorkBudget;
