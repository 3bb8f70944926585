//! "Build a counterexample": the learner changes some edges of a small graph, until an exact ratio
//! falls below a target. `targets` has the graphs.

use super::graphs::{exhibit, read_blanks};
use super::{Blank, Entries, Exhibit, Form, Judgement, Puzzle, first_fair, targets};
use crate::display::figures::Picture;
use crate::model::{
    Arrival, Document, Graph, Instance, RandomStream, Refusal, rounded_down, short,
};

/// A ratio this close to the target does not count as below it. LPs are solved more exactly.
const MARGIN: f64 = 1e-6;

/// What the learner may change about an edge.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Editable {
    Presence,
    Probability,
    /// Up to this much.
    Weight(f64),
}

/// A graph's ratio, with the start of a sentence that ends in it. An error says why it has none.
pub(super) type Score = Result<(f64, String), String>;

/// A graph to start from, and what must be made of it.
pub(super) struct Counterexample {
    pub doc: Document,
    pub editable: Editable,
    /// The place of each edge that may be changed, and its number in one solution.
    pub edges: Vec<(usize, f64)>,
    pub score: fn(&Graph) -> Score,
    pub target: f64,
}

/// Draws a variant that its solution solves, and that is not solved at the start.
pub(super) fn draw(lesson: &str, random: &mut RandomStream) -> Result<Counterexample, Refusal> {
    let draw = targets::of(lesson).ok_or("This walkthrough has no counterexample to build.")?;
    first_fair(|| {
        let puzzle = draw(random)?;
        let is_right = |entries: &[String]| puzzle.judge(entries).is_ok_and(|found| found.is_right);
        (is_right(&puzzle.solution()) && !is_right(&[])).then_some(puzzle)
    })
}

impl Counterexample {
    fn blanks(&self) -> Vec<Blank> {
        let blank = |&(at, _): &(usize, f64)| {
            let edge = &self.doc.edges[at];
            let (noun, start) = match self.editable {
                Editable::Presence => ("", &edge.p),
                Editable::Probability => ("p of ", &edge.p),
                Editable::Weight(_) => ("w of ", self.doc.weight_of(edge)),
            };
            Blank {
                label: format!("{noun}({}, {})", edge.u, edge.v),
                start: start.to_string(),
                is_tick: self.editable == Editable::Presence,
            }
        };
        self.edges.iter().map(blank).collect()
    }

    /// The graph with these numbers on the edges that may be changed.
    pub fn with(&self, numbers: impl IntoIterator<Item = f64>) -> Instance {
        let mut doc = self.doc.clone();
        for (&(at, _), number) in self.edges.iter().zip(numbers) {
            match self.editable {
                Editable::Weight(_) => doc.edges[at].weight = Some(number.into()),
                _ => doc.edges[at].p = number.into(),
            }
        }
        Instance::new(doc)
    }

    fn edited(&self, entries: &[String]) -> Result<Instance, String> {
        let blanks = self.blanks();
        let numbers = read_blanks(&blanks, entries)?;
        match blanks.iter().zip(&numbers).find(|&(_, &number)| number > self.most()) {
            Some((blank, _)) => Err(format!("{} must be at most {}.", blank.label, self.most())),
            None => Ok(self.with(numbers)),
        }
    }

    /// The largest number that a blank may have.
    fn most(&self) -> f64 {
        if let Editable::Weight(most) = self.editable { most } else { 1.0 }
    }
}

impl Puzzle for Counterexample {
    fn values(&self) -> Vec<(&'static str, String)> {
        vec![("target", short(self.target)), ("most", short(self.most()))]
    }

    fn form(&self, _: &[String]) -> Form {
        Form::Blanks(self.blanks())
    }

    fn exhibit(&self, entries: &[String], _: bool) -> Exhibit {
        let (title, instance) = match self.edited(entries) {
            Ok(instance) if !entries.is_empty() => ("Your graph", instance),
            _ => ("The graph to start from", self.with([])),
        };
        // The blanks have the numbers already.
        Exhibit {
            numbers: None,
            ..exhibit(&instance, title, Picture::whole(&instance, Arrival::Fixed))
        }
    }

    fn judge(&self, entries: &[String]) -> Result<Judgement, String> {
        let (ratio, words) = (self.score)(&self.edited(entries)?.graph)?;
        let is_right = ratio + MARGIN < self.target;
        let feedback = format!(
            "{words} *{}*, which is {}below {}.",
            rounded_down(ratio + MARGIN, 4),
            if is_right { "" } else { "not " },
            short(self.target)
        );
        Ok(Judgement { is_right, feedback, detail: String::new() })
    }

    fn solution(&self) -> Entries {
        self.edges.iter().map(|(_, number)| number.to_string()).collect()
    }
}
