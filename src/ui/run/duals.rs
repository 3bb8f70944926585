//! The charging of this run so far, and the chosen edge's critical time or rank.

use crate::analysis::duals::charging;
use crate::jobs::PlayedRun;
use crate::model::{fixed, short};
use crate::run::Frame;
use crate::ui::state::Store;
use crate::ui::widgets::{card, defined, rich};
use yew::prelude::*;

/// Stands in place of the numbers until the first match.
const PURPOSE: &str = "To prove that the algorithm does well, we will share each match between \
                       its two ends, as the dual variables {a|α} and {b|β}.";

fn identity(played: &PlayedRun, frame: &Frame) -> String {
    let made = || played.charges.iter().filter(|charge| charge.event < frame.cursor);
    let (alpha, beta) =
        made().fold((0.0, 0.0), |(alpha, beta), charge| (alpha + charge.alpha, beta + charge.beta));
    format!(
        "ALG = {} = (1 − 1/e) · ({{a|Σα\u{a0}{}}} + {{b|Σβ\u{a0}{}}})",
        fixed(frame.value, 2),
        fixed(alpha, 2),
        fixed(beta, 2)
    )
}

/// Lemma 4.8 books the online share on φ.
fn phi(store: &Store, played: &PlayedRun, frame: &Frame) -> Option<String> {
    let charge = played.charges.iter().rfind(|charge| charge.event < frame.cursor)?;
    let v = store.instance.graph.edges[charge.edge].v;
    Some(format!(
        "For {v}: $β = OPT(v, R) · φ(v, R) = {} · {}$",
        short(charge.best?),
        fixed(charge.phi()?, 2)
    ))
}

fn invitation(store: &Store, played: &PlayedRun) -> &'static str {
    if played.run.ranks().is_empty() {
        "Choose an edge to see its critical time."
    } else if store.instance.graph.has_deterministic_edges() {
        "Choose an edge to see its critical rank."
    } else {
        "With uncertain edges there is no critical rank, and these dual variables prove nothing."
    }
}

pub fn card_of(store: &Store, shown: Option<(&PlayedRun, &Frame)>) -> Html {
    let line =
        |class: &'static str, text: &str| html! { <p {class}>{ rich(text, &store.names) }</p> };
    let undefined = charging::undefined(&store.instance.graph, store.settings.setup());
    let body = match (undefined, shown) {
        (Some(why), _) => line("caption", why),
        (None, None) => line("caption", "Waiting for the run."),
        (None, Some((played, frame))) => html! {
            <>
                if played.charges.iter().any(|charge| charge.event < frame.cursor) {
                    { line("identity", &identity(played, frame)) }
                } else {
                    { line("", PURPOSE) }
                }
                { phi(store, played, frame).map(|text| line("", &text)).unwrap_or_default() }
                { played.critical(&store.instance, &store.settings).map_or_else(
                    || line("caption offstage", invitation(store, played)),
                    |text| line("", &text),
                ) }
            </>
        },
    };
    card(
        if undefined.is_some() { "duals offstage" } else { "duals" },
        defined("Dual fitting, this run"),
        Html::default(),
        body,
    )
}
