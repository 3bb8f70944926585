//! Everything that can happen to the state.

use super::Dialog;
use crate::formats::Deck;
use crate::formats::settings::Settings;
use crate::model::{Document, Edit};
use crate::saving::{self, Origin, UserGraph};

type DeckChange = Box<dyn FnOnce(&mut saving::Library<Deck>)>;
type Change = Box<dyn FnOnce(&mut Settings)>;

pub enum Action {
    Set(Change),
    /// Moves through the run, from the step that the function is given.
    Step(Box<dyn FnOnce(usize) -> usize>),
    /// A change of settings that can be undone, such as a dragged time.
    Adjust(Change, Option<&'static str>),
    Edit(Edit, Option<&'static str>),
    /// The same graph, typed anew.
    Retype(Document),
    Script(String),
    EndGesture,
    /// Shows a new document.
    Open(UserGraph, Origin),
    /// Shows the saved graph with this id.
    Reopen(String),
    /// Something was done to the workspace.
    Refresh,
    /// Opens, edits or undoes a deck.
    Deck(DeckChange),
    AtStop(Option<usize>),
    Undo,
    Redo,
    Editing(bool),
    Playing(bool),
    Presenting(bool),
    Show(Option<Dialog>),
    Say(String),
    Fail(String),
    Dismiss,
}
