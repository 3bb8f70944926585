//! What outlives the page: the address, the browser's history, and work saved in this browser.
//!
//! The tab's state is kept in `sessionStorage` too, since the address lags a little and cannot hold a large graph.

mod keeper;
pub mod saved;

use super::browser::{session_storage, use_window_event, window};
use super::deck;
use super::state::{Action, AtStop, Same, State, Store, Work};
use super::use_job::use_job;
use crate::formats::examples::Example;
use crate::formats::{self, Deck, examples, link};
use crate::model::{Document, EdgeEntry, Instance};
use crate::service::{Format, jobs::Export};
use crate::settings::Settings;
use gloo_timers::callback::Timeout;
use keeper::Keeper;
use saved::{Record, Shelf};
use serde_json::Value;
use std::cell::Cell;
use std::rc::{Rc, Weak};
use yew::prelude::*;

const TAB_KEY: &str = "probelab.v1.tab";
const PRESENTING_KEY: &str = "probelab.v1.tab-presenting";
/// Up to this size a link is made at once and stands in the address. Past it a worker makes it.
const QUICK_SIZE: usize = 1_500;
const QUICK_TEXT: usize = 100_000;
/// Saving waits for a pause of this many milliseconds. It takes about a frame, and browsers refuse a page that
/// rewrites its address much more often.
const PAUSE: u32 = 350;

type Errand = Box<dyn FnOnce(&mut Keeper) -> Vec<Action>>;

thread_local! {
    /// The fragment from which the first state was made.
    static OPENED: Cell<String> = Cell::default();
}

fn is_quick(doc: &Document) -> bool {
    let id_bytes = |edge: &EdgeEntry| doc.offline[edge.u].id.len() + doc.online[edge.v].id.len();
    let ids = || doc.offline.iter().map(|u| u.id.len()).chain(doc.online.iter().map(|v| v.id.len()));
    doc.edges.len() + doc.online.len() + doc.offline.len() <= QUICK_SIZE
        && doc.title.len() + doc.edges.iter().map(id_bytes).chain(ids()).sum::<usize>() <= QUICK_TEXT
}

