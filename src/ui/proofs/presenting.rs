//! A step while presenting: one passage and one figure at a time. Each press of the clicker is a
//! beat.

use super::claim::{self, paragraph};
use super::exhibits::{self, Exhibitor};
use super::task::{self, Attempt};
use crate::course::{Answer, Page, ProofLine, ShownStep, Task};
use crate::display::figures::Panel;
use crate::model::Names;
use crate::ui::state::Store;
use crate::ui::widgets::rich;
use std::rc::Rc;
use yew::prelude::*;

/// The answer repeats the question only if no choice has a label of more bytes than this.
const SHORT_LABEL: usize = 24;

/// What is on screen between two presses. The variants compare in the order in which they come.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Beat {
    /// A passage of the goal.
    Goal(usize),
    /// The result's hypotheses, which only the step that states it shows.
    Hypotheses,
    Task,
    Answer,
    /// A passage of the argument.
    Why(usize),
    Claim,
    /// A line of the whole proof.
    Line(usize),
}

/// Groups paragraphs into passages. One that is only a formula stays with the one before.
fn passages(texts: &[String]) -> Vec<&[String]> {
    texts.chunk_by(|_, next| claim::only_formula(next).is_some()).collect()
}

/// A step's beats, in order.
pub fn beats(shown: &ShownStep) -> Vec<Beat> {
    let page = &shown.page;
    if let Some(proof) = &page.whole_proof {
        return (0..proof.lines.len()).map(Beat::Line).collect();
    }
    if shown.exercise.is_some() {
        return vec![Beat::Task, Beat::Answer];
    }
    let mut beats: Vec<Beat> = (0..passages(&page.goal).len()).map(Beat::Goal).collect();
    if page.states_theorem {
        beats.push(Beat::Hypotheses);
    }
    if page.task.is_some() {
        beats.extend([Beat::Task, Beat::Answer]);
    }
    beats.extend((0..passages(&page.argument).len()).map(Beat::Why));
    beats.push(Beat::Claim);
    beats
}

/// In a step with a game, the clicker plays a sample game once the rules are told, unless the room
/// has finished its own. At a passage that asks for the slider to be moved, it visits a few values.
/// Returns the knob's value for the next such move.
pub fn sample_move(page: &Page, beat: Beat) -> Option<f64> {
    let last_of_goal = Beat::Goal(passages(&page.goal).len().saturating_sub(1));
    let passage_of = |paragraph: usize| Beat::Why(passages(&page.argument[..=paragraph]).len() - 1);
    let tour_move = page.tour_move.filter(|&(paragraph, _)| beat == passage_of(paragraph));
    page.sample_move.filter(|_| beat == last_of_goal).or(tour_move.map(|(_, knob)| knob))
}

/// Whether the text cites a constraint by its number, such as (4.4).
fn cites_a_constraint(text: &str) -> bool {
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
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
        _ => {
            let main = page.overlay.as_ref().or(page.pictures.first());
            let timeline = page.below.iter().filter(|panel| exhibits::is_timeline(panel));
            main.into_iter().chain(timeline).collect()
        }
    }
}

/// The proof's line at index `at` with its reason, below the statements of the three lines before.
fn recap(lines: &[ProofLine], at: usize, names: &Names) -> Html {
    let line = |(number, line): (usize, &ProofLine)| {
        let is_earlier = number <= at;
        html! {
            <li class={is_earlier.then_some("reason")}>
                <p>{ rich(&format!("*{number}.* {}", line.statement), names) }</p>
                if !is_earlier { <p class="reason">{ rich(&line.reason, names) }</p> }
            </li>
        }
    };
    let in_view = (1..).zip(lines).take(at + 1).skip(at.saturating_sub(3));
    html! { <ol class="card narration recap">{ for in_view.map(line) }</ol> }
}

/// The words and figures of one beat, which must be among the step's [`beats`].
pub fn stage(store: &Store, shown: &ShownStep, attempt: &Attempt, beat: Beat) -> Html {
    let page = &shown.page;
    let names = Rc::new(shown.names.clone());
    let passage = |texts: &[String], at: usize| {
        passages(texts)[at].iter().map(|text| paragraph(text, &names)).collect::<Html>()
    };
    let words = match (beat, &page.task, &page.whole_proof) {
        (Beat::Line(at), _, Some(proof)) => {
            return recap(&proof.lines, at, &names);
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
            let is_short = match &task.answer {
                Answer::Pick(choices) => {
                    choices.iter().all(|choice| choice.label.len() <= SHORT_LABEL)
                }
                _ => true,
            };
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
    let has_controls =
        matches!(beat, Beat::Why(_)) || page.moves().next().is_some() || page.is_explored_first;
    let (timelines, panels): (Vec<_>, Vec<_>) =
        figures(page, beat).into_iter().partition(|panel| exhibits::is_timeline(panel));
    let exhibitor =
        Exhibitor { store, page, names: &names, attempt: (beat <= Beat::Task).then_some(attempt) };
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
                    if has_controls {
                        { exhibitor.controls() }
                    }
                }
            </div>
        </>
    }
}
