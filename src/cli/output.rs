//! A command's result, and its three forms: an aligned table, CSV and JSON.

use crate::display::markup::joined;
use crate::formats::csv_table;
use crate::model::interval_text::{outward, supported};
use crate::model::{Instance, Number, Quantity};
use serde_json::{Map, Value};

/// A longer cell does not widen its column.
const WIDEST_COLUMN: usize = 200;

/// How a result is printed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Table,
    Csv,
    Json,
}

/// Writes a command's result.
pub(super) type Printout = Box<dyn FnOnce(&mut dyn std::io::Write) -> std::io::Result<()> + Send>;

/// Replaces control characters, so that an id cannot steer the terminal.
pub(super) fn tamed(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// A command's result, ready to be printed in any [`Form`].
pub(super) struct Report {
    /// Null if `text` is already JSON.
    pub json: Value,
    /// The first row is the header.
    pub table: Vec<Vec<String>>,
    /// For people, below the table. Without a table it is the whole result.
    pub text: String,
}

impl Report {
    /// A result with a table. Each row must be as long as the header.
    pub fn new(json: Value, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let mut table = vec![header.iter().map(|&name| name.into()).collect()];
        table.extend(rows);
        Self { json, table, text: String::new() }
    }

    /// A file's text. As JSON it is itself if it is JSON, and otherwise a string.
    pub fn file(text: String, is_json: bool) -> Self {
        Self {
            json: if is_json { Value::Null } else { text.as_str().into() },
            table: Vec::new(),
            text,
        }
    }

    /// Sets the text below the table.
    pub fn saying(self, text: String) -> Self {
        Self { text, ..self }
    }

    /// Rounds for people the quantity whose columns start at `first`: a sample keeps the digits
    /// that its interval supports, and a range has no value.
    fn rounded(row: &[String], first: usize) -> Vec<String> {
        let [value_at, method_at, low_at, high_at] = [first, first + 1, first + 2, first + 3];
        let number = |at: usize| row[at].parse::<f64>().ok();
        let mut row = row.to_vec();
        match (row[method_at].as_str(), number(value_at), number(low_at).zip(number(high_at))) {
            ("sampled", Some(value), Some((low, high))) => {
                row[value_at] = supported(value, (high - low) / 2.0, 9);
                (row[low_at], row[high_at]) = outward(low, high);
            }
            ("sampled range", _, Some((low, high))) => {
                row[value_at].clear();
                (row[low_at], row[high_at]) = outward(low, high);
            }
            (_, _, Some(_)) => row[value_at].clear(),
            _ => {}
        }
        row
    }

    /// The table in padded columns, without those that are empty in every row.
    fn aligned(&self) -> String {
        let quantity = self.table[0].windows(QUANTITY.len()).position(|names| names == QUANTITY);
        let rounded = |row: &Vec<String>| {
            quantity.map_or_else(|| row.clone(), |first| Self::rounded(row, first))
        };
        // Long decimals are cut here, and kept in CSV and JSON.
        let shown = |cell: &String| match cell.parse::<f64>() {
            Ok(value) if cell.len() > 12 && cell.contains('.') => format!("{value:.9e}")
                .parse::<f64>()
                .map_or(cell.clone(), |value| Number::from(value).to_string()),
            _ => tamed(cell),
        };
        let rows: Vec<Vec<String>> =
            self.table.iter().map(|row| rounded(row).iter().map(shown).collect()).collect();
        // The width of each column that is shown, by its index.
        let mut columns = Vec::new();
        for at in 0..rows[0].len() {
            let is_used = rows.len() == 1 || rows[1..].iter().any(|row| !row[at].is_empty());
            if is_used {
                let widest = rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0);
                columns.push((at, widest.min(WIDEST_COLUMN)));
            }
        }
        let line = |row: &Vec<String>| {
            let cells = columns.iter().map(|&(at, width)| format!("{:width$}", row[at]));
            joined(cells, "  ").trim_end().to_owned() + "\n"
        };
        rows.iter().map(line).collect()
    }

    /// The text to print, which ends with a newline.
    pub fn render(self, form: Form) -> String {
        let text = if form == Form::Json && !self.json.is_null() {
            self.json.to_string()
        } else if self.table.is_empty() {
            self.text
        } else if form == Form::Csv {
            csv_table(self.table)
        } else if self.text.is_empty() {
            self.aligned()
        } else {
            let below = self.text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
            self.aligned() + "\n" + &below
        };
        if text.ends_with('\n') { text } else { text + "\n" }
    }
}

/// The columns that [`quantity_row`] fills after its first ones.
const QUANTITY: [&str; 6] = ["value", "method", "low", "high", "trials", "note"];

/// A cell with a number in full, or an empty one.
pub(super) fn number(value: Option<f64>) -> String {
    value.map_or_else(String::new, |value| Number::from(value).to_string())
}

/// A JSON object with a value for each offline vertex, under its id.
pub(super) fn by_offline(
    instance: &Instance,
    values: impl IntoIterator<Item = impl Into<Value>>,
) -> Value {
    let entries = instance.doc.offline.iter().zip(values);
    entries.map(|(entry, value)| (entry.id.to_string(), value.into())).collect::<Map<_, _>>().into()
}

/// A JSON object with a value for each online vertex, under its id.
pub(super) fn by_online(
    instance: &Instance,
    values: impl IntoIterator<Item = impl Into<Value>>,
) -> Value {
    let entries = instance.doc.online.iter().zip(values);
    entries.map(|(entry, value)| (entry.id.to_string(), value.into())).collect::<Map<_, _>>().into()
}

/// The header for rows from [`quantity_row`], given the names of their first columns.
pub(super) fn quantity_header<'a>(first: &[&'a str]) -> Vec<&'a str> {
    [first, &QUANTITY].concat()
}

/// A row that starts with the cells `first`, and goes on with a quantity and how it was found.
pub(super) fn quantity_row(first: &[&str], quantity: &Quantity) -> Vec<String> {
    let (low, high) = quantity.interval().unzip();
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
        number(low),
        number(high),
        trials,
        note,
    ];
    first.iter().map(|&cell| cell.into()).chain(cells).collect()
}
