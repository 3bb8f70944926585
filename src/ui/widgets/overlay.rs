//! Menus and dialogs.

use crate::ui::browser::{document, use_window_event, within};
use crate::ui::state::{Action, Dispatches, use_store};
use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, HtmlElement, Node};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: AttrValue,
    /// For a screen reader, where the label is a sign or does not say what the menu is for.
    #[prop_or_default]
    pub name: Option<AttrValue>,
    #[prop_or_default]
    pub class: &'static str,
    /// Made only while the menu is open. A click on an `.item` closes it.
    pub children: Html,
}

/// A button that opens a sheet. Escape closes it, and so does a press or the focus outside it.
#[function_component]
pub fn Menu(MenuProps { label, name, class, children }: &MenuProps) -> Html {
    let is_open = use_state_eq(|| false);
    let node = use_node_ref();
    let opener = use_node_ref();
    let close = {
        let (is_open, node, opener) = (is_open.clone(), node.clone(), opener.clone());
        Callback::from(move |event: Event| {
            let is_inside = node.get().is_some_and(|menu| {
                menu.contains(event.target().as_ref().and_then(|target| target.dyn_ref::<Node>()))
            });
            let is_done = match event.dyn_ref::<KeyboardEvent>() {
                Some(press) => press.key() == "Escape",
                None if event.type_() == "click" => is_inside && within(&event, ".item").is_some(),
                None => !is_inside,
            };
            if *is_open && is_done {
                is_open.set(false);
                if is_inside && let Some(opener) = opener.cast::<HtmlElement>() {
                    _ = opener.focus();
                }
            }
        })
    };
    use_window_event("pointerdown", close.clone());
    use_window_event("focusin", close.clone());
    use_window_event("click", close.clone());
    use_window_event("keydown", close);
    let toggle = is_open.clone();
    // A label of up to three bytes is a sign such as ⋯, which is not worth reading out.
    let spoken = match name {
        Some(name) if label.len() > 3 => Some(format!("{name}: {label}").into()),
        _ => name.clone(),
    };
    html! {
        <div class="menu" ref={node}>
            <button
                ref={opener}
                class={*class}
                aria-label={spoken}
                title={name.clone()}
                aria-expanded={is_open.to_string()}
                onclick={move |_| toggle.set(!*toggle)}
            >
                { label }
            </button>
            if *is_open { <div class="sheet">{ children.clone() }</div> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct ModalProps {
    pub title: String,
    pub children: Html,
}

/// A modal dialog, open for as long as it is mounted. Close and Escape clear the store's dialog,
/// and the focus then returns to where it was.
#[function_component]
pub fn Modal(ModalProps { title, children }: &ModalProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>();
        let opener = document().active_element();
        // A button in a menu is gone once the menu has closed, so the focus returns to the menu's
        // own button.
        let menu = opener.as_ref().and_then(|opener| opener.closest(".menu").ok()?);
        let opener = menu.and_then(|menu| menu.first_element_child()).or(opener);
        if let Some(dialog) = &dialog {
            _ = dialog.show_modal();
        }
        move || {
            if let Some(dialog) = dialog {
                dialog.close();
            }
            if let Some(opener) = opener.and_then(|opener| opener.dyn_into::<HtmlElement>().ok()) {
                _ = opener.focus();
            }
        }
    });
    html! {
        <dialog ref={node} aria-label={title.clone()} oncancel={store.on(|_| Action::Show(None))}>
            <header>
                <h2>{ title }</h2>
                <button onclick={store.on(|_| Action::Show(None))}>{ "Close" }</button>
            </header>
            { children.clone() }
        </dialog>
    }
}
