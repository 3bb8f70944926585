//! A table read as a matrix, with or without labels. A row is an online vertex, unless the user
//! turns the matrix.

use super::edge_list::EdgeList;
use super::namespace::ListedCell;
use super::view::{HeaderGuess, TableView, counts_up};
use super::{margins, namespace, totals};
use crate::display::markup::plural;
use crate::formats::cell::{CellKind, Profile, integer, is_tick, kind, numeric};
use crate::formats::names::{is_index, is_measure, is_party};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::{self, EdgeRecord, Place, look_like_percentages, with_role};
use crate::formats::repeats::Repeats;
use crate::model::{Document, Error, Field, limits, quote};
use std::collections::HashSet;

/// A plan to read a table as a matrix.
pub(super) struct MatrixReader<'g> {
    view: TableView<'g>,
    /// The column of the rows' names.
    labels: Option<usize>,
    /// The columns of values.
    inner: Vec<usize>,
    /// Columns of text beside the values.
    remarks: Vec<usize>,
}

/// A vertex of a matrix, by its place among the rows or the columns that are vertices.
#[derive(Clone, Copy)]
enum MatrixVertex {
    Row(usize),
    Column(usize),
}

/// Judges whether the first row holds labels. That is open only where they would be numbers.
fn weigh_header(view: &TableView) -> HeaderGuess {
    let names = || view.names().filter(|name| !name.is_empty());
    let rest = &view.columns[1..];
    let later = || rest.iter().map(|&column| view.name(column));
    if view.body().is_empty() || view.grid.has_header || view.is_shifted {
        return HeaderGuess { is_open: false, is_likely: !view.body().is_empty() };
    } else if view.has_corner()
        && later().all(|name| numeric(name).is_none() || integer(name).is_some())
        && !later().all(str::is_empty)
    {
        return HeaderGuess::CERTAIN;
    }
    let words = later().filter(|name| kind(name) == CellKind::Word).count();
    if names().all(|name| numeric(name).is_none()) && 2 * words >= rest.len().max(1)
        || words >= 2 && 2 * words > rest.len()
    {
        return HeaderGuess::CERTAIN;
    }
    let mut seen = HashSet::new();
    let are_numbers = later().all(|name| integer(name).is_some() && seen.insert(name));
    let stands_out = later().any(|name| integer(name) > Some(1.0))
        && rest.iter().all(|&column| view.profile(column).outside == 0);
    let is_named = is_party(view.name(view.columns[0])) || is_index(view.name(view.columns[0]));
    let is_counting = rest.len() >= 2 && counts_up(view.names());
    let is_likely = are_numbers && rest.len() >= 2 && (stands_out || is_counting || is_named);
    let is_open = is_likely || are_numbers && rest.len() == 1 && counts_up(view.names());
    HeaderGuess { is_open, is_likely }
}

impl<'g> MatrixReader<'g> {
    /// Settles the header, and finds the columns of labels, values and remarks.
    pub fn plan(view: &TableView<'g>, notes: &mut ReadingNotes) -> Self {
        let has_header = weigh_header(view).settle(notes);
        let view = if has_header { view.clone() } else { view.headless() };
        let (first, rest) = (view.columns[0], &view.columns[1..]);
        let is_numbered = || {
            let stands_out = view.profile(first).outside > 0
                && rest.iter().all(|&column| view.profile(column).outside == 0);
            view.has_header
                && view.is_integral(first)
                && view.is_distinct(first)
                && (stands_out
                    || is_party(view.name(first))
                    || is_index(view.name(first)) && view.name(first) != "x")
        };
        let has_labels = !rest.is_empty()
            && (view.has_corner()
                || 2 * view.profile(first).words > view.body().len()
                || is_numbered());
        let values = &view.columns[usize::from(has_labels)..];
        let is_remark = |&column: &usize| {
            has_header
                && has_labels
                && view.body().len() > 1
                && column > values[0]
                && view.profile(column).is_text()
                && view.profile(column).ticks == 0
        };
        let (remarks, inner) = values.iter().copied().partition(is_remark);
        Self { labels: has_labels.then_some(first), inner, remarks, view }
    }

