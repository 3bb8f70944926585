//! Jobs as hooks: a component names what it wants to know, and is drawn again as the answers come.

use super::pool::{self, JobOrder, News, Ticket};
use super::state::{Action, Store};
use crate::analysis::evaluation::Expectation;
use crate::jobs::{Job, decode, encode};
use crate::model::{Instance, Quantity};
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// What the user is told when a job's worker has failed.
pub const CRASHED: &str = "The background worker for this could not be loaded, or stopped twice. \
                           Reload the page, or try a smaller graph.";

/// What is known so far. After an edit it holds the old answer until the new one comes.
pub struct Reply<T> {
    last: Option<Rc<T>>,
    status: ReplyStatus,
}

#[derive(Clone, Copy, Default)]
struct ReplyStatus {
    /// The last answer is to the question that is being asked now.
    is_current: bool,
    /// The last answer is about the graph that is being asked about now.
    has_same_graph: bool,
    is_final: bool,
    has_crashed: bool,
}

impl<T> Reply<T> {
    /// The answer to this very question, perhaps partial.
    pub fn current(&self) -> Option<&Rc<T>> {
        if self.status.is_current { self.last.as_ref() } else { None }
    }

    /// That, or an answer to an earlier question about the same graph.
    pub fn for_this_graph(&self) -> Option<&Rc<T>> {
        if self.status.has_same_graph { self.last.as_ref() } else { None }
    }

    /// Whether the final answer to this question has come, or the job has crashed.
    pub fn is_done(&self) -> bool {
        self.status.is_final && self.status.is_current || self.status.has_crashed
    }

    /// Whether the worker has failed, or its answer could not be decoded.
    pub fn has_crashed(&self) -> bool {
        self.status.has_crashed
    }

    /// The quantity that `of` picks from the current answer. After a crash it is unavailable.
    pub fn quantity(&self, of: impl Fn(&T) -> &Quantity) -> Option<Quantity> {
        if self.status.has_crashed {
            Some(Quantity::unavailable(CRASHED))
        } else {
            self.current().map(|answer| of(answer).clone())
        }
    }
}

impl Reply<Expectation> {
    /// The current answer. After a crash it is unavailable.
    pub fn expectation(&self) -> Option<Expectation> {
        if self.has_crashed() {
            Some(Quantity::unavailable(CRASHED).into())
        } else {
            self.current().map(|expectation| (**expectation).clone())
        }
    }
}

/// A [`Reply`] with its type erased, so that the hook's code is compiled only once for all jobs.
#[derive(Clone)]
struct LatestAnswer {
    last: Option<Rc<dyn Any>>,
    status: ReplyStatus,
}

type Decoder = fn(&[u8]) -> Option<Rc<dyn Any>>;

/// A job that a component has submitted, with its answer so far. Dropping it cancels the job.
struct AskedJob {
    instance: Rc<Instance>,
    order: JobOrder,
    answer: Rc<RefCell<LatestAnswer>>,
    _ticket: Ticket,
}

fn order<J: Job>(job: &J) -> JobOrder {
    JobOrder { tag: J::TAG, module: job.module(), job: encode(job), pace: job.pace() }
}

/// Submits a job in place of `before`, whose last answer it keeps until a new one comes.
fn ask(
    instance: &Rc<Instance>,
    order: JobOrder,
    before: Option<AskedJob>,
    decoder: Decoder,
    redraw: UseForceUpdateHandle,
) -> AskedJob {
    // This cancels the old job, before the new one is handed in.
    let (last, has_same_graph) = before.map_or((None, false), |asked| {
        let LatestAnswer { last, status } = asked.answer.borrow().clone();
        (last, status.has_same_graph && Rc::ptr_eq(&asked.instance, instance))
    });
    let status = ReplyStatus { has_same_graph, ..ReplyStatus::default() };
    let answer = Rc::new(RefCell::new(LatestAnswer { last, status }));
    let shared = answer.clone();
    let listener = move |news: News| {
        let (decoded, is_final) = match news {
            News::Partial(bytes) => (decoder(&bytes), false),
            News::Final(bytes) => (decoder(&bytes), true),
            News::Crashed => (None, true),
        };
        let has_crashed = decoded.is_none();
        let status = ReplyStatus { is_current: true, has_same_graph: true, is_final, has_crashed };
        *shared.borrow_mut() = LatestAnswer { last: decoded, status };
        redraw.force_update();
    };
    AskedJob {
        _ticket: pool::submit(instance, order.clone(), Rc::new(listener)),
        instance: instance.clone(),
        order,
        answer,
    }
}

#[hook]
fn use_orders(
    instance: Rc<Instance>,
    orders: Vec<JobOrder>,
    decoder: Decoder,
) -> Vec<LatestAnswer> {
    let (asked_jobs, redraw) = (use_mut_ref(Vec::<AskedJob>::new), use_force_update());
    let mut before = asked_jobs.take().into_iter();
    let renew = |order: JobOrder| match before.next() {
        Some(asked) if Rc::ptr_eq(&asked.instance, &instance) && asked.order == order => asked,
        asked => ask(&instance, order, asked, decoder, redraw.clone()),
    };
    *asked_jobs.borrow_mut() = orders.into_iter().map(renew).collect();
    asked_jobs.borrow().iter().map(|asked| asked.answer.borrow().clone()).collect()
}

/// Runs jobs on the workers, and returns a reply for each. Jobs are matched with those of the last
/// render by position: one that has changed, or whose instance is another `Rc`, is cancelled and
/// asked anew.
#[hook]
pub fn use_jobs<J: Job>(instance: &Rc<Instance>, jobs: Vec<J>) -> Vec<Reply<J::Output>> {
    let decoder: Decoder =
        |bytes| decode::<J::Output>(bytes).map(|answer| Rc::new(answer) as Rc<dyn Any>);
    let answers = use_orders(instance.clone(), jobs.iter().map(order).collect(), decoder);
    answers
        .into_iter()
        .map(|LatestAnswer { last, status }| Reply {
            last: last.and_then(|last| last.downcast().ok()),
            status,
        })
        .collect()
}

/// The same for one job. With `None` nothing runs, and the reply is empty and never done.
#[hook]
pub fn use_job<J: Job>(instance: &Rc<Instance>, job: Option<J>) -> Reply<J::Output> {
    let mut replies = use_jobs(instance, job.into_iter().collect());
    replies.pop().unwrap_or(Reply { last: None, status: ReplyStatus::default() })
}

/// Runs a job that a click asked for, and hands its answer on.
pub fn once<J: Job>(store: &Store, job: J, then: impl Fn(&Store, J::Output) + 'static) {
    once_on(store, &store.instance, job, then);
}

/// The same for a graph that need not be the user's.
pub fn once_on<J: Job>(
    store: &Store,
    instance: &Rc<Instance>,
    job: J,
    then: impl Fn(&Store, J::Output) + 'static,
) {
    // The listener owns its own ticket, which keeps the job alive until it has ended.
    let ticket = Rc::new(RefCell::new(None));
    let handle = store.clone();
    let kept = ticket.clone();
    let listener = move |news: News| {
        match news {
            News::Partial(_) => return,
            News::Final(bytes) => {
                if let Some(answer) = decode(&bytes) {
                    then(&handle, answer);
                }
            }
            News::Crashed => handle.dispatch(Action::Fail(CRASHED.into())),
        }
        kept.take();
    };
    ticket.replace(Some(pool::submit(instance, order(&job), Rc::new(listener))));
}
