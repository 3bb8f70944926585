//! The bar at the top: views and menus.

use super::files::{self, OpenButton};
use super::share::{OwnLink, Share};
use super::state::{Action, Dialog, Dispatches, Store, Work, fresh_slot, use_store};
use super::widgets::{Menu, button};
use crate::formats::{Settings, View, examples};
use crate::model::{Document, Instance};
use crate::service::Format;
use std::rc::Rc;
use yew::prelude::*;

fn item(title: &str, note: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="item" {onclick}><span>{ title }</span>if !note.is_empty() { <small>{ note }</small> }</button> }
}

fn new_menu(store: &Store) -> Html {
    let empty = {
        let store = store.clone();
        Callback::from(move |_| {
            let settings = Settings { algorithm: store.settings.algorithm, ..Settings::default() };
            store.dispatch(Action::Open(Work {
                instance: Rc::new(Instance::new(Document::default())),
                settings,
                slot: fresh_slot(),
            }));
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
        let work = move |_| {
            Action::Open(Work {
                instance: Rc::new(Instance::new(example.doc())),
                settings: example.settings(),
                slot: None,
            })
        };
        item(example.title, example.notice, store.on(work))
    };
    html! { <Menu label="Examples" class="opens">{ for examples::ALL.iter().map(open) }</Menu> }
}

fn export_menu(store: &Store) -> Html {
    let save = |title: &str, format: Format, as_png: bool| {
        let store = store.clone();
        item(title, "", Callback::from(move |_| files::save(&store, format, as_png)))
    };
    html! {
        <Menu label="Export" class="opens">
            { for [Format::Json, Format::Csv, Format::Svg].map(|format| save(format.title(), format, false)) }
            { save("This step as PNG", Format::Svg, true) }
            { for [Format::Tikz, Format::Events].map(|format| save(format.title(), format, false)) }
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
