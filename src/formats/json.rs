//! Reads probelab's own JSON, in versions 1 and 2 of the instance format.

use super::json_reader::{Object, Reader, number, object, text};
use super::reading::{ReadingNotes, nearest};
use crate::display::markup::plural;
use crate::model::{
    Builder, Cause, Document, EdgeEntry, Error, Field, Log, Number, Problems, Term, limits, quote,
};
use serde_json::value::RawValue;
use std::borrow::Cow;

/// The keys that one kind of object may have.
struct KnownKeys {
    version_1: &'static [&'static str],
    /// Those that version 2 adds.
    version_2: &'static [&'static str],
}

const TOP: KnownKeys = KnownKeys {
    version_1: &[
        "version",
        "title",
        "offline",
        "online",
        "edges",
        "rounds",
        "offline_name",
        "online_name",
        "unit",
    ],
    version_2: &["arrivals"],
};
const OFFLINE: KnownKeys =
    KnownKeys { version_1: &["id", "weight"], version_2: &["capacity", "budget", "patience"] };
const ONLINE: KnownKeys =
    KnownKeys { version_1: &["id", "patience", "rate"], version_2: &["probe_budget", "leave"] };
const EDGE: KnownKeys =
    KnownKeys { version_1: &["offline", "online", "p", "weight"], version_2: &["cost"] };

impl KnownKeys {
    /// Warns of each key that the file's version does not read. `within` says where the object
    /// stands.
    fn warn(&self, keys: &Object, is_version_2: bool, within: &str, notes: &mut ReadingNotes) {
        for (key, _) in keys.entries.iter().filter(|(key, _)| !self.version_1.contains(&&**key)) {
            if !self.version_2.contains(&&**key) {
                let known = [self.version_1, self.version_2].concat();
                notes.warn(format!(
                    "The key {} {within} is unknown and was ignored. Did you mean “{}”?",
                    quote(key),
                    nearest(key, &known).unwrap_or_default()
                ));
            } else if !is_version_2 {
                notes.warn(format!(
                    "The key “{key}” {within} was ignored, since version 1 of the format does not \
                     have it. To turn it on, write \"version\": 2 at the top of the graph."
                ));
            }
        }
    }
}

/// One object in a list of vertices or edges, and where its problems go.
struct ListItem<'a, 'r> {
    reader: &'r Reader<'a>,
    raw: &'a RawValue,
    keys: Object<'a>,
    /// The name of its list, and its place there.
    path: (&'static str, usize),
    is_version_2: bool,
    problems: &'r mut Problems,
}

impl<'a> ListItem<'a, '_> {
    /// Unwraps `result`, or notes a problem at `key`. An empty key stands for the entire object.
    fn check<T>(&mut self, key: &str, result: Result<T, Cause>) -> Option<T> {
        let (list, at) = self.path;
        let dot = if key.is_empty() { "" } else { "." };
        self.problems.check(result, || {
            self.reader.place(
                self.keys.get(key).unwrap_or(self.raw),
                format_args!("{list}[{at}]{dot}{key}"),
            )
        })
    }

    fn id(&mut self, key: &str) -> Option<Cow<'a, str>> {
        let raw = self.keys.get(key).ok_or_else(|| Cause(format!("“{key}” is missing; add it")));
        self.check(key, raw.and_then(text))
    }

    /// `None` if the field is left out, is not in the file's version, or is wrong. Only the last is
    /// a problem.
    fn number(&mut self, field: Field) -> Option<Number> {
        if field.is_wider() && !self.is_version_2 {
            return None;
        }
        self.check(field.key(), number(self.keys.get(field.key())?, field))
    }
}

fn repeated(id: &str) -> String {
    format!("the id {} is already used on this side; give each vertex its own", quote(id))
}

fn add_offline(item: &mut ListItem, builder: &mut Builder) -> Option<()> {
    let id = item.id("id")?;
    let weight = item.number(Field::Weight);
    let added = match builder.find_offline(&id) {
        Some(_) => Err(Cause(repeated(&id))),
        None => builder.offline(&id),
    };
    let u = item.check("id", added)?;
    let entry = &mut builder.doc.offline[u];
    entry.capacity = item.number(Field::Capacity);
    entry.budget = item.number(Field::Budget);
    entry.patience = item.number(Field::OfflinePatience);
    entry.weight = weight?;
    Some(())
}

fn add_online(item: &mut ListItem, builder: &mut Builder) -> Option<()> {
    let id = item.id("id")?;
    let added = match builder.find_online(&id) {
        Some(_) => Err(Cause(repeated(&id))),
        None => builder.online(&id),
    };
    let v = item.check("id", added)?;
    builder.doc.online[v].patience = item.number(Field::Patience);
    builder.doc.online[v].probe_budget = item.number(Field::ProbeBudget);
    builder.doc.online[v].leave = item.number(Field::Leave);
    builder.doc.online[v].rate = item.number(Field::Rate).unwrap_or(Number::ONE);
    Some(())
}

