//! The step's sentence, the timeline, and the controls that move through the run.

use super::look_closer::LookCloser;
use super::{Outcome, moves, welcome};
use crate::display::figures::{Figure, Timeline};
use crate::display::markup::Target;
use crate::jobs::PlayedRun;
use crate::model::{Arrival, Edit, Refusal, Vertex};
use crate::run::{Frame, Run};
use crate::ui::browser::{stride, use_is_phone, use_keys, value_of};
use crate::ui::pickers;
use crate::ui::state::{Action, Dispatches, Same, Store, use_step, use_store};
use crate::ui::widgets::{
    Drawing, Gesture, Menu, Phase, button, data_button, primary, rich, select,
};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use yew::prelude::*;

/// Milliseconds a step.
const SPEEDS: [(&str, &str); 5] =
    [("2400", "½×"), ("1200", "1×"), ("600", "2×"), ("240", "5×"), ("30", "40×")];
/// Where End goes while the run's length is not yet known.
const FAR: usize = 1_000_000_000;

/// What dragging a vertex along the timeline does: in random order it sets its time, in a fixed
/// order its place.
fn move_arrival(store: &Store, run: &Run, gesture: &Gesture) -> Vec<Action> {
    let Some(Target::Vertex(Vertex::Online(v))) = gesture.target() else { return Vec::new() };
    let Some(own) = run.turns.iter().find(|turn| turn.arriver.v == v) else { return Vec::new() };
    let name = (gesture.phase == Phase::Drag || gesture.phase == Phase::Drop).then_some("timeline");
    let place = |time: f64| ((time * run.turns.len() as f64) as usize).min(run.turns.len() - 1);
    let action = match (run.conditions.arrival, gesture.phase) {
        (Arrival::Iid, _) | (_, Phase::Tap) => None,
        (Arrival::Fixed, Phase::Nudge(by)) => Some(Action::Edit(
            Edit::Move(Vertex::Online(v), v.0.saturating_add_signed(by as isize)),
            None,
        )),
        (Arrival::Fixed, Phase::Drop) => {
            Some(Action::Edit(Edit::Move(Vertex::Online(v), place(gesture.time)), None))
        }
        (Arrival::Fixed, _) => None,
        (_, phase) => {
            let time = if let Phase::Nudge(by) = phase {
                (own.arriver.time + 0.02 * f64::from(by)).clamp(0.0, 1.0)
            } else {
                gesture.time
            };
            let id = store.instance.online_id(v).to_owned();
            let change = move |settings: &mut crate::formats::settings::Settings| {
                settings.times.retain(|moved| moved.0 != id);
                settings.times.push((id, (time * 1e3).round() / 1e3));
            };
            Some(Action::Adjust(Box::new(change), name))
        }
    };
    // The new order may take more steps.
    let stay = action
        .as_ref()
        .filter(|_| store.settings.step >= run.events.len())
        .map(|_| Action::Step(Box::new(|_| FAR)));
    action
        .into_iter()
        .chain(stay)
        .chain((gesture.phase == Phase::Drop).then_some(Action::EndGesture))
        .collect()
}

#[derive(Properties, PartialEq)]
struct ArrivalsProps {
    outcome: Same<Result<PlayedRun, Refusal>>,
    timeline: Timeline,
}

#[function_component]
fn Arrivals(ArrivalsProps { outcome, timeline }: &ArrivalsProps) -> Html {
    // In a fixed order the vertex follows the pointer, and the list changes only when it is
    // dropped.
    let (store, held) = (use_store(), use_state_eq(|| None));
    let figure = Rc::new(Figure::Timeline(
        held.map_or_else(|| timeline.clone(), |(v, time)| timeline.clone().holding(v, time)),
    ));
    let (outcome, is_fixed) = (outcome.clone(), timeline.arrival == Arrival::Fixed);
    let on_gesture = Callback::from(move |gesture: Gesture| {
        held.set(match (gesture.phase, gesture.target()) {
            (Phase::Drag, Some(Target::Vertex(Vertex::Online(v)))) if is_fixed => {
                Some((v, gesture.time))
            }
            _ => None,
        });
        outcome
            .iter()
            .flat_map(|played| move_arrival(&store, &played.run, &gesture))
            .for_each(|action| store.dispatch(action));
    });
    html! {
        <Drawing
            {figure}
            label="Arrivals"
            on_gesture={(timeline.arrival != Arrival::Iid).then_some(on_gesture)}
        />
    }
}

#[derive(Properties, PartialEq)]
pub struct TransportProps {
    pub outcome: Option<Same<Result<PlayedRun, Refusal>>>,
    pub is_fresh: bool,
    /// Beside the welcome, the timeline waits until the run has begun.
    pub is_welcome: bool,
    /// The graph at this step.
    pub figure: Option<Same<Figure>>,
    pub children: Html,
}

