//! Matrix Market and KONECT files: `%` comments, then edges between numbered vertices.
//! Real files lose a `%` from the banner, or turn the size line into a comment, so both are
//! optional.

use super::cell::{Profile, numeric};
use super::grid::{Grid, TableText};
use super::reading::{ReadingNotes, Topic};
use super::records::{self, EdgeRecord, Meanings, Place};
use super::repeats::Repeats;
use super::separator::{Separator, usual};
use super::table::ColumnLayout;
use crate::model::{Document, Error, Field, grouped, limits, quote};

fn unsigned(cell: &str) -> Option<u64> {
    cell.parse().ok()
}

/// Matrix Market's first line, in lower case.
fn banner(grid: &Grid) -> Option<String> {
    let line = grid.first_comment()?.to_lowercase();
    line.trim_start_matches(['%', ' ']).starts_with("matrixmarket").then_some(line)
}

/// Whether the file has Matrix Market's banner, or a `%` comment above a row that starts with two
/// vertex numbers.
fn recognizes(grid: &Grid) -> bool {
    let starts_numbered = grid.height() > 0
        && grid.width(0) >= 2
        && grid.cells(0).take(2).all(|cell| unsigned(cell).is_some());
    banner(grid).is_some()
        || starts_numbered && grid.first_comment().is_some_and(|comment| comment.starts_with('%'))
}

/// The text's cells, if this module [`recognizes`] them. Tabs and spaces are used alike.
pub(super) fn grid<'a>(text: &TableText<'a>, notes: &mut ReadingNotes) -> Option<Grid<'a>> {
    text.comments.first().filter(|(_, comment)| comment.starts_with('%'))?;
    let usual = Some(usual(&text.first_lines())).filter(|&usual| usual != Separator::Tab);
    let separator = notes.answer(Topic::Separator).or(usual).unwrap_or(Separator::Blanks);
    let grid = Some(text.cut(separator)).filter(recognizes)?;
    notes.settle_if(false, Topic::Separator, separator.name());
    Some(grid)
}

/// What a file says of its own size.
struct StatedSize {
    /// The line that says so.
    line: usize,
    /// The numbers of rows and of columns.
    sides: [u64; 2],
    entries: u64,
}

/// The size in the first comment that has just two or three numbers. KONECT's order is edges, then
/// the vertices of one side or of each. Matrix Market's is rows, columns, entries.
fn commented_size(grid: &Grid, has_banner: bool) -> Option<StatedSize> {
    grid.comments.iter().find_map(|&(line, comment)| {
        let numbers: Vec<u64> =
            comment[1..].split_whitespace().map(unsigned).collect::<Option<_>>()?;
        match numbers[..] {
            [entries, side] => Some(StatedSize { line, sides: [side; 2], entries }),
            [rows, columns, entries] if has_banner && entries == grid.height() as u64 => {
                Some(StatedSize { line, sides: [rows, columns], entries })
            }
            [entries, rows, columns] => Some(StatedSize { line, sides: [rows, columns], entries }),
            _ => None,
        }
    })
}

/// The size, and the first row of entries.
fn stated_size(grid: &Grid, banner: &str) -> (Option<StatedSize>, usize) {
    let commented = commented_size(grid, !banner.is_empty());
    let first: Option<Vec<u64>> = if grid.height() > 0 && !banner.is_empty() {
        grid.cells(0).map(unsigned).collect()
    } else {
        None
    };
    let encloses_the_rest = |rows: u64, columns: u64| {
        (1..grid.height()).all(|row| {
            unsigned(grid.cell(row, 0)) <= Some(rows)
                && unsigned(grid.cell(row, 1)) <= Some(columns)
        })
    };
    // A comment stands in for the size line only if the first row cannot be one in every respect.
    let is_size_line = match first.as_deref() {
        Some(&[_, _]) => banner.contains("array"),
        Some(&[rows, columns, entries]) => {
            entries.checked_add(1) == Some(grid.height() as u64) && encloses_the_rest(rows, columns)
        }
        _ => false,
    };
    if !is_size_line && commented.as_ref().is_some_and(|size| size.entries == grid.height() as u64)
    {
        return (commented, 0);
    }
    match first.as_deref() {
        Some(&[rows, columns]) if banner.contains("array") => {
            // A symmetric array lists only its lower triangle.
            let entries = if banner.contains("symmetric") {
                rows.saturating_mul(rows.saturating_add(1)) / 2
            } else {
                rows.saturating_mul(columns)
            };
            (Some(StatedSize { line: grid.line(0), sides: [rows, columns], entries }), 1)
        }
        // Without a size line, an entry with an integral value looks like one. Only a real one
        // encloses the other entries.
        Some(&[rows, columns, entries])
            if banner.contains("pattern")
                || entries.checked_add(1) == Some(grid.height() as u64)
                || entries > 1 && encloses_the_rest(rows, columns) =>
        {
            (Some(StatedSize { line: grid.line(0), sides: [rows, columns], entries }), 1)
        }
        _ => (commented, 0),
    }
}

