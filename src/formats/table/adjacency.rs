//! A table read as an adjacency list: on each row a vertex, and then its neighbours.

use super::namespace;
use super::view::TableView;
use crate::formats::grid::Grid;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::{self, EdgeRecord, Meanings, Place};
use crate::formats::repeats::Repeats;
use crate::formats::separator::is_arrow;
use crate::model::{Document, Error, limits};

/// The vertex of a row, in the first of `columns`, and its neighbours in the others. A colon or an
/// arrow may follow the vertex.
pub(super) fn row_of<'g>(
    grid: &'g Grid,
    row: usize,
    columns: &[usize],
) -> (&'g str, impl Iterator<Item = &'g str>) {
    let first = grid.cell(row, columns[0]);
    let (head, rest) = match first.split_once(": ") {
        _ if grid.separator.is_none() => (first, ""),
        parts => parts.unwrap_or((first.strip_suffix(':').unwrap_or(first), "")),
    };
    let filled = columns[1..].iter().take_while(move |&&column| column < grid.width(row));
    let neighbours = [rest].into_iter().chain(filled.map(move |&column| grid.cell(row, column)));
    let neighbours = neighbours.map(|cell| cell.trim().trim_end_matches(','));
    (head, neighbours.filter(|cell| !["", ":"].contains(cell) && !is_arrow(cell)))
}

/// Reads the rows of data. One without neighbours adds a vertex and no edge.
pub(super) fn read(
    view: &TableView,
    columns: &[usize],
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let grid = view.grid;
    if let Some(row) = view.body().find(|&row| grid.cell(row, columns[0]).is_empty()) {
        return Err(Error::at(grid.place(row, columns[0]), "the vertex is missing; fill it in"));
    }
    let entries = view.body().flat_map(|row| {
        let (head, mut others) = row_of(grid, row, columns);
        [others.next()].into_iter().chain(others.map(Some)).map(move |other| (row, head, other))
    });
    // Each edge may be listed from both its ends.
    let entries: Vec<_> = entries.take(2 * (limits::EDGES + limits::VERTICES) + 1).collect();
    if entries.len() > 2 * (limits::EDGES + limits::VERTICES) {
        return Err(Error::new(
            "The adjacency list has more than 1,000,000 edges, which is the limit.",
        ));
    }
    let record = |at: usize| {
        let (row, head, neighbour) = entries[at];
        EdgeRecord {
            place: Place::new("row", grid.line(row)),
            online: Some(head),
            offline: neighbour,
            values: Default::default(),
        }
    };
    records::check_ids(entries.len(), &record)?;
    let is_second = notes.settle(Topic::Online, "first") != "first";
    let turned = namespace::turned(entries.len(), &record, !view.has_header(), notes);
    let turn = |at: usize| record(at).turned((turned.get(at) == Some(&true)) != is_second);
    records::assemble(
        entries.len(),
        &turn,
        &|_, field| field.name().into(),
        Meanings::default(),
        Repeats::new("same", notes),
        notes,
    )
}
