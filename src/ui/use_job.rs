//! Jobs as hooks: a component names what it wants to know, and is drawn again as the answers come.

use super::pool::{self, News, Order, Ticket};
use super::state::{Action, Store};
use crate::analysis::evaluation::Expectation;
use crate::jobs::{Job, decode, encode};
use crate::model::{Instance, Quantity};
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

pub const CRASHED: &str = "The background worker for this could not be loaded, or stopped twice. \
                           Reload the page, or try a smaller graph.";

/// What is known so far. After an edit it holds the old answer until the new one comes.
pub struct Reply<T> {
    last: Option<Rc<T>>,
    slot: Status,
}

#[derive(Clone, Copy, Default)]
struct Status {
    is_current: bool,
    has_same_graph: bool,
    is_final: bool,
    has_crashed: bool,
}

impl<T> Reply<T> {
    /// The answer to this very question, perhaps partial.
    pub fn current(&self) -> Option<&Rc<T>> {
        self.last.as_ref().filter(|_| self.slot.is_current)
    }

    /// That, or an answer to an earlier question about the same graph.
    pub fn for_this_graph(&self) -> Option<&Rc<T>> {
        self.last.as_ref().filter(|_| self.slot.has_same_graph)
    }

    pub fn is_done(&self) -> bool {
        self.slot.is_final && self.slot.is_current || self.slot.has_crashed
    }

    pub fn has_crashed(&self) -> bool {
        self.slot.has_crashed
    }

    pub fn quantity(&self, of: impl Fn(&T) -> &Quantity) -> Option<Quantity> {
        if self.slot.has_crashed {
            Some(Quantity::unavailable(CRASHED))
        } else {
            self.current().map(|answer| of(answer).clone())
        }
    }
}

impl Reply<Expectation> {
    pub fn expectation(&self) -> Option<Expectation> {
        if self.has_crashed() {
            Some(Quantity::unavailable(CRASHED).into())
        } else {
            self.current().map(|own| (**own).clone())
        }
    }
}

type Answer = (Option<Rc<dyn Any>>, Status);
type Decoder = fn(&[u8]) -> Option<Rc<dyn Any>>;

struct Slot {
    question: (Rc<Instance>, Order),
    answer: Rc<RefCell<Answer>>,
    _ticket: Ticket,
}

fn order<J: Job>(job: &J) -> Order {
    Order { tag: J::TAG, module: job.module(), job: encode(job), pace: job.pace() }
}

fn ask(
    instance: &Rc<Instance>,
    order: Order,
    before: Option<Slot>,
    decoder: Decoder,
    redraw: UseForceUpdateHandle,
) -> Slot {
    // This cancels the old job, before the new one is handed in.
    let (last, has_same_graph) = before.map_or((None, false), |slot| {
        let (last, status) = slot.answer.borrow().clone();
        (last, status.has_same_graph && Rc::ptr_eq(&slot.question.0, instance))
    });
    let answer = Rc::new(RefCell::new((last, Status { has_same_graph, ..Status::default() })));
    let shared = answer.clone();
    let listener = move |news: News| {
        let (decoded, is_final) = match news {
            News::Partial(bytes) => (decoder(&bytes), false),
            News::Final(bytes) => (decoder(&bytes), true),
            News::Crashed => (None, true),
        };
        let has_crashed = decoded.is_none();
        *shared.borrow_mut() =
            (decoded, Status { is_current: true, has_same_graph: true, is_final, has_crashed });
        redraw.force_update();
    };
    Slot {
        _ticket: pool::submit(instance, order.clone(), Rc::new(listener)),
        question: (instance.clone(), order),
        answer,
    }
}

#[hook]
fn use_orders(instance: Rc<Instance>, orders: Vec<Order>, decoder: Decoder) -> Vec<Answer> {
    let (slots, redraw) = (use_mut_ref(Vec::<Slot>::new), use_force_update());
    let mut before = slots.take().into_iter();
    let renew = |order: Order| match before.next() {
        Some(slot) if Rc::ptr_eq(&slot.question.0, &instance) && slot.question.1 == order => slot,
        slot => ask(&instance, order, slot, decoder, redraw.clone()),
    };
    *slots.borrow_mut() = orders.into_iter().map(renew).collect();
    slots.borrow().iter().map(|slot| slot.answer.borrow().clone()).collect()
}

#[hook]
pub fn use_jobs<J: Job>(instance: &Rc<Instance>, jobs: Vec<J>) -> Vec<Reply<J::Output>> {
    let decoder: Decoder =
        |bytes| decode::<J::Output>(bytes).map(|answer| Rc::new(answer) as Rc<dyn Any>);
    let answers = use_orders(instance.clone(), jobs.iter().map(order).collect(), decoder);
    answers
        .into_iter()
        .map(|(last, slot)| Reply { last: last.and_then(|last| last.downcast().ok()), slot })
        .collect()
}

#[hook]
pub fn use_job<J: Job>(instance: &Rc<Instance>, job: Option<J>) -> Reply<J::Output> {
    let mut replies = use_jobs(instance, job.into_iter().collect());
    replies.pop().unwrap_or(Reply { last: None, slot: Status::default() })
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
    let (ticket, handle) = (Rc::new(RefCell::new(None)), store.clone());
    let kept = ticket.clone();
    let listener = move |news: News| {
        match news {
            News::Partial(_) => return,
            News::Final(bytes) => {
                decode(&bytes).into_iter().for_each(|answer| then(&handle, answer))
            }
            News::Crashed => handle.dispatch(Action::Fail(CRASHED.into())),
        }
        kept.take();
    };
    ticket.replace(Some(pool::submit(instance, order(&job), Rc::new(listener))));
}
