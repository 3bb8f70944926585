//! Pointing at something lights it up everywhere. An element says what it is in `data-is`, and what
//! it is about in `data-refs`. A symbol in a formula `data-lights` what `data-shows` that term.
//! The mark is an attribute that Yew does not manage, so this costs no rendering.

use super::browser::{document, within};
use crate::display::markup::joined;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

fn each(selector: &str, act: impl Fn(&Element)) {
    let Ok(found) = document().query_selector_all(selector) else { return };
    for node in (0..found.length()).filter_map(|at| found.item(at)) {
        act(node.unchecked_ref());
    }
}

fn light_all(selector: &str) {
    each(selector, |element| _ = element.set_attribute("data-lit", ""));
}

/// Moves the light to whatever the event's target is, or is about.
fn light(event: &Event) {
    each("[data-lit]", |element| _ = element.remove_attribute("data-lit"));
    if let Some(term) =
        within(event, "[data-lights]").and_then(|symbol| symbol.get_attribute("data-lights"))
    {
        return light_all(&format!("[data-shows='{term}']"));
    }
    let Some(source) = within(event, "[data-is], [data-refs]") else { return };
    if let Some(token) = source.get_attribute("data-is") {
        light_all(&format!("[data-is='{token}'], [data-refs~='{token}']"));
    } else {
        let refs = source.get_attribute("data-refs").unwrap_or_default();
        let selectors = refs.split_whitespace().map(|token| format!("[data-is='{token}']"));
        light_all(&joined(selectors, ","));
    }
}

/// Follows the pointer and the focus for as long as the page lives.
pub fn install() {
    for name in ["pointerover", "focusin"] {
        EventListener::new(&document(), name, light).forget();
    }
}
