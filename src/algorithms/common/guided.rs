//! What the algorithms that draw their probes from an LP solution share.

use crate::algorithms::Setup;
use crate::analysis::evaluation::{ExactProbabilities, WorkBudget};
use crate::display::narration::{CodeLine, LineKind, Moment};
use crate::model::{Arrival, Graph, Refusal};
use crate::run::{LpGuide, LpNote, Run};

/// The solution for the known graph.
pub(crate) fn guide(graph: &Graph, setup: Setup) -> Result<LpGuide, Refusal> {
    LpGuide::solve(graph, &graph.masses(setup.arrival), setup.mixed)
}

/// `probabilities` is the closed form, in terms of each edge's chance of a commitment.
pub(crate) fn exact(
    graph: &Graph,
    setup: Setup,
    work: &mut WorkBudget,
    probabilities: fn(&Graph, Arrival, &[f64]) -> Vec<f64>,
) -> ExactProbabilities {
    // These are exact at any size, so the cost is booked but cannot refuse them.
    _ = work.spend_on_lp(graph.edges.len());
    Ok(Some(probabilities(graph, setup.arrival, &guide(graph, setup)?.z(graph))))
}

pub(crate) fn solving(setup: Setup) -> CodeLine {
    CodeLine::new(
        0,
        LineKind::Prepare,
        if setup.mixed { "solve LP-mixed once, for $x$" } else { "solve LP-new once, for $x$" },
    )
}

pub(crate) fn drawing(setup: Setup) -> &'static [CodeLine] {
    const PLAIN: [CodeLine; 1] =
        [CodeLine::new(1, LineKind::Plan, "draw a list of vertices from $x_v$ (Algorithm 4)")];
    const MIXED: [CodeLine; 2] = [
        CodeLine::new(1, LineKind::Round, "if $v$ is uniform, round its trials (Algorithm 6)"),
        CodeLine::new(1, LineKind::Plan, "else draw a list from $x_v$ (Algorithm 4)"),
    ];
    if setup.mixed { &MIXED } else { &PLAIN }
}

pub(crate) fn probing(setup: Setup) -> &'static [CodeLine] {
    const IN_TURN: [CodeLine; 3] = [
        CodeLine::PROBE,
        CodeLine::new(2, LineKind::Block, "if $u$ is already matched, stop unmatched"),
        CodeLine::new(2, LineKind::Match, "otherwise match $v$ to $u$, and stop"),
    ];
    const ALL_AT_ONCE: [CodeLine; 4] = [
        CodeLine::new(0, LineKind::Probe, "make every probe; at an active edge (Algorithm 10)"),
        CodeLine::new(1, LineKind::Ignore, "if $v$ has already committed, ignore it"),
        CodeLine::new(1, LineKind::Block, "if $u$ is already matched, $v$ stays unmatched"),
        CodeLine::new(1, LineKind::Match, "otherwise match $v$ to $u$"),
    ];
    if setup.non_adaptive { &ALL_AT_ONCE } else { &IN_TURN }
}

pub(crate) fn preparation_sentence(_: &Graph, run: &Run) -> String {
    format!(
        "The graph is known in advance, so we first solve its LP, whose value is {}. The {{x|x}} \
         on an edge is the probability that an arrival probes it.",
        run.prepared.get::<LpNote>().map_or(String::new(), |lp| lp.value.label(2))
    )
}

pub(crate) fn plan_sentence(moment: &Moment) -> String {
    let v = moment.who();
    if moment.list().is_empty() {
        return format!(
            "{v} draws an empty probe list from the LP solution, so it leaves unmatched."
        );
    }
    format!(
        "{v} draws its probe list from the LP solution: {}. The draw ignores which vertices are \
         already matched.",
        moment.names()
    )
}
