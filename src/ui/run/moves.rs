//! Playing it yourself: the moves on offer, making one, and the result.

use crate::algorithms::Algorithm;
use crate::display::figures::Panel;
use crate::display::markup::{literal, refs};
use crate::display::narration::offer;
use crate::display::narration::review::{Review, greedy_move, review};
use crate::formats::settings::Settings;
use crate::jobs::PlayedRun;
use crate::model::{EdgeId, Rule, Term};
use crate::run::{Choice, Frame};
use crate::ui::browser::fresh_seed;
use crate::ui::pickers::reseed;
use crate::ui::state::{Action, Dispatches, Store};
use crate::ui::widgets::{PanelCard, button, card, primary, rich};
use yew::prelude::*;

/// Starts a game, with the first arrival already there.
pub fn begin(settings: &mut Settings) {
    restart_with(settings, Algorithm::Manual);
}

/// Goes to the first step of a run of `algorithm`, and forgets the player's choices.
fn restart_with(settings: &mut Settings, algorithm: Algorithm) {
    settings.algorithm = algorithm;
    settings.picks = Vec::new();
    settings.step = 1;
}

/// A callback that makes the player's next move: a probe of `edge`, or for `None` the end of the
/// turn. Choosing after going back drops the later choices.
pub fn pick(store: &Store, played: &PlayedRun, edge: Option<EdgeId>) -> Callback<()> {
    let id = edge.map(|e| store.instance.offline_id(store.instance.graph.edges[e].u).to_owned());
    let made = played.run.choices.len().saturating_sub(1);
    // The run goes on to the step after the choice and its probe.
    let step = played.run.events.len() + 1 + usize::from(edge.is_some());
    store.set(move |settings, ()| {
        settings.picks.truncate(made);
        settings.picks.push(id.clone());
        settings.step = step;
    })
}

/// The choice that waits for the person at this step.
fn open_choice<'a>(played: &'a PlayedRun, frame: &Frame) -> Option<&'a Choice> {
    played.run.pending().filter(|_| frame.cursor == played.run.events.len())
}

/// The edges that the player may probe at this step, with `None` for ending the turn. The list is
/// empty unless a choice is waiting.
pub fn open_moves(played: &PlayedRun, frame: &Frame) -> Vec<Option<EdgeId>> {
    let Some(choice) = open_choice(played, frame) else { return Vec::new() };
    choice.moves.iter().map(|option| option.edge).collect()
}

/// While a game is on, returns a callback that says why a tap on an offline vertex made no move.
/// The next step takes the message away.
#[hook]
pub fn use_refusal(store: &Store, shown: Option<(&PlayedRun, &Frame)>) -> Option<Callback<()>> {
    let side = store.instance.doc.vocabulary.noun_or(Term::Offline, "square", "squares");
    let too_early = "It is not your move yet. Press Next.".to_owned();
    let has_costs = store.instance.graph.rules().has(Rule::ProbeCosts);
    let no_move = format!(
        "Choose an available {} that is joined to this arrival and not yet probed{}.",
        side.one,
        if has_costs { ", at a cost that it can afford" } else { "" }
    );
    let is_said =
        store.notice.as_ref().is_some_and(|notice| [&too_early, &no_move].contains(&&notice.text));
    let dismiss = store.on(|()| Action::Dismiss);
    use_effect_with(shown.map(|(_, frame)| frame.cursor), move |_| {
        if is_said {
            dismiss.emit(());
        }
    });
    let (played, frame) = shown.filter(|(played, _)| played.run.pending().is_some())?;
    let why = if open_choice(played, frame).is_some() { no_move } else { too_early };
    Some(store.on(move |()| Action::Say(why.clone())))
}

/// Makes the move that greedy would, if it is the person's move.
pub fn let_greedy_choose(store: &Store, played: &PlayedRun, frame: &Frame) -> Option<Callback<()>> {
    let edge =
        greedy_move(&store.instance.graph, &frame.inventory, open_choice(played, frame)?)?.edge;
    Some(pick(store, played, edge))
}

/// The markup that follows the step's sentence: what to do now in a game, or that the game or run
/// has ended. It is empty at other steps.
pub fn prompt(store: &Store, played: &PlayedRun, frame: &Frame) -> String {
    if open_choice(played, frame).is_some() {
        let side = store.instance.doc.vocabulary.noun_or(Term::Offline, "square", "squares");
        let rival =
            if played.run.choices.len() == 1 { " Can you beat the greedy algorithm?" } else { "" };
        format!(" *Your move:* tap the {} that you want to probe.{rival}", literal(&side.one))
    } else if frame.cursor == played.run.events.len() && frame.cursor > 0 {
        format!(" The {} is over.", if played.greedy_value.is_some() { "game" } else { "run" })
    } else {
        String::new()
    }
}

/// The card with a button for each move that the player can make now.
pub fn your_move(store: &Store, played: &PlayedRun, frame: &Frame) -> Html {
    let instance = &store.instance;
    let option = |edge: Option<EdgeId>| {
        let text = edge.map_or("End the turn".into(), |e| {
            offer(instance, e, &frame.inventory.remaining()[instance.graph.edges[e].u])
        });
        html! {
            <button
                data-refs={refs(&instance.graph, edge)}
                onclick={pick(store, played, edge).reform(drop)}
            >
                { rich(&text, &store.names) }
            </button>
        }
    };
    let moves = open_moves(played, frame);
    let prompt =
        if moves.is_empty() { "Press *Next* to go on." } else { "Choose here, or in the graph." };
    let body = html! {
        <>
            <p>{ rich(prompt, &store.names) }</p>
            <div class="row">{ for moves.into_iter().map(option) }</div>
        </>
    };
    let restart = button("Start again", store.set(|settings, _| begin(settings)));
    card("moves", "Your move", restart, body)
}

/// The cards at the end of a game: the score, and a review of the player's choices. `greedy_value`
/// is what greedy earns on the same draw.
pub fn result(store: &Store, played: &PlayedRun, greedy_value: f64) -> Html {
    let Review { scores, verdict, choices } = review(&store.instance, &played.run, greedy_value);
    let again = store.set(|settings, _| {
        reseed(settings, fresh_seed());
        begin(settings);
    });
    let greedy = if store.instance.graph.has_unit_patience() {
        Algorithm::StochasticGreedy
    } else {
        Algorithm::GreedyProbe
    };
    let watch = store.set(move |settings, _| restart_with(settings, greedy));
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
    let caption = "Each choice is compared with what greedy and the best online policy would do \
                   in your position. The best policy has the largest expected total that a player \
                   can reach, and a choice is valued as if that policy played on from there. The \
                   sums hold for this game only, and not for the average over all games.";
    html! {
        <>
            { card("moves result", "Your result", Html::default(), body) }
            if !choices.rows.is_empty() {
                <PanelCard
                    panel={Panel::new("Your choices, in expectation", choices).captioned(caption)}
                    class="why"
                />
            }
        </>
    }
}
