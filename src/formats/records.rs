//! The common last step of all table formats: rows of text cells become a document.

use super::reading::{Notes, Topic};
use crate::model::Cause;
use crate::model::{Builder, Document, EdgeEntry, Error, Field, Number, Problems, quote};

pub(super) const FIELDS: [Field; 4] = [Field::P, Field::Weight, Field::Patience, Field::Rate];

/// A header or key as it is compared: lower case, without marks around or inside it.
pub(super) fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).take(40).collect::<String>().to_lowercase()
}

pub(super) fn field_named(name: &str) -> Option<Field> {
    match plain_name(name).as_str() {
        "p" | "pr" | "prob" | "proba" | "probability" | "chance" | "edgeprobability" => Some(Field::P),
        "w" | "wt" | "weight" | "reward" | "edgeweight" => Some(Field::Weight),
        "patience" | "ℓ" | "ell" => Some(Field::Patience),
        "rate" | "arrivalrate" => Some(Field::Rate),
        _ => None,
    }
}

/// An edge, or with only one id a vertex.
pub(super) struct Record<'a> {
    /// Such as ("row", 3).
    pub place: (&'static str, usize),
    pub online: Option<&'a str>,
    pub offline: Option<&'a str>,
    /// In the order of [`FIELDS`]. Empty where not given.
    pub values: [&'a str; 4],
}

/// The values of a record with one number, under an answer to [`Topic::Third`].
pub(super) fn with_role<'a>(role: &str, value: &'a str) -> [&'a str; 4] {
    [if role == "p" { value } else { "" }, if role == "weight" { value } else { "" }, "", ""]
}

/// A cell with a decimal comma, or the minus sign of a word processor, in plain spelling.
fn respelled(cell: &str) -> std::borrow::Cow<'_, str> {
    if cell.contains([',', '−']) { cell.replace(',', ".").replace('−', "-").into() } else { cell.into() }
}

pub(super) fn numeric(cell: &str) -> Option<f64> {
    Number::parse(&respelled(cell)).map(|number| number.value).filter(|value| value.is_finite())
}

/// The mark in a number such as 1,200 or 1.200, which may group thousands or start the decimals.
fn doubtful_mark(cell: &str) -> Option<char> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    [',', '.'].into_iter().find(|&mark| {
        cell.split_once(mark).is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && rest.len() == 3
                && is_digits(whole)
                && is_digits(rest)
        })
    })
}

/// Ids are exact text, so a slip of the shift key makes a second vertex.
fn warn_of_lookalikes<'a>(ids: impl Iterator<Item = &'a str>, notes: &mut Notes) {
    let mut seen = rustc_hash::FxHashMap::default();
    if let Some((first, second)) = ids.into_iter().find_map(|id| Some((seen.insert(id.to_lowercase(), id)?, id))) {
        notes.warn(format!("{} and {} differ only in case, and are two vertices.", quote(first), quote(second)));
    }
}

/// Values such as 50 are taken for percentages only if no value looks like a plain probability.
fn are_percentages<'a>(cells: impl Iterator<Item = &'a str>, notes: &mut Notes) -> bool {
    let values = cells.filter(|cell| !cell.ends_with('%')).filter_map(numeric);
    let (top, has_fraction) =
        values.fold((0.0f64, false), |(top, seen), value| (top.max(value), seen || (value > 0.0 && value < 1.0)));
    let is_open = top > 1.0 && top <= 100.0;
    notes.settle_if(is_open, Topic::Percent, if is_open && top >= 5.0 && !has_fraction { "yes" } else { "no" }) == "yes"
}

/// Sets a vertex's number, which several rows may state but not differently.
fn agree(slot: &mut Number, stated: &mut bool, number: Number, id: &str, field: Field) -> Result<(), Cause> {
    if !std::mem::replace(stated, true) {
        *slot = number;
    } else if slot.value != number.value {
        return Err(Cause(format!(
            "{} has {} {slot} in an earlier row and {number} here; make them agree",
            quote(id),
            field.name()
        )));
    }
    Ok(())
}

/// Where all edges of an undeclared offline vertex state one weight, it is the vertex's.
fn lift_weights(doc: &mut Document, declared: &[bool]) {
    let mut shared: Vec<Option<Option<Number>>> = declared.iter().map(|&declared| declared.then_some(None)).collect();
    for edge in &doc.edges {
        let seen = shared[edge.u].get_or_insert_with(|| edge.weight.clone());
        if *seen != edge.weight {
            *seen = None;
        }
    }
    for edge in &mut doc.edges {
        if let Some(Some(weight)) = &shared[edge.u] {
            (doc.offline[edge.u].weight, edge.weight) = (weight.clone(), None);
        }
    }
}

