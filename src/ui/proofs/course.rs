//! The walkthroughs in the order of a course.

use super::progress::is_solved;
use crate::lessons::{OUTLINES, Outline};
use crate::markup::joined;
use crate::ui::pickers::open_lesson;
use crate::ui::state::Store;
use crate::ui::widgets::card;
use yew::prelude::*;

/// Each part of the course, under the id of its first walkthrough.
const PARTS: [(&str, &str); 2] = [
    ("the-limit", "The classics: sure edges"),
    ("model", "The paper, by Borodin, MacRury and Rakheja: uncertain edges"),
];

pub fn is_classic(lesson: &Outline) -> bool {
    OUTLINES.iter().take_while(|own| own.id != PARTS[1].0).any(|own| own.id == lesson.id)
}

fn entry(store: &Store, place: usize, lesson: &'static Outline) -> Html {
    // The last step is the whole proof, which has no task.
    let (tasks, solved) =
        (lesson.steps.len() - 1, lesson.steps.iter().filter(|step| is_solved(lesson.id, step)).count());
    let earlier = (1..).zip(OUTLINES).filter(|own| lesson.after.contains(&own.1.id)).map(|own| own.0);
    let needs =
        if lesson.after.is_empty() { "a place to start".into() } else { format!("after {}", joined(earlier, ", ")) };
    html! {
        <li>
            if let Some((_, heading)) = PARTS.iter().find(|part| part.0 == lesson.id) { <h3>{ *heading }</h3> }
            <button class="item" onclick={open_lesson(store, lesson.id)}>
                <span>
                    { format!("{place}. {}", lesson.title) }
                    <small>{ format!(" · {} steps · {needs}", lesson.steps.len()) }</small>
                    if solved > 0 { <small class="good">{ format!(" ✓ {solved} of {tasks} tasks") }</small> }
                </span>
                <small>{ lesson.blurb }</small>
            </button>
        </li>
    }
}

pub fn list(store: &Store) -> Html {
    let entries = (1..).zip(OUTLINES).map(|(place, lesson)| entry(store, place, lesson));
    card("grows", "The course", Html::default(), html! { <ol class="lessons">{ for entries }</ol> })
}
