//! The front page of Proofs: the walkthroughs in the order of a course, with the learner's
//! progress.

use super::progress::{self, TaskRecord};
use crate::course::{COURSE, Lesson};
use crate::display::markup::joined;
use crate::ui::pickers::open_lesson;
use crate::ui::state::{Dispatches, Store};
use crate::ui::widgets::{button, primary};
use yew::prelude::*;

/// Each part of the course, as the id of its first walkthrough and its heading.
const PARTS: [(&str, &str); 5] = [
    ("the-limit", "Deterministic edges: the classics"),
    ("b-matching", "Capacities and budgets, and when to stop"),
    ("model", "Uncertain edges: the greedy algorithms"),
    ("lp-new", "Uncertain edges: algorithms that follow an LP"),
    ("conjecture-4-1", "Beyond the paper"),
];
/// The way from the model to the paper's first theorem needs none of the classics.
const FIRST_LESSON: &str = "model";

/// Whether a walkthrough comes before those on the paper.
pub fn is_classic(lesson: &Lesson) -> bool {
    let mut classics = COURSE.iter().take_while(|other| other.id != FIRST_LESSON);
    classics.any(|classic| classic.id == lesson.id)
}

/// A walkthrough's number in the course, counted from 1.
fn number_of(id: &str) -> usize {
    1 + COURSE.iter().take_while(|lesson| lesson.id != id).count()
}

/// The button that opens a walkthrough, and shows how far the learner has got in it.
fn tile(store: &Store, lesson: &'static Lesson) -> Html {
    let steps = lesson.step_names().len();
    let records =
        Vec::from_iter(lesson.task_names().into_iter().map(|step| TaskRecord { lesson, step }));
    let tasks = records.len();
    let solved = records.iter().filter(|record| record.is_solved()).count();
    let shown = records.iter().filter(|record| record.is_only_shown()).count();
    let standing = match progress::place(lesson) {
        Some(place) if place + 1 == steps => "Read to the end".into(),
        Some(place) if place > 0 => format!("At step {} of {steps}", place + 1),
        _ if lesson.after.is_empty() => format!("{steps} steps · a place to start"),
        _ => {
            let prerequisites = joined(lesson.after.iter().map(|id| number_of(id)), ", ");
            format!("{steps} steps · after {prerequisites}")
        }
    };
    html! {
        <li>
            <button class="tile" title={lesson.blurb} onclick={open_lesson(store, lesson.id)}>
                <span class="ordinal">{ number_of(lesson.id) }</span>
                <span>
                    <span class="strong">{ lesson.title }</span>
                    <small>{ lesson.subtitle }</small>
                    <small>
                        { standing }
                        if solved > 0 {
                            <span class="good">{ format!(" ✓ {solved} of {tasks} tasks") }</span>
                        }
                        if shown > 0 { { format!(" · {shown} shown") } }
                    </small>
                    if solved > 0 {
                        <progress
                            value={solved.to_string()}
                            max={tasks.to_string()}
                            aria-hidden="true"
                        />
                    }
                </span>
            </button>
        </li>
    }
}

/// Leads to the step that was left last, or after a finished walkthrough to the next one.
fn continue_button(store: &Store) -> Html {
    let is_unfinished =
        |lesson: &&Lesson| progress::place(lesson) != Some(lesson.step_names().len() - 1);
    let last = progress::last_lesson();
    let from = number_of(last.map_or(FIRST_LESSON, |lesson| lesson.id)) - 1;
    let Some(lesson) = COURSE.iter().cycle().skip(from).take(COURSE.len()).find(is_unfinished)
    else {
        return Html::default();
    };
    let label = match (last, progress::place(lesson)) {
        (None, _) => format!("Start: {}", lesson.title),
        (_, place) => format!("Continue: {}, step {}", lesson.title, place.unwrap_or(0) + 1),
    };
    primary(&label, open_lesson(store, lesson.id))
}

/// A tile for each walkthrough, grouped by the parts of the course.
pub fn page(store: &Store) -> Html {
    let heading = |lesson: &Lesson| {
        PARTS.iter().find(|(first, _)| *first == lesson.id).map(|&(_, heading)| heading)
    };
    let part = |lessons: &'static [Lesson]| {
        html! {
            <section>
                <h3>{ heading(&lessons[0]) }</h3>
                <ol class="tiles lessons">
                    { for lessons.iter().map(|lesson| tile(store, lesson)) }
                </ol>
            </section>
        }
    };
    html! {
        <div class="view course">
            <header>
                <div>
                    <h2>{ "A course in online matching" }</h2>
                    <p>
                        { "Each walkthrough proves one result, a line at a time, with pictures \
                           and tasks. Theorem numbers are those of Borodin, MacRury \
                           and Rakheja (arXiv 2004.14304). " }
                        { format!(
                            "For greedy’s guarantee of 1\u{a0}−\u{a0}1/e in random order, you \
                             need only walkthroughs {} and {}.",
                            number_of(FIRST_LESSON),
                            number_of("theorem-4-1")
                        ) }
                    </p>
                </div>
                <div class="row">
                    { button("Table of results", store.set(|settings, _| settings.results = true)) }
                    { button("Primal-dual proofs", store.set(|settings, _| settings.open_primal_dual())) }
                    { continue_button(store) }
                </div>
            </header>
            { for COURSE.chunk_by(|_, next| heading(next).is_none()).map(part) }
        </div>
    }
}
