//! The last step of a walkthrough: the theorem and every line of its proof on one page.

use super::script::{Section, WrittenLp};
use super::{Lesson, NamedStep, Page, PageResult, Scenario};
use serde::{Deserialize, Serialize};

pub(super) const PROOF: NamedStep = ("proof", page);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProofLine {
    /// The name of its step.
    pub at: String,
    pub statement: String,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WholeProof {
    pub statement: Vec<String>,
    pub programs: Vec<WrittenLp>,
    pub lines: Vec<ProofLine>,
}

/// The steps that are lines of the proof, numbered from 1.
pub(super) fn lines(lesson: &Lesson) -> impl Iterator<Item = (usize, NamedStep, Section)> + '_ {
    let told = lesson.steps.iter().map(|&step| (step, Section::of(lesson, step.0)));
    (1..)
        .zip(told.filter(|(_, section)| !section.one("line").is_empty()))
        .map(|(at, (step, own))| (at, step, own))
}

/// Puts a line's number in the place of `#name`.
pub(super) fn numbered(lesson: &Lesson, text: &str) -> String {
    let mut parts = text.split('#');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |done, part| {
        let (name, rest) = part.split_at(
            part.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(part.len()),
        );
        match lines(lesson).find(|line| line.1.0 == name) {
            Some((number, ..)) => format!("{done}{number}{rest}"),
            None => format!("{done}#{part}"),
        }
    })
}

fn page(scenario: &Scenario) -> PageResult {
    let lesson = scenario.lesson;
    let mut programs: Vec<WrittenLp> = Vec::new();
    for program in lesson.steps.iter().flat_map(|step| Section::of(lesson, step.0).programs()) {
        if !programs.contains(&program) {
            programs.push(program);
        }
    }
    let line = |(_, step, section): (usize, NamedStep, Section)| ProofLine {
        at: step.0.into(),
        statement: section.one("line").into(),
        reason: numbered(lesson, section.one("from")),
    };
    let statement = Section::of(lesson, lesson.steps[0].0).all("goal").map(String::from).collect();
    let whole_proof =
        Some(WholeProof { statement, programs, lines: lines(lesson).map(line).collect() });
    Ok(Page { whole_proof, holds: true, ..Page::default() })
}
