//! The tasks that need an idea: an argument, a graph, a dual solution or a policy, which the engine
//! checks exactly. They end the walkthroughs, and an assignment is a list of them.
//!
//! Hand-ins name an exercise and hold only its answer. So what a variant asks, and which answers
//! are right, must never change: a different exercise needs a different name.

mod assembly;
mod certificate;
mod counterexample;
mod flaw;
mod graphs;
mod policy;
mod question;
mod targets;
#[cfg(test)]
mod tests;

use super::script::Section;
use super::{COURSE, Lesson, NamedStep, Page, WholeProof};
use crate::model::{RandomStream, Refusal, id_key, named_enum};
pub(crate) use question::{Blank, Decision, Exhibit, Form, Judgement, Line, Question};
use serde::{Deserialize, Serialize};

/// The most characters of an answer, with one between its entries. A course's learning management
/// system stores little.
pub(crate) const LONGEST_ANSWER: usize = 200;
/// How many draws are tried for one that makes a fair question. A few dozen are usually enough.
const MOST_DRAWS: usize = 5_000;

named_enum! {
    /// What the learner must produce. The name is also that of the walkthrough's step.
    pub(crate) enum Kind {
        Assemble = "assemble", "Assemble the proof";
        Flaw = "flaw", "Find the flaw";
        Counterexample = "counterexample", "Build a counterexample";
        Certificate = "certificate", "Give a certificate";
        Beat = "beat", "Beat the algorithm";
    }
}

impl Kind {
    /// Whether a learner who practises sees the value of an answer while changing it.
    pub fn is_live(self) -> bool {
        !matches!(self, Kind::Assemble | Kind::Flaw)
    }

    /// The step of a walkthrough that sets its exercise of this kind.
    pub(super) const fn step(self) -> NamedStep {
        (self.name(), |_| Ok(Page { holds: true, ..Page::default() }))
    }
}

/// An answer: the names of lines, the texts of blanks, or a policy's decisions.
pub(crate) type Entries = Vec<String>;

/// One variant of an exercise.
trait Puzzle {
    /// The text for each name that the script has between backticks.
    fn values(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// What the learner fills in, as it stands with these entries.
    fn form(&self, entries: &[String]) -> Form;

    /// The figures. They tell nothing about whether the entries are right, unless `is_judged`.
    fn exhibit(&self, entries: &[String], is_judged: bool) -> Exhibit;

    /// An error says why the entries are no answer yet, and costs no attempt.
    fn judge(&self, entries: &[String]) -> Result<Judgement, String>;

    /// One right answer.
    fn solution(&self) -> Entries;
}

/// Repeats a draw until it gives a fair question.
fn first_fair<T>(mut draw: impl FnMut() -> Option<T>) -> Result<T, Refusal> {
    (0..MOST_DRAWS).find_map(|_| draw()).ok_or_else(|| "No variant could be drawn.".into())
}

/// A walkthrough's exercise of one kind. Files name it as `walkthrough/kind`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Exercise {
    pub lesson: &'static Lesson,
    pub kind: Kind,
}

impl From<Exercise> for String {
    fn from(exercise: Exercise) -> Self {
        exercise.id()
    }
}

impl TryFrom<String> for Exercise {
    type Error = &'static str;

    fn try_from(id: String) -> Result<Self, Self::Error> {
        Self::find(&id).ok_or("there is no such task")
    }
}

impl Exercise {
    /// The exercise that a step sets, if it sets one.
    pub fn at(lesson: &'static Lesson, step: &str) -> Option<Self> {
        lesson.maker(step)?;
        Some(Self { lesson, kind: step.parse().ok()? })
    }

    /// Every exercise, in the order of the course.
    pub fn all() -> impl Iterator<Item = Self> {
        COURSE.iter().flat_map(|lesson| {
            lesson.steps.iter().filter_map(move |(step, _)| Self::at(lesson, step))
        })
    }

