//! A table below its titles, with what each column holds.

use crate::formats::cell::{Kind, Profile, kind, whole};
use crate::formats::grid::Grid;
use crate::formats::names::names_both_sides;
use std::collections::HashSet;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct View<'g> {
    pub grid: &'g Grid<'g>,
    pub top: usize,
    /// The first row names the columns. Until a reading says otherwise, it does.
    pub has_header: bool,
    /// As R writes tables: the header has no cell above the names of the rows.
    pub is_shifted: bool,
    /// Those that hold anything.
    pub columns: Vec<usize>,
    /// Of the body, for every column.
    profiles: Vec<Profile>,
}

impl<'g> View<'g> {
    pub fn new(grid: &'g Grid, top: usize) -> Self {
        let width = (top..grid.height()).map(|row| grid.width(row)).max().unwrap_or(0);
        let (mut profiles, mut is_used) = (vec![Profile::default(); width], vec![false; width]);
        for row in top..grid.height() {
            for (column, cell) in grid.cells(row).enumerate().filter(|cell| !cell.1.is_empty()) {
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
            && grid.cells(self.top).all(|cell| kind(cell) == Kind::Word)
            && self.is_distinct(0);
        let is_whole = |column: usize| {
            self.profiles[column].numbers == self.body().len()
                && self.profiles[column].fractional == 0
        };
        // A decimal comma between commas also leaves one cell too many.
        has_shape
            && if is_whole(0) {
                grid.is_spaced
                    || !(is_whole(width - 1) && self.profiles[width - 2].zeros == self.body().len())
            } else {
                !names_both_sides(grid.cells(self.top))
                    && self.profiles[1..].iter().all(|own| own.words == 0)
            }
    }

    /// The same table with its first row as data.
    pub fn headless(&self) -> Self {
        let mut view = Self { has_header: false, is_shifted: false, ..self.clone() };
        view.profiles
            .iter_mut()
            .zip(self.grid.cells(self.top))
            .for_each(|(profile, cell)| profile.add(cell));
        view
    }

    pub fn body(&self) -> Range<usize> {
        self.top + usize::from(self.has_header)..self.grid.height()
    }

    pub fn profile(&self, column: usize) -> &Profile {
        &self.profiles[column]
    }

    /// Where a column's name stands in the first row.
    pub fn name_at(&self, column: usize) -> Option<usize> {
        column.checked_sub(usize::from(self.is_shifted)).filter(|_| self.has_header)
    }

    pub fn name(&self, column: usize) -> &'g str {
        self.name_at(column).map_or("", |at| self.grid.cell(self.top, at))
    }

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

    pub fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        self.body().all(|row| seen.insert(self.grid.cell(row, column)))
    }

    pub fn is_whole(&self, column: usize) -> bool {
        self.profiles[column].numbers > 0
            && self.profiles[column].fractional + self.profiles[column].words == 0
    }

    /// Whether the column runs 0, 1, 2, … or 1, 2, 3, ….
    pub fn counts_rows(&self, column: usize) -> bool {
        counts_up(self.body().map(|row| self.grid.cell(row, column)))
    }
}

pub(super) fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1].into_iter().any(|start| {
        cells.clone().zip(start..).all(|(cell, at)| whole(cell) == Some(f64::from(at)))
    })
}
