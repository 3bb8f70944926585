//! An algorithm in a few lines, and which line a step is at.

use crate::run::{Draw, Event, Outcome, Run, Step};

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
    pub depth: usize,
    does: Does,
    /// Markup.
    pub text: &'static str,
}

impl Line {
    pub const EACH: Line = Line::new(0, Does::Arrive, "for each arrival $v$");
    pub const PROBE: Line =
        Line::new(1, Does::Probe, "probe them in turn; at the first active edge");
    pub const MATCH: Line = Line::new(2, Does::Match, "match $v$ to its $u$, and stop");
    pub const PROBE_CHOSEN: Line = Line::new(1, Does::Probe, "probe it");
    pub const MATCH_CHOSEN: Line = Line::new(1, Does::Match, "if it is active, match its ends");

    pub const fn new(depth: usize, does: Does, text: &'static str) -> Self {
        Self { depth, does, text }
    }
}

pub(crate) struct Pseudocode {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

impl Pseudocode {
    pub fn new(title: &'static str, lines: &[Line]) -> Self {
        Self { title, lines: lines.to_vec() }
    }

    pub fn line_of(&self, run: &Run, Event { turn, step }: Event) -> Option<usize> {
        let does = match step {
            Step::Prepare => Does::Prepare,
            Step::Arrive => Does::Arrive,
            Step::Pass => Does::Pass,
            Step::Solve => Does::Solve,
            Step::Round(_) | Step::Empty { .. } => Does::Round,
            Step::Plan
                if run.turns[turn]
                    .state
                    .get::<Draw>()
                    .is_some_and(|draw| !draw.cells.is_empty()) =>
            {
                Does::Round
            }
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
