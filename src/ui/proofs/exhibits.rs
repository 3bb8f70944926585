//! A step's figures and the controls that change them.

use super::claim;
use super::live_check::LiveCheck;
use super::player::Player;
use super::task::{Attempt, Move};
use crate::analysis::duals::Curve;
use crate::course::{Answer, Control, Page, Task};
use crate::display::figures::{Figure, Panel, PanelContent};
use crate::display::markup::Target;
use crate::formats::settings::{Tab, View};
use crate::model::{Names, Vertex};
use crate::ui::browser::fresh_seed;
use crate::ui::pickers::reseed;
use crate::ui::run::choose_edge;
use crate::ui::state::{Dispatches, Same, Store};
use crate::ui::widgets::{Gesture, PanelCard, Phase, button, check, named, slider};
use std::rc::Rc;
use yew::prelude::*;

fn control(store: &Store, control: &Control) -> Html {
    match control.clone() {
        Control::Knob { label, range, value } => slider(
            &label,
            range,
            value,
            store.set(|settings, knob| settings.knob = Some(knob)),
            None,
        ),
        Control::Play(knob) => match *knob {
            Control::Knob { range, value, .. } => {
                html! { <><Player {range} {value} />{ self::control(store, &knob) }</> }
            }
            _ => Html::default(),
        },
        Control::Move { label, knob, tokens } => {
            // A move that has no vertex to tap keeps its button when presenting.
            let onclick = store.set(move |settings, _| settings.knob = Some(knob));
            html! {
                <button class={tokens.is_empty().then_some("play")} {onclick}>{ label }</button>
            }
        }
        // A case has a seed of its own, and "Another one" draws the next.
        Control::NewDraw if store.settings.case.is_some() => Html::default(),
        Control::NewDraw => {
            button("New random draw", store.set(|settings, _| reseed(settings, fresh_seed())))
        }
        Control::Curve => named!(
            "The function g",
            Curve::ALL,
            store.settings.curve,
            store.set(|settings, curve| (settings.curve, settings.knob) = (curve, None))
        ),
        Control::Search => button(
            "Search for a lower ratio",
            store.set(|settings, _| (settings.view, settings.tab) = (View::Compare, Tab::Search)),
        ),
        Control::Go { label, at, broken, is_current } => {
            let onclick = store.set(move |settings, _| {
                settings.go_to(&at);
                settings.broken = broken.clone();
            });
            html! {
                <button aria-current={is_current.then_some("true")} {onclick}>{ label }</button>
            }
        }
    }
}

/// Taps choose the edge (u₀, v₀), and on a timeline v₀ is the knob.
fn exploring(
    store: &Store,
    page: &Page,
    panel: &Panel,
    names: Rc<Names>,
) -> Option<Callback<Gesture>> {
    let knob = page.controls.iter().find_map(|control| {
        if let Control::Knob { value, .. } = control { Some(*value) } else { None }
    });
    match &panel.content {
        PanelContent::Figure(Figure::Timeline(timeline)) => {
            let (v0, time) = (timeline.critical?.0, knob.filter(|_| page.drags_v0)?);
            Some(store.set(move |settings, gesture: Gesture| match gesture.phase {
                _ if gesture.target() != Some(Target::Vertex(Vertex::Online(v0))) => {}
                Phase::Nudge(by) => settings.knob = Some(time + 0.02 * f64::from(by)),
                Phase::Drag | Phase::Drop => {
                    settings.knob = Some((gesture.time * 100.0).round() / 100.0)
                }
                Phase::Tap => {}
            }))
        }
        PanelContent::Figure(Figure::Graph(_)) | PanelContent::Table(_) if page.picks_edge => Some(
            store.set(move |settings, gesture: Gesture| choose_edge(settings, &names, &gesture)),
        ),
        _ => None,
    }
}

/// In a game, a tap on a vertex or an edge is a move.
fn playing(store: &Store, page: &Page) -> Option<Callback<Gesture>> {
    let moves: Vec<(String, f64)> =
        page.moves().map(|(tokens, knob)| (tokens.into(), knob)).collect();
    (!moves.is_empty()).then(|| {
        store.set(move |settings, gesture: Gesture| {
            let is_tapped = |tokens: &str| {
                gesture.phase == Phase::Tap
                    && tokens.split_whitespace().any(|own| own == gesture.token)
            };
            settings.knob =
                moves.iter().find(|own| is_tapped(&own.0)).map(|own| own.1).or(settings.knob);
        })
    })
}

/// A tap on a vertex or an edge is an answer, and so is the place to which a timeline's mark is
/// dragged.
fn answering(task: &Task, attempt: &Attempt, panel: &mut Panel) -> Option<Callback<Gesture>> {
    match (&task.answer, &mut panel.content) {
        (Answer::Pick(choices), PanelContent::Figure(Figure::Graph(_)))
            if choices.iter().any(|own| !own.tokens.is_empty()) =>
        {
            let tokens: Vec<String> = choices.iter().map(|choice| choice.tokens.clone()).collect();
            let act = attempt.act.clone();
            Some(Callback::from(move |gesture: Gesture| {
                let at = tokens
                    .iter()
                    .position(|own| own.split(' ').any(|token| token == gesture.token));
                at.filter(|_| gesture.phase == Phase::Tap)
                    .into_iter()
                    .for_each(|at| act.emit(Move::Submit(at.to_string())));
            }))
        }
        (Answer::Time { .. }, PanelContent::Figure(Figure::Timeline(timeline))) => {
            let now = attempt.time();
            timeline.mark = Some(now);
            Some(attempt.act.reform(move |gesture: Gesture| {
                let time = if let Phase::Nudge(by) = gesture.phase {
                    now + 0.02 * f64::from(by)
                } else {
                    gesture.time
                };
                let text = ((time.clamp(0.0, 1.0) * 100.0).round() / 100.0).to_string();
                if gesture.phase == Phase::Drop { Move::Submit(text) } else { Move::Type(text) }
            }))
        }
        _ => None,
    }
}

