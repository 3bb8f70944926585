//! A student's work on one assignment, which is also the file that is handed in.

use super::reading::{bare, parse, unknown_keys};
use super::{Assignment, SetQuestion};
use crate::course::exercises::Entries;
use crate::display::markup::joined;
use crate::formats::lenient::or_default;
use crate::model::{Cause, Error};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

/// The value of the key `probelab`, by which a hand-in is recognised.
const MARK: &str = "hand-in";
/// SCORM 1.2 allows a student's id this many characters.
const LONGEST_NAME: usize = 255;

/// What tells one student from another: the name without its capitals and extra spaces. Variants
/// depend on it, so it must never change.
pub(crate) fn student_key(name: &str) -> String {
    joined(name.split_whitespace(), " ").to_lowercase().nfc().collect()
}

/// Accepts a student's name or number, and tidies its spaces.
pub(crate) fn check_student(name: &str) -> Result<String, Cause> {
    let name = joined(name.split_whitespace(), " ");
    match name.chars().count() {
        0 => Err("a name or number is needed".into()),
        1..=LONGEST_NAME if !name.contains(char::is_control) => Ok(name),
        _ => Err(Cause(format!("a name has at most {LONGEST_NAME} printable characters"))),
    }
}

/// The last answer that was checked. A right one is always the last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an answer, {…}")]
pub(crate) struct GivenAnswer {
    pub task: String,
    pub answer: Entries,
    pub attempts: u32,
    /// What the student's browser found. Marking does not read it.
    #[serde(default, deserialize_with = "or_default")]
    pub right: bool,
}

/// The file. Its fields' names are its keys, and must stay. A field that plays no part in the marks
/// may be missing or damaged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "an object, {…}")]
pub(crate) struct HandIn {
    probelab: String,
    version: u32,
    /// The assignment's id.
    pub assignment: String,
    /// The assignment's title, by which a file in the wrong folder can be placed.
    #[serde(default, deserialize_with = "or_default")]
    pub title: String,
    pub student: String,
    /// When the file was made, in UTC and ISO 8601, by the student's clock.
    #[serde(default, deserialize_with = "or_default")]
    pub saved: String,
    /// What the student's browser added up. Marking only reports it if it is wrong.
    #[serde(default, deserialize_with = "or_default")]
    pub score: Option<f64>,
    /// The assignment's marks at that time.
    #[serde(default, deserialize_with = "or_default")]
    pub out_of: Option<f64>,
    pub answers: Vec<GivenAnswer>,
}

impl HandIn {
    /// A student's work before the first answer.
    pub fn new(assignment: &Assignment, student: &str) -> Self {
        Self {
            probelab: MARK.into(),
            version: 1,
            assignment: assignment.id.clone(),
            title: assignment.title.clone(),
            student: student.into(),
            saved: String::new(),
            score: None,
            out_of: None,
            answers: Vec::new(),
        }
    }

    /// The answer to a question, once one has been checked.
    pub fn answer(&self, question: &SetQuestion) -> Option<&GivenAnswer> {
        let task = question.exercise.id();
        self.answers.iter().find(|answer| answer.task == task)
    }

    /// Whether a question may still be answered: it is not yet right, and an attempt is left.
    pub fn is_open(&self, question: &SetQuestion) -> bool {
        let is_left =
            |given: &GivenAnswer| question.attempts.is_none_or(|most| given.attempts < most);
        self.answer(question).is_none_or(|given| !given.right && is_left(given))
    }

    /// The marks so far, by the verdicts of the student's browser.
    pub fn marks(&self, assignment: &Assignment) -> f64 {
        let is_right = |question: &&SetQuestion| self.answer(question).is_some_and(|it| it.right);
        assignment.questions.iter().filter(is_right).fold(0.0, |sum, question| sum + question.marks)
    }

    /// Records an attempt, unless the question is closed or the answer is the last one again.
    pub fn record(&mut self, question: &SetQuestion, answer: Entries, right: bool) {
        if self.is_open(question)
            && self.answer(question).is_none_or(|given| given.answer != answer)
        {
            let attempts =
                self.answer(question).map_or(0, |given| given.attempts).saturating_add(1);
            self.replace(GivenAnswer { task: question.exercise.id(), answer, attempts, right });
        }
    }

    fn replace(&mut self, given: GivenAnswer) {
        self.answers.retain(|other| other.task != given.task);
        self.answers.push(given);
    }

    /// Takes over each answer of the same student's other copy that has got further.
    pub fn merge(&mut self, other: HandIn) {
        let progress = |given: &GivenAnswer| (given.right, given.attempts);
        for theirs in other.answers {
            let ours = self.answers.iter().find(|ours| ours.task == theirs.task);
            if ours.is_none_or(|ours| progress(ours) < progress(&theirs)) {
                self.replace(theirs);
            }
        }
    }

    /// The text of the file, as made at the time `now`.
    pub fn to_json(&self, assignment: &Assignment, now: String) -> String {
        let (score, out_of) = (Some(self.marks(assignment)), Some(assignment.total()));
        let file =
            Self { title: assignment.title.clone(), score, out_of, saved: now, ..self.clone() };
        // All its keys are text, so this cannot fail.
        serde_json::to_string(&file).unwrap_or_default() + "\n"
    }

    /// Reads a file, with any warnings. Returns `None` if the text is not meant as a hand-in.
    pub fn read(text: &str) -> Option<Result<(Self, Vec<String>), Error>> {
        let text = bare(text);
        let is_meant = text.starts_with('{')
            && text.contains("\"hand-in\"")
            && !serde_json::from_str::<Value>(text).is_ok_and(|value| value["probelab"] != MARK);
        is_meant.then(|| Self::from_json(text))
    }

    fn from_json(json: &str) -> Result<(Self, Vec<String>), Error> {
        let (mut file, value): (Self, Value) = parse(json, "the hand-in")?;
        file.student = check_student(&file.student)
            .map_err(|Cause(cause)| Error::at("the hand-in’s “student”", cause))?;
        let known = [
            "probelab",
            "version",
            "assignment",
            "title",
            "student",
            "saved",
            "score",
            "out_of",
            "answers",
        ];
        let mut warnings = unknown_keys(&value, &known, "The file");
        let mut tasks = std::collections::BTreeSet::new();
        for (at, given) in file.answers.iter().enumerate() {
            if !tasks.insert(&given.task) {
                let cause = "an earlier answer is to the same task";
                return Err(Error::at(format!("answer {}", at + 1), cause));
            }
            let (known, place) =
                (["task", "answer", "attempts", "right"], format!("Answer {}", at + 1));
            warnings.extend(unknown_keys(&value["answers"][at], &known, &place));
        }
        Ok((file, warnings))
    }
}
