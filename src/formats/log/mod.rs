//! A log of arrivals in a file of its own, with one id on each line. It is read as a stream, since
//! it may be far larger than any graph's file. `layout` finds its header, and its column if it is a
//! table.

mod layout;

use super::reading::{Choices, Reading, ReadingNotes};
use super::{idle, lookalikes};
use crate::model::{Builder, Cause, Document, Error, Log, Online, Refusal, grouped, limits, quote};
use layout::{LogLayout, bare, is_idle, line_end, look_up};
use std::collections::HashSet;
use std::io::{BufRead, Read};

/// The start of the file, from which its layout is found.
const HEAD_BYTES: u64 = 1 << 16;
/// No id is nearly this long.
const MOST_LINE_BYTES: u64 = 1 << 20;

/// The type of the arrival on a line, which is added if the graph lacks it. `None` if the line
/// names no arrival.
fn arrival(
    line: &[u8],
    layout: &LogLayout,
    builder: &mut Builder,
) -> Result<Option<Online>, Cause> {
    let line = std::str::from_utf8(line)
        .map_err(|_| "the text is not valid UTF-8; save the file again as UTF-8")?;
    // Files that were joined end to end may each have brought a byte-order mark.
    let line = line.trim_end_matches(['\r', '\n']).trim_start_matches('\u{feff}');
    let cell = layout.cell(line);
    if !cell.is_empty()
        && let Some(v) = look_up(cell, |id| builder.find_online(id))
    {
        return Ok(Some(v));
    }
    match bare(cell) {
        _ if is_idle(line) => Ok(None),
        id if id.is_empty() => Err("the id of this arrival is missing; fill it in".into()),
        id => builder.online(&id).map(Some),
    }
}

/// Whether the text starts as JSON or XML does. A keyword such as “[red shoes]” does not.
fn is_structured(start: &str) -> bool {
    let start = start.trim_start_matches('\u{feff}').trim_start();
    let opens_list = |rest: &str| rest.starts_with(['"', '{', '[', '\r', '\n']);
    ["{", "<?xml", "<graphml"].iter().any(|opening| start.starts_with(opening))
        || start.strip_prefix('[').is_some_and(opens_list)
}

fn report(layout: &LogLayout, notes: &mut ReadingNotes) {
    match &layout.header {
        Some((1, name)) => {
            notes.warn(format!("The log’s first line was taken for a header, {}.", quote(name)))
        }
        Some((line, name)) => notes.warn(format!(
            "The log was read from below line {line}, which was taken for a header, {}.",
            quote(name)
        )),
        None => {}
    }
    if let Some(column) = layout.column {
        notes.warn(format!(
            "Each row of the log was read as one arrival, in the order of the rows, with its id in \
             column {}. Any other column was ignored.",
            column.place + 1
        ));
    }
}

fn read(
    mut source: impl BufRead,
    builder: &mut Builder,
    notes: &mut ReadingNotes,
) -> Result<Log, Error> {
    let unreadable = |error: std::io::Error| Error::at("the log", error.to_string());
    let mut head = Vec::new();
    (&mut source).take(HEAD_BYTES).read_to_end(&mut head).map_err(unreadable)?;
    let start = String::from_utf8_lossy(&head);
    let layout = LogLayout::find(&start, |id| builder.find_online(id).is_some());
    if is_structured(&start) && !layout.has_mostly_ids() {
        let cause = "this is JSON or XML; a log has one id on each line";
        return Err(Error::at("the log", cause));
    }
    report(&layout, notes);
    let end = line_end(&start) as u8;
    let header_lines = layout.header.as_ref().map_or(0, |&(line, _)| line);
    let mut source = head.as_slice().chain(source);
    // Half the width of the finished log, which is a copy.
    let (mut types, mut line) = (Vec::<u32>::new(), Vec::new());
    for number in 1usize.. {
        let refusal = |cause: String| Error::at(format!("line {number} of the log"), cause);
        line.clear();
        match (&mut source).take(MOST_LINE_BYTES).read_until(end, &mut line).map_err(unreadable)? {
            0 => break,
            length if length as u64 == MOST_LINE_BYTES => {
                return Err(refusal("it is longer than 1 MB; write one id on each line".into()));
            }
            _ if number <= header_lines => continue,
            _ => {}
        }
        let Some(v) = arrival(&line, &layout, builder).map_err(|cause| refusal(cause.0))? else {
            continue;
        };
        if types.len() == limits::LOG {
            let most = grouped(limits::LOG as f64);
            return Err(refusal(format!("more than {most} arrivals, which is the limit")));
        }
        types.push(v.0 as u32);
    }
    if types.is_empty() {
        return Err(Error::at("the log", "it has no arrivals; write one id on each line"));
    }
    Ok(types.iter().map(|&v| Online(v as usize)).collect())
}

