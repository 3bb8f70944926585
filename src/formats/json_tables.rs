//! JSON objects that hold a table: the forms of pandas' `to_json`, and vertices with their
//! neighbours.

use super::grid::{Grid, MOST_ROWS};
use super::json_reader::{Object, Reader, items, label, object_of};
use super::keyed_rows::{self, Cells, cell};
use super::names::{is_header, is_measure, is_noun};
use super::reading::ReadingNotes;
use crate::model::{Cause, Error, limits, quote};
use serde_json::value::RawValue;
use std::borrow::Cow;

/// A key of the top object, and its value taken apart.
type Entry<'a, T> = (&'a str, T);

fn keys<'k>(object: &'k Object) -> impl Iterator<Item = &'k str> + Clone {
    object.entries.iter().map(|(key, _)| &**key)
}

/// Whether these keys name columns, and not vertices.
fn are_column_names<'k>(keys: impl Iterator<Item = &'k str> + Clone) -> bool {
    let telling =
        keys.clone().take(200).filter(|key| is_noun(key) || key.len() > 1 && is_measure(key));
    is_header(keys.filter(|key| key.len() > 1 || *key == "p")) || telling.count() >= 2
}

/// Adds a row of a first cell, if there is one, and these values.
fn push<'v>(
    grid: &mut Grid,
    first: Option<&str>,
    values: impl Iterator<Item = &'v RawValue>,
) -> Result<(), Error> {
    let values: Vec<Cow<str>> = values.map(cell).collect();
    grid.push(grid.height() + 1, first.into_iter().chain(values.iter().map(|value| &**value)))
}

/// A grid that so far has only its header.
fn under_header<'n>(names: impl Iterator<Item = &'n str>) -> Result<Grid<'static>, Error> {
    let mut grid = Grid::default();
    grid.has_header = true;
    grid.push(1, names)?;
    Ok(grid)
}

/// `{"columns": […], "index": […], "data": [[…], …]}`.
fn from_split<'a>(reader: &Reader<'a>, top: &Object<'a>) -> Result<Grid<'static>, Error> {
    let [columns, index, data] =
        ["columns", "index", "data"].map(|key| reader.list(top, key, MOST_ROWS));
    let (names, index): (Vec<_>, _) = (columns?.into_iter().map(label).collect(), index?);
    let corner = (!index.is_empty()).then_some("");
    let mut grid = under_header(corner.into_iter().chain(names.iter().map(|name| &**name)))?;
    for (at, raw) in data?.into_iter().enumerate() {
        let refusal = |cause| Error::at(reader.place(raw, format_args!("data[{at}]")), cause);
        let values = items(raw, limits::VERTICES).map_err(refusal)?;
        let name = index.get(at).copied().map(label);
        push(&mut grid, name.as_deref().or(corner), values.into_iter())?;
    }
    Ok(grid)
}

/// An object of lists. Each is a column, or else a vertex's neighbours, alone or with their values.
fn from_lists(lists: &[Entry<Vec<&RawValue>>]) -> Result<Grid<'static>, Error> {
    let (names, rows) = (lists.iter().map(|&(key, _)| key), lists[0].1.len());
    if are_column_names(names.clone()) && lists.iter().all(|(_, list)| list.len() == rows) {
        let mut grid = under_header(names)?;
        (0..rows)
            .try_for_each(|row| push(&mut grid, None, lists.iter().map(|(_, list)| list[row])))?;
        return Ok(grid);
    }
    let mut grid = Grid::default();
    grid.lists_neighbours =
        lists.iter().flat_map(|(_, list)| list).all(|raw| !raw.get().starts_with('['));
    for (key, list) in lists {
        if grid.lists_neighbours || list.is_empty() {
            push(&mut grid, Some(key), list.iter().copied())?;
            continue;
        }
        for &raw in list {
            push(&mut grid, Some(key), items(raw, 200).unwrap_or(vec![raw]).into_iter())?;
        }
    }
    Ok(grid)
}

