//! One step of a run, with what an algorithm needs to put it in words.

use super::who;
use crate::display::markup::abridged;
use crate::model::{EdgeId, Graph, Instance, Online};
use crate::run::{Choice, Event, Frame, Run, Step};
use serde::de::DeserializeOwned;

/// A run just after one of its events. The texts that its methods return are markup.
pub(crate) struct Moment<'a> {
    pub instance: &'a Instance,
    pub run: &'a Run,
    pub frame: &'a Frame,
    /// The event that has just happened.
    pub event: Event,
}

impl Moment<'_> {
    pub fn graph(&self) -> &Graph {
        &self.instance.graph
    }

    /// The online vertex whose turn it is.
    pub fn v(&self) -> Online {
        self.run.turns[self.event.turn].arriver.v
    }

    /// That vertex in markup, with its copy if it is a type.
    pub fn who(&self) -> String {
        who(self.graph(), self.run, self.event.turn)
    }

    /// What the algorithm recorded under this type while it planned this turn. If it recorded
    /// nothing, as in a turn that it passed over, this is the default.
    pub fn state<T: DeserializeOwned + Default>(&self) -> T {
        self.run.turns[self.event.turn].state.get().unwrap_or_default()
    }

    /// The edges that this turn plans.
    pub fn list(&self) -> Vec<EdgeId> {
        self.run.turns[self.event.turn].plan.iter().filter_map(|trial| trial.edge()).collect()
    }

    /// That list, once the run has come to it.
    pub fn shown_list(&self) -> Option<Vec<EdgeId>> {
        match self.event.step {
            Step::Arrive | Step::Solve | Step::Round(_) => None,
            _ => Some(self.list()),
        }
    }

    /// The offline vertices of the list in order, abridged if there are many.
    pub fn names(&self) -> String {
        abridged(self.list().into_iter().map(|e| self.graph().edges[e].u), ", then ")
    }

    /// The sentence that `tell` makes from the arriving vertex and the names in its list. An empty
    /// list gets a standard sentence instead.
    pub fn unless_stuck(&self, tell: impl FnOnce(&str, &str) -> String) -> String {
        if self.list().is_empty() {
            let has_probe_budget = self.graph().star(self.v()).has_probe_budget();
            let within = if has_probe_budget { " within its probe budget" } else { "" };
            return format!(
                "{} has no available neighbour worth probing{within}, and leaves unmatched.",
                self.who()
            );
        }
        tell(&self.who(), &self.names())
    }

    /// The heading of the reasons.
    pub fn question(&self) -> String {
        match self.shown_list().unwrap_or_default().first() {
            Some(&e) => format!("Why {} probes {}", self.who(), self.graph().edges[e].u),
            None => format!("What {} can probe", self.who()),
        }
    }

    /// The last choice made.
    pub fn choice(&self) -> Option<&Choice> {
        let place = |event: &Event| if let Step::Choose(at) = event.step { Some(at) } else { None };
        self.run.choices.get(self.run.events[..self.frame.cursor].iter().rev().find_map(place)?)
    }

    /// The last choice as the end of a sentence: "probe u from v", or "end the turn of v".
    pub fn chosen_move(&self) -> String {
        match self.choice().and_then(|choice| choice.chosen_move()?.edge) {
            Some(e) => format!("probe {} from {}", self.graph().edges[e].u, self.who()),
            None => format!("end the turn of {}", self.who()),
        }
    }
}
