//! All that an algorithm's file says about it.

use super::{Guarantee, Setup};
use crate::analysis::evaluation::{ExactProbabilities, WorkBudget};
use crate::display::figures::Panel;
use crate::display::narration::{Moment, Pseudocode};
use crate::model::{Arrival, Graph};
use crate::run::{Charging, Knowledge, PlannerResult, Run};

#[derive(Clone, Copy)]
pub(crate) enum Play {
    /// Builds the planner, solving its LP if it has one.
    Planned(for<'a> fn(&'a Graph, Setup) -> PlannerResult<'a>),
    /// Follows the best adaptive policy.
    Optimally,
    ByHand,
}

/// A number that an algorithm keeps for each offline vertex, and that Run shows beside it.
pub(crate) struct OfflineValues {
    pub name: &'static str,
    /// It lies between 0 and 1, and is drawn as water in the vertex.
    pub is_water: bool,
    /// Its values after so many events.
    pub after: fn(&Graph, &Run, usize) -> Vec<f64>,
}

pub(crate) struct Definition {
    /// For links, flags and JSON. It must never change.
    pub name: &'static str,
    pub title: &'static str,
    pub knows: Knowledge,
    pub play: Play,
    pub guarantee: fn(&Graph, Setup) -> Guarantee,
    pub exact: fn(&Graph, Setup, &mut WorkBudget) -> ExactProbabilities,
    /// Its heading names the source.
    pub pseudocode: fn(Setup) -> Pseudocode,
    /// The sentence for an arrival's plan.
    pub plan_sentence: fn(&Moment) -> String,
    pub reasons: fn(&Moment) -> Option<Panel>,
    pub extras: Extras,
}

/// What most algorithms do without.
pub(crate) struct Extras {
    /// Whether it passes on a fraction of the arrivals.
    pub has_pass: bool,
    /// Whether the forms of Appendices A and B apply.
    pub has_forms: bool,
    /// Whether it follows the script in its setup.
    pub is_script: bool,
    /// Whether it comes from another paper.
    pub is_from_another_paper: bool,
    pub charging: Option<fn(&Graph) -> Charging>,
    pub state: Option<OfflineValues>,
    /// The sentence for what it does before the first arrival, if it does anything.
    pub preparation_sentence: fn(&Graph, &Run) -> String,
    /// The arrival models under which it is not defined, and why.
    pub undefined: (&'static [Arrival], &'static str),
    /// What one run costs beyond reading the edges, in the steps of [`WorkBudget`].
    pub cost: fn(&Graph, Setup) -> f64,
}

impl Extras {
    pub const NONE: Self = Self {
        has_pass: false,
        has_forms: false,
        is_script: false,
        is_from_another_paper: false,
        charging: None,
        state: None,
        preparation_sentence: super::common::guided::preparation_sentence,
        undefined: (&[], ""),
        cost: |_, _| 0.0,
    };
}
