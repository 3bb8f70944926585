//! Making a deck: its stops, their captions and order, and taking it away.

use super::{edit, go_to, open};
use crate::display::markup::plural;
use crate::formats::settings::{Settings, View};
use crate::formats::{BUILT_IN_DECKS, Deck, Stop};
use crate::jobs::{ExportFile, Format};
use crate::model::Refusal;
use crate::saving::{Library, Origin, Record};
use crate::ui::browser::{address, document, download, file_name, value_of};
use crate::ui::memory::quick_link;
use crate::ui::on_screen;
use crate::ui::saved_graphs::{safety_note, use_saved_list};
use crate::ui::share::readout;
use crate::ui::state::{Action, Dispatches, Store, use_store};
use crate::ui::use_job::once_on;
use crate::ui::widgets::{Modal, button, primary, single_click};
use yew::prelude::*;

fn on_click(store: &Store, change: impl Fn(&mut Deck) + Copy + 'static) -> Callback<MouseEvent> {
    store.on(move |_| edit(None, change))
}

/// Typing is one step of undo.
fn on_typing(
    store: &Store,
    change: impl Fn(&mut Deck, String) + Copy + 'static,
) -> Callback<InputEvent> {
    store.on(move |event: InputEvent| {
        edit(Some("typing"), move |deck| change(deck, value_of(&event)))
    })
}

/// The screen as it is before anything has been stepped through or played.
fn rewound(settings: &Settings) -> Settings {
    Settings { step: 0, beat: 0, knob: None, ..settings.clone() }
}

/// The heading of the walkthrough on screen, from after its last " · ".
fn walkthrough_heading() -> Option<String> {
    let heading = document().query_selector(".telling h2 > span").ok()??;
    Some(heading.text_content()?.rsplit(" · ").next()?.to_owned())
}

/// A lecturer rehearses a screen before adding it, so it is rewound unless `keeps_step` is set.
fn add_this_screen(store: &Store, keeps_step: bool) {
    let (instance, settings) = on_screen::to_share(store);
    let settings = if keeps_step { settings } else { rewound(&settings) };
    let Settings { view, algorithm, .. } = settings;
    let title = instance.doc.title.clone();
    let add = move |store: &Store, link: Result<String, Refusal>| match link {
        Ok(link) => {
            let subject = if view == View::Run { algorithm.title() } else { view.title() };
            let caption = walkthrough_heading().unwrap_or_else(|| {
                if title.is_empty() { subject.into() } else { format!("{subject}: {title}") }
            });
            store.dispatch(edit(None, |deck| deck.stops.push(Stop { caption, link: Some(link) })));
        }
        Err(why) => store.dispatch(Action::Fail(why.to_string())),
    };
    match quick_link(&instance, &settings) {
        Some(link) => add(store, Ok(link)),
        None => once_on(store, &instance, ExportFile(settings, Format::Link), add),
    }
}

fn stop_row(store: &Store, place: usize, stop: &Stop) -> Html {
    let number = place + 1;
    let last = store.deck.stops.len() - 1;
    let tool = |sign: &str, verb: &str, is_possible: bool, onclick: Callback<MouseEvent>| {
        html! {
            <button aria-label={format!("{verb} stop {number}")} disabled={!is_possible} {onclick}>
                { sign }
            </button>
        }
    };
    let show = {
        let store = store.clone();
        Callback::from(move |_| go_to(&store, place))
    };
    let move_up = on_click(store, move |deck| deck.stops.swap(place.saturating_sub(1), place));
    let move_down = on_click(store, move |deck| deck.stops.swap(place, last.min(place + 1)));
    let remove = single_click(on_click(store, move |deck| _ = deck.stops.remove(place)));
    let oninput = on_typing(store, move |deck, text| deck.stops[place].caption = text);
    html! {
        <li class="row">
            { tool(&number.to_string(), "Show", true, show) }
            if stop.link.is_some() {
                <input
                    aria-label={format!("Caption of stop {number}")}
                    value={stop.caption.clone()}
                    {oninput}
                />
            } else {
                <textarea
                    aria-label={format!("Text of stop {number}")}
                    placeholder="A heading, and then one paragraph on each line"
                    value={stop.caption.clone()}
                    {oninput}
                />
            }
            { tool("↑", "Move up", place > 0, move_up) }
            { tool("↓", "Move down", place < last, move_down) }
            { tool("×", "Remove", true, remove) }
        </li>
    }
}

fn describe(record: &Record<Deck>) -> Vec<String> {
    vec![
        record.content().map_or("damaged".into(), |deck| plural(deck.stops.len(), "stop", "stops")),
    ]
}

