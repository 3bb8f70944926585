//! The cards on dual variables: those that this run has set so far, with the chosen edge's critical
//! time or rank, and those of the offline vertices' limits.

use crate::analysis::duals::charging;
use crate::display::narration::{LIMIT_DUALS_TITLE, about_limit_duals};
use crate::jobs::PlayedRun;
use crate::model::{fixed, short};
use crate::run::Frame;
use crate::ui::state::Store;
use crate::ui::widgets::{card, defined, rich};
use yew::prelude::*;

/// Stands in place of the numbers until the first match.
const PURPOSE: &str = "To prove that the algorithm does well, we will share each match between \
                       its two ends, as the dual variables {a|α} and {b|β}.";

/// The weight matched so far, written as a multiple of the dual objective, in markup.
fn identity(played: &PlayedRun, frame: &Frame) -> String {
    let (mut alpha, mut beta) = (0.0, 0.0);
    for charge in played.charges.iter().filter(|charge| charge.event < frame.cursor) {
        alpha += charge.alpha;
        beta += charge.beta;
    }
    format!(
        "ALG = {} = (1 − 1/e) · ({{a|Σα\u{a0}{}}} + {{b|Σβ\u{a0}{}}})",
        fixed(frame.value, 2),
        fixed(alpha, 2),
        fixed(beta, 2)
    )
}

/// Writes the latest match's β in terms of φ, the variable that Lemma 4.8 charges. Returns `None`
/// before the first match, and where the charge has no φ.
fn phi(store: &Store, played: &PlayedRun, frame: &Frame) -> Option<String> {
    let charge = played.charges.iter().rfind(|charge| charge.event < frame.cursor)?;
    let v = store.instance.graph.edges[charge.edge].v;
    Some(format!(
        "For {v}: $β = OPT(v, R) · φ(v, R) = {} · {}$",
        short(charge.best?),
        fixed(charge.phi()?, 2)
    ))
}

/// What the card says while it has no critical time or rank to show.
fn invitation(store: &Store, played: &PlayedRun) -> &'static str {
    if played.run.ranks().is_empty() {
        "Choose an edge to see its critical time."
    } else if store.instance.graph.has_deterministic_edges() {
        "Choose an edge to see its critical rank."
    } else {
        "With uncertain edges there is no critical rank, and these dual variables prove nothing."
    }
}

/// The card for the step on screen. Where the charging is not defined, it says why. `shown` is
/// `None` while there is no run.
pub fn card_of(store: &Store, shown: Option<(&PlayedRun, &Frame)>) -> Html {
    let line =
        |class: &'static str, text: &str| html! { <p {class}>{ rich(text, &store.names) }</p> };
    let undefined = charging::undefined(&store.instance.graph, store.settings.setup());
    let body = match (&undefined, shown) {
        (Some(why), _) => line("caption", &why.to_string()),
        (None, None) => line("caption", "Waiting for the run."),
        (None, Some((played, frame))) => {
            let has_match = played.charges.iter().any(|charge| charge.event < frame.cursor);
            let critical = match played.critical(&store.instance, &store.settings) {
                Some(text) => line("", &text),
                None => line("caption offstage", invitation(store, played)),
            };
            html! {
                <>
                    if has_match {
                        { line("identity", &identity(played, frame)) }
                    } else {
                        { line("", PURPOSE) }
                    }
                    { phi(store, played, frame).map(|text| line("", &text)).unwrap_or_default() }
                    { critical }
                </>
            }
        }
    };
    let class = if undefined.is_some() { "duals offstage" } else { "duals" };
    card(class, defined("Dual fitting, this run"), Html::default(), body)
}

/// The card that explains the dual variables beside the capacities, budgets and patience.
pub fn of_limits(store: &Store) -> Html {
    let text = rich(&about_limit_duals(&store.instance.graph), &store.names);
    card(
        "duals",
        defined(LIMIT_DUALS_TITLE),
        Html::default(),
        html! { <p class="caption">{ text }</p> },
    )
}
