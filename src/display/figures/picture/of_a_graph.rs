//! The picture of a graph, or of a part of it, before anything has happened.

use super::{Link, Meter, Node, NodeState, Picture};
use crate::display::markup::pretty;
use crate::model::{
    Arrival, EdgeId, Instance, Number, Offline, Online, Term, grouped, precise, short,
};

/// The most offline vertices in the picture of one neighbourhood.
const MOST_NEIGHBOURS: usize = 8;

/// A note for each of these numbers that is given, after its word.
fn given<'a, const N: usize>(
    numbers: [(&'a str, &'a Option<Number>); N],
) -> impl Iterator<Item = String> {
    numbers
        .into_iter()
        .filter_map(|(word, number)| Some(format!("{word}{}", number.as_ref()?.label())))
}

fn online_notes(
    Instance { doc, graph, .. }: &Instance,
    arrival: Arrival,
    v: Online,
) -> Vec<String> {
    let entry = &doc.online[v];
    let patience =
        entry.effective_patience().map(|patience| format!("patience {}", patience.label()));
    let limits = given([("probe budget ", &entry.probe_budget), ("leaving ", &entry.leave)]);
    let frequency = match arrival {
        Arrival::Iid => Some(format!("rate {}", short(graph.rates[v]))),
        _ => graph.log.as_ref().map(|_| format!("count {}", grouped(graph.rates[v]))),
    };
    patience.into_iter().chain(limits).chain(frequency).collect()
}

/// The edge's probability if it `shows_p`, its weight unless that stands at its offline end, and
/// its cost where there is a probe budget to pay it from.
fn edge_label(instance: &Instance, e: EdgeId, shows_p: bool) -> String {
    let (Instance { doc, graph, .. }, entry) = (instance, instance.entry(e));
    let mut parts = Vec::from_iter(shows_p.then(|| entry.p.label()));
    if !graph.is_vertex_weighted() {
        let sign = doc.vocabulary.sign();
        let unit = if sign.is_empty() { "w " } else { &sign };
        parts.push(format!("{unit}{}", doc.weight_of(entry).label()));
    }
    if graph.star(entry.v).has_probe_budget() {
        parts.push(format!("cost {}", entry.cost.as_ref().unwrap_or(&Number::ONE).label()));
    }
    parts.join(" · ")
}

impl Picture {
    /// The whole graph, without the numbers that are 1 throughout it.
    pub fn whole(instance: &Instance, arrival: Arrival) -> Self {
        Self::of_all_vertices(instance, arrival).without_trivia(instance)
    }

    /// The whole graph for the editor, where a number is what one taps to change it. So the limits
    /// of an offline vertex are notes, and not meters.
    pub fn with_every_number(instance: &Instance, arrival: Arrival) -> Self {
        Self::of_all_vertices(instance, arrival).limits_as_notes(instance)
    }

    /// Writes the limits of each offline vertex beside it, in place of drawing its meters.
    pub fn limits_as_notes(mut self, instance: &Instance) -> Self {
        let budget = format!("budget {}", instance.doc.vocabulary.sign());
        for (node, entry) in self.offline.iter_mut().zip(&instance.doc.offline) {
            node.meters.clear();
            node.notes.extend(given([
                ("capacity ", &entry.capacity),
                (&budget, &entry.budget),
                ("patience ", &entry.patience),
            ]));
        }
        self
    }

    fn of_all_vertices(instance: &Instance, arrival: Arrival) -> Self {
        let offline: Vec<Offline> = instance.graph.offline().collect();
        let online: Vec<Online> = instance.graph.online().collect();
        Self::part(instance, arrival, &offline, &online)
    }

    /// Leaves out a patience, a weight or a probability that is 1 throughout the graph.
    fn without_trivia(mut self, instance: &Instance) -> Self {
        let Instance { doc, graph, .. } = instance;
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
        if graph.has_deterministic_edges()
            && (graph.is_vertex_weighted() || !graph.rules().is_empty())
        {
            for link in &mut self.links {
                link.label = edge_label(instance, link.edge, false).into();
            }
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
        let has_types = graph.has_types(arrival);
        let weight_note = |u: Offline| {
            let written = &doc.offline[u].weight;
            let actual = weights?[u];
            let has_own_weights = || doc.edges.iter().any(|e| e.u == u && e.weight.is_some());
            // A weight above the budget counts as the budget, but it is still shown as it was given.
            let is_as_written = actual == written.value
                || graph.edges.iter().all(|edge| edge.u != u)
                || !has_own_weights();
            let weight = if is_as_written { written.label() } else { precise(actual) };
            Some(format!("weight {sign}{weight}"))
        };
        let offline_node = |&u: &Offline| Node {
            meters: Meter::all_of(instance, u),
            ..plain_node(u.0, instance.offline_id(u), weight_note(u).into_iter().collect())
        };
        let online_node = |&v: &Online| {
            plain_node(v.0, instance.online_id(v), online_notes(instance, arrival, v))
        };

        let mut links = Vec::new();
        for (online_place, &v) in online.iter().enumerate() {
            for e in graph.edges_of(v) {
                let Ok(offline_place) = offline.binary_search(&graph.edges[e].u) else { continue };
                let (ends, label) = ((offline_place, online_place), edge_label(instance, e, true));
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
        meters: Vec::new(),
        water: 0.0,
    }
}
