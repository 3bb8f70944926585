//! Users' scripts, in Rhai. docs/own-algorithm.md says what one sees.

mod allowance;
mod brackets;
mod engine;
mod faults;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod judging;
mod library;
mod numbers;
mod options;
mod source;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
mod top_level;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use numbers::warnings;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use source::TEMPLATES;
pub(crate) use source::{MOST_BYTES, Source};

#[cfg(target_arch = "wasm32")]
use crate::{algorithms::Setup, model::Graph, run::Planned};

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use engine::planner;

#[cfg(target_arch = "wasm32")]
type Builder = for<'a> fn(&'a Graph, Setup) -> Planned<'a>;

#[cfg(target_arch = "wasm32")]
static INSTALLED: std::sync::OnceLock<Builder> = std::sync::OnceLock::new();

/// Only the module that calls this holds Rhai, since the linker drops it from the others.
#[cfg(target_arch = "wasm32")]
pub(crate) fn install() {
    _ = INSTALLED.set(engine::planner);
}

#[cfg(target_arch = "wasm32")]
pub(crate) fn planner(graph: &Graph, setup: Setup) -> Planned<'_> {
    INSTALLED.get().ok_or("Scripts run in a worker of their own.")?(graph, setup)
}
