//! The graph as a matrix of fields, which takes a block pasted from a spreadsheet. A large one
//! shows a window.

use super::committing;
use crate::display::markup::{edge_token, pretty, token};
use crate::formats::cells;
use crate::model::{Cause, Edit, Number, Offline, Online, Vertex};
use crate::ui::browser::use_steady;
use crate::ui::files::open_text;
use crate::ui::state::{Action, Store, use_store};
use crate::ui::widgets::{Input, check};
use wasm_bindgen::JsCast;
use web_sys::ClipboardEvent;
use yew::prelude::*;

/// Rows and columns in the window.
const SIDE: usize = 10;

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
    if block.len() * width > 2_500
        || block[0].iter().skip(1).all(is_word) && width > 1
        || block.iter().skip(1).all(|row| row.first().is_some_and(is_word)) && block.len() > 1
    {
        return open_text(store, String::new(), text.into(), None);
    }
    let doc = &store.instance.doc;
    let mut edits = [
        vec![Edit::AddOffline; (corner.0.0 + width).saturating_sub(doc.offline.len())],
        vec![Edit::AddOnline; (corner.1.0 + block.len()).saturating_sub(doc.online.len())],
    ]
    .concat();
    let mut problems = Vec::new();
    for (row, column, text) in block.iter().enumerate().flat_map(|(row, cells)| {
        cells.iter().enumerate().map(move |(column, text)| (row, column, text))
    }) {
        let is_blank =
            text.is_empty() || !is_weight && Number::parse(text).is_some_and(|p| p.value == 0.0);
        let field = if is_weight { crate::model::Field::Weight } else { crate::model::Field::P };
        problems.extend(
            field
                .read(text)
                .err()
                .filter(|_| !is_blank)
                .map(|cause| format!("row {}, column {}: {cause}", row + 1, column + 1)),
        );
        let (u, v) = (Offline(corner.0.0 + column), Online(corner.1.0 + row));
        edits.extend((!is_weight || doc.edge(u, v).is_some()).then(|| {
            cell_edit(u, v, is_weight, if is_blank { String::new() } else { text.clone() })
        }));
    }
    problems.truncate(8);
    store.dispatch(if problems.is_empty() {
        Action::Edit(Edit::Batch(edits), None)
    } else {
        Action::Fail(format!("The block was not pasted.\n{}", problems.join("\n")))
    });
}

/// The field that moves the window along one side, where that side is longer than it.
fn pager(label: &'static str, first: &UseStateHandle<usize>, count: usize) -> Html {
    let setter = first.setter();
    let commit = Callback::from(move |text: String| {
        text.trim()
            .parse()
            .ok()
            .filter(|at| (1..=count).contains(at))
            .map(|at: usize| setter.set(at - 1))
            .ok_or_else(|| Cause(format!("Give a number from 1 to {count}.")))
    });
    html! { if count > SIDE { <Input {label} value={(**first + 1).to_string()} {commit} /> } }
}

/// What a field of the sheet sets.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Edge(Offline, Online),
    Weight(Offline),
    Patience(Online),
}

#[derive(Properties, PartialEq)]
struct CellProps {
    slot: Slot,
    label: String,
    value: String,
    placeholder: String,
    commit: Callback<(Slot, String), Result<(), Cause>>,
    paste: Callback<(Offline, Online, Event)>,
}

/// A component of its own, so that an edit redraws only the cell that it changes.
#[function_component]
fn Cell(CellProps { slot, label, value, placeholder, commit, paste }: &CellProps) -> Html {
    let slot = *slot;
    let edge = if let Slot::Edge(u, v) = slot { Some((u, v)) } else { None };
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
                commit={commit.reform(move |text| (slot, text))}
                onpaste={edge.map(|(u, v)| paste.reform(move |event| (u, v, event)))}
            />
        </td>
    }
}

#[function_component]
pub fn Sheet() -> Html {
    let (store, is_weight, first_row, first_column) =
        (use_store(), use_state_eq(|| false), use_state_eq(|| 0), use_state_eq(|| 0));
    let (doc, weights) = (&store.instance.doc, *is_weight);
    let window =
        |first: usize, count: usize| first.min(count.saturating_sub(SIDE))..count.min(first + SIDE);
    let (rows, columns) =
        (window(*first_row, doc.online.len()), window(*first_column, doc.offline.len()));
    let edges: Vec<_> = doc
        .edges
        .iter()
        .filter(|edge| rows.contains(&edge.v.0) && columns.contains(&edge.u.0))
        .collect();
    let commit = use_steady(committing(&store, move |(slot, text)| match slot {
        Slot::Edge(u, v) => cell_edit(u, v, weights, text),
        Slot::Weight(u) => Edit::Weight(u, text),
        Slot::Patience(v) => Edit::Patience(v, text),
    }));
    let pasting = use_steady({
        let store = store.clone();
        Callback::from(move |(u, v, event)| paste(&store, (u, v), weights, &event))
    });
    let field = |slot: Slot, label: String, value: Option<&Number>, placeholder: String| {
        let value = value.map_or(String::new(), Number::to_string);
        html! {
            <Cell
                {slot}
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
            edge.and_then(|edge| if weights { edge.weight.as_ref() } else { Some(&edge.p) });
        let placeholder =
            edge.filter(|_| weights).map_or(String::new(), |_| doc.offline[u].weight.label());
        let label = format!(
            "{} of {} and {}",
            if weights { "Weight" } else { "Probability" },
            doc.online[v].id,
            doc.offline[u].id
        );
        field(Slot::Edge(u, v), label, value, placeholder)
    };
    let own =
        |slot: Slot, label: String, value: &Number| field(slot, label, Some(value), String::new());
    let heading = |vertex: Vertex, scope: &'static str| {
        html! { <th {scope} data-is={token(vertex)}>{ pretty(doc.id(vertex)) }</th> }
    };
    let row = |v: Online| {
        html! {
            <tr>
                { heading(Vertex::Online(v), "row") }
                { own(Slot::Patience(v), format!("Patience of {}", doc.online[v].id), &doc.online[v].patience) }
                { for columns.clone().map(|u| cell(Offline(u), v)) }
            </tr>
        }
    };
    let weight = |u: Offline| {
        own(Slot::Weight(u), format!("Weight of {}", doc.offline[u].id), &doc.offline[u].weight)
    };
    html! {
        <>
            <div class="row">
                { check("Show edge weights", weights, Callback::from(move |is_on| is_weight.set(is_on))) }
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
                                { for columns.clone().map(|u| heading(Vertex::Offline(Offline(u)), "col")) }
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
                { if weights {
                    "An empty cell has the weight of its column’s offline vertex."
                } else {
                    "Each cell is an edge’s probability, such as 0.5, 1/3 or 25%. You can paste a block from a \
                     spreadsheet into any cell."
                } }
            </p>
        </>
    }
}
