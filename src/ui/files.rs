//! Opening files by picker, drop or paste. Two files at once are a graph and its log.

use super::browser::{self, is_typing, use_window_event};
use super::opened::{OpenedText, Workbook};
use super::state::{Action, Dialog, Dispatches, Store, use_store};
use super::use_job::once;
use super::{deck, homework};
use crate::formats::settings::{Settings, View};
use crate::formats::{self, Deck, Reading};
use crate::homework::Submission;
use crate::jobs::{FindLog, ReadFile, ReadLog};
use crate::model::{Arrival, Document, Error, quote};
use crate::saving::{Origin, UserGraph};
use js_sys::Array;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, File, FileList, HtmlInputElement};
use yew::prelude::*;

/// Tells the user why a file could not be opened. `file` is empty for pasted text.
fn refuse(store: &Store, file: &str, error: &Error) {
    let name = if file.is_empty() { "The pasted text".into() } else { quote(file) };
    store.dispatch(Action::Fail(format!(
        "{name} could not be opened. Your graph is unchanged.\n{error}"
    )));
}

/// Opens a graph as the user's own. It keeps the algorithm, arrival model, seed and script that
/// were chosen, and any view but Proofs. A log is replayed in its own order. `file` may be empty.
pub fn open_document(store: &Store, doc: Document, file: &str) {
    let Settings { algorithm, arrival, seed, view, .. } = store.settings;
    let settings = Settings {
        algorithm,
        arrival: if doc.log.is_some() { Arrival::Fixed } else { arrival },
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

/// Opens a graph, with its log if that is a second file. If reading it needs assumptions, or there
/// are other sheets to choose, the user is asked first.
fn open_graph(store: &Store, graph: OpenedText, log: Option<OpenedText>) {
    let job = ReadFile(graph.text.clone(), Vec::new(), log.as_ref().map(|log| log.text.clone()));
    once(store, job, move |store, reading: Reading| {
        let is_open = !reading.assumptions.is_empty() || !reading.alternatives.is_empty();
        match reading.doc {
            _ if is_open || graph.workbook.is_some() => {
                let dialog = Dialog::Import { graph: graph.clone(), log: log.clone() };
                store.dispatch(Action::Show(Some(dialog)));
            }
            Ok(doc) => {
                let remarks = [graph.remarks(log.as_ref()), reading.warnings].concat();
                accept(store, &graph.name, doc, reading.settings, &remarks);
            }
            Err(error) => refuse(store, &graph.name, &error),
        }
    });
}

/// Gives the open graph a log, as an edit that can be undone.
fn add_log(store: &Store, OpenedText { name, text, remark, .. }: OpenedText) {
    let before = store.instance.clone();
    once(store, ReadLog(text), move |store, reading: Reading| match reading.doc {
        Ok(_) if !Rc::ptr_eq(&before, &store.instance) => {
            refuse(store, &name, &Error::new("The graph was changed while its log was being read."))
        }
        Ok(doc) => {
            let size = format!(
                "The open graph now has this log, which is replayed in its own order. It has {}.",
                doc.size_in_words()
            );
            let lines = [vec![size], Vec::from_iter(remark.clone()), reading.warnings].concat();
            store.dispatch_all(vec![
                Action::EndGesture,
                Action::Retype(doc),
                Action::EndGesture,
                Action::Set(Box::new(|settings| settings.arrival = Arrival::Fixed)),
                Action::Say(lines.join("\n")),
            ]);
        }
        Err(error) => refuse(store, &name, &error),
    });
}

/// Opens two files as a graph and its log, in whichever order they come.
fn open_pair(store: &Store, files: [OpenedText; 2]) {
    once(store, FindLog(files.each_ref().map(|file| file.text.clone())), move |store, log| {
        let Some(log) = log else {
            let [first, second] = files.each_ref().map(|file| quote(&file.name));
            return store.dispatch(Action::Fail(format!(
                "{first} and {second} could not be opened together. Your graph is unchanged.\n\
                 Of two files, one must be a graph and the other its log, with the id of an online \
                 vertex on each line."
            )));
        };
        open_graph(store, files[1 - log].clone(), Some(files[log].clone()));
    });
}

/// Opens text as a backup, a deck, a log of the open graph or a graph, whichever it is.
pub fn open_text(store: &Store, opened: OpenedText) {
    let restored = store.workspace.borrow_mut().restore(&opened.text);
    if let Some(outcome) = restored {
        // The list would cover a message that must be read.
        let is_whole = outcome.as_ref().is_ok_and(|restored| restored.is_whole());
        let text = outcome.map_or_else(String::from, |restored| restored.in_words());
        store.dispatch(Action::Show(is_whole.then_some(Dialog::Saved)));
        return store.dispatch(if is_whole { Action::Say(text) } else { Action::Fail(text) });
    }
    match Deck::read(&opened.text) {
        Some(Ok(deck)) => return store.dispatch_all(deck::open(deck, Origin::Own)),
        Some(Err(error)) => return refuse(store, &opened.name, &error),
        None => {}
    }
    if formats::log::belongs_to(&store.instance.doc, &opened.text) {
        add_log(store, opened);
    } else {
        open_graph(store, opened, None);
    }
}

fn listed(files: Option<FileList>) -> Vec<File> {
    files.map_or(Vec::new(), |files| (0..files.length()).filter_map(|at| files.get(at)).collect())
}

fn open_files(store: &Store, files: Vec<File>) {
    let store = store.clone();
    spawn_local(async move {
        if files.is_empty() || homework::receive(&store, homework::submissions(&files).await) {
            return;
        }
        if files.len() > 2 {
            let cause = "Open one file at a time, or a graph together with its log of arrivals.";
            return store.dispatch(Action::Fail(cause.into()));
        }
        let mut opened = Vec::new();
        for file in &files {
            match OpenedText::of(file, None).await {
                // Only the preview of one file can offer another sheet.
                Ok(OpenedText { workbook: Some(Workbook { fault: Some(error), .. }), .. })
                    if files.len() > 1 =>
                {
                    return refuse(&store, &file.name(), &error);
                }
                Ok(text) => opened.push(text),
                Err(error) => return refuse(&store, &file.name(), &error),
            }
        }
        match <[OpenedText; 2]>::try_from(opened) {
            Ok(pair) => open_pair(&store, pair),
            Err(single) => single.into_iter().for_each(|text| open_text(&store, text)),
        }
    });
}

/// Opens the files of a drop, which may be in folders.
fn open_dropped(store: &Store, data: &web_sys::DataTransfer) {
    let (store, dropped) = (store.clone(), JsFuture::from(browser::dropped_files(data)));
    spawn_local(async move {
        match dropped.await.map(|files| Array::from(&files)) {
            Ok(files) if files.length() > 0 => {
                open_files(&store, files.iter().map(JsCast::unchecked_into).collect());
            }
            _ => store.dispatch(Action::Fail(
                "That folder is empty, or the browser could not read it. Choose its files instead."
                    .into(),
            )),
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
        let mut files = listed(data.files());
        // A spreadsheet puts a picture of its cells on the clipboard too.
        files.retain(|file| is_drop || !file.type_().starts_with("image/"));
        if !files.is_empty() && is_drop {
            open_dropped(&store, &data);
        } else if !files.is_empty() {
            open_files(&store, files);
        } else if let Ok(text) = data.get_data("text/plain")
            && !text.trim().is_empty()
            && !homework::receive(&store, vec![Submission::pasted(&text)])
        {
            open_text(&store, OpenedText::pasted(&text));
        }
    });
    use_window_event("dragover", Callback::from(|event: Event| event.prevent_default()));
    use_window_event("drop", on_data.clone());
    use_window_event("paste", on_data);
}

const PICKER_ID: &str = "file-picker";
const FOLDER_PICKER_ID: &str = "folder-picker";

fn click(id: &str) {
    if let Some(picker) = browser::document().get_element_by_id(id) {
        picker.unchecked_ref::<HtmlInputElement>().click();
    }
}

/// Opens the browser's dialog for choosing files.
pub fn pick() {
    click(PICKER_ID);
}

/// Opens the browser's dialog for choosing a folder.
pub fn pick_folder() {
    click(FOLDER_PICKER_ID);
}

#[derive(Properties, PartialEq)]
pub struct PickerProps {
    /// Whether [`pick_folder`] is needed too.
    #[prop_or_default]
    pub has_folders: bool,
}

/// The hidden file input behind [`pick`]. It stays in the page, since the menu from which it is
/// used has closed by the time a file is chosen.
#[function_component]
pub fn Picker(&PickerProps { has_folders }: &PickerProps) -> Html {
    let store = use_store();
    let onchange = Callback::from(move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        open_files(&store, listed(input.files()));
        // Otherwise the same file could not be picked twice.
        input.set_value("");
    });
    html! {
        <>
            <input id={PICKER_ID} type="file" multiple=true hidden=true onchange={&onchange} />
            if has_folders {
                <input
                    id={FOLDER_PICKER_ID}
                    type="file"
                    webkitdirectory=true
                    hidden=true
                    {onchange}
                />
            }
        </>
    }
}
