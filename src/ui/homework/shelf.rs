//! The assignments that a lecturer has in this browser, each under a key of its own.

use crate::homework::{Assignment, BUILT_IN};
use crate::saving::Storage;
use crate::ui::browser::ask_to_keep_storage;
use crate::ui::kept;
use crate::ui::memory::LocalStorage;
use crate::ui::state::{Action, Store};
use js_sys::Date;

const KEY_START: &str = "assignment.";

/// Every assignment under its key: the lecturer's, newest first, and then the built-in ones. One
/// that cannot be read has its error.
pub fn all() -> Vec<(String, Result<Assignment, String>)> {
    let keys = kept::keys(KEY_START).into_iter().rev();
    let saved = keys.map(|key| (kept::read(&key).unwrap_or_default(), key));
    let built_in = BUILT_IN.iter().map(|&(name, json)| (json.into(), name.into()));
    let read = |(json, key): (String, String)| {
        (key, Assignment::from_json(&json).map(|(it, _)| it).map_err(|error| error.to_string()))
    };
    saved.chain(built_in).map(read).collect()
}

/// Those that can be read.
pub fn readable() -> impl Iterator<Item = (String, Assignment)> {
    all().into_iter().filter_map(|(key, assignment)| Some((key, assignment.ok()?)))
}

/// Whether the key is that of an assignment that comes with probelab.
pub fn is_built_in(key: &str) -> bool {
    !key.starts_with(KEY_START)
}

/// Where an assignment came from, in words that tell two with one title apart.
pub fn origin(key: &str) -> String {
    let milliseconds =
        key.strip_prefix(KEY_START).and_then(|id| id.split('-').next()?.parse().ok());
    match milliseconds.map(|time: f64| Date::new(&time.into())) {
        Some(date) => format!("added {}", date.to_locale_string("default", &Default::default())),
        None => "comes with probelab".into(),
    }
}

/// Saves an assignment under a key, and says so if the browser refuses.
pub fn write(store: &Store, key: &str, assignment: &Assignment) {
    ask_to_keep_storage();
    store.dispatch(if kept::write(key, &assignment.to_json()) {
        Action::Refresh
    } else {
        Action::Fail(
            "This browser’s storage is blocked or full, so this assignment is not being saved \
             here. To keep it, save it as a file."
                .into(),
        )
    });
}

/// Saves an assignment unless an equal one is here already, and returns its key. It replaces
/// nothing.
pub fn add(store: &Store, assignment: &Assignment) -> String {
    let known = readable().find(|(_, other)| other == assignment);
    known.map(|(key, _)| key).unwrap_or_else(|| {
        let key = format!("{KEY_START}{}", LocalStorage.fresh_id());
        write(store, &key, assignment);
        key
    })
}

/// Saves a new assignment with this content. Its own id gives it variants and hand-ins of its own.
pub fn add_as_new(store: &Store, assignment: Assignment) -> String {
    add(store, &Assignment { id: LocalStorage.fresh_id(), ..assignment })
}
