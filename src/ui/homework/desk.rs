//! The lecturer's screen: the list of assignments, or one of them to set, give out and mark.

use super::printing::Printing;
use super::student::{Student, marks_in_words};
use super::{giving, marking, setting};
use crate::display::markup::plural;
use crate::homework::{Assignment, BUILT_IN, Submission};
use crate::model::quote;
use crate::saving::Storage;
use crate::ui::browser::{ask_to_keep_storage, use_window_event, window};
use crate::ui::lasting::lasting;
use crate::ui::memory::LocalStorage;
use crate::ui::state::{Action, Dispatches, Same, Store, use_store};
use crate::ui::widgets::{button, primary, single_click};
use crate::ui::{files, kept};
use std::rc::Rc;
use yew::prelude::*;

const KEY_START: &str = "assignment.";

/// What takes the place of the open assignment's cards.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Showing {
    #[default]
    Cards,
    /// A student's screen, with the number of this preview.
    Preview(u64),
    Sheet,
    Key,
}

/// What is on the lecturer's screen. It lasts while the page is open.
#[derive(Clone, Default)]
pub struct DeskState {
    /// The key of the open assignment.
    pub open: Option<String>,
    pub showing: Showing,
    /// The files to mark.
    pub files: Rc<Vec<Submission>>,
    deleted: Option<Assignment>,
}

/// A callback that changes the lecturer's screen.
pub fn changing<T>(store: &Store, change: impl Fn(&mut DeskState) + 'static) -> Callback<T> {
    store.on(move |_| {
        change(&mut lasting::<DeskState>().borrow_mut());
        Action::Refresh
    })
}

/// Every assignment under its key: the lecturer's, newest first, and then the built-in ones. One
/// that cannot be read has its error.
pub fn all() -> Vec<(String, Result<Assignment, String>)> {
    let saved = kept::keys(KEY_START)
        .into_iter()
        .rev()
        .map(|key| (kept::read(&key).unwrap_or_default(), key));
    let built_in = BUILT_IN.iter().map(|&(name, json)| (json.into(), name.into()));
    let read = |(json, key): (String, String)| {
        (key, Assignment::from_json(&json).map(|(it, _)| it).map_err(|error| error.to_string()))
    };
    saved.chain(built_in).map(read).collect()
}

/// Saves an assignment under a key, and says so if the browser refuses.
fn write(store: &Store, key: &str, assignment: &Assignment) {
    ask_to_keep_storage();
    if !kept::write(key, &assignment.to_json()) {
        store.dispatch(Action::Fail(
            "This browser’s storage is blocked or full, so this assignment is not being saved \
             here. To keep it, save it as a file."
                .into(),
        ));
    }
}

/// Opens an assignment, and saves it unless an equal one is here already. It replaces nothing.
pub fn adopt(store: &Store, assignment: &Assignment) {
    let known = all().into_iter().find(|(_, other)| other.as_ref() == Ok(assignment));
    let key = known.map(|(key, _)| key).unwrap_or_else(|| {
        let key = format!("{KEY_START}{}", LocalStorage.fresh_id());
        write(store, &key, assignment);
        key
    });
    lasting::<DeskState>().borrow_mut().open = Some(key);
    store.dispatch(Action::Refresh);
}

/// Opens a new assignment with this content. Its own id gives it variants and hand-ins of its own.
fn start_from(store: &Store, assignment: Assignment) {
    adopt(store, &Assignment { id: LocalStorage.fresh_id(), ..assignment });
}

