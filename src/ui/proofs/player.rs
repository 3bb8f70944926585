//! A button that moves a step's slider from its start to its end.

use crate::ui::state::{Dispatches, use_store};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

/// The milliseconds between drawing one frame and asking for the next.
const PAUSE: u32 = 60;

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    /// The least and largest value, and the step.
    pub range: (f64, f64, f64),
    /// The value as drawn. Playing goes on from it, so a slow machine plays slowly and skips
    /// nothing.
    pub value: f64,
}

/// Plays or pauses the slider. Pressed at the end, it starts again from the beginning.
#[function_component]
pub fn Player(&PlayerProps { range: (start, end, step), value }: &PlayerProps) -> Html {
    let store = use_store();
    // The value at which Play was pressed, or `None` while paused.
    let pressed_at = use_state(|| None);
    let set_knob = store.set(|settings, knob| settings.knob = Some(knob));
    // Pressed at the end, it is playing although the start is not drawn yet.
    let is_rewinding = *pressed_at == Some(end) && store.settings.knob == Some(start);
    let is_playing = pressed_at.is_some() && (value < end || is_rewinding);
    use_effect_with((is_playing, value), {
        let (set_knob, pressed_at) = (set_knob.clone(), pressed_at.setter());
        move |&(is_playing, value)| {
            let timer = (is_playing && value < end)
                .then(|| Timeout::new(PAUSE, move || set_knob.emit(value + step)));
            if !is_playing {
                pressed_at.set(None);
            }
            || drop(timer)
        }
    });
    let onclick = Callback::from(move |_| {
        if !is_playing && value >= end {
            set_knob.emit(start);
        }
        pressed_at.set((!is_playing).then_some(value));
    });
    html! { <button class="play" {onclick}>{ if is_playing { "Pause" } else { "Play" } }</button> }
}
