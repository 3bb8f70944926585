//! A scene as SVG elements. Each layer and each group is a component, so a step redraws only those
//! that it changes.

use crate::display::figures::{Group, Mark, Shape, svg};
use crate::display::markup::joined;
use yew::prelude::*;
use yew::virtual_dom::{Key, VTag};

/// The SVG element for one mark, coloured by the variables of the style sheet.
pub fn mark(mark: &Mark, class: Option<&'static str>) -> Html {
    let svg::Element { tag, attributes, text } = svg::element(mark, |ink| ink.variable().into());
    let mut node = VTag::new(tag);
    for (key, value) in attributes {
        node.add_attribute(key, value);
    }
    if let Some(class) = class {
        node.add_attribute("class", class.to_owned());
    }
    // The space keeps words apart for a screen reader.
    node.add_children(text.map(|text| Html::from(format!("{text} "))));
    node.into()
}

#[derive(Properties, PartialEq)]
struct MarkGroupProps {
    group: Group,
    is_live: bool,
}

/// One part of a figure. In a figure that takes gestures, a part with a label is a button.
#[function_component]
fn MarkGroup(MarkGroupProps { group, is_live }: &MarkGroupProps) -> Html {
    let is_button = *is_live && !group.label.is_empty();
    // An edge's path is drawn a second time, so that the pointer can reach it more easily.
    let is_labelled_edge = !group.label.is_empty() && group.token.starts_with('e');
    let reach =
        group.marks.last().filter(|last| is_labelled_edge && matches!(last.shape, Shape::Path(_)));
    // For voice control, a button's name starts with what is written on it.
    let written = group.marks.iter().filter_map(|mark| {
        if let Shape::Text { text, .. } = &mark.shape { Some(text) } else { None }
    });
    let name = is_button.then(|| joined(written.chain([&group.label]), " "));
    let (quantity, value) =
        group.hook.as_ref().map(|(name, value)| (name.clone(), value.to_string())).unzip();
    let transform = group.slides_from.map(|(x, y)| format!("translate({} {})", x as i32, y as i32));
    html! {
        <g
            data-is={(!group.token.is_empty()).then(|| group.token.clone())}
            data-shows={(!group.term.is_empty()).then_some(group.term)}
            class={group.slides_from.map(|_| "slides")}
            {transform}
            data-quantity={quantity}
            data-value={value}
            role={is_button.then_some("button")}
            tabindex={is_button.then_some("0")}
            aria-label={name}
        >
            { reach.map(|path| mark(path, Some("reach"))).unwrap_or_default() }
            { for group.marks.iter().map(|shape| mark(shape, None)) }
        </g>
    }
}

#[derive(Properties, PartialEq)]
struct LayerProps {
    groups: Vec<Group>,
    is_live: bool,
}

#[function_component]
fn Layer(LayerProps { groups, is_live }: &LayerProps) -> Html {
    // Labels come and go, and the parts that can have the focus must keep their elements meanwhile.
    // So the labelled groups and the others are counted apart, and get even and odd keys.
    let mut counts = [0, 0];
    let part = |group: &Group| {
        let kind = usize::from(group.label.is_empty());
        counts[kind] += 1;
        // A part that slides gets a new element for each match, which starts its animation.
        let key = if group.slides_from.is_some() {
            Key::from(format!("{}{}", group.token, group.term))
        } else {
            (2 * counts[kind] + kind).into()
        };
        html! { <MarkGroup {key} group={group.clone()} is_live={*is_live} /> }
    };
    groups.iter().map(part).collect()
}

/// A scene's layers, from the bottom up. `is_live` says whether the figure takes gestures.
pub fn layers(layers: Vec<Vec<Group>>, is_live: bool) -> Html {
    layers
        .into_iter()
        .enumerate()
        .map(|(at, groups)| html! { <Layer key={at} {groups} {is_live} /> })
        .collect()
}

#[derive(Properties, PartialEq)]
pub struct BackdropProps {
    pub marks: Vec<Mark>,
    pub view_box: String,
}

/// An element of its own, whose pixels the browser keeps while the picture above it changes.
#[function_component]
pub fn Backdrop(BackdropProps { marks, view_box }: &BackdropProps) -> Html {
    html! {
        <svg class="backdrop" aria-hidden="true" viewBox={view_box.clone()}>
            { for marks.iter().map(|shape| mark(shape, None)) }
        </svg>
    }
}
