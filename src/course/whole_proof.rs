//! The last step of a walkthrough: the theorem and every line of its proof on one page.

use super::script::{Section, Sequel, WrittenLp};
use super::{Lesson, NamedStep, Page, PageResult, Scenario};
use serde::{Deserialize, Serialize};

/// The step that collects the theorem and its proof.
pub(super) const PROOF: NamedStep = ("proof", page);

/// One numbered line of a proof, with what it follows from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProofLine {
    /// The name of its step.
    pub at: String,
    pub statement: String,
    pub reason: String,
}

/// A theorem, the LPs that its walkthrough writes out, and the lines of its proof in order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WholeProof {
    /// The paragraphs that state the theorem.
    pub statement: Vec<String>,
    pub programs: Vec<WrittenLp>,
    pub lines: Vec<ProofLine>,
    pub sequels: Vec<Sequel>,
}

/// The steps that are lines of the proof, numbered from 1.
pub(super) fn lines(lesson: &Lesson) -> impl Iterator<Item = (usize, NamedStep, Section)> + '_ {
    let steps = lesson.steps.iter().map(|&step @ (name, _)| (step, Section::of(lesson, name)));
    let lines = steps.filter(|(_, section)| !section.one("line").is_empty());
    (1..).zip(lines).map(|(number, (step, section))| (number, step, section))
}

/// The number of the step with this name, if it is a line of the proof.
pub(super) fn line_number(lesson: &Lesson, name: &str) -> Option<usize> {
    lines(lesson).find(|(_, (step, _), _)| *step == name).map(|(number, ..)| number)
}

/// Puts a line's number in the place of `#name`. Any other `#` stays.
pub(super) fn numbered(lesson: &Lesson, text: &str) -> String {
    let mut parts = text.split('#');
    let mut done = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name_end = part.find(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        let (name, rest) = part.split_at(name_end.unwrap_or(part.len()));
        done += &match line_number(lesson, name) {
            Some(number) => format!("{number}{rest}"),
            None => format!("#{part}"),
        };
    }
    done
}

impl WholeProof {
    /// Collects a walkthrough's theorem, LPs and lines from its script.
    pub(super) fn of(lesson: &Lesson) -> Self {
        let sections = || (0..lesson.steps.len()).map(|place| lesson.section(place));
        let mut programs: Vec<WrittenLp> = Vec::new();
        for program in sections().flat_map(|section| section.programs()) {
            if !programs.contains(&program) {
                programs.push(program);
            }
        }
        let line = |(_, (name, _), section): (usize, NamedStep, Section)| ProofLine {
            at: name.into(),
            statement: section.one("line").into(),
            reason: numbered(lesson, section.one("from")),
        };
        let theorem = lesson.section(lesson.theorem_place());
        Self {
            statement: theorem.all("goal").map(String::from).collect(),
            programs,
            lines: lines(lesson).map(line).collect(),
            sequels: sections().flat_map(|section| Vec::from_iter(section.sequels())).collect(),
        }
    }
}

fn page(scenario: &Scenario) -> PageResult {
    Ok(Page { whole_proof: Some(WholeProof::of(scenario.lesson)), holds: true, ..Page::default() })
}
