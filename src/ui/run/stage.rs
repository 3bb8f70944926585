//! The graph at one step of the run.

use super::moves::{open_moves, pick, use_refusal};
use super::toolbar::Toolbar;
use super::{CanvasMatrix, Outcome, choose_edge, look_closer, welcome};
use crate::display::figures::{Figure, Picture};
use crate::display::markup::Target;
use crate::formats::settings::Settings;
use crate::jobs::PlayedRun;
use crate::model::{Instance, Online, Quantity, Term, Vertex, fixed};
use crate::run::Frame;
use crate::ui::pickers::Badge;
use crate::ui::state::{Dispatches, Same, Store};
use crate::ui::widgets::{Drawing, Gesture, Phase, number};
use std::rc::Rc;
use yew::prelude::*;

/// `whole` is the picture before the first step, where the graph is small enough for one.
fn picture(
    instance: &Instance,
    settings: &Settings,
    whole: Option<&Picture>,
    shown: Option<(&PlayedRun, &Frame)>,
) -> Option<Picture> {
    match shown {
        Some((played, frame)) => played.picture(instance, settings, whole, frame),
        None => Some(crate::jobs::annotated(instance, settings, whole?.clone(), None)),
    }
}

/// The weight matched so far, with the graph's unit.
fn score(store: &Store, shown: Option<(&PlayedRun, &Frame)>) -> Html {
    let (words, total) =
        (&store.instance.doc.vocabulary, shown.map_or(0.0, |(_, frame)| frame.value));
    // "2 transplants" and "$2", but "2.00" where there is no unit.
    let decimals = if !words.get(Term::Unit).is_empty() && total.fract() == 0.0 { 0 } else { 2 };
    let digits = fixed(total, decimals);
    let (value, amount) = (shown.map(|_| Quantity::exact(total)), words.amount(&digits));
    let (before, after) = amount.split_once(&digits).unwrap_or_default();
    html! {
        <p class="score">
            { "Total " }
            <span class="good">
                { before }
                { number("matching", value.as_ref(), true, decimals) }
            </span>
            { after }
        </p>
    }
}

/// The card, and its figure. Beside the welcome it leaves out what a newcomer could not yet read.
#[hook]
pub fn use_stage(
    store: &Store,
    outcome: Option<&Outcome>,
    shown: Option<(&PlayedRun, &Frame)>,
    is_welcome: bool,
) -> (Html, Option<Rc<Figure>>) {
    let arrival = shown.map_or(store.settings.arrival, |(played, _)| played.run.conditions.arrival);
    let whole = use_memo((Same(store.instance.clone()), arrival), |(instance, arrival)| {
        Picture::fits(&instance.graph).then(|| Picture::whole(instance, *arrival))
    });
    let graph = &store.instance.graph;
    let moves: Vec<_> = shown
        .iter()
        .flat_map(|(played, frame)| {
            open_moves(played, frame)
                .into_iter()
                .flatten()
                .map(|e| (graph.edges[e], pick(store, played, Some(e))))
        })
        .collect();
    let names = store.names.clone();
    let choose =
        store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture));
    let refuse = use_refusal(store, shown);
    let on_gesture = Callback::from(move |gesture: Gesture| {
        let is_meant = |edge: &crate::model::Edge| {
            [Target::Edge(edge.u, edge.v), Target::Vertex(Vertex::Offline(edge.u))]
                .map(Some)
                .contains(&gesture.target())
        };
        match moves.iter().find(|(edge, _)| is_meant(edge)) {
            _ if gesture.phase != Phase::Tap => {}
            Some((_, pick)) => pick.emit(()),
            None => match (&refuse, gesture.target()) {
                (Some(refuse), Some(Target::Vertex(Vertex::Offline(_)))) => refuse.emit(()),
                _ => choose.emit(gesture),
            },
        }
    });
    let figure = picture(&store.instance, &store.settings, (*whole).as_ref(), shown)
        .map(|picture| Rc::new(Figure::Graph(picture)));
    let focus = shown
        .and_then(|(played, frame)| Some(played.run.turns[frame.current?.turn].arriver.v))
        .unwrap_or(Online(0));
    let has_run = store.settings.setup().undefined().is_none()
        && !outcome.is_some_and(|outcome| outcome.is_err());
    let status = html! {
        <div class={classes!("status", is_welcome.then_some("unseen"))}>
            if !is_welcome && !store.settings.algorithm.is_by_hand() { <Badge /> }
            <p class="caption offstage">
                { welcome::open_example(store).map(|example| example.notice) }
            </p>
            if has_run { { score(store, shown) } }
        </div>
    };
    let body = html! {
        <div class="beside">
            if !Picture::fits(graph) {
                <CanvasMatrix
                    outcome={outcome.cloned().map(Same)}
                    cursor={shown.map_or(0, |(_, frame)| frame.cursor)}
                    {focus}
                    on_gesture={on_gesture.clone()}
                />
            }
            { figure.clone().map(|figure| html! { <Drawing {figure} label="The graph" {on_gesture} /> }).unwrap_or_default() }
            { look_closer::run_without(store, (*whole).as_ref(), shown).unwrap_or_default() }
        </div>
    };
    (html! { <section class="card stage"><Toolbar />{ status }{ body }</section> }, figure)
}
