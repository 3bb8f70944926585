//! The card in which users write their own algorithm.

mod editor;

use super::header::item;
use super::state::{Action, Dispatches, Store, use_store};
use super::use_job::{CRASHED, use_job};
use super::widgets::{Menu, PanelCard, card, rich, text_table};
use crate::algorithms::script::TEMPLATES;
use crate::course::challenges::{CHALLENGES, Challenge};
use crate::formats::examples;
use crate::formats::settings::Settings;
use crate::jobs::{CheckScriptDuals, JudgeScript};
use crate::model::Refusal;
use crate::saving::{Origin, UserGraph};
use yew::prelude::*;

/// The table of what a script can use, with `|` between its columns.
const NAMES: &str = "Name|Meaning
fn plan(v)|Called for each arrival. It returns an array of the options to probe, in order.
v.id, v.patience|The arriving vertex
v.options|Its available neighbours. Each has id, p and w.
o.earns, o.cost|What a match would earn now, and what the probe costs
o.capacity_left, o.budget_left, o.patience_left, o.used|What it has left, and the used share of \
                     its capacity or budget
v.probe_budget, v.leave|The arriving vertex’s probe budget, and its probability of leaving
list.best_first(f)|The list in decreasing order of f, as in the templates
let, if, for, len(), push(x)|As usual. The last expression is the result.
print(…), short(x)|Shows text at this step; rounds a number for display
v.index, v.count|The number of earlier arrivals, and of all arrivals
v.time|The arrival time, from 0 to 1
o.load|The sum of p over its failed probes
o.rank|Its random rank in this run
o.price|Its dual variable in LP-new, solved on the whole graph
random(), this|A uniformly random number from 0 to 1; a map that lasts for one run, as a top-level \
                     let does";

/// The panel of the Proof menu, which checks the script's dual solution on this graph.
#[function_component]
fn DualCheck() -> Html {
    let store = use_store();
    let reply = use_job(&store.instance, Some(CheckScriptDuals(store.settings.setup())));
    match reply.current() {
        Some(panel) => html! { <PanelCard panel={(**panel).clone()} /> },
        None => {
            html! {
                <p aria-busy={(!reply.is_done()).to_string()}>
                    { if reply.has_crashed() { CRASHED } else { "Working it out…" } }
                </p>
            }
        }
    }
}

fn menus(store: &Store) -> Html {
    // As a new document, so that the script which it replaces stays saved.
    let template = |&(title, text): &(&str, &'static str)| {
        let (instance, settings) = (store.instance.clone(), store.settings.clone());
        let settings = Settings { script: Some(text.into()), ..settings };
        item(
            title,
            "",
            store.on(move |_| {
                Action::Open(UserGraph::new(instance.doc.clone(), settings.clone()), Origin::Draft)
            }),
        )
    };
    let challenge = |challenge: &'static Challenge| {
        let Settings { algorithm, script, .. } = store.settings.clone();
        let example = examples::find(challenge.example)?;
        let settings =
            Settings { algorithm, script, arrival: challenge.arrival, ..Settings::default() };
        Some(item(
            challenge.title,
            challenge.hint,
            store.on(move |_| {
                Action::Open(UserGraph::new(example.doc(), settings.clone()), Origin::Draft)
            }),
        ))
    };
    let names: Vec<Vec<String>> =
        NAMES.lines().map(|line| line.split('|').map(String::from).collect()).collect();
    html! {
        <div class="row">
            <Menu label="Templates" class="opens">{ for TEMPLATES.iter().map(template) }</Menu>
            <Menu label="Names" class="opens">
                { text_table("What a script can use", &names) }
                <p class="caption">
                    { "The language is Rhai. If a script uses v.time or a name below it in this \
                       table, its expected value is sampled." }
                </p>
            </Menu>
            <Menu label="Challenges" class="opens">
                { for CHALLENGES.iter().filter_map(challenge) }
            </Menu>
            <Menu label="Proof" class="opens"><DualCheck /></Menu>
            <button disabled={!store.can_undo()} onclick={store.on(|_| Action::Undo)}>
                { "Undo" }
            </button>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct ScriptProps {
    /// Why the run on screen has failed, if it has.
    pub failure: Option<Refusal>,
}

/// The script's editor, with its menus and the verdict on the script.
#[function_component]
pub fn ScriptCard(ScriptProps { failure }: &ScriptProps) -> Html {
    let store = use_store();
    let setup = store.settings.setup();
    let reply = use_job(&store.instance, Some(JudgeScript(setup)));
    let verdict = reply.current().map(|verdict| &**verdict);
    let failure = failure.as_ref().or(verdict.and_then(|verdict| verdict.as_ref().err()));
    let wrong_line =
        if let Some(&Refusal::UserAlgorithm { line, .. }) = failure { line } else { None };
    let status = match (failure, verdict) {
        (Some(why), _) => html! { <p class="cause">{ why.to_string() }</p> },
        (_, Some(Ok(text))) => html! { <p>{ rich(text, &store.names) }</p> },
        _ => {
            html! {
                <p class="caption">
                    { if reply.has_crashed() { CRASHED } else { "Trying it…" } }
                </p>
            }
        }
    };
    let body = html! {
        <>
            <editor::Editor text={setup.script.text()} {wrong_line} />
            <div id="script-status" role="status" aria-busy={(!reply.is_done()).to_string()}>
                { status }
            </div>
        </>
    };
    card("script", "Your script", menus(&store), body)
}
