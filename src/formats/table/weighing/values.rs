//! Which columns of a list of edges hold the probability and the weight, once the sides are chosen.

use super::evidence::{Evidence::*, Findings};
use super::roles::Open;
use crate::formats::names::{Sense, has_word, is_percentage};
use crate::formats::reading::{ReadingNotes, Role, Topic};
use crate::formats::table::columns::ColumnLayout;
use crate::formats::table::view::TableView;

/// The most columns that are tried.
const MOST_VALUES: usize = 4;

/// The evidence that a column holds probabilities. `is_expected` says that they would stand here.
/// Then a slip among them should be an error, and not turn them all into weights.
fn weigh_probability(view: &TableView, column: &Open, is_expected: bool, found: &mut Findings) {
    let (name, profile) = (view.name(column.at), view.profile(column.at));
    let is_announced = matches!(column.sense, Some(Sense::Success | Sense::Failure));
    let is_percent = is_announced && (has_word(name, "rate") || is_percentage(name));
    let fits =
        profile.looks_like_probabilities() || is_expected || is_percent && profile.largest <= 100.0;
    found.add(NotProbabilities, !fits);
    found.add(FitsProbabilities, fits && profile.inside + profile.outside > 0);
    found.add(NameAgrees, is_announced);
    found.add(NameDisagrees, column.sense.is_some() && !is_announced || profile.prices > 0);
}

/// The evidence that a column holds weights.
fn weigh_weight(view: &TableView, column: &Open, layout: &ColumnLayout, found: &mut Findings) {
    let profile = view.profile(column.at);
    match column.sense {
        Some(Sense::Gain) => return found.add(NameAgrees, true),
        Some(Sense::Label) => found.add(NameDisagrees, true),
        Some(Sense::Loss) => found.add_at(LossAsWeight, 0, column.at),
        _ => {}
    }
    let Some(p) = layout.fields[0] else {
        return found.add(FlagsAsWeights, profile.inside + profile.outside == 0);
    };
    // A column with gaps says something about a vertex, such as a budget.
    found.add(UnexplainedWeight, layout.has_names || profile.numbers < view.profile(p).numbers);
    found.add(WeightBeforeProbability, !layout.has_names && column.at < p);
}

/// The evidence on the roles that the layout gives these columns.
fn weigh(
    view: &TableView,
    layout: &ColumnLayout,
    values: &[Open],
    notes: &ReadingNotes,
) -> Findings {
    let (mut found, mut has_skipped) = (Findings::default(), false);
    let is_weight_named = layout.fields[1].is_some_and(|at| values.iter().all(|it| it.at != at));
    for (place, column) in values.iter().enumerate() {
        let (role, profile) = (layout.role(column.at), view.profile(column.at));
        // An answer about this column says nothing about the others.
        let is_told = layout.third == Some(column.at) && notes.chosen(Topic::Third).is_some();
        let is_p = [Role::P, Role::Failure].contains(&role);
        found.add(FitsProbabilities, is_told && !is_p && profile.looks_like_probabilities());
        let is_likely =
            profile.likeliest_role() == "p" || notes.chosen(Topic::Percent) == Some("yes");
        let is_expected = is_told || place == 0 && !is_weight_named && is_likely;
        match role {
            _ if is_p => weigh_probability(view, column, is_expected, &mut found),
            Role::Weight => weigh_weight(view, column, layout, &mut found),
            _ => {
                has_skipped |= column.if_dropped == DropsNumbers;
                continue;
            }
        }
        found.add(WordsAsValues, profile.is_text());
        found.add(LaterColumnTaken, has_skipped && (role == Role::Weight || !layout.has_names));
    }
    found
}

/// The columns that are worth trying, in the file's order.
fn promising(view: &TableView, sided: &ColumnLayout, left: &[Open]) -> Vec<Open> {
    let mut values: Vec<Open> = left.iter().copied().filter(|column| !column.is_spare()).collect();
    let is_lone = values.len() == 1;
    values.retain(|column| {
        let is_unnamed = view.has_header() && view.name(column.at).is_empty();
        !is_unnamed && (is_lone || !view.profile(column.at).is_text())
    });
    let is_telling = |column: &Open| {
        let is_likely_p = view.profile(column.at).looks_like_probabilities();
        !sided.has_names || column.sense.is_some() || is_likely_p
    };
    let (telling, others): (Vec<Open>, Vec<Open>) = values.iter().partition(|it| is_telling(it));
    let tried = || telling.iter().chain(&others).take(MOST_VALUES);
    values.retain(|column| tried().any(|it| it.at == column.at));
    values
}

/// Without a header, columns after a probability and a weight follow probelab's own order.
fn fill_by_place(view: &TableView, layout: &mut ColumnLayout, values: &[Open]) {
    if let [p, weight, rest @ ..] = values
        && !layout.has_names
        && layout.fields[..2] == [Some(p.at), Some(weight.at)]
    {
        let full =
            rest.iter().take_while(|it| view.profile(it.at).numbers == view.profile(p.at).numbers);
        layout.fields[2..4].iter_mut().zip(full).for_each(|(slot, it)| *slot = Some(it.at));
    }
}

/// Every way to take a probability and a weight from the columns that the sides have left.
pub(super) fn layouts(
    view: &TableView,
    sided: &ColumnLayout,
    left: &[Open],
    notes: &ReadingNotes,
) -> Vec<(ColumnLayout, Findings)> {
    let (values, told) = (promising(view, sided, left), notes.chosen(Topic::Third));
    let is_likely_p =
        |it: &&Open| sided.has_names && view.profile(it.at).looks_like_probabilities();
    let has_third = sided.fields[..2] == [None; 2] && (values.len() == 1 || told.is_some());
    let third =
        values.iter().find(is_likely_p).or(values.first()).filter(|_| has_third).map(|it| it.at);
    let options = |slot: usize| {
        let free = values.iter().filter(move |_| sided.fields[slot].is_none());
        free.map(|column| Some(column.at)).chain([sided.fields[slot]])
    };
    let weighed = |(p, weight): (Option<usize>, Option<usize>)| {
        let is_failure = match told.filter(|_| p == third) {
            Some(told) => told == "failure",
            None => values.iter().any(|it| Some(it.at) == p && it.sense == Some(Sense::Failure)),
        };
        let mut layout =
            ColumnLayout { third, is_failure: is_failure && p.is_some(), ..sided.clone() };
        layout.fields[..2].copy_from_slice(&[p, weight]);
        fill_by_place(view, &mut layout, &values);
        if p.is_some() && p == weight
            || told.zip(third).is_some_and(|(told, at)| layout.role(at).name() != told)
        {
            return None;
        }
        let mut found = weigh(view, &layout, &values, notes);
        for &Open { at, if_dropped, .. } in
            left.iter().filter(|it| Some(it.at) != third || told.is_none())
        {
            if layout.role(at) == Role::Ignore {
                found.add_at(if_dropped, 0, at);
            }
            // Text that is left over beside named sides is no reason to ask.
            let is_remark = if_dropped == DropsText && sided.are_sides_named(view);
            layout.is_guess |= Some(at) != third && !is_remark && if_dropped != DropsArrow;
        }
        Some((layout, found))
    };
    options(0).flat_map(|p| options(1).map(move |weight| (p, weight))).filter_map(weighed).collect()
}
