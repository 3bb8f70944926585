//! Measures an element, and measures it again whenever it is resized.

use crate::ui::browser::window;
use gloo_timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// Figures are laid out for this font size, and grow with the page's.
const BASE_FONT: f64 = 15.0;

/// The element's computed font size, in pixels.
fn font_size(element: &Element) -> Option<f64> {
    let style = window().get_computed_style(element).ok()??;
    let size = style.get_property_value("font-size").ok()?;
    size.trim_end_matches("px").parse().ok()
}

/// Returns the element's width and height in pixels, and its font size over [`BASE_FONT`]. Until it
/// has been measured, they are 0, 0 and 1. The component renders again when they change.
#[hook]
pub fn use_size(node: &NodeRef) -> (f64, f64, f64) {
    let size = use_state_eq(|| (0.0, 0.0, 1.0));
    let setter = size.setter();
    use_effect_with(node.clone(), move |node| {
        let watch = node.cast::<Element>().and_then(|element| {
            let watched = element.clone();
            let measure = move || {
                let zoom = font_size(&watched).unwrap_or(BASE_FONT) / BASE_FONT;
                let width = f64::from(watched.client_width());
                let height = f64::from(watched.client_height());
                setter.set((width, height, zoom));
            };
            measure();
            // Drawing inside the observer's own callback could resize the box again, which browsers
            // report as an error.
            let closure = Closure::<dyn Fn()>::new(move || {
                Timeout::new(0, measure.clone()).forget();
            });
            let observer = ResizeObserver::new(closure.as_ref().unchecked_ref()).ok()?;
            observer.observe(&element);
            Some((observer, closure))
        });
        move || {
            // The closure must live for as long as the observer may call it.
            if let Some((observer, _closure)) = watch {
                observer.disconnect();
            }
        }
    });
    *size
}
