//! The controls with which an answer is given. They are plain buttons and fields, so that the
//! keyboard, a finger and a screen reader all work. Without `change` they can only be read.

use crate::course::exercises::{Blank, Decision, Entries, Form, Line, Question};
use crate::model::Names;
use crate::ui::browser::{value_of, within};
use crate::ui::widgets::{rich, single_click};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

/// A formula may break at a relation after so many characters of TeX.
const LONGEST_UNBROKEN: usize = 16;

type Change<'a> = Option<&'a Callback<Entries>>;

/// A callback that makes these the entries.
fn setting<T: 'static>(change: Change, entries: Entries) -> Callback<T> {
    change.cloned().unwrap_or_default().reform(move |_| entries.clone())
}

/// A button that is pressed while its entry is in the answer.
fn option(is_chosen: bool, change: Change, then: Entries, content: Html) -> Html {
    html! {
        <button
            aria-pressed={is_chosen.to_string()}
            aria-disabled={change.is_none().then_some("true")}
            onclick={setting(change, then)}
        >
            { content }
        </button>
    }
}

/// Cuts each formula before its outermost relations. A formula cannot break, and the columns here
/// are narrow.
fn breakable(markup: &str) -> String {
    let (mut cut, mut is_formula, mut depth) = (String::new(), false, 0);
    for letter in markup.chars() {
        match letter {
            '$' => (is_formula, depth) = (!is_formula, 0),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            '=' | '≤' | '≥' if is_formula && depth == 0 => {
                let start = cut.rfind('$').map_or(0, |at| at + 1);
                if cut[start..].chars().count() > LONGEST_UNBROKEN {
                    cut.push_str("$ $");
                }
            }
            _ => {}
        }
        cut.push(letter);
    }
    cut
}

/// A line's letter or number, its statement and any reason.
pub fn line_in_words(line: &Line) -> Html {
    let names = &Names::default();
    html! {
        <>
            <span class="strong">{ &line.label }</span>
            <span>
                { rich(&breakable(&line.statement), names) }
                if !line.reason.is_empty() {
                    <span class="reason">{ rich(&breakable(&line.reason), names) }</span>
                }
            </span>
        </>
    }
}

/// The lines to choose from. They stay where they are, and show their place in the proof.
fn lines_to_order(lines: &[Line], entries: &Entries, change: Change) -> Html {
    let item = |line: &Line| {
        let place = entries.iter().position(|name| *name == line.name);
        let mut then = entries.clone();
        match place {
            Some(at) => _ = then.remove(at),
            None => then.push(line.name.clone()),
        }
        let content = html! {
            <>
                { line_in_words(line) }
                <span class="place">{ for place.map(|at| at + 1) }</span>
            </>
        };
        html! { <li>{ option(place.is_some(), change, then, content) }</li> }
    };
    html! {
        <>
            <h3>{ "Tap the lines in order. A second tap takes one back." }</h3>
            <ul class="lines">{ for lines.iter().map(item) }</ul>
        </>
    }
}

/// Moves the focus to the like button of another row, since rows stay while their lines move.
fn focus_row(event: &Event, row: usize, column: usize) -> Option<()> {
    let selector = format!("li:nth-child({}) button:nth-of-type({})", row + 1, column + 1);
    let button = within(event, "ol")?.query_selector(&selector).ok()??;
    button.unchecked_into::<HtmlElement>().focus().ok()
}

