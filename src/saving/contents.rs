//! The two kinds of document: a graph with its script, and a deck.

use super::Savable;
use crate::formats::lenient::{Keys, or_default};
use crate::formats::settings::Settings;
use crate::formats::{Deck, DeckFile, examples, link};
use crate::model::{Document, Error, Instance};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// A larger graph would not fit into a browser's usual 5 MB, and packing it to find that out takes
/// seconds.
const MOST_STORED_EDGES: usize = 400_000;

/// A graph and the user's script, and how they are shown.
#[derive(Clone)]
pub(crate) struct UserGraph {
    pub instance: Rc<Instance>,
    /// The script is content, and the other settings are the view.
    pub settings: Settings,
    /// The name of the file that it was opened from. May be empty.
    pub file: String,
    /// The link that it was opened from, until it is edited.
    pub link: Option<Rc<str>>,
    /// The stop of the deck that it shows, if a deck is being presented.
    pub stop: Option<DeckPosition>,
}

/// The record of a [`UserGraph`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct GraphFields {
    /// The title and the size are there so that a list need not unpack the graph.
    #[serde(deserialize_with = "or_default")]
    pub title: String,
    /// The name of the file that it was opened from.
    #[serde(deserialize_with = "or_default")]
    pub file: String,
    /// In words. Empty in a record of the first release.
    #[serde(deserialize_with = "or_default")]
    pub size: String,
    /// The graph, packed as in a link.
    #[serde(deserialize_with = "or_default")]
    pub link: String,
    /// The keys of a link. Each is read on its own, so that a bad one costs only itself.
    #[serde(deserialize_with = "or_default")]
    pub settings: Keys,
    /// Keys that this release does not know.
    #[serde(flatten)]
    other: Keys,
}

impl GraphFields {
    /// The text of the user's script, if the record has one.
    pub fn script(&self) -> Option<&str> {
        self.settings.get("script")?.as_str()
    }
}

/// Which stop of a deck is on screen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct DeckPosition {
    /// The stop's position in the deck, from 0.
    pub place: usize,
    /// The step of its run at which the stop begins.
    pub first_step: usize,
}

impl Default for UserGraph {
    fn default() -> Self {
        Self::new(Document::default(), Settings::default())
    }
}

/// The graph packed as in a link. The last result is cached, since most saves change only the
/// script, or try the same graph again.
fn packed(instance: &Rc<Instance>) -> String {
    thread_local!(static LAST: RefCell<(Weak<Instance>, String)> = RefCell::default());
    LAST.with_borrow_mut(|(last_instance, text)| {
        if !last_instance.ptr_eq(&Rc::downgrade(instance)) {
            *text = link::write_saved(&instance.doc);
            *last_instance = Rc::downgrade(instance);
        }
        text.clone()
    })
}

impl UserGraph {
    /// A graph that comes from no file, link or deck.
    pub fn new(doc: Document, settings: Settings) -> Self {
        Self {
            instance: Rc::new(Instance::new(doc)),
            settings,
            file: String::new(),
            link: None,
            stop: None,
        }
    }

    /// Its title, or else its file's name.
    pub fn name(&self) -> Option<&str> {
        [&*self.instance.doc.title, &self.file].into_iter().find(|name| !name.is_empty())
    }

    /// A copy with an edited graph. Settings that name a vertex follow its renaming.
    pub fn with_graph(&self, instance: Instance) -> Self {
        let mut settings = self.settings.clone();
        settings.follow_renaming(&self.instance.doc, &instance.doc);
        Self { instance: Rc::new(instance), settings, link: None, ..self.clone() }
    }

    /// A copy with an edited script.
    pub fn with_script(&self, script: String) -> Self {
        Self {
            settings: Settings { script: Some(script), ..self.settings.clone() },
            link: None,
            ..self.clone()
        }
    }

    /// All settings but the script.
    pub(super) fn view(&self) -> Keys {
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
    pub(super) fn show_with(
        &mut self,
        keys: impl IntoIterator<Item = (String, Value)>,
    ) -> Vec<String> {
        self.take_keys(keys.into_iter().filter(|(key, _)| key != "script"))
    }
}

impl Savable for UserGraph {
    const KIND: &'static str = "graph";
    type Fields = GraphFields;

    fn is_same(&self, other: &Self) -> bool {
        self.instance == other.instance && self.settings.script == other.settings.script
    }

    fn to_fields(&self) -> GraphFields {
        let doc = &self.instance.doc;
        GraphFields {
            title: doc.title.clone(),
            file: self.file.clone(),
            size: doc.size_in_words(),
            link: packed(&self.instance),
            settings: self.settings.to_keys(),
            other: Keys::new(),
        }
    }

    fn name_in(fields: &GraphFields) -> &str {
        if fields.title.is_empty() { &fields.file } else { &fields.title }
    }

    fn from_fields(
        fields: &GraphFields,
        view: Option<&Keys>,
    ) -> Result<(Self, Vec<String>), Error> {
        let doc = link::read_saved(&fields.link)?;
        let mut graph = Self { file: fields.file.clone(), ..Self::new(doc, Settings::default()) };
        let mut dropped = graph.take_keys(fields.settings.clone());
        let last_view = view.cloned().unwrap_or_default();
        dropped.retain(|key| !last_view.contains_key(key));
        dropped.extend(graph.show_with(last_view));
        // Only a link embeds the page.
        graph.settings.embed = false;
        Ok((graph, dropped))
    }

    fn size(&self) -> usize {
        self.instance.doc.edges.len()
    }

    fn may_fit(&self) -> bool {
        self.size() <= MOST_STORED_EDGES || examples::large(&self.instance.doc).is_some()
    }
}

impl Savable for Deck {
    const KIND: &'static str = "deck";
    type Fields = DeckFile;

    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    fn to_fields(&self) -> DeckFile {
        self.to_file()
    }

    fn name_in(fields: &DeckFile) -> &str {
        fields.title()
    }

    fn from_fields(fields: &DeckFile, _: Option<&Keys>) -> Result<(Self, Vec<String>), Error> {
        Ok((Deck::from_file(fields)?, Vec::new()))
    }

    fn size(&self) -> usize {
        let lengths =
            self.stops.iter().map(|stop| stop.link.as_ref().unwrap_or(&stop.caption).len());
        // A graph's size counts edges, and fifty bytes of text count as one.
        lengths.sum::<usize>() / 50
    }
}
