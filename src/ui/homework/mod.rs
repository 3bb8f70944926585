//! Homework: the lecturer's screen at `#homework`, and a student's at `#assignment=…`. Each takes
//! the place of the whole app for as long as the address names it, so no view with answers or
//! bounds is at hand.

mod desk;
mod giving;
mod inbox;
mod keeper;
mod marking;
mod printing;
mod question;
mod setting;
mod shelf;
mod student;

use super::browser::{address, use_window_event, window};
use crate::homework::{Assignment, LINK_START};
use crate::model::Error;
use desk::DeskPlace;
pub use inbox::{receive, submissions};
pub use marking::AnswerDialog;
use std::rc::Rc;
use yew::prelude::*;

/// What the address asks for.
#[derive(Clone, PartialEq)]
pub enum Screen {
    Desk(DeskPlace),
    /// An assignment, with the warnings about its link.
    Student(Rc<Assignment>, Vec<String>),
    /// Why the link of an assignment cannot be opened.
    Broken(String),
}

impl Screen {
    /// The screen that the address names, if it names one.
    pub fn of_address() -> Option<Self> {
        let fragment = window().location().hash().ok()?;
        let broken = |error: Error| Self::Broken(error.to_string());
        let student = |(assignment, warnings)| Self::Student(Rc::new(assignment), warnings);
        if let Some(place) = DeskPlace::read(&fragment) {
            return Some(Self::Desk(place));
        }
        let is_meant = fragment.starts_with(LINK_START);
        Some(Assignment::read(is_meant.then_some(&fragment)?)?.map_or_else(broken, student))
    }

    /// Whether the address names one. This does not unpack its assignment.
    pub fn is_in_address() -> bool {
        let fragment = window().location().hash().unwrap_or_default();
        DeskPlace::read(&fragment).is_some() || fragment.starts_with(LINK_START)
    }

    /// The name for the browser's tab.
    pub fn title(&self) -> &str {
        if let Self::Student(assignment, _) = self { assignment.name() } else { "Homework" }
    }

    /// Everything below the top of the page.
    pub fn view(&self) -> Html {
        match self.clone() {
            Self::Desk(place) => html! { <desk::Desk ..place /> },
            Self::Student(assignment, warnings) => {
                let key = assignment.id.clone();
                html! { <student::Student {key} {assignment} {warnings} /> }
            }
            Self::Broken(why) => html! {
                <div class="view homework">
                    <p class="card cause" role="alert">
                        { format!("This assignment could not be opened.\n{why}") }
                    </p>
                    <a href={address()}>{ "Open probelab" }</a>
                </div>
            },
        }
    }
}

/// The homework screen, for as long as the address names one.
#[hook]
pub fn use_screen() -> Option<Screen> {
    let screen = use_state_eq(Screen::of_address);
    let setter = screen.setter();
    use_window_event("popstate", Callback::from(move |_| setter.set(Screen::of_address())));
    (*screen).clone()
}

fn go_to(fragment: &str) {
    _ = window().location().set_hash(fragment);
}

/// Opens the lecturer's screen.
pub fn open_desk() {
    DeskPlace::default().go();
}

/// Returns to the graph.
pub fn leave() {
    go_to("");
}
