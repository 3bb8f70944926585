//! Homework without a server: an assignment, a student's hand-in, and marking it again from its
//! answers. The questions themselves are in [`crate::course::exercises`].

mod assignment;
mod grading;
mod hand_in;
mod reading;
pub(crate) mod scorm;
#[cfg(test)]
mod tests;

pub(crate) use assignment::{Assignment, BUILT_IN, LINK_START, MOST_QUESTIONS, SetQuestion};
pub(crate) use grading::{Gradebook, MarkedHandIn, SetAside, Submission, mark};
pub(crate) use hand_in::{HandIn, check_student, student_key};
pub(crate) use reading::MOST_BYTES;
