//! The preview of a file that can be read in several ways, and its questions.

use super::files::open_document;
use super::state::use_store;
use super::use_job::{CRASHED, use_job};
use super::widgets::{Input, Modal, named, primary, select, text_table};
use crate::display::markup::joined;
use crate::formats::{Assumption, Choices, FileColumn, Reading, Role, Topic};
use crate::jobs::ReadFile;
use crate::model::{Field, quote};
use std::rc::Rc;
use yew::prelude::*;

fn choosing(choices: &UseStateHandle<Choices>, topic: Topic) -> Callback<String> {
    let choices = choices.clone();
    // The roles of the columns belong to one shape and one header.
    let is_kept = move |choice: &&(Topic, String)| {
        choice.0 != topic
            && !(choice.0 == Topic::Columns && [Topic::Shape, Topic::Header].contains(&topic))
    };
    Callback::from(move |answer: String| {
        choices.set(choices.iter().filter(is_kept).cloned().chain([(topic, answer)]).collect())
    })
}

/// The file's first rows, with a picker above each column. A role that another column has is
/// swapped with it.
fn roles(columns: &[FileColumn], choices: &UseStateHandle<Choices>) -> Html {
    let picker = |(at, column): (usize, &FileColumn)| {
        let now: Vec<Role> = columns.iter().map(|own| own.role).collect();
        let pick = choosing(choices, Topic::Columns).reform(move |role: Role| {
            let after = |(place, &own): (usize, &Role)| match place == at {
                true => role,
                false if own == role && role != Role::Ignore => now[at],
                false => own,
            };
            joined(now.iter().enumerate().map(after).map(Role::name), ",")
        });
        html! { <td>{ named!(&format!("Column {}", at + 1), Role::ALL, column.role, pick) }</td> }
    };
    let row = |row: usize| {
        html! {
            <tr>{ for columns.iter().map(|own| html! { <td>{ &own.first_cells[row] }</td> }) }</tr>
        }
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
                        if columns.iter().any(|own| !own.name.is_empty()) {
                            <tr class="strong">
                                { for columns.iter().map(|own| html! { <td>{ &own.name }</td> }) }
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
                Field::P.read_typed(&text).map(|p| choose.emit(p.to_string()))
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
    html! {
        <div class="questions">
            { for assumptions.iter().filter(|own| own.topic != Topic::Columns).map(question) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct ImportProps {
    pub file: String,
    pub remark: Option<String>,
    pub text: Rc<str>,
}

#[function_component]
pub fn ImportDialog(ImportProps { file, remark, text }: &ImportProps) -> Html {
    let (store, choices) = (use_store(), use_state(Choices::new));
    let reply = use_job(&store.instance, Some(ReadFile(text.clone(), (*choices).clone())));
    let name = if file.is_empty() { "the pasted text".into() } else { quote(file) };
    let preview = |reading: &Rc<Reading>| match &reading.doc {
        Err(error) => html! { <p role="alert" class="cause">{ error.to_string() }</p> },
        Ok(doc) => {
            let is_plain =
                doc.online.iter().all(|own| own.patience.value == 1.0 && own.rate.value == 1.0);
            let width = if is_plain { 4 } else { 6 };
            let mut rows =
                vec![Role::ALL[..width].iter().map(|role| role.title().to_string()).collect()];
            for edge in doc.edges.iter().take(5) {
                let v = &doc.online[edge.v];
                let mut row = vec![v.id.to_string(), doc.offline[edge.u].id.to_string()];
                row.extend(
                    [&edge.p, doc.weight_of(edge), &v.patience, &v.rate][..width - 2]
                        .iter()
                        .map(|own| own.to_string()),
                );
                rows.push(row);
            }
            let (store, current, file) = (store.clone(), reply.current().cloned(), file.clone());
            let open = move |_| {
                current
                    .iter()
                    .flat_map(|reading| &reading.doc)
                    .for_each(|doc| open_document(&store, doc.clone(), &file))
            };
            html! {
                <>
                    <p class="strong">
                        { format!("Read this way, it has {}.", doc.size_in_words()) }
                    </p>
                    { text_table("The first edges", &rows) }
                    { for reading.warnings.iter().map(|warning| html! { <p class="caption">{warning}</p> }) }
                    <div class="row" aria-busy={(!reply.is_done()).to_string()}>
                        { primary("Open this graph", open.into()) }
                    </div>
                </>
            }
        }
    };
    html! {
        <Modal title="Is this the right reading?">
            <p>
                { format!("Check how probelab reads {name}. {}", remark.as_deref().unwrap_or_default()) }
            </p>
            { match reply.for_this_graph() {
                Some(reading) => html! { <>{roles(&reading.columns, &choices)}{questions(&reading.assumptions, &choices)}{preview(reading)}</> },
                None => html! { <p>{if reply.has_crashed() { CRASHED } else { "Reading…" }}</p> },
            } }
        </Modal>
    }
}
