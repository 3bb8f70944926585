//! Opening files by picker, drop or paste.

use super::browser::{self, is_typing, use_window_event};
use super::state::{Action, Dialog, Store, Work, fresh_slot, use_store};
use super::use_job::once;
use super::widgets::button;
use super::{deck, memory::saved};
use crate::formats::{self, Deck, Reading};
use crate::model::{Document, Error, quote};
use crate::service::jobs::{self, Read};
use crate::settings::{Settings, View};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, File, HtmlInputElement};
use yew::prelude::*;

fn refuse(store: &Store, name: &str, error: &Error) {
    store.dispatch(Action::Fail(format!("{name} could not be opened. Your graph is unchanged.\n{error}")));
}

/// A new graph keeps the algorithm, model and view that were chosen.
pub fn open_document(store: &Store, doc: Document) {
    let Settings { algorithm, arrival, seed, view, .. } = store.settings;
    let settings = Settings {
        algorithm,
        arrival,
        seed,
        view: if view == View::Proofs { View::Run } else { view },
        ..Settings::default()
    };
    store.dispatch(Action::Open(Work::new(doc, store.with_script(settings), fresh_slot())));
}

fn accept(store: &Store, doc: Document, settings: Option<Settings>, remarks: &[String]) {
    let size = doc.size_in_words();
    match settings {
        Some(settings) => store.dispatch(Action::Open(Work::new(doc, settings, None))),
        None => open_document(store, doc),
    }
    if !remarks.is_empty() {
        store.dispatch(Action::Say(format!("Read {size}.\n{}", remarks.join("\n"))));
    }
}

pub fn open_text(store: &Store, name: String, text: Rc<str>, remark: Option<String>) {
    if let Some(outcome) = saved::restore(&text) {
        store.dispatch(Action::Show(outcome.is_ok().then_some(Dialog::Saved)));
        return store.dispatch(outcome.map_or_else(Action::Fail, Action::Say));
    }
    match Deck::read(&text) {
        Some(Ok(own)) => return deck::open(own, None).into_iter().for_each(|action| store.dispatch(action)),
        Some(Err(error)) => return refuse(store, &name, &error),
        None => {}
    }
    once(store, Read(text.clone(), Vec::new()), move |store, reading: Reading| match reading.doc {
        _ if !reading.assumptions.is_empty() => {
            store.dispatch(Action::Show(Some(Dialog::Import(
                format!("{name}. {}", remark.as_deref().unwrap_or_default()),
                text.clone(),
            ))));
        }
        Ok(doc) => accept(store, doc, reading.settings, &[Vec::from_iter(remark.clone()), reading.warnings].concat()),
        Err(error) => refuse(store, &name, &error),
    });
}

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
        Err(Error::new("It is damaged, or the reader for workbooks could not be loaded. Save it as UTF-8 CSV."))
    })
}

fn open_file(store: &Store, file: File) {
    let (store, name) = (store.clone(), quote(&file.name()));
    spawn_local(async move {
        match text_of(&file).await {
            Ok((text, remark)) => open_text(&store, name, text.into(), remark),
            Err(error) => refuse(&store, &name, &error),
        }
    });
}

#[hook]
pub fn use_drop_and_paste(store: &Store) {
    let store = store.clone();
    let on_data = Callback::from(move |event: Event| {
        let data = event
            .dyn_ref::<DragEvent>()
            .map_or_else(|| event.dyn_ref::<ClipboardEvent>()?.clipboard_data(), DragEvent::data_transfer);
        let Some(data) = data.filter(|_| event.type_() == "drop" || !is_typing(&event)) else { return };
        event.prevent_default();
        // A spreadsheet puts a picture of its cells on the clipboard too.
        match (
            data.files()
                .and_then(|files| files.get(0))
                .filter(|file| event.type_() == "drop" || !file.type_().starts_with("image/")),
            data.get_data("text/plain"),
        ) {
            (Some(file), _) => open_file(&store, file),
            (_, Ok(text)) if !text.trim().is_empty() => open_text(&store, "The pasted text".into(), text.into(), None),
            _ => {}
        }
    });
    use_window_event("dragover", Callback::from(|event: Event| event.prevent_default()));
    use_window_event("drop", on_data.clone());
    use_window_event("paste", on_data);
}

#[function_component]
pub fn OpenButton() -> Html {
    let (store, node) = (use_store(), use_node_ref());
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| open_file(&store, file));
        // Otherwise the same file could not be picked twice.
        input.set_value("");
    };
    let picker = node.clone();
    html! {
        <>
            { button(
                "Open",
                Callback::from(move |_| picker.cast::<HtmlInputElement>().iter().for_each(|input| input.click())),
            ) }
            <input ref={node} type="file" hidden=true {onchange} />
        </>
    }
}
