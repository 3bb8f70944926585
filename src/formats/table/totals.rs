//! Rows and columns that add up the others, and are no vertices.

use super::columns::ColumnLayout;
use super::view::TableView;
use crate::formats::cell::{CellKind, kind, numeric};
use crate::formats::names::is_total;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::model::quote;

/// Whether a stated total agrees with a sum, with room for parts that were rounded.
fn is_near(stated: f64, sum: f64) -> bool {
    (stated - sum).abs() <= 0.021 * sum.abs().max(0.5)
}

fn are_dropped(notes: &mut ReadingNotes, is_likely: bool) -> bool {
    notes.settle(Topic::Totals, if is_likely { "drop" } else { "keep" }) == "drop"
}

/// The rows of a list of edges without those of totals. In probelab's own files, a vertex may be
/// called Total.
pub(super) fn rows_of_edges(
    view: &TableView,
    layout: &ColumnLayout,
    has_own_header: bool,
    notes: &mut ReadingNotes,
) -> Vec<usize> {
    let (mut rows, mut sum) = (Vec::new(), 0.0);
    for row in view.body() {
        let record = layout.record(view.grid, row);
        let [p, weight, ..] = record.values.map(numeric);
        let ids = [record.online, record.offline];
        let is_lone = ids.contains(&None) || !has_own_header && ids[0] == ids[1];
        // The label may also stand above the rows' numbers.
        let label =
            ids.into_iter().flatten().next().unwrap_or(view.grid.cell(row, view.columns[0]));
        let declares_weight = ids[0].is_none()
            && p.is_none()
            && (has_own_header || weight.is_some_and(|weight| !is_near(weight, sum)));
        let has_sums = if has_own_header {
            p.or(weight).is_some()
        } else {
            view.grid.cells(row).any(|cell| numeric(cell).is_some())
        };
        if is_lone && has_sums && !declares_weight && is_total(label) && are_dropped(notes, true) {
            notes.warn(format!(
                "Row {}, {}, holds totals and was dropped.",
                record.place.number,
                quote(label)
            ));
        } else {
            sum += weight.unwrap_or(0.0);
            rows.push(row);
        }
    }
    rows
}

/// One side of a matrix: its rows or its columns.
struct MatrixSide<'a> {
    noun: &'static str,
    /// The rows or the columns of the grid.
    lines: Vec<usize>,
    label: &'a dyn Fn(usize) -> &'a str,
}

/// The sum along one line of a matrix.
#[derive(Clone, Copy, Default)]
struct LineSum {
    sum: f64,
    /// How many of its cells are not 0.
    parts: usize,
}

/// A line that may hold totals.
struct Suspect {
    /// Its place among the lines of its side.
    at: usize,
    /// There is more evidence for it than its own label.
    is_total: bool,
}

/// The lines of `side` that may hold totals: the first four among those that are called so and the
/// last. `sums` are those along the lines of `other`, which cross them, and `cell` gives the value
/// where a line of each meets.
fn suspects(
    side: &MatrixSide,
    other: &MatrixSide,
    sums: &[LineSum],
    cell: impl Fn(usize, usize) -> f64,
    are_margins: bool,
) -> Vec<Suspect> {
    let count = side.lines.len();
    let lines = side.lines.iter().copied().enumerate();
    let candidates = lines.filter(|&(at, line)| at + 1 == count || is_total((side.label)(line)));
    let mut found = Vec::new();
    for (at, line) in candidates.take(4) {
        // Each of the line's values, with the sum across it, which includes that value. Where a
        // row and a column of totals meet, the cell is often empty, so it is left out.
        let crossings: Vec<(f64, LineSum)> = other
            .lines
            .iter()
            .zip(sums)
            .filter(|&(&cross, _)| !is_total((other.label)(cross)))
            .map(|(&cross, &across)| (cell(line, cross), across))
            .collect();
        let matches = |divisor: usize| {
            crossings
                .iter()
                .all(|&(stated, across)| is_near(stated, (across.sum - stated) / divisor as f64))
        };
        let is_sum_or_average = count > 1 && (matches(1) || matches(count - 1));
        // A line that only repeats one other value says little.
        let is_telling = matches(1) && crossings.iter().any(|(_, across)| across.parts > 2);
        let is_named = is_total((side.label)(line));
        if is_named || is_telling && crossings.len() >= 3 {
            // Sums that leave out something, or were typed by hand, are still no smaller than
            // their parts.
            let is_largest = count > 1
                && crossings
                    .iter()
                    .all(|&(stated, across)| stated * across.parts as f64 >= across.sum)
                && crossings.iter().any(|&(stated, _)| stated > 1.0);
            let is_total = is_sum_or_average || is_largest || is_named && are_margins;
            found.push(Suspect { at, is_total });
        }
    }
    found
}

