//! Files that list nodes and links with attributes, and leave the two sides to be found.
//!
//! `graphml` and `node_link` each fill a [`Network`], `sides` decides which of its nodes are
//! online, and this module turns it into records. `writing` writes both formats.

pub(super) mod graphml;
pub(super) mod node_link;
mod sides;
mod writing;

use super::cell::{Profile, numeric};
use super::json_reader::{Reader, label};
use super::names::{Sense, field_hinted, field_named, is_percentage, role_named, sense};
use super::reading::{ReadingNotes, Topic};
use super::records::{self, ByField, EdgeRecord, FIELDS, Meanings, Place};
use super::repeats::Repeats;
use super::vertex_numbers::{Owner, meaning};
use crate::display::markup::abridged;
use crate::model::{Builder, Document, Error, Field, Log, Vocabulary, limits, quote};
use indexmap::IndexMap;
pub(super) use sides::colour;
use std::borrow::Cow;
use std::collections::HashMap;
pub(crate) use writing::{write_graphml, write_node_link};

/// More kinds of attribute than this are not kept.
const MOST_NAMES: usize = 64;
/// Attributes that NetworkX and Cytoscape give every link.
const BOOKKEEPING: [&str; 4] = ["key", "id", "SUID", "selected"];

/// The attributes of all nodes, or of all links. Each name has the values of those that have it, in
/// their order.
#[derive(Default)]
struct Attributes<'a>(IndexMap<String, Vec<(usize, Cow<'a, str>)>>);

impl<'a> Attributes<'a> {
    /// Gives node or link number `owner` a value, unless it has one. Owners must come in order.
    fn set(&mut self, name: &str, owner: usize, value: Cow<'a, str>) {
        if !self.0.contains_key(name)
            && (self.0.len() < MOST_NAMES || field_named(name).is_some() || name == "bipartite")
        {
            self.0.insert(name.into(), Vec::new());
        }
        if let Some(values) = self.0.get_mut(name)
            && values.last().is_none_or(|&(last, _)| last < owner)
        {
            values.push((owner, value));
        }
    }

    /// The owner's value, or empty text where it is not given.
    fn get(&self, name: Option<&str>, owner: usize) -> &str {
        let values = name.and_then(|name| self.0.get(name)).map_or(&[][..], Vec::as_slice);
        let Ok(at) = values.binary_search_by_key(&owner, |&(owner, _)| owner) else { return "" };
        let (_, value) = &values[at];
        value
    }

    /// The attribute that holds a field. One whose name only hints at it is taken with a warning.
    fn name_of(&self, field: Field, notes: &mut ReadingNotes) -> Option<&str> {
        let names = || self.0.keys().map(String::as_str);
        names().find(|name| field_named(name) == Some(field)).or_else(|| {
            let name = names().find(|name| field_hinted(name) == Some(field))?;
            notes.warn(format!("The attribute {} was read as {}.", quote(name), field.name()));
            Some(name)
        })
    }

    fn profile(&self, name: &str) -> Profile {
        Profile::of(self.0[name].iter().map(|(_, value)| &**value))
    }
}

/// A graph as its file gives it, before its sides are known.
#[derive(Default)]
struct Network<'a> {
    title: String,
    rounds: String,
    /// The log, as a JSON list of nodes. Empty if there is none.
    arrivals: String,
    vocabulary: Vocabulary,
    ids: Vec<Cow<'a, str>>,
    of_nodes: Attributes<'a>,
    /// Each link's source and target, as places in `ids`.
    links: Vec<[usize; 2]>,
    of_links: Attributes<'a>,
}

