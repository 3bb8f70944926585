//! A run in words: one sentence a step, the pseudocode, and why each probe was chosen.

mod limits;
mod moment;
mod pseudocode;
pub(crate) mod reasons;
pub(crate) mod review;
mod sentence;
#[cfg(test)]
mod tests;
mod totals;

use crate::model::Graph;
use crate::run::Run;
pub(crate) use limits::{LIMIT_DUALS_TITLE, about_limit_duals, how_to_play, offer};
pub(crate) use moment::Moment;
pub(crate) use pseudocode::{CodeLine, LineKind, Pseudocode};
pub(crate) use reasons::dp_table;
pub(crate) use sentence::{amount, sentence};
pub(crate) use totals::totals;

/// Markup for the vertex whose turn it is, with its copy if it is a type.
fn who(graph: &Graph, run: &Run, turn: usize) -> String {
    let arriver = run.turns[turn].arriver;
    if graph.has_types(run.conditions.arrival) {
        format!("{}#{}", arriver.v, arriver.copy)
    } else {
        arriver.v.to_string()
    }
}
