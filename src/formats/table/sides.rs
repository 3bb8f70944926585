//! Which side of a list of edges is offline, where columns such as a budget describe one of them.

use super::columns::ColumnLayout;
use super::view::TableView;
use crate::formats::cell::numeric;
use crate::formats::names::has_word;
use crate::formats::vertex_numbers::Owner;
use std::cmp::Reverse;
use std::collections::HashMap;

/// How well a column of values describes the ids in the column `side`. Better is greater: no id has
/// two values, then every id has one, and then fewer ids account for values that differ.
fn describes(view: &TableView, values: usize, side: usize) -> Option<(bool, Reverse<usize>)> {
    let mut stated: HashMap<&str, Option<f64>> = HashMap::new();
    for row in view.body() {
        let Some(id) = view.grid.id(row, side) else { continue };
        let earlier = stated.entry(id).or_default();
        if let Some(value) = numeric(view.grid.cell(row, values))
            && *earlier.get_or_insert(value) != value
        {
            return None;
        }
    }
    let mut given = stated.values().flatten();
    let differ = given.next().is_some_and(|first| given.any(|value| value != first));
    let count = if differ { stated.len() } else { 0 };
    Some((stated.values().all(Option::is_some), Reverse(count)))
}

/// Whether the first side is likelier to be the offline one. Without a column of the wider model it
/// never is, since version 1 took the first for online.
pub(super) fn is_first_offline(view: &TableView, layout: &ColumnLayout) -> bool {
    let mut of_vertices = layout.wider().filter(|&(field, _)| Owner::of(field) != Owner::Edge);
    let Some((field, values)) = of_vertices.next() else { return false };
    // Names come first, so that one mistyped budget is an error and does not swap the sides.
    let [first, second] = layout.sides.map(|side| {
        let is = |known: &str| has_word(view.name(side), known);
        i8::from(is("advertiser advertisers bidder campaign ad"))
            - i8::from(is("keyword keywords query"))
    });
    if first != second {
        return first > second;
    }
    let [first, second] = layout.sides.map(|side| describes(view, values, side));
    if Owner::of(field) == Owner::Offline { first > second } else { second > first }
}
