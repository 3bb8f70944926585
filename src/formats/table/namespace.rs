//! Names that stand on both sides. NetworkX writes an edge from either end, so there such a name is
//! one vertex. In most other files each column has names of its own.

use crate::formats::cell::{kind, numeric};
use crate::formats::network::colour;
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::records::EdgeRecord;
use crate::model::quote;
use std::collections::HashMap;

/// For each of `count` vertices, whether it is on the first side. One without links is. `None` if
/// not bipartite.
fn two_sides(count: usize, links: &[[usize; 2]]) -> Option<Vec<bool>> {
    let mut is_first = vec![None; count];
    colour(&mut is_first, links);
    let is_bipartite = links.iter().all(|link| is_first[link[0]] != is_first[link[1]]);
    is_bipartite.then(|| is_first.into_iter().map(|side| side.unwrap_or(true)).collect())
}

/// For each record, whether its ends must be swapped, because a name in both columns is one vertex.
/// Empty if names are not read so. `is_likely` makes that reading the guess.
pub(super) fn turned<'a>(
    count: usize,
    record: &dyn Fn(usize) -> EdgeRecord<'a>,
    is_likely: bool,
    notes: &mut ReadingNotes,
) -> Vec<bool> {
    let mut places = HashMap::new();
    // For each name, whether it stands in the first column and in the second.
    let mut columns = Vec::<[bool; 2]>::new();
    // The first name that is found in both.
    let mut shared = None;
    let mut place = |id: &'a str, side: usize| {
        let at = *places.entry(id).or_insert(columns.len());
        if at == columns.len() {
            columns.push([false; 2]);
        }
        columns[at][side] = true;
        if shared.is_none() && columns[at] == [true; 2] {
            shared = Some(id);
        }
        at
    };
    let ends: Vec<[Option<usize>; 2]> = (0..count)
        .map(record)
        .map(|row| [row.online.map(|id| place(id, 0)), row.offline.map(|id| place(id, 1))])
        .collect();
    let Some(shared) = shared else { return Vec::new() };
    let links: Vec<[usize; 2]> =
        ends.iter().filter_map(|&[first, second]| Some([first?, second?])).collect();
    let sides = two_sides(columns.len(), &links);
    let is_bipartite = sides.is_some();
    let guess = if is_likely { "one" } else { "two" };
    if let Some(is_first) = sides
        && notes.settle(Topic::Names, guess) == "one"
    {
        notes.warn(format!(
            "{} appears in both columns, and was read as one vertex. The sides were found from \
             the edges.",
            quote(shared)
        ));
        return ends.iter().map(|[first, _]| first.is_some_and(|first| !is_first[first])).collect();
    } else if is_bipartite
        || is_likely
        || numeric(shared).is_none()
        || notes.chosen(Topic::Names) == Some("one")
    {
        let why = if is_bipartite {
            ""
        } else {
            " If it were one vertex, the graph would not be bipartite."
        };
        notes.warn(format!(
            "{} appears in both columns, and was read as two vertices, one on each side.{why}",
            quote(shared)
        ));
    }
    Vec::new()
}

/// For each column, the row with its name. Without names, the rows and columns of a square pair off
/// in order.
fn twin_rows([rows, columns]: [&[String]; 2], is_named: bool) -> Option<Vec<usize>> {
    if !is_named {
        return (rows.len() == columns.len()).then(|| (0..rows.len()).collect());
    }
    let mut places: HashMap<String, usize> =
        rows.iter().map(|id| id.to_lowercase()).zip(0..).collect();
    columns.iter().map(|id| places.remove(&id.to_lowercase())).collect()
}

/// A cell of a matrix, by its place among the rows and the columns that are vertices.
#[derive(Clone, Copy)]
pub(super) struct ListedCell<'a> {
    pub row: usize,
    pub column: usize,
    pub text: &'a str,
}

/// A symmetric matrix may list every vertex as a row and as a column. If it is read so, says which
/// rows and which columns to keep. `entries` are the cells that are edges.
pub(super) fn halve_matrix(
    ids: [&[String]; 2],
    entries: &[ListedCell],
    is_named: bool,
    notes: &mut ReadingNotes,
) -> Option<[Vec<bool>; 2]> {
    let twins = twin_rows(ids, is_named)?;
    let size = ids[0].len();
    let links: Vec<[usize; 2]> =
        entries.iter().map(|entry| [entry.row, twins[entry.column]]).collect();
    let rows = two_sides(size, &links)?;
    let cells: HashMap<[usize; 2], &str> =
        links.iter().copied().zip(entries.iter().map(|entry| entry.text)).collect();
    let is_mirrored = |(&[row, column], &cell): (&[usize; 2], &&str)| {
        cells.get(&[column, row]).is_some_and(|&mirrored| kind(mirrored) == kind(cell))
    };
    if cells.is_empty() || !cells.iter().all(is_mirrored) {
        return None;
    }
    let is_one =
        notes.settle(Topic::Names, if is_named && size > 2 { "one" } else { "two" }) == "one";
    let reading =
        if is_one { "one vertex. The sides were found from the edges" } else { "two vertices" };
    notes.warn(format!(
        "The matrix is symmetric. Each row and its matching column were read as {reading}."
    ));
    let columns = twins.iter().map(|&row| !rows[row]).collect();
    is_one.then_some([rows, columns])
}
