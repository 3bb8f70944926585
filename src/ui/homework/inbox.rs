//! Sends assignments and hand-ins that are opened, dropped or pasted to the screen that needs them.

use super::desk::{self, DeskState, Showing};
use super::keeper::{Keeper, Place};
use super::student::OpenKeeper;
use super::{Screen, go_to, open_desk};
use crate::homework::{Assignment, HandIn, MOST_BYTES, Submission, student_key};
use crate::model::quote;
use crate::ui::lasting::lasting;
use crate::ui::state::{Action, Store};
use js_sys::{Reflect, Uint8Array};
use std::rc::Rc;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

/// Reads as much of each file as a hand-in can be. A file from a folder is named by its path.
pub async fn submissions(files: &[File]) -> Vec<Submission> {
    let start = |file: &File| file.slice_with_i32_and_i32(0, MOST_BYTES as i32 + 1).ok();
    // The browser reads them all at once.
    let readings: Vec<_> =
        files.iter().map(|file| Some(JsFuture::from(start(file)?.array_buffer()))).collect();
    let mut submissions = Vec::new();
    for (file, reading) in files.iter().zip(readings) {
        let path =
            Reflect::get(file, &"webkitRelativePath".into()).ok().and_then(|it| it.as_string());
        let file = path.filter(|path| !path.is_empty()).unwrap_or_else(|| file.name());
        let buffer = if let Some(reading) = reading { reading.await.ok() } else { None };
        submissions.push(match buffer {
            Some(buffer) => Submission::new(file, &Uint8Array::new(&buffer).to_vec()),
            None => Submission { file, text: Err("The browser could not read it.".into()) },
        });
    }
    submissions
}

fn text(submission: &Submission) -> &str {
    submission.text.as_deref().unwrap_or_default()
}

/// Adds a student's saved file to their work.
fn go_on_from(keeper: &Keeper, files: &[Submission]) -> Result<String, String> {
    let [file] = files else { return Err("Open one file at a time.".into()) };
    let refusal = |why: &str| {
        format!("{} could not be opened. Your work is unchanged.\n{why}", quote(&file.file))
    };
    let read = HandIn::read(text(file))
        .ok_or_else(|| refusal("It is not a file that was saved from homework."))?;
    let (saved, warnings) = read.map_err(|error| refusal(&error.to_string()))?;
    if saved.assignment != keeper.assignment.id {
        return Err(refusal(&format!(
            "It belongs to another assignment, {}.",
            quote(&saved.title)
        )));
    }
    let student = saved.student.clone();
    let is_other = |current: String| student_key(&current) != student_key(&student);
    if keeper.place == Place::Lms && keeper.student().is_some_and(is_other) {
        return Err(refusal(&format!("It is the work of {}.", quote(&student))));
    }
    keeper.set_student(Some(&student));
    keeper.change(&student, |work| work.merge(saved));
    Ok([vec![format!("The answers of {} are here.", quote(&student))], warnings]
        .concat()
        .join("\n"))
}

/// The key of the assignment that the most hand-ins belong to. Among equals, the open one wins.
fn likeliest(files: &[Submission], open: Option<&String>) -> Option<String> {
    let ids: Vec<String> = files
        .iter()
        .filter_map(|file| Some(HandIn::read(text(file))?.ok()?.0.assignment))
        .collect();
    let score = |(key, assignment): (String, Result<Assignment, String>)| {
        let id = assignment.ok().filter(|it| !it.questions.is_empty())?.id;
        let score = (ids.iter().filter(|other| **other == id).count(), Some(&key) == open);
        (score != (0, false)).then_some((score, key))
    };
    // Reversed, since `max_by_key` keeps the last of equals, and the newest comes first.
    desk::all()
        .into_iter()
        .rev()
        .filter_map(score)
        .max_by_key(|(score, _)| *score)
        .map(|(_, key)| key)
}

/// Opens any assignments among the files on the lecturer's screen, and has the others marked.
fn to_desk(store: &Store, files: Vec<Submission>) {
    let mut others = Vec::new();
    for file in files {
        match Assignment::read(text(&file)) {
            Some(Ok((assignment, warnings))) => {
                desk::adopt(store, &assignment);
                let opened = format!(
                    "{} is the assignment {}.",
                    quote(&file.file),
                    quote(assignment.name())
                );
                store.dispatch(Action::Say([vec![opened], warnings].concat().join("\n")));
            }
            Some(Err(error)) => store.dispatch(Action::Fail(format!(
                "{} could not be opened.\n{error}",
                quote(&file.file)
            ))),
            None => others.push(file),
        }
    }
    let shared = lasting::<DeskState>();
    let mut state = shared.borrow().clone();
    state.showing = Showing::Cards;
    if !others.is_empty() {
        let is_new = |file: &Submission| !state.files.contains(file);
        let files: Vec<Submission> =
            state.files.iter().cloned().chain(others.into_iter().filter(is_new)).collect();
        match likeliest(&files, state.open.as_ref()) {
            Some(key) => state.open = Some(key),
            None => store.dispatch(Action::Fail(
                "These files belong to no assignment that is in this browser. Open its file or \
                 paste its link, and they will be marked."
                    .into(),
            )),
        }
        state.files = Rc::new(files);
    }
    shared.replace(state);
    store.dispatch(Action::Refresh);
    open_desk();
}

/// Deals with these files if they are about homework, or if a homework screen is open. Returns
/// whether it did.
pub fn receive(store: &Store, files: Vec<Submission>) -> bool {
    let screen = Screen::of_address();
    let keeper = lasting::<OpenKeeper>().borrow().0.clone();
    let only_assignment = if let [file] = &files[..] { Assignment::read(text(file)) } else { None };
    match (&screen, keeper, only_assignment) {
        (Some(Screen::Desk), ..) => to_desk(store, files),
        (_, _, Some(Ok((assignment, warnings)))) => {
            go_to(&assignment.link());
            if !warnings.is_empty() {
                store.dispatch(Action::Say(warnings.join("\n")));
            }
        }
        (_, _, Some(Err(error))) => {
            store.dispatch(Action::Fail(format!("This assignment could not be opened.\n{error}")));
        }
        (Some(_), Some(keeper), _) => {
            store.dispatch(go_on_from(&keeper, &files).map_or_else(Action::Fail, Action::Say));
        }
        _ if screen.is_some() || files.iter().any(|file| HandIn::read(text(file)).is_some()) => {
            to_desk(store, files);
        }
        _ => return false,
    }
    true
}
