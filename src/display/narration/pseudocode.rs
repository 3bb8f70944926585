//! An algorithm in a few lines, and which line a step is at.

use crate::model::{Rule, Rules};
use crate::run::{Draw, Event, Outcome, Run, Step};

/// The kind of step that a line stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LineKind {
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
    Skip,
    Leave,
}

/// One line of pseudocode. The constants are the lines that many algorithms share.
#[derive(Clone, Copy)]
pub(crate) struct CodeLine {
    /// How many levels it is indented.
    pub depth: usize,
    kind: LineKind,
    /// Markup.
    pub text: &'static str,
}

impl CodeLine {
    pub const EACH: CodeLine = CodeLine::new(0, LineKind::Arrive, "for each arrival $v$");
    pub const PROBE: CodeLine =
        CodeLine::new(1, LineKind::Probe, "probe them in turn; at the first active edge");
    pub const MATCH: CodeLine = CodeLine::new(2, LineKind::Match, "match $v$ to its $u$, and stop");
    pub const PROBE_CHOSEN: CodeLine = CodeLine::new(1, LineKind::Probe, "probe it");
    pub const MATCH_CHOSEN: CodeLine =
        CodeLine::new(1, LineKind::Match, "if it is active, match its ends");

    /// A line that is highlighted at the steps of this kind.
    pub const fn new(depth: usize, kind: LineKind, text: &'static str) -> Self {
        Self { depth, kind, text }
    }
}

/// The listing that is shown beside a run.
pub(crate) struct Pseudocode {
    pub title: &'static str,
    pub lines: Vec<CodeLine>,
}

impl Pseudocode {
    pub fn new(title: &'static str, lines: &[CodeLine]) -> Self {
        Self { title, lines: lines.to_vec() }
    }

    /// The same listing on a graph with these rules. The referee applies them to every algorithm
    /// alike, so their lines come last.
    pub fn under(mut self, rules: Rules) -> Self {
        let blocking = self.lines.iter().position(|line| line.kind == LineKind::Block);
        if let Some(at) = blocking.filter(|_| !rules.is_at_most_a_log()) {
            let simulate = "where $u$ is not available, only simulate the probe";
            let lines = [CodeLine::MATCH, CodeLine::new(1, LineKind::Simulate, simulate)];
            self.lines.splice(at..at + 2, lines);
        }
        let added = [
            (Rule::Budget, LineKind::Match, "a match earns at most what $u$ has left"),
            (Rule::ProbeCosts, LineKind::Skip, "$v$ makes only the probes that it can afford"),
            (Rule::Leaving, LineKind::Leave, "after each failed probe, $v$ may leave"),
        ];
        let used = added.into_iter().filter(|&(rule, ..)| rules.has(rule));
        self.lines.extend(used.map(|(_, kind, text)| CodeLine::new(1, kind, text)));
        self
    }

    /// The place of the first line that stands for this event, if any does.
    pub fn line_of(&self, run: &Run, Event { turn, step }: Event) -> Option<usize> {
        let is_rounded =
            || run.turns[turn].state.get::<Draw>().is_some_and(|draw| !draw.cells.is_empty());
        let kind = match step {
            Step::Prepare => LineKind::Prepare,
            Step::Arrive => LineKind::Arrive,
            Step::Pass => LineKind::Pass,
            Step::Solve => LineKind::Solve,
            Step::Round(_) | Step::Empty { .. } => LineKind::Round,
            Step::Plan if is_rounded() => LineKind::Round,
            Step::Plan => LineKind::Plan,
            Step::Choose(_) => LineKind::Choose,
            Step::Simulate { .. } => LineKind::Simulate,
            Step::Probe(_, Outcome::Inactive) => LineKind::Probe,
            Step::Unaffordable(_) => LineKind::Skip,
            Step::Leave => LineKind::Leave,
            Step::Probe(_, Outcome::Matched) => LineKind::Match,
            Step::Probe(_, Outcome::Blocked) => LineKind::Block,
            Step::Probe(_, Outcome::Ignored) => LineKind::Ignore,
        };
        self.lines.iter().position(|line| line.kind == kind)
    }
}
