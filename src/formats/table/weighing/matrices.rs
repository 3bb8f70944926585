//! The evidence that a table is a matrix.

use super::evidence::{Evidence::*, Findings};
use super::{MOST_COLUMNS, Shape, has_noun, ids, sample};
use crate::formats::cell::{Profile, integer};
use crate::formats::names::{field_named, is_index, is_measure, is_noun, is_party};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::table::matrix::MatrixLayout;
use crate::formats::table::view::TableView;
use crate::model::Field;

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

/// The evidence on the cells and the proportions of a matrix.
fn weigh_cells(view: &TableView, layout: &MatrixLayout, found: &mut Findings) {
    let inner = &layout.inner;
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
    // It is as narrow as a list of edges, with or without the index that pandas adds.
    let is_bare = layout.labels.is_none() || !view.has_header();
    let is_indexed = view.has_corner()
        && view.profile(view.columns[0]).is_integral()
        && count(|it| it.fractional) == 0
        && count(|it| it.outside) > 0;
    let is_narrow = is_bare && view.columns.len() < 4 || is_indexed && width < 4;
    found.add(Narrow, width == 1 || is_narrow && rows != width);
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
    // Ids and then values, or a column of timestamps.
    let largest =
        || inner.iter().map(|&column| view.profile(column).largest).filter(|&it| it > 0.0);
    let is_mixed = leading().all(|profile| profile.is_integral()) && count(|it| it.fractional) > 0;
    let is_spread = largest().fold(0.0, f64::max) > 1e4 * largest().fold(f64::MAX, f64::min);
    found.add(ColumnsUnlike, is_mixed && leading().any(|profile| profile.outside > 0) || is_spread);
}

/// The evidence that the columns of a matrix are not all vertices.
fn weigh_columns(view: &TableView, layout: &MatrixLayout, found: &mut Findings) {
    let inner = &layout.inner;
    layout.remarks.iter().take(MOST_COLUMNS).for_each(|&column| found.add_at(DropsText, 0, column));
    let is_labelled = view.has_corner() && view.profile(view.columns[0]).words > 0;
    for &column in inner.iter().take(MOST_COLUMNS).filter(|_| !is_labelled) {
        let name = view.name(column);
        // R calls its columns V1, V2, …, and P or W is a usual label.
        let is_label = name.len() < 3 && name.starts_with(['V', 'P', 'W']);
        let is_kind = is_party(name) || column == inner[0] && is_noun(name);
        if field_named(name).is_some_and(|field| ![Field::P, Field::Weight].contains(&field)) {
            found.add(FieldAsMargin, true);
        } else if (is_kind || is_measure(name)) && !is_label {
            found.add_at(FieldAsVertex, view.top, view.name_at(column).unwrap_or(0));
        }
    }
}

/// The readings of the table as a matrix, without names for its rows and with them.
pub(super) fn candidates(view: &TableView, notes: &ReadingNotes) -> Vec<(Shape, Findings)> {
    let is_wanted = |&has_labels: &bool| match notes.chosen(Topic::Labels) {
        _ if view.columns.len() == 1 => !has_labels,
        told => told.is_none_or(|told| (told == "yes") == has_labels),
    };
    let weighed = |has_labels: bool| {
        let (layout, mut found) = (MatrixLayout::new(view, has_labels), Findings::default());
        weigh_labels(view, &layout, &mut found);
        weigh_cells(view, &layout, &mut found);
        weigh_columns(view, &layout, &mut found);
        (Shape::Matrix(layout), found)
    };
    [false, true].into_iter().filter(is_wanted).map(weighed).collect()
}
