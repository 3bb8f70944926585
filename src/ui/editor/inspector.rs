//! The fields and buttons of the selected vertex or edge, or of the whole graph.

use super::{committing, rules};
use crate::display::markup::{Target, plural, pretty};
use crate::model::{Cause, Edit, Field, Number, Offline, Online, Term, Vertex};
use crate::ui::state::{Action, Dispatches, Store};
use crate::ui::widgets::{Input, Menu, button, card, slider};
use yew::prelude::*;

/// A text field that edits one value of the graph.
pub struct InspectorField {
    pub label: &'static str,
    pub value: String,
    pub placeholder: String,
    /// Makes the edit for a typed text, or says why it cannot be made.
    pub commit: Callback<String, Result<(), Cause>>,
}

/// A field without a placeholder, whose text `edit` turns into an edit.
pub fn field_for(
    store: &Store,
    label: &'static str,
    value: impl ToString,
    edit: impl Fn(String) -> Edit + 'static,
) -> InspectorField {
    InspectorField {
        label,
        value: value.to_string(),
        placeholder: String::new(),
        commit: committing(store, edit),
    }
}

/// The numbers of a vertex or edge, the main one first. Empty if it is not in the graph.
pub fn fields(store: &Store, target: Target) -> Vec<InspectorField> {
    let doc = &store.instance.doc;
    let found = match target {
        Target::Vertex(Vertex::Offline(u)) => doc.offline.get(u.0).map(|offline| {
            vec![field_for(store, "Weight", &offline.weight, move |text| Edit::Weight(u, text))]
        }),
        Target::Vertex(Vertex::Online(v)) => doc.online.get(v.0).map(|online| {
            let patience = online.effective_patience().map_or(String::new(), Number::to_string);
            let placeholder = if patience.is_empty() { "unlimited" } else { "" }.into();
            let patience =
                field_for(store, "Patience", patience, move |text| Edit::Patience(v, text));
            let mut fields = vec![InspectorField { placeholder, ..patience }];
            // A log takes the place of the rates.
            if doc.log.is_none() {
                fields.push(field_for(store, "Rate (i.i.d.)", &online.rate, move |text| {
                    Edit::Rate(v, text)
                }));
            }
            fields
        }),
        Target::Edge(u, v) => doc.edge(u, v).map(|edge| {
            let weight = field_for(
                store,
                "Weight",
                edge.weight.as_ref().map_or(String::new(), Number::to_string),
                move |text| Edit::EdgeWeight(u, v, text),
            );
            vec![
                field_for(store, "Probability", &edge.p, move |text| Edit::P(u, v, text)),
                InspectorField { placeholder: doc.offline[u].weight.to_string(), ..weight },
            ]
        }),
    };
    found.unwrap_or_default()
}

/// The field with its label.
pub fn input(InspectorField { label, value, placeholder, commit }: InspectorField) -> Html {
    html! {
        <Input
            {label}
            {value}
            {placeholder}
            {commit}
            class={if ["Name", "Title"].contains(&label) { "words" } else { "" }}
        />
    }
}

/// The two fields that set the probability or the weight of every edge at a vertex, or in the
/// graph.
fn all_edges(store: &Store, at: Option<Vertex>) -> Html {
    let labels = if at.is_some() {
        ["p on all its edges", "Weight on all its edges"]
    } else {
        ["p on every edge", "Weight on every edge"]
    };
    let one = |(label, field): (&'static str, Field)| {
        input(field_for(store, label, "", move |text| {
            if text.is_empty() { Edit::Batch(Vec::new()) } else { Edit::AllEdges(at, field, text) }
        }))
    };
    labels.into_iter().zip([Field::P, Field::Weight]).map(one).collect()
}

/// What the narration and the picture call the sides and the unit.
fn vocabulary(store: &Store) -> Html {
    let field = |(&term, example): (&Term, &str)| {
        let word =
            field_for(store, term.title(), store.instance.doc.vocabulary.get(term), move |text| {
                Edit::Word(term, text)
            });
        input(InspectorField { placeholder: example.into(), ..word })
    };
    html! {
        <Menu label="Names and unit" class="opens">
            <div class="stack">
                <div class="row form">
                    { for Term::ALL.iter().zip(["product", "shopper", "$"]).map(field) }
                </div>
                <p class="caption">
                    { "The narration and the picture use these words. Give an irregular plural \
                       after a slash: person/people." }
                </p>
            </div>
        </Menu>
    }
}

