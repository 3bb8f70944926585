//! One step of a walkthrough: its heading and the way to the others, its words, and its figures.

use super::exhibits::Exhibitor;
use super::task::use_attempt;
use super::{presenting, progress, reading, source, whole_proof};
use crate::course::{GraphSource, Lesson, ShownStep};
use crate::formats::settings::Settings;
use crate::jobs::ShowStep;
use crate::model::Instance;
use crate::ui::browser::{stride, use_is_phone, use_keys};
use crate::ui::state::{Action, Dispatches, Store, use_store};
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::{Menu, card, check};
use crate::ui::{deck, on_screen};
use std::rc::Rc;
use yew::prelude::*;

/// More than any step has.
const LAST_BEAT: usize = 99;

fn steps_menu(
    store: &Store,
    lesson: &'static Lesson,
    shown: Option<&ShownStep>,
    restart: Callback<MouseEvent>,
) -> Html {
    let step = |(at, (title, name)): (usize, (&String, &'static str))| {
        let is_current = shown.is_some_and(|shown| shown.place == at);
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
            <ol>{ for titles.zip(lesson.step_names()).enumerate().map(step) }</ol>
            <button class="item" onclick={restart}>
                <small>{ "Forget which tasks I have solved here" }</small>
            </button>
        </Menu>
    }
}

/// Moves by beats in the hall, and otherwise by steps, or by stops if a deck is playing. `beats` is
/// how many the step has, once that is known. While there is a `sample_move`, going on makes that
/// move in the step's game.
fn mover(
    store: &Store,
    lesson: &'static Lesson,
    beats: Option<usize>,
    sample_move: Option<f64>,
) -> Callback<isize> {
    let store = store.clone();
    Callback::from(move |by: isize| {
        let change = |change: Box<dyn FnOnce(&mut Settings)>| store.dispatch(Action::Set(change));
        let (place, is_one) = (lesson.place(&store.settings), by.unsigned_abs() == 1);
        let count = beats.unwrap_or(usize::MAX);
        let beat = store
            .settings
            .beat
            .min(count.saturating_sub(1))
            .checked_add_signed(by)
            .filter(|&beat| beat < count);
        let next = place.saturating_add_signed(by).min(lesson.step_names().len() - 1);
        // In the hall, going back shows the end of the step before.
        let first_beat = if by == -1 && store.is_presenting { LAST_BEAT } else { 0 };
        match beat.filter(|_| store.is_presenting && is_one) {
            _ if by == 1 && sample_move.is_some() => {
                change(Box::new(move |settings| settings.knob = sample_move))
            }
            Some(beat) => change(Box::new(move |settings| settings.beat = beat)),
            None if is_one && deck::hand_on(&store, by) || next == place => {}
            None => change(Box::new(move |settings| {
                settings.go_to(lesson.step_names()[next]);
                settings.beat = first_beat;
            })),
        }
    })
}

#[derive(Properties, PartialEq)]
pub struct WalkthroughProps {
    pub lesson: &'static Lesson,
}

#[function_component]
pub fn Walkthrough(&WalkthroughProps { lesson }: &WalkthroughProps) -> Html {
    let (store, asks, redraw) = (use_store(), use_state(progress::asks_first), use_force_update());
    let (place, last) = (lesson.place(&store.settings), lesson.step_names().len() - 1);
    let reply = use_job(&store.instance, Some(ShowStep(store.settings.of_lesson())));
    // Until the next step is ready the last one stays, with its own heading.
    let answer = reply.for_this_graph().map(|answer| &**answer);
    let shown = answer.and_then(|answer| answer.as_ref().ok());
    let (attempt, is_phone) =
        (use_attempt(lesson, shown, (!store.is_presenting).then_some(*asks)), use_is_phone());
    use_effect_with(
        shown
            .filter(|shown| !matches!(shown.source, GraphSource::Yours | GraphSource::Large(_)))
            .map(|shown| shown.doc.clone()),
        |doc| {
            on_screen::GRAPH.set(doc.clone().map(|doc| Rc::new(Instance::new(doc))));
            || on_screen::GRAPH.set(None)
        },
    );
    // A deck's stop is no place that the learner has reached.
    use_effect_with((place, store.stop.is_none()), move |&(place, is_own_way)| {
        is_own_way.then(|| progress::note_place(lesson.id, lesson.step_names()[place]));
    });
    let beats = shown.filter(|_| store.is_presenting).map_or(Vec::new(), presenting::beats);
    let is_current = shown.is_some_and(|shown| shown.place == place);
    let beat =
        beats.get(if is_current { store.settings.beat } else { usize::MAX }).or(beats.last());
    let sample_move = shown
        .zip(beat)
        .filter(|_| is_current)
        .and_then(|(shown, &beat)| presenting::sample_move(&shown.page, beat));
    let go = mover(&store, lesson, is_current.then_some(beats.len()), sample_move);
    let keys = go.clone();
    use_keys(Callback::from(move |key: String| stride(&key).map(|by| keys.emit(by)).is_some()));
    let title = shown.map_or(lesson.title.into(), |shown| shown.heading(lesson));
    let goes_on = place < last || store.stop.is_some() || beat != beats.last();
    let (to_map, ask) = (
        store.set(|settings, _| (settings.lesson, settings.results) = (None, false)),
        asks.setter(),
    );
    let restart = Callback::from(move |_| {
        lesson.step_names().iter().for_each(|step| progress::set_solved(lesson.id, step, false));
        redraw.force_update();
    });
    let tools = html! {
        <div class="row">
            <span class="offstage">
                { check("Ask me first", *asks, Callback::from(move |is_on| { progress::set_asks_first(is_on); ask.set(is_on); })) }
            </span>
            <span class="offstage">{ steps_menu(&store, lesson, shown, restart) }</span>
            <button class="offstage all" onclick={to_map.clone()}>{ "The course" }</button>
            <button
                aria-disabled={(place == 0 && store.settings.beat == 0 && store.stop.is_none()).to_string()}
                onclick={go.reform(|_| -1)}
            >
                { "← Back" }
            </button>
            <button class="primary" onclick={if goes_on { go.reform(|_| 1) } else { to_map }}>
                { if goes_on { "Next →" } else { "Finish" } }
            </button>
        </div>
    };
    let waiting = |text: &str| html! { <p class="card whole sentence" role="status">{ text }</p> };
    let body = match answer {
        Some(Ok(shown)) => match (beat, &shown.page.whole_proof) {
            (Some(&beat), _) => presenting::stage(&store, shown, &attempt, beat),
            (_, Some(proof)) => whole_proof::sheet(&store, lesson, proof),
            _ => {
                let names = Rc::new(shown.names.clone());
                let exhibitor = Exhibitor {
                    store: &store,
                    page: &shown.page,
                    names: &names,
                    attempt: Some(&attempt),
                };
                let [pinned, others] = if is_phone {
                    exhibitor.on_a_phone()
                } else {
                    [Html::default(), exhibitor.on_a_desk()]
                };
                html! {
                    <>
                        { pinned }
                        { reading::column(&store, shown, &names, &attempt) }
                        <div class="column exhibits">{ others }{ source::line(&store, shown) }</div>
                    </>
                }
            }
        },
        Some(Err(why)) => waiting(&why.to_string()),
        None if reply.has_crashed() => waiting(CRASHED),
        None => waiting("Working it out…"),
    };
    html! {
        <div class="view split proof" aria-busy={(!reply.is_done()).to_string()}>
            { card("telling", html! { <><span aria-live="polite">{ title }</span><small class="offstage">{ lesson.subtitle }</small></> }, tools, Html::default()) }
            { body }
        </div>
    }
}
