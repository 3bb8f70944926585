//! Files and links in, files and links out. The format of a file is told from its content.
//!
//! # Reading
//!
//! A file passes through these modules, in this order.
//!
//! 1. `decode` turns bytes into text. An xlsx file becomes tab-separated text in `workbook`, after
//!    `workbook_parts` has supplied any missing parts. `formulas` finds its uncalculated cells.
//! 2. [`read`] picks a reader by the look of the text.
//!    - `link` unpacks a link into `settings` and either probelab's JSON or one of the `examples`.
//!    - `json` reads probelab's own JSON, which `json_reader` takes apart.
//!    - `network` reads GraphML and NetworkX's JSON, and goes on at step 5.
//!    - `foreign` refuses, by name, the formats that probelab recognizes and does not read.
//!    - Anything else is a table.
//! 3. `grid` cuts a table into cells at a `separator`. Three modules build the grid from other
//!    text: `keyed_rows` from JSON records and from lines that end in a Python dict, `json_tables`
//!    from a JSON object, and `printed` from Markdown and printed arrays.
//! 4. `numbered` reads the grid as Matrix Market or KONECT, or else `table` weighs its readings as
//!    a list of edges, a matrix or an adjacency list. `cell` tells what a cell holds, and `names`
//!    what a header means.
//! 5. `records` assembles the vertices and edges, still text, into a [`Document`]. `marks` settles
//!    the decimal mark, `repeats` merges the rows of one edge, and `vertex_numbers` those of one
//!    vertex.
//! 6. Unless the text was a link, `lookalikes` warns of ids that are probably one name. `idle`
//!    warns of values that can have no effect.
//!
//! `log` then adds the arrivals of a second file, if there is one.
//!
//! From step 2 on, every guess and warning is noted in the types of `reading`, so that the user can
//! see it and answer otherwise. `opening` goes through all the steps, and puts those notes into words.
//!
//! # Writing
//!
//! `json_out`, `csv_out`, `network`, `log`, `lp_file` and `link` each write their format.
//!
//! # The rest
//!
//! - `deck` reads and writes a deck of screens, and `caption` finds the TeX in its captions.
//! - `typed` prepares and checks the text of the editor's Text tab.
//! - `lenient` has serde types that survive a damaged field.

pub(crate) mod caption;
mod cell;
mod csv_out;
mod deck;
mod decode;
pub(crate) mod examples;
mod foreign;
mod formulas;
mod grid;
mod idle;
mod json;
mod json_out;
mod json_reader;
mod json_tables;
mod keyed_rows;
pub(crate) mod lenient;
pub(crate) mod link;
pub(crate) mod log;
mod lookalikes;
mod lp_file;
mod marks;
mod names;
mod network;
mod numbered;
pub(crate) mod opening;
mod printed;
mod reading;
mod records;
mod repeats;
mod separator;
pub(crate) mod settings;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod typed;
mod vertex_numbers;
mod workbook;
mod workbook_parts;

use crate::model::{Document, Error, grouped, limits};
pub(crate) use csv_out::{csv_table, csv_with_names, for_excel, write_csv, write_events};
pub(crate) use deck::{BUILT_IN as BUILT_IN_DECKS, Deck, DeckFile, Stop};
pub(crate) use decode::{Decoded, as_text, decode, decode_sheet};
use grid::{MOST_ROWS, TableText};
pub(crate) use json_out::write_json;
use json_reader::Reader;
pub(crate) use lp_file::write_lp;
pub(crate) use network::{write_graphml, write_node_link};
use reading::ReadingNotes;
pub(crate) use reading::{
    Alternative, Assumption, Choices, FileColumn, Reading, Role, Topic, nearest,
};
pub(crate) use table::cells;

/// Refuses a size above the limit of a file.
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

/// The text from its first line that is no comment. JSON under a comment is not valid, but it should
/// be refused as JSON.
fn below_remarks(text: &str) -> &str {
    let is_remark =
        |line: &&str| line.trim().is_empty() || line.starts_with("//") || line.starts_with('#');
    &text[text.split_inclusive('\n').take_while(is_remark).map(str::len).sum()..]
}

/// Whether the text opens a JSON list of lists or of objects, or an empty one.
fn is_json_list(start: &str) -> bool {
    let rest = below_remarks(start).strip_prefix('[');
    rest.is_some_and(|rest| rest.trim_start().starts_with(['[', '{', ']']))
}

fn is_json_object(start: &str) -> bool {
    let opens_object = |line: &str| line.trim_end() == "{" || line.starts_with("{\"");
    start.starts_with('{') || below_remarks(start).lines().next().is_some_and(opens_object)
}

