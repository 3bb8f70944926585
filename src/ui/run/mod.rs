//! The Run view: the graph at one step of one run, and everything that explains that step.

mod duals;
mod look_closer;
mod matrix;
mod moves;
mod painter;
mod race;
mod scoreboard;
mod stage;
mod summary;
mod transport;
mod worst_order;

pub use matrix::CanvasMatrix;
pub use scoreboard::Scoreboard;

use super::pickers;
use super::state::{Same, Store, use_step, use_store};
use super::use_job::{CRASHED, use_job};
use super::widgets::{Gesture, PanelCard, Phase, button, card, rich};
use crate::algorithms::Knows;
use crate::markup::Target;
use crate::model::{Arrival, Names, Refusal};
use crate::run::Frame;
use crate::service::jobs::{Job, Play, Played};
use crate::settings::Settings;
use crate::story::{self, Line};
use std::rc::Rc;
use yew::prelude::*;

/// A run that solves no LP and is no larger than this takes well under a frame, and needs no worker.
const QUICK_WORK: usize = 2_000;

type Outcome = Rc<Result<Played, Refusal>>;

/// The run, and whether it is that of the current settings.
#[hook]
fn use_played(store: &Store) -> (Option<Outcome>, bool) {
    let (graph, settings) = (&store.instance.graph, store.settings.of_run());
    let work = (graph.edges.len() + graph.online_count() + 1)
        .saturating_mul(graph.arrival_count(settings.arrival).div_ceil(graph.online_count().max(1)));
    let is_quick = settings.algorithm.definition().knows == Knows::Arrival
        && !settings.algorithm.is_script()
        && work <= QUICK_WORK;
    let slow = use_job(&store.instance, (!is_quick).then(|| Play(settings.clone())));
    let quick = use_memo((Same(store.instance.clone()), settings), |(instance, settings)| {
        is_quick.then(|| Rc::new(Play(settings.clone()).run(instance, &|_| {})))
    });
    let crashed = slow.has_crashed().then(|| Rc::new(Err(CRASHED.into())));
    ((*quick).clone().or(crashed).or_else(|| slow.for_this_graph().cloned()), is_quick || slow.is_done())
}

/// Chooses the edge that a tap is on, or lets go of it.
pub fn choose_edge(settings: &mut Settings, names: &Names, gesture: &Gesture) {
    if let (Phase::Tap, Some(Target::Edge(u, v))) = (gesture.phase, gesture.target()) {
        let edge = names.offline.get(u.0).zip(names.online.get(v.0)).map(|(u, v)| (u.to_string(), v.to_string()));
        settings.edge = edge.filter(|edge| settings.edge.as_ref() != Some(edge));
    }
}

fn pseudocode(store: &Store, shown: Option<(&Played, &Frame)>) -> Html {
    let setup = shown.map_or(store.settings.setup(), |(played, _)| played.run.setup);
    let code = (setup.algorithm.definition().pseudocode)(setup);
    let current = shown
        .and_then(|(played, frame)| code.line_of(&played.run, *played.run.events.get(frame.cursor.checked_sub(1)?)?));
    let line = |(at, &Line { depth, text, .. }): (usize, &Line)| {
        html! {
            <li class={format!("depth-{depth}")} aria-current={(current == Some(at)).then_some("step")}>
                { rich(text, &store.names) }
            </li>
        }
    };
    card("code", code.title, Html::default(), html! { <ol>{ for code.lines.iter().enumerate().map(line) }</ol> })
}

fn welcome(store: &Store) -> Html {
    let game = "Circles arrive one at a time and *probe* uncertain edges, to be matched to squares for as much weight as \
        possible.";
    html! {
        <section class="card welcome grows" aria-label="The game">
            <p class="sentence">{ rich(game, &store.names) }</p>
            <div class="row offstage">{ button("New here? Start with the model", pickers::open_lesson(store, "model")) }</div>
        </section>
    }
}

#[function_component]
fn Controls() -> Html {
    let store = use_store();
    html! {
        <div class="card controls">
            <div class="row">
                { pickers::algorithm(&store) }
                { pickers::arrival(&store) }
                { pickers::seed(&store) }
                <pickers::Badge />
                { pickers::edit_button(&store) }
            </div>
            { pickers::options(&store) }
        </div>
    }
}

#[function_component]
pub fn RunView() -> Html {
    let (store, step) = (use_store(), use_step());
    let (outcome, is_fresh) = use_played(&store);
    let played = outcome.as_deref().and_then(|outcome| outcome.as_ref().ok());
    let frame = played.map(|played| Frame::at(&store.instance.graph, &played.run, step));
    let shown = played.zip(frame.as_ref());
    let stage = stage::use_stage(&store, outcome.as_ref(), shown);
    let why = shown.and_then(|(played, frame)| story::reasons::at(&store.instance, &played.run, frame));
    let why = why.unwrap_or_else(|| {
        crate::figures::Panel::new(
            "Why this probe",
            "As the run goes on, this shows the options behind each probe, and what they were worth.".to_owned(),
        )
    });
    let (is_new, is_script) = (step == 0, store.settings.algorithm.is_script());
    let is_over = shown.is_some_and(|(played, frame)| {
        frame.cursor > 0 && frame.cursor == played.run.events.len() && played.run.pending().is_none()
    });
    // Only for the paper's algorithms is it worth saying why there are no prices.
    let has_duals =
        !store.settings.algorithm.is_borrowed() || store.settings.setup().charging(&store.instance.graph).is_some();
    let is_adversary = store.settings.arrival == Arrival::Fixed && store.settings.algorithm.is_online();
    html! {
        <div class={if is_script { "view split run scripted" } else { "view split run" }} aria-busy={(!is_fresh).to_string()}>
            <div class="column">
                <Controls />
                { stage }
                <transport::Transport outcome={outcome.clone().map(Same)} {is_fresh}>
                    if is_adversary { <worst_order::WorstOrder /> }
                </transport::Transport>
            </div>
            <div class="column side">
                if is_script {
                    <super::script::ScriptCard failure={outcome.as_deref().and_then(|own| own.as_ref().err().cloned()).filter(|_| is_fresh)} />
                } else {
                    if is_new { { welcome(&store) } }
                    { pseudocode(&store, shown) }
                }
                { shown.filter(|(played, _)| played.run.setup.algorithm.is_by_hand())
                    .map(|(played, frame)| moves::your_move(&store, played, frame))
                    .unwrap_or_default() }
                if let Some(outcome) = outcome.clone().filter(|_| is_over) {
                    <summary::Summary outcome={Same(outcome)} />
                } else if !is_new {
                    <PanelCard panel={why} class="why" />
                }
                if has_duals && (!is_new || store.settings.edge.is_some()) { { duals::card_of(&store, shown) } }
                <Scoreboard />
            </div>
        </div>
    }
}
