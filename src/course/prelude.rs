//! What nearly every step needs, so that a walkthrough starts with one import.

pub(super) use super::breaking::{BREAK_IT, Break, Twist};
pub(super) use super::cases::{example, generated, listed, star};
pub(super) use super::checks::*;
pub(super) use super::exercises::Kind;
pub(super) use super::page::page;
pub(super) use super::pictures::{END, after_turns, bars, curve, judged};
pub(super) use super::scenario::{RUNS, TOO_LARGE};
pub(super) use super::task::{Answer, AnswerOption};
pub(super) use super::whole_proof::PROOF;
pub(super) use super::{Control, Hypothesis, Lesson, Page, PageResult, Scenario};
pub(super) use crate::algorithms::{Algorithm, Setup};
pub(super) use crate::analysis::benchmarks::Measure;
pub(super) use crate::display::figures::{Chart, Ink, Panel, Style, Table, Tone};
pub(super) use crate::display::markup::{joined, refs};
pub(super) use crate::experiments::{Family, Generator};
pub(super) use crate::model::{Arrival, EdgeId, F, Offline, Online, short};
pub(super) use crate::run::{Outcome, Run};

/// The outcomes in which a vertex commits to an edge.
pub(super) const COMMITS: [Outcome; 2] = [Outcome::Matched, Outcome::Blocked];
