//! A table read as one edge a row.

use super::columns::{self, ColumnLayout};
use super::view::TableView;
use super::{namespace, requests, totals};
use crate::display::markup::plural;
use crate::formats::cell::{CellKind, integer, kind, list_items, numeric};
use crate::formats::names;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::{self, EdgeRecord, Meanings};
use crate::formats::repeats::Repeats;
use crate::model::{Document, Error, Field, limits, quote};

/// Refuses cells that would be passed over, or taken for ids, in silence.
fn check(view: &TableView, layout: &ColumnLayout, has_roles: bool) -> Result<(), Error> {
    let grid = view.grid;
    let last = grid.width(view.top) + usize::from(view.is_shifted);
    let is_named = layout.has_names && !has_roles;
    // Rows of two cells with a name, among rows of numbers with a value, are another section of
    // the file.
    let second = layout.sides[0].max(layout.sides[1]);
    let is_short = |row: usize| grid.width(row) <= second + 1;
    let has_sections = !view.has_header()
        && view.body().any(|row| !is_short(row))
        && view.body().all(|row| is_short(row) || integer(grid.cell(row, second)).is_some());
    for row in view.body() {
        for side in layout.sides {
            grid.check_id(row, side)?;
        }
        // A decimal comma in a comma-separated file shifts the cells along.
        if is_named && grid.width(row) > last && numeric(grid.cell(row, last)).is_some() {
            let cure = if grid.is_spaced() {
                "save as CSV if names have spaces"
            } else {
                "write decimals with a point"
            };
            let cell = quote(grid.cell(row, last));
            let cause = format!("{cell} is in a column with no header; name the column, or {cure}");
            return Err(Error::at(grid.place(row, last), cause));
        }
        if grid.is_spaced()
            && !view.has_header()
            && !has_roles
            && grid.cells(row).skip(2).filter(|cell| kind(cell) == CellKind::Word).count() > 2
        {
            let cause = "this reads as text and not as an edge; put # before it, or say what \
                             the table is with --shape or --columns";
            return Err(Error::at(format!("row {}", grid.line(row)), cause));
        }
        if has_sections && kind(grid.cell(row, second)) == CellKind::Word {
            let cause = "this row has a name and no value, unlike the edges between numbers; \
                             remove the rows that are not edges";
            return Err(Error::at(grid.place(row, second), cause));
        }
    }
    Ok(())
}

/// What probelab itself writes means what it says. In other files these are more often slips.
fn warn_of_odd_ids(
    view: &TableView,
    layout: &ColumnLayout,
    rows: &[usize],
    notes: &mut ReadingNotes,
) {
    let records = || rows.iter().map(|&row| layout.record(view.grid, row));
    let mut lone = records().filter(|record| record.online.is_none() || record.offline.is_none());
    if let Some(first) = lone.next() {
        notes.warn(format!(
            "A row with one id adds a vertex and no edge. That was done {}, first in row {}. \
                 If an empty cell means “as above”, fill it in.",
            plural(1 + lone.count(), "time", "times"),
            first.place.number
        ));
    }
    let ids = || {
        records().flat_map(|EdgeRecord { place, online, offline, .. }| {
            [online, offline].into_iter().flatten().map(move |id| (place.number, id))
        })
    };
    let is_odd = |id: &str| {
        kind(id) == CellKind::Missing
            || ["Total", "Grand Total", "All", "Sum"]
                .iter()
                .any(|word| word.eq_ignore_ascii_case(id))
    };
    if let Some((row, id)) = ids().find(|&(_, id)| is_odd(id)) {
        notes.warn(format!(
            "{} in row {row} was read as the name of a vertex. If it is not a vertex, remove \
                 its rows.",
            quote(id)
        ));
    }
}

/// probelab writes all the commas of a row, so a lone cell that ends in a number was typed with
/// blanks.
fn warn_of_spaced_rows(view: &TableView, rows: &[usize], notes: &mut ReadingNotes) {
    let grid = view.grid;
    let is_spaced = |row: usize| {
        grid.cell(row, 0).split_whitespace().nth(2).is_some_and(|word| numeric(word).is_some())
    };
    if let Some(&row) = rows.iter().find(|&&row| grid.width(row) == 1 && is_spaced(row)) {
        let (line, cell) = (grid.line(row), quote(grid.cell(row, 0)));
        notes.warn(format!(
            "Row {line}, {cell}, was read as the name of a vertex. If it is an edge, put \
                 commas in it."
        ));
    }
}

