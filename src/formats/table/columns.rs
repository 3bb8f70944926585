//! Which column of a list of edges holds what.

use super::sides;
use super::view::TableView;
use crate::display::markup::joined;
use crate::formats::cell::Profile;
use crate::formats::grid::Grid;
use crate::formats::names::{
    FIRST_SIDE_NAMES, SECOND_SIDE_NAMES, field_hinted, field_named, has_word, is_index, is_measure,
    is_one_of, plain_name,
};
use crate::formats::reading::{FileColumn, ReadingNotes, Role, Topic, nearest};
use crate::formats::records::{ByField, EdgeRecord, FIELDS, Place};
use crate::formats::vertex_numbers::{Owner, meaning};
use crate::model::{Error, Field, quote};

/// The most columns that a preview lists.
const SHOWN: usize = 40;

/// The columns of a grid from which a record is read.
#[derive(Default)]
pub(in crate::formats) struct ColumnLayout {
    /// The columns of the online and of the offline id.
    pub sides: [usize; 2],
    /// The column of each of [`FIELDS`], if it has one.
    pub fields: ByField<Option<usize>>,
}

impl ColumnLayout {
    /// Gives an unnamed column of values a meaning.
    pub(in crate::formats) fn assign_third(
        &mut self,
        column: usize,
        profile: &Profile,
        notes: &mut ReadingNotes,
    ) {
        let guess = if notes.chosen(Topic::Percent) == Some("yes") {
            "p"
        } else {
            profile.likeliest_role()
        };
        match notes.settle(Topic::Third, guess) {
            "p" => self.fields[0] = Some(column),
            "weight" => self.fields[1] = Some(column),
            _ => {}
        }
    }

    /// Swaps the sides if the second is online: as the user says, or else as `guess` does.
    pub(in crate::formats) fn settle_sides(
        &mut self,
        is_open: bool,
        guess: &'static str,
        notes: &mut ReadingNotes,
    ) {
        if notes.settle_if(is_open, Topic::Online, guess) != "first" {
            self.sides.reverse();
        }
    }

    /// One row as a record.
    pub(in crate::formats) fn record<'g>(&self, grid: &'g Grid, row: usize) -> EdgeRecord<'g> {
        let values = self.fields.map(|column| column.map_or("", |column| grid.cell(row, column)));
        EdgeRecord {
            place: Place::new("row", grid.line(row)),
            online: grid.id(row, self.sides[0]),
            offline: grid.id(row, self.sides[1]),
            values,
        }
    }

    /// The column of a field, for an error message. It is 0 for a field that has none.
    pub(in crate::formats) fn column_of(&self, field: Field) -> usize {
        let slot = FIELDS.iter().position(|&known| known == field);
        slot.and_then(|slot| self.fields[slot]).unwrap_or(0)
    }

    /// The fields of the wider model that have a column, and their columns.
    pub(super) fn wider(&self) -> impl Iterator<Item = (Field, usize)> {
        let places = FIELDS.into_iter().zip(self.fields).filter(|(field, _)| field.is_wider());
        places.filter_map(|(field, column)| Some((field, column?)))
    }

    fn role(&self, column: usize) -> Role {
        let mut places = self.sides.map(Some).into_iter().chain(self.fields);
        places.position(|place| place == Some(column)).map_or(Role::Ignore, |at| Role::ALL[at])
    }
}

/// Notes the columns for the preview. `role` is given a column's place among those in use, and its
/// place in the grid.
fn show(view: &TableView, role: impl Fn(usize, usize) -> Role, notes: &mut ReadingNotes) {
    let short = |text: &str| text.chars().take(24).collect::<String>();
    let column = |(at, &column): (usize, &usize)| FileColumn {
        name: short(view.name(column)),
        first_cells: view.body().take(3).map(|row| short(view.grid.cell(row, column))).collect(),
        role: role(at, column),
    };
    notes.columns = view.columns.iter().take(SHOWN).enumerate().map(column).collect();
}

/// The layout that the user's answer to [`Topic::Columns`] spells out.
fn as_told(
    view: &TableView,
    answer: &str,
    notes: &mut ReadingNotes,
) -> Result<ColumnLayout, Error> {
    let refusal = |cause: String| Error::at("the columns", cause);
    notes.report(Topic::Columns, answer.into());
    let roles = answer.split(',').map(|name| name.trim().parse()).collect::<Result<Vec<Role>, _>>();
    let roles = roles.map_err(|error| refusal(error.to_string()))?;
    show(view, |at, _| roles.get(at).copied().unwrap_or(Role::Ignore), notes);
    if roles.len() > view.columns.len() {
        return Err(refusal(format!(
            "{} are named, but the file has {}",
            roles.len(),
            view.columns.len()
        )));
    }
    let mut places = [None; 2 + FIELDS.len()];
    for (&role, &column) in roles.iter().zip(&view.columns) {
        if role == Role::Ignore {
            continue;
        }
        let place = &mut places[role as usize];
        if place.is_some() {
            return Err(refusal(format!("two of them are “{}”; ignore one", role.name())));
        }
        *place = Some(column);
    }
    let [Some(online), Some(offline), fields @ ..] = places else {
        return Err(refusal("one must be “online” and one “offline”".into()));
    };
    Ok(ColumnLayout { sides: [online, offline], fields })
}

