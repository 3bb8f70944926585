//! What an algorithm sees and returns, the loop that referees it, and a run's events.
//!
//! An algorithm only plans: shown one arrival and what the offline vertices have left, it lists what to
//! probe. The loop owns the edge states and the future, and enforces every limit and commitment.
//! Stepping, sampling and exact evaluation all drive that one definition.

mod choices;
mod conditions;
mod dependent_rounding;
mod events;
mod frame;
mod guide;
mod non_adaptive;
mod planner;
mod record;
mod referee;
mod state;
mod stream;
mod vertex_round;

pub(crate) use choices::{Choice, Move};
pub(crate) use conditions::{Charging, Conditions, Knowledge, Playable};
pub(crate) use dependent_rounding::{Rounder, RoundingStep, TrialVariable};
pub(crate) use events::{Event, Outcome, Step};
pub(crate) use frame::Frame;
pub(crate) use guide::{Draw, LpGuide, LpNote};
pub(crate) use planner::{Notes, Observation, Planner, PlannerResult, Reads, Trial, greedy_list};
pub(crate) use record::{Detail, Run, Turn};
pub(crate) use referee::{MatchCounts, Observer, Referee, Runner, record};
pub(crate) use state::{AlgorithmState, Ranks};
pub(crate) use stream::Listener;
#[cfg(test)]
pub(crate) use vertex_round::vertex_round;
