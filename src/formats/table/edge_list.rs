//! A table read as one edge a row.

use super::columns::{self, ColumnLayout};
use super::view::{HeaderGuess, TableView, counts_up};
use super::{namespace, requests, totals};
use crate::display::markup::plural;
use crate::formats::cell::{CellKind, integer, kind, numeric};
use crate::formats::names::{self, OWN_HEADER, is_header, is_measure, is_party, names_both_sides};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::{self, EdgeRecord};
use crate::formats::repeats::Repeats;
use crate::model::{Document, Error, Field, quote};

/// A plan to read a table as a list of edges.
pub(super) struct EdgeList<'g> {
    pub view: TableView<'g>,
    pub layout: ColumnLayout,
}

/// Judges whether the first row is a header. `view` takes it for one.
fn weigh_header(view: &TableView) -> HeaderGuess {
    let grid = view.grid;
    let first = || grid.cells(view.top).filter(|cell| !cell.is_empty());
    if grid.has_header || view.is_shifted {
        return HeaderGuess::CERTAIN;
    }
    if is_header(first()) {
        // Above nothing but words, P or W is more likely a vertex.
        let is_text = !view.body().is_empty()
            && view
                .columns
                .iter()
                .all(|&column| view.profile(column).numbers + view.profile(column).flags == 0);
        let is_doubtful = is_text && first().all(|name| name.len() == 1);
        return HeaderGuess {
            is_open: is_doubtful,
            is_likely: !is_doubtful || first().count() == 2,
        };
    }
    let rows = view.body().len();
    let widest = view.columns.last().map_or(0, |last| last + 1);
    if first().all(|cell| numeric(cell).is_none()) {
        let has_numbers = view.columns.iter().any(|&column| {
            view.profile(column).numbers + view.profile(column).flags > 0
                && kind(view.name(column)) == CellKind::Word
        });
        let is_named = first().take(2).all(is_party) || first().skip(2).any(is_measure);
        let is_likely = rows > 0
            && (has_numbers && grid.width(view.top) >= grid.width(view.top + 1)
                || is_named
                || view.has_corner());
        return HeaderGuess { is_open: true, is_likely };
    }
    // pandas numbers the columns that have no names.
    if first().count() >= 2 && counts_up(first()) && rows > 0 {
        let stands_out = |&column: &usize| {
            let profile = view.profile(column);
            !view.name(column).is_empty()
                && (profile.is_text() || column >= 2 && profile.looks_like_probabilities())
        };
        let is_likely = view.has_corner()
            || view.columns.iter().any(stands_out)
                && integer(view.name(view.columns[0])) == Some(0.0);
        let is_open = is_likely || first().count() >= 3 && !grid.is_spaced;
        return HeaderGuess { is_open, is_likely };
    }
    // A line of sizes, such as “7 6” above six edges.
    let is_size = first().count() <= 3
        && first().all(|cell| integer(cell).is_some())
        && rows > 1
        && first().last().and_then(integer) == Some(rows as f64);
    let width = grid.width(view.top);
    let is_likely = is_size && (width < widest || view.body().all(|row| grid.width(row) < width));
    HeaderGuess { is_open: is_size, is_likely }
}

impl<'g> EdgeList<'g> {
    /// Settles the header and the roles of the columns, without reading the edges yet.
    pub fn plan(view: &TableView<'g>, notes: &mut ReadingNotes) -> Result<Self, Error> {
        let view = if !weigh_header(view).settle(notes) {
            view.headless()
        } else if view.names().all(|name| kind(name) != CellKind::Word)
            && !view.has_corner()
            && !view.body().is_empty()
        {
            // Numbers name nothing, so the columns are known by their places.
            TableView::new(view.grid, view.top + 1).headless()
        } else {
            view.clone()
        };
        Ok(Self { layout: columns::layout(&view, notes)?, view })
    }

    /// Whether this plan takes the names of the columns from the first row.
    pub fn has_header(&self) -> bool {
        self.view.has_header
    }

