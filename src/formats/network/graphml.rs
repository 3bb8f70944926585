//! GraphML. No entity is expanded but XML's own five, and nothing outside the file is read.

use super::Network;
use crate::formats::names::field_hinted;
use crate::formats::reading::ReadingNotes;
use crate::model::{Document, Error, limits, quote};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use std::collections::{HashMap, HashSet};

/// A declared attribute.
#[derive(Clone)]
struct AttributeKey {
    name: String,
    /// `node`, `edge`, `graph` or `all`.
    scope: String,
}

/// What has been gathered from the XML events so far.
#[derive(Default)]
struct GraphmlParser {
    network: Network<'static>,
    /// The declared attributes, by id.
    keys: HashMap<String, AttributeKey>,
    defaults: Vec<(AttributeKey, String)>,
    /// Each node's place in the network, by id.
    places: HashMap<String, usize>,
    /// Ends by id, with the place in the file, since a node may be declared after its edges.
    ends: Vec<([String; 2], u64)>,
    /// The open elements.
    path: Vec<String>,
    /// The id of the open `key` or `data`, and the text within it.
    key: String,
    text: String,
    graphs: usize,
    /// The open `data` has had a label of yEd's, and the rest of it only says how to draw.
    is_drawing: bool,
    is_by_yed: bool,
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>, String> {
    // Checking for repeated attributes would take quadratic time.
    let found = element
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.as_ref() == name.as_bytes());
    let Some(found) = found else { return Ok(None) };
    match unescape(&String::from_utf8_lossy(&found.value)) {
        Ok(value) => Ok(Some(value.into())),
        Err(error) => Err(error.to_string()),
    }
}

fn required(element: &BytesStart, name: &str) -> Result<String, String> {
    attribute(element, name)?.ok_or_else(|| format!("“{name}” is missing; add it"))
}

impl GraphmlParser {
    fn open(&mut self, element: &BytesStart, position: u64) -> Result<(), String> {
        let name = String::from_utf8_lossy(element.local_name().as_ref()).into_owned();
        match (self.path.last().map_or("", String::as_str), name.as_str()) {
            _ if self.path.len() > 100 => return Err("its elements are nested too deeply".into()),
            ("graphml", "key") if self.keys.len() < 1_000 => {
                let id = required(element, "id")?;
                let name = attribute(element, "attr.name")?.unwrap_or(id.clone());
                let scope = attribute(element, "for")?.unwrap_or("all".into());
                self.keys.insert(
                    id.clone(),
                    AttributeKey { name: name.chars().take(60).collect(), scope },
                );
                self.key = id;
            }
            ("graphml", "graph") if self.graphs == 0 => self.graphs = 1,
            ("graphml" | "node" | "edge", "graph") => {
                return Err("a second or nested graph starts here; save one flat graph".into());
            }
            ("graph", "hyperedge") => {
                return Err("a bipartite graph cannot have a hyperedge; remove it".into());
            }
            ("graph", "node" | "edge")
                if self.places.len() > 2 * limits::VERTICES || self.ends.len() > limits::EDGES =>
            {
                return Err("the graph is too large; the limits are 1,000,000 edges and 100,000 \
                            vertices a side"
                    .into());
            }
            ("graph", "node") => {
                let id = required(element, "id")?;
                if self.places.insert(id.clone(), self.network.ids.len()).is_some() {
                    return Err(format!(
                        "the id {} is already used; give each node its own",
                        quote(&id)
                    ));
                }
                self.network.ids.push(id.into());
            }
            ("graph", "edge") => {
                let ids = [required(element, "source")?, required(element, "target")?];
                self.ends.push((ids, position));
            }
            (_, "data") => {
                self.key = required(element, "key")?;
                self.text.clear();
                self.is_drawing = false;
            }
            ("key", "default") | (_, "NodeLabel" | "EdgeLabel" | "Label.Text") => self.text.clear(),
            _ => {}
        }
        self.path.push(name);
        Ok(())
    }

    /// Gives an attribute to the graph, or to the latest node or edge.
    fn set(&mut self, scope: &str, name: &str, value: String) {
        let network = &mut self.network;
        match (scope, name) {
            ("node", _) if !network.ids.is_empty() => {
                network.of_nodes.set(name, network.ids.len() - 1, value.into())
            }
            ("edge", _) if !self.ends.is_empty() => {
                network.of_links.set(name, self.ends.len() - 1, value.into())
            }
            ("graph", "name") => network.title = value,
            ("graph", "rounds") => network.rounds = value,
            ("graph", "arrivals") => network.arrivals = value,
            ("graph", _) => {
                if let Ok(term) = name.parse() {
                    network.vocabulary.set(term, &value);
                }
            }
            _ => {}
        }
    }

