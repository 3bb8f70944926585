//! Which tasks the learner has solved. Each has a key of its own in `localStorage`, so that tabs cannot undo each other.

use crate::ui::browser::local_storage;

const PREFIX: &str = "probelab.v1.solved.";

pub fn is_solved(lesson: &str, step: &str) -> bool {
    local_storage().and_then(|storage| storage.get_item(&format!("{PREFIX}{lesson}.{step}")).ok()?).is_some()
}

pub fn set_solved(lesson: &str, step: &str, is_solved: bool) {
    let key = format!("{PREFIX}{lesson}.{step}");
    _ = local_storage().map(|storage| if is_solved { storage.set_item(&key, "1") } else { storage.remove_item(&key) });
}

const READING_KEY: &str = "probelab.v1.reading";

/// Whether tasks come up unbidden.
pub fn asks_first() -> bool {
    local_storage().and_then(|storage| storage.get_item(READING_KEY).ok()?).is_none()
}

pub fn set_asks_first(is_on: bool) {
    _ = local_storage()
        .map(|storage| if is_on { storage.remove_item(READING_KEY) } else { storage.set_item(READING_KEY, "1") });
}
