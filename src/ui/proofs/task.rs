//! A step's task, and the learner's attempt at it. The engine supplies the answer and judges what
//! is given.

use super::progress;
use crate::course::{Answer, Lesson, ShownStep, Task, Verdict};
use crate::model::{Names, fixed};
use crate::ui::browser::value_of;
use crate::ui::state::{Dispatches, Store};
use crate::ui::widgets::{button, rich, slider};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone, Default, PartialEq)]
struct TaskProgress {
    /// Which task this is about.
    key: (usize, u64),
    hints: usize,
    /// A number as typed, or the place of a choice.
    given: String,
    verdict: Option<Verdict>,
    /// The task as it stood when it was solved or given up. A slider may change the step's numbers
    /// afterwards.
    settled: Option<Rc<Task>>,
    is_asked_for: bool,
}

pub enum Move {
    Type(String),
    Submit(String),
    Hint,
    GiveUp,
    Try,
}

pub struct Attempt {
    work: TaskProgress,
    was_solved: bool,
    /// The task, while it holds the rest of the step back.
    pub open: Option<Rc<Task>>,
    pub act: Callback<Move>,
}

impl Attempt {
    /// Where the mark of a task with a timeline stands.
    pub fn time(&self) -> f64 {
        self.work.given.parse().unwrap_or(0.0)
    }

    pub fn is_settled(&self) -> bool {
        self.work.settled.is_some()
    }
}

/// `asks` is whether tasks come up unbidden, or `None` in the hall, where they always do.
#[hook]
pub fn use_attempt(
    lesson: &'static Lesson,
    shown: Option<&ShownStep>,
    asks: Option<bool>,
) -> Attempt {
    let state = use_state(TaskProgress::default);
    let key = shown.map_or((0, 0), |shown| (shown.place, shown.case_key));
    let work = Some((*state).clone())
        .filter(|work| work.key == key)
        .unwrap_or(TaskProgress { key, ..TaskProgress::default() });
    let (step, task) =
        (lesson.step_names()[key.0], shown.and_then(|shown| shown.page.task.clone()).map(Rc::new));
    let was_solved = progress::is_solved(lesson.id, step);
    let comes_up = asks.is_none_or(|asks| {
        asks && shown.is_some_and(|shown| shown.is_fresh || !(shown.is_numbered || was_solved))
    });
    let open = task.clone().filter(|_| work.settled.is_none() && (comes_up || work.is_asked_for));
    let (before, setter) = (work.clone(), state.setter());
    let act = Callback::from(move |step_taken: Move| {
        let (mut work, Some(task)) = (before.clone(), &task) else { return };
        match step_taken {
            Move::Type(text) => (work.given, work.verdict) = (text, None),
            Move::Submit(text) => {
                let unread = || Verdict {
                    is_right: false,
                    why: "Type one number, such as 0.25, or a calculation, such as 1 − (4/5)^5."
                        .into(),
                };
                let verdict = task.answer.judge(&text).unwrap_or_else(unread);
                if verdict.is_right {
                    progress::set_solved(lesson.id, step, true);
                    work.settled = Some(task.clone());
                }
                (work.given, work.verdict) = (text, Some(verdict));
            }
            Move::Hint => work.hints += 1,
            Move::GiveUp => (work.settled, work.verdict) = (Some(task.clone()), None),
            Move::Try => work = TaskProgress { key, is_asked_for: true, ..TaskProgress::default() },
        }
        setter.set(work);
    });
    Attempt { work, was_solved, open, act }
}

fn entry(task: &Task, attempt: &Attempt, names: &Names) -> Html {
    let (given, act) = (attempt.work.given.clone(), &attempt.act);
    let field = match &task.answer {
        Answer::Pick(choices) => {
            let option = |(at, choice): (usize, &crate::course::AnswerOption)| {
                html! {
                    <button
                        aria-pressed={(given == at.to_string()).to_string()}
                        data-refs={(!choice.tokens.is_empty()).then(|| choice.tokens.clone())}
                        onclick={act.reform(move |_| Move::Submit(at.to_string()))}
                    >
                        { rich(&choice.label, names) }
                    </button>
                }
            };
            return html! {
                <div class="row choices">{ for choices.iter().enumerate().map(option) }</div>
            };
        }
        Answer::Number { value, .. } => html! {
            <input
                aria-label="Your answer"
                // A phone's decimal keypad has no / and no ^.
                autocapitalize="off"
                spellcheck="false"
                enterkeyhint="go"
                autocomplete="off"
                placeholder={if *value < 0.1 { "two digits will do" } else { "two decimals will do" }}
                value={given.clone()}
                oninput={act.reform(|event: InputEvent| Move::Type(value_of(&event)))}
            />
        },
        Answer::Time { .. } => {
            let (time, moved) =
                (attempt.time(), act.reform(|time: f64| Move::Type(time.to_string())));
            slider(&format!("Your mark {}", fixed(time, 2)), (0.0, 1.0, 0.01), time, moved, None)
        }
    };
    let given =
        if matches!(task.answer, Answer::Time { .. }) { attempt.time().to_string() } else { given };
    let onsubmit = act.reform(move |event: SubmitEvent| {
        event.prevent_default();
        Move::Submit(given.clone())
    });
    html! {
        <form class="row offstage" {onsubmit}>
            { field }
            <button class="primary">{ "Check" }</button>
        </form>
    }
}

pub fn block(store: &Store, task: &Task, attempt: &Attempt, names: &Names) -> Html {
    let (work, act) = (&attempt.work, &attempt.act);
    let task = work.settled.as_deref().unwrap_or(task);
    let another = store.set(|settings, _| {
        (settings.case, settings.knob, settings.edge) =
            (Some(settings.case.unwrap_or(0).wrapping_add(1)), None, None);
    });
    let another = if task.varies { button("Another one", another) } else { Html::default() };
    if attempt.open.is_none() && work.settled.is_none() {
        let (note, label) = if attempt.was_solved {
            ("✓ You have solved this step’s task.", "Try it again")
        } else {
            ("", "Try this step’s task")
        };
        return html! {
            <div class="row offer caption offstage">
                { note }
                { button(label, act.reform(|_| Move::Try)) }
                { another }
            </div>
        };
    }
    let status = match &work.verdict {
        Some(Verdict { is_right: true, why }) => format!("{{+|✓ Right.}} {why}"),
        Some(Verdict { why, .. }) => format!("{{-|✗ Not yet.}} {why}"),
        None if work.settled.is_some() => format!("The answer: {}", task.answer.solution()),
        None => String::new(),
    };
    let hints = task.hints.iter().take(if attempt.open.is_some() { work.hints } else { 0 });
    html! {
        <section class="task" aria-label="Your task" tabindex="-1">
            <p class="prompt">{ rich(&task.prompt, names) }</p>
            if attempt.open.is_some() { { entry(task, attempt, names) } }
            <div role="status">
                { for hints.map(|hint| html! { <p class="hint">{ rich(&format!("*Hint:* {hint}"), names) }</p> }) }
                <p>{ rich(&status, names) }</p>
            </div>
            <div class="row offer offstage">
                if attempt.open.is_some() {
                    <button
                        disabled={work.hints >= task.hints.len()}
                        onclick={act.reform(|_| Move::Hint)}
                    >
                        { if work.hints == 0 { "Hint" } else { "Another hint" } }
                    </button>
                    { button("Show me", act.reform(|_| Move::GiveUp)) }
                }
                { another }
            </div>
        </section>
    }
}
