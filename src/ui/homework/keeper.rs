//! Where a student's work is kept: in the browser, by a learning management system (LMS) through
//! SCORM 1.2, or nowhere during a lecturer's preview.

use crate::homework::{Assignment, HandIn, SetQuestion, check_student, scorm};
use crate::model::fixed;
use crate::ui::browser::{ask_to_keep_storage, call_lms};
use crate::ui::kept;
use std::cell::Cell;
use std::rc::Rc;

const NOT_IN_BROWSER: &str = "This browser’s storage is blocked or full, so your work lasts only \
                              while this page is open. Save your file before you close it.";
const NOT_IN_LMS: &str = "Your course’s site did not accept your last answer. Save your file \
                          before you close this page, and tell your lecturer.";
const UNREADABLE: &str = "Your earlier work could not be read. Your next answer will replace it, \
                          so open your file first if you have saved one.";

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Browser,
    Lms,
    /// Each preview has a number, so that it starts afresh.
    Preview(u64),
}

/// The students' work on one assignment.
#[derive(Clone, PartialEq)]
pub struct Keeper {
    pub assignment: Rc<Assignment>,
    pub place: Place,
    /// What the student must be told about the keeping of the work.
    pub trouble: Rc<Cell<Option<&'static str>>>,
}

fn get(element: &str) -> String {
    call_lms("LMSGetValue", &[element]).unwrap_or_default()
}

/// Sets elements of the LMS's record, and has it stored at once: a browser may block a request
/// that a closing page makes. Returns whether the LMS accepted all.
fn commit(elements: &[(&str, &str)]) -> bool {
    let agrees = |method: &str, words: &[&str]| call_lms(method, words).as_deref() == Some("true");
    let refused = elements.iter().filter(|&&(name, value)| !agrees("LMSSetValue", &[name, value]));
    let refused = refused.count();
    agrees("LMSCommit", &[""]) && refused == 0
}

impl Keeper {
    /// Keeps work in this place, and tells no LMS.
    pub fn new(assignment: Rc<Assignment>, place: Place) -> Self {
        Self { assignment, place, trouble: Rc::default() }
    }

    /// Starts the session with the LMS around the page, or uses the browser if there is none.
    pub fn start(assignment: Rc<Assignment>) -> Self {
        if call_lms("LMSInitialize", &[""]).is_none() {
            return Self::new(assignment, Place::Browser);
        }
        let keeper = Self::new(assignment, Place::Lms);
        let student = keeper.student().unwrap_or_default();
        match scorm::resume(&keeper.assignment, &student, &get("cmi.suspend_data")) {
            Some(work) => _ = keeper.write(&work),
            None => keeper.trouble.set(Some(UNREADABLE)),
        }
        // Without this, a window that is closed without warning would end the student's attempt.
        let mut elements = vec![("cmi.core.exit", "suspend")];
        if get("cmi.core.lesson_status") == "not attempted" {
            elements.push(("cmi.core.lesson_status", "incomplete"));
        }
        if !commit(&elements) {
            keeper.trouble.set(Some(NOT_IN_LMS));
        }
        keeper
    }

    /// Ends the session with the LMS, if there is one.
    pub fn finish(&self) {
        if self.place == Place::Lms {
            call_lms("LMSFinish", &[""]);
        }
    }

    /// The key of something of this student's. An LMS has the only lasting copy of its work.
    fn key(&self, what: &str, student: &str) -> String {
        let key = format!("homework.{}.{what}", self.assignment.variant(student));
        match self.place {
            Place::Preview(number) => format!("{}{number}.{key}", kept::PASSING),
            Place::Lms if what == "work" => format!("{}{key}", kept::PASSING),
            _ => key,
        }
    }

    /// The key of the answer that is being worked on.
    pub fn draft_key(&self, student: &str, question: &SetQuestion) -> String {
        self.key(&question.exercise.id(), student)
    }

    /// The student who is at work: the one whom the LMS names, or else the last to give a name.
    pub fn student(&self) -> Option<String> {
        if self.place != Place::Lms {
            return kept::read(&self.key("student", ""));
        }
        // An LMS's own preview may name nobody.
        Some(check_student(&get("cmi.core.student_id")).unwrap_or_else(|_| "student".into()))
    }

    /// Records who is at work, or that nobody is.
    pub fn set_student(&self, student: Option<&str>) {
        match student {
            Some(name) => _ = kept::write(&self.key("student", ""), name),
            None => kept::remove(&self.key("student", "")),
        }
    }

    /// The student's work as it stands, which another tab may have changed.
    pub fn work(&self, student: &str) -> HandIn {
        match kept::read(&self.key("work", student)).map(|text| HandIn::read(&text)) {
            Some(Some(Ok((work, _)))) => return work,
            Some(_) => self.trouble.set(Some(UNREADABLE)),
            None => {}
        }
        HandIn::new(&self.assignment, student)
    }

    fn write(&self, work: &HandIn) -> bool {
        kept::write(
            &self.key("work", &work.student),
            &work.to_json(&self.assignment, String::new()),
        )
    }

    fn tell_lms(&self, work: &HandIn) -> bool {
        let assignment = &*self.assignment;
        let is_done = assignment.questions.iter().all(|question| !work.is_open(question));
        // SCORM 1.2 wants a score from 0 to 100.
        let percent = 100.0 * work.marks(assignment) / assignment.total().max(f64::MIN_POSITIVE);
        commit(&[
            ("cmi.suspend_data", &scorm::suspend_data(assignment, work)),
            ("cmi.core.score.min", "0"),
            ("cmi.core.score.max", "100"),
            ("cmi.core.score.raw", &fixed(percent, 2)),
            ("cmi.core.lesson_status", if is_done { "completed" } else { "incomplete" }),
        ])
    }

    /// Changes the student's work, and keeps it at once.
    pub fn change(&self, student: &str, change: impl FnOnce(&mut HandIn)) {
        let mut work = self.work(student);
        change(&mut work);
        let is_stored = self.write(&work);
        self.trouble.set(match self.place {
            Place::Browser => {
                ask_to_keep_storage();
                (!is_stored).then_some(NOT_IN_BROWSER)
            }
            Place::Lms => (!self.tell_lms(&work)).then_some(NOT_IN_LMS),
            Place::Preview(_) => None,
        });
    }
}
