//! The lecturer's screen: the list of assignments, or one of them to set, give out and mark.

use super::marking::{Marking, Pile};
use super::printing::Printing;
use super::student::{Student, marks_in_words};
use super::{giving, go_to, receive, setting, shelf};
use crate::display::markup::plural;
use crate::homework::{Assignment, Submission};
use crate::model::{named_enum, quote};
use crate::ui::browser::{use_window_event, value_of, window};
use crate::ui::lasting::lasting;
use crate::ui::state::{Action, Dispatches, Store, use_store};
use crate::ui::widgets::{button, primary, single_click};
use crate::ui::{files, kept};
use std::rc::Rc;
use yew::prelude::*;

named_enum! {
    /// What is shown of the open assignment.
    #[derive(Default)]
    pub enum Showing {
        #[default]
        Cards = "cards", "The assignment";
        Preview = "preview", "Preview as a student";
        Sheet = "sheet", "Sheet to print";
        Key = "key", "Answer key";
    }
}

/// A place on the lecturer's screen. It stands in the address, so that Back and a reload work.
#[derive(Clone, Default, PartialEq, Properties)]
pub struct DeskPlace {
    /// The key of the open assignment, which is empty for the list.
    pub open: String,
    pub showing: Showing,
}

impl DeskPlace {
    /// The cards of the assignment with this key.
    pub fn of(key: String) -> Self {
        Self { open: key, showing: Showing::Cards }
    }

    /// Reads `#homework`, which `/KEY/SHOWING` may follow.
    pub fn read(fragment: &str) -> Option<Self> {
        let mut parts = fragment.split('/');
        parts.next().filter(|&start| start == "#homework")?;
        let open = parts.next().unwrap_or_default().into();
        Some(Self {
            open,
            showing: parts.next().and_then(|it| it.parse().ok()).unwrap_or_default(),
        })
    }

    /// Goes there.
    pub fn go(&self) {
        if self.open.is_empty() {
            go_to("#homework");
        } else {
            go_to(&format!("#homework/{}/{}", self.open, self.showing.name()));
        }
    }

    /// A callback that goes there.
    pub fn going<T>(self) -> Callback<T> {
        Callback::from(move |_| self.go())
    }
}

/// The assignment that was deleted last, under its key.
#[derive(Default)]
struct Deleted(Option<(String, Assignment)>);

/// Leaves the files that are being marked behind.
fn turn_to(key: String) {
    lasting::<Pile>().take();
    DeskPlace::of(key).go();
}

fn tile((key, assignment): (String, Result<Assignment, String>)) -> Html {
    let assignment = match assignment {
        Ok(assignment) => assignment,
        Err(why) => {
            let words = format!("A saved assignment cannot be read.\n{why}");
            return html! { <li class="cause">{ words }</li> };
        }
    };
    let questions = plural(assignment.questions.len(), "question", "questions");
    html! {
        <li>
            <button class="tile" onclick={DeskPlace::of(key.clone()).going()}>
                <span>
                    <span class="strong">{ assignment.name() }</span>
                    <span>{ format!("{questions}, {}", marks_in_words(assignment.total())) }</span>
                    <small>{ shelf::origin(&key) }</small>
                </span>
            </button>
        </li>
    }
}

fn undo_deleting(store: &Store) -> Html {
    let Some((key, assignment)) = lasting::<Deleted>().borrow().0.clone() else {
        return Html::default();
    };
    let (store, words) = (store.clone(), format!("{} was deleted.", quote(assignment.name())));
    let undo = Callback::from(move |_| {
        lasting::<Deleted>().take();
        shelf::write(&store, &key, &assignment);
        turn_to(key.clone());
    });
    html! { <p class="row" role="status">{ words }{ button("Undo", undo) }</p> }
}

fn list(store: &Store) -> Html {
    let (for_new, for_link) = (store.clone(), store.clone());
    let start =
        Callback::from(move |_| turn_to(shelf::add_as_new(&for_new, Assignment::default())));
    let open_link = move |event: Event| {
        let link = value_of(&event);
        if !link.trim().is_empty() {
            receive(&for_link, vec![Submission::pasted(&link)]);
        }
    };
    html! {
        <div class="view homework">
            <h2 class="title">{ "Homework" }</h2>
            <p>
                { "Pick some tasks, and share one link. Each student gets their own variant, and \
                   hands in one small file. Drop those files here, and probelab marks them. No \
                   server is involved." }
            </p>
            <div class="row form">
                { primary("New assignment", start) }
                { button("Open an assignment or hand-ins…", Callback::from(|_| files::pick())) }
                <label class="wide">
                    <span>{ "Or paste an assignment’s link, and press Enter" }</span>
                    <input onchange={open_link} />
                </label>
            </div>
            { undo_deleting(store) }
            <ul class="tiles">{ for shelf::all().into_iter().map(tile) }</ul>
            <p>
                <span class="strong">{ "This is for homework, and not for exams. " }</span>
                { "A student has the same engine as you. They can open your link on this screen \
                   and read the key, and another browser gives them fresh attempts." }
            </p>
        </div>
    }
}

fn cards(store: &Store, key: &str, assignment: Rc<Assignment>) -> Html {
    let is_built_in = shelf::is_built_in(key);
    let save = {
        let (store, key) = (store.clone(), key.to_owned());
        Callback::from(move |changed: Assignment| {
            if is_built_in {
                turn_to(shelf::add_as_new(&store, changed));
            } else {
                shelf::write(&store, &key, &changed);
            }
        })
    };
    let duplicate = {
        let (store, original) = (store.clone(), (*assignment).clone());
        let copy = Assignment { title: format!("{} (copy)", original.name()), ..original };
        Callback::from(move |_| turn_to(shelf::add_as_new(&store, copy.clone())))
    };
    let delete = {
        let (key, assignment) = (key.to_owned(), (*assignment).clone());
        Callback::from(move |_| {
            kept::remove(&key);
            lasting::<Deleted>().replace(Deleted(Some((key.clone(), assignment.clone()))));
            turn_to(String::new());
        })
    };
    html! {
        <div class="view homework">
            <div class="row">
                { button("← All assignments", Callback::from(|_| turn_to(String::new()))) }
                <span class="row last">
                    { button("Duplicate", single_click(duplicate)) }
                    if !is_built_in { { button("Delete", single_click(delete)) } }
                </span>
            </div>
            { setting::questions(store, &assignment, is_built_in, save) }
            if !assignment.questions.is_empty() {
                { giving::ways(store, key, &assignment) }
                <Marking {assignment} />
            }
        </div>
    }
}

/// The whole screen.
#[function_component]
pub fn Desk(DeskPlace { open, showing }: &DeskPlace) -> Html {
    let store = use_store();
    use_window_event("storage", store.on(|_| Action::Refresh));
    use_effect_with((open.is_empty(), *showing), |_| window().scroll_to_with_x_and_y(0.0, 0.0));
    let Some((key, assignment)) = shelf::readable().find(|(key, _)| key == open) else {
        return list(&store);
    };
    let assignment = Rc::new(assignment);
    let back = button("← Back to the assignment", DeskPlace::of(key.clone()).going());
    match showing {
        Showing::Cards => cards(&store, &key, assignment),
        Showing::Preview => html! {
            <>
                <div class="deck-bar">
                    { back }<p>{ "This is what a student sees. Nothing is kept." }</p>
                </div>
                <Student {assignment} is_preview=true />
            </>
        },
        Showing::Sheet | Showing::Key => {
            let is_key = *showing == Showing::Key;
            html! { <Printing {assignment} {is_key}>{ back }</Printing> }
        }
    }
}
