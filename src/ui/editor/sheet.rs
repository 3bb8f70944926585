//! The graph as a matrix of fields, which takes a block pasted from a spreadsheet. A large one
//! shows a window.

use super::committing;
use crate::display::markup::{edge_token, pretty, token};
use crate::formats::cells;
use crate::model::{Cause, Edit, Field, Number, Offline, Online, Vertex};
use crate::ui::browser::use_steady;
use crate::ui::files::open_text;
use crate::ui::opened::OpenedText;
use crate::ui::state::{Action, Store, use_store};
use crate::ui::widgets::{Input, check};
use wasm_bindgen::JsCast;
use web_sys::ClipboardEvent;
use yew::prelude::*;

/// Rows and columns in the window.
const SIDE: usize = 10;
/// A pasted block with more cells than this is opened as a graph of its own.
const MOST_PASTED_CELLS: usize = 2_500;
/// No more of a pasted block's mistakes than this are reported.
const MOST_PROBLEMS: usize = 8;

fn cell_edit(u: Offline, v: Online, is_weight: bool, text: String) -> Edit {
    if is_weight { Edit::EdgeWeight(u, v, text) } else { Edit::P(u, v, text) }
}

/// Pastes a block with its top left corner at a cell, adding vertices as needed. A block with
/// labels is a whole graph.
fn paste(store: &Store, corner: (Offline, Online), is_weight: bool, event: &Event) {
    let text = event
        .dyn_ref::<ClipboardEvent>()
        .and_then(|event| event.clipboard_data()?.get_data("text/plain").ok())
        .unwrap_or_default();
    let block = cells(&text);
    let width = block.iter().map(Vec::len).max().unwrap_or(0);
    if block.len() * width <= 1 {
        return;
    }
    event.prevent_default();
    let is_word = |cell: &String| !cell.is_empty() && Number::parse(cell).is_none();
    let has_column_labels = width > 1 && block[0].iter().skip(1).all(is_word);
    let has_row_labels =
        block.len() > 1 && block.iter().skip(1).all(|row| row.first().is_some_and(is_word));
    if block.len() * width > MOST_PASTED_CELLS || has_column_labels || has_row_labels {
        return open_text(store, OpenedText::pasted(&text));
    }
    let doc = &store.instance.doc;
    let (Offline(left), Online(top)) = corner;
    let new_offline = (left + width).saturating_sub(doc.offline.len());
    let new_online = (top + block.len()).saturating_sub(doc.online.len());
    let mut edits =
        [vec![Edit::AddOffline; new_offline], vec![Edit::AddOnline; new_online]].concat();
    let mut problems = Vec::new();
    let field = if is_weight { Field::Weight } else { Field::P };
    for (row, texts) in block.iter().enumerate() {
        for (column, text) in texts.iter().enumerate() {
            let is_blank = text.is_empty()
                || !is_weight && Number::parse(text).is_some_and(|p| p.value == 0.0);
            if !is_blank && let Err(cause) = field.read(text) {
                problems.push(format!("row {}, column {}: {cause}", row + 1, column + 1));
            }
            let (u, v) = (Offline(left + column), Online(top + row));
            if !is_weight || doc.edge(u, v).is_some() {
                let text = if is_blank { String::new() } else { text.clone() };
                edits.push(cell_edit(u, v, is_weight, text));
            }
        }
    }
    problems.truncate(MOST_PROBLEMS);
    store.dispatch(if problems.is_empty() {
        Action::Edit(Edit::Batch(edits), None)
    } else {
        Action::Fail(format!("The block was not pasted.\n{}", problems.join("\n")))
    });
}

/// The field that moves the window along one side, where that side is longer than it.
fn pager(label: &'static str, first: &UseStateHandle<usize>, count: usize) -> Html {
    let setter = first.setter();
    let commit = Callback::from(move |text: String| match text.trim().parse::<usize>() {
        Ok(at) if (1..=count).contains(&at) => {
            setter.set(at - 1);
            Ok(())
        }
        _ => Err(Cause(format!("Give a number from 1 to {count}."))),
    });
    html! { if count > SIDE { <Input {label} value={(**first + 1).to_string()} {commit} /> } }
}

/// What a field of the sheet sets.
#[derive(Clone, Copy, PartialEq)]
enum CellValue {
    Edge(Offline, Online),
    Weight(Offline),
    Patience(Online),
}

#[derive(Properties, PartialEq)]
struct SheetCellProps {
    kind: CellValue,
    label: String,
    value: String,
    placeholder: String,
    commit: Callback<(CellValue, String), Result<(), Cause>>,
    paste: Callback<(Offline, Online, Event)>,
}

