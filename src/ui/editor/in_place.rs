//! Retyping a number where it stands in the picture.

use super::{inspector, rules};
use crate::display::markup::Target;
use crate::ui::browser::value_of;
use crate::ui::state::use_store;
use crate::ui::widgets::Input;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

/// A number in the picture that is being retyped, and where it stands.
#[derive(Clone, PartialEq)]
pub struct Spot {
    pub target: Target,
    /// The label of its field in the inspector. `None` for the target's main number.
    pub label: Option<&'static str>,
    /// In pixels from the left and the top of the figure's box.
    pub at: (f64, f64),
}

#[derive(Properties, PartialEq)]
pub struct InPlaceProps {
    pub spot: Spot,
    /// Called once the edit is made or given up.
    pub on_done: Callback<()>,
}

/// A field that lies over the number, and takes the focus.
#[function_component]
pub fn InPlace(InPlaceProps { spot, on_done }: &InPlaceProps) -> Html {
    let store = use_store();
    let node = use_node_ref();
    use_effect_with((node.clone(), spot.clone()), |(node, spot)| {
        let Some(frame) = node.cast::<HtmlElement>() else { return };
        let (left, top) = spot.at;
        _ = frame.style().set_property("left", &format!("{left}px"));
        _ = frame.style().set_property("top", &format!("{top}px"));
        if let Ok(Some(input)) = frame.query_selector("input") {
            _ = input.unchecked_into::<HtmlElement>().focus();
        }
    });
    let mut fields = inspector::fields(&store, spot.target);
    if !fields.is_empty() {
        fields.extend(rules::fields(&store, Some(spot.target)));
    }
    let is_meant = |label: &str| spot.label.is_none_or(|meant| meant == label);
    let Some(field) = fields.into_iter().find(|field| is_meant(field.label)) else {
        return Html::default();
    };
    let done = on_done.clone();
    let commit = Callback::from(move |text: String| {
        field.commit.emit(text)?;
        done.emit(());
        Ok(())
    });
    let unchanged = field.value.clone();
    let on_done = on_done.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" || event.key() == "Enter" && value_of(&event) == unchanged {
            on_done.emit(());
        }
    };
    html! {
        <div class="in-place" ref={node} {onkeydown}>
            <Input
                label={format!("New {}", field.label.to_ascii_lowercase())}
                is_labelled=false
                value={field.value}
                {commit}
            />
        </div>
    }
}
