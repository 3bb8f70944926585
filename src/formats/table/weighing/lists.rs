//! The evidence that a table lists each vertex's neighbours, along a row or within a cell.

use super::evidence::{Evidence::*, Findings};
use super::{MOST_COLUMNS, Shape, cells, has_noun, ids, sample};
use crate::formats::cell::{CellKind, kind, list_items};
use crate::formats::names::{is_choice, is_measure};
use crate::formats::separator::{Separator, is_arrow};
use crate::formats::table::adjacency::row_of;
use crate::formats::table::view::TableView;
use rustc_hash::FxHashSet;

/// The evidence that these are lists of neighbours.
fn weigh(lists: &[Vec<&str>], found: &mut Findings) {
    let lengths = || lists.iter().map(Vec::len);
    let firsts: FxHashSet<&str> = lists.iter().filter_map(|list| list.first().copied()).collect();
    let later = || lists.iter().flat_map(|list| list.iter().skip(1).copied());
    let is_word = |id: &str| kind(id) == CellKind::Word;
    let (are_words, has_several) = (later().any(is_word), later().next().is_some());
    found.add(ListsAssumed, true);
    found.add(NoRowHasSeveral, !has_several);
    found.add(NotAList, firsts.is_empty());
    found.add(ListsVaryInLength, has_several && lengths().min() < lengths().max());
    let is_complete = has_several && lists.len() > 1 && lists.iter().all(|list| *list == lists[0]);
    found.add(NeighboursRecur, is_complete || later().any(|id| firsts.contains(id)));
    found.add(NeighboursAreWords, are_words);
    found.add(NotAList, has_several && !are_words && firsts.iter().copied().any(is_word));
    let repeats = |list: &Vec<&str>| list.iter().collect::<FxHashSet<_>>().len() < list.len();
    found.add(NotAList, lists.iter().any(repeats));
}

/// The evidence that each cell of a side lists several vertices.
pub(super) fn weigh_in_cells(view: &TableView, side: usize) -> Findings {
    let cells = || cells(view, side);
    let lists: Vec<Vec<&str>> =
        cells().map(|it| list_items(it).take(MOST_COLUMNS).collect()).collect();
    let mut found = Findings::default();
    weigh(&lists, &mut found);
    found.add(ListsAnnounced, cells().all(|cell| cell.starts_with('[') && cell.ends_with(']')));
    found.add(ListsUnlikeNames, cells().filter(|cell| ids::is_unlike_a_name(cell)).count() > 1);
    found.add(NameAgrees, view.name(side).ends_with('s'));
    found
}

/// Under a header of ranked choices, the column of the vertices and then those of their choices.
fn ranked_choices(view: &TableView) -> Option<Vec<usize>> {
    let is_side = |&at: &usize| {
        let name = view.name(at);
        !name.is_empty() && !is_measure(name) && !is_choice(name)
    };
    let mut first = view.columns.iter().copied().take(MOST_COLUMNS);
    first.clone().filter(|&at| is_choice(view.name(at))).nth(1)?;
    let head = first.find(is_side).or(view.has_corner().then_some(view.columns[0]))?;
    let choices = view.columns.iter().copied().filter(|&at| is_choice(view.name(at)));
    Some([head].into_iter().chain(choices).collect())
}

/// Whether the file says that it is an adjacency list: in a comment, by its format, or with a colon
/// after each vertex.
fn is_announced(view: &TableView, columns: &[usize]) -> bool {
    let grid = view.grid;
    let has_colon = |row: usize| row_of(grid, row, columns).0 != grid.cell(row, columns[0]);
    // NetworkX writes the time into its comment.
    let says_so = |&(_, comment): &(usize, &str)| {
        comment.contains("GMT") || comment.to_lowercase().contains("adjacency list")
    };
    grid.lists_neighbours
        || grid.separator == Some(Separator::Arrow) && columns.len() > 2
        || grid.comments.iter().any(says_so)
        || sample(view).all(has_colon)
}

/// The reading of the table as an adjacency list.
pub(super) fn adjacency(view: &TableView) -> (Shape, Findings) {
    let (grid, mut found) = (view.grid, Findings::default());
    let ranked = ranked_choices(view);
    let is_ranked = ranked.is_some();
    let columns = ranked.unwrap_or_else(|| view.columns.clone());
    if is_ranked {
        found.add(RankedChoices, true);
        let dropped = view.columns.iter().take(MOST_COLUMNS).filter(|at| !columns.contains(at));
        dropped.for_each(|&at| found.add_at(DropsText, 0, at));
    } else {
        let is_all_named = view.names().all(|name| !name.is_empty());
        found.add(HeaderNamesEachColumn, is_all_named || view.has_corner() && !view.is_shifted);
        found
            .add(NotAList, sample(view).any(|row| grid.filled(row) + columns[0] < grid.width(row)));
    }
    let rows = || sample(view).map(|row| row_of(grid, row, &columns));
    let lists: Vec<Vec<&str>> = rows().map(|(_, list)| list.take(MOST_COLUMNS).collect()).collect();
    weigh(&lists, &mut found);
    found.add(ListsAnnounced, !lists.is_empty() && is_announced(view, &columns));
    found.add(NounAboveSide, has_noun(view, columns[0]));
    found.add(VertexListedAgain, !view.is_distinct(columns[0]));
    found.add(ArrowAfterVertex, columns.len() > 3 && cells(view, columns[1]).all(is_arrow));
    found.extend(&ids::in_column(view, columns[0], sample(view), false));
    let is_prose = |cell: &str| {
        grid.is_spaced() && cell.ends_with(['.', ':']) || cell.split(' ').nth(5).is_some()
    };
    let is_id = |cell: &str| match kind(cell) {
        CellKind::Word => is_ranked || grid.lists_neighbours || !is_prose(cell),
        _ => !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit()),
    };
    let has_fractions =
        columns.iter().any(|&at| view.profile(at).fractional > view.profile(at).words);
    let mut all = rows().map(|(head, _)| head).chain(lists.iter().flatten().copied());
    found.add(ValuesAsIds, !all.all(is_id) || has_fractions && grid.is_spaced());
    (Shape::Adjacency(columns), found)
}
