//! Which nodes of a network are online.

use super::Network;
use crate::display::markup::plural;
use crate::formats::cell::{CellKind, kind};
use crate::formats::reading::{ReadingNotes, Topic};
use crate::model::{Error, quote};

/// Gives a side to the linked nodes that have none, opposite to a neighbour's, by depth-first
/// search. Returns how many connected components had no side at all. In each of those, the first
/// link's source is on the first side. The caller must check that every link then joins two sides.
pub(in crate::formats) fn colour(is_first: &mut [Option<bool>], links: &[[usize; 2]]) -> usize {
    let mut neighbours = vec![Vec::new(); is_first.len()];
    for &[source, target] in links {
        neighbours[source].push(target);
        neighbours[target].push(source);
    }
    let known: Vec<usize> = (0..is_first.len()).filter(|&at| is_first[at].is_some()).collect();
    let mut components = 0;
    for start in known.into_iter().chain(links.iter().map(|&[source, _]| source)) {
        if is_first[start].is_none() {
            components += 1;
            is_first[start] = Some(true);
        }
        let mut waiting = vec![start];
        while let Some(at) = waiting.pop() {
            for other in std::mem::take(&mut neighbours[at]) {
                if is_first[other].is_none() {
                    is_first[other] = is_first[at].map(|side| !side);
                    waiting.push(other);
                }
            }
        }
    }
    components
}

/// Whether the node says which side is online, as those that probelab writes do.
pub(super) fn is_stated(network: &Network, node: usize) -> bool {
    ["online", "offline"].contains(&network.of_nodes.get(Some("side"), node))
}

/// A label's place in order, if it has one. The lower label is the first side's.
fn rank(label: &str) -> Option<f64> {
    match kind(label) {
        CellKind::Number(value) => Some(value),
        CellKind::Flag(is_set) => Some(f64::from(u8::from(is_set))),
        _ => ["online", "offline"]
            .iter()
            .position(|side| side.eq_ignore_ascii_case(label))
            .map(|at| at as f64),
    }
}

/// Up to three different values of an attribute, the first side's first.
fn labels<'n>(network: &'n Network, name: &str) -> Vec<&'n str> {
    let source = network.links.first().map(|link| link[0]);
    let mut labels: Vec<&str> = Vec::new();
    for node in source.into_iter().chain(0..network.ids.len()) {
        let label = network.of_nodes.get(Some(name), node);
        if labels.len() < 3 && !label.is_empty() && !labels.iter().any(|seen| is_same(seen, label))
        {
            labels.push(label);
        }
    }
    if let [first, second] = labels[..]
        && let (Some(first), Some(second)) = (rank(first), rank(second))
        && first > second
    {
        labels.reverse();
    }
    labels
}

fn is_same(label: &str, other: &str) -> bool {
    label == other || rank(label).is_some() && rank(label) == rank(other)
}

/// The attribute that gives the sides. One with another name must split every link.
fn attribute<'n>(network: &'n Network) -> Option<&'n str> {
    let label = |name: &str, node: usize| network.of_nodes.get(Some(name), node);
    let splits = |name: &&str| {
        labels(network, name).len() == 2
            && network.links.iter().all(|link| label(name, link[0]) != label(name, link[1]))
    };
    let is_stated =
        !network.ids.is_empty() && (0..network.ids.len()).all(|node| is_stated(network, node));
    let trusted: &[&str] = if is_stated { &["side", "bipartite"] } else { &["bipartite"] };
    let known = trusted.iter().copied().find(|name| network.of_nodes.0.contains_key(*name));
    known.or_else(|| {
        ["side", "type", "part", "partition", "group", "kind", "node_type", "mode"]
            .into_iter()
            .find(splits)
    })
}

/// Warns that `unstated` nodes had no side, of which `alone` had no link either, and that no node
/// of some `components` had one.
fn warn_of_guessed_sides(
    unstated: usize,
    components: usize,
    alone: usize,
    notes: &mut ReadingNotes,
) {
    let mut warning = format!(
        "The side of {} was guessed from the links, because the “bipartite” attribute is missing.",
        plural(unstated, "node", "nodes")
    );
    if components > 1 {
        warning += &format!(
            " In each of the {components} connected components, the sides could be the other way \
             round."
        );
    }
    if alone > 0 {
        let nodes = plural(alone, "node without links was", "nodes without links were");
        warning += &format!(" {nodes} put on the first side.");
    }
    notes.warn(warning);
}

/// For each node, whether it is online. An attribute gives the sides, and the links give those that
/// it leaves out. A graph that is not bipartite is an error.
pub(super) fn online(network: &Network, notes: &mut ReadingNotes) -> Result<Vec<bool>, Error> {
    let name = attribute(network);
    let labels = name.map_or(Vec::new(), |name| labels(network, name));
    if let [first, second, third] = labels[..] {
        let cause = format!(
            "it names three sides, {}, {} and {}; give each node one of two",
            quote(first),
            quote(second),
            quote(third)
        );
        return Err(Error::at(format!("the nodes' {}", quote(name.unwrap_or_default())), cause));
    }
    let side = |label: &str| {
        if labels.len() == 1 {
            rank(label).is_none_or(|rank| rank == 0.0)
        } else {
            is_same(label, labels[0])
        }
    };
    let mut is_first: Vec<Option<bool>> = (0..network.ids.len())
        .map(|node| network.of_nodes.get(name, node))
        .map(|label| if label.is_empty() { None } else { Some(side(label)) })
        .collect();
    let unstated = is_first.iter().filter(|side| side.is_none()).count();
    let components = colour(&mut is_first, &network.links);
    if let Some(at) = network.links.iter().position(|link| is_first[link[0]] == is_first[link[1]]) {
        let [source, target] = network.links[at].map(|node| quote(&network.ids[node]));
        return Err(Error::at(
            format!("link {}", at + 1),
            format!(
                "{source} and {target} are on the same side, so the graph is not bipartite; \
                 remove the link"
            ),
        ));
    }
    if unstated > 0 {
        let alone = is_first.iter().filter(|side| side.is_none()).count();
        warn_of_guessed_sides(unstated, components, alone, notes);
    } else if let [first, second] = labels[..]
        && rank(first).is_none()
    {
        notes.warn(format!(
            "The first side is {}, and the second {}.",
            quote(first),
            quote(second)
        ));
    }
    let is_open = !network.ids.is_empty()
        && !labels.first().is_some_and(|label| ["online", "offline"].contains(label));
    let is_first_online = notes.settle_if(is_open, Topic::Online, "first") == "first";
    Ok(is_first.into_iter().map(|side| side.unwrap_or(true) == is_first_online).collect())
}
