//! The card in which hand-ins are marked: the gradebook, the files that were set aside, and each
//! answer to look at.

use crate::course::exercises::Question;
use crate::display::markup::plural;
use crate::formats::for_excel;
use crate::homework::{Assignment, Gradebook, MarkedHandIn, SetAside, Submission};
use crate::jobs::{GradeFiles, Grading, ShowQuestion};
use crate::ui::browser::{download, file_name};
use crate::ui::exercise::{QuestionView, verdict_in_words};
use crate::ui::files;
use crate::ui::lasting::lasting;
use crate::ui::state::{Action, Dialog, Dispatches, Store, use_store};
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::{Modal, button, card, primary};
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// The files to mark. They last while the page is open.
#[derive(Clone, Default)]
pub struct Pile {
    pub files: Vec<Submission>,
    /// The names of the repeated files that the lecturer has chosen to count, in that order.
    chosen: Vec<String>,
}

impl Pile {
    /// Adds a file unless it is here already. Another file with the same name gets a number.
    pub fn add(&mut self, new: Submission) {
        let numbered = (2..).map(|number| format!("{} ({number})", new.file));
        for file in [new.file.clone()].into_iter().chain(numbered) {
            match self.files.iter().find(|other| other.file == file) {
                Some(other) if other.text == new.text => return,
                Some(_) => {}
                None => return self.files.push(Submission { file, text: new.text }),
            }
        }
    }
}

fn row(store: &Store, assignment: &Assignment, row: &MarkedHandIn) -> Html {
    let variant = assignment.variant(&row.student);
    let cell = |at: usize| {
        let (answer, question) = (&row.answers[at], assignment.questions[at]);
        let (exercise, entries) = (question.exercise, answer.entries.clone());
        if entries.is_none() {
            return html! { <td title="Not answered">{ "–" }</td> };
        }
        let attempts = plural(answer.attempts as usize, "attempt", "attempts");
        let title = format!("{}, question {}, after {attempts}", row.student, at + 1);
        let asked = ShowQuestion { exercise, variant, entries, is_judged: true };
        let counts = answer.is_right && answer.marks == question.marks;
        let text = format!("{} {}", if counts { "✓" } else { "✗" }, answer.marks);
        let (label, dialog) = (format!("{text}: {title}"), Dialog::Answer(title, asked));
        let onclick = store.on(move |_| Action::Show(Some(dialog.clone())));
        html! {
            <td class={if counts { "holds" } else { "fails" }}>
                <button class="cell" aria-label={label} {onclick}>{ text }</button>
            </td>
        }
    };
    html! {
        <tr>
            <th scope="row" title={row.file.clone()}><bdi>{ &row.student }</bdi></th>
            { for (0..row.answers.len()).map(cell) }
            <td class="strong">{ row.total() }</td>
            <td class="caption">{ row.time() }</td>
            <td class="caption">{ row.notes.join(" ") }</td>
        </tr>
    }
}

fn table(store: &Store, assignment: &Assignment, book: &Gradebook) -> Html {
    let heading = |name: &str, title: Option<String>, note: String| {
        html! { <th scope="col" {title}>{ name }<small>{ note }</small></th> }
    };
    let questions = (1..).zip(&assignment.questions).map(|(number, question)| {
        let title = question.exercise.title();
        heading(&format!("Q{number}"), Some(title), format!("of {}", question.marks))
    });
    html! {
        <div class="scroll" tabindex="0" role="group" aria-label="The marks">
            <table class="gradebook">
                <thead>
                    <tr>
                        <th scope="col">{ "Student" }</th>
                        { for questions }
                        { heading("Total", None, format!("of {}", assignment.total())) }
                        { heading("Saved", None, "by their clock".into()) }
                        <th scope="col">{ "Notes" }</th>
                    </tr>
                </thead>
                <tbody>{ for book.rows.iter().map(|it| row(store, assignment, it)) }</tbody>
            </table>
        </div>
    }
}

fn set_aside(store: &Store, SetAside { file, reason, why, could_count }: &SetAside) -> Html {
    let name = file.clone();
    let onclick = store.on(move |_| {
        lasting::<Pile>().borrow_mut().chosen.push(name.clone());
        Action::Refresh
    });
    html! {
        <li>
            <span class="strong">{ reason.title() }{ ": " }<bdi>{ file }</bdi></span>
            { ". " }{ why }
            if *could_count { <button class="quiet" {onclick}>{ "Count this one" }</button> }
        </li>
    }
}

