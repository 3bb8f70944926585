//! The documents of one kind, as one tab sees them: those that it has open, and those in the
//! storage.

use super::document::{OpenDocument, Origin, Savable, SaveStatus, UNDO_SIZE, UndoStep};
use super::record::{Record, Stored};
use super::shelf::{Shelf, Storage};
use crate::formats::lenient::Checked;
use crate::model::Error;
use std::rc::Rc;

/// How many documents are kept open. Older ones are found again in the storage, or by their
/// address.
const MOST_OPEN: usize = 30;

/// What the user must be told. A `&str` in it is a [`Savable::KIND`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum SavingNotice {
    /// The storage held another revision, so the edit was saved as a new document.
    Forked(&'static str),
    /// The storage was blocked or full, or the document too large, so only this tab holds the edit.
    Refused(&'static str),
    /// These keys of a record could not be read.
    DroppedSettings(Vec<String>),
}

/// A tab's graphs, or its decks. One document is always on screen, and methods without an id or a
/// record are about that one.
pub(crate) struct Library<T: Savable> {
    pub(super) shelf: Shelf,
    /// Never empty. The one on screen comes first, and the others by when they last were.
    pub(super) open: Vec<OpenDocument<T>>,
    /// What this tab has deleted, and can bring back.
    deleted: Vec<Record<T>>,
    pub(super) notices: Vec<SavingNotice>,
}

impl<T: Savable> Library<T> {
    /// A library that shows a blank document.
    pub(super) fn new(storage: Rc<dyn Storage>) -> Self {
        let blank = OpenDocument::new(storage.fresh_id(), T::default(), SaveStatus::Unedited);
        Self {
            shelf: Shelf { storage, kind: T::KIND },
            open: vec![blank],
            deleted: Vec::new(),
            notices: Vec::new(),
        }
    }

    /// The document on screen.
    pub fn current(&self) -> &T {
        &self.open[0].content
    }

    /// The document on screen, for a change of how it is shown. What it holds must change through
    /// [`Library::edit`].
    pub fn view_mut(&mut self) -> &mut T {
        &mut self.open[0].content
    }

    /// The id of the document on screen.
    pub fn id(&self) -> &str {
        &self.open[0].id
    }

    /// The id that it had when it was opened, which a fork does not change.
    pub fn first_id(&self) -> &str {
        self.open[0].former_ids.first().unwrap_or(&self.open[0].id)
    }

    /// Whether it is a link, an example or a draft that has not been edited, and so is not stored.
    pub fn is_unedited(&self) -> bool {
        self.open[0].status == SaveStatus::Unedited
    }

    /// Whether there is anything to tell the user.
    pub fn has_notices(&self) -> bool {
        !self.notices.is_empty()
    }

    /// What the user must be told, oldest first. Each notice is returned once.
    pub fn take_notices(&mut self) -> Vec<SavingNotice> {
        std::mem::take(&mut self.notices)
    }

    /// A change that can be undone. Changes under the same `gesture` are one step.
    /// [`Library::save`] writes it.
    pub fn edit(&mut self, content: T, gesture: Option<&'static str>) {
        self.open[0].edit(content, gesture);
    }

    /// Makes the next edit a step of undo of its own.
    pub fn end_gesture(&mut self) {
        self.open[0].gesture = None;
    }

    /// Writes the edits that are waiting.
    pub fn save(&mut self) {
        for document in
            self.open.iter_mut().filter(|document| document.status == SaveStatus::Edited)
        {
            document.save(&self.shelf, &mut self.notices);
        }
    }

    /// Writes the edits that are waiting, and tries again with those that the storage has refused.
    pub fn save_all(&mut self) {
        for document in self.open.iter_mut().filter(|document| document.is_unsaved()) {
            document.save(&self.shelf, &mut self.notices);
        }
    }

    /// Saves the waiting edits and shows `document`. To bound the memory, older documents lose
    /// their undo and are then closed, but an unsaved one stays open.
    pub(super) fn put_on_screen(&mut self, mut document: OpenDocument<T>) {
        self.save();
        document.gesture = None;
        self.open.insert(0, document);
        let (mut count, mut size) = (0, 0);
        self.open.retain_mut(|kept| {
            count += 1;
            size += kept.undo_size();
            if count > 2 && size > UNDO_SIZE {
                kept.past.clear();
                kept.future.clear();
            }
            count <= MOST_OPEN || kept.is_unsaved()
        });
    }

    /// Shows a new document.
    pub fn open(&mut self, content: T, origin: Origin) {
        self.save();
        let status = if origin == Origin::Own { SaveStatus::Edited } else { SaveStatus::Unedited };
        let mut document = OpenDocument::new(self.shelf.storage.fresh_id(), content, status);
        if origin != Origin::Link {
            document.past.push(UndoStep::Show(self.id().into()));
        }
        self.put_on_screen(document);
    }

    /// Where an open document is, if it has this id or had it before a fork.
    pub(super) fn place_of(&self, id: &str) -> Option<usize> {
        let had = || {
            self.open
                .iter()
                .position(|document| document.former_ids.iter().any(|former| former == id))
        };
        self.open.iter().position(|document| document.id == id).or_else(had)
    }

    /// Shows the document at this place among the open ones, with what other tabs have saved of it.
    pub(super) fn show_open(&mut self, place: usize) {
        self.save();
        let mut document = self.open.remove(place);
        document.catch_up(&self.shelf, &mut self.notices);
        self.put_on_screen(document);
    }

    /// Shows a document of the list, at its newest revision.
    pub fn show(&mut self, id: &str) -> Result<(), Error> {
        self.save();
        if let Some(place) = self.open.iter().position(|document| document.id == id) {
            self.show_open(place);
            return Ok(());
        }
        let record = self.shelf.load(id).ok_or_else(|| Error::new("another tab has deleted it"))?;
        let document = OpenDocument::read(&record, &mut self.notices)?;
        self.put_on_screen(document);
        Ok(())
    }

    pub fn can_undo(&self) -> bool {
        !self.open[0].past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.open[0].future.is_empty()
    }

    /// Takes back the last edit, or returns to the document that this one took the place of.
    pub fn undo(&mut self) {
        if let Some(step) = self.open[0].past.pop().and_then(|step| self.apply(step)) {
            self.open[0].future.push(step);
        }
    }

    /// Reverses the last undo.
    pub fn redo(&mut self) {
        if let Some(step) = self.open[0].future.pop().and_then(|step| self.apply(step)) {
            self.open[0].past.push(step);
        }
    }

    /// Carries out a step, and returns the step that reverses it. `None` if it leads to a document
    /// that is no longer open.
    fn apply(&mut self, step: UndoStep<T>) -> Option<UndoStep<T>> {
        self.end_gesture();
        match step {
            UndoStep::Restore(content) => Some(UndoStep::Restore(self.open[0].replace(content))),
            UndoStep::Show(id) => {
                let back = UndoStep::Show(self.id().into());
                self.show_open(self.place_of(&id)?);
                Some(back)
            }
        }
    }

    /// Everything that is saved, and what this tab could not save. The last one edited comes first.
    pub fn records(&mut self) -> Vec<Record<T>> {
        self.save_all();
        let mut records = self.shelf.all();
        for document in self.open.iter().filter(|document| document.is_unsaved()) {
            let id = document.id.clone();
            let stored = Stored {
                id: id.clone(),
                saved: self.shelf.storage.now(),
                ..Stored::new(document.content.to_fields())
            };
            records.push(Record { id, stored: Checked::Valid(stored), revision: None });
        }
        records.sort_by(Record::cmp_by_recency);
        records
    }

    /// Deletes a record of the list, but not the document on screen, and not a revision that the
    /// user has not seen.
    pub fn delete(&mut self, record: &Record<T>) {
        if record.id == self.id() {
            return;
        }
        if record.is_stored() && self.shelf.revision(&record.id) != record.revision {
            return;
        }
        if record.is_stored() {
            self.shelf.remove(&record.id);
        }
        // A stored record and an unsaved edit of it are two rows of the list. Only the open
        // document that this row stands for is closed.
        self.open.retain(|document| {
            document.id != record.id || document.is_unsaved() == record.is_stored()
        });
        self.deleted.push(record.clone());
    }

    /// The records that this tab has deleted, oldest first.
    pub fn deleted(&self) -> &[Record<T>] {
        &self.deleted
    }

    /// Brings back one of the [`Library::deleted`] records.
    pub fn undelete(&mut self, record: &Record<T>) {
        if let Some(place) = self.deleted.iter().position(|deleted| deleted == record) {
            let record = self.deleted.remove(place);
            self.add(&record);
        }
    }

    /// Adds a record and replaces none. If the storage refuses it, this tab holds it, and false is
    /// returned.
    pub(super) fn add(&mut self, record: &Record<T>) -> bool {
        let is_taken = record.id.is_empty() || self.shelf.revision(&record.id).is_some();
        let is_held =
            self.open.iter().any(|document| document.id == record.id && document.is_unsaved());
        let id = if is_taken || is_held { self.shelf.forked_id() } else { record.id.clone() };
        let is_stored = self.shelf.store(&id, record.stored.clone()).is_some();
        if !is_stored && let Ok(content) = record.content() {
            let fresh_id = self.shelf.storage.fresh_id();
            self.open.push(OpenDocument::new(fresh_id, content, SaveStatus::Refused));
        }
        is_stored
    }

    /// Shows a document from a file. One that is here already is not saved again.
    pub fn open_once(&mut self, content: T) {
        let is_same =
            |record: &Record<T>| record.content().is_ok_and(|saved| saved.is_same(&content));
        let is_shown = match self.records().into_iter().find(is_same) {
            Some(record) => self.show(&record.id).is_ok(),
            None => false,
        };
        if !is_shown {
            self.open(content, Origin::Own);
        }
    }
}
