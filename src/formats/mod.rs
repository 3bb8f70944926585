//! Files and links in, files and links out. The format of a file is told from its content.

pub(crate) mod caption;
mod cell;
mod csv_out;
mod deck;
mod decode;
pub(crate) mod examples;
mod foreign;
mod formulas;
mod grid;
mod json;
mod json_reader;
mod keyed_rows;
pub(crate) mod lenient;
pub(crate) mod link;
mod lookalikes;
mod lp_file;
mod marks;
mod names;
mod network;
mod numbered;
mod reading;
mod records;
mod repeats;
mod separator;
pub(crate) mod settings;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod typed;
mod workbook;
mod workbook_parts;

use crate::model::{Document, Error, limits, quote};
pub(crate) use csv_out::{csv_table, for_excel, write_csv, write_events};
pub(crate) use deck::{BUILT_IN as BUILT_IN_DECKS, Deck, DeckFile, Stop};
pub(crate) use decode::{as_text, decode};
pub(crate) use json::write_json;
pub(crate) use lp_file::write_lp;
pub(crate) use network::{write_graphml, write_node_link};
use reading::Notes;
pub(crate) use reading::{Assumption, Choices, FileColumn, Reading, Role, Topic};
pub(crate) use table::cells;

pub(crate) fn check_size(bytes: f64) -> Result<(), Error> {
    if bytes <= limits::FILE_BYTES as f64 {
        Ok(())
    } else {
        Err(Error::new("The file is larger than 64 MB, which is the limit."))
    }
}

/// Text copied from a chat or from notes may come inside a Markdown code fence. The lines keep
/// their numbers.
fn unfenced(text: &str) -> &str {
    let inner = text.strip_prefix("```").and_then(|rest| rest.trim_end().strip_suffix("```"));
    inner.and_then(|inner| Some(&inner[inner.find('\n')?..])).unwrap_or(text)
}

fn read_document(text: &str, notes: &mut Notes) -> Result<Document, Error> {
    let start = text.trim_start();
    if start.is_empty() {
        return Err(Error::new("The file is empty."));
    }
    // JSON under a comment is not valid, but should be refused as JSON.
    let is_remark =
        |line: &&str| line.trim().is_empty() || line.starts_with("//") || line.starts_with('#');
    let opens_object = |line: &str| line.trim_end() == "{" || line.starts_with("{\"");
    let is_list =
        start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['[', '{', ']']));
    if start.starts_with('{')
        || !is_list && start.lines().find(|line| !is_remark(line)).is_some_and(opens_object)
    {
        let reader = json_reader::Reader::new(text);
        let top = reader.top()?;
        return if top.get("nodes").is_some() {
            network::node_link::read(&reader, &top, notes)
        } else {
            json::read(&reader, &top, notes)
        };
    } else if is_list {
        return table::read(&keyed_rows::from_json(&json_reader::Reader::new(text))?, notes);
    }
    let root = foreign::xml_root(start);
    if root.as_deref() == Some("graphml") {
        return network::graphml::read(text, notes);
    }
    foreign::refuse(start, root.as_deref())?;
    let grid = if keyed_rows::has_dicts(text) {
        keyed_rows::from_dicts(text)
    } else {
        grid::Grid::read(text)
    }?;
    let mut doc = if numbered::recognizes(&grid) {
        numbered::read(&grid, notes)
    } else {
        table::read(&grid, notes)
    }?;
    grid.apply_directives(&mut doc)?;
    Ok(doc)
}

fn warn_of_unused_weights(doc: &Document, notes: &mut Notes) {
    let mut is_used = vec![false; doc.offline.len()];
    for edge in &doc.edges {
        is_used[edge.u] |= doc.weight_of(edge).value == doc.offline[edge.u].weight.value;
    }
    let mut ends =
        doc.edges.iter().filter(|edge| !is_used[edge.u]).map(|edge| &doc.offline[edge.u]);
    if let Some(vertex) = ends.find(|vertex| vertex.weight.value != 1.0) {
        notes.warn(format!(
            "The weight {} of {} has no effect, since each of its edges has a weight of its own.",
            vertex.weight,
            quote(&vertex.id)
        ));
    }
}

/// Reads a file of any text format, or a link.
pub(crate) fn read(text: &str, choices: &Choices) -> Reading {
    let text = unfenced(text.trim_start_matches('\u{feff}'));
    if link::is_link(text) {
        return read_link(text);
    }
    let mut notes = Notes::new(choices);
    let doc = check_size(text.len() as f64).and_then(|()| read_document(text, &mut notes));
    if let Ok(doc) = &doc {
        lookalikes::warn(doc, &mut notes);
        warn_of_unused_weights(doc, &mut notes);
    }
    notes.finish(doc, None)
}

/// Reads a link, and refuses any other text.
pub(crate) fn read_link(text: &str) -> Reading {
    let choices = Choices::new();
    let mut notes = Notes::new(&choices);
    match check_size(text.len() as f64).and_then(|()| link::read(text, &mut notes)) {
        Ok((doc, settings)) => notes.finish(Ok(doc), Some(settings)),
        Err(error) => notes.finish(Err(error), None),
    }
}

/// Reads probelab's own JSON, and no other format.
fn read_json(text: &str) -> Result<Document, Error> {
    let reader = json_reader::Reader::new(text);
    json::read(&reader, &reader.top()?, &mut Notes::new(&Choices::new()))
}

/// The JSON file of a graph. It gives up its line breaks where they would take it past the limit of
/// a file.
pub(crate) fn json_file(doc: &Document) -> String {
    Some(write_json(doc, true))
        .filter(|text| text.len() <= limits::FILE_BYTES)
        .unwrap_or_else(|| write_json(doc, false) + "\n")
}

/// What to say of a graph's file that probelab could not open again.
pub(crate) fn too_large_to_reopen(text: &str) -> Option<String> {
    (text.len() > limits::FILE_BYTES).then(|| {
        format!(
            "This file is {} MB, and probelab opens files of up to 64 MB. The same graph is \
             smaller as CSV.",
            text.len().div_ceil(1 << 20)
        )
    })
}
