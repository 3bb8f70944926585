//! Whether the comma or point in a table's numbers starts the decimals or groups thousands.

use super::cell::numeric;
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
    /// The answer to [`Topic::Comma`].
    comma_groups_thousands: bool,
}

impl Marks {
    /// Looks at all the numbers of a table, and asks if they leave it open.
    pub fn settle<'a>(cells: impl Iterator<Item = &'a str>, notes: &mut ReadingNotes) -> Self {
        let (mut marks, mut doubtful) = (Self::default(), None);
        for cell in cells {
            match doubtful_mark(cell) {
                Some(',') => doubtful = doubtful.or(Some(cell)),
                Some(_) => {}
                None => {
                    marks.has_commas |= cell.contains(',');
                    marks.has_points |= cell.contains('.');
                }
            }
        }
        let Some(cell) = doubtful else { return marks };
        let answer = notes.settle_if(!marks.has_commas, Topic::Comma, "decimal");
        marks.comma_groups_thousands = answer == "thousands";
        if !marks.comma_groups_thousands
            && let Some(value) = numeric(cell)
        {
            notes.warn(format!(
                "A comma in a number was read as a decimal comma, so {cell} is {value}."
            ));
        }
        marks
    }

    /// The cell without a comma that groups thousands. A doubtful mark is an error where other
    /// numbers use the other one for their decimals.
    pub fn ungrouped<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, Cause> {
        let has_other_mark =
            |mark: char| if mark == ',' { self.has_points } else { self.has_commas };
        match doubtful_mark(cell) {
            Some(',') if self.comma_groups_thousands => Ok(cell.replace(',', "").into()),
            Some(mark) if has_other_mark(mark) => Err(Cause(format!(
                "{} may group thousands, since other numbers have another decimal mark; write it \
                 without grouping",
                quote(cell)
            ))),
            _ => Ok(cell.into()),
        }
    }
}
