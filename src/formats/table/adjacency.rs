//! A table read as an adjacency list: on each row a vertex, and then its neighbours.

use super::namespace;
use crate::formats::cell::{CellKind, kind};
use crate::formats::grid::Grid;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::{self, EdgeRecord, Place};
use crate::formats::repeats::Repeats;
use crate::model::{Document, Error, limits};
use std::collections::HashSet;

/// The vertex of a row and its neighbours. A colon may follow the vertex.
fn row_of<'g>(grid: &'g Grid, row: usize) -> (&'g str, impl Iterator<Item = &'g str>) {
    let first = grid.cell(row, 0);
    let (head, rest) =
        first.split_once(": ").unwrap_or((first.strip_suffix(':').unwrap_or(first), ""));
    let others = [rest].into_iter().chain(grid.cells(row).skip(1));
    let neighbours = others
        .map(|cell| cell.trim().trim_end_matches(','))
        .filter(|cell| !["", ":", "->"].contains(cell));
    (head, neighbours)
}

fn neighbours<'g>(grid: &'g Grid, row: usize) -> impl Iterator<Item = &'g str> {
    let (_, neighbours) = row_of(grid, row);
    neighbours
}

/// `None` if the table cannot be an adjacency list, and otherwise whether it is likely to be.
pub(super) fn weigh(grid: &Grid) -> Option<bool> {
    let (mut heads, mut seconds) = (HashSet::new(), HashSet::new());
    // The fewest and the most neighbours in a row.
    let (mut fewest, mut most) = (usize::MAX, 0);
    let is_id = |cell: &str| {
        matches!(kind(cell), CellKind::Word)
            && !(grid.is_spaced && cell.ends_with('.'))
            && cell.split(' ').nth(5).is_none()
            || cell.bytes().all(|byte| byte.is_ascii_digit())
    };
    let mut has_colons = true;
    for row in 0..grid.height() {
        let (head, mut others) = row_of(grid, row);
        if head.is_empty()
            || !is_id(head)
            || !heads.insert(head)
            || !neighbours(grid, row).all(is_id)
        {
            return None;
        }
        let degree = neighbours(grid, row).count();
        fewest = fewest.min(degree);
        most = most.max(degree);
        has_colons &= head.len() < grid.cell(row, 0).len();
        seconds.extend(others.next());
    }
    // What stands where a value would: names, or ids that other rows have too.
    let later = || (0..grid.height()).flat_map(|row| neighbours(grid, row).skip(1));
    let is_known =
        later().any(|cell| seconds.contains(cell) || heads.contains(cell) && fewest == 0);
    let are_words = later().any(|cell| kind(cell) == CellKind::Word);
    let is_ragged = fewest < most;
    let is_said = has_colons
        || grid.comments.iter().any(|(_, comment)| {
            comment.contains("GMT") || comment.to_lowercase().contains("adjacency list")
        });
    let are_ids_words = seconds.iter().any(|cell| kind(cell) == CellKind::Word);
    let is_possible = is_said || most >= 2 && (are_words || is_ragged && !are_ids_words);
    is_possible.then_some(is_said || is_known || is_ragged && (are_words || most >= 3))
}

/// Reads every row of the grid. One without neighbours adds a vertex and no edge.
pub(super) fn read(grid: &Grid, notes: &mut ReadingNotes) -> Result<Document, Error> {
    let entries = (0..grid.height()).flat_map(|row| {
        let (head, others) = row_of(grid, row);
        let is_alone = neighbours(grid, row).next().is_none();
        others.map(Some).chain(is_alone.then_some(None)).map(move |other| (row, head, other))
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
    let is_second = notes.settle(Topic::Online, "first") != "first";
    let turned = namespace::turned(entries.len(), &record, true, notes);
    let turn = |at: usize| record(at).turned((turned.get(at) == Some(&true)) != is_second);
    records::assemble(
        entries.len(),
        &turn,
        &|_, field| field.name().into(),
        Repeats::new("same", notes),
        notes,
    )
}
