//! Correlated sampling (Manshadi, Oveis Gharan and Saberi): two choices from one draw, as far apart
//! as can be.

use super::common::reference::{self, Reference, stretches};
use super::common::{baseline, scored};
use super::{Definition, Knowledge, Play};
use crate::display::narration::{CodeLine, LineKind, Moment, Pseudocode};
use crate::model::{Graph, Purpose, Refusal, fixed};
use crate::run::{AlgorithmState, Notes, Observation, Planner, Trial};
use std::sync::Arc;

pub(super) const DEFINITION: Definition = Definition {
    name: "correlated-sampling",
    title: "Correlated sampling",
    knows: Knowledge::Graph,
    play: Play::Planned(|graph, setup| {
        Ok(Box::new(Correlated(graph, Reference::of(graph, setup)?)))
    }),
    guarantee: |_, _| baseline::unproved(PUBLISHED),
    exact: baseline::sampled,
    pseudocode: |_| {
        Pseudocode::new(
            "Correlated sampling · Manshadi et al.",
            &[reference::FIND, CodeLine::EACH, LAY, DRAW, CodeLine::PROBE, CodeLine::MATCH],
        )
    },
    plan_sentence,
    reasons: |moment| {
        scored::reasons(
            moment,
            &["From", "To"],
            "Each neighbour, matched or not, has an interval of length x. Any remainder up to 1 \
             belongs to no vertex.",
        )
    },
    extras: reference::EXTRAS,
};

const PUBLISHED: &str = "Manshadi, Oveis Gharan and Saberi analyse this algorithm for i.i.d. \
                         arrivals with deterministic edges and equal weights, in the limit of \
                         many rounds and with x known exactly. Here x comes from sampled \
                         matchings or from LP-new.";
const LAY: CodeLine =
    CodeLine::new(1, LineKind::Plan, "give each neighbour an arc $x$ of a circle of length 1");
const DRAW: CodeLine =
    CodeLine::new(1, LineKind::Plan, "list the available $u$ at a random point and opposite it");

struct Correlated<'a>(&'a Graph, Arc<Reference>);

fn opposite(point: f64) -> f64 {
    (point + 0.5).fract()
}

impl Planner for Correlated<'_> {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let point = observation.own_randomness(self.0).of(Purpose::Rule).uniform();
        let laid = || stretches(&self.1.x, self.0.edges_of(observation.arriver.v));
        let choices = [point, opposite(point)]
            .into_iter()
            .filter_map(|point| laid().find(|own| point < own.1[1]));
        plan.extend(
            choices.filter(|own| observation.is_available(own.0)).map(|own| Trial::Probe(own.0)),
        );
        plan.dedup();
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
    let point = moment.state::<scored::ArrivalValue>().0;
    let drawn = format!(
        "{} draws the point {}, whose opposite point is {}.",
        moment.who(),
        fixed(point, 3),
        fixed(opposite(point), 3)
    );
    if moment.list().is_empty() {
        return format!(
            "{drawn} Neither lies in the interval of an available vertex, so it leaves unmatched."
        );
    }
    format!(
        "{drawn} Of the vertices at these points, it will probe whichever are available: {}.",
        moment.names()
    )
}
