//! What one cell of a table holds.

use crate::model::Number;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Nothing, or a dash.
    Empty,
    /// R's, pandas' or a database's word for no value.
    Missing,
    Flag(bool),
    Number(f64),
    Word,
}

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

pub(super) fn kind(cell: &str) -> Kind {
    match numeric(cell) {
        Some(value) => Kind::Number(value),
        None if cell.len() > 9 => Kind::Word,
        None if ["", "-", "–", "—", "."].contains(&cell) => Kind::Empty,
        None if is_among(cell, &["NA", "N/A", "<NA>", "null", "None"])
            || ["NaN", "nan"].contains(&cell) =>
        {
            Kind::Missing
        }
        None if is_among(cell, &["true", "yes", "wahr", "vrai", "verdadero"]) => Kind::Flag(true),
        None if is_among(cell, &["false", "no", "falsch", "faux", "falso"]) => Kind::Flag(false),
        None => Kind::Word,
    }
}

/// A cell with a decimal comma, a word processor's minus sign or the apostrophe that keeps it text,
/// in plain spelling.
pub(super) fn respelled(cell: &str) -> Cow<'_, str> {
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    if cell.contains([',', '−']) {
        cell.replace(',', ".").replace('−', "-").into()
    } else {
        cell.into()
    }
}

pub(super) fn numeric(cell: &str) -> Option<f64> {
    let starts_well =
        cell.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-−.,'".contains(c));
    starts_well
        .then(|| Number::parse(&respelled(cell)))?
        .map(|number| number.value)
        .filter(|value| value.is_finite())
}

pub(super) fn whole(cell: &str) -> Option<f64> {
    numeric(cell).filter(|value| value.fract() == 0.0)
}

pub(super) fn is_month(word: &str) -> bool {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    word.len() >= 3
        && MONTHS.split(' ').any(|month| {
            month.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        })
}

/// Such as 2026-03-02, 3/2/26 or 2-Mar.
pub(super) fn is_date(cell: &str) -> bool {
    let parts: Vec<&str> = cell
        .split(['-', '/', '.', ' ', 'T', ':'])
        .filter(|part| !part.is_empty())
        .take(8)
        .collect();
    let numbers = parts
        .iter()
        .filter(|part| part.len() <= 4 && part.bytes().all(|byte| byte.is_ascii_digit()))
        .count();
    numbers >= 3 && numbers == parts.len()
        || numbers > 0 && numbers + 1 == parts.len() && parts.iter().any(|part| is_month(part))
}

/// What a spreadsheet shows where a formula has failed.
pub(super) fn is_error(cell: &str) -> bool {
    cell.starts_with('#')
        && [
            "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!",
            "#CALC!", "#DATA!", "#NV",
        ]
        .contains(&cell)
}

pub(super) fn is_tick(cell: &str) -> bool {
    ["x", "X", "✓", "✔"].contains(&cell)
}

/// How many cells of each kind a column has.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile {
    pub words: usize,
    /// Of the words, those that tick a box.
    pub ticks: usize,
    pub flags: usize,
    pub missing: usize,
    pub numbers: usize,
    /// Of the numbers.
    pub zeros: usize,
    pub ones: usize,
    pub fractional: usize,
    /// Strictly between 0 and 1, and outside that range.
    pub inside: usize,
    pub outside: usize,
}

impl Profile {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut profile = Self::default();
        cells.for_each(|cell| profile.add(cell));
        profile
    }

    pub fn add(&mut self, cell: &str) {
        match kind(cell) {
            Kind::Empty => {}
            Kind::Missing => self.missing += 1,
            Kind::Flag(_) => self.flags += 1,
            Kind::Word => {
                (self.words, self.ticks) = (self.words + 1, self.ticks + usize::from(is_tick(cell)))
            }
            Kind::Number(value) => {
                self.numbers += 1;
                self.fractional += usize::from(value.fract() != 0.0);
                *match value {
                    0.0 => &mut self.zeros,
                    1.0 => &mut self.ones,
                    _ if (0.0..1.0).contains(&value) => &mut self.inside,
                    _ => &mut self.outside,
                } += 1;
            }
        }
    }

    /// Names and whole numbers could be ids. Fractions and truth values are not.
    pub fn could_be_ids(&self) -> bool {
        (self.fractional == 0 || self.fractional < self.words)
            && self.flags + self.missing <= self.words + self.numbers
            && self.words + self.numbers > 0
    }

    pub fn is_text(&self) -> bool {
        self.words > 0 && self.numbers + self.flags == 0
    }

    pub fn looks_like_probabilities(&self) -> bool {
        self.inside > 0 && self.outside + self.words == 0
    }

    /// Whether these are probabilities or weights, as an answer to
    /// [`super::reading::Topic::Third`]. One slip among probabilities should be an error, and
    /// not turn them all into weights.
    pub fn likeliest_role(&self) -> &'static str {
        match self.numbers + self.flags {
            0 => "ignore",
            _ if self.outside <= self.inside => "p",
            _ => "weight",
        }
    }
}
