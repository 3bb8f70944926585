//! The common last step of all table formats: rows of text cells become a document.

use super::cell::{CellKind, is_date, is_not_finite, kind, numeric, priced, respelled};
use super::marks::Marks;
use super::reading::{ReadingNotes, Topic};
use super::repeats::Repeats;
use super::vertex_numbers::{Owner, VertexNumbers};
use crate::display::markup::plural;
use crate::model::{
    Builder, Cause, Document, EdgeEntry, Error, Field, Number, Problems, Vertex, quote,
};
use std::fmt;

/// The numbers that a record can carry, in the order of [`EdgeRecord::values`].
pub(super) const FIELDS: [Field; 10] = [
    Field::P,
    Field::Weight,
    Field::Patience,
    Field::Rate,
    Field::Capacity,
    Field::Budget,
    Field::OfflinePatience,
    Field::ProbeBudget,
    Field::Cost,
    Field::Leave,
];

/// One item for each of [`FIELDS`].
pub(super) type ByField<T> = [T; FIELDS.len()];

/// Where a record stands in its file. It prints as, for example, “row 3”.
#[derive(Clone, Copy)]
pub(super) struct Place {
    noun: &'static str,
    /// Counts from 1.
    pub number: usize,
}

impl Place {
    pub fn new(noun: &'static str, number: usize) -> Self {
        Self { noun, number }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.noun, self.number)
    }
}

/// An edge, or with only one id a vertex. Its numbers are still text.
pub(super) struct EdgeRecord<'a> {
    pub place: Place,
    pub online: Option<&'a str>,
    pub offline: Option<&'a str>,
    /// In the order of [`FIELDS`]. Empty where not given.
    pub values: ByField<&'a str>,
}

/// The values of a record with one number, under an answer to [`Topic::Third`].
pub(super) fn with_role<'a>(role: &str, value: &'a str) -> ByField<&'a str> {
    let role = if role == "failure" { "p" } else { role };
    FIELDS.map(|field| if field.name() == role { value } else { "" })
}

/// What a file means by the values of its edges.
#[derive(Clone, Copy, Default)]
pub(super) struct Meanings {
    /// The probabilities are those of failure.
    pub is_failure: bool,
    /// The file is in probelab's own terms, in which infinity and NaN are errors.
    pub is_strict: bool,
    /// The name of the probabilities speaks of percentages.
    pub says_percent: bool,
}

impl Meanings {
    /// Under an answer to [`Topic::Third`].
    pub fn of_role(role: &str) -> Self {
        Self { is_failure: role == "failure", ..Self::default() }
    }

    /// Whether the record's probability, or else its weight, is a word such as NA.
    fn is_no_edge(self, record: &EdgeRecord) -> bool {
        let [p, weight, ..] = record.values;
        let value = if p.is_empty() { weight } else { p };
        !value.starts_with(|c: char| c.is_ascii_digit())
            && kind(value) == CellKind::Missing
            && !(self.is_strict && is_not_finite(value))
    }

    /// The probability of success. It is rounded, since 1 − 0.7 is not 0.3 in floating point.
    fn success(self, stated: Number) -> Number {
        if self.is_failure { (((1.0 - stated.value) * 1e15).round() / 1e15).into() } else { stated }
    }
}

impl EdgeRecord<'_> {
    /// With its two ends swapped, if that is wanted.
    pub fn turned(self, is_turned: bool) -> Self {
        if is_turned { Self { online: self.offline, offline: self.online, ..self } } else { self }
    }
}

/// Values such as 50 are percentages only if none looks like a plain probability, and half of them
/// reach `typical`.
pub(super) fn look_like_percentages<'a>(
    cells: impl Iterator<Item = &'a str>,
    typical: f64,
) -> bool {
    let (mut count, mut large, mut top) = (0, 0, 0.0f64);
    let values = cells.filter(|cell| !cell.ends_with('%')).filter_map(numeric);
    for value in values.filter(|&value| value != 0.0) {
        if !(1.0..=100.0).contains(&value) {
            return false;
        }
        count += 1;
        large += usize::from(value >= typical);
        top = top.max(value);
    }
    top >= 5.0 && 2 * large >= count
}

