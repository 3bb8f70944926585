//! Survives a panic in minilp, which has one for a singular basis. Both targets then go on in the same way.

#[cfg(not(target_arch = "wasm32"))]
pub(super) fn guarded<T: 'static>(work: impl FnOnce() -> T + 'static) -> Option<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok()
}

#[cfg(target_arch = "wasm32")]
thread_local! {
    static IS_GUARDING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Whether a panic now would be survived, and so is no fault to report.
#[cfg(target_arch = "wasm32")]
pub(crate) fn is_guarding() -> bool {
    IS_GUARDING.get()
}

/// In WebAssembly a panic is a trap, which JavaScript can catch, so the work is called through it. Nothing is dropped
/// on the way. That only leaks, because the work owns all that it touches, and each caller resets the stack as it returns.
#[cfg(target_arch = "wasm32")]
pub(super) fn guarded<T: 'static>(work: impl FnOnce() -> T + 'static) -> Option<T> {
    use wasm_bindgen::{JsCast, JsValue, closure::Closure};
    let result = std::rc::Rc::new(std::cell::Cell::new(None));
    let slot = result.clone();
    let call = Closure::once_into_js(Box::new(move || slot.set(Some(work()))) as Box<dyn FnOnce()>);
    IS_GUARDING.set(true);
    _ = call.unchecked_ref::<js_sys::Function>().call0(&JsValue::NULL);
    IS_GUARDING.set(false);
    result.take()
}