/// Whether the first of `open` only numbers the rows, and two columns of ids follow.
fn is_row_number(view: &TableView, open: &[usize], sides_wanted: usize) -> bool {
    let [first, ref rest @ ..] = *open else { return false };
    let ids: Vec<usize> = rest
        .iter()
        .copied()
        .filter(|&column| view.profile(column).could_be_ids() && !is_measure(view.name(column)))
        .collect();
    if ids.len() < sides_wanted {
        return false;
    }
    if view.has_header && view.name(first).is_empty() {
        return view.is_integral(first);
    }
    if view.has_header && is_index(view.name(first)) {
        return view.is_distinct(first);
    }
    let are_names = ids.iter().take(2).all(|&column| view.profile(column).is_text())
        && ids.starts_with(&rest[..2.min(rest.len())]);
    let are_ids_and_probability = !view.has_header
        && view.body().len() >= 3
        && ids.len() == 2
        && rest.len() == 3
        && view.profile(rest[2]).looks_like_probabilities();
    view.counts_rows(first) && (are_names || are_ids_and_probability)
}

/// Takes the columns whose names tell their field out of `open`. Returns whether a name was only a
/// hint.
fn named_fields(
    view: &TableView,
    open: &mut Vec<usize>,
    layout: &mut ColumnLayout,
    notes: &ReadingNotes,
) -> Result<bool, Error> {
    let mut is_hinted = false;
    // Two columns are needed for the ids, and one more if the user has said what the third holds.
    let needed = 2 + usize::from(view.columns.len() == 3 && notes.chosen(Topic::Third).is_some());
    for (slot, field) in layout.fields.iter_mut().zip(FIELDS) {
        // NetworkX's lines hold attributes of edges only, such as the capacity of a flow.
        let is_astray = view.grid.has_one_namespace && Owner::of(field) != Owner::Edge;
        if field.is_wider() && (open.len() <= needed || is_astray) {
            continue;
        }
        // Above words or dates, “leave” is no probability.
        let fits = |column: usize| field != Field::Leave || !view.profile(column).is_text();
        let is_named = |column: usize| field_named(view.name(column)) == Some(field);
        let mut named = open.iter().copied().filter(|&column| is_named(column) && fits(column));
        *slot = named.next();
        if let Some((first, second)) = slot.zip(named.next()) {
            let cause = format!(
                "columns {} and {} both hold {}; rename one, or say what each is with --columns",
                first + 1,
                second + 1,
                field.name()
            );
            return Err(Error::at(format!("row {}", view.grid.line(view.top)), cause));
        }
        if slot.is_none() && !field.is_wider() {
            *slot = open.iter().copied().find(|&column| {
                field_hinted(view.name(column)) == Some(field) && !view.profile(column).is_text()
            });
            is_hinted |= slot.is_some();
        }
        open.retain(|&column| Some(column) != *slot);
    }
    // Beside a budget, bids are weights even if all are below 1.
    let is_bid = |&column: &usize| {
        has_word(view.name(column), "bid bids cpc price value revenue profit")
            && !has_word(view.name(column), "id")
            && !view.profile(column).is_text()
    };
    let has_budget = layout.wider().any(|(field, _)| field == Field::Budget);
    let is_told = notes.chosen(Topic::Third).is_some();
    if has_budget && !is_told && layout.fields[1].is_none() && open.len() > 2 {
        layout.fields[1] = open.iter().copied().find(is_bid);
        open.retain(|&column| Some(column) != layout.fields[1]);
        is_hinted |= layout.fields[1].is_some();
    }
    Ok(is_hinted)
}

/// Gives the columns that are left their likeliest roles. Returns whether that took a guess beyond
/// [`Topic::Third`].
fn unnamed_fields(
    view: &TableView,
    open: &mut Vec<usize>,
    layout: &mut ColumnLayout,
    notes: &mut ReadingNotes,
) -> bool {
    let is_given = |column: usize| !view.has_header || !view.name(column).is_empty();
    let values: Vec<usize> = open
        .iter()
        .copied()
        .filter(|&column| is_given(column) && (open.len() == 1 || !view.profile(column).is_text()))
        .collect();
    let probabilities =
        values.iter().copied().find(|&column| view.profile(column).looks_like_probabilities());
    let is_positional = !view.has_header && values.len() > 1;
    let is_guess = match (layout.fields[0], layout.fields[1], values.first()) {
        (None, None, Some(&first)) => {
            let third = probabilities.filter(|_| !is_positional).unwrap_or(first);
            layout.assign_third(third, view.profile(third), notes);
            if is_positional && layout.fields[0].is_some() {
                // One with gaps says something about a vertex, such as a budget.
                let full = values[1..].iter().take_while(|&&column| {
                    view.profile(column).numbers == view.profile(first).numbers
                });
                for (slot, &column) in layout.fields[1..4].iter_mut().zip(full) {
                    *slot = Some(column);
                }
            }
            if is_positional && layout.fields[0].is_some() && layout.fields[1].is_some() {
                notes.warn(
                    "Without a header, the columns after the probability were read as weight, \
                     patience and rate."
                        .into(),
                );
            } else if is_positional && layout.fields[1].is_some() {
                layout.fields[0] = probabilities.filter(|&column| column != first);
            }
            values.len() > 1
        }
        (None, Some(_), _) => {
            layout.fields[0] = probabilities;
            probabilities.is_some()
        }
        _ => false,
    };
    open.retain(|&column| !layout.fields.contains(&Some(column)));
    is_guess
}