/// A row for each item of the lists in a column, and that item. An empty list keeps its row.
fn split_lists<'g>(
    view: &TableView<'g>,
    column: usize,
    rows: Vec<usize>,
) -> Result<(Vec<usize>, Vec<Option<&'g str>>), Error> {
    let entries = rows.into_iter().flat_map(|row| {
        let mut items = list_items(view.grid.cell(row, column));
        [items.next()].into_iter().chain(items.map(Some)).map(move |item| (row, item))
    });
    match entries.take(limits::EDGES + limits::VERTICES + 1).collect::<(Vec<_>, Vec<_>)>() {
        (rows, _) if rows.len() > limits::EDGES + limits::VERTICES => {
            Err(Error::new("The lists have more than 1,000,000 edges, which is the limit."))
        }
        entries => Ok(entries),
    }
}

/// Reads the edges as planned, without any rows of totals.
pub(super) fn read(
    view: &TableView,
    layout: &Result<ColumnLayout, Error>,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let layout = &columns::settle(view, layout, notes)?;
    let is_own = layout.is_own(view);
    check(view, layout, notes.chosen(Topic::Columns).is_some())?;
    let rows = totals::rows_of_edges(view, layout, is_own, notes);
    if is_own {
        warn_of_spaced_rows(view, &rows, notes);
    } else {
        if rows.is_empty() {
            notes.warn("The file has a header and no rows below it, so the graph is empty.".into());
        }
        warn_of_odd_ids(view, layout, &rows, notes);
    }
    let (rows, items) = match layout.lists {
        Some(column) => split_lists(view, column, rows)?,
        None => (rows, Vec::new()),
    };
    let record = |at: usize| {
        let mut record = layout.record(view.grid, rows[at]);
        let end = if layout.lists == Some(layout.sides[0]) {
            &mut record.online
        } else {
            &mut record.offline
        };
        *end = items.get(at).copied().unwrap_or(*end);
        record
    };
    records::check_ids(items.len(), &record)?;
    let has_sides =
        layout.sides.iter().any(|&side| names::plain_name(view.name(side)).starts_with("online"));
    let turned = if has_sides {
        Vec::new()
    } else {
        namespace::turned(rows.len(), &record, view.grid.has_one_namespace, notes)
    };
    let column = |_, field: Field| {
        let column = layout.column_of(field);
        let name = view.name(column);
        let name = if name.is_empty() { field.name().into() } else { quote(name) };
        format!("column {} ({name})", column + 1)
    };
    let turn = |at: usize| record(at).turned(turned.get(at) == Some(&true));
    let repeats = Repeats::of_edge_list(notes);
    let is_log = repeats.is_log();
    let says_percent = layout.fields[0].is_some_and(|at| names::is_percentage(view.name(at)));
    let meanings = Meanings { is_failure: layout.is_failure, is_strict: has_sides, says_percent };
    let doc = records::assemble(rows.len(), &turn, &column, meanings, repeats, notes);
    // A column such as “capacity” may mean something else, and ignoring it then cures the error.
    if doc.is_err() && layout.wider().next().is_some() {
        notes.report(Topic::Columns, notes.roles());
    }
    let mut doc = doc?;
    if is_log {
        doc.log = Some(requests::log(&doc, (0..rows.len()).map(turn), notes));
    }
    if !is_own {
        warn_of_missing_budgets(&doc, notes);
    }
    Ok(doc)
}

/// An empty cell among budgets reads as “no limit”, but such a vertex is matched once.
fn warn_of_missing_budgets(doc: &Document, notes: &mut ReadingNotes) {
    let bare = doc.offline.iter().find(|u| u.budget.is_none() && u.capacity.is_none());
    if let Some(vertex) = bare
        && doc.offline.iter().any(|u| u.budget.is_some())
    {
        notes.warn(format!(
            "An offline vertex with neither a budget nor a capacity can be matched once. The first \
             such vertex is {}.",
            quote(&vertex.id)
        ));
    }
}