/// Takes a saved deck in hand by its id, and shows its first stop.
fn reopening(store: &Store) -> Callback<String> {
    let store = store.clone();
    Callback::from(move |id: String| {
        let found = store.workspace.borrow_mut().decks.show(&id);
        if let Err(cause) = found {
            store.dispatch(Action::Show(None));
            return store
                .dispatch(Action::Fail(format!("This saved deck could not be opened: {cause}")));
        }
        store.dispatch(Action::Deck(Box::new(|_| {})));
        go_to(&store, 0);
    })
}

/// Edits the deck in hand, and lists the built-in and the saved decks.
#[function_component]
pub fn DeckDialog() -> Html {
    let store = use_store();
    let deck = &*store.deck;
    let can_undo = store.workspace.borrow().decks.can_undo();
    // A stop that has just been added is at the end of the list, which may be out of sight.
    let list = use_node_ref();
    let counted = use_mut_ref(|| deck.stops.len());
    use_effect_with((list.clone(), deck.stops.len()), move |(list, count)| {
        let count_before = counted.replace(*count);
        if *count > count_before
            && let Some(list) = list.cast::<web_sys::Element>()
        {
            list.set_scroll_top(list.scroll_height());
        }
    });
    let with_store = |act: fn(&Store)| {
        let store = store.clone();
        Callback::from(move |_: MouseEvent| act(&store))
    };
    let opening = |deck: Deck| {
        let store = store.clone();
        Callback::from(move |_| store.dispatch_all(open(deck.clone(), Origin::Link)))
    };
    let built_in = |deck: Deck| {
        html! {
            <li>
                <button class="item" onclick={opening(deck.clone())}>
                    <span>{ deck.title }</span>
                    <small>{ "Comes with probelab" }</small>
                </button>
            </li>
        }
    };
    let saved = use_saved_list(|workspace| &mut workspace.decks, describe, reopening(&store));
    let present = with_store(|store| {
        go_to(store, store.stop.map_or(0, |stop| stop.place));
        store.dispatch(Action::Presenting(true));
    });
    let save = with_store(|store| {
        download(&file_name(&store.deck.title, "deck.json"), &store.deck.to_json())
    });
    let add_as_it_stands = with_store(|store| add_this_screen(store, true));
    let add_text =
        on_click(&store, |deck| deck.stops.push(Stop { caption: String::new(), link: None }));
    let start_new =
        store.on(|_| Action::Deck(Box::new(|decks| decks.open(Deck::default(), Origin::Draft))));
    let stop_rows =
        deck.stops.iter().enumerate().map(|(place, stop)| stop_row(&store, place, stop));
    let built_in_decks = BUILT_IN_DECKS.iter().filter_map(|(_, text)| Deck::read(text)?.ok());
    html! {
        <Modal title="Deck">
            <p>
                { "A deck is a sequence of stops that a clicker walks through. A stop plays a run \
                   to its end, shows one step of a walkthrough, or is text alone. Captions and \
                   text take TeX between dollar signs." }
            </p>
            <div class="row">
                if store.text_stop().is_none() {
                    { button("Add this screen", with_store(|store| add_this_screen(store, false))) }
                }
                if store.text_stop().is_none() && rewound(&store.settings) != store.settings {
                    { button("Add it as it stands now", add_as_it_stands) }
                }
                { button("Add text", add_text) }
                if !deck.stops.is_empty() {
                    { primary("Present the deck", present) }
                    { button("Save as a file", save) }
                    { button("Start a new deck", start_new) }
                }
                if can_undo || !deck.stops.is_empty() {
                    <button
                        disabled={!can_undo}
                        onclick={store.on(|_| Action::Deck(Box::new(Library::undo)))}
                    >
                        { "Undo" }
                    </button>
                }
            </div>
            if !deck.stops.is_empty() {
                <label class="wide">
                    <span>{ "Title of the deck" }</span>
                    <input
                        value={deck.title.clone()}
                        oninput={on_typing(&store, |deck, text| deck.title = text)}
                    />
                </label>
                <ol class="stops" ref={list}>
                    { for stop_rows }
                </ol>
                { readout(
                    "Link to the whole deck. Some apps cut long links, and the file is safer.",
                    address() + &deck.link(),
                ) }
            }
            <h3>
                { "Open a deck" }
            </h3>
            <ul class="saved">
                { for built_in_decks.map(built_in) }
                { saved }
            </ul>
            { safety_note(&store) }
        </Modal>
    }
}
