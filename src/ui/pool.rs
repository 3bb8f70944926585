//! The workers. A job waits for an idle one only briefly: after that another is started, so a slow job never holds up
//! a quick one. Dropping a job's [`Ticket`] cancels it, and its answer is never heard.

use super::browser;
use crate::model::Instance;
use crate::service::jobs::{Module, Pace, encode};
use crate::service::worker::{Request, Response};
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::{Date, Uint8Array};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, Worker};

const MOST_WORKERS: usize = 14;
/// In milliseconds: how long a job that may be slow waits for the edits to pause.
const PAUSE: f64 = 130.0;
/// How long all workers must have been busy before another starts, and how long a cancelled job may run on.
const PATIENCE: f64 = 120.0;

pub enum News {
    Partial(Vec<u8>),
    Final(Vec<u8>),
    Crashed,
}

#[derive(Clone, PartialEq)]
pub struct Order {
    pub tag: &'static str,
    pub module: Module,
    pub job: Vec<u8>,
    pub pace: Pace,
}

struct Task {
    id: u64,
    order: Order,
    instance: Rc<Instance>,
    due: f64,
    /// `None` once cancelled.
    listener: Option<Rc<dyn Fn(News)>>,
    is_retry: bool,
}

struct Hand {
    id: u64,
    module: Module,
    worker: Worker,
    /// The job in hand, and since when.
    task: Option<(Task, f64)>,
    instance: Weak<Instance>,
    /// It has answered before, so a long silence means a long job and not a slow start.
    is_warm: bool,
    _listeners: [EventListener; 2],
}

impl Drop for Hand {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

#[derive(Default)]
struct Pool {
    hands: Vec<Hand>,
    queue: Vec<Task>,
    last_id: u64,
    encoded: (Weak<Instance>, Option<Uint8Array>),
    timer: Option<Timeout>,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

impl Pool {
    fn hire(&mut self, module: Module) -> Option<usize> {
        self.last_id += 1;
        let (id, worker) = (self.last_id, browser::start_worker(module == Module::Extras).ok()?);
        let on_message = move |event: &web_sys::Event| {
            hear(id, serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data()).ok())
        };
        let listeners = [
            EventListener::new(&worker, "message", on_message),
            EventListener::new(&worker, "error", move |_| hear(id, None)),
        ];
        self.hands.push(Hand {
            id,
            module,
            worker,
            task: None,
            instance: Weak::new(),
            is_warm: false,
            _listeners: listeners,
        });
        Some(self.hands.len() - 1)
    }

    fn assign(&mut self, at: usize, task: Task, now: f64) {
        let instance = Rc::downgrade(&task.instance);
        let document = if self.hands[at].instance.ptr_eq(&instance) {
            Uint8Array::new_with_length(0)
        } else {
            if !self.encoded.0.ptr_eq(&instance) {
                self.encoded = (instance.clone(), None);
            }
            self.encoded.1.get_or_insert_with(|| encode(&task.instance.doc)[..].into()).clone()
        };
        let request = Request { tag: task.order.tag.into(), job: task.order.job[..].into(), document };
        _ = serde_wasm_bindgen::to_value(&request).map(|message| self.hands[at].worker.post_message(&message));
        (self.hands[at].instance, self.hands[at].task) = (instance, Some((task, now)));
    }

