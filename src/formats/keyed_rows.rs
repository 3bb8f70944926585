//! Rows that name their own cells, made into a table: a JSON list of records, and NetworkX's lines
//! with a Python dict.

use super::grid::{Grid, SAMPLE};
use super::json_reader::{Object, Reader, items, label, object};
use super::names::is_header;
use super::separator::{is_comment, mark_outside, split_outside};
use crate::model::{Error, limits};
use indexmap::IndexSet;
use serde_json::value::RawValue;
use std::borrow::Cow;

const MOST_NAMES: usize = 200;

/// The cells of one row, each as its name and its value.
pub(super) type Cells<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// `rows` gives each row's number and cells, and is gone through twice: for the names, and for the
/// values.
pub(super) fn table<'a, Rows: Iterator<Item = Result<(usize, Cells<'a>), Error>>>(
    rows: impl Fn() -> Rows,
) -> Result<Grid<'static>, Error> {
    let (mut names, mut grid) = (IndexSet::new(), Grid::default());
    for row in rows() {
        let (line, cells) = row?;
        names.extend(cells.into_iter().map(|(name, _)| name));
        if names.len() > MOST_NAMES {
            return Err(Error::at(
                format!("row {line}"),
                "the rows have more than 200 different keys",
            ));
        }
    }
    grid.has_header = true;
    grid.push(1, names.iter().map(|name| &**name))?;
    for row in rows() {
        let (line, cells) = row?;
        let mut values = vec![""; names.len()];
        for (name, value) in &cells {
            values[names.get_index_of(name).unwrap_or(0)] = value;
        }
        grid.push(line, values.into_iter())?;
    }
    Ok(grid)
}

/// A JSON value as a cell. A null is an empty one.
pub(super) fn cell(raw: &RawValue) -> Cow<'_, str> {
    if raw.get() == "null" { "".into() } else { label(raw) }
}

/// The cells of a record.
pub(super) fn cells(record: Object<'_>) -> impl Iterator<Item = (Cow<'_, str>, Cow<'_, str>)> {
    record
        .entries
        .into_iter()
        .filter(|(_, raw)| raw.get() != "null")
        .map(|(name, raw)| (name, label(raw)))
}

/// Makes a table of JSON records, or of lists. A row's number is its place among them.
pub(super) fn from_list(reader: &Reader, list: &[&RawValue]) -> Result<Grid<'static>, Error> {
    let refusal =
        |at: usize, cause| Error::at(reader.place(list[at], format_args!("row {}", at + 1)), cause);
    let first = list.first().ok_or_else(|| Error::new("The JSON list is empty."))?;
    if first.get().starts_with('[') {
        let mut grid = Grid::default();
        for (at, raw) in list.iter().enumerate() {
            let cells = items(raw, limits::VERTICES + 1).map_err(|cause| refusal(at, cause))?;
            let cells: Vec<Cow<str>> = cells.into_iter().map(cell).collect();
            grid.push(at + 1, cells.iter().map(|cell| &**cell))?;
        }
        return Ok(grid);
    }
    table(|| {
        list.iter().enumerate().map(|(at, raw)| {
            Ok((at + 1, cells(object(raw).map_err(|cause| refusal(at, cause))?).collect()))
        })
    })
}

/// Whether the text is JSON Lines: a whole object on its first line, and another on the next.
pub(super) fn is_json_lines(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.next().is_some_and(|line| line.starts_with('{') && line.ends_with('}'))
        && lines.next().is_some_and(|line| line.starts_with('{'))
}

fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

/// Whether one of the first lines ends in a Python dict, with no header above.
pub(super) fn has_dicts(text: &str) -> bool {
    let has_dict = |line: &str| {
        line.ends_with("{}") || line.ends_with('}') && line.contains("{'") && line.contains("':")
    };
    let starts_with_header =
        || data_lines(text).next().is_some_and(|(_, line)| is_header(line.split([',', ';', '\t'])));
    data_lines(text).take(SAMPLE).any(|(_, line)| has_dict(line)) && !starts_with_header()
}

/// `0.5` from `np.float64(0.5)` or `'0.5'`.
fn bare(value: &str) -> &str {
    let inner =
        value.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
    inner.unwrap_or(value).trim_matches(['\'', '"'])
}

/// The cells of a line such as `a b {'p': 0.5}`. Its two ids are named `source` and `target`.
fn line_with_dict(line: &str) -> Option<Cells<'_>> {
    let (ends, dict) = line.strip_suffix('}')?.split_once('{')?;
    let ids: Vec<&str> =
        split_outside(ends, mark_outside(ends)).filter(|id| !id.is_empty()).take(3).collect();
    let [source, target] = ids[..] else { return None };
    let mut cells: Cells = vec![("source".into(), source.into()), ("target".into(), target.into())];
    for entry in split_outside(dict, Some(',')).filter(|entry| !entry.is_empty()).take(MOST_NAMES) {
        let (name, value) = entry.split_once(':')?;
        let name = bare(name.trim());
        if !["source", "target"].contains(&name) {
            cells.push((name.into(), bare(value.trim()).into()));
        }
    }
    Some(cells)
}

/// Makes a table of what `networkx.write_edgelist` writes unless it is told otherwise.
pub(super) fn from_dicts(text: &str) -> Result<Grid<'static>, Error> {
    let cause = "this is not two names and a {…}, as in NetworkX's edge list; if names contain \
                 spaces, or this is a multiline adjacency list, save the graph with \
                 networkx.write_graphml";
    let read = |(number, line)| {
        Ok((number, line_with_dict(line).ok_or_else(|| Error::at(format!("row {number}"), cause))?))
    };
    let mut grid = table(|| data_lines(text).map(read))?;
    grid.has_one_namespace = true;
    Ok(grid)
}
