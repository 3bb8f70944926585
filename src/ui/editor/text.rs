//! The graph as an edge list. Typing draws it, and a mistake leaves the last good graph.

use crate::formats::{self, Choices, Reading};
use crate::model::{Document, Error};
use crate::ui::browser::value_of;
use crate::ui::files::questions;
use crate::ui::state::{Action, Dispatches, Same, use_store};
use std::rc::Rc;
use yew::prelude::*;

/// Each key press reads the whole text again.
const MOST_LINES: usize = 3_000;

fn read(text: &str, choices: &Choices) -> Reading {
    let mut reading = formats::read(text, choices);
    if text.trim().is_empty() {
        reading.doc = Ok(Document::default());
    }
    reading
}

/// Typed text, and the graph that was on screen once it had been read.
struct Draft {
    text: String,
    shown: Document,
    error: Option<Error>,
    reading: Reading,
}

#[function_component]
pub fn TextTab() -> Html {
    let (store, choices, draft) = (use_store(), use_state(Choices::new), use_state(|| None::<Rc<Draft>>));
    let doc = &store.instance.doc;
    let is_small = doc.edges.len() + doc.online.len() + doc.offline.len() <= MOST_LINES;
    let written = use_memo(Same(store.instance.clone()), |instance| {
        if is_small { formats::write_csv(&instance.doc) } else { String::new() }
    });
    let own = (*draft).clone().filter(|draft| draft.shown == *doc);
    let retype = {
        let (store, choices) = (store.clone(), choices.clone());
        Callback::from(move |text: String| {
            let reading = read(&text, &choices);
            let (shown, error) =
                (reading.doc.clone().unwrap_or_else(|_| store.instance.doc.clone()), reading.doc.clone().err());
            store.dispatch(Action::Retype(shown.clone()));
            draft.set(Some(Rc::new(Draft { text, shown, error, reading })));
        })
    };
    use_effect_with((*choices).clone(), {
        let (retype, text) = (retype.clone(), own.as_ref().map(|draft| draft.text.clone()));
        move |_| text.into_iter().for_each(|text| retype.emit(text))
    });
    if !is_small {
        return html! {
            <p>{ "This graph is too long to edit as text here. Export it as CSV, edit that, and open it again." }</p>
        };
    }
    let error = own.as_ref().and_then(|draft| draft.error.as_ref());
    html! {
        <>
            <textarea
                aria-label="Edge list"
                spellcheck="false"
                wrap="off"
                aria-invalid={error.is_some().then_some("true")}
                value={own.as_ref().map_or((*written).clone(), |draft| draft.text.clone())}
                oninput={retype.reform(|event: InputEvent| value_of(&event))}
                onblur={store.on(|_| Action::EndGesture)}
            />
            { error.map(|error| html! { <p class="cause" role="alert">{error.to_string()}</p> }).unwrap_or_default() }
            { own.as_ref().map(|draft| questions(&draft.reading.assumptions, &choices)).unwrap_or_default() }
            <p class="caption">
                { own.as_ref().and_then(|draft| draft.reading.warnings.first()).map_or(
                    "One edge a line, such as “ann shoes 0.5”. The header is optional.",
                    String::as_str,
                ) }
            </p>
        </>
    }
}