    /// Adds up one count of the profiles, over the columns of values.
    fn count(&self, of: impl Fn(&Profile) -> usize) -> usize {
        self.inner.iter().map(|&column| of(self.view.profile(column))).sum()
    }

    fn size(&self) -> usize {
        self.inner.len().saturating_mul(self.view.body().len())
    }

    /// Whether every cell holds a number, a truth value, or a word for no value.
    pub fn is_full(&self) -> bool {
        self.count(|profile| profile.numbers + profile.flags + profile.missing) == self.size()
    }

    /// Whether edges are marked with an x, and there are no numbers.
    fn is_ticked(&self) -> bool {
        self.view.has_header
            && self.inner.len() > 1
            && self.count(|profile| profile.ticks) > 0
            && self.count(|profile| profile.words + profile.numbers)
                == self.count(|profile| profile.ticks)
    }

    /// Whether the table can be a matrix: its cells are values or ticks, and its rows' labels
    /// differ.
    pub fn fits(&self) -> bool {
        let has_values =
            self.count(|profile| profile.numbers + profile.flags) > 0 || self.view.has_corner();
        (self.count(|profile| profile.words) == 0 && has_values || self.is_ticked())
            && self.labels.is_none_or(|column| self.view.is_distinct(column))
            && (self.is_full()
                || !self.view.grid.is_spaced
                || self.count(|profile| profile.fractional) > 0)
    }

    /// Whether the cells are mostly values. Then a word among them is a slip, and the error should
    /// name it.
    pub fn is_mostly_values(&self) -> bool {
        self.view.has_corner()
            && self.inner.first().is_some_and(|&first| self.view.profile(first).fractional > 0)
            || self.inner.len() > 1
                && 2 * self.count(|profile| profile.words)
                    < self.count(|profile| profile.numbers + profile.flags)
                && self
                    .inner
                    .iter()
                    .take(2)
                    .all(|&column| 2 * self.view.profile(column).words <= self.view.body().len())
    }

    /// Whether it may be a list of edges with a slip in it.
    pub fn is_odd(&self) -> bool {
        !self.view.has_corner()
            && (self.count(|profile| profile.outside) > 0 || self.inner.len() == 1)
    }

    fn is_square(&self) -> bool {
        self.view.body().len() == self.inner.len()
    }

    /// Whether a column of values is named as those of a list of edges are.
    fn has_edge_names(&self) -> bool {
        self.inner.iter().map(|&column| self.view.name(column)).any(|name| {
            is_party(name) && !name.starts_with('V')
                || is_measure(name) && (name.len() > 1 || ["p", "w"].contains(&name))
        })
    }

    /// Which reading to prefer, where the table could be either.
    pub fn is_likelier_than(&self, edges: &EdgeList) -> bool {
        let (view, width) = (&self.view, self.inner.len());
        let has_words = self.labels.is_some_and(|column| view.profile(column).words > 0);
        let is_sparse = 6 * (self.size() - self.count(|profile| profile.numbers - profile.zeros))
            >= self.size();
        // Integers for ids, and then a column of another kind.
        let is_mixed = edges
            .layout
            .sides
            .iter()
            .any(|&side| Some(side) != self.labels && view.profile(side).outside > 0)
            && self.count(|profile| profile.fractional) > 0;
        if view.has_corner() && has_words {
            true
        } else if self.has_edge_names() || is_mixed {
            false
        } else if self.count(|profile| profile.outside) == 0 {
            self.is_square() || width > 3 || self.labels.is_some()
        } else if view.has_header && has_words {
            width >= 2
        } else if view.has_corner() {
            width > 3 || self.is_square() && is_sparse
        } else {
            width > 6 || is_sparse && width + usize::from(has_words) > 3
        }
    }

