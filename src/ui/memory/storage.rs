//! The browser's two storages: one for all tabs, and one for this tab.

use super::entries;
use crate::saving::{PREFIX, Storage};
use crate::ui::browser::{ask_to_keep_storage, is_framed, local_storage, session_storage};
use js_sys::Date;
use serde::de::DeserializeOwned;

/// The browser's `localStorage`. Where it is blocked, it reads as empty and refuses every write.
pub struct LocalStorage;

impl Storage for LocalStorage {
    fn get(&self, key: &str) -> Option<String> {
        local_storage()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, text: &str) -> bool {
        ask_to_keep_storage();
        local_storage().is_some_and(|storage| storage.set_item(key, text).is_ok())
    }

    fn remove(&self, key: &str) {
        if let Some(storage) = local_storage() {
            _ = storage.remove_item(key);
        }
    }

    fn keys(&self) -> Vec<String> {
        let all = |storage: web_sys::Storage| {
            (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect()
        };
        local_storage().map(all).unwrap_or_default()
    }

    fn now(&self) -> String {
        Date::new_0().to_iso_string().into()
    }

    fn fresh_id(&self) -> String {
        format!("{:015}-{}", Date::now() as u64, (js_sys::Math::random() * 1e12) as u64)
    }
}

thread_local! {
    /// The frames of one page share its `sessionStorage`, so each has a name, which its history
    /// remembers.
    pub(super) static FRAME: Option<String> = is_framed().then(|| {
        let remembered = entries::current().and_then(|entry| entry.frame);
        remembered.unwrap_or_else(|| LocalStorage.fresh_id())
    });
}

/// What a tab or a frame keeps for its own reload.
#[derive(Clone, Copy)]
pub enum TabNote {
    /// The newest form of the history's current entry.
    Entry,
    /// The deck in hand.
    Deck,
    /// Some text while presenting, and empty otherwise.
    Presenting,
}

impl TabNote {
    fn key(self) -> String {
        let name = match self {
            TabNote::Entry => "tab",
            TabNote::Deck => "tab-deck",
            TabNote::Presenting => "tab-presenting",
        };
        FRAME.with(|frame| match frame {
            Some(frame) => format!("{PREFIX}{name}.{frame}"),
            None => format!("{PREFIX}{name}"),
        })
    }

    /// The note, if there is one and the storage can be read.
    pub fn text(self) -> Option<String> {
        session_storage()?.get_item(&self.key()).ok()?
    }

    /// The note, if it is the JSON of a `T`.
    pub fn json<T: DeserializeOwned>(self) -> Option<T> {
        serde_json::from_str(&self.text()?).ok()
    }

    /// Replaces the note. One that does not fit leaves none, since the old one would be wrong.
    pub fn write(self, text: &str) {
        let Some(storage) = session_storage() else { return };
        if storage.set_item(&self.key(), text).is_err() {
            _ = storage.remove_item(&self.key());
        }
    }
}
