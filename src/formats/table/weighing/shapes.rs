//! The evidence that a table is a matrix, or lists each vertex's neighbours.

use super::evidence::{Evidence::*, Findings};
use super::{MOST_COLUMNS, Shape, cells, has_noun, ids, sample};
use crate::formats::cell::{CellKind, Profile, integer, kind, list_items};
use crate::formats::names::{field_named, is_choice, is_index, is_measure, is_noun, is_party};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::separator::{Separator, is_arrow};
use crate::formats::table::adjacency::row_of;
use crate::formats::table::matrix::MatrixLayout;
use crate::formats::table::view::TableView;
use crate::model::Field;
use rustc_hash::FxHashSet;

/// The evidence on whether the first column holds the names of the rows.
fn weigh_labels(view: &TableView, layout: &MatrixLayout, found: &mut Findings) {
    let (first, rows) = (view.columns[0], view.body().len());
    let (name, profile) = (view.name(first), view.profile(first));
    let are_words = 2 * profile.words > rows;
    if layout.labels.is_none() {
        found.add(LabelsAsValues, view.has_corner());
        found.add(LabelsAsValues, rows > 2 && view.counts_rows(first));
        return found.add(WordsAsValues, are_words);
    }
    found.extend(&ids::in_column(view, first, sample(view), false));
    found.add(ValuesAsIds, !profile.could_be_ids() && !view.has_corner());
    found.add(LabelsRepeat, !view.is_distinct(first));
    found.add(NounAboveSide, has_noun(view, first));
    if are_words {
        found.add(RowsAndColumnsNamed, view.has_header() && layout.inner.len() > 1);
    } else if !view.has_corner() {
        let stands_out = profile.outside > 0 && layout.count(view, |it| it.outside) == 0;
        let is_unlike_labels =
            integer(name).is_none() && integer(view.name(layout.inner[0])).is_some();
        let is_named = is_noun(name) || is_index(name) && name != "x";
        found.add(NumbersAsLabels, true);
        found.add(LabelsAnnounced, view.has_header() && (stands_out || is_named));
        found.add(LabelsAnnounced, view.has_header() && is_unlike_labels);
    }
}

fn weigh_matrix(view: &TableView, layout: &MatrixLayout) -> Findings {
    let (mut found, inner) = (Findings::default(), &layout.inner);
    weigh_labels(view, layout, &mut found);
    let count = |of: fn(&Profile) -> usize| layout.count(view, of);
    let (rows, width) = (view.body().len(), inner.len());
    let (values, words) = (count(|it| it.numbers + it.flags), count(|it| it.words));
    let leading = || inner.iter().take(2).map(|&column| view.profile(column));
    let are_strays = 2 * words < values && leading().all(|profile| 2 * profile.words <= rows);
    if !layout.is_ticked(view) && (words > 0 || values == 0 && !view.has_corner()) {
        found.add(if are_strays { StrayWord } else { WordsAsValues }, true);
    }
    found.add(if count(|it| it.outside) == 0 { FitsProbabilities } else { MatrixOfWeights }, true);
    found.add(Square, rows == width && rows > 2 && (layout.labels.is_none() || view.has_header()));
    let is_bare = layout.labels.is_none() || !view.has_header();
    let is_indexed = view.has_corner()
        && view.profile(view.columns[0]).is_integral()
        && count(|it| it.fractional) == 0
        && count(|it| it.outside) > 0;
    found.add(
        Narrow,
        width == 1
            || rows != width && (is_bare && view.columns.len() < 4 || is_indexed && width < 4),
    );
    // A list of edges leaves out the pairs that are no edges.
    let has_gaps = |&column: &usize| {
        let Profile { numbers, zeros, missing, .. } = *view.profile(column);
        zeros + missing > 0 || view.has_header() && (1..rows).contains(&numbers)
    };
    found.add(Sparse, view.columns.iter().skip(2).any(has_gaps));
    let ends_early =
        count(|it| it.filled) < rows.saturating_mul(width) && count(|it| it.fractional) == 0;
    found.add(RowsEndEarly, ends_early && !view.has_header());
    found.add(RowsEndEarly, ends_early && view.grid.is_spaced());
    let largest =
        || inner.iter().map(|&column| view.profile(column).largest).filter(|&it| it > 0.0);
    let is_mixed = leading().all(|profile| profile.is_integral()) && count(|it| it.fractional) > 0;
    let is_spread = largest().fold(0.0, f64::max) > 1e4 * largest().fold(f64::MAX, f64::min);
    found.add(ColumnsUnlike, is_mixed && leading().any(|profile| profile.outside > 0) || is_spread);

    layout.remarks.iter().take(MOST_COLUMNS).for_each(|&column| found.add_at(DropsText, 0, column));
    let is_labelled = view.has_corner() && view.profile(view.columns[0]).words > 0;
    for &column in inner.iter().take(MOST_COLUMNS).filter(|_| !is_labelled) {
        let name = view.name(column);
        if field_named(name).is_some_and(|field| ![Field::P, Field::Weight].contains(&field)) {
            found.add(FieldAsMargin, true);
        } else if (is_party(name) || is_measure(name) || column == inner[0] && is_noun(name))
            && !(name.len() < 3 && name.starts_with(['V', 'P', 'W']))
        {
            found.add_at(FieldAsVertex, view.top, view.name_at(column).unwrap_or(0));
        }
    }
    found
}

