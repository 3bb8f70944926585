//! Opening files by picker, drop or paste.

use super::browser::{self, is_typing, use_window_event};
use super::deck;
use super::state::{Action, Dialog, Dispatches, Store, use_store};
use super::use_job::once;
use crate::formats::settings::{Settings, View};
use crate::formats::{self, Deck, Reading};
use crate::jobs::{self, ReadFile};
use crate::model::{Document, Error, quote};
use crate::saving::{Origin, UserGraph};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, File, HtmlInputElement};
use yew::prelude::*;

/// Tells the user why a file could not be opened. `file` is empty for pasted text.
fn refuse(store: &Store, file: &str, error: &Error) {
    let name = if file.is_empty() { "The pasted text".into() } else { quote(file) };
    store.dispatch(Action::Fail(format!(
        "{name} could not be opened. Your graph is unchanged.\n{error}"
    )));
}

/// Opens a graph as the user's own. It keeps the algorithm, arrival model, seed and script that
/// were chosen, and any view but Proofs. `file` may be empty.
pub fn open_document(store: &Store, doc: Document, file: &str) {
    let Settings { algorithm, arrival, seed, view, .. } = store.settings;
    let settings = Settings {
        algorithm,
        arrival,
        seed,
        view: if view == View::Proofs { View::Run } else { view },
        ..Settings::default()
    };
    let user_graph =
        UserGraph { file: file.into(), ..UserGraph::new(doc, store.carrying_script(settings)) };
    store.dispatch(Action::Open(user_graph, Origin::Own));
}

/// Opens a graph that has been read, under its own settings if it brought any, and shows the
/// remarks.
fn accept(
    store: &Store,
    file: &str,
    doc: Document,
    settings: Option<Settings>,
    remarks: &[String],
) {
    let size = doc.size_in_words();
    match settings {
        Some(settings) => store.dispatch(Action::Open(UserGraph::new(doc, settings), Origin::Link)),
        None => open_document(store, doc, file),
    }
    if !remarks.is_empty() {
        store.dispatch(Action::Say(format!("Read {size}.\n{}", remarks.join("\n"))));
    }
}

/// Opens text as a backup, a deck or a graph, whichever it is. If reading the graph needs
/// assumptions, the user is asked first. `name` is the file's, and empty for pasted text.
pub fn open_text(store: &Store, name: String, text: Rc<str>, remark: Option<String>) {
    let restored = store.workspace.borrow_mut().restore(&text);
    if let Some(outcome) = restored {
        // The list would cover a message that must be read.
        let is_whole = outcome.as_ref().is_ok_and(|restored| restored.is_whole());
        let text = outcome.map_or_else(String::from, |restored| restored.in_words());
        store.dispatch(Action::Show(is_whole.then_some(Dialog::Saved)));
        return store.dispatch(if is_whole { Action::Say(text) } else { Action::Fail(text) });
    }
    match Deck::read(&text) {
        Some(Ok(deck)) => return store.dispatch_all(deck::open(deck, Origin::Own)),
        Some(Err(error)) => return refuse(store, &name, &error),
        None => {}
    }
    once(store, ReadFile(text.clone(), Vec::new()), move |store, reading: Reading| {
        match reading.doc {
            _ if !reading.assumptions.is_empty() => {
                store.dispatch(Action::Show(Some(Dialog::Import {
                    file: name.clone(),
                    remark: remark.clone(),
                    text: text.clone(),
                })));
            }
            Ok(doc) => {
                let remarks = [Vec::from_iter(remark.clone()), reading.warnings].concat();
                accept(store, &name, doc, reading.settings, &remarks);
            }
            Err(error) => refuse(store, &name, &error),
        }
    });
}

/// A file's text, and any remark on how it was obtained.
async fn text_of(file: &File) -> Result<(String, Option<String>), Error> {
    formats::check_size(file.size())?;
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| Error::new("The browser could not read it. It may be a folder."))?;
    if let Some(text) = formats::as_text(&Uint8Array::new(&buffer).to_vec()) {
        return Ok((text.into(), None));
    }
    let answer = JsFuture::from(browser::decode_file(&buffer))
        .await
        .ok()
        .and_then(|answer| jobs::decode(&Uint8Array::new(&answer).to_vec()));
    answer.unwrap_or_else(|| {
        Err(Error::new(
            "It is damaged, or the reader for workbooks could not be loaded. Save it as UTF-8 CSV.",
        ))
    })
}

fn open_file(store: &Store, file: File) {
    let (store, name) = (store.clone(), file.name());
    spawn_local(async move {
        match text_of(&file).await {
            Ok((text, remark)) => open_text(&store, name, text.into(), remark),
            Err(error) => refuse(&store, &name, &error),
        }
    });
}

/// Opens a file or text that is dropped on the page, or pasted outside a field.
#[hook]
pub fn use_drop_and_paste(store: &Store) {
    let store = store.clone();
    let on_data = Callback::from(move |event: Event| {
        let data = match event.dyn_ref::<DragEvent>() {
            Some(drag) => drag.data_transfer(),
            None => event.dyn_ref::<ClipboardEvent>().and_then(ClipboardEvent::clipboard_data),
        };
        let Some(data) = data else { return };
        let is_drop = event.type_() == "drop";
        if !is_drop && is_typing(&event) {
            return;
        }
        event.prevent_default();
        let file = data.files().and_then(|files| files.get(0));
        // A spreadsheet puts a picture of its cells on the clipboard too.
        let file = file.filter(|file| is_drop || !file.type_().starts_with("image/"));
        if let Some(file) = file {
            open_file(&store, file);
        } else if let Ok(text) = data.get_data("text/plain")
            && !text.trim().is_empty()
        {
            open_text(&store, String::new(), text.into(), None);
        }
    });
    use_window_event("dragover", Callback::from(|event: Event| event.prevent_default()));
    use_window_event("drop", on_data.clone());
    use_window_event("paste", on_data);
}

const PICKER_ID: &str = "file-picker";

/// Opens the browser's dialog for choosing a file.
pub fn pick() {
    if let Some(picker) = browser::document().get_element_by_id(PICKER_ID) {
        picker.unchecked_ref::<HtmlInputElement>().click();
    }
}

/// The hidden file input behind [`pick`]. It stays in the page, since the menu from which it is
/// used has closed by the time a file is chosen.
#[function_component]
pub fn Picker() -> Html {
    let store = use_store();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            open_file(&store, file);
        }
        // Otherwise the same file could not be picked twice.
        input.set_value("");
    };
    html! { <input id={PICKER_ID} type="file" hidden=true {onchange} /> }
}
