//! Random numbers in sequence, for generators, searches and tests. A run uses the addressed draws of the world instead.

use super::Dice;

/// A seeded sequence of coins.
pub(crate) struct Stream {
    dice: Dice,
    drawn: u64,
}

impl Stream {
    pub fn new(seed: u64, branch: u64) -> Self {
        Self { dice: Dice::default().at(seed).at(branch), drawn: 0 }
    }

    pub fn uniform(&mut self) -> f64 {
        self.drawn += 1;
        self.dice.at(self.drawn).uniform()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform() * count as f64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }
}
