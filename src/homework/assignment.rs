//! An assignment: exercises with their marks and attempts. It travels as JSON, or as a link that
//! starts with `#assignment=`.

use super::hand_in::student_key;
use super::reading::{bare, parse, unknown_keys};
use crate::course::exercises::Exercise;
use crate::formats::{link, nearest};
use crate::model::{Cause, Error, Number, id_key, quote};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The answers to so many questions fit what SCORM 1.2 lets a package store.
pub(crate) const MOST_QUESTIONS: usize = 15;
const MOST_ATTEMPTS: f64 = 99.0;
const MOST_MARKS: f64 = 1_000.0;
/// What an assignment's link has before its name or its packed JSON.
pub(crate) const LINK_START: &str = "#assignment=";

/// The assignments that come with probelab: the name that follows `#assignment=`, and the JSON.
pub(crate) const BUILT_IN: [(&str, &str); 1] =
    [("first-homework", include_str!("../../static/assignments/first-homework.json"))];

/// An exercise as it is set.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct SetQuestion {
    pub exercise: Exercise,
    /// What a right answer earns. A wrong one earns nothing.
    pub marks: f64,
    /// `None` is no limit.
    pub attempts: Option<u32>,
}

/// An assignment that has been checked. No exercise is in it twice.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Assignment {
    /// Seeds the variants, and tells this assignment's hand-ins from others. So everything else may
    /// still be changed after it has been shared.
    pub id: String,
    pub title: String,
    pub instructions: String,
    pub questions: Vec<SetQuestion>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object, {…}")]
struct AssignmentFile {
    id: Option<String>,
    #[serde(default)]
    title: String,
    #[serde(default)]
    instructions: String,
    questions: Vec<QuestionFile>,
}

#[derive(Deserialize)]
#[serde(expecting = "a question, such as {\"task\": \"ranking/assemble\"}")]
struct QuestionFile {
    task: String,
    marks: Option<f64>,
    attempts: Option<f64>,
}

impl SetQuestion {
    /// Accepts the marks of a question. Halves and quarters add up exactly.
    pub fn check_marks(marks: f64) -> Result<f64, Cause> {
        if (0.0..=MOST_MARKS).contains(&marks) && (4.0 * marks).fract() == 0.0 {
            Ok(marks + 0.0)
        } else {
            Err("marks are a multiple of 0.25, from 0 to 1000".into())
        }
    }

    /// Accepts a limit on the attempts.
    pub fn check_attempts(attempts: f64) -> Result<u32, Cause> {
        if (1.0..=MOST_ATTEMPTS).contains(&attempts) && attempts.fract() == 0.0 {
            Ok(attempts as u32)
        } else {
            Err("attempts are a whole number from 1 to 99, or are left out for no limit".into())
        }
    }

    fn from_file(file: &QuestionFile) -> Result<Self, Cause> {
        let exercise = Exercise::find(&file.task).ok_or_else(|| {
            let ids: Vec<String> = Exercise::all().map(Exercise::id).collect();
            let ids: Vec<&str> = ids.iter().map(String::as_str).collect();
            let likely = nearest(&file.task, &ids).unwrap_or_default();
            Cause(format!(
                "there is no task called {}; did you mean “{likely}”?",
                quote(&file.task)
            ))
        })?;
        Ok(Self {
            exercise,
            marks: Self::check_marks(file.marks.unwrap_or(1.0))?,
            attempts: file.attempts.map(Self::check_attempts).transpose()?,
        })
    }
}

impl Assignment {
    /// The sum of all its marks.
    pub fn total(&self) -> f64 {
        self.questions.iter().fold(0.0, |sum, question| sum + question.marks)
    }

    /// The variant of every exercise for this student. Old hand-ins depend on it, so it must never
    /// change.
    pub fn variant(&self, student: &str) -> u64 {
        id_key(&format!("{}\n{}", self.id, student_key(student)))
    }

    /// Its title, or words to stand in for one.
    pub fn name(&self) -> &str {
        if self.title.trim().is_empty() { "Homework" } else { &self.title }
    }

    fn to_value(&self) -> Value {
        let question = |&SetQuestion { exercise, marks, attempts }: &SetQuestion| {
            let marks = serde_json::from_str::<Value>(&Number::from(marks).to_string());
            json!({"task": exercise.id(), "marks": marks.unwrap_or_default(), "attempts": attempts})
        };
        json!({
            "probelab": "assignment",
            "version": 1,
            "id": self.id,
            "title": self.title,
            "instructions": self.instructions,
            "questions": self.questions.iter().map(question).collect::<Vec<_>>(),
        })
    }

    /// The text of its file.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", self.to_value())
    }

    /// The fragment of a link that opens it for a student.
    pub fn link(&self) -> String {
        match BUILT_IN
            .iter()
            .find(|(_, json)| Self::from_json(json).is_ok_and(|(it, _)| it == *self))
        {
            Some((name, _)) => format!("{LINK_START}{name}"),
            None => format!("{LINK_START}{}", link::pack(&self.to_value().to_string())),
        }
    }

    /// Reads its file. It may have no questions yet. The texts are warnings.
    pub fn from_json(json: &str) -> Result<(Self, Vec<String>), Error> {
        let (file, value): (AssignmentFile, Value) = parse(json, "the assignment")?;
        let known = ["probelab", "version", "id", "title", "instructions", "questions"];
        let mut warnings = unknown_keys(&value, &known, "The assignment");
        if file.questions.len() > MOST_QUESTIONS {
            let cause = format!("there may be at most {MOST_QUESTIONS}");
            return Err(Error::at("the assignment’s “questions”", cause));
        }
        let mut questions: Vec<SetQuestion> = Vec::new();
        for (at, question) in file.questions.iter().enumerate() {
            let refusal = |cause: String| Error::at(format!("question {}", at + 1), cause);
            let question = SetQuestion::from_file(question).map_err(|cause| refusal(cause.0))?;
            if let Some(first) = questions.iter().position(|it| it.exercise == question.exercise) {
                return Err(refusal(format!("it sets the same task as question {}", first + 1)));
            }
            questions.push(question);
            let (known, place) = (["task", "marks", "attempts"], format!("Question {}", at + 1));
            warnings.extend(unknown_keys(&value["questions"][at], &known, &place));
        }
        let id = file.id.unwrap_or_else(|| file.title.clone());
        if id.trim().is_empty() {
            return Err(Error::at(
                "the assignment",
                "it needs an “id”, or a “title” to serve as one",
            ));
        }
        Ok((Self { id, title: file.title, instructions: file.instructions, questions }, warnings))
    }

    /// Reads an assignment's file or its link. Returns `None` if the text is not meant as one.
    pub fn read(text: &str) -> Option<Result<(Self, Vec<String>), Error>> {
        let text = bare(text);
        let json = if text.starts_with('{') {
            let is_meant = text.contains("\"questions\"")
                && (text.contains("\"task\"") || text.contains("\"probelab\""));
            let is_other = serde_json::from_str::<Value>(text).is_ok_and(|value| {
                value.get("questions").is_none() || value.get("edges").is_some()
            });
            (is_meant && !is_other).then(|| Ok(text.to_owned()))?
        } else {
            link::named_or_packed(text, LINK_START, "assignment", &BUILT_IN)?
        };
        let read = json.and_then(|json| Self::from_json(&json));
        Some(read.and_then(|read| {
            let is_empty = read.0.questions.is_empty();
            if is_empty {
                Err(Error::at("the assignment", "it has no questions"))
            } else {
                Ok(read)
            }
        }))
    }
}
