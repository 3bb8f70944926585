//! The picture of a graph, or of a part of it, before anything has happened.

use super::{Link, Node, NodeState, Picture};
use crate::display::markup::pretty;
use crate::model::{Arrival, EdgeId, Instance, Offline, Online, Term, precise, short};

/// The most offline vertices in the picture of one neighbourhood.
const MOST_NEIGHBOURS: usize = 8;

impl Picture {
    /// The whole graph, without the numbers that are 1 throughout it.
    pub fn whole(instance: &Instance, arrival: Arrival) -> Self {
        Self::with_every_number(instance, arrival).without_trivia(instance)
    }

    /// The whole graph for the editor, where a number is what one taps to change it.
    pub fn with_every_number(instance: &Instance, arrival: Arrival) -> Self {
        let offline: Vec<Offline> = instance.graph.offline().collect();
        let online: Vec<Online> = instance.graph.online().collect();
        Self::part(instance, arrival, &offline, &online)
    }

    /// Leaves out a patience, a weight or a probability that is 1 throughout the graph.
    fn without_trivia(mut self, Instance { doc, graph, .. }: &Instance) -> Self {
        if doc.has_patience_one() {
            for node in &mut self.online {
                node.notes.retain(|note| !note.starts_with("patience "));
            }
        }
        if graph.edges.iter().all(|edge| edge.w == 1.0)
            && doc.offline.iter().all(|u| u.weight.value == 1.0)
        {
            for node in &mut self.offline {
                node.notes.clear();
            }
        }
        if graph.has_deterministic_edges() && graph.vertex_weights().is_some() {
            self.clear_labels();
        }
        self
    }

    /// The subgraph on these vertices. Both lists must be in listed order.
    pub fn part(
        instance: &Instance,
        arrival: Arrival,
        offline: &[Offline],
        online: &[Online],
    ) -> Self {
        let Instance { doc, graph, .. } = instance;
        let weights = graph.vertex_weights();
        let sign = doc.vocabulary.sign();
        let has_types = arrival == Arrival::Iid;
        let weight_note = |u: Offline| {
            let written = &doc.offline[u].weight;
            let actual = weights?[u];
            let is_as_written =
                actual == written.value || graph.edges.iter().all(|edge| edge.u != u);
            let weight = if is_as_written { written.label() } else { precise(actual) };
            Some(format!("weight {sign}{weight}"))
        };
        let offline_node = |&u: &Offline| {
            plain_node(u.0, instance.offline_id(u), weight_note(u).into_iter().collect())
        };
        let online_node = |&v: &Online| {
            let mut notes = vec![format!("patience {}", doc.online[v].patience_label())];
            if has_types {
                notes.push(format!("rate {}", short(graph.rates[v])));
            }
            plain_node(v.0, instance.online_id(v), notes)
        };

        let mut links = Vec::new();
        for (online_place, &v) in online.iter().enumerate() {
            for e in graph.edges_of(v) {
                let Ok(offline_place) = offline.binary_search(&graph.edges[e].u) else { continue };
                let entry = instance.entry(e);
                let label = if weights.is_some() {
                    entry.p.label()
                } else {
                    let unit = if sign.is_empty() { "w " } else { &sign };
                    format!("{} · {unit}{}", entry.p.label(), doc.weight_of(entry).label())
                };
                let ends = (offline_place, online_place);
                links.push(Link { edge: e, ends, label: label.into(), ..Link::default() });
            }
        }
        let online_heading = if has_types { "online types" } else { "online" };
        Self {
            offline: offline.iter().map(offline_node).collect(),
            online: online.iter().map(online_node).collect(),
            links,
            has_types,
            headings: [
                doc.vocabulary.heading(Term::Offline, "offline"),
                doc.vocabulary.heading(Term::Online, online_heading),
            ],
            hides_gauges: false,
            split: None,
        }
    }

    /// One online vertex with a few neighbours: the ends of the edges in `first`, and then its best
    /// others.
    pub fn neighbourhood(
        instance: &Instance,
        arrival: Arrival,
        v: Online,
        first: impl Iterator<Item = EdgeId>,
    ) -> Self {
        let graph = &instance.graph;
        let mut offline: Vec<Offline> = Vec::new();
        for u in first.chain(graph.star(v).by_gain.iter().copied()).map(|e| graph.edges[e].u) {
            if offline.len() == MOST_NEIGHBOURS {
                break;
            }
            if !offline.contains(&u) {
                offline.push(u);
            }
        }
        offline.sort();
        Self::part(instance, arrival, &offline, &[v])
    }
}

fn plain_node(index: usize, id: &str, notes: Vec<String>) -> Node {
    Node {
        index,
        name: pretty(id),
        state: NodeState::Plain,
        ring: None,
        notes,
        gauge: None,
        water: 0.0,
    }
}
