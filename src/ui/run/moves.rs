//! Playing it yourself: the moves on offer, making one, and the result.

use crate::algorithms::Algorithm;
use crate::figures::Panel;
use crate::markup::{literal, refs};
use crate::model::{EdgeId, Term};
use crate::run::{Choice, Frame};
use crate::service::jobs::Played;
use crate::settings::Settings;
use crate::story::review::{Review, greedy_move, review};
use crate::ui::browser::fresh_seed;
use crate::ui::pickers::reseed;
use crate::ui::state::{Dispatches, Store};
use crate::ui::widgets::{PanelCard, button, card, primary, rich};
use yew::prelude::*;

/// Starts a game, with the first arrival already there.
pub fn begin(settings: &mut Settings) {
    (settings.algorithm, settings.picks, settings.step) = (Algorithm::Manual, Vec::new(), 1);
}

/// A person's next probe, or the end of their turn. Choosing after going back drops the later choices.
pub fn pick(store: &Store, played: &Played, edge: Option<EdgeId>) -> Callback<()> {
    let id = edge.map(|e| store.instance.offline_id(store.instance.graph.edges[e].u).to_owned());
    let made = played.run.choices.len().saturating_sub(1);
    // Past the choice and its probe.
    let step = played.run.events.len() + 1 + usize::from(edge.is_some());
    store.set(move |settings, ()| {
        settings.picks.truncate(made);
        settings.picks.push(id.clone());
        settings.step = step;
    })
}

/// The choice that waits for the person at this step.
fn open_choice<'a>(played: &'a Played, frame: &Frame) -> Option<&'a Choice> {
    played.run.pending().filter(|_| frame.cursor == played.run.events.len())
}

pub fn open_moves(played: &Played, frame: &Frame) -> Vec<Option<EdgeId>> {
    open_choice(played, frame).iter().flat_map(|choice| &choice.moves).map(|option| option.edge).collect()
}

/// Makes the move that greedy would, if it is the person's move.
pub fn let_greedy_choose(store: &Store, played: &Played, frame: &Frame) -> Option<Callback<()>> {
    let edge = greedy_move(&store.instance.graph, open_choice(played, frame)?)?.edge;
    Some(pick(store, played, edge))
}

/// What the narration adds: what to do now in a game, or that the game or run has ended. Markup.
pub fn prompt(store: &Store, played: &Played, frame: &Frame) -> String {
    if open_choice(played, frame).is_some() {
        let side = store.instance.doc.vocabulary.noun_or(Term::Offline, "square", "squares");
        let rival = if played.run.choices.len() == 1 { " Can you beat the greedy algorithm?" } else { "" };
        format!(" *Your move:* tap the {} that you want to probe.{rival}", literal(&side.one))
    } else if frame.cursor == played.run.events.len() && frame.cursor > 0 {
        format!(" The {} is over.", if played.greedy_value.is_some() { "game" } else { "run" })
    } else {
        String::new()
    }
}

pub fn your_move(store: &Store, played: &Played, frame: &Frame) -> Html {
    let instance = &store.instance;
    let option = |edge: Option<EdgeId>| {
        let text = edge.map_or("End the turn".into(), |e| {
            let (entry, u) = (instance.entry(e), instance.graph.edges[e].u);
            let weight = literal(&instance.doc.vocabulary.amount(&instance.doc.weight_of(entry).label()));
            format!("Probe {u}: {weight} with probability {}", entry.p.label())
        });
        html! {
            <button data-refs={refs(&instance.graph, edge)} onclick={pick(store, played, edge).reform(drop)}>
                { rich(&text, &store.names) }
            </button>
        }
    };
    let moves = open_moves(played, frame);
    let prompt = if moves.is_empty() { "Press *Next* to go on." } else { "Choose here, or in the graph." };
    let body = html! {
        <>
            <p>{ rich(prompt, &store.names) }</p>
            <div class="row">{ for moves.into_iter().map(option) }</div>
        </>
    };
    card("moves", "Your move", button("Start again", store.set(|settings, _| begin(settings))), body)
}

/// The end of a game. `greedy_value` is what greedy earns on the same draw.
pub fn result(store: &Store, played: &Played, greedy_value: f64) -> Html {
    let Review { scores, verdict, choices } = review(&store.instance, &played.run, greedy_value);
    let again = store.set(|settings, _| {
        reseed(settings, fresh_seed());
        begin(settings);
    });
    let has_one_probe = store.instance.graph.has_unit_patience();
    let watch = store.set(move |settings, _| {
        settings.algorithm = if has_one_probe { Algorithm::StochasticGreedy } else { Algorithm::GreedyProbe };
        (settings.picks, settings.step) = (Vec::new(), 1);
    });
    let body = html! {
        <>
            <p class="sentence">{ rich(&scores, &store.names) }</p>
            <p>{ rich(&verdict, &store.names) }</p>
            <div class="row offstage">
                { primary("Play a new draw", again) }
                { button("Replay this draw", store.set(|settings, _| begin(settings))) }
                { button("Watch greedy", watch) }
            </div>
        </>
    };
    let caption = "The best online policy has the largest expected total that a player can reach. Each choice is \
        valued by the expected total if that policy plays on from there.";
    html! {
        <>
            { card("moves result", "Your result", Html::default(), body) }
            if !choices.rows.is_empty() {
                <PanelCard panel={Panel::new("Your choices, in expectation", choices).captioned(caption)} class="why" />
            }
        </>
    }
}
