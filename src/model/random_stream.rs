//! Random numbers in sequence, for generators, searches and tests. A run uses the addressed draws
//! of the world instead.

use super::RandomSource;

/// A seeded sequence of random draws.
pub(crate) struct RandomStream {
    randomness: RandomSource,
    drawn: u64,
}

impl RandomStream {
    /// The stream for `seed`. Each `branch` gives another stream for the same seed.
    pub fn new(seed: u64, branch: u64) -> Self {
        Self { randomness: RandomSource::default().at(seed).at(branch), drawn: 0 }
    }

    /// The next draw, uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.drawn += 1;
        self.randomness.at(self.drawn).uniform()
    }

    /// The next draw, uniform on 0, …, `count` − 1.
    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    /// Puts `items` in a uniformly random order, by the Fisher-Yates shuffle.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 1..items.len() {
            items.swap(at, self.below(at + 1));
        }
    }
}