/// Finding out means building the example, so the last answer is kept.
fn large_example(instance: &Rc<Instance>) -> Option<&'static Example> {
    thread_local!(static LAST: Cell<(Weak<Instance>, Option<&'static Example>)> = Cell::default());
    let ((last, answer), own) = (LAST.take(), Rc::downgrade(instance));
    let answer = if last.ptr_eq(&own) { answer } else { examples::large(&instance.doc) };
    LAST.set((own, answer));
    answer
}

pub fn quick_link(instance: &Rc<Instance>, settings: &Settings) -> Option<String> {
    if is_quick(&instance.doc) {
        return link::write(&instance.doc, settings).ok();
    }
    large_example(instance).map(|example| link::write_example(example, settings))
}

pub fn was_presenting() -> bool {
    session_storage().and_then(|storage| storage.get_item(PRESENTING_KEY).ok()?).is_some_and(|text| !text.is_empty())
}

/// So that a reload in the hall stays in the hall.
pub fn note_presenting(is_on: bool) {
    _ = session_storage().map(|storage| storage.set_item(PRESENTING_KEY, if is_on { "yes" } else { "" }));
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// The work in a link, and any warnings.
pub fn open_link(fragment: &str) -> Result<(Work, Vec<String>), String> {
    let reading = formats::read_link(fragment);
    let doc = reading.doc.map_err(|error| format!("This link could not be opened.\n{error}"))?;
    Ok((Work::new(doc, reading.settings.unwrap_or_default(), None), reading.warnings))
}

/// What opens the address, as it was typed or followed.
fn follow_address() -> Vec<Action> {
    let fragment = fragment();
    let unknown =
        "This link could not be opened. After its # it should have v1=, example= or deck=, so it was cut or altered.";
    match Deck::read(&fragment) {
        _ if fragment.len() <= 1 => Vec::new(),
        Some(Ok(own)) => deck::open(own, None),
        Some(Err(error)) => vec![Action::Fail(format!("This deck could not be opened.\n{error}"))],
        None if !link::is_link(&fragment) => vec![Action::Fail(unknown.into())],
        None => match open_link(&fragment) {
            Ok((work, warnings)) if warnings.is_empty() => vec![Action::Open(work)],
            Ok((work, warnings)) => vec![Action::Open(work), Action::Say(warnings.join("\n"))],
            Err(cause) => vec![Action::Fail(cause)],
        },
    }
}

/// The tab as it was before a reload; else the link; else the user's last graph; else the first example.
pub fn first_state() -> State {
    OPENED.set(fragment());
    let (tab, entry) = (Record::load(session_storage(), TAB_KEY), keeper::entry());
    let reloaded = |tab: &Record| {
        let (entry, number) = (entry.as_ref()?, |at: usize| Some(tab.0["stop"][at].as_u64()? as usize));
        let stop = number(0).zip(number(1)).map(|(place, first_step)| AtStop { place, first_step });
        let work =
            Some(tab).filter(|_| tab.text("address") == fragment() && tab.0["origin"] == entry["origin"])?.open()?;
        Some(Work { stop, origin: entry["origin"].as_str().map_or(work.origin.clone(), String::from), ..work })
    };
    if let Some(work) = tab.as_ref().and_then(reloaded).or_else(|| Keeper::default().recall(entry.as_ref()?)) {
        return State::new(work, Vec::new());
    }
    let actions = follow_address();
    if actions.iter().any(|action| matches!(action, Action::Open(_))) {
        return State::new(Work::new(Document::default(), Settings::default(), None), actions);
    }
    let last = tab.iter().chain(&Shelf::Graphs.all()).find_map(Record::open);
    let last = last.map(|work| Work { settings: Settings { embed: false, ..work.settings }, ..work });
    State::new(last.unwrap_or_else(|| Work::new(examples::ALL[0].doc(), examples::ALL[0].settings(), None)), actions)
}

/// What shows the entry of the history that the browser has moved to.
fn travel(keeper: &mut Keeper) -> Vec<Action> {
    (keeper.address, keeper.place) = (fragment(), Value::Null);
    let entry = keeper::entry();
    if let Some(work) = entry.as_ref().and_then(|entry| keeper.recall(entry)) {
        return vec![Action::Return(work)];
    }
    let mut actions = follow_address();
    if actions.is_empty() && entry.is_some() {
        actions.push(Action::Say(
            "The graph that was here is too large for an address, and was not saved. Open it again.".into(),
        ));
    }
    // Even if nothing opens, the address is set back to what is on screen.
    actions.push(Action::Set(Box::new(|_| {})));
    actions
}

/// Keeps the address and the storage up to date, and follows the Back button and pasted links.
#[hook]
pub fn use_memory(store: &Store) {
    let (keeper, travels) = (use_mut_ref(Keeper::new), use_mut_ref(|| 0u32));
    let is_quick = *use_memo(Same(store.instance.clone()), |instance| {
        is_quick(&instance.doc) || large_example(&instance.0).is_some()
    });
    let slow_link =
        use_job(&store.instance, (!is_quick).then(|| Export(Settings::default(), Format::Link))).current().cloned();
    // The keeper is let go before the page acts, since acting may come back to it.
    let run = {
        let (keeper, store) = (Rc::downgrade(&keeper), store.dispatcher());
        Callback::from(move |task: Errand| {
            let actions = keeper.upgrade().map(|keeper| task(&mut keeper.borrow_mut()));
            actions.into_iter().flatten().for_each(|action| store.dispatch(action));
        })
    };
    let changes = (Same(store.instance.clone()), store.settings.clone(), store.origin.clone(), store.stop);
    use_effect_with((changes, slow_link.is_some(), *travels.borrow()), {
        let (run, work) = (run.clone(), Work::clone(store));
        move |_| {
            run.clone().emit(Box::new(move |keeper| {
                let (wait, actions) = (if keeper.place == keeper::place(&work) { PAUSE } else { 0 }, keeper.hold(work));
                keeper.slow_link = slow_link;
                keeper.timer = Some(Timeout::new(wait, move || run.emit(Box::new(|keeper| keeper.write(true)))));
                actions
            }))
        }
    });
    use_window_event("pagehide", run.reform(|_| Box::new(|keeper: &mut Keeper| keeper.write(false)) as _));
    let on_travel = Callback::from(move |()| {
        *travels.borrow_mut() += 1;
        run.emit(Box::new(travel));
    });
    use_window_event("popstate", on_travel.reform(drop));
    // The address may have changed between the first state and the listener.
    use_effect_with((), move |()| {
        if keeper.borrow().address != fragment() {
            on_travel.emit(());
        }
    });
}
