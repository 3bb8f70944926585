//! Sends assignments and hand-ins that are opened, dropped or pasted to the screen that needs them.

use super::desk::DeskPlace;
use super::keeper::{Keeper, Place};
use super::marking::Pile;
use super::student::OpenKeeper;
use super::{Screen, go_to, shelf};
use crate::homework::{Assignment, HandIn, MOST_BYTES, Submission, student_key};
use crate::model::quote;
use crate::ui::lasting::lasting;
use crate::ui::state::{Action, Store};
use js_sys::{Reflect, Uint8Array};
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

/// The id of the assignment that each hand-in is for.
fn ids(files: &[Submission]) -> Vec<String> {
    files.iter().filter_map(|file| Some(HandIn::read(text(file))?.ok()?.0.assignment)).collect()
}

/// Opens an assignment that the lecturer has chosen by itself.
fn adopt(store: &Store, assignment: &Assignment, mut remarks: Vec<String>) {
    store.dispatch(Action::Dismiss);
    let key = shelf::add(store, assignment);
    if shelf::readable().any(|(other, it)| other != key && it.id == assignment.id) {
        let remark = "Another version of this assignment is in this browser too. Both are kept.";
        remarks.push(remark.into());
    }
    DeskPlace::of(key).go();
    store.dispatch(if remarks.is_empty() {
        Action::Refresh
    } else {
        Action::Say(remarks.join("\n"))
    });
}

/// Adds files to those that are marked, and opens the assignment that the most of them belong to.
/// Among equals that is the open one, or else the first that was added.
fn mark(store: &Store, open: &str, new_files: Vec<Submission>) {
    store.dispatch(Action::Dismiss);
    let pile = lasting::<Pile>();
    let named = ids(&new_files);
    for file in new_files {
        // An assignment among hand-ins may be an old copy, or a student's, so it is used only if
        // there is no other. It is listed in any case.
        if let Some(Ok((assignment, _))) = Assignment::read(text(&file))
            && named.contains(&assignment.id)
            && shelf::readable().all(|(_, other)| other.id != assignment.id)
        {
            shelf::add(store, &assignment);
        }
        pile.borrow_mut().add(file);
    }
    let named = ids(&pile.borrow().files);
    let score = |(key, assignment): &(String, Assignment)| {
        (named.iter().filter(|id| **id == assignment.id).count(), key == open)
    };
    let candidates =
        shelf::readable().filter(|it| !it.1.questions.is_empty() && score(it) != (0, false));
    let Some((key, assignment)) = candidates.max_by_key(score) else {
        DeskPlace::default().go();
        let why = "These files belong to no assignment that is in this browser. Open its file or \
                   paste its link, and they will be marked.";
        return store.dispatch(Action::Fail(why.into()));
    };
    let is_switch = !open.is_empty() && key != open;
    DeskPlace::of(key).go();
    store.dispatch(if is_switch {
        Action::Say(format!("The files belong to {}, which is open now.", quote(assignment.name())))
    } else {
        Action::Refresh
    });
}

/// Deals with these files if they are about homework, or if a homework screen is open. Returns
/// whether it did.
pub fn receive(store: &Store, files: Vec<Submission>) -> bool {
    let screen = Screen::of_address();
    let keeper = lasting::<OpenKeeper>().borrow().0.clone();
    let only_assignment = if let [file] = &files[..] { Assignment::read(text(file)) } else { None };
    match (&screen, keeper, only_assignment) {
        (Some(Screen::Desk(_)), _, Some(Ok((it, warnings)))) => adopt(store, &it, warnings),
        (_, _, Some(Ok((assignment, warnings)))) => {
            go_to(&assignment.link());
            if !warnings.is_empty() {
                store.dispatch(Action::Say(warnings.join("\n")));
            }
        }
        (_, _, Some(Err(error))) => {
            store.dispatch(Action::Fail(format!("This assignment could not be opened.\n{error}")));
        }
        (Some(Screen::Desk(place)), ..) => mark(store, &place.open, files),
        (Some(_), Some(keeper), _) => {
            store.dispatch(go_on_from(&keeper, &files).map_or_else(Action::Fail, Action::Say));
        }
        _ if screen.is_some() || files.iter().any(|file| HandIn::read(text(file)).is_some()) => {
            mark(store, "", files);
        }
        _ => return false,
    }
    true
}
