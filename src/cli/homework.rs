//! The commands `assignment` and `grade`.

use super::arguments::{AssignmentArgs, AssignmentForm, GradeArgs};
use super::output::{Form, Printout, Report, tamed};
use super::unused::Given;
use super::{Failure, input, progress};
use crate::course::exercises::Question;
use crate::display::markup::plain;
use crate::formats;
use crate::homework::{
    self, Assignment, Gradebook, LINK_START, MarkedHandIn, SetAside, SetQuestion, Submission, scorm,
};
use crate::model::{Number, quote};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::ffi::OsStr;
use std::fs;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

fn open(file: &OsStr) -> Result<Assignment, Failure> {
    let name = file.to_string_lossy();
    let is_link = name.contains(LINK_START) && !Path::new(file).exists();
    let text = if is_link { name.to_string() } else { formats::decode(&input::bytes(file)?)?.0 };
    let (assignment, warnings) = Assignment::read(&text).ok_or_else(|| {
        format!(
            "{} is not an assignment; give its JSON file, or a link with #assignment=",
            quote(&name)
        )
    })??;
    warnings.into_iter().for_each(progress::warn);
    Ok(assignment)
}

/// One right answer to each question of a student's variant.
fn key(assignment: &Assignment, student: Option<&str>) -> Result<Report, Failure> {
    let whose = student.map_or("the sheet without a name".into(), quote);
    let mut lines = vec![format!("{}: the key for {whose}", assignment.name())];
    let mut questions = Vec::new();
    for (number, &SetQuestion { exercise, marks, .. }) in (1..).zip(&assignment.questions) {
        let posed = exercise.pose(assignment.variant(student.unwrap_or_default()))?;
        let solved: Question = posed.question(&posed.solution(), true);
        let words = |texts: &[String]| -> Vec<String> {
            texts.iter().map(|text| plain(text, &solved.exhibit.names, str::to_owned)).collect()
        };
        let (prompt, answer) = (words(&solved.prompt), words(&solved.answer_in_words()));
        let feedback =
            words(&Vec::from_iter(solved.judgement.iter().map(|it| it.feedback.clone())));
        let heading = format!("{number}. {} (marks: {})", exercise.title(), Number::from(marks));
        lines.extend([String::new(), heading, prompt.join(" "), "One right answer:".into()]);
        lines.extend(answer.iter().map(|line| format!("  {line}")).chain(feedback));
        questions.push(json!({
            "task": exercise.id(), "marks": marks, "prompt": prompt.join(" "),
            "answer": solved.entries, "answer_in_words": answer,
        }));
    }
    let json = json!({"assignment": assignment.id, "student": student, "questions": questions});
    let text = lines.iter().map(|line| tamed(line) + "\n").collect();
    Ok(Report { json, table: Vec::new(), text })
}

fn package(assignment: &Assignment, page: &Path) -> Result<Printout, Failure> {
    if std::io::stdout().is_terminal() {
        return Err("a SCORM package is a zip file; add > homework.zip".into());
    }
    let bytes = input::bytes(page.as_os_str())?;
    if !String::from_utf8_lossy(&bytes).contains("data-file=") {
        progress::warn(format!(
            "{page:?} is not probelab as one file, so the package may not run; make dist builds \
             dist/probelab.html"
        ));
    }
    let zip = scorm::package(&scorm::Cover::of(assignment), &[("probelab.html".into(), bytes)])?;
    Ok(Box::new(move |out| out.write_all(&zip)))
}

/// Writes an assignment's link, its key or its SCORM package.
pub(super) fn assignment(
    command: &AssignmentArgs,
    given: &Given,
    form: Form,
) -> Result<Printout, Failure> {
    let assignment = open(&command.file)?;
    let is_package = command.to == AssignmentForm::Scorm;
    given.unused_if(!is_package, &["page"], "only a SCORM package holds the page");
    given.unused_if(
        command.to != AssignmentForm::Key,
        &["student"],
        "only a key is for one student",
    );
    given.unused_if(is_package, &["json"], "the result is a zip file");
    given.unused(&["csv"], "the result is not a table");
    let report = match (command.to, &command.page) {
        (AssignmentForm::Scorm, Some(page)) => return package(&assignment, page),
        (AssignmentForm::Key, _) => key(&assignment, command.student.as_deref())?,
        _ => Report::file(assignment.link(), false),
    };
    Ok(super::printed(report.render(form)))
}

/// Adds a file, or every file in a folder and below it. A folder that cannot be listed counts as a
/// file, which is then reported as unreadable.
fn collect(path: PathBuf, files: &mut Vec<PathBuf>) {
    let Ok(entries) = fs::read_dir(&path) else { return files.push(path) };
    for entry in entries.flatten() {
        // A link to a folder could lead in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            collect(entry.path(), files);
        } else {
            files.push(entry.path());
        }
    }
}

fn submission(path: &Path) -> Submission {
    let mut bytes = Vec::new();
    let read = |file: fs::File| file.take(homework::MOST_BYTES as u64 + 1).read_to_end(&mut bytes);
    let outcome = if path == "-" {
        input::bytes(path.as_os_str()).map_err(|error| error.to_string())
    } else {
        fs::File::open(path).and_then(read).map(|_| bytes).map_err(|error| error.to_string())
    };
    let file = path.to_string_lossy().into_owned();
    match outcome {
        Ok(bytes) => Submission::new(file, &bytes),
        Err(error) => Submission { file, text: Err(format!("It cannot be read: {error}.")) },
    }
}

fn as_json(assignment: &Assignment, book: &Gradebook) -> Value {
    let student = |row: &MarkedHandIn| {
        let questions = assignment.questions.iter().zip(&row.answers).map(|(question, it)| {
            json!({
                "task": question.exercise.id(), "marks": it.marks, "right": it.is_right,
                "attempts": it.attempts, "answer": it.entries,
            })
        });
        json!({
            "student": row.student, "file": row.file, "saved": row.saved, "total": row.total(),
            "questions": questions.collect::<Vec<_>>(), "notes": row.notes,
        })
    };
    let set_aside = |it: &SetAside| json!({"file": it.file, "reason": it.reason, "why": it.why});
    json!({
        "assignment": assignment.id, "out_of": assignment.total(),
        "students": book.rows.iter().map(student).collect::<Vec<_>>(),
        "set_aside": book.set_aside.iter().map(set_aside).collect::<Vec<_>>(),
    })
}

/// Marks hand-ins, and warns of each file that is not in the table.
pub(super) fn grade(command: GradeArgs, form: Form) -> Result<Printout, Failure> {
    let assignment = open(&command.assignment)?;
    let mut files = Vec::new();
    for path in command.files {
        collect(path, &mut files);
    }
    if files.is_empty() {
        return Err("there are no files in that folder".into());
    }
    progress::start("marking", files.len());
    let mark = |path: &PathBuf| {
        let marked = homework::mark(&assignment, &submission(path));
        progress::advance(1);
        marked
    };
    let book = Gradebook::new(files.par_iter().map(mark).collect(), &[]);
    for it in &book.set_aside {
        progress::warn(tamed(&format!("{} is {}: {}", it.file, it.reason.name(), it.why)));
    }
    Ok(super::printed(match form {
        Form::Csv => book.to_csv(&assignment),
        _ => {
            let (json, table) = (as_json(&assignment, &book), book.table(&assignment));
            Report { json, table, text: String::new() }.render(form)
        }
    }))
}
