//! One graph or deck that a tab has open, with its own undo.

use super::record::{Revision, Stored};
use super::shelf::Shelf;
use super::{Record, SavingNotice};
use crate::formats::lenient::{Checked, Keys};
use crate::model::Error;
use serde::Serialize;
use serde::de::DeserializeOwned;

const UNDO_STEPS: usize = 200;
/// How much the steps of undo may hold, in the units of [`Savable::size`]. The last step is kept
/// whatever its size.
pub(super) const UNDO_SIZE: usize = 2_000_000;

/// What a document holds, together with how it is shown.
pub(crate) trait Savable: Clone + Default {
    /// Its name in the storage's keys.
    const KIND: &'static str;

    /// The keys of its record.
    type Fields: Clone + Default + PartialEq + Serialize + DeserializeOwned;

    /// Whether the two hold the same, however they are shown.
    fn is_same(&self, other: &Self) -> bool;

    /// The document as its record holds it.
    fn to_fields(&self) -> Self::Fields;

    /// The document, shown as in `view` if there is one. Also names the settings that had to be
    /// left out.
    fn from_fields(
        fields: &Self::Fields,
        view: Option<&Keys>,
    ) -> Result<(Self, Vec<String>), Error>;

    /// What a list of records calls it. May be empty.
    fn name_in(fields: &Self::Fields) -> &str;

    /// Roughly how much memory it takes.
    fn size(&self) -> usize;

    /// False for one that is too large to be worth offering to the storage.
    fn may_fit(&self) -> bool {
        true
    }
}

/// Where a document comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    /// A link or an example. It can be had again, so it is saved only from its first edit on.
    Link,
    /// A start for new work, such as a template. It too is saved from its first edit on, and undo
    /// returns from it.
    Draft,
    /// A file, or a graph that was generated, cut out or found. It is saved at once, and undo
    /// returns from it.
    Own,
}

/// How an open document stands to the storage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SaveStatus {
    /// It has no edit, and is not stored.
    Unedited,
    /// It has an edit that waits to be saved.
    Edited,
    Saved,
    /// The storage was blocked or full.
    Refused,
}

/// A step of undo or redo.
pub(super) enum UndoStep<T> {
    /// Puts this content back.
    Restore(T),
    /// Shows the document with this id, which this one took the place of on screen. Neither
    /// changes.
    Show(String),
}

/// A document in a tab's memory, which may be ahead of the storage or behind it.
pub(super) struct OpenDocument<T> {
    /// The id of its record, which a fork changes.
    pub id: String,
    /// Its ids before each fork, oldest first. Older entries of the history still use them.
    pub former_ids: Vec<String>,
    pub content: T,
    /// The stored revision that the content was made from.
    pub base: Option<Revision>,
    pub status: SaveStatus,
    /// The steps of undo. The next one is last.
    pub past: Vec<UndoStep<T>>,
    /// The steps of redo. The next one is last.
    pub future: Vec<UndoStep<T>>,
    /// The name of the last edit. Consecutive edits under one name are one step of undo.
    pub gesture: Option<&'static str>,
    /// Whether the user has been told of a refusal since the last successful save.
    has_warned: bool,
}

impl<T: Savable> OpenDocument<T> {
    /// A document with no stored revision and nothing to undo.
    pub fn new(id: String, content: T, status: SaveStatus) -> Self {
        Self {
            id,
            former_ids: Vec::new(),
            content,
            base: None,
            status,
            past: Vec::new(),
            future: Vec::new(),
            gesture: None,
            has_warned: false,
        }
    }

    /// Opens a record, and adds a notice if some of its settings could not be read.
    pub fn read(record: &Record<T>, notices: &mut Vec<SavingNotice>) -> Result<Self, Error> {
        let (content, dropped) = record.read()?;
        if !dropped.is_empty() {
            notices.push(SavingNotice::DroppedSettings(dropped));
        }
        Ok(Self {
            base: record.revision,
            ..Self::new(record.id.clone(), content, SaveStatus::Saved)
        })
    }

    /// Whether only this tab holds its last edit.
    pub fn is_unsaved(&self) -> bool {
        matches!(self.status, SaveStatus::Edited | SaveStatus::Refused)
    }

    /// How much its steps of undo and redo hold, in the units of [`Savable::size`].
    pub fn undo_size(&self) -> usize {
        let size = |step: &UndoStep<T>| match step {
            UndoStep::Restore(content) => content.size(),
            UndoStep::Show(_) => 0,
        };
        self.past.iter().chain(&self.future).map(size).sum()
    }

    /// Changes the content without a step of undo, and returns what it held before.
    pub fn replace(&mut self, content: T) -> T {
        if !content.is_same(&self.content) {
            self.status = SaveStatus::Edited;
        }
        std::mem::replace(&mut self.content, content)
    }

    /// Changes the content so that it can be undone, and drops the oldest steps if there are too
    /// many.
    pub fn edit(&mut self, content: T, gesture: Option<&'static str>) {
        let before = self.replace(content);
        self.future.clear();
        if gesture.is_none() || gesture != self.gesture {
            self.past.push(UndoStep::Restore(before));
        }
        self.gesture = gesture;
        while self.past.len() > UNDO_STEPS || (self.past.len() > 1 && self.undo_size() > UNDO_SIZE)
        {
            self.past.remove(0);
        }
    }

    /// Writes it over the revision that it was made from. If the storage holds another, it becomes
    /// a new document.
    pub fn save(&mut self, shelf: &Shelf, notices: &mut Vec<SavingNotice>) {
        let stored = shelf.revision(&self.id);
        let is_forked = stored.is_some() && stored != self.base;
        if is_forked {
            let former_id = std::mem::replace(&mut self.id, shelf.forked_id());
            self.former_ids.push(former_id);
            self.base = None;
        }
        let written = if self.content.may_fit() {
            shelf.store(&self.id, Checked::Valid(Stored::new(self.content.to_fields())))
        } else {
            None
        };
        if written.is_some() {
            self.base = written;
            self.status = SaveStatus::Saved;
            self.has_warned = false;
            if is_forked {
                notices.push(SavingNotice::Forked(T::KIND));
            }
        } else {
            self.status = SaveStatus::Refused;
            if !self.has_warned {
                notices.push(SavingNotice::Refused(T::KIND));
            }
            self.has_warned = true;
        }
    }

    /// Takes over what another tab has saved since, unless there is an edit here that this would
    /// lose. The steps of undo go, since they lead to states without the other tab's edits.
    pub fn catch_up(&mut self, shelf: &Shelf, notices: &mut Vec<SavingNotice>) {
        if self.is_unsaved() || shelf.revision(&self.id) == self.base {
            return;
        }
        if let Some(record) = shelf.load(&self.id)
            && let Ok(newer) = Self::read(&record, notices)
        {
            *self = Self { former_ids: std::mem::take(&mut self.former_ids), ..newer };
        }
    }
}
