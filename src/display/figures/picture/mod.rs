//! The graph as it should look at one moment: what each vertex and edge says and what state it is
//! in.

mod of_a_run;

use super::{Ink, with_header};
use crate::display::markup::{Target, edge_token, pretty, token};
use crate::model::{
    Arrival, EdgeId, Graph, Instance, Offline, Online, Term, Vertex, fixed, named_enum, precise,
    short,
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

named_enum! {
    pub(crate) enum NodeState {
        Plain = "plain", "unmatched";
        Waiting = "waiting", "has not arrived";
        Current = "current", "is arriving";
        Selected = "selected", "selected";
        Matched = "matched", "matched";
        Absent = "absent", "left out";
    }
}

named_enum! {
    /// In drawing order.
    #[derive(Default)]
    pub(crate) enum LinkState {
        Unseen = "unseen", "not yet revealed";
        #[default]
        Idle = "idle", "not probed";
        Offered = "offered", "can be probed";
        Planned = "planned", "to be probed";
        Simulated = "simulated", "simulated, not probed";
        Inactive = "inactive", "inactive";
        Blocked = "blocked", "active, but no match";
        Matched = "matched", "matched";
        OnlyWith = "only-with", "matched only in the run with v₀";
        OnlyWithout = "only-without", "matched only in the run without v₀";
    }
}

/// A dual variable beside its vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Gauge {
    pub value: f64,
    /// Of the longest bar there can be.
    pub share: f64,
    pub hook: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Node {
    /// Its place in the instance.
    pub index: usize,
    pub name: String,
    pub state: NodeState,
    pub ring: Option<Ink>,
    pub notes: Vec<String>,
    pub gauge: Option<Gauge>,
    /// How full it is drawn, from 0 to 1.
    pub water: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    pub edge: EdgeId,
    /// Places in the picture's two columns.
    pub ends: (usize, usize),
    pub state: LinkState,
    /// Shared, since each step starts from a copy of the picture.
    pub label: Arc<str>,
    /// The LP's x.
    pub flow: f64,
    pub colour: Option<Colour>,
    pub is_chosen: bool,
    /// Labelled even in a crowded picture.
    pub in_focus: bool,
    /// Whether it is active, where that is shown without a probe.
    pub is_active: Option<bool>,
    /// Drawn faintly, since it is not what the picture is about.
    pub is_faded: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Picture {
    pub offline: Vec<Node>,
    pub online: Vec<Node>,
    pub links: Vec<Link>,
    pub has_types: bool,
    /// Of the offline column and the online one.
    pub headings: [String; 2],
    /// The gauges keep their room, but are not drawn.
    pub hides_gauges: bool,
    /// The match that has just been made, with its α and β.
    pub split: Option<(EdgeId, f64, f64)>,
}

impl Link {
    pub(super) fn description(&self) -> String {
        let is_active = self
            .is_active
            .map_or("", |is_active| if is_active { "; it is active" } else { "; it is inactive" });
        let colour = self.colour.map_or(String::new(), |colour| format!("{}, ", colour.name()));
        format!("{colour}{}{is_active}", self.state.title())
    }
}

fn node(nodes: &mut [Node], index: usize) -> Option<&mut Node> {
    nodes.binary_search_by_key(&index, |node| node.index).ok().map(|at| &mut nodes[at])
}

impl Picture {
    /// The most vertices a side that the page draws as a graph.
    pub const MOST_SIDE: usize = 30;

    /// Up to this many edges, all are labelled and none is faded.
    pub const CLEAR_EDGES: usize = 26;

    pub fn fits(graph: &Graph) -> bool {
        graph.offline_count().max(graph.online_count()) <= Self::MOST_SIDE
    }

    pub fn whole(instance: &Instance, arrival: Arrival) -> Self {
        Self::with_every_number(instance, arrival).without_trivia(instance)
    }

    /// For the editor, where a number is what one taps to change it.
    pub fn with_every_number(instance: &Instance, arrival: Arrival) -> Self {
        let graph = &instance.graph;
        Self::part(
            instance,
            arrival,
            &graph.offline().collect::<Vec<_>>(),
            &graph.online().collect::<Vec<_>>(),
        )
    }

    /// Leaves out a patience, a weight or a probability that is 1 throughout the graph.
    fn without_trivia(mut self, Instance { doc, graph, .. }: &Instance) -> Self {
        if doc.online.iter().all(|v| v.patience.value == 1.0) {
            self.online
                .iter_mut()
                .for_each(|node| node.notes.retain(|note| !note.starts_with("patience ")));
        }
        if graph.edges.iter().all(|edge| edge.w == 1.0)
            && doc.offline.iter().all(|u| u.weight.value == 1.0)
        {
            self.offline.iter_mut().for_each(|node| node.notes.clear());
        }
        if graph.has_deterministic_edges() && graph.vertex_weights().is_some() {
            self.links.iter_mut().for_each(|link| link.label = "".into());
        }
        self
    }

    /// Both lists are in listed order.
    pub fn part(
        instance: &Instance,
        arrival: Arrival,
        offline: &[Offline],
        online: &[Online],
    ) -> Self {
        let Instance { doc, graph, .. } = instance;
        let (weights, sign) = (graph.vertex_weights(), doc.vocabulary.sign());
        let new = |index: usize, id: &str, notes: Vec<String>| Node {
            index,
            name: pretty(id),
            state: NodeState::Plain,
            ring: None,
            notes,
            gauge: None,
            water: 0.0,
        };
        let weight_note = |u: Offline| {
            let (own, actual) = (&doc.offline[u].weight, weights?[u]);
            let is_own = actual == own.value || graph.edges.iter().all(|edge| edge.u != u);
            Some(format!("weight {sign}{}", if is_own { own.label() } else { precise(actual) }))
        };
        let online_notes = |v: Online| {
            let rate = (arrival == Arrival::Iid).then(|| format!("rate {}", short(graph.rates[v])));
            [format!("patience {}", doc.online[v].patience.label())]
                .into_iter()
                .chain(rate)
                .collect()
        };
        let link = |column: usize, e: EdgeId| {
            let (row, entry) = (offline.binary_search(&graph.edges[e].u).ok()?, instance.entry(e));
            let label = if weights.is_some() {
                entry.p.label()
            } else {
                format!(
                    "{} · {}{}",
                    entry.p.label(),
                    if sign.is_empty() { "w " } else { &sign },
                    doc.weight_of(entry).label()
                )
            };
            Some(Link { edge: e, ends: (row, column), label: label.into(), ..Link::default() })
        };
        Self {
            offline: offline
                .iter()
                .map(|&u| new(u.0, instance.offline_id(u), weight_note(u).into_iter().collect()))
                .collect(),
            online: online
                .iter()
                .map(|&v| new(v.0, instance.online_id(v), online_notes(v)))
                .collect(),
            links: online
                .iter()
                .enumerate()
                .flat_map(|(column, &v)| graph.edges_of(v).filter_map(move |e| link(column, e)))
                .collect(),
            has_types: arrival == Arrival::Iid,
            headings: [
                doc.vocabulary.heading(Term::Offline, "offline"),
                doc.vocabulary.heading(
                    Term::Online,
                    if arrival == Arrival::Iid { "online types" } else { "online" },
                ),
            ],
            hides_gauges: false,
            split: None,
        }
    }

    /// One online vertex with the neighbours it plans to probe, and its best others.
    pub fn neighbourhood(
        instance: &Instance,
        arrival: Arrival,
        v: Online,
        first: impl Iterator<Item = EdgeId>,
    ) -> Self {
        let graph = &instance.graph;
        let mut offline: Vec<Offline> = Vec::new();
        for u in first.chain(graph.star(v).by_gain.iter().copied()).map(|e| graph.edges[e].u) {
            if offline.len() == 8 {
                break;
            }
            if !offline.contains(&u) {
                offline.push(u);
            }
        }
        offline.sort();
        Self::part(instance, arrival, &offline, &[v])
    }

    pub fn link(&mut self, edge: EdgeId) -> Option<&mut Link> {
        self.links.binary_search_by_key(&edge, |link| link.edge).ok().map(|at| &mut self.links[at])
    }

    fn set(&mut self, edge: EdgeId, state: LinkState) {
        if let Some(link) = self.link(edge).filter(|link| link.state < state) {
            link.state = state;
        }
    }

    pub fn with_flows(mut self, flows: impl IntoIterator<Item = (EdgeId, f64)>) -> Self {
        flows
            .into_iter()
            .for_each(|(edge, x)| self.link(edge).into_iter().for_each(|link| link.flow = x));
        self
    }

    /// `top` is the value of the longest bar.
    pub fn with_duals(
        mut self,
        instance: &Instance,
        alpha: &[f64],
        beta: &[f64],
        top: f64,
    ) -> Self {
        let gauge = |value: f64, hook: String| {
            Some(Gauge { value, share: if top > 0.0 { (value / top).min(1.0) } else { 0.0 }, hook })
        };
        self.offline.iter_mut().for_each(|node| {
            node.gauge = gauge(
                alpha[node.index],
                format!("alpha:{}", instance.offline_id(Offline(node.index))),
            )
        });
        self.online.iter_mut().for_each(|node| {
            node.gauge =
                gauge(beta[node.index], format!("beta:{}", instance.online_id(Online(node.index))))
        });
        self
    }

    /// Rings the ends of an edge in the colours of their duals.
    pub fn choosing(mut self, graph: &Graph, edge: Option<EdgeId>) -> Self {
        if let Some(e) = edge {
            self.link(e)
                .into_iter()
                .for_each(|link| (link.is_chosen, link.in_focus) = (true, true));
            node(&mut self.offline, graph.edges[e].u.0)
                .into_iter()
                .for_each(|node| node.ring = Some(Ink::Alpha));
            node(&mut self.online, graph.edges[e].v.0)
                .into_iter()
                .for_each(|node| node.ring = Some(Ink::Beta));
        }
        self
    }

    /// Marks what the editor has selected.
    pub fn selecting(mut self, graph: &Graph, target: Option<Target>) -> Self {
        match target {
            Some(Target::Edge(u, v)) => graph
                .find_edge(u, v)
                .and_then(|e| self.link(e))
                .into_iter()
                .for_each(|link| (link.state, link.in_focus) = (LinkState::Planned, true)),
            Some(Target::Vertex(vertex)) => {
                let side = if let Vertex::Offline(_) = vertex {
                    &mut self.offline
                } else {
                    &mut self.online
                };
                node(side, vertex.index())
                    .into_iter()
                    .for_each(|node| node.state = NodeState::Selected);
                let is_own = |link: &&mut Link| {
                    [
                        Vertex::Offline(graph.edges[link.edge].u),
                        Vertex::Online(graph.edges[link.edge].v),
                    ]
                    .contains(&vertex)
                };
                self.links
                    .iter_mut()
                    .filter(is_own)
                    .for_each(|link| (link.state, link.in_focus) = (LinkState::Offered, true));
            }
            None => {}
        }
        self
    }

    /// Without numbers, for pictures that are about who is matched.
    pub fn bare(mut self) -> Self {
        self.offline.iter_mut().chain(&mut self.online).for_each(|node| node.notes.clear());
        self.links.iter_mut().for_each(|link| link.label = "".into());
        self
    }

    /// Whether it has so few numbers that half a phone's width will do.
    pub fn is_bare(&self) -> bool {
        self.online.iter().all(|node| node.notes.is_empty())
            && self.links.iter().all(|link| link.label.is_empty())
    }

    pub(super) fn node_token(is_offline: bool, node: &Node) -> String {
        token(if is_offline {
            Vertex::Offline(Offline(node.index))
        } else {
            Vertex::Online(Online(node.index))
        })
    }

    pub(super) fn link_token(&self, link: &Link) -> String {
        edge_token(Offline(self.offline[link.ends.0].index), Online(self.online[link.ends.1].index))
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let vertex = |side: &str, dual: &str, node: &Node| {
            let gauge = node.gauge.iter().map(|gauge| format!("{dual} {}", fixed(gauge.value, 2)));
            vec![
                format!("{side} {}", node.name),
                crate::display::markup::joined(node.notes.iter().cloned().chain(gauge), ", "),
                node.state.title().into(),
            ]
        };
        let edge = |link: &Link| {
            let flow = if link.flow > 0.0 {
                format!(", x {}", fixed(link.flow, 2))
            } else {
                String::new()
            };
            vec![
                format!(
                    "edge {} – {}",
                    self.offline[link.ends.0].name, self.online[link.ends.1].name
                ),
                format!("{}{flow}", link.label),
                link.description(),
            ]
        };
        let vertices = self
            .offline
            .iter()
            .map(|node| vertex("offline", "α", node))
            .chain(self.online.iter().map(|node| vertex("online", "β", node)));
        with_header(&["Part", "Numbers", "State"], vertices.chain(self.links.iter().map(edge)))
    }
}

named_enum! {
    /// Which of two suggested matchings an edge is in.
    pub(crate) enum Colour {
        Blue = "blue", "blue";
        Red = "red", "red";
    }
}

/// The edges that an algorithm has coloured before the first arrival, in order.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Colouring(pub Vec<(EdgeId, Colour)>);
