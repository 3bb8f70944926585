//! A document as the storage and the file of saved work hold it. docs/formats.md lists the keys.

use super::Savable;
use crate::formats::lenient::{Checked, Keys, or_default};
use crate::model::Error;
use serde::{Deserialize, Serialize};

/// Ends the id of a version that was saved beside another.
pub(super) const FORK: &str = "-fork";

/// Tells the versions of a record apart. It is a hash of the stored text, so it needs no help from
/// the tab that wrote it.
pub(super) type Revision = u64;

/// The keys of one kind of document, and those that every record has.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Stored<F> {
    #[serde(flatten)]
    pub fields: F,
    #[serde(rename = "slot", default, deserialize_with = "or_default")]
    pub id: String,
    /// When it was last edited, in ISO 8601.
    #[serde(default, deserialize_with = "or_default")]
    pub saved: String,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Option::is_none")]
    pub view: Option<LastView>,
}

/// How a document was last shown. The storage keeps this apart from it, so that looking at it never
/// writes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct LastView {
    /// In ISO 8601.
    #[serde(default, deserialize_with = "or_default")]
    pub seen: String,
    #[serde(default, deserialize_with = "or_default")]
    pub settings: Keys,
}

impl<F> Stored<F> {
    /// The storage fills in the id and the time when it takes the record.
    pub fn new(fields: F) -> Self {
        Self { fields, id: String::new(), saved: String::new(), view: None }
    }
}

/// One row of the list of saved documents.
#[derive(Clone)]
pub(crate) struct Record<T: Savable> {
    pub id: String,
    /// A damaged record is kept as it is, so that the file of saved work still holds it.
    pub(super) stored: Checked<Stored<T::Fields>>,
    /// `None` for a document that the storage has refused, and that only this tab holds.
    pub(super) revision: Option<Revision>,
}

impl<T: Savable> PartialEq for Record<T> {
    fn eq(&self, other: &Self) -> bool {
        (&self.id, &self.stored, self.revision) == (&other.id, &other.stored, other.revision)
    }
}

impl<T: Savable> Record<T> {
    /// `None` if the record is damaged.
    pub fn fields(&self) -> Option<&T::Fields> {
        self.stored.valid().map(|stored| &stored.fields)
    }

    /// The document as it was last shown, and the names of the settings that had to be left out.
    pub(super) fn read(&self) -> Result<(T, Vec<String>), Error> {
        match &self.stored {
            Checked::Valid(stored) => {
                T::from_fields(&stored.fields, stored.view.as_ref().map(|view| &view.settings))
            }
            Checked::Invalid(_) => T::from_fields(&T::Fields::default(), None),
        }
    }

    /// The document, or why it cannot be opened.
    pub fn content(&self) -> Result<T, Error> {
        self.read().map(|(content, _)| content)
    }

    /// What the list calls it. Empty if it has no name.
    pub fn name(&self) -> &str {
        self.fields().map_or("", T::name_in)
    }

    /// When it was last edited, in ISO 8601. Empty if that is not known.
    pub fn saved(&self) -> &str {
        self.stored.valid().map_or("", |stored| &stored.saved)
    }

    /// False for a row that stands for an edit which only this tab holds.
    pub fn is_stored(&self) -> bool {
        self.revision.is_some()
    }

    /// Whether it was saved beside another version of the same document.
    pub fn is_fork(&self) -> bool {
        self.id.ends_with(FORK)
    }

    /// The order of a list, in which the last one edited comes first.
    pub fn cmp_by_recency(&self, other: &Self) -> std::cmp::Ordering {
        (other.saved(), &other.id).cmp(&(self.saved(), &self.id))
    }

    /// When it was last edited or on screen.
    pub(super) fn last_used(&self) -> &str {
        let view = self.stored.valid().and_then(|stored| stored.view.as_ref());
        self.saved().max(view.map_or("", |view| &view.seen))
    }
}
