//! The graph at one step of the run.

use super::moves::{open_moves, pick, use_refusal};
use super::toolbar::Toolbar;
use super::{CanvasMatrix, RunOutcome, choose_edge, look_closer, race, welcome};
use crate::display::figures::{Figure, Picture};
use crate::display::markup::Target;
use crate::formats::settings::Settings;
use crate::jobs::{PlayedRun, annotated};
use crate::lp::OfflineDuals;
use crate::model::{Edge, Instance, Online, Quantity, Term, Vertex, fixed};
use crate::run::Frame;
use crate::ui::pickers::Badge;
use crate::ui::state::{Dispatches, Same, Store};
use crate::ui::widgets::{Drawing, Gesture, Phase, button, number};
use std::rc::Rc;
use yew::prelude::*;

/// The picture of the step on screen. `blank` is the picture before the first step, where the graph
/// is small enough for one.
fn picture(
    instance: &Instance,
    settings: &Settings,
    blank: Option<&Picture>,
    shown: Option<(&PlayedRun, &Frame)>,
    duals: Option<&[OfflineDuals]>,
) -> Option<Picture> {
    let picture = match shown {
        Some((played, frame)) => played.picture(instance, settings, blank, frame)?,
        None => annotated(instance, settings, blank?.clone(), None),
    };
    Some(match duals {
        Some(duals) => picture.with_limit_duals(instance, duals),
        None => picture,
    })
}

/// What has been earned so far, with the graph's unit.
fn score(store: &Store, shown: Option<(&PlayedRun, &Frame)>) -> Html {
    let words = &store.instance.doc.vocabulary;
    let total = shown.map_or(0.0, |(_, frame)| frame.value);
    // "2 transplants" and "$2", but "2.00" where there is no unit.
    let decimals = if !words.get(Term::Unit).is_empty() && total.fract() == 0.0 { 0 } else { 2 };
    let digits = fixed(total, decimals);
    let value = shown.is_some().then(|| Quantity::exact(total));
    let amount = words.amount(&digits);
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

/// Returns the card that holds the graph, and its figure if it is drawn as a picture. Beside the
/// welcome, the card leaves out what a newcomer could not yet read.
#[hook]
pub fn use_stage(
    store: &Store,
    outcome: Option<&RunOutcome>,
    shown: Option<(&PlayedRun, &Frame)>,
    duals: Option<&[OfflineDuals]>,
    is_welcome: bool,
) -> (Html, Option<Rc<Figure>>) {
    let arrival = shown.map_or(store.settings.arrival, |(played, _)| played.run.conditions.arrival);
    let blank = use_memo((Same(store.instance.clone()), arrival), |(instance, arrival)| {
        Picture::fits(&instance.graph).then(|| Picture::whole(instance, *arrival))
    });
    let graph = &store.instance.graph;
    let mut probes: Vec<(Edge, Callback<()>)> = Vec::new();
    if let Some((played, frame)) = shown {
        for e in open_moves(played, frame).into_iter().flatten() {
            probes.push((graph.edges[e], pick(store, played, Some(e))));
        }
    }
    let names = store.names.clone();
    let choose =
        store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture));
    let refuse = use_refusal(store, shown);
    let on_gesture = Callback::from(move |gesture: Gesture| {
        if gesture.phase != Phase::Tap {
            return;
        }
        let target = gesture.target();
        let is_meant = |edge: &Edge| {
            target == Some(Target::Edge(edge.u, edge.v))
                || target == Some(Target::Vertex(Vertex::Offline(edge.u)))
        };
        if let Some((_, probe)) = probes.iter().find(|(edge, _)| is_meant(edge)) {
            probe.emit(());
        } else if let Some(refuse) = &refuse
            && matches!(target, Some(Target::Vertex(Vertex::Offline(_))))
        {
            refuse.emit(());
        } else {
            choose.emit(gesture);
        }
    });
    let has_run = store.settings.setup().check(graph).is_ok()
        && !outcome.is_some_and(|outcome| outcome.is_err());
    let shows_plots = has_run && store.settings.shows_plots(graph);
    let figure = (!shows_plots)
        .then(|| picture(&store.instance, &store.settings, (*blank).as_ref(), shown, duals))
        .flatten()
        .map(|picture| Rc::new(Figure::Graph(picture)));
    let focus = shown
        .and_then(|(played, frame)| Some(played.run.turns[frame.current?.turn].arriver.v))
        .unwrap_or(Online(0));
    let switch = button(
        if shows_plots { "Show the graph" } else { "Plot over time" },
        store.set(move |settings, _| settings.plots = !shows_plots),
    );
    let arrivals = shown.and_then(|(_, frame)| frame.current).map_or(0, |event| event.turn + 1);
    let status = html! {
        <div class={classes!("status", is_welcome.then_some("unseen"))}>
            if !is_welcome && !store.settings.algorithm.is_by_hand() { <Badge /> }
            <p class="caption offstage">
                { welcome::open_example(store).map(|example| example.notice) }
            </p>
            if has_run && store.settings.can_plot(graph) { { switch } }
            if has_run { { score(store, shown) } }
        </div>
    };
    let drawing = figure.clone().map(|figure| {
        html! { <Drawing {figure} label="The graph" on_gesture={on_gesture.clone()} /> }
    });
    let body = html! {
        <div class="beside">
            if shows_plots {
                { race::plots(&store.instance.graph, arrivals) }
            } else if !Picture::fits(graph) {
                <CanvasMatrix
                    outcome={outcome.cloned().map(Same)}
                    cursor={shown.map_or(0, |(_, frame)| frame.cursor)}
                    {focus}
                    {on_gesture}
                />
            }
            { drawing.unwrap_or_default() }
            { look_closer::run_without(store, (*blank).as_ref(), shown).unwrap_or_default() }
        </div>
    };
    (html! { <section class="card stage"><Toolbar />{ status }{ body }</section> }, figure)
}
