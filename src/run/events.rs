//! The events of a run, which the screen steps through.

use crate::model::EdgeId;
use serde::{Deserialize, Serialize};

/// What came of a probe.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Outcome {
    Matched,
    Inactive,
    /// Active, but the offline vertex is already matched. The turn ends unmatched.
    Blocked,
    /// Active, but the online vertex has already had an active edge. Only in the non-adaptive form.
    Ignored,
}

impl Outcome {
    /// The stable name used in output.
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Matched => "matched",
            Outcome::Inactive => "inactive",
            Outcome::Blocked => "blocked",
            Outcome::Ignored => "ignored",
        }
    }
}

/// What happens in one event.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Step {
    /// Before the first arrival: the LP is solved, or the ranks are drawn.
    Prepare,
    Arrive,
    /// The algorithm only observes this arrival.
    Pass,
    /// Algorithm 7 solves the LP of the graph so far.
    Solve,
    /// This step of the turn's dependent rounding.
    Round(usize),
    /// The arrival's trials are fixed.
    Plan,
    /// This one of the run's choices.
    Choose(usize),
    Probe(EdgeId, Outcome),
    /// A random draw stands in for a probe, as in [`super::Trial::Simulated`].
    Simulate {
        edge: EdgeId,
        stops: bool,
    },
    /// The edge costs more than is left of the probe budget, so it is skipped.
    Unaffordable(EdgeId),
    /// The vertex leaves after a failed probe, although it had more to probe.
    Leave,
    /// A trial without a probe, as in [`super::Trial::Empty`].
    Empty {
        stops: bool,
    },
}

impl Step {
    /// The stable name used in output.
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
            Step::Unaffordable(_) => "unaffordable",
            Step::Leave => "leave",
            Step::Empty { .. } => "empty-trial",
        }
    }

    /// The edge of a real, simulated or unaffordable probe.
    pub fn edge(self) -> Option<EdgeId> {
        match self {
            Step::Probe(edge, _) | Step::Simulate { edge, .. } | Step::Unaffordable(edge) => {
                Some(edge)
            }
            _ => None,
        }
    }

    /// The name of what came of a trial. `None` for any other step.
    pub fn outcome(self) -> Option<&'static str> {
        match self {
            Step::Probe(_, outcome) => Some(outcome.name()),
            Step::Simulate { stops, .. } | Step::Empty { stops } => {
                Some(if stops { "stops" } else { "continues" })
            }
            _ => None,
        }
    }

    /// Whether the step uses up one unit of patience.
    pub fn is_trial(self) -> bool {
        matches!(self, Step::Probe(..) | Step::Simulate { .. } | Step::Empty { .. })
    }
}

/// One step of a run, with the turn that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Event {
    /// Whose turn it is, by place in the arrival order. Meaningless for [`Step::Prepare`].
    pub turn: usize,
    pub step: Step,
}
