//! The card in which hand-ins are marked: the gradebook, the files that were set aside, and each
//! answer to look at.

use super::desk::changing;
use crate::course::exercises::Question;
use crate::display::markup::plural;
use crate::formats::for_excel;
use crate::homework::{Assignment, Gradebook, MarkedHandIn, Submission};
use crate::jobs::{GradeFiles, Grading, ShowQuestion};
use crate::ui::browser::{download, file_name};
use crate::ui::exercise::{QuestionView, verdict_in_words};
use crate::ui::files;
use crate::ui::state::{Action, Dialog, Dispatches, Same, Store, use_store};
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::{Modal, button, card, primary};
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

fn row(store: &Store, assignment: &Assignment, row: &MarkedHandIn) -> Html {
    let variant = assignment.variant(&row.student);
    let cell = |at: usize| {
        let (answer, exercise) = (&row.answers[at], assignment.questions[at].exercise);
        if answer.entries.is_none() {
            return html! { <td title="Not answered">{ "–" }</td> };
        }
        let attempts = plural(answer.attempts as usize, "attempt", "attempts");
        let title = format!("{}, question {}, after {attempts}", row.student, at + 1);
        let asked =
            ShowQuestion { exercise, variant, entries: answer.entries.clone(), is_judged: true };
        let text = format!("{} {}", if answer.is_right { "✓" } else { "✗" }, answer.marks);
        let (label, dialog) = (format!("{text}: {title}"), Dialog::Answer(title, asked));
        let onclick = store.on(move |_| Action::Show(Some(dialog.clone())));
        html! {
            <td class={if answer.is_right { "holds" } else { "fails" }}>
                <button class="cell" aria-label={label} {onclick}>{ text }</button>
            </td>
        }
    };
    html! {
        <tr>
            <th scope="row" title={row.file.clone()}><bdi>{ &row.student }</bdi></th>
            { for (0..row.answers.len()).map(cell) }
            <td class="strong">{ row.total() }</td>
            <td class="caption">{ row.notes.join(" ") }</td>
        </tr>
    }
}

fn gradebook(store: &Store, assignment: &Rc<Assignment>, book: &Gradebook) -> Html {
    let heading = |at: usize| {
        let question = &assignment.questions[at];
        let right = book.rows.iter().filter(|row| row.answers[at].is_right).count();
        html! {
            <th scope="col" title={question.exercise.title()}>
                { format!("Q{}", at + 1) }<small>{ format!("{right} right") }</small>
            </th>
        }
    };
    let save = {
        let (assignment, book) = (assignment.clone(), book.clone());
        Callback::from(move |_| {
            let name = file_name(&format!("{} marks", assignment.name()), "csv");
            download(&name, &for_excel(book.to_csv(&assignment)));
        })
    };
    let summary = format!(
        "{}: {} in the table, and {} set aside.",
        plural(book.rows.len() + book.set_aside.len(), "file", "files"),
        plural(book.rows.len(), "student", "students"),
        book.set_aside.len()
    );
    let set_aside = book.set_aside.iter().map(|it| {
        html! { <li><span class="strong">{ it.reason.title() }{ ": " }<bdi>{ &it.file }</bdi></span>{ ". " }{ &it.why }</li> }
    });
    html! {
        <>
            <div class="row">
                <p role="status" class="strong">{ summary }</p>
                if !book.rows.is_empty() { { primary("Save the marks as CSV", save) } }
            </div>
            <ul class="set-aside">{ for set_aside }</ul>
            if !book.rows.is_empty() {
                <div class="scroll" tabindex="0" role="group" aria-label="The marks">
                    <table class="gradebook">
                        <thead>
                            <tr>
                                <th scope="col">{ "Student" }</th>
                                { for (0..assignment.questions.len()).map(heading) }
                                <th scope="col">{ "Total" }<small>{ format!("of {}", assignment.total()) }</small></th>
                                <th scope="col">{ "Notes" }</th>
                            </tr>
                        </thead>
                        <tbody>{ for book.rows.iter().map(|it| row(store, assignment, it)) }</tbody>
                    </table>
                </div>
                <p class="caption">{ "Choose a mark to see that answer. A dash is a question that was not answered." }</p>
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct MarkingProps {
    pub assignment: Rc<Assignment>,
    pub files: Same<Vec<Submission>>,
}

/// The card. It marks the files again whenever they or the questions change.
#[function_component]
pub fn Marking(MarkingProps { assignment, files }: &MarkingProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    // The words play no part in the marks, so typing them must not start the marking again.
    let marked_by =
        Assignment { title: String::new(), instructions: String::new(), ..(**assignment).clone() };
    let job = (!files.is_empty()).then(|| GradeFiles(marked_by, files.to_vec()));
    let reply = use_job(&store.instance, job);
    let scrolled_for = use_mut_ref(|| 0);
    use_effect_with((files.clone(), reply.is_done(), node.clone()), {
        move |(files, is_done, node)| {
            // New files bring the card into view, but a change of the marks above it does not.
            if *scrolled_for.borrow() != files.len() && !files.is_empty() {
                node.cast::<Element>().inspect(|card| card.scroll_into_view());
            }
            if *is_done || files.is_empty() {
                scrolled_for.replace(files.len());
            }
        }
    });
    let progress = |done: usize| {
        html! {
            <label aria-busy="true">
                { format!("Marking file {} of {}…", done + 1, files.len()) }
                <progress value={done.to_string()} max={files.len().to_string()} />
            </label>
        }
    };
    let result = match reply.current().map(|grading| &**grading) {
        _ if files.is_empty() => Html::default(),
        _ if reply.has_crashed() => html! { <p class="cause" role="alert">{ CRASHED }</p> },
        Some(Grading::Done(book)) => gradebook(&store, assignment, book),
        Some(Grading::UnderWay(done)) => progress(*done),
        None => progress(0),
    };
    let body = html! {
        <>
            <p>
                { "Drop the students’ files, or a folder of them, anywhere on this page. Every answer \
                   is marked again, so an edited score changes nothing." }
            </p>
            <div class="row">
                { button("Choose files…", Callback::from(|_| files::pick())) }
                { button("Choose a folder…", Callback::from(|_| files::pick_folder())) }
                if !files.is_empty() {
                    { button("Clear the list", changing(&store, |state| state.files = Rc::default())) }
                }
            </div>
            { result }
        </>
    };
    html! { <div ref={node}>{ card("marking", "3. Mark the hand-ins", Html::default(), body) }</div> }
}

#[derive(Properties, PartialEq)]
pub struct AnswerProps {
    pub title: String,
    pub asked: ShowQuestion,
}

/// A student's own variant, with their answer and its verdict.
#[function_component]
pub fn AnswerDialog(AnswerProps { title, asked }: &AnswerProps) -> Html {
    let status = Callback::from(|question: Rc<Question>| {
        let verdict = question
            .judgement
            .iter()
            .map(|it| format!("{} {}", verdict_in_words(it, "Wrong"), it.detail));
        verdict.chain(question.unreadable.clone()).collect()
    });
    html! { <Modal title={title.clone()}><QuestionView asked={asked.clone()} {status} /></Modal> }
}