fn add_edge(item: &mut ListItem, builder: &mut Builder) -> Option<()> {
    let unknown = |id: &str, side: &str| {
        Cause(format!("no {side} vertex has the id {}; list it under “{side}”", quote(id)))
    };
    let u = item.id("offline").and_then(|id| {
        item.check("offline", builder.find_offline(&id).ok_or_else(|| unknown(&id, "offline")))
    });
    let v = item.id("online").and_then(|id| {
        item.check("online", builder.find_online(&id).ok_or_else(|| unknown(&id, "online")))
    });
    let p = item.number(Field::P).unwrap_or(Number::ONE);
    let weight = item.number(Field::Weight);
    let cost = item.number(Field::Cost);
    item.check("", builder.edge(EdgeEntry { u: u?, v: v?, p, weight, cost }))
}

/// Whether the file says version 2. One that says nothing is in version 1, as it has always been.
fn is_version_2(reader: &Reader, top: &Object) -> Result<bool, Error> {
    let Some(raw) = top.get("version") else { return Ok(false) };
    let cause = match text(raw).ok().and_then(|version| version.parse::<f64>().ok()) {
        Some(1.0) => return Ok(false),
        Some(2.0) => return Ok(true),
        Some(version) if version > 2.0 => format!(
            "this is version {version} of the format, and this probelab reads versions 1 and 2; \
             use a newer probelab"
        ),
        _ => format!("{} is not a version; write 1 or 2", quote(raw.get())),
    };
    Err(Error::at(reader.place(raw, "version"), cause))
}

/// Reads the list `arrivals`. An id that is not listed under `online` becomes a vertex without
/// edges.
fn read_log<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
    builder: &mut Builder,
) -> Result<Log, Error> {
    let arrival = |(at, raw): (usize, &RawValue)| {
        let v = text(raw).and_then(|id| builder.online(&id));
        v.map_err(|cause| Error::at(reader.place(raw, format_args!("arrivals[{at}]")), cause))
    };
    reader.list(top, "arrivals", limits::LOG)?.into_iter().enumerate().map(arrival).collect()
}

/// Reads the graph in the object `top`. An error lists the first several problems together.
pub(super) fn read<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let is_version_2 = is_version_2(reader, top)?;
    let has_unknown_key = top.entries.iter().any(|(key, _)| !TOP.version_1.contains(&&**key));
    let has_list = ["offline", "online", "edges"].iter().any(|key| top.get(key).is_some());
    if has_unknown_key && !has_list {
        return Err(Error::new(
            "This JSON holds no graph. It needs the lists “offline”, “online” and “edges”, or \
             NetworkX's “nodes” and “links”.",
        ));
    }
    TOP.warn(top, is_version_2, "at the top", notes);
    let (mut builder, mut problems) = (Builder::default(), Problems::default());
    let title =
        top.get("title").and_then(|raw| problems.check(text(raw), || reader.place(raw, "title")));
    builder.doc.title = title.unwrap_or_default().into_owned();
    for &term in Term::ALL {
        let Some(raw) = top.get(term.name()) else { continue };
        // A warning and no error, since files from before these keys had a meaning must still open.
        match text(raw) {
            Ok(word) => builder.doc.vocabulary.set(term, &word),
            Err(_) => notes.warn(format!(
                "The key “{}” was ignored, because its value is not text.",
                term.name()
            )),
        }
    }
    builder.doc.rounds = top
        .get("rounds")
        .and_then(|raw| problems.check(number(raw, Field::Rounds), || reader.place(raw, "rounds")));
    type Add = fn(&mut ListItem, &mut Builder) -> Option<()>;
    let lists: [(&'static str, usize, KnownKeys, Add); 3] = [
        ("offline", limits::VERTICES, OFFLINE, add_offline),
        ("online", limits::VERTICES, ONLINE, add_online),
        ("edges", limits::EDGES, EDGE, add_edge),
    ];
    // The length of the last list, which is that of the edges.
    let mut listed = 0;
    for (list, most, known, add) in lists {
        let within = format!("in “{list}”");
        let entries = reader.list(top, list, most)?;
        listed = entries.len();
        for (at, raw) in entries.into_iter().enumerate() {
            if problems.is_full() {
                break;
            }
            let place = || reader.place(raw, format_args!("{list}[{at}]"));
            let Some(keys) = problems.check(object(raw), place) else { continue };
            known.warn(&keys, is_version_2, &within, notes);
            let mut item = ListItem {
                reader,
                raw,
                keys,
                path: (list, at),
                is_version_2,
                problems: &mut problems,
            };
            add(&mut item, &mut builder);
        }
    }
    problems.finish()?;
    if is_version_2 && top.get("arrivals").is_some() {
        builder.doc.log = Some(read_log(reader, top, &mut builder)?);
    }
    builder.doc.forget_defaults();
    if listed > builder.doc.edges.len() {
        let merged = listed - builder.doc.edges.len();
        notes.warn(format!(
            "{} merged.",
            plural(merged, "repeated edge was", "repeated edges were")
        ));
    }
    Ok(builder.doc)
}
