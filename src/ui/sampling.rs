//! A sample that the user can enlarge or stop, drawn by all the workers.

use super::browser::cores;
use super::state::Same;
use super::use_job::{CRASHED, Reply, use_jobs};
use super::widgets::button;
use crate::algorithms::Setup;
use crate::analysis::evaluation::{Expectation, Tally, default_trials, is_in_reach};
use crate::analysis::parallel::split;
use crate::jobs::SampleTrials;
use crate::model::{Instance, Quantity, Refusal, grouped};
use std::rc::Rc;
use yew::prelude::*;

const MOST_TRIALS: u32 = 1_000_000_000;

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

pub struct Sampling {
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
        self.tally
            .iter()
            .flatten()
            .find(|tally| tally.trials() > least)
            .cloned()
            .map_or(known, Expectation::from)
    }
}

/// With `at_once`, a first sample starts unasked if it is quick.
#[hook]
pub fn use_sampling(instance: &Rc<Instance>, setup: Setup, at_once: bool) -> Sampling {
    let (question, subject) = ((Same(instance.clone()), setup), setup);
    let (usual, is_quick) =
        (default_trials(&instance.graph, subject), is_in_reach(&instance.graph, subject));
    // What the button asked for, while the graph and algorithm stay the same: how many runs, and
    // the tally at a stop.
    let asked = use_state(|| None);
    let own = (*asked).clone().filter(|(about, _, _)| *about == question);
    let (trials, stopped): (u32, Option<Option<Tally>>) = own
        .map_or((if at_once && is_quick { usual } else { 0 }, None), |(_, trials, stopped)| {
            (trials, stopped)
        });
    // A large sample has more parts, so that little of it lies beyond the first gap.
    let parts = split(trials, cores() * if trials > usual { 4 } else { 1 })
        .into_iter()
        .filter(|part| stopped.is_none() && !part.is_empty());
    let replies = use_jobs(instance, parts.map(|part| SampleTrials(setup, part)).collect());
    let (is_running, is_cancelled) = (!replies.iter().all(Reply::is_done), stopped.is_some());
    let tally = stopped.map_or_else(|| merged(&replies, trials == usual), Ok);
    // A larger sample takes the place of a finished one only once it has more runs.
    let finished = use_mut_ref(|| None::<(_, Tally)>);
    if let (Ok(Some(whole)), false) = (&tally, is_running || is_cancelled) {
        finished.replace(Some((question.clone(), whole.clone())));
    }
    let earlier =
        finished.borrow().clone().filter(|(about, _)| *about == question).map(|(_, tally)| tally);
    let tally = tally.map(|own| own.into_iter().chain(earlier).max_by_key(Tally::trials));
    let next = match trials {
        0 if !is_quick => usual,
        _ if is_cancelled => trials,
        _ => trials.max(usual).saturating_mul(10).min(MOST_TRIALS),
    };
    let on_click =
        if is_running { (trials, Some(tally.clone().unwrap_or_default())) } else { (next, None) };
    let button = button(
        &if is_running { "Cancel".into() } else { format!("Sample {} runs", grouped(next.into())) },
        Callback::from(move |_| {
            asked.set(Some((question.clone(), on_click.0, on_click.1.clone())))
        }),
    );
    Sampling { tally, trials, is_running, is_cancelled, button }
}
