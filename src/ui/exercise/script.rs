//! Fills in a policy's decisions from a script.

use super::Editing;
use crate::algorithms::script::{MOST_BYTES, TEMPLATES};
use crate::course::exercises::Exercise;
use crate::jobs::FollowScript;
use crate::ui::browser::value_of;
use crate::ui::kept;
use crate::ui::state::use_store;
use crate::ui::use_job::once;
use crate::ui::widgets::button;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ScriptProps {
    pub exercise: Exercise,
    pub variant: u64,
    pub editing: Editing,
}

/// A folded text area, which starts with greedy, and the button that runs it.
#[function_component]
pub fn ByScript(ScriptProps { exercise, variant, editing }: &ScriptProps) -> Html {
    let (store, key) = (use_store(), format!("{}.script", editing.key));
    let text = use_state(|| kept::read(&key).unwrap_or_else(|| TEMPLATES[0].1.into()));
    // `Ok` says whether the script is running.
    let outcome = use_state(|| Ok::<bool, String>(false));
    let oninput = {
        let text = text.setter();
        move |event: InputEvent| {
            kept::write(&key, &value_of(&event));
            text.set(value_of(&event));
        }
    };
    let run = {
        let (exercise, variant, text) = (*exercise, *variant, (*text).clone());
        let (change, outcome) = (editing.change.clone(), outcome.setter());
        Callback::from(move |_| {
            outcome.set(Ok(true));
            let (change, outcome) = (change.clone(), outcome.clone());
            once(
                &store,
                FollowScript(exercise.id(), variant, text.clone()),
                move |_, decisions| {
                    let entered = decisions.map(|entries| change.emit(entries));
                    outcome.set(entered.map(|()| false).map_err(|why| why.to_string()));
                },
            );
        })
    };
    html! {
        <details class="by-script" aria-busy={(*outcome == Ok(true)).to_string()}>
            <summary>{ "Decide by a script instead" }</summary>
            <p class="caption">
                { "It is called for each arrival v, and returns the options to probe, in order. \
                   v.index counts the earlier arrivals. v.options are the available neighbours, \
                   each with its id (such as \"u1\"), p and w." }
            </p>
            <textarea
                aria-label="Your script"
                spellcheck="false"
                autocapitalize="off"
                autocorrect="off"
                maxlength={(MOST_BYTES / 4).to_string()}
                value={(*text).clone()}
                {oninput}
            />
            { button("Fill in its decisions", run) }
            if let Err(why) = &*outcome { <p class="cause" role="alert">{ why }</p> }
        </details>
    }
}