/// Whether these probabilities, none of which has a percent sign, are percentages. A spreadsheet
/// holds 80% as 0.8, so a name that `says_percent` does not settle it alone.
fn settle_percent<'a>(
    cells: impl Iterator<Item = &'a str> + Clone,
    says_percent: bool,
    notes: &mut ReadingNotes,
) -> bool {
    let top = cells.clone().filter_map(numeric).fold(0.0, f64::max);
    let is_open = (top > 1.0 || says_percent && top > 0.0) && top <= 100.0;
    let is_likely = is_open && top > 1.0 && (says_percent || look_like_percentages(cells, 2.0));
    let is_percent =
        notes.settle_if(is_open, Topic::Percent, if is_likely { "yes" } else { "no" }) == "yes";
    if is_open && says_percent && !is_percent {
        notes.warn(format!(
            "The probabilities are called percentages, but {top} was read as {top} and not as {top}%."
        ));
    }
    is_percent
}

/// One cell as a number.
fn read_number(field: Field, text: &str, is_percentage: bool) -> Result<Number, Cause> {
    let is_amount =
        [Field::Weight, Field::Budget, Field::ProbeBudget, Field::Cost].contains(&field);
    match kind(text) {
        CellKind::Flag(is_set) if field == Field::P => Ok(f64::from(u8::from(is_set)).into()),
        CellKind::Word if is_date(text) => Err(Cause(format!(
            "{} is a date, probably because a spreadsheet converted a fraction such as 3/2; type \
             the {} again as a decimal",
            quote(text),
            field.name()
        ))),
        CellKind::Word | CellKind::Missing => field.read(text),
        _ if priced(text).0.is_some() && !is_amount => field.read(text),
        _ if is_percentage && field == Field::P && !text.ends_with('%') => {
            field.read(&format!("{}%", respelled(text)))
        }
        _ => field.read(&respelled(text)),
    }
}

/// Whether a cell states a value. Where a budget stands in a vertex's first row only, pandas and R
/// fill the other rows with a word such as NA.
fn is_given(field: Field, text: &str) -> bool {
    let is_filler = || matches!(kind(text), CellKind::Empty | CellKind::Missing);
    !(text.is_empty() || field.is_wider() && is_filler())
}

/// Where all edges of an undeclared offline vertex state one weight, it is the vertex's.
fn lift_weights(doc: &mut Document, declared: &[bool]) {
    // For each vertex: `None` before its first edge, and `Some(None)` once there is none to lift.
    let mut shared: Vec<Option<Option<Number>>> =
        declared.iter().map(|&declared| declared.then_some(None)).collect();
    for edge in &doc.edges {
        let seen = shared[edge.u].get_or_insert_with(|| edge.weight.clone());
        if *seen != edge.weight {
            *seen = None;
        }
    }
    for edge in &mut doc.edges {
        if let Some(Some(weight)) = &shared[edge.u] {
            doc.offline[edge.u].weight = weight.clone();
            edge.weight = None;
        }
    }
}

/// An empty cell among weights is more often a gap in the data than a 1.
fn warn_of_missing_weights(doc: &Document, stated: &VertexNumbers, notes: &mut ReadingNotes) {
    let bare = doc.edges.iter().find(|edge| edge.weight.is_none() && !stated.has_weight(edge.u));
    if let Some(edge) = bare
        && doc.edges.iter().any(|edge| edge.weight.is_some())
    {
        let (from, to) = (quote(&doc.online[edge.v].id), quote(&doc.offline[edge.u].id));
        notes.warn(format!("Edges without a weight, first {from} to {to}, were given 1."));
    }
}

/// Refuses ids that are so long, and have so many edges, that looking them up would take minutes.
pub(super) fn check_ids<'a>(
    count: usize,
    record: &dyn Fn(usize) -> EdgeRecord<'a>,
) -> Result<(), Error> {
    let mut bytes = 0u64;
    for EdgeRecord { place, online, offline, .. } in (0..count).map(record) {
        bytes += (online.map_or(0, str::len) + offline.map_or(0, str::len)) as u64;
        if bytes > 2 << 30 {
            let cause = "the ids of the edges so far add up to more than 2 GB; shorten them";
            return Err(Error::at(place.to_string(), cause));
        }
    }
    Ok(())
}

