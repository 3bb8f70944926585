//! The graph at one step of the run.

use super::look_closer;
use super::moves::{open_moves, pick};
use super::{CanvasMatrix, Outcome, choose_edge};
use crate::figures::{Figure, Picture};
use crate::formats::examples;
use crate::markup::Target;
use crate::model::{Instance, Online, Quantity};
use crate::run::Frame;
use crate::service::jobs::Played;
use crate::settings::Settings;
use crate::ui::state::{Dispatches, Same, Store};
use crate::ui::widgets::{Drawing, Gesture, Phase, card, data_button, number};
use std::rc::Rc;
use yew::prelude::*;

/// `whole` is the picture before the first step, where the graph is small enough for one.
fn picture(
    instance: &Instance,
    settings: &Settings,
    whole: Option<&Picture>,
    shown: Option<(&Played, &Frame)>,
) -> Option<Picture> {
    match shown {
        Some((played, frame)) => played.picture(instance, settings, whole, frame),
        None => Some(crate::service::dressed(instance, settings, whole?.clone(), None)),
    }
}

#[hook]
pub fn use_stage(store: &Store, outcome: Option<&Outcome>, shown: Option<(&Played, &Frame)>) -> Html {
    let arrival = shown.map_or(store.settings.arrival, |(played, _)| played.run.setup.arrival);
    let whole = use_memo((Same(store.instance.clone()), arrival), |(instance, arrival)| {
        Picture::fits(&instance.graph).then(|| Picture::whole(instance, *arrival))
    });
    let Instance { doc, graph, .. } = &*store.instance;
    let moves: Vec<_> = shown
        .iter()
        .flat_map(|(played, frame)| {
            open_moves(played, frame).into_iter().flatten().map(|e| (graph.edges[e], pick(store, played, Some(e))))
        })
        .collect();
    let names = store.names.clone();
    let choose = store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture));
    let on_gesture = Callback::from(move |gesture: Gesture| {
        let is_meant = |edge: &crate::model::Edge| {
            [Target::Edge(edge.u, edge.v), Target::Vertex(crate::model::Vertex::Offline(edge.u))]
                .map(Some)
                .contains(&gesture.target())
        };
        match moves.iter().find(|(edge, _)| is_meant(edge)) {
            _ if gesture.phase != Phase::Tap => {}
            Some((_, pick)) => pick.emit(()),
            None => choose.emit(gesture),
        }
    });
    let figure = picture(&store.instance, &store.settings, (*whole).as_ref(), shown)
        .map(|picture| Rc::new(Figure::Graph(picture)));
    let focus =
        shown.and_then(|(played, frame)| Some(played.run.turns[frame.current?.turn].arriver.v)).unwrap_or(Online(0));
    let notice = examples::ALL
        .iter()
        .find(|example| {
            example.title == doc.title
                && store.workspace.borrow().graphs.is_unedited()
                && example.settings().algorithm == store.settings.algorithm
        })
        .map(|example| example.notice);
    let value = shown.map(|(_, frame)| Quantity::exact(frame.value));
    let tools = html! {
        <>
            <p class="caption offstage">{ notice }</p>
            <p class="onstage">{ format!("{} · {}", store.settings.algorithm.title(), store.settings.arrival.title()) }</p>
            if store.settings.setup().undefined().is_none() && !outcome.is_some_and(|outcome| outcome.is_err()) {
                <p class="score">{ "matching " }{ number("matching", value.as_ref(), true, 2) }</p>
            }
            <look_closer::LookCloser />
            { figure.as_ref().map(|figure| data_button(store, "The graph at this step", figure)).unwrap_or_default() }
        </>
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
            { figure.map(|figure| html! { <Drawing {figure} label="The graph" {on_gesture} /> }).unwrap_or_default() }
            { look_closer::run_without(store, (*whole).as_ref(), shown).unwrap_or_default() }
        </div>
    };
    card("stage", store.name().unwrap_or("Your graph"), tools, body)
}
