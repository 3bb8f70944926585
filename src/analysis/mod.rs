//! What can be said about an algorithm beyond one run: expected values, benchmarks, dual fitting, theorems, search.

mod adaptive;
pub(crate) mod charging;
mod curves;
mod duals;
mod expected;
mod generators;
mod greedy_states;
mod matching;
mod measures;
mod non_adaptive;
mod online;
mod orders;
mod policies;
mod prophet;
pub(crate) mod rounding;
mod sampling;
mod schedule;
mod search;
mod secretary;
mod sweep;
#[cfg(test)]
mod tests;
mod theorems;

pub(crate) use adaptive::Adaptive;
pub(crate) use curves::Curve;
pub(crate) use duals::{Certificate, certify};
pub(crate) use expected::{Expectation, exact, expectation};
pub(crate) use generators::{Family, Generator, Stream, Weights};
pub use measures::Measure;
pub(crate) use measures::{exact_measure, measure};
pub(crate) use orders::{WorstOrder, worst_order};
pub(crate) use policies::{play, prefix_chances};
pub(crate) use sampling::{Subject, Tally, default_trials, sample};
pub(crate) use search::{Found, Search};
pub(crate) use secretary::{Profile, finite_guarantee, free_bound, profile as secretary_profile};
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use sweep::{Axis, Numerator};
pub(crate) use sweep::{Preset, Sweep};
pub(crate) use theorems::{Standing, guarantee, theorem_4_6_case};

/// What is left of a budget for exact computation. It counts steps, of very roughly ten nanoseconds each, and never
/// time, so a result is exact on every machine or on none.
pub(crate) struct Work(u64);

impl Work {
    pub fn standard() -> Self {
        Self(60_000_000)
    }

    /// For the adaptive benchmark, and for searches that evaluate many orders.
    pub fn large() -> Self {
        Self(200_000_000)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.0.checked_sub(steps as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }

    /// Pays for one LP over this many edges and vertices.
    fn spend_on_lp(&mut self, size: usize) -> Option<()> {
        self.spend(size.saturating_mul(150).saturating_add(1_000))
    }
}

/// The places of the set bits, from the lowest.
fn bits(mut mask: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// The set {0, …, count − 1}, if it fits.
fn all_of(count: usize) -> Option<u128> {
    (count <= 128).then(|| u128::MAX.checked_shr(128 - count as u32).unwrap_or(0))
}

/// Steps `order` to the next permutation in lexicographic order, or returns false after the last.
fn next_permutation<T: Ord>(order: &mut [T]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let larger = order.iter().rposition(|item| *item > order[pivot]).unwrap_or(pivot);
    order.swap(pivot, larger);
    order[pivot + 1..].reverse();
    true
}
