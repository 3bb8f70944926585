//! StochasticGreedy (Algorithm 1): one probe, of the free neighbour with the largest w·p.

use super::common::greedy;
use super::guarantee::{proved, uncovered};
use super::{Charging, Definition, Extras, Guarantee, Knows, Play, Setup};
use crate::analysis::evaluation::states;
use crate::display::narration::{Does, Line, Moment, Pseudocode, reasons};
use crate::model::{F, Graph, short};

pub(super) const DEFINITION: Definition = Definition {
    name: "stochastic-greedy",
    title: "StochasticGreedy",
    knows: Knows::Arrival,
    play: Play::Planned(|_, _| Ok(Box::new(greedy::Greedy { most_probes: 1 }))),
    guarantee,
    exact: states::edge_chances,
    pseudocode: |_| Pseudocode::new("Algorithm 1 · StochasticGreedy", &LINES),
    tells,
    reasons: reasons::by_gain,
    extras: Extras { charging: Some(|_| Charging::Beta), ..Extras::NONE },
};

const LINES: [Line; 4] = [
    Line::EACH,
    Line::new(1, Does::Plan, "pick the available $u$ with the largest $w_u p_{u v}$"),
    Line::new(1, Does::Probe, "probe the edge $(u, v)$"),
    Line::new(1, Does::Match, "if it is active, match $v$ to $u$"),
];

fn tells(moment: &Moment) -> String {
    moment.unless_stuck(|v, names| {
        let edge = moment.graph().edges[moment.list()[0]];
        let (w, p, gain) = (short(edge.w), short(edge.p), short(edge.gain()));
        format!("For {v}, greedy picks {names}, whose weight × probability = {w} × {p} = {gain} is the largest among \
             the available neighbours.")
    })
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    let own = if graph.has_unit_patience() {
        let why = "The graph has vertex weights, and no vertex can probe twice.";
        proved("Theorem 4.1 applies", F, why, Some("theorem-4-1"))
    } else {
        let why = "Theorem 4.1 assumes patience 1. StochasticGreedy makes only one probe, even when more are allowed.";
        uncovered("patience above 1", why, Some("patience"))
    };
    greedy::guarantee(graph, setup, own)
}
