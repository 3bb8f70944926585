//! The step's sentence, the timeline, and the controls that move through the run.

use super::arrivals::Arrivals;
use super::look_closer::LookCloser;
use super::{FAR, RunOutcome, moves, welcome};
use crate::display::figures::Figure;
use crate::jobs::PlayedRun;
use crate::model::{Arrival, Refusal};
use crate::run::Frame;
use crate::ui::browser::{steps_for_key, use_is_phone, use_keys, value_of};
use crate::ui::state::{Action, Dispatches, Same, Store, use_step, use_store};
use crate::ui::widgets::{Menu, button, data_button, primary, rich, select};
use crate::ui::{deck, pickers};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

/// The speeds of playback, each as the milliseconds that a step takes and its label.
const SPEEDS: [(&str, &str); 5] =
    [("2400", "½×"), ("1200", "1×"), ("600", "2×"), ("240", "5×"), ("30", "40×")];

/// Moves through a run that ends at step `end`, by so many steps. A single step beyond either end
/// of a deck's stop goes to the neighbouring stop.
fn stepper(store: &Store, end: usize) -> Callback<isize> {
    let store = store.clone();
    Callback::from(move |by: isize| {
        let now = store.settings.step.min(end);
        let leaves_stop = store
            .stop
            .is_some_and(|stop| (by == 1 && now == end) || (by == -1 && now <= stop.first_step));
        if leaves_stop {
            deck::move_to_adjacent_stop(&store, by);
        } else {
            let moved = move |step: usize| step.min(end).saturating_add_signed(by).min(end);
            store.dispatch(Action::Step(Box::new(moved)));
        }
    })
}

#[derive(Properties, PartialEq)]
pub struct TransportProps {
    pub outcome: Option<Same<Result<PlayedRun, Refusal>>>,
    /// Whether `outcome` is the run of the current settings, and not an earlier one.
    pub is_fresh: bool,
    /// Beside the welcome, the timeline waits until the run has begun.
    pub is_welcome: bool,
    /// The graph at this step.
    pub figure: Option<Same<Figure>>,
    /// Shown beside the timeline.
    pub children: Html,
}

