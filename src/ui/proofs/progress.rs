//! Which tasks the learner has solved, and where each walkthrough was left. Each has a key of its
//! own in `localStorage`, so that tabs cannot undo each other.

use crate::course::Lesson;
use crate::ui::browser::local_storage;

const PREFIX: &str = "probelab.v1.solved.";

pub fn is_solved(lesson: &str, step: &str) -> bool {
    local_storage()
        .and_then(|storage| storage.get_item(&format!("{PREFIX}{lesson}.{step}")).ok()?)
        .is_some()
}

pub fn set_solved(lesson: &str, step: &str, is_solved: bool) {
    let key = format!("{PREFIX}{lesson}.{step}");
    _ = local_storage().map(|storage| {
        if is_solved { storage.set_item(&key, "1") } else { storage.remove_item(&key) }
    });
}

const PLACE_PREFIX: &str = "probelab.v1.place.";
const LAST_LESSON_KEY: &str = "probelab.v1.last-lesson";

pub fn note_place(lesson: &str, step: &str) {
    for (key, value) in [(&*format!("{PLACE_PREFIX}{lesson}"), step), (LAST_LESSON_KEY, lesson)] {
        _ = local_storage().map(|storage| storage.set_item(key, value));
    }
}

/// The step that was on screen last, counted from 0.
pub fn place(lesson: &Lesson) -> Option<usize> {
    let name = local_storage()?.get_item(&format!("{PLACE_PREFIX}{}", lesson.id)).ok()??;
    lesson.step_names().iter().position(|&step| step == name)
}

pub fn last_lesson() -> Option<&'static Lesson> {
    Lesson::find(&local_storage()?.get_item(LAST_LESSON_KEY).ok()??)
}

/// Where a walkthrough was left. One that was finished starts again.
pub fn step_to_resume(lesson: &Lesson) -> &'static str {
    lesson.step_names()
        [place(lesson).filter(|&place| place + 1 < lesson.step_names().len()).unwrap_or(0)]
}

const READING_KEY: &str = "probelab.v1.reading";

/// Whether tasks come up unbidden.
pub fn asks_first() -> bool {
    local_storage().and_then(|storage| storage.get_item(READING_KEY).ok()?).is_none()
}

pub fn set_asks_first(is_on: bool) {
    _ = local_storage().map(|storage| {
        if is_on { storage.remove_item(READING_KEY) } else { storage.set_item(READING_KEY, "1") }
    });
}
