//! The page's state. Components read it through `hooks`, and only `reducer` changes it.

mod action;
mod hooks;
mod reducer;
mod same;

use super::memory::TabNote;
use super::opened::OpenedText;
use crate::display::figures::Figure;
use crate::formats::Deck;
use crate::formats::settings::Settings;
use crate::jobs::ShowQuestion;
use crate::model::Names;
use crate::saving::{UserGraph, Workspace};
pub use action::Action;
pub use hooks::{CurrentStep, Dispatches, use_step, use_store};
pub use same::Same;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// Tells the page that a worker has died and its job was given to another.
pub const RESTART_EVENT: &str = "probelab-restart";

/// A handle that reads the state and dispatches actions. It is cheap to clone.
pub type Store = UseReducerHandle<AppState>;

/// A table in plain text, with the header first.
pub type TextRows = Rc<Vec<Vec<String>>>;

/// The dialogs, of which at most one is open.
#[derive(Clone, PartialEq)]
pub enum Dialog {
    Help,
    Examples,
    /// The ways to get a graph of one's own.
    OwnGraph,
    Share,
    Generate,
    /// The graphs that are saved in this browser.
    Saved,
    Deck,
    /// The pages to print, which take the place of the whole app.
    Handout,
    /// A file that can be read in several ways, and its log if that came as a second file.
    Import {
        graph: OpenedText,
        log: Option<OpenedText>,
    },
    /// A figure's title and content.
    Data(String, Rc<Figure>),
    /// A table's title and its rows in full.
    Table(String, TextRows),
    /// A student's answer, under a title.
    Answer(String, ShowQuestion),
}

/// A message for the user: an error, or a remark that goes away by itself.
#[derive(Clone, PartialEq)]
pub struct Notice {
    pub is_error: bool,
    pub text: String,
}

/// All the state that components share. It dereferences to the [`UserGraph`] on screen.
#[derive(Clone)]
pub(crate) struct AppState {
    /// The open documents. `user_graph` and `deck` are copies of those on screen, which the
    /// reducer keeps up to date.
    pub workspace: Rc<RefCell<Workspace>>,
    user_graph: UserGraph,
    /// The names in the graph on screen, worked out again only when the graph changes.
    pub names: Rc<Names>,
    pub deck: Rc<Deck>,
    pub is_editing: bool,
    pub is_playing: bool,
    pub is_presenting: bool,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    /// Counts every change but a step, so that a step redraws only the components that call
    /// [`use_step`].
    revision: u64,
}

impl std::ops::Deref for AppState {
    type Target = UserGraph;

    fn deref(&self) -> &UserGraph {
        &self.user_graph
    }
}

impl PartialEq for AppState {
    fn eq(&self, other: &Self) -> bool {
        self.revision == other.revision
    }
}

impl AppState {
    /// The state that shows this workspace, after `actions` have been applied.
    pub fn new(workspace: Workspace, actions: Vec<Action>) -> Self {
        let mut state = Self {
            user_graph: workspace.graphs.current().clone(),
            deck: Rc::new(workspace.decks.current().clone()),
            workspace: Rc::new(RefCell::new(workspace)),
            names: Rc::default(),
            is_editing: false,
            is_playing: false,
            is_presenting: TabNote::Presenting.text().is_some_and(|text| !text.is_empty()),
            dialog: None,
            notice: None,
            revision: 0,
        };
        for action in actions {
            state.apply(action);
        }
        state.apply(Action::Refresh);
        Self { names: Rc::new(state.instance.names()), ..state }
    }

    /// For another graph: the user's script comes along, and stays in play if it is now.
    pub fn carrying_script(&self, settings: Settings) -> Settings {
        let algorithm = if self.settings.algorithm.is_script() {
            self.settings.algorithm
        } else {
            settings.algorithm
        };
        Settings { algorithm, script: self.settings.script.clone(), ..settings }
    }

    /// The words of the deck's stop in hand, if it has no screen.
    pub fn text_stop(&self) -> Option<&str> {
        let stop = self.deck.stops.get(self.stop?.place)?;
        stop.link.is_none().then_some(&stop.caption)
    }

    /// Whether [`Action::Undo`] has a step to take back. It borrows the workspace.
    pub fn can_undo(&self) -> bool {
        self.workspace.borrow().graphs.can_undo()
    }

    /// Whether [`Action::Redo`] has a step to repeat. It borrows the workspace.
    pub fn can_redo(&self) -> bool {
        self.workspace.borrow().graphs.can_redo()
    }
}
