//! Which tasks the learner has solved or has been shown, and where each walkthrough was left.

use crate::course::Lesson;
use crate::ui::kept;

const LAST_LESSON_KEY: &str = "last-lesson";
/// This key is present while the learner prefers to read without being asked.
const READING_KEY: &str = "reading";

/// What the browser has on record about one step's task.
#[derive(Clone, Copy, PartialEq)]
pub struct TaskRecord {
    pub lesson: &'static Lesson,
    pub step: &'static str,
}

impl TaskRecord {
    fn key(self, what: &str) -> String {
        format!("{what}.{}.{}", self.lesson.id, self.step)
    }

    /// Whether some case of it was solved without its answer having been shown.
    pub fn is_solved(self) -> bool {
        kept::read(&self.key("solved")).is_some()
    }

    /// Whether it is not solved, and an answer has been shown.
    pub fn is_only_shown(self) -> bool {
        !self.is_solved() && kept::read(&self.key("shown")).is_some()
    }

    /// Whether the answer to this case has been shown. Cases with one answer have one number.
    pub fn was_shown(self, case: u64) -> bool {
        let cases = kept::read(&self.key("shown")).unwrap_or_default();
        cases.split(' ').any(|shown| shown == case.to_string())
    }

    /// Records that the answer to this case has been shown.
    pub fn note_shown(self, case: u64) {
        if !self.was_shown(case) {
            let cases = kept::read(&self.key("shown")).unwrap_or_default();
            kept::write(&self.key("shown"), format!("{cases} {case}").trim());
        }
    }

    /// Records a right answer, which solves the task unless it had been shown.
    pub fn note_right(self, case: u64) {
        if !self.was_shown(case) {
            kept::write(&self.key("solved"), "1");
        }
    }

    /// Forgets both.
    pub fn forget(self) {
        kept::remove(&self.key("solved"));
        kept::remove(&self.key("shown"));
    }
}

/// What stands beside a task whose answer has been shown.
pub const SHOWN_NOTE: &str =
    "This answer has been shown, so it is recorded as shown and not as solved.";

/// Records the step on screen, for [`place`] and [`last_lesson`].
pub fn note_place(lesson: &str, step: &str) {
    kept::write(&format!("place.{lesson}"), step);
    kept::write(LAST_LESSON_KEY, lesson);
}

/// The step that was on screen last, counted from 0.
pub fn place(lesson: &Lesson) -> Option<usize> {
    let name = kept::read(&format!("place.{}", lesson.id))?;
    lesson.step_names().iter().position(|&step| step == name)
}

/// The walkthrough that was on screen last.
pub fn last_lesson() -> Option<&'static Lesson> {
    Lesson::find(&kept::read(LAST_LESSON_KEY)?)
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
    kept::read(READING_KEY).is_none()
}

/// Stores the learner's choice for [`asks_first`].
pub fn set_asks_first(is_on: bool) {
    if is_on {
        kept::remove(READING_KEY);
    } else {
        kept::write(READING_KEY, "1");
    }
}
