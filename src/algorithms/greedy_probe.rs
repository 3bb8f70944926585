//! GreedyProbe (Algorithm 2): probe the free neighbours by falling w·p.

use super::common::greedy;
use super::guarantee::{proved, uncovered};
use super::{Charging, Definition, Extras, Guarantee, Knows, Play, Setup, theorem_4_6_case};
use crate::analysis::evaluation::states;
use crate::display::narration::{Does, Line, Moment, Pseudocode, reasons};
use crate::model::{F, Graph};

pub(super) const DEFINITION: Definition = Definition {
    name: "greedy-probe",
    title: "GreedyProbe",
    knows: Knows::Arrival,
    play: Play::Planned(|_, _| Ok(Box::new(greedy::Greedy { most_probes: usize::MAX }))),
    guarantee,
    exact: states::edge_chances,
    pseudocode: |_| {
        Pseudocode::new("Algorithm 2 · GreedyProbe", &[Line::EACH, LIST, Line::PROBE, Line::MATCH])
    },
    tells,
    reasons: reasons::by_gain,
    extras: Extras { charging: Some(|_| Charging::Phi), ..Extras::NONE },
};

const LIST: Line =
    Line::new(1, Does::Plan, "list the $ℓ_v$ available $u$ with the largest $w_u p_{u v}$");

fn tells(moment: &Moment) -> String {
    moment.unless_stuck(|v, names| {
        format!(
            "{v} sorts its available neighbours by weight × probability, and will probe {names}."
        )
    })
}

fn guarantee(graph: &Graph, setup: Setup) -> Guarantee {
    let own = match theorem_4_6_case(graph) {
        Some(case) => proved(
            "Theorem 4.6 applies",
            F,
            format!("The graph has vertex weights, and {case}."),
            Some("theorem-4-6"),
        ),
        None => uncovered(
            "outside Theorem 4.6",
            "Theorem 4.6 assumes equal weights, or patience 1, or that each online vertex has the same probability on \
             all its edges. This graph satisfies none of the three.",
            Some("theorem-4-6"),
        ),
    };
    greedy::guarantee(graph, setup, own)
}
