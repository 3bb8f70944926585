//! The adversary's button: it puts the arrivals in their worst order.

use crate::display::markup::{abridged, plain, plural, pretty};
use crate::jobs::FindWorstOrder;
use crate::model::{Edit, grouped};
use crate::ui::state::{Action, use_store};
use crate::ui::use_job::once;
use std::rc::Rc;
use yew::prelude::*;

/// Has a worker search for the order in which the algorithm earns least, and lists the online
/// vertices in that order. The answer is dropped if the graph has changed meanwhile.
#[function_component]
pub fn WorstOrder() -> Html {
    let (store, is_busy) = (use_store(), use_state_eq(|| false));
    let busy = is_busy.setter();
    let onclick = move |_| {
        let (busy, searched) = (busy.clone(), store.instance.clone());
        busy.set(true);
        once(
            &store,
            FindWorstOrder(store.settings.setup(), store.settings.seed),
            move |store, worst| {
                busy.set(false);
                if !Rc::ptr_eq(&searched, &store.instance) {
                    return;
                }
                let worst = match worst {
                    Ok(worst) => worst,
                    Err(why) => return store.dispatch(Action::Fail(why.to_string())),
                };
                let orders = plural(worst.tried, "order", "orders");
                let how = if worst.is_proved && worst.components > 1 {
                    let components = grouped(worst.components as f64);
                    format!(
                        "This is the worst order, from all orders of each of {components} connected components"
                    )
                } else if worst.is_proved {
                    format!("This is the worst of all {orders}")
                } else {
                    format!("A local search tried {orders}; a worse one may exist. It found")
                };
                let markup = format!(
                    "{how}: {}. The algorithm earns {} in expectation ({}).",
                    abridged(worst.order.iter(), ", "),
                    worst.value.label(3),
                    worst.value.provenance()
                );
                let text = plain(&markup, &store.names, pretty);
                let reorder = Edit::Keep(store.instance.graph.offline().collect(), worst.order);
                store.dispatch(Action::Edit(reorder, None));
                store.dispatch(Action::Say(text));
            },
        );
    };
    html! {
        <button {onclick}>
            { if *is_busy { "Searching…" } else { "Make the order worst" } }
        </button>
    }
}
