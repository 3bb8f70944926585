//! Links and the snippet for embedding.

use super::browser::{address, copy, value_of};
use super::memory::quick_link;
use super::state::{Store, use_step, use_store};
use super::use_job::use_job;
use super::widgets::{Menu, Modal, button};
use super::{exports, on_screen};
use crate::display::figures::svg::escaped;
use crate::formats::settings::{Settings, Tab, View};
use crate::jobs::{ExportFile, Format};
use crate::model::{Refusal, grouped};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

/// Some chat and mail apps cut longer links.
const SAFE_LENGTH: usize = 2_000;

/// The same screen outside an embedding, if the graph is small enough for an address.
#[function_component]
pub fn OwnLink() -> Html {
    let (store, step) = (use_store(), use_step());
    let fragment =
        quick_link(&store.instance, &Settings { embed: false, step, ..store.settings.clone() });
    html! {
        <a href={address() + &fragment.unwrap_or_default()} target="_blank" rel="noopener">
            { "Open in probelab" }
        </a>
    }
}

/// The fragment of a link to this screen. It is `None` while a worker is packing a large graph.
#[hook]
fn use_fragment(store: &Store, embed: bool) -> Option<Result<String, Refusal>> {
    // A step draws the link again.
    use_step();
    let (instance, settings) = on_screen::to_share(store);
    let settings = Settings { embed, ..settings };
    let quick = quick_link(&instance, &settings);
    let slow = use_job(&instance, quick.is_none().then_some(ExportFile(settings, Format::Link)));
    quick.map(Ok).or_else(|| slow.current().map(|link| (**link).clone()))
}

/// A read-only field whose text is selected when it gets the focus, ready to be copied.
pub fn readout(label: &str, text: String) -> Html {
    let onfocus =
        |event: FocusEvent| event.target_unchecked_into::<web_sys::HtmlInputElement>().select();
    html! {
        <label class="wide">
            <span>{ label }</span>
            <input readonly=true value={text} {onfocus} />
        </label>
    }
}

/// Shows the link and the snippet, and copies the link to the clipboard whenever it changes.
#[function_component]
fn ShareSheet() -> Html {
    let store = use_store();
    let is_copied = use_state_eq(|| None);
    let hosted = use_state(String::new);
    let base = if hosted.trim().is_empty() {
        address()
    } else {
        hosted.trim().split('#').next().unwrap_or_default().into()
    };
    let link = use_fragment(&store, false);
    let embedded = use_fragment(&store, true);
    let link = link.map(|link| link.map(|fragment| format!("{base}{fragment}")));
    let copied = is_copied.setter();
    use_effect_with(link.clone(), move |link| {
        if let Some(Ok(link)) = link {
            let done = JsFuture::from(copy(link));
            spawn_local(async move { copied.set(Some(done.await.is_ok())) });
        }
    });
    let save = {
        let store = store.clone();
        button(
            "Save the JSON file",
            Callback::from(move |_| exports::save(&store, Format::Json, false)),
        )
    };
    let link = match link {
        None => return html! { <p>{ "Making the link…" }</p> },
        Some(Err(why)) => return html! { <><p role="alert">{ why.to_string() }</p>{ save }</> },
        Some(Ok(link)) => link,
    };
    let status = match *is_copied {
        Some(true) if on_screen::FOUND.with_borrow(Option::is_some) => {
            "Link copied. It opens the worst graph found so far, with the algorithm that was \
             searched."
        }
        Some(true) if store.settings.view == View::Compare && store.settings.tab == Tab::Search => {
            "Link copied. The search has found no graph yet, so it opens this tab with the graph \
             that is open in Run."
        }
        Some(true) => "Link copied. It opens this graph, with these settings, at this step.",
        Some(false) => "The browser refused the clipboard. Copy the link from here.",
        None => "Copying…",
    };
    let snippet = |fragment: String| {
        format!(
            r#"<iframe src="{}" title="probelab" width="100%" height="720"></iframe>"#,
            escaped(&(base.clone() + &fragment))
        )
    };
    html! {
        <>
            <p role="status" class="strong">{ status }</p>
            { readout("Link", link.clone()) }
            if store.stop.is_some() {
                { readout("Link to the whole deck", base.clone() + &store.deck.link()) }
            }
            if link.len() > SAFE_LENGTH {
                <p>
                    { format!(
                        "This link has {} characters, and some apps cut links after 2,000. The \
                         file is safer.",
                        grouped(link.len() as f64),
                    ) }
                </p>
                { save }
            }
            { embedded.and_then(Result::ok)
                .map(|fragment| readout("To embed it in course notes", snippet(fragment)))
                .unwrap_or_default() }
            if address().starts_with("file:") {
                <label class="wide">
                    <span>
                        { "Others cannot reach this file. Give the address of a hosted \
                           probelab, or have them paste the link into theirs." }
                    </span>
                    <input
                        type="url"
                        placeholder="https://…"
                        onchange={move |event: Event| hosted.set(value_of(&event))}
                    />
                </label>
            }
        </>
    }
}

/// The header's menu for sharing. Opening it copies the link.
#[function_component]
pub fn Share() -> Html {
    html! { <Menu label="Share link"><div class="stack"><ShareSheet /></div></Menu> }
}

/// On a phone, where Share is an item of a menu.
#[function_component]
pub fn ShareDialog() -> Html {
    html! { <Modal title="Share link"><ShareSheet /></Modal> }
}