pub fn is_timeline(panel: &Panel) -> bool {
    matches!(panel.content, PanelContent::Figure(Figure::Timeline(_)))
}

/// Those that stand side by side at the top, and the others.
fn arranged<'a>(page: &'a Page, open: Option<&'a Task>, is_overlaid: bool) -> [Vec<&'a Panel>; 2] {
    let pictures = page
        .overlay
        .as_ref()
        .filter(|_| is_overlaid)
        .map_or(&page.pictures[..], std::slice::from_ref);
    let mut all: Vec<&Panel> = match open {
        Some(task) if !task.pictures.is_empty() => task.pictures.iter().collect(),
        Some(_) => pictures.iter().chain(&page.below).collect(),
        None => pictures.iter().chain(&page.aside).chain(&page.below).collect(),
    };
    let is_wide = |panel: &Panel| is_timeline(panel) || page.below.as_ref() == Some(panel);
    let lower = all.split_off(all.iter().take(2).take_while(|panel| !is_wide(panel)).count());
    [all, lower]
}

pub fn printed(page: &Page, names: &Rc<Names>) -> Html {
    let cards = |panels: &Vec<&Panel>| -> Html {
        panels
            .iter()
            .map(|&panel| html! { <PanelCard panel={panel.clone()} names={Same(names.clone())} /> })
            .collect()
    };
    stacked(page, arranged(page, None, false).each_ref().map(cards))
}

fn stacked(page: &Page, [upper, lower]: [Html; 2]) -> Html {
    html! {
        <>
            { claim::programs(&page.programs) }
            <div class="pictures">{ upper }</div>
            <div class="lower">{ lower }</div>
        </>
    }
}

pub struct Exhibitor<'a> {
    pub store: &'a Store,
    pub page: &'a Page,
    pub names: &'a Rc<Names>,
    /// Hears the taps while its task is open.
    pub attempt: Option<&'a Attempt>,
}

impl Exhibitor<'_> {
    fn open(&self) -> Option<(&Task, &Attempt)> {
        self.attempt.and_then(|attempt| Some((attempt.open.as_deref()?, attempt)))
    }

    pub fn card(&self, panel: &Panel) -> Html {
        if self.page.has_live_check {
            return html! { <LiveCheck placeholder={panel.clone()} /> };
        }
        let mut panel = panel.clone();
        let on_gesture = playing(self.store, self.page).or_else(|| match self.open() {
            Some((task, attempt)) => answering(task, attempt, &mut panel),
            None => exploring(self.store, self.page, &panel, self.names.clone()),
        });
        html! { <PanelCard {panel} names={Same(self.names.clone())} {on_gesture} /> }
    }

    fn cards(&self, panels: &[&Panel]) -> Html {
        panels.iter().map(|panel| self.card(panel)).collect()
    }

    pub fn controls(&self) -> Html {
        let (store, is_open) = (self.store, self.open().is_some());
        // Before the task is done, only moves and the choice of what to break are offered.
        let is_offered = |own: &&Control| match own {
            Control::Go { at, .. } if at == "break-it" => true,
            Control::Move { .. } => true,
            _ => !is_open,
        };
        let overlay = store.set(|settings, is_on| settings.overlay = is_on);
        html! {
            <div class="row knobs">
                { for self.page.controls.iter().filter(is_offered).map(|own| control(store, own)) }
                if self.page.overlay.is_some() && !is_open && !store.is_presenting {
                    { check("Overlay", store.settings.overlay, overlay) }
                }
            </div>
        }
    }

    fn arranged(&self) -> [Vec<&Panel>; 2] {
        arranged(self.page, self.open().map(|open| open.0), self.store.settings.overlay)
    }

    pub fn on_a_desk(&self) -> Html {
        html! {
            <>
                { stacked(self.page, self.arranged().each_ref().map(|panels| self.cards(panels))) }
                { self.controls() }
            </>
        }
    }

    /// What stays in view on a phone, which is the first figure or two coupled runs with their
    /// controls, and the rest.
    pub fn on_a_phone(&self) -> [Html; 2] {
        let [mut upper, lower] = self.arranged();
        let is_bare = |panel: &&Panel| matches!(&panel.content, PanelContent::Figure(Figure::Graph(own)) if own.is_bare());
        let second = upper.split_off(if upper.iter().all(is_bare) { upper.len() } else { 1 });
        let (timelines, others): (Vec<_>, Vec<_>) =
            second.into_iter().chain(lower).partition(|panel| is_timeline(panel));
        [
            html! {
                <div class="pinned-figures">
                    <div class="pictures">{ self.cards(&upper) }</div>
                    { self.cards(&timelines) }
                    { self.controls() }
                </div>
            },
            html! { <>{ claim::programs(&self.page.programs) }{ self.cards(&others) }</> },
        ]
    }
}
