//! Users' scripts, in Rhai. docs/own-algorithm.md says what one sees.

mod allowance;
mod brackets;
mod engine;
mod faults;
mod library;
mod numbers;
mod options;
mod source;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
mod top_level;

use super::Setup;
use crate::model::Graph;
use crate::run::PlannerResult;
pub(crate) use numbers::{warning, warnings};
pub(crate) use source::{MOST_BYTES, ScriptSource, TEMPLATES};
use std::sync::OnceLock;

type PlannerBuilder = for<'a> fn(&'a Graph, Setup) -> PlannerResult<'a>;

static INTERPRETER: OnceLock<PlannerBuilder> = OnceLock::new();

/// Makes scripts runnable. This is the only way to Rhai, so the linker drops Rhai from a program
/// that never calls it, such as the page's main module.
pub(crate) fn install() {
    INTERPRETER.get_or_init(|| engine::planner);
}

/// The planner that follows the script in `setup`. It is refused unless [`install`] has been
/// called.
pub(crate) fn planner(graph: &Graph, setup: Setup) -> PlannerResult<'_> {
    #[cfg(test)]
    install();
    let build = INTERPRETER.get().ok_or("Scripts run in a worker of their own.")?;
    build(graph, setup)
}
