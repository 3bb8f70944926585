//! What the algorithms that draw their probes from an LP solution share.

use crate::algorithms::Setup;
use crate::analysis::evaluation::{ExactExpectation, Expectation, WorkBudget};
use crate::display::narration::{CodeLine, LineKind, Moment};
use crate::model::{Arrival, Graph, PaperGraph, Refusal, Rules};
use crate::run::{LpGuide, LpNote, Run};

/// Solves the LP of the known graph, in the form that probe lists are drawn from.
pub(crate) fn guide(graph: &Graph, setup: Setup) -> Result<LpGuide, Refusal> {
    LpGuide::solve(graph, &graph.masses(setup.arrival), setup.mixed)
}

/// The exact expected value in the paper's model. `probabilities` is the algorithm's closed form for
/// each edge's probability of being matched, in terms of the probability z that an arrival commits
/// to each edge.
pub(crate) fn exact(
    graph: &Graph,
    setup: Setup,
    work: &mut WorkBudget,
    probabilities: fn(PaperGraph, Arrival, &[f64]) -> Vec<f64>,
) -> ExactExpectation {
    let Some(plain) = graph.in_paper_model() else { return Ok(None) };
    // These are exact at any size, so the cost is booked but cannot refuse them.
    _ = work.spend_on_lp(graph.edges.len());
    let z = guide(graph, setup)?.z(graph);
    Ok(Some(Expectation::of(graph, probabilities(plain, setup.arrival, &z))))
}

/// The line of pseudocode that solves the LP before the first arrival.
pub(crate) fn solving(setup: Setup) -> CodeLine {
    let text =
        if setup.mixed { "solve LP-mixed once, for $x$" } else { "solve LP-new once, for $x$" };
    CodeLine::new(0, LineKind::Prepare, text)
}

/// The lines of pseudocode in which an arrival draws its probes.
pub(crate) fn drawing(setup: Setup) -> &'static [CodeLine] {
    const PLAIN: [CodeLine; 1] =
        [CodeLine::new(1, LineKind::Plan, "draw a list of vertices from $x_v$ (Algorithm 4)")];
    const MIXED: [CodeLine; 2] = [
        CodeLine::new(1, LineKind::Round, "if $v$ is uniform, round its trials (Algorithm 6)"),
        CodeLine::new(1, LineKind::Plan, "else draw a list from $x_v$ (Algorithm 4)"),
    ];
    if setup.mixed { &MIXED } else { &PLAIN }
}

/// The lines of pseudocode that make the probes, in turn or all at once.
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

/// Says that the LP is solved first, and gives the value that the run has recorded.
pub(crate) fn preparation_sentence(_: &Graph, run: &Run) -> String {
    format!(
        "The graph is known in advance, so we first solve its LP, whose value is {}. The {{x|x}} \
         on an edge is the probability that an arrival probes it.",
        run.prepared.get::<LpNote>().map_or(String::new(), |lp| lp.value.label(2))
    )
}

/// Says which list the arriving vertex has drawn.
pub(crate) fn plan_sentence(moment: &Moment) -> String {
    let v = moment.who();
    if moment.list().is_empty() {
        return format!(
            "{v} draws an empty probe list from the LP solution, so it leaves unmatched."
        );
    }
    let has_stock = moment.graph().rules().overlaps(Rules::OFFLINE);
    let ignored = if has_stock {
        "what the vertices have left"
    } else {
        "which vertices are already matched"
    };
    format!(
        "{v} draws its probe list from the LP solution: {}. The draw ignores {ignored}.",
        moment.names()
    )
}
