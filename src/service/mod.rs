//! Typed requests and replies: the one door to the engine for workers and for the command line.

mod export;
#[cfg(target_arch = "wasm32")]
pub(crate) mod jobs;
#[cfg(target_arch = "wasm32")]
pub(crate) mod worker;

pub(crate) use export::{Format, export};