fn warn_of_ignored(view: &TableView, column: usize, notes: &mut ReadingNotes) {
    let name = plain_name(view.name(column));
    let known = ["probability", "weight", "patience", "rate", "capacity", "budget"];
    let close = nearest(&name, &known)
        .filter(|known| strsim::damerau_levenshtein(known, &name) <= 2)
        .or(["capacity", "budget"].into_iter().find(|word| has_word(view.name(column), word)));
    notes.warn(match close {
        _ if name.is_empty() => format!("Column {} was ignored.", column + 1),
        Some(known) if name != "date" && name != known => {
            format!("The column {} was ignored. Did you mean “{known}”?", quote(view.name(column)))
        }
        _ => format!("The column {} was ignored.", quote(view.name(column))),
    });
}

/// Gives each column its role: as the user says, or else by its name, and then by its place and
/// what it holds. In this file, the `open` columns are those that have no role yet.
pub(super) fn layout(view: &TableView, notes: &mut ReadingNotes) -> Result<ColumnLayout, Error> {
    if let Some(answer) = notes.chosen(Topic::Columns) {
        return as_told(view, answer, notes);
    }
    let (mut layout, mut open) = (ColumnLayout::default(), view.columns.clone());
    // So that an error, too, can be cured in the preview.
    show(view, |at, _| if at < 2 { Role::ALL[at] } else { Role::Ignore }, notes);
    let mut is_guess = named_fields(view, &mut open, &mut layout, notes)?;
    let named = [FIRST_SIDE_NAMES, SECOND_SIDE_NAMES].map(|known| {
        known.split(' ').find_map(|wanted| {
            open.iter().copied().find(|&column| is_one_of(view.name(column), wanted))
        })
    });
    open.retain(|&column| !named.contains(&Some(column)));
    let wanted = named.iter().filter(|side| side.is_none()).count();
    for _ in 0..3 {
        if is_row_number(view, &open, wanted) {
            let column = open.remove(0);
            notes.warn(format!("Column {} only numbers the rows, and was dropped.", column + 1));
            is_guess = true;
        }
    }
    let mut ids = open.clone();
    if view.has_header {
        // Those that cannot be ids go last.
        let is_id = |&column: &usize| {
            view.profile(column).could_be_ids()
                && !is_measure(view.name(column))
                && !(view.name(column).is_empty() && column > view.columns[0])
        };
        ids = open
            .iter()
            .copied()
            .filter(is_id)
            .chain(open.iter().copied().filter(|column| !is_id(column)))
            .collect();
    }
    let mut ids = ids.into_iter();
    let [Some(first), Some(second)] = named.map(|column| column.or_else(|| ids.next())) else {
        let cause = if view.has_header {
            "the header needs a column for each side; name them “online” and “offline”"
        } else {
            "an edge needs two columns; write rows such as “v1, u1, 0.5”. If this is a log of \
             arrivals, open it together with its graph"
        };
        return Err(Error::at(format!("row {}", view.grid.line(view.top)), cause));
    };
    open.retain(|column| ![first, second].contains(column));
    layout.sides = [first, second];
    let are_sides_named = plain_name(view.name(first)).starts_with("online")
        || plain_name(view.name(second)).starts_with("offline");
    let is_turned = !are_sides_named && sides::is_first_offline(view, &layout);
    layout.settle_sides(!are_sides_named, if is_turned { "second" } else { "first" }, notes);
    let is_asked = open.len() == 1 && layout.fields[..2] == [None, None];
    is_guess |= unnamed_fields(view, &mut open, &mut layout, notes);
    if !(is_asked && notes.chosen(Topic::Third).is_some()) {
        for &column in open.iter().take(SHOWN) {
            warn_of_ignored(view, column, notes);
        }
        is_guess |=
            open.iter().any(|&column| view.profile(column).numbers > 0 || wanted > 0 && !is_asked);
    }
    for (field, column) in layout.wider() {
        let name = quote(view.name(column));
        notes.warn(format!("The column {name} was read as {}.", meaning(field)));
    }
    show(view, |_, column| layout.role(column), notes);
    if is_guess {
        report_roles(notes);
    }
    Ok(layout)
}

/// Reports the roles that the columns were given, so that the user is offered to change them.
pub(super) fn report_roles(notes: &mut ReadingNotes) {
    let roles = joined(notes.columns.iter().map(|column| column.role.name()), ",");
    notes.report(Topic::Columns, roles);
}
