//! Typed requests and replies: the one door to the engine for workers and for the command line.

mod export;
#[cfg(target_arch = "wasm32")]
pub(crate) mod jobs;

pub(crate) use export::{Format, export};
