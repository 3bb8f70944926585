//! Which column of a list of edges holds what.

use super::sides;
use super::view::TableView;
use crate::display::markup::joined;
use crate::formats::cell::Profile;
use crate::formats::grid::Grid;
use crate::formats::names::{
    FIRST_SIDE_NAMES, OWN_HEADER, SECOND_SIDE_NAMES, field_hinted, field_named, is_one_of,
    names_both_sides, plain_name,
};
use crate::formats::reading::{FileColumn, ReadingNotes, Role, Topic};
use crate::formats::records::{ByField, EdgeRecord, FIELDS, Place};
use crate::formats::vertex_numbers::{Owner, meaning};
use crate::model::{Error, Field, quote};

/// The most columns that a preview lists.
const SHOWN: usize = 40;
/// The most columns that can be given a role by their names.
const MOST_NAMED: usize = 200;

/// The columns of a grid from which a record is read.
#[derive(Clone, Default)]
pub(in crate::formats) struct ColumnLayout {
    /// The columns of the online and of the offline id.
    pub sides: [usize; 2],
    /// The column of each of [`FIELDS`], if it has one.
    pub fields: ByField<Option<usize>>,
    /// The probabilities are those of failure.
    pub is_failure: bool,
    /// The column of the side whose cells list several vertices, if there is one.
    pub lists: Option<usize>,
    /// The header has words in it, and does not just number the columns.
    pub has_names: bool,
    /// The column whose role answers [`Topic::Third`].
    pub third: Option<usize>,
    /// Some other role was guessed, so the user is offered to change them.
    pub is_guess: bool,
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
            role @ ("p" | "failure") => {
                (self.fields[0], self.is_failure) = (Some(column), role != "p")
            }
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

    pub(super) fn role(&self, column: usize) -> Role {
        let mut places = self.sides.map(Some).into_iter().chain(self.fields);
        match places.position(|place| place == Some(column)).map(|at| Role::ALL[at]) {
            Some(Role::P) if self.is_failure => Role::Failure,
            role => role.unwrap_or(Role::Ignore),
        }
    }

    /// Its answer to [`Topic::Columns`].
    pub(super) fn roles(&self, view: &TableView) -> String {
        joined(view.columns.iter().take(SHOWN).map(|&column| self.role(column).name()), ",")
    }

    /// Whether the header has names such as `source` and `target` for both sides.
    pub(super) fn are_sides_named(&self, view: &TableView) -> bool {
        names_both_sides(self.sides.into_iter().map(|side| view.name(side)))
    }

    /// Whether the header is the one that probelab writes.
    pub(super) fn is_own(&self, view: &TableView) -> bool {
        let mut names = view.names();
        names.by_ref().take(OWN_HEADER.len()).eq(OWN_HEADER)
            && names.all(|name| self.wider().any(|(field, _)| field.name() == name))
    }
}

/// Notes the columns for the preview. `role` is given a column's place among those in use, and its
/// place in the grid.
fn show(view: &TableView, role: impl Fn(usize, usize) -> Role, notes: &mut ReadingNotes) {
    let short = |text: &str| text.chars().take(60).collect::<String>();
    let column = |(at, &column): (usize, &usize)| FileColumn {
        name: short(view.name(column)),
        first_cells: view.body().take(3).map(|row| short(view.grid.cell(row, column))).collect(),
        role: role(at, column),
    };
    notes.columns = view.columns.iter().take(SHOWN).enumerate().map(column).collect();
}

/// The layout that the user's answer to [`Topic::Columns`] spells out.
pub(super) fn as_told(view: &TableView, answer: &str) -> Result<ColumnLayout, Error> {
    let refusal = |cause: String| Error::at("the columns", cause);
    let roles = answer.split(',').map(|name| name.trim().parse()).collect::<Result<Vec<Role>, _>>();
    let roles = roles.map_err(|error| refusal(error.to_string()))?;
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
        let place = &mut places[if role == Role::Failure { Role::P } else { role } as usize];
        if place.is_some() {
            return Err(refusal(format!("two of them are “{}”; ignore one", role.name())));
        }
        *place = Some(column);
    }
    let [Some(online), Some(offline), fields @ ..] = places else {
        return Err(refusal("one must be “online” and one “offline”".into()));
    };
    let is_failure = roles.contains(&Role::Failure);
    Ok(ColumnLayout { sides: [online, offline], fields, is_failure, ..ColumnLayout::default() })
}

