//! What one cell of a table holds.

use crate::model::Number;
use std::borrow::Cow;

/// What a cell holds, judged from its text alone.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellKind {
    /// Nothing, or a dash.
    Empty,
    /// A word for no value, as R, pandas, a database or a spreadsheet writes it. Infinity counts,
    /// since it marks a pair that is forbidden.
    Missing,
    /// A truth value, such as `yes` or `FALSE`.
    Flag(bool),
    Number(f64),
    /// Any other text.
    Word,
}

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether the cell spells infinity or NaN.
pub(super) fn is_not_finite(cell: &str) -> bool {
    ["NaN", "nan"].contains(&cell)
        || is_among(cell.trim_start_matches(['+', '-']), &["inf", "infinity", "∞"])
}

/// Classifies a trimmed cell. Truth values are known in English, German, French and Spanish.
pub(super) fn kind(cell: &str) -> CellKind {
    match numeric(cell) {
        Some(value) => CellKind::Number(value),
        None if cell.len() > 9 => CellKind::Word,
        None if ["", "-", "–", "—", "."].contains(&cell) => CellKind::Empty,
        None if is_among(cell, &["NA", "N/A", "<NA>", "#N/A", "#NV", "null", "None"])
            || is_not_finite(cell) =>
        {
            CellKind::Missing
        }
        None if is_among(cell, &["true", "yes", "wahr", "vrai", "verdadero"]) => {
            CellKind::Flag(true)
        }
        None if is_among(cell, &["false", "no", "falsch", "faux", "falso"]) => {
            CellKind::Flag(false)
        }
        None => CellKind::Word,
    }
}

const CURRENCIES: [char; 6] = ['$', '€', '£', '¥', '₹', '₩'];

/// The sign of a currency before or after an amount, and the amount.
pub(super) fn priced(cell: &str) -> (Option<char>, &str) {
    match (cell.strip_prefix(CURRENCIES), cell.strip_suffix(CURRENCIES)) {
        (Some(amount), _) => (cell.chars().next(), amount.trim()),
        (_, Some(amount)) => (cell.chars().last(), amount.trim()),
        _ => (None, cell),
    }
}

/// The mark that groups a number's thousands beyond doubt, as in 1,250.50, 1.250.000 or $1,200.
pub(super) fn grouping_mark(cell: &str) -> Option<char> {
    let (currency, amount) = priced(cell);
    let (at, mark) = amount.char_indices().find(|(_, c)| !c.is_ascii_digit())?;
    if !(1..=3).contains(&at) || amount.starts_with('0') || amount.len() < at + 4 {
        return None;
    }
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, decimals) =
        amount.split_once(|c| c != mark && ".,".contains(c)).unwrap_or((amount, ""));
    let groups = || whole.split(mark).skip(1);
    let is_beyond_doubt = match mark {
        ',' if matches!(currency, Some('$' | '£' | '¥')) => true,
        ',' | '.' => !decimals.is_empty() || groups().count() > 1,
        // Without a decimal comma or a currency, 100 200 may be two numbers.
        ' ' => amount.contains(',') || currency.is_some(),
        _ => "'’\u{a0}\u{202f}".contains(mark),
    };
    let is_grouped = groups().all(|group| group.len() == 3 && is_digits(group));
    (is_beyond_doubt && is_grouped && is_digits(decimals)).then_some(mark)
}

/// A number in plain spelling: without a currency, marks that group its thousands, or the
/// apostrophe that keeps it text, and with a decimal point and a plain minus sign.
pub(super) fn respelled(cell: &str) -> Cow<'_, str> {
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    let (_, amount) = priced(cell);
    match grouping_mark(cell) {
        Some(mark) => amount.replace(mark, "").replace(',', ".").into(),
        None if amount.contains([',', '−']) => amount.replace(',', ".").replace('−', "-").into(),
        None => amount.into(),
    }
}

/// The finite number in a cell, in any spelling that [`respelled`] and [`Number::parse`] accept.
pub(super) fn numeric(cell: &str) -> Option<f64> {
    let can_start = |c: char| c.is_ascii_digit() || "+-−.,'".contains(c) || CURRENCIES.contains(&c);
    if !cell.trim_start().starts_with(can_start) {
        return None;
    }
    let value = Number::parse(&respelled(cell))?.value;
    value.is_finite().then_some(value)
}

/// The number in a cell, if it has no fractional part.
pub(super) fn integer(cell: &str) -> Option<f64> {
    numeric(cell).filter(|value| value.fract() == 0.0)
}

