//! NetworkX's node-link JSON, with its edges under `links` or `edges`.

use super::json_reader::{Object, Reader, object, text};
use super::reading::{Notes, Topic};
use super::records::{self, Record};
use crate::model::{Document, Error, Field, limits, quote};
use serde_json::value::RawValue;
use std::{borrow::Cow, collections::HashMap};

type Values<'a> = [Cow<'a, str>; 4];

struct Node<'a> {
    id: Cow<'a, str>,
    values: Values<'a>,
    is_first: Option<bool>,
    neighbours: Vec<usize>,
}

/// Any JSON value can name a node; tuples come as lists.
fn label(raw: &RawValue) -> Cow<'_, str> {
    text(raw).unwrap_or(raw.get().into())
}

fn values<'a>(keys: &Object<'a>) -> Values<'a> {
    records::FIELDS.map(|field| {
        keys.0
            .iter()
            .find(|(key, raw)| records::field_named(key) == Some(field) && raw.get() != "null")
            .map_or("".into(), |entry| label(entry.1))
    })
}

/// Gives a side to the nodes that have none, opposite to a neighbour's. A new component starts at a link's source.
fn colour(nodes: &mut [Node], sources: impl Iterator<Item = usize>) {
    let known: Vec<usize> = (0..nodes.len()).filter(|&at| nodes[at].is_first.is_some()).collect();
    for start in known.into_iter().chain(sources) {
        nodes[start].is_first.get_or_insert(true);
        let mut waiting = vec![start];
        while let Some(at) = waiting.pop() {
            for other in std::mem::take(&mut nodes[at].neighbours) {
                if nodes[other].is_first.is_none() {
                    nodes[other].is_first = nodes[at].is_first.map(|side| !side);
                    waiting.push(other);
                }
            }
        }
    }
}

pub(super) fn read<'a>(reader: &Reader<'a>, top: &Object<'a>, notes: &mut Notes) -> Result<Document, Error> {
    let (mut nodes, mut places): (Vec<Node>, HashMap<Cow<str>, usize>) = Default::default();
    for (at, raw) in reader.list(top, "nodes", 2 * limits::VERTICES)?.into_iter().enumerate() {
        let refusal = |cause: String| Error::at(reader.place(raw, format_args!("nodes[{at}]")), cause);
        let keys = object(raw).map_err(|cause| refusal(cause.0))?;
        let id = label(keys.get("id").ok_or_else(|| refusal("“id” is missing; add it".into()))?);
        if places.insert(id.clone(), at).is_some() {
            return Err(refusal(format!("the id {} is already used; give each node its own", quote(&id))));
        }
        let is_first = keys.get("bipartite").map(|side| ["0", "0.0", "false", "online"].contains(&&*label(side)));
        nodes.push(Node { id, values: values(&keys), is_first, neighbours: Vec::new() });
    }
    let list = if top.get("links").is_some() { "links" } else { "edges" };
    let raws = reader.list(top, list, limits::EDGES)?;
    let refusal = |at: usize, cause: String| Error::at(reader.place(raws[at], format_args!("{list}[{at}]")), cause);
    let mut links: Vec<(usize, usize, Values)> = Vec::new();
    for (at, raw) in raws.iter().enumerate() {
        let keys = object(raw).map_err(|cause| refusal(at, cause.0))?;
        let end = |key: &str| {
            let id = label(keys.get(key).ok_or_else(|| refusal(at, format!("“{key}” is missing; add it")))?);
            places
                .get(&id)
                .copied()
                .ok_or_else(|| refusal(at, format!("no node has the id {}; list it under “nodes”", quote(&id))))
        };
        let (source, target) = (end("source")?, end("target")?);
        nodes[source].neighbours.push(target);
        nodes[target].neighbours.push(source);
        links.push((source, target, values(&keys)));
    }
    colour(&mut nodes, links.iter().map(|link| link.0));
    if let Some(at) = links.iter().position(|link| nodes[link.0].is_first == nodes[link.1].is_first) {
        let (source, target) = (quote(&nodes[links[at].0].id), quote(&nodes[links[at].1].id));
        return Err(refusal(
            at,
            format!("{source} and {target} are on the same side, so the graph is not bipartite; remove the link"),
        ));
    }

    let first_is_online = notes.settle(Topic::Online, "first") == "first";
    let is_online = |node: &Node| node.is_first.unwrap_or(true) == first_is_online;
    let only_weights = links.iter().all(|link| link.2[0].is_empty()) && links.iter().any(|link| !link.2[1].is_empty());
    let role = notes.settle_if(only_weights, Topic::Third, "weight");
    let record = |at: usize| match nodes.get(at) {
        Some(node) if is_online(node) => Record {
            place: ("node", at + 1),
            online: Some(&node.id),
            offline: None,
            values: ["", "", &node.values[2], &node.values[3]],
        },
        Some(node) => Record {
            place: ("node", at + 1),
            online: None,
            offline: Some(&node.id),
            values: ["", &node.values[1], "", ""],
        },
        None => {
            let (source, target, values) = &links[at - nodes.len()];
            let (v, u) = if is_online(&nodes[*source]) { (source, target) } else { (target, source) };
            let values =
                if only_weights { records::with_role(role, &values[1]) } else { [&values[0], &values[1], "", ""] };
            Record {
                place: ("link", at - nodes.len() + 1),
                online: Some(&nodes[*v].id),
                offline: Some(&nodes[*u].id),
                values,
            }
        }
    };
    let mut doc = records::assemble(nodes.len() + links.len(), &record, &|_, field: Field| field.name().into(), notes)?;
    doc.title =
        top.get("graph").and_then(|raw| object(raw).ok()?.get("name")).map(label).unwrap_or_default().into_owned();
    Ok(doc)
}
