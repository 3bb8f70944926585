//! An assignment on paper: a sheet for each student, or separately their keys.

use super::student::marks_in_words;
use crate::homework::{Assignment, SetQuestion};
use crate::ui::browser::{value_of, window};
use crate::ui::deck::caption;
use crate::ui::exercise::OnPaper;
use crate::ui::lasting::lasting;
use crate::ui::widgets::primary;
use std::rc::Rc;
use yew::prelude::*;

/// More sheets at once would hold the page up for long.
const MOST_SHEETS: usize = 60;

/// The names as typed, so that the keys are made for the same students as the sheets.
#[derive(Default)]
struct Names(String);

#[derive(Properties, PartialEq)]
pub struct PrintingProps {
    pub assignment: Rc<Assignment>,
    pub is_key: bool,
    /// The button that leads back.
    pub children: Html,
}

/// The pages, under a field for the students' names that is not printed.
#[function_component]
pub fn Printing(&PrintingProps { ref assignment, is_key, ref children }: &PrintingProps) -> Html {
    let (redraw, typed) = (use_force_update(), lasting::<Names>().borrow().0.clone());
    let onchange = move |event: Event| {
        lasting::<Names>().borrow_mut().0 = value_of(&event);
        redraw.force_update();
    };
    let mut students: Vec<&str> =
        typed.lines().map(str::trim).filter(|name| !name.is_empty()).collect();
    if students.is_empty() {
        students.push("");
    }
    let sheet = |student: &&str| {
        let variant = assignment.variant(student);
        let question = |(number, question): (usize, &SetQuestion)| {
            let SetQuestion { exercise, marks, .. } = *question;
            let heading = format!("{number}. {} ({})", exercise.title(), marks_in_words(marks));
            html! { <OnPaper {exercise} {variant} {heading} {is_key} /> }
        };
        html! {
            <article class="homework-sheet">
                <h2 class="title">
                    if is_key { { "Answer key: " } }
                    { assignment.name() }
                </h2>
                if !student.is_empty() {
                    <p>{ "For " }<bdi>{ *student }</bdi></p>
                } else if is_key {
                    <p>{ "For the sheet without a name" }</p>
                } else {
                    <p class="ruled">{ "Name:" }</p>
                }
                if !is_key { <p class="instructions">{ caption(&assignment.instructions) }</p> }
                { for (1..).zip(&assignment.questions).map(question) }
            </article>
        }
    };
    html! {
        <div class="view homework">
            <div class="card offstage">
                <div class="row">
                    { children.clone() }
                    { primary("Print, or save as PDF", Callback::from(|_| _ = window().print())) }
                </div>
                <label class="wide">
                    <span>
                        { "For each student’s own variant, type one name or number on each line, \
                           and then leave this field. Otherwise all get the same sheet." }
                    </span>
                    <textarea value={typed.clone()} {onchange} />
                </label>
                if students.len() > MOST_SHEETS {
                    <p class="cause" role="alert">
                        { format!("Only the first {MOST_SHEETS} are shown. Print the rest later.") }
                    </p>
                }
            </div>
            { for students.iter().take(MOST_SHEETS).map(sheet) }
        </div>
    }
}
