//! The graph as it should look at one moment: what each vertex and edge says and what state it is
//! in.

mod meters;
mod of_a_graph;
mod of_a_run;

use super::{Ink, with_header};
use crate::display::markup::{Target, edge_token, joined, token};
use crate::model::{EdgeId, Graph, Instance, Offline, Online, Vertex, fixed, named_enum};
pub(crate) use meters::{Limit, Meter};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

named_enum! {
    /// How a vertex is drawn. The title of a state is what a screen reader says.
    pub(crate) enum NodeState {
        Plain = "plain", "unmatched";
        Waiting = "waiting", "has not arrived";
        Current = "current", "is arriving";
        Selected = "selected", "selected";
        Matched = "matched", "matched";
        Absent = "absent", "left out";
        Available = "available", "available";
        UsedUp = "used-up", "used up by its matches";
        OutOfPatience = "out-of-patience", "out of patience";
        Left = "left", "has left";
    }
}

named_enum! {
    /// How an edge is drawn. Later states are drawn over earlier ones, and take precedence when an
    /// edge has several.
    #[derive(Default)]
    pub(crate) enum LinkState {
        Unseen = "unseen", "not yet revealed";
        #[default]
        Idle = "idle", "not probed";
        Offered = "offered", "can be probed";
        Planned = "planned", "to be probed";
        Unaffordable = "unaffordable", "too costly to probe";
        Simulated = "simulated", "simulated, not probed";
        Inactive = "inactive", "inactive";
        Blocked = "blocked", "active, but no match";
        Matched = "matched", "matched";
        OnlyWith = "only-with", "matched only in the run with v₀";
        OnlyWithout = "only-without", "matched only in the run without v₀";
        Violated = "violated", "its dual constraint is violated";
    }
}

/// A dual variable beside its vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Gauge {
    pub value: f64,
    /// The length of its bar, as a fraction of the longest there can be.
    pub share: f64,
    /// Its `data-quantity`.
    pub hook: String,
}

/// A vertex as it is drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Node {
    /// Its place in the instance.
    pub index: usize,
    pub name: String,
    pub state: NodeState,
    /// The colour of the ring that marks an end of the chosen edge.
    pub ring: Option<Ink>,
    /// The short texts beside it, such as its weight or its patience.
    pub notes: Vec<String>,
    pub gauge: Option<Gauge>,
    pub meters: Vec<Meter>,
    /// How full it is drawn, from 0 to 1.
    pub water: f64,
}

/// An edge as it is drawn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    pub edge: EdgeId,
    /// The places of its ends in the picture's offline and online columns.
    pub ends: (usize, usize),
    pub state: LinkState,
    /// Shared, since each step starts from a copy of the picture.
    pub label: Arc<str>,
    /// The LP's x.
    pub flow: f64,
    pub colour: Option<Colour>,
    /// It is the edge (u₀, v₀) that a proof is about.
    pub is_chosen: bool,
    /// Labelled even in a crowded picture.
    pub in_focus: bool,
    /// Whether it is active, where that is shown without a probe.
    pub is_active: Option<bool>,
    /// Drawn faintly, since it is not what the picture is about.
    pub is_faded: bool,
}

/// A graph, or a part of one, ready to be laid out. Vertices and edges are sorted by their indices,
/// since they are found by binary search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Picture {
    pub offline: Vec<Node>,
    pub online: Vec<Node>,
    pub links: Vec<Link>,
    /// The online vertices are types, and may arrive many times.
    pub has_types: bool,
    /// Of the offline column and the online one.
    pub headings: [String; 2],
    /// The gauges keep their room, but are not drawn.
    pub hides_gauges: bool,
    /// The match that has just been made, with its α and β.
    pub split: Option<(EdgeId, f64, f64)>,
}

impl Link {
    /// The edge's colour and state in words, for a screen reader or a table.
    pub(super) fn description(&self) -> String {
        let is_active = match self.is_active {
            Some(true) => "; it is active",
            Some(false) => "; it is inactive",
            None => "",
        };
        let colour = self.colour.map_or(String::new(), |colour| format!("{}, ", colour.name()));
        format!("{colour}{}{is_active}", self.state.title())
    }

    fn focus(&mut self, state: LinkState) {
        self.state = state;
        self.in_focus = true;
    }
}

/// The vertex with this index in the instance, if the column shows it.
fn node(nodes: &mut [Node], index: usize) -> Option<&mut Node> {
    nodes.binary_search_by_key(&index, |node| node.index).ok().map(|at| &mut nodes[at])
}

impl Picture {
    /// The most vertices a side that the page draws as a graph.
    pub const MOST_SIDE: usize = 30;

    /// Up to this many edges, all are labelled and none is faded.
    pub const CLEAR_EDGES: usize = 26;

    /// Whether the graph is small enough to be drawn in two columns.
    pub fn fits(graph: &Graph) -> bool {
        graph.offline_count().max(graph.online_count()) <= Self::MOST_SIDE
    }

    /// The edge as it is drawn, or `None` if the picture leaves it out.
    pub fn link(&mut self, edge: EdgeId) -> Option<&mut Link> {
        self.links.binary_search_by_key(&edge, |link| link.edge).ok().map(|at| &mut self.links[at])
    }

