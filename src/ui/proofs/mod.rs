//! The Proofs view: a map of the results, and one step of a walkthrough. The steps themselves are in `lessons`.

mod claim;
mod map;
mod question;

use super::browser::{fresh_seed, stride, use_keys};
use super::pickers::reseed;
use super::run::choose_edge;
use super::state::{Action, Dispatches, Same, Store, Work, use_store};
use super::use_job::{CRASHED, use_job};
use super::widgets::{Gesture, PanelCard, Phase, button, card, check, named, rich, slider};
use crate::analysis::Curve;
use crate::figures::{Content, Figure, Panel};
use crate::formats::{Settings, View, examples};
use crate::lessons::{self, Control, Outline, Page, Shown};
use crate::markup::Target;
use crate::model::{Instance, Names, Vertex};
use crate::service::jobs::Teach;
use std::rc::Rc;
use yew::prelude::*;

fn control(store: &Store, control: &Control) -> Html {
    match control {
        &Control::Knob { ref label, range, value } => {
            slider(label, range, value, store.set(|settings, knob| settings.knob = Some(knob)), None)
        }
        Control::Coins => button("New coins", store.set(|settings, _| reseed(settings, fresh_seed()))),
        Control::Curve => named!(
            "The function g",
            Curve::ALL,
            store.settings.curve,
            store.set(|settings, curve| (settings.curve, settings.knob) = (curve, None))
        ),
        &Control::Search => button(
            "Hunt for a counterexample",
            store.set(|settings, _| (settings.view, settings.tab) = (View::Compare, crate::formats::Tab::Search)),
        ),
    }
}

/// Taps choose the edge (u₀, v₀), and on a timeline v₀ is the knob.
fn gestures(store: &Store, page: &Page, panel: &Panel, names: Rc<Names>) -> Option<Callback<Gesture>> {
    let knob = page
        .controls
        .iter()
        .find_map(|control| if let Control::Knob { value, .. } = control { Some(*value) } else { None });
    match &panel.content {
        Content::Figure(Figure::Timeline(timeline)) => {
            let (v0, time) = (timeline.critical?.0, knob.filter(|_| page.drags_v0)?);
            Some(store.set(move |settings, gesture: Gesture| match gesture.phase {
                _ if gesture.target() != Some(Target::Vertex(Vertex::Online(v0))) => {}
                Phase::Nudge(by) => settings.knob = Some(time + 0.02 * f64::from(by)),
                Phase::Drag | Phase::Drop => settings.knob = Some((gesture.time * 100.0).round() / 100.0),
                Phase::Tap => {}
            }))
        }
        Content::Figure(Figure::Graph(_)) | Content::Table(_) if page.picks_edge => {
            Some(store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture)))
        }
        _ => None,
    }
}

fn source(store: &Store, lesson: &'static Outline, shown: &Shown) -> Html {
    let Some(example) = examples::find(lesson.example) else { return Html::default() };
    let open = {
        let settings = Settings { on_example: false, ..store.settings.clone() };
        let adopt = move |_| {
            Action::Open(Work {
                instance: Rc::new(Instance::new(example.doc())),
                settings: Settings { algorithm: example.settings().algorithm, step: 0, ..settings.clone() },
                slot: None,
            })
        };
        html! { <button class="quiet" onclick={store.on(adopt)}>{ "Open that example" }</button> }
    };
    let content = match &shown.unmet {
        _ if shown.page.is_fixed => html! { <p>{ "This step uses an example of its own." }</p> },
        Some(why) => {
            html! {
                <>
                    <p>
                        { format!("Your graph does not fit: {why}. This runs on the example “{}”.", example.title) }
                    </p>
                    { open }
                </>
            }
        }
        None if store.instance.doc.title == example.title => {
            html! {
                <p>
                    { format!(
                        "This runs on the graph you have open, “{}”. Edit it in Run and every number follows.",
                        example.title,
                    ) }
                </p>
            }
        }
        None => {
            html! {
                <>
                    <p>{ "Your graph meets the assumptions." }</p>
                    { check(
                        &format!("Use the example “{}” instead", example.title),
                        store.settings.on_example,
                        store.set(|settings, is_on| settings.on_example = is_on),
                    ) }
                </>
            }
        }
    };
    html! { <div class="row source caption offstage">{ content }</div> }
}

/// The steps, to jump between. The style sheet shows it only where there is room to spare.
fn outline(store: &Store, lesson: &Outline, current: usize) -> Html {
    let step = |(at, title): (usize, &str)| {
        let onclick = store.set(move |settings, _| (settings.slide, settings.knob) = (at, None));
        html! {
            <li>
                <button class="item" aria-current={(at == current).then_some("step")} {onclick}>
                    { format!("{}. {title}", at + 1) }
                </button>
            </li>
        }
    };
    let steps = html! { <ol>{ for lesson.steps.iter().copied().enumerate().map(step) }</ol> };
    html! { <nav class="outline offstage" aria-label="Steps">{ card("", "The steps", Html::default(), steps) }</nav> }
}

