//! The Bounds view: every bound and benchmark in its order, and one LP opened up.

mod ladder;
mod opened;

use super::state::{Dispatches, Same, use_store};
use super::use_job::{CRASHED, use_job};
use super::widgets::{button, card, named};
use super::{exports, pickers};
use crate::jobs::{Format, ReportLp};
use crate::lp::Bound;
use yew::prelude::*;

/// The order of the bounds, beside the chosen LP and its solution on the user's graph.
#[function_component]
pub fn BoundsView() -> Html {
    let store = use_store();
    let (bound, arrival) = (store.settings.bound, store.settings.arrival);
    let reply = use_job(&store.instance, Some(ReportLp(bound, arrival)));
    let waiting = |text: &str| {
        html! {
            <div class="column">
                { opened::formulation(&store) }
                { card("", "On this graph", Html::default(), html! { <p>{text}</p> }) }
            </div>
        }
    };
    let details = match reply.current() {
        Some(report) => match &**report {
            Ok(_) => html! { <opened::Opened report={Same(report.clone())} /> },
            Err(why) => waiting(&why.to_string()),
        },
        None => waiting(if reply.has_crashed() { CRASHED } else { "Solving…" }),
    };
    let set_bound = store.set(|settings, bound| settings.bound = bound);
    let is_offered = |&other: &Bound| {
        other == bound || store.instance.graph.rules().without(other.rules()).is_empty()
    };
    let offered: Vec<Bound> = Bound::ALL.iter().copied().filter(is_offered).collect();
    let export = {
        let store = store.clone();
        button("Export this LP", Callback::from(move |_| exports::save(&store, Format::Lp, false)))
    };
    html! {
        <div class="view long-view">
            <div class="card controls">
                <div class="row">
                    { pickers::arrival(&store) }
                    { named!("LP to open", offered, bound, set_bound) }
                    { export }
                    <span class="caption title">{ &store.instance.doc.title }</span>
                    { pickers::edit_button(&store) }
                </div>
            </div>
            <div class="thirds"><ladder::LadderColumn />{ details }</div>
        </div>
    }
}
