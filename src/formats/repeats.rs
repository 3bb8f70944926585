//! Merges several rows for one edge, in the way that the user has chosen.

use super::reading::{ReadingNotes, Topic};
use super::records::Place;
use crate::display::markup::plural;
use crate::model::{Builder, Cause, EdgeEntry, Error, Field, quote};

/// Adds edges to a document, and keeps count of those that were there already.
pub(super) struct Repeats<'a> {
    /// An answer to [`Topic::Repeats`].
    policy: &'a str,
    /// The answer if the user gives none.
    guess: &'static str,
    /// The rows are those of a list of edges, and so could be the requests of a log.
    may_be_log: bool,
    count: usize,
    /// The first repeated edge, in words.
    first: String,
}

impl<'a> Repeats<'a> {
    /// Merges as the user has chosen, or else as `guess` says.
    pub fn new(guess: &'static str, notes: &ReadingNotes<'a>) -> Self {
        let policy = notes.chosen(Topic::Repeats).unwrap_or(guess);
        Self { policy, guess, may_be_log: false, count: 0, first: String::new() }
    }

    /// For the rows of a list of edges, which the user may have read as a log.
    pub fn of_edge_list(notes: &ReadingNotes<'a>) -> Self {
        Self { may_be_log: true, ..Self::new("same", notes) }
    }

    /// Whether the rows are requests, so that an edge comes again with each arrival of its type.
    pub fn is_log(&self) -> bool {
        self.policy == "log"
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
        let cost = |edge: &EdgeEntry| edge.cost.as_ref().map_or(1.0, |cost| cost.value);
        match self.policy {
            "log" => {
                return builder.edge(edge).map_err(|cause| {
                    Cause(format!("{cause}, or give requests that differ different ids"))
                });
            }
            "sum" if cost(earlier) != cost(&edge) => {
                return Err(
                    "the rows of this edge have different probe costs; make them agree".into()
                );
            }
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

    /// If any edge was repeated, notes how the rows were merged, and warns of it. It refuses to take
    /// for a log what cannot be one.
    pub fn report(&self, notes: &mut ReadingNotes) -> Result<(), Error> {
        if self.count > 0 || self.is_log() {
            notes.settle(Topic::Repeats, self.guess);
        }
        if self.is_log() && !self.may_be_log {
            return Err(Error::new(
                "Only a table with one edge in each row can be read as a log. Give the arrivals in \
                 a second file, with one id on each line.",
            ));
        }
        if self.count > 0 && !self.is_log() {
            let (one, many) = ("repeated or parallel edge was", "repeated or parallel edges were");
            let mut warning =
                format!("{} merged. The first is {}.", plural(self.count, one, many), self.first);
            if self.may_be_log && self.policy == "same" {
                warning +=
                    " If its id arrives again there, read the table as a log (--repeats log).";
            }
            notes.warn(warning);
        }
        Ok(())
    }
}
