//! Typed requests and replies: the one door to the engine for workers and for the command line.

mod export;
#[cfg(any(test, target_arch = "wasm32"))]
mod film;
#[cfg(target_arch = "wasm32")]
pub(crate) mod jobs;
#[cfg(any(test, target_arch = "wasm32"))]
mod race;
#[cfg(target_arch = "wasm32")]
pub(crate) mod worker;

pub(crate) use export::{Format, export};
#[cfg(target_arch = "wasm32")]
pub(crate) use export::{Placed, dressed};
