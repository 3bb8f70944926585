//! The roles that the columns of a list of edges may have. Those that a name settles are fixed. Each
//! pair of the others is tried as the two sides, and `values` tries what is left.

use super::evidence::{Evidence, Evidence::*, Findings};
use super::{Shape, cells, has_noun, ids, lists, sample, values};
use crate::formats::cell::{CellKind, integer, kind};
use crate::formats::names::{
    self, Sense, has_word, is_detail, is_index, is_measure, names_both_sides,
};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::formats::separator::is_arrow;
use crate::formats::table::columns::{self, ColumnLayout};
use crate::formats::table::view::TableView;
use crate::model::{Error, Field};
use rustc_hash::FxHashSet;
use std::hash::Hash;

/// The most columns that are tried as a side.
const MOST_SIDES: usize = 5;

/// A column whose name has not settled its role.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub at: usize,
    could_be_side: bool,
    pub sense: Option<Sense>,
    /// What speaks against ignoring it.
    pub if_dropped: Evidence,
}

/// What a reading loses with this column.
fn if_dropped(view: &TableView, at: usize) -> Evidence {
    let (name, profile, rows) = (view.name(at), view.profile(at), view.body().len());
    let is_at = |place: usize| view.columns.get(place) == Some(&at);
    let is_unnamed = view.has_header() && name.is_empty();
    let is_named_index = !name.is_empty() && is_index(name) && (0..3).any(is_at);
    let is_counter_likely =
        rows > 2 || view.columns.len() > 1 && view.profile(view.columns[1]).is_text();
    let is_constant = |at: usize| distinct(cells(view, at)) == 1;
    // As in “ann likes hat”.
    let is_between = is_at(1) && view.columns.len() > 2 && profile.is_text() && is_constant(at);
    let is_side = |at: usize| view.profile(at).filled == rows && !is_constant(at);
    let names_ids =
        names::sense(name) == Some(Sense::Label) || has_noun(view, at) && profile.is_integral();
    if is_at(0) && is_unnamed && !profile.is_integral() {
        DropsRowNames
    } else if is_at(0) && is_unnamed || is_named_index && view.is_distinct(at) {
        DropsRowNumbers
    } else if is_at(0) && is_counter_likely && view.counts_rows(at) {
        DropsCounter
    } else if is_between && cells(view, at).all(is_arrow) {
        DropsArrow
    } else if is_between && !view.has_header() && is_side(view.columns[2]) {
        DropsRelation
    } else if profile.numbers + profile.flags == 0 || names_ids {
        DropsText
    } else {
        DropsNumbers
    }
}

impl Open {
    fn new(view: &TableView, at: usize, has_budget: bool) -> Self {
        let name = view.name(at);
        let is_stray =
            view.has_header() && (name.is_empty() || is_detail(name)) && at > view.columns[0];
        let could_be_side = view.profile(at).could_be_ids() && !is_measure(name) && !is_stray;
        let is_bid = has_budget && has_word(name, "value");
        let sense = names::sense(name).or(is_bid.then_some(Sense::Gain));
        Self { at, could_be_side, sense, if_dropped: if_dropped(view, at) }
    }

    /// Whether it is known to hold nothing that the graph needs.
    pub fn is_spare(&self) -> bool {
        [DropsRowNumbers, DropsCounter, DropsArrow, DropsRelation, DropsTwin]
            .contains(&self.if_dropped)
    }
}

fn distinct<T: Eq + Hash>(items: impl Iterator<Item = T>) -> usize {
    items.collect::<FxHashSet<T>>().len()
}

/// Of `student_id` and `student_name`, one is the side and the other its twin. Names are taken where
/// both sides start with such a pair, or else the first of each. Names that two ids share never are.
fn mark_twins(view: &TableView, open: &mut [Open]) {
    let stems: Vec<_> =
        open.iter().take(8).map(|column| names::stem(view.name(column.at))).collect();
    let are_twins = |&(a, b): &(usize, usize)| {
        !stems[a].0.is_empty() && stems[a].0 == stems[b].0 && stems[a].1 != stems[b].1
    };
    let pairs = (0..stems.len()).flat_map(|a| (a + 1..stems.len()).map(move |b| (a, b)));
    let pairs: Vec<_> = pairs.filter(are_twins).collect();
    let prefers_names = pairs.len() == 2 && pairs.iter().all(|&(a, b)| a + 1 == b);
    for (a, b) in pairs {
        let is_name_first = stems[a].1 == Some(true) || stems[b].1 == Some(false);
        let [id, name] = if is_name_first { [b, a] } else { [a, b] };
        let cells = |twin: usize| view.body().map(move |row| view.grid.cell(row, twin));
        let [ids, names] = [id, name].map(|twin| cells(open[twin].at));
        let count = distinct(ids.clone().zip(names.clone()));
        let are_alike = distinct(ids) == count && distinct(names) == count;
        let twin = &mut open[if are_alike && (prefers_names || is_name_first) { id } else { name }];
        (twin.if_dropped, twin.could_be_side) = (DropsTwin, false);
    }
}

