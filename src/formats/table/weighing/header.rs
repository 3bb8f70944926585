//! The rows above the data: titles and a header.

use super::evidence::{Evidence::*, Findings};
use super::{MOST_COLUMNS, Shape, cells, has_noun, sample, sizes};
use crate::formats::cell::{CellKind, integer, kind, numeric};
use crate::formats::grid::{Grid, SAMPLE};
use crate::formats::names::{is_header, is_measure, is_noun, plain_name};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::table::view::{Header, TableView, counts_up};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Each header that the grid may have, with its rows. Any rows above them are skipped.
pub(super) fn possible(grid: &Grid, notes: &ReadingNotes) -> Vec<(Header, Range<usize>)> {
    let rows = || 0..grid.height().min(if grid.has_header { 1 } else { SAMPLE });
    let usual_width = rows().last().map(|row| grid.width(row));
    let tops = match notes.answer::<usize>(Topic::Skip) {
        Some(lines) => vec![(0..grid.height()).find(|&row| grid.line(row) > lines)],
        None => vec![
            rows().next(),
            rows().find(|&row| grid.filled(row) > 1),
            rows().find(|&row| Some(grid.width(row)) == usual_width),
            rows().find(|&row| is_header(grid.cells(row))),
            rows().skip(1).find(|&row| names_the_values(grid, row - 1)),
        ],
    };
    let mut tops: Vec<usize> = tops.into_iter().flatten().collect();
    tops.sort();
    tops.dedup();
    let told = notes.answer::<Header>(Topic::Header);
    let rows_of = |top: usize, header: Header| {
        let sizes = sizes::stated(grid, top).map(|(rows, _)| rows);
        let next_width = (top + 1 < grid.height()).then(|| grid.width(top + 1));
        // A few numbers above rows of another width are a header only as sizes.
        let are_sizes = sizes.is_some() && next_width != Some(grid.width(top));
        let told =
            told.map(|told| if told == Header::Names && are_sizes { Header::Sizes } else { told });
        let count = match header {
            _ if told.is_some_and(|told| told != header) => return None,
            Header::Absent => 0,
            Header::Names => return (!are_sizes).then_some(top..top + 1),
            Header::TwoRows => (told.is_some() || next_width == Some(1)).then_some(2)?,
            Header::Sizes => sizes.or(told.map(|_| 1))?,
        };
        (top + count < grid.height()).then_some(top..top + count)
    };
    let all = tops.into_iter().flat_map(|top| Header::ALL.iter().map(move |&header| (top, header)));
    all.filter_map(|(top, header)| Some((header, rows_of(top, header)?))).collect()
}

/// Whether the row has one word above all columns but the first, as pandas writes it above a pivot
/// table.
fn names_the_values(grid: &Grid, row: usize) -> bool {
    let word = grid.cell(row, 1);
    grid.cell(row, 0).is_empty()
        && kind(word) == CellKind::Word
        && grid.width(row) > 2
        && grid.cells(row).skip(1).all(|cell| cell == word)
}

/// Whether a name differs from all the words below it, in its capital or in having digits.
fn stands_out(view: &TableView, column: usize) -> bool {
    let marks: [fn(&str) -> bool; 2] =
        [|text| text.starts_with(char::is_uppercase), |text| text.contains(char::is_numeric)];
    let differs =
        |has: fn(&str) -> bool| cells(view, column).all(|cell| has(cell) != has(view.name(column)));
    view.profile(column).words == view.body().len().max(3) && marks.into_iter().any(differs)
}

/// The evidence that the words in the first row name the columns.
fn weigh_words(view: &TableView, found: &mut Findings) {
    let (grid, top) = (view.grid, view.top);
    let names = || view.names().filter(|name| !name.is_empty()).take(MOST_COLUMNS);
    let is_word = |&column: &usize| {
        kind(view.name(column)) == CellKind::Word && view.name(column).contains(char::is_alphabetic)
    };
    let named = || view.columns.iter().copied().take(MOST_COLUMNS).filter(is_word);
    let values = |column: usize| view.profile(column).numbers + view.profile(column).flags;
    // Above nothing but words, P or W is more likely a vertex.
    let without_letters = names().map(|name| if plain_name(name).len() == 1 { "x" } else { name });
    let is_known = is_header(view.names())
        && (names().count() == 2 || named().any(|at| values(at) > 0) || is_header(without_letters));
    found.add(KnownHeader, is_known);
    found.add(TwoNouns, named().take(2).filter(|&column| has_noun(view, column)).count() == 2);
    let is_above_values = |column: usize| values(column) > view.profile(column).words;
    found.add(WordAboveNumbers, named().any(is_above_values));
    found.add(NamesUnlikeCells, named().take(2).any(|column| stands_out(view, column)));
    // Joined files repeat their header, and a square matrix may have one set of names.
    let data = sample(view).filter(|&row| !grid.cells(row).eq(grid.cells(top)));
    let words: FxHashSet<&str> = named().map(|column| view.name(column)).collect();
    let recurs =
        data.flat_map(|row| grid.cells(row).take(MOST_COLUMNS)).any(|cell| words.contains(cell));
    found.add(NameRecursBelow, recurs && !is_known && !view.has_corner());
    found.add(
        OnlyNamesAreUnique,
        !recurs && named().take(2).filter(|&at| !view.is_distinct(at)).count() == 2,
    );
}

