//! Water-filling, and the scorer that samples a neighbour by the water that it receives.
//!
//! Each arrival pours one unit into its lowest neighbours, which rise together to a common level of
//! at most 1. To find that level we start from 1, and spread the water evenly over the neighbours
//! that lie below the last guess. No guess is below the true level, and the set of those neighbours
//! only shrinks, so the first guess that leaves it unchanged is right.

use super::baseline;
use super::scored::{Order, Score, Scorer, Scores};
use crate::algorithms::{Extras, OfflineValues};
use crate::display::narration::{CodeLine, LineKind, Moment};
use crate::model::{Edge, EdgeId, Graph, Rules, Star, fixed};
use crate::run::{AlgorithmState, Run, Step};
use serde::{Deserialize, Serialize};

/// A rise in level that is no larger than this is a rounding error.
const LEAST_RISE: f64 = 1e-12;

/// The level to which `amount` of water raises the lowest of these edges' offline ends. It is at
/// most 1, where they overflow.
pub(crate) fn level_after(levels: &[f64], edges: &[Edge], amount: f64) -> f64 {
    let mut guess = 1.0;
    let mut last_count = usize::MAX;
    loop {
        let below = edges.iter().map(|edge| levels[edge.u]).filter(|&level| level < guess);
        let (count, sum) = below.fold((0, amount), |(count, sum), level| (count + 1, sum + level));
        if count == last_count || count == 0 || sum / count as f64 >= guess {
            return guess;
        }
        guess = sum / count as f64;
        last_count = count;
    }
}

/// Raises each of these edges' offline ends to `level`, unless it is already higher.
pub(crate) fn raise(levels: &mut [f64], edges: &[Edge], level: f64) {
    for edge in edges {
        levels[edge.u] = levels[edge.u].max(level);
    }
}

/// Samples a vertex in proportion to the water that it receives from this arrival, multiplied by
/// `boost` of its previous level.
pub(crate) struct Balance {
    /// Each offline vertex's level before the current arrival. Matched vertices receive water too.
    levels: Vec<f64>,
    /// The level to which the current arrival raises its lowest neighbours.
    level: f64,
    boost: fn(f64) -> f64,
}

impl Balance {
    /// Starts with every level at 0.
    pub fn new(graph: &Graph, boost: fn(f64) -> f64) -> Self {
        Self { levels: vec![0.0; graph.offline_count()], level: 0.0, boost }
    }
}

/// The level to which an arrival raised its lowest neighbours, as a run records it.
#[derive(Default, Serialize, Deserialize)]
struct WaterLevel(f64);

impl Scorer for Balance {
    const ORDER: Order = Order::DrawnThenListed;

    fn begin(&mut self) {
        self.levels.fill(0.0);
    }

    fn arrive(&mut self, star: &Star, _: usize) {
        self.level = level_after(&self.levels, star.edges, 1.0);
    }

    fn score(&self, _: EdgeId, edge: &Edge) -> Score {
        let before = self.levels[edge.u];
        let rise = self.level - before;
        let value = if rise > LEAST_RISE { rise * (self.boost)(before) } else { 0.0 };
        Score { basis: before, value }
    }

    fn record(&self, state: &mut AlgorithmState) {
        state.set(&WaterLevel(self.level));
    }

    fn leave(&mut self, star: &Star) {
        raise(&mut self.levels, star.edges, self.level);
    }
}

/// The extras of a baseline whose picture shows the water levels.
pub(crate) const EXTRAS: Extras = Extras {
    rules: Rules::LOG,
    offline_values: Some(OfflineValues { name: "level", is_water: true, after: levels_after }),
    ..baseline::EXTRAS
};

/// The line of pseudocode that pours the water.
pub(crate) const POUR: CodeLine =
    CodeLine::new(1, LineKind::Plan, "pour one unit into the lowest neighbours, matched or not");

/// Replays the pouring in the first `cursor` events, from the level that each turn has recorded.
fn levels_after(graph: &Graph, run: &Run, cursor: usize) -> Vec<f64> {
    let mut levels = vec![0.0; graph.offline_count()];
    for event in run.events[..cursor].iter().filter(|event| event.step == Step::Plan) {
        let turn = &run.turns[event.turn];
        let WaterLevel(level) = turn.state.get().unwrap_or_default();
        raise(&mut levels, graph.star(turn.arriver.v).edges, level);
    }
    levels
}

/// Says how high the water rose, and what the arriving vertex will probe.
pub(crate) fn plan_sentence(moment: &Moment) -> String {
    let scores: Scores = moment.state();
    let WaterLevel(level) = moment.state();
    moment.unless_stuck(|v, names| {
        let choice = if scores.listed.iter().any(|&(_, [_, probability])| probability > 0.0) {
            "It samples from the available ones that received water"
        } else {
            "No available one received water, so it takes them in listed order"
        };
        format!(
            "{v} pours water, which raises its lowest neighbours to level {}. {choice}, and will \
             probe {names}.",
            fixed(level, 2)
        )
    })
}
