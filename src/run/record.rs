//! A run as data: who arrived, what each planned and why, and the list of events.

use super::{AlgorithmState, Choice, Conditions, Event, Outcome, Ranks, Step, Trial};
use crate::model::{Arriver, EdgeId, Graph, Inventory};
use serde::{Deserialize, Serialize};

/// One arrival and its plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Turn {
    pub arriver: Arriver,
    pub plan: Vec<Trial>,
    /// The algorithm's reasons for the plan. Empty under [`Detail::Events`].
    pub state: AlgorithmState,
    /// What a script printed. Plain text.
    pub printed: Box<[String]>,
}

/// How much of a run is recorded.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Detail {
    /// The events alone. A turn's reasons can take several times their memory.
    Events,
    /// The events, and each turn's [`Turn::state`].
    Reasons,
}

/// A recorded run. It is complete before its first step is shown, so stepping only moves a cursor
/// over `events`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub conditions: Conditions,
    pub detail: Detail,
    /// In the order of arrival.
    pub turns: Vec<Turn>,
    pub events: Vec<Event>,
    /// What the algorithm fixed before the first arrival.
    pub prepared: AlgorithmState,
    /// The decisions that [`Step::Choose`] refers to.
    pub choices: Vec<Choice>,
}

impl Run {
    /// A run in which nothing has happened yet.
    pub fn new(conditions: Conditions, arrivals: &[Arriver]) -> Self {
        let turn = |&arriver| Turn {
            arriver,
            plan: Vec::new(),
            state: AlgorithmState::default(),
            printed: Box::default(),
        };
        Self {
            conditions,
            detail: Detail::Reasons,
            turns: arrivals.iter().map(turn).collect(),
            events: Vec::new(),
            prepared: AlgorithmState::default(),
            choices: Vec::new(),
        }
    }

    /// Appends an event.
    pub fn push(&mut self, turn: usize, step: Step) {
        self.events.push(Event { turn, step });
    }

    /// The matches in order: the event's place, the turn and the edge.
    pub fn matches(&self) -> impl Iterator<Item = (usize, usize, EdgeId)> + '_ {
        self.events.iter().enumerate().filter_map(|(at, event)| match event.step {
            Step::Probe(edge, Outcome::Matched) => Some((at, event.turn, edge)),
            _ => None,
        })
    }

    /// The matches in order: the turn, the edge and what it earned. That is less than its weight
    /// where it took the last of a budget.
    pub fn earnings<'a>(
        &'a self,
        graph: &'a Graph,
    ) -> impl Iterator<Item = (usize, EdgeId, f64)> + 'a {
        let mut inventory = Inventory::new(graph);
        self.matches().map(move |(_, turn, e)| (turn, e, inventory.probe(&graph.edges[e], true)))
    }

    /// What the matches earned in all.
    pub fn value(&self, graph: &Graph) -> f64 {
        self.earnings(graph).fold(0.0, |sum, (_, _, earned)| sum + earned)
    }

    /// The choice that a person has yet to make.
    pub fn pending(&self) -> Option<&Choice> {
        self.choices.last().filter(|choice| choice.chosen.is_none())
    }

    /// How many arrivals the algorithm only observes.
    pub fn passed_over(&self) -> usize {
        self.events.iter().filter(|event| event.step == Step::Pass).count()
    }

    /// Each offline vertex's rank. Empty if the algorithm draws none.
    pub fn ranks(&self) -> Vec<f64> {
        self.prepared.get::<Ranks>().map_or(Vec::new(), |ranks| ranks.0)
    }
}
