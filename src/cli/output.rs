//! A result in its three forms.

use crate::formats::csv_table;
use crate::model::Quantity;
use crate::model::interval_text::{outward, supported};
use serde_json::Value;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Table,
    Csv,
    Json,
}

/// Writes a command's result.
pub(super) type Printout = Box<dyn FnOnce(&mut dyn std::io::Write) -> std::io::Result<()> + Send>;

/// An id must not be able to steer the terminal.
pub(super) fn tamed(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

pub(super) struct Report {
    pub json: Value,
    /// The first row is the header.
    pub table: Vec<Vec<String>>,
    /// For people, below the table. Without a table it is the whole result.
    pub text: String,
}

impl Report {
    pub fn new(json: Value, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            json,
            table: [header.iter().map(|&name| name.into()).collect()]
                .into_iter()
                .chain(rows)
                .collect(),
            text: String::new(),
        }
    }

    /// A file's text. As JSON it is itself if it is JSON, and otherwise a string.
    pub fn file(text: String, is_json: bool) -> Self {
        Self {
            json: if is_json { Value::Null } else { text.as_str().into() },
            table: Vec::new(),
            text,
        }
    }

    pub fn saying(self, text: String) -> Self {
        Self { text, ..self }
    }

    /// For people: a sample keeps the digits that its interval supports, and a range has no value.
    fn rounded(row: &[String], first: usize) -> Vec<String> {
        let (mut row, number) = (row.to_vec(), |at: usize| row[first + at].parse::<f64>().ok());
        match (row[first + 1].as_str(), number(0), number(2).zip(number(3))) {
            ("sampled", Some(value), Some((low, high))) => {
                row[first] = supported(value, (high - low) / 2.0, 9);
                (row[first + 2], row[first + 3]) = outward(low, high);
            }
            ("sampled range", _, Some((low, high))) => {
                row[first].clear();
                (row[first + 2], row[first + 3]) = outward(low, high);
            }
            (_, _, Some(_)) => row[first].clear(),
            _ => {}
        }
        row
    }

    fn aligned(&self) -> String {
        let quantity = self.table[0].windows(QUANTITY.len()).position(|names| names == QUANTITY);
        let rounded = |row: &Vec<String>| {
            quantity.map_or_else(|| row.clone(), |first| Self::rounded(row, first))
        };
        // Long decimals are cut here, and kept in CSV and JSON.
        let shown = |cell: &String| match cell.parse::<f64>() {
            Ok(value) if cell.len() > 12 && cell.contains('.') => format!("{value:.9e}")
                .parse::<f64>()
                .map_or(cell.clone(), |value| crate::model::Number::from(value).to_string()),
            _ => tamed(cell),
        };
        let rows: Vec<Vec<String>> =
            self.table.iter().map(|row| rounded(row).iter().map(shown).collect()).collect();
        let widths: Vec<usize> = (0..rows[0].len())
            .map(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0).min(200))
            .collect();
        let used: Vec<bool> = (0..widths.len())
            .map(|at| rows.len() == 1 || rows[1..].iter().any(|row| !row[at].is_empty()))
            .collect();
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .zip(&widths)
                .zip(&used)
                .filter(|(_, used)| **used)
                .map(|((cell, &width), _)| format!("{cell:width$}"));
            crate::display::markup::joined(cells, "  ").trim_end().to_owned() + "\n"
        };
        rows.iter().map(line).collect()
    }

    pub fn render(self, form: Form) -> String {
        let text = match self.table.is_empty() {
            _ if form == Form::Json && !self.json.is_null() => self.json.to_string(),
            true => self.text,
            false if form == Form::Csv => csv_table(self.table),
            false if self.text.is_empty() => self.aligned(),
            false => {
                self.aligned()
                    + "\n"
                    + &self.text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
            }
        };
        if text.ends_with('\n') { text } else { text + "\n" }
    }
}

/// The columns that [`quantity_row`] fills after its first ones.
pub(super) const QUANTITY: [&str; 6] = ["value", "method", "low", "high", "trials", "note"];

pub(super) fn number(value: Option<f64>) -> String {
    value.map_or_else(String::new, |value| crate::model::Number::from(value).to_string())
}

pub(super) fn quantity_row(first: &[&str], quantity: &Quantity) -> Vec<String> {
    let range = quantity.range().filter(|_| quantity.as_exact().is_none());
    let trials = if let Quantity::Sampled { trials, .. } = quantity {
        trials.to_string()
    } else {
        String::new()
    };
    let needs_words = matches!(quantity, Quantity::Unavailable(_) | Quantity::Narrowed { .. });
    let note = if needs_words { quantity.provenance() } else { String::new() };
    let cells = [
        number(quantity.value()),
        quantity.method().into(),
        number(range.map(|range| range.0)),
        number(range.map(|range| range.1)),
        trials,
        note,
    ];
    first.iter().map(|&cell| cell.into()).chain(cells).collect()
}
