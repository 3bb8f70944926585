//! What an algorithm sees and returns, the loop that referees it, and a run's events.
//!
//! An algorithm only plans: shown one arrival and the free offline vertices, it lists what to probe. The loop owns
//! the edge states and the future, and enforces patience and commitment. Stepping, sampling and exact evaluation
//! all drive that one definition.

mod dependent_rounding;
mod events;
mod frame;
mod guide;
mod non_adaptive;
mod planner;
mod referee;
mod vertex_round;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use dependent_rounding::Rounder;
pub(crate) use dependent_rounding::{Cell, RoundingStep};
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use events::Turn;
pub(crate) use events::{Choice, Colour, Detail, Event, LpNote, Move, Notes, Outcome, Run, Step};
pub(crate) use frame::Frame;
pub(crate) use guide::Guide;
pub(crate) use planner::{Planned, Planner, Reads, Sight, Trial, greedy_list};
pub(crate) use referee::{MatchCounts, Observer, Referee, Runner, record};
#[cfg(test)]
pub(crate) use vertex_round::vertex_round;