/// The chosen lines in their order, each with buttons that move or remove it.
pub fn proof_so_far(lines: &[Line], entries: &Entries, change: Change) -> Html {
    let row = |(at, name): (usize, &String)| {
        let line = lines.iter().find(|line| line.name == *name)?;
        // The line's new place, where `None` takes it out.
        let moves = [
            ("↑", "earlier", Some(at.saturating_sub(1))),
            ("↓", "later", Some((at + 1).min(entries.len() - 1))),
            ("✕", "out", None),
        ];
        let button = |(column, (sign, word, to)): (usize, (&str, &str, Option<usize>))| {
            let mut then = entries.clone();
            match to {
                Some(to) => then.swap(at, to),
                None => _ = then.remove(at),
            }
            let focused = to.unwrap_or(at.min(then.len().saturating_sub(1)));
            let onclick = setting(change, then).reform(move |event: MouseEvent| {
                focus_row(&event, focused, column);
            });
            html! {
                <button
                    aria-label={format!("Move {} {word}", line.label)}
                    aria-disabled={(to == Some(at)).then_some("true")}
                    onclick={single_click(onclick)}
                >
                    { sign }
                </button>
            }
        };
        Some(html! {
            <li>
                <span class="place">{ at + 1 }</span>
                { line_in_words(line) }
                if change.is_some() {
                    <span class="movers">{ for moves.into_iter().enumerate().map(button) }</span>
                }
            </li>
        })
    };
    html! {
        <div class="scroll" tabindex="0" role="group" aria-label="Your proof">
            <h3>
                { "Your proof" }{ if entries.is_empty() { " will appear here." } else { "" } }
            </h3>
            <ol class="so-far">{ for entries.iter().enumerate().filter_map(row) }</ol>
        </div>
    }
}

fn lines_to_pick(lines: &[Line], entries: &Entries, change: Change) -> Html {
    let item = |line: &Line| {
        let (is_chosen, then) = (entries.contains(&line.name), vec![line.name.clone()]);
        html! { <li>{ option(is_chosen, change, then, line_in_words(line)) }</li> }
    };
    html! { <ol class="lines">{ for lines.iter().map(item) }</ol> }
}

fn blanks(blanks: &[Blank], entries: &Entries, change: Change, names: &Names) -> Html {
    let start = || blanks.iter().map(|blank| blank.start.clone()).collect();
    let filled: Entries = if entries.len() == blanks.len() { entries.clone() } else { start() };
    let field = |(at, blank): (usize, &Blank)| {
        let (value, others) = (filled[at].clone(), filled.clone());
        let enter = change.cloned().unwrap_or_default().reform(move |text: String| {
            let mut then = others.clone();
            then[at] = text;
            then
        });
        let (label, checked) = (html! { <span>{ rich(&blank.label, names) }</span> }, value == "1");
        if blank.is_tick {
            let onchange = enter.reform(move |_| u8::from(!checked).to_string());
            // A disabled box is too pale to read on a projector.
            let onclick = change.is_none().then_some(|event: MouseEvent| event.prevent_default());
            let fixed = change.is_none().then_some("true");
            return html! {
                <label>
                    <input type="checkbox" {checked} aria-disabled={fixed} {onclick} {onchange} />
                    { label }
                </label>
            };
        }
        html! {
            <label class="wide">
                { label }
                <input
                    {value}
                    placeholder="0"
                    readonly={change.is_none()}
                    autocomplete="off"
                    autocapitalize="off"
                    spellcheck="false"
                    oninput={enter.reform(|event: InputEvent| value_of(&event))}
                />
            </label>
        }
    };
    html! { <div class="blanks">{ for blanks.iter().enumerate().map(field) }</div> }
}

fn decisions(decisions: &[Decision], entries: &Entries, change: Change, names: &Names) -> Html {
    let row = |Decision { situation, options }: &Decision| {
        let choice = |(label, entry): &(String, String)| {
            let is_other = |given: &&String| options.iter().all(|(_, entry)| entry != *given);
            let then = entries.iter().filter(is_other).chain([entry]).cloned().collect();
            option(entries.contains(entry), change, then, rich(label, names))
        };
        html! {
            <li>
                <p>{ rich(&format!("{situation}:"), names) }</p>
                <div class="row">{ for options.iter().map(choice) }</div>
            </li>
        }
    };
    html! { <ul class="decisions">{ for decisions.iter().map(row) }</ul> }
}

/// The controls of a question, showing these entries. They may be newer than the question's own.
pub fn form(question: &Question, entries: &Entries, change: Change) -> Html {
    let names = &question.exhibit.names;
    match &question.form {
        Form::Order(lines) => lines_to_order(lines, entries, change),
        Form::Pick(lines) => lines_to_pick(lines, entries, change),
        Form::Blanks(all) => blanks(all, entries, change, names),
        Form::Decisions(all) => decisions(all, entries, change, names),
    }
}
