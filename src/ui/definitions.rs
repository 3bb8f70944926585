//! Pointing at a term or a symbol, or tapping it, shows its definition. In text it carries
//! `data-term`; in a figure the label under the pointer is looked up. The tip lies outside Yew's
//! tree, so this costs no rendering.

use super::browser::{document, window, within};
use crate::display::glossary;
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement};

/// In pixels, between the tip and its term or the window's edge.
const GAP: f64 = 6.0;

/// The element under the pointer that holds a term, and the term's place in the glossary.
fn term_at(event: &Event) -> Option<(Element, usize)> {
    // A tap on a control is meant for the control.
    if event.type_() == "click" && within(event, "button, summary").is_some() {
        return None;
    }
    if let Some(marked) = within(event, "[data-term]") {
        return marked.get_attribute("data-term")?.parse().ok().map(|entry| (marked, entry));
    }
    let label = within(event, "svg text")?;
    glossary::first_term(&label.text_content()?).map(|(_, entry)| (label, entry))
}

/// Puts the tip above the term under the pointer, or below it if there is no room. Without a term,
/// hides the tip.
fn show(tip: &HtmlElement, event: &Event) -> Option<()> {
    tip.set_hidden(true);
    let (source, at) = term_at(event)?;
    let entry = glossary::entries().get(at)?;
    tip.first_element_child()?.set_text_content(Some(entry.name));
    tip.last_element_child()?.set_text_content(Some(entry.definition));
    tip.set_hidden(false);
    let term = source.get_bounding_client_rect();
    let tip_box = tip.get_bounding_client_rect();
    let window_width = window().inner_width().ok()?.as_f64()?;
    let left = term.left().min(window_width - tip_box.width() - GAP).max(GAP);
    let top = if term.top() > tip_box.height() + 2.0 * GAP {
        term.top() - tip_box.height() - GAP
    } else {
        term.bottom() + GAP
    };
    tip.style().set_property("translate", &format!("{left}px {top}px")).ok()
}

/// Listens for as long as the page lives. Returns `None` if the page has no element for the tip.
pub fn install() -> Option<()> {
    let tip: HtmlElement = document().get_element_by_id("definition")?.unchecked_into();
    for name in ["pointerover", "click", "keydown", "scroll"] {
        let tip = tip.clone();
        let listen = move |event: &Event| match name {
            "pointerover" | "click" => _ = show(&tip, event),
            _ => tip.set_hidden(true),
        };
        EventListener::new_with_options(
            &document(),
            name,
            EventListenerOptions::run_in_capture_phase(),
            listen,
        )
        .forget();
    }
    Some(())
}
