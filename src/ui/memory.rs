//! What outlives the page: the address, the browser's history, and graphs saved in this browser.
//!
//! A user's own graphs are kept in `localStorage`, each under its own key. The tab's state is kept in
//! `sessionStorage` too, since the address lags a little and cannot hold a large graph. Both hold a [`Record`].

use super::browser::{local_storage, use_window_event, window};
use super::state::{Action, Notice, Same, State, Store, Work};
use super::use_job::use_job;
use crate::formats::{self, Settings, examples, link};
use crate::model::{Document, EdgeEntry, Instance};
use crate::service::{Format, jobs::Export};
use crate::sorting::Arrange;
use gloo_timers::callback::Timeout;
use serde_json::{Map, Value, json};
use std::rc::Rc;
use web_sys::Storage;
use yew::prelude::*;

const GRAPH_KEY: &str = "probelab.v1.graph.";
const TAB_KEY: &str = "probelab.v1.tab";
/// Up to this size a link is made at once and stands in the address. Past it a worker makes it.
const QUICK_SIZE: usize = 1_500;
const QUICK_TEXT: usize = 100_000;
/// Saving waits for a pause of this many milliseconds. It takes about a frame, and browsers refuse a page that
/// rewrites its address much more often.
const PAUSE: u32 = 350;

fn is_quick(doc: &Document) -> bool {
    let id_bytes = |edge: &EdgeEntry| doc.offline[edge.u].id.len() + doc.online[edge.v].id.len();
    let ids = || doc.offline.iter().map(|u| u.id.len()).chain(doc.online.iter().map(|v| v.id.len()));
    doc.edges.len() + doc.online.len() + doc.offline.len() <= QUICK_SIZE
        && doc.title.len() + doc.edges.iter().map(id_bytes).chain(ids()).sum::<usize>() <= QUICK_TEXT
}

pub fn quick_link(instance: &Instance, settings: &Settings) -> Option<String> {
    is_quick(&instance.doc).then(|| link::write(&instance.doc, settings).ok())?
}

/// Stored as JSON: `title`, `link` (a fragment with the graph), `settings` (a link's keys) and `slot`. The tab's has
/// `address` too: the fragment that the page last wrote.
pub struct Record(Value);

impl Record {
    fn load(storage: Option<Storage>, key: &str) -> Option<Self> {
        serde_json::from_str(&storage?.get_item(key).ok()??).ok().map(Self)
    }

    pub fn text(&self, key: &str) -> &str {
        self.0[key].as_str().unwrap_or_default()
    }

    pub fn open(&self) -> Option<Work> {
        let instance = Rc::new(Instance::new(formats::read_link(self.text("link")).doc.ok()?));
        let settings = Settings::default()
            .with_keys(self.0["settings"].as_object().cloned().unwrap_or_default())
            .unwrap_or_default();
        Some(Work { instance, settings, slot: self.0["slot"].as_str().map(String::from) })
    }
}

fn session() -> Option<Storage> {
    window().session_storage().ok()?
}

