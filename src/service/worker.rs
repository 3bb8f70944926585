//! The inside of a Web Worker, and the messages that pass in and out of one.

use super::jobs::{self, Progress, decode};
use crate::model::{Document, Instance};
use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Progress is reported no more often than this, in milliseconds.
const PROGRESS_INTERVAL: f64 = 60.0;
/// WebAssembly memory never shrinks, so a worker that has grown past this is replaced.
const MOST_PAGES: usize = (96 << 20) / 65_536;

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub tag: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub job: Uint8Array,
    /// Empty if the worker has the instance from its last job.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub document: Uint8Array,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Response {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub answer: Uint8Array,
    pub is_final: bool,
    pub is_bloated: bool,
    /// This module lacks code that the job needs.
    pub has_given_up: bool,
}

#[wasm_bindgen]
extern "C" {
    /// Throws without an error event, which could overtake the last message.
    #[wasm_bindgen(js_namespace = probelab, js_name = leaveJob)]
    fn leave_job();
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn listen(mut handler: impl FnMut(JsValue) + 'static) {
    let closure = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| handler(event.data()));
    scope().set_onmessage(Some(closure.into_js_value().unchecked_ref()));
}

fn post(response: &Response) {
    _ = serde_wasm_bindgen::to_value(response).map(|message| scope().post_message(&message));
}

fn respond(answer: &[u8], is_final: bool) {
    let is_bloated = core::arch::wasm32::memory_size::<0>() > MOST_PAGES;
    post(&Response { answer: answer.into(), is_final, is_bloated, has_given_up: false });
}

/// Hands the job back and stops. See [`crate::late`].
#[cold]
pub(crate) fn give_up() -> ! {
    post(&Response { answer: Uint8Array::new_with_length(0), is_final: true, is_bloated: false, has_given_up: true });
    leave_job();
    core::arch::wasm32::unreachable()
}

/// Takes a job's tag and bytes, and returns its answer.
type Server = fn(&str, &[u8], &Instance, Progress<Vec<u8>>) -> Option<Vec<u8>>;

pub(crate) fn serve_jobs(server: Server) {
    let mut instance = Instance::new(Document::default());
    listen(move |message| {
        let Ok(request) = serde_wasm_bindgen::from_value::<Request>(message) else { return };
        if let Some(doc) = decode(&request.document.to_vec()) {
            instance = Instance::new(doc);
        }
        let last = Cell::new(js_sys::Date::now());
        let progress = |partial: &dyn Fn() -> Vec<u8>| {
            if js_sys::Date::now() - last.get() >= PROGRESS_INTERVAL {
                respond(&partial(), false);
                last.set(js_sys::Date::now());
            }
        };
        respond(&server(&request.tag, &request.job.to_vec(), &instance, &progress).unwrap_or_default(), true);
    });
}

/// Runs a worker for the jobs that the first screen does not need.
#[doc(hidden)]
pub fn extras() {
    crate::late::include_everything();
    serve_jobs(jobs::serve_extras);
}

/// Runs a worker for the jobs that run a script.
#[doc(hidden)]
pub fn scripts() {
    crate::late::include_everything();
    crate::script::install();
    serve_jobs(jobs::serve_scripts);
}

/// Runs the worker that turns workbooks and other encodings into text.
#[doc(hidden)]
pub fn reader() {
    listen(|bytes| {
        let decoded = jobs::encode(&crate::formats::decode(&Uint8Array::new(&bytes).to_vec()));
        _ = scope().post_message(&Uint8Array::from(&decoded[..]));
    });
}