fn list(store: &Store, deleted: Option<Assignment>) -> Html {
    let tile = |(key, assignment): (String, Result<Assignment, String>)| match assignment {
        Ok(assignment) => {
            let size = plural(assignment.questions.len(), "question", "questions");
            let origin = if key.starts_with(KEY_START) { "" } else { " · comes with probelab" };
            html! {
                <li>
                    <button class="tile" onclick={changing(store, move |it| it.open = Some(key.clone()))}>
                        <span>
                            <span class="strong">{ assignment.name() }</span>
                            <small>{ format!("{size}, {}{origin}", marks_in_words(assignment.total())) }</small>
                        </span>
                    </button>
                </li>
            }
        }
        Err(why) => {
            html! { <li class="cause">{ format!("A saved assignment cannot be read.\n{why}") }</li> }
        }
    };
    let (for_new, for_undo) = (store.clone(), store.clone());
    let undo = |assignment: Assignment| {
        let words = format!("{} was deleted.", quote(assignment.name()));
        let onclick = Callback::from(move |_| {
            lasting::<DeskState>().borrow_mut().deleted = None;
            adopt(&for_undo, &assignment);
        });
        html! { <p class="row" role="status">{ words }{ button("Undo", onclick) }</p> }
    };
    html! {
        <div class="view homework">
            <h2 class="title">{ "Homework" }</h2>
            <p>
                { "Pick some tasks, and share one link. Each student gets their own variant, and hands \
                   in one small file. Drop those files here, and probelab marks them. No server is \
                   involved." }
            </p>
            <div class="row">
                { primary("New assignment", Callback::from(move |_| start_from(&for_new, Assignment::default()))) }
                { button("Open files…", Callback::from(|_| files::pick())) }
                <small>{ "An assignment’s file, or hand-ins. You can also paste an assignment’s link." }</small>
            </div>
            { deleted.map(undo).unwrap_or_default() }
            <ul class="tiles">{ for all().into_iter().map(tile) }</ul>
            <p class="caption">
                { "This is for homework, and not for exams: a student has the same engine as you." }
            </p>
        </div>
    }
}

fn cards(store: &Store, key: &str, assignment: Rc<Assignment>, files: Rc<Vec<Submission>>) -> Html {
    let is_saved = key.starts_with(KEY_START);
    let save = {
        let (store, key) = (store.clone(), key.to_owned());
        Callback::from(move |changed: Assignment| {
            if is_saved {
                write(&store, &key, &changed);
                store.dispatch(Action::Refresh);
            } else {
                start_from(&store, changed);
            }
        })
    };
    let duplicate = {
        let (store, original) = (store.clone(), (*assignment).clone());
        let copy = Assignment { title: format!("{} (copy)", original.name()), ..original };
        Callback::from(move |_| start_from(&store, copy.clone()))
    };
    let delete = {
        let (key, assignment) = (key.to_owned(), (*assignment).clone());
        changing(store, move |state| {
            kept::remove(&key);
            *state = DeskState { deleted: Some(assignment.clone()), ..DeskState::default() };
        })
    };
    let close = changing(store, |state| (state.open, state.files) = Default::default());
    html! {
        <div class="view homework">
            <div class="row">
                { button("← All assignments", close) }
                <span class="row last">
                    { button("Duplicate", single_click(duplicate)) }
                    if is_saved { { button("Delete", single_click(delete)) } }
                </span>
            </div>
            { setting::questions(&assignment, is_saved, save) }
            if !assignment.questions.is_empty() {
                { giving::ways(store, &assignment) }
                <marking::Marking {assignment} files={Same(files)} />
            }
        </div>
    }
}

/// The whole screen.
#[function_component]
pub fn Desk() -> Html {
    let store = use_store();
    use_window_event("storage", store.on(|_| Action::Refresh));
    let DeskState { open, showing, files, deleted } = lasting::<DeskState>().borrow().clone();
    use_effect_with((open.is_some(), showing), |_| window().scroll_to_with_x_and_y(0.0, 0.0));
    let Some((key, Ok(assignment))) = all().into_iter().find(|(key, _)| Some(key) == open.as_ref())
    else {
        return list(&store, deleted);
    };
    let assignment = Rc::new(assignment);
    let back =
        button("← Back to the assignment", changing(&store, |it| it.showing = Showing::Cards));
    match showing {
        Showing::Cards => cards(&store, &key, assignment, files),
        Showing::Preview(number) => html! {
            <>
                <div class="deck-bar">{ back }<p>{ "This is what a student sees. Nothing is kept." }</p></div>
                <Student {assignment} preview={number} />
            </>
        },
        Showing::Sheet | Showing::Key => {
            html! { <Printing {assignment} is_key={showing == Showing::Key}>{ back }</Printing> }
        }
    }
}
