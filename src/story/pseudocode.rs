//! An algorithm in a few lines, and which line a step is at.

#[cfg(target_arch = "wasm32")]
use crate::run::{Event, Outcome, Run, Step};

/// The kind of step that a line stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Does {
    Prepare,
    Arrive,
    Pass,
    Solve,
    Round,
    Plan,
    Choose,
    Simulate,
    Probe,
    Match,
    Block,
    Ignore,
}

#[derive(Clone, Copy)]
pub(crate) struct Line {
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub depth: usize,
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    does: Does,
    /// Markup.
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub text: &'static str,
}

impl Line {
    pub const EACH: Line = Line::new(0, Does::Arrive, "for each arrival $v$");
    pub const PROBE: Line = Line::new(1, Does::Probe, "probe them in turn; at the first active edge");
    pub const MATCH: Line = Line::new(2, Does::Match, "match $v$ to its $u$, and stop");
    pub const PROBE_CHOSEN: Line = Line::new(1, Does::Probe, "probe it");
    pub const MATCH_CHOSEN: Line = Line::new(1, Does::Match, "if it is active, match its ends");

    pub const fn new(depth: usize, does: Does, text: &'static str) -> Self {
        Self { depth, does, text }
    }
}

pub(crate) struct Pseudocode {
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub title: &'static str,
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page reads it"))]
    pub lines: Vec<Line>,
}

impl Pseudocode {
    pub fn new(title: &'static str, lines: &[Line]) -> Self {
        Self { title, lines: lines.to_vec() }
    }

    #[cfg(target_arch = "wasm32")]
    pub fn line_of(&self, run: &Run, Event { turn, step }: Event) -> Option<usize> {
        let does = match step {
            Step::Prepare => Does::Prepare,
            Step::Arrive => Does::Arrive,
            Step::Pass => Does::Pass,
            Step::Solve => Does::Solve,
            Step::Round(_) | Step::Empty { .. } => Does::Round,
            Step::Plan if run.turns[turn].notes.as_ref().is_some_and(|notes| !notes.cells.is_empty()) => Does::Round,
            Step::Plan => Does::Plan,
            Step::Choose(_) => Does::Choose,
            Step::Simulate { .. } => Does::Simulate,
            Step::Probe(_, Outcome::Inactive) => Does::Probe,
            Step::Probe(_, Outcome::Matched) => Does::Match,
            Step::Probe(_, Outcome::Blocked) => Does::Block,
            Step::Probe(_, Outcome::Ignored) => Does::Ignore,
        };
        self.lines.iter().position(|line| line.does == does)
    }
}
