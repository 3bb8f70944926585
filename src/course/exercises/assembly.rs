//! "Assemble the proof": its lines in any order that respects their dependencies, without the false
//! ones. The idea is that of Proof Blocks (arXiv 2106.11032).

use super::{Entries, Exhibit, Form, Judgement, Line, Puzzle};
use crate::course::Lesson;
use crate::course::script::{Section, halves};
use crate::display::markup::plural;
use crate::model::{RandomStream, listed};

/// How many of the script's false lines a variant has.
const FALSE_LINES: usize = 2;

enum Standing {
    /// It belongs to the proof, after the lines with these names.
    True {
        uses: Vec<String>,
    },
    False {
        why: String,
    },
}

/// The lines of a proof and some false ones, shuffled.
pub(super) struct Assembly {
    lines: Vec<(Line, Standing)>,
    /// The true lines, in the walkthrough's order.
    solution: Entries,
}

/// Reads the fields `true` and `false` of the script, and draws the false lines and the order.
pub(super) fn draw(lesson: &Lesson, section: &Section, random: &mut RandomStream) -> Assembly {
    let line = |name: String, statement: String| Line {
        name,
        statement,
        label: String::new(),
        reason: String::new(),
    };
    let mut lines = Vec::new();
    for (name, uses) in section.all("true").map(halves) {
        let statement = Section::of(lesson, &name).one("line").into();
        let uses = uses.split_whitespace().map(String::from).collect();
        lines.push((line(name, statement), Standing::True { uses }));
    }
    let solution = lines.iter().map(|(line, _)| line.name.clone()).collect();
    let mut false_lines: Vec<_> = (1..).zip(section.all("false").map(halves)).collect();
    random.shuffle(&mut false_lines);
    for (number, (statement, why)) in false_lines.into_iter().take(FALSE_LINES) {
        lines.push((line(format!("x{number}"), statement), Standing::False { why }));
    }
    random.shuffle(&mut lines);
    for ((line, _), letter) in lines.iter_mut().zip('A'..) {
        line.label = letter.into();
    }
    Assembly { lines, solution }
}

impl Assembly {
    fn find(&self, name: &str) -> Option<&(Line, Standing)> {
        self.lines.iter().find(|(line, _)| line.name == name)
    }

    /// The letters of the lines with these names, as a list in words.
    fn letters<'a>(&self, names: impl Iterator<Item = &'a String>) -> String {
        let mut letters: Vec<&String> =
            names.filter_map(|name| Some(&self.find(name)?.0.label)).collect();
        letters.sort();
        listed(&letters)
    }

    /// Why a line cannot stand after these, if it cannot.
    fn lack_of_support(
        &self,
        (line, standing): &(Line, Standing),
        before: &[String],
    ) -> Option<String> {
        match standing {
            Standing::False { why } => {
                Some(format!("Line {} is false: “{}” {why}", line.label, line.statement))
            }
            Standing::True { uses } => {
                let missing = self.letters(uses.iter().filter(|name| !before.contains(name)));
                (!missing.is_empty())
                    .then(|| format!("Line {} must come after {missing}.", line.label))
            }
        }
    }

    /// Says of each false line why it is.
    fn refutations(&self) -> String {
        let is_false =
            |(_, standing): &&(Line, Standing)| matches!(standing, Standing::False { .. });
        let false_lines = self.lines.iter().filter(is_false);
        let sentences: Vec<String> =
            false_lines.filter_map(|line| self.lack_of_support(line, &[])).collect();
        sentences.join(" ")
    }
}

impl Puzzle for Assembly {
    fn values(&self) -> Vec<(&'static str, String)> {
        vec![("count", self.solution.len().to_string())]
    }

    fn form(&self, _: &[String]) -> Form {
        Form::Order(self.lines.iter().map(|(line, _)| line.clone()).collect())
    }

    fn exhibit(&self, _: &[String], _: bool) -> Exhibit {
        Exhibit::default()
    }

    fn judge(&self, entries: &[String]) -> Result<Judgement, String> {
        let is_new = |(at, name): (usize, &String)| !entries[..at].contains(name);
        let lines: Option<Vec<_>> = entries.iter().map(|name| self.find(name)).collect();
        let Some(lines) = lines.filter(|_| entries.iter().enumerate().all(is_new)) else {
            return Err("The answer repeats a line, or has one that is not in the question.".into());
        };
        if lines.len() < self.solution.len() {
            return Err(format!(
                "The proof has {} lines, and yours has {} so far.",
                self.solution.len(),
                plural(lines.len(), "line", "lines")
            ));
        }
        for (at, line) in lines.iter().enumerate() {
            if let Some(detail) = self.lack_of_support(line, &entries[..at]) {
                let feedback = format!(
                    "Line {} of your proof, {}, is the first that lacks its support. It is false, \
                     or it uses a line that does not come before it.",
                    at + 1,
                    line.0.label
                );
                return Ok(Judgement { is_right: false, feedback, detail });
            }
        }
        let feedback = format!("Every line has its support. {}", self.refutations());
        Ok(Judgement { is_right: true, feedback, detail: String::new() })
    }

    fn solution(&self) -> Entries {
        self.solution.clone()
    }
}
