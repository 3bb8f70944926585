//! The instance format, version 1.

use super::json_reader::{Object, Reader, number, object, text};
use super::reading::Notes;
use crate::model::{
    Builder, Cause, Document, EdgeEntry, Error, Field, Number, Problems, Term, limits, quote,
};
use serde_json::value::RawValue;
use std::borrow::Cow;

const KEYS: [&str; 9] = [
    "version",
    "title",
    "offline",
    "online",
    "edges",
    "rounds",
    "offline_name",
    "online_name",
    "unit",
];

/// One object of the file, and where its problems go.
struct Entry<'a, 'r> {
    reader: &'r Reader<'a>,
    raw: &'a RawValue,
    keys: Object<'a>,
    path: (&'static str, usize),
    problems: &'r mut Problems,
}

impl<'a> Entry<'a, '_> {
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
        self.check(
            key,
            self.keys
                .get(key)
                .ok_or_else(|| Cause(format!("“{key}” is missing; add it")))
                .and_then(text),
        )
    }

    fn number(&mut self, field: Field) -> Option<Number> {
        self.check(field.name(), number(self.keys.get(field.name())?, field))
    }
}

fn repeated(id: &str) -> String {
    format!("the id {} is already used on this side; give each vertex its own", quote(id))
}

fn add_offline(entry: &mut Entry, builder: &mut Builder) -> Option<()> {
    let (id, weight) = (entry.id("id")?, entry.number(Field::Weight));
    let u = entry.check(
        "id",
        if builder.find_offline(&id).is_some() {
            Err(Cause(repeated(&id)))
        } else {
            builder.offline(&id)
        },
    )?;
    builder.doc.offline[u].weight = weight?;
    Some(())
}

fn add_online(entry: &mut Entry, builder: &mut Builder) -> Option<()> {
    let id = entry.id("id")?;
    let v = entry.check(
        "id",
        if builder.find_online(&id).is_some() {
            Err(Cause(repeated(&id)))
        } else {
            builder.online(&id)
        },
    )?;
    builder.doc.online[v].patience = entry.number(Field::Patience).unwrap_or(Number::ONE);
    builder.doc.online[v].rate = entry.number(Field::Rate).unwrap_or(Number::ONE);
    Some(())
}

fn add_edge(entry: &mut Entry, builder: &mut Builder) -> Option<()> {
    let unknown = |id: &str, side: &str| {
        Cause(format!("no {side} vertex has the id {}; list it under “{side}”", quote(id)))
    };
    let u = entry.id("offline").and_then(|id| {
        entry.check("offline", builder.find_offline(&id).ok_or_else(|| unknown(&id, "offline")))
    });
    let v = entry.id("online").and_then(|id| {
        entry.check("online", builder.find_online(&id).ok_or_else(|| unknown(&id, "online")))
    });
    let (p, weight) = (entry.number(Field::P).unwrap_or(Number::ONE), entry.number(Field::Weight));
    entry.check("", builder.edge(EdgeEntry { u: u?, v: v?, p, weight }))
}

fn check_version(raw: &RawValue) -> Result<(), Cause> {
    match text(raw)?.parse::<f64>().ok() {
        Some(1.0) => Ok(()),
        Some(version) if version > 1.0 => Err(Cause(format!(
            "this is version {version} of the format, and this probelab reads version 1; use a \
             newer probelab"
        ))),
        _ => Err(Cause(format!("{} is not a version; write 1", quote(raw.get())))),
    }
}