    fn close(&mut self) {
        let name = self.path.pop().unwrap_or_default();
        let parent = self.path.last().cloned().unwrap_or_default();
        match (parent.as_str(), name.as_str()) {
            (_, "NodeLabel" | "EdgeLabel" | "Label.Text") => {
                let label = std::mem::take(&mut self.text);
                let owner =
                    self.path.iter().rfind(|name| ["node", "edge"].contains(&name.as_str()));
                if let Some(owner) = owner.cloned().filter(|_| !label.trim().is_empty()) {
                    self.set(&owner, "label", label.trim().into());
                }
                (self.is_drawing, self.is_by_yed) = (true, true);
            }
            (_, "data") if self.is_drawing => {}
            (_, "data") => {
                let name = self.keys.get(&self.key).map_or(&self.key, |key| &key.name).clone();
                let text = std::mem::take(&mut self.text);
                self.set(&parent, &name, if name == "name" { text } else { text.trim().into() });
            }
            ("key", "default") => {
                let has_room = self.defaults.len() < 16 && self.text.len() < 100;
                if let Some(key) = self.keys.get(&self.key)
                    && is_read(&key.name)
                    && has_room
                {
                    self.defaults.push((key.clone(), self.text.trim().to_owned()));
                }
            }
            // A value that is given comes first, and so stands.
            ("graph", "node" | "edge") => {
                for (key, value) in self.defaults.clone() {
                    if key.scope == name || key.scope == "all" {
                        self.set(&name, &key.name, value);
                    }
                }
            }
            _ => {}
        }
    }

    fn take(&mut self, event: Event, position: u64) -> Result<(), String> {
        match event {
            Event::Start(element) => self.open(&element, position)?,
            Event::End(_) => self.close(),
            Event::Text(text) => self.text += &String::from_utf8_lossy(&text),
            Event::CData(text) => self.text += &String::from_utf8_lossy(&text),
            Event::GeneralRef(name) => {
                let written = format!("&{};", String::from_utf8_lossy(&name));
                self.text += &unescape(&written).map_err(|_| {
                    format!("the entity {} is not expanded; write its text out", quote(&written))
                })?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Whether probelab has a use for the attribute, so that its default is worth keeping.
fn is_read(name: &str) -> bool {
    name.len() < 60 && (name == "bipartite" || field_hinted(name).is_some())
}

/// yEd, Cytoscape, igraph and others number their nodes, and keep the names beside. Those become the
/// ids, if they tell the nodes apart.
fn take_names(network: &mut Network, is_by_yed: bool, notes: &mut ReadingNotes) {
    let is_numbered = network.ids.iter().enumerate().all(|(at, id)| *id == format!("n{at}"));
    let is_by_cytoscape = network.of_nodes.0.contains_key("SUID");
    let attributes = [("name", is_numbered || is_by_cytoscape), ("label", is_by_yed)];
    let has_names =
        |&(name, is_used): &(&str, bool)| is_used && network.of_nodes.0.contains_key(name);
    let Some((attribute, _)) = attributes.into_iter().find(has_names) else { return };
    let names = (0..network.ids.len()).map(|node| network.of_nodes.get(Some(attribute), node));
    let mut seen = HashSet::new();
    match names.clone().position(|name| name.is_empty() || !seen.insert(name)) {
        None => network.ids = names.map(|name| name.to_owned().into()).collect(),
        Some(node) => notes.warn(format!(
            "The node {} has no {attribute} of its own, so all nodes are called by their ids.",
            quote(&network.ids[node])
        )),
    }
}

/// Reads a file with one flat graph. An error in the XML names its line.
pub(in crate::formats) fn read(text: &str, notes: &mut ReadingNotes) -> Result<Document, Error> {
    let refusal = |position: u64, cause: String| {
        let cause: String = cause.chars().filter(|c| !c.is_control()).take(200).collect();
        let line = 1 + text.bytes().take(position as usize).filter(|&byte| byte == b'\n').count();
        Error::at(format!("line {line}"), cause)
    };
    let mut reader = quick_xml::Reader::from_str(text);
    let mut parser = GraphmlParser::default();
    reader.config_mut().expand_empty_elements = true;
    loop {
        let event = reader.read_event().map_err(|error| {
            refusal(reader.error_position(), format!("{error}; this is not valid XML"))
        })?;
        match event {
            Event::Eof if parser.path.is_empty() && parser.graphs == 1 => break,
            Event::Eof => {
                return Err(refusal(
                    reader.buffer_position(),
                    "the GraphML has no graph, or is cut short".into(),
                ));
            }
            event => parser
                .take(event, reader.buffer_position())
                .map_err(|cause| refusal(reader.buffer_position(), cause))?,
        }
    }
    let GraphmlParser { mut network, places, ends, is_by_yed, .. } = parser;
    for (ids, position) in ends {
        let place = |id: &String| {
            places.get(id).copied().ok_or_else(|| {
                refusal(position, format!("no node has the id {}; declare it", quote(id)))
            })
        };
        network.links.push([place(&ids[0])?, place(&ids[1])?]);
    }
    take_names(&mut network, is_by_yed, notes);
    network.document(notes)
}
