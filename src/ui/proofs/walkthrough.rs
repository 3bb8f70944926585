//! One step of a walkthrough: its heading and the way to the others, its words, and its figures.

use super::task::use_attempt;
use super::{exhibits, progress, reading, source, whole_proof};
use crate::lessons::{Outline, Shown};
use crate::service::jobs::Teach;
use crate::ui::browser::{stride, use_keys};
use crate::ui::state::{Dispatches, Store, use_store};
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::{Menu, card, check};
use std::rc::Rc;
use yew::prelude::*;

fn steps_menu(store: &Store, lesson: &'static Outline, shown: Option<&Shown>, restart: Callback<MouseEvent>) -> Html {
    let step = |(at, (title, name)): (usize, (&String, &&'static str))| {
        let (name, is_current) = (*name, shown.is_some_and(|shown| shown.place == at));
        html! {
            <li>
                <button
                    class="item"
                    aria-current={is_current.then_some("step")}
                    onclick={store.set(move |settings, _| settings.go_to(name))}
                >
                    { format!("{}. {title}{}", at + 1, if progress::is_solved(lesson.id, name) { " ✓" } else { "" }) }
                </button>
            </li>
        }
    };
    let titles = shown.iter().flat_map(|shown| &shown.titles);
    html! {
        <Menu label="Steps" class="opens">
            <ol>{ for titles.zip(lesson.steps).enumerate().map(step) }</ol>
            <button class="item" onclick={restart}><small>{ "Forget which tasks I have solved here" }</small></button>
        </Menu>
    }
}

#[derive(Properties, PartialEq)]
pub struct WalkthroughProps {
    pub lesson: &'static Outline,
}

#[function_component]
pub fn Walkthrough(&WalkthroughProps { lesson }: &WalkthroughProps) -> Html {
    let (store, asks, redraw) = (use_store(), use_state(progress::asks_first), use_force_update());
    let (place, last) = (lesson.place(&store.settings), lesson.steps.len() - 1);
    let reply = use_job(&store.instance, Some(Teach(store.settings.of_lesson())));
    let go = store.set(move |settings, by: isize| {
        settings.go_to(lesson.steps[lesson.place(settings).saturating_add_signed(by).min(last)]);
    });
    let keys = go.clone();
    use_keys(Callback::from(move |key: String| stride(&key).map(|by| keys.emit(by)).is_some()));

    // Until the next step is ready the last one stays, with its own heading.
    let answer = reply.for_this_graph().map(|answer| &**answer);
    let shown = answer.and_then(|answer| answer.as_ref().ok());
    let attempt = use_attempt(lesson, shown, *asks);
    let title = shown.map_or(lesson.title.into(), |shown| {
        format!("{} · step {} of {} · {}", lesson.title, shown.place + 1, last + 1, shown.titles[shown.place])
    });
    let (to_map, ask) = (store.set(|settings, _| settings.lesson = None), asks.setter());
    let restart = Callback::from(move |_| {
        lesson.steps.iter().for_each(|step| progress::set_solved(lesson.id, step, false));
        redraw.force_update();
    });
    let tools = html! {
        <div class="row">
            <span class="offstage">{ check("Ask me first", *asks, Callback::from(move |is_on| { progress::set_asks_first(is_on); ask.set(is_on); })) }</span>
            <span class="offstage">{ steps_menu(&store, lesson, shown, restart) }</span>
            <button class="offstage all" onclick={to_map.clone()}>{ "All proofs" }</button>
            <button aria-disabled={(place == 0).to_string()} onclick={go.reform(|_| -1)}>{ "← Back" }</button>
            <button class="primary" onclick={if place < last { go.reform(|_| 1) } else { to_map }}>
                { if place < last { "Next →" } else { "Finish" } }
            </button>
        </div>
    };
    let waiting = |text: &str| html! { <p class="card whole sentence" role="status">{ text }</p> };
    let body = match answer {
        Some(Ok(shown)) => match &shown.page.whole_proof {
            Some(proof) => whole_proof::sheet(&store, lesson, proof),
            None => {
                let names = Rc::new(shown.names.clone());
                html! {
                    <>
                        { reading::column(&store, shown, &names, &attempt) }
                        <div class="column exhibits">
                            { exhibits::panels(&store, &shown.page, &names, &attempt) }
                            { source::line(&store, shown) }
                        </div>
                    </>
                }
            }
        },
        Some(Err(why)) => waiting(why),
        None if reply.has_crashed() => waiting(CRASHED),
        None if crate::ui::browser::awaits_extras() => waiting("Loading the walkthroughs…"),
        None => waiting("Working it out…"),
    };
    html! {
        <div class="view split proof" aria-busy={(!reply.is_done()).to_string()}>
            { card("telling", html! { <span aria-live="polite">{ title }</span> }, tools, Html::default()) }
            { body }
        </div>
    }
}
