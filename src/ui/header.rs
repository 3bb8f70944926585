//! The bar at the top: views and menus.

use super::exports;
use super::files::OpenButton;
use super::share::{OwnLink, Share};
use super::state::{Action, Dialog, Dispatches, Store, use_store};
use super::widgets::{Menu, button};
use crate::formats::{Deck, examples};
use crate::model::Document;
use crate::saving::{Origin, Work};
use crate::service::Format;
use crate::settings::{Settings, Tab, View};
use yew::prelude::*;

pub fn item(title: &str, note: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="item" {onclick}><span>{ title }</span>if !note.is_empty() { <small>{ note }</small> }</button> }
}

fn new_menu(store: &Store) -> Html {
    let empty = {
        let store = store.clone();
        Callback::from(move |_| {
            let Settings { algorithm, arrival, seed, .. } = store.settings;
            let settings = Settings { algorithm, arrival, seed, ..Settings::default() };
            store
                .dispatch(Action::Open(Work::new(Document::default(), store.carrying_script(settings)), Origin::Draft));
            store.dispatch(Action::Editing(true));
        })
    };
    html! {
        <Menu label="New" class="opens">
            { item("Empty graph", "Draw it, or type or paste it", empty) }
            { item(
                "Generate…",
                "Random graphs and the paper’s examples, at any size",
                store.on(|_| Action::Show(Some(Dialog::Generate))),
            ) }
            { item(
                "Your graphs…",
                "Everything you have edited or opened in this browser",
                store.on(|_| Action::Show(Some(Dialog::Saved))),
            ) }
        </Menu>
    }
}

fn examples_menu(store: &Store) -> Html {
    let open = |example: &'static examples::Example| {
        let held = store.clone();
        let work =
            move |_| Action::Open(Work::new(example.doc(), held.carrying_script(example.settings())), Origin::Link);
        item(example.title, example.notice, store.on(work))
    };
    let follow = |link: &'static str| {
        let store = store.clone();
        Callback::from(move |_| {
            let actions = Deck::read(link).into_iter().flatten().flat_map(|own| super::deck::open(own, Origin::Link));
            actions.for_each(|action| store.dispatch(action));
        })
    };
    let classic = item(
        "The classic lecture",
        "A deck to present or read: the limit, water-filling and Ranking",
        follow("#deck=classic-lesson"),
    );
    let lesson = item(
        "A 50-minute lesson",
        "A deck to present or read: greedy earns 1 − 1/e in random order",
        follow("#deck=first-lesson"),
    );
    html! { <Menu label="Examples" class="opens">{ classic }{ lesson }{ for examples::ALL.iter().map(open) }</Menu> }
}

fn export_menu(store: &Store) -> Html {
    let save = |title: &str, format: Format, as_png: bool| {
        let store = store.clone();
        item(title, "", Callback::from(move |_| exports::save(&store, format, as_png)))
    };
    let (is_run, film) = (store.settings.view == View::Run, store.clone());
    let has_steps = is_run || store.settings.view == View::Proofs && store.settings.lesson.is_some();
    html! {
        <Menu label="Export" class="opens">
            { for [Format::Json, Format::Csv, Format::GraphMl, Format::NodeLink, Format::Svg].map(|format| save(format.title(), format, false)) }
            { save("This step as PNG", Format::Svg, true) }
            { save(Format::Tikz.title(), Format::Tikz, false) }
            if store.settings.view == View::Compare && store.settings.tab == Tab::Algorithms {
                { item("The table of algorithms as CSV", "", Callback::from(|_| exports::save_table())) }
            }
            if has_steps { { item("Every step as a PDF…", "", store.on(|_| Action::Show(Some(Dialog::Handout)))) } }
            if is_run {
                { item("The run as an animated GIF", "", Callback::from(move |_| exports::save_gif(&film))) }
                { save(Format::Events.title(), Format::Events, false) }
            }
            { save(&format!("{} in CPLEX LP format", store.settings.bound.title()), Format::Lp, false) }
        </Menu>
    }
}

#[function_component]
pub fn Header() -> Html {
    let store = use_store();
    let tab = |&view: &View| {
        let is_current = view == store.settings.view;
        // A second click on Proofs goes back to its front page.
        let onclick = store.set(move |settings, _| {
            (settings.view, settings.lesson) =
                (view, settings.lesson.take().filter(|_| !(is_current && view == View::Proofs)))
        });
        html! { <button class="tab" aria-current={is_current.then_some("page")} {onclick}>{ view.title() }</button> }
    };
    let tools = if store.is_presenting {
        button("Exit", store.on(|_| Action::Presenting(false)))
    } else if store.settings.embed {
        html! { <OwnLink /> }
    } else {
        html! {
            <>
                { new_menu(&store) }
                { examples_menu(&store) }
                <OpenButton />
                { export_menu(&store) }
                <button class="present" onclick={store.on(|_| Action::Show(Some(Dialog::Deck)))}>{ "Deck" }</button>
                <button class="present" onclick={store.on(|_| Action::Presenting(true))}>{ "Present" }</button>
                <Share />
                <button aria-label="Help and keys" onclick={store.on(|_| Action::Show(Some(Dialog::Help)))}>
                    { "?" }
                </button>
            </>
        }
    };
    html! {
        <header class="top">
            <h1>{ "probelab" }</h1>
            <nav aria-label="Views">{ for View::ALL.iter().map(tab) }</nav>
            <div class="tools">{ tools }</div>
        </header>
    }
}
