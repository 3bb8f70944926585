//! What the algorithms that draw their probes from an LP solution share.

use crate::algorithms::Setup;
use crate::analysis::evaluation::{Exact, Work};
use crate::display::narration::{Does, Line, Moment};
use crate::model::{Arrival, Graph, Refusal};
use crate::run::{Guide, LpNote, Run};

/// The solution for the known graph.
pub(crate) fn guide(graph: &Graph, setup: Setup) -> Result<Guide, Refusal> {
    Guide::solve(graph, &graph.masses(setup.arrival), setup.mixed)
}

/// `chances` is the closed form, in terms of each edge's chance of a commitment.
pub(crate) fn exact(
    graph: &Graph,
    setup: Setup,
    work: &mut Work,
    chances: fn(&Graph, Arrival, &[f64]) -> Vec<f64>,
) -> Exact {
    // These are exact at any size, so the cost is booked but cannot refuse them.
    _ = work.spend_on_lp(graph.edges.len());
    Ok(Some(chances(graph, setup.arrival, &guide(graph, setup)?.z(graph))))
}

pub(crate) fn solving(setup: Setup) -> Line {
    Line::new(
        0,
        Does::Prepare,
        if setup.mixed { "solve LP-mixed once, for $x$" } else { "solve LP-new once, for $x$" },
    )
}

pub(crate) fn drawing(setup: Setup) -> &'static [Line] {
    const PLAIN: [Line; 1] =
        [Line::new(1, Does::Plan, "draw a list of vertices from $x_v$ (Algorithm 4)")];
    const MIXED: [Line; 2] = [
        Line::new(1, Does::Round, "if $v$ is uniform, round its trials (Algorithm 6)"),
        Line::new(1, Does::Plan, "else draw a list from $x_v$ (Algorithm 4)"),
    ];
    if setup.mixed { &MIXED } else { &PLAIN }
}

pub(crate) fn probing(setup: Setup) -> &'static [Line] {
    const IN_TURN: [Line; 3] = [
        Line::PROBE,
        Line::new(2, Does::Block, "if $u$ is already matched, stop unmatched"),
        Line::new(2, Does::Match, "otherwise match $v$ to $u$, and stop"),
    ];
    const ALL_AT_ONCE: [Line; 4] = [
        Line::new(0, Does::Probe, "make every probe; at an active edge (Algorithm 10)"),
        Line::new(1, Does::Ignore, "if $v$ has already committed, ignore it"),
        Line::new(1, Does::Block, "if $u$ is already matched, $v$ stays unmatched"),
        Line::new(1, Does::Match, "otherwise match $v$ to $u$"),
    ];
    if setup.non_adaptive { &ALL_AT_ONCE } else { &IN_TURN }
}

pub(crate) fn prepares(_: &Graph, run: &Run) -> String {
    format!(
        "The graph is known in advance, so we first solve its LP, whose value is {}. The {{x|x}} on an edge is the \
         probability that an arrival probes it.",
        run.prepared.get::<LpNote>().map_or(String::new(), |lp| lp.value.label(2))
    )
}

pub(crate) fn tells(moment: &Moment) -> String {
    let v = moment.who();
    if moment.list().is_empty() {
        return format!(
            "{v} draws an empty probe list from the LP solution, so it leaves unmatched."
        );
    }
    format!(
        "{v} draws its probe list from the LP solution: {}. The draw ignores which vertices are already matched.",
        moment.names()
    )
}
