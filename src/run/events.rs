//! The events of a run, which the screen steps through.

use crate::model::EdgeId;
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
            Step::Simulate { stops, .. } | Step::Empty { stops } => {
                Some(if stops { "stops" } else { "continues" })
            }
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