/// Refuses a size that passes the limits, or differs from the `found` number of entries.
fn check(size: &StatedSize, found: usize) -> Result<(), Error> {
    let refusal = |cause: String| Err(Error::at(format!("row {}", size.line), cause));
    if size.sides.iter().any(|&side| side > limits::VERTICES as u64)
        || size.entries > limits::EDGES as u64
    {
        let [rows, columns] = size.sides.map(|side| grouped(side as f64));
        return refusal(format!(
            "the file claims {rows} × {columns} vertices and {} entries; the limits are 100,000 a \
             side and 1,000,000 edges",
            grouped(size.entries as f64)
        ));
    }
    if size.entries != found as u64 {
        return refusal(format!(
            "the file claims {} entries and has {found}; it may be cut short, or this line needs \
             correcting",
            size.entries
        ));
    }
    Ok(())
}

/// One entry of the matrix: its row of the grid, and its two vertices counted from 0.
type MatrixEntry = (usize, [u64; 2]);

/// The entries of an array, which lists its values column by column. A zero is no entry.
fn array_entries(
    grid: &Grid,
    top: usize,
    [rows, columns]: [u64; 2],
    is_symmetric: bool,
) -> Result<Vec<MatrixEntry>, Error> {
    if is_symmetric && rows != columns {
        return Err(Error::at("row 2", "a symmetric matrix must be square; correct the size line"));
    }
    let mut places = (0..columns).flat_map(|column| {
        let first_row = if is_symmetric { column } else { 0 };
        (first_row..rows).map(move |row| [row, column])
    });
    let mut entries = Vec::with_capacity(grid.height() - top);
    for row in top..grid.height() {
        let (Some(ends), 1) = (places.next(), grid.width(row)) else {
            let cause = "an array must have one value in each row, and as many values as its size \
                         line says";
            return Err(Error::at(format!("row {}", grid.line(row)), cause));
        };
        if numeric(grid.cell(row, 0)) != Some(0.0) {
            entries.push((row, ends));
        }
    }
    Ok(entries)
}

/// The entries of a file whose rows each start with two vertex numbers, counted from `base`.
fn coordinate_entries(
    grid: &Grid,
    top: usize,
    size: Option<&StatedSize>,
    base: u64,
) -> Result<Vec<MatrixEntry>, Error> {
    let vertex = |row: usize, side: usize| {
        let cell = grid.cell(row, side);
        let most = size.map_or(u64::MAX, |size| size.sides[side]);
        let index = unsigned(cell).and_then(|number| number.checked_sub(base));
        index.filter(|&index| index < most).ok_or_else(|| {
            let mut cause = format!("{} is not a vertex number", quote(cell));
            if size.is_some() {
                cause += &format!(" up to {most}; correct it or the size line");
            }
            Error::at(grid.place(row, side), cause)
        })
    };
    let mut entries = Vec::with_capacity(grid.height() - top);
    for row in top..grid.height() {
        entries.push((row, [vertex(row, 0)?, vertex(row, 1)?]));
    }
    Ok(entries)
}

/// The id of a vertex, in a list of indices and ids that is sorted by index.
fn id(side: &[(u64, String)], index: u64) -> Option<&str> {
    let at = side.binary_search_by_key(&index, |&(index, _)| index).ok()?;
    let (_, id) = &side[at];
    Some(id)
}

