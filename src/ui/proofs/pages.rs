//! A walkthrough with a page for each step, to print.

use super::claim::{self, paragraph};
use super::{exhibits, whole_proof};
use crate::course::{Lesson, ShownStep};
use crate::formats::settings::Settings;
use crate::jobs::ShowStep;
use crate::model::Refusal;
use crate::ui::exercise::OnPaper;
use crate::ui::state::use_store;
use crate::ui::use_job::{CRASHED, Reply, use_jobs};
use crate::ui::widgets::rich;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PagesProps {
    pub lesson: &'static Lesson,
}

/// Has the workers compute every step, and lays each out with its task and the answer. A step is
/// marked `aria-busy` until it arrives.
#[function_component]
pub fn Pages(&PagesProps { lesson }: &PagesProps) -> Html {
    let store = use_store();
    let job = |(at, step): (usize, &&str)| {
        // The step on screen keeps its slider.
        let mut settings: Settings = store.settings.of_lesson();
        if at != lesson.place(&settings) {
            settings.go_to(step);
        }
        ShowStep(settings)
    };
    let replies =
        use_jobs(&store.instance, lesson.step_names().iter().enumerate().map(job).collect());
    let body = |shown: &ShownStep| {
        let page = &shown.page;
        let names = Rc::new(shown.names.clone());
        if let Some(proof) = &page.whole_proof {
            return whole_proof::sheet(&store, lesson, proof);
        }
        if let Some(exercise) = shown.exercise {
            let variant = u64::from(store.settings.case.unwrap_or(0));
            return html! { <OnPaper {exercise} {variant} heading={shown.heading(lesson)} /> };
        }
        let task = page.task.iter().flat_map(|task| {
            [format!("*Task.* {}", task.prompt), format!("*Answer.* {}", task.answer.solution())]
        });
        let texts = page.goal.iter().cloned().chain(task).chain(page.argument.iter().cloned());
        html! {
            <>
                <h2>{ rich(&shown.heading(lesson), &names) }</h2>
                <div class="words">
                    { for texts.map(|text| paragraph(&text, &names)) }
                    { claim::block(page, &names) }
                </div>
                <div class="column">{ exhibits::printed(page, &names) }</div>
            </>
        }
    };
    let page =
        |reply: &Reply<Result<ShownStep, Refusal>>| match reply.current().map(|shown| &**shown) {
            Some(Ok(shown)) => html! { <section class="page step">{ body(shown) }</section> },
            Some(Err(why)) => html! { <p role="alert">{ why.to_string() }</p> },
            None => {
                html! {
                    <p aria-busy="true">
                        { if reply.has_crashed() { CRASHED } else { "Working it out…" } }
                    </p>
                }
            }
        };
    replies.iter().map(page).collect()
}
