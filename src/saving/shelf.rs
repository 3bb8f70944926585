//! Records in the browser's storage. Each has a key of its own, so that tabs can only meet over one
//! document.

use super::Savable;
use super::record::{FORK, LastView, Record, Revision, Stored};
use crate::formats::lenient::{Checked, Keys};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// Every key in the storage starts with this.
pub(crate) const PREFIX: &str = "probelab.v1.";

/// What all tabs share, and the browser's clock.
pub(crate) trait Storage {
    /// The text under a key, if there is any.
    fn get(&self, key: &str) -> Option<String>;
    /// Stores a text under a key. Returns false if the storage is blocked or full.
    fn set(&self, key: &str, text: &str) -> bool;
    fn remove(&self, key: &str);
    /// All keys, which may include some without [`PREFIX`].
    fn keys(&self) -> Vec<String>;
    /// The present time in ISO 8601, so that a later one sorts after an earlier one.
    fn now(&self) -> String;
    /// An id that no tab has made before.
    fn fresh_id(&self) -> String;
}

fn revision_of(text: &str) -> Revision {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

/// The records of one kind.
pub(super) struct Shelf {
    pub storage: Rc<dyn Storage>,
    /// The [`Savable::KIND`] in its keys.
    pub kind: &'static str,
}

impl Shelf {
    fn key(&self, id: &str) -> String {
        format!("{PREFIX}{}.{id}", self.kind)
    }

    fn view_key(&self, id: &str) -> String {
        format!("{PREFIX}{}-view.{id}", self.kind)
    }

    /// The revision that the storage holds now, or `None` if it has no such record.
    pub fn revision(&self, id: &str) -> Option<Revision> {
        self.storage.get(&self.key(id)).map(|text| revision_of(&text))
    }

    /// The record with this id, and its last view unless it has been edited since.
    pub fn load<T: Savable>(&self, id: &str) -> Option<Record<T>> {
        let text = self.storage.get(&self.key(id))?;
        let revision = Some(revision_of(&text));
        let mut stored: Checked<Stored<T::Fields>> =
            serde_json::from_str(&text).unwrap_or(Checked::Invalid(text.into()));
        if let Checked::Valid(stored) = &mut stored
            && let Some(view) = self.load_view(id)
            && view.seen >= stored.saved
        {
            stored.view = Some(view);
        }
        Some(Record { id: id.into(), stored, revision })
    }

    fn load_view(&self, id: &str) -> Option<LastView> {
        serde_json::from_str(&self.storage.get(&self.view_key(id))?).ok()
    }

    /// Every record of this kind, in no particular order. Damaged ones are included.
    pub fn all<T: Savable>(&self) -> Vec<Record<T>> {
        let start = self.key("");
        self.storage.keys().iter().filter_map(|key| self.load(key.strip_prefix(&start)?)).collect()
    }

    /// Writes a record, with the present time unless it has one. `None` if the storage refuses it.
    pub fn store<F: serde::Serialize>(
        &self,
        id: &str,
        mut record: Checked<Stored<F>>,
    ) -> Option<Revision> {
        if let Checked::Valid(stored) = &mut record {
            stored.id = id.into();
            if stored.saved.is_empty() {
                stored.saved = self.storage.now();
            }
        }
        let text = serde_json::to_string(&record).ok()?;
        self.storage.set(&self.key(id), &text).then(|| revision_of(&text))
    }

    /// Notes how a document is shown now.
    pub fn store_view(&self, id: &str, settings: Keys) {
        let view = LastView { seen: self.storage.now(), settings };
        if let Ok(text) = serde_json::to_string(&view) {
            self.storage.set(&self.view_key(id), &text);
        }
    }

    /// Removes a record together with its last view.
    pub fn remove(&self, id: &str) {
        self.storage.remove(&self.key(id));
        self.storage.remove(&self.view_key(id));
    }

    /// A fresh id that marks its record as a fork.
    pub fn forked_id(&self) -> String {
        self.storage.fresh_id() + FORK
    }
}
