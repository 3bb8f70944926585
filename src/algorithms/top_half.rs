//! Top Half Sampling (Huang, Shu and Yan, arXiv 2203.02883).

use super::common::reference::{self, Reference, stretches};
use super::common::{baseline, scored};
use super::{Definition, Knowledge, Play};
use crate::display::narration::{CodeLine, LineKind, Moment, Pseudocode};
use crate::model::{Graph, Purpose, Refusal, fixed};
use crate::run::{AlgorithmState, Notes, Observation, Planner, Trial};
use std::sync::Arc;

pub(super) const DEFINITION: Definition = Definition {
    name: "top-half",
    title: "Top Half",
    knows: Knowledge::Graph,
    play: Play::Planned(|graph, setup| Ok(Box::new(TopHalf(graph, Reference::of(graph, setup)?)))),
    guarantee: |_, _| baseline::unproved(PUBLISHED),
    exact: baseline::sampled,
    pseudocode: |_| {
        Pseudocode::new(
            "Top Half · Huang, Shu and Yan",
            &[
                reference::FIND,
                CodeLine::EACH,
                LAY,
                DRAW,
                CodeLine::PROBE_CHOSEN,
                CodeLine::MATCH_CHOSEN,
            ],
        )
    },
    plan_sentence,
    reasons: |moment| {
        scored::reasons(
            moment,
            &["From", "To"],
            "Each available neighbour has an interval of length x. The random point always lies \
             below 1/2.",
        )
    },
    extras: reference::EXTRAS,
};

const PUBLISHED: &str = "Huang, Shu and Yan (arXiv 2203.02883) prove a competitive ratio of 0.706 \
                         for i.i.d. arrivals with deterministic edges and free disposal (a \
                         heavier edge may replace a match), taking x from their own LP. Here \
                         matches are final, and weights are ignored.";
const LAY: CodeLine =
    CodeLine::new(1, LineKind::Plan, "give each available neighbour an interval of length $x$");
const DRAW: CodeLine =
    CodeLine::new(1, LineKind::Plan, "find the $u$ at a random point below 1/2, if any");

struct TopHalf<'a>(&'a Graph, Arc<Reference>);

impl Planner for TopHalf<'_> {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let point = observation.own_randomness(self.0).of(Purpose::Rule).uniform() / 2.0;
        let laid = || {
            stretches(
                &self.1.x,
                self.0.edges_of(observation.arriver.v).filter(|&e| observation.is_available(e)),
            )
        };
        plan.extend(laid().find(|own| point < own.1[1]).map(|own| Trial::Probe(own.0)));
        if let Some(notes) = notes {
            scored::note(notes, plan, point, laid().collect());
        }
        Ok(())
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.1.describe(prepared);
    }
}

fn plan_sentence(moment: &Moment) -> String {
    let (v, point) = (moment.who(), fixed(moment.state::<scored::ArrivalValue>().0, 3));
    if moment.list().is_empty() {
        return format!(
            "{v} draws the point {point}. The intervals of its available neighbours do not reach \
             that far, so it leaves unmatched."
        );
    }
    format!("{v} draws the point {point}, which lies in the interval of {}.", moment.names())
}
