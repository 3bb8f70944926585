//! The two kinds of document: a graph with its script, and a deck.

use super::Content;
use crate::formats::{Deck, examples, link};
use crate::model::{Document, Error, Instance};
use crate::settings::Settings;
use serde_json::{Map, Value, json};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// A larger graph would not fit into a browser's usual 5 MB, and packing it to find that out takes seconds.
const MOST_STORED_EDGES: usize = 400_000;

/// A graph and the user's script, and how they are shown.
#[derive(Clone)]
pub(crate) struct Work {
    pub instance: Rc<Instance>,
    /// The script is content, and the other settings are the view.
    pub settings: Settings,
    /// The name of the file that it was opened from. May be empty.
    pub file: String,
    /// The link that it was opened from, until it is edited.
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub link: Option<Rc<str>>,
    pub stop: Option<AtStop>,
}

/// Where in the deck a screen is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct AtStop {
    pub place: usize,
    /// The step of its run at which the stop begins.
    pub first_step: usize,
}

impl Default for Work {
    fn default() -> Self {
        Self::new(Document::default(), Settings::default())
    }
}

/// The last answer is kept, since most saves change only the script, or try the same graph again.
fn packed(instance: &Rc<Instance>) -> String {
    thread_local!(static LAST: RefCell<(Weak<Instance>, String)> = RefCell::default());
    LAST.with_borrow_mut(|last| {
        if !last.0.ptr_eq(&Rc::downgrade(instance)) {
            *last = (Rc::downgrade(instance), link::write_saved(&instance.doc));
        }
        last.1.clone()
    })
}

impl Work {
    pub fn new(doc: Document, settings: Settings) -> Self {
        Self { instance: Rc::new(Instance::new(doc)), settings, file: String::new(), link: None, stop: None }
    }

    /// Its title, or else its file's name.
    #[cfg(target_arch = "wasm32")]
    pub fn name(&self) -> Option<&str> {
        [&*self.instance.doc.title, &self.file].into_iter().find(|name| !name.is_empty())
    }

    /// After an edit of the graph.
    pub fn with_graph(&self, instance: Instance) -> Self {
        let mut settings = self.settings.clone();
        settings.follow_renaming(&self.instance.doc, &instance.doc);
        Self { instance: Rc::new(instance), settings, link: None, ..self.clone() }
    }

    pub fn with_script(&self, script: String) -> Self {
        Self { settings: Settings { script: Some(script), ..self.settings.clone() }, link: None, ..self.clone() }
    }

    /// All settings but the script.
    pub(super) fn view(&self) -> Map<String, Value> {
        let mut keys = self.settings.keys();
        keys.remove("script");
        keys
    }

    /// Takes each key that can be read, and returns the others.
    fn take_keys(&mut self, keys: impl IntoIterator<Item = (String, Value)>) -> Vec<String> {
        let mut dropped = Vec::new();
        for (key, value) in keys {
            match self.settings.with_keys([(key.clone(), value)]) {
                Ok(settings) => self.settings = settings,
                Err(_) => dropped.push(key),
            }
        }
        dropped
    }

    /// Changes the view, and never the script. Returns the keys that could not be read.
    pub(super) fn show_with(&mut self, keys: impl IntoIterator<Item = (String, Value)>) -> Vec<String> {
        self.take_keys(keys.into_iter().filter(|(key, _)| key != "script"))
    }
}

impl Content for Work {
    const KIND: &'static str = "graph";

    fn is_same(&self, other: &Self) -> bool {
        self.instance == other.instance && self.settings.script == other.settings.script
    }

    fn to_record(&self) -> Value {
        let doc = &self.instance.doc;
        json!({
            "title": doc.title,
            "file": self.file,
            "size": doc.size_in_words(),
            "link": packed(&self.instance),
            "settings": self.settings.to_keys(),
        })
    }

    fn from_record(fields: &Value) -> Result<(Self, Vec<String>), Error> {
        let doc = link::read_saved(fields["link"].as_str().unwrap_or_default())?;
        let file = fields["file"].as_str().unwrap_or_default().into();
        let mut work = Self { file, ..Self::new(doc, Settings::default()) };
        let keys = |value: &Value| value.as_object().cloned().unwrap_or_default();
        let mut dropped = work.take_keys(keys(&fields["settings"]));
        let last_view = keys(&fields["view"]["settings"]);
        dropped.retain(|key| !last_view.contains_key(key));
        dropped.extend(work.show_with(last_view));
        // Only a link embeds the page.
        work.settings.embed = false;
        Ok((work, dropped))
    }

    fn size(&self) -> usize {
        self.instance.doc.edges.len()
    }

    fn may_fit(&self) -> bool {
        self.size() <= MOST_STORED_EDGES || examples::large(&self.instance.doc).is_some()
    }
}

impl Content for Deck {
    const KIND: &'static str = "deck";

    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    fn to_record(&self) -> Value {
        self.to_value()
    }

    fn from_record(fields: &Value) -> Result<(Self, Vec<String>), Error> {
        Ok((Deck::from_value(fields)?, Vec::new()))
    }

    fn size(&self) -> usize {
        self.stops.iter().map(|stop| stop.link.as_ref().unwrap_or(&stop.caption).len()).sum::<usize>() / 50
    }
}
