//! The keys and the words.

use super::widgets::{Modal, text_table};
use crate::display::glossary;
use yew::prelude::*;

const KEYS: [[&str; 2]; 10] = [
    ["Key", "What it does"],
    ["→ or Page Down", "Next step"],
    ["← or Page Up", "Step back"],
    ["Home, End", "First and last step"],
    ["Space", "Play or pause"],
    [
        "Tab, then Enter",
        "Reach a vertex or edge, and choose it. In the editor, a vertex on each side makes an \
         edge.",
    ],
    ["↑, ↓", "Move the vertex in focus on the timeline, or in the editor’s list"],
    ["Ctrl or ⌘ + Z", "Undo. With Shift, redo."],
    ["Esc", "Close this, or stop presenting"],
    ["?", "This list"],
];

/// The dialog that lists the keyboard shortcuts and the glossary.
#[function_component]
pub fn Help() -> Html {
    let table = |label: &str, rows: &[[&str; 2]]| {
        text_table(
            label,
            &rows.iter().map(|row| row.map(String::from).to_vec()).collect::<Vec<_>>(),
        )
    };
    let entries = glossary::entries().iter().map(|entry| [entry.name, entry.definition]);
    let words: Vec<_> = [["Word or symbol", "What it means"]].into_iter().chain(entries).collect();
    html! {
        <Modal title="Keys and words">
            <div class="prose">{ table("Keys", &KEYS) }{ table("Words", &words) }</div>
            <p class="caption">
                { "probelab follows Borodin, MacRury and Rakheja, " }
                <cite>
                    { "Bipartite Stochastic Matching: Online, Random Order, and I.I.D. Models" }
                </cite>
                { " (arXiv 2004.14304), and uses its numbering. Everything is computed in this \
                   browser." }
            </p>
        </Modal>
    }
}
