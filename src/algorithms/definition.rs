//! All that an algorithm's file says about it.

use super::{Guarantee, Setup};
use crate::evaluation::{Exact, Work};
use crate::figures::Panel;
use crate::model::{Arrival, Graph};
use crate::run::{Planned, Run};
use crate::story::{Moment, Pseudocode};

/// What it may use when a vertex arrives.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Knows {
    /// That vertex's edges, who is free, and its own coins.
    Arrival,
    /// The graph of all arrivals so far, and how many will come.
    Past,
    /// The whole graph, but not the order.
    Graph,
    /// The whole graph, which it may probe in any order.
    Everything,
}

#[derive(Clone, Copy)]
pub(crate) enum Play {
    /// Builds the planner, solving its LP if it has one.
    Planned(for<'a> fn(&'a Graph, Setup) -> Planned<'a>),
    /// Follows the best adaptive policy.
    Optimally,
    ByHand,
}

/// Where dual fitting books the online share of a match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Charging {
    /// On β, as in Lemma 4.2.
    Beta,
    /// On φ, as in Lemma 4.8.
    Phi,
    /// On β, split by the rank of the offline vertex and not by the time.
    Rank,
}

/// A number that an algorithm keeps for each offline vertex, and that Run shows beside it.
pub(crate) struct State {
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
    pub knows: Knows,
    pub play: Play,
    pub guarantee: fn(&Graph, Setup) -> Guarantee,
    pub exact: fn(&Graph, Setup, &mut Work) -> Exact,
    /// Its heading names the source.
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub pseudocode: fn(Setup) -> Pseudocode,
    /// The sentence for an arrival's plan.
    pub tells: fn(&Moment) -> String,
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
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
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub is_borrowed: bool,
    pub charging: Option<fn(&Graph) -> Charging>,
    pub state: Option<State>,
    /// The sentence for what it does before the first arrival, if it does anything.
    pub prepares: fn(&Graph, &Run) -> String,
    /// The arrival models under which it is not defined, and why.
    pub undefined: (&'static [Arrival], &'static str),
    /// What one run costs beyond reading the edges, in the steps of [`Work`].
    pub cost: fn(&Graph, Setup) -> f64,
}

impl Extras {
    pub const NONE: Self = Self {
        has_pass: false,
        has_forms: false,
        is_script: false,
        is_borrowed: false,
        charging: None,
        state: None,
        prepares: super::guided::prepares,
        undefined: (&[], ""),
        cost: |_, _| 0.0,
    };
}
