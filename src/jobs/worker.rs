//! The inside of a Web Worker, and the messages that pass in and out of one.

use super::{Progress, decode, encode, serve_scripts};
use crate::algorithms::script;
use crate::model::{Document, Instance};
use crate::{formats, lp};
use js_sys::Uint8Array;
use serde::{Deserialize, Serialize};
use std::cell::Cell;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Progress is reported no more often than this, in milliseconds.
const PROGRESS_INTERVAL: f64 = 60.0;
/// WebAssembly memory never shrinks, so a worker that has grown past this many bytes is replaced.
const MOST_MEMORY: u32 = 96 << 20;

/// A message from the page, which asks for one job.
#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    /// The name of the job's type.
    pub tag: String,
    /// The job, encoded.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub job: Uint8Array,
    /// The encoded graph. Empty if the worker has the instance from its last job.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub document: Uint8Array,
}

/// A message to the page. A job may send several, of which the last is final.
#[derive(Serialize, Deserialize)]
pub(crate) struct Response {
    /// The job's encoded output. Empty if the worker could not read the job.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub answer: Uint8Array,
    /// False for a report of progress.
    pub is_final: bool,
    /// Whether the worker's memory has grown past [`MOST_MEMORY`], so that it should be replaced.
    pub is_bloated: bool,
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn listen(mut handler: impl FnMut(JsValue) + 'static) {
    let closure =
        Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| handler(event.data()));
    scope().set_onmessage(Some(closure.into_js_value().unchecked_ref()));
}

fn post(response: &Response) {
    if let Ok(message) = serde_wasm_bindgen::to_value(response) {
        _ = scope().post_message(&message);
    }
}

fn respond(answer: &[u8], is_final: bool) {
    let memory: js_sys::WebAssembly::Memory = wasm_bindgen::memory().unchecked_into();
    let is_bloated =
        memory.buffer().unchecked_into::<js_sys::ArrayBuffer>().byte_length() > MOST_MEMORY;
    post(&Response { answer: answer.into(), is_final, is_bloated });
}

/// Takes a job's tag and bytes, and returns its answer.
type Server = fn(&str, &[u8], &Instance, Progress<Vec<u8>>) -> Option<Vec<u8>>;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic now would be survived, and so is no fault to report.
pub(crate) fn is_catching_panics() -> bool {
    IS_CATCHING.get()
}

/// In WebAssembly a panic is a trap, which JavaScript can catch, so the work is called through
/// JavaScript. Nothing is dropped on the way. That only leaks, because the work owns all that it
/// touches, and each caller resets the stack as it returns.
fn catch_panic(work: Box<dyn FnOnce()>) {
    let call = Closure::once_into_js(work);
    IS_CATCHING.set(true);
    _ = call.unchecked_ref::<js_sys::Function>().call0(&JsValue::NULL);
    IS_CATCHING.set(false);
}

/// Answers each request with `server`, for as long as the worker lives.
pub(crate) fn serve_jobs(server: Server) {
    lp::set_panic_catcher(catch_panic);
    let mut instance = Instance::new(Document::default());
    listen(move |message| {
        let Ok(request) = serde_wasm_bindgen::from_value::<Request>(message) else { return };
        if let Some(doc) = decode(&request.document.to_vec()) {
            instance = Instance::new(doc);
        }
        let last_report = Cell::new(js_sys::Date::now());
        let progress = |partial: &dyn Fn() -> Vec<u8>| {
            if js_sys::Date::now() - last_report.get() >= PROGRESS_INTERVAL {
                respond(&partial(), false);
                last_report.set(js_sys::Date::now());
            }
        };
        let answer = server(&request.tag, &request.job.to_vec(), &instance, &progress);
        respond(&answer.unwrap_or_default(), true);
    });
}

/// Runs a worker for the jobs that run a script.
#[doc(hidden)]
pub fn scripts() {
    script::install();
    serve_jobs(serve_scripts);
}

/// Runs the worker that turns workbooks and other encodings into text. A message has a file's bytes,
/// and perhaps the name of a sheet.
#[doc(hidden)]
pub fn reader() {
    listen(|message| {
        let message = js_sys::Array::from(&message);
        let (bytes, sheet) = (Uint8Array::new(&message.get(0)), message.get(1).as_string());
        let decoded = encode(&formats::decode_sheet(&bytes.to_vec(), sheet.as_deref()));
        _ = scope().post_message(&Uint8Array::from(&decoded[..]));
    });
}