/// `{"ann": {"hat": 0.5}}`, or NetworkX's `{"ann": {"hat": {"p": 0.5}}}`, as one edge a row.
fn from_neighbours<'a>(objects: &'a [Entry<Object<'a>>]) -> Result<Grid<'static>, Error> {
    let row = |source: &'a str, entry: Option<&'a (Cow<'a, str>, &'a RawValue)>| {
        let mut cells: Cells = vec![("source".into(), source.into())];
        let Some((target, raw)) = entry else { return cells };
        cells.push(("target".into(), (&**target).into()));
        match object_of(raw, 200) {
            Ok(attributes) => cells.extend(keyed_rows::cells(attributes)),
            Err(_) => cells.push(("value".into(), label(raw))),
        }
        cells
    };
    let rows = || {
        objects.iter().flat_map(move |(source, object)| {
            let mut entries = object.entries.iter();
            [entries.next()]
                .into_iter()
                .chain(entries.map(Some))
                .map(move |entry| row(source, entry))
        })
    };
    let mut grid = keyed_rows::table(|| (1..).zip(rows()).map(Ok))?;
    grid.has_one_namespace = grid.cell(0, 2) != "value";
    Ok(grid)
}

/// An object of objects: a data frame by its rows or its columns, or else each vertex's neighbours.
fn from_objects<'a>(
    objects: &'a [Entry<Object<'a>>],
    is_compact: bool,
    notes: &mut ReadingNotes,
) -> Result<Grid<'static>, Error> {
    let (outer, first) = (objects.iter().map(|&(key, _)| key), &objects[0].1);
    let values =
        || objects.iter().flat_map(|(_, object)| &object.entries).map(|(_, raw)| raw.get());
    let is_frame = objects.iter().all(|(_, object)| keys(object).eq(keys(first)));
    if values().any(|value| value.starts_with('{')) || !is_frame && !are_column_names(keys(first)) {
        return from_neighbours(objects);
    }
    let is_numbered = outer.clone().zip(0..).all(|(key, at): (_, usize)| key == at.to_string());
    let has_text = values().any(|value| value.starts_with('"'));
    if !are_column_names(outer.clone())
        && (are_column_names(keys(first)) || is_numbered && has_text)
    {
        let row = |(key, object): &'a Entry<Object<'a>>| -> Cells {
            let cells = object.given().map(|(name, raw)| (name.into(), label(raw)));
            [("".into(), (*key).into())].into_iter().chain(cells).collect()
        };
        return keyed_rows::table(|| (1..).zip(objects.iter().map(row)).map(Ok));
    }
    // pandas writes no blanks, and null for a gap.
    let is_by_pandas = is_compact || has_text || values().any(|value| value == "null");
    if !is_frame || !is_by_pandas && !are_column_names(outer.clone()) {
        return from_neighbours(objects);
    }
    if !has_text {
        let name = quote(objects[0].0);
        notes.warn(format!(
            "The outer keys, such as {name}, were read as columns, as pandas writes them."
        ));
    }
    let mut grid = under_header([""].into_iter().chain(outer))?;
    for (row, name) in keys(first).enumerate() {
        push(&mut grid, Some(name), objects.iter().map(|(_, object)| object.entries[row].1))?;
    }
    Ok(grid)
}

/// Whether the object is meant as probelab's own JSON. A table may have columns of those names, but
/// their cells are no objects.
fn is_own(top: &Object) -> bool {
    let is_column = |key: &str| {
        top.get(key).is_some_and(|raw| {
            let first = raw.get().get(1..).unwrap_or_default().trim_start();
            !first.starts_with(['{', ']', '}'])
        })
    };
    let has = |known: &[&str]| known.iter().any(|key| top.get(key).is_some());
    has(&["version", "edges", "arrivals"])
        || has(&["online", "offline"]) && !(is_column("online") && is_column("offline"))
}

/// The table that the top object holds. `None` if it holds none.
pub(super) fn read<'a>(
    text: &str,
    reader: &Reader<'a>,
    top: &Object<'a>,
    notes: &mut ReadingNotes,
) -> Option<Result<Grid<'static>, Error>> {
    /// Takes every value apart.
    fn each<'t, T>(
        reader: &Reader,
        top: &'t Object,
        take_apart: impl Fn(&'t RawValue) -> Result<T, Cause>,
    ) -> Result<Vec<Entry<'t, T>>, Error> {
        let entry = |(key, raw): &'t (Cow<str>, &'t RawValue)| {
            let value =
                take_apart(raw).map_err(|cause| Error::at(reader.place(raw, quote(key)), cause));
            Ok((&**key, value?))
        };
        top.entries.iter().map(entry).collect()
    }
    let are_all = |start: char| top.entries.iter().all(|(_, raw)| raw.get().starts_with(start));
    let has_data = top.get("data").is_some_and(|raw| raw.get().starts_with('['));
    Some(if top.entries.is_empty() || is_own(top) {
        return None;
    } else if has_data && top.get("columns").is_some() {
        from_split(reader, top)
    } else if has_data && (top.get("schema").is_some() || top.entries.len() == 1) {
        reader.list(top, "data", MOST_ROWS).and_then(|list| keyed_rows::from_list(reader, &list))
    } else if are_all('[') {
        each(reader, top, |raw| items(raw, MOST_ROWS)).and_then(|lists| from_lists(&lists))
    } else if are_all('{') {
        let is_compact = text.contains("\":{") && !text.contains("\": {");
        each(reader, top, |raw| object_of(raw, MOST_ROWS))
            .and_then(|objects| from_objects(&objects, is_compact, notes))
    } else {
        return None;
    })
}
