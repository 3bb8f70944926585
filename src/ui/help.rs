//! The keys and the words.

use super::widgets::{Modal, text_table};
use yew::prelude::*;

const KEYS: [[&str; 2]; 10] = [
    ["Key", "What it does"],
    ["→ or Page Down", "Next step"],
    ["← or Page Up", "Step back"],
    ["Home, End", "First and last step"],
    ["Space", "Play or pause"],
    ["Tab, then Enter", "Reach a vertex or edge, and choose it. In the editor, a vertex on each side makes an edge."],
    ["↑, ↓", "Move the vertex in focus on the timeline, or in the editor’s list"],
    ["Ctrl or ⌘ + Z", "Undo. With Shift, redo."],
    ["Esc", "Close this, or stop presenting"],
    ["?", "This list"],
];

const WORDS: [[&str; 2]; 9] = [
    ["Word", "What it means"],
    [
        "Offline, online",
        "Offline vertices (squares) are there from the start. Online ones (circles) arrive one by one.",
    ],
    ["Probe", "Finding out whether an edge is active. It is, with its probability p."],
    ["Commitment", "An active probed edge must be taken, if it can be."],
    ["Patience", "How many probes an online vertex allows."],
    ["OPT", "What the best policy earns on average when it sees the whole graph but must still probe."],
    ["LP bound", "A linear program whose optimum is at least OPT, and far easier to find."],
    ["α, β", "The shares of each match that the proofs give to its offline and its online end."],
    ["Critical time", "For an edge (u, v): when u is taken in the same run without v."],
];

#[function_component]
pub fn Help() -> Html {
    let table = |label: &str, rows: &[[&str; 2]]| {
        text_table(label, &rows.iter().map(|row| row.map(String::from).to_vec()).collect::<Vec<_>>())
    };
    html! {
        <Modal title="Keys and words">
            <div class="prose">{ table("Keys", &KEYS) }{ table("Words", &WORDS) }</div>
            <p class="caption">
                { "probelab follows Borodin, MacRury and Rakheja, " }
                <cite>{ "Bipartite Stochastic Matching: Online, Random Order, and I.I.D. Models" }</cite>
                { " (arXiv 2004.14304), and uses its numbering. Everything is computed in this browser." }
            </p>
        </Modal>
    }
}
