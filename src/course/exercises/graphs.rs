//! What the exercises on a small graph share: drawing its numbers, showing it, and reading blanks.

use super::{Blank, Exhibit};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::evaluation::{self, WorkBudget};
use crate::course::arithmetic::evaluate;
use crate::display::figures::{Panel, Picture, Table};
use crate::model::{
    Arrival, Document, EdgeEntry, EdgeId, Graph, Instance, Offline, OfflineEntry, Online,
    OnlineEntry, RandomStream,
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

/// One picture under a title, and the labels of its edges as a table if it has any.
pub(super) fn exhibit(instance: &Instance, title: &str, picture: Picture) -> Exhibit {
    let label = |e: EdgeId| Some(picture.links.get(e.0)?.label.to_string().into());
    let has_labels = picture.links.iter().any(|link| !link.label.is_empty());
    let numbers = has_labels.then(|| Table::of_edges(&instance.graph, label));
    Exhibit { panels: vec![Panel::new(title, picture)], numbers, names: instance.names() }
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
