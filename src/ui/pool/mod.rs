//! The workers. A job waits for an idle one only briefly: after that another is started, so a slow
//! job never holds up a quick one. Dropping a job's [`Ticket`] cancels it, and its answer is never
//! heard.

mod worker;

use super::browser;
use crate::jobs::worker::Response;
use crate::jobs::{Module, Pace, encode};
use crate::model::Instance;
use gloo_timers::callback::Timeout;
use js_sys::{Date, Uint8Array};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use worker::PooledWorker;

const MOST_WORKERS: usize = 14;
/// In milliseconds: how long a job that may be slow waits for the edits to pause.
const PAUSE: f64 = 130.0;
/// How long it waits once one has been cut off. Chromium lets a terminated worker compute for two
/// more seconds, so starting one after each edit would fill the cores with them.
const LONG_PAUSE: f64 = 800.0;
/// A larger graph is sent once the page is drawn, since packing it and solving it would slow that
/// down.
const QUICK_EDGES: usize = 500;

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

#[derive(Default)]
struct Pool {
    workers: Vec<PooledWorker>,
    queue: Vec<Task>,
    /// Jobs whose module could not be loaded. They are tried again once a module arrives, or the
    /// network is back.
    stranded: Vec<Task>,
    last_id: u64,
    encoded: (Weak<Instance>, Option<Uint8Array>),
    timer: Option<Timeout>,
    /// Until then, jobs that may be slow take the long pause.
    hurried_until: f64,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

impl Pool {
    fn workers_of(&self, module: Module) -> impl Iterator<Item = (usize, &PooledWorker)> {
        self.workers.iter().enumerate().filter(move |(_, worker)| worker.module == module)
    }

    fn start_worker(&mut self, module: Module) -> Option<usize> {
        self.last_id += 1;
        self.workers.push(PooledWorker::start(self.last_id, module)?);
        Some(self.workers.len() - 1)
    }

    fn assign(&mut self, at: usize, task: Task, now: f64) {
        self.workers[at].take_on(task, now, |instance| {
            if !self.encoded.0.ptr_eq(&Rc::downgrade(instance)) {
                self.encoded = (Rc::downgrade(instance), None);
            }
            self.encoded.1.get_or_insert_with(|| encode(&instance.doc)[..].into()).clone()
        });
    }

    /// When a job that may be slow can start, if it is asked for now.
    fn end_of_pause(&mut self, now: f64) -> f64 {
        if now >= self.hurried_until {
            return now + PAUSE;
        }
        self.hurried_until = now + LONG_PAUSE;
        self.hurried_until
    }

    /// The place in the queue of the first job that may start.
    fn next_ready(&self, now: f64, cores: usize) -> Option<usize> {
        let bulk = self
            .workers
            .iter()
            .flat_map(|worker| &worker.task)
            .filter(|task| task.order.pace == Pace::Bulk)
            .count();
        self.queue.iter().position(|task| {
            task.due <= now
                && (task.order.pace != Pace::Bulk || bulk < cores)
                && !task.order.module.late_name().is_some_and(browser::awaits)
        })
    }

    /// Returns the jobs for which no worker could be started.
    fn hand_out(&mut self, now: f64, cores: usize) -> Vec<Task> {
        let mut failed = Vec::new();
        while let Some(next) = self.next_ready(now, cores) {
            let Order { module, pace, .. } = self.queue[next].order;
            let able = || self.workers_of(module);
            // The first idle worker is the warmest, and is kept for urgent jobs.
            let idle = able()
                .filter(|(_, worker)| worker.is_idle())
                .nth(usize::from(pace != Pace::Urgent));
            let are_slow =
                able().all(|(_, worker)| worker.is_idle() || worker.is_long_at_work(now));
            let may_start = pace != Pace::Urgent && able().count() <= cores
                || are_slow && able().count() < MOST_WORKERS;
            let at = match idle {
                Some((at, _)) => Some(at),
                None if may_start => self.start_worker(module),
                None => break,
            };
            let task = self.queue.remove(next);
            match at {
                Some(at) => self.assign(at, task, now),
                None => failed.push(task),
            }
        }
        failed
    }

