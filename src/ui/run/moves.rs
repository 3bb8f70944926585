//! Playing it yourself: the moves on offer, and making one.

use crate::model::EdgeId;
use crate::run::Frame;
use crate::service::jobs::Played;
use crate::story;
use crate::ui::state::{Dispatches, Store};
use crate::ui::widgets::{button, card, rich};
use yew::prelude::*;

/// A person's next probe, or the end of their turn. Choosing after going back drops the later choices.
pub fn pick(store: &Store, played: &Played, edge: Option<EdgeId>) -> Callback<()> {
    let (id, made) = (
        edge.map(|e| store.instance.offline_id(store.instance.graph.edges[e].u).to_owned()),
        played.run.choices.len().saturating_sub(1),
    );
    // Past the choice and its probe.
    let step = played.run.events.len() + 1 + usize::from(edge.is_some());
    store.set(move |settings, ()| {
        settings.picks.truncate(made);
        settings.picks.push(id.clone());
        settings.step = step;
    })
}

pub fn open_moves(played: &Played, frame: &Frame) -> Vec<Option<EdgeId>> {
    played
        .run
        .pending()
        .filter(|_| frame.cursor == played.run.events.len())
        .map_or(Vec::new(), |choice| choice.moves.iter().map(|option| option.edge).collect())
}

pub fn your_move(store: &Store, played: &Played, frame: &Frame) -> Html {
    let instance = &store.instance;
    let option = |edge: Option<EdgeId>| {
        let text = edge.map_or("End the turn".into(), |e| {
            format!(
                "Probe {} (w {}, p {})",
                instance.graph.edges[e].u,
                instance.doc.weight_of(instance.entry(e)).label(),
                instance.entry(e).p.label()
            )
        });
        html! {
            <button
                data-refs={crate::markup::refs(&instance.graph, edge)}
                onclick={pick(store, played, edge).reform(drop)}
            >
                { rich(&text, &store.names) }
            </button>
        }
    };
    let moves = open_moves(played, frame);
    let prompt = match played.run.pending() {
        Some(_) if !moves.is_empty() => "Pick an edge here or in the graph.",
        Some(_) => "Press *Next* until it is your move.",
        None if frame.cursor < played.run.events.len() => "Press *Next* to go on.",
        None => "The game is over.",
    };
    let again = button("Start again", store.set(|settings, _| (settings.picks, settings.step) = (Vec::new(), 0)));
    let summary = story::summary(&played.run, frame.cursor).unwrap_or_default();
    card(
        "moves",
        "Your move",
        again,
        html! {
            <>
                <p>{ rich(&format!("{prompt} {summary}"), &store.names) }</p>
                <div class="row">{ for moves.into_iter().map(option) }</div>
            </>
        },
    )
}
