//! Pointing at something lights it up everywhere. An element says what it is in `data-is`, and what
//! it is about in `data-refs`. A symbol in a formula `data-lights` what `data-shows` that term.
//! The mark is an attribute that Yew does not manage, so this costs no rendering.

use super::browser::{document, within};
use crate::display::markup::joined;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

fn each(selector: &str, act: impl Fn(&Element)) {
    if let Ok(found) = document().query_selector_all(selector) {
        (0..found.length())
            .filter_map(|at| found.item(at))
            .for_each(|node| act(node.unchecked_ref()));
    }
}

fn light(event: &Event) {
    each("[data-lit]", |element| _ = element.remove_attribute("data-lit"));
    if let Some(term) =
        within(event, "[data-lights]").and_then(|symbol| symbol.get_attribute("data-lights"))
    {
        return each(&format!("[data-shows='{term}']"), |element| {
            _ = element.set_attribute("data-lit", "")
        });
    }
    let Some(source) = within(event, "[data-is], [data-refs]") else { return };
    let selector = match (source.get_attribute("data-is"), source.get_attribute("data-refs")) {
        (Some(own), _) => format!("[data-is='{own}'], [data-refs~='{own}']"),
        (_, refs) => joined(
            refs.unwrap_or_default().split_whitespace().map(|token| format!("[data-is='{token}']")),
            ",",
        ),
    };
    each(&selector, |element| _ = element.set_attribute("data-lit", ""));
}

pub fn install() {
    ["pointerover", "focusin"]
        .into_iter()
        .for_each(|name| EventListener::new(&document(), name, light).forget());
}
