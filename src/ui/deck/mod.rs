//! Playing a deck. Each view moves through its own steps, and hands on to the next stop when it has
//! none left.

mod caption;
mod dialog;

use super::browser::{steps_for_key, use_keys};
use super::memory::{TabNote, open_link};
use super::state::{Action, Dialog, Dispatches, Store, use_store};
use super::widgets::button;
use crate::formats::settings::View;
use crate::formats::{Deck, DeckFile};
use crate::saving::{Bookmark, DeckPosition, Library, Origin, UserGraph};
pub use caption::{caption, slide};
pub use dialog::DeckDialog;
use yew::prelude::*;

/// A step or beat beyond the last of any run or walkthrough.
const PAST_THE_END: usize = 1_000_000_000;

/// Notes the deck in hand, for a reload. One that came by a link is not saved, so the note holds it
/// whole.
pub fn note(decks: &Library<Deck>) {
    let mut note = decks.bookmark(decks.id()).unwrap_or_default();
    note.whole = Some(decks.current().to_file());
    TabNote::Deck.write(&serde_json::to_string(&note).unwrap_or_default());
}

/// Takes the deck in hand again that the tab had before a reload.
pub fn resume(decks: &mut Library<Deck>) {
    let Some(note) = TabNote::Deck.json::<Bookmark<DeckFile>>() else { return };
    if decks.resume(&note) {
        return;
    }
    if let Some(Ok(deck)) = note.whole.as_ref().map(Deck::from_file) {
        decks.open(deck, Origin::Link);
    }
}

/// The actions that show a stop. There are none if the deck has no such stop.
fn show(deck: &Deck, place: usize) -> Vec<Action> {
    let Some(stop) = deck.stops.get(place) else { return Vec::new() };
    match stop.link.as_deref().map(open_link) {
        Some(Ok((user_graph, _))) => {
            let stop = Some(DeckPosition { place, first_step: user_graph.settings.step });
            vec![Action::Open(UserGraph { stop, ..user_graph }, Origin::Link)]
        }
        // The screen stays, so that the clicker can go on past it.
        Some(Err(cause)) => {
            vec![Action::AtStop(Some(place)), Action::Fail(format!("Stop {}: {cause}", place + 1))]
        }
        None => vec![Action::AtStop(Some(place))],
    }
}

/// The actions that take a deck in hand and show its first stop, or the dialog if it has none.
pub fn open(deck: Deck, origin: Origin) -> Vec<Action> {
    let first =
        if deck.stops.is_empty() { vec![Action::Show(Some(Dialog::Deck))] } else { show(&deck, 0) };
    let take = move |decks: &mut Library<Deck>| {
        if origin == Origin::Own { decks.open_once(deck) } else { decks.open(deck, origin) }
    };
    [Action::Deck(Box::new(take))].into_iter().chain(first).collect()
}

/// A change of the deck in hand, which can be undone.
fn edit(gesture: Option<&'static str>, change: impl FnOnce(&mut Deck) + 'static) -> Action {
    Action::Deck(Box::new(move |decks| {
        let mut deck = decks.current().clone();
        change(&mut deck);
        decks.edit(deck, gesture);
    }))
}

/// Shows this stop of the deck in hand, if there is one.
pub fn go_to(store: &Store, place: usize) {
    let actions = show(store.workspace.borrow().decks.current(), place);
    store.dispatch_all(actions);
}

/// Moves one stop on or back. Returns whether a deck is playing.
pub fn move_to_adjacent_stop(store: &Store, by: isize) -> bool {
    let Some(stop) = store.stop else { return false };
    if let Some(place) = stop.place.checked_add_signed(by.signum()) {
        go_to(store, place);
        if by < 0 && store.is_presenting {
            // Page Up undoes Page Down, so it shows how that stop ended.
            store.dispatch(Action::Set(Box::new(|settings| {
                settings.step = PAST_THE_END;
                settings.beat = PAST_THE_END;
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
        let is_walkthrough = keys.settings.view == View::Proofs && keys.settings.lesson.is_some();
        let has_steps =
            keys.text_stop().is_none() && (keys.settings.view == View::Run || is_walkthrough);
        match steps_for_key(&key) {
            Some(by @ (-1 | 1)) if !has_steps => move_to_adjacent_stop(&keys, by),
            _ => false,
        }
    }));
    let stops = &store.deck.stops;
    let Some((place, stop)) = store.stop.and_then(|at| Some((at.place, stops.get(at.place)?)))
    else {
        return Html::default();
    };
    let mover = |label: &str, by: isize, is_possible: bool| {
        let store = store.clone();
        html! {
            <button
                disabled={!is_possible}
                onclick={move |_| _ = move_to_adjacent_stop(&store, by)}
            >
                { label }
            </button>
        }
    };
    html! {
        <section class="deck-bar" aria-label="Deck">
            <p>
                <span class="caption">{ format!("{} / {}", place + 1, stops.len()) }</span>
                { " " }
                <span class="strong">
                    if stop.link.is_some() { { caption(&stop.caption) } }
                </span>
            </p>
            <div class={classes!("row", stop.link.is_some().then_some("offstage"))}>
                { mover("Previous stop", -1, place > 0) }
                { mover("Next stop", 1, place + 1 < stops.len()) }
                <span class="offstage">
                    { button("Leave the deck", store.on(|_| Action::AtStop(None))) }
                </span>
            </div>
        </section>
    }
}
