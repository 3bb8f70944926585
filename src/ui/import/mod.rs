//! The preview of a file that can be read in several ways.

mod pictures;
mod questions;

use super::files::open_document;
use super::opened::{OpenedText, Workbook};
use super::state::use_store;
use super::use_job::{CRASHED, use_job};
use super::widgets::{Modal, primary, select_name, text_table};
use crate::formats::{Choices, Reading, Role, Topic};
use crate::jobs::ReadFile;
use crate::model::{Document, EdgeEntry, Error, Number, quote};
pub use questions::{Answers, questions};
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// The first five edges as a table under a header. Patience and rate are left out if all are 1, and
/// so is each field of the wider model that none of these edges has.
fn first_edges(doc: &Document) -> Vec<Vec<String>> {
    let is_plain = doc.online.iter().all(|v| v.most_probes() == 1.0 && v.rate.value == 1.0);
    let row = |edge: &EdgeEntry| {
        let (u, v) = (&doc.offline[edge.u], &doc.online[edge.v]);
        let shown = |number: &Option<Number>| number.as_ref().map(ToString::to_string);
        [
            (Role::Online, Some(v.id.to_string())),
            (Role::Offline, Some(u.id.to_string())),
            (Role::P, Some(edge.p.to_string())),
            (Role::Weight, Some(doc.weight_of(edge).to_string())),
            (Role::Patience, (!is_plain).then(|| v.patience_label())),
            (Role::Rate, (!is_plain).then(|| v.rate.to_string())),
            (Role::Capacity, shown(&u.capacity)),
            (Role::Budget, shown(&u.budget)),
            (Role::OfflinePatience, shown(&u.patience)),
            (Role::ProbeBudget, shown(&v.probe_budget)),
            (Role::Cost, shown(&edge.cost)),
            (Role::Leave, shown(&v.leave)),
        ]
    };
    let rows: Vec<_> = doc.edges.iter().take(5).map(row).collect();
    let is_shown = |&role: &Role| {
        role <= Role::Weight
            || rows.iter().flatten().any(|(of, cell)| *of == role && cell.is_some())
    };
    let header = Role::ALL.iter().copied().filter(is_shown).map(|role| role.title().into());
    let body = rows.iter().map(|row| {
        let cells = row.iter().filter(|(role, _)| is_shown(role));
        cells.map(|(_, cell)| cell.clone().unwrap_or_default()).collect()
    });
    [header.collect()].into_iter().chain(body).collect()
}

fn alert(error: &Error) -> Html {
    html! { <p role="alert" class="cause">{ error.to_string() }</p> }
}

#[derive(Properties, PartialEq)]
pub struct ImportProps {
    pub graph: OpenedText,
    /// Its log, if that came as a second file.
    pub log: Option<OpenedText>,
}

