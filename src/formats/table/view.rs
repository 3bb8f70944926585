//! A table below its titles, with what each column holds.

use crate::formats::cell::{CellKind, Profile, integer, kind};
use crate::formats::grid::Grid;
use crate::formats::names::names_both_sides;
use crate::formats::reading::{ReadingNotes, Topic};
use std::collections::HashSet;
use std::ops::Range;

/// What one reading makes of a table's first row.
pub(super) struct HeaderGuess {
    /// There is enough doubt to tell the user of the guess.
    pub is_open: bool,
    /// The row is more likely a header than data.
    pub is_likely: bool,
}

impl HeaderGuess {
    /// The first row is a header beyond doubt.
    pub const CERTAIN: Self = Self { is_open: false, is_likely: true };

    /// Whether the row is a header: as the user says, or else as guessed.
    pub fn settle(self, notes: &mut ReadingNotes) -> bool {
        let guess = if self.is_likely { "yes" } else { "no" };
        notes.settle_if(self.is_open, Topic::Header, guess) == "yes"
    }
}

/// A grid from one row down, with or without a header. Rows and columns keep the grid's numbers.
#[derive(Clone)]
pub(super) struct TableView<'g> {
    pub grid: &'g Grid<'g>,
    /// The first row below any titles.
    pub top: usize,
    /// The first row names the columns. Until a reading says otherwise, it does.
    pub has_header: bool,
    /// As R writes tables: the header has no cell above the names of the rows.
    pub is_shifted: bool,
    /// The columns that hold anything.
    pub columns: Vec<usize>,
    /// Of the body, for every column.
    profiles: Vec<Profile>,
}

impl<'g> TableView<'g> {
    /// Profiles the rows below `top`, which is taken for a header.
    pub fn new(grid: &'g Grid, top: usize) -> Self {
        let width = (top..grid.height()).map(|row| grid.width(row)).max().unwrap_or(0);
        let (mut profiles, mut is_used) = (vec![Profile::default(); width], vec![false; width]);
        for row in top..grid.height() {
            for (column, cell) in grid.cells(row).enumerate().filter(|(_, cell)| !cell.is_empty()) {
                is_used[column] = true;
                if row > top {
                    profiles[column].add(cell);
                }
            }
        }
        let columns = (0..width).filter(|&column| is_used[column]).collect();
        let view = Self { grid, top, has_header: true, is_shifted: false, columns, profiles };
        Self { is_shifted: view.looks_shifted(), ..view }
    }

    fn looks_shifted(&self) -> bool {
        let (grid, width) = (self.grid, self.grid.width(self.top) + 1);
        let has_shape = width > 2
            && !self.body().is_empty()
            && self.body().all(|row| grid.width(row) == width)
            && grid.cells(self.top).all(|cell| kind(cell) == CellKind::Word)
            && self.is_distinct(0);
        let is_integral = |column: usize| {
            self.profiles[column].numbers == self.body().len()
                && self.profiles[column].fractional == 0
        };
        if !has_shape {
            return false;
        }
        if is_integral(0) {
            // A decimal comma between commas also leaves one cell too many.
            let is_split_decimal =
                is_integral(width - 1) && self.profiles[width - 2].zeros == self.body().len();
            grid.is_spaced || !is_split_decimal
        } else {
            !names_both_sides(grid.cells(self.top))
                && self.profiles[1..].iter().all(|profile| profile.words == 0)
        }
    }

    /// The same table with its first row as data.
    pub fn headless(&self) -> Self {
        let mut view = Self { has_header: false, is_shifted: false, ..self.clone() };
        for (profile, cell) in view.profiles.iter_mut().zip(self.grid.cells(self.top)) {
            profile.add(cell);
        }
        view
    }

    /// The rows of data.
    pub fn body(&self) -> Range<usize> {
        self.top + usize::from(self.has_header)..self.grid.height()
    }

    /// What a column holds in the rows of data.
    pub fn profile(&self, column: usize) -> &Profile {
        &self.profiles[column]
    }

    /// Where a column's name stands in the first row.
    pub fn name_at(&self, column: usize) -> Option<usize> {
        if !self.has_header {
            return None;
        }
        column.checked_sub(usize::from(self.is_shifted))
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
        self.has_header
            && self.columns.len() > 1
            && self.name(self.columns[0]).is_empty()
            && !self.body().is_empty()
            && self.body().all(|row| !self.grid.cell(row, self.columns[0]).is_empty())
    }

    /// Whether no two rows of data have the same cell in this column.
    pub fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        self.body().all(|row| seen.insert(self.grid.cell(row, column)))
    }

    /// Whether the column has integers, and neither fractions nor words.
    pub fn is_integral(&self, column: usize) -> bool {
        self.profiles[column].numbers > 0
            && self.profiles[column].fractional + self.profiles[column].words == 0
    }

    /// Whether the column runs 0, 1, 2, … or 1, 2, 3, ….
    pub fn counts_rows(&self, column: usize) -> bool {
        counts_up(self.body().map(|row| self.grid.cell(row, column)))
    }
}

/// Whether the cells run 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1].into_iter().any(|start| {
        cells.clone().zip(start..).all(|(cell, at)| integer(cell) == Some(f64::from(at)))
    })
}
