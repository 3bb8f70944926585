//! A matrix's rows and columns called weight, patience, budget and so on. They describe the vertices that
//! they cross.

use super::view::TableView;
use crate::formats::names::plain_name;
use crate::formats::reading::ReadingNotes;
use crate::formats::records::{ByField, FIELDS};
use crate::formats::vertex_numbers::{Owner, meaning};
use crate::model::{Error, quote};

/// The lines that are vertices, and for each of [`FIELDS`] the line that holds it.
type Split = (Vec<usize>, ByField<Option<usize>>);

/// Sets the margins apart from the vertices. A line is a row or a column, as `noun` says. A margin
/// that crosses the wrong side is an error.
fn split<'a>(
    noun: &str,
    lines: Vec<usize>,
    label: impl Fn(usize) -> &'a str,
    crosses_online: bool,
    notes: &mut ReadingNotes,
) -> Result<Split, Error> {
    let (mut vertices, mut held) = (Vec::new(), [None; FIELDS.len()]);
    for line in lines {
        let name = plain_name(label(line));
        let slot = FIELDS
            .iter()
            .position(|&field| Owner::of(field) != Owner::Edge && plain_name(field.name()) == name);
        let Some(slot) = slot.filter(|&slot| held[slot].is_none()) else {
            vertices.push(line);
            continue;
        };
        let place = format!("{noun} {}", quote(label(line)));
        let field = FIELDS[slot];
        let is_online = Owner::of(field) == Owner::Online;
        let side = if is_online { "online" } else { "offline" };
        // In version 1 such a line was a vertex, and that file must still open.
        if is_online != crosses_online && field.is_wider() {
            notes.warn(format!(
                "The {place} was read as a vertex. If it holds {}, swap the sides (--online).",
                meaning(field)
            ));
            vertices.push(line);
            continue;
        }
        if is_online != crosses_online {
            let cause = format!(
                "only {side} vertices have a {name}; swap the sides (--online), or rename this \
                 {noun}"
            );
            return Err(Error::at(format!("the {place}"), cause));
        }
        notes.warn(format!("The {place} was read as {}, and not as a vertex.", meaning(field)));
        held[slot] = Some(line);
    }
    Ok((vertices, held))
}

/// Splits the columns. With `is_turned`, the rows that they cross are offline vertices.
pub(super) fn of_columns(
    view: &TableView,
    columns: &[usize],
    is_turned: bool,
    notes: &mut ReadingNotes,
) -> Result<Split, Error> {
    split("column", columns.to_vec(), |column| view.name(column), !is_turned, notes)
}

/// Splits the rows, whose names are in the column `labels`.
pub(super) fn of_rows(
    view: &TableView,
    rows: Vec<usize>,
    labels: Option<usize>,
    is_turned: bool,
    notes: &mut ReadingNotes,
) -> Result<Split, Error> {
    let label = |row: usize| labels.map_or("", |column| view.grid.cell(row, column));
    split("row", rows, label, is_turned, notes)
}
