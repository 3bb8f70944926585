//! Writes probelab's own JSON, in version 1 of the instance format unless the graph needs version 2.
//!
//! Each struct is taken apart in full, so that a new field cannot be left out of links and saved
//! work.

use crate::display::markup::joined;
use crate::model::{Document, EdgeEntry, Field, Number, OfflineEntry, OnlineEntry};

/// The text as a JSON string, with its quotation marks.
pub(super) fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn spelled(number: &Number) -> String {
    number.spelling().map_or_else(|| number.to_string(), string)
}

fn unless_one(number: &Number) -> Option<&Number> {
    (*number != Number::ONE).then_some(number)
}

/// How the text is laid out, and which keys it may have.
struct JsonWriter {
    space: &'static str,
    line: &'static str,
    indent: &'static str,
    /// Version 1 has none of the wider model's keys, not even where they repeat a default.
    is_version_2: bool,
}

impl JsonWriter {
    fn pair(&self, key: &str, value: &str) -> String {
        ["\"", key, "\":", self.space, value].concat()
    }

    /// An object on one line. `ids` are JSON strings already.
    fn object(&self, ids: &[(&str, &str)], numbers: &[(Field, Option<&Number>)]) -> String {
        let mut text = String::with_capacity(96);
        let mut add = |key: &str, value: &str| {
            let start = if text.is_empty() { ["{", ""] } else { [",", self.space] };
            text.extend(start.into_iter().chain(["\"", key, "\":", self.space, value]));
        };
        for (key, id) in ids {
            add(key, id);
        }
        for &(field, number) in numbers {
            if let Some(number) = number.filter(|_| self.is_version_2 || !field.is_wider()) {
                add(field.key(), &spelled(number));
            }
        }
        text + "}"
    }

    fn list(&self, key: &str, items: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
        let end = if items.len() == 0 { "" } else { self.line };
        let mut text = self.pair(key, "[");
        for (at, item) in items.enumerate() {
            text.extend([if at == 0 { "" } else { "," }, self.indent, item.as_ref()]);
        }
        text + end + "]"
    }

    fn offline(&self, entry: &OfflineEntry) -> String {
        let OfflineEntry { id, weight, capacity, budget, patience } = entry;
        let numbers = [
            (Field::Weight, unless_one(weight)),
            (Field::Capacity, capacity.as_ref()),
            (Field::Budget, budget.as_ref()),
            (Field::OfflinePatience, patience.as_ref()),
        ];
        self.object(&[("id", &string(id))], &numbers)
    }

    fn online(&self, entry: &OnlineEntry) -> String {
        let OnlineEntry { id, patience, rate, probe_budget, leave } = entry;
        let is_needed = |patience: &&Number| entry.has_other_limit() || **patience != Number::ONE;
        let numbers = [
            (Field::Patience, patience.as_ref().filter(is_needed)),
            (Field::Rate, unless_one(rate)),
            (Field::ProbeBudget, probe_budget.as_ref()),
            (Field::Leave, leave.as_ref()),
        ];
        self.object(&[("id", &string(id))], &numbers)
    }
}

/// Writes a graph. With `pretty`, it has one vertex, edge or arrival a line. Otherwise it is as
/// short as it can be.
pub(crate) fn write_json(doc: &Document, pretty: bool) -> String {
    let Document { title, offline, online, edges, rounds, vocabulary, log } = doc;
    let (space, line, indent) = if pretty { (" ", "\n  ", "\n    ") } else { ("", "", "") };
    let writer = JsonWriter { space, line, indent, is_version_2: doc.needs_version_2() };
    // The page saves a graph after each edit, so an id is escaped once for its edges and arrivals.
    let offline_ids: Vec<String> = offline.iter().map(|u| string(&u.id)).collect();
    let online_ids: Vec<String> = online.iter().map(|v| string(&v.id)).collect();
    let edge = |EdgeEntry { u, v, p, weight, cost }: &EdgeEntry| {
        writer.object(
            &[("offline", &offline_ids[*u]), ("online", &online_ids[*v])],
            &[(Field::P, Some(p)), (Field::Weight, weight.as_ref()), (Field::Cost, cost.as_ref())],
        )
    };
    let mut top = vec![writer.pair("version", if writer.is_version_2 { "2" } else { "1" })];
    if !title.is_empty() {
        top.push(writer.pair("title", &string(title)));
    }
    top.extend(vocabulary.given().map(|(key, word)| writer.pair(key, &string(word))));
    top.push(writer.list("offline", offline.iter().map(|entry| writer.offline(entry))));
    top.push(writer.list("online", online.iter().map(|entry| writer.online(entry))));
    top.push(writer.list("edges", edges.iter().map(edge)));
    if let Some(rounds) = rounds {
        top.push(writer.pair("rounds", &spelled(rounds)));
    }
    if let Some(log) = log {
        top.push(writer.list("arrivals", log.iter().map(|&v| &online_ids[v])));
    }
    let end = if pretty { "\n}\n" } else { "}" };
    format!("{{{line}{}{end}", joined(top, &format!(",{line}")))
}
