//! A step's figures and the controls that change them.

use super::claim;
use super::task::{Attempt, Move};
use crate::analysis::Curve;
use crate::figures::{Content, Figure, Panel};
use crate::formats::{Tab, View};
use crate::lessons::{Answer, Control, Page, Task};
use crate::markup::Target;
use crate::model::{Names, Vertex};
use crate::ui::browser::fresh_seed;
use crate::ui::pickers::reseed;
use crate::ui::run::choose_edge;
use crate::ui::state::{Dispatches, Same, Store};
use crate::ui::widgets::{Gesture, PanelCard, Phase, button, named, slider};
use std::rc::Rc;
use yew::prelude::*;

fn control(store: &Store, control: &Control) -> Html {
    match control.clone() {
        Control::Knob { label, range, value } => {
            slider(&label, range, value, store.set(|settings, knob| settings.knob = Some(knob)), None)
        }
        // A case has a seed of its own, and "Another one" draws the next.
        Control::Coins if store.settings.case.is_some() => Html::default(),
        Control::Coins => button("New coins", store.set(|settings, _| reseed(settings, fresh_seed()))),
        Control::Curve => named!(
            "The function g",
            Curve::ALL,
            store.settings.curve,
            store.set(|settings, curve| (settings.curve, settings.knob) = (curve, None))
        ),
        Control::Search => button(
            "Hunt for a counterexample",
            store.set(|settings, _| (settings.view, settings.tab) = (View::Compare, Tab::Search)),
        ),
        Control::Go { label, at, broken, is_current } => {
            let onclick = store.set(move |settings, _| {
                settings.go_to(&at);
                settings.broken = broken.clone();
            });
            html! { <button aria-current={is_current.then_some("true")} {onclick}>{ label }</button> }
        }
    }
}

/// Taps choose the edge (u₀, v₀), and on a timeline v₀ is the knob.
fn exploring(store: &Store, page: &Page, panel: &Panel, names: Rc<Names>) -> Option<Callback<Gesture>> {
    let knob = page
        .controls
        .iter()
        .find_map(|control| if let Control::Knob { value, .. } = control { Some(*value) } else { None });
    match &panel.content {
        Content::Figure(Figure::Timeline(timeline)) => {
            let (v0, time) = (timeline.critical?.0, knob.filter(|_| page.drags_v0)?);
            Some(store.set(move |settings, gesture: Gesture| match gesture.phase {
                _ if gesture.target() != Some(Target::Vertex(Vertex::Online(v0))) => {}
                Phase::Nudge(by) => settings.knob = Some(time + 0.02 * f64::from(by)),
                Phase::Drag | Phase::Drop => settings.knob = Some((gesture.time * 100.0).round() / 100.0),
                Phase::Tap => {}
            }))
        }
        Content::Figure(Figure::Graph(_)) | Content::Table(_) if page.picks_edge => {
            Some(store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture)))
        }
        _ => None,
    }
}

/// A tap on a vertex or an edge is an answer, and so is the place to which a timeline's mark is dragged.
fn answering(task: &Task, attempt: &Attempt, panel: &mut Panel) -> Option<Callback<Gesture>> {
    match (&task.answer, &mut panel.content) {
        (Answer::Pick(choices), Content::Figure(Figure::Graph(_)))
            if choices.iter().any(|own| !own.tokens.is_empty()) =>
        {
            let tokens: Vec<String> = choices.iter().map(|choice| choice.tokens.clone()).collect();
            let act = attempt.act.clone();
            Some(Callback::from(move |gesture: Gesture| {
                let at = tokens.iter().position(|own| own.split(' ').any(|token| token == gesture.token));
                at.filter(|_| gesture.phase == Phase::Tap)
                    .into_iter()
                    .for_each(|at| act.emit(Move::Submit(at.to_string())));
            }))
        }
        (Answer::Time { .. }, Content::Figure(Figure::Timeline(timeline))) => {
            let now = attempt.time();
            timeline.mark = Some(now);
            Some(attempt.act.reform(move |gesture: Gesture| {
                let time = if let Phase::Nudge(by) = gesture.phase { now + 0.02 * f64::from(by) } else { gesture.time };
                let text = ((time.clamp(0.0, 1.0) * 100.0).round() / 100.0).to_string();
                if gesture.phase == Phase::Drop { Move::Submit(text) } else { Move::Type(text) }
            }))
        }
        _ => None,
    }
}

/// Lines and tables of hypotheses go below the pictures.
fn is_wide(panel: &Panel, page: &Page) -> bool {
    matches!(panel.content, Content::Figure(Figure::Timeline(_))) || page.below.as_ref() == Some(panel)
}

pub fn panels(store: &Store, page: &Page, names: &Rc<Names>, attempt: &Attempt) -> Html {
    let mut all: Vec<&Panel> = match &attempt.open {
        Some(task) if !task.pictures.is_empty() => task.pictures.iter().collect(),
        Some(_) => page.pictures.iter().chain(&page.below).collect(),
        None => page.pictures.iter().chain(&page.aside).chain(&page.below).collect(),
    };
    let lower = all.split_off(all.iter().take(2).take_while(|panel| !is_wide(panel, page)).count());
    let one = |panel: &Panel| {
        let mut panel = panel.clone();
        let on_gesture = match &attempt.open {
            Some(task) => answering(task, attempt, &mut panel),
            None => exploring(store, page, &panel, names.clone()),
        };
        html! { <PanelCard {panel} names={Same(names.clone())} {on_gesture} /> }
    };
    // Before the task is done, only the choice of what to break is offered.
    let is_offered =
        |own: &&Control| attempt.open.is_none() || matches!(own, Control::Go { at, .. } if at == "break-it");
    html! {
        <>
            { claim::programs(&page.programs) }
            <div class="pictures">{ for all.into_iter().map(one) }</div>
            <div class="lower">{ for lower.into_iter().map(one) }</div>
            <div class="row knobs">{ for page.controls.iter().filter(is_offered).map(|own| control(store, own)) }</div>
        </>
    }
}
