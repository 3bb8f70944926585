//! Balance with sampling without replacement (Huang, Lee, Lu and Shu, arXiv 2410.06868).

use super::water::{self, Balance};
use super::{Definition, Knows, Play, baseline, scored};
use crate::story::{Does, Line, Pseudocode};

pub(super) const DEFINITION: Definition = Definition {
    name: "balance-swor",
    title: "Balance SWOR",
    knows: Knows::Arrival,
    play: Play::Planned(|graph, _| scored::planner(graph, Balance::new(graph, |_| 1.0))),
    guarantee: |graph, setup| baseline::never_idle(graph, setup, PUBLISHED),
    exact: baseline::sampled,
    pseudocode: |_| Pseudocode::new("Balance SWOR · Huang, Lee, Lu and Shu", &[Line::EACH, water::POUR, DRAW, Line::PROBE, Line::MATCH]),
    tells: water::tells,
    reasons: |moment| scored::reasons(moment, &["Level before", "Chance"], CAPTION),
    extras: water::EXTRAS,
};

const PUBLISHED: &str = "Huang, Lee, Lu and Shu (arXiv 2410.06868) prove 0.513 for such sampling, with sure edges and equal \
    weights. This is the form in their experiments, with levels capped at 1.";
const DRAW: Line = Line::new(1, Does::Plan, "draw free $u$ in proportion to their water");
const CAPTION: &str = "The chance of being drawn first is in proportion to the water that the vertex gets now.";
