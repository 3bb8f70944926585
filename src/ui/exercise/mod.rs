//! An exercise on screen and on paper. A walkthrough and an assignment each put their own buttons
//! and rules around it.

mod forms;
mod paper;
mod script;

use super::browser::window;
use super::kept;
use super::proofs::{paragraph, programs};
use super::state::{Same, use_store};
use super::use_job::{CRASHED, use_job};
use super::widgets::{Grid, PanelCard, rich};
use crate::course::exercises::{Entries, Form, Kind, Question};
use crate::jobs::ShowQuestion;
use crate::model::Names;
use js_sys::Date;
pub use paper::OnPaper;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// Words that change within so many milliseconds of a press are taken to be its result.
const ANSWER_TIME: f64 = 2_000.0;
/// In pixels: what a phone's bar of buttons may cover.
const BOTTOM_BAR: f64 = 60.0;

/// The answer that is being worked on under this key, if there is one.
pub fn draft(key: &str) -> Option<Entries> {
    serde_json::from_str(&kept::read(key)?).ok()
}

/// That answer, and a way to change it. It is kept at every change.
#[hook]
pub fn use_draft(key: &str) -> (Option<Entries>, Callback<Entries>) {
    let (key, redraw) = (key.to_owned(), use_force_update());
    let draft = draft(&key);
    let change = Callback::from(move |entries: Entries| {
        kept::write(&key, &serde_json::to_string(&entries).unwrap_or_default());
        redraw.force_update();
    });
    (draft, change)
}

/// A verdict with its sign, in markup.
pub fn verdict_in_words(is_right: bool, feedback: &str, wrong: &str) -> String {
    if is_right {
        format!("{{+|✓ Right.}} {feedback}")
    } else {
        format!("{{-|✗ {wrong}.}} {feedback}")
    }
}

fn paragraphs(texts: &[String], question: &Question) -> Html {
    texts.iter().map(|text| paragraph(text, &question.exhibit.names)).collect()
}

fn figures(question: &Question) -> Html {
    let names = Same(Rc::new(question.exhibit.names.clone()));
    let panels = question.exhibit.panels.iter().cloned();
    panels.map(|panel| html! { <PanelCard {panel} names={names.clone()} /> }).collect()
}

fn numbers(question: &Question) -> Html {
    let names = Same(Rc::new(question.exhibit.names.clone()));
    html! {
        if let Some(table) = question.exhibit.numbers.clone().map(Rc::new) {
            <div class="edge-numbers">
                <Grid {table} {names} label="The numbers on the edges" />
            </div>
        }
    }
}

/// Scrolls a list, and nothing around it, so that its chosen line is in the middle.
fn show_chosen(list: &Element) -> Option<()> {
    let line = list.query_selector("[aria-pressed=true]").ok()??.get_bounding_client_rect();
    let frame = list.get_bounding_client_rect();
    let offset = line.top() - frame.top() - (frame.height() - line.height()) / 2.0;
    list.set_scroll_top(list.scroll_top() + offset as i32);
    Some(())
}

#[derive(Properties, PartialEq)]
struct OutcomeProps {
    said: Vec<String>,
    names: Names,
    children: Html,
}

/// The verdict, the hints and the buttons. What a button adds is brought into view.
#[function_component]
fn Outcome(OutcomeProps { said, names, children }: &OutcomeProps) -> Html {
    let (node, pressed_at) = (use_node_ref(), use_mut_ref(|| 0.0));
    use_effect_with((said.clone(), node.clone()), {
        let pressed_at = pressed_at.clone();
        move |(_, node)| {
            let height = window().inner_height().ok().and_then(|it| it.as_f64()).unwrap_or(0.0);
            let is_cut =
                |it: &Element| it.get_bounding_client_rect().bottom() > height - BOTTOM_BAR;
            if let Some(outcome) = node.cast::<Element>().filter(is_cut)
                && Date::now() - *pressed_at.borrow() < ANSWER_TIME
            {
                outcome.scroll_into_view_with_bool(false);
            }
        }
    });
    html! {
        <div ref={node} class="outcome">
            <div role="status">
                { for said.iter().map(|text| html! { <p>{ rich(text, names) }</p> }) }
            </div>
            <div class="row" onclick={move |_| _ = pressed_at.replace(Date::now())}>
                { children.clone() }
            </div>
        </div>
    }
}