    /// Whether a matrix is plausible enough to be offered, where a list of edges is likelier.
    pub fn is_a_rival_to(&self, edges: &EdgeList) -> bool {
        let is_small = self.count(|profile| profile.outside) == 0;
        is_small
            || !(edges.has_header() && self.has_edge_names())
                && (self.is_square() || self.inner.len() > 3 || self.labels.is_some())
    }

    /// Probabilities or weights. A stray value among probabilities should be an error, and not
    /// change all the others.
    fn settle_values<'v>(
        &self,
        values: impl Iterator<Item = &'v str> + Clone,
        notes: &mut ReadingNotes,
    ) -> String {
        let profile = Profile::of(values.clone());
        let is_stray =
            profile.ones >= 3 && (profile.outside == 1 || 20 * profile.outside < profile.ones);
        let is_p = is_stray
            || profile.outside <= profile.inside
            || notes.chosen(Topic::Percent) == Some("yes")
            || look_like_percentages(values, 20.0);
        notes.settle_if(profile.outside > 0, Topic::Third, if is_p { "p" } else { "weight" }).into()
    }

    /// Rows of unequal length are an error where blanks separate the cells.
    fn check_widths(&self) -> Result<(), Error> {
        let (view, grid) = (&self.view, self.view.grid);
        let uneven = view
            .body()
            .find(|&row| grid.is_spaced && grid.width(row) != grid.width(view.body().start));
        let cause = "this row is not as long as the first, and since spaces separate the cells it \
                     is not clear which are missing; write 0 for no edge";
        match uneven {
            Some(row) => Err(Error::at(format!("row {}", grid.line(row)), cause)),
            None => Ok(()),
        }
    }

    /// Whether both the rows and the columns have labels.
    fn is_named(&self) -> bool {
        self.labels.is_some() && self.view.has_header
    }

    /// Says what was taken to mean no edge.
    fn warn_of_gaps(&self, rows: &[usize], row_ids: &[String], notes: &mut ReadingNotes) {
        let grid = self.view.grid;
        let is_blank = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count() == 1;
        if let Some(at) = rows.iter().position(|&row| self.is_named() && is_blank(row)) {
            notes.warn(format!(
                "Rows with only a name, first {} in row {}, were read as vertices without edges.",
                quote(&row_ids[at]),
                grid.line(rows[at])
            ));
        }
        if self.count(|profile| profile.missing) > 0 {
            notes.warn(format!(
                "{} such as NA stood for no edge.",
                plural(
                    self.count(|profile| profile.missing),
                    "cell with a word",
                    "cells with a word"
                )
            ));
        }
    }

    /// Reads the matrix as planned. Margins and totals are set apart first. Then each row and
    /// column is a vertex, and each cell that is not empty, missing, false or 0 is an edge.
    pub fn read(&self, notes: &mut ReadingNotes) -> Result<Document, Error> {
        let (view, grid) = (&self.view, self.view.grid);
        let is_turned = notes.settle(Topic::Online, "first") != "first";
        for column in self.remarks.iter().take(5) {
            notes.warn(format!("Column {} has only text, and was skipped.", column + 1));
        }
        self.check_widths()?;
        let (inner, margin_columns) = margins::of_columns(view, &self.inner, is_turned, notes)?;
        let [rows, columns] = totals::of_matrix(view, &inner, self.labels, notes);
        let (rows, margin_rows) = margins::of_rows(view, rows, self.labels, is_turned, notes)?;
        let letters = if is_turned { ['u', 'v'] } else { ['v', 'u'] };
        let row_ids = ids(view, rows.iter().map(|&row| Some((row, self.labels?))), letters[0])?;
        let label_cells = columns.iter().map(|&column| Some((view.top, view.name_at(column)?)));
        let column_ids = ids(view, label_cells, letters[1])?;
        let cells = rows.iter().enumerate().flat_map(|(at, &row)| {
            let filled = columns.iter().take_while(move |&&column| column < grid.width(row));
            filled.enumerate().map(move |(place, &column)| ListedCell {
                row: at,
                column: place,
                text: grid.cell(row, column),
            })
        });
        let is_edge = |cell: &str| {
            !matches!(
                kind(cell),
                CellKind::Empty | CellKind::Missing | CellKind::Flag(false) | CellKind::Number(0.0)
            )
        };
        let mut entries: Vec<_> =
            cells.filter(|entry| is_edge(entry.text)).take(limits::EDGES + 1).collect();
        let kept =
            namespace::halve_matrix([&row_ids, &column_ids], &entries, self.is_named(), notes);
        let is_kept = |vertex: MatrixVertex| match (&kept, vertex) {
            (None, _) => true,
            (Some([rows, _]), MatrixVertex::Row(at)) => rows[at],
            (Some([_, columns]), MatrixVertex::Column(at)) => columns[at],
        };
        entries.retain(|entry| is_kept(MatrixVertex::Row(entry.row)));
        self.warn_of_gaps(&rows, &row_ids, notes);
        let role = self.settle_values(entries.iter().map(|entry| entry.text), notes);
        let vertices: Vec<MatrixVertex> = (0..rows.len())
            .map(MatrixVertex::Row)
            .chain((0..columns.len()).map(MatrixVertex::Column))
            .filter(|&vertex| is_kept(vertex))
            .collect();

        // The vertices come first among the records, and then the edges.
        let declared = vertices.len();
        let is_ticked = self.is_ticked();
        let record = |at: usize| {
            let (row, online, offline, values) = match vertices.get(at) {
                Some(&MatrixVertex::Row(at)) => {
                    let values = margin_columns
                        .map(|margin| margin.map_or("", |column| grid.cell(rows[at], column)));
                    (rows[at], Some(&*row_ids[at]), None, values)
                }
                Some(&MatrixVertex::Column(at)) => {
                    let values = margin_rows
                        .map(|margin| margin.map_or("", |row| grid.cell(row, columns[at])));
                    let row = margin_rows.into_iter().flatten().next().unwrap_or(view.top);
                    (row, None, Some(&*column_ids[at]), values)
                }
                None => {
                    let ListedCell { row, column, text } = entries[at - declared];
                    let values =
                        with_role(&role, if is_ticked && is_tick(text) { "1" } else { text });
                    (rows[row], Some(&*row_ids[row]), Some(&*column_ids[column]), values)
                }
            };
            EdgeRecord { place: Place::new("row", grid.line(row)), online, offline, values }
                .turned(is_turned)
        };
        let column = |at: usize, field: Field| {
            let id = match vertices.get(at) {
                Some(&MatrixVertex::Row(at)) => &row_ids[at],
                Some(&MatrixVertex::Column(at)) => &column_ids[at],
                None => return format!("column {}", columns[entries[at - declared].column] + 1),
            };
            format!("the {} of {}", field.name(), quote(id))
        };
        records::assemble(
            declared + entries.len(),
            &record,
            &column,
            Repeats::new("same", notes),
            notes,
        )
    }
}

/// The labels in these cells. A line without one gets `letter` and its number.
fn ids(
    view: &TableView,
    cells: impl Iterator<Item = Option<(usize, usize)>>,
    letter: char,
) -> Result<Vec<String>, Error> {
    let (mut ids, mut seen) = (Vec::new(), HashSet::new());
    for (at, cell) in (1..).zip(cells) {
        if let Some((row, column)) = cell {
            view.grid.check_id(row, column)?;
        }
        let id = cell
            .and_then(|(row, column)| view.grid.id(row, column))
            .map_or_else(|| format!("{letter}{at}"), String::from);
        if !seen.insert(id.clone()) {
            let place = cell
                .map_or("the matrix's labels".into(), |(row, column)| view.grid.place(row, column));
            return Err(Error::at(
                place,
                format!(
                    "{} appears twice on one side of the matrix; give each vertex its own",
                    quote(&id)
                ),
            ));
        }
        ids.push(id);
    }
    Ok(ids)
}
