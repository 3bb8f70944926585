//! The front page of Proofs: which ratio holds where, and the list of walkthroughs.

use super::progress::is_solved;
use crate::lessons::{self, Outline};
use crate::ui::pickers::open_lesson;
use crate::ui::state::Store;
use crate::ui::widgets::card;
use yew::prelude::*;

/// A ratio, its source and its walkthrough. The walkthrough is empty where the paper has no result.
type Entry = (&'static str, &'static str, &'static str);

const COLUMNS: [&str; 3] = ["Vertex weights, patience 1", "Vertex weights, any patience", "Edge weights, any patience"];
const HALF: Entry = ("1/2", "DPGreedy (Brubach et al.)", "half");
const KNOWN: Entry = ("1 − 1/e", "Theorem 7.1", "theorem-7");
const IID: Entry = ("1 − 1/e", "Theorem 8.6", "theorem-8-6");
const ROWS: [(&str, [&[Entry]; 3]); 5] = [
    ("Unknown graph, fixed order", [&[HALF], &[HALF], &[("none", "no constant ratio is possible", "")]]),
    (
        "Unknown graph, random order",
        [
            &[("1 − 1/e", "Theorem 4.1", "theorem-4-1")],
            &[
                ("1 − 1/e", "Theorem 4.6, in its cases", "theorem-4-6"),
                ("1/2", "DPGreedy otherwise: a sample refutes Conjecture 4.1", "conjecture-4-1"),
            ],
            &[("1/e", "Theorem 6.2, as n grows", "theorem-6-2")],
        ],
    ),
    ("Known graph, fixed order", [&[KNOWN], &[KNOWN], &[("1/2", "by attenuation, from a later paper", "theorem-7")]]),
    (
        "Known graph, random order",
        [&[KNOWN], &[KNOWN], &[("1/2", "Theorem 7.2; 1 − 1/e with attenuation", "theorem-7")]],
    ),
    ("Known types, i.i.d.", [&[IID], &[IID], &[IID]]),
];

pub fn front_page(store: &Store) -> Html {
    let entry = |&(ratio, source, lesson): &Entry| {
        let content = html! { <><span class="strong">{ ratio }</span><small>{ source }</small></> };
        if lesson.is_empty() {
            html! { <span class="item">{ content }</span> }
        } else {
            html! { <button class="item" onclick={open_lesson(store, lesson)}>{ content }</button> }
        }
    };
    let row = |(model, cells): &(&str, [&[Entry]; 3])| {
        html! {
            <tr>
                <th scope="row">{ *model }</th>
                { for cells.iter().map(|cell| html! { <td>{for cell.iter().map(entry)}</td> }) }
            </tr>
        }
    };
    let map = html! {
        <>
            <p>
                { "Each ratio is the share of OPT, the best adaptive policy, that an online algorithm is sure \
                to earn on average. Choose one to see why." }
            </p>
            <div class="scroll" tabindex="0" role="group" aria-label="Map of the results">
                <table>
                    <thead>
                        <tr>
                            <th scope="col">{ "Model" }</th>
                            { for COLUMNS.map(|name| html! { <th scope="col">{name}</th> }) }
                        </tr>
                    </thead>
                    <tbody>{ for ROWS.iter().map(row) }</tbody>
                </table>
            </div>
        </>
    };
    let lesson = |lesson: &'static Outline| {
        // The last step is the whole proof, which has no task.
        let (tasks, solved) =
            (lesson.steps.len() - 1, lesson.steps.iter().filter(|step| is_solved(lesson.id, step)).count());
        html! {
            <li>
                <button class="item" onclick={open_lesson(store, lesson.id)}>
                    <span>
                        { lesson.title }
                        if solved > 0 { <small class="good">{ format!(" ✓ {solved} of {tasks} tasks") }</small> }
                    </span>
                    <small>{ format!("{} {} steps.", lesson.blurb, lesson.steps.len()) }</small>
                </button>
            </li>
        }
    };
    html! {
        <div class="view split">
            <div class="column">{ card("map grows", "The map of results", Html::default(), map) }</div>
            <div class="column side">
                { card(
                    "grows",
                    "Walkthroughs",
                    Html::default(),
                    html! { <ol class="lessons">{for lessons::OUTLINES.iter().map(lesson)}</ol> },
                ) }
            </div>
        </div>
    }
}
