//! The card in which a lecturer picks the tasks, and gives each its marks and attempts.

use super::student::marks_in_words;
use crate::course::exercises::Exercise;
use crate::course::{COURSE, Lesson};
use crate::homework::{Assignment, MOST_QUESTIONS, SetQuestion};
use crate::jobs::ShowQuestion;
use crate::model::{Cause, Number, with_decimal_point};
use crate::ui::browser::value_of;
use crate::ui::state::{Action, Dialog, Dispatches, Store};
use crate::ui::widgets::{Input, card, single_click};
use std::rc::Rc;
use web_sys::HtmlSelectElement;
use yew::prelude::*;

/// The marks and attempts of a question that has just been added.
const USUAL: (f64, u32) = (2.0, 3);

/// The assignment on screen, and where its changes go.
#[derive(Clone)]
struct Editor {
    assignment: Rc<Assignment>,
    save: Callback<Assignment>,
}

impl Editor {
    fn change(&self, change: impl FnOnce(&mut Assignment)) {
        let mut changed = (*self.assignment).clone();
        change(&mut changed);
        self.save.emit(changed);
    }

    fn on<T>(&self, change: impl Fn(&mut Assignment, T) + 'static) -> Callback<T> {
        let editor = self.clone();
        Callback::from(move |input| editor.change(|assignment| change(assignment, input)))
    }
}

/// Text that is no number is given to the check as one that no check accepts.
fn number(text: &str) -> Result<f64, Cause> {
    Ok(Number::parse(&with_decimal_point(text)?).map_or(f64::NAN, |number| number.value))
}

fn row(store: &Store, editor: &Editor, at: usize, question: &SetQuestion) -> Html {
    let (place, exercise) = (at + 1, question.exercise);
    let (for_marks, for_attempts) = (editor.clone(), editor.clone());
    let set_marks = Callback::from(move |text: String| {
        let marks = SetQuestion::check_marks(number(&text)?)?;
        for_marks.change(|it| it.questions[at].marks = marks);
        Ok(())
    });
    let set_attempts = Callback::from(move |text: String| {
        let is_limited = !text.trim().is_empty();
        let attempts =
            is_limited.then(|| SetQuestion::check_attempts(number(&text)?)).transpose()?;
        for_attempts.change(|it| it.questions[at].attempts = attempts);
        Ok(())
    });
    let attempts = question.attempts.map(|most| most.to_string()).unwrap_or_default();
    let asked = ShowQuestion { exercise, variant: 0, entries: Some(Vec::new()), is_judged: false };
    let dialog = Dialog::Answer(format!("One variant of question {place}"), asked);
    let onclick = store.on(move |_| Action::Show(Some(dialog.clone())));
    html! {
        <tr key={exercise.id()}>
            <td>{ place }</td>
            <td>
                <span class="strong">{ exercise.title() }</span>
                <small>
                    { exercise.lesson.title }
                    <button
                        class="quiet"
                        aria-label={format!("Look at question {place}")}
                        {onclick}
                    >
                        { "Look" }
                    </button>
                </small>
            </td>
            <td>
                <Input
                    label={format!("Marks for question {place}")}
                    is_labelled=false
                    value={question.marks.to_string()}
                    commit={set_marks}
                />
            </td>
            <td>
                <Input
                    label={format!("Attempts at question {place}")}
                    is_labelled=false
                    placeholder="no limit"
                    value={attempts}
                    commit={set_attempts}
                />
            </td>
            <td class="movers">
                <button
                    aria-label={format!("Move question {place} up")}
                    disabled={at == 0}
                    onclick={editor.on(move |it, _| it.questions.swap(at.saturating_sub(1), at))}
                >
                    { "↑" }
                </button>
                <button
                    aria-label={format!("Remove question {place}")}
                    onclick={single_click(editor.on(move |it, _| _ = it.questions.remove(at)))}
                >
                    { "✕" }
                </button>
            </td>
        </tr>
    }
}

/// A picker of the tasks that are not set yet, by walkthrough.
fn adder(editor: &Editor) -> Html {
    let questions = &editor.assignment.questions;
    if questions.len() >= MOST_QUESTIONS {
        let words = format!("An assignment has at most {MOST_QUESTIONS} questions.");
        return html! { <small>{ words }</small> };
    }
    let group = |lesson: &Lesson| {
        let option = |exercise: Exercise| {
            let disabled = questions.iter().any(|question| question.exercise == exercise);
            html! { <option value={exercise.id()} {disabled}>{ exercise.title() }</option> }
        };
        let options = Exercise::all().filter(|exercise| exercise.lesson == lesson).map(option);
        html! { <optgroup label={lesson.title}>{ for options }</optgroup> }
    };
    let onchange = editor.on(|assignment, event: Event| {
        let (marks, attempts) = (USUAL.0, Some(USUAL.1));
        let picked = Exercise::find(&value_of(&event));
        assignment.questions.extend(picked.map(|exercise| SetQuestion {
            exercise,
            marks,
            attempts,
        }));
        event.target_unchecked_into::<HtmlSelectElement>().set_value("");
    });
    html! {
        <select aria-label="Add a task" {onchange}>
            <option value="" selected=true>{ "Add a task…" }</option>
            { for COURSE.iter().map(group) }
        </select>
    }
}

/// The card. A change to an assignment that `is_built_in` makes a copy.
pub fn questions(
    store: &Store,
    assignment: &Rc<Assignment>,
    is_built_in: bool,
    save: Callback<Assignment>,
) -> Html {
    let editor = Editor { assignment: assignment.clone(), save };
    let rows = assignment.questions.iter().enumerate().map(|(at, it)| row(store, &editor, at, it));
    let note = if is_built_in {
        "This one comes with probelab. A change makes a copy of your own."
    } else {
        "It is saved in this browser. A right answer earns all its marks, and a wrong one gets a \
         hint."
    };
    let body = html! {
        <>
            <label class="wide">
                <span>{ "Title" }</span>
                <input
                    value={assignment.title.clone()}
                    placeholder="Homework"
                    maxlength="200"
                    oninput={editor.on(|it, event: InputEvent| it.title = value_of(&event))}
                />
            </label>
            <label class="wide">
                <span>{ "Instructions, such as the deadline. TeX goes between $ signs." }</span>
                <textarea
                    value={assignment.instructions.clone()}
                    maxlength="5000"
                    oninput={editor.on(|it, event: InputEvent| it.instructions = value_of(&event))}
                />
            </label>
            if !assignment.questions.is_empty() {
                <table class="set-questions">
                    <thead>
                        <tr>
                            <td /><th scope="col">{ "Task" }</th><th scope="col">{ "Marks" }</th>
                            <th scope="col">{ "Attempts" }</th><td />
                        </tr>
                    </thead>
                    <tbody>{ for rows }</tbody>
                </table>
            }
            <div class="row">
                { adder(&editor) }
                <small>{ marks_in_words(assignment.total()) }{ " in all" }</small>
            </div>
            <p class="caption">{ note }</p>
        </>
    };
    card("setting", "1. Set the questions", Html::default(), body)
}
