//! The editor: a graph to draw on, an inspector for what is selected, and the same graph as a
//! matrix or as text.

mod generate;
mod in_place;
mod inspector;
mod rules;
mod sheet;
mod text;

use super::browser::document;
use super::run::{CanvasMatrix, Scoreboard};
use super::state::{Action, Dispatches, Store, use_store};
use super::widgets::{Drawing, Gesture, Phase, button, card, data_button, primary};
use crate::display::figures::{Figure, Picture};
use crate::display::markup::{Target, pretty};
use crate::model::{Cause, Edit, Offline, Online, Vertex};
pub use generate::{GenerateDialog, count_field};
use gloo_timers::callback::Timeout;
use in_place::{InPlace, Spot};
use std::rc::Rc;
use yew::prelude::*;

/// The probability of an edge that has just been drawn.
const NEW_P: &str = "0.5";

/// A field's `commit`: makes the edit, or says why not.
fn committing<T>(
    store: &Store,
    edit: impl Fn(T) -> Edit + 'static,
) -> Callback<T, Result<(), Cause>> {
    let store = store.clone();
    Callback::from(move |typed: T| {
        let edit = edit(typed);
        store.instance.edited(&edit)?;
        store.dispatch(Action::Edit(edit, None));
        Ok(())
    })
}

/// Whether the text in the picture is this id, which may be cut short or have notes after it.
fn is_name(id: &str, text: &str) -> bool {
    let name = pretty(id.trim());
    let start = text.split(" · ").next().unwrap_or_default();
    name == text
        || name == start
        || start.strip_suffix('…').is_some_and(|start| name.starts_with(start))
}

/// The edge that joins two things, if they are vertices on opposite sides.
fn joining(a: Option<Target>, b: Option<Target>) -> Option<(Offline, Online)> {
    match (a?, b?) {
        (Target::Vertex(Vertex::Offline(u)), Target::Vertex(Vertex::Online(v)))
        | (Target::Vertex(Vertex::Online(v)), Target::Vertex(Vertex::Offline(u))) => Some((u, v)),
        _ => None,
    }
}

/// Carries out a gesture on the picture, and returns what is selected after it.
fn respond(
    store: &Store,
    selected: Option<Target>,
    gesture: &Gesture,
    is_number: bool,
) -> Option<Target> {
    let target = gesture.target();
    let moved = |vertex: Vertex, to: usize| {
        store.dispatch(Action::Edit(Edit::Move(vertex, to), None));
        None
    };
    let partner = match gesture.phase {
        Phase::Drop => gesture.over,
        Phase::Tap if !is_number => selected,
        _ => None,
    };
    if let Some((u, v)) = joining(target, partner) {
        if store.instance.graph.find_edge(u, v).is_none() {
            store.dispatch(Action::Edit(Edit::P(u, v, NEW_P.into()), None));
        }
        return Some(Target::Edge(u, v));
    }
    match (gesture.phase, target, gesture.over) {
        (Phase::Drop, Some(Target::Vertex(vertex)), Some(Target::Vertex(other)))
            if vertex != other =>
        {
            moved(vertex, other.index())
        }
        (Phase::Nudge(by), Some(Target::Vertex(vertex)), _) => {
            moved(vertex, vertex.index().saturating_add_signed(by as isize))
        }
        (Phase::Tap, ..) if !is_number && target == selected => None,
        (Phase::Tap, ..) => target,
        _ => selected,
    }
}

/// The number in the picture that a gesture has tapped, if any.
fn tapped_number(store: &Store, gesture: &Gesture) -> Option<Spot> {
    if gesture.phase != Phase::Tap {
        return None;
    }
    let (words, at) = gesture.text.as_ref()?;
    let target = gesture.target()?;
    // Any text of a vertex but its name is one of its numbers.
    if let Target::Vertex(vertex) = target
        && is_name(store.instance.doc.id(vertex), words)
    {
        return None;
    }
    let label = match (target, words.split(' ').next().unwrap_or_default()) {
        (Target::Edge(..), _) => None,
        (_, "count") => return None,
        (_, "rate" | "r") => Some("Rate (i.i.d.)"),
        (_, "capacity") => Some("Capacity"),
        (_, "leaving" | "leave") => Some("Probability of leaving"),
        (Target::Vertex(Vertex::Offline(_)), "budget") => Some("Budget"),
        (Target::Vertex(Vertex::Offline(_)), "patience" | "ℓ") => Some("Offline patience"),
        (_, "probe" | "budget") => Some("Probe budget"),
        _ => None,
    };
    Some(Spot { target, label, at: *at })
}

