//! The Proofs view: the course, the table of results, the primal-dual proofs side by side, and one
//! step of a walkthrough. The steps themselves are in [`crate::course`].

mod claim;
mod course;
mod exhibits;
mod practice;
mod presenting;
mod live_check;
mod results_table;
mod pages;
mod player;
mod progress;
mod reading;
mod side_by_side;
mod source;
mod task;
mod walkthrough;
mod whole_proof;

use super::state::use_store;
use crate::course::Lesson;
pub use claim::{paragraph, programs};
pub use pages::Pages;
pub use progress::step_to_resume;
use yew::prelude::*;

/// Shows the open walkthrough, or else one of the three overviews, as the settings say.
#[function_component]
pub fn ProofsView() -> Html {
    let store = use_store();
    match store.settings.lesson.as_deref().and_then(Lesson::find) {
        Some(lesson) => html! { <walkthrough::Walkthrough key={lesson.id} {lesson} /> },
        None if store.settings.primal_dual => html! { <side_by_side::SideBySide /> },
        None if store.settings.results => results_table::page(&store),
        None => course::page(&store),
    }
}
