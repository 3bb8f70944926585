//! A student's screen: their name, the questions one at a time, and the file to hand in.

use super::keeper::{Keeper, Place};
use super::question::SetQuestionView;
use crate::display::markup::plural;
use crate::homework::{Assignment, HandIn, SetQuestion, check_student};
use crate::model::Cause;
use crate::saving::Storage;
use crate::ui::browser::{download, file_name, use_window_event, value_of, window};
use crate::ui::deck::caption;
use crate::ui::exercise::draft;
use crate::ui::files;
use crate::ui::lasting::lasting;
use crate::ui::memory::LocalStorage;
use crate::ui::state::{Action, Dispatches, use_store};
use crate::ui::widgets::{button, card, primary};
use std::rc::Rc;
use yew::prelude::*;

/// The keeper of the student's screen that is open, for a file that is dropped on it.
#[derive(Default)]
pub struct OpenKeeper(pub Option<Keeper>);

/// A number of marks, in words.
pub fn marks_in_words(marks: f64) -> String {
    format!("{marks} {}", if marks == 1.0 { "mark" } else { "marks" })
}

#[derive(Properties, PartialEq)]
struct SignInProps {
    keeper: Keeper,
    /// The name that is being changed, if one is.
    previous: String,
}

/// Asks for the name or number that seeds the variant.
#[function_component]
fn SignIn(SignInProps { keeper, previous }: &SignInProps) -> Html {
    let (store, name) = (use_store(), use_state(|| previous.clone()));
    let refusal = use_state(|| None);
    let onsubmit = {
        let (keeper, name, refusal) = (keeper.clone(), (*name).clone(), refusal.setter());
        move |event: SubmitEvent| {
            event.prevent_default();
            match check_student(&name) {
                Ok(student) => {
                    keeper.set_student(Some(&student));
                    // This finds out at once whether the work can be kept.
                    keeper.change(&student, |_| {});
                    store.dispatch(Action::Refresh);
                }
                Err(Cause(cause)) => refusal.set(Some(format!("To start, {cause}."))),
            }
        }
    };
    let assignment = &keeper.assignment;
    let (count, marks) = (assignment.questions.len(), marks_in_words(assignment.total()));
    html! {
        <form class="card sign-in" {onsubmit}>
            <p class="instructions">{ caption(&assignment.instructions) }</p>
            <p>
                { format!(
                    "{}, for {marks}. Your name or student number decides which numbers you get, \
                     so give the one that your lecturer asked for.",
                    plural(count, "question", "questions")
                ) }
            </p>
            <div class="row form">
                <label class="wide">
                    <span>{ "Your name or student number" }</span>
                    <input
                        value={(*name).clone()}
                        autocomplete="off"
                        spellcheck="false"
                        oninput={move |event: InputEvent| name.set(value_of(&event))}
                    />
                </label>
                <button class="primary">{ "Start" }</button>
            </div>
            if !previous.is_empty() {
                <p>
                    { "Another name gets other numbers, so it starts afresh. Your work so far is \
                       kept under this name. To go back to it, press Start." }
                </p>
            }
            if let Some(cause) = &*refusal { <p class="cause" role="alert">{ cause }</p> }
            <p class="caption">
                { "Your work stays in this browser until you save it as a file and hand that in. " }
                <button type="button" class="quiet" onclick={|_| files::pick()}>
                    { "Go on from a file that you saved" }
                </button>
            </p>
        </form>
    }
}

/// How a question stands.
struct Standing {
    words: &'static str,
    sign: &'static str,
    class: Option<&'static str>,
}

fn standing(keeper: &Keeper, work: &HandIn, question: &SetQuestion) -> Standing {
    let given = work.answer(question);
    let entered = draft(&keeper.draft_key(&work.student, question)).unwrap_or_default();
    let is_unchecked = !entered.is_empty() && given.is_none_or(|given| given.answer != entered);
    let (words, sign, class) = match given {
        Some(given) if given.right => ("right", " ✓", Some("good")),
        Some(_) if !work.is_open(question) => ("wrong, and no attempt is left", " ✗", Some("bad")),
        _ if is_unchecked => ("entered, but it counts only once you check it", "", Some("bad")),
        Some(_) => ("wrong so far", "", None),
        None => ("not started", "", None),
    };
    Standing { words, sign, class }
}

/// The list of the questions with their standing, and the button that saves the file.
fn handing_in(keeper: &Keeper, work: &HandIn, on_saved: Callback<String>) -> Html {
    let assignment = &keeper.assignment;
    let row = |(number, question): (usize, &SetQuestion)| {
        let Standing { words, sign, class } = standing(keeper, work, question);
        let kind = question.exercise.kind.title();
        html! { <li>{ format!("{number}. {kind}: ") }<span {class}>{ words }{ sign }</span></li> }
    };
    let save = {
        let (keeper, student) = (keeper.clone(), work.student.clone());
        Callback::from(move |_| {
            let name = file_name(&format!("{student} {}", keeper.assignment.name()), "json");
            download(&name, &keeper.work(&student).to_json(&keeper.assignment, LocalStorage.now()));
            on_saved.emit(name);
        })
    };
    let how = if keeper.place == Place::Lms {
        "Each answer that you check goes to your course’s site at once, so you have nothing to \
         hand in. The file is a copy for you."
    } else {
        "Nothing is sent from this page. Save your file, and hand it in as your lecturer asked. It \
         holds the answers that you have checked, so save it again if you check another."
    };
    let body = html! {
        <>
            <ol>{ for (1..).zip(&assignment.questions).map(row) }</ol>
            <p>{ how }</p>
            if work.answers.is_empty() {
                <p class="cause">
                    { "You have checked no answer in this browser, so this file would be empty." }
                </p>
            }
            <div class="row">{ primary("Save my file", save) }</div>
        </>
    };
    card("handing-in", "Hand in", Html::default(), body)
}

