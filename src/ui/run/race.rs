//! For a large graph or a long log: what several algorithms have earned so far, on the same arrivals
//! and edge states.

use crate::display::figures::Figure;
use crate::formats::settings::Settings;
use crate::jobs::{ChartRace, Race};
use crate::model::Graph;
use crate::ui::state::use_store;
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::Drawing;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct RaceProps {
    /// How many arrivals have come so far.
    pub arrivals: usize,
    /// Whether there is room for the chart of the budgets too.
    #[prop_or_default]
    pub is_wide: bool,
}

/// Has a worker run the algorithms, and draws their charts with the present moment marked.
#[function_component]
pub fn RaceChart(&RaceProps { arrivals, is_wide }: &RaceProps) -> Html {
    let store = use_store();
    let settings = Settings { edge: None, ..store.settings.of_run() };
    let reply = use_job(&store.instance, Some(ChartRace(settings)));
    let Some(race) = reply.current() else {
        return html! {
            <p class="canvases" aria-busy={(!reply.has_crashed()).to_string()}>
                { if reply.has_crashed() { CRASHED } else { "Running the algorithms…" } }
            </p>
        };
    };
    let labels = ["The weight so far", "What the offline vertices have left"];
    let charts = race.at(arrivals).zip(labels).take(if is_wide { 2 } else { 1 });
    charts
        .map(|(chart, label)| html! { <Drawing figure={Rc::new(Figure::Chart(chart))} {label} /> })
        .collect()
}

/// What stands in place of the graph of a long log.
pub fn plots(graph: &Graph, arrivals: usize) -> Html {
    html! {
        <div class="matrix plots">
            <div class="charts"><RaceChart {arrivals} is_wide=true /></div>
            <p class="caption">{ format!("{} {}", Race::CAPTION, Race::knowledge(graph)) }</p>
        </div>
    }
}
