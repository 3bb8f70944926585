//! The workers. A job waits for an idle one only briefly: after that another is started, so a slow
//! job never holds up a quick one. Dropping a job's [`Ticket`] cancels it, and its answer is never
//! heard.

mod worker;

use super::browser;
use super::state::RESTART_EVENT;
use crate::jobs::worker::Response;
use crate::jobs::{Module, Pace, encode};
use crate::model::Instance;
use gloo_timers::callback::Timeout;
use js_sys::{Date, Uint8Array};
use std::cell::RefCell;
use std::rc::{Rc, Weak};
use worker::PooledWorker;

/// No worker is started on account of slow jobs once a module has this many.
const MOST_WORKERS: usize = 14;
/// While a job waits or runs, the pool looks again after this many milliseconds.
const POLL: u32 = 30;
/// In milliseconds: how long a job that may be slow waits for the edits to pause.
const PAUSE: f64 = 130.0;
/// How long it waits once one has been cut off. Chromium lets a terminated worker compute for two
/// more seconds, so starting one after each edit would fill the cores with them.
const LONG_PAUSE: f64 = 800.0;
/// A larger graph is sent once the page is drawn, since packing it and solving it would slow that
/// down.
const QUICK_EDGES: usize = 500;

/// Hears the news of one job. It is called only while the pool is not borrowed.
type Listener = Rc<dyn Fn(News)>;

/// What a job's listener is told. Answers are still encoded.
pub enum News {
    /// An answer so far, with more to come.
    Partial(Vec<u8>),
    /// The last answer.
    Final(Vec<u8>),
    /// No worker could be started, or two have died on this job.
    Crashed,
}

/// A job with its type erased, ready to be sent to a worker.
#[derive(Clone, PartialEq)]
pub struct JobOrder {
    /// Names the job's type, so that the worker can decode it.
    pub tag: &'static str,
    pub module: Module,
    /// The encoded job.
    pub job: Vec<u8>,
    pub pace: Pace,
}

/// An order that has been submitted.
struct QueuedJob {
    id: u64,
    order: JobOrder,
    instance: Rc<Instance>,
    /// The earliest time at which it may start.
    due: f64,
    /// `None` once cancelled.
    listener: Option<Listener>,
    is_retry: bool,
}

/// The document that was last sent to a worker, kept so that it is encoded only once.
#[derive(Default)]
struct EncodedDocument {
    instance: Weak<Instance>,
    bytes: Option<Uint8Array>,
}

impl EncodedDocument {
    fn of(&mut self, instance: &Rc<Instance>) -> Uint8Array {
        let asked = Rc::downgrade(instance);
        if !self.instance.ptr_eq(&asked) {
            *self = Self { instance: asked, bytes: None };
        }
        self.bytes.get_or_insert_with(|| encode(&instance.doc)[..].into()).clone()
    }
}

#[derive(Default)]
struct WorkerPool {
    workers: Vec<PooledWorker>,
    /// The waiting jobs, in the order in which they are considered.
    queue: Vec<QueuedJob>,
    /// Jobs whose module could not be loaded. They are tried again once a module arrives, or the
    /// network is back.
    stranded: Vec<QueuedJob>,
    last_id: u64,
    encoded: EncodedDocument,
    timer: Option<Timeout>,
    /// Until then, jobs that may be slow take the long pause.
    hurried_until: f64,
}

thread_local! {
    static POOL: RefCell<WorkerPool> = RefCell::default();
}

impl WorkerPool {
    fn workers_of(&self, module: Module) -> impl Iterator<Item = (usize, &PooledWorker)> {
        self.workers.iter().enumerate().filter(move |(_, worker)| worker.module == module)
    }

    fn start_worker(&mut self, module: Module) -> Option<usize> {
        self.last_id += 1;
        self.workers.push(PooledWorker::start(self.last_id, module)?);
        Some(self.workers.len() - 1)
    }