/// Settles [`Topic::Totals`], removes the suspects that are to go, and warns of them and of those
/// that do not add up.
fn drop_totals(sides: &mut [MatrixSide; 2], found: [Vec<Suspect>; 2], notes: &mut ReadingNotes) {
    let is_told = notes.chosen(Topic::Totals).is_some();
    let is_dropping = are_dropped(notes, found.iter().flatten().any(|suspect| suspect.is_total));
    for (side, found) in sides.iter_mut().zip(found) {
        for suspect in found.into_iter().rev() {
            let name = match (side.label)(side.lines[suspect.at]) {
                "" => format!("The last {}", side.noun),
                label => format!("The {} {}", side.noun, quote(label)),
            };
            if is_dropping && (suspect.is_total || is_told) {
                notes.warn(format!("{name} holds totals, and was dropped."));
                side.lines.remove(suspect.at);
            } else if !suspect.is_total {
                notes.warn(format!(
                    "{name} is not the sum of the others, so it was kept as a vertex."
                ));
            }
        }
    }
}

/// A matrix's rows and columns without those of totals.
pub(super) fn of_matrix(
    view: &TableView,
    inner: &[usize],
    label_column: Option<usize>,
    notes: &mut ReadingNotes,
) -> [Vec<usize>; 2] {
    let grid = view.grid;
    let value = |row: usize, column: usize| match kind(grid.cell(row, column)) {
        CellKind::Number(value) => value,
        CellKind::Flag(true) => 1.0,
        _ => 0.0,
    };
    let row_label = |row: usize| label_column.map_or("", |column| grid.cell(row, column));
    let column_label = |column: usize| view.name(column);
    let mut sides = [
        MatrixSide { noun: "row", lines: view.body().collect(), label: &row_label },
        MatrixSide { noun: "column", lines: inner.to_vec(), label: &column_label },
    ];
    let mut row_sums = vec![LineSum::default(); view.body().len()];
    let mut column_sums = vec![LineSum::default(); inner.len()];
    for (at, row) in view.body().enumerate() {
        let filled = inner.iter().take_while(|&&column| column < grid.width(row));
        for (place, &column) in filled.enumerate() {
            let part = value(row, column);
            for line in [&mut row_sums[at], &mut column_sums[place]] {
                line.sum += part;
                line.parts += usize::from(part != 0.0);
            }
        }
    }
    // A last row and a last column that are both called so are totals, even if they are out of
    // date.
    let are_margins = sides.iter().all(|side| {
        side.lines.len() > 1 && side.lines.last().is_some_and(|&line| is_total((side.label)(line)))
    });
    let [rows, columns] = &sides;
    let found = [
        suspects(rows, columns, &column_sums, value, are_margins),
        suspects(columns, rows, &row_sums, |column, row| value(row, column), are_margins),
    ];
    if !found.iter().all(Vec::is_empty) {
        drop_totals(&mut sides, found, notes);
    }
    sides.map(|side| side.lines)
}
