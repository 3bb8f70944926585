//! One worker, and the job in its hands.

use super::{QueuedJob, hear};
use crate::jobs::Module;
use crate::jobs::worker::Request;
use crate::model::Instance;
use crate::ui::browser;
use gloo_events::EventListener;
use js_sys::Uint8Array;
use std::rc::{Rc, Weak};
use wasm_bindgen::JsCast;
use web_sys::{Event, MessageEvent, Worker};

/// In milliseconds: how long all workers must have been busy before another starts, and how long a
/// cancelled job may run on.
const LONG: f64 = 120.0;

/// A web worker of the pool. Dropping it terminates the worker.
pub struct PooledWorker {
    pub id: u64,
    /// Whose jobs it takes.
    pub module: Module,
    pub task: Option<QueuedJob>,
    /// It has answered before, so a long silence means a long job and not a slow start.
    pub is_warm: bool,
    worker: Worker,
    /// When it was given its task.
    since: f64,
    /// The one that it has from its last task.
    instance: Weak<Instance>,
    _listeners: [EventListener; 2],
}

impl PooledWorker {
    /// Returns `None` if the browser cannot start a worker for this module.
    pub fn start(id: u64, module: Module) -> Option<Self> {
        let worker = browser::start_worker(module.late_name()).ok()?;
        let on_message = move |event: &Event| {
            let data = event.unchecked_ref::<MessageEvent>().data();
            hear(id, serde_wasm_bindgen::from_value(data).ok())
        };
        let listeners = [
            EventListener::new(&worker, "message", on_message),
            EventListener::new(&worker, "error", move |_| hear(id, None)),
        ];
        Some(Self {
            id,
            module,
            task: None,
            is_warm: false,
            worker,
            since: 0.0,
            instance: Weak::new(),
            _listeners: listeners,
        })
    }

    /// Sends a task to this worker, which must be idle. `encoded` is asked for the task's document
    /// only if the worker lacks it.
    pub fn take_on(
        &mut self,
        task: QueuedJob,
        now: f64,
        encoded: impl FnOnce(&Rc<Instance>) -> Uint8Array,
    ) {
        let instance = Rc::downgrade(&task.instance);
        let document = if self.instance.ptr_eq(&instance) {
            Uint8Array::new_with_length(0)
        } else {
            encoded(&task.instance)
        };
        let request =
            Request { tag: task.order.tag.into(), job: task.order.job[..].into(), document };
        if let Ok(message) = serde_wasm_bindgen::to_value(&request) {
            _ = self.worker.post_message(&message);
        }
        self.instance = instance;
        self.task = Some(task);
        self.since = now;
    }

    pub fn is_idle(&self) -> bool {
        self.task.is_none()
    }

    /// Whether its task has run for longer than [`LONG`], or three times that if it has never
    /// answered.
    pub fn is_long_at_work(&self, now: f64) -> bool {
        let limit = if self.is_warm { LONG } else { 3.0 * LONG };
        !self.is_idle() && now - self.since > limit
    }

    /// Whether it is working on a job that nobody waits for any more.
    pub fn is_cancelled(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.listener.is_none())
    }
}

impl Drop for PooledWorker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
