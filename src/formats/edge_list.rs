//! Tables with one edge a row, with or without a header.

use super::grid::{Grid, SAMPLE};
use super::header::{FIRST, SECOND, is_header};
use super::matrix;
use super::reading::{Notes, Topic, nearest};
use super::records::{self, FIELDS, Record, field_named, numeric, plain_name};
use crate::model::{Document, Error, Field, quote};

/// Which column holds what.
#[derive(Default)]
pub(super) struct Layout {
    pub sides: [usize; 2],
    pub fields: [Option<usize>; 4],
    pub header: Option<usize>,
}

impl Layout {
    /// Gives the unnamed `column` of the rows from `top` on a meaning.
    pub fn assign_third(&mut self, grid: &Grid, top: usize, column: usize, notes: &mut Notes) {
        let values = || (top..grid.height()).filter_map(|row| numeric(grid.cell(row, column)));
        // One slip among probabilities should be an error, and not turn them all into weights.
        let (inside, outside) = (
            values().filter(|&value| value > 0.0 && value < 1.0).count(),
            values().filter(|&value| value > 1.0).count(),
        );
        let guess = if values().next().is_none() {
            "ignore"
        } else if outside <= inside || notes.chosen(Topic::Percent) == Some("yes") {
            "p"
        } else {
            "weight"
        };
        match notes.settle(Topic::Third, guess) {
            "p" => self.fields[0] = Some(column),
            "weight" => self.fields[1] = Some(column),
            _ => {}
        }
    }

    pub fn settle_sides(&mut self, is_open: bool, notes: &mut Notes) {
        if notes.settle_if(is_open, Topic::Online, "first") != "first" {
            self.sides.reverse();
        }
    }

    pub fn record<'g>(&self, grid: &'g Grid, row: usize) -> Record<'g> {
        let values = self.fields.map(|column| column.map_or("", |column| grid.cell(row, column)));
        Record {
            place: ("row", grid.line(row)),
            online: grid.id(row, self.sides[0]),
            offline: grid.id(row, self.sides[1]),
            values,
        }
    }

    pub fn column_name(&self, grid: &Grid, field: Field) -> String {
        let column =
            FIELDS.iter().zip(self.fields).find_map(|(&known, column)| column.filter(|_| known == field)).unwrap_or(0);
        format!(
            "column {} ({})",
            column + 1,
            self.header.map_or(field.name().into(), |row| quote(grid.cell(row, column)))
        )
    }
}

fn by_header(grid: &Grid, header: usize, notes: &mut Notes) -> Result<Layout, Error> {
    let names: Vec<String> = grid.cells(header).map(plain_name).collect();
    let find = |known: &[&str]| known.iter().find_map(|wanted| names.iter().position(|name| name == wanted));
    let refusal = |cause: String| Error::at(format!("row {}", grid.line(header)), cause);
    let mut layout = Layout { header: Some(header), ..Layout::default() };
    for (slot, field) in layout.fields.iter_mut().zip(FIELDS) {
        let mut columns = (0..names.len()).filter(|&column| field_named(&names[column]) == Some(field));
        *slot = columns.next();
        if let Some((first, second)) = slot.zip(columns.next()) {
            return Err(refusal(format!(
                "columns {} and {} both hold {}; remove or rename one",
                first + 1,
                second + 1,
                field.name()
            )));
        }
    }
    let named = [find(&FIRST), find(&SECOND)];
    let mut others = (0..names.len()).filter(|&column| {
        !names[column].is_empty() && !layout.fields.contains(&Some(column)) && !named.contains(&Some(column))
    });
    let [Some(first), Some(second)] = named.map(|column| column.or_else(|| others.next())) else {
        return Err(refusal("the header needs a column for each side; name them “online” and “offline”".into()));
    };
    let mut others: Vec<usize> = others.collect();
    layout.sides = [first, second];
    layout.settle_sides(!names[first].starts_with("online") && !names[second].starts_with("offline"), notes);
    if layout.fields[..2] == [None, None] && others.len() == 1 {
        layout.assign_third(grid, header + 1, others.remove(0), notes);
    }
    for column in others {
        let close = nearest(&names[column], &["probability", "weight", "patience", "rate"])
            .filter(|known| strsim::damerau_levenshtein(known, &names[column]) <= 2);
        notes.warn(format!(
            "The column {} was ignored.{}",
            quote(grid.cell(header, column)),
            close.map_or(String::new(), |known| format!(" Did you mean “{known}”?"))
        ));
    }
    // A decimal comma in a comma-separated file shifts the cells along, and would be misread without a sound.
    let last = grid.width(header);
    if let Some(row) =
        (header + 1..grid.height()).find(|&row| grid.width(row) > last && numeric(grid.cell(row, last)).is_some())
    {
        let cause = format!(
            "{} stands under no header; name the column, or write decimals with a point",
            quote(grid.cell(row, last))
        );
        return Err(Error::at(format!("row {}, column {}", grid.line(row), last + 1), cause));
    }
    Ok(layout)
}

