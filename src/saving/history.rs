//! Finding a document again after Back, Forward or a reload. That only reads: an entry of the history names a document,
//! which is then shown as it is now.

use super::document::{Content, Document, Status};
use super::{AtStop, Library, Work};
use crate::sorting::Arrange;
use serde_json::{Map, Value, json};

/// The keys of a link that Back and Forward move between.
const PLACE: [&str; 5] = ["view", "lesson", "slide", "at", "case"];

/// An entry of the first release has a `slot` only once its graph is edited.
fn id_in(entry: &Value) -> Option<&str> {
    entry["slot"].as_str().or(entry["origin"].as_str())
}

/// The copy of what could not be saved. The first release kept a tab's whole record, in case.
fn copy_in(entry: &Value) -> &Value {
    if entry.get("revision").is_none() && entry["slot"].is_string() { entry } else { &entry["unsaved"] }
}

impl<T: Content> Library<T> {
    /// Names the open document that had `id`. Only if the storage has refused it is there a copy too, for a reload.
    pub fn bookmark(&self, id: &str) -> Option<Value> {
        let document = &self.open[self.place_of(id)?];
        let is_copied = document.status == Status::Refused && document.content.may_fit();
        Some(json!({
            "origin": document.former_ids.first().unwrap_or(&document.id),
            "slot": document.id,
            "revision": document.base.map(|revision| revision.to_string()),
            "unsaved": is_copied.then(|| document.content.to_record()),
        }))
    }

    /// Shows the document of a bookmark. Returns false if it is neither open, nor saved, nor copied there.
    pub fn resume(&mut self, bookmark: &Value) -> bool {
        let Some(id) = id_in(bookmark) else { return false };
        self.save();
        if let Some(place) = self.place_of(id) {
            self.show_open(place);
            return true;
        }
        let stored = self.shelf.load(id).and_then(|record| Document::<T>::read(&record, &mut self.notices).ok());
        let copy = T::from_record(copy_in(bookmark)).ok().map(|(content, _)| content);
        let unsaved = copy.filter(|copy| stored.as_ref().is_none_or(|stored| !stored.content.is_same(copy)));
        let unsaved = unsaved.map(|content| {
            let mut document = Document::new(id.into(), content, Status::Edited);
            document.base = bookmark["revision"].as_str().and_then(|text| text.parse().ok());
            document
        });
        unsaved.or(stored).map(|document| self.put_on_screen(document)).is_some()
    }
}

impl Library<Work> {
    /// The entry for a document that is shown as `work` is.
    pub fn entry(&self, id: &str, work: &Work) -> Option<Value> {
        let mut entry = self.bookmark(id)?;
        entry["keys"] = work.view().into();
        entry["stop"] = json!(work.stop.map(|stop| [stop.place, stop.first_step]));
        Some(entry)
    }

    /// Shows what an entry stands for. `from_address` is asked for a graph that was never edited and is no longer open.
    /// Returns false if that has none either.
    pub fn travel(&mut self, entry: &Value, from_address: impl FnOnce() -> Option<Work>) -> bool {
        let Some(id) = id_in(entry) else { return false };
        let was_open = self.place_of(id).is_some();
        if !self.resume(entry) {
            let in_record = || Some(Work::from_record(entry).ok()?.0);
            let Some(work) = from_address().or_else(in_record) else { return false };
            self.put_on_screen(Document::new(id.into(), work, Status::Unedited));
        }
        let keys: Map<String, Value> =
            entry["keys"].as_object().or(entry["settings"].as_object()).cloned().unwrap_or_default();
        let work = self.view_mut();
        // An open document has the newest settings, since an entry is written only once its changes pause.
        work.show_with(keys.into_iter().filter(|(key, _)| !was_open || PLACE.contains(&key.as_str())));
        if !was_open {
            let number = |at: usize| Some(entry["stop"][at].as_u64()? as usize);
            work.stop = number(0).zip(number(1)).map(|(place, first_step)| AtStop { place, first_step });
        }
        true
    }

    /// Notes how a saved graph is shown, for the next time that it is opened from the list.
    pub fn save_view(&self, id: &str, work: &Work) {
        let document = self.place_of(id).map(|place| &self.open[place]);
        if let Some(document) = document.filter(|own| own.base.is_some() && own.base == self.shelf.revision(&own.id)) {
            self.shelf.store_view(&document.id, work.view().into());
        }
    }

    /// Shows the saved graph that was used last. Returns false if there is none.
    pub fn show_latest(&mut self) -> bool {
        let mut records = self.shelf.all();
        records.arrange_by(|a, b| b.last_used().cmp(a.last_used()));
        records.iter().any(|record| self.show(&record.id).is_ok())
    }
}