/// Where an answer goes when it is changed.
#[derive(Clone, PartialEq)]
pub struct Editing {
    /// The key of its draft, beside which a script is kept.
    pub key: String,
    pub change: Callback<Entries>,
}

#[derive(Properties, PartialEq)]
pub struct QuestionProps {
    pub asked: ShowQuestion,
    /// Without it, the answer can only be read.
    #[prop_or_default]
    pub editing: Option<Editing>,
    /// The paragraphs that stand under the answer, in markup.
    pub status: Callback<Rc<Question>, Vec<String>>,
    /// The buttons under those.
    #[prop_or_default]
    pub children: Html,
}

/// A question with its answer so far. Give it a key for each variant, since it keeps the last
/// question on screen until a worker has made the next.
#[function_component]
pub fn QuestionView(QuestionProps { asked, editing, status, children }: &QuestionProps) -> Html {
    let store = use_store();
    let reply = use_job(&store.instance, Some(asked.clone()));
    let node = use_node_ref();
    // The line that a flaw's figures are about may be far down its list.
    let has_witness = asked.exercise.kind == Kind::Flaw && asked.is_judged && reply.is_done();
    use_effect_with((has_witness, node.clone()), |(has_witness, node)| {
        node.cast::<Element>().filter(|_| *has_witness).and_then(|list| show_chosen(&list));
    });
    let busy = (!reply.is_done()).to_string();
    let waiting = |text: &str| {
        html! { <p class="card whole sentence" role="status" aria-busy={busy.clone()}>{ text }</p> }
    };
    let question = match reply.for_this_graph().map(|answer| &**answer) {
        Some(Ok(question)) => Rc::new(question.clone()),
        Some(Err(why)) => return waiting(&why.to_string()),
        None => return waiting(if reply.has_crashed() { CRASHED } else { "Working it out…" }),
    };
    let entries = asked.entries.as_ref().unwrap_or(&question.entries);
    let change = editing.as_ref().map(|editing| &editing.change);
    let (names, exercise, variant) = (&question.exhibit.names, asked.exercise, asked.variant);
    let beside = match &question.form {
        Form::Order(lines) => forms::proof_so_far(lines, entries, change),
        _ => figures(&question),
    };
    let said = status.emit(question.clone());
    html! {
        <section
            class={classes!("card", "exercise", exercise.kind.name())}
            aria-label="Your task"
            aria-busy={busy}
        >
            <div class="asked">
                { paragraphs(&question.prompt, &question) }
                if !question.statement.is_empty() {
                    <details class="offstage">
                        <summary>{ "The theorem, and its notation" }</summary>
                        <div class="scroll" tabindex="0" role="group" aria-label="The theorem">
                            { paragraphs(&question.statement, &question) }
                            { programs(&question.programs) }
                        </div>
                    </details>
                }
            </div>
            <div class="working">
                <div
                    ref={node}
                    class="scroll answer"
                    tabindex="0"
                    role="group"
                    aria-label="Your answer"
                >
                    { numbers(&question) }
                    { forms::form(&question, entries, change) }
                    if let Some(editing) = editing.clone().filter(|_| exercise.kind == Kind::Beat) {
                        <script::ByScript {exercise} {variant} {editing} />
                    }
                </div>
                <div class="beside-answer">{ beside }</div>
            </div>
            <Outcome {said} names={names.clone()}>{ children.clone() }</Outcome>
        </section>
    }
}
