//! A table read as a matrix, with or without labels. A row is an online vertex, unless the user
//! turns the matrix.

use super::namespace::ListedCell;
use super::view::TableView;
use super::{margins, namespace, totals};
use crate::display::markup::plural;
use crate::formats::cell::{CellKind, Profile, is_tick, kind};
use crate::formats::names::role_named;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::{
    self, EdgeRecord, Meanings, Place, look_like_percentages, with_role,
};
use crate::formats::repeats::Repeats;
use crate::model::{Document, Error, Field, limits, quote};
use std::collections::HashSet;

/// What the columns of a matrix hold.
#[derive(Clone)]
pub(super) struct MatrixLayout {
    /// The column of the rows' names.
    pub labels: Option<usize>,
    /// The columns of values.
    pub inner: Vec<usize>,
    /// Columns of text beside the values.
    pub remarks: Vec<usize>,
}

/// A vertex of a matrix, by its place among the rows or the columns that are vertices.
#[derive(Clone, Copy)]
enum MatrixVertex {
    Row(usize),
    Column(usize),
}

impl MatrixLayout {
    pub fn new(view: &TableView, has_labels: bool) -> Self {
        let values = &view.columns[usize::from(has_labels)..];
        let is_remark = |&column: &usize| {
            view.has_header()
                && has_labels
                && view.body().len() > 1
                && column > values[0]
                && view.profile(column).is_text()
                && view.profile(column).ticks == 0
        };
        let (remarks, inner) = values.iter().copied().partition(is_remark);
        Self { labels: has_labels.then_some(view.columns[0]), inner, remarks }
    }

    /// Adds up one count of the profiles, over the columns of values.
    pub fn count(&self, view: &TableView, of: fn(&Profile) -> usize) -> usize {
        self.inner.iter().map(|&column| of(view.profile(column))).sum()
    }

    /// Whether edges are marked with an x, and there are no numbers.
    pub fn is_ticked(&self, view: &TableView) -> bool {
        let ticks = self.count(view, |profile| profile.ticks);
        view.has_header()
            && self.inner.len() > 1
            && ticks > 0
            && self.count(view, |profile| profile.words + profile.numbers) == ticks
    }
}

/// Probabilities or weights, unless a name above the matrix says which. A stray value among probabilities should be an error, and not
/// change all the others.
fn settle_values<'v>(
    named: Option<&'static str>,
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
    let guess = named.unwrap_or(if is_p && profile.prices == 0 { "p" } else { "weight" });
    notes.settle_if(profile.outside > 0 || guess != "p", Topic::Third, guess).into()
}

/// Rows of unequal length are an error where blanks separate the cells.
fn check_widths(view: &TableView) -> Result<(), Error> {
    let grid = view.grid;
    let uneven = view
        .body()
        .find(|&row| grid.is_spaced() && grid.width(row) != grid.width(view.body().start));
    let cause = "this row is not as long as the first, and since spaces separate the cells it \
                     is not clear which are missing; write 0 for no edge, or save as CSV \
                 if names have spaces";
    match uneven {
        Some(row) => Err(Error::at(format!("row {}", grid.line(row)), cause)),
        None => Ok(()),
    }
}

/// Says what was taken to mean no edge.
fn warn_of_gaps(
    view: &TableView,
    layout: &MatrixLayout,
    rows: &[usize],
    row_ids: &[String],
    notes: &mut ReadingNotes,
) {
    let grid = view.grid;
    let is_named = layout.labels.is_some() && view.has_header();
    if let Some(at) = rows.iter().position(|&row| is_named && grid.filled(row) == 1) {
        notes.warn(format!(
            "Rows with only a name, first {} in row {}, were read as vertices without edges.",
            quote(&row_ids[at]),
            grid.line(rows[at])
        ));
    }
    let missing = layout.count(view, |profile| profile.missing);
    if missing > 0 {
        notes.warn(format!(
            "{} such as NA or inf stood for no edge.",
            plural(missing, "value", "values")
        ));
    }
}

/// Reads the matrix as planned. Margins and totals are set apart first. Then each row and
/// column is a vertex, and each cell that is not empty, missing, false or 0 is an edge.
pub(super) fn read(
    view: &TableView,
    layout: &MatrixLayout,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let grid = view.grid;
    let is_turned = notes.settle(Topic::Online, "first") != "first";
    check_widths(view)?;
    let (inner, margin_columns) = margins::of_columns(view, &layout.inner, is_turned, notes)?;
    let [rows, columns] = totals::of_matrix(view, &inner, layout.labels, notes);
    let (rows, margin_rows) = margins::of_rows(view, rows, layout.labels, is_turned, notes)?;
    let letters = if is_turned { ['u', 'v'] } else { ['v', 'u'] };
    let row_ids = ids(view, rows.iter().map(|&row| Some((row, layout.labels?))), letters[0])?;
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
    // Above a pivot table, pandas says what its values are.
    let above = view.top.checked_sub(1).filter(|&row| grid.cell(row, 0).is_empty());
    let named = above.and_then(|row| role_named(grid.cell(row, 1)));
    let is_failure = notes.chosen(Topic::Third).or(named) == Some("failure");
    let is_edge = |cell: &str| match kind(cell) {
        CellKind::Empty | CellKind::Missing => false,
        CellKind::Flag(false) | CellKind::Number(0.0) => is_failure,
        _ => true,
    };
    let mut entries: Vec<_> =
        cells.filter(|entry| is_edge(entry.text)).take(limits::EDGES + 1).collect();
    let kept = namespace::halve_matrix(
        [&row_ids, &column_ids],
        &entries,
        layout.labels.is_some() && view.has_header(),
        notes,
    );
    let is_kept = |vertex: MatrixVertex| match (&kept, vertex) {
        (None, _) => true,
        (Some([rows, _]), MatrixVertex::Row(at)) => rows[at],
        (Some([_, columns]), MatrixVertex::Column(at)) => columns[at],
    };
    entries.retain(|entry| is_kept(MatrixVertex::Row(entry.row)));
    warn_of_gaps(view, layout, &rows, &row_ids, notes);
    let role = settle_values(named, entries.iter().map(|entry| entry.text), notes);
    let vertices: Vec<MatrixVertex> = (0..rows.len())
        .map(MatrixVertex::Row)
        .chain((0..columns.len()).map(MatrixVertex::Column))
        .filter(|&vertex| is_kept(vertex))
        .collect();

    // The vertices come first among the records, and then the edges.
    let declared = vertices.len();
    let is_ticked = layout.is_ticked(view);
    let record = |at: usize| {
        let (row, online, offline, values) = match vertices.get(at) {
            Some(&MatrixVertex::Row(at)) => {
                let values = margin_columns
                    .map(|margin| margin.map_or("", |column| grid.cell(rows[at], column)));
                (rows[at], Some(&*row_ids[at]), None, values)
            }
            Some(&MatrixVertex::Column(at)) => {
                let values =
                    margin_rows.map(|margin| margin.map_or("", |row| grid.cell(row, columns[at])));
                let row = margin_rows.into_iter().flatten().next().unwrap_or(view.top);
                (row, None, Some(&*column_ids[at]), values)
            }
            None => {
                let ListedCell { row, column, text } = entries[at - declared];
                let values = with_role(&role, if is_ticked && is_tick(text) { "1" } else { text });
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
    records::check_ids(declared + entries.len(), &record)?;
    records::assemble(
        declared + entries.len(),
        &record,
        &column,
        Meanings::of_role(&role),
        Repeats::new("same", notes),
        notes,
    )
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
