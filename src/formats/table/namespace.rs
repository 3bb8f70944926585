//! Names that stand on both sides. NetworkX writes an edge from either end, so there such a name is
//! one vertex. In most other files each column has names of its own.

use crate::formats::cell::{kind, numeric};
use crate::formats::network::colour;
use crate::formats::reading::{Notes, Topic};
use crate::formats::records::Record;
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

/// For each record, whether its ends must be swapped. Empty if none must.
pub(super) fn turned<'a>(
    count: usize,
    record: &dyn Fn(usize) -> Record<'a>,
    is_likely: bool,
    notes: &mut Notes,
) -> Vec<bool> {
    let (mut places, mut columns, mut shared) = (HashMap::new(), Vec::<[bool; 2]>::new(), None);
    let mut place = |id: &'a str, side: usize| {
        let at = *places.entry(id).or_insert(columns.len());
        columns.resize(columns.len().max(at + 1), [false; 2]);
        columns[at][side] = true;
        shared = shared.or((columns[at] == [true; 2]).then_some(id));
        at
    };
    let ends: Vec<[Option<usize>; 2]> = (0..count)
        .map(record)
        .map(|own| [own.online.map(|id| place(id, 0)), own.offline.map(|id| place(id, 1))])
        .collect();
    let Some(shared) = shared else { return Vec::new() };
    let links: Vec<[usize; 2]> = ends.iter().filter_map(|own| Some([own[0]?, own[1]?])).collect();
    let sides = two_sides(columns.len(), &links);
    let (is_bipartite, guess) = (sides.is_some(), if is_likely { "one" } else { "two" });
    if let Some(is_first) = sides.filter(|_| notes.settle(Topic::Names, guess) == "one") {
        notes.warn(format!(
            "{} appears in both columns, and was read as one vertex. The sides were found from \
             the edges.",
            quote(shared)
        ));
        return ends.iter().map(|own| own[0].is_some_and(|first| !is_first[first])).collect();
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

/// A symmetric matrix may list every vertex as a row and as a column. If it is read so, says which
/// rows and which columns to keep. An entry is a row, a column and a cell.
pub(super) fn halve_matrix(
    ids: [&[String]; 2],
    entries: &[(usize, usize, &str)],
    is_named: bool,
    notes: &mut Notes,
) -> Option<[Vec<bool>; 2]> {
    let (twins, size) = (twin_rows(ids, is_named)?, ids[0].len());
    let links: Vec<[usize; 2]> = entries.iter().map(|own| [own.0, twins[own.1]]).collect();
    let rows = two_sides(size, &links)?;
    let cells: HashMap<[usize; 2], &str> =
        links.iter().copied().zip(entries.iter().map(|own| own.2)).collect();
    let is_mirrored = |(&[row, column], &cell): (&[usize; 2], &&str)| {
        cells.get(&[column, row]).is_some_and(|&own| kind(own) == kind(cell))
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
