//! Tables of any kind. `weighing` lists the ways in which a table could be read, and scores them.
//! The best is read, and `alternatives` offers those that come close.
//!
//! The parsers are `edge_list`, `matrix` and `adjacency`, which see the grid through a `view`.
//! `columns` holds the roles of the columns of a list of edges, `margins` finds the vertices'
//! numbers around a matrix, `totals` drops sums, and `namespace` decides whether a name on both
//! sides is one vertex. `sides` finds the side that a budget describes, and `requests` reads a list
//! of edges as a log. `pasted` is no reading: it only cuts a pasted block into cells.

mod adjacency;
mod alternatives;
mod columns;
mod edge_list;
mod margins;
mod matrix;
mod namespace;
mod pasted;
mod requests;
mod sides;
mod totals;
mod view;
mod weighing;

use super::grid::{Grid, TableText};
use super::reading::ReadingNotes;
use crate::model::{Document, Error};
pub(super) use columns::ColumnLayout;
pub(crate) use pasted::cells;
use weighing::{Candidate, Cut, Shape};

/// Reads a table that is still text, and may be cut into cells in several ways.
pub(super) fn read_text(text: &TableText, notes: &mut ReadingNotes) -> Result<Document, Error> {
    read_best(&weighing::likely_cuts(text, notes), notes)
}

/// Reads a table whose cells are known.
pub(super) fn read(grid: Grid, notes: &mut ReadingNotes) -> Result<Document, Error> {
    read_best(&[grid.into()], notes)
}

/// Takes the best reading of any of these cuts, among those that agree with the user's answers.
fn read_best(cuts: &[Cut], notes: &mut ReadingNotes) -> Result<Document, Error> {
    let (ranked, untouched) = (weighing::ranked(cuts, notes), notes.clone());
    let Some(best) = ranked.first() else {
        return Err(cuts.iter().find_map(|cut| cut.grid.fault.clone()).unwrap_or_else(|| {
            Error::new(
                "The file has only comments, empty cells or lines that are skipped. It needs rows \
                 such as “v1, u1, 0.5”.",
            )
        }));
    };
    let doc = parse(best, notes);
    alternatives::offer(&ranked, doc.as_ref().ok(), &untouched, notes);
    doc
}

/// Reads the whole table as the candidate has it, and warns of all that is suspect in that.
fn parse(candidate: &Candidate, notes: &mut ReadingNotes) -> Result<Document, Error> {
    let view = &*candidate.view;
    view.grid.fault.clone().map_or(Ok(()), Err)?;
    candidate.warn(notes);
    match &candidate.shape {
        Shape::Edges(layout) => edge_list::read(view, layout, notes),
        Shape::Matrix(layout) => matrix::read(view, layout, notes),
        Shape::Adjacency(columns) => adjacency::read(view, columns, notes),
    }
}