/// The evidence that the numbers in the first row name the columns, as those of pandas do.
fn weigh_numbers(view: &TableView, shape: &Shape, found: &mut Findings) {
    let names = || view.names().filter(|name| !name.is_empty()).take(MOST_COLUMNS);
    if names().all(|name| numeric(name).is_none()) {
        return;
    }
    let are_integers = names().all(|name| numeric(name) == integer(name));
    found.add(if are_integers { IntegerInHeader } else { ValueInHeader }, true);
    let is_unlike_cells = |&column: &usize| {
        let (label, profile) = (integer(view.name(column)), view.profile(column));
        label.is_some() && profile.is_text()
            || label > Some(1.0) && profile.outside == 0 && profile.filled > 0
    };
    let has_labels = view.columns.iter().take(MOST_COLUMNS).any(is_unlike_cells);
    found.add(IntegerUnlikeCells, has_labels);
    let (count, is_from_zero) =
        (if counts_up(names()) { names().count() } else { 0 }, names().next() == Some("0"));
    found.add(NamesCountUp, count > 3 || count > 1 && has_labels || count > 2 && is_from_zero);
    found.add(NamesCountUp, count > 3);
    let are_places = count > 0 && is_from_zero || sizes::stated(view.grid, view.top).is_some();
    found.add(LabelsAboveEdges, !matches!(shape, Shape::Matrix(_)) && !are_places);
}

/// The evidence that the first row is no data, for a reading that takes it so.
fn weigh_first_data(view: &TableView, found: &mut Findings) {
    let is_name =
        |cell: &str| is_noun(cell) || cell.len() > 1 && !cell.contains(' ') && is_measure(cell);
    for &column in view.columns.iter().take(3) {
        if is_name(view.grid.cell(view.top, column)) && !cells(view, column).skip(1).any(is_name) {
            found.add_at(NounAsVertex, view.top, column);
        }
    }
}

/// The evidence on the rows above the data that is the same for every shape.
pub(super) fn weigh(view: &TableView) -> Findings {
    let (grid, top, mut found) = (view.grid, view.top, Findings::default());
    let is_title = |row: usize| grid.filled(row) == 1 || names_the_values(grid, row);
    let is_like_data = |row: usize| {
        !is_title(row) && grid.width(row) >= grid.width(top) && !grid.is_spaced()
            || grid.cells(row).all(|cell| kind(cell) != CellKind::Word)
            || grid.cells(row).any(|cell| numeric(cell) != integer(cell))
    };
    (0..top).for_each(|row| found.add(SkipsData, is_like_data(row)));
    found.add(if (0..top).all(is_title) { SkipsTitle } else { SkipsText }, top > 0);
    match view.header {
        Header::Absent => weigh_first_data(view, &mut found),
        Header::Sizes => found.add_at(SizesAssumed, top, 0),
        _ if names_the_values(grid, top) => found.add(NamesAllAlike, true),
        _ if grid.filled(top) == 1 && view.columns.len() > 1 && !view.has_corner() => {
            found.add(TitleAsHeader, true)
        }
        Header::Names | Header::TwoRows => {
            found.add(HeaderAssumed, true);
            found.add(FormatHasHeader, grid.has_header);
            found.add(EmptyCorner, view.has_corner());
            weigh_words(view, &mut found);
        }
    }
    if view.header == Header::TwoRows {
        let is_pivot = top > 0 && names_the_values(grid, top - 1);
        found.add_at(SecondHeaderRow, top + 1, 0);
        found.add(NamesTheRows, is_pivot);
        found.add(NamesTheRows, is_pivot || is_noun(grid.cell(top + 1, 0)));
    }
    found
}

/// The evidence on those rows that depends on the shape of the data.
pub(super) fn weigh_for(view: &TableView, shape: &Shape, found: &mut Findings) {
    let (grid, top) = (view.grid, view.top);
    let first = grid.cell(top, view.columns[0]);
    let is_lone =
        view.header == Header::Absent && grid.filled(top) == 1 && kind(first) == CellKind::Word;
    if let Shape::Adjacency(_) = shape {
        // Here a row of one cell may be a vertex, with or without a neighbour after a colon.
        found.add(
            SkipsData,
            (0..top).flat_map(|row| grid.cells(row)).any(|cell| cell.contains(':')),
        );
        found.add(TitleAsVertex, is_lone && first.contains(' ') && !first.contains(": "));
    } else {
        found.add(TitleAsVertex, is_lone);
        // Between blanks, a row of a matrix cannot leave its cells out.
        found.add(
            NamesTheRows,
            view.header == Header::TwoRows && grid.is_spaced() && matches!(shape, Shape::Matrix(_)),
        );
    }
    weigh_numbers(view, shape, found);
    sizes::weigh(view, shape, found);
}
