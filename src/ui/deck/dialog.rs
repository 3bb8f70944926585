//! Making a deck: its stops, their captions and order, and taking it away.

use super::{HeldDeck, edit, go_to, open};
use crate::formats::{BUILT_IN_DECKS, Deck, Stop};
use crate::model::Refusal;
use crate::service::{Format, jobs::Export};
use crate::settings::{Settings, View};
use crate::ui::browser::{address, download, file_name, value_of};
use crate::ui::memory::quick_link;
use crate::ui::memory::saved::{Record, Shelf};
use crate::ui::saved_graphs::{entry, safety_note};
use crate::ui::share::readout;
use crate::ui::state::{Action, Dispatches, Store, use_store};
use crate::ui::use_job::once;
use crate::ui::widgets::{Modal, button, primary};
use yew::prelude::*;

fn editing<T: 'static>(store: &Store, change: impl Fn(&mut Deck, T) + 'static) -> Callback<T> {
    let store = store.clone();
    Callback::from(move |input| edit(&store, |deck| change(deck, input)))
}

fn add_this_screen(store: &Store) {
    let add = |store: &Store, link: Result<String, Refusal>| match link {
        Ok(link) => {
            let heading = crate::ui::browser::document().query_selector(".telling h2").ok().flatten();
            let caption = heading.and_then(|own| Some(own.text_content()?.rsplit(" · ").next()?.to_owned()));
            let Settings { view, algorithm, .. } = store.settings;
            let subject = if view == View::Run { algorithm.title() } else { view.title() };
            let caption = caption.unwrap_or_else(|| format!("{subject}: {}", store.instance.doc.title));
            edit(store, |deck| deck.stops.push(Stop { caption, link }));
        }
        Err(why) => store.dispatch(Action::Fail(why.to_string())),
    };
    match quick_link(&store.instance, &store.settings) {
        Some(link) => add(store, Ok(link)),
        None => once(store, Export(store.settings.clone(), Format::Link), add),
    }
}

fn stop_row(store: &Store, place: usize, stop: &Stop) -> Html {
    let (number, last, shown) = (place + 1, store.deck.deck.stops.len() - 1, store.clone());
    let tool = |sign: &str, verb: &str, is_possible: bool, onclick: Callback<MouseEvent>| {
        html! { <button aria-label={format!("{verb} stop {number}")} disabled={!is_possible} {onclick}>{ sign }</button> }
    };
    html! {
        <li class="row">
            { tool(&number.to_string(), "Show", true, Callback::from(move |_| go_to(&shown, place))) }
            <input
                aria-label={format!("Caption of stop {number}")}
                value={stop.caption.clone()}
                oninput={editing(store, move |deck, event: InputEvent| deck.stops[place].caption = value_of(&event))}
            />
            { tool("↑", "Move up", place > 0, editing(store, move |deck, _| deck.stops.swap(place.saturating_sub(1), place))) }
            { tool("↓", "Move down", place < last, editing(store, move |deck, _| deck.stops.swap(place, last.min(place + 1)))) }
            { tool("×", "Remove", true, editing(store, move |deck, _| _ = deck.stops.remove(place))) }
        </li>
    }
}

#[function_component]
pub fn DeckDialog() -> Html {
    let (store, redraw) = (use_store(), use_force_update());
    let HeldDeck { deck, slot } = &*store.deck;
    let with_store = |act: fn(&Store)| {
        let store = store.clone();
        Callback::from(move |_: MouseEvent| act(&store))
    };
    let opening = |deck: Deck, slot: Option<String>| {
        let store = store.clone();
        Callback::from(move |_| open(deck.clone(), slot.clone()).into_iter().for_each(|action| store.dispatch(action)))
    };
    let built_in = |deck: Deck| {
        html! { <li><button class="item" onclick={opening(deck.clone(), None)}><span>{ deck.title }</span><small>{ "Comes with probelab" }</small></button></li> }
    };
    let saved = |record: Record| {
        let (own, id) = (Deck::from_value(&record.0).ok()?, record.text("slot").to_owned());
        Some(entry(Shelf::Decks, &record, slot.as_ref() == Some(&id), opening(own, Some(id)), &redraw))
    };
    let present = with_store(|store| {
        go_to(store, store.stop.map_or(0, |stop| stop.place));
        store.dispatch(Action::Presenting(true));
    });
    let save = with_store(|store| {
        download(&file_name(&store.deck.deck.title, "deck.json"), &format!("{:#}\n", store.deck.deck.to_value()))
    });
    html! {
        <Modal title="Deck">
            <p>{ "A deck is a row of screens that a clicker walks through. It plays a run to its end, and shows one step of a walkthrough." }</p>
            <div class="row">
                { button("Add this screen", with_store(add_this_screen)) }
                if !deck.stops.is_empty() {
                    { primary("Present the deck", present) }
                    { button("Save as a file", save) }
                    { button("Start a new deck", store.on(|_| HeldDeck::default().held())) }
                }
            </div>
            if !deck.stops.is_empty() {
                <label class="wide">
                    <span>{ "Title of the deck" }</span>
                    <input value={deck.title.clone()} oninput={editing(&store, |deck, event: InputEvent| deck.title = value_of(&event))} />
                </label>
                <ol class="stops">{ for deck.stops.iter().enumerate().map(|(place, stop)| stop_row(&store, place, stop)) }</ol>
                { readout("Link to the whole deck. Some apps cut long links, and the file is safer.", address() + &deck.link()) }
            }
            <h3>{ "Open a deck" }</h3>
            <ul class="saved">
                { for BUILT_IN_DECKS.iter().filter_map(|own| Deck::read(own.1)?.ok()).map(built_in) }
                { for Shelf::Decks.all().into_iter().filter_map(saved) }
            </ul>
            { safety_note() }
        </Modal>
    }
}
