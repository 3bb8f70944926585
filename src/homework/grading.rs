//! Marks hand-ins again from their answers, and collects the marks in a gradebook. Every file ends
//! up either as a row or in the list of those set aside.

use super::hand_in::GivenAnswer;
use super::{Assignment, HandIn, MOST_BYTES, SetQuestion, student_key};
use crate::course::exercises::{Entries, Exercise};
use crate::display::markup::abridged;
use crate::formats::{self, csv_with_names};
use crate::model::{Number, named_enum, quote};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// A file that was handed in.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Submission {
    pub file: String,
    /// Its text, or why it has none.
    pub text: Result<String, String>,
}

impl Submission {
    /// Text that came without a file.
    pub fn pasted(text: &str) -> Self {
        Self::new("pasted text".into(), text.as_bytes())
    }

    /// A file with these bytes, of which one more than [`MOST_BYTES`] are enough.
    pub fn new(file: String, bytes: &[u8]) -> Self {
        let text = match formats::as_text(bytes) {
            _ if bytes.starts_with(b"PK") => {
                Err("It is a zip file or a document. Unpack a zip first.")
            }
            _ if bytes.len() > MOST_BYTES => Err("It is larger than 1 MB, which no hand-in is."),
            Some(text) => Ok(text.into()),
            None => Err("It is not a probelab hand-in, which is a text file."),
        };
        Self { file, text: text.map_err(String::from) }
    }
}

/// One question of one student.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MarkedAnswer {
    /// `None` if the question was not answered.
    pub entries: Option<Entries>,
    pub attempts: u32,
    pub is_right: bool,
    pub marks: f64,
}

/// A row of the gradebook.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct MarkedHandIn {
    pub student: String,
    pub file: String,
    /// As the file has it, in ISO 8601.
    pub saved: String,
    /// One for each question of the assignment.
    pub answers: Vec<MarkedAnswer>,
    /// What the lecturer should know about this file, in plain text.
    pub notes: Vec<String>,
}

named_enum! {
    /// Why a file is not in the gradebook.
    pub(crate) enum Reason {
        Damaged = "damaged", "Damaged";
        Repeated = "repeated", "Repeated";
        Foreign = "foreign", "Foreign";
    }
}

/// A file that is not in the gradebook.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SetAside {
    pub file: String,
    pub reason: Reason,
    pub why: String,
    /// It is a student's other file, with other answers.
    pub could_count: bool,
}

/// The marks of a class.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Gradebook {
    /// One for each student, in the order of their names.
    pub rows: Vec<MarkedHandIn>,
    pub set_aside: Vec<SetAside>,
}

fn marks_text(marks: f64) -> String {
    Number::from(marks).to_string()
}

impl MarkedHandIn {
    /// When it was saved, to the minute.
    pub fn time(&self) -> String {
        match self.saved.get(..16).filter(|_| self.saved.ends_with('Z')) {
            Some(minute) => minute.replace('T', " ") + " UTC",
            None => "an unknown time".into(),
        }
    }

    /// The sum of its marks.
    pub fn total(&self) -> f64 {
        self.answers.iter().fold(0.0, |sum, answer| sum + answer.marks)
    }
}

/// Marks one answer. The text says why it earns nothing, if that is not for being wrong.
fn mark_answer(
    question: &SetQuestion,
    variant: u64,
    given: &GivenAnswer,
) -> (MarkedAnswer, Option<&'static str>) {
    let judgement =
        question.exercise.pose(variant).ok().and_then(|it| it.judge(&given.answer).ok());
    let is_right = judgement.as_ref().is_some_and(|judgement| judgement.is_right);
    let fault = if judgement.is_none() {
        Some("its answer does not fit this student’s question")
    } else if question.attempts.is_some_and(|most| given.attempts > most) {
        Some("it took more attempts than are allowed")
    } else {
        None
    };
    let marks = if is_right && fault.is_none() { question.marks } else { 0.0 };
    let entries = Some(given.answer.clone());
    (MarkedAnswer { entries, attempts: given.attempts, is_right, marks }, fault)
}

fn read(
    assignment: &Assignment,
    submission: &Submission,
) -> Result<(HandIn, Vec<String>), (Reason, String)> {
    let is_json = submission.file.to_lowercase().ends_with(".json");
    let unread = if is_json { Reason::Damaged } else { Reason::Foreign };
    let text = submission.text.as_ref().map_err(|why| (unread, why.clone()))?;
    let (hand_in, warnings) = match HandIn::read(text) {
        Some(read) => {
            read.map_err(|error| (Reason::Damaged, format!("There is a fault in {error}.")))?
        }
        None if Assignment::read(text).is_some() => {
            return Err((Reason::Foreign, "It is an assignment, and not a hand-in.".into()));
        }
        None if is_json && serde_json::from_str::<serde::de::IgnoredAny>(text).is_err() => {
            return Err((Reason::Damaged, "It is empty, cut short or not JSON.".into()));
        }
        None => return Err((Reason::Foreign, "It is not a probelab hand-in.".into())),
    };
    if hand_in.assignment != assignment.id {
        let [student, title, id] =
            [&hand_in.student, &hand_in.title, &hand_in.assignment].map(|it| quote(it));
        let why = format!(
            "It is the work of {student} on another assignment: {title}, with the id {id}."
        );
        return Err((Reason::Foreign, why));
    }
    Ok((hand_in, warnings))
}

