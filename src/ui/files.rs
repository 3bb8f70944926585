//! Opening files by picker, drop or paste, previewing a reading that is open, and saving.

use super::browser::{self, file_name, is_typing, use_window_event};
use super::memory::{self, Record};
use super::state::{Action, Dialog, Dispatches, Store, Work, fresh_slot, use_store};
use super::use_job::{CRASHED, once, use_job};
use super::widgets::{Input, Modal, button, primary, select, text_table};
use crate::formats::{self, Assumption, Choices, Reading, Settings, View};
use crate::markup::plural;
use crate::model::{Document, Error, Field, Instance, quote};
use crate::service::Format;
use crate::service::jobs::{self, Export, Read};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, File, HtmlInputElement};
use yew::prelude::*;

pub fn save(store: &Store, format: Format, as_png: bool) {
    let ending = match format {
        _ if as_png => "png",
        Format::Tikz => "tex",
        Format::Events => "events.csv",
        other => other.name(),
    };
    let name = file_name(&store.instance.doc.title, ending);
    once(store, Export(store.settings.clone(), format), move |store, text| match text {
        Ok(svg) if as_png => {
            let (store, name, drawn) = (store.clone(), name.clone(), JsFuture::from(browser::to_png(&svg)));
            spawn_local(async move {
                if drawn.await.ok().and_then(|blob| browser::download_blob(&name, blob.unchecked_ref())).is_none() {
                    store.dispatch(Action::Fail("The browser could not make a PNG. Export the SVG instead.".into()));
                }
            });
        }
        Ok(text) => browser::download(&name, &text),
        Err(why) => store.dispatch(Action::Fail(why)),
    });
}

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
    store.dispatch(Action::Open(Work { instance: Rc::new(Instance::new(doc)), settings, slot: fresh_slot() }));
}

fn accept(store: &Store, doc: Document, settings: Option<Settings>, remarks: &[String]) {
    match settings {
        Some(settings) => {
            store.dispatch(Action::Open(Work { instance: Rc::new(Instance::new(doc)), settings, slot: None }))
        }
        None => open_document(store, doc),
    }
    if !remarks.is_empty() {
        store.dispatch(Action::Say(remarks.join("\n")));
    }
}

pub fn open_text(store: &Store, name: String, text: Rc<str>, remark: Option<String>) {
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

pub fn size_of(doc: &Document) -> String {
    format!(
        "{} online, {} offline, {}",
        crate::model::grouped(doc.online.len() as f64),
        crate::model::grouped(doc.offline.len() as f64),
        plural(doc.edges.len(), "edge", "edges")
    )
}

/// One control for each point at which the text could be read another way.
pub fn questions(assumptions: &[Assumption], choices: &UseStateHandle<Choices>) -> Html {
    let question = |&Assumption { topic, ref answer, .. }: &Assumption| {
        let choices = choices.clone();
        let choose = Callback::from(move |answer: String| {
            choices.set(choices.iter().filter(|choice| choice.0 != topic).cloned().chain([(topic, answer)]).collect())
        });
        if topic.answers().is_empty() {
            let commit = Callback::from(move |text: String| Field::P.read(&text).map(|_| choose.emit(text)));
            return html! { <Input label={topic.title()} value={answer.clone()} {commit} /> };
        }
        html! {
            <label>
                <span>{ topic.title() }</span>
                { select(topic.title(), topic.answers().to_vec(), answer, choose) }
            </label>
        }
    };
    html! { <div class="questions">{ for assumptions.iter().map(question) }</div> }
}

#[derive(Properties, PartialEq)]
pub struct ImportProps {
    pub name: String,
    pub text: Rc<str>,
}

#[function_component]
pub fn ImportDialog(ImportProps { name, text }: &ImportProps) -> Html {
    let (store, choices) = (use_store(), use_state(Choices::new));
    let reply = use_job(&store.instance, Some(Read(text.clone(), (*choices).clone())));
    let preview = |reading: &Rc<Reading>| match &reading.doc {
        Err(error) => html! { <p role="alert" class="cause">{ error.to_string() }</p> },
        Ok(doc) => {
            let edges = doc.edges.iter().take(5).map(|edge| {
                vec![
                    doc.online[edge.v].id.to_string(),
                    doc.offline[edge.u].id.to_string(),
                    edge.p.to_string(),
                    doc.weight_of(edge).to_string(),
                ]
            });
            let rows: Vec<_> =
                [["Online", "Offline", "p", "Weight"].map(String::from).to_vec()].into_iter().chain(edges).collect();
            let (store, current) = (store.clone(), reply.current().cloned());
            let open = move |_| {
                current.iter().flat_map(|reading| &reading.doc).for_each(|doc| accept(&store, doc.clone(), None, &[]))
            };
            html! {
                <>
                    <p class="strong">{ format!("Read this way it has {}.", size_of(doc)) }</p>
                    { text_table("The first edges", &rows) }
                    { for reading.warnings.iter().map(|warning| html! { <p class="caption">{warning}</p> }) }
                    <div class="row" aria-busy={(!reply.is_done()).to_string()}>
                        { primary("Open this graph", open.into()) }
                    </div>
                </>
            }
        }
    };
    html! {
        <Modal title="Is this the right reading?">
            <p>{ format!("There is more than one way to read {}", name.replacen("The pasted", "the pasted", 1)) }</p>
            { match reply.for_this_graph() {
                Some(reading) => html! { <>{questions(&reading.assumptions, &choices)}{preview(reading)}</> },
                None => html! { <p>{if reply.has_crashed() { CRASHED } else { "Reading…" }}</p> },
            } }
        </Modal>
    }
}

#[function_component]
pub fn SavedDialog() -> Html {
    let (store, redraw) = (use_store(), use_force_update());
    let entry = |record: Record| {
        let title = Some(record.text("title")).filter(|title| !title.is_empty()).unwrap_or("Untitled").to_owned();
        let when = String::from(
            js_sys::Date::new(&record.text("saved").into())
                .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED),
        );
        let (slot, redraw) = (record.text("slot").to_owned(), redraw.clone());
        let is_open = store.slot.as_ref() == Some(&slot);
        let forget = move |_| {
            memory::forget(&slot);
            redraw.force_update();
        };
        let open = store.on(move |_| {
            record
                .open()
                .map_or_else(|| Action::Fail("This saved graph is damaged and cannot be opened.".into()), Action::Open)
        });
        html! {
            <li class="row">
                <button class="item" onclick={open}><span>{ &title }</span><small>{ when }</small></button>
                <button disabled={is_open} aria-label={(!is_open).then(|| format!("Delete {title}"))} onclick={forget}>
                    { if is_open { "On screen" } else { "Delete" } }
                </button>
            </li>
        }
    };
    let records = memory::saved_graphs();
    html! {
        <Modal title="Your graphs">
            if records.is_empty() {
                <p>{ "Nothing yet. A graph is kept here once you edit it, or open it from a file." }</p>
            }
            <ul
                class="saved"
            >
                { for records.into_iter().map(entry) }
            </ul>
        </Modal>
    }
}