/// The card below the graph. It also listens for the keys that step through the run, and keeps the
/// timer that plays it.
#[function_component]
pub fn Transport(
    TransportProps { outcome, is_fresh, is_welcome, figure, children }: &TransportProps,
) -> Html {
    let (store, speed) = (use_store(), use_state(|| SPEEDS[1].0.to_owned()));
    let is_phone = use_is_phone();
    let outcome: Option<RunOutcome> = outcome.clone().map(|outcome| outcome.0);
    let played = outcome.as_deref().and_then(|outcome| outcome.as_ref().ok());
    let length = played.map_or(0, |played| played.run.events.len());
    let cursor = use_step().min(length);
    let end = if *is_fresh { length } else { FAR };
    let go = stepper(&store, end);
    let toggle = {
        let (store, go) = (store.clone(), go.clone());
        Callback::from(move |()| {
            // Play at the end of the run starts it again.
            if cursor == length && !store.is_playing {
                go.emit(isize::MIN);
            }
            store.dispatch(Action::Playing(!store.is_playing));
        })
    };
    use_keys(Callback::from({
        let (go, toggle) = (go.clone(), toggle.clone());
        move |key: String| {
            if key == " " {
                toggle.emit(());
                return true;
            }
            let Some(by) = steps_for_key(&key) else { return false };
            go.emit(by);
            true
        }
    }));
    use_effect_with((store.is_playing, cursor, end, (*speed).clone()), {
        let (go, stop) = (go.clone(), store.on(|()| Action::Playing(false)));
        move |(is_playing, cursor, end, speed)| {
            let wait = if *cursor == 0 { 0 } else { speed.parse().unwrap_or(0) };
            let timer = is_playing.then(|| {
                if cursor < end {
                    Timeout::new(wait, move || go.emit(1))
                } else {
                    Timeout::new(0, move || stop.emit(()))
                }
            });
            || drop(timer)
        }
    });

    let frame = played.map(|played| Frame::at(&store.instance.graph, &played.run, cursor));
    let shown = played.zip(frame.as_ref());
    let (sentence, arrivals) = match (&outcome, shown) {
        (Some(outcome), Some((played, frame))) => {
            let sentence = played.setup.algorithm.sentence(
                &store.instance,
                &played.run,
                frame,
                &played.charges,
            );
            let mut timeline = played.timeline(&store.instance, &store.settings, frame);
            if !*is_fresh {
                timeline.critical = None;
            }
            let sentence = sentence + &moves::prompt(&store, played, frame);
            let arrivals = html! { <Arrivals outcome={Same(outcome.clone())} {timeline} /> };
            (rich(&sentence, &store.names), arrivals)
        }
        _ => {
            let sentence = match outcome.as_deref() {
                Some(Err(why)) => html! { <span role="alert">{ why.to_string() }</span> },
                _ => "Working out the run…".into(),
            };
            (sentence, html! { <div class="figure timeline" /> })
        }
    };
    let scrub = store.on(|event: InputEvent| {
        Action::Step(Box::new(move |_| value_of(&event).parse().unwrap_or(0)))
    });
    let set_speed = use_callback(speed.setter(), |name, speed| speed.set(name));
    // Next has nowhere to go while the move is the person's, unless a deck leads on.
    let greedy = match shown {
        Some((played, frame)) if store.stop.is_none() => {
            moves::let_greedy_choose(&store, played, frame)
        }
        _ => None,
    };
    let next = match greedy {
        Some(choose) => primary("Let greedy choose", choose.reform(drop)),
        None => {
            // It keeps the focus, which a disabled button would lose.
            let is_spent = *is_fresh && cursor == length && store.stop.is_none();
            let onclick = go.reform(|_| 1);
            html! {
                <button class={classes!("primary", is_spent.then_some("spent"))} {onclick}>
                    { "Next →" }
                </button>
            }
        }
    };
    let play = html! {
        <button class="play" onclick={toggle.reform(drop)}>
            { if store.is_playing { "Pause" } else { "Play" } }
        </button>
    };
    let (max, value) = (length.to_string(), cursor.to_string());
    let slider = html! {
        <input class="scrub" type="range" aria-label="Step" min="0" {max} {value} oninput={scrub} />
    };
    let is_open_ended = played.is_some_and(|played| played.run.pending().is_some());
    let count =
        if is_open_ended { format!("step {cursor}") } else { format!("step {cursor} of {length}") };
    // A phone's bar has room for Back and Next, and the rest goes into the menu.
    let is_compact = is_phone && !store.is_presenting;
    // A phone has no room for an example's description above the graph.
    let shows_notice = is_compact && cursor == 0 && !is_welcome;
    let described_example = if shows_notice { welcome::open_example(&store) } else { None };
    let has_moved_times =
        store.settings.arrival == Arrival::Random && !store.settings.times.is_empty();
    let reset_times =
        store.on(|_| Action::Adjust(Box::new(|settings| settings.times.clear()), None));
    let export =
        figure.iter().map(|figure| data_button(&store, "The graph at this step", &figure.0));
    html! {
        <section class="card transport" aria-label="Steps">
            if let Some(example) = described_example {
                <p>{ example.notice }</p>
            }
            <p class="sentence" aria-live="polite" aria-atomic="true">{ sentence }</p>
            if !*is_welcome {
                <div class="row arrivals">
                    { arrivals }
                    { children.clone() }
                    if has_moved_times { { button("Reset times", reset_times) } }
                </div>
            }
            <div class="row steps">
                { button("← Back", go.reform(|_| -1)) }
                { next }
                if !is_compact { { play.clone() }{ slider.clone() } }
                <span class="count">{ count }</span>
                <Menu label="⋯" name="More" class="offstage">
                    <div class="stack">
                        <div class="row">
                            { button("Start", go.reform(|_| isize::MIN)) }
                            { button("End", go.reform(|_| isize::MAX)) }
                            if is_compact { { play } }
                            { select("Speed", SPEEDS.to_vec(), &speed, set_speed) }
                            if is_compact { { slider } }
                        </div>
                        <div class="row">
                            { pickers::seed(&store) }
                            { for export }
                        </div>
                        <LookCloser />
                    </div>
                </Menu>
            </div>
        </section>
    }
}