    fn assign(&mut self, at: usize, task: QueuedJob, now: f64) {
        self.workers[at].take_on(task, now, |instance| self.encoded.of(instance));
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
    fn hand_out(&mut self, now: f64, cores: usize) -> Vec<QueuedJob> {
        let mut failed = Vec::new();
        while let Some(next) = self.next_ready(now, cores) {
            let JobOrder { module, pace, .. } = self.queue[next].order;
            let able = || self.workers_of(module);
            // The first idle worker is the warmest, and is kept for urgent jobs.
            let idle = able()
                .filter(|(_, worker)| worker.is_idle())
                .nth(usize::from(pace != Pace::Urgent));
            let are_slow =
                able().all(|(_, worker)| worker.is_idle() || worker.is_long_at_work(now));
            let has_spare_core = pace != Pace::Urgent && able().count() <= cores;
            let may_start = has_spare_core || are_slow && able().count() < MOST_WORKERS;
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
        let app_workers = || self.workers_of(Module::App);
        if (1..MOST_WORKERS).contains(&app_workers().count())
            && app_workers().all(|(_, worker)| worker.is_long_at_work(now))
        {
            self.start_worker(Module::App);
        }
    }

    /// Takes in a worker's response. Returns whom to tell what, unless the job was cancelled.
    fn take_answer(&mut self, at: usize, response: Response) -> Option<(Listener, News)> {
        let worker = &mut self.workers[at];
        worker.is_warm = true;
        if !response.is_final {
            let listener = worker.task.as_ref()?.listener.clone()?;
            return Some((listener, News::Partial(response.answer.to_vec())));
        }
        let task = worker.task.take();
        if response.is_bloated {
            self.workers.remove(at);
        }
        Some((task?.listener?, News::Final(response.answer.to_vec())))
    }

    /// Removes a worker that has died, and returns whom to tell what. Its job gets one more try, of
    /// which only the page is told.
    fn remove_dead(&mut self, at: usize) -> Option<(Listener, News)> {
        let task = self.workers.remove(at).task.take()?;
        let listener = task.listener.clone()?;
        if task.is_retry {
            return Some((listener, News::Crashed));
        }
        self.queue.insert(0, QueuedJob { is_retry: true, ..task });
        Some((Rc::new(|_| browser::announce(RESTART_EVENT)), News::Crashed))
    }

    /// Ends the workers that are stuck on cancelled jobs, and hands out the jobs that are ready.
    /// Returns those for which no worker could be started.
    fn dispatch(&mut self) -> Vec<QueuedJob> {
        let (now, cores) = (Date::now(), browser::cores());
        self.workers.retain(|worker| !(worker.is_cancelled() && worker.is_long_at_work(now)));
        let failed = self.hand_out(now, cores);
        self.adjust_size(now, cores);
        let is_waiting = !self.queue.is_empty() || !self.workers.iter().all(PooledWorker::is_idle);
        self.timer = is_waiting.then(|| Timeout::new(POLL, dispatch));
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
    for listener in listeners {
        listener(News::Crashed);
    }
}

/// Queues the jobs again for which no worker could be started.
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
        match response {
            Some(response) => pool.take_answer(at, response),
            None => pool.remove_dead(at),
        }
    });
    dispatch();
    if let Some((listener, news)) = told {
        listener(news);
    }
}

/// Starts two workers, so that the first jobs need not wait for them.
pub fn warm_up() {
    POOL.with_borrow_mut(|pool| {
        for _ in 0..2 {
            pool.start_worker(Module::App);
        }
    });
}

/// Keeps a submitted job alive. Dropping it cancels the job.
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

/// Queues a job about `instance`, behind those of the same or a more urgent pace. If no worker can
/// be started, `listener` may hear so before this returns.
pub fn submit(instance: &Rc<Instance>, order: JobOrder, listener: Listener) -> Ticket {
    let ticket = POOL.with_borrow_mut(|pool| {
        pool.last_id += 1;
        let due = if order.pace == Pace::Patient { pool.end_of_pause(Date::now()) } else { 0.0 };
        let place = pool.queue.partition_point(|task| task.order.pace <= order.pace);
        let task = QueuedJob {
            id: pool.last_id,
            order,
            instance: instance.clone(),
            due,
            listener: Some(listener),
            is_retry: false,
        };
        pool.queue.insert(place, task);
        Ticket(pool.last_id)
    });
    if instance.doc.edges.len() <= QUICK_EDGES {
        dispatch();
    } else {
        // With no delay the timer would come before the next frame, and the workers would take its
        // cores.
        POOL.with_borrow_mut(|pool| pool.timer = Some(Timeout::new(POLL, dispatch)));
    }
    ticket
}
