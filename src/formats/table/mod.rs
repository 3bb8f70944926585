//! Tables of any kind. Each reading is weighed against the whole file. One that alone fits is
//! taken, and where several do, the likeliest is taken and reported as a guess.
//!
//! The readings are `edge_list`, `matrix` and `adjacency`. The first two see the grid through a
//! `view`. `columns` gives the columns of a list of edges their roles, `margins` finds the
//! vertices' numbers around a matrix, `totals` drops sums, and `namespace` decides whether a name
//! on both sides is one vertex. `sides` finds the side that a budget describes, and `requests` reads
//! a list of edges as a log. `pasted` is no reading: it only cuts a pasted block into cells.

mod adjacency;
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

use super::cell::{CellKind, kind};
use super::grid::{Grid, SAMPLE};
use super::names::{self, is_header};
use super::reading::{ReadingNotes, Topic};
use crate::model::{Document, Error};
pub(super) use columns::ColumnLayout;
use edge_list::EdgeList;
use matrix::MatrixReader;
pub(crate) use pasted::cells;
use view::TableView;

/// The first row below any titles.
fn top_row(grid: &Grid, notes: &mut ReadingNotes) -> usize {
    let first_column = grid.columns()[0];
    let filled = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count();
    let is_title = |row: usize| {
        grid.width(row) == first_column + 1 && kind(grid.cell(row, first_column)) == CellKind::Word
    };
    let mut rows = 0..grid.height().min(if grid.has_header { 1 } else { SAMPLE });
    // Far down, a row of names is more likely to be data, unless it names both sides.
    let is_above = |header: usize| {
        names::names_both_sides(grid.cells(header))
            || (0..header).all(|row| filled(row) < filled(header) || grid.is_spaced && header <= 2)
    };
    let header = rows.clone().find(|&row| is_header(grid.cells(row)) && is_above(row));
    let top = header.or_else(|| rows.find(|&row| !is_title(row))).unwrap_or(0);
    if top > 0 && (header.is_none() || (0..top).any(|row| filled(row) > 1)) {
        notes.warn(format!(
            "The text above row {} was taken for a title and skipped.",
            grid.line(top)
        ));
    }
    top
}

/// The shapes that fit, the likeliest first.
fn fitting(
    grid: &Grid,
    edges: &Result<EdgeList, Error>,
    matrix: &MatrixReader,
) -> Vec<&'static str> {
    let edges = edges.as_ref().ok();
    if edges.is_some_and(|edges| edges.is_certain()) {
        return vec!["edges"];
    }
    let edges = edges.filter(|edges| edges.fits());
    let mut shapes = match edges {
        None if matrix.fits() || matrix.is_mostly_values() => vec!["matrix"],
        Some(edges) if matrix.fits() && matrix.is_likelier_than(edges) => vec!["matrix", "edges"],
        Some(edges) if matrix.fits() && matrix.is_a_rival_to(edges) => vec!["edges", "matrix"],
        _ => vec!["edges"],
    };
    let has_header = edges.is_some_and(EdgeList::has_header);
    if let Some(is_likely) = adjacency::weigh(grid) {
        let beats_matrix = shapes[0] != "matrix" || !matrix.is_full() && grid.is_spaced;
        if is_likely && !has_header && beats_matrix {
            shapes.insert(0, "adjacency");
        } else if is_likely || !has_header {
            shapes.push("adjacency");
        }
    }
    shapes
}

/// Reads the grid in the shape that the user has chosen, or else in the likeliest. Each shape is
/// planned on its own copy of the notes, and only the one that is read keeps them.
pub(super) fn read(grid: &Grid, notes: &mut ReadingNotes) -> Result<Document, Error> {
    if grid.height() == 0 {
        return Err(Error::new(
            "The file has only comments or empty cells. It needs rows such as “v1, u1, 0.5”.",
        ));
    }
    let (mut as_edges, as_adjacency) = (notes.clone(), notes.clone());
    let view = TableView::new(grid, top_row(grid, &mut as_edges));
    let mut as_matrix = as_edges.clone();
    let edges = EdgeList::plan(&view, &mut as_edges);
    let matrix = MatrixReader::plan(&view, &mut as_matrix);
    let shapes = if notes.chosen(Topic::Columns).is_some() {
        vec!["edges"]
    } else {
        fitting(grid, &edges, &matrix)
    };
    let shape = notes.chosen(Topic::Shape).unwrap_or(shapes[0]);
    *notes = match shape {
        "matrix" => as_matrix,
        "adjacency" => as_adjacency,
        _ => as_edges,
    };
    let is_open = shapes.len() > 1 || shapes[0] == "matrix" && matrix.is_odd();
    notes.settle_if(is_open, Topic::Shape, shapes[0]);
    match shape {
        "matrix" => matrix.read(notes),
        "adjacency" => adjacency::read(grid, notes),
        _ => edges?.read(notes),
    }
}
