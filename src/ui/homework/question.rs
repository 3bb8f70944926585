//! One question of an assignment. Unlike a walkthrough, it tells nothing about an answer until an
//! attempt has been spent on it, and never shows a right one.

use super::keeper::Keeper;
use super::student::marks_in_words;
use crate::course::exercises::{Entries, Question};
use crate::display::markup::plural;
use crate::homework::SetQuestion;
use crate::jobs::ShowQuestion;
use crate::ui::exercise::{Editing, QuestionView, use_draft, verdict_in_words};
use crate::ui::state::{Action, use_store};
use crate::ui::use_job::once;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct SetQuestionProps {
    pub keeper: Keeper,
    pub student: String,
    pub question: SetQuestion,
    pub number: usize,
    /// The button that leads on.
    pub children: Html,
}

/// Give it a key for each question.
#[function_component]
pub fn SetQuestionView(props: &SetQuestionProps) -> Html {
    let SetQuestionProps { keeper, student, question, number, children } = props;
    let (store, question) = (use_store(), *question);
    // Entries that were sent to be checked, and turned out to be no answer.
    let refused = use_state(|| None::<Entries>);
    let key = keeper.draft_key(student, &question);
    let (draft, change) = use_draft(&key);
    let work = keeper.work(student);
    let (given, is_open) = (work.answer(&question), work.is_open(&question));
    let last_checked = given.map(|given| given.answer.clone());
    let entries = draft.filter(|_| is_open).or(last_checked.clone()).unwrap_or_default();
    let is_judged = last_checked.as_ref() == Some(&entries);
    let (exercise, variant) = (question.exercise, keeper.assignment.variant(student));
    let asked = ShowQuestion { exercise, variant, entries: Some(entries.clone()), is_judged };

    let check = {
        let (keeper, student, refused) = (keeper.clone(), student.clone(), refused.setter());
        let asked = ShowQuestion { is_judged: true, ..asked.clone() };
        Callback::from(move |_| {
            let (keeper, student, refused) = (keeper.clone(), student.clone(), refused.clone());
            once(&store, asked.clone(), move |store, checked| {
                let Ok(Question { entries, judgement, .. }) = checked else { return };
                // The graph to start from is no attempt.
                match judgement.filter(|_| !entries.is_empty()) {
                    Some(it) => {
                        keeper.change(&student, |work| work.record(&question, entries, it.is_right))
                    }
                    None => refused.set(Some(entries)),
                }
                store.dispatch(Action::Refresh);
            });
        })
    };
    let attempts = given.map_or(0, |given| given.attempts);
    let hints = if is_open { attempts as usize } else { 0 };
    let is_refused = refused.as_ref() == Some(&entries);
    let status = Callback::from(move |shown: Rc<Question>| {
        let verdict = shown.judgement.iter().filter(|_| is_judged);
        let mut said: Vec<String> =
            verdict.map(|it| verdict_in_words(it.is_right, &it.feedback, "Not right")).collect();
        if is_refused {
            let why = shown.unreadable.as_deref().unwrap_or("Change the graph first.");
            said.push(format!("{why} This was not counted as an attempt."));
        }
        said.extend(shown.moral.iter().cloned());
        said.extend(shown.hints.iter().take(hints).map(|hint| format!("*Hint:* {hint}")));
        said
    });
    let left = match question.attempts.map(|most| most.saturating_sub(attempts) as usize) {
        _ if given.is_some_and(|given| given.right) => String::new(),
        Some(0) => "No attempt is left.".into(),
        Some(count) => format!("{} left.", plural(count, "attempt is", "attempts are")),
        None => "You may try as often as you like.".into(),
    };
    html! {
        <>
            <h3 class="title">
                { format!("{number}. {}", exercise.kind.title()) }
                <small>{ exercise.lesson.title }{ " · " }{ marks_in_words(question.marks) }</small>
            </h3>
            <QuestionView {asked} editing={is_open.then_some(Editing { key, change })} {status}>
                if is_open {
                    <button
                        class="primary"
                        aria-disabled={is_judged.then_some("true")}
                        onclick={check}
                    >
                        { "Check" }
                    </button>
                }
                <small>{ left }</small>
                <span class="last">{ children.clone() }</span>
            </QuestionView>
        </>
    }
}