/// A component of its own, so that an edit redraws only the cell that it changes.
#[function_component]
fn SheetCell(
    SheetCellProps { kind, label, value, placeholder, commit, paste }: &SheetCellProps,
) -> Html {
    let kind = *kind;
    let edge = if let CellValue::Edge(u, v) = kind { Some((u, v)) } else { None };
    html! {
        <td
            class={edge.is_none().then_some("margin")}
            data-is={edge.map(|(u, v)| edge_token(u, v))}
        >
            <Input
                label={label.clone()}
                is_labelled=false
                value={value.clone()}
                placeholder={placeholder.clone()}
                commit={commit.reform(move |text| (kind, text))}
                onpaste={edge.map(|(u, v)| paste.reform(move |event| (u, v, event)))}
            />
        </td>
    }
}

/// The Matrix tab: a row for each online vertex, and a column for each offline vertex.
#[function_component]
pub fn Sheet() -> Html {
    let store = use_store();
    let is_weight = use_state_eq(|| false);
    let first_row = use_state_eq(|| 0);
    let first_column = use_state_eq(|| 0);
    let doc = &store.instance.doc;
    let shows_weights = *is_weight;
    let window =
        |first: usize, count: usize| first.min(count.saturating_sub(SIDE))..count.min(first + SIDE);
    let rows = window(*first_row, doc.online.len());
    let columns = window(*first_column, doc.offline.len());
    let edges: Vec<_> = doc
        .edges
        .iter()
        .filter(|edge| rows.contains(&edge.v.0) && columns.contains(&edge.u.0))
        .collect();
    let commit = use_steady(committing(&store, move |(kind, text)| match kind {
        CellValue::Edge(u, v) => cell_edit(u, v, shows_weights, text),
        CellValue::Weight(u) => Edit::Weight(u, text),
        CellValue::Patience(v) => Edit::Patience(v, text),
    }));
    let pasting = use_steady({
        let store = store.clone();
        Callback::from(move |(u, v, event)| paste(&store, (u, v), shows_weights, &event))
    });
    let field = |kind: CellValue, label: String, value: Option<&Number>, placeholder: String| {
        let value = value.map_or(String::new(), Number::to_string);
        html! {
            <SheetCell
                {kind}
                {label}
                {value}
                {placeholder}
                commit={commit.clone()}
                paste={pasting.clone()}
            />
        }
    };
    let cell = |u: Offline, v: Online| {
        let edge = edges.iter().find(|edge| edge.u == u && edge.v == v);
        let value =
            edge.and_then(|edge| if shows_weights { edge.weight.as_ref() } else { Some(&edge.p) });
        let placeholder = if shows_weights && edge.is_some() {
            doc.offline[u].weight.label()
        } else {
            String::new()
        };
        let label = format!(
            "{} of {} and {}",
            if shows_weights { "Weight" } else { "Probability" },
            doc.online[v].id,
            doc.offline[u].id
        );
        field(CellValue::Edge(u, v), label, value, placeholder)
    };
    let heading = |vertex: Vertex, scope: &'static str| {
        html! { <th {scope} data-is={token(vertex)}>{ pretty(doc.id(vertex)) }</th> }
    };
    let row = |v: Online| {
        let online = &doc.online[v];
        let label = format!("Patience of {}", online.id);
        let patience = online.effective_patience();
        let placeholder = if patience.is_none() { "no limit" } else { "" }.into();
        html! {
            <tr>
                { heading(Vertex::Online(v), "row") }
                { field(CellValue::Patience(v), label, patience, placeholder) }
                { for columns.clone().map(|u| cell(Offline(u), v)) }
            </tr>
        }
    };
    let weight = |u: Offline| {
        let label = format!("Weight of {}", doc.offline[u].id);
        field(CellValue::Weight(u), label, Some(&doc.offline[u].weight), String::new())
    };
    let show_weights = Callback::from(move |is_on| is_weight.set(is_on));
    let column_headings = columns.clone().map(|u| heading(Vertex::Offline(Offline(u)), "col"));
    html! {
        <>
            <div class="row">
                { check("Show edge weights", shows_weights, show_weights) }
                { pager("From row", &first_row, doc.online.len()) }
                { pager("From column", &first_column, doc.offline.len()) }
            </div>
            if rows.is_empty() || columns.is_empty() {
                <Input
                    label="Paste a block of probabilities here"
                    value=""
                    commit={Callback::from(|_| Ok(()))}
                    onpaste={pasting.reform(|event| (Offline(0), Online(0), event))}
                />
            } else {
                <div class="scroll sheet-cells">
                    <table>
                        <thead>
                            <tr>
                                <td />
                                <th scope="col">{ "patience" }</th>
                                { for column_headings }
                            </tr>
                        </thead>
                        <tbody>
                            <tr>
                                <th scope="row">{ "weight" }</th>
                                <td />
                                { for columns.clone().map(Offline).map(weight) }
                            </tr>
                            { for rows.map(Online).map(row) }
                        </tbody>
                    </table>
                </div>
            }
            <p class="caption">
                { if shows_weights {
                    "An empty cell has the weight of its column’s offline vertex."
                } else {
                    "Each cell is an edge’s probability, such as 0.5, 1/3 or 25%. You can paste \
                     a block from a spreadsheet into any cell."
                } }
            </p>
        </>
    }
}
