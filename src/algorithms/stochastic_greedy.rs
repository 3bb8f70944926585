//! StochasticGreedy (Algorithm 1): make one probe, of the available neighbour with the largest w·p.

use super::common::greedy;
use super::guarantee::{no_guarantee, proved};
use super::{Charging, Definition, Extras, Guarantee, Knowledge, Play, Setup};
use crate::analysis::evaluation::states;
use crate::display::narration::{CodeLine, LineKind, Moment, Pseudocode, reasons};
use crate::model::{F, Graph, short};

pub(super) const DEFINITION: Definition = Definition {
    name: "stochastic-greedy",
    title: "StochasticGreedy",
    knows: Knowledge::Arrival,
    play: Play::Planned(|_, _| Ok(Box::new(greedy::Greedy { most_probes: 1 }))),
    guarantee,
    exact: states::edge_probabilities,
    pseudocode: |_| Pseudocode::new("Algorithm 1 · StochasticGreedy", &LINES),
    plan_sentence,
    reasons: reasons::by_gain,
    extras: Extras { charging: Some(|_| Charging::Beta), ..Extras::NONE },
};

const LINES: [CodeLine; 4] = [
    CodeLine::EACH,
    CodeLine::new(1, LineKind::Plan, "pick the available $u$ with the largest $w_u p_{u v}$"),
    CodeLine::new(1, LineKind::Probe, "probe the edge $(u, v)$"),
    CodeLine::new(1, LineKind::Match, "if it is active, match $v$ to $u$"),
];

fn plan_sentence(moment: &Moment) -> String {
    moment.unless_stuck(|v, names| {
        let edge = moment.graph().edges[moment.list()[0]];
        let (w, p, gain) = (short(edge.w), short(edge.p), short(edge.gain()));
        format!(
            "For {v}, greedy picks {names}, whose weight × probability = {w} × {p} = {gain} is \
             the largest among the available neighbours."
        )
    })
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    let in_random_order = if graph.has_unit_patience() {
        let why = "The graph has vertex weights, and no vertex can probe twice.";
        proved("Theorem 4.1 applies", F, why, Some("theorem-4-1"))
    } else {
        let why = "Theorem 4.1 assumes patience 1. StochasticGreedy makes only one probe, even \
                   when more are allowed.";
        no_guarantee("patience above 1", why, Some("patience"))
    };
    greedy::guarantee(graph, setup, in_random_order)
}
