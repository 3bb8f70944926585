//! GreedyProbe (Algorithm 2): probe the free neighbours by falling w·p.

use super::guarantee::{proved, uncovered};
use super::{Charging, Definition, Extras, Guarantee, Knows, Play, Setup, greedy, theorem_4_6_case};
use crate::evaluation::states;
use crate::model::{F, Graph};
use crate::story::{Does, Line, Moment, Pseudocode, reasons};

pub(super) const DEFINITION: Definition = Definition {
    name: "greedy-probe",
    title: "GreedyProbe",
    knows: Knows::Arrival,
    play: Play::Planned(|_, _| Ok(Box::new(greedy::Greedy { most_probes: usize::MAX }))),
    guarantee,
    exact: states::edge_chances,
    pseudocode: |_| Pseudocode::new("Algorithm 2 · GreedyProbe", &[Line::EACH, LIST, Line::PROBE, Line::MATCH]),
    tells,
    reasons: reasons::by_gain,
    extras: Extras { charging: Some(|_| Charging::Phi), ..Extras::NONE },
};

const LIST: Line = Line::new(1, Does::Plan, "list the $ℓ_v$ free $u$ with the largest $w_u p_{u v}$");

fn tells(moment: &Moment) -> String {
    moment.unless_stuck(|v, names| format!("{v} ranks its free neighbours by weight × chance, and will try {names}."))
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    let own = match theorem_4_6_case(graph) {
        Some(case) => proved("Theorem 4.6 applies", F, format!("The weights are on the offline vertices and {case}."), Some("theorem-4-6")),
        None => uncovered(
            "outside Theorem 4.6",
            "It needs equal weights, or one probability at each online vertex, or patience 1. None holds here.",
            Some("theorem-4-6"),
        ),
    };
    greedy::guarantee(graph, setup, own)
}
