//! Water-filling, and the rules that draw a neighbour by its share of the water.

use super::baseline;
use super::scored::{ArrivalValue, Order, Rule, Scores};
use crate::algorithms::{Extras, OfflineValues};
use crate::display::narration::{CodeLine, LineKind, Moment};
use crate::model::{Edge, EdgeId, Graph, Star, fixed};
use crate::run::{Run, Step};

/// The level to which `amount` raises the lowest of these edges' offline ends. They overflow at 1.
pub(crate) fn level_after(levels: &[f64], edges: &[Edge], amount: f64) -> f64 {
    // Spread over those under the last guess, the water stands lower each time, until none of them
    // rises above it.
    let (mut level, mut under) = (1.0, usize::MAX);
    loop {
        let low = edges.iter().map(|edge| levels[edge.u]).filter(|&own| own < level);
        let (count, sum) = low.fold((0, amount), |(count, sum), own| (count + 1, sum + own));
        if count == under || count == 0 || sum / count as f64 >= level {
            return level;
        }
        (level, under) = (sum / count as f64, count);
    }
}

pub(crate) fn raise(levels: &mut [f64], edges: &[Edge], level: f64) {
    edges.iter().for_each(|edge| levels[edge.u] = levels[edge.u].max(level));
}

/// Draws in proportion to a vertex's share of the unit, times `boost` of its level before.
pub(crate) struct Balance {
    levels: Vec<f64>,
    level: f64,
    boost: fn(f64) -> f64,
}

impl Balance {
    pub fn new(graph: &Graph, boost: fn(f64) -> f64) -> Self {
        Self { levels: vec![0.0; graph.offline_count()], level: 0.0, boost }
    }
}

impl Rule for Balance {
    const ORDER: Order = Order::DrawnThenListed;

    fn begin(&mut self) {
        self.levels.fill(0.0);
    }

    fn arrive(&mut self, star: &Star, _: usize) -> f64 {
        self.level = level_after(&self.levels, star.edges, 1.0);
        self.level
    }

    fn weigh(&self, _: EdgeId, edge: &Edge) -> [f64; 2] {
        let before = self.levels[edge.u];
        // Less than this is rounding, in a vertex that stands at the level on paper.
        [
            before,
            if self.level - before > 1e-12 {
                (self.level - before) * (self.boost)(before)
            } else {
                0.0
            },
        ]
    }

    fn leave(&mut self, star: &Star) {
        raise(&mut self.levels, star.edges, self.level);
    }
}

pub(crate) const EXTRAS: Extras = Extras {
    state: Some(OfflineValues { name: "level", is_water: true, after: levels_after }),
    ..baseline::EXTRAS
};

pub(crate) const POUR: CodeLine =
    CodeLine::new(1, LineKind::Plan, "pour one unit into the lowest neighbours, matched or not");

fn levels_after(graph: &Graph, run: &Run, cursor: usize) -> Vec<f64> {
    let mut levels = vec![0.0; graph.offline_count()];
    for event in run.events[..cursor].iter().filter(|event| event.step == Step::Plan) {
        let turn = &run.turns[event.turn];
        let ArrivalValue(level) = turn.state.get().unwrap_or_default();
        raise(&mut levels, graph.star(turn.arriver.v).edges, level);
    }
    levels
}

pub(crate) fn plan_sentence(moment: &Moment) -> String {
    let (scores, ArrivalValue(level)) = (moment.state::<Scores>(), moment.state());
    moment.unless_stuck(|v, names| {
        let choice = if scores.listed.iter().any(|own| own.1[1] > 0.0) {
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