pub(super) fn read<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
    notes: &mut Notes,
) -> Result<Document, Error> {
    if let Some(raw) = top.get("version") {
        check_version(raw).map_err(|cause| Error::at(reader.place(raw, "version"), cause))?;
    }
    if top.0.iter().any(|entry| !KEYS.contains(&&*entry.0))
        && KEYS[2..5].iter().all(|key| top.get(key).is_none())
    {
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
    for (term, raw) in Term::ALL.iter().filter_map(|&term| Some((term, top.get(term.name())?))) {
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
    type Add = fn(&mut Entry, &mut Builder) -> Option<()>;
    let lists: [(&'static str, usize, &[&str], Add); 3] = [
        ("offline", limits::VERTICES, &["id", "weight"], add_offline),
        ("online", limits::VERTICES, &["id", "patience", "rate"], add_online),
        ("edges", limits::EDGES, &["offline", "online", "p", "weight"], add_edge),
    ];
    // The length of the last list, which is that of the edges.
    let mut listed = 0;
    for (list, most, known, add) in lists {
        let (within, entries) = (format!("in “{list}”"), reader.list(top, list, most)?);
        listed = entries.len();
        for (at, raw) in entries.into_iter().enumerate() {
            if problems.is_full() {
                break;
            }
            if let Some(keys) =
                problems.check(object(raw), || reader.place(raw, format_args!("{list}[{at}]")))
            {
                keys.warn_of_unknown(known, &within, notes);
                add(
                    &mut Entry { reader, raw, keys, path: (list, at), problems: &mut problems },
                    &mut builder,
                );
            }
        }
    }
    problems.finish()?;
    if listed > builder.doc.edges.len() {
        notes.warn(format!(
            "{} merged.",
            crate::display::markup::plural(
                listed - builder.doc.edges.len(),
                "repeated edge was",
                "repeated edges were"
            )
        ));
    }
    Ok(builder.doc)
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Pretty, it has one vertex or edge a line. Otherwise it is as short as it can be.
pub(crate) fn write_json(doc: &Document, pretty: bool) -> String {
    let (space, line, indent) = if pretty { (" ", "\n  ", "\n    ") } else { ("", "", "") };
    let pair = |key: &str, value: String| Some(format!("\"{key}\":{space}{value}"));
    let spelled = |number: &Number| number.spelling().map_or_else(|| number.to_string(), string);
    let number = |key: &str, number: &Number| pair(key, spelled(number));
    let unless_one =
        |key: &str, value: &Number| if *value == Number::ONE { None } else { number(key, value) };
    let join = |pairs: &[Option<String>], gap: &str| {
        crate::display::markup::joined(pairs.iter().flatten(), &format!(",{gap}"))
    };
    let list = |key: &str, items: Vec<String>| {
        let body = items.join(&format!("}},{indent}{{"));
        pair(
            key,
            if items.is_empty() { "[]".into() } else { format!("[{indent}{{{body}}}{line}]") },
        )
    };
    let offline = doc
        .offline
        .iter()
        .map(|u| join(&[pair("id", string(&u.id)), unless_one("weight", &u.weight)], space));
    let online = doc.online.iter().map(|v| {
        join(
            &[
                pair("id", string(&v.id)),
                unless_one("patience", &v.patience),
                unless_one("rate", &v.rate),
            ],
            space,
        )
    });
    // The page saves a graph after each edit, so an id is escaped once, and an edge is written in
    // one piece.
    let offline_ids: Vec<String> = doc.offline.iter().map(|u| string(&u.id)).collect();
    let online_ids: Vec<String> = doc.online.iter().map(|v| string(&v.id)).collect();
    let edges = doc.edges.iter().map(|edge| {
        let (u, v, p) = (&offline_ids[edge.u], &online_ids[edge.v], spelled(&edge.p));
        let weight = edge
            .weight
            .as_ref()
            .map(|weight| [",", space, "\"weight\":", space, &spelled(weight)].concat());
        let weight = weight.unwrap_or_default();
        [
            "\"offline\":",
            space,
            u,
            ",",
            space,
            "\"online\":",
            space,
            v,
            ",",
            space,
            "\"p\":",
            space,
            &p,
            &weight,
        ]
        .concat()
    });
    let mut top = vec![
        pair("version", "1".into()),
        pair("title", string(&doc.title)).filter(|_| !doc.title.is_empty()),
    ];
    top.extend(doc.vocabulary.given().map(|(key, word)| pair(key, string(word))));
    top.extend([
        list("offline", offline.collect()),
        list("online", online.collect()),
        list("edges", edges.collect()),
        doc.rounds.as_ref().and_then(|rounds| number("rounds", rounds)),
    ]);
    let end = if pretty { "\n}\n" } else { "}" };
    format!("{{{line}{}{end}", join(&top, line))
}
