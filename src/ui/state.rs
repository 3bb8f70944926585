//! The page's state, and the one reducer that changes it.

use super::memory::{TabNote, fits_the_address};
use crate::figures::Figure;
use crate::formats::Deck;
use crate::model::{Document, Edit, Instance, Names, quote};
use crate::saving::{self, AtStop, Origin, Work, Workspace};
use crate::settings::{Settings, View};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// Tells the page that a worker has died and its job was given to another.
pub const RESTART_EVENT: &str = "probelab-restart";

pub type Store = UseReducerHandle<State>;

/// A table in plain text, with the header first.
pub type TextRows = Rc<Vec<Vec<String>>>;

#[derive(Clone, PartialEq)]
pub enum Dialog {
    Help,
    Examples,
    OwnGraph,
    Share,
    Generate,
    Saved,
    Deck,
    Handout,
    /// A file whose reading is open. Pasted text has no name.
    Import {
        file: String,
        remark: Option<String>,
        text: Rc<str>,
    },
    /// A figure's title and content.
    Data(String, Rc<Figure>),
    /// A table's title and its rows in full.
    Table(String, TextRows),
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub is_error: bool,
    pub text: String,
}

#[derive(Clone)]
pub(crate) struct State {
    /// The open documents. `work` and `deck` are copies of those on screen, taken after each action.
    pub workspace: Rc<RefCell<Workspace>>,
    work: Work,
    pub names: Rc<Names>,
    pub deck: Rc<Deck>,
    pub is_editing: bool,
    pub is_playing: bool,
    pub is_presenting: bool,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    /// Counts every change but a step, so that a step redraws only the components that call [`use_step`].
    revision: u64,
}

impl std::ops::Deref for State {
    type Target = Work;

    fn deref(&self) -> &Work {
        &self.work
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.revision == other.revision
    }
}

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
    Open(Work, Origin),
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

fn in_words(notice: saving::Notice) -> String {
    match notice {
        saving::Notice::Forked(kind) => {
            let place = if kind == "deck" { "Teach, Deck" } else { "File, Your graphs" };
            format!("Another tab has changed this {kind} too. Both versions are kept, under {place}.")
        }
        saving::Notice::Refused(kind) => format!(
            "This browser’s storage is blocked or full, so your {kind} is not being saved here. To keep it, use Save all \
             as one file, under File, Your graphs."
        ),
        saving::Notice::DroppedSettings(keys) => {
            let keys = crate::markup::joined(keys.iter().map(|key| quote(key)), ", ");
            format!("These saved settings could not be read, and are back at their defaults: {keys}.")
        }
    }
}

