//! Matrices of probabilities, with or without labels. A row is an online vertex.

use super::grid::{Grid, SAMPLE};
use super::reading::{Notes, Topic};
use super::records::{self, Record, numeric};
use crate::model::{Document, Error, limits, quote};

/// The cells of a block pasted from a spreadsheet. Empty ones keep their place.
#[cfg(target_arch = "wasm32")]
pub(crate) fn cells(text: &str) -> Vec<Vec<String>> {
    let split = |line: &str| -> Vec<String> {
        let parts: Vec<&str> = match ['\t', ';'].into_iter().find(|&mark| text.contains(mark)) {
            Some(mark) => line.split(mark).collect(),
            None if text.contains(", ")
                || text
                    .lines()
                    .any(|line| line.matches(',').count() > 1 || line.contains(',') && line.contains('.')) =>
            {
                line.split(',').collect()
            }
            None => line.split_whitespace().collect(),
        };
        parts.into_iter().map(|cell| cell.trim().replace(',', ".")).collect()
    };
    text.trim_end_matches(['\r', '\n']).lines().take(1_000).map(split).collect()
}

fn is_blank(cell: &str) -> bool {
    ["", "-", "–"].contains(&cell)
}

struct Shape {
    has_column_labels: bool,
    has_row_labels: bool,
    /// The row of labels starts without a corner cell.
    is_shifted: bool,
    is_likely: bool,
    is_open: bool,
}

fn shape(grid: &Grid, columns: &[usize], top: usize) -> Shape {
    let is_word =
        |row: usize, column: usize| !is_blank(grid.cell(row, column)) && numeric(grid.cell(row, column)).is_none();
    let end = grid.height().min(top + SAMPLE);
    let has_corner = grid.cell(top, columns[0]).is_empty()
        && columns.len() > 1
        && top + 1 < end
        && (top + 1..end).all(|row| !grid.cell(row, columns[0]).is_empty());
    let has_corner = has_corner
        && columns[1..].iter().all(|&column| {
            is_word(top, column) || numeric(grid.cell(top, column)).is_some_and(|value| value.fract() == 0.0)
        });
    let has_column_labels = has_corner
        || top + 1 < end && columns.iter().all(|&column| is_word(top, column) || grid.cell(top, column).is_empty());
    let body = top + usize::from(has_column_labels)..end;
    let has_row_labels = has_corner || columns.len() > 1 && body.clone().all(|row| is_word(row, columns[0]));
    let inner = &columns[usize::from(has_row_labels)..];
    let values = |columns: &[usize]| {
        body.clone()
            .flat_map(|row| columns.iter().filter_map(move |&column| numeric(grid.cell(row, column))))
            .collect::<Vec<f64>>()
    };
    // The columns that an edge list would use for ids.
    let ids = &columns[usize::from(has_row_labels)..columns.len().min(2)];
    let has_word_ids =
        2 * body.clone().filter(|&row| ids.iter().any(|&column| is_word(row, column))).count() >= body.len();
    let has_fractions = values(ids).iter().any(|value| value.fract() != 0.0);
    let all_fit = values(inner).iter().all(|value| (0.0..=1.0).contains(value));
    let is_square = grid.height() - body.start == inner.len();
    let is_sure = !has_word_ids && (has_corner || has_fractions);
    Shape {
        has_column_labels,
        has_row_labels,
        is_shifted: has_column_labels && has_row_labels && !has_corner && grid.width(top) + 1 == columns.len(),
        is_likely: is_sure
            || !has_word_ids && (columns.len() > 6 || all_fit && (is_square || columns.len() > 3 || has_row_labels)),
        is_open: !is_sure && !has_word_ids && (is_square || all_fit || columns.len() > 3 || has_row_labels),
    }
}

fn labels(given: impl Iterator<Item = Option<String>>, letter: char) -> Result<Vec<String>, Error> {
    let ids: Vec<String> =
        given.enumerate().map(|(at, id)| id.unwrap_or_else(|| format!("{letter}{}", at + 1))).collect();
    let mut seen = std::collections::HashSet::new();
    match ids.iter().find(|id| !seen.insert(id.as_str())) {
        Some(id) => Err(Error::at(
            "the matrix's labels",
            format!("{} appears twice on one side; give each vertex its own", quote(id)),
        )),
        None => Ok(ids),
    }
}

/// `None` if the table is not a matrix.
pub(super) fn read(grid: &Grid, columns: &[usize], top: usize, notes: &mut Notes) -> Option<Result<Document, Error>> {
    let shape = shape(grid, columns, top);
    (notes.settle_if(shape.is_open, Topic::Shape, if shape.is_likely { "matrix" } else { "edges" }) == "matrix").then(
        || {
            let rows_are_online = notes.settle(Topic::Online, "first") == "first";
            let (row_letter, column_letter) = if rows_are_online { ('v', 'u') } else { ('u', 'v') };
            let (body, inner) = (
                top + usize::from(shape.has_column_labels)..grid.height(),
                &columns[usize::from(shape.has_row_labels)..],
            );
            let is_text = |&column: &usize| {
                let has_word =
                    |row: usize| !is_blank(grid.cell(row, column)) && numeric(grid.cell(row, column)).is_none();
                shape.has_column_labels && shape.has_row_labels && body.len() > 1 && body.clone().all(has_word)
            };
            let (remarks, inner): (Vec<usize>, Vec<usize>) = inner.iter().copied().partition(is_text);
            remarks
                .iter()
                .take(5)
                .for_each(|column| notes.warn(format!("Column {} has only text, and was skipped.", column + 1)));
            let label =
                |is_given: bool, row: usize, column: usize| grid.id(row, column).filter(|_| is_given).map(String::from);
            let row_ids = labels(body.clone().map(|row| label(shape.has_row_labels, row, columns[0])), row_letter)?;
            let column_ids = labels(
                inner.iter().map(|&column| label(shape.has_column_labels, top, column - usize::from(shape.is_shifted))),
                column_letter,
            )?;
            let entries = body.clone().flat_map(|row| {
                inner
                    .iter()
                    .take_while(move |&&column| column < grid.width(row))
                    .enumerate()
                    .map(move |(at, &column)| (row, at, grid.cell(row, column)))
            });
            let entries: Vec<_> = entries
                .filter(|entry| !is_blank(entry.2) && numeric(entry.2) != Some(0.0))
                .take(limits::EDGES + 1)
                .collect();
            let declared = row_ids.len() + column_ids.len();
            let record = |at: usize| {
                let (row, of_row, of_column, p) = match at.checked_sub(declared).map(|at| entries[at]) {
                    Some((row, column, p)) => (row, Some(&row_ids[row - body.start]), Some(&column_ids[column]), p),
                    None if at < row_ids.len() => (body.start + at, Some(&row_ids[at]), None, ""),
                    None => (top, None, Some(&column_ids[at - row_ids.len()]), ""),
                };
                let (online, offline) = if rows_are_online { (of_row, of_column) } else { (of_column, of_row) };
                Record {
                    place: ("row", grid.line(row)),
                    online: online.map(String::as_str),
                    offline: offline.map(String::as_str),
                    values: [p, "", "", ""],
                }
            };
            records::assemble(
                declared + entries.len(),
                &record,
                &|at, _| format!("column {}", inner[entries[at - declared].1] + 1),
                notes,
            )
        },
    )
}