fn gradebook(store: &Store, assignment: &Rc<Assignment>, book: &Gradebook) -> Html {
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
    html! {
        <>
            <p role="status" class="strong">{ summary }</p>
            if !book.set_aside.is_empty() {
                <ul class="set-aside" tabindex="0" aria-label="The files that are set aside">
                    { for book.set_aside.iter().map(|it| set_aside(store, it)) }
                </ul>
            }
            if !book.rows.is_empty() {
                <div class="row">
                    { primary("Save the marks as CSV", save) }
                    <small>{ "A reload or closing this page forgets the files and marks." }</small>
                </div>
                { table(store, assignment, book) }
                <p class="caption">
                    { "Choose a mark to see that answer. A dash means that none was checked." }
                </p>
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct MarkingProps {
    pub assignment: Rc<Assignment>,
}

/// The card. It marks the files again whenever they or the questions change.
#[function_component]
pub fn Marking(MarkingProps { assignment }: &MarkingProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    let Pile { files, chosen } = lasting::<Pile>().borrow().clone();
    let count = files.len();
    // The words play no part in the marks, so typing them must not start the marking again.
    let (id, questions) = (assignment.id.clone(), assignment.questions.clone());
    let marked_by = Assignment { id, questions, ..Assignment::default() };
    let job = (count > 0).then_some(GradeFiles { assignment: marked_by, files, chosen });
    let reply = use_job(&store.instance, job);
    let scrolled_for = use_mut_ref(|| 0);
    use_effect_with((count, reply.is_done(), node.clone()), move |&(count, is_done, ref node)| {
        // New files bring the card into view, but a change of the marks above it does not.
        if *scrolled_for.borrow() != count && count > 0 {
            node.cast::<Element>().inspect(|card| card.scroll_into_view());
        }
        if is_done || count == 0 {
            scrolled_for.replace(count);
        }
    });
    let progress = |done: usize| {
        html! {
            <label aria-busy="true">
                { format!("Marking file {} of {count}…", done + 1) }
                <progress value={done.to_string()} max={count.to_string()} />
            </label>
        }
    };
    let result = match reply.current().map(|grading| &**grading) {
        _ if count == 0 => Html::default(),
        _ if reply.has_crashed() => html! { <p class="cause" role="alert">{ CRASHED }</p> },
        Some(Grading::Done(book)) => gradebook(&store, assignment, book),
        Some(Grading::UnderWay(done)) => progress(*done),
        None => progress(0),
    };
    let clear = store.on(|_| {
        lasting::<Pile>().take();
        Action::Refresh
    });
    let body = html! {
        <>
            <p>
                { "Drop the students’ files, or a folder of them, anywhere on this page. Every \
                   answer is marked again, so an edited score changes nothing." }
            </p>
            <div class="row">
                { button("Choose files…", Callback::from(|_| files::pick())) }
                { button("Choose a folder…", Callback::from(|_| files::pick_folder())) }
                if count > 0 { { button("Clear the list", clear) } }
            </div>
            { result }
        </>
    };
    let title = format!("3. Mark the hand-ins for “{}”", assignment.name());
    html! { <div ref={node}>{ card("marking", title, Html::default(), body) }</div> }
}

#[derive(Properties, PartialEq)]
pub struct AnswerProps {
    pub title: String,
    pub asked: ShowQuestion,
}

/// A variant to look at, with a student's answer and its verdict if it is judged.
#[function_component]
pub fn AnswerDialog(AnswerProps { title, asked }: &AnswerProps) -> Html {
    let is_judged = asked.is_judged;
    let status = Callback::from(move |question: Rc<Question>| match &question.judgement {
        Some(it) => {
            vec![format!("{} {}", verdict_in_words(it.is_right, &it.feedback, "Wrong"), it.detail)]
        }
        None => question.unreadable.iter().filter(|_| is_judged).cloned().collect(),
    });
    html! { <Modal title={title.clone()}><QuestionView asked={asked.clone()} {status} /></Modal> }
}
