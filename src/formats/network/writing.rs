//! GraphML and NetworkX's node-link JSON, out. Both have the same nodes, links and attributes.

use crate::display::markup::joined;
use crate::model::{Document, Number, Refusal, quote};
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
        let online: HashSet<&str> = doc.online.iter().map(|v| &*v.id).collect();
        let is_prefixed = doc.offline.iter().any(|u| online.contains(&*u.id));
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
        let with = |mut node: Map<String, Value>, numbers: &[(&str, &Number)]| {
            node.extend(numbers.iter().map(|&(name, number)| (name.into(), number.value.into())));
            node
        };
        let online = doc.online.iter().map(|v| {
            with(
                node("online", &v.id),
                &[("patience", v.effective_patience().unwrap_or(&Number::ONE)), ("rate", &v.rate)],
            )
        });
        let offline =
            doc.offline.iter().map(|u| with(node("offline", &u.id), &[("weight", &u.weight)]));
        let links = doc.edges.iter().map(|edge| {
            let ends = json!({
                "source": id("online", &doc.online[edge.v].id),
                "target": id("offline", &doc.offline[edge.u].id),
            });
            with(keys(ends), &[("p", &edge.p), ("weight", doc.weight_of(edge))])
        });
        let mut graph = keys(json!({
            "name": (!doc.title.is_empty()).then_some(&doc.title),
            "rounds": doc.rounds.as_ref().map(|rounds| rounds.value),
        }));
        graph.extend(doc.vocabulary.given().map(|(key, word)| (key.into(), word.into())));
        Self { graph, nodes: online.chain(offline).collect(), links: links.collect() }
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
            text += &format!(
                "  <key id=\"{scope}-{name}\" for=\"{scope}\" attr.name=\"{name}\" \
                 attr.type=\"{kind}\"/>\n"
            );
        }
    }
    for (name, _) in doc.vocabulary.given() {
        text += &format!(
            "  <key id=\"graph-{name}\" for=\"graph\" attr.name=\"{name}\" \
             attr.type=\"string\"/>\n"
        );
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
