//! Reads probelab's own JSON, in versions 1 and 2 of the instance format.

use super::json_reader::{Object, Reader, number, object, text};
use super::reading::ReadingNotes;
use crate::display::markup::plural;
use crate::model::{
    Builder, Cause, Document, EdgeEntry, Error, Field, Number, Problems, Term, limits, quote,
};
use serde_json::value::RawValue;
use std::borrow::Cow;

const KEYS: [&str; 10] = [
    "version",
    "title",
    "offline",
    "online",
    "edges",
    "rounds",
    "offline_name",
    "online_name",
    "unit",
    "arrivals",
];

/// One object in a list of vertices or edges, and where its problems go.
struct ListItem<'a, 'r> {
    reader: &'r Reader<'a>,
    raw: &'a RawValue,
    keys: Object<'a>,
    /// The name of its list, and its place there.
    path: (&'static str, usize),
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

    /// `None` if the field is left out, or is wrong. Only the latter is a problem.
    fn number(&mut self, field: Field) -> Option<Number> {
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

fn check_version(raw: &RawValue) -> Result<(), Cause> {
    match text(raw)?.parse::<f64>().ok() {
        Some(1.0 | 2.0) => Ok(()),
        Some(version) if version > 1.0 => Err(Cause(format!(
            "this is version {version} of the format, and this probelab reads version 1; use a \
             newer probelab"
        ))),
        _ => Err(Cause(format!("{} is not a version; write 1", quote(raw.get())))),
    }
}

/// Reads the graph in the object `top`. An error lists the first several problems together.
pub(super) fn read<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    if let Some(raw) = top.get("version") {
        check_version(raw).map_err(|cause| Error::at(reader.place(raw, "version"), cause))?;
    }
    let has_unknown_key = top.entries.iter().any(|(key, _)| !KEYS.contains(&&**key));
    let has_list = ["offline", "online", "edges"].iter().any(|key| top.get(key).is_some());
    if has_unknown_key && !has_list {
        return Err(Error::new(
            "This JSON holds no graph. It needs the lists “offline”, “online” and “edges”, or \
             NetworkX's “nodes” and “links”.",
        ));
    }
    top.warn_of_unknown(&KEYS, "at the top", notes);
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
    let lists: [(&'static str, usize, &[&str], Add); 3] = [
        (
            "offline",
            limits::VERTICES,
            &["id", "weight", "capacity", "budget", "patience"],
            add_offline,
        ),
        (
            "online",
            limits::VERTICES,
            &["id", "patience", "rate", "probe_budget", "leave"],
            add_online,
        ),
        ("edges", limits::EDGES, &["offline", "online", "p", "weight", "cost"], add_edge),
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
            keys.warn_of_unknown(known, &within, notes);
            let mut item =
                ListItem { reader, raw, keys, path: (list, at), problems: &mut problems };
            add(&mut item, &mut builder);
        }
    }
    problems.finish()?;
    if top.get("arrivals").is_some() {
        let mut log = Vec::new();
        for raw in reader.list(top, "arrivals", limits::LOG)? {
            let v = text(raw).and_then(|id| builder.online(&id));
            log.push(v.map_err(|cause| Error::at(reader.place(raw, "arrivals"), cause))?);
        }
        builder.doc.log = Some(log.into());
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
