//! The numbers that the rows of a table state about their vertices. Any number of a vertex's rows
//! may state one, but not differently.

use crate::model::{Cause, Document, Field, Number, Offline, Vertex, quote};

/// What a field describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Online,
    Offline,
    Edge,
}

impl Owner {
    /// Whose a field is. A weight is its offline vertex's only in a row without an edge.
    pub fn of(field: Field) -> Self {
        match field {
            Field::Patience | Field::Rate | Field::ProbeBudget | Field::Leave => Owner::Online,
            Field::Weight | Field::Capacity | Field::Budget | Field::OfflinePatience => {
                Owner::Offline
            }
            Field::P | Field::Cost | Field::Rounds => Owner::Edge,
        }
    }

    /// What messages call it.
    pub fn noun(self) -> &'static str {
        match self {
            Owner::Online => "online vertex",
            Owner::Offline => "offline vertex",
            Owner::Edge => "edge",
        }
    }
}

/// What a field means, as in “read as the budget of each offline vertex”.
pub(super) fn meaning(field: Field) -> String {
    let noun = match field {
        Field::OfflinePatience => "patience",
        Field::ProbeBudget => "probe budget",
        Field::Cost => "probe cost",
        Field::Leave => "leaving probability",
        _ => field.name(),
    };
    format!("the {noun} of each {}", Owner::of(field).noun())
}

/// Which weights and rates the rows so far have stated. Unlike the other numbers, these have a value
/// before that.
#[derive(Default)]
pub(super) struct VertexNumbers {
    has_weight: Vec<bool>,
    has_rate: Vec<bool>,
}

/// Marks the vertex at this place, and says whether it was marked before.
fn mark(marks: &mut Vec<bool>, at: usize) -> bool {
    marks.resize(marks.len().max(at + 1), false);
    std::mem::replace(&mut marks[at], true)
}

impl VertexNumbers {
    /// Whether a row without an edge has stated the weight of `u`.
    pub fn has_weight(&self, u: Offline) -> bool {
        self.has_weight.get(u.0) == Some(&true)
    }

    /// Gives a vertex one of its numbers, or refuses a value that differs from an earlier row's.
    pub fn state(
        &mut self,
        doc: &mut Document,
        vertex: Vertex,
        field: Field,
        number: &Number,
    ) -> Result<(), Cause> {
        let (slot, was_stated) = match (vertex, field) {
            (Vertex::Offline(u), Field::Weight) => {
                (&mut doc.offline[u].weight, mark(&mut self.has_weight, u.0))
            }
            (Vertex::Online(v), Field::Rate) => {
                (&mut doc.online[v].rate, mark(&mut self.has_rate, v.0))
            }
            (Vertex::Online(v), Field::Patience) => {
                (doc.online[v].patience.get_or_insert_with(|| number.clone()), true)
            }
            _ => (doc.limit_mut(vertex, field)?.get_or_insert_with(|| number.clone()), true),
        };
        if !was_stated {
            slot.clone_from(number);
        }
        if slot.value == number.value {
            return Ok(());
        }
        let earlier = slot.clone();
        Err(Cause(format!(
            "{} has {} {earlier} in an earlier row and {number} here; make them agree",
            quote(doc.id(vertex)),
            field.name()
        )))
    }
}
