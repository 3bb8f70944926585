//! The bar at the top: the views, and the menus File, Teach and Share. A phone has one menu for all
//! three.

use super::browser::use_is_phone;
use super::homework::{self, Screen};
use super::share::{OwnLink, Share};
use super::state::{Action, Dialog, Dispatches, Store, use_store};
use super::widgets::{Menu, button};
use super::{deck, exports, files};
use crate::formats::Deck;
use crate::formats::settings::{Settings, Tab, View};
use crate::jobs::Format;
use crate::model::Document;
use crate::saving::{Origin, UserGraph};
use yew::prelude::*;

/// A button in a menu, with a note in small print unless `note` is empty.
pub fn item(title: &str, note: &str, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button class="item" {onclick}>
            <span>{ title }</span>
            if !note.is_empty() { <small>{ note }</small> }
        </button>
    }
}

fn showing(store: &Store, dialog: Dialog) -> Callback<MouseEvent> {
    store.on(move |_| Action::Show(Some(dialog.clone())))
}

/// The ways to get a graph of one's own.
pub fn own_graph_items(store: &Store) -> Html {
    let empty = {
        let store = store.clone();
        Callback::from(move |_| {
            let Settings { algorithm, arrival, seed, .. } = store.settings;
            let settings =
                store.carrying_script(Settings { algorithm, arrival, seed, ..Settings::default() });
            store.dispatch(Action::Open(
                UserGraph::new(Document::default(), settings),
                Origin::Draft,
            ));
            store.dispatch(Action::Editing(true));
        })
    };
    html! {
        <>
            { item("Empty graph", "Draw it, or type or paste its edges", empty) }
            { item(
                "Open a file…",
                "CSV, Excel, JSON or GraphML. You can also drop it on the page. A second file, with one id on each line, is its log of arrivals.",
                Callback::from(|_| files::pick()),
            ) }
            { item(
                "Generate…",
                "Random graphs and the paper’s examples, at any size",
                showing(store, Dialog::Generate),
            ) }
        </>
    }
}

fn graph_items(store: &Store) -> Html {
    html! {
        <>
            { item("Examples…", "", showing(store, Dialog::Examples)) }
            { own_graph_items(store) }
            { item(
                "Your graphs…",
                "Everything you have edited or opened in this browser",
                showing(store, Dialog::Saved),
            ) }
        </>
    }
}

fn export_items(store: &Store) -> Html {
    let save = |title: &str, format: Format, as_png: bool| {
        let store = store.clone();
        item(title, "", Callback::from(move |_| exports::save(&store, format, as_png)))
    };
    let formats = [Format::Json, Format::Csv, Format::GraphMl, Format::NodeLink, Format::Svg];
    let save_table = Callback::from(|_| exports::save_table());
    let save_gif = {
        let store = store.clone();
        Callback::from(move |_| exports::save_gif(&store))
    };
    let lp_title = format!("{} in CPLEX LP format", store.settings.bound.title());
    let is_run = store.settings.view == View::Run;
    let has_steps =
        is_run || store.settings.view == View::Proofs && store.settings.lesson.is_some();
    html! {
        <>
            <h2>{ "Export" }</h2>
            { for formats.map(|format| save(format.title(), format, false)) }
            { save("This step as PNG", Format::Svg, true) }
            { save(Format::Tikz.title(), Format::Tikz, false) }
            if store.settings.view == View::Compare && store.settings.tab == Tab::Algorithms {
                { item("The table of algorithms as CSV", "", save_table) }
            }
            if has_steps {
                { item("Every step as a PDF…", "", showing(store, Dialog::Handout)) }
            }
            if is_run {
                { item("The run as an animated GIF", "", save_gif) }
                { save(Format::Events.title(), Format::Events, false) }
            }
            if store.instance.doc.log.is_some() {
                { save(Format::Arrivals.title(), Format::Arrivals, false) }
            }
            { save(&lp_title, Format::Lp, false) }
        </>
    }
}

