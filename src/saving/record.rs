//! A document as the storage holds it: one JSON object under a key of its own, so that tabs can only meet over one
//! document. docs/formats.md lists the keys.

use serde_json::{Value, json};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// Every key in the storage starts with this.
pub(crate) const PREFIX: &str = "probelab.v1.";
/// Ends the id of a version that was saved beside another.
pub(super) const FORK: &str = "-fork";

/// What all tabs share, and the browser's clock.
pub(crate) trait Storage {
    fn get(&self, key: &str) -> Option<String>;
    /// Returns false if the storage is blocked or full.
    fn set(&self, key: &str, text: &str) -> bool;
    fn remove(&self, key: &str);
    fn keys(&self) -> Vec<String>;
    /// In ISO 8601, so that later is larger.
    fn now(&self) -> String;
    /// One that no tab has made before.
    fn fresh_id(&self) -> String;
}

/// Tells the versions of a record apart. It is a hash of the stored text, so it needs no help from the tab that wrote it.
pub(super) type Revision = u64;

fn revision_of(text: &str) -> Revision {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub id: String,
    /// An object, unless the record is damaged.
    pub fields: Value,
    /// `None` for a document that the storage has refused, and that only this tab holds.
    pub(super) revision: Option<Revision>,
}

impl Record {
    pub fn text(&self, key: &str) -> &str {
        self.fields[key].as_str().unwrap_or_default()
    }

    pub fn is_stored(&self) -> bool {
        self.revision.is_some()
    }

    pub fn is_fork(&self) -> bool {
        self.id.ends_with(FORK)
    }

    /// The order of a list, in which the last one edited comes first.
    pub fn cmp_by_recency(&self, other: &Self) -> std::cmp::Ordering {
        (other.text("saved"), &other.id).cmp(&(self.text("saved"), &self.id))
    }

    /// When it was last edited or on screen.
    pub(super) fn last_used(&self) -> &str {
        self.text("saved").max(self.fields["view"]["seen"].as_str().unwrap_or_default())
    }
}

/// The records of one kind.
pub(super) struct Shelf {
    pub storage: Rc<dyn Storage>,
    pub kind: &'static str,
}

impl Shelf {
    fn key(&self, id: &str) -> String {
        format!("{PREFIX}{}.{id}", self.kind)
    }

    /// How a document was last shown is kept apart from it, so that looking at it never writes it.
    fn view_key(&self, id: &str) -> String {
        format!("{PREFIX}{}-view.{id}", self.kind)
    }

    pub fn revision(&self, id: &str) -> Option<Revision> {
        self.storage.get(&self.key(id)).map(|text| revision_of(&text))
    }

    pub fn load(&self, id: &str) -> Option<Record> {
        let text = self.storage.get(&self.key(id))?;
        let revision = Some(revision_of(&text));
        let mut fields: Value = serde_json::from_str(&text).unwrap_or(Value::String(text));
        let view = self.storage.get(&self.view_key(id)).and_then(|text| serde_json::from_str::<Value>(&text).ok());
        let is_newer = |view: &Value| view["seen"].as_str() >= fields["saved"].as_str();
        if let Some(view) = view.filter(is_newer).filter(|_| fields.is_object()) {
            fields["view"] = view;
        }
        Some(Record { id: id.into(), fields, revision })
    }

    pub fn all(&self) -> Vec<Record> {
        let start = self.key("");
        self.storage.keys().iter().filter_map(|key| self.load(key.strip_prefix(&start)?)).collect()
    }

    /// `None` if the storage refuses it.
    pub fn store(&self, id: &str, mut fields: Value) -> Option<Revision> {
        if let Some(fields) = fields.as_object_mut() {
            fields.insert("slot".into(), id.into());
            fields.entry("saved").or_insert_with(|| self.storage.now().into());
        }
        let text = fields.to_string();
        self.storage.set(&self.key(id), &text).then(|| revision_of(&text))
    }

    pub fn store_view(&self, id: &str, settings: Value) {
        self.storage.set(&self.view_key(id), &json!({"seen": self.storage.now(), "settings": settings}).to_string());
    }

    pub fn remove(&self, id: &str) {
        self.storage.remove(&self.key(id));
        self.storage.remove(&self.view_key(id));
    }

    pub fn forked_id(&self) -> String {
        self.storage.fresh_id() + FORK
    }
}
