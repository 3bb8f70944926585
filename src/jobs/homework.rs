//! Jobs for exercises and homework. They bring their own graphs, and ignore the open one.

use super::protocol::{Job, Progress};
use crate::course::exercises::{Entries, Exercise, Question, decisions_of};
use crate::homework::{self, Assignment, Gradebook, Submission, scorm};
use crate::model::{Instance, Refusal};
use serde::{Deserialize, Serialize};

/// A variant of an exercise, with an answer filled in.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ShowQuestion {
    pub exercise: Exercise,
    pub variant: u64,
    /// `None` asks for a right answer.
    pub entries: Option<Entries>,
    pub is_judged: bool,
}

impl Job for ShowQuestion {
    type Output = Result<Question, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let posed = self.exercise.pose(self.variant)?;
        Ok(posed.question(&self.entries.unwrap_or_else(|| posed.solution()), self.is_judged))
    }
}

/// The decisions that a script makes in "Beat the algorithm": the exercise's id, the variant and
/// the script.
#[derive(Serialize, Deserialize)]
pub(crate) struct FollowScript(pub String, pub u64, pub String);

impl Job for FollowScript {
    type Output = Result<Entries, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        decisions_of(&self.0, self.1, &self.2)
    }
}

/// Marks the files of a class.
#[derive(Serialize, Deserialize)]
pub(crate) struct GradeFiles {
    pub assignment: Assignment,
    pub files: Vec<Submission>,
    /// The names of files that count although their student has a later one.
    pub chosen: Vec<String>,
}

/// How far [`GradeFiles`] has come.
#[derive(Serialize, Deserialize)]
pub(crate) enum Grading {
    /// So many files have been marked.
    UnderWay(usize),
    Done(Gradebook),
}

impl Job for GradeFiles {
    type Output = Grading;

    fn run(self, _: &Instance, progress: Progress<Grading>) -> Grading {
        let mark = |(done, submission): (usize, &Submission)| {
            progress(&|| Grading::UnderWay(done));
            homework::mark(&self.assignment, submission)
        };
        Grading::Done(Gradebook::new(
            self.files.iter().enumerate().map(mark).collect(),
            &self.chosen,
        ))
    }
}

/// An assignment's SCORM package, from the name and the bytes of each of the site's files.
#[derive(Serialize, Deserialize)]
pub(crate) struct PackAssignment(pub scorm::Cover, pub Vec<(String, Vec<u8>)>);

impl Job for PackAssignment {
    type Output = Result<Vec<u8>, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        scorm::package(&self.0, &self.1)
    }
}
