//! Menus and dialogs.

use crate::ui::browser::{use_window_event, within};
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

#[function_component]
pub fn Menu(MenuProps { label, name, class, children }: &MenuProps) -> Html {
    let (is_open, node, opener) = (use_state_eq(|| false), use_node_ref(), use_node_ref());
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
                _ = opener.cast::<HtmlElement>().filter(|_| is_inside).map(|opener| opener.focus());
            }
        })
    };
    use_window_event("pointerdown", close.clone());
    use_window_event("focusin", close.clone());
    use_window_event("click", close.clone());
    use_window_event("keydown", close);
    let toggle = is_open.clone();
    html! {
        <div class="menu" ref={node}>
            <button
                ref={opener}
                class={*class}
                aria-label={name.as_ref().map(|name| if label.len() > 3 { format!("{name}: {label}").into() } else { name.clone() })}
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

#[function_component]
pub fn Modal(ModalProps { title, children }: &ModalProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    use_effect_with(node.clone(), |node| {
        let (dialog, opener) =
            (node.cast::<HtmlDialogElement>(), crate::ui::browser::document().active_element());
        // A button in a menu is gone once the menu has closed, so the focus returns to the menu's
        // own button.
        let menu = opener.as_ref().and_then(|opener| opener.closest(".menu").ok()?);
        let opener = menu.and_then(|menu| menu.first_element_child()).or(opener);
        _ = dialog.as_ref().map(HtmlDialogElement::show_modal);
        move || {
            dialog.iter().for_each(HtmlDialogElement::close);
            _ = opener
                .and_then(|opener| opener.dyn_into::<HtmlElement>().ok())
                .map(|opener| opener.focus());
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
