//! For a large graph: the weight that several algorithms have matched so far, on the same arrivals
//! and edge states.

use crate::display::figures::{Figure, Ink};
use crate::formats::settings::Settings;
use crate::jobs::ChartRace;
use crate::ui::state::use_store;
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::Drawing;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct RaceProps {
    /// How many arrivals have come so far.
    pub arrivals: usize,
}

/// Has a worker run the algorithms, and draws their chart with the present moment marked.
#[function_component]
pub fn RaceChart(&RaceProps { arrivals }: &RaceProps) -> Html {
    let store = use_store();
    let settings = Settings { edge: None, ..store.settings.of_run() };
    let reply = use_job(&store.instance, Some(ChartRace(settings)));
    let Some(chart) = reply.current() else {
        return html! {
            <p class="canvases" aria-busy="true">
                { if reply.has_crashed() { CRASHED } else { "Running the algorithms…" } }
            </p>
        };
    };
    let chart = (**chart).clone().marking(arrivals as f64, "now", Ink::Beta);
    html! { <Drawing figure={Rc::new(Figure::Chart(chart))} label="The weight so far" /> }
}
