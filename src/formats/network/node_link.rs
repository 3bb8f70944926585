//! NetworkX's JSON: `node_link_data` with its links under `links` or `edges`, and `adjacency_data`.

use super::Network;
use crate::formats::json_reader::{Object, Reader, items, label, object};
use crate::formats::reading::ReadingNotes;
use crate::model::{Document, Error, Term, limits, quote};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// NetworkX writes the graph's attributes as an object, or as a list of pairs.
fn graph_attribute(top: &Object, name: &str) -> Option<String> {
    let raw = top.get("graph")?;
    let in_pairs = || {
        items(raw, 200)
            .ok()?
            .into_iter()
            .filter_map(|pair| items(pair, 2).ok())
            .find(|pair| pair.len() == 2 && label(pair[0]) == name)
            .map(|pair| pair[1])
    };
    object(raw)
        .ok()
        .and_then(|keys| keys.get(name))
        .or_else(in_pairs)
        .map(|value| label(value).into_owned())
}

/// A link, with its source where the list that it stands in gives that.
type Link<'a> = (Option<usize>, &'a RawValue);

/// The key of the links, and all of them.
fn listed_links<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
) -> Result<(&'static str, Vec<Link<'a>>), Error> {
    let key = ["links", "edges", "adjacency"].into_iter().find(|key| top.get(key).is_some());
    let key = key.ok_or_else(|| {
        Error::new(
            "This JSON has “nodes”, but no “links”, “edges” or “adjacency”. Give its list of \
             edges one of those names.",
        )
    })?;
    let list = reader.list(top, key, limits::EDGES)?;
    if key != "adjacency" {
        return Ok((key, list.into_iter().map(|raw| (None, raw)).collect()));
    }
    let mut links = Vec::new();
    for (source, raw) in list.into_iter().enumerate() {
        let neighbours = items(raw, 2 * limits::EDGES - links.len()).map_err(|cause| {
            Error::at(reader.place(raw, format_args!("adjacency[{source}]")), cause)
        })?;
        links.extend(neighbours.into_iter().map(|raw| (Some(source), raw)));
    }
    Ok((key, links))
}

/// Reads the object `top`, which has a list of `nodes`.
pub(in crate::formats) fn read<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let [title, rounds, arrivals] =
        ["name", "rounds", "arrivals"].map(|name| graph_attribute(top, name).unwrap_or_default());
    let mut network = Network { title, rounds, arrivals, ..Network::default() };
    let mut places = HashMap::<Cow<str>, usize>::new();
    for &term in Term::ALL {
        network.vocabulary.set(term, &graph_attribute(top, term.name()).unwrap_or_default());
    }
    for (at, raw) in reader.list(top, "nodes", 2 * limits::VERTICES)?.into_iter().enumerate() {
        let refusal =
            |cause: String| Error::at(reader.place(raw, format_args!("nodes[{at}]")), cause);
        let keys = object(raw).map_err(|cause| refusal(cause.0))?;
        let id = keys.get("id").or(keys.get("name"));
        let id = label(id.ok_or_else(|| refusal("“id” is missing; add it".into()))?);
        if places.insert(id.clone(), at).is_some() {
            return Err(refusal(format!(
                "the id {} is already used; give each node its own",
                quote(&id)
            )));
        }
        for (name, value) in keys.given() {
            network.of_nodes.set(name, at, label(value));
        }
        network.ids.push(id);
    }
    let (list, raws) = listed_links(reader, top)?;
    // Old releases of NetworkX, and D3, give each end by its place in the list of nodes.
    let is_named = |raw: &RawValue| {
        object(raw).is_ok_and(|keys| {
            ["source", "target"]
                .iter()
                .filter_map(|key| keys.get(key))
                .all(|end| places.contains_key(&label(end)))
        })
    };
    let is_by_place = list != "adjacency"
        && raws.iter().any(|&(_, raw)| !is_named(raw))
        && !places.keys().any(|id| id.parse::<usize>().is_ok());
    let is_directed = top.get("directed").is_some_and(|raw| raw.get() == "true");
    let mut listed = HashSet::new();
    for (at, (source, raw)) in raws.into_iter().enumerate() {
        let refusal = |cause: String| {
            Error::at(reader.place(raw, format_args!("{list}[{}]", source.unwrap_or(at))), cause)
        };
        let keys = object(raw).map_err(|cause| refusal(cause.0))?;
        let end = |key: &str| {
            let raw =
                keys.get(key).ok_or_else(|| refusal(format!("“{key}” is missing; add it")))?;
            let by_place =
                raw.get().parse().ok().filter(|&place: &usize| is_by_place && place < places.len());
            by_place.or(places.get(&label(raw)).copied()).ok_or_else(|| {
                refusal(format!("no node has the id {}; list it under “nodes”", quote(&label(raw))))
            })
        };
        let ends = match source {
            Some(source) if source >= places.len() => {
                return Err(refusal("there are more lists of neighbours than nodes".into()));
            }
            Some(source) => [source, end("id")?],
            None => [end("source")?, end("target")?],
        };
        // An undirected adjacency lists each link from both its ends.
        if source.is_some() && !is_directed {
            if listed.contains(&[ends[1], ends[0]]) {
                continue;
            }
            listed.insert(ends);
        }
        for (name, value) in keys.given().filter(|(name, _)| !["source", "target"].contains(name)) {
            network.of_links.set(name, network.links.len(), label(value));
        }
        network.links.push(ends);
    }
    network.document(notes)
}