/// `column` names the cell that a record's field came from.
pub(super) fn assemble<'a>(
    count: usize,
    record: &dyn Fn(usize) -> Record<'a>,
    column: &dyn Fn(usize, Field) -> String,
    notes: &mut Notes,
) -> Result<Document, Error> {
    let edges = || (0..count).map(record).filter(|row| row.online.is_some() && row.offline.is_some());
    let percent = are_percentages(edges().map(|row| row.values[0]), notes);
    let lacks_p = edges().next().is_some() && edges().all(|row| row.values[0].is_empty());
    let default_p = Field::P
        .read(notes.settle_if(lacks_p, Topic::DefaultP, "1"))
        .map_err(|cause| Error::at("the probability for all edges", cause))?;
    if let Some(row) = edges().find(|row| row.values[0].is_empty()).filter(|_| !lacks_p) {
        notes.warn(format!(
            "Edges without a probability, first in {} {}, were given {default_p}.",
            row.place.0, row.place.1
        ));
    }

    let is_decimal = |cell: &str, mark: char| cell.contains(mark) && doubtful_mark(cell).is_none();
    let [has_commas, has_points] =
        [',', '.'].map(|mark| (0..count).any(|at| record(at).values.iter().any(|cell| is_decimal(cell, mark))));
    let (mut builder, mut problems) = (Builder::default(), Problems::default());
    let (mut has_weight, mut has_patience, mut has_rate, mut declared) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for at in 0..count {
        if problems.is_full() {
            break;
        }
        let row = record(at);
        let place = || format!("{} {}", row.place.0, row.place.1);
        let cell = |field: Field| format!("{}, {}", place(), column(at, field));
        let [p, weight, patience, rate] = std::array::from_fn(|slot| {
            let (field, text) = (FIELDS[slot], row.values[slot]);
            match doubtful_mark(text) {
                Some(mark) if if mark == ',' { has_points } else { has_commas } => {
                    let cause =
                        "may group thousands, since other numbers have another decimal mark; write it without grouping";
                    problems.add(cell(field), format!("{} {cause}", quote(text)));
                }
                Some(',') => notes.warn("A comma in a number was read as a decimal comma, so 1,500 is 1.5.".into()),
                _ => {}
            }
            let is_share = percent && field == Field::P && !text.ends_with('%');
            let read =
                || if is_share { field.read(&format!("{}%", respelled(text))) } else { field.read(&respelled(text)) };
            (!text.is_empty()).then(|| problems.check(read(), || cell(field))).flatten()
        });
        let v = row.online.and_then(|id| problems.check(builder.online(id), place));
        let u = row.offline.and_then(|id| problems.check(builder.offline(id), place));
        let doc = &mut builder.doc;
        [&mut has_weight, &mut declared].into_iter().for_each(|flags| flags.resize(doc.offline.len(), false));
        [&mut has_patience, &mut has_rate].into_iter().for_each(|flags| flags.resize(doc.online.len(), false));
        if let Some(v) = v {
            let entry = &mut doc.online[v];
            for (slot, stated, number, field) in [
                (&mut entry.patience, &mut has_patience[v], patience, Field::Patience),
                (&mut entry.rate, &mut has_rate[v], rate, Field::Rate),
            ] {
                number.and_then(|number| problems.check(agree(slot, stated, number, &entry.id, field), || cell(field)));
            }
        }
        match (u, v) {
            (Some(u), Some(v)) => {
                _ = problems
                    .check(builder.edge(EdgeEntry { u, v, p: p.unwrap_or_else(|| default_p.clone()), weight }), place)
            }
            _ if row.online.is_some() && row.offline.is_some() => {}
            _ if p.is_some() || (row.online.is_none() && row.offline.is_none() && row.values != [""; 4]) => {
                problems.add(place(), "an edge needs an online and an offline vertex; fill in the missing one")
            }
            (Some(u), None) => {
                declared[u] = true;
                let entry = &mut doc.offline[u];
                weight.and_then(|number| {
                    problems
                        .check(agree(&mut entry.weight, &mut has_weight[u], number, &entry.id, Field::Weight), || {
                            cell(Field::Weight)
                        })
                });
            }
            _ => {}
        }
    }
    problems.finish()?;
    warn_of_lookalikes(builder.doc.online.iter().map(|entry| &*entry.id), notes);
    warn_of_lookalikes(builder.doc.offline.iter().map(|entry| &*entry.id), notes);
    lift_weights(&mut builder.doc, &declared);
    Ok(builder.doc)
}
