//! The lists of what is saved in this browser: the dialog of graphs, and the rows that decks share
//! with it.

use super::browser::download;
use super::state::{Action, Dispatches, Store, use_store};
use super::widgets::{Modal, button, single_click};
use crate::display::markup::joined;
use crate::saving::{Library, Record, Savable, UserGraph, Workspace};
use wasm_bindgen::JsValue;
use yew::prelude::*;

fn name<T: Savable>(record: &Record<T>) -> &str {
    if record.name().is_empty() { "Untitled" } else { record.name() }
}

/// When it was saved, and whether beside another version.
fn when<T: Savable>(record: &Record<T>) -> String {
    if !record.is_stored() {
        return "not saved, since the storage is blocked or full".into();
    }
    let date = js_sys::Date::new(&record.saved().into());
    let time = (!date.get_time().is_nan())
        .then(|| String::from(date.to_locale_string("default", &JsValue::UNDEFINED)));
    let fork = record.is_fork().then(|| "a second version, from another tab or a file".into());
    joined([time, fork].into_iter().flatten(), " · ")
}

/// The rows of one kind of document. A deleted one keeps its place, with a way back, until the list
/// is opened again.
#[hook]
pub fn use_saved_list<T: Savable + 'static>(
    library: fn(&mut Workspace) -> &mut Library<T>,
    describe: fn(&Record<T>) -> Vec<String>,
    open: Callback<String>,
) -> Html {
    let store = use_store();
    let (records, deleted, on_screen) = {
        let mut workspace = store.workspace.borrow_mut();
        let documents = library(&mut workspace);
        (documents.records(), documents.deleted().to_vec(), documents.id().to_owned())
    };
    let deleted_before = use_memo((), |()| deleted.clone());
    let acting = |act: fn(&mut Library<T>, &Record<T>), record: &Record<T>| {
        let (store, record) = (store.clone(), record.clone());
        single_click(Callback::from(move |_| {
            act(library(&mut store.workspace.borrow_mut()), &record);
            store.dispatch(Action::Refresh);
        }))
    };
    let row = |&(record, is_deleted): &(&Record<T>, bool)| {
        let name = name(record);
        let id = record.id.clone();
        let is_open = record.id == on_screen;
        let note = joined(
            describe(record).into_iter().chain([when(record)]).filter(|part| !part.is_empty()),
            " · ",
        );
        let (text, aria_label) = if is_deleted {
            ("Undo", Some(format!("Undo deleting {name}")))
        } else if is_open {
            ("On screen", None)
        } else {
            ("Delete", Some(format!("Delete {name}")))
        };
        let onclick = acting(if is_deleted { Library::undelete } else { Library::delete }, record);
        html! {
            <li class="row">
                if is_deleted {
                    <p class="deleted">
                        <span>{ format!("Deleted: {name}") }</span>
                        <small>{ note }</small>
                    </p>
                } else {
                    <button class="item" onclick={open.reform(move |_| id.clone())}>
                        <span>{ name }</span>
                        <small>{ note }</small>
                    </button>
                }
                <button disabled={is_open && !is_deleted} aria-label={aria_label} {onclick}>
                    { text }
                </button>
            </li>
        }
    };
    let (earlier, just_now): (Vec<_>, Vec<_>) = deleted
        .iter()
        .map(|record| (record, true))
        .partition(|(record, _)| deleted_before.contains(record));
    let mut rows: Vec<(&Record<T>, bool)> =
        records.iter().map(|record| (record, false)).chain(just_now).collect();
    rows.sort_by(|(a, _), (b, _)| a.cmp_by_recency(b));
    html! {
        <>
            { for rows.iter().map(row) }
            if !earlier.is_empty() {
                <li>
                    <details>
                        <summary>{ "Deleted in this tab" }</summary>
                        <ul>{ for earlier.iter().map(row) }</ul>
                    </details>
                </li>
            }
        </>
    }
}

/// A warning that the browser may clear its storage, with the button that downloads a backup.
pub fn safety_note(store: &Store) -> Html {
    let workspace = store.workspace.clone();
    let save = move |_| download("probelab-saved.json", &workspace.borrow_mut().backup());
    html! {
        <div class="row">
            <p class="caption">
                { "These are kept only in this browser. probelab asks the browser to keep them, \
                   but Safari may clear them after about a week without a visit. The file holds \
                   all your graphs, decks and solved tasks, and Open restores them from it." }
            </p>
            { button("Save all as one file", save.into()) }
        </div>
    }
}

/// Its file, its size and whether it has a script.
fn describe(record: &Record<UserGraph>) -> Vec<String> {
    let Some(fields) = record.fields() else { return vec!["damaged".into()] };
    let file = if fields.file == name(record) { "" } else { &fields.file };
    // Earlier releases stored no size.
    let size = match fields.size.as_str() {
        "" => record
            .content()
            .map_or("damaged".into(), |user_graph| user_graph.instance.doc.size_in_words()),
        size => size.into(),
    };
    let script = if fields.script().is_some() { "with a script" } else { "" };
    vec![file.into(), size, script.into()]
}

/// The dialog in which saved graphs are opened, deleted and brought back.
#[function_component]
pub fn SavedDialog() -> Html {
    let store = use_store();
    let rows =
        use_saved_list(|workspace| &mut workspace.graphs, describe, store.on(Action::Reopen));
    html! {
        <Modal title="Your graphs">
            <p class="caption">
                { "A graph is kept here once you edit it, or open it from a file." }
            </p>
            <ul class="saved">{ rows }</ul>
            { safety_note(&store) }
        </Modal>
    }
}
