//! The Compare view: all algorithms on this graph, a ratio along a parameter, and the hunt for a
//! bad instance.

mod algorithms;
mod differences;
pub mod histogram;
mod search;
mod sweep;

use super::pickers;
use super::state::{Dispatches, use_store};
use super::widgets::check;
use crate::formats::settings::Tab;
use yew::prelude::*;

/// The row of tabs, and the chosen tab below it.
#[function_component]
pub fn CompareView() -> Html {
    let store = use_store();
    let set_others = store.set(|settings, is_on| settings.others = is_on);
    let tab = |&tab: &Tab| {
        html! {
            <button
                class="tab"
                aria-pressed={(tab == store.settings.tab).to_string()}
                onclick={store.set(move |settings, _| settings.tab = tab)}
            >
                { tab.title() }
            </button>
        }
    };
    html! {
        <div class="view long-view">
            <div class="card controls">
                <div class="row">
                    { for Tab::ALL.iter().map(tab) }
                    if store.settings.tab == Tab::Algorithms {
                        { pickers::arrival(&store) }
                        if !store.instance.graph.has_capacities_or_budgets() {
                            { check("Add other papers’ algorithms", store.settings.others, set_others) }
                        }
                        <span class="caption title">{ &store.instance.doc.title }</span>
                        { pickers::edit_button(&store) }
                    }
                </div>
            </div>
            { match store.settings.tab {
                Tab::Algorithms => html! { <algorithms::Algorithms /> },
                Tab::Sweep => html! { <sweep::SweepTab /> },
                Tab::Search => html! { <search::SearchTab /> },
            } }
        </div>
    }
}
