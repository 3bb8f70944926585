//! The hunt for a bad instance, with its lowest ratio falling live.

use crate::algorithms::Setup;
use crate::algorithms::script::ScriptSource;
use crate::analysis::benchmarks::Measure;
use crate::display::figures::{Chart, Ink, Panel, Picture, Style};
use crate::experiments::{Found, Search, Weights};
use crate::formats::settings::Settings;
use crate::jobs::RestartSearch;
use crate::model::{Arrival, Document, F, Instance, Refusal, fixed};
use crate::saving::{Origin, UserGraph};
use crate::ui::browser::address;
use crate::ui::editor::count_field;
use crate::ui::lasting::lasting;
use crate::ui::memory::quick_link;
use crate::ui::share::readout;
use crate::ui::state::{Action, Dispatches, Same, use_store};
use crate::ui::use_job::{CRASHED, Reply, use_jobs};
use crate::ui::widgets::{PanelCard, button, check, named, primary};
use crate::ui::{on_screen, pickers};
use std::collections::BTreeSet;
use yew::prelude::*;

/// How many random starts a search makes, each as a job of its own.
const RESTARTS: u32 = 16;
/// The benchmarks that the form offers.
const AGAINST: [Measure; 4] = [Measure::Opt, Measure::OnlineOpt, Measure::LpNew, Measure::LpOld];

/// The form as the user has left it. `None` until it is changed.
#[derive(Default)]
struct SearchForm(Option<Search>);

/// What a search has found so far. It outlasts a stop and a change of view.
#[derive(Default)]
struct SearchProgress {
    search: Option<Search>,
    is_on: bool,
    /// The restarts that have ended.
    done: BTreeSet<u32>,
    best: Option<Found>,
    /// When the search began, in milliseconds.
    started: f64,
    /// Each new lowest ratio, after the seconds that it took to reach.
    lows: Vec<(f64, f64)>,
}

impl SearchProgress {
    /// The search, unless it has been stopped.
    fn running(&self) -> Option<Search> {
        if self.is_on { self.search } else { None }
    }

    /// Keeps `found` if it is the worst graph so far.
    fn note(&mut self, found: &Found) {
        if self.best.as_ref().is_none_or(|best| found.beats(best)) {
            self.lows.push(((js_sys::Date::now() - self.started) / 1e3, found.score));
            self.best = Some(found.clone());
        }
    }

    /// The caption of the chart, as markup.
    fn status(&self, is_running: bool) -> String {
        let Some((best, search)) = self.best.as_ref().zip(self.search) else {
            let invitation = "Press *Search* to look for a graph on which the algorithm does \
                              badly. This local search starts from random graphs, and keeps small \
                              changes that lower the ratio. DPGreedy’s competitive ratio with \
                              vertex weights in random order is an open problem: it is at least \
                              1/2, and sampling one large graph gives about 0.6318.";
            return if is_running { "Searching…" } else { invitation }.into();
        };
        // Whoever saw the interval could stop on it, and it would then miss too often.
        let lowest = if is_running && best.ratio.as_exact().is_none() {
            format!(
                "Lowest ratio so far: about *{}*. When the search ends, fresh runs will give it a \
                 confidence interval.",
                fixed(best.score, 2)
            )
        } else {
            format!("Lowest ratio: *{}* ({}).", best.ratio.label(4), best.ratio.provenance())
        };
        let state = if self.is_on {
            format!("{} of {RESTARTS} starts are done", self.done.len())
        } else {
            "Stopped".into()
        };
        let Search { setup, against, seed, .. } = search;
        let (algorithm, model) = (setup.algorithm.title(), setup.arrival.title());
        format!(
            "{lowest} {state}, with seed {seed}. The ratio is {algorithm} / {} · {model}.",
            against.title()
        )
    }

    /// The worst graph, and the settings under which it is that.
    fn found(&self) -> Option<(Document, Settings)> {
        let doc = self.best.as_ref()?.doc.clone();
        let Setup { algorithm, arrival, script, .. } = self.search?.setup;
        let script = algorithm.is_script().then(|| script.text().into());
        Some((doc, Settings { algorithm, arrival, script, ..Settings::default() }))
    }
}

