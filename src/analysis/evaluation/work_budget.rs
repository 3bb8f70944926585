//! The budget for exact computation.

use crate::model::stopping::checkpoint;

/// What is left of a budget for exact computation. It counts steps, of very roughly ten nanoseconds
/// each, and never time, so a result is exact on every machine or on none.
pub(crate) struct WorkBudget(u64);

impl WorkBudget {
    /// The budget for one exact value, unless it needs [`Self::large`].
    pub fn standard() -> Self {
        Self(60_000_000)
    }

    /// For the adaptive benchmark, and for searches that evaluate many orders.
    pub fn large() -> Self {
        Self(200_000_000)
    }

    /// This fraction of the budget.
    pub fn times(self, fraction: f64) -> Self {
        Self((self.0 as f64 * fraction) as u64)
    }

    /// How many steps are left.
    pub fn left(&self) -> u64 {
        self.0
    }

    /// Pays for `steps`. If too few are left, it returns `None` and empties the budget.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        checkpoint();
        let left = self.0.checked_sub(steps as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }

    /// Pays for one LP over this many edges and vertices.
    pub fn spend_on_lp(&mut self, size: usize) -> Option<()> {
        self.spend(size.saturating_mul(150).saturating_add(1_000))
    }
}
