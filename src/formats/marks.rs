//! Whether the comma or point in a table's numbers starts the decimals or groups thousands.

use super::cell::numeric;
use super::reading::{Notes, Topic};
use crate::model::{Cause, quote};
use std::borrow::Cow;

/// The mark in a number such as 1,200 or 1.200, which may group thousands or start the decimals.
fn doubtful_mark(cell: &str) -> Option<char> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    [',', '.'].into_iter().find(|&mark| {
        cell.split_once(mark).is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && rest.len() == 3
                && is_digits(whole)
                && is_digits(rest)
        })
    })
}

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
        marks.comma_groups_thousands = notes.settle_if(is_open, Topic::Comma, "decimal") == "thousands";
        if let Some((cell, value)) = doubtful.zip(doubtful.and_then(numeric)).filter(|_| !marks.comma_groups_thousands)
        {
            notes.warn(format!("A comma in a number was read as a decimal comma, so {cell} is {value}."));
        }
        marks
    }

    /// The cell without a mark that groups thousands.
    pub fn ungrouped<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, Cause> {
        match doubtful_mark(cell) {
            Some(',') if self.comma_groups_thousands => Ok(cell.replace(',', "").into()),
            Some(mark) if (if mark == ',' { self.has_points } else { self.has_commas }) => Err(Cause(format!(
                "{} may group thousands, since other numbers have another decimal mark; write it without grouping",
                quote(cell)
            ))),
            _ => Ok(cell.into()),
        }
    }
}
