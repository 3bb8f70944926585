//! A step's task, and the learner's attempt at it. The engine supplies the answer and judges what
//! is given.

use super::progress::{SHOWN_NOTE, TaskRecord};
use crate::course::{Answer, AnswerOption, Lesson, ShownStep, Task, Verdict};
use crate::model::{Names, fixed, id_key};
use crate::ui::browser::value_of;
use crate::ui::exercise::verdict_in_words;
use crate::ui::state::{Dispatches, Store};
use crate::ui::widgets::{button, rich, slider};
use std::rc::Rc;
use yew::prelude::*;

const UNREAD: &str = "Type one number, such as 0.25, or a calculation, such as 1 − (4/5)^5.";

/// What the learner has done on one task since it came on screen.
#[derive(Clone, Default, PartialEq)]
struct TaskProgress {
    /// The step's place and its case key, which together say which task this is about.
    key: (usize, u64),
    /// How many hints have been asked for.
    hints: usize,
    wrong_answers: usize,
    /// A number as typed, or the place of a choice.
    given: String,
    verdict: Option<Verdict>,
    /// The task as it stood when it was solved or given up. A slider may change the step's numbers
    /// afterwards.
    settled: Option<Rc<Task>>,
    /// Whether the learner has asked for the task, which then opens even if it would not by
    /// itself.
    is_asked_for: bool,
}

impl TaskProgress {
    /// Counts a wrong answer. The first is told no more than its nudge, and gets a hint.
    fn after_wrong_answer(&mut self, verdict: Verdict) -> Verdict {
        self.wrong_answers += 1;
        if self.wrong_answers > 1 {
            return verdict;
        }
        self.hints += 1;
        Verdict { why: verdict.nudge.clone(), ..verdict }
    }
}

/// Something that the learner does to a task.
pub enum TaskMove {
    /// Changes the answer without having it judged.
    Type(String),
    /// Has an answer judged. A choice is given by its place.
    Submit(String),
    /// Asks for one more hint.
    Hint,
    /// Shows the answer, and records it as shown.
    GiveUp,
    /// Only records it as shown, since a presentation shows it.
    SeeAnswer,
    /// Opens the task afresh.
    Try,
}

/// The state of the task on screen, with the callback that changes it.
pub struct Attempt {
    so_far: TaskProgress,
    /// Whether the browser has the task on record as solved.
    was_solved: bool,
    /// Or else this case of it as shown.
    was_shown: bool,
    /// The task, while it holds the rest of the step back.
    pub open: Option<Rc<Task>>,
    pub act: Callback<TaskMove>,
}

impl Attempt {
    /// Where the mark of a task with a timeline stands.
    pub fn time(&self) -> f64 {
        self.so_far.given.parse().unwrap_or(0.0)
    }

    /// Whether this attempt has ended in a right answer or in giving up.
    pub fn is_settled(&self) -> bool {
        self.so_far.settled.is_some()
    }
}

/// Keeps the attempt at the step's task, which starts afresh on another step or case. `asks` is
/// whether tasks open by themselves, or `None` while presenting, when they always do.
#[hook]
pub fn use_attempt(
    lesson: &'static Lesson,
    shown: Option<&ShownStep>,
    asks: Option<bool>,
) -> Attempt {
    let state = use_state(TaskProgress::default);
    let key = shown.map_or((0, 0), |shown| (shown.place, shown.case_key));
    let so_far = if state.key == key {
        (*state).clone()
    } else {
        TaskProgress { key, ..TaskProgress::default() }
    };
    let (place, _) = key;
    let step = lesson.step_names()[place];
    let task = shown.and_then(|shown| shown.page.task.clone()).map(Rc::new);
    let record = TaskRecord { lesson, step };
    let case =
        task.as_ref().filter(|task| task.varies).map_or(0, |task| id_key(&task.answer.solution()));
    let was_solved = record.is_solved();
    let was_shown = !was_solved && record.was_shown(case);
    let comes_up = asks.is_none_or(|asks| {
        asks && shown.is_some_and(|shown| shown.is_fresh || !(shown.is_numbered || was_solved))
    });
    let is_open = so_far.settled.is_none() && (comes_up || so_far.is_asked_for);
    let open = if is_open { task.clone() } else { None };
    let (before, setter) = (so_far.clone(), state.setter());
    let act = Callback::from(move |made: TaskMove| {
        let Some(task) = &task else { return };
        let mut so_far = before.clone();
        match made {
            TaskMove::Type(text) => {
                so_far.given = text;
                so_far.verdict = None;
            }
            TaskMove::Submit(text) => {
                let verdict = match task.answer.judge(&text) {
                    Some(verdict) if verdict.is_right => {
                        record.note_right(case);
                        so_far.settled = Some(task.clone());
                        verdict
                    }
                    Some(verdict) => so_far.after_wrong_answer(verdict),
                    None => Verdict { is_right: false, why: UNREAD.into(), nudge: String::new() },
                };
                so_far.given = text;
                so_far.verdict = Some(verdict);
            }
            TaskMove::Hint => so_far.hints += 1,
            TaskMove::SeeAnswer => return record.note_shown(case),
            TaskMove::GiveUp => {
                record.note_shown(case);
                so_far.settled = Some(task.clone());
                so_far.verdict = None;
            }
            TaskMove::Try => {
                so_far = TaskProgress { key, is_asked_for: true, ..TaskProgress::default() }
            }
        }
        setter.set(so_far);
    });
    Attempt { so_far, was_solved, was_shown, open, act }
}

