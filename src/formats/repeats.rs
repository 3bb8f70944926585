//! Merges several rows for one edge, in the way that the user has chosen.

use super::reading::{ReadingNotes, Topic};
use super::records::Place;
use crate::display::markup::plural;
use crate::model::{Builder, Cause, EdgeEntry, Field, quote};

/// Adds edges to a document, and keeps count of those that were there already.
pub(super) struct Repeats<'a> {
    /// An answer to [`Topic::Repeats`].
    policy: &'a str,
    count: usize,
    /// The first repeated edge, in words.
    first: String,
}

impl<'a> Repeats<'a> {
    pub fn new(policy: &'a str) -> Self {
        Self { policy, count: 0, first: String::new() }
    }

    /// Adds an edge, or merges it with its earlier row. A sum is of the weights, unless only
    /// probabilities are given.
    pub fn add(
        &mut self,
        builder: &mut Builder,
        edge: EdgeEntry,
        place: Place,
        lacks_p: bool,
    ) -> Result<(), Cause> {
        let Some(at) = builder.find_edge(edge.u, edge.v) else { return builder.edge(edge) };
        let doc = &mut builder.doc;
        self.count += 1;
        if self.count == 1 {
            let (from, to) = (quote(&doc.online[edge.v].id), quote(&doc.offline[edge.u].id));
            self.first = format!("{from} to {to} in {place}");
        }
        let earlier = &doc.edges[at];
        match self.policy {
            "first" => {}
            "last" => doc.edges[at] = edge,
            "sum" if edge.weight.is_none() && !lacks_p => {
                let sum = earlier.p.value + edge.p.value;
                doc.edges[at].p = Field::P.check(sum.into()).map_err(|_| {
                    Cause(format!(
                        "the sum of this edge’s probabilities, {} and {}, is above 1",
                        earlier.p, edge.p
                    ))
                })?
            }
            "sum" if earlier.p.value == edge.p.value => {
                let sum = doc.weight_of(earlier).value + doc.weight_of(&edge).value;
                doc.edges[at].weight = Some(Field::Weight.check(sum.into())?);
            }
            _ => {
                return builder.edge(edge).map_err(|cause| {
                    Cause(format!("{cause}, or say how to merge repeated edges (--repeats)"))
                });
            }
        }
        Ok(())
    }

    /// If any edge was repeated, notes how the rows were merged, and warns of it.
    pub fn report(&self, guess: &'static str, notes: &mut ReadingNotes) {
        if self.count > 0 {
            notes.settle(Topic::Repeats, guess);
            notes.warn(format!(
                "{} merged. The first is {}.",
                plural(
                    self.count,
                    "repeated or parallel edge was",
                    "repeated or parallel edges were"
                ),
                self.first
            ));
        }
    }
}
