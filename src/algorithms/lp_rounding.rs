//! Algorithms 8 and 9: solve the LP of the known graph once, and let each arrival draw its probes from it.
//! The draw ignores which offline vertices are taken; an active edge to one ends the turn unmatched.

use super::common::guided;
use super::guarantee::{proved, uncovered};
use super::{Definition, Extras, Guarantee, Knows, Play, Setup};
use crate::analysis::evaluation::rounding;
use crate::display::narration::{Does, Line, Pseudocode, reasons};
use crate::model::{Arrival, F, Graph, Refusal};
use crate::run::AlgorithmState;
use crate::run::{Guide, Notes, Planner, Sight, Trial};

pub(super) const DEFINITION: Definition = Definition {
    name: "lp-rounding",
    title: "LP rounding",
    knows: Knows::Graph,
    play: Play::Planned(|graph, setup| {
        Ok(Box::new(LpRounding { graph, guide: guided::guide(graph, setup)? }))
    }),
    guarantee,
    exact: |graph, setup, work| guided::exact(graph, setup, work, rounding::edge_chances),
    pseudocode,
    tells: guided::tells,
    reasons: reasons::draw,
    extras: Extras { has_forms: true, ..Extras::NONE },
};

pub(super) struct LpRounding<'a> {
    pub graph: &'a Graph,
    pub guide: Guide,
}

impl Planner for LpRounding<'_> {
    fn plan(
        &mut self,
        sight: &Sight,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal> {
        self.guide.draw(self.graph, sight.arriver.v, sight.own_dice(self.graph), plan, notes);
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
            Line::new(0, Does::Prepare, "solve the type graph’s LP; let $x_v = f_v / r_v$"),
        ),
        _ => ("Algorithm 8 · LP rounding", guided::solving(setup)),
    };
    Pseudocode::new(
        title,
        &[&[solving, Line::EACH], guided::drawing(setup), guided::probing(setup)].concat(),
    )
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    match setup.arrival {
        Arrival::Iid => proved(
            "Theorem 8.6 applies",
            F,
            "The arrivals are i.i.d. from a known distribution. The theorem allows any weights and any patience.",
            Some("theorem-8-6"),
        ),
        _ if graph.is_vertex_weighted() => proved(
            "Theorem 7.1 applies",
            F,
            "The graph is known in advance and has vertex weights, so the guarantee holds for every arrival order.",
            Some("theorem-7"),
        ),
        Arrival::Random => proved(
            "Theorem 7.2 applies",
            0.5,
            "The graph is known in advance and the order is random. With edge weights, Example 7.3 shows that the \
             ratio 1/2 is tight for this algorithm.",
            Some("theorem-7"),
        ),
        _ => uncovered(
            "edge weights in adversarial order",
            "Theorem 7.1 assumes vertex weights, and Theorem 7.2 assumes a random order.",
            Some("theorem-7"),
        ),
    }
}
