//! A person picks the probes, and each choice is priced against the best online policy.

use super::guarantee::uncovered;
use super::{Definition, Extras, Knows, Play};
use crate::display::narration::{Does, Line, Moment, Pseudocode, reasons};
use crate::model::short;

pub(super) const DEFINITION: Definition = Definition {
    name: "manual",
    title: "Play it yourself",
    knows: Knows::Graph,
    play: Play::ByHand,
    guarantee: |_, _| {
        uncovered(
            "you choose the probes",
            "Each of your choices is compared with the best online policy’s, in expectation.",
            Some("model"),
        )
    },
    exact: |_, _, _| Ok(None),
    pseudocode: |_| {
        Pseudocode::new(
            "Play it yourself",
            &[Line::EACH, PICK, Line::PROBE_CHOSEN, Line::MATCH_CHOSEN],
        )
    },
    tells,
    reasons: |moment| reasons::choice(moment, "Your last choice"),
    extras: Extras::NONE,
};

const PICK: Line = Line::new(1, Does::Choose, "you pick an edge, or end the turn");

fn tells(moment: &Moment) -> String {
    let act = moment.chosen_move();
    match moment.choice().and_then(|choice| choice.cost()) {
        None => {
            format!("You {act}. This graph is too large to compare your choice with the best one.")
        }
        Some(0.0) => {
            format!("You {act}: {{+|an optimal choice}}. It loses nothing in expectation.")
        }
        Some(cost) => format!(
            "You {act}. In expectation, that {{-|loses {}}} compared with the best online choice.",
            short(cost)
        ),
    }
}
