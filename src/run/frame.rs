//! The state of a run after some of its events. The screen is drawn from this, so going back is
//! just a smaller cursor.

use super::{Event, Knowledge, Outcome, Run, Step};
use crate::model::{EdgeId, Graph};

/// How far one arrival has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct TurnState {
    pub arrived: bool,
    /// How much patience it has used.
    pub trials: usize,
    pub matched: Option<EdgeId>,
}

/// What has happened in a run up to a cursor.
pub(crate) struct Frame {
    /// How many events have happened.
    pub cursor: usize,
    /// The last of them, unless it belongs to no turn.
    pub current: Option<Event>,
    /// For each offline vertex, the turn that matched it.
    pub matched_by: Vec<Option<usize>>,
    pub turns: Vec<TurnState>,
    /// The weight matched so far.
    pub value: f64,
}

impl Frame {
    /// Replays the first `cursor` events, or all of them if there are fewer.
    pub fn at(graph: &Graph, run: &Run, cursor: usize) -> Self {
        let events = &run.events[..cursor.min(run.events.len())];
        // The optimal policy has the whole graph from the start.
        let start = TurnState {
            arrived: run.conditions.knows == Knowledge::Everything,
            ..TurnState::default()
        };
        let mut frame = Frame {
            cursor: events.len(),
            current: events.last().copied().filter(|event| event.step != Step::Prepare),
            matched_by: vec![None; graph.offline_count()],
            turns: vec![start; run.turns.len()],
            value: 0.0,
        };
        for &Event { turn, step } in events.iter().filter(|event| event.step != Step::Prepare) {
            frame.turns[turn].arrived = true;
            frame.turns[turn].trials += usize::from(step.is_trial());
            if let Step::Probe(edge, Outcome::Matched) = step {
                frame.turns[turn].matched = Some(edge);
                frame.matched_by[graph.edges[edge].u] = Some(turn);
                frame.value += graph.edges[edge].w;
            }
        }
        frame
    }

    /// Which offline vertices were available when the current turn began.
    pub fn available_at_turn(&self) -> Vec<bool> {
        let current_turn = self.current.map(|event| event.turn);
        self.matched_by.iter().map(|&turn| turn.is_none() || turn == current_turn).collect()
    }
}
