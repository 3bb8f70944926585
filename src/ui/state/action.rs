//! Everything that can happen to the state.

use super::Dialog;
use crate::formats::Deck;
use crate::formats::settings::Settings;
use crate::model::{Document, Edit};
use crate::saving::{self, Origin, UserGraph};

type DeckChange = Box<dyn FnOnce(&mut saving::Library<Deck>)>;
type SettingsChange = Box<dyn FnOnce(&mut Settings)>;

/// A change of the state. Where a variant names a gesture, consecutive changes under the same name
/// are one step of undo.
pub enum Action {
    /// Changes the settings, with no step of undo. A change of view, algorithm, walkthrough or its
    /// step leaves the deck's stop, unless a stop with a screen is being presented.
    Set(SettingsChange),
    /// Moves through the run, from the step that the function is given. It redraws only the
    /// components that call [`use_step`](super::use_step).
    Step(Box<dyn FnOnce(usize) -> usize>),
    /// A change of settings that can be undone, such as a dragged time, with its gesture.
    Adjust(SettingsChange, Option<&'static str>),
    /// An edit of the graph that can be undone, with its gesture. One that is refused shows an
    /// error.
    Edit(Edit, Option<&'static str>),
    /// Replaces the graph with one that was typed as text. Consecutive ones are one step of undo.
    Retype(Document),
    /// Replaces the user's script. Consecutive ones are one step of undo.
    Script(String),
    /// Ends the current gesture, so that the next change is a new step of undo.
    EndGesture,
    /// Shows a new document. One that no address can hold is opened as [`Origin::Own`], so that it
    /// is saved.
    Open(UserGraph, Origin),
    /// Shows the saved graph with this id.
    Reopen(String),
    /// Changes nothing, but takes over what was done to the workspace directly, and redraws.
    Refresh,
    /// Opens, edits or undoes a deck, and saves it. The stop on screen follows its new place.
    Deck(DeckChange),
    /// Moves to this stop of the deck without opening its screen, or with `None` leaves the deck.
    AtStop(Option<usize>),
    /// Takes back the last step of work on the graph.
    Undo,
    /// Repeats the step that was last undone.
    Redo,
    /// Opens the editor, in the Run view, or closes it. Either pauses the run.
    Editing(bool),
    /// Plays or pauses the run.
    Playing(bool),
    /// Starts or stops presenting. Starting closes the editor.
    Presenting(bool),
    /// Opens a dialog in place of any other, or with `None` closes it.
    Show(Option<Dialog>),
    /// Shows a remark, which goes away by itself.
    Say(String),
    /// Shows an error, which has no time limit.
    Fail(String),
    /// Removes the remark or error.
    Dismiss,
}
