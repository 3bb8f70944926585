//! Poisson online correlated selection (Huang, Shu and Yan, arXiv 2203.02883).

use super::common::baseline;
use super::common::reference::{self, Reference};
use super::common::scored::{self, Order, Rule};
use super::{Definition, Knowledge, Play, Setup};
use crate::display::narration::{CodeLine, LineKind, Pseudocode};
use crate::model::{Edge, EdgeId, Graph, Star};
use crate::run::{AlgorithmState, PlannerResult};
use std::sync::Arc;

pub(super) const DEFINITION: Definition = Definition {
    name: "poisson-ocs",
    title: "Poisson OCS",
    knows: Knowledge::Graph,
    play: Play::Planned(planner),
    guarantee: |_, _| baseline::unproved(PUBLISHED),
    exact: baseline::sampled,
    pseudocode: |_| {
        Pseudocode::new(
            "Poisson OCS · Huang, Shu and Yan",
            &[reference::FIND, CodeLine::EACH, DRAW, CodeLine::PROBE, CodeLine::MATCH],
        )
    },
    plan_sentence: |moment| {
        reference::draw_sentence(moment, "their {x|x}, scaled up where X is large")
    },
    reasons: |moment| scored::reasons(moment, &["x", "Prob."], CAPTION),
    extras: reference::WITH_TOTALS,
};

const PUBLISHED: &str = "Huang, Shu and Yan (arXiv 2203.02883) prove a competitive ratio of 0.716 \
                         for i.i.d. arrivals with deterministic edges and vertex weights, taking \
                         x from their own LP. Here x comes from sampled matchings or from LP-new.";
const DRAW: CodeLine = CodeLine::new(
    1,
    LineKind::Plan,
    "sample available $u$ in proportion to $x_{u v} exp(X_u · \\text{time})$",
);
const CAPTION: &str = "X is the probability that an optimal matching, or the solution of LP-new, \
                       uses the vertex. The time is the fraction of the arrivals that came \
                       earlier.";

struct Boosted {
    reference: Arc<Reference>,
    arrivals: usize,
    time: f64,
}

fn planner(graph: &Graph, setup: Setup) -> PlannerResult<'_> {
    let (reference, arrivals) = (Reference::of(graph, setup)?, graph.arrival_count(setup.arrival));
    scored::planner(graph, Boosted { reference, arrivals, time: 0.0 })
}

impl Rule for Boosted {
    const ORDER: Order = Order::Drawn;

    fn arrive(&mut self, _: &Star, earlier: usize) -> f64 {
        self.time = earlier as f64 / self.arrivals as f64;
        self.time
    }

    fn weigh(&self, id: EdgeId, edge: &Edge) -> [f64; 2] {
        let x = self.reference.x[id];
        [x, x * libm::exp(self.time * self.reference.totals[edge.u])]
    }

    fn describe(&self, prepared: &mut AlgorithmState) {
        self.reference.describe(prepared);
    }
}