/// The readings of the table as a matrix, without names for its rows and with them.
pub(super) fn matrices(view: &TableView, notes: &ReadingNotes) -> Vec<(Shape, Findings)> {
    let is_wanted = |&has_labels: &bool| match notes.chosen(Topic::Labels) {
        _ if view.columns.len() == 1 => !has_labels,
        told => told.is_none_or(|told| (told == "yes") == has_labels),
    };
    let layouts = [false, true].into_iter().filter(is_wanted).map(|it| MatrixLayout::new(view, it));
    layouts.map(|layout| (Shape::Matrix(layout.clone()), weigh_matrix(view, &layout))).collect()
}

/// The evidence that these are lists of neighbours.
fn weigh_lists(lists: &[Vec<&str>], found: &mut Findings) {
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
pub(super) fn weigh_lists_in_cells(view: &TableView, side: usize) -> Findings {
    let cells = || cells(view, side);
    let lists: Vec<Vec<&str>> =
        cells().map(|it| list_items(it).take(MOST_COLUMNS).collect()).collect();
    let mut found = Findings::default();
    weigh_lists(&lists, &mut found);
    found.add(ListsAnnounced, cells().all(|cell| cell.starts_with('[') && cell.ends_with(']')));
    found.add(ListsUnlikeNames, cells().filter(|cell| ids::is_unlike_a_name(cell)).count() > 1);
    found.add(NameAgrees, view.name(side).ends_with('s'));
    found
}

/// The reading of the table as an adjacency list. Under a header of ranked choices, only those
/// columns hold neighbours.
pub(super) fn adjacency(view: &TableView) -> (Shape, Findings) {
    let (grid, mut found) = (view.grid, Findings::default());
    let named = view.columns.iter().take(MOST_COLUMNS);
    let (choices, others): (Vec<usize>, Vec<usize>) =
        named.partition(|&&at| is_choice(view.name(at)));
    let is_side = |&at: &usize| !view.name(at).is_empty() && !is_measure(view.name(at));
    let columns = match others.iter().copied().find(is_side).or(others.first().copied()) {
        Some(head) if choices.len() > 1 => {
            found.add(RankedChoices, true);
            others.iter().filter(|&&at| at != head).for_each(|&at| found.add_at(DropsText, 0, at));
            let all = view.columns.iter().copied().filter(|&at| is_choice(view.name(at)));
            [head].into_iter().chain(all).collect()
        }
        _ => {
            let is_all_named = view.names().all(|name| !name.is_empty());
            found.add(HeaderNamesEachColumn, is_all_named || view.has_corner() && !view.is_shifted);
            view.columns.clone()
        }
    };
    let rows = || sample(view).map(|row| row_of(grid, row, &columns));
    let lists: Vec<Vec<&str>> = rows().map(|(_, list)| list.take(MOST_COLUMNS).collect()).collect();
    weigh_lists(&lists, &mut found);
    found.add(NounAboveSide, has_noun(view, columns[0]));
    found.extend(&ids::in_column(view, columns[0], sample(view), false));
    let is_id = |cell: &str| match kind(cell) {
        CellKind::Word => {
            !(grid.is_spaced() && cell.ends_with(['.', ':'])) && cell.split(' ').nth(5).is_none()
        }
        _ => !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit()),
    };
    let has_fractions =
        columns.iter().any(|&at| view.profile(at).fractional > view.profile(at).words);
    let mut all = rows().map(|(head, _)| head).chain(lists.iter().flatten().copied());
    found.add(ValuesAsIds, !all.all(is_id) || has_fractions && grid.is_spaced());
    found.add(VertexListedAgain, !view.is_distinct(columns[0]));
    let has_gap = |row: usize| grid.filled(row) + columns[0] < grid.width(row);
    found.add(NotAList, choices.len() < 2 && sample(view).any(has_gap));
    let has_colons =
        sample(view).zip(rows()).all(|(row, (head, _))| head != grid.cell(row, columns[0]));
    let says_so = |&(_, comment): &(usize, &str)| {
        comment.contains("GMT") || comment.to_lowercase().contains("adjacency list")
    };
    let has_arrows =
        columns.len() > 3 && sample(view).all(|row| is_arrow(grid.cell(row, columns[1])));
    found.add(ArrowAfterVertex, has_arrows);
    let is_said = grid.lists_neighbours
        || grid.separator == Some(Separator::Arrow) && columns.len() > 2
        || grid.comments.iter().any(says_so);
    found.add(ListsAnnounced, !lists.is_empty() && (has_colons || is_said));
    (Shape::Adjacency(columns), found)
}