/// Hands a JSON object to the reader that its keys call for.
fn read_object(text: &str, notes: &mut ReadingNotes) -> Result<Document, Error> {
    let reader = Reader::new(text);
    let top = reader.top_of(MOST_ROWS)?;
    foreign::refuse_json(&top)?;
    if top.get("nodes").is_some() {
        return network::node_link::read(&reader, &top, notes);
    }
    match json_tables::read(text, &reader, &top, notes) {
        Some(grid) => table::read(grid?, notes),
        None => json::read(&reader, &top, notes),
    }
}

/// Hands the text to the reader of its format.
fn read_document(text: &str, notes: &mut ReadingNotes) -> Result<Document, Error> {
    let (start, reader) = (text.trim_start(), Reader::new(text));
    if start.is_empty() {
        return Err(Error::new("The file is empty."));
    }
    let list = match () {
        _ if keyed_rows::is_json_lines(start) => Some(reader.lines(MOST_ROWS)),
        _ if is_json_object(start) => return read_object(text, notes),
        _ => is_json_list(start).then(|| reader.top_list(MOST_ROWS)),
    };
    // A printed array looks much like JSON.
    if !matches!(list, Some(Ok(_)))
        && let Some(grid) = printed::array(text)
    {
        return table::read(grid?, notes);
    }
    if let Some(list) = list {
        return table::read(keyed_rows::from_list(&reader, &list?)?, notes);
    }
    let root = foreign::xml_root(start);
    if root.as_deref() == Some("graphml") {
        return network::graphml::read(text, notes);
    }
    foreign::refuse(start, root.as_deref())?;
    if keyed_rows::has_dicts(text) {
        return table::read(keyed_rows::from_dicts(text)?, notes);
    }
    if let Some(grid) = printed::markdown(text, notes) {
        return table::read(grid?, notes);
    }
    let text = TableText::new(text);
    let mut doc = match numbered::grid(&text, notes) {
        Some(grid) => numbered::read(&grid, notes),
        None => table::read_text(&text, notes),
    }?;
    text.apply_directives(&mut doc)?;
    Ok(doc)
}

/// Reads a file of any text format, or a link.
pub(crate) fn read(text: &str, choices: &Choices) -> Reading {
    let text = unfenced(text.trim_start_matches('\u{feff}'));
    if link::is_link(text) {
        return read_link(text);
    }
    let mut notes = ReadingNotes::new(choices);
    let mut doc = check_size(text.len() as f64).and_then(|()| read_document(text, &mut notes));
    if let Ok(doc) = &mut doc {
        doc.forget_defaults();
        lookalikes::warn(doc, &mut notes);
        idle::warn_of_weights(doc, &mut notes);
        idle::warn_of_costs(doc, &mut notes);
        idle::warn_of_log(doc, &mut notes);
    }
    notes.finish(doc, None)
}

/// Reads a link, and refuses any other text.
pub(crate) fn read_link(text: &str) -> Reading {
    let choices = Choices::new();
    let mut notes = ReadingNotes::new(&choices);
    match check_size(text.len() as f64).and_then(|()| link::read(text, &mut notes)) {
        Ok((doc, settings)) => notes.finish(Ok(doc), Some(settings)),
        Err(error) => notes.finish(Err(error), None),
    }
}

/// Reads probelab's own JSON, and no other format.
fn read_json(text: &str) -> Result<Document, Error> {
    let reader = Reader::new(text);
    json::read(&reader, &reader.top()?, &mut ReadingNotes::new(&Choices::new()))
}

/// The JSON file of a graph. It gives up its line breaks where they would take it past the limit of
/// a file.
pub(crate) fn json_file(doc: &Document) -> String {
    let pretty = write_json(doc, true);
    if pretty.len() <= limits::FILE_BYTES {
        return pretty;
    }
    drop(pretty);
    write_json(doc, false) + "\n"
}

/// Refuses a log that is too long for the page.
pub(crate) fn check_for_page(doc: Document) -> Result<Document, Error> {
    too_long_for_page(&doc).map_or(Ok(doc), |cause| Err(Error::new(cause)))
}

/// What to say of a log that only the command line can open.
pub(crate) fn too_long_for_page(doc: &Document) -> Option<String> {
    let length = doc.log.as_ref()?.len();
    (length > limits::PAGE_LOG).then(|| {
        let [length, page, most] =
            [length, limits::PAGE_LOG, limits::LOG].map(|count| grouped(count as f64));
        format!(
            "The log has {length} arrivals, and the page opens at most {page}. The command line \
             takes up to {most}."
        )
    })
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