/// The inspector's card. `selection` must be in the graph, and `select` hears what is selected
/// after a button's edit.
pub fn card_of(store: &Store, selection: Option<Target>, select: Callback<Option<Target>>) -> Html {
    let doc = &store.instance.doc;
    let act = |text: &str, edit: Edit, next_selection: Option<Target>| {
        let (store, select) = (store.clone(), select.clone());
        button(
            text,
            Callback::from(move |_| {
                store.dispatch(Action::Edit(edit.clone(), None));
                select.emit(next_selection);
            }),
        )
    };
    let numbers: Html =
        selection.into_iter().flat_map(|target| fields(store, target)).map(input).collect();
    let (title, inputs, buttons) = match selection {
        None => {
            let rounds = field_for(
                store,
                "Rounds (i.i.d.)",
                doc.rounds.as_ref().map_or(String::new(), Number::to_string),
                Edit::Rounds,
            );
            let rounds = InspectorField { placeholder: doc.online.len().to_string(), ..rounds };
            let inputs = html! {
                <>
                    { input(field_for(store, "Title", &doc.title, Edit::Title)) }
                    if doc.log.is_none() { { input(rounds) } }
                    { all_edges(store, None) }
                    { vocabulary(store) }
                </>
            };
            match &doc.log {
                Some(log) => (
                    format!(
                        "The whole graph, with a log of {}",
                        plural(log.len(), "arrival", "arrivals")
                    ),
                    inputs,
                    act("Remove the log", Edit::Log(None), None),
                ),
                None => ("The whole graph".into(), inputs, Html::default()),
            }
        }
        Some(Target::Edge(u, v)) => {
            let p = doc.edge(u, v).map_or(0.0, |edge| edge.p.value);
            let slide =
                store.on(move |p: f64| Action::Edit(Edit::P(u, v, p.to_string()), Some("slider")));
            let inputs = html! {
                <>
                    { numbers }
                    { slider(
                        "Slide the probability",
                        (0.0, 1.0, 0.01),
                        p,
                        slide,
                        Some(store.on(|_| Action::EndGesture)),
                    ) }
                </>
            };
            (
                format!("Edge {} – {}", pretty(&doc.offline[u].id), pretty(&doc.online[v].id)),
                inputs,
                act("Remove", Edit::P(u, v, String::new()), None),
            )
        }
        Some(Target::Vertex(vertex)) => {
            let (side, count) = if let Vertex::Offline(_) = vertex {
                ("Offline", doc.offline.len())
            } else {
                ("Online", doc.online.len())
            };
            let shift = |text: &str, to: usize| {
                let moved = match vertex {
                    Vertex::Offline(_) => Vertex::Offline(Offline(to)),
                    Vertex::Online(_) => Vertex::Online(Online(to)),
                };
                act(text, Edit::Move(vertex, to), Some(Target::Vertex(moved)))
            };
            let name =
                field_for(store, "Name", doc.id(vertex), move |text| Edit::Rename(vertex, text));
            let inputs = html! {
                <>
                    { input(name) }
                    { numbers }
                    { all_edges(store, Some(vertex)) }
                </>
            };
            let buttons = html! {
                <>
                    { shift("Move up", vertex.index().saturating_sub(1)) }
                    { shift("Move down", (vertex.index() + 1).min(count - 1)) }
                    { act("Duplicate", Edit::Duplicate(vertex), None) }
                    { act("Remove", Edit::Remove(vertex), None) }
                </>
            };
            (format!("{side} vertex {}", pretty(doc.id(vertex))), inputs, buttons)
        }
    };
    card(
        "inspector",
        title,
        html! { <div class="row">{ buttons }</div> },
        html! {
            <div class="row form" key={format!("{selection:?}")}>
                { inputs }
                { rules::menu(store, selection) }
            </div>
        },
    )
}
