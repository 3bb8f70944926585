//! Whether the comma or point in a table's numbers starts the decimals or groups thousands.

use super::cell::numeric;
use super::reading::{Notes, Topic};
use crate::model::{Cause, doubtful_mark, quote};
use std::borrow::Cow;

#[derive(Default)]
pub(super) struct Marks {
    /// Some number is sure to have a decimal comma.
    has_commas: bool,
    has_points: bool,
    comma_groups_thousands: bool,
}

impl Marks {
    /// Looks at all the numbers of a table, and asks if they leave it open.
    pub fn settle<'a>(cells: impl Iterator<Item = &'a str>, notes: &mut Notes) -> Self {
        let (mut marks, mut doubtful) = (Self::default(), None);
        for cell in cells {
            match doubtful_mark(cell) {
                Some(mark) => doubtful = doubtful.or((mark == ',').then_some(cell)),
                None => {
                    marks.has_commas |= cell.contains(',');
                    marks.has_points |= cell.contains('.');
                }
            }
        }
        let is_open = doubtful.is_some() && !marks.has_commas;
        marks.comma_groups_thousands =
            doubtful.is_some() && notes.settle_if(is_open, Topic::Comma, "decimal") == "thousands";
        if let Some((cell, value)) =
            doubtful.zip(doubtful.and_then(numeric)).filter(|_| !marks.comma_groups_thousands)
        {
            notes.warn(format!(
                "A comma in a number was read as a decimal comma, so {cell} is {value}."
            ));
        }
        marks
    }

    /// The cell without a mark that groups thousands.
    pub fn ungrouped<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, Cause> {
        match doubtful_mark(cell) {
            Some(',') if self.comma_groups_thousands => Ok(cell.replace(',', "").into()),
            Some(mark) if (if mark == ',' { self.has_points } else { self.has_commas }) => {
                Err(Cause(format!(
                    "{} may group thousands, since other numbers have another decimal mark; write \
                     it without grouping",
                    quote(cell)
                )))
            }
            _ => Ok(cell.into()),
        }
    }
}
