//! Buttons, pickers, sliders and checked text fields.

use crate::model::Cause;
use crate::ui::browser::value_of;
use std::sync::atomic::{AtomicU32, Ordering};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

/// A button in the ordinary style.
pub fn button(text: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button {onclick}>{ text }</button> }
}

/// A button that stands out as the main thing to do.
pub fn primary(text: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="primary" {onclick}>{ text }</button> }
}

/// Passes on only the first click of a double click. A button that removes something needs this,
/// since the second click would meet whatever has taken its place.
pub fn single_click(onclick: Callback<MouseEvent>) -> Callback<MouseEvent> {
    Callback::from(move |event: MouseEvent| {
        if event.detail() <= 1 {
            onclick.emit(event);
        }
    })
}

/// A labelled check box. `on_change` receives its new state.
pub fn check(label: &str, checked: bool, on_change: Callback<bool>) -> Html {
    html! {
        <label class="check">
            <input type="checkbox" {checked} onchange={on_change.reform(move |_| !checked)} />
            { label }
        </label>
    }
}

/// A labelled slider. `on_input` receives every value during a drag, and `on_release` the end of
/// the drag.
pub fn slider(
    label: &str,
    (min, max, step): (f64, f64, f64),
    value: f64,
    on_input: Callback<f64>,
    on_release: Option<Callback<Event>>,
) -> Html {
    let oninput =
        on_input.reform(move |event: InputEvent| value_of(&event).parse().unwrap_or(value));
    html! {
        <label class="slider">
            <span>{ label }</span>
            <input
                type="range"
                min={min.to_string()}
                max={max.to_string()}
                step={step.to_string()}
                value={value.to_string()}
                {oninput}
                onchange={on_release}
            />
        </label>
    }
}

/// A picker's options, each as the name that is reported and the title that is shown.
type Options = Vec<(&'static str, &'static str)>;

/// A heading and its options, whose text may be the user's.
type Group = (&'static str, Vec<[AttrValue; 2]>);

#[derive(Properties, PartialEq)]
struct SelectProps {
    label: String,
    groups: Vec<Group>,
    value: String,
    on_change: Callback<String>,
}

#[function_component]
fn Select(SelectProps { label, groups, value, on_change }: &SelectProps) -> Html {
    let node = use_node_ref();
    // Once a user has picked, the browser ignores the `selected` attribute.
    use_effect({
        let (node, value) = (node.clone(), value.clone());
        move || {
            if let Some(select) = node.cast::<HtmlSelectElement>() {
                select.set_value(&value);
            }
        }
    });
    let group = |(heading, options): &Group| {
        let option = |[name, title]: &[AttrValue; 2]| {
            html! {
                <option value={name.clone()} selected={name == value}>{ title }</option>
            }
        };
        let options: Html = options.iter().map(option).collect();
        if heading.is_empty() {
            options
        } else {
            html! { <optgroup label={*heading}>{ options }</optgroup> }
        }
    };
    html! {
        <select
            ref={node}
            aria-label={label.clone()}
            onchange={on_change.reform(|event| value_of(&event))}
        >
            { for groups.iter().map(group) }
        </select>
    }
}

/// A drop-down list. `value` is the chosen option's name, and only a screen reader gets `label`.
pub fn select(label: &str, options: Options, value: &str, on_change: Callback<String>) -> Html {
    grouped_select(label, vec![("", options)], value, on_change)
}

/// A [`select`] whose options come in groups under headings. A group with an empty heading is
/// listed without one.
pub fn grouped_select(
    label: &str,
    groups: Vec<(&'static str, Options)>,
    value: &str,
    on_change: Callback<String>,
) -> Html {
    let group = |(heading, options): (&'static str, Options)| {
        (heading, options.into_iter().map(|(name, title)| [name.into(), title.into()]).collect())
    };
    let groups: Vec<Group> = groups.into_iter().map(group).collect();
    html! { <Select label={label.to_owned()} {groups} value={value.to_owned()} {on_change} /> }
}

/// A [`select`] among names that the user's file has.
pub fn select_name(
    label: &str,
    names: &[String],
    value: &str,
    on_change: Callback<String>,
) -> Html {
    let groups =
        vec![("", names.iter().map(|name| [name, name].map(|text| text.clone().into())).collect())];
    html! { <Select label={label.to_owned()} {groups} value={value.to_owned()} {on_change} /> }
}

/// A picker for some variants of a named enum.
macro_rules! named {
    ($label:expr, $variants:expr, $value:expr, $on_change:expr $(,)?) => {{
        let (value, variants) = ($value, $variants);
        let options = variants.iter().map(|variant| (variant.name(), variant.title())).collect();
        $crate::ui::widgets::select(
            $label,
            options,
            value.name(),
            $on_change.reform(move |name: String| name.parse().unwrap_or(value)),
        )
    }};
}
pub(crate) use named;

#[derive(Properties, PartialEq)]
pub struct InputProps {
    pub label: String,
    pub value: String,
    /// Accepts the text, or says what is wrong with it.
    pub commit: Callback<String, Result<(), Cause>>,
    /// Whether the label is visible. A screen reader gets it either way.
    #[prop_or(true)]
    pub is_labelled: bool,
    #[prop_or_default]
    pub placeholder: String,
    #[prop_or_default]
    pub class: &'static str,
    #[prop_or_default]
    pub onpaste: Option<Callback<Event>>,
}

/// What has been typed into an [`Input`] and not accepted.
#[derive(PartialEq)]
struct TypedText {
    /// The field's label and value when it was typed. It is shown only while they stay the same.
    base: (String, String),
    text: String,
    /// Why it was refused, if it was.
    cause: Option<String>,
}

/// A text field that commits on Enter or on leaving. A refused text stays, marked, with its cause
/// beside it.
#[function_component]
pub fn Input(props: &InputProps) -> Html {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let id = use_memo((), |()| format!("field-{}", COUNT.fetch_add(1, Ordering::Relaxed)));
    let draft = use_state_eq(|| None::<TypedText>);
    let base = (props.label.clone(), props.value.clone());
    let (text, cause) = match &*draft {
        Some(typed) if typed.base == base => (typed.text.clone(), typed.cause.clone()),
        _ => (props.value.clone(), None),
    };
    let oninput = {
        let (draft, base) = (draft.setter(), base.clone());
        move |event: InputEvent| {
            draft.set(Some(TypedText { base: base.clone(), text: value_of(&event), cause: None }))
        }
    };
    let onchange = {
        let (draft, commit) = (draft.setter(), props.commit.clone());
        move |event: Event| match commit.emit(value_of(&event)) {
            Ok(()) => draft.set(None),
            Err(Cause(cause)) => {
                let text = value_of(&event);
                draft.set(Some(TypedText { base: base.clone(), text, cause: Some(cause) }));
            }
        }
    };
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            draft.set(None);
        }
    };
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    let is_refused = cause.is_some();
    let alert = cause.map(|cause| {
        html! { <span id={(*id).clone()} class="cause" role="alert">{ cause }</span> }
    });
    html! {
        <span class={classes!("field", props.class)}>
            <label>
                <span class={(!props.is_labelled).then_some("hidden")}>{ &props.label }</span>
                <input
                    value={text}
                    placeholder={props.placeholder.clone()}
                    autocomplete="off"
                    spellcheck="false"
                    {oninput}
                    {onchange}
                    {onkeydown}
                    {onfocus}
                    onpaste={props.onpaste.clone()}
                    aria-invalid={is_refused.then_some("true")}
                    aria-describedby={is_refused.then(|| (*id).clone())}
                />
            </label>
            { alert.unwrap_or_default() }
        </span>
    }
}
