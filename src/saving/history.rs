//! Finding a document again after Back, Forward or a reload. That only reads: an entry of the
//! history names a document, which is then shown as it is now.

use super::contents::GraphFields;
use super::document::{OpenDocument, Savable, SaveStatus};
use super::{DeckPosition, Library, UserGraph};
use crate::formats::lenient::{Keys, or_default};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

/// The keys of a link that Back and Forward move between.
const NAVIGATION_KEYS: [&str; 5] = ["view", "lesson", "slide", "at", "case"];

/// Names a document that a tab has open. `F` is the type of that document's fields.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, bound(deserialize = "F: Default + DeserializeOwned"))]
pub(crate) struct Bookmark<F> {
    /// The id that it had when it was opened.
    #[serde(deserialize_with = "or_default")]
    origin: Option<String>,
    /// Its id now. The first release wrote one only once the graph was edited.
    #[serde(deserialize_with = "or_default")]
    slot: Option<String>,
    /// The revision that it was made from, or null if it has none. The first release did not write
    /// this key.
    #[serde(deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    revision: Option<Option<String>>,
    /// A copy of it, if the storage has refused it.
    #[serde(deserialize_with = "or_default")]
    unsaved: Option<F>,
    /// The document's own fields, for one that may be found nowhere else. The first release always
    /// wrote them.
    #[serde(flatten)]
    pub whole: Option<F>,
}

/// Tells a key that is null from one that is missing.
fn present<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Option<String>>, D::Error> {
    or_default(input).map(Some)
}

impl<F> Bookmark<F> {
    fn id(&self) -> Option<&str> {
        self.slot.as_deref().or(self.origin.as_deref())
    }

    /// The copy of what may not have been saved.
    fn copy(&self) -> Option<&F> {
        let is_first_release = self.revision.is_none() && self.slot.is_some();
        if is_first_release { self.whole.as_ref() } else { self.unsaved.as_ref() }
    }
}

/// An entry of the browser's history: a graph, and how it is shown.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct HistoryEntry {
    #[serde(flatten)]
    bookmark: Bookmark<GraphFields>,
    /// The settings, without the script.
    #[serde(default, deserialize_with = "or_default")]
    keys: Option<Keys>,
    /// The place in the deck, and the step at which that stop begins.
    #[serde(default, deserialize_with = "or_default")]
    stop: Option<[usize; 2]>,
    /// The name of the frame, if the page is embedded in another.
    #[serde(default, deserialize_with = "or_default")]
    pub frame: Option<String>,
}

impl HistoryEntry {
    /// The first release kept the settings in the graph's record.
    fn keys(&self) -> Option<&Keys> {
        self.keys.as_ref().or(self.bookmark.whole.as_ref().map(|fields| &fields.settings))
    }

    /// Whether both show the same document, in the same view and walkthrough.
    pub fn is_same_place(&self, other: &Self) -> bool {
        let setting = |entry: &Self, key: &str| {
            entry.keys()?.get(key).filter(|value| !value.is_null()).cloned()
        };
        self.bookmark.origin == other.bookmark.origin
            && ["view", "lesson"].iter().all(|key| setting(self, key) == setting(other, key))
    }
}

fn content_of<T: Savable>(fields: Option<&T::Fields>) -> Option<T> {
    let (content, _) = T::from_fields(fields?, None).ok()?;
    Some(content)
}

impl<T: Savable> Library<T> {
    /// Names the open document that had `id`. Only if the storage has refused it is there a copy
    /// too, for a reload.
    pub fn bookmark(&self, id: &str) -> Option<Bookmark<T::Fields>> {
        let document = &self.open[self.place_of(id)?];
        let is_copied = document.status == SaveStatus::Refused && document.content.may_fit();
        Some(Bookmark {
            origin: Some(document.former_ids.first().unwrap_or(&document.id).clone()),
            slot: Some(document.id.clone()),
            revision: Some(document.base.map(|revision| revision.to_string())),
            unsaved: is_copied.then(|| document.content.to_fields()),
            whole: None,
        })
    }

    /// Shows the document of a bookmark. Returns false if it is neither open, nor saved, nor copied
    /// there.
    pub fn resume(&mut self, bookmark: &Bookmark<T::Fields>) -> bool {
        let Some(id) = bookmark.id() else { return false };
        self.save();
        if let Some(place) = self.place_of(id) {
            self.show_open(place);
            return true;
        }
        let record = self.shelf.load(id);
        let stored =
            record.and_then(|record| OpenDocument::<T>::read(&record, &mut self.notices).ok());
        // A copy that differs from the stored record holds an edit that was never saved.
        let document = match content_of::<T>(bookmark.copy()) {
            Some(copy) if stored.as_ref().is_none_or(|stored| !stored.content.is_same(&copy)) => {
                let mut document = OpenDocument::new(id.into(), copy, SaveStatus::Edited);
                document.base =
                    bookmark.revision.clone().flatten().and_then(|text| text.parse().ok());
                Some(document)
            }
            _ => stored,
        };
        let Some(document) = document else { return false };
        self.put_on_screen(document);
        true
    }
}

impl Library<UserGraph> {
    /// The entry for the open document that had `id`, shown as `graph` is. `None` if it is no
    /// longer open.
    pub fn entry(&self, id: &str, graph: &UserGraph) -> Option<HistoryEntry> {
        Some(HistoryEntry {
            bookmark: self.bookmark(id)?,
            keys: Some(graph.view()),
            stop: graph.stop.map(|stop| [stop.place, stop.first_step]),
            frame: None,
        })
    }

    /// Shows what an entry stands for. `from_address` is asked for a graph that was never edited
    /// and is no longer open. Returns false if that has none either.
    pub fn travel(
        &mut self,
        entry: &HistoryEntry,
        from_address: impl FnOnce() -> Option<UserGraph>,
    ) -> bool {
        let Some(id) = entry.bookmark.id() else { return false };
        let was_open = self.place_of(id).is_some();
        if !self.resume(&entry.bookmark) {
            let in_entry = || content_of(entry.bookmark.whole.as_ref());
            let Some(graph) = from_address().or_else(in_entry) else { return false };
            self.put_on_screen(OpenDocument::new(id.into(), graph, SaveStatus::Unedited));
        }
        let keys = entry.keys().cloned().unwrap_or_default();
        let graph = self.view_mut();
        // An open document has the newest settings, since an entry is written only once its changes
        // pause.
        graph.show_with(
            keys.into_iter()
                .filter(|(key, _)| !was_open || NAVIGATION_KEYS.contains(&key.as_str())),
        );
        if !was_open {
            graph.stop = entry.stop.map(|[place, first_step]| DeckPosition { place, first_step });
        }
        true
    }

    /// Notes how a saved graph is shown, for the next time that it is opened from the list.
    pub fn save_view(&self, id: &str, graph: &UserGraph) {
        let Some(place) = self.place_of(id) else { return };
        let document = &self.open[place];
        if document.base.is_some() && document.base == self.shelf.revision(&document.id) {
            self.shelf.store_view(&document.id, graph.view());
        }
    }

    /// Shows the saved graph that was used last. Returns false if there is none.
    pub fn show_latest(&mut self) -> bool {
        let mut records = self.shelf.all::<UserGraph>();
        records.sort_by(|a, b| b.last_used().cmp(a.last_used()));
        for record in &records {
            if self.show(&record.id).is_ok() {
                return true;
            }
        }
        false
    }
}
