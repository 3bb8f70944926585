//! Which tasks the learner has solved, and where each walkthrough was left. Each has a key of its
//! own in `localStorage`, so that tabs cannot undo each other.

use crate::course::Lesson;
use crate::ui::browser::local_storage;

const SOLVED_PREFIX: &str = "probelab.v1.solved.";
const PLACE_PREFIX: &str = "probelab.v1.place.";
const LAST_LESSON_KEY: &str = "probelab.v1.last-lesson";
/// This key is present while the learner prefers to read without being asked.
const READING_KEY: &str = "probelab.v1.reading";

fn read(key: &str) -> Option<String> {
    local_storage()?.get_item(key).ok()?
}

/// Stores a value, or for `None` removes the key. A failure is ignored.
fn write(key: &str, value: Option<&str>) {
    let Some(storage) = local_storage() else { return };
    _ = match value {
        Some(value) => storage.set_item(key, value),
        None => storage.remove_item(key),
    };
}

/// Whether a step's task has been solved in this browser. It takes the walkthrough's id and the
/// step's name.
pub fn is_solved(lesson: &str, step: &str) -> bool {
    read(&format!("{SOLVED_PREFIX}{lesson}.{step}")).is_some()
}

/// Records that a step's task is solved, or forgets it.
pub fn set_solved(lesson: &str, step: &str, is_solved: bool) {
    write(&format!("{SOLVED_PREFIX}{lesson}.{step}"), is_solved.then_some("1"));
}

/// Records the step on screen, for [`place`] and [`last_lesson`].
pub fn note_place(lesson: &str, step: &str) {
    write(&format!("{PLACE_PREFIX}{lesson}"), Some(step));
    write(LAST_LESSON_KEY, Some(lesson));
}

/// The step that was on screen last, counted from 0.
pub fn place(lesson: &Lesson) -> Option<usize> {
    let name = read(&format!("{PLACE_PREFIX}{}", lesson.id))?;
    lesson.step_names().iter().position(|&step| step == name)
}

/// The walkthrough that was on screen last.
pub fn last_lesson() -> Option<&'static Lesson> {
    Lesson::find(&read(LAST_LESSON_KEY)?)
}

/// The name of the step at which a walkthrough was left. One that was finished starts again.
pub fn step_to_resume(lesson: &Lesson) -> &'static str {
    let steps = lesson.step_names();
    match place(lesson) {
        Some(place) if place + 1 < steps.len() => steps[place],
        _ => steps[0],
    }
}

/// Whether a step poses its task before it shows the argument, as it does by default.
pub fn asks_first() -> bool {
    read(READING_KEY).is_none()
}

/// Stores the learner's choice for [`asks_first`].
pub fn set_asks_first(is_on: bool) {
    write(READING_KEY, if is_on { None } else { Some("1") });
}
