//! A step in the hall: one passage and one figure at a time. Each press of the clicker is a beat.

use super::claim::{self, paragraph};
use super::exhibits::{self, Exhibitor};
use super::task::{self, Attempt};
use crate::course::{Answer, Page, ShownStep, Task};
use crate::display::figures::Panel;
use crate::model::Names;
use crate::ui::state::Store;
use crate::ui::widgets::rich;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Beat {
    Goal(usize),
    Hypotheses,
    Task,
    Answer,
    Why(usize),
    Claim,
    /// Of the whole proof.
    Line(usize),
}

/// Paragraphs that are only a formula stay with the one before.
fn passages(texts: &[String]) -> Vec<&[String]> {
    texts.chunk_by(|_, next| claim::only_formula(next).is_some()).collect()
}

pub fn beats(shown: &ShownStep) -> Vec<Beat> {
    let page = &shown.page;
    if let Some(proof) = &page.whole_proof {
        return (0..proof.lines.len()).map(Beat::Line).collect();
    }
    let task = page.task.iter().flat_map(|_| [Beat::Task, Beat::Answer]);
    let before = (0..passages(&page.goal).len())
        .map(Beat::Goal)
        .chain((shown.place == 0).then_some(Beat::Hypotheses));
    before
        .chain(task)
        .chain((0..passages(&page.argument).len()).map(Beat::Why))
        .chain([Beat::Claim])
        .collect()
}

/// In a step with a game, the clicker plays a sample game once the rules are told, unless the room
/// has finished its own.
pub fn sample_move(page: &Page, beat: Beat) -> Option<f64> {
    let is_told = beat == Beat::Goal(passages(&page.goal).len().saturating_sub(1));
    // Passing and playing again have no vertex to tap.
    page.moves().find(|(tokens, _)| is_told && !tokens.is_empty()).map(|(_, knob)| knob)
}

/// Whether the text cites a constraint by its number, such as (4.4).
fn cites_a_constraint(text: &str) -> bool {
    let is_number = |own: &str| !own.is_empty() && own.bytes().all(|byte| byte.is_ascii_digit());
    let mut bracketed =
        text.split('(').skip(1).filter_map(|rest| rest.split_once(')')?.0.split_once('.'));
    bracketed.any(|(section, number)| section != "0" && is_number(section) && is_number(number))
}

/// The one figure of a beat, and its timeline if the beat is about times. A question keeps both the
/// figures that it was set on, since it may refer to either.
fn figures(page: &Page, beat: Beat) -> Vec<&Panel> {
    // The reason for a choice speaks of the figure that it was asked on.
    let posed_until = |task: &Task| {
        if matches!(task.answer, Answer::Pick(_)) { Beat::Answer } else { Beat::Task }
    };
    let task =
        page.task.as_ref().filter(|task| beat <= posed_until(task) && !task.pictures.is_empty());
    let timeline = |panels: &'_ [Panel]| panels.iter().position(exhibits::is_timeline);
    match (beat, task) {
        (Beat::Hypotheses, _) => page.below.iter().collect(),
        (_, Some(task)) => match timeline(&task.pictures).filter(|&at| at > 0) {
            Some(at) => task.pictures[at - 1..=at].iter().collect(),
            None => task.pictures.iter().take(2).collect(),
        },
        (Beat::Task, None) if page.overlay.is_none() && page.pictures.len() > 1 => {
            page.pictures.iter().take(2).collect()
        }
        (Beat::Claim, _) if page.aside.is_some() => page.aside.iter().collect(),
        _ => page
            .overlay
            .iter()
            .chain(&page.pictures)
            .take(1)
            .chain(page.below.iter().filter(|own| exhibits::is_timeline(own)))
            .collect(),
    }
}

pub fn stage(store: &Store, shown: &ShownStep, attempt: &Attempt, beat: Beat) -> Html {
    let (page, names): (_, Rc<Names>) = (&shown.page, Rc::new(shown.names.clone()));
    let passage = |texts: &[String], at: usize| {
        passages(texts)[at].iter().map(|text| paragraph(text, &names)).collect::<Html>()
    };
    let words = match (beat, &page.task, &page.whole_proof) {
        (Beat::Line(at), _, Some(proof)) => {
            // The three lines before stay in view.
            let line = |(number, line): (usize, &crate::course::ProofLine)| {
                html! {
                    <li class={(number <= at).then_some("reason")}>
                        <p>{ rich(&format!("*{number}.* {}", line.statement), &names) }</p>
                        if number > at { <p class="reason">{ rich(&line.reason, &names) }</p> }
                    </li>
                }
            };
            return html! {
                <ol class="card narration recap">
                    { for (1..).zip(&proof.lines).take(at + 1).skip(at.saturating_sub(3)).map(line) }
                </ol>
            };
        }
        (Beat::Goal(at), ..) => passage(&page.goal, at),
        (Beat::Why(at), ..) => passage(&page.argument, at),
        (Beat::Hypotheses, ..) => {
            html! { <p>{ "The result needs these hypotheses." }</p> }
        }
        (Beat::Task, Some(task), _) => {
            // A formula that ends the goal is what the question is about.
            let formula = page.goal.last().filter(|text| claim::only_formula(text).is_some());
            html! {
                <>
                    { for formula.map(|text| paragraph(&text.replace("\\\\", " "), &names)) }
                    { task::block(store, task, attempt, &names) }
                </>
            }
        }
        (Beat::Answer, Some(task), _) => {
            let is_short = !matches!(&task.answer, Answer::Pick(choices) if choices.iter().any(|own| own.label.len() > 24));
            html! {
                <>
                    if is_short { <p class="reason">{ rich(&task.prompt, &names) }</p> }
                    <p>
                        { rich(&format!("{{+|The answer:}} {}", task.answer.solution()), &names) }
                    </p>
                </>
            }
        }
        _ => claim::block(page, &names),
    };
    let shows_programs = !page.programs.is_empty()
        && match beat {
            Beat::Goal(_) | Beat::Why(_) => true,
            Beat::Task | Beat::Answer => {
                page.task.as_ref().is_some_and(|task| cites_a_constraint(&task.prompt))
            }
            _ => false,
        };
    let (timelines, panels): (Vec<_>, Vec<_>) =
        figures(page, beat).into_iter().partition(|own| exhibits::is_timeline(own));
    let exhibitor = Exhibitor {
        store,
        page,
        names: &names,
        attempt: Some(attempt).filter(|_| beat <= Beat::Task),
    };
    html! {
        <>
            <section class="card narration" aria-live="polite">{ words }</section>
            <div class="column exhibits">
                if shows_programs {
                    { claim::programs(&page.programs) }
                } else {
                    if panels.len() > 1 {
                        <div class="pictures">
                            { for panels.iter().map(|panel| exhibitor.card(panel)) }
                        </div>
                    } else {
                        { for panels.iter().map(|panel| exhibitor.card(panel)) }
                    }
                    { for timelines.iter().map(|panel| exhibitor.card(panel)) }
                    if matches!(beat, Beat::Why(_)) || page.moves().next().is_some() {
                        { exhibitor.controls() }
                    }
                }
            </div>
        </>
    }
}
