//! Attenuated rounding, after later papers by the same authors (arXiv 2102.04325): Algorithm 8, but
//! a probe of a free vertex is made only with some chance. Each edge is then matched with chance at
//! least (1 − 1/e)·z in random order, and exactly z/2 in a fixed order, whatever the weights.

use super::common::guided;
use super::guarantee::{no_guarantee, proved};
use super::lp_rounding::LpRounding;
use super::{Definition, Extras, Guarantee, Knowledge, Play, Setup};
use crate::analysis::evaluation::rounding;
use crate::display::figures::Panel;
use crate::display::markup::joined;
use crate::display::narration::{CodeLine, LineKind, Moment, Pseudocode, reasons};
use crate::model::{Arrival, EdgeId, F, Graph, Purpose, RandomSource, Refusal, fixed};
use crate::run::{AlgorithmState, LpGuide, Notes, Observation, Planner, Trial};
use serde::{Deserialize, Serialize};

pub(super) const DEFINITION: Definition = Definition {
    name: "attenuated-rounding",
    title: "Attenuated rounding",
    knows: Knowledge::Graph,
    play: Play::Planned(|graph, setup| {
        Ok(Box::new(Attenuated::new(graph, guided::guide(graph, setup)?, setup.arrival)))
    }),
    guarantee,
    exact: |graph, setup, work| {
        guided::exact(graph, setup, work, rounding::attenuated_probabilities)
    },
    pseudocode,
    plan_sentence: guided::plan_sentence,
    reasons,
    extras: Extras {
        is_from_another_paper: true,
        undefined: (&[Arrival::Iid], NOT_UNDER_IID),
        ..Extras::NONE
    },
};

const NOT_UNDER_IID: &str = "Under i.i.d. arrivals Algorithm 9 needs no attenuation. Choose LP \
                             rounding, or another arrival model.";

/// The probability with which each probe of an available vertex was to be made, as a run records
/// it.
#[derive(Default, Serialize, Deserialize)]
struct Attenuation(Vec<(EdgeId, f64)>);

struct Attenuated<'a> {
    inner: LpRounding<'a>,
    arrival: Arrival,
    z: Vec<f64>,
    /// For each offline vertex, Σ z over the arrivals so far.
    earlier: Vec<f64>,
}

impl<'a> Attenuated<'a> {
    pub fn new(graph: &'a Graph, guide: LpGuide, arrival: Arrival) -> Self {
        Self {
            z: guide.z(graph),
            inner: LpRounding { graph, guide },
            arrival,
            earlier: vec![0.0; graph.offline_count()],
        }
    }
}

impl Planner for Attenuated<'_> {
    fn begin(&mut self, _: RandomSource) {
        self.earlier.fill(0.0);
    }

    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        mut notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        self.inner.plan(observation, plan, notes.as_deref_mut())?;
        let graph = self.inner.graph;
        let randomness = observation.own_randomness(graph);
        let mut attenuation = Attenuation::default();
        for trial in plan {
            let Some(e) = trial.edge().filter(|&e| observation.is_available(e)) else { continue };
            let edge = graph.edges[e];
            let keep = match self.arrival {
                Arrival::Random => libm::exp(-observation.arriver.time * self.z[e]),
                _ => 1.0 / (2.0 - self.earlier[edge.u]).max(1.0),
            };
            // The coin comes before the probe, because an active probe could not be declined.
            let draw =
                |purpose: Purpose| randomness.of(purpose).at(graph.offline_keys[edge.u]).uniform();
            if draw(Purpose::Keep) >= keep {
                *trial = Trial::Simulated { edge: e, stops: draw(Purpose::Simulated) < edge.p };
            }
            if notes.is_some() {
                attenuation.0.push((e, keep));
            }
        }
        if let Some(notes) = notes {
            notes.state.set(&attenuation);
        }
        graph
            .edges_of(observation.arriver.v)
            .for_each(|e| self.earlier[graph.edges[e].u] += self.z[e]);
        Ok(())
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.inner.describe(prepared);
    }
}

fn reasons(moment: &Moment) -> Option<Panel> {
    let panel = reasons::draw(moment)?;
    let Attenuation(probes) = moment.state();
    if probes.is_empty() || moment.shown_list().is_none() {
        return Some(panel);
    }
    let in_words = |&(e, probability): &(EdgeId, f64)| {
        format!("{} with probability {}", moment.graph().edges[e].u, fixed(probability, 2))
    };
    let probes = joined(probes.iter().take(6).map(in_words), ", ");
    Some(panel.captioned(format!("With attenuation, the algorithm really probes {probes}.")))
}

fn pseudocode(setup: Setup) -> Pseudocode {
    let declining =
        [CodeLine::new(1, LineKind::Simulate, "with some probability, only simulate a probe")];
    let lines = [
        &[guided::solving(setup), CodeLine::EACH],
        guided::drawing(setup),
        &declining,
        guided::probing(setup),
    ];
    Pseudocode::new("Attenuated rounding · from another paper", &lines.concat())
}

fn guarantee(_: &Graph, setup: Setup) -> Guarantee {
    let ratio = match setup.arrival {
        Arrival::Iid => {
            return no_guarantee(
                "not defined for i.i.d. arrivals",
                NOT_UNDER_IID,
                Some("theorem-8-6"),
            );
        }
        Arrival::Random => F,
        Arrival::Fixed => 0.5,
    };
    let source = "Later work by the same authors (arXiv 2102.04325) proves this competitive ratio \
                  on a known graph, even with edge weights.";
    proved("From another paper", ratio, source, Some("theorem-7"))
}
