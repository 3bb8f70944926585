//! How a component reads the state, and sends actions to it.

use super::{Action, Store};
use crate::formats::settings::Settings;
use yew::prelude::*;

/// The store. The component is drawn again after every action but a step.
#[hook]
pub fn use_store() -> Store {
    wasm_bindgen::UnwrapThrowExt::expect_throw(use_context::<Store>(), "the app provides the store")
}

/// The context through which [`use_step`] hears of a step.
#[derive(Clone, Copy, PartialEq)]
pub struct CurrentStep(pub usize);

/// The step on screen. A store always reads the newest state, but does not redraw its component for
/// a step.
#[hook]
pub fn use_step() -> usize {
    use_context::<CurrentStep>().map_or(0, |step| step.0)
}

/// Short ways to send actions to the store.
pub trait Dispatches {
    /// A callback that dispatches the action made from its input.
    fn on<T>(&self, action: impl Fn(T) -> Action + 'static) -> Callback<T>;

    /// Dispatches these actions now, in order.
    fn dispatch_all(&self, actions: Vec<Action>);

    /// A callback that changes the settings, through [`Action::Set`].
    fn set<T: 'static>(&self, change: impl Fn(&mut Settings, T) + Clone + 'static) -> Callback<T> {
        self.on(move |input: T| {
            let change = change.clone();
            Action::Set(Box::new(move |settings| change(settings, input)))
        })
    }
}

impl Dispatches for Store {
    fn on<T>(&self, action: impl Fn(T) -> Action + 'static) -> Callback<T> {
        let dispatcher = self.dispatcher();
        Callback::from(move |input| dispatcher.dispatch(action(input)))
    }

    fn dispatch_all(&self, actions: Vec<Action>) {
        for action in actions {
            self.dispatch(action);
        }
    }
}
