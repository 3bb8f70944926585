//! The examples, each with a picture, in groups by what they are for.

use super::state::{Action, Dispatches, Store, use_store};
use super::widgets::Modal;
use crate::formats::examples::{self, Example};
use crate::model::{Document, EdgeEntry};
use crate::saving::{Origin, UserGraph};
use yew::prelude::*;

/// A thumbnail is this wide and high, in its own units.
const SIZE: f64 = 60.0;
/// Where its two columns stand.
const COLUMNS: [f64; 2] = [7.0, SIZE - 7.0];

/// A small picture of a graph, in which an edge is as dark as it is probable.
pub fn thumbnail(doc: &Document) -> Html {
    let counts = [doc.offline.len(), doc.online.len()];
    let level = |side: usize, at: usize| SIZE * (at as f64 + 0.5) / counts[side] as f64;
    let radius = (0.36 * SIZE / counts[0].max(counts[1]) as f64).min(5.0);
    let edge = |edge: &EdgeEntry| {
        let points =
            format!("{},{} {},{}", COLUMNS[0], level(0, edge.u.0), COLUMNS[1], level(1, edge.v.0));
        html! { <polyline {points} opacity={(0.25 + 0.75 * edge.p.value).to_string()} /> }
    };
    let square = |at: usize| {
        let [x, y, side] = [COLUMNS[0] - radius, level(0, at) - radius, 2.0 * radius]
            .map(|value| value.to_string());
        html! { <rect {x} {y} width={side.clone()} height={side} rx="1.5" /> }
    };
    let circle = |at: usize| {
        let [cx, cy, r] = [COLUMNS[1], level(1, at), radius].map(|value| value.to_string());
        html! { <circle {cx} {cy} {r} /> }
    };
    html! {
        <svg class="thumbnail" viewBox={format!("0 0 {SIZE} {SIZE}")} aria-hidden="true">
            { for doc.edges.iter().map(edge) }
            { for (0..counts[0]).map(square) }
            { for (0..counts[1]).map(circle) }
        </svg>
    }
}

fn tile(store: &Store, example: &'static Example) -> Html {
    let held = store.clone();
    let open = move |_| {
        Action::Open(
            UserGraph::new(example.doc(), held.carrying_script(example.settings())),
            Origin::Link,
        )
    };
    html! {
        <li>
            <button class="tile" onclick={store.on(open)}>
                { thumbnail(&example.sketch()) }
                <span>
                    <span class="strong">{ example.title }</span>
                    <small>{ example.notice }</small>
                </span>
            </button>
        </li>
    }
}

/// The dialog of examples. Opening one brings the user's script along.
#[function_component]
pub fn Gallery() -> Html {
    let store = use_store();
    let heading = |example: &Example| {
        let group = examples::GROUPS.iter().find(|&&(first, _)| first == example.name);
        group.map(|&(_, heading)| heading)
    };
    let group = |members: &'static [Example]| {
        html! {
            <section>
                <h3>{ heading(&members[0]) }</h3>
                <ul class="tiles">{ for members.iter().map(|example| tile(&store, example)) }</ul>
            </section>
        }
    };
    let groups = examples::ALL.chunk_by(|_, next| heading(next).is_none());
    html! { <Modal title="Examples"><div class="gallery">{ for groups.map(group) }</div></Modal> }
}

/// The example that is open, if the user has not edited it.
pub fn unedited_example(store: &Store) -> Option<&'static Example> {
    let example = examples::ALL.iter().find(|example| example.title == store.instance.doc.title)?;
    store.workspace.borrow().graphs.is_unedited().then_some(example)
}
