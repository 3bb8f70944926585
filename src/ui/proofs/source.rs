//! Which graph a step is about, and the way to another.

use crate::course::{GraphSource, ShownStep};
use crate::formats::examples;
use crate::formats::settings::Settings;
use crate::saving::{Origin, UserGraph};
use crate::ui::gallery::unedited_example;
use crate::ui::state::{Action, Dispatches, Store};
use yew::prelude::*;

fn quiet(text: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet" {onclick}>{ text }</button> }
}

pub fn line(store: &Store, shown: &ShownStep) -> Html {
    let use_case = |case: Option<u32>| {
        store.set(move |settings, _| {
            (settings.case, settings.on_example, settings.knob, settings.edge) =
                (case, false, None, None)
        })
    };
    let (example, is_varied) = match &shown.source {
        GraphSource::Example { name, is_varied } => (examples::find(name), *is_varied),
        GraphSource::Large(name) => (examples::find(name), false),
        _ => (None, false),
    };
    let text = match (&shown.source, example) {
        (GraphSource::Yours, _) => {
            "This runs on your graph. Edit it in Run, and every number follows.".into()
        }
        (_, None) => "This step has a graph of its own.".into(),
        (GraphSource::Large(_), Some(example)) => {
            format!("This runs on the example “{}”.", example.title)
        }
        (_, Some(example)) => {
            // A learner who has never chosen a graph expects no word about the one that a first
            // visit opens.
            let is_chosen =
                unedited_example(store).is_none_or(|open| open.name != examples::ALL[0].name);
            let misfit = shown.unmet.as_ref().filter(|_| is_chosen).map_or(String::new(), |why| {
                format!(" The graph open in Run does not fit: {why}.")
            });
            format!(
                "This runs on {} “{}”.{misfit}",
                if is_varied { "a fresh case like" } else { "the example" },
                example.title
            )
        }
    };
    let is_usable = shown.unmet.is_none() && !matches!(shown.source, GraphSource::Large(_));
    let adopt = |example: &'static examples::Example| {
        let settings = Settings {
            on_example: false,
            algorithm: example.settings().algorithm,
            step: 0,
            ..store.settings.clone()
        };
        let work =
            move |_| Action::Open(UserGraph::new(example.doc(), settings.clone()), Origin::Link);
        quiet("Open that example", store.on(work))
    };
    html! {
        <p class="source caption offstage">
            { text }
            if shown.source == GraphSource::Yours || is_varied {
                { quiet("Use the example", use_case(Some(0))) }
            }
            if example.is_some() && is_usable {
                { quiet("Use my graph", use_case(None)) }
            }
            { example.filter(|_| !is_usable && !is_varied).map(adopt).unwrap_or_default() }
        </p>
    }
}
