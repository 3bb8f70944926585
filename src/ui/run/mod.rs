//! The Run view: the graph at one step of one run, and everything that explains that step.

mod duals;
mod matrix;
mod painter;
mod scoreboard;
mod transport;

pub use matrix::CanvasMatrix;
pub use scoreboard::Scoreboard;

use super::pickers;
use super::state::{Action, Dispatches, Same, Store, use_store};
use super::use_job::{CRASHED, once, use_job};
use super::widgets::{Drawing, Gesture, PanelCard, Phase, button, card, data_button, number, rich};
use crate::algorithms::{Algorithm, Frame};
use crate::figures::{Figure, Picture};
use crate::formats::{Settings, examples};
use crate::markup::{Target, abridged, plural};
use crate::model::{Arrival, EdgeId, Edit, Instance, Names, Online, Quantity};
use crate::service::jobs::{Job, Play, Played, Worst};
use crate::story::{self, Pseudocode};
use std::rc::Rc;
use yew::prelude::*;

/// A run that solves no LP and is no larger than this takes well under a frame, and needs no worker.
const QUICK_WORK: usize = 2_000;

type Outcome = Rc<Result<Played, String>>;

/// The run, and whether it is that of the current settings.
#[hook]
fn use_played(store: &Store) -> (Option<Outcome>, bool) {
    let (graph, settings) = (&store.instance.graph, store.settings.of_run());
    let work = (graph.edges.len() + graph.online_count() + 1)
        .saturating_mul(graph.arrival_count(settings.arrival).div_ceil(graph.online_count().max(1)));
    let is_quick = (settings.algorithm.is_greedy() || settings.algorithm == Algorithm::Ranking) && work <= QUICK_WORK;
    let slow = use_job(&store.instance, (!is_quick).then(|| Play(settings.clone())));
    let quick = use_memo((Same(store.instance.clone()), settings), |(instance, settings)| {
        is_quick.then(|| Rc::new(Play(settings.clone()).run(instance, &|_| {})))
    });
    let crashed = slow.has_crashed().then(|| Rc::new(Err(CRASHED.into())));
    ((*quick).clone().or(crashed).or_else(|| slow.for_this_graph().cloned()), is_quick || slow.is_done())
}

/// Chooses the edge that a tap is on, or lets go of it.
pub fn choose_edge(settings: &mut Settings, names: &Names, gesture: &Gesture) {
    if let (Phase::Tap, Some(Target::Edge(u, v))) = (gesture.phase, gesture.target()) {
        let edge = names.offline.get(u.0).zip(names.online.get(v.0)).map(|(u, v)| (u.to_string(), v.to_string()));
        settings.edge = edge.filter(|edge| settings.edge.as_ref() != Some(edge));
    }
}

/// A person's next probe, or the end of their turn. Choosing after going back drops the later choices.
fn pick(store: &Store, played: &Played, edge: Option<EdgeId>) -> Callback<()> {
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

fn open_moves(played: &Played, frame: &Frame) -> Vec<Option<EdgeId>> {
    played
        .run
        .pending()
        .filter(|_| frame.cursor == played.run.events.len())
        .map_or(Vec::new(), |choice| choice.moves.iter().map(|option| option.edge).collect())
}

fn your_move(store: &Store, played: &Played, frame: &Frame) -> Html {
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

fn picture(instance: &Instance, settings: &Settings, shown: Option<(&Played, &Frame)>) -> Option<Picture> {
    let (graph, arrival) = (&instance.graph, shown.map_or(settings.arrival, |(played, _)| played.run.setup.arrival));
    let chosen = settings.chosen_edge(instance);
    let mut picture = if Picture::fits(graph) {
        Picture::whole(instance, arrival)
    } else {
        let (played, frame) = shown?;
        let turn = played.run.turns.get(frame.current.map_or(0, |event| event.turn))?;
        Picture::neighbourhood(
            instance,
            arrival,
            turn.arriver.v,
            frame
                .current
                .and_then(|event| event.step.edge())
                .into_iter()
                .chain(turn.plan.iter().filter_map(|trial| trial.edge())),
        )
    };
    if let Some((played, frame)) = shown {
        picture = picture.at(graph, &played.run, frame);
        if crate::analysis::charging::undefined(graph, played.run.setup).is_none() {
            picture = picture.with_charges(instance, &played.charges, frame.cursor);
        }
    }
    Some(picture.choosing(graph, chosen))
}

fn stage(store: &Store, outcome: Option<&Outcome>, shown: Option<(&Played, &Frame)>) -> Html {
    let Instance { doc, graph, .. } = &*store.instance;
    let moves: Vec<_> = shown
        .iter()
        .flat_map(|(played, frame)| {
            open_moves(played, frame).into_iter().flatten().map(|e| (graph.edges[e], pick(store, played, Some(e))))
        })
        .collect();
    let names = store.names.clone();
    let choose = store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture));
    let on_gesture = Callback::from(move |gesture: Gesture| {
        let is_meant = |edge: &crate::model::Edge| {
            [Target::Edge(edge.u, edge.v), Target::Vertex(crate::model::Vertex::Offline(edge.u))]
                .map(Some)
                .contains(&gesture.target())
        };
        match moves.iter().find(|(edge, _)| is_meant(edge)) {
            _ if gesture.phase != Phase::Tap => {}
            Some((_, pick)) => pick.emit(()),
            None => choose.emit(gesture),
        }
    });
    let figure = picture(&store.instance, &store.settings, shown).map(|picture| Rc::new(Figure::Graph(picture)));
    let focus =
        shown.and_then(|(played, frame)| Some(played.run.turns[frame.current?.turn].arriver.v)).unwrap_or(Online(0));
    let notice = examples::ALL
        .iter()
        .find(|example| {
            example.title == doc.title
                && store.slot.is_none()
                && example.settings().algorithm == store.settings.algorithm
        })
        .map(|example| example.notice);
    let value = shown.map(|(_, frame)| Quantity::exact(frame.value));
    let tools = html! {
        <>
            <p class="caption offstage">{ notice }</p>
            <p class="score">{ "matching " }{ number("matching", value.as_ref(), true, 2) }</p>
            { figure.as_ref().map(|figure| data_button(store, "The graph at this step", figure)).unwrap_or_default() }
        </>
    };
    let body = html! {
        <div class="beside">
            if !Picture::fits(graph) {
                <CanvasMatrix
                    outcome={outcome.cloned().map(Same)}
                    cursor={shown.map_or(0, |(_, frame)| frame.cursor)}
                    {focus}
                    on_gesture={on_gesture.clone()}
                />
            }
            { figure.map(|figure| html! { <Drawing {figure} label="The graph" {on_gesture} /> }).unwrap_or_default() }
        </div>
    };
    card("stage", if doc.title.is_empty() { "Your graph" } else { &doc.title }, tools, body)
}