#[derive(Properties, PartialEq)]
struct WorkProps {
    keeper: Keeper,
    student: String,
}

/// The questions, and after the last one the page on which they are handed in.
#[function_component]
fn Work(WorkProps { keeper, student }: &WorkProps) -> Html {
    let store = use_store();
    let (assignment, work) = (&keeper.assignment, keeper.work(student));
    let count = assignment.questions.len();
    let first_open = || assignment.questions.iter().position(|question| work.is_open(question));
    let place = use_state(|| first_open().unwrap_or(count));
    use_effect_with(*place, |_| window().scroll_to_with_x_and_y(0.0, 0.0));
    let go = |to: usize| {
        let place = place.setter();
        Callback::from(move |_| place.set(to))
    };
    let tab = |(at, question): (usize, &SetQuestion)| {
        let Standing { words, sign, class } = standing(keeper, &work, question);
        html! {
            <button
                aria-label={format!("Question {}: {words}", at + 1)}
                aria-current={(at == *place).then_some("step")}
                onclick={go(at)}
            >
                { at + 1 }<span {class}>{ sign }</span>
            </button>
        }
    };
    let sign_out = {
        let keeper = keeper.clone();
        store.on(move |_| {
            keeper.set_student(None);
            Action::Refresh
        })
    };
    let body = match assignment.questions.get(*place) {
        Some(&question) => {
            let (keeper, student) = (keeper.clone(), student.clone());
            let (key, number) = (question.exercise.id(), *place + 1);
            let next =
                if *place + 1 == count { "On to handing in →" } else { "Next question →" };
            html! {
                <SetQuestionView {key} {keeper} {student} {question} {number}>
                    { button(next, go(*place + 1)) }
                </SetQuestionView>
            }
        }
        None => {
            handing_in(keeper, &work, store.on(|name| Action::Say(format!("Saved as {name}."))))
        }
    };
    html! {
        <>
            <p class="caption who">
                <bdi>{ student }</bdi>
                { format!(" · {} of ", work.marks(assignment)) }
                { marks_in_words(assignment.total()) }{ " so far" }
                if keeper.place != Place::Lms {
                    <button class="quiet" onclick={sign_out}>{ "Change the name" }</button>
                }
            </p>
            if *place == 0 {
                <p class="instructions caption">{ caption(&assignment.instructions) }</p>
            }
            <nav class="row" aria-label="Questions">
                { for assignment.questions.iter().enumerate().map(tab) }
                <button aria-current={(*place >= count).then_some("step")} onclick={go(count)}>
                    { "Hand in" }
                </button>
            </nav>
            { body }
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct StudentProps {
    pub assignment: Rc<Assignment>,
    #[prop_or_default]
    pub warnings: Vec<String>,
    /// It is a lecturer's preview, of which nothing is kept.
    #[prop_or_default]
    pub is_preview: bool,
}

/// The whole screen. Give it a key for each assignment.
#[function_component]
pub fn Student(StudentProps { assignment, warnings, is_preview }: &StudentProps) -> Html {
    let store = use_store();
    let started = use_memo((), |()| {
        if *is_preview {
            Keeper::new(assignment.clone(), Place::Preview(js_sys::Date::now() as u64))
        } else {
            Keeper::start(assignment.clone())
        }
    });
    // Who was at work before the name was to be changed.
    let previous = use_mut_ref(String::new);
    // A newer link to the same assignment may have other questions.
    let keeper = Keeper { assignment: assignment.clone(), ..(*started).clone() };
    use_effect_with(keeper.clone(), |keeper| {
        lasting::<OpenKeeper>().borrow_mut().0 = Some(keeper.clone());
        || lasting::<OpenKeeper>().borrow_mut().0 = None
    });
    use_window_event("pagehide", Callback::from(move |_| started.finish()));
    use_window_event("storage", store.on(|_| Action::Refresh));
    let student = keeper.student();
    if let Some(student) = &student {
        previous.replace(student.clone());
        // Reading the work may show that it is damaged.
        keeper.work(student);
    }
    html! {
        <div class="view homework">
            <h2 class="title">{ assignment.name() }</h2>
            { for warnings.iter().map(|warning| html! { <p class="caption">{ warning }</p> }) }
            if let Some(trouble) = keeper.trouble.get() {
                <p class="card cause" role="alert">{ trouble }</p>
            }
            if let Some(student) = student {
                <Work key={student.clone()} {keeper} student={student.clone()} />
            } else {
                <SignIn {keeper} previous={previous.borrow().clone()} />
            }
        </div>
    }
}
