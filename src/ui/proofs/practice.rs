//! An exercise as a step of a walkthrough: with hints, live values and the answer on request.

use super::progress::{SHOWN_NOTE, TaskRecord};
use super::task::another_case;
use crate::course::exercises::{Entries, Exercise, Question};
use crate::jobs::ShowQuestion;
use crate::ui::exercise::{Editing, QuestionView, use_draft, verdict_in_words};
use crate::ui::state::use_store;
use crate::ui::use_job::once;
use crate::ui::widgets::{button, primary};
use std::rc::Rc;
use yew::prelude::*;

/// What the learner has done since the exercise came on screen.
#[derive(Clone, Default, PartialEq)]
struct Practised {
    /// The answer that was checked last.
    checked: Option<Entries>,
    wrong_answers: usize,
    hints: usize,
    has_given_up: bool,
}

/// The paragraphs under the answer.
fn status(question: &Question, so_far: &Practised, is_shown: bool) -> Vec<String> {
    let is_checked = so_far.checked.as_ref() == Some(&question.entries);
    let mut said = Vec::new();
    match &question.judgement {
        Some(judgement) if is_shown => {
            said.push(format!("*One right answer.* {}", judgement.feedback))
        }
        Some(judgement) if is_checked => {
            let detail = if so_far.wrong_answers > 1 { &judgement.detail[..] } else { "" };
            said.push(format!(
                "{} {detail}",
                verdict_in_words(judgement.is_right, &judgement.feedback, "Not yet")
            ));
        }
        Some(judgement) => said.push(judgement.feedback.clone()),
        None if is_checked || !question.entries.is_empty() => {
            said.extend(question.unreadable.clone())
        }
        None => {}
    }
    if (is_shown || is_checked) && question.judgement.as_ref().is_some_and(|it| it.is_right) {
        said.extend(question.moral.iter().cloned());
    } else {
        said.extend(question.hints.iter().take(so_far.hints).map(|hint| format!("*Hint:* {hint}")));
    }
    said
}

#[derive(Properties, PartialEq)]
pub struct PracticeProps {
    pub exercise: Exercise,
    pub variant: u64,
    /// A presentation has come to the answer.
    pub is_at_answer: bool,
}

/// Give it a key for each variant.
#[function_component]
pub fn Practice(&PracticeProps { exercise, variant, is_at_answer }: &PracticeProps) -> Html {
    let store = use_store();
    let so_far = use_state(Practised::default);
    let key = format!("answer.{}.{variant}", exercise.id());
    let (draft, change) = use_draft(&key);
    let entries = draft.unwrap_or_default();
    let record = TaskRecord { lesson: exercise.lesson, step: exercise.kind.name() };
    // Whoever has seen one variant of a proof has seen the answer to all.
    let case = if exercise.kind.is_live() { variant } else { 0 };
    let is_shown = is_at_answer || so_far.has_given_up;
    use_effect_with(is_shown, move |&is_shown| {
        if is_shown {
            record.note_shown(case);
        }
    });
    let is_judged =
        is_shown || exercise.kind.is_live() || so_far.checked.as_ref() == Some(&entries);
    let asked =
        ShowQuestion { exercise, variant, entries: (!is_shown).then_some(entries), is_judged };
    let check = {
        let (store, so_far) = (store.clone(), so_far.clone());
        let asked = ShowQuestion { is_judged: true, ..asked.clone() };
        Callback::from(move |_| {
            let so_far = so_far.clone();
            once(&store, asked.clone(), move |_, question| {
                let Ok(Question { entries, judgement, .. }) = question else { return };
                let mut then = Practised { checked: Some(entries), ..(*so_far).clone() };
                match judgement {
                    Some(judgement) if judgement.is_right => record.note_right(case),
                    Some(_) => {
                        then.wrong_answers += 1;
                        then.hints = then.hints.max(1);
                    }
                    None => {}
                }
                so_far.set(then);
            });
        })
    };
    let changing_to = |then: Practised| {
        let so_far = so_far.setter();
        Callback::from(move |_| so_far.set(then.clone()))
    };
    let now = (*so_far).clone();
    let hint = changing_to(Practised { hints: now.hints + 1, ..now.clone() });
    let toggle = changing_to(Practised { has_given_up: !now.has_given_up, ..now.clone() });
    let toggle_label = if now.has_given_up { "Back to my answer" } else { "Show me" };
    let hints = now.hints;
    let status = Callback::from(move |question: Rc<Question>| status(&question, &now, is_shown));
    let note = if record.is_solved() {
        "✓ You have solved this step’s task."
    } else if is_shown || record.was_shown(case) {
        SHOWN_NOTE
    } else {
        ""
    };
    html! {
        <QuestionView {asked} editing={(!is_shown).then_some(Editing { key, change })} {status}>
            if !is_shown {
                { primary("Check", check) }
                <button disabled={hints >= exercise.hint_count()} onclick={hint}>
                    { if hints == 0 { "Hint" } else { "Another hint" } }
                </button>
            }
            <span class="row offstage">
                { button(toggle_label, toggle) }
                { button("Another one", another_case(&store)) }
                <small>{ note }</small>
            </span>
        </QuestionView>
    }
}
