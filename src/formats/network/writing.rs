//! GraphML and NetworkX's node-link JSON, out. Both have the same nodes, links and attributes.

use crate::display::markup::joined;
use crate::formats::records::FIELDS;
use crate::model::{Document, EdgeEntry, Field, Number, OfflineEntry, OnlineEntry, Refusal, quote};
use serde_json::{Map, Value, json};
use std::collections::HashSet;

/// The attributes of a graph, of its nodes and of its links. In these formats, ids must differ
/// across the sides. If any do not, each gets its side in front, and keeps its own as `name`.
struct Listing {
    graph: Map<String, Value>,
    nodes: Vec<Map<String, Value>>,
    links: Vec<Map<String, Value>>,
}

/// The entries of a JSON object that are not null.
fn keys(value: Value) -> Map<String, Value> {
    let Value::Object(mut keys) = value else { return Map::new() };
    keys.retain(|_, value| !value.is_null());
    keys
}

impl Listing {
    fn new(doc: &Document) -> Self {
        // Each struct is taken apart in full, so that a new field cannot be left out.
        let Document { title, offline, online, edges, rounds, vocabulary, log } = doc;
        let online_ids: HashSet<&str> = online.iter().map(|v| &*v.id).collect();
        let is_prefixed = offline.iter().any(|u| online_ids.contains(&*u.id));
        let id =
            |side: &str, id: &str| if is_prefixed { format!("{side}:{id}") } else { id.into() };
        let node = |side: &str, name: &str| {
            keys(json!({
                "id": id(side, name),
                "name": is_prefixed.then_some(name),
                "bipartite": u8::from(side == "offline"),
                "side": side,
            }))
        };
        let with = |mut node: Map<String, Value>, numbers: &[(Field, Option<&Number>)]| {
            let given = |&(field, number): &(Field, Option<&Number>)| {
                Some((field.name().into(), number?.value.into()))
            };
            node.extend(numbers.iter().filter_map(given));
            node
        };
        let online_nodes = online.iter().map(|entry| {
            let OnlineEntry { id, patience: _, rate, probe_budget, leave } = entry;
            let numbers = [
                (Field::Patience, entry.effective_patience()),
                (Field::Rate, Some(rate)),
                (Field::ProbeBudget, probe_budget.as_ref()),
                (Field::Leave, leave.as_ref()),
            ];
            with(node("online", id), &numbers)
        });
        let offline_nodes = offline.iter().map(|entry| {
            let OfflineEntry { id, weight, capacity, budget, patience } = entry;
            let numbers = [
                (Field::Weight, Some(weight)),
                (Field::Capacity, capacity.as_ref()),
                (Field::Budget, budget.as_ref()),
                (Field::OfflinePatience, patience.as_ref()),
            ];
            with(node("offline", id), &numbers)
        });
        let links = edges.iter().map(|edge| {
            let EdgeEntry { u, v, p, weight: _, cost } = edge;
            let ends = json!({
                "source": id("online", &online[*v].id),
                "target": id("offline", &offline[*u].id),
            });
            let numbers = [
                (Field::P, Some(p)),
                (Field::Weight, Some(doc.weight_of(edge))),
                (Field::Cost, cost.as_ref()),
            ];
            with(keys(ends), &numbers)
        });
        let mut graph = keys(json!({
            "name": (!title.is_empty()).then_some(title),
            "rounds": rounds.as_ref().map(|rounds| rounds.value),
        }));
        graph.extend(vocabulary.given().map(|(key, word)| (key.into(), word.into())));
        if let Some(log) = log {
            let arrivals = log.iter().map(|&v| id("online", &online[v].id));
            graph.insert("arrivals".into(), arrivals.collect());
        }
        Self { graph, nodes: online_nodes.chain(offline_nodes).collect(), links: links.collect() }
    }
}