fn by_position(grid: &Grid, columns: &[usize], mut top: usize, notes: &mut Notes) -> Result<(Layout, usize), Error> {
    let &[first, second, ref rest @ ..] = columns else {
        return Err(Error::at(
            format!("row {}", grid.line(top)),
            "an edge needs two columns; write rows such as “v1, u1, 0.5”",
        ));
    };
    let is_words = |row: usize| grid.cells(row).all(|cell| numeric(cell).is_none());
    let stands_out =
        is_words(top) && top + 1 < grid.height() && !is_words(top + 1) && grid.width(top) >= grid.width(top + 1);
    top += usize::from(notes.settle_if(is_words(top), Topic::Header, if stands_out { "yes" } else { "no" }) == "yes");
    let mut layout = Layout { sides: [first, second], ..Layout::default() };
    layout.settle_sides(true, notes);
    if let Some(&third) = rest.first() {
        layout.assign_third(grid, top, third, notes);
    }
    if rest.len() > 1 && layout.fields[0].is_some() {
        layout.fields[1..].iter_mut().zip(&rest[1..]).for_each(|(slot, &column)| *slot = Some(column));
        notes
            .warn("Without a header, the columns after the probability were read as weight, patience and rate.".into());
    } else if rest.len() > 1 {
        notes.warn("Without a header, the columns after the third were ignored.".into());
    }
    Ok((layout, top))
}

/// Reads a table, which may turn out to be a matrix.
pub(super) fn read(grid: &Grid, notes: &mut Notes) -> Result<Document, Error> {
    if grid.height() == 0 {
        return Err(Error::new("The file has only comments or empty cells. It needs rows such as “v1, u1, 0.5”."));
    }
    let header = (0..grid.height().min(SAMPLE))
        .find(|&row| is_header(grid.cells(row)))
        .filter(|_| notes.chosen(Topic::Shape) != Some("matrix"));
    let (layout, top) = match header {
        Some(header) => {
            if let Some(row) =
                (0..header).find(|&row| !grid.is_spaced && grid.cells(row).skip(2).any(|cell| numeric(cell).is_some()))
            {
                notes.warn(format!("Row {} stands above the header and was skipped.", grid.line(row)));
            }
            (by_header(grid, header, notes)?, header + 1)
        }
        None => {
            let filled = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count();
            let is_title = |row: usize| {
                filled(row) == 1
                    && grid.width(row) <= grid.columns()[0] + 1
                    && grid.cells(row).all(|cell| numeric(cell).is_none())
            };
            let top = (0..grid.height().min(SAMPLE)).find(|&row| !is_title(row)).unwrap_or(0);
            if top > 0 {
                notes.warn(format!("The text above row {} was taken for a title and skipped.", grid.line(top)));
            }
            let columns: Vec<usize> = grid
                .columns()
                .into_iter()
                .filter(|&column| top == 0 || (top..grid.height()).any(|row| !grid.cell(row, column).is_empty()))
                .collect();
            if let Some(doc) = matrix::read(grid, &columns, top, notes) {
                return doc;
            }
            by_position(grid, &columns, top, notes)?
        }
    };
    records::assemble(
        grid.height() - top,
        &|at| layout.record(grid, top + at),
        &|_, field| layout.column_name(grid, field),
        notes,
    )
}
