//! Keeps the browser's history and address in step with the screen.

use super::storage::{FRAME, TabNote};
use super::{fragment, quick_link};
use crate::formats::settings::View;
use crate::saving::{HistoryEntry, Library, UserGraph};
use crate::ui::browser::{address, is_framed, window};
use crate::ui::homework;

/// What the page has stored in the history's current entry, if anything.
pub fn current() -> Option<HistoryEntry> {
    serde_json::from_str(&window().history().ok()?.state().ok()?.as_string()?).ok()
}

/// After a reload: the current entry, in the newest form that the tab has noted.
pub fn before_reload() -> Option<HistoryEntry> {
    let entry = current()?;
    let noted = TabNote::Entry.json::<HistoryEntry>();
    Some(noted.filter(|noted| noted.is_same_place(&entry)).unwrap_or(entry))
}

/// A document, and how it is shown.
#[derive(Clone)]
pub struct Screen {
    pub id: String,
    pub user_graph: UserGraph,
}

/// What Back and Forward move between: a document's id, a view and a walkthrough.
type HistoryPlace = (String, View, Option<String>);

impl Screen {
    fn place(&self) -> HistoryPlace {
        (self.id.clone(), self.user_graph.settings.view, self.user_graph.settings.lesson.clone())
    }

    /// A graph that is too large to be packed at every change keeps the link that it came by, until
    /// it is edited.
    fn fragment(&self) -> String {
        let UserGraph { instance, settings, link, .. } = &self.user_graph;
        quick_link(instance, settings)
            .or_else(|| link.as_deref().map(String::from))
            .unwrap_or_default()
    }
}

/// What the page has written to the browser's history, and the screen that it will write next.
pub struct History {
    /// The fragment that the page last wrote or opened.
    pub fragment: String,
    /// What the current entry stands for. `None` if the next screen is to take it over.
    written: Option<HistoryPlace>,
    /// `None` from a move until the screen that it leads to is drawn.
    screen: Option<Screen>,
    /// How often the browser has moved to another entry.
    pub moves: u32,
}

impl History {
    /// Starts at an address with this fragment. The first screen takes over the current entry.
    pub fn new(fragment: String) -> Self {
        Self { fragment, written: None, screen: None, moves: 0 }
    }

    /// The browser has moved to another entry. The old screen is forgotten, since a timer could
    /// still write it there.
    pub fn arrive(&mut self) {
        *self = Self { moves: self.moves + 1, ..Self::new(fragment()) };
    }

    /// Takes in the newest screen. Returns whether it is a new place, which gets its entry at once.
    pub fn show(&mut self, screen: Screen, graphs: &Library<UserGraph>) -> bool {
        let is_new = self.written != Some(screen.place());
        if is_new && self.written == self.screen.as_ref().map(Screen::place) {
            // The entry that is being left gets its last state first.
            self.write(graphs);
        }
        self.screen = Some(screen);
        if is_new {
            self.write(graphs);
        }
        is_new
    }

    /// The entry for the screen, as JSON.
    fn entry(&self, graphs: &Library<UserGraph>) -> Option<String> {
        let screen = self.screen.as_ref()?;
        let mut entry = graphs.entry(&screen.id, &screen.user_graph)?;
        entry.frame = FRAME.with(Clone::clone);
        serde_json::to_string(&entry).ok()
    }

    /// Writes the screen to the history and the address. A new place gets a new entry, unless the
    /// page is in a frame.
    pub fn write(&mut self, graphs: &Library<UserGraph>) {
        // An address that the page has not seen yet is a link about to be opened, and that of a
        // homework screen must stay.
        if fragment() != self.fragment || homework::Screen::is_in_address() {
            return;
        }
        let Some((screen, entry)) = self.screen.as_ref().zip(self.entry(graphs)) else { return };
        let state = entry.into();
        let link = screen.fragment();
        // A frame's entries would go into its host's history.
        let is_pushed =
            self.written.as_ref().is_some_and(|place| *place != screen.place()) && !is_framed();
        let url = address() + &link;
        let outcome = window().history().and_then(|history| {
            if is_pushed {
                history.push_state_with_url(&state, "", Some(&url))
            } else {
                history.replace_state_with_url(&state, "", Some(&url))
            }
        });
        if outcome.is_ok() {
            self.written = Some(screen.place());
            self.fragment = fragment();
        }
        self.note(graphs);
    }

    /// Notes the screen for a reload. It leaves the history alone, so it is safe while the page is
    /// being left.
    pub fn note(&self, graphs: &Library<UserGraph>) {
        if let Some((screen, entry)) = self.screen.as_ref().zip(self.entry(graphs)) {
            TabNote::Entry.write(&entry);
            graphs.save_view(&screen.id, &screen.user_graph);
        }
    }
}
