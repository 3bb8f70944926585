//! Telling the header of a list of edges from its rows.

use super::records::{field_named, numeric, plain_name};

pub(super) const FIRST: [&str; 9] = ["online", "source", "src", "from", "v", "left", "node1", "fromnodeid", "onlineid"];
pub(super) const SECOND: [&str; 10] =
    ["offline", "target", "dst", "dest", "to", "u", "right", "node2", "tonodeid", "offlineid"];

/// A header has no number in it, and names both sides, or a field beside two more columns.
pub(super) fn is_header<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let cells: Vec<&str> = cells.filter(|cell| !cell.trim().is_empty()).collect();
    let has = |names: &[&str]| cells.iter().any(|cell| names.contains(&plain_name(cell).as_str()));
    let names_field = cells.len() >= 3 && cells.iter().any(|cell| field_named(cell).is_some());
    (has(&FIRST) && has(&SECOND) || names_field) && cells.iter().all(|cell| numeric(cell).is_none())
}
