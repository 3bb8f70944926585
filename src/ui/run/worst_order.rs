//! The adversary's button: it puts the arrivals in their worst order.

use crate::display::markup::{abridged, plural};
use crate::jobs::FindWorstOrder;
use crate::model::Edit;
use crate::ui::state::{Action, use_store};
use crate::ui::use_job::once;
use std::rc::Rc;
use yew::prelude::*;

#[function_component]
pub fn WorstOrder() -> Html {
    let (store, is_busy) = (use_store(), use_state_eq(|| false));
    let busy = is_busy.setter();
    let onclick = move |_| {
        let (busy, searched) = (busy.clone(), store.instance.clone());
        busy.set(true);
        once(&store, FindWorstOrder(store.settings.setup()), move |store, worst| {
            busy.set(false);
            let worst = match worst {
                _ if !Rc::ptr_eq(&searched, &store.instance) => return,
                Ok(worst) => worst,
                Err(why) => return store.dispatch(Action::Fail(why.to_string())),
            };
            let how = if worst.is_proved {
                format!("This is the worst of all {}", plural(worst.tried, "order", "orders"))
            } else {
                format!(
                    "A local search tried {}; a worse one may exist. It found",
                    plural(worst.tried, "order", "orders")
                )
            };
            let text = crate::display::markup::plain(
                &format!(
                    "{how}: {}. The algorithm earns {} in expectation ({}).",
                    abridged(worst.order.iter(), ", "),
                    worst.value.label(3),
                    worst.value.provenance()
                ),
                &store.names,
                crate::display::markup::pretty,
            );
            store.dispatch(Action::Edit(
                Edit::Keep(store.instance.graph.offline().collect(), worst.order),
                None,
            ));
            store.dispatch(Action::Say(text));
        });
    };
    html! {
        <button {onclick}>
            { if *is_busy { "Searching…" } else { "Make the order worst" } }
        </button>
    }
}
