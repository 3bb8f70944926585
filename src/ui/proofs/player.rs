//! A button that moves a step's slider from its start to its end.

use crate::ui::state::{Dispatches, use_store};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

/// In milliseconds, from one drawn frame to asking for the next.
const PAUSE: u32 = 60;

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    /// The least and largest value, and the step.
    pub range: (f64, f64, f64),
    /// As drawn, so a slow machine plays slowly and skips nothing.
    pub value: f64,
}

#[function_component]
pub fn Player(&PlayerProps { range: (start, end, step), value }: &PlayerProps) -> Html {
    let (store, from) = (use_store(), use_state(|| None));
    let turn = store.set(|settings, knob| settings.knob = Some(knob));
    // Pressed at the end, it is playing although the start is not drawn yet.
    let is_rewinding = *from == Some(end) && store.settings.knob == Some(start);
    let is_playing = from.is_some() && (value < end || is_rewinding);
    use_effect_with((is_playing, value), {
        let (turn, from) = (turn.clone(), from.setter());
        move |&(is_playing, value)| {
            let timer = (is_playing && value < end)
                .then(|| Timeout::new(PAUSE, move || turn.emit(value + step)));
            if !is_playing {
                from.set(None);
            }
            || drop(timer)
        }
    });
    let onclick = Callback::from(move |_| {
        if !is_playing && value >= end {
            turn.emit(start);
        }
        from.set((!is_playing).then_some(value));
    });
    html! { <button class="play" {onclick}>{ if is_playing { "Pause" } else { "Play" } }</button> }
}