fn teaching_items(store: &Store) -> Html {
    let follow = |link: &'static str| {
        let store = store.clone();
        Callback::from(move |_| {
            if let Some(Ok(deck)) = Deck::read(link) {
                store.dispatch_all(deck::open(deck, Origin::Link));
            }
        })
    };
    html! {
        <>
            { item(
                "Present",
                "Show this screen large, for a projector",
                store.on(|_| Action::Presenting(true)),
            ) }
            { item("Deck…", "Collect screens into a lecture", showing(store, Dialog::Deck)) }
            { item(
                "Homework…",
                "Set an assignment, and mark what students hand in",
                Callback::from(|_| homework::open_desk()),
            ) }
            { item(
                "The classic lecture",
                "A deck to present or read: the hardness bound, water-filling and Ranking",
                follow("#deck=classic-lesson"),
            ) }
            { item(
                "A lecture on budgets",
                "A deck to present or read: Balance for b-matching, and MSVV for AdWords",
                follow("#deck=budgets"),
            ) }
            { item(
                "A lecture on stopping",
                "A deck to present or read: the secretary problem and the prophet inequality",
                follow("#deck=stopping"),
            ) }
            { item(
                "A 50-minute lesson",
                "A deck to present or read: greedy is (1 − 1/e)-competitive in random order",
                follow("#deck=first-lesson"),
            ) }
        </>
    }
}

fn menus(store: &Store) -> Html {
    html! {
        <>
            <Menu label="File" class="opens">{ graph_items(store) }{ export_items(store) }</Menu>
            <Menu label="Teach" class="opens">{ teaching_items(store) }</Menu>
            <Share />
            <button aria-label="Help and keys" onclick={showing(store, Dialog::Help)}>
                { "?" }
            </button>
        </>
    }
}

fn phone_menu(store: &Store) -> Html {
    html! {
        <Menu label="☰" name="Menu">
            { item("Share link", "", showing(store, Dialog::Share)) }
            { graph_items(store) }
            { item("Help and keys", "", showing(store, Dialog::Help)) }
            <h2>{ "Teach" }</h2>
            { teaching_items(store) }
            { export_items(store) }
        </Menu>
    }
}

/// The bar over a homework screen. A student's has no way to the views, which show bounds.
pub fn above_homework(screen: &Screen) -> Html {
    let is_desk = matches!(screen, Screen::Desk(_));
    let close = button("Close homework", Callback::from(|_| homework::leave()));
    html! {
        <header class="top">
            <h1>{ "probelab" }</h1>
            if is_desk { <div class="tools">{ close }</div> }
            <files::Picker has_folders={is_desk} />
        </header>
    }
}

/// The bar at the top. Its tools depend on whether the page is presenting, embedded or on a phone.
#[function_component]
pub fn Header() -> Html {
    let (store, is_phone) = (use_store(), use_is_phone());
    let tab = |view: View, class: &'static str| {
        let is_current = view == store.settings.view;
        // A second click on Proofs goes back to the course.
        let onclick = store.set(move |settings, _| {
            if is_current && view == View::Proofs {
                settings.open_course();
            }
            settings.view = view;
        });
        html! {
            <button {class} aria-current={is_current.then_some("page")} {onclick}>
                { view.title() }
            </button>
        }
    };
    let tabs =
        |class: &'static str| View::ALL.iter().map(|&view| tab(view, class)).collect::<Html>();
    let tools = if store.is_presenting {
        // The views wait in a menu, where they cannot cover the slide's own buttons.
        html! {
            <>
                <Menu label="View" class="opens">{ tabs("item") }</Menu>
                { button("Exit", store.on(|_| Action::Presenting(false))) }
            </>
        }
    } else if store.settings.embed {
        html! { <OwnLink /> }
    } else if is_phone {
        phone_menu(&store)
    } else {
        menus(&store)
    };
    html! {
        <header class="top">
            <h1>{ "probelab" }</h1>
            if !store.is_presenting { <nav aria-label="Views">{ tabs("tab") }</nav> }
            <div class="tools">{ tools }</div>
            <files::Picker />
        </header>
    }
}
