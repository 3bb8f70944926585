//! The inspector's one disclosure for the rules that widen the paper's model.

use super::inspector::{InspectorField, field_for, input};
use crate::display::markup::Target;
use crate::model::{Document, Edit, Field, Number, Offline, Online, Vertex};
use crate::ui::state::Store;
use crate::ui::widgets::{Menu, defined};
use yew::prelude::*;

const OFFLINE_FIELDS: &[(Field, &str)] = &[
    (Field::Capacity, "Capacity"),
    (Field::Budget, "Budget"),
    (Field::OfflinePatience, "Offline patience"),
];
const ONLINE_FIELDS: &[(Field, &str)] =
    &[(Field::ProbeBudget, "Probe budget"), (Field::Leave, "Probability of leaving")];

/// What is typed in a vertex's field, and what applies while that is empty.
fn state(doc: &Document, vertex: Vertex, field: Field) -> (String, &'static str) {
    let (given, default) = match (vertex, field) {
        (Vertex::Offline(u), Field::Capacity) => {
            let entry = &doc.offline[u];
            (&entry.capacity, if entry.budget.is_some() { "unlimited" } else { "1" })
        }
        (Vertex::Offline(u), Field::Budget) => (&doc.offline[u].budget, "unlimited"),
        (Vertex::Offline(u), _) => (&doc.offline[u].patience, "unlimited"),
        (Vertex::Online(v), Field::ProbeBudget) => (&doc.online[v].probe_budget, "unlimited"),
        (Vertex::Online(v), _) => (&doc.online[v].leave, "0"),
    };
    (given.as_ref().map_or(String::new(), Number::to_string), default)
}

/// The fields that set each limit on all of `vertices`, which are of one side.
fn limits(store: &Store, vertices: Vec<Vertex>) -> Vec<InspectorField> {
    let Some(&first) = vertices.first() else { return Vec::new() };
    let doc = &store.instance.doc;
    let one = |&(field, label): &(Field, &'static str)| {
        let common = state(doc, first, field);
        let is_common = vertices.iter().all(|&vertex| state(doc, vertex, field) == common);
        let (value, placeholder) = if is_common { common } else { (String::new(), "varies") };
        let vertices = vertices.clone();
        let edit = move |text: String| {
            let set = |&vertex: &Vertex| Edit::Limit(vertex, field, text.clone());
            Edit::Batch(vertices.iter().map(set).collect())
        };
        InspectorField { placeholder: placeholder.into(), ..field_for(store, label, value, edit) }
    };
    let of_side = if matches!(first, Vertex::Offline(_)) { OFFLINE_FIELDS } else { ONLINE_FIELDS };
    of_side.iter().map(one).collect()
}

/// The fields of a vertex or an edge, which must be in the graph. Without one, they set all vertices.
pub fn fields(store: &Store, selection: Option<Target>) -> Vec<InspectorField> {
    let doc = &store.instance.doc;
    match selection {
        Some(Target::Vertex(vertex)) => limits(store, vec![vertex]),
        Some(Target::Edge(u, v)) => {
            let cost = doc.edge(u, v).and_then(|edge| edge.cost.as_ref());
            let cost = cost.map_or(String::new(), Number::to_string);
            let field =
                field_for(store, "Cost of a probe", cost, move |text| Edit::Cost(u, v, text));
            vec![InspectorField { placeholder: "1".into(), ..field }]
        }
        None => {
            let offline = (0..doc.offline.len()).map(|u| Vertex::Offline(Offline(u)));
            let online = (0..doc.online.len()).map(|v| Vertex::Online(Online(v)));
            let mut fields = limits(store, offline.collect());
            fields.extend(limits(store, online.collect()));
            fields
        }
    }
}

fn about(selection: Option<Target>) -> &'static str {
    match selection {
        Some(Target::Vertex(Vertex::Offline(_))) => {
            "The vertex is available until its capacity, its budget or its patience runs out. With \
             a budget, its capacity is unlimited unless you give one."
        }
        Some(Target::Vertex(Vertex::Online(_))) => {
            "With a probe budget or a probability of leaving, its patience is unlimited unless you \
             then give one. Select an edge to set what its probe costs."
        }
        Some(Target::Edge(..)) => "The online vertex pays this out of its probe budget.",
        None => {
            "Each field sets every vertex of its side. Select a vertex or an edge to set only that. \
             A budget lifts the default capacity of 1, and a probe budget or a probability of \
             leaving lifts the default patience of 1. For a log of arrivals, open a file with one online id on each line."
        }
    }
}

/// The disclosure, with the fields of what is selected.
pub fn menu(store: &Store, selection: Option<Target>) -> Html {
    html! {
        <Menu label="More rules" class="opens">
            <div class="stack">
                <div class="row form">{ for fields(store, selection).into_iter().map(input) }</div>
                <p class="caption">{ defined(about(selection)) }</p>
            </div>
        </Menu>
    }
}
