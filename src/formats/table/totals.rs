//! Rows and columns that add up the others, and are no vertices.

use super::columns::Layout;
use super::view::View;
use crate::formats::cell::{Kind, kind, numeric};
use crate::formats::names::is_total;
use crate::formats::reading::{Notes, Topic};
use crate::model::quote;

/// With room for parts that were rounded.
fn is_near(stated: f64, sum: f64) -> bool {
    (stated - sum).abs() <= 0.021 * sum.abs().max(0.5)
}

fn are_dropped(notes: &mut Notes, is_likely: bool) -> bool {
    notes.settle(Topic::Totals, if is_likely { "drop" } else { "keep" }) == "drop"
}

/// The rows of a list of edges without those of totals. In probelab's own files, a vertex may be
/// called Total.
pub(super) fn rows_of_edges(
    view: &View,
    layout: &Layout,
    is_own: bool,
    notes: &mut Notes,
) -> Vec<usize> {
    let (mut rows, mut sum) = (Vec::new(), 0.0);
    for row in view.body() {
        let record = layout.record(view.grid, row);
        let ([p, weight, ..], ids) = (record.values.map(numeric), [record.online, record.offline]);
        let is_lone = ids.contains(&None) || !is_own && ids[0] == ids[1];
        // The label may also stand above the rows' numbers.
        let label =
            ids.into_iter().flatten().next().unwrap_or(view.grid.cell(row, view.columns[0]));
        let declares_weight = ids[0].is_none()
            && p.is_none()
            && (is_own || weight.is_some_and(|own| !is_near(own, sum)));
        let has_sums = if is_own {
            p.or(weight).is_some()
        } else {
            view.grid.cells(row).any(|cell| numeric(cell).is_some())
        };
        if is_lone && has_sums && !declares_weight && is_total(label) && are_dropped(notes, true) {
            notes.warn(format!(
                "Row {}, {}, holds totals and was dropped.",
                record.place.1,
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
struct Side<'a> {
    noun: &'static str,
    lines: Vec<usize>,
    label: &'a dyn Fn(usize) -> &'a str,
}

/// Whether line `at` holds the sums or the means of the others, and whether any sum has two parts.
fn adds_up(stated: &[f64], sums: &[f64], parts: &[usize], count: usize) -> (bool, bool) {
    let matches = |divisor: usize| {
        stated.iter().zip(sums).all(|(&own, all)| is_near(own, (all - own) / divisor as f64))
    };
    (
        count > 1 && (matches(1) || matches(count - 1)),
        matches(1) && parts.iter().any(|&parts| parts > 2),
    )
}

/// A matrix's rows and columns without those of totals.
pub(super) fn of_matrix(
    view: &View,
    inner: &[usize],
    label_column: Option<usize>,
    notes: &mut Notes,
) -> [Vec<usize>; 2] {
    let grid = view.grid;
    let value = |row: usize, column: usize| match kind(grid.cell(row, column)) {
        Kind::Number(value) => value,
        other => f64::from(u8::from(other == Kind::Flag(true))),
    };
    let (row_label, column_label) = (
        |row: usize| label_column.map_or("", |column| grid.cell(row, column)),
        |column: usize| view.name(column),
    );
    let mut sides = [
        Side { noun: "row", lines: view.body().collect(), label: &row_label },
        Side { noun: "column", lines: inner.to_vec(), label: &column_label },
    ];
    // For each side, the sum across each of its lines, and how many parts it has.
    let mut across =
        sides.each_ref().map(|side| (vec![0.0; side.lines.len()], vec![0; side.lines.len()]));
    for (at, row) in view.body().enumerate() {
        for (place, &column) in
            inner.iter().take_while(|&&column| column < grid.width(row)).enumerate()
        {
            for (side, line) in [at, place].into_iter().enumerate() {
                across[side].0[line] += value(row, column);
                across[side].1[line] += usize::from(value(row, column) != 0.0);
            }
        }
    }
    // A last row and a last column that are both called so are totals, even if they are out of
    // date.
    let are_margins = sides.iter().all(|side| {
        side.lines.len() > 1 && side.lines.last().is_some_and(|&line| is_total((side.label)(line)))
    });
    let mut found = [Vec::new(), Vec::new()];
    for (side, own) in sides.iter().enumerate() {
        let (other, count) = (&sides[1 - side], own.lines.len());
        let cell = |line: usize, cross: usize| {
            if side == 0 { value(line, cross) } else { value(cross, line) }
        };
        for (at, &line) in own
            .lines
            .iter()
            .enumerate()
            .filter(|&(at, &line)| at + 1 == count || is_total((own.label)(line)))
            .take(4)
        {
            // Where a row and a column of totals meet, the cell is often empty.
            let crosses = || {
                other.lines.iter().enumerate().filter(|cross| !is_total((other.label)(*cross.1)))
            };
            let stated: Vec<f64> = crosses().map(|cross| cell(line, *cross.1)).collect();
            let (sums, parts): (Vec<f64>, Vec<usize>) = crosses()
                .map(|cross| (across[1 - side].0[cross.0], across[1 - side].1[cross.0]))
                .unzip();
            let ((is_sum, is_telling), is_named) =
                (adds_up(&stated, &sums, &parts, count), is_total((own.label)(line)));
            if is_named || is_telling && stated.len() >= 3 {
                // Sums that leave out something, or were typed by hand, are still no smaller than
                // their parts.
                let is_largest = count > 1
                    && stated
                        .iter()
                        .zip(&sums)
                        .zip(&parts)
                        .all(|((own, all), &parts)| own * parts as f64 >= *all)
                    && stated.iter().any(|&own| own > 1.0);
                found[side].push((at, is_sum || is_largest || is_named && are_margins));
            }
        }
    }
    if !found.iter().all(Vec::is_empty) {
        let (is_told, is_dropping) = (
            notes.chosen(Topic::Totals).is_some(),
            are_dropped(notes, found.iter().flatten().any(|own| own.1)),
        );
        for (side, found) in sides.iter_mut().zip(found) {
            for (at, is_sum) in found.into_iter().rev() {
                let (line, noun) = (side.lines[at], side.noun);
                let name = Some((side.label)(line))
                    .filter(|label| !label.is_empty())
                    .map_or(format!("The last {noun}"), |label| {
                        format!("The {noun} {}", quote(label))
                    });
                if is_dropping && (is_sum || is_told) {
                    notes.warn(format!("{name} holds totals, and was dropped."));
                    side.lines.remove(at);
                } else if !is_sum {
                    notes.warn(format!(
                        "{name} is not the sum of the others, so it was kept as a vertex."
                    ));
                }
            }
        }
    }
    sides.map(|side| side.lines)
}
