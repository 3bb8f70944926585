//! The state of a run after some of its events. The screen is drawn from this, so going back is
//! just a smaller cursor.

use super::{Event, Knowledge, Outcome, Run, Step};
use crate::model::{EdgeId, Graph, Inventory, Offline, Remaining};

/// How far one arrival has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct TurnState {
    pub arrived: bool,
    /// How much patience it has used.
    pub trials: usize,
    /// What its probes have cost, simulated ones included.
    pub spent: f64,
    pub matched: Option<EdgeId>,
    /// What its match earned.
    pub earned: f64,
    /// Whether it has left after a failed probe.
    pub has_left: bool,
}

/// What has happened in a run up to a cursor.
pub(crate) struct Frame {
    /// How many events have happened.
    pub cursor: usize,
    /// The last of them, unless it belongs to no turn.
    pub current: Option<Event>,
    /// What each offline vertex has left.
    pub inventory: Inventory,
    /// For each offline vertex, the turn whose match made it unavailable.
    pub matched_by: Vec<Option<usize>>,
    pub turns: Vec<TurnState>,
    /// What the matches so far have earned.
    pub value: f64,
    /// The vertices that the current turn has probed, with what each had left before.
    pub before_turn: Vec<(Offline, Remaining)>,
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
            inventory: Inventory::new(graph),
            before_turn: Vec::new(),
            matched_by: vec![None; graph.offline_count()],
            turns: vec![start; run.turns.len()],
            value: 0.0,
        };
        for &Event { turn, step } in events.iter().filter(|event| event.step != Step::Prepare) {
            frame.apply(graph, turn, step);
        }
        frame
    }

    fn apply(&mut self, graph: &Graph, turn: usize, step: Step) {
        let state = &mut self.turns[turn];
        state.arrived = true;
        state.trials += usize::from(step.is_trial());
        state.has_left |= step == Step::Leave;
        if let Some(e) = step.edge().filter(|_| step.is_trial()) {
            state.spent += graph.star(graph.edges[e].v).cost(e);
        }
        let Step::Probe(e, outcome) = step else { return };
        let edge = &graph.edges[e];
        if !self.inventory.available()[edge.u] {
            return;
        }
        if self.current.is_some_and(|current| current.turn == turn) {
            self.before_turn.push((edge.u, self.inventory.remaining()[edge.u]));
        }
        let earned = self.inventory.probe(edge, outcome == Outcome::Matched);
        if outcome == Outcome::Matched {
            (state.matched, state.earned) = (Some(e), earned);
            self.value += earned;
            self.matched_by[edge.u] = (!self.inventory.available()[edge.u]).then_some(turn);
        }
    }

    /// What the offline vertices had left when the current turn began.
    pub fn inventory_at_turn(&self) -> Inventory {
        let mut inventory = self.inventory.clone();
        for &(u, before) in &self.before_turn {
            inventory.set(u, before);
        }
        inventory
    }

    /// Which offline vertices were available when the current turn began.
    pub fn available_at_turn(&self) -> Vec<bool> {
        self.inventory_at_turn().available().to_vec()
    }
}
