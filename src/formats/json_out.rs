//! Writes probelab's own JSON, which is version 1 of the instance format.

use crate::display::markup::joined;
use crate::model::{Document, Number};

/// The text as a JSON string, with its quotation marks.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Writes a graph. With `pretty`, it has one vertex or edge a line. Otherwise it is as short as it
/// can be.
pub(crate) fn write_json(doc: &Document, pretty: bool) -> String {
    let (space, line, indent) = if pretty { (" ", "\n  ", "\n    ") } else { ("", "", "") };
    let pair = |key: &str, value: String| Some(format!("\"{key}\":{space}{value}"));
    let spelled = |number: &Number| number.spelling().map_or_else(|| number.to_string(), string);
    let number = |key: &str, number: &Number| pair(key, spelled(number));
    let unless_one =
        |key: &str, value: &Number| if *value == Number::ONE { None } else { number(key, value) };
    let join =
        |pairs: &[Option<String>], gap: &str| joined(pairs.iter().flatten(), &format!(",{gap}"));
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
                v.patience.as_ref().and_then(|patience| number("patience", patience)),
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
    let mut top = vec![pair("version", "1".into())];
    if !doc.title.is_empty() {
        top.push(pair("title", string(&doc.title)));
    }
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
