//! Small texts under keys of their own in `localStorage`, so that tabs cannot undo each other. What
//! the browser refuses to store lasts until the page is closed.

use super::browser::local_storage;
use super::memory::LocalStorage;
use crate::saving::{PREFIX, Storage};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A key that starts with this is never stored.
pub const PASSING: &str = "passing.";

thread_local! {
    static UNSTORED: RefCell<BTreeMap<String, String>> = RefCell::default();
}

/// The text under a key, which is given without [`PREFIX`].
pub fn read(key: &str) -> Option<String> {
    let unstored = UNSTORED.with_borrow(|texts| texts.get(key).cloned());
    unstored.or_else(|| LocalStorage.get(&format!("{PREFIX}{key}")))
}

/// Keeps a text. Returns whether it will outlast the page.
pub fn write(key: &str, text: &str) -> bool {
    let store =
        |storage: web_sys::Storage| storage.set_item(&format!("{PREFIX}{key}"), text).is_ok();
    let is_stored = !key.starts_with(PASSING) && local_storage().is_some_and(store);
    UNSTORED.with_borrow_mut(|texts| {
        if is_stored { texts.remove(key) } else { texts.insert(key.into(), text.into()) }
    });
    is_stored
}

/// Forgets a key.
pub fn remove(key: &str) {
    UNSTORED.with_borrow_mut(|texts| texts.remove(key));
    LocalStorage.remove(&format!("{PREFIX}{key}"));
}

/// The keys that start with `start`, in order.
pub fn keys(start: &str) -> Vec<String> {
    let stored = LocalStorage.keys();
    let mut keys: Vec<String> = UNSTORED.with_borrow(|texts| texts.keys().cloned().collect());
    keys.extend(stored.iter().filter_map(|key| key.strip_prefix(PREFIX)).map(String::from));
    keys.retain(|key| key.starts_with(start));
    keys.sort();
    keys.dedup();
    keys
}