/// Builds the document from the records `0..count`, each of which is asked for several times.
/// `column` names the cell that a record's field came from, for an error.
pub(super) fn assemble<'a>(
    count: usize,
    record: &dyn Fn(usize) -> EdgeRecord<'a>,
    column: &dyn Fn(usize, Field) -> String,
    meanings: Meanings,
    mut repeats: Repeats,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let pairs =
        || (0..count).map(record).filter(|row| row.online.is_some() && row.offline.is_some());
    let edges = || pairs().filter(|row| !meanings.is_no_edge(row));
    let probabilities = || edges().map(|row| row.values[0]).filter(|cell| !cell.ends_with('%'));
    let percent = settle_percent(probabilities(), meanings.says_percent, notes);
    let lacks_p = edges().next().is_some() && edges().all(|row| row.values[0].is_empty());
    let without_p = edges().find(|row| row.values[0].is_empty());
    let default_p =
        if without_p.is_some() { notes.settle_if(lacks_p, Topic::DefaultP, "1") } else { "1" };
    let default_p = Field::P
        .read(default_p)
        .map_err(|cause| Error::at("the probability for all edges", cause))?;
    if !lacks_p && let Some(row) = without_p {
        notes.warn(format!(
            "Edges without a probability, first in {}, were given {default_p}.",
            row.place
        ));
    }

    let cells = (0..count).flat_map(|at| record(at).values).filter(|cell| !cell.is_empty());
    let marks = Marks::settle(cells, notes);
    let (mut builder, mut problems) = (Builder::default(), Problems::default());
    // For each offline vertex: whether a record without an edge has named it.
    let mut declared = Vec::new();
    let mut stated = VertexNumbers::default();
    // How many records stood for no edge, and the first of them.
    let (mut gaps, mut first_gap) = (0, None);
    for at in 0..count {
        if problems.is_full() {
            break;
        }
        let row = record(at);
        let place = || row.place.to_string();
        let cell = |field: Field| format!("{}, {}", place(), column(at, field));
        let v = row.online.and_then(|id| problems.check(builder.online(id), place));
        let u = row.offline.and_then(|id| problems.check(builder.offline(id), place));
        declared.resize(builder.doc.offline.len(), false);
        let (mut p, mut weight, mut cost) = (None, None, None);
        let is_lone = row.online.is_none() || row.offline.is_none();
        let is_gap = !is_lone && meanings.is_no_edge(&row);
        let given = FIELDS.into_iter().zip(row.values).filter(|&(field, text)| {
            is_given(field, text) && !(is_gap && kind(text) == CellKind::Missing)
        });
        for (field, text) in given {
            let text = problems.check(marks.ungrouped(text), || cell(field)).unwrap_or(text.into());
            let read = problems.check(read_number(field, &text, percent), || cell(field));
            let Some(number) = read else { continue };
            let vertex = match Owner::of(field) {
                Owner::Online => v.map(Vertex::Online),
                Owner::Offline if field != Field::Weight || is_lone => u.map(Vertex::Offline),
                _ => None,
            };
            match (vertex, field) {
                (Some(vertex), _) => {
                    let agreed = stated.state(&mut builder.doc, vertex, field, &number);
                    problems.check(agreed, || cell(field));
                }
                (None, Field::P) => p = Some(meanings.success(number)),
                (None, Field::Weight) => weight = Some(number),
                _ if is_lone && field.is_wider() => {
                    let owner = Owner::of(field).noun();
                    let cause = format!("this row has no {owner} for the value; fill it in");
                    problems.add(cell(field), cause)
                }
                (None, Field::Cost) => cost = Some(number),
                _ => {}
            }
        }
        match (u, v) {
            _ if is_gap => (gaps, first_gap) = (gaps + 1, first_gap.or(Some(row.place))),
            (Some(u), Some(v)) => {
                let p = p.unwrap_or_else(|| default_p.clone());
                let edge = EdgeEntry { u, v, p, weight, cost };
                problems.check(repeats.add(&mut builder, edge, row.place, lacks_p), place);
            }
            // An id was refused, and that problem has been noted.
            _ if row.online.is_some() && row.offline.is_some() => {}
            _ if p.is_some()
                || row.online.is_none()
                    && row.offline.is_none()
                    && row.values.iter().any(|cell| !cell.is_empty()) =>
            {
                problems.add(
                    place(),
                    "an edge needs an online and an offline vertex; fill in the missing one",
                )
            }
            (Some(u), None) => declared[u] = true,
            _ => {}
        }
    }
    repeats.report(notes)?;
    problems.finish()?;
    if let Some(place) = first_gap {
        let gaps = plural(gaps, "value", "values");
        notes.warn(format!("{gaps} such as NA or inf stood for no edge, first in {place}."));
    }
    if meanings.is_failure {
        notes
            .warn("The values were read as probabilities of failure, so p is 1 minus each.".into());
    }
    warn_of_missing_weights(&builder.doc, &stated, notes);
    lift_weights(&mut builder.doc, &declared);
    Ok(builder.doc)
}
