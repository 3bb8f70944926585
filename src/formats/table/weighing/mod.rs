//! Lists the candidate readings of a table, and ranks them by the points in `evidence`. An answer
//! from the user leaves one option on its topic.
//!
//! The other files only observe. They look at the `separators`, at the `header` or the `sizes`
//! above the data, at the `roles` and `values` of a list of edges, at `matrices` and `lists` of
//! neighbours, and at the `ids`.

mod evidence;
mod header;
mod ids;
mod lists;
mod matrices;
mod roles;
mod separators;
mod sizes;
mod values;

use super::columns::ColumnLayout;
use super::matrix::MatrixLayout;
use super::view::{TableView, profiled};
use crate::formats::grid::{Grid, TableText};
use crate::formats::names::is_noun;
use crate::formats::reading::{Choices, ReadingNotes, Topic};
use crate::formats::separator::Separator;
use crate::model::Error;
use evidence::Findings;
pub(super) use evidence::{CLOSE, OPEN};
use std::ops::Range;
use std::rc::Rc;

/// How many rows are looked at one by one. What a column holds is counted over the whole file.
const SAMPLE_ROWS: usize = 200;
/// The same for columns.
const MOST_COLUMNS: usize = 40;

/// A table's cells, with the evidence on the separator at which they were cut.
pub(super) struct Cut<'a> {
    pub grid: Grid<'a>,
    findings: Findings,
}

impl<'a> From<Grid<'a>> for Cut<'a> {
    fn from(grid: Grid<'a>) -> Self {
        Self { grid, findings: Findings::default() }
    }
}

/// What the rows of data are.
pub(super) enum Shape {
    /// An error if the columns can have no roles. It may still be the best that can be said.
    Edges(Result<ColumnLayout, Error>),
    Matrix(MatrixLayout),
    /// The column of the vertices, and then those of their neighbours.
    Adjacency(Vec<usize>),
}

/// One way to read a table.
pub(super) struct Candidate<'g> {
    pub view: Rc<TableView<'g>>,
    pub shape: Shape,
    pub score: i32,
    findings: Findings,
}

impl Shape {
    /// Its answer to [`Topic::Shape`].
    fn name(&self) -> &'static str {
        match self {
            Shape::Edges(Ok(layout)) if layout.lists.is_some() => "lists",
            Shape::Edges(_) => "edges",
            Shape::Matrix(_) => "matrix",
            Shape::Adjacency(_) => "adjacency",
        }
    }
}

impl Candidate<'_> {
    /// The answers that single it out, from the coarsest to the finest.
    pub fn answers(&self) -> Choices {
        let (view, grid) = (&self.view, self.view.grid);
        let mut answers =
            Vec::from_iter(grid.separator.map(|it| (Topic::Separator, it.name().into())));
        answers.push((Topic::Skip, (grid.line(view.top) - 1).to_string()));
        answers.push((Topic::Header, view.header.name().into()));
        answers.push((Topic::Shape, self.shape.name().into()));
        answers.extend(match &self.shape {
            Shape::Edges(Ok(layout)) => Some((Topic::Columns, layout.roles(view))),
            Shape::Matrix(layout) => {
                Some((Topic::Labels, layout.labels.map_or("no", |_| "yes").into()))
            }
            _ => None,
        });
        answers
    }

    /// Warns of all that is suspect, and looks for odd ids beyond the sample too.
    pub fn warn(&self, notes: &mut ReadingNotes) {
        let (view, mut found) = (&self.view, self.findings.clone());
        if let Shape::Edges(Ok(layout)) = &self.shape {
            found.extend(&ids::on_both_sides(view, layout, view.body()));
        }
        found.warnings(view).for_each(|warning| notes.warn(warning));
    }
}

/// The first rows of data.
fn sample(view: &TableView) -> Range<usize> {
    view.body().start..view.body().end.min(view.body().start + SAMPLE_ROWS)
}

/// A column's cells in those rows.
fn cells<'v>(view: &'v TableView, column: usize) -> impl Iterator<Item = &'v str> + Clone {
    sample(view).map(move |row| view.grid.cell(row, column))
}

/// Whether the column's name is that of a kind of thing. Above “Adams School”, “Lincoln School” is
/// only one more school.
fn has_noun(view: &TableView, column: usize) -> bool {
    let name = view.name(column);
    is_noun(name) && !(name.contains(' ') && cells(view, column).take(10).any(is_noun))
}

/// The text cut at each separator under which its first rows have a reading close to the best.
pub(super) fn likely_cuts<'a>(text: &TableText<'a>, notes: &ReadingNotes) -> Vec<Cut<'a>> {
    let cut = |text: &TableText<'a>, (separator, found): &(Separator, Findings)| Cut {
        grid: text.cut(*separator),
        findings: found.clone(),
    };
    let mut possible = separators::possible(text, notes);
    let rows = SAMPLE_ROWS.saturating_add(notes.answer(Topic::Skip).unwrap_or(0));
    if let Some(start) = text.shortened(rows).filter(|_| possible.len() > 1) {
        let cuts: Vec<Cut> = possible.iter().map(|way| cut(&start, way)).collect();
        let ranked = ranked(&cuts, notes);
        let close = || ranked.iter().take_while(|other| other.score >= ranked[0].score - CLOSE);
        possible.retain(|way| close().any(|other| other.view.grid.separator == Some(way.0)));
    }
    possible.iter().map(|way| cut(text, way)).collect()
}

/// All readings of these grids that agree with the user's answers, the best first. Among equals,
/// the simpler comes first.
pub(super) fn ranked<'g>(cuts: &'g [Cut], notes: &ReadingNotes) -> Vec<Candidate<'g>> {
    let told = notes.chosen(Topic::Shape);
    let is_wanted = |shape: &Shape| match (told, shape) {
        (Some(told), _) => {
            told == shape.name() || told == "lists" && matches!(shape, Shape::Edges(Err(_)))
        }
        (_, Shape::Edges(_)) => true,
        _ => notes.chosen(Topic::Columns).is_none(),
    };
    let mut ranked = Vec::new();
    for Cut { grid, findings: of_separator } in cuts {
        let headers = header::possible(grid, notes);
        // The rows below all of these headers are counted only once.
        let lowest = headers.iter().map(|(_, rows)| rows.end).max().unwrap_or(grid.height());
        let below = profiled(grid, lowest..grid.height(), Vec::new());
        for (header, rows) in headers {
            let profiles = profiled(grid, rows.end..lowest, below.clone());
            let view = Rc::new(TableView::new(grid, header, rows, profiles));
            if view.columns.is_empty() {
                continue;
            }
            let mut above = header::weigh(&view);
            above.extend(of_separator);
            let shapes = roles::candidates(&view, notes).into_iter();
            let shapes =
                shapes.chain(matrices::candidates(&view, notes)).chain([lists::adjacency(&view)]);
            for (shape, found) in shapes.filter(|(shape, _)| is_wanted(shape)) {
                let mut findings = above.clone();
                header::weigh_for(&view, &shape, &mut findings);
                findings.extend(&found);
                let score = findings.score();
                ranked.push(Candidate { view: view.clone(), shape, score, findings });
            }
        }
    }
    ranked.sort_by_key(|candidate| -candidate.score);
    ranked
}
