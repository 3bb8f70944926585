//! A run in words: one sentence a step, the pseudocode, and why each probe was chosen.

mod moment;
mod pseudocode;
pub(crate) mod reasons;
pub(crate) mod review;
mod sentence;

use crate::model::Arrival;
use crate::run::Run;
pub(crate) use moment::Moment;
pub(crate) use pseudocode::{CodeLine, LineKind, Pseudocode};
pub(crate) use reasons::dp_table;
pub(crate) use sentence::{amount, sentence};

/// Markup for the vertex whose turn it is, with its copy under i.i.d. arrivals.
fn who(run: &Run, turn: usize) -> String {
    let arriver = run.turns[turn].arriver;
    if run.conditions.arrival == Arrival::Iid {
        format!("{}#{}", arriver.v, arriver.copy)
    } else {
        arriver.v.to_string()
    }
}
