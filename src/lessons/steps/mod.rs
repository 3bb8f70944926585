//! The figures, ticks and answers of the steps: one file for each walkthrough, and some that several share.

mod attenuation;
pub(super) mod betting;
mod classic;
pub(super) mod conjecture_4_1;
pub(super) mod counterexample;
mod coupling;
mod covers;
mod games;
pub(super) mod half;
mod limits_of_4_1;
mod lists;
pub(super) mod lp_new;
pub(super) mod model;
pub(super) mod patience;
mod rank_shares;
pub(super) mod ranking;
mod relaxations;
mod shares;
pub(super) mod the_limit;
pub(super) mod theorem_4_1;
pub(super) mod theorem_4_6;
pub(super) mod theorem_6_2;
pub(super) mod theorem_7;
pub(super) mod theorem_8_6;
pub(super) mod trials;
pub(super) mod water_filling;

mod prelude {
    pub(super) use crate::algorithms::{Algorithm, Setup};
    pub(super) use crate::benchmarks::Measure;
    pub(super) use crate::experiments::{Family, Generator};
    pub(super) use crate::figures::{Chart, Ink, Panel, Style, Table, Tone};
    pub(super) use crate::lessons::breaking::{BREAK_IT, Break, Twist};
    pub(super) use crate::lessons::cases::{example, generated, listed, star};
    pub(super) use crate::lessons::checks::*;
    pub(super) use crate::lessons::lab::{RUNS, TOO_LARGE};
    pub(super) use crate::lessons::page::page;
    pub(super) use crate::lessons::pictures::{END, after_turns, bars, curve, judged};
    pub(super) use crate::lessons::task::{Answer, Choice};
    pub(super) use crate::lessons::whole_proof::PROOF;
    pub(super) use crate::lessons::{Control, Lab, Lesson, Made, Need, Page};
    pub(super) use crate::markup::{joined, refs};
    pub(super) use crate::model::{Arrival, EdgeId, F, Offline, Online, short};
    pub(super) use crate::run::{Outcome, Run};

    /// The outcomes in which a vertex commits to an edge.
    pub(super) const COMMITS: [Outcome; 2] = [Outcome::Matched, Outcome::Blocked];
}