/// Writes NetworkX's node-link JSON. The links stand under `edges`, where NetworkX looks from its
/// release 3.6 on.
pub(crate) fn write_node_link(doc: &Document) -> String {
    let Listing { graph, nodes, links } = Listing::new(doc);
    let list = |items: Vec<Map<String, Value>>| {
        joined(items.into_iter().map(|keys| format!("\n    {}", Value::Object(keys))), ",")
    };
    let (graph, nodes, links) = (Value::Object(graph), list(nodes), list(links));
    format!(
        "{{\n  \"directed\": false,\n  \"multigraph\": false,\n  \"graph\": {graph},\n  \
         \"nodes\": [{nodes}\n  ],\n  \"edges\": [{links}\n  ]\n}}\n"
    )
}

/// XML readers turn a raw tab or line end in an attribute into a space.
fn escaped(value: &Value) -> String {
    let text = value.as_str().map_or_else(|| value.to_string(), String::from);
    quick_xml::escape::escape(text)
        .replace('\t', "&#9;")
        .replace('\n', "&#10;")
        .replace('\r', "&#13;")
}

/// Writes GraphML. It refuses a graph whose text has a character that XML cannot hold.
pub(crate) fn write_graphml(doc: &Document) -> Result<String, Refusal> {
    let is_illegal =
        |c: char| c < ' ' && !"\t\n\r".contains(c) || matches!(c, '\u{fffe}' | '\u{ffff}');
    let ids = doc.online.iter().map(|v| &*v.id).chain(doc.offline.iter().map(|u| &*u.id));
    let mut texts = ids.chain([&*doc.title]).chain(doc.vocabulary.given().map(|(_, word)| word));
    if let Some(text) = texts.find(|text| text.contains(is_illegal)) {
        return Err(Refusal::Unsuited(format!(
            "{} has a control character, which XML cannot hold. Rename it, or export JSON.",
            quote(text)
        )));
    }
    let Listing { graph, nodes, links } = Listing::new(doc);
    let mut text = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    let mut declare = |scope: &str, name: &str, kind: &str| {
        text += &format!(
            "  <key id=\"{scope}-{name}\" for=\"{scope}\" attr.name=\"{name}\" \
             attr.type=\"{kind}\"/>\n"
        );
    };
    for (scope, names) in [
        ("graph", "name rounds"),
        ("node", "name bipartite side patience rate weight"),
        ("edge", "p weight"),
    ] {
        for name in names.split(' ') {
            let kind = match name {
                "name" | "side" => "string",
                "bipartite" => "int",
                _ => "double",
            };
            declare(scope, name, kind);
        }
    }
    for (name, _) in doc.vocabulary.given() {
        declare("graph", name, "string");
    }
    for name in FIELDS.into_iter().filter(|field| field.is_wider()).map(Field::name) {
        for (scope, owners) in [("node", &nodes), ("edge", &links)] {
            if owners.iter().any(|keys| keys.contains_key(name)) {
                declare(scope, name, "double");
            }
        }
    }
    // GraphML has no lists, so the log is the text of a JSON list.
    if doc.log.is_some() {
        declare("graph", "arrivals", "string");
    }
    let data = |scope: &str, keys: &Map<String, Value>| -> String {
        keys.iter()
            .filter(|(name, _)| !["id", "source", "target"].contains(&name.as_str()))
            .map(|(name, value)| format!("<data key=\"{scope}-{name}\">{}</data>", escaped(value)))
            .collect()
    };
    text += &format!("  <graph edgedefault=\"undirected\">{}\n", data("graph", &graph));
    text.extend(nodes.iter().map(|node| {
        format!("    <node id=\"{}\">{}</node>\n", escaped(&node["id"]), data("node", node))
    }));
    text.extend(links.iter().map(|link| {
        format!(
            "    <edge source=\"{}\" target=\"{}\">{}</edge>\n",
            escaped(&link["source"]),
            escaped(&link["target"]),
            data("edge", link)
        )
    }));
    Ok(text + "  </graph>\n</graphml>\n")
}