    /// Returns the jobs for which no worker could be started.
    fn dispatch(&mut self) -> Vec<Task> {
        let (now, cores, mut failed) = (Date::now(), browser::cores(), Vec::new());
        let is_long = |hand: &Hand| {
            hand.task
                .as_ref()
                .is_some_and(|(_, since)| now - since > if hand.is_warm { PATIENCE } else { 3.0 * PATIENCE })
        };
        self.hands
            .retain(|hand| !(is_long(hand) && hand.task.as_ref().is_some_and(|(task, _)| task.listener.is_none())));
        loop {
            let bulk = self
                .hands
                .iter()
                .filter(|hand| hand.task.as_ref().is_some_and(|(task, _)| task.order.pace == Pace::Bulk))
                .count();
            let is_loaded = |task: &Task| task.order.module == Module::App || !browser::awaits_extras();
            let is_ready =
                |task: &Task| task.due <= now && (task.order.pace != Pace::Bulk || bulk < cores) && is_loaded(task);
            let Some(next) = self.queue.iter().position(is_ready) else { break };
            let Order { module, pace, .. } = self.queue[next].order;
            let able = || self.hands.iter().enumerate().filter(|(_, hand)| hand.module == module);
            // The first idle worker is the warmest, and is kept for urgent jobs.
            let idle = able().filter(|(_, hand)| hand.task.is_none()).nth(usize::from(pace != Pace::Urgent));
            let are_slow = able().all(|(_, hand)| hand.task.is_none() || is_long(hand));
            let may_hire = pace != Pace::Urgent && able().count() <= cores || are_slow && able().count() < MOST_WORKERS;
            let at = match idle {
                Some((at, _)) => Some(at),
                None if may_hire => self.hire(module),
                None => break,
            };
            let task = self.queue.remove(next);
            match at {
                Some(at) => self.assign(at, task, now),
                None => failed.push(task),
            }
        }
        // One worker stands ready for the next edit, and a few more are kept.
        let idle: Vec<u64> = self
            .hands
            .iter()
            .filter(|hand| hand.module == Module::App && hand.task.is_none())
            .map(|hand| hand.id)
            .collect();
        self.hands.retain(|hand| !idle.iter().skip(cores + 1).any(|&id| id == hand.id));
        let busy = || self.hands.iter().filter(|hand| hand.module == Module::App);
        if (1..MOST_WORKERS).contains(&busy().count()) && busy().all(is_long) {
            self.hire(Module::App);
        }
        let is_waiting = !self.queue.is_empty() || self.hands.iter().any(|hand| hand.task.is_some());
        self.timer = is_waiting.then(|| Timeout::new(30, dispatch));
        failed
    }
}

fn dispatch() {
    POOL.with_borrow_mut(Pool::dispatch)
        .into_iter()
        .filter_map(|task| task.listener)
        .for_each(|listener| listener(News::Crashed));
}

/// A worker has answered, or has died.
fn hear(id: u64, response: Option<Response>) {
    let told = POOL.with_borrow_mut(|pool| {
        let at = pool.hands.iter().position(|hand| hand.id == id)?;
        let Some(response) = response else {
            let (task, _) = pool.hands.remove(at).task.take()?;
            let listener = task.listener.clone()?;
            if task.is_retry {
                return Some((listener, News::Crashed));
            }
            pool.queue.insert(0, Task { is_retry: true, ..task });
            return Some((Rc::new(|_| super::state::announce_restart()), News::Crashed));
        };
        let hand = &mut pool.hands[at];
        hand.is_warm = true;
        if !response.is_final {
            return Some((hand.task.as_ref()?.0.listener.clone()?, News::Partial(response.answer.to_vec())));
        }
        let task = hand.task.take();
        if response.is_bloated {
            pool.hands.remove(at);
        }
        Some((task?.0.listener?, News::Final(response.answer.to_vec())))
    });
    dispatch();
    told.into_iter().for_each(|(listener, news)| listener(news));
}

pub fn warm_up() {
    POOL.with_borrow_mut(|pool| (0..2).for_each(|_| _ = pool.hire(Module::App)));
}

pub struct Ticket(u64);

impl Drop for Ticket {
    fn drop(&mut self) {
        // The listener is dropped outside the borrow, since it may own other tickets.
        let _listener = POOL.with_borrow_mut(|pool| {
            let running = pool.hands.iter_mut().filter_map(|hand| hand.task.as_mut().map(|(task, _)| task));
            let listener = running.chain(&mut pool.queue).find(|task| task.id == self.0)?.listener.take();
            pool.queue.retain(|task| task.id != self.0);
            listener
        });
    }
}

pub fn submit(instance: &Rc<Instance>, order: Order, listener: Rc<dyn Fn(News)>) -> Ticket {
    let ticket = POOL.with_borrow_mut(|pool| {
        pool.last_id += 1;
        let due = if order.pace == Pace::Patient { Date::now() + PAUSE } else { 0.0 };
        let place = pool.queue.partition_point(|task| task.order.pace <= order.pace);
        pool.queue.insert(
            place,
            Task {
                id: pool.last_id,
                order,
                instance: instance.clone(),
                due,
                listener: Some(listener),
                is_retry: false,
            },
        );
        Ticket(pool.last_id)
    });
    dispatch();
    ticket
}