/// Shows how a text was read, and reads it again whenever the user corrects an assumption.
#[function_component]
fn Preview(ImportProps { graph, log }: &ImportProps) -> Html {
    let (store, answers) = (use_store(), use_state(Answers::default));
    let certain_at_first = use_mut_ref(|| None::<Vec<Topic>>);
    let job = |choices: Choices| {
        ReadFile(graph.text.clone(), choices, log.as_ref().map(|log| log.text.clone()))
    };
    let likeliest = use_job(&store.instance, Some(job(answers.given.clone())));
    let has_picked = !answers.picked.is_empty();
    let picked = use_job(&store.instance, has_picked.then(|| job(answers.choices())));
    let reply = if has_picked { &picked } else { &likeliest };
    let Some(reading) =
        reply.for_this_graph().or(likeliest.for_this_graph()).filter(|_| !reply.has_crashed())
    else {
        return html! { <p>{ if reply.has_crashed() { CRASHED } else { "Reading…" } }</p> };
    };
    let open = {
        let (store, current, file) = (store.clone(), reply.current().cloned(), graph.name.clone());
        move |_| {
            if let Some(Reading { doc: Ok(doc), .. }) = current.as_deref() {
                open_document(&store, doc.clone(), &file);
            }
        }
    };
    let outcome = |doc: &Document| {
        let warning = |text: &String| html! { <p class="doubt">{ text }</p> };
        html! {
            <div role="status">
                <p class="strong">{ format!("Read this way, it has {}.", doc.size_in_words()) }</p>
                { for reading.warnings.iter().map(warning) }
            </div>
        }
    };
    let offered = likeliest.for_this_graph().map_or(&[][..], |reading| &reading.alternatives);
    // A question stays where it is once it has been answered.
    let topics = || reading.certainties.iter().map(|certainty| certainty.topic).collect();
    let tucked = certain_at_first.borrow_mut().get_or_insert_with(topics).clone();
    let points = || reading.assumptions.iter().chain(&reading.certainties);
    let all = Topic::ALL.iter().filter_map(|&topic| points().find(|point| point.topic == topic));
    let (more, asked): (Vec<_>, Vec<_>) = all.cloned().partition(|point| {
        tucked.contains(&point.topic) && !(point.is_guess && reading.assumptions.contains(point))
    });
    html! {
        <>
            { pictures::alternatives(offered, &answers) }
            { reading.doc.as_ref().map_or_else(alert, outcome) }
            { questions::roles(&reading.columns, &answers) }
            { questions(&asked, &answers) }
            if !more.is_empty() {
                <details>
                    <summary>{ "More ways to read it" }</summary>
                    { questions(&more, &answers) }
                </details>
            }
            if let Ok(doc) = &reading.doc {
                { text_table("The first edges", &first_edges(doc)) }
                <div class="row opening" aria-busy={(!reply.is_done()).to_string()}>
                    { primary("Open this graph", open.into()) }
                </div>
            }
        </>
    }
}

/// The preview of a file, or of one of its sheets.
#[function_component]
pub fn ImportDialog(ImportProps { graph, log }: &ImportProps) -> Html {
    // Another sheet, with the file's first text. A file that is dropped meanwhile has its own.
    let other_sheet = use_state(|| None::<(Rc<str>, OpenedText)>);
    let shown = match &*other_sheet {
        Some((first, other)) if Rc::ptr_eq(first, &graph.text) => other,
        _ => graph,
    };
    let picker = |workbook: &Workbook| {
        let (first, before, other_sheet) =
            (graph.text.clone(), shown.clone(), other_sheet.setter());
        let (file, names) = (workbook.file.clone(), &workbook.sheets);
        let choose = Callback::from(move |sheet: String| {
            let (first, before, other_sheet, file) =
                (first.clone(), before.clone(), other_sheet.clone(), file.clone());
            spawn_local(async move {
                let opened = OpenedText::of(&file, Some(&sheet)).await;
                other_sheet.set(Some((first, opened.unwrap_or_else(|error| before.failed(error)))));
            });
        });
        html! {
            <div class="questions">
                <label>
                    <span>{ "The sheet is" }</span>
                    { select_name("The sheet is", names, &names[workbook.sheet], choose) }
                </label>
            </div>
        }
    };
    let name = if shown.name.is_empty() { "the pasted text".into() } else { quote(&shown.name) };
    let remarks = shown.remarks(log.as_ref()).join(" ");
    // Answers belong to one text.
    let key = Rc::as_ptr(&shown.text).cast::<u8>() as usize;
    let body = match shown.workbook.as_ref().and_then(|workbook| workbook.fault.as_ref()) {
        Some(error) => alert(error),
        None => html! { <Preview {key} graph={shown.clone()} log={log.clone()} /> },
    };
    html! {
        <Modal title="Is this the right reading?">
            <p class="import">{ format!("Check how probelab reads {name}. {remarks}") }</p>
            { shown.workbook.as_ref().map(picker) }
            { body }
        </Modal>
    }
}
