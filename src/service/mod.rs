//! Typed requests and replies: the one door to the engine for workers and for the command line.

mod export;
pub(crate) mod figures;
#[cfg(any(test, target_arch = "wasm32"))]
mod film;
#[cfg(target_arch = "wasm32")]
pub(crate) mod jobs;
pub(crate) mod played;
mod race;
#[cfg(target_arch = "wasm32")]
pub(crate) mod worker;

pub(crate) use export::{Format, export};
#[cfg(target_arch = "wasm32")]
pub(crate) use {figures::Placed, played::dressed};
