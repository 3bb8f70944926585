//! The best online algorithm on the randomly permuted upper-triangular graph, by backward
//! induction.
//!
//! Whatever an algorithm has seen, each remaining vertex is equally likely to retire next. So the
//! value of a state is the maximum, over the arrival's choices, of the average over who retires. A
//! randomised algorithm is a mixture of deterministic ones, and does no better.

use crate::course::prelude::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Backward induction over all online algorithms on the randomly permuted graph. Only a match
/// between one of `arrivals` and a vertex in one of `positions` counts.
pub(crate) struct BestOnline {
    n: usize,
    is_permuted: bool,
    arrivals: Range<usize>,
    positions: Range<usize>,
    values: FxHashMap<[usize; 3], f64>,
}

impl BestOnline {
    /// The largest expected number of matches that count.
    pub fn value(
        scenario: &Scenario,
        n: usize,
        arrivals: Range<usize>,
        positions: Range<usize>,
    ) -> f64 {
        let is_permuted = scenario.twist != Twist::Unshuffled;
        let all = (1 << n) - 1;
        Self { n, is_permuted, arrivals, positions, values: FxHashMap::default() }
            .onward([all, all, 0])
    }

    /// As bits: the vertices that have not retired, those of them that are unmatched, and those
    /// that a counted arrival has matched. A match scores when its vertex retires, since only
    /// then is its position known.
    fn onward(&mut self, state @ [remaining, unmatched, counted]: [usize; 3]) -> f64 {
        if remaining == 0 {
            return 0.0;
        }
        if let Some(&value) = self.values.get(&state) {
            return value;
        }
        let n = self.n;
        let turn = n - remaining.count_ones() as usize;
        let members = |set: usize| (0..n).map(|u| 1 << u).filter(move |bit| set & bit != 0);
        // How many vertices are equally likely to retire next.
        let candidates = if self.is_permuted { n - turn } else { 1 };
        let mut best = 0.0f64;
        // The choice 0 is to pass.
        for choice in members(unmatched).chain([0]) {
            let counted = if self.arrivals.contains(&turn) { counted | choice } else { counted };
            let mut sum = 0.0;
            for retired in members(remaining).take(candidates) {
                if counted & retired != 0 && self.positions.contains(&turn) {
                    sum += 1.0;
                }
                sum += self
                    .onward([remaining, unmatched & !choice, counted].map(|set| set & !retired));
            }
            best = best.max(sum / candidates as f64);
        }
        self.values.insert(state, best);
        best
    }
}