    /// One worker stands ready for the next edit, and a few more of each module are kept.
    fn adjust_size(&mut self, now: f64, cores: usize) {
        let mut idle = [0; 2];
        self.workers.retain(|worker| {
            idle[worker.module as usize] += usize::from(worker.is_idle());
            !worker.is_idle() || idle[worker.module as usize] <= cores + 1
        });
        let own = || self.workers_of(Module::App);
        if (1..MOST_WORKERS).contains(&own().count())
            && own().all(|(_, worker)| worker.is_long_at_work(now))
        {
            self.start_worker(Module::App);
        }
    }

    /// Returns the jobs for which no worker could be started.
    fn dispatch(&mut self) -> Vec<Task> {
        let (now, cores) = (Date::now(), browser::cores());
        self.workers.retain(|worker| !(worker.is_cancelled() && worker.is_long_at_work(now)));
        let failed = self.hand_out(now, cores);
        self.adjust_size(now, cores);
        let is_waiting = !self.queue.is_empty() || !self.workers.iter().all(PooledWorker::is_idle);
        self.timer = is_waiting.then(|| Timeout::new(30, dispatch));
        failed
    }
}

fn dispatch() {
    let listeners: Vec<_> = POOL.with_borrow_mut(|pool| {
        let failed = pool.dispatch();
        let listeners = failed.iter().filter_map(|task| task.listener.clone()).collect();
        pool.stranded.extend(failed);
        listeners
    });
    listeners.into_iter().for_each(|listener| listener(News::Crashed));
}

pub fn retry_stranded() {
    POOL.with_borrow_mut(|pool| {
        pool.queue.append(&mut pool.stranded);
        pool.queue.sort_by_key(|task| task.order.pace);
    });
    dispatch();
}

/// A worker has answered, or has died.
fn hear(id: u64, response: Option<Response>) {
    let told = POOL.with_borrow_mut(|pool| {
        let at = pool.workers.iter().position(|worker| worker.id == id)?;
        let Some(response) = response else {
            let task = pool.workers.remove(at).task.take()?;
            let listener = task.listener.clone()?;
            if task.is_retry {
                return Some((listener, News::Crashed));
            }
            pool.queue.insert(0, Task { is_retry: true, ..task });
            return Some((
                Rc::new(|_| browser::announce(super::state::RESTART_EVENT)),
                News::Crashed,
            ));
        };
        let worker = &mut pool.workers[at];
        worker.is_warm = true;
        if !response.is_final {
            return Some((
                worker.task.as_ref()?.listener.clone()?,
                News::Partial(response.answer.to_vec()),
            ));
        }
        let task = worker.task.take();
        if response.is_bloated {
            pool.workers.remove(at);
        }
        Some((task?.listener?, News::Final(response.answer.to_vec())))
    });
    dispatch();
    told.into_iter().for_each(|(listener, news)| listener(news));
}

pub fn warm_up() {
    POOL.with_borrow_mut(|pool| (0..2).for_each(|_| _ = pool.start_worker(Module::App)));
}

pub struct Ticket(u64);

impl Drop for Ticket {
    fn drop(&mut self) {
        // The listener is dropped outside the borrow, since it may own other tickets.
        let _listener = POOL.with_borrow_mut(|pool| {
            for waiting in [&mut pool.queue, &mut pool.stranded] {
                if let Some(at) = waiting.iter().position(|task| task.id == self.0) {
                    return waiting.remove(at).listener;
                }
            }
            let running = pool
                .workers
                .iter_mut()
                .flat_map(|worker| &mut worker.task)
                .find(|task| task.id == self.0)?;
            if running.order.pace == Pace::Patient {
                pool.hurried_until = Date::now() + LONG_PAUSE;
            }
            running.listener.take()
        });
    }
}

pub fn submit(instance: &Rc<Instance>, order: Order, listener: Rc<dyn Fn(News)>) -> Ticket {
    let ticket = POOL.with_borrow_mut(|pool| {
        pool.last_id += 1;
        let due = if order.pace == Pace::Patient { pool.end_of_pause(Date::now()) } else { 0.0 };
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
    if instance.doc.edges.len() <= QUICK_EDGES {
        dispatch();
    } else {
        POOL.with_borrow_mut(|pool| pool.timer = Some(Timeout::new(0, dispatch)));
    }
    ticket
}
