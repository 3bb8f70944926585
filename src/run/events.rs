//! A run as data: who arrived, what each planned and why, and the list of events that the screen steps through.

use super::{Cell, RoundingStep, Trial};
use crate::algorithms::Setup;
use crate::lp::List;
use crate::model::{Arriver, EdgeId, Graph, Quantity, named_enum};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Outcome {
    Matched,
    Inactive,
    /// Active, but the offline vertex is taken. The turn ends unmatched.
    Blocked,
    /// Active, but the online vertex has already had an active edge. Only in the non-adaptive form.
    Ignored,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Matched => "matched",
            Outcome::Inactive => "inactive",
            Outcome::Blocked => "blocked",
            Outcome::Ignored => "ignored",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Step {
    /// Before the first arrival: the LP is solved, or the ranks are drawn.
    Prepare,
    Arrive,
    Pass,
    /// Algorithm 7 solves the LP of the graph so far.
    Solve,
    /// This step of the turn's dependent rounding.
    Round(usize),
    Plan,
    /// This one of the run's choices.
    Choose(usize),
    Probe(EdgeId, Outcome),
    Simulate {
        edge: EdgeId,
        stops: bool,
    },
    Empty {
        stops: bool,
    },
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Step::Prepare => "prepare",
            Step::Arrive => "arrive",
            Step::Pass => "pass",
            Step::Solve => "solve",
            Step::Round(_) => "round",
            Step::Plan => "plan",
            Step::Choose(_) => "choose",
            Step::Probe(..) => "probe",
            Step::Simulate { .. } => "simulate",
            Step::Empty { .. } => "empty-trial",
        }
    }

    pub fn edge(self) -> Option<EdgeId> {
        match self {
            Step::Probe(edge, _) | Step::Simulate { edge, .. } => Some(edge),
            _ => None,
        }
    }

    pub fn outcome(self) -> Option<&'static str> {
        match self {
            Step::Probe(_, outcome) => Some(outcome.name()),
            Step::Simulate { stops, .. } | Step::Empty { stops } => Some(if stops { "stops" } else { "continues" }),
            _ => None,
        }
    }

    pub fn is_trial(self) -> bool {
        matches!(self, Step::Probe(..) | Step::Simulate { .. } | Step::Empty { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Event {
    /// Whose turn it is, by place in the arrival order. Meaningless for [`Step::Prepare`].
    pub turn: usize,
    pub step: Step,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LpNote {
    pub value: Quantity,
    /// The edges in use, in order, with the chance that an arrival probes them.
    pub x: Vec<(EdgeId, f64)>,
}

named_enum! {
    /// Which of two suggested matchings an edge is in.
    pub(crate) enum Colour {
        Blue = "blue", "blue";
        Red = "red", "red";
    }
}

/// An algorithm's reasons for one plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Notes {
    pub passed: bool,
    pub lp: Option<LpNote>,
    pub lists: Vec<List>,
    pub cells: Vec<Cell>,
    pub rounding: Vec<RoundingStep>,
    /// Attenuation: the chance with which each probe was to be made.
    pub keep: Vec<(EdgeId, f64)>,
    /// Some of the free neighbours, each with the numbers by which a rule chose among them.
    pub scores: Vec<(EdgeId, [f64; 2])>,
    /// How many more free neighbours there were.
    pub unlisted: usize,
    /// The level that the water reached, or the point that was drawn.
    pub point: f64,
    /// What a script printed. A recorded run moves this to the turn.
    pub printed: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Turn {
    pub arriver: Arriver,
    pub plan: Vec<Trial>,
    pub notes: Option<Box<Notes>>,
    /// What a script printed. Plain text.
    pub printed: Box<[String]>,
}

/// How much of a run is recorded.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Detail {
    /// A turn's notes take several times the memory of its events.
    Events,
    Reasons,
}

/// A probe that could be made next, or ending the turn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Move {
    pub turn: usize,
    pub edge: Option<EdgeId>,
    /// The expected weight still to come, with best play afterwards. Unknown past the work budget.
    pub value: Option<f64>,
}

/// A decision of the optimal policy or of a person.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub moves: Vec<Move>,
    /// `None` while a person has yet to choose.
    pub chosen: Option<usize>,
}

impl Choice {
    pub fn best(&self) -> Option<f64> {
        self.moves.iter().filter_map(|option| option.value).reduce(f64::max)
    }

    pub fn taken(&self) -> Option<&Move> {
        self.moves.get(self.chosen?)
    }

    /// What the chosen move gave up in expectation.
    pub fn cost(&self) -> Option<f64> {
        self.cost_of(self.taken()?)
    }

    /// What a move gives up in expectation, which is 0 for a best one.
    pub fn cost_of(&self, option: &Move) -> Option<f64> {
        let (best, own) = (self.best()?, option.value?);
        Some(if best - own <= 1e-12 * best { 0.0 } else { best - own })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub setup: Setup,
    pub detail: Detail,
    pub turns: Vec<Turn>,
    pub events: Vec<Event>,
    pub lp: Option<LpNote>,
    pub ranks: Vec<f64>,
    /// The coloured edges, in order.
    pub colours: Vec<(EdgeId, Colour)>,
    pub choices: Vec<Choice>,
}

impl Run {
    pub fn new(setup: Setup, arrivals: &[Arriver]) -> Self {
        let turns = arrivals
            .iter()
            .map(|&arriver| Turn { arriver, plan: Vec::new(), notes: None, printed: Box::default() })
            .collect();
        Self {
            setup,
            detail: Detail::Reasons,
            turns,
            events: Vec::new(),
            lp: None,
            ranks: Vec::new(),
            colours: Vec::new(),
            choices: Vec::new(),
        }
    }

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

    pub fn value(&self, graph: &Graph) -> f64 {
        self.matches().fold(0.0, |sum, (_, _, edge)| sum + graph.edges[edge].w)
    }

    /// The choice that a person has yet to make.
    pub fn pending(&self) -> Option<&Choice> {
        self.choices.last().filter(|choice| choice.chosen.is_none())
    }
}
