//! Tables. A [`Grid`] renders only the rows in view until it is scrolled, and never more than a
//! window of them.

use super::{Gesture, Phase, rich, use_size};
use crate::display::figures::{Row, Table, TableCell, Tone};
use crate::model::{Names, fixed};
use crate::ui::state::Same;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// The most rows that are rendered at once. Longer tables have rows of one height.
const WINDOW_ROWS: usize = 48;
/// So many rows are rendered whatever the room, so that a small table is always whole.
const LEAST_ROWS: usize = 10;
/// So many rows are rendered above the first one in view.
const ROWS_ABOVE: usize = 10;
/// The height of a row in a long table, which the style sheet gives too.
const ROW_PIXELS: usize = 30;
/// No row is lower than this, at the base font size.
const LEAST_ROW_PIXELS: f64 = 21.0;
/// A figure's data is shown up to here, and saved in full.
const MOST_TEXT_ROWS: usize = 1_000;

fn class(tone: Tone) -> Option<&'static str> {
    match tone {
        Tone::Plain => None,
        Tone::Chosen => Some("chosen"),
        Tone::Struck => Some("struck"),
        Tone::Good => Some("holds"),
        Tone::Bad => Some("fails"),
    }
}

#[derive(Properties, PartialEq)]
pub struct GridProps {
    pub table: Rc<Table>,
    pub names: Same<Names>,
    pub label: String,
    /// Receives a tap on a cell that refers to something, as a tap on the first thing that it
    /// refers to.
    #[prop_or_default]
    pub on_gesture: Option<Callback<Gesture>>,
}

/// A table of markup in a box that scrolls. Spacers stand in for the rows that are not rendered.
#[function_component]
pub fn Grid(GridProps { table, names, label, on_gesture }: &GridProps) -> Html {
    let node = use_node_ref();
    // The first row to render, or `None` while the table is at its top.
    let scrolled = use_state_eq(|| None);
    let (_, height, zoom) = use_size(&node);
    let is_long = table.rows.len() > WINDOW_ROWS;
    let first = scrolled.unwrap_or(0).min(table.rows.len().saturating_sub(WINDOW_ROWS));
    let in_view = ((height / zoom / LEAST_ROW_PIXELS) as usize + 1).max(LEAST_ROWS);
    let count = if scrolled.is_some() { WINDOW_ROWS } else { in_view.min(WINDOW_ROWS) };
    let shown = &table.rows[first..table.rows.len().min(first + count)];
    let onscroll = Callback::from(move |event: Event| {
        let top = event.target_unchecked_into::<Element>().scroll_top() as usize;
        scrolled.set((top > 0).then(|| (top / ROW_PIXELS).saturating_sub(ROWS_ABOVE)))
    });
    let refs = |refs: &str| (!refs.is_empty()).then(|| refs.to_owned());
    let cell = |cell: &TableCell| {
        let content = match on_gesture.as_ref().zip(cell.refs.split_whitespace().next()) {
            Some((on_gesture, token)) => {
                let tap = Gesture::new(Phase::Tap, token);
                html! {
                    <button class="cell" onclick={on_gesture.reform(move |_| tap.clone())}>
                        { rich(&cell.text, names) }
                    </button>
                }
            }
            None => rich(&cell.text, names),
        };
        html! { <td class={class(cell.tone)} data-refs={refs(&cell.refs)}>{ content }</td> }
    };
    let row = |row: &Row| {
        html! {
            <tr class={class(row.tone)} data-refs={refs(&row.refs)}>
                { for row.cells.iter().map(cell) }
            </tr>
        }
    };
    let heading = |text: &String| {
        if text.is_empty() {
            html! { <td /> }
        } else {
            html! { <th scope="col">{ rich(text, names) }</th> }
        }
    };
    let spacer = |rows: usize| {
        (rows > 0).then(|| {
            html! {
                <tr aria-hidden="true">
                    <td class="spacer" height={(rows * ROW_PIXELS).to_string()} />
                </tr>
            }
        })
    };
    // A screen reader is told of the rows that are not rendered. The header counts as one.
    let is_partial = shown.len() < table.rows.len();
    let constraint_count = is_partial.then(|| (table.rows.len() + 1).to_string());
    html! {
        <div
            ref={node}
            class={classes!("scroll", is_long.then_some("long"))}
            tabindex="0"
            role="group"
            aria-label={label.clone()}
            {onscroll}
        >
            <table aria-rowcount={constraint_count}>
                <thead><tr>{ for table.head.iter().map(heading) }</tr></thead>
                <tbody>
                    { spacer(first).unwrap_or_default() }
                    { for shown.iter().map(row) }
                    { spacer(table.rows.len() - first - shown.len()).unwrap_or_default() }
                </tbody>
            </table>
        </div>
    }
}

/// A table of plain text, whose first row is the header. Long decimals are rounded to six places,
/// and rows beyond [`MOST_TEXT_ROWS`] are left out.
pub fn text_table(label: &str, rows: &[Vec<String>]) -> Html {
    let shown = |text: &String| match text.parse::<f64>() {
        Ok(value) if text.len() > 10 && text.contains('.') => fixed(value, 6),
        _ => text.clone(),
    };
    let heading = |text: &String| html! { <th scope="col">{ text }</th> };
    let row = |cells: &Vec<String>| {
        html! {
            <tr>{ for cells.iter().map(|text| html! { <td>{shown(text)}</td> }) }</tr>
        }
    };
    html! {
        <div class="scroll" tabindex="0" role="group" aria-label={label.to_owned()}>
            <table>
                <thead><tr>{ for rows.iter().take(1).flatten().map(heading) }</tr></thead>
                <tbody>{ for rows.iter().skip(1).take(MOST_TEXT_ROWS).map(row) }</tbody>
            </table>
        </div>
    }
}
