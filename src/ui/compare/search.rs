//! The hunt for a bad instance, with its lowest ratio falling live.

use crate::algorithms::Setup;
use crate::benchmarks::Measure;
use crate::experiments::{Found, Search, Weights};
use crate::figures::{Chart, Ink, Panel, Picture, Style};
use crate::model::{Arrival, Document, F, Instance};
use crate::script::Source;
use crate::service::jobs::Restart;
use crate::settings::Settings;
use crate::ui::browser::fresh_seed;
use crate::ui::editor::count_field;
use crate::ui::state::{Action, Dispatches, Work, fresh_slot, use_store};
use crate::ui::use_job::{CRASHED, Reply, use_jobs};
use crate::ui::widgets::{PanelCard, button, check, named, primary};
use std::rc::Rc;
use yew::prelude::*;

const RESTARTS: u32 = 16;
const AGAINST: [Measure; 4] = [Measure::Opt, Measure::OnlineOpt, Measure::LpNew, Measure::LpOld];

/// What a search has found so far. It outlives a stop.
#[derive(Default)]
struct Log {
    search: Option<Search>,
    best: Option<Found>,
    started: f64,
    /// Seconds and the lowest ratio.
    lows: Vec<(f64, f64)>,
}

impl Log {
    fn note(&mut self, found: &Found) {
        if self.best.as_ref().is_none_or(|best| found.beats(best)) {
            self.lows.push(((js_sys::Date::now() - self.started) / 1e3, found.score));
            self.best = Some(found.clone());
        }
    }
}

#[function_component]
pub fn SearchTab() -> Html {
    let (store, is_on, log) = (use_store(), use_state(|| false), use_mut_ref(Log::default));
    let script = store.settings.script.as_deref().map_or(Source::FIRST, Source::new);
    let form = use_state(|| match store.settings.setup() {
        setup if setup.algorithm.is_script() => Search { setup, ..Search::conjecture() },
        _ => Search::conjecture(),
    });
    let nothing = use_memo((), |()| Instance::new(Document::default()));
    let running = log.borrow().search.filter(|_| *is_on);
    let replies = use_jobs(
        &nothing,
        running.into_iter().flat_map(|search| (0..RESTARTS).map(move |restart| Restart(search, restart))).collect(),
    );
    let answers = || replies.iter().filter_map(|reply| reply.current()).map(|answer| &**answer);
    answers().flatten().for_each(|found| log.borrow_mut().note(found));
    let done = replies.iter().filter(|reply| reply.is_done()).count();
    let is_running = done < replies.len();
    let failure = answers()
        .find_map(|answer| answer.as_ref().err().cloned())
        .or_else(|| replies.iter().any(Reply::has_crashed).then(|| CRASHED.into()));

    let own = *form;
    macro_rules! setter {
        ($field:ident) => {{
            let form = form.setter();
            Callback::from(move |$field| form.set(Search { $field, ..own }))
        }};
    }
    let toggle = {
        let log = log.clone();
        Callback::from(move |_| {
            if !is_running {
                // The same search again would find the same instance.
                let seed = if log.borrow().search.is_some() { fresh_seed() } else { own.seed };
                log.replace(Log {
                    search: Some(Search { seed, ..own }),
                    started: js_sys::Date::now(),
                    ..Log::default()
                });
            }
            is_on.set(!is_running);
        })
    };
    let conjecture = form.setter();
    let log = log.borrow();
    let status = match (&log.best, log.search) {
        (Some(best), Some(search)) => format!(
            "Lowest ratio: *{}* ({}). {} with seed {}.",
            best.ratio.label(4),
            best.ratio.provenance(),
            if replies.is_empty() { "Stopped,".into() } else { format!("{done} of {RESTARTS} starts are done,") },
            search.seed
        ),
        _ if is_running => "Searching…".into(),
        _ => "Press *Search*. It starts from random graphs, and keeps small changes that lower the ratio. How low DPGreedy \
            can go, with vertex weights and in random order, is open: 1/2 is proved, and one large graph has 0.6318."
            .into(),
    };
    let chart = Chart::new("seconds", "lowest ratio so far")
        .with("lowest ratio", Ink::Good, Style::Dotted, log.lows.iter().copied())
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let found = log.best.as_ref().zip(log.search).map(|(best, search)| {
        let instance = Rc::new(Instance::new(best.doc.clone()));
        let settings = Settings {
            algorithm: search.setup.algorithm,
            arrival: search.setup.arrival,
            script: store.settings.script.clone(),
            ..Settings::default()
        };
        let panel = Panel::new("The worst graph found", Picture::whole(&instance, search.setup.arrival));
        let open = store.on(move |_| Action::Open(Work::new(instance.doc.clone(), settings.clone(), fresh_slot())));
        html! { <PanelCard {panel}><div class="row">{ primary("Open this graph", open) }</div></PanelCard> }
    });
    html! {
        <>
            <div class="card controls">
                <div class="row">
                    { crate::ui::pickers::algorithm_among(
                        store.settings.rivals(),
                        own.setup.algorithm,
                        setter!(setup).reform(move |algorithm| Setup { algorithm, script, ..own.setup }),
                    ) }
                    { named!(
                        "Arrival model",
                        Arrival::ALL,
                        own.setup.arrival,
                        setter!(setup).reform(move |arrival| Setup { arrival, ..own.setup }),
                    ) }
                    <span>{ "against" }</span>
                    { named!("Benchmark", AGAINST, own.against, setter!(against)) }
                    { named!("Weights", Weights::ALL, own.weights, setter!(weights)) }
                    { check("One probability at each online vertex", own.uniform, setter!(uniform)) }
                </div>
                <div class="row">
                    { count_field("Offline vertices", own.offline, setter!(offline)) }
                    { count_field("Online vertices", own.online, setter!(online)) }
                    { count_field("Most patience", own.patience, setter!(patience)) }
                    { button("How low can DPGreedy go?", Callback::from(move |_| conjecture.set(Search::conjecture()))) }
                    { primary(if is_running { "Stop" } else { "Search" }, toggle) }
                </div>
                { failure.map(|why| html! { <p class="cause" role="alert">{why.to_string()}</p> }).unwrap_or_default() }
            </div>
            <div class="halves tall">
                <PanelCard panel={Panel::new("The search", chart).captioned(status)} />
                { found.unwrap_or_default() }
            </div>
        </>
    }
}
