//! A run in words: one sentence a step, the pseudocode, and why each probe was chosen.

pub(crate) mod formulations;
mod pseudocode;
mod reasons;
mod sentence;

pub(crate) use pseudocode::Pseudocode;
pub(crate) use reasons::{dp_table, reasons};
pub(crate) use sentence::{sentence, summary};

use crate::algorithms::Run;
use crate::model::Arrival;

/// Markup for the vertex whose turn it is, with its copy under i.i.d. arrivals.
fn who(run: &Run, turn: usize) -> String {
    let arriver = run.turns[turn].arriver;
    if run.setup.arrival == Arrival::Iid { format!("{}#{}", arriver.v, arriver.copy) } else { arriver.v.to_string() }
}
