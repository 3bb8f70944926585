//! The course: walkthroughs of proofs, and challenges for a user’s script. `walkthroughs` lists the
//! proofs, and docs/walkthroughs.md says how to write one.

mod arithmetic;
mod breaking;
mod cases;
pub(crate) mod challenges;
mod checks;
pub(crate) mod exercises;
mod hypotheses;
mod scenario;
mod page;
mod pictures;
mod prelude;
mod script;
mod showing;
pub(crate) mod side_by_side;
mod steps;
mod task;
#[cfg(test)]
mod tests;
mod walkthroughs;
mod whole_proof;

use crate::algorithms::Algorithm;
use crate::formats::settings::Settings;
use crate::model::{Arrival, Refusal};
use breaking::Break;
use hypotheses::Hypothesis;
pub(crate) use page::{Control, Page};
use scenario::Scenario;
use script::Section;
pub(crate) use script::{Sequel, WrittenLp};
pub(crate) use showing::{GraphSource, ShownStep, show};
pub(crate) use task::{Answer, AnswerOption, Task, Verdict};
pub(crate) use walkthroughs::COURSE;
pub(crate) use whole_proof::{ProofLine, WholeProof};

/// A page, or why this graph cannot have it.
type PageResult = Result<Page, Refusal>;
/// The code of a step, which makes its page for one case.
type PageMaker = fn(&Scenario) -> PageResult;
/// A step's name in links and in the script, and its code.
type NamedStep = (&'static str, PageMaker);

/// One walkthrough: its place in the course, the graphs that it can run on, and its steps.
pub(crate) struct Lesson {
    /// The `lesson` of a link.
    pub id: &'static str,
    /// What it teaches.
    pub title: &'static str,
    /// The paper's number for the result, or whose result it is, and the technique.
    pub subtitle: &'static str,
    /// Its result in one sentence.
    pub blurb: &'static str,
    /// The ids of the walkthroughs that it needs first.
    pub after: &'static [&'static str],
    /// Its words.
    script: &'static str,
    /// The example that it falls back on when the user's graph does not fit. It starts there too,
    /// unless its script says otherwise.
    example: &'static str,
    /// Whether a graph and seed make a good case to learn from.
    shows_point: fn(&Scenario) -> bool,
    /// The algorithm that its steps run, under the arrival model below.
    algorithm: Algorithm,
    arrival: Arrival,
    /// What it needs of a graph.
    needs: &'static [Hypothesis],
    steps: &'static [NamedStep],
    /// The step that each `slide` of a link stands for. Released links depend on this, so it never
    /// changes.
    slides: &'static [&'static str],
    /// The hypotheses that a learner can drop.
    breaks: &'static [Break],
    /// For each tick, by the name of its step, an error that must turn it red.
    #[cfg(test)]
    mistakes: &'static [(&'static str, tests::mistakes::Mistake)],
}

impl PartialEq for Lesson {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Lesson {
    /// The walkthrough that a link names.
    pub fn find(id: &str) -> Option<&'static Lesson> {
        COURSE.iter().find(|lesson| lesson.id == id)
    }

    /// The names of its steps, in order.
    pub fn step_names(&self) -> Vec<&'static str> {
        self.steps.iter().map(|(name, _)| *name).collect()
    }

    /// The place of the step that `settings` name. A name that is not known stands for the first.
    pub fn place(&self, settings: &Settings) -> usize {
        let numbered = || self.slides.get(settings.slide).or(self.slides.last()).copied();
        let name = settings.at.as_deref().or_else(numbered);
        self.steps.iter().position(|(step, _)| Some(*step) == name).unwrap_or(0)
    }

    /// The place of the step that states the result and its hypotheses. A game or an example may come
    /// before it.
    fn theorem_place(&self) -> usize {
        (0..self.steps.len())
            .find(|&place| !self.section(place).one("given").is_empty())
            .unwrap_or(0)
    }

    /// The code of the step with this name.
    fn maker(&self, name: &str) -> Option<PageMaker> {
        self.steps.iter().find(|(step, _)| *step == name).map(|&(_, make)| make)
    }

    /// The names of the steps that set a task.
    pub fn task_names(&self) -> Vec<&'static str> {
        let has_task = |name: &&str| !Section::of(self, name).one("ask").is_empty();
        self.step_names().into_iter().filter(has_task).collect()
    }

    /// The words of the step at this place.
    fn section(&self, place: usize) -> Section {
        let (name, _) = self.steps[place];
        Section::of(self, name)
    }
}