impl Network<'_> {
    /// The attributes that hold p and weight, and the role of a lone one.
    fn link_values<'n>(
        &self,
        notes: &mut ReadingNotes<'n>,
    ) -> ([Option<&str>; 2], Option<&'n str>) {
        let links = &self.of_links;
        let mut names = [Field::P, Field::Weight].map(|field| links.name_of(field, notes));
        let others = |names: [Option<&str>; 2]| {
            links
                .0
                .keys()
                .map(String::as_str)
                .filter(|&name| !names.contains(&Some(name)) && !BOOKKEEPING.contains(&name))
                .filter(|&name| field_named(name) != Some(Field::Cost))
                .collect::<Vec<_>>()
        };
        let is_numeric = |name: &&str| {
            let profile = links.profile(name);
            profile.words == 0 && profile.filled > 0
        };
        let numbers: Vec<&str> = others(names).into_iter().filter(is_numeric).collect();
        let is_announced = |name: &&str| {
            matches!(sense(name), Some(Sense::Success | Sense::Failure))
                && links.profile(name).looks_like_probabilities()
        };
        if names[0].is_none()
            && let Some(name) = numbers.iter().copied().find(is_announced)
        {
            names[0] = Some(name);
            notes.warn(format!("The probabilities were taken from the attribute {}.", quote(name)));
        }
        let role = match (names, &numbers[..]) {
            ([None, Some(_)], _) => Some(notes.settle(Topic::Third, "weight")),
            ([None, None], &[only]) => {
                names[1] = Some(only);
                notes.warn(format!("The values were taken from the attribute {}.", quote(only)));
                let guess =
                    role_named(only).unwrap_or_else(|| links.profile(only).likeliest_role());
                Some(notes.settle(Topic::Third, guess))
            }
            _ => None,
        };
        if !others(names).is_empty() {
            notes.warn(format!(
                "These attributes of the links were ignored: {}. To use one, name it “p”, \
                 “weight” or “probe_cost”.",
                abridged(others(names).into_iter().map(quote), ", ")
            ));
        }
        (names, role)
    }

    /// The attribute that holds each field of the vertices, and the links' probe costs. It warns of
    /// a value on the wrong side.
    fn field_names(&self, is_online: &[bool], notes: &mut ReadingNotes) -> ByField<Option<&str>> {
        let nodes = &self.of_nodes;
        let is_own = (0..self.ids.len()).all(|node| sides::is_stated(self, node));
        FIELDS.map(|field| {
            let name = match field {
                Field::P => None,
                Field::Cost => self.of_links.name_of(field, notes),
                _ => nodes.name_of(field, notes),
            }?;
            if field.is_wider() && !is_own {
                notes.warn(format!(
                    "The attribute {} was read as {}.",
                    quote(name),
                    meaning(field)
                ));
            }
            let belongs_online = Owner::of(field) == Owner::Online;
            let is_astray = |&node: &usize| {
                is_online[node] != belongs_online
                    && numeric(nodes.get(Some(name), node))
                        .is_some_and(|value| value != 1.0 || field.is_wider())
            };
            if field != Field::Cost
                && let Some(node) = (0..self.ids.len()).find(is_astray)
            {
                let side = if belongs_online { "online" } else { "offline" };
                notes.warn(format!(
                    "The {} of {} was ignored, since only {side} vertices have one.",
                    quote(name),
                    quote(&self.ids[node])
                ));
            }
            Some(name)
        })
    }

    /// Gives `doc` the log, if there is one. `types` has each online node's vertex, by their ids.
    fn with_log(
        &self,
        doc: Document,
        types: &HashMap<&str, &str>,
        notes: &mut ReadingNotes,
    ) -> Result<Document, Error> {
        if !self.arrivals.starts_with('[') {
            if !self.arrivals.is_empty() {
                notes.warn("The graph's “arrivals” was ignored, since it is not a list.".into());
            }
            return Ok(doc);
        }
        let refusal = |cause: String| Error::at("the graph's “arrivals”", cause);
        let nodes = Reader::new(&self.arrivals).top_list(limits::LOG);
        let nodes = nodes.map_err(|error| refusal(error.to_string()))?;
        let mut builder = Builder::with_vertices_of(doc);
        let arrivals = nodes.into_iter().map(label).map(|node| {
            builder
                .online(types.get(&*node).copied().unwrap_or(&node))
                .map_err(|cause| refusal(cause.0))
        });
        let log: Log = arrivals.collect::<Result<_, _>>()?;
        Ok(Document { log: Some(log), ..builder.doc })
    }

    /// Finds the sides, and assembles a record for each node and then for each link.
    fn document(&self, notes: &mut ReadingNotes) -> Result<Document, Error> {
        let is_online = sides::online(self, notes)?;
        let nodes = &self.of_nodes;
        let fields = self.field_names(&is_online, notes);
        let [_, weight, ..] = fields;
        // The numbers of the node or link at this place that belong to `owner`.
        let values = |owner: Owner, at: usize| -> ByField<&str> {
            let attributes = if owner == Owner::Edge { &self.of_links } else { nodes };
            std::array::from_fn(|slot| {
                attributes.get(fields[slot].filter(|_| Owner::of(FIELDS[slot]) == owner), at)
            })
        };
        let (names, role) = self.link_values(notes);
        let is_failure =
            role == Some("failure") || names[0].and_then(sense) == Some(Sense::Failure);
        // Where probelab had to make an id unique, it kept the vertex's own as its name.
        let id = |node: usize| {
            let name = nodes.get(Some("name"), node);
            if !name.is_empty() && sides::is_stated(self, node) { name } else { &*self.ids[node] }
        };
        let record = |at: usize| match at.checked_sub(self.ids.len()) {
            None if is_online[at] => EdgeRecord {
                place: Place::new("node", at + 1),
                online: Some(id(at)),
                offline: None,
                values: values(Owner::Online, at),
            },
            None => EdgeRecord {
                place: Place::new("node", at + 1),
                online: None,
                offline: Some(id(at)),
                values: values(Owner::Offline, at),
            },
            Some(link) => {
                let [source, target] = self.links[link];
                let [p, link_weight] = names.map(|name| self.of_links.get(name, link));
                let offline_end = if is_online[source] { target } else { source };
                let is_inherited = link_weight == nodes.get(weight, offline_end);
                let mut values = values(Owner::Edge, link);
                [values[0], values[1]] = match role {
                    Some("p" | "failure") => [link_weight, ""],
                    Some("weight") => ["", link_weight],
                    Some(_) => ["", ""],
                    None if is_inherited => [p, ""],
                    None => [p, link_weight],
                };
                let record = EdgeRecord {
                    place: Place::new("link", link + 1),
                    online: Some(id(source)),
                    offline: Some(id(target)),
                    values,
                };
                record.turned(!is_online[source])
            }
        };
        let mut doc = records::assemble(
            self.ids.len() + self.links.len(),
            &record,
            &|_, field| field.name().into(),
            Meanings {
                is_strict: true,
                is_failure,
                says_percent: names[0].is_some_and(is_percentage),
            },
            Repeats::new("same", notes),
            notes,
        )?;
        if doc.online.len() + doc.offline.len() < self.ids.len() {
            notes.warn("Some nodes of one side have the same name, and were merged.".into());
        }
        doc.title.clone_from(&self.title);
        doc.vocabulary.clone_from(&self.vocabulary);
        if !self.rounds.is_empty() {
            let refusal = |cause| Error::at("the graph's “rounds”", cause);
            doc.rounds = Some(Field::Rounds.read(&self.rounds).map_err(refusal)?);
        }
        let types = (0..self.ids.len()).filter(|&node| is_online[node]);
        self.with_log(doc, &types.map(|node| (&*self.ids[node], id(node))).collect(), notes)
    }
}
