//! Ids that a right reading would hardly give: a word of the header, an arrow, a list, or two cells.

use super::evidence::{Evidence::*, Findings};
use crate::formats::cell::{CellKind, integer, kind, list_items, numeric};
use crate::formats::separator::{around_arrow, is_arrow, words};
use crate::formats::table::columns::ColumnLayout;
use crate::formats::table::view::TableView;
use std::ops::Range;

/// The first id of each suspect kind in a column. A name with a comma is suspect only where
/// a list is likely, among `are_neighbours`.
pub(super) fn in_column(
    view: &TableView,
    column: usize,
    rows: Range<usize>,
    are_neighbours: bool,
) -> Findings {
    let (mut found, mut seen) = (Findings::default(), Vec::new());
    for row in rows {
        let id = view.grid.cell(row, column);
        let oddity = match id {
            _ if id == view.name(column) && kind(id) == CellKind::Word => HeaderRepeated,
            _ if id.chars().all(char::is_alphanumeric) => continue,
            _ if words(id).any(is_arrow) => ArrowAsVertex,
            _ if around_arrow(id).is_some() => ArrowWithinName,
            _ if is_list(id) && (are_neighbours || is_unlike_a_name(id)) => ListAsVertex,
            _ if is_list(id) => continue,
            _ if ends_in_value(id) => IdEndsInValue,
            _ => continue,
        };
        if !seen.contains(&oddity) {
            seen.push(oddity);
            found.add_at(oddity, row, column);
        }
    }
    found
}

/// Whether the cell has the brackets or the marks of a list.
pub(super) fn is_list(cell: &str) -> bool {
    list_items(cell).next().is_some_and(|first| first != cell) && numeric(cell).is_none()
}

/// Whether a list could not be a name such as “Lee, Ann”, which has words around one comma.
pub(super) fn is_unlike_a_name(list: &str) -> bool {
    let last = list_items(list).skip(1).last().filter(|_| is_list(list));
    last.is_some_and(|last| list.matches(", ").count() != 1 || kind(last) != CellKind::Word)
}

/// Whether the cell looks like cells that blanks separate, such as `hat 0.5` or `3 7`.
fn ends_in_value(cell: &str) -> bool {
    let last = words(cell).skip(1).last().filter(|last| numeric(last).is_some());
    last.is_some_and(|last| integer(last).is_none() || words(cell).all(|w| integer(w).is_some()))
}

/// The suspect ids on both sides, in these rows. Under probelab's own header there are none.
pub(super) fn on_both_sides(
    view: &TableView,
    layout: &ColumnLayout,
    rows: Range<usize>,
) -> Findings {
    if layout.is_own(view) {
        return Findings::default();
    }
    let [first, second] = layout.sides;
    let mut found = Findings::default();
    for side in layout.sides.into_iter().filter(|&side| layout.lists != Some(side)) {
        found.extend(&in_column(view, side, rows.clone(), side == first.max(second)));
    }
    found
}
