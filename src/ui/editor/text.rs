//! The graph as an edge list. Typing draws it, and a mistake leaves the last good graph.

use crate::formats::{Reading, typed};
use crate::jobs::ReadFile;
use crate::model::{Document, Instance};
use crate::ui::browser::{local_storage, value_of};
use crate::ui::import::{Answers, questions};
use crate::ui::state::{Action, Dispatches, Same, use_store};
use crate::ui::use_job::once;
use crate::ui::widgets::button;
use std::rc::Rc;
use yew::prelude::*;

/// Each key press reads the whole text again.
const MOST_LINES: usize = 3_000;

/// Typed text, and the graph on screen that goes with it.
struct TypedGraph {
    text: Rc<str>,
    shown: Document,
    /// Of this text or, until a worker has read that, of the one before.
    reading: Option<Rc<Reading>>,
    is_read: bool,
    /// The graph before the first key press. The text cannot hold its log, and an id that is being
    /// retyped must not lose its arrivals for good.
    original: Rc<Instance>,
}

/// Text that has not been read as a graph is kept here, until some text has.
const DRAFT_KEY: &str = "probelab.v1.draft";

/// The text that was last typed, if it has not been read as a graph.
pub fn unfinished() -> Option<String> {
    local_storage()?.get_item(DRAFT_KEY).ok()?
}

/// Keeps the unfinished text in the browser's storage, or with `None` removes it.
fn store_draft(text: Option<&str>) {
    let Some(storage) = local_storage() else { return };
    _ = match text {
        Some(text) => storage.set_item(DRAFT_KEY, text),
        None => storage.remove_item(DRAFT_KEY),
    };
}

/// The Text tab. A worker reads the text after each key press.
#[function_component]
pub fn TextTab() -> Html {
    let store = use_store();
    let answers = use_state(Answers::default);
    let draft = use_state(|| None::<Rc<TypedGraph>>);
    let doc = &store.instance.doc;
    let is_small = doc.edges.len() + doc.online.len() + doc.offline.len() <= MOST_LINES;
    let written = use_memo(Same(store.instance.clone()), |instance| {
        if is_small { typed::write(&instance.doc) } else { String::new() }
    });
    let live_draft = (*draft).clone().filter(|draft| draft.shown == *doc);
    // Each text that is typed takes a turn, and only the reading of the newest is used.
    let newest = use_mut_ref(|| 0u64);
    let redraw = use_force_update();
    let retype = {
        let (store, answers, draft) = (store.clone(), answers.clone(), draft.setter());
        let before = live_draft.as_ref().and_then(|draft| draft.reading.clone());
        let original = live_draft.as_ref().map_or(&store.instance, |draft| &draft.original).clone();
        Callback::from(move |text: Rc<str>| {
            *newest.borrow_mut() += 1;
            let turn = *newest.borrow();
            let instance = store.instance.clone();
            let (shown, reading) = (instance.doc.clone(), before.clone());
            draft.set(Some(Rc::new(TypedGraph {
                text: text.clone(),
                shown,
                reading,
                is_read: false,
                original: original.clone(),
            })));
            store_draft(Some(&text));
            let (draft, newest, original) = (draft.clone(), newest.clone(), original.clone());
            let job = ReadFile(typed::with_one_separator(&text).into(), answers.choices(), None);
            once(&store, job, move |store, mut reading| {
                if turn != *newest.borrow() || !Rc::ptr_eq(&instance, &store.instance) {
                    return;
                }
                if text.trim().is_empty() {
                    reading.doc = Ok(Document::default());
                }
                reading.doc = reading.doc.and_then(|doc| typed::with_log_of(doc, &instance.doc));
                if let Some(warning) = reading.doc.as_ref().ok().and_then(typed::swapped_edge) {
                    reading.warnings.insert(0, warning);
                }
                if let Ok(doc) = &mut reading.doc
                    && !doc.online.is_empty()
                {
                    doc.inherit_log(&original.doc);
                }
                store_draft(reading.doc.is_err().then_some(&text));
                let shown = reading.doc.as_ref().unwrap_or(&instance.doc).clone();
                store.dispatch(Action::Retype(shown.clone()));
                let reading = Some(Rc::new(reading));
                draft.set(Some(Rc::new(TypedGraph {
                    text: text.clone(),
                    shown,
                    reading,
                    is_read: true,
                    original: original.clone(),
                })));
            });
        })
    };
    use_effect_with((*answers).clone(), {
        let retype = retype.clone();
        let text = live_draft.as_ref().map(|draft| draft.text.clone());
        move |_| {
            if let Some(text) = text {
                retype.emit(text);
            }
        }
    });
    if !is_small {
        return html! {
            <p>
                { "This graph is too long to edit as text here. Export it as CSV, edit that, and \
                   open it again." }
            </p>
        };
    }
    let reading = live_draft.as_ref().and_then(|draft| draft.reading.as_deref());
    let error = reading.and_then(|reading| reading.doc.as_ref().err());
    let offer = |text: String| {
        let discard = Callback::from(move |_| {
            store_draft(None);
            redraw.force_update();
        });
        html! {
            <div class="row notice">
                <p>{ "You left some text unfinished. Typing here replaces it." }</p>
                { button("Bring it back", retype.reform(move |_| text.as_str().into())) }
                { button("Discard it", discard) }
            </div>
        }
    };
    let left_over = if live_draft.is_none() { unfinished() } else { None };
    let shown_text = live_draft.as_ref().map_or((*written).clone(), |draft| draft.text.to_string());
    let alert =
        error.map(|error| html! { <p class="cause" role="alert">{ error.to_string() }</p> });
    html! {
        <>
            { left_over.map(offer).unwrap_or_default() }
            <textarea
                aria-label="Edge list"
                spellcheck="false"
                wrap="off"
                aria-invalid={error.is_some().then_some("true")}
                aria-busy={live_draft.as_ref().is_some_and(|draft| !draft.is_read).to_string()}
                value={shown_text}
                oninput={retype.reform(|event: InputEvent| value_of(&event).into())}
                onblur={store.on(|_| Action::EndGesture)}
            />
            { alert.unwrap_or_default() }
            { reading.map(|reading| questions(&reading.assumptions, &answers)).unwrap_or_default() }
            <p class="caption">
                { reading.and_then(|reading| reading.warnings.first()).map_or(
                    "Write one edge on each line, such as “ann shoes 0.5”. The header is optional.",
                    String::as_str,
                ) }
            </p>
        </>
    }
}
