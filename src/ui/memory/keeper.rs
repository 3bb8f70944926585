//! Writes the work in hand to the address, the history and the storage, and finds it again for the Back button.
//!
//! Each opening of a graph has an `origin`. An entry of the history names an origin and a place in it, so going back
//! shows that graph with all its later edits.

use super::saved::{Record, Shelf, fingerprint, forked_slot};
use super::{TAB_KEY, fragment, quick_link};
use crate::model::Refusal;
use crate::settings::Settings;
use crate::ui::browser::{address, session_storage, window};
use crate::ui::state::{Action, Work};
use gloo_timers::callback::Timeout;
use serde_json::{Value, json};
use std::rc::Rc;

/// How many openings are kept in memory. Older ones are found again by their slot or their address.
const MOST_OPENINGS: usize = 30;
const UNSAVED: &str = "This browser’s storage is blocked or full, so your graph is not being saved here. Keep it with Export or Share link.";
const FORKED: &str = "Another tab has changed this graph too. Both versions are kept, under New, Your graphs.";

/// What the Back button moves between.
pub fn place(work: &Work) -> Value {
    json!([work.origin, work.settings.view, work.settings.lesson])
}

pub fn entry() -> Option<Value> {
    serde_json::from_str(&window().history().ok()?.state().ok()?.as_string()?).ok()
}

#[derive(Default)]
pub struct Keeper {
    pub work: Option<Work>,
    /// The graph's link, where a worker had to make it.
    pub slow_link: Option<Rc<Result<String, Refusal>>>,
    /// The fragment that the page last wrote or opened.
    pub address: String,
    /// Of the history's current entry. Null if that is to be taken over.
    pub place: Value,
    pub timer: Option<Timeout>,
    openings: Vec<Work>,
    /// For each slot, the fingerprint of the version that this tab's work descends from.
    bases: Vec<(String, String)>,
    has_warned: bool,
}

impl Keeper {
    pub fn new() -> Self {
        Self { address: super::OPENED.take(), ..Self::default() }
    }

    /// Takes in newer work. Returns what the page should do.
    pub fn hold(&mut self, work: Work) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.work.as_ref().is_some_and(|before| place(before) != place(&work)) {
            // The entry that is being left gets its last state first.
            actions = self.write(self.work.as_ref().is_some_and(|before| place(before) == self.place));
        }
        if let Some(slot) = work.slot.as_ref().filter(|slot| self.bases.iter().all(|base| base.0 != **slot)) {
            self.bases.push((slot.clone(), fingerprint(&work)));
        }
        self.openings.retain(|own| own.origin != work.origin);
        self.openings.insert(0, work.clone());
        self.openings.truncate(MOST_OPENINGS);
        self.work = Some(work);
        actions
    }

    /// The work that an entry of the history stands for, if it is known otherwise than by its address.
    pub fn recall(&self, entry: &Value) -> Option<Work> {
        let origin = entry["origin"].as_str()?;
        let saved = || Some(Work { origin: origin.into(), ..Shelf::Graphs.load(entry["slot"].as_str()?)?.open()? });
        let work = self.openings.iter().find(|own| own.origin == origin).cloned().or_else(saved)?;
        let settings: Settings = work.settings.with_keys(entry["keys"].as_object()?.clone()).ok()?;
        Some(Work { settings, ..work })
    }

    fn write_address(&mut self, work: &Work, link: &str) {
        let Work { settings, origin, slot, .. } = work;
        let keys = json!({
            "view": settings.view, "lesson": settings.lesson, "slide": settings.slide, "at": settings.at, "case": settings.case,
        });
        let (state, url) = (json!({"origin": origin, "slot": slot, "keys": keys}).to_string().into(), address() + link);
        let is_new = !self.place.is_null() && self.place != place(work);
        let written = window().history().and_then(|history| match is_new {
            true => history.push_state_with_url(&state, "", Some(&url)),
            false => history.replace_state_with_url(&state, "", Some(&url)),
        });
        if written.is_ok() {
            (self.place, self.address) = (place(work), link.into());
        }
    }

    /// Saves the user's own graph, beside and never over what another tab has made of it.
    fn save(&mut self, slot: &str, record: &mut Value) -> Vec<Action> {
        let (ours, stored) = (record["fingerprint"].as_str().unwrap_or_default().to_owned(), Shelf::Graphs.load(slot));
        let base = self.bases.iter().find(|base| base.0 == slot).map(|base| base.1.clone());
        let (mut slot, mut actions) = (slot.to_owned(), Vec::new());
        if stored
            .as_ref()
            .and_then(Record::fingerprint)
            .is_some_and(|theirs| theirs != ours && Some(&theirs) != base.as_ref())
        {
            if base.as_ref() == Some(&ours) {
                return actions;
            }
            let old = std::mem::replace(&mut slot, forked_slot());
            let moved = self.work.iter_mut().chain(&mut self.openings).filter(|work| work.slot.as_ref() == Some(&old));
            moved.for_each(|work| work.slot = Some(slot.clone()));
            record["slot"] = slot.clone().into();
            actions = vec![Action::Rehome(old, slot.clone()), Action::Say(FORKED.into())];
        }
        if !Shelf::Graphs.store(&slot, record.clone()) {
            return self.warn();
        }
        self.bases.retain(|base| base.0 != slot);
        self.bases.push((slot, ours));
        actions
    }

    fn warn(&mut self) -> Vec<Action> {
        Vec::from_iter((!std::mem::replace(&mut self.has_warned, true)).then(|| Action::Say(UNSAVED.into())))
    }

    /// Returns what the page should do.
    pub fn write(&mut self, with_address: bool) -> Vec<Action> {
        let Some(work) = self.work.clone() else { return Vec::new() };
        let quick = quick_link(&work.instance, &work.settings);
        // An address that the page has not seen yet is a link about to be opened.
        if with_address && fragment() == self.address {
            self.write_address(&work, quick.as_deref().unwrap_or_default());
        }
        let link = match (&quick, self.slow_link.as_deref()) {
            (Some(link), _) | (_, Some(Ok(link))) => link,
            (_, Some(Err(_))) if work.slot.is_some() => return self.warn(),
            _ => return Vec::new(),
        };
        let mut record = json!({"title": work.instance.doc.title, "link": link, "settings": work.settings.to_keys(), "slot": work.slot});
        let mut actions = Vec::new();
        if let Some(slot) = &work.slot {
            record["fingerprint"] = fingerprint(&work).into();
            actions = self.save(slot, &mut record);
        }
        (record["address"], record["origin"]) = (self.address.clone().into(), work.origin.into());
        record["stop"] = json!(work.stop.map(|stop| [stop.place, stop.first_step]));
        if let Some(storage) =
            session_storage().filter(|storage| storage.set_item(TAB_KEY, &record.to_string()).is_err())
        {
            _ = storage.remove_item(TAB_KEY);
        }
        actions
    }
}
