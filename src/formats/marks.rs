//! Whether the comma or point in a table's numbers starts the decimals or groups thousands.

use super::cell::{grouping_mark, numeric, priced};
use super::reading::{ReadingNotes, Topic};
use crate::model::{Cause, doubtful_mark, quote};
use std::borrow::Cow;

/// What a table's numbers show about their commas and points.
#[derive(Default)]
pub(super) struct Marks {
    /// Some cell has a comma that cannot be grouping thousands.
    has_commas: bool,
    /// The same, for a point.
    has_points: bool,
    /// The mark that groups thousands, as some number shows or as the user says.
    grouping: Option<char>,
}

/// The mark in a number such as 1,200, which cannot be told from that number alone.
fn doubtful(cell: &str) -> Option<char> {
    doubtful_mark(priced(cell).1).filter(|_| grouping_mark(cell).is_none())
}

impl Marks {
    /// Looks at all the numbers of a table, and asks if they leave it open.
    pub fn settle<'a>(cells: impl Iterator<Item = &'a str>, notes: &mut ReadingNotes) -> Self {
        let (mut marks, mut first_doubtful, mut first_currency) = (Self::default(), None, None);
        for cell in cells {
            match (grouping_mark(cell), doubtful(cell)) {
                (Some(mark), _) => marks.grouping = Some(mark),
                (_, Some(',')) => first_doubtful = first_doubtful.or(Some(cell)),
                (_, Some(_)) => {}
                _ => {
                    marks.has_commas |= cell.contains(',');
                    marks.has_points |= cell.contains('.');
                }
            }
            if let (Some(currency), _) = priced(cell)
                && let first = *first_currency.get_or_insert(currency)
                && first != currency
            {
                notes.warn(format!("Amounts in {first} and in {currency} were read as one unit."));
            }
        }
        let Some(cell) = first_doubtful else { return marks };
        let is_open = !marks.has_commas && marks.grouping.is_none();
        let guess = if marks.grouping == Some(',') { "thousands" } else { "decimal" };
        if notes.settle_if(is_open, Topic::Comma, guess) == "thousands" {
            marks.grouping = Some(',');
        } else if let Some(value) = numeric(cell) {
            marks.grouping.take_if(|mark| *mark == ',');
            notes.warn(format!(
                "A comma in a number was read as a decimal comma, so {cell} is {value}."
            ));
        }
        marks
    }

    /// The cell without a doubtful mark that groups thousands. Such a mark is an error where other
    /// numbers use the other one for their decimals, and so is the point in €1.200.
    pub fn ungrouped<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, Cause> {
        let Some(mark) = doubtful(cell) else { return Ok(cell.into()) };
        let why = match mark {
            _ if self.grouping == Some(mark) => return Ok(cell.replace(mark, "").into()),
            ',' if self.has_points => "other numbers have another decimal mark",
            '.' if self.has_commas => "other numbers have another decimal mark",
            '.' if priced(cell).0 == Some('€') && !self.has_points => "it is in euros",
            _ => return Ok(cell.into()),
        };
        let cell = quote(cell);
        Err(Cause(format!("{cell} may group thousands, since {why}; write it without grouping")))
    }
}