/// Reads a file that this module [`recognizes`]. A vertex's id is its number in the file.
pub(super) fn read(grid: &Grid, notes: &mut ReadingNotes) -> Result<Document, Error> {
    grid.fault.clone().map_or(Ok(()), Err)?;
    let banner = banner(grid).unwrap_or_default();
    let is_array = banner.contains("array");
    let is_symmetric = banner.contains("symmetric")
        || grid
            .first_comment()
            .is_some_and(|comment| comment.split_whitespace().nth(1) == Some("sym"));
    if ["complex", "skew", "hermitian"].iter().any(|kind| banner.contains(kind)) {
        return Err(Error::at(
            "row 1",
            "a complex or skew-symmetric matrix cannot hold probabilities or weights; use a real \
             one, general or symmetric",
        ));
    }
    let (mut size, top) = stated_size(grid, &banner);
    let count = grid.height() - top;
    // In a file without a banner, a comment with numbers in it need not be a size.
    if let Some(size) = size.take_if(|size| banner.is_empty() && size.entries != count as u64) {
        notes.warn(format!(
            "Row {} announces {} edges, but the file has {count}.",
            size.line, size.entries
        ));
    }
    if let Some(size) = &size {
        check(size, count)?;
    }

    let counts_from_zero = !is_array
        && (top..grid.height()).any(|row| grid.cells(row).take(2).any(|cell| cell == "0"));
    let base = if counts_from_zero { 0 } else { 1 };
    let mut entries = if is_array {
        let Some(size) = &size else {
            return Err(Error::at("row 2", "an array needs its size line, such as “3 4”"));
        };
        array_entries(grid, top, size.sides, is_symmetric)?
    } else {
        coordinate_entries(grid, top, size.as_ref(), base)?
    };
    if is_symmetric && notes.settle(Topic::Mirror, "yes") == "yes" {
        let off_diagonal = entries.clone().into_iter().filter(|(_, [i, j])| i != j);
        entries.extend(off_diagonal.map(|(row, [i, j])| (row, [j, i])));
    }
    let mut layout = ColumnLayout { sides: [0, 1], ..ColumnLayout::default() };
    layout.settle_sides(true, "first", notes);
    if is_array || (top..grid.height()).any(|row| grid.width(row) > 2) {
        let column = if is_array { 0 } else { 2 };
        let profile = Profile::of((top..grid.height()).map(|row| grid.cell(row, column)));
        layout.assign_third(column, &profile, notes);
    }
    if (top..grid.height()).any(|row| grid.width(row) > 3) {
        notes.warn("The columns after the third, such as KONECT's times, were ignored.".into());
    }

    // Vertices are listed by number. A stated size brings in those without edges too.
    let [online, offline] = layout.sides.map(|side| {
        let mut numbers: Vec<u64> = entries
            .iter()
            .map(|(_, ends)| ends[side])
            .chain(0..size.as_ref().map_or(0, |size| size.sides[side]))
            .collect();
        numbers.sort();
        numbers.dedup();
        numbers.into_iter().map(|index| (index, (index + base).to_string())).collect::<Vec<_>>()
    });
    let declared = online.len() + offline.len();
    let record = |at: usize| match at.checked_sub(declared).map(|at| entries[at]) {
        Some((row, ends)) => EdgeRecord {
            online: id(&online, ends[layout.sides[0]]),
            offline: id(&offline, ends[layout.sides[1]]),
            ..layout.record(grid, row)
        },
        None => {
            let offline = at.checked_sub(online.len()).and_then(|at| offline.get(at));
            EdgeRecord {
                place: Place::new("vertex", at + 1),
                online: online.get(at).map(|(_, id)| id.as_str()),
                offline: offline.map(|(_, id)| id.as_str()),
                values: Default::default(),
            }
        }
    };
    // SciPy, which writes most Matrix Market files, takes repeated entries to add up.
    let on_repeats =
        if !banner.is_empty() && !is_symmetric && layout.fields.iter().any(Option::is_some) {
            "sum"
        } else {
            "same"
        };
    let column =
        |_, field| format!("column {} ({})", layout.column_of(field) + 1, Field::name(field));
    records::assemble(
        declared + entries.len(),
        &record,
        &column,
        Meanings { is_failure: layout.is_failure, is_strict: true, says_percent: false },
        Repeats::new(on_repeats, notes),
        notes,
    )
}
