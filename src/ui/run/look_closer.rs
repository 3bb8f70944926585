//! What the algorithm cannot see: all the coins, and the run without one arrival.

use crate::duals::charging;
use crate::figures::{Figure, Picture};
use crate::model::World;
use crate::run::Frame;
use crate::service::jobs::Played;
use crate::ui::state::{Dispatches, Store, use_store};
use crate::ui::widgets::{Drawing, Menu, check, rich};
use std::rc::Rc;
use yew::prelude::*;

#[function_component]
pub fn LookCloser() -> Html {
    let store = use_store();
    let (instance, settings) = (store.instance.clone(), &store.settings);
    let can_couple = charging::can_couple(settings.setup()) && Picture::fits(&instance.graph);
    let couple = store.set(move |settings, is_on| {
        settings.without = is_on;
        if settings.chosen_edge(&instance).is_none() {
            settings.edge = instance
                .graph
                .edges
                .first()
                .map(|edge| (instance.offline_id(edge.u).into(), instance.online_id(edge.v).into()));
        }
    });
    html! {
        <Menu label="Look closer" class="quiet offstage">
            <div class="stack">
                { check("Reveal all coins", settings.coins, store.set(|settings, is_on| settings.coins = is_on)) }
                <p class="caption">{ "An edge that nobody has probed gets a hollow tick if it is active, and a hollow cross if not." }</p>
                if can_couple {
                    { check("Draw the run without v", settings.without, couple) }
                    <p class="caption">{ "v is the online end of the chosen edge. Tap another edge to change it." }</p>
                } else {
                    <p class="caption">{ "The run without one arrival is drawn for algorithms that know nothing in advance, in a fixed or random order, up to 30 vertices a side." }</p>
                }
            </div>
        </Menu>
    }
}

/// The coupled run at the same moment.
pub fn run_without(store: &Store, whole: Option<&Picture>, shown: Option<(&Played, &Frame)>) -> Option<Html> {
    let (graph, (played, frame)) = (&store.instance.graph, shown?);
    let (without, edge) = (played.without.as_ref()?, graph.edges[store.settings.chosen_edge(&store.instance)?]);
    let own_turn = played.run.turns.iter().position(|turn| turn.arriver.v == edge.v)?;
    // Each turn that is over is shown whole, and the one in hand as far as it has come.
    let cursor = frame.current.map_or(frame.cursor, |now| {
        let done =
            without.events.iter().take_while(|event| event.turn < now.turn - usize::from(now.turn > own_turn)).count();
        let own = |events: &[crate::run::Event], turn: usize| events.iter().filter(|event| event.turn == turn).count();
        let (so_far, whole_turn) =
            (own(&played.run.events[..frame.cursor], now.turn), own(&played.run.events, now.turn));
        let theirs =
            if now.turn == own_turn { 0 } else { own(&without.events, now.turn - usize::from(now.turn > own_turn)) };
        done + if so_far == whole_turn { theirs } else { so_far.min(theirs) }
    });
    let mut moment = Frame::at(graph, without, cursor);
    moment.current = moment.current.filter(|_| frame.current.is_some_and(|now| now.turn != own_turn));
    let mut picture = whole?.clone().at(graph, without, &moment);
    if store.settings.coins {
        picture = picture.with_coins(graph, &World::new(store.settings.seed), None);
        picture.links.iter_mut().filter(|link| link.ends.1 == edge.v.0).for_each(|link| link.coin = None);
    }
    picture.offline[edge.u].ring = Some(crate::figures::Ink::Alpha);
    Some(html! {
        <div class="coupled">
            <h3>{ rich(&format!("Without {}, on the same times and coins", edge.v), &store.names) }</h3>
            <Drawing figure={Rc::new(Figure::Graph(picture))} label="The run without one arrival" />
        </div>
    })
}
