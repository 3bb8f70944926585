//! Playing a deck. Each view moves through its own steps, and hands on to the next stop when it has none left.

mod dialog;

pub use dialog::DeckDialog;

use super::browser::{session_storage, stride, use_keys};
use super::memory::open_link;
use super::memory::saved::{Record, Shelf, forked_slot};
use super::state::{Action, AtStop, Dialog, Dispatches, Store, Work, fresh_slot, use_store};
use super::widgets::button;
use crate::formats::Deck;
use crate::settings::View;
use yew::prelude::*;

const PAST_THE_END: usize = 1_000_000_000;
const TAB_KEY: &str = "probelab.v1.tab-deck";

/// The deck in hand, and where it is saved. A deck from a link gets a place of its own at its first edit.
#[derive(Clone, Default, PartialEq)]
pub struct HeldDeck {
    pub deck: Deck,
    pub slot: Option<String>,
}

impl HeldDeck {
    pub fn of_this_tab() -> Self {
        let read = |record: Record| {
            Some(Self { deck: Deck::from_value(&record.0).ok()?, slot: record.0["slot"].as_str().map(String::from) })
        };
        Record::load(session_storage(), TAB_KEY).and_then(read).unwrap_or_default()
    }

    fn held(self) -> Action {
        let mut record = self.deck.to_value();
        record["slot"] = self.slot.clone().into();
        _ = session_storage().map(|storage| storage.set_item(TAB_KEY, &record.to_string()));
        Action::Deck(self)
    }
}

fn show(deck: &Deck, place: usize) -> Vec<Action> {
    match deck.stops.get(place).map(|stop| open_link(&stop.link)) {
        Some(Ok((work, _))) => {
            vec![Action::Open(Work { stop: Some(AtStop { place, first_step: work.settings.step }), ..work })]
        }
        // The screen stays, so that the clicker can go on past it.
        Some(Err(cause)) => vec![Action::AtStop(Some(place)), Action::Fail(format!("Stop {}: {cause}", place + 1))],
        None => Vec::new(),
    }
}

/// Takes a deck in hand, and shows its first stop.
pub fn open(deck: Deck, slot: Option<String>) -> Vec<Action> {
    let first = if deck.stops.is_empty() { vec![Action::Show(Some(Dialog::Deck))] } else { show(&deck, 0) };
    [Action::AtStop(None), HeldDeck { deck, slot }.held()].into_iter().chain(first).collect()
}

/// Changes the deck in hand and saves it, beside and never over what another tab has made of it.
fn edit(store: &Store, change: impl FnOnce(&mut Deck)) {
    let HeldDeck { mut deck, slot } = (*store.deck).clone();
    let stored = slot.as_ref().and_then(|slot| Deck::from_value(&Shelf::Decks.load(slot)?.0).ok());
    let slot = if stored.is_some_and(|stored| stored != deck) { Some(forked_slot()) } else { slot.or_else(fresh_slot) };
    change(&mut deck);
    if !slot.as_ref().is_some_and(|slot| Shelf::Decks.store(slot, deck.to_value())) {
        store.dispatch(Action::Say(
            "This browser’s storage is blocked or full. Keep the deck as a file or a link.".into(),
        ));
    }
    store.dispatch(Action::AtStop(None));
    store.dispatch(HeldDeck { deck, slot }.held());
}

pub fn go_to(store: &Store, place: usize) {
    show(&store.deck.deck, place).into_iter().for_each(|action| store.dispatch(action));
}

/// Moves one stop on or back. Returns whether a deck is playing.
pub fn hand_on(store: &Store, by: isize) -> bool {
    let Some(stop) = store.stop else { return false };
    if let Some(place) = stop.place.checked_add_signed(by.signum()) {
        go_to(store, place);
        if by < 0 && store.is_presenting {
            // Page Up undoes Page Down, so it shows how that stop ended.
            store.dispatch(Action::Set(Box::new(|settings| {
                (settings.step, settings.beat) = (PAST_THE_END, PAST_THE_END)
            })));
        }
    }
    true
}

/// The caption of the stop on screen, and the way to the others.
#[function_component]
pub fn DeckBar() -> Html {
    let store = use_store();
    let keys = store.clone();
    use_keys(Callback::from(move |key: String| {
        let has_steps =
            keys.settings.view == View::Run || keys.settings.view == View::Proofs && keys.settings.lesson.is_some();
        stride(&key).is_some_and(|by| !has_steps && by.unsigned_abs() == 1 && hand_on(&keys, by))
    }));
    let stops = &store.deck.deck.stops;
    let Some((place, stop)) = store.stop.and_then(|at| Some((at.place, stops.get(at.place)?))) else {
        return Html::default();
    };
    let mover = |label: &str, by: isize, is_possible: bool| {
        let store = store.clone();
        html! { <button disabled={!is_possible} onclick={move |_| _ = hand_on(&store, by)}>{ label }</button> }
    };
    html! {
        <section class="deck-bar" aria-label="Deck">
            <p><span class="caption">{ format!("{} / {}", place + 1, stops.len()) }</span>{ " " }<span class="strong">{ &stop.caption }</span></p>
            <div class="row offstage">
                { mover("Stop before", -1, place > 0) }
                { mover("Next stop", 1, place + 1 < stops.len()) }
                { button("Leave the deck", store.on(|_| Action::AtStop(None))) }
            </div>
        </section>
    }
}
