//! A sample that the user can enlarge or stop, drawn by all the workers.

use super::browser::cores;
use super::state::Same;
use super::use_job::{CRASHED, Reply, use_jobs};
use super::widgets::button;
use crate::algorithms::Setup;
use crate::analysis::evaluation::{Expectation, MOST_TRIALS, Tally, default_trials, is_in_reach};
use crate::analysis::parallel::split;
use crate::jobs::SampleTrials;
use crate::model::{Instance, Quantity, Refusal, grouped};
use std::rc::Rc;
use yew::prelude::*;

/// The parts of a sample so far, or why there is none. They count only up to the first gap, since
/// how long a part takes may depend on its values. Unless its size was fixed in advance and is
/// reached, the sample is open-ended.
pub fn merged(
    replies: &[Reply<Result<Tally, Refusal>>],
    has_fixed_size: bool,
) -> Result<Option<Tally>, Refusal> {
    let done = replies.iter().take_while(|reply| reply.is_done()).count();
    let mut sum: Option<Tally> = None;
    for reply in replies.iter().take(done + 1) {
        match reply.current().map(|part| &**part) {
            _ if reply.has_crashed() => return Err(CRASHED.into()),
            Some(Err(why)) => return Err(why.clone()),
            Some(Ok(part)) => sum = Some(sum.map_or_else(|| part.clone(), |sum| sum.merged(part))),
            None => {}
        }
    }
    Ok(if has_fixed_size && done == replies.len() { sum } else { sum.map(Tally::open_ended) })
}

/// A sample as it stands, and the button that controls it.
pub struct Sampling {
    /// The runs so far, which are `None` until the first have come in.
    pub tally: Result<Option<Tally>, Refusal>,
    /// How many runs were asked for.
    pub trials: u32,
    pub is_running: bool,
    pub is_cancelled: bool,
    /// Asks for ten times as many, or cancels.
    pub button: Html,
}

impl Sampling {
    /// `known`, or this sample if it says more.
    pub fn refining(&self, known: Expectation) -> Expectation {
        let least = match known.value {
            Quantity::Sampled { trials, .. } => trials,
            Quantity::Unavailable(_) => 0,
            _ => return known,
        };
        match &self.tally {
            Ok(Some(tally)) if tally.trials() > least => tally.clone().into(),
            _ => known,
        }
    }
}

/// What the button last asked for. It holds while the graph and the setup stay the same.
#[derive(Clone)]
struct SampleRequest {
    question: (Same<Instance>, Setup),
    trials: u32,
    /// After a cancel, the tally that had been reached, if any.
    stopped: Option<Option<Tally>>,
}

/// Samples runs of `setup` when the user asks. With `at_once`, a first sample starts unasked if it
/// is quick.
#[hook]
pub fn use_sampling(instance: &Rc<Instance>, setup: Setup, at_once: bool) -> Sampling {
    let question = (Same(instance.clone()), setup);
    let usual = default_trials(&instance.graph, setup);
    let is_quick = is_in_reach(&instance.graph, setup);
    let asked = use_state(|| None::<SampleRequest>);
    let (trials, stopped) = match &*asked {
        Some(request) if request.question == question => (request.trials, request.stopped.clone()),
        _ if at_once && is_quick => (usual, None),
        _ => (0, None),
    };
    // A large sample has more parts, so that little of it lies beyond the first gap.
    let parts_per_core = if trials > usual { 4 } else { 1 };
    let parts = split(trials, cores() * parts_per_core)
        .into_iter()
        .filter(|part| stopped.is_none() && !part.is_empty());
    let replies = use_jobs(instance, parts.map(|part| SampleTrials(setup, part)).collect());
    let is_running = !replies.iter().all(Reply::is_done);
    let is_cancelled = stopped.is_some();
    let tally = stopped.map_or_else(|| merged(&replies, trials == usual), Ok);
    // A larger sample takes the place of a finished one only once it has more runs.
    let finished = use_mut_ref(|| None::<(_, Tally)>);
    if !is_running
        && !is_cancelled
        && let Ok(Some(complete)) = &tally
    {
        finished.replace(Some((question.clone(), complete.clone())));
    }
    let earlier =
        finished.borrow().clone().filter(|(about, _)| *about == question).map(|(_, tally)| tally);
    let tally = tally.map(|newest| newest.into_iter().chain(earlier).max_by_key(Tally::trials));
    let next = match trials {
        0 if !is_quick => usual,
        _ if is_cancelled => trials,
        _ => trials.max(usual).saturating_mul(10).min(MOST_TRIALS),
    };
    let (label, request) = if is_running {
        let stopped = Some(tally.clone().unwrap_or_default());
        ("Cancel".into(), SampleRequest { question, trials, stopped })
    } else {
        let label = format!("Sample {} runs", grouped(next.into()));
        (label, SampleRequest { question, trials: next, stopped: None })
    };
    let button = button(&label, Callback::from(move |_| asked.set(Some(request.clone()))));
    Sampling { tally, trials, is_running, is_cancelled, button }
}
