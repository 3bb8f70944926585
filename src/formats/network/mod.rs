//! Files that list nodes and links with attributes, and leave the two sides to be found.

pub(super) mod graphml;
pub(super) mod node_link;
mod sides;
mod writing;

use super::cell::{Profile, numeric};
use super::names::{field_hinted, field_named};
use super::reading::{Notes, Topic};
use super::records::{self, Record, with_role};
use crate::display::markup::abridged;
use crate::model::{Document, Error, Field, quote};
use indexmap::IndexMap;
pub(super) use sides::colour;
use std::borrow::Cow;
pub(crate) use writing::{write_graphml, write_node_link};

/// More kinds of attribute than this are not kept.
const MOST_NAMES: usize = 64;

/// The attributes of all nodes, or of all links. Each name has the values of those that have it, in
/// their order.
#[derive(Default)]
struct Attributes<'a>(IndexMap<String, Vec<(usize, Cow<'a, str>)>>);

impl<'a> Attributes<'a> {
    fn set(&mut self, name: &str, owner: usize, value: Cow<'a, str>) {
        if !self.0.contains_key(name)
            && (self.0.len() < MOST_NAMES || field_named(name).is_some() || name == "bipartite")
        {
            self.0.insert(name.into(), Vec::new());
        }
        self.0
            .get_mut(name)
            .into_iter()
            .filter(|values| values.last().is_none_or(|last| last.0 < owner))
            .for_each(|values| values.push((owner, value.clone())));
    }

    /// Empty where it is not given.
    fn get(&self, name: Option<&str>, owner: usize) -> &str {
        let values = name.and_then(|name| self.0.get(name)).map_or(&[][..], Vec::as_slice);
        values.binary_search_by_key(&owner, |own| own.0).map_or("", |at| &values[at].1)
    }

    fn name_of(&self, field: Field, notes: &mut Notes) -> Option<&str> {
        let names = || self.0.keys().map(String::as_str);
        names().find(|name| field_named(name) == Some(field)).or_else(|| {
            let name = names().find(|name| field_hinted(name) == Some(field))?;
            notes.warn(format!("The attribute {} was read as {}.", quote(name), field.name()));
            Some(name)
        })
    }

    fn profile(&self, name: &str) -> Profile {
        Profile::of(self.0[name].iter().map(|own| &*own.1))
    }
}

#[derive(Default)]
struct Network<'a> {
    title: String,
    rounds: String,
    vocabulary: crate::model::Vocabulary,
    ids: Vec<Cow<'a, str>>,
    of_nodes: Attributes<'a>,
    links: Vec<[usize; 2]>,
    of_links: Attributes<'a>,
}

impl Network<'_> {
    /// The attributes that hold p and weight, and the role of a lone one.
    fn link_values<'n>(&self, notes: &mut Notes<'n>) -> ([Option<&str>; 2], Option<&'n str>) {
        let links = &self.of_links;
        let mut names = [Field::P, Field::Weight].map(|field| links.name_of(field, notes));
        let others = |names: [Option<&str>; 2]| {
            links
                .0
                .keys()
                .map(String::as_str)
                .filter(|&name| !names.contains(&Some(name)) && !["key", "id"].contains(&name))
                .collect::<Vec<_>>()
        };
        let numbers: Vec<&str> =
            others(names).into_iter().filter(|name| links.profile(name).words == 0).collect();
        let role = match (names, &numbers[..]) {
            ([None, Some(_)], _) => Some(notes.settle(Topic::Third, "weight")),
            ([None, None], &[only]) => {
                names[1] = Some(only);
                notes.warn(format!("The values were taken from the attribute {}.", quote(only)));
                Some(notes.settle(Topic::Third, links.profile(only).likeliest_role()))
            }
            _ => None,
        };
        if !others(names).is_empty() {
            notes.warn(format!(
                "These attributes of the links were ignored: {}. Only “p” and “weight” are read.",
                abridged(others(names).into_iter().map(quote), ", ")
            ));
        }
        (names, role)
    }

    fn document(&self, notes: &mut Notes) -> Result<Document, Error> {
        let (is_online, nodes) = (sides::online(self, notes)?, &self.of_nodes);
        let [weight, patience, rate] =
            [Field::Weight, Field::Patience, Field::Rate].map(|field| nodes.name_of(field, notes));
        for (name, belongs_online) in [(weight, false), (patience, true), (rate, true)] {
            let is_astray = |&node: &usize| {
                is_online[node] != belongs_online
                    && numeric(nodes.get(name, node)).is_some_and(|value| value != 1.0)
            };
            if let Some((name, node)) = name.zip((0..self.ids.len()).find(is_astray)) {
                let side = if belongs_online { "online" } else { "offline" };
                notes.warn(format!(
                    "The {} of {} was ignored, since only {side} vertices have one.",
                    quote(name),
                    quote(&self.ids[node])
                ));
            }
        }
        let (names, role) = self.link_values(notes);
        // Where probelab had to make an id unique, it kept the vertex's own as its name.
        let id = |node: usize| {
            Some(nodes.get(Some("name"), node))
                .filter(|name| !name.is_empty() && sides::is_stated(self, node))
                .unwrap_or(&self.ids[node])
        };
        let record = |at: usize| match at.checked_sub(self.ids.len()) {
            None if is_online[at] => Record {
                place: ("node", at + 1),
                online: Some(id(at)),
                offline: None,
                values: ["", "", nodes.get(patience, at), nodes.get(rate, at)],
            },
            None => Record {
                place: ("node", at + 1),
                online: None,
                offline: Some(id(at)),
                values: ["", nodes.get(weight, at), "", ""],
            },
            Some(link) => {
                let ([source, target], [p, own]) =
                    (self.links[link], names.map(|name| self.of_links.get(name, link)));
                let is_inherited =
                    own == nodes.get(weight, if is_online[source] { target } else { source });
                let values = role
                    .map_or([p, if is_inherited { "" } else { own }, "", ""], |role| {
                        with_role(role, own)
                    });
                Record::turned(
                    Record {
                        place: ("link", link + 1),
                        online: Some(id(source)),
                        offline: Some(id(target)),
                        values,
                    },
                    !is_online[source],
                )
            }
        };
        let mut doc = records::assemble(
            self.ids.len() + self.links.len(),
            &record,
            &|_, field| field.name().into(),
            "same",
            notes,
        )?;
        if doc.online.len() + doc.offline.len() < self.ids.len() {
            notes.warn("Some nodes of one side have the same name, and were merged.".into());
        }
        doc.title.clone_from(&self.title);
        doc.vocabulary.clone_from(&self.vocabulary);
        doc.rounds = (!self.rounds.is_empty())
            .then(|| Field::Rounds.read(&self.rounds))
            .transpose()
            .map_err(|cause| Error::at("the graph's “rounds”", cause))?;
        Ok(doc)
    }
}