fn has_invalid_text() -> bool {
    document().query_selector("textarea[aria-invalid]").is_ok_and(|found| found.is_some())
}

/// Takes the place of the Run view while the graph is being edited. It opens on the Text tab if
/// some text was left unfinished.
#[function_component]
pub fn Editor() -> Html {
    let store = use_store();
    let selected = use_state_eq(|| None::<Target>);
    let spot = use_state_eq(|| None::<Spot>);
    let is_text = use_state_eq(|| text::unfinished().is_some());
    let (instance, graph) = (&store.instance, &store.instance.graph);
    // The matrix has over a hundred fields. Made along with the picture, they would hold up the
    // page for 100 ms.
    let is_settled = use_state_eq(|| false);
    use_effect_with(is_settled.setter(), |settle| {
        let settle = settle.clone();
        let timer = Timeout::new(0, move || settle.set(true));
        || drop(timer)
    });
    let selection = selected.filter(|&target| !inspector::fields(&store, target).is_empty());
    let on_gesture = {
        let (store, selected, spot) = (store.clone(), selected.setter(), spot.setter());
        Callback::from(move |gesture: Gesture| {
            let number = tapped_number(&store, &gesture);
            selected.set(respond(&store, selection, &gesture, number.is_some()));
            spot.set(number);
        })
    };
    let figure = Picture::fits(graph).then(|| {
        Rc::new(Figure::Graph(
            Picture::with_every_number(instance, store.settings.arrival)
                .selecting(graph, selection),
        ))
    });
    let picture = match &figure {
        Some(figure) => {
            let done = spot.setter();
            let on_done = Callback::from(move |()| done.set(None));
            let in_place = (*spot).clone().map(|spot| html! { <InPlace {spot} {on_done} /> });
            html! {
                <Drawing figure={figure.clone()} label="The graph" {on_gesture} draws_edges=true>
                    { in_place.unwrap_or_default() }
                </Drawing>
            }
        }
        None => {
            html! {
                <CanvasMatrix
                    focus={if let Some(Target::Edge(_, v)) = selection { v } else { Online(0) }}
                    {on_gesture}
                />
            }
        }
    };
    let hint = match figure {
        Some(_) => {
            "Drag between two vertices, or tap both, to join them. Tap a number to change it."
        }
        None => "Tap a cell to select its edge, or edit it under Matrix.",
    };
    let tools = html! {
        <>
            <p class="caption">{ hint }</p>
            { figure.map(|figure| data_button(&store, "The graph", &figure)).unwrap_or_default() }
        </>
    };
    let done = {
        let (store, is_text) = (store.clone(), *is_text);
        Callback::from(move |_| {
            store.dispatch(Action::Editing(false));
            if is_text && has_invalid_text() {
                let kept = "Your text has a mistake, so this is the last graph that it could be \
                            read as. The text is kept under Edit graph.";
                store.dispatch(Action::Say(kept.into()));
            }
        })
    };
    let tab = |title: &str, shows_text: bool| {
        let is_text = is_text.clone();
        html! {
            <button
                class="tab"
                aria-pressed={(*is_text == shows_text).to_string()}
                onclick={move |_| is_text.set(shows_text)}
            >
                { title }
            </button>
        }
    };
    let add_offline = store.on(|_| Action::Edit(Edit::AddOffline, None));
    let add_online = store.on(|_| Action::Edit(Edit::AddOnline, None));
    let select = Callback::from(move |target| selected.set(target));
    let stage = html! { <div class="beside">{ picture }</div> };
    let tabs = html! { <div class="row">{ tab("Matrix", false) }{ tab("Text", true) }</div> };
    let chosen_tab = html! {
        if *is_text { <text::TextTab /> } else if *is_settled { <sheet::Sheet /> }
    };
    html! {
        <div class="view split editor">
            <div class="column">
                <div class="card controls">
                    <div class="row">
                        { button("Add offline vertex", add_offline) }
                        { button("Add online vertex", add_online) }
                        <button disabled={!store.can_undo()} onclick={store.on(|_| Action::Undo)}>
                            { "Undo" }
                        </button>
                        <button disabled={!store.can_redo()} onclick={store.on(|_| Action::Redo)}>
                            { "Redo" }
                        </button>
                        <span class="last">{ primary("Done", done) }</span>
                    </div>
                </div>
                { card("stage", instance.doc.size_in_words(), tools, stage) }
                { inspector::card_of(&store, selection, select) }
            </div>
            <div class="column side">
                { card("grows", "The same graph as", tabs, chosen_tab) }
                <Scoreboard />
            </div>
        </div>
    }
}