/// The newest first.
pub fn saved_graphs() -> Vec<Record> {
    let keys = local_storage().map_or(Vec::new(), |storage| {
        (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect()
    });
    let mut records: Vec<Record> = keys
        .iter()
        .filter(|key| key.starts_with(GRAPH_KEY))
        .filter_map(|key| Record::load(local_storage(), key))
        .collect();
    records.arrange_by(|a, b| b.text("saved").cmp(a.text("saved")));
    records
}

pub fn forget(slot: &str) {
    _ = local_storage().map(|storage| storage.remove_item(&format!("{GRAPH_KEY}{slot}")));
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

fn open_link(fragment: &str) -> Result<(Work, Option<String>), String> {
    let reading = formats::read_link(fragment);
    let doc = reading.doc.map_err(|error| format!("This link could not be opened.\n{error}"))?;
    let work =
        Work { instance: Rc::new(Instance::new(doc)), settings: reading.settings.unwrap_or_default(), slot: None };
    Ok((work, (!reading.warnings.is_empty()).then(|| reading.warnings.join("\n"))))
}

fn foreign_link() -> Option<Result<(Work, Option<String>), String>> {
    let fragment = fragment();
    let unknown =
        "This link could not be opened. After its # it should have v1= or example=, so it was cut or altered.";
    (fragment.len() > 1).then(|| if link::is_link(&fragment) { open_link(&fragment) } else { Err(unknown.into()) })
}

/// The tab as it was before a reload; else the link; else the user's last graph; else the first example.
pub fn first_state() -> State {
    let tab = Record::load(session(), TAB_KEY);
    let is_ours = window().history().and_then(|history| history.state()).is_ok_and(|state| state.is_string());
    if let Some(work) = tab.as_ref().filter(|tab| is_ours && tab.text("address") == fragment()).and_then(Record::open) {
        return State::new(work, None);
    }
    let failure = match foreign_link() {
        Some(Ok((work, warning))) => return State::new(work, warning.map(|text| Notice { is_error: false, text })),
        other => other.and_then(Result::err).map(|text| Notice { is_error: true, text }),
    };
    let example = &examples::ALL[0];
    let work = tab
        .iter()
        .chain(&saved_graphs())
        .find_map(Record::open)
        .map(|work| Work { settings: Settings { embed: false, ..work.settings }, ..work });
    State::new(
        work.unwrap_or_else(|| Work {
            instance: Rc::new(Instance::new(example.doc())),
            settings: example.settings(),
            slot: None,
        }),
        failure,
    )
}

/// What the Back button moves between.
fn place(settings: &Settings) -> Value {
    json!({"view": settings.view, "lesson": settings.lesson})
}

#[derive(Default)]
struct Keeper {
    work: Option<Work>,
    /// The graph's link, where a worker had to make it.
    slow_link: Option<Rc<Result<String, String>>>,
    address: String,
    place: Value,
    timer: Option<Timeout>,
    has_warned: bool,
}

impl Keeper {
    /// Returns false if the user's own graph could not be stored.
    fn write(&mut self, with_address: bool) -> bool {
        let Some(Work { instance, settings, slot }) = &self.work else { return true };
        let quick = quick_link(instance, settings);
        if let Some(history) = window().history().ok().filter(|_| with_address) {
            let (mut state, address) = (place(settings), quick.clone().unwrap_or_default());
            let is_new = !self.place.is_null() && self.place != state;
            self.place = state.clone();
            (state["slide"], state["at"]) = (settings.slide.into(), settings.at.clone().into());
            let (state, url) = (state.to_string().into(), super::browser::address() + &address);
            _ = if is_new {
                history.push_state_with_url(&state, "", Some(&url))
            } else {
                history.replace_state_with_url(&state, "", Some(&url))
            };
            self.address = address;
        }
        let link = match (&quick, self.slow_link.as_deref()) {
            (Some(link), _) | (_, Some(Ok(link))) => link,
            (_, Some(Err(_))) => return slot.is_none(),
            _ => return true,
        };
        let saved = String::from(js_sys::Date::new_0().to_iso_string());
        let record = json!({
            "title": instance.doc.title,
            "link": link,
            "settings": settings.to_keys(),
            "slot": slot,
            "saved": saved,
            "address": self.address,
        })
        .to_string();
        let store =
            |storage: Option<Storage>, key: &str| storage.is_some_and(|storage| storage.set_item(key, &record).is_ok());
        if !store(session(), TAB_KEY) {
            _ = session().map(|storage| storage.remove_item(TAB_KEY));
        }
        slot.as_ref().is_none_or(|slot| store(local_storage(), &format!("{GRAPH_KEY}{slot}")))
    }
}

/// Keeps the address and the storage up to date, and follows the Back button and pasted links.
#[hook]
pub fn use_memory(store: &Store) {
    let keeper = use_mut_ref(Keeper::default);
    let is_quick = *use_memo(Same(store.instance.clone()), |instance| is_quick(&instance.doc));
    let slow_link =
        use_job(&store.instance, (!is_quick).then(|| Export(Settings::default(), Format::Link))).current().cloned();
    let write = {
        let (keeper, store) = (Rc::downgrade(&keeper), store.dispatcher());
        Callback::from(move |with_address: bool| {
            let Some(keeper) = keeper.upgrade() else { return };
            let is_stored = keeper.borrow_mut().write(with_address);
            if !is_stored && !std::mem::replace(&mut keeper.borrow_mut().has_warned, true) {
                store.dispatch(Action::Say(
                    "This browser’s storage is blocked or full, so your graph is not being saved here. Keep \
                    it with Export or Share link."
                        .into(),
                ));
            }
        })
    };
    use_effect_with((Same(store.instance.clone()), store.settings.clone(), slow_link.is_some()), {
        let (keeper, write, work) = (keeper.clone(), write.clone(), Work::clone(store));
        move |_| {
            let mut kept = keeper.borrow_mut();
            let wait = if kept.place == place(&work.settings) { PAUSE } else { 0 };
            // Work that is about to be replaced by another graph is stored first.
            if kept.work.as_ref().is_some_and(|before| before.slot.is_some() && before.slot != work.slot) {
                kept.write(false);
            }
            (kept.work, kept.slow_link) = (Some(work), slow_link);
            kept.timer = Some(Timeout::new(wait, move || write.emit(true)));
        }
    });
    use_window_event("pagehide", write.reform(|_| false));

    let store = store.clone();
    let on_travel = move |_| {
        let state = window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
        let keys = state.and_then(|text| serde_json::from_str::<Map<String, Value>>(&text).ok());
        if let Some(settings) = keys.and_then(|keys| store.settings.with_keys(keys).ok()) {
            keeper.borrow_mut().place = place(&settings);
            return store.dispatch(Action::Set(Box::new(|own| *own = settings)));
        }
        keeper.borrow_mut().place = Value::Null;
        match foreign_link() {
            Some(Ok((work, warning))) => [Action::Open(work)]
                .into_iter()
                .chain(warning.map(Action::Say))
                .for_each(|action| store.dispatch(action)),
            Some(Err(cause)) => {
                store.dispatch(Action::Fail(cause));
                write.emit(true);
            }
            None => write.emit(true),
        }
    };
    use_window_event("popstate", on_travel.into());
}
