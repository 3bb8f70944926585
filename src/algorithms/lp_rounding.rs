//! Algorithms 8 and 9: solve the LP of the known graph once, and let each arrival draw its probes
//! from the solution. The draw ignores which offline vertices are matched, and an active edge to a
//! matched one ends the turn unmatched. So arrivals commit independently of each other, which is
//! what the proofs and the closed form of the expected value rest on.

use super::common::guided;
use super::guarantee::{no_guarantee, proved};
use super::{Definition, Extras, Guarantee, Knowledge, Play, Setup};
use crate::analysis::evaluation::rounding;
use crate::display::narration::{CodeLine, LineKind, Pseudocode, reasons};
use crate::model::{Arrival, F, Graph, Refusal};
use crate::run::{AlgorithmState, LpGuide, Notes, Observation, Planner, Trial};

pub(super) const DEFINITION: Definition = Definition {
    name: "lp-rounding",
    title: "LP rounding",
    knows: Knowledge::Graph,
    play: Play::Planned(|graph, setup| {
        Ok(Box::new(LpRounding { graph, guide: guided::guide(graph, setup)? }))
    }),
    guarantee,
    exact: |graph, setup, work| guided::exact(graph, setup, work, rounding::edge_probabilities),
    pseudocode,
    plan_sentence: guided::plan_sentence,
    reasons: reasons::draw,
    extras: Extras { has_forms: true, ..Extras::NONE },
};

/// The planner. Attenuated rounding builds on it.
pub(super) struct LpRounding<'a> {
    pub graph: &'a Graph,
    pub guide: LpGuide,
}

impl Planner for LpRounding<'_> {
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        let randomness = observation.arrival_randomness(self.graph);
        self.guide.draw(self.graph, observation.arriver.v, randomness, plan, notes);
        Ok(())
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        prepared.set(&self.guide.note(self.graph.edge_ids()));
    }
}

fn pseudocode(setup: Setup) -> Pseudocode {
    let (title, solving) = match setup.arrival {
        Arrival::Iid => (
            "Algorithm 9 · LP rounding",
            CodeLine::new(0, LineKind::Prepare, "solve the type graph’s LP; let $x_v = f_v / r_v$"),
        ),
        _ => ("Algorithm 8 · LP rounding", guided::solving(setup)),
    };
    Pseudocode::new(
        title,
        &[&[solving, CodeLine::EACH], guided::drawing(setup), guided::probing(setup)].concat(),
    )
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    match setup.arrival {
        Arrival::Iid => proved(
            "Theorem 8.6 applies",
            F,
            "The arrivals are i.i.d. from a known distribution. The theorem allows any weights \
             and any patience.",
            Some("theorem-8-6"),
        ),
        _ if graph.is_vertex_weighted() => proved(
            "Theorem 7.1 applies",
            F,
            "The graph is known in advance and has vertex weights, so the guarantee holds for \
             every arrival order.",
            Some("theorem-7"),
        ),
        Arrival::Random => proved(
            "Theorem 7.2 applies",
            0.5,
            "The graph is known in advance and the order is random. With edge weights, Example \
             7.3 shows that the ratio 1/2 is tight for this algorithm.",
            Some("theorem-7"),
        ),
        _ => no_guarantee(
            "edge weights in adversarial order",
            "Theorem 7.1 assumes vertex weights, and Theorem 7.2 assumes a random order.",
            Some("theorem-7"),
        ),
    }
}