/// Whether the word is an English month, or at least the first three letters of one.
pub(super) fn is_month(word: &str) -> bool {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    word.len() >= 3
        && MONTHS.split(' ').any(|month| {
            month.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        })
}

/// Whether the cell looks like 2026-03-02, 3/2/26 or 2-Mar.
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

/// Whether the cell is what a spreadsheet shows where a formula has failed.
pub(super) fn is_error(cell: &str) -> bool {
    cell.starts_with('#')
        && [
            "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!",
            "#CALC!", "#DATA!", "#NV",
        ]
        .contains(&cell)
}

/// Whether the cell ticks a box, as some matrices do to mark an edge.
pub(super) fn is_tick(cell: &str) -> bool {
    ["x", "X", "✓", "✔"].contains(&cell)
}

/// The items of a list in a cell, such as `Mon, Tue` or `['Mon', 'Tue']`. Any other cell is one
/// item, and so is a Python tuple.
pub(super) fn list_items(cell: &str) -> impl Iterator<Item = &str> + Clone {
    let inner = cell.strip_prefix(['[', '{']).and_then(|rest| rest.strip_suffix([']', '}']));
    let marks = if cell.starts_with('(') { "" } else { "\n;|," };
    let mark = marks.chars().find(|&mark| cell.contains(mark));
    let quotes: &[char] = if inner.is_some() { &['\'', '"'] } else { &[] };
    let items = inner.unwrap_or(cell).split(move |c| Some(c) == mark);
    items.map(move |item| item.trim().trim_matches(quotes)).filter(|item| !item.is_empty())
}

/// How many cells of each kind a column has.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile {
    /// The cells that hold any text.
    pub filled: usize,
    pub words: usize,
    /// Of the words, those that tick a box.
    pub ticks: usize,
    /// Truth values.
    pub flags: usize,
    /// Words for no value, such as NA. Empty cells are not counted at all.
    pub missing: usize,
    /// All numbers. Each is also one of `zeros`, `ones`, `inside` and `outside`.
    pub numbers: usize,
    pub zeros: usize,
    pub ones: usize,
    /// Numbers that are not integers.
    pub fractional: usize,
    /// Numbers strictly between 0 and 1.
    pub inside: usize,
    /// Numbers below 0 or above 1, which cannot be probabilities.
    pub outside: usize,
    /// Numbers with the sign of a currency.
    pub prices: usize,
    /// The largest number, or 0.
    pub largest: f64,
}

impl Profile {
    /// Counts all these cells.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut profile = Self::default();
        for cell in cells {
            profile.add(cell);
        }
        profile
    }

    /// Counts one more cell.
    pub fn add(&mut self, cell: &str) {
        self.filled += usize::from(!cell.is_empty());
        match kind(cell) {
            CellKind::Empty => {}
            CellKind::Missing => self.missing += 1,
            CellKind::Flag(_) => self.flags += 1,
            CellKind::Word => {
                self.words += 1;
                self.ticks += usize::from(is_tick(cell));
            }
            CellKind::Number(value) => {
                self.numbers += 1;
                self.largest = self.largest.max(value);
                self.prices += usize::from(priced(cell).0.is_some());
                self.fractional += usize::from(value.fract() != 0.0);
                match value {
                    0.0 => self.zeros += 1,
                    1.0 => self.ones += 1,
                    _ if (0.0..1.0).contains(&value) => self.inside += 1,
                    _ => self.outside += 1,
                }
            }
        }
    }

    /// Whether the column is mostly names and integers. Fractions and truth values are not ids.
    pub fn could_be_ids(&self) -> bool {
        (self.fractional == 0 || self.fractional < self.words)
            && self.flags + self.missing <= self.words + self.numbers
            && self.words + self.numbers > 0
    }

    /// Whether there are integers, and neither fractions nor words.
    pub fn is_integral(&self) -> bool {
        self.numbers > 0 && self.fractional + self.words == 0
    }

    /// Whether there are words, and neither numbers nor truth values.
    pub fn is_text(&self) -> bool {
        self.words > 0 && self.numbers + self.flags == 0
    }

    /// Whether some number is strictly between 0 and 1, none is outside, and there are no words.
    pub fn looks_like_probabilities(&self) -> bool {
        self.inside > 0 && self.outside + self.words == 0
    }

    /// Whether these are probabilities or weights, as an answer to
    /// [`super::reading::Topic::Third`]. One slip among probabilities should be an error, and
    /// not turn them all into weights.
    pub fn likeliest_role(&self) -> &'static str {
        match self.numbers + self.flags {
            0 => "ignore",
            _ if self.outside <= self.inside && self.prices == 0 => "p",
            _ => "weight",
        }
    }
}
