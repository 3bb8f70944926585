//! What the exercises on a small graph share: drawing its numbers, showing it, and reading blanks.

use super::{Blank, Exhibit};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::evaluation::{self, WorkBudget};
use crate::course::arithmetic::evaluate;
use crate::display::figures::{Panel, Picture, Table};
use crate::display::markup::joined;
use crate::model::{
    Arrival, Document, EdgeEntry, EdgeId, Graph, Instance, Offline, OfflineEntry, Online,
    OnlineEntry, RandomStream, doubtful_mark, short,
};

/// The most characters in a blank.
const LONGEST_NUMBER: usize = 15;
/// The largest number in a blank.
const LARGEST: f64 = 10_000.0;
/// The least positive number in a blank. Below it, rounding could decide the verdict.
const SMALLEST: f64 = 0.001;

/// A graph without edges, whose offline vertices have these weights and whose online vertices have
/// this patience.
pub(super) fn vertices(weights: &[f64], patience: &[usize]) -> Document {
    let offline = |(at, &w): (usize, &f64)| OfflineEntry::new(format!("u{}", at + 1), w.into());
    let online = |(at, &patience): (usize, &usize)| OnlineEntry {
        patience: Some((patience as f64).into()),
        ..OnlineEntry::new(format!("v{}", at + 1))
    };
    Document {
        offline: weights.iter().enumerate().map(offline).collect(),
        online: patience.iter().enumerate().map(online).collect(),
        ..Document::default()
    }
}

/// Adds an edge, and returns its place. Without a weight of its own, it has that of `u`.
pub(super) fn join(doc: &mut Document, u: usize, v: usize, p: f64, weight: Option<f64>) -> usize {
    let weight = weight.map(Into::into);
    doc.edges.push(EdgeEntry { u: Offline(u), v: Online(v), p: p.into(), weight, cost: None });
    doc.edges.len() - 1
}

/// A uniform integer from `least` to `most`.
pub(super) fn between(random: &mut RandomStream, least: usize, most: usize) -> f64 {
    (least + random.below(most - least + 1)) as f64
}

/// The integers from `least` to `most`, in a uniformly random order.
pub(super) fn shuffled(random: &mut RandomStream, least: usize, most: usize) -> Vec<usize> {
    let mut all: Vec<usize> = (least..=most).collect();
    random.shuffle(&mut all);
    all
}

/// Rounds down to a multiple of 1 / `parts`. A value that is such a multiple on paper stays as it
/// is, whatever its last binary digits.
pub(super) fn floor_to(value: f64, parts: f64) -> f64 {
    (value * parts + 1e-6).floor() / parts
}

/// An algorithm's exact expected weight.
pub(super) fn expected(graph: &Graph, algorithm: Algorithm, arrival: Arrival) -> Option<f64> {
    let setup = Setup::new(algorithm, arrival);
    evaluation::exact(graph, setup, &mut WorkBudget::standard()).ok()??.value.as_exact()
}

/// The edges' probabilities and weights, with a row for each online vertex. A number that is 1
/// throughout, or that stands at an offline vertex, is left out.
fn numbers(graph: &Graph) -> Option<Table> {
    let (has_p, has_w) = (!graph.has_deterministic_edges(), !graph.is_vertex_weighted());
    let cell = |e: EdgeId| {
        let p = has_p.then(|| format!("p = {}", short(graph.edges[e].p)));
        let w = has_w.then(|| format!("w = {}", short(graph.edges[e].w)));
        joined(p.into_iter().chain(w), ", ")
    };
    let mut table =
        Table::new([String::new()].into_iter().chain(graph.offline().map(|u| u.to_string())));
    for v in graph.online() {
        let cells = graph.offline().map(|u| graph.find_edge(u, v).map(cell).unwrap_or_default());
        table.row([format!("*{v}*")].into_iter().chain(cells));
    }
    (has_p || has_w).then_some(table)
}

/// One picture under a title, with the numbers on its edges.
pub(super) fn exhibit(instance: &Instance, title: &str, picture: Picture) -> Exhibit {
    let (panels, numbers) = (vec![Panel::new(title, picture)], numbers(&instance.graph));
    Exhibit { panels, numbers, names: instance.names() }
}

/// The number in each blank. An empty one is 0, and without entries each has its start.
pub(super) fn read_blanks(blanks: &[Blank], entries: &[String]) -> Result<Vec<f64>, String> {
    if ![0, blanks.len()].contains(&entries.len()) {
        return Err(format!("The answer must have {} numbers.", blanks.len()));
    }
    let read = |(at, blank): (usize, &Blank)| {
        let text = entries.get(at).unwrap_or(&blank.start).trim();
        let label = &blank.label;
        match if text.is_empty() { Some(0.0) } else { evaluate(text) } {
            _ if text.chars().count() > LONGEST_NUMBER => {
                Err(format!("For {label}, type at most {LONGEST_NUMBER} characters."))
            }
            _ if doubtful_mark(text) == Some(',') => Err(format!(
                "For {label}, {text} could mean two numbers. Use a point, or no comma."
            )),
            Some(value) if blank.is_tick && value != 0.0 && value != 1.0 => {
                Err(format!("For {label}, give 1 or 0."))
            }
            Some(value) if value == 0.0 || (SMALLEST..=LARGEST).contains(&value) => Ok(value + 0.0),
            Some(_) => Err(format!("For {label}, type 0 or a number from 0.001 to 10000.")),
            None => Err(format!("For {label}, type a number such as 0.25 or 1/3.")),
        }
    };
    blanks.iter().enumerate().map(read).collect()
}
