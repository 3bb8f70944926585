//! The readings that fit a file about equally well, as small pictures to choose from.

use super::questions::Answers;
use crate::formats::Alternative;
use crate::model::{Document, quote};
use crate::ui::gallery::thumbnail;
use yew::prelude::*;

/// The graph with its ids on either side.
fn picture(doc: &Document) -> Html {
    let id = |id: &str| html! { <span>{ id.to_owned() }</span> };
    html! {
        <span class="excerpt" aria-hidden="true">
            <small>{ "offline" }</small>
            <span />
            <small>{ "online" }</small>
            <span>{ for doc.offline.iter().map(|u| id(&u.id)) }</span>
            { thumbnail(doc) }
            <span>{ for doc.online.iter().map(|v| id(&v.id)) }</span>
        </span>
    }
}

/// Two readings may differ only in their numbers.
fn first_edge(doc: &Document) -> Option<String> {
    let edge = doc.edges.iter().min_by_key(|edge| edge.v)?;
    let (from, to) = (quote(&doc.online[edge.v].id), quote(&doc.offline[edge.u].id));
    let (p, weight) = (edge.p.label(), doc.weight_of(edge).label());
    Some(format!(" The edge from {from} to {to} has p = {p} and weight {weight}."))
}

/// A button for each reading. The one that is pressed is shown in the rest of the preview.
pub fn alternatives(all: &[Alternative], answers: &UseStateHandle<Answers>) -> Html {
    let tile = |alternative: &Alternative| {
        let Alternative { choices, description, size, excerpt, is_taken } = alternative;
        let picked = if *is_taken { Vec::new() } else { choices.clone() };
        let (is_pressed, answers) = (answers.picked == picked, answers.clone());
        let onclick =
            move |_| answers.set(Answers { picked: picked.clone(), ..(*answers).clone() });
        html! {
            <li>
                <button class="alternative" aria-pressed={is_pressed.to_string()} {onclick}>
                    { picture(excerpt) }
                    <span class="strong">{ description }</span>
                    <small>{ size }{ "." }{ first_edge(excerpt) }</small>
                </button>
            </li>
        }
    };
    html! {
        if !all.is_empty() {
            <p>{ "It can be read in more than one way. Choose the graph that you mean. The \
                  pictures show up to five vertices a side." }</p>
            <ul class="alternatives">{ for all.iter().map(tile) }</ul>
        }
    }
}
