//! The dialog that lists the graphs saved in this browser.

use super::browser::download;
use super::memory::saved::{self, Record, Shelf};
use super::state::{Action, Dispatches, use_store};
use super::widgets::{Modal, button};
use yew::prelude::*;

/// A saved graph or deck, to open or delete.
pub fn entry(
    shelf: Shelf,
    record: &Record,
    is_open: bool,
    open: Callback<MouseEvent>,
    redraw: &UseForceUpdateHandle,
) -> Html {
    let (title, slot, redraw) = (record.title(), record.text("slot").to_owned(), redraw.clone());
    let forget = move |_| {
        shelf.forget(&slot);
        redraw.force_update();
    };
    html! {
        <li class="row">
            <button class="item" onclick={open}><span>{ title }</span><small>{ record.note() }</small></button>
            <button disabled={is_open} aria-label={(!is_open).then(|| format!("Delete {title}"))} onclick={forget}>
                { if is_open { "On screen" } else { "Delete" } }
            </button>
        </li>
    }
}

pub fn safety_note() -> Html {
    html! {
        <div class="row">
            <p class="caption">
                { "These are kept only in this browser. probelab asks it to keep them, but Safari may clear them after \
                about a week without a visit. Open reads this file back, with all your graphs and decks." }
            </p>
            { button("Save all as one file", Callback::from(|_| download("probelab-saved.json", &saved::backup()))) }
        </div>
    }
}

#[function_component]
pub fn SavedDialog() -> Html {
    let (store, redraw) = (use_store(), use_force_update());
    let one = |record: Record| {
        let (is_open, copy) = (store.slot.as_deref() == Some(record.text("slot")), Record(record.0.clone()));
        let damaged = || Action::Fail("This saved graph is damaged and cannot be opened.".into());
        entry(
            Shelf::Graphs,
            &record,
            is_open,
            store.on(move |_| copy.open().map_or_else(damaged, Action::Open)),
            &redraw,
        )
    };
    let records = Shelf::Graphs.all();
    html! {
        <Modal title="Your graphs">
            if records.is_empty() {
                <p>{ "Nothing yet. A graph is kept here once you edit it, or open it from a file." }</p>
            }
            <ul class="saved">{ for records.into_iter().map(one) }</ul>
            { safety_note() }
        </Modal>
    }
}