/// The evidence on the two sides, and on the fields that have their names.
fn weigh_sides(view: &TableView, layout: &ColumnLayout) -> Findings {
    let mut found = ids::on_both_sides(view, layout, sample(view));
    let names = layout.sides.map(|side| view.name(side));
    // Above a matrix, U and V may be two labels among others.
    let are_telling =
        names.iter().any(|name| names::plain_name(name).len() > 1) || view.columns.len() == 2;
    found.add(SidesNamed, names_both_sides(names.into_iter()) && are_telling);
    for (side, name) in layout.sides.into_iter().zip(names) {
        let is_split = layout.lists == Some(side);
        found.add(
            ValuesAsIds,
            !view.body().is_empty() && !view.profile(side).could_be_ids() && !is_split,
        );
        found.add(NounAboveSide, has_noun(view, side));
        found.add(MeasureAsSide, name.len() > 1 && is_measure(name));
    }
    let pairs = || sample(view).map(|row| layout.sides.map(|side| view.grid.cell(row, side)));
    let (count, ends) =
        (distinct(pairs()), [0, 1].map(|side| distinct(pairs().map(|ids| ids[side]))));
    let is_repeated = count < sample(view).len();
    found.add(EdgeRepeated, is_repeated);
    found.add(
        SidesAreOneThing,
        is_repeated && count > 1 && ends == [count; 2] && view.columns.len() > 3,
    );
    let numbers = || pairs().map(|ids| ids.map(|id| integer(id).unwrap_or(f64::NAN)));
    found.add(EdgesInOrder, count > 2 && ends[0] < count && numbers().is_sorted_by(|a, b| a < b));
    if let Some(lists) = layout.lists {
        found.extend(&lists::weigh_in_cells(view, lists));
        found.add(
            VertexListedAgain,
            ends[usize::from(layout.sides[0] == lists)] < sample(view).len(),
        );
    }
    found
}

/// The layouts with these sides: with one neighbour in a cell, and perhaps with several.
fn with_lists(view: &TableView, layout: ColumnLayout, notes: &ReadingNotes) -> Vec<ColumnLayout> {
    let [first, last] =
        [layout.sides[0].min(layout.sides[1]), layout.sides[0].max(layout.sides[1])];
    let lists = [last, first].into_iter().find(|&side| cells(view, side).any(ids::is_list));
    let is_told = notes.chosen(Topic::Shape) == Some("lists");
    let lists = lists.filter(|_| !layout.is_own(view)).or(is_told.then_some(last));
    let split = lists.map(|_| ColumnLayout { lists, ..layout.clone() });
    [layout].into_iter().chain(split).collect()
}

fn layouts(view: &TableView, notes: &ReadingNotes) -> Result<Vec<(ColumnLayout, Findings)>, Error> {
    if let Some(answer) = notes.chosen(Topic::Columns) {
        let layouts = with_lists(view, columns::as_told(view, answer)?, notes).into_iter();
        return Ok(layouts.map(|layout| (layout.clone(), weigh_sides(view, &layout))).collect());
    }
    let (mut named, sides, open) = columns::by_name(view, notes)?;
    named.has_names = view.names().any(|name| kind(name) == CellKind::Word);
    let has_budget = named.wider().any(|(field, _)| field == Field::Budget);
    let mut open: Vec<Open> = open.into_iter().map(|at| Open::new(view, at, has_budget)).collect();
    mark_twins(view, &mut open);
    let (mut pool, unlikely): (Vec<Open>, Vec<Open>) = open.iter().partition(|it| it.could_be_side);
    pool.extend(unlikely.iter().take(2usize.saturating_sub(pool.len())));
    pool.truncate(MOST_SIDES);
    let options = |side: usize| {
        pool.iter()
            .filter(move |_| sides[side].is_none())
            .map(|column| column.at)
            .chain(sides[side])
    };
    let mut layouts = Vec::new();
    for pair in options(0).flat_map(|first| options(1).map(move |second| [first, second])) {
        if pair[0] >= pair[1] && sides == [None; 2] {
            continue;
        }
        let (taken, left): (Vec<Open>, Vec<Open>) =
            open.iter().partition(|it| pair.contains(&it.at));
        let is_passed_over = |column: &Open| {
            !is_measure(view.name(column.at))
                && !is_detail(view.name(column.at))
                && !column.is_spare()
                && taken.iter().any(|side| side.at > column.at)
        };
        let drops_ids =
            !named.has_names && left.iter().any(|column| column.if_dropped == DropsText);
        let numbers_rows = |side: &Open| match side.if_dropped {
            DropsCounter => drops_ids,
            other => other == DropsRowNumbers || other == DropsRowNames,
        };
        for sided in with_lists(view, ColumnLayout { sides: pair, ..named.clone() }, notes) {
            let mut of_sides = weigh_sides(view, &sided);
            for _ in left.iter().filter(|column| is_passed_over(column)) {
                of_sides.add(LaterColumnTaken, true);
                of_sides.add(SidesOutOfPlace, !named.has_names);
            }
            of_sides.add(RowNumbersAsSide, taken.iter().any(numbers_rows));
            for (layout, mut found) in values::layouts(view, &sided, &left, notes) {
                found.extend(&of_sides);
                layouts.push((layout, found));
            }
        }
    }
    if layouts.is_empty() { Err(columns::lack_of_sides(view)) } else { Ok(layouts) }
}

/// The readings of the table as a list of edges.
pub(super) fn candidates(view: &TableView, notes: &ReadingNotes) -> Vec<(Shape, Findings)> {
    match layouts(view, notes) {
        Ok(all) => {
            all.into_iter().map(|(layout, found)| (Shape::Edges(Ok(layout)), found)).collect()
        }
        Err(error) => {
            let mut found = Findings::default();
            found.add(SidesNamed, names_both_sides(view.names().take(200)));
            found.add(NoTwoColumns, view.columns.len() < 3);
            vec![(Shape::Edges(Err(error)), found)]
        }
    }
}
