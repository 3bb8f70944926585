//! For a large graph: the weight that several algorithms have matched so far, on the same arrivals
//! and coins.

use crate::display::figures::{Figure, Ink};
use crate::jobs::ChartRace;
use crate::ui::state::use_store;
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::Drawing;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct RaceProps {
    /// How many have come.
    pub arrivals: usize,
}

#[function_component]
pub fn RaceChart(&RaceProps { arrivals }: &RaceProps) -> Html {
    let store = use_store();
    let reply = use_job(
        &store.instance,
        Some(ChartRace(crate::formats::settings::Settings {
            edge: None,
            ..store.settings.of_run()
        })),
    );
    match reply.current() {
        Some(chart) => {
            let figure = Rc::new(Figure::Chart((**chart).clone().marking(
                arrivals as f64,
                "now",
                Ink::Beta,
            )));
            html! { <Drawing {figure} label="The weight so far" /> }
        }
        None => {
            html! {
                <p class="canvases" aria-busy="true">
                    { if reply.has_crashed() { CRASHED } else { "Running the algorithms…" } }
                </p>
            }
        }
    }
}
