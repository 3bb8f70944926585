//! A list of edges read as a log: each request lists its edges, and its id may come again later.

use crate::formats::reading::ReadingNotes;
use crate::formats::records::{EdgeRecord, Place};
use crate::model::{Document, Log, Online, quote};
use std::collections::{HashMap, HashSet};

/// One arrival, and the offline ends of its rows.
struct Request<'a> {
    v: Online,
    place: Place,
    ends: HashSet<&'a str>,
}

/// The arrivals of the records from which `doc` was made. Consecutive rows with one online id are
/// one request, until an offline id comes again. A row without an edge is a request of its own.
pub(super) fn log<'a>(
    doc: &Document,
    records: impl Iterator<Item = EdgeRecord<'a>>,
    notes: &mut ReadingNotes,
) -> Log {
    let types: HashMap<&str, Online> =
        doc.online.iter().enumerate().map(|(at, entry)| (&*entry.id, Online(at))).collect();
    let mut degrees = vec![0; doc.online.len()];
    for edge in &doc.edges {
        degrees[edge.v] += 1;
    }
    let (mut log, mut first_partial) = (Vec::new(), None);
    let mut close = |Request { v, place, ends }| {
        log.push(v);
        if ends.len() < degrees[v] {
            first_partial.get_or_insert((v, place));
        }
    };
    let mut open: Option<Request> = None;
    for EdgeRecord { place, online, offline, .. } in records {
        let Some(&v) = online.and_then(|id| types.get(id)) else { continue };
        if let (Some(request), Some(end)) = (&mut open, offline)
            && request.v == v
            && !request.ends.is_empty()
            && request.ends.insert(end)
        {
            continue;
        }
        let next = Request { v, place, ends: offline.into_iter().collect() };
        if let Some(request) = open.replace(next) {
            close(request);
        }
    }
    if let Some(request) = open {
        close(request);
    }
    if let Some((v, place)) = first_partial {
        notes.warn(format!(
            "Some requests list only a part of their id’s edges, first {} in {place}. Each arrival \
             was given all the edges of its id. To keep requests apart, give them different ids.",
            quote(&doc.online[v].id)
        ));
    }
    log.into()
}