    /// Moves an edge on to `state`, unless it is in a later one already.
    pub fn advance(&mut self, edge: EdgeId, state: LinkState) {
        if let Some(link) = self.link(edge).filter(|link| link.state < state) {
            link.state = state;
        }
    }

    /// Shows the LP's x on these edges. The other edges keep theirs.
    pub fn with_flows(mut self, flows: impl IntoIterator<Item = (EdgeId, f64)>) -> Self {
        for (edge, x) in flows {
            if let Some(link) = self.link(edge) {
                link.flow = x;
            }
        }
        self
    }

    /// Puts a gauge beside each vertex. `alpha` and `beta` are indexed as in the instance, and
    /// `top` is the value of the longest bar.
    pub fn with_duals(
        mut self,
        instance: &Instance,
        alpha: &[f64],
        beta: &[f64],
        top: f64,
    ) -> Self {
        let gauge = |value: f64, hook: String| {
            let share = if top > 0.0 { (value / top).min(1.0) } else { 0.0 };
            Some(Gauge { value, share, hook })
        };
        for node in &mut self.offline {
            let id = instance.offline_id(Offline(node.index));
            node.gauge = gauge(alpha[node.index], format!("alpha:{id}"));
        }
        for node in &mut self.online {
            let id = instance.online_id(Online(node.index));
            node.gauge = gauge(beta[node.index], format!("beta:{id}"));
        }
        self
    }

    /// Rings the ends of an edge in the colours of their duals.
    pub fn choosing(mut self, graph: &Graph, edge: Option<EdgeId>) -> Self {
        let Some(e) = edge else { return self };
        if let Some(link) = self.link(e) {
            link.is_chosen = true;
            link.in_focus = true;
        }
        if let Some(node) = node(&mut self.offline, graph.edges[e].u.0) {
            node.ring = Some(Ink::Alpha);
        }
        if let Some(node) = node(&mut self.online, graph.edges[e].v.0) {
            node.ring = Some(Ink::Beta);
        }
        self
    }

    /// Marks what the editor has selected.
    pub fn selecting(mut self, graph: &Graph, target: Option<Target>) -> Self {
        match target {
            Some(Target::Edge(u, v)) => {
                if let Some(link) = graph.find_edge(u, v).and_then(|e| self.link(e)) {
                    link.focus(LinkState::Planned);
                }
            }
            Some(Target::Vertex(vertex)) => {
                let side = match vertex {
                    Vertex::Offline(_) => &mut self.offline,
                    Vertex::Online(_) => &mut self.online,
                };
                if let Some(node) = node(side, vertex.index()) {
                    node.state = NodeState::Selected;
                }
                for link in &mut self.links {
                    let edge = &graph.edges[link.edge];
                    if vertex == Vertex::Offline(edge.u) || vertex == Vertex::Online(edge.v) {
                        link.focus(LinkState::Offered);
                    }
                }
            }
            None => {}
        }
        self
    }

    /// Without numbers, for pictures that are about who is matched.
    pub fn bare(mut self) -> Self {
        for node in self.offline.iter_mut().chain(&mut self.online) {
            node.notes.clear();
            node.meters.clear();
        }
        self.clear_labels();
        self
    }

    fn clear_labels(&mut self) {
        for link in &mut self.links {
            link.label = "".into();
        }
    }

    /// Whether it has so few numbers that half a phone's width will do.
    pub fn is_bare(&self) -> bool {
        self.online.iter().all(|node| node.notes.is_empty())
            && self.links.iter().all(|link| link.label.is_empty())
    }

    /// The token by which the page knows this vertex.
    pub(super) fn node_token(is_offline: bool, node: &Node) -> String {
        token(if is_offline {
            Vertex::Offline(Offline(node.index))
        } else {
            Vertex::Online(Online(node.index))
        })
    }

    /// The token by which the page knows this edge.
    pub(super) fn link_token(&self, link: &Link) -> String {
        edge_token(Offline(self.offline[link.ends.0].index), Online(self.online[link.ends.1].index))
    }

    /// A header, then a row for each vertex and for each edge.
    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let vertex = |side: &str, dual: &str, node: &Node| {
            let gauge = node.gauge.iter().map(|gauge| format!("{dual} {}", fixed(gauge.value, 2)));
            let meters = node.meters.iter().map(Meter::description);
            vec![
                format!("{side} {}", node.name),
                joined(node.notes.iter().cloned().chain(meters).chain(gauge), ", "),
                node.state.title().into(),
            ]
        };
        let edge = |link: &Link| {
            let flow = if link.flow > 0.0 {
                format!(", x {}", fixed(link.flow, 2))
            } else {
                String::new()
            };
            let u = &self.offline[link.ends.0].name;
            let v = &self.online[link.ends.1].name;
            vec![format!("edge {u} – {v}"), format!("{}{flow}", link.label), link.description()]
        };
        let offline = self.offline.iter().map(|node| vertex("offline", "α", node));
        let online = self.online.iter().map(|node| vertex("online", "β", node));
        let edges = self.links.iter().map(edge);
        with_header(&["Part", "Numbers", "State"], offline.chain(online).chain(edges))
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