    /// The exercise with this id.
    pub fn find(id: &str) -> Option<Self> {
        let (lesson, step) = id.split_once('/')?;
        Self::at(Lesson::find(lesson)?, step)
    }

    /// Its name in files.
    pub fn id(self) -> String {
        format!("{}/{}", self.lesson.id, self.kind.name())
    }

    /// Its kind and what it is about, in plain text.
    pub fn title(self) -> String {
        let section = self.section();
        let about = section.all("about").next().unwrap_or(self.lesson.title);
        format!("{}: {about}", self.kind.title())
    }

    /// How many hints it has.
    pub fn hint_count(self) -> usize {
        self.section().all("hint").count()
    }

    fn section(self) -> Section {
        Section::of(self.lesson, self.kind.name())
    }

    /// Draws one of its variants.
    pub fn pose(self, variant: u64) -> Result<Posed, Refusal> {
        let random = &mut draws(&self.id(), variant);
        let lesson = self.lesson;
        let puzzle: Box<dyn Puzzle> = match self.kind {
            Kind::Assemble => Box::new(assembly::draw(lesson, &self.section(), random)),
            Kind::Flaw => Box::new(flaw::draw(lesson, random)?),
            Kind::Counterexample => Box::new(counterexample::draw(lesson.id, random)?),
            Kind::Certificate => Box::new(certificate::draw(lesson.id, random)?),
            Kind::Beat => Box::new(policy::draw(lesson.id, random)?),
        };
        Ok(Posed { exercise: self, puzzle })
    }
}

/// The draws of a variant of the exercise with this id.
fn draws(id: &str, variant: u64) -> RandomStream {
    RandomStream::new(variant, id_key(id))
}

/// The decisions that a script makes in a variant of "Beat the algorithm". They are the answer, so
/// nobody has to run a student's script in order to mark it. The exercise is given by its id, which
/// keeps the walkthroughs out of the module that runs scripts.
pub(crate) fn decisions_of(id: &str, variant: u64, script: &str) -> Result<Entries, Refusal> {
    let (lesson, _) = id.split_once('/').unwrap_or_default();
    policy::draw(lesson, &mut draws(id, variant))?.decisions_of(script)
}

/// A variant that has been drawn, ready to be shown and to judge answers.
pub(crate) struct Posed {
    exercise: Exercise,
    puzzle: Box<dyn Puzzle>,
}

impl Posed {
    /// Judges an answer. An error says why the entries are none.
    pub fn judge(&self, entries: &[String]) -> Result<Judgement, String> {
        let length: usize = entries.iter().map(|entry| entry.chars().count() + 1).sum();
        if length > LONGEST_ANSWER {
            return Err(format!("An answer has at most {LONGEST_ANSWER} characters in all."));
        }
        self.puzzle.judge(entries)
    }

    /// One right answer.
    pub fn solution(&self) -> Entries {
        self.puzzle.solution()
    }

    /// The question with these entries filled in. It holds their judgement only if `is_judged`.
    pub fn question(&self, entries: &[String], is_judged: bool) -> Question {
        let Exercise { lesson, kind } = self.exercise;
        let (section, values) = (self.exercise.section(), self.puzzle.values());
        let all =
            |key: &str| section.all(key).map(|text| super::script::fill(text, &values)).collect();
        let theorem = (!kind.is_live()).then(|| WholeProof::of(lesson));
        let (statement, programs) =
            theorem.map(|proof| (proof.statement, proof.programs)).unwrap_or_default();
        let outcome = self.judge(entries);
        let is_right = outcome.as_ref().is_ok_and(|judgement| judgement.is_right);
        Question {
            statement,
            programs,
            prompt: all("ask"),
            hints: all("hint"),
            moral: if is_judged && is_right { all("why") } else { Vec::new() },
            entries: entries.to_vec(),
            form: self.puzzle.form(entries),
            exhibit: self.puzzle.exhibit(entries, is_judged),
            unreadable: outcome.as_ref().err().cloned(),
            judgement: outcome.ok().filter(|_| is_judged),
        }
    }
}