    /// Whether its header leaves no other reading. Above a matrix, U and V may be two labels among
    /// others.
    pub fn is_certain(&self) -> bool {
        let [first, second] = self.layout.sides.map(|side| self.view.name(side));
        self.view.grid.has_one_namespace
            || names_both_sides([first, second].into_iter())
                && (first.len() + second.len() > 2
                    || self.fits() && !self.view.has_corner() && self.view.columns.len() == 2)
    }

    /// Whether the columns of both sides could hold ids.
    pub fn fits(&self) -> bool {
        self.view.body().is_empty()
            || self.layout.sides.iter().all(|&side| self.view.profile(side).could_be_ids())
    }

    /// Whether the header is the one that probelab writes.
    fn has_own_header(&self) -> bool {
        let mut names = self.view.names();
        names.by_ref().take(OWN_HEADER.len()).eq(OWN_HEADER)
            && names.all(|name| self.layout.wider().any(|(field, _)| field.name() == name))
    }

    /// Refuses cells that would be passed over, or taken for ids, in silence.
    fn check(&self, has_roles: bool) -> Result<(), Error> {
        let (view, grid) = (&self.view, self.view.grid);
        let last = grid.width(view.top) + usize::from(view.is_shifted);
        let is_named =
            view.has_header && !has_roles && view.names().any(|name| kind(name) == CellKind::Word);
        // Rows of two cells with a name, among rows of numbers with a value, are another section of
        // the file.
        let second = self.layout.sides[0].max(self.layout.sides[1]);
        let is_short = |row: usize| grid.width(row) <= second + 1;
        let has_sections = !view.has_header
            && view.body().any(|row| !is_short(row))
            && view.body().all(|row| is_short(row) || integer(grid.cell(row, second)).is_some());
        for row in view.body() {
            for side in self.layout.sides {
                grid.check_id(row, side)?;
            }
            // A decimal comma in a comma-separated file shifts the cells along.
            if is_named && grid.width(row) > last && numeric(grid.cell(row, last)).is_some() {
                let cause = format!(
                    "{} is in a column with no header; name the column, or write decimals with a \
                     point",
                    quote(grid.cell(row, last))
                );
                return Err(Error::at(grid.place(row, last), cause));
            }
            if grid.is_spaced
                && !view.has_header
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
    fn warn_of_odd_ids(&self, rows: &[usize], notes: &mut ReadingNotes) {
        let records = || rows.iter().map(|&row| self.layout.record(self.view.grid, row));
        let mut lone =
            records().filter(|record| record.online.is_none() || record.offline.is_none());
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
    fn warn_of_spaced_rows(&self, rows: &[usize], notes: &mut ReadingNotes) {
        let grid = self.view.grid;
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

    /// Reads the edges as planned, without any rows of totals.
    pub fn read(&self, notes: &mut ReadingNotes) -> Result<Document, Error> {
        let (view, layout) = (&self.view, &self.layout);
        self.check(notes.chosen(Topic::Columns).is_some())?;
        let rows = totals::rows_of_edges(view, layout, self.has_own_header(), notes);
        let record = |at: usize| layout.record(view.grid, rows[at]);
        if self.has_own_header() {
            self.warn_of_spaced_rows(&rows, notes);
        } else {
            if rows.is_empty() {
                notes.warn(
                    "The file has a header and no rows below it, so the graph is empty.".into(),
                );
            }
            self.warn_of_odd_ids(&rows, notes);
        }
        let has_sides = layout
            .sides
            .iter()
            .any(|&side| names::plain_name(view.name(side)).starts_with("online"));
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
        let doc = records::assemble(rows.len(), &turn, &column, repeats, notes);
        // A column such as “capacity” may mean something else, and ignoring it then cures the error.
        if doc.is_err() && layout.wider().next().is_some() {
            columns::report_roles(notes);
        }
        let mut doc = doc?;
        if is_log {
            doc.log = Some(requests::log(&doc, (0..rows.len()).map(turn), notes));
        }
        if !self.has_own_header() {
            warn_of_missing_budgets(&doc, notes);
        }
        Ok(doc)
    }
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