/// Marks one file against the variant that its student's name gives.
pub(crate) fn mark(
    assignment: &Assignment,
    submission: &Submission,
) -> Result<MarkedHandIn, SetAside> {
    let file = submission.file.clone();
    let (hand_in, mut notes) = read(assignment, submission).map_err(|(reason, why)| SetAside {
        file: file.clone(),
        reason,
        why,
        could_count: false,
    })?;
    let variant = assignment.variant(&hand_in.student);
    let mut answers = Vec::new();
    let mut has_false_claim = false;
    for (number, question) in (1..).zip(&assignment.questions) {
        let given = hand_in.answer(question);
        let (marked, fault) =
            given.map(|it| mark_answer(question, variant, it)).unwrap_or_default();
        notes.extend(fault.map(|fault| format!("Question {number} earns nothing: {fault}.")));
        has_false_claim |= given.is_some_and(|given| given.right && !marked.is_right);
        answers.push(marked);
    }
    let is_set = |task: &str| assignment.questions.iter().any(|it| it.exercise.id() == task);
    let title = |task: &str| quote(&Exercise::find(task).map_or(task.into(), Exercise::title));
    let unset = hand_in.answers.iter().filter(|it| !is_set(&it.task));
    let unset = Vec::from_iter(unset.map(|it| title(&it.task)));
    if !unset.is_empty() {
        notes.push(format!("Not set now, and not marked: {}.", abridged(unset.into_iter(), ", ")));
    }
    let HandIn { student, saved, score, out_of, .. } = hand_in;
    let mut row = MarkedHandIn { student, file, saved, answers, notes };
    if let Some(then) = out_of.filter(|&then| then != assignment.total()) {
        row.notes.push(format!("It was done on a version with {} marks.", marks_text(then)));
    } else if let Some(claimed) = score.filter(|&claimed| claimed != row.total()) {
        let claimed = marks_text(claimed);
        row.notes.push(format!("The file gives its score as {claimed}, which is ignored."));
    }
    if has_false_claim {
        row.notes.push("The file calls a wrong answer right.".into());
    }
    Ok(row)
}

impl Gradebook {
    /// Collects marked files. Of one student's files, the last in `chosen` counts, or else the
    /// latest that has an answer.
    pub fn new(marked: Vec<Result<MarkedHandIn, SetAside>>, chosen: &[String]) -> Self {
        let (mut book, mut rows) = (Self::default(), Vec::new());
        for outcome in marked {
            match outcome {
                Ok(row) => rows.push((student_key(&row.student), row)),
                Err(set_aside) => book.set_aside.push(set_aside),
            }
        }
        rows.sort_by_cached_key(|(key, row)| {
            let has_answer = row.answers.iter().any(|answer| answer.entries.is_some());
            let choice = chosen.iter().rposition(|file| *file == row.file);
            (key.clone(), Reverse((choice, has_answer, row.saved.clone())), row.file.clone())
        });
        for files in rows.chunk_by(|(key, _), (other, _)| key == other) {
            let mut counted = files[0].1.clone();
            for (_, other) in &files[1..] {
                let (student, file) = (quote(&other.student), &counted.file);
                let could_count = other.answers != counted.answers;
                let why = if could_count {
                    let (total, time) = (marks_text(other.total()), other.time());
                    counted.notes.push(format!("Another file of this student would earn {total}."));
                    format!(
                        "{student} saved it at {time}, and it would earn {total}. {file} counts \
                         instead."
                    )
                } else {
                    format!("{student} has the same answers in {file}, which counts.")
                };
                let (file, reason) = (other.file.clone(), Reason::Repeated);
                book.set_aside.push(SetAside { file, reason, why, could_count });
            }
            book.rows.push(counted);
        }
        book.set_aside.sort_by(|a, b| (a.reason, &a.file).cmp(&(b.reason, &b.file)));
        book
    }

    /// A header, and a row for each student. A question without an answer has an empty cell.
    pub fn table(&self, assignment: &Assignment) -> Vec<Vec<String>> {
        let questions = (1..=assignment.questions.len()).map(|number| format!("q{number}"));
        let ends = ["total", "out_of", "file", "saved", "notes"].map(String::from);
        let header = ["student".into()].into_iter().chain(questions).chain(ends).collect();
        let row = |row: &MarkedHandIn| {
            let cell = |answer: &MarkedAnswer| match answer.entries {
                Some(_) => marks_text(answer.marks),
                None => String::new(),
            };
            let [total, out_of] = [row.total(), assignment.total()].map(marks_text);
            let ends = [total, out_of, row.file.clone(), row.saved.clone(), row.notes.join(" ")];
            [row.student.clone()]
                .into_iter()
                .chain(row.answers.iter().map(cell))
                .chain(ends)
                .collect()
        };
        [header].into_iter().chain(self.rows.iter().map(row)).collect()
    }

    /// That table as CSV, in which a spreadsheet leaves each student's name as it is.
    pub fn to_csv(&self, assignment: &Assignment) -> String {
        csv_with_names(self.table(assignment))
    }
}
