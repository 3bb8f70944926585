//! Decisions in which every possible move is valued: the optimal policy’s, and a person’s.

use crate::model::EdgeId;
use serde::{Deserialize, Serialize};

/// A probe that could be made next, or ending the turn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Move {
    /// Whose turn it is, by place in the arrival order.
    pub turn: usize,
    /// `None` ends the turn.
    pub edge: Option<EdgeId>,
    /// The expected weight still to come, with best play afterwards. Unknown past the work budget.
    pub value: Option<f64>,
}

/// A decision of the optimal policy or of a person.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub moves: Vec<Move>,
    /// The place in `moves` of the move made. `None` while a person has yet to choose.
    pub chosen: Option<usize>,
}

impl Choice {
    /// The largest value of any move, among those whose value is known.
    pub fn best(&self) -> Option<f64> {
        self.moves.iter().filter_map(|option| option.value).reduce(f64::max)
    }

    /// The move that was made, once one is chosen.
    pub fn chosen_move(&self) -> Option<&Move> {
        self.moves.get(self.chosen?)
    }

    /// What the chosen move gave up in expectation.
    pub fn cost(&self) -> Option<f64> {
        self.cost_of(self.chosen_move()?)
    }

    /// What a move gives up in expectation, which is 0 for a best one.
    pub fn cost_of(&self, option: &Move) -> Option<f64> {
        let best = self.best()?;
        let loss = best - option.value?;
        Some(if loss <= 1e-12 * best { 0.0 } else { loss })
    }
}
