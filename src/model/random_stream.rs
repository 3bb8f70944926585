//! Random numbers in sequence, for generators, searches and tests. A run uses the addressed draws
//! of the world instead.

use super::RandomSource;

/// A seeded sequence of coins.
pub(crate) struct RandomStream {
    randomness: RandomSource,
    drawn: u64,
}

impl RandomStream {
    pub fn new(seed: u64, branch: u64) -> Self {
        Self { randomness: RandomSource::default().at(seed).at(branch), drawn: 0 }
    }

    pub fn uniform(&mut self) -> f64 {
        self.drawn += 1;
        self.randomness.at(self.drawn).uniform()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }
}
