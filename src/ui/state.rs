//! The page's state, and the one reducer that changes it.

use super::deck::HeldDeck;
use crate::figures::Figure;
use crate::model::{Document, Edit, Instance, Names};
use crate::settings::{Settings, View};
use std::rc::Rc;
use yew::prelude::*;

/// Undo keeps this many edges in all, and always the last step.
const UNDO_EDGES: usize = 2_000_000;
const UNDO_STEPS: usize = 200;
pub const RESTART_EVENT: &str = "probelab-restart";

pub type Store = UseReducerHandle<State>;

/// What undo brings back.
#[derive(Clone)]
pub struct Work {
    pub instance: Rc<Instance>,
    pub settings: Settings,
    /// Where it is saved in this browser. A link or an example gets a place of its own at its first edit.
    pub slot: Option<String>,
    /// Names this opening of the graph, through all its edits.
    pub origin: String,
    pub stop: Option<AtStop>,
}

/// Where in the deck a screen is.
#[derive(Clone, Copy, PartialEq)]
pub struct AtStop {
    pub place: usize,
    /// The step of its run at which the stop begins.
    pub first_step: usize,
}

impl Work {
    pub fn new(doc: Document, settings: Settings, slot: Option<String>) -> Self {
        Self {
            instance: Rc::new(Instance::new(doc)),
            settings,
            slot,
            origin: fresh_slot().unwrap_or_default(),
            stop: None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Dialog {
    Help,
    Generate,
    Saved,
    Deck,
    Handout,
    /// A file's name and text, whose reading is open.
    Import(String, Rc<str>),
    /// A figure's title and content.
    Data(String, Rc<Figure>),
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub is_error: bool,
    pub text: String,
}

#[derive(Clone)]
pub struct State {
    work: Work,
    pub names: Rc<Names>,
    past: Vec<Work>,
    future: Vec<Work>,
    /// Changes under the same name are one undo step.
    gesture: Option<&'static str>,
    pub deck: Rc<HeldDeck>,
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
    Open(Work),
    /// To work that the history knows.
    Return(Work),
    /// What was saved in the first slot now is in the second.
    Rehome(String, String),
    Deck(HeldDeck),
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

pub fn fresh_slot() -> Option<String> {
    Some(format!("{:015}-{}", js_sys::Date::now() as u64, super::browser::fresh_seed()))
}

/// Tells the page that a worker has died and its job was given to another.
pub fn announce_restart() {
    _ = Event::new(RESTART_EVENT).map(|event| super::browser::window().dispatch_event(&event));
}

impl State {
    /// `actions` are taken at once, and cannot be undone.
    pub fn new(work: Work, actions: Vec<Action>) -> Self {
        let mut state = Self {
            work,
            names: Rc::default(),
            deck: Rc::new(HeldDeck::of_this_tab()),
            past: Vec::new(),
            future: Vec::new(),
            gesture: None,
            is_editing: false,
            is_playing: false,
            is_presenting: super::memory::was_presenting(),
            dialog: None,
            notice: None,
            revision: 0,
        };
        actions.into_iter().for_each(|action| state.apply(action));
        Self { names: Rc::new(state.instance.names()), past: Vec::new(), ..state }
    }

    /// For another graph: the user's script comes along, and stays in play if it is now.
    pub fn with_script(&self, settings: Settings) -> Settings {
        let algorithm = if self.settings.algorithm.is_script() { self.settings.algorithm } else { settings.algorithm };
        Settings { algorithm, script: self.settings.script.clone(), ..settings }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    fn remember(&mut self, gesture: Option<&'static str>) {
        if gesture.is_none() || gesture != self.gesture {
            self.past.push(self.work.clone());
            let weight = |past: &[Work]| past.iter().map(|work| work.instance.doc.edges.len()).sum::<usize>();
            while self.past.len() > UNDO_STEPS || self.past.len() > 1 && weight(&self.past) > UNDO_EDGES {
                self.past.remove(0);
            }
        }
        self.future.clear();
        self.gesture = gesture;
    }

    fn replace(&mut self, instance: Instance, gesture: Option<&'static str>) {
        if instance != *self.instance {
            self.remember(gesture);
            self.work.instance = Rc::new(instance);
            self.work.slot = self.work.slot.take().or_else(fresh_slot);
            self.notice.take_if(|notice| notice.is_error);
        }
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Set(change) => {
                let screen = |own: &Settings| (own.view, own.algorithm, own.lesson.clone(), own.at.clone());
                let before = screen(&self.settings);
                change(&mut self.work.settings);
                // A reader who goes elsewhere has left the deck. A lecturer's detour keeps the place.
                self.work.stop = self.stop.filter(|_| self.is_presenting || before == screen(&self.settings));
            }
            Action::Step(to) => self.work.settings.step = to(self.settings.step),
            Action::Adjust(change, gesture) => {
                self.remember(gesture);
                change(&mut self.work.settings);
            }
            Action::Edit(edit, gesture) => match self.instance.edited(&edit) {
                Ok(instance) => self.replace(instance, gesture),
                Err(cause) => self.apply(Action::Fail(format!("That change was not made: {cause}."))),
            },
            Action::Retype(doc) => self.replace(Instance::new(doc), Some("text")),
            Action::Script(text) => {
                self.remember(Some("script"));
                self.work.settings.script = Some(text);
                self.work.slot = self.work.slot.take().or_else(fresh_slot);
            }
            Action::EndGesture => self.gesture = None,
            Action::Open(mut work) => {
                self.remember(None);
                work.settings.embed |= self.settings.embed;
                (self.work, self.is_playing, self.dialog, self.notice) = (work, false, None, None);
            }
            Action::Return(work) if work.origin == self.origin => {
                (self.work.settings, self.dialog) = (work.settings, None)
            }
            Action::Return(work) => self.apply(Action::Open(work)),
            Action::Rehome(old, new) => {
                let all = self.past.iter_mut().chain(&mut self.future).chain([&mut self.work]);
                all.filter(|work| work.slot.as_ref() == Some(&old)).for_each(|work| work.slot = Some(new.clone()));
            }
            Action::Deck(deck) => self.deck = Rc::new(deck),
            Action::AtStop(place) => {
                self.work.stop = place.map(|place| AtStop { place, first_step: self.settings.step })
            }
            Action::Undo | Action::Redo => {
                let (from, to) = if matches!(action, Action::Undo) {
                    (&mut self.past, &mut self.future)
                } else {
                    (&mut self.future, &mut self.past)
                };
                to.extend(from.pop().map(|work| std::mem::replace(&mut self.work, work)));
                self.gesture = None;
            }
            Action::Editing(is_on) => {
                (self.is_editing, self.is_playing) = (is_on, false);
                self.work.settings.view = if is_on { View::Run } else { self.settings.view };
            }
            Action::Playing(is_on) => self.is_playing = is_on,
            Action::Presenting(is_on) => (self.is_presenting, self.is_editing) = (is_on, self.is_editing && !is_on),
            Action::Show(dialog) => self.dialog = dialog,
            Action::Say(text) => self.notice = Some(Notice { is_error: false, text }),
            Action::Fail(text) => self.notice = Some(Notice { is_error: true, text }),
            Action::Dismiss => self.notice = None,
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
