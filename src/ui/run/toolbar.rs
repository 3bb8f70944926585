//! Above the graph: which graph, algorithm and arrival model are in play. A phone folds the choices
//! into one menu.

use crate::ui::browser::use_is_phone;
use crate::ui::pickers;
use crate::ui::state::{Action, Dialog, Dispatches, use_store};
use crate::ui::widgets::Menu;
use yew::prelude::*;

/// The graph's name with the pickers. While presenting, it only names what is chosen.
#[function_component]
pub fn Toolbar() -> Html {
    let (store, is_phone) = (use_store(), use_is_phone());
    let name = store.name().unwrap_or("Your graph");
    let settings = &store.settings;
    let setup = format!("{} · {}", settings.algorithm.title(), settings.arrival.title());
    let choices = html! { <>{ pickers::algorithm(&store) }{ pickers::arrival(&store) }</> };
    if store.is_presenting {
        return html! {
            <header class="toolbar"><h2>{ name }</h2><p class="onstage">{ setup }</p></header>
        };
    }
    if is_phone {
        return html! {
            <header class="toolbar">
                <h2>{ name }</h2>
                <Menu label={setup} name="Algorithm and arrival model" class="opens">
                    <div class="stack">
                        { choices }
                        { pickers::options(&store) }
                        <pickers::GuaranteeInFull />
                        { pickers::edit_button(&store) }
                    </div>
                </Menu>
            </header>
        };
    }
    let examples = store.on(|_| Action::Show(Some(Dialog::Examples)));
    html! {
        <>
            <header class="toolbar">
                <h2>
                    <button class="opens" title="Choose another example" onclick={examples}>
                        { name }
                    </button>
                </h2>
                { pickers::edit_button(&store) }
                <div class="row last">{ choices }</div>
            </header>
            { pickers::options(&store) }
        </>
    }
}
