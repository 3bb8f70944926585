//! The preview of a file that can be read in several ways, and its questions.

use super::files::open_document;
use super::state::use_store;
use super::use_job::{CRASHED, use_job};
use super::widgets::{Input, Modal, named, primary, select, text_table};
use crate::display::markup::joined;
use crate::formats::{Assumption, Choices, FileColumn, Reading, Role, Topic};
use crate::jobs::ReadFile;
use crate::model::{Document, EdgeEntry, Field, Number, quote};
use std::rc::Rc;
use yew::prelude::*;

/// A callback that records the user's answer on a topic, in place of any earlier one.
fn choosing(choices: &UseStateHandle<Choices>, topic: Topic) -> Callback<String> {
    let choices = choices.clone();
    // The roles of the columns belong to one shape and one header.
    let resets_columns = [Topic::Shape, Topic::Header].contains(&topic);
    let is_kept = move |(other, _): &&(Topic, String)| {
        *other != topic && !(resets_columns && *other == Topic::Columns)
    };
    Callback::from(move |answer: String| {
        choices.set(choices.iter().filter(is_kept).cloned().chain([(topic, answer)]).collect())
    })
}

/// The file's first rows, with a picker above each column. A role that another column has is
/// swapped with it.
fn roles(columns: &[FileColumn], choices: &UseStateHandle<Choices>) -> Html {
    let picker = |(at, column): (usize, &FileColumn)| {
        let now: Vec<Role> = columns.iter().map(|column| column.role).collect();
        let pick = choosing(choices, Topic::Columns).reform(move |role: Role| {
            let after = |(place, &before): (usize, &Role)| {
                if place == at {
                    role
                } else if before == role && role != Role::Ignore {
                    now[at]
                } else {
                    before
                }
            };
            joined(now.iter().enumerate().map(after).map(Role::name), ",")
        });
        html! { <td>{ named!(&format!("Column {}", at + 1), Role::ALL, column.role, pick) }</td> }
    };
    let name = |column: &FileColumn| html! { <td>{ &column.name }</td> };
    let row = |row: usize| {
        let cell = |column: &FileColumn| html! { <td>{ &column.first_cells[row] }</td> };
        html! { <tr>{ for columns.iter().map(cell) }</tr> }
    };
    html! {
        if let Some(first) = columns.first() {
            <div
                class="scroll columns"
                tabindex="0"
                role="group"
                aria-label="The file’s columns"
            >
                <table>
                    <tbody>
                        <tr>{ for columns.iter().enumerate().map(picker) }</tr>
                        if columns.iter().any(|column| !column.name.is_empty()) {
                            <tr class="strong">
                                { for columns.iter().map(name) }
                            </tr>
                        }
                        { for (0..first.first_cells.len()).map(row) }
                    </tbody>
                </table>
            </div>
        }
    }
}

/// One control for each point at which the text could be read another way.
pub fn questions(assumptions: &[Assumption], choices: &UseStateHandle<Choices>) -> Html {
    let question = |&Assumption { topic, ref answer, .. }: &Assumption| {
        let choose = choosing(choices, topic);
        if topic.answers().is_empty() {
            let commit = Callback::from(move |text: String| {
                let p = Field::P.read_typed(&text)?;
                choose.emit(p.to_string());
                Ok(())
            });
            return html! { <Input label={topic.title()} value={answer.clone()} {commit} /> };
        }
        html! {
            <label>
                <span>{ topic.title() }</span>
                { select(topic.title(), topic.answers().to_vec(), answer, choose) }
            </label>
        }
    };
    let asked = assumptions.iter().filter(|assumption| assumption.topic != Topic::Columns);
    html! { <div class="questions">{ for asked.map(question) }</div> }
}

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

#[derive(Properties, PartialEq)]
pub struct ImportProps {
    /// The file's name, which is empty for pasted text.
    pub file: String,
    /// How the text was obtained from the file, if that is worth saying.
    pub remark: Option<String>,
    pub text: Rc<str>,
    /// The text of its log, if that came as a second file.
    pub log: Option<Rc<str>>,
}

/// Shows how a text was read, and reads it again whenever the user corrects an assumption.
#[function_component]
pub fn ImportDialog(ImportProps { file, remark, text, log }: &ImportProps) -> Html {
    let (store, choices) = (use_store(), use_state(Choices::new));
    let reply =
        use_job(&store.instance, Some(ReadFile(text.clone(), (*choices).clone(), log.clone())));
    let name = if file.is_empty() { "the pasted text".into() } else { quote(file) };
    let preview = |reading: &Rc<Reading>| match &reading.doc {
        Err(error) => html! { <p role="alert" class="cause">{ error.to_string() }</p> },
        Ok(doc) => {
            let rows = first_edges(doc);
            let (store, current, file) = (store.clone(), reply.current().cloned(), file.clone());
            let warning = |text: &String| html! { <p class="caption">{ text }</p> };
            let open = move |_| {
                if let Some(reading) = &current
                    && let Ok(doc) = &reading.doc
                {
                    open_document(&store, doc.clone(), &file);
                }
            };
            html! {
                <>
                    <p class="strong">
                        { format!("Read this way, it has {}.", doc.size_in_words()) }
                    </p>
                    { text_table("The first edges", &rows) }
                    { for reading.warnings.iter().map(warning) }
                    <div class="row" aria-busy={(!reply.is_done()).to_string()}>
                        { primary("Open this graph", open.into()) }
                    </div>
                </>
            }
        }
    };
    let remark = remark.as_deref().unwrap_or_default();
    let body = match reply.for_this_graph() {
        Some(reading) => html! {
            <>
                { roles(&reading.columns, &choices) }
                { questions(&reading.assumptions, &choices) }
                { preview(reading) }
            </>
        },
        None => html! { <p>{ if reply.has_crashed() { CRASHED } else { "Reading…" } }</p> },
    };
    html! {
        <Modal title="Is this the right reading?">
            <p>{ format!("Check how probelab reads {name}. {remark}") }</p>
            { body }
        </Modal>
    }
}