/// The buttons, text field or slider with which an answer is given.
fn answer_form(task: &Task, attempt: &Attempt, names: &Names) -> Html {
    let (given, act) = (attempt.so_far.given.clone(), &attempt.act);
    let field = match &task.answer {
        Answer::Pick(choices) => {
            let option = |(at, choice): (usize, &AnswerOption)| {
                html! {
                    <button
                        aria-pressed={(given == at.to_string()).to_string()}
                        data-refs={(!choice.tokens.is_empty()).then(|| choice.tokens.clone())}
                        onclick={act.reform(move |_| TaskMove::Submit(at.to_string()))}
                    >
                        { rich(&choice.label, names) }
                    </button>
                }
            };
            return html! {
                <div class="row choices">{ for choices.iter().enumerate().map(option) }</div>
            };
        }
        Answer::Number { value, .. } => {
            let precision =
                if *value < 0.1 { "two digits will do" } else { "two decimals will do" };
            html! {
                <input
                    aria-label="Your answer"
                    // A phone's decimal keypad has no / and no ^.
                    autocapitalize="off"
                    spellcheck="false"
                    enterkeyhint="go"
                    autocomplete="off"
                    placeholder={precision}
                    value={given.clone()}
                    oninput={act.reform(|event: InputEvent| TaskMove::Type(value_of(&event)))}
                />
            }
        }
        Answer::Time { .. } => {
            let time = attempt.time();
            let moved = act.reform(|time: f64| TaskMove::Type(time.to_string()));
            slider(&format!("Your mark {}", fixed(time, 2)), (0.0, 1.0, 0.01), time, moved, None)
        }
    };
    let given =
        if matches!(task.answer, Answer::Time { .. }) { attempt.time().to_string() } else { given };
    let onsubmit = act.reform(move |event: SubmitEvent| {
        event.prevent_default();
        TaskMove::Submit(given.clone())
    });
    html! {
        <form class="row offstage" {onsubmit}>
            { field }
            <button class="primary">{ "Check" }</button>
        </form>
    }
}

/// Draws the step's next case.
pub fn another_case(store: &Store) -> Callback<MouseEvent> {
    store.set(|settings, _| {
        settings.case = Some(settings.case.unwrap_or(0).wrapping_add(1));
        settings.knob = None;
        settings.edge = None;
    })
}

/// The task with its hints and verdict, or only an offer to try it if it is neither open nor
/// settled.
pub fn block(store: &Store, task: &Task, attempt: &Attempt, names: &Names) -> Html {
    let (so_far, act) = (&attempt.so_far, &attempt.act);
    let task = so_far.settled.as_deref().unwrap_or(task);
    let another =
        if task.varies { button("Another one", another_case(store)) } else { Html::default() };
    if attempt.open.is_none() && so_far.settled.is_none() {
        let (note, label) = if attempt.was_solved {
            ("✓ You have solved this step’s task.", "Try it again")
        } else {
            ("", "Try this step’s task")
        };
        return html! {
            <div class="row offer caption offstage">
                { note }
                { button(label, act.reform(|_| TaskMove::Try)) }
                { another }
            </div>
        };
    }
    let status = match &so_far.verdict {
        Some(Verdict { is_right, why, .. }) => verdict_in_words(*is_right, why, "Not yet"),
        None if so_far.settled.is_some() => format!("The answer: {}", task.answer.solution()),
        None => String::new(),
    };
    let hints = task.hints.iter().take(if attempt.open.is_some() { so_far.hints } else { 0 });
    let hint = |hint: &String| {
        html! { <p class="hint">{ rich(&format!("*Hint:* {hint}"), names) }</p> }
    };
    html! {
        <section class="task" aria-label="Your task" tabindex="-1">
            <p class="prompt">{ rich(&task.prompt, names) }</p>
            if attempt.open.is_some() { { answer_form(task, attempt, names) } }
            <div role="status">
                if !status.is_empty() { <p>{ rich(&status, names) }</p> }
                { for hints.map(hint) }
            </div>
            <div class="row offer offstage">
                if attempt.open.is_some() {
                    <button
                        disabled={so_far.hints >= task.hints.len()}
                        onclick={act.reform(|_| TaskMove::Hint)}
                    >
                        { if so_far.hints == 0 { "Hint" } else { "Another hint" } }
                    </button>
                    { button("Show me", act.reform(|_| TaskMove::GiveUp)) }
                }
                { another }
                if attempt.was_shown { <small>{ SHOWN_NOTE }</small> }
            </div>
        </section>
    }
}