#[function_component]
pub fn Transport(
    TransportProps { outcome, is_fresh, is_welcome, figure, children }: &TransportProps,
) -> Html {
    let (store, speed) = (use_store(), use_state(|| SPEEDS[1].0.to_owned()));
    let is_phone = use_is_phone();
    let outcome: Option<Outcome> = outcome.clone().map(|outcome| outcome.0);
    let played = outcome.as_deref().and_then(|outcome| outcome.as_ref().ok());
    let length = played.map_or(0, |played| played.run.events.len());
    let (cursor, end) = (use_step().min(length), if *is_fresh { length } else { FAR });
    let go = {
        let store = store.clone();
        Callback::from(move |by: isize| {
            let now = store.settings.step.min(end);
            let has_none_left = store
                .stop
                .is_some_and(|stop| by == 1 && now == end || by == -1 && now <= stop.first_step);
            if has_none_left {
                crate::ui::deck::hand_on(&store, by);
            } else {
                store.dispatch(Action::Step(Box::new(move |step| {
                    step.min(end).saturating_add_signed(by).min(end)
                })));
            }
        })
    };
    let toggle = {
        let (store, go) = (store.clone(), go.clone());
        Callback::from(move |()| {
            (cursor == length && !store.is_playing).then(|| go.emit(isize::MIN));
            store.dispatch(Action::Playing(!store.is_playing));
        })
    };
    use_keys(Callback::from({
        let (go, toggle) = (go.clone(), toggle.clone());
        move |key: String| {
            if key == " " {
                toggle.emit(());
            }
            key == " " || stride(&key).map(|by| go.emit(by)).is_some()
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
            timeline.critical = timeline.critical.filter(|_| *is_fresh);
            (
                rich(&(sentence + &moves::prompt(&store, played, frame)), &store.names),
                html! { <Arrivals outcome={Same(outcome.clone())} {timeline} /> },
            )
        }
        _ => (
            outcome.as_deref().and_then(|outcome| outcome.as_ref().err()).map_or(
                "Working out the run…".into(),
                |why| html! { <span role="alert">{ why.to_string() }</span> },
            ),
            html! { <div class="figure timeline" /> },
        ),
    };
    let scrub = store.on(|event: InputEvent| {
        Action::Step(Box::new(move |_| value_of(&event).parse().unwrap_or(0)))
    });
    let set_speed = use_callback(speed.setter(), |name, speed| speed.set(name));
    // Next has nowhere to go while the move is the person's, unless a deck leads on.
    let greedy = shown
        .filter(|_| store.stop.is_none())
        .and_then(|(played, frame)| moves::let_greedy_choose(&store, played, frame));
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
    // A phone's bar has room for Back and Next, and the rest goes into the menu.
    let (in_bar, in_menu) = (!is_phone || store.is_presenting, is_phone && !store.is_presenting);
    html! {
        <section class="card transport" aria-label="Steps">
            // A phone has no room for an example's story above the graph.
            if let Some(example) = welcome::open_example(&store).filter(|_| in_menu && cursor == 0 && !is_welcome) {
                <p>{ example.notice }</p>
            }
            <p
                class="sentence"
                aria-live="polite"
                aria-atomic="true"
            >
                { sentence }
            </p>
            if !*is_welcome {
                <div class="row arrivals">
                    { arrivals }
                    { children.clone() }
                    if store.settings.arrival == Arrival::Random && !store.settings.times.is_empty() {
                        { button(
                            "Reset times",
                            store.on(|_| Action::Adjust(Box::new(|settings| settings.times.clear()), None)),
                        ) }
                    }
                </div>
            }
            <div
                class="row steps"
            >
                { button("← Back", go.reform(|_| -1)) }
                { next }
                if in_bar { { play.clone() }{ slider.clone() } }
                <span class="count">
                    { if is_open_ended { format!("step {cursor}") } else { format!("step {cursor} of {length}") } }
                </span>
                <Menu label="⋯" name="More" class="offstage">
                    <div class="stack">
                        <div class="row">
                            { button("Start", go.reform(|_| isize::MIN)) }
                            { button("End", go.reform(|_| isize::MAX)) }
                            if in_menu { { play } }
                            { select("Speed", SPEEDS.to_vec(), &speed, set_speed) }
                            if in_menu { { slider } }
                        </div>
                        <div class="row">
                            { pickers::seed(&store) }
                            { for figure.iter().map(|figure| data_button(&store, "The graph at this step", &figure.0)) }
                        </div>
                        <LookCloser />
                    </div>
                </Menu>
            </div>
        </section>
    }
}
