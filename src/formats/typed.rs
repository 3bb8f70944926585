//! The text of the editor's Text tab. Unlike a file, it is written by two hands: probelab's and the
//! user's.

use super::cell::numeric;
use super::csv_out::write_csv_declaring;
use super::grid::SAMPLE;
use super::separator::{around_arrow, has_tuple, is_comment, usual, words};
use crate::display::markup::joined;
use crate::model::{Builder, Document, Error, Number, quote};
use rustc_hash::FxHashSet;

/// Writes a graph for the Text tab. The weights of offline vertices stand in rows of their own, so
/// that an edge that is typed in takes its vertex's.
pub(crate) fn write(doc: &Document) -> String {
    write_csv_declaring(doc, false, doc.offline.iter().any(|u| u.weight != Number::ONE))
}

/// The text holds no log, so the typed graph takes over that of the graph before, by its ids. A type
/// whose lines were deleted still arrives.
pub(crate) fn with_log_of(typed: Document, before: &Document) -> Result<Document, Error> {
    let Some(log) = before.log.as_ref().filter(|_| typed.log.is_none()) else { return Ok(typed) };
    let mut builder = Builder::with_vertices_of(typed);
    let log = log.iter().map(|&v| builder.online(&before.online[v].id));
    let log = log.collect::<Result<_, _>>().map_err(|cause| Error::at("the log", cause))?;
    Ok(Document { log: Some(log), ..builder.doc })
}

/// The line's cells, if it is an edge with blanks between them, although the other lines have
/// `mark`.
fn spaced_edge(line: &str, mark: char) -> Option<Vec<&str>> {
    let cells: Vec<&str> = words(line).collect();
    let (ids, values) = cells.split_at_checked(2)?;
    let is_edge = ids.iter().all(|id| !id.contains(mark))
        && values.iter().all(|value| numeric(value).is_some());
    let ends_a_cell = values.iter().any(|value| value.starts_with(mark) || value.ends_with(mark));
    (is_edge && !ends_a_cell).then_some(cells)
}

/// The same lines with one separator throughout. A line with commas may be added to lines with
/// blanks, and the reverse.
pub(crate) fn with_one_separator(text: &str) -> String {
    let is_data = |line: &&str| !line.trim().is_empty() && !is_comment(line);
    let sample: Vec<&str> = text.lines().filter(is_data).take(SAMPLE).collect();
    let usual = usual(&sample).mark();
    let respelled = |line: &str| match usual {
        _ if has_tuple(line) || around_arrow(line).is_some() => None,
        Some(mark) => {
            let quoted =
                |cell: &str| if cell.contains(mark) { format!("\"{cell}\"") } else { cell.into() };
            Some(joined(spaced_edge(line, mark)?.into_iter().map(quoted), &mark.to_string()))
        }
        None => {
            let cells: Vec<&str> = line.split(',').map(str::trim).collect();
            let is_edge = cells.len() >= 2 && cells.iter().all(|cell| words(cell).count() == 1);
            is_edge.then(|| cells.join(" "))
        }
    };
    // The lines of a quoted id, of JSON or of XML are no rows.
    let has_rows = !text.trim_start().starts_with(['{', '[', '<'])
        && sample.iter().all(|line| line.matches('"').count() % 2 == 0);
    let line = |line: &str| {
        let changed = if has_rows && is_data(&line) { respelled(line) } else { None };
        changed.unwrap_or_else(|| line.into())
    };
    joined(text.lines().map(line), "\n")
}

/// A warning, if an edge seems to name its offline vertex first. Where many names are on both
/// sides, that is meant.
pub(crate) fn swapped_edge(doc: &Document) -> Option<String> {
    let offline: FxHashSet<&str> = doc.offline.iter().map(|u| &*u.id).collect();
    let shared: FxHashSet<&str> =
        doc.online.iter().map(|v| &*v.id).filter(|id| offline.contains(id)).collect();
    let mut ends =
        doc.edges.iter().rev().map(|edge| [&*doc.online[edge.v].id, &*doc.offline[edge.u].id]);
    let [v, u] = ends.find(|ends| ends.iter().all(|id| shared.contains(id)))?.map(quote);
    (2 * shared.len() <= doc.online.len().min(offline.len())).then(|| {
        format!("{v} and {u} are now on both sides. A line names the online vertex first.")
    })
}
