//! The user's graphs and decks, and their place in the browser's storage. Nothing here touches the
//! browser, so random sequences of actions in several tabs are tested natively.
//!
//! - Only an edit writes a document, and only over the revision that it was made from. A mismatch
//!   forks.
//! - An entry of the history holds a document's id and a view, so navigation only reads.
//! - Undo belongs to a document.
//! - A graph that is derived from another is a new document.

mod backup;
mod document;
mod history;
mod library;
mod record;
mod shelf;
#[cfg(test)]
mod tests;
mod contents;

use crate::formats::Deck;
pub(crate) use contents::{DeckPosition, UserGraph};
pub(crate) use document::{Origin, Savable};
pub(crate) use history::{Bookmark, HistoryEntry};
pub(crate) use library::{Library, SavingNotice};
pub(crate) use record::Record;
pub(crate) use shelf::{PREFIX, Storage};
use std::rc::Rc;

/// All that one tab has open.
pub(crate) struct Workspace {
    pub graphs: Library<UserGraph>,
    pub decks: Library<Deck>,
    storage: Rc<dyn Storage>,
}

impl Workspace {
    /// A tab that shows a blank graph and a blank deck. It reads no record yet.
    pub fn new(storage: Rc<dyn Storage>) -> Self {
        Self {
            graphs: Library::new(storage.clone()),
            decks: Library::new(storage.clone()),
            storage,
        }
    }
}