fn with_log(
    doc: Document,
    source: impl BufRead,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    if doc.log.is_some() {
        notes.warn("The graph had a log of its own, which the new one replaces.".into());
    }
    let mut builder = Builder::with_vertices_of(doc);
    let log = Some(read(source, &mut builder, notes)?);
    let doc = Document { log, ..builder.doc };
    lookalikes::warn(&doc, notes);
    idle::warn_of_log(&doc, notes);
    Ok(doc)
}

/// Gives a graph that has been read the log in `source`, which is UTF-8.
pub(crate) fn add(mut reading: Reading, source: impl BufRead) -> Reading {
    let choices = Choices::new();
    let mut notes = ReadingNotes::new(&choices);
    let doc = reading.doc.and_then(|doc| with_log(doc, source, &mut notes));
    let Reading { doc, warnings, .. } = notes.finish(doc, None);
    reading.warnings.retain(|warning| !warnings.contains(warning));
    reading.warnings.extend(warnings);
    Reading { doc, ..reading }
}

fn layout_for(doc: &Document, text: &str) -> LogLayout {
    let ids: HashSet<&str> = doc.online.iter().map(|entry| &*entry.id).collect();
    let head = &text.as_bytes()[..text.len().min(HEAD_BYTES as usize)];
    LogLayout::find(&String::from_utf8_lossy(head), |id| ids.contains(id))
}

/// Whether the text can only be a log of this graph: most of its lines are online ids.
pub(crate) fn belongs_to(doc: &Document, text: &str) -> bool {
    layout_for(doc, text).has_mostly_ids()
}

/// Which of two texts is the log of the other. `None` if that cannot be told.
pub(crate) fn which_of(texts: [&str; 2]) -> Option<usize> {
    let is_one_column = texts.map(|text| {
        let mut lines = text.split(['\r', '\n']).take(200);
        !lines.any(|line| line.contains([',', ';', '\t', '{', '<', '#']))
    });
    // `Some` if the text names the other's online ids, and `Some(true)` if by whole lines.
    let names_ids = |log: usize| {
        let doc = super::read(texts[1 - log], &Choices::new()).doc.ok()?;
        let layout = layout_for(&doc, texts[log]);
        (layout.known > 0).then_some(layout.column.is_none())
    };
    // The likelier is tried first, since reading a long log as a graph takes seconds.
    let likelier = usize::from(is_one_column[1]);
    let of_likelier = names_ids(likelier);
    if of_likelier == Some(true) {
        return Some(likelier);
    }
    // No ids are named while the graph has an error or its sides swapped, which the user can mend.
    let [first, second] = [(likelier, of_likelier), (1 - likelier, names_ids(1 - likelier))]
        .map(|(log, names)| (names, is_one_column[log]));
    (first != second).then_some(if first > second { likelier } else { 1 - likelier })
}

/// Writes the graph's log. Ids stand as they are, since the reader first looks for exactly those.
pub(crate) fn write(doc: &Document) -> Result<String, Refusal> {
    let log = doc.log.as_deref().filter(|log| !log.is_empty());
    let log = log.ok_or("This graph has no log of arrivals.")?;
    let fits = |id: &str| {
        !id.trim().is_empty() && !id.contains(['\r', '\n', '\0']) && !id.starts_with('\u{feff}')
    };
    let mut text = String::new();
    for id in log.iter().map(|&v| &*doc.online[v].id) {
        if !fits(id) {
            return Err(Refusal::Unsuited(format!(
                "The id {} cannot stand on a line of its own. Rename it, or export JSON.",
                quote(id)
            )));
        }
        text.extend([id, "\n"]);
    }
    Ok(text)
}