/// A layout with the fields that their names settle, the sides that theirs do, and the columns that
/// are left open.
pub(super) type Named = (ColumnLayout, [Option<usize>; 2], Vec<usize>);

/// Gives a role to each column whose name tells it.
pub(super) fn by_name(view: &TableView, notes: &ReadingNotes) -> Result<Named, Error> {
    let mut open: Vec<usize> = view.columns.iter().copied().take(MOST_NAMED).collect();
    let mut layout = ColumnLayout::default();
    if !view.has_header() {
        return Ok((layout, [None; 2], open));
    }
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
                "columns {} and {} both hold {}; rename one, or say what each is (--columns)",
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
            layout.is_guess |= slot.is_some();
        }
        open.retain(|&column| Some(column) != *slot);
    }
    let sides = [FIRST_SIDE_NAMES, SECOND_SIDE_NAMES].map(|known| {
        known.split(' ').find_map(|wanted| {
            open.iter().copied().find(|&column| is_one_of(view.name(column), wanted))
        })
    });
    open.retain(|&column| !sides.contains(&Some(column)));
    Ok((layout, sides, open))
}

/// The error for a table that has no two columns of ids.
pub(super) fn lack_of_sides(view: &TableView) -> Error {
    let cause = if view.has_header() {
        "the header needs a column for each side; name them “online” and “offline”"
    } else {
        "an edge needs two columns; write rows such as “v1, u1, 0.5”. If this is a log of \
         arrivals, open it together with its graph"
    };
    Error::at(format!("row {}", view.grid.line(view.top)), cause)
}

/// Settles which side is online, and tells the user the role of each column.
pub(super) fn settle(
    view: &TableView,
    layout: &Result<ColumnLayout, Error>,
    notes: &mut ReadingNotes,
) -> Result<ColumnLayout, Error> {
    if let Some(answer) = notes.chosen(Topic::Columns) {
        let roles: Vec<_> = answer.split(',').map(|name| name.trim().parse().ok()).collect();
        show(view, |at, _| roles.get(at).copied().flatten().unwrap_or(Role::Ignore), notes);
        notes.report(Topic::Columns, answer.into());
        return layout.clone();
    }
    // So that an error, too, can be cured in the preview.
    show(view, |at, _| if at < 2 { Role::ALL[at] } else { Role::Ignore }, notes);
    if layout.is_err() && view.columns.len() > 2 {
        notes.report(Topic::Columns, notes.roles());
    }
    let mut layout = layout.clone()?;
    let [first, second] = layout.sides.map(|side| plain_name(view.name(side)));
    let is_open = !first.starts_with("online") && !second.starts_with("offline");
    let is_turned = is_open && sides::is_first_offline(view, &layout);
    layout.settle_sides(is_open, if is_turned { "second" } else { "first" }, notes);
    if let Some(third) = layout.third {
        notes.report(Topic::Third, layout.role(third).name().into());
    }
    if !layout.has_names && layout.fields[0].is_some() && layout.fields[0] < layout.fields[1] {
        let later = FIELDS.iter().zip(layout.fields).skip(1).filter(|(_, at)| at.is_some());
        let later = joined(later.map(|(field, _)| field.name()), ", then ");
        notes.warn(format!("Without a header, what follows the probability was read as {later}."));
    }
    for (field, column) in layout.wider() {
        let name = quote(view.name(column));
        notes.warn(format!("The column {name} was read as {}.", meaning(field)));
    }
    show(view, |_, column| layout.role(column), notes);
    if layout.is_guess {
        notes.report(Topic::Columns, notes.roles());
    }
    Ok(layout)
}
