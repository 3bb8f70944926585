//! A table below its titles, with what each column holds.

use crate::formats::cell::{CellKind, Profile, integer, kind};
use crate::formats::grid::Grid;
use crate::formats::names::names_both_sides;
use crate::model::{limits, named_enum};
use rustc_hash::FxHashSet;
use std::ops::Range;

named_enum! {
    /// What stands between the titles and the data. The names are answers to `Topic::Header`.
    pub(super) enum Header {
        Absent = "no", "";
        Names = "yes", "";
        /// As above a pivot table: the names of the columns, and then what the rows are.
        TwoRows = "two", "";
        Sizes = "sizes", "";
    }
}

/// A grid from one row down, with or without a header. Rows and columns keep the grid's numbers.
pub(super) struct TableView<'g> {
    pub grid: &'g Grid<'g>,
    /// The first row below any titles.
    pub top: usize,
    pub header: Header,
    /// The first row of data.
    start: usize,
    /// As R writes tables: the header has no cell above the names of the rows.
    pub is_shifted: bool,
    /// The columns that hold anything.
    pub columns: Vec<usize>,
    /// Of the body, for every column.
    profiles: Vec<Profile>,
}

/// Adds these rows to the profiles of their columns.
pub(super) fn profiled(
    grid: &Grid,
    rows: Range<usize>,
    mut profiles: Vec<Profile>,
) -> Vec<Profile> {
    for row in rows {
        profiles.resize(profiles.len().max(grid.width(row)), Profile::default());
        profiles.iter_mut().zip(grid.cells(row)).for_each(|(profile, cell)| profile.add(cell));
    }
    profiles
}

impl<'g> TableView<'g> {
    /// The header takes up `rows`, and `profiles` are those of all that follows.
    pub fn new(grid: &'g Grid, header: Header, rows: Range<usize>, profiles: Vec<Profile>) -> Self {
        let (top, start) = (rows.start, rows.end);
        let mut view =
            Self { grid, top, header, start, is_shifted: false, columns: vec![], profiles };
        let width = view.profiles.len().max(grid.width(top));
        view.profiles.resize(width, Profile::default());
        let is_used = |&at: &usize| view.profiles[at].filled > 0 || !view.name(at).is_empty();
        view.columns = (0..width).filter(is_used).collect();
        view.is_shifted = header == Header::Names && view.looks_shifted();
        view
    }

    fn looks_shifted(&self) -> bool {
        let (grid, width) = (self.grid, self.grid.width(self.top) + 1);
        let rows = self.body().len();
        if width <= 2 || rows == 0 || self.body().any(|row| grid.width(row) != width) {
            return false;
        }
        let is_integral =
            |at: usize| self.profiles[at].is_integral() && self.profiles[at].numbers == rows;
        let are_words = grid.cells(self.top).all(|cell| kind(cell) == CellKind::Word);
        let fits = if is_integral(0) {
            // A decimal comma between commas also leaves one cell too many.
            let is_split_decimal = is_integral(width - 1) && self.profiles[width - 2].zeros == rows;
            grid.is_spaced() || !is_split_decimal
        } else {
            !names_both_sides(grid.cells(self.top))
                && self.profiles[1..].iter().all(|profile| profile.words == 0)
        };
        are_words && fits && self.is_distinct(0)
    }

    /// Whether the first row names the columns.
    pub fn has_header(&self) -> bool {
        matches!(self.header, Header::Names | Header::TwoRows)
    }

    /// The rows of data.
    pub fn body(&self) -> Range<usize> {
        self.start..self.grid.height()
    }

    /// What a column holds in the rows of data.
    pub fn profile(&self, column: usize) -> &Profile {
        &self.profiles[column]
    }

    /// Where a column's name stands in the first row.
    pub fn name_at(&self, column: usize) -> Option<usize> {
        column.checked_sub(usize::from(self.is_shifted)).filter(|_| self.has_header())
    }

    /// A column's name, or empty text if it has none.
    pub fn name(&self, column: usize) -> &'g str {
        self.name_at(column).map_or("", |at| self.grid.cell(self.top, at))
    }

    /// The names of the columns that hold anything.
    pub fn names(&self) -> impl Iterator<Item = &'g str> + Clone + '_ {
        self.columns.iter().map(|&column| self.name(column))
    }

    /// The first column has no name, as pandas and spreadsheets leave it above the names of the
    /// rows.
    pub fn has_corner(&self) -> bool {
        self.has_header()
            && self.columns.len() > 1
            && self.name(self.columns[0]).is_empty()
            && self.profile(self.columns[0]).filled == self.body().len().max(1)
    }

    /// Whether no cell comes twice in this column, among more rows than a side can have vertices.
    pub fn is_distinct(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.body().take(limits::VERTICES + 1).all(|row| seen.insert(self.grid.cell(row, column)))
    }

    /// Whether the column runs 0, 1, 2, … or 1, 2, 3, ….
    pub fn counts_rows(&self, column: usize) -> bool {
        counts_up(self.body().take(limits::VERTICES + 1).map(|row| self.grid.cell(row, column)))
    }
}

/// Whether the cells run 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1].into_iter().any(|start| {
        cells.clone().zip(start..).all(|(cell, at)| integer(cell) == Some(f64::from(at)))
    })
}