fn pseudocode(store: &Store, shown: Option<(&Played, &Frame)>) -> Html {
    let code = Pseudocode::of(shown.map_or(store.settings.setup(), |(played, _)| played.run.setup));
    let current = shown
        .and_then(|(played, frame)| code.line_of(&played.run, *played.run.events.get(frame.cursor.checked_sub(1)?)?));
    let line = |(at, &(depth, _, text)): (usize, &(usize, &str, &str))| {
        html! {
            <li class={format!("depth-{depth}")} aria-current={(current == Some(at)).then_some("step")}>
                { rich(text, &store.names) }
            </li>
        }
    };
    card("code", code.title, Html::default(), html! { <ol>{ for code.lines.iter().enumerate().map(line) }</ol> })
}

#[function_component]
fn WorstOrder() -> Html {
    let (store, is_busy) = (use_store(), use_state_eq(|| false));
    let newest = use_mut_ref(|| store.instance.clone());
    *newest.borrow_mut() = store.instance.clone();
    let busy = is_busy.setter();
    let onclick = move |_| {
        let (busy, newest) = (busy.clone(), newest.clone());
        busy.set(true);
        once(&store, Worst(store.settings.setup()), move |store, worst| {
            busy.set(false);
            let worst = match worst {
                _ if !Rc::ptr_eq(&newest.borrow(), &store.instance) => return,
                Ok(worst) => worst,
                Err(why) => return store.dispatch(Action::Fail(why)),
            };
            let how = if worst.is_proved {
                format!("This is the worst of all {}", plural(worst.tried, "order", "orders"))
            } else {
                format!(
                    "A local search tried {}; a worse one may exist. It found",
                    plural(worst.tried, "order", "orders")
                )
            };
            let text = crate::markup::plain(
                &format!(
                    "{how}: {}. The algorithm earns {} on average.",
                    abridged(worst.order.iter(), ", "),
                    worst.value.label(3)
                ),
                &store.names,
                crate::markup::pretty,
            );
            store.dispatch(Action::Edit(Edit::Keep(store.instance.graph.offline().collect(), worst.order), None));
            store.dispatch(Action::Say(text));
        });
    };
    html! { <button {onclick}>{ if *is_busy { "Searching…" } else { "Make the order worst" } }</button> }
}

#[function_component]
pub fn RunView() -> Html {
    let store = use_store();
    let (outcome, is_fresh) = use_played(&store);
    let played = outcome.as_deref().and_then(|outcome| outcome.as_ref().ok());
    let frame = played.map(|played| Frame::at(&store.instance.graph, &played.run, store.settings.step));
    let shown = played.zip(frame.as_ref());
    let why = shown.and_then(|(played, frame)| story::reasons(&store.instance, &played.run, frame));
    let why = why.unwrap_or_else(|| {
        crate::figures::Panel::new(
            "Why this probe",
            "As the run goes on, this shows the options behind each probe, and what they were worth.".to_owned(),
        )
    });
    let is_adversary =
        store.settings.arrival == Arrival::Fixed && Algorithm::ONLINE.contains(&store.settings.algorithm);
    html! {
        <div class="view split" aria-busy={(!is_fresh).to_string()}>
            <div class="column">
                <div class="card controls">
                    <div class="row">
                        { pickers::algorithm(&store, Algorithm::ALL) }
                        { pickers::arrival(&store) }
                        { pickers::seed(&store) }
                        <pickers::Badge />
                        { pickers::edit_button(&store) }
                    </div>
                    { pickers::options(&store) }
                </div>
                { stage(&store, outcome.as_ref(), shown) }
                <transport::Transport outcome={outcome.clone().map(Same)} {is_fresh}>
                    if is_adversary { <WorstOrder /> }
                </transport::Transport>
            </div>
            <div class="column side">
                { pseudocode(&store, shown) }
                { shown.filter(|(played, _)| played.run.setup.algorithm == Algorithm::Manual)
                    .map(|(played, frame)| your_move(&store, played, frame))
                    .unwrap_or_default() }
                <PanelCard panel={why} class="why" />
                { duals::card_of(&store, shown) }
                <Scoreboard />
            </div>
        </div>
    }
}