#[derive(Properties, PartialEq)]
struct WalkthroughProps {
    lesson: &'static Outline,
}

#[function_component]
fn Walkthrough(&WalkthroughProps { lesson }: &WalkthroughProps) -> Html {
    let (store, predicts, answered) = (use_store(), use_state(|| false), use_state(|| None));
    let last = lesson.steps.len() - 1;
    let slide = store.settings.slide.min(last);
    let reply = use_job(&store.instance, Some(Teach(store.settings.of_lesson())));
    let go = store.set(move |settings, by: isize| {
        (settings.slide, settings.knob) = (settings.slide.min(last).saturating_add_signed(by).min(last), None)
    });
    let keys = go.clone();
    use_keys(Callback::from(move |key: String| stride(&key).map(|by| keys.emit(by)).is_some()));
    let predict = predicts.setter();
    let to_map = store.set(|settings, _| settings.lesson = None);
    let tools = html! {
        <div class="row">
            if lesson.has_questions {
                <span class="offstage">
                    { check("Predict first", *predicts, Callback::from(move |is_on| predict.set(is_on))) }
                </span>
            }
            <button
                class="offstage"
                onclick={to_map.clone()}
            >
                { "All proofs" }
            </button>
            <button aria-disabled={(slide == 0).to_string()} onclick={go.reform(|_| -1)}>{ "← Back" }</button>
            <button class="primary" onclick={if slide < last { go.reform(|_| 1) } else { to_map }}>
                { if slide < last { "Next →" } else { "Finish" } }
            </button>
        </div>
    };
    let answer = reply.for_this_graph().map(|answer| &**answer);
    // Until the next step is ready the last one stays, with its own heading.
    let shown = answer.and_then(|answer| answer.as_ref().ok());
    let at = shown.map_or(slide, |shown| shown.slide.min(last));
    let title = format!("{} · step {} of {} · {}", lesson.title, at + 1, last + 1, lesson.steps[at]);
    let names = Rc::new(shown.map(|shown| shown.names.clone()).unwrap_or_default());
    let question = shown.and_then(|shown| shown.page.question.clone()).filter(|_| *predicts);
    let is_hidden = question.is_some() && question != *answered;
    let text = match answer {
        _ if is_hidden => "Make your prediction, and the step will be revealed.",
        Some(Ok(shown)) => &shown.page.text,
        Some(Err(why)) => why,
        None if reply.has_crashed() => CRASHED,
        None => "Working it out…",
    };
    let text = html! { <p class="sentence" aria-live="polite">{ rich(text, &names) }</p> };
    let controls = shown.filter(|shown| !shown.page.controls.is_empty()).map(
        |shown| html! { <div class="row">{ for shown.page.controls.iter().map(|own| control(&store, own)) }</div> },
    );
    let panels = |panels: &[Panel]| -> Html {
        let one = |panel: &Panel| {
            html! {
                <PanelCard
                    panel={panel.clone()}
                    names={Same(names.clone())}
                    on_gesture={shown.and_then(|shown| gestures(&store, &shown.page, panel, names.clone()))}
                />
            }
        };
        panels.iter().map(one).collect()
    };
    let page = shown.map(|shown| &shown.page);
    let (pictures, below, aside) = match (page, &question) {
        (_, Some(question)) if is_hidden => {
            (panels(std::slice::from_ref(&question.picture)), Html::default(), Html::default())
        }
        (Some(page), _) => (panels(&page.pictures), panels(page.below.as_slice()), panels(page.aside.as_slice())),
        _ => Default::default(),
    };
    let reveal = answered.setter();
    html! {
        <div class="view split proof" aria-busy={(!reply.is_done()).to_string()}>
            <div class="column">
                { card("telling", title, tools, html! { <>{text}{controls.unwrap_or_default()}</> }) }
                <div class="pictures">{ pictures }</div>
                { below }
                { shown.map(|shown| source(&store, lesson, shown)).unwrap_or_default() }
            </div>
            <div class="column side">
                if let Some(question) = question {
                    <question::Ask
                        key={format!("{at}{}{}", question.prompt, question.answer)}
                        question={question.clone()}
                        names={Same(names.clone())}
                        on_answer={move |question| reveal.set(Some(question))}
                    />
                }
                { page.map(|page| claim::card_of(page, &names, is_hidden)).unwrap_or_default() }
                { aside }
                { outline(&store, lesson, at) }
            </div>
        </div>
    }
}

#[function_component]
pub fn ProofsView() -> Html {
    let store = use_store();
    match lessons::OUTLINES.iter().find(|lesson| store.settings.lesson.as_deref() == Some(lesson.id)) {
        Some(lesson) => html! { <Walkthrough key={lesson.id} {lesson} /> },
        None => map::front_page(&store),
    }
}