impl State {
    /// `actions` are taken at once.
    pub fn new(workspace: Workspace, actions: Vec<Action>) -> Self {
        let mut state = Self {
            work: workspace.graphs.current().clone(),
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
        actions.into_iter().chain([Action::Refresh]).for_each(|action| state.apply(action));
        Self { names: Rc::new(state.instance.names()), ..state }
    }

    /// For another graph: the user's script comes along, and stays in play if it is now.
    pub fn carrying_script(&self, settings: Settings) -> Settings {
        let algorithm = if self.settings.algorithm.is_script() { self.settings.algorithm } else { settings.algorithm };
        Settings { algorithm, script: self.settings.script.clone(), ..settings }
    }

    /// The words of the deck's stop in hand, if it has no screen.
    pub fn text_stop(&self) -> Option<&str> {
        let stop = self.deck.stops.get(self.stop?.place)?;
        stop.link.is_none().then_some(&stop.caption)
    }

    pub fn can_undo(&self) -> bool {
        self.workspace.borrow().graphs.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.workspace.borrow().graphs.can_redo()
    }

    fn say(&mut self, is_error: bool, text: String) {
        self.notice = Some(Notice { is_error, text });
    }

    fn edit(&mut self, graphs: &mut saving::Library<Work>, instance: Instance, gesture: Option<&'static str>) {
        if instance != *self.instance {
            graphs.edit(self.with_graph(instance), gesture);
            self.notice.take_if(|notice| notice.is_error);
        }
    }

    /// Returns to a bare screen, for another document.
    fn clear(&mut self) {
        (self.is_playing, self.dialog, self.notice) = (false, None, None);
    }

    fn carry_out(&mut self, action: Action, Workspace { graphs, decks, .. }: &mut Workspace) {
        match action {
            Action::Set(change) => {
                let screen = |own: &Settings| (own.view, own.algorithm, own.lesson.clone(), own.at.clone());
                let work = graphs.view_mut();
                change(&mut work.settings);
                // A reader who goes elsewhere has left the deck. A lecturer's detour keeps the place.
                // A stop of text alone would hide the detour, so that is left too.
                let keeps_place = self.is_presenting && self.text_stop().is_none();
                work.stop = work.stop.filter(|_| keeps_place || screen(&self.settings) == screen(&work.settings));
            }
            Action::Step(to) => graphs.view_mut().settings.step = to(self.settings.step),
            Action::Adjust(change, gesture) => {
                let mut work = self.work.clone();
                change(&mut work.settings);
                graphs.edit(work, gesture);
            }
            Action::Edit(edit, gesture) => match self.instance.edited(&edit) {
                Ok(instance) => {
                    let remark = edit.remark(&instance.doc);
                    self.edit(graphs, instance, gesture);
                    remark.into_iter().for_each(|text| self.say(false, text));
                }
                Err(cause) => self.say(true, format!("That change was not made: {cause}.")),
            },
            Action::Retype(doc) => self.edit(graphs, Instance::new(doc), Some("text")),
            Action::Script(text) => graphs.edit(self.with_script(text), Some("script")),
            Action::EndGesture => graphs.end_gesture(),
            Action::Open(mut work, origin) => {
                work.settings.embed |= self.settings.embed;
                // Without an address, a reload could find it only in the storage.
                let has_address = work.link.is_some() || fits_the_address(&work.instance);
                graphs.open(work, if has_address { origin } else { Origin::Own });
                self.clear();
            }
            Action::Reopen(id) => {
                self.clear();
                if let Err(cause) = graphs.show(&id) {
                    self.say(true, format!("This saved graph could not be opened: {cause}"));
                }
            }
            Action::Refresh => {}
            Action::Deck(change) => {
                change(decks);
                decks.save();
                super::deck::note(decks);
                let follow =
                    |stop: AtStop| Some(AtStop { place: decks.current().place_of(&self.deck, stop.place)?, ..stop });
                graphs.view_mut().stop = self.stop.and_then(follow);
                self.deck = Rc::new(decks.current().clone());
            }
            Action::AtStop(place) => {
                self.clear();
                graphs.view_mut().stop = place.map(|place| AtStop { place, first_step: self.settings.step })
            }
            Action::Undo => graphs.undo(),
            Action::Redo => graphs.redo(),
            Action::Editing(is_on) => {
                (self.is_editing, self.is_playing) = (is_on, false);
                graphs.view_mut().settings.view = if is_on { View::Run } else { self.settings.view };
            }
            Action::Playing(is_on) => self.is_playing = is_on,
            Action::Presenting(is_on) => (self.is_presenting, self.is_editing) = (is_on, self.is_editing && !is_on),
            Action::Show(dialog) => self.dialog = dialog,
            Action::Say(text) => self.say(false, text),
            Action::Fail(text) => self.say(true, text),
            Action::Dismiss => self.notice = None,
        }
    }

    fn apply(&mut self, action: Action) {
        let shared = self.workspace.clone();
        let workspace = &mut *shared.borrow_mut();
        self.carry_out(action, workspace);
        self.work = workspace.graphs.current().clone();
        for notice in [workspace.graphs.take_notices(), workspace.decks.take_notices()].concat() {
            let earlier = self.notice.take();
            let is_error = earlier.as_ref().is_some_and(|earlier| earlier.is_error);
            self.say(is_error, earlier.map_or(String::new(), |earlier| earlier.text + "\n") + &in_words(notice));
        }
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let revision = self.revision + u64::from(!matches!(action, Action::Step(_)));
        let mut next = State { revision, ..(*self).clone() };
        next.apply(action);
        if !Rc::ptr_eq(&next.instance, &self.instance) {
            next.names = Rc::new(next.instance.names());
        }
        Rc::new(next)
    }
}

#[hook]
pub fn use_store() -> Store {
    wasm_bindgen::UnwrapThrowExt::expect_throw(use_context::<Store>(), "the app provides the store")
}

#[derive(Clone, Copy, PartialEq)]
pub struct Step(pub usize);

/// The step on screen. A store always reads the newest state, but does not redraw its component for a step.
#[hook]
pub fn use_step() -> usize {
    use_context::<Step>().map_or(0, |step| step.0)
}

/// Callbacks that dispatch.
pub trait Dispatches {
    fn on<T>(&self, action: impl Fn(T) -> Action + 'static) -> Callback<T>;

    /// For a callback that changes the settings.
    fn set<T: 'static>(&self, change: impl Fn(&mut Settings, T) + Clone + 'static) -> Callback<T> {
        self.on(move |input: T| {
            let change = change.clone();
            Action::Set(Box::new(move |settings| change(settings, input)))
        })
    }
}

impl Dispatches for Store {
    fn on<T>(&self, action: impl Fn(T) -> Action + 'static) -> Callback<T> {
        let dispatcher = self.dispatcher();
        Callback::from(move |input| dispatcher.dispatch(action(input)))
    }
}

/// Compares by address, for props and memo keys too large to compare by value.
pub struct Same<T>(pub Rc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