/// The form for a local search, its progress, and the worst graph that it has found.
#[function_component]
pub fn SearchTab() -> Html {
    let store = use_store();
    let redraw = use_force_update();
    let form = lasting::<SearchForm>();
    let progress = lasting::<SearchProgress>();
    let script = store.settings.script.as_deref().map_or(ScriptSource::FIRST, ScriptSource::new);
    let wanted = form.borrow().0.unwrap_or_else(|| match store.settings.setup() {
        setup if setup.algorithm.is_script() => Search { setup, ..Search::conjecture() },
        _ => Search::conjecture(),
    });
    let wanted = Search { setup: Setup { script, ..wanted.setup }, ..wanted };
    let empty_instance = use_memo((), |()| Instance::new(Document::default()));
    let running = progress.borrow().running();
    // After a change of view, the search goes on with the restarts that had not ended.
    let restarts = use_memo(running, |_| {
        (0..RESTARTS)
            .filter(|restart| !progress.borrow().done.contains(restart))
            .collect::<Vec<_>>()
    });
    let jobs = running
        .into_iter()
        .flat_map(|search| restarts.iter().map(move |&restart| RestartSearch(search, restart)));
    let replies = use_jobs(&empty_instance, jobs.collect());
    let answers = || replies.iter().filter_map(|reply| reply.current()).map(|answer| &**answer);
    for found in answers().flatten() {
        progress.borrow_mut().note(found);
    }
    let has_ended = |reply: &Reply<Result<Found, Refusal>>| {
        reply.is_done() && reply.current().is_some_and(|answer| answer.is_ok())
    };
    for (&restart, reply) in restarts.iter().zip(&replies) {
        if has_ended(reply) {
            progress.borrow_mut().done.insert(restart);
        }
    }
    let is_running = !replies.iter().all(Reply::is_done);
    let failure = answers()
        .find_map(|answer| answer.as_ref().err().cloned())
        .or_else(|| replies.iter().any(Reply::has_crashed).then(|| CRASHED.into()));

    let set_form = {
        let redraw = redraw.clone();
        Callback::from(move |search: Search| {
            form.replace(SearchForm(Some(search)));
            redraw.force_update();
        })
    };
    macro_rules! setter {
        ($field:ident) => {
            set_form.reform(move |$field| Search { $field, ..wanted })
        };
    }
    let toggle = {
        let progress = progress.clone();
        Callback::from(move |_| {
            if !is_running {
                progress.replace(SearchProgress {
                    search: Some(wanted),
                    started: js_sys::Date::now(),
                    ..SearchProgress::default()
                });
            }
            progress.borrow_mut().is_on = !is_running;
            redraw.force_update();
        })
    };
    let progress = progress.borrow();
    let status = progress.status(is_running);
    let found = use_memo(progress.found(), |found| {
        found.clone().map(|(doc, settings)| UserGraph::new(doc, settings))
    });
    use_effect_with(Same(found.clone()), |found| {
        let shared =
            Option::as_ref(found).map(|found| (found.instance.clone(), found.settings.clone()));
        on_screen::FOUND.set(shared);
        || on_screen::FOUND.set(None)
    });
    let chart = Chart::new("seconds", "lowest ratio so far")
        .with("lowest ratio", Ink::Good, Style::Dotted, progress.lows.iter().copied())
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let found = Option::clone(&found).map(|mut user_graph| {
        let panel = Panel::new(
            "The worst graph found",
            Picture::whole(&user_graph.instance, user_graph.settings.arrival),
        );
        let link = quick_link(&user_graph.instance, &user_graph.settings);
        user_graph.settings.script =
            user_graph.settings.script.or_else(|| store.settings.script.clone());
        let open = store.on(move |_| Action::Open(user_graph.clone(), Origin::Own));
        html! {
            <PanelCard {panel}>
                <div class="row">{ primary("Open this graph", open) }</div>
                { for link.map(|link| readout("Link to this graph", address() + &link)) }
            </PanelCard>
        }
    });
    let set_algorithm = setter!(setup).reform(move |algorithm| Setup { algorithm, ..wanted.setup });
    let reset = set_form.reform(|_| Search::conjecture());
    let alert = failure.map(|why| html! { <p class="cause" role="alert">{ why.to_string() }</p> });
    html! {
        <>
            <div class="card controls">
                <div class="row">
                    { pickers::algorithm_among(
                        store.settings.rivals(),
                        wanted.setup.algorithm,
                        set_algorithm,
                    ) }
                    { named!(
                        "Arrival model",
                        Arrival::ALL,
                        wanted.setup.arrival,
                        setter!(setup).reform(move |arrival| Setup { arrival, ..wanted.setup }),
                    ) }
                    <span>{ "against" }</span>
                    { named!("Benchmark", AGAINST, wanted.against, setter!(against)) }
                    { named!("Weights", Weights::ALL, wanted.weights, setter!(weights)) }
                    { check(
                        "One probability at each online vertex",
                        wanted.uniform,
                        setter!(uniform),
                    ) }
                </div>
                <div class="row">
                    { count_field("Offline vertices", wanted.offline, setter!(offline)) }
                    { count_field("Online vertices", wanted.online, setter!(online)) }
                    { count_field("Maximum patience", wanted.patience, setter!(patience)) }
                    { pickers::seed_field(wanted.seed, "Other random starts", setter!(seed)) }
                    { button("How low can DPGreedy go?", reset) }
                    { primary(if is_running { "Stop" } else { "Search" }, toggle) }
                </div>
                { alert.unwrap_or_default() }
            </div>
            <div class="halves tall">
                <PanelCard panel={Panel::new("The search", chart).captioned(status)} />
                { found.unwrap_or_default() }
            </div>
        </>
    }
}
