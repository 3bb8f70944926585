//! The editor: a graph to draw on, an inspector for what is selected, and the same graph as a
//! matrix or as text.

mod generate;
mod inspector;
mod sheet;
mod text;

use super::run::{CanvasMatrix, Scoreboard};
use super::state::{Action, Dispatches, Store, use_store};
use super::widgets::{Drawing, Gesture, Input, Phase, button, card, data_button, primary};
use crate::display::figures::{Figure, Picture};
use crate::display::markup::Target;
use crate::model::{Cause, Edit, Offline, Online, Vertex};
pub use generate::{GenerateDialog, count_field};
use gloo_timers::callback::Timeout;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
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
        store.instance.edited(&edit).map(|_| store.dispatch(Action::Edit(edit, None)))
    })
}

/// A number in the picture that is being retyped, and where it stands.
#[derive(Clone, PartialEq)]
struct Spot {
    target: Target,
    is_rate: bool,
    at: (f64, f64),
}

#[derive(Properties, PartialEq)]
struct InPlaceProps {
    spot: Spot,
    on_done: Callback<()>,
}

#[function_component]
fn InPlace(InPlaceProps { spot, on_done }: &InPlaceProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    use_effect_with((node.clone(), spot.clone()), |(node, spot)| {
        let Some(frame) = node.cast::<HtmlElement>() else { return };
        [("left", spot.at.0), ("top", spot.at.1)].into_iter().for_each(|(side, pixels)| {
            _ = frame.style().set_property(side, &format!("{pixels}px"))
        });
        _ = frame
            .query_selector("input")
            .ok()
            .flatten()
            .map(|input| input.unchecked_into::<HtmlElement>().focus());
    });
    let Some(field) =
        inspector::fields(&store, spot.target).into_iter().nth(usize::from(spot.is_rate))
    else {
        return Html::default();
    };
    let done = on_done.clone();
    let commit =
        Callback::from(move |text: String| field.commit.emit(text).map(|()| done.emit(())));
    let unchanged = field.value.clone();
    let on_done = on_done.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape"
            || event.key() == "Enter" && super::browser::value_of(&event) == unchanged
        {
            on_done.emit(());
        }
    };
    html! {
        <div class="in-place" ref={node} {onkeydown}>
            <Input
                label={format!("New {}", field.label.to_ascii_lowercase())}
                is_labelled=false
                value={field.value}
                {commit}
            />
        </div>
    }
}

/// Whether the text in the picture is this id, which may be cut short or have notes after it.
fn is_name(id: &str, text: &str) -> bool {
    let (name, start) =
        (crate::display::markup::pretty(id.trim()), text.split(" · ").next().unwrap_or_default());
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
    let partner = if gesture.phase == Phase::Drop {
        gesture.over
    } else {
        selected.filter(|_| gesture.phase == Phase::Tap && !is_number)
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
        (Phase::Tap, ..) => target.filter(|_| is_number || target != selected),
        _ => selected,
    }
}

#[function_component]
pub fn Editor() -> Html {
    let (store, selected, spot, is_text) = (
        use_store(),
        use_state_eq(|| None::<Target>),
        use_state_eq(|| None::<Spot>),
        use_state_eq(|| text::unfinished().is_some()),
    );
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
            let number =
                gesture.text.clone().zip(gesture.target()).filter(|_| gesture.phase == Phase::Tap);
            let number = number.filter(|((words, _), target)| {
                // Any text of a vertex but its name is one of its numbers.
                !matches!(*target, Target::Vertex(vertex) if is_name(store.instance.doc.id(vertex), words))
            });
            selected.set(respond(&store, selection, &gesture, number.is_some()));
            spot.set(number.map(|((words, at), target)| Spot {
                target,
                is_rate: words.starts_with('r'),
                at,
            }));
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
            html! {
                <Drawing figure={figure.clone()} label="The graph" {on_gesture} draws_edges=true>
                    { (*spot).clone().map(|spot| html! { <InPlace {spot} {on_done} /> }).unwrap_or_default() }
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
            if is_text
                && crate::ui::browser::document()
                    .query_selector("textarea[aria-invalid]")
                    .is_ok_and(|found| found.is_some())
            {
                let kept = "Your text has a mistake, so this is the last graph that it could be \
                            read as. The text is kept under Edit graph.";
                store.dispatch(Action::Say(kept.into()));
            }
        })
    };
    let tab = |title: &str, own: bool| {
        let is_text = is_text.clone();
        html! {
            <button
                class="tab"
                aria-pressed={(*is_text == own).to_string()}
                onclick={move |_| is_text.set(own)}
            >
                { title }
            </button>
        }
    };
    html! {
        <div class="view split editor">
            <div class="column">
                <div class="card controls">
                    <div class="row">
                        { button("Add offline vertex", store.on(|_| Action::Edit(Edit::AddOffline, None))) }
                        { button("Add online vertex", store.on(|_| Action::Edit(Edit::AddOnline, None))) }
                        <button disabled={!store.can_undo()} onclick={store.on(|_| Action::Undo)}>
                            { "Undo" }
                        </button>
                        <button disabled={!store.can_redo()} onclick={store.on(|_| Action::Redo)}>
                            { "Redo" }
                        </button>
                        <span class="last">{ primary("Done", done) }</span>
                    </div>
                </div>
                { card("stage", instance.doc.size_in_words(), tools, html! { <div class="beside">{picture}</div> }) }
                { inspector::card_of(&store, selection, Callback::from(move |target| selected.set(target))) }
            </div>
            <div class="column side">
                { card("grows", "The same graph as", html! { <div class="row">{tab("Matrix", false)}{tab("Text", true)}</div> },
                    html! { if *is_text { <text::TextTab /> } else if *is_settled { <sheet::Sheet /> } }) }
                <Scoreboard />
            </div>
        </div>
    }
}
