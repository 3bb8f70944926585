//! The paper's LPs and their solvers.
//!
//! No solver is trusted. An answer is a feasible solution together with a feasible dual solution,
//! and by weak duality their objectives enclose the optimum. A dual variable can be read as a price
//! on its constraint. A solver that fails or stops early only widens the bracket.
//!
//! - The formulations are [`old`], [`dp`], [`new`], [`uniform`] and [`mixed`]. [`mod@written_out`]
//!   states them in full.
//! - [`columns`] does column generation, and chooses among [`simplex`], [`flows`], [`lagrangian`]
//!   and [`interior`]. [`offline_constraints`] gives them the constraints that link the online
//!   vertices, and [`alike`] merges offline vertices first.
//! - [`certificate`] and [`Program::certify`] check the answers.
//!
//! The *mass* of an online vertex is its expected number of arrivals: 1, or its rate under i.i.d.
//! arrivals, or its count in a log.

mod alike;
mod certificate;
mod columns;
mod dp;
mod envelope;
mod flows;
mod guard;
mod interior;
mod lagrangian;
mod mixed;
mod new;
mod offline_constraints;
mod old;
mod pattern_pool;
mod penalised;
mod polymatroid;
mod pricing;
mod program;
mod simplex;
#[cfg(test)]
mod tests;
mod transport;
mod uniform;
mod written_out;

use crate::model::stopping::checkpoint;
use crate::model::{Arrival, Graph, Online, Quantity, Refusal, Rules, named_enum, probing};
pub(crate) use flows::{best_matching, double_matching};
pub(crate) use guard::set_panic_catcher;
pub(crate) use new::{
    ListSolution, solve as solve_lists, solve_as_released as solve_lists_as_released,
};
pub(crate) use offline_constraints::OfflineDuals;
pub(crate) use pricing::Round;
pub(crate) use program::{ConstraintKind, List, Program, Solved, VarKind};
pub(crate) use written_out::{prefix_count, written_out};

named_enum! {
    /// An LP whose optimum bounds the best adaptive policy from above.
    #[derive(Default)]
    pub(crate) enum Bound {
        /// LP-patience-old, which is LP-standard at unit patience.
        Old = "lp-old", "LP-old";
        /// LP-DP. It has no i.i.d. form.
        Dp = "lp-dp", "LP-DP";
        /// LP-patience-new.
        #[default]
        New = "lp-new", "LP-new";
        /// LP-uniform, for graphs in which each online vertex has one probability on all its edges.
        Uniform = "lp-uniform", "LP-uniform";
        /// LP-mixed.
        Mixed = "lp-mixed", "LP-mixed";
        /// LP-dual-standard, for unit patience.
        DualStandard = "lp-dual-standard", "LP-dual-standard";
    }
}

impl Bound {
    /// The rules of the wider model that the LP is stated for.
    pub fn rules(self) -> Rules {
        match self {
            Bound::New => Rules::WIDER_MODEL,
            Bound::Old | Bound::Uniform | Bound::Mixed | Bound::DualStandard => Rules::LOG,
            Bound::Dp => Rules::NONE,
        }
    }
}

/// What a solve aims for, and who hears how far it has come.
pub(crate) struct Effort<'a> {
    /// The relative gap at which it may stop.
    pub gap: f64,
    /// Told each certified bracket on the way, or a growing sample of the prophet.
    pub progress: &'a dyn Fn(Quantity),
}

impl Effort<'_> {
    /// Aims for an answer that counts as exact, and reports no progress.
    pub const EXACT: Effort<'static> = Effort { gap: 0.0, progress: &|_| {} };

    /// Whether a solver may stop at these bounds. This leaves a little room for the certificate's
    /// own rounding. If the weights overflow, no more work can help.
    fn is_met(&self, low: f64, high: f64) -> bool {
        // Every solver asks this in each round.
        checkpoint();
        !high.is_finite() || high - low <= 0.95 * self.gap.max(Quantity::EXACT_GAP) * high
    }
}

/// An LP with a primal and a dual solution, and the value that they certify.
pub(crate) struct SolvedLp {
    pub program: Program,
    pub solved: Solved,
    /// The optimum of the full LP. For LP-DP, `program` and `solved` are those of a relaxation.
    pub quantity: Quantity,
    /// The bounds after each round, for LP-new and LP-mixed. Empty for the others.
    pub history: Vec<Round>,
}

impl SolvedLp {
    fn new(program: Program, solved: Solved, history: Vec<Round>) -> Self {
        Self { quantity: Quantity::certified(solved.low, solved.high), program, solved, history }
    }

    /// For each edge, the expected number of times it is probed: the paper's x, or f under i.i.d.
    /// arrivals.
    pub fn probes(&self, graph: &Graph) -> Vec<f64> {
        self.program.probes(graph, &self.solved.x)
    }
}

/// `known.max(other)` for inner loops, where `known` is not NaN. In WebAssembly `f64::max` is a
/// call, and this is not.
#[inline(always)]
fn larger(known: f64, other: f64) -> f64 {
    if other > known { other } else { known }
}

/// Moves the mass of identical online vertices onto the first of them. This changes no optimum.
pub(crate) fn merge_twins(twins: &[Online], masses: &[f64]) -> Vec<f64> {
    let mut merged = vec![0.0; masses.len()];
    for (&first, mass) in twins.iter().zip(masses) {
        merged[first] += mass;
    }
    merged
}

/// Graphs up to this size keep every vertex's own constraints, which the Bounds view lists.
const UNMERGED_EDGES: usize = 200;

/// Shares out the `probes` of merged vertices again. Returns whether any were merged.
pub(crate) fn spread_over_twins(graph: &Graph, masses: &[f64], probes: &mut [f64]) -> bool {
    let twins = graph.twins();
    if graph.edges.len() <= UNMERGED_EDGES || graph.online().all(|v| twins[v] == v) {
        return false;
    }
    let merged = merge_twins(&twins, masses);
    // Backwards, so that the first of each set of twins is overwritten last.
    for e in graph.edge_ids().rev() {
        let v = graph.edges[e].v;
        let first = twins[v];
        let merged_mass = merged[first].max(f64::MIN_POSITIVE);
        probes[e] = probes[graph.twin_edge(e, first)] * masses[v] / merged_mass;
    }
    true
}

/// Why `bound` is not defined here, if it is not.
pub(crate) fn undefined(graph: &Graph, bound: Bound, arrival: Arrival) -> Option<Refusal> {
    if let Err(refusal) = graph.check_rules(bound.title(), bound.rules()) {
        return Some(refusal);
    }
    let why = match bound {
        Bound::Dp if arrival == Arrival::Iid => {
            Some("LP-DP has no i.i.d. form. Choose adversarial or random order.")
        }
        Bound::Uniform if !graph.is_vertex_uniform() => Some(
            "LP-uniform needs each online vertex to have the same probability on all its edges. \
             LP-mixed accepts any graph.",
        ),
        Bound::DualStandard if !graph.has_unit_patience() => {
            Some("LP-standard and its dual assume patience 1. LP-old accepts any patience.")
        }
        _ => None,
    };
    why.map(Refusal::from)
}

/// Solves the LP `bound`, or refuses if it is undefined here or too large. On a large graph every
/// LP but LP-new has its identical online vertices merged, which [`spread_over_twins`] undoes.
pub(crate) fn solve(
    graph: &Graph,
    bound: Bound,
    arrival: Arrival,
    effort: &Effort,
) -> Result<SolvedLp, Refusal> {
    if let Some(why) = undefined(graph, bound, arrival) {
        return Err(why);
    }
    let masses = graph.masses(arrival);
    let merged = || {
        if graph.edges.len() > UNMERGED_EDGES {
            merge_twins(&graph.twins(), &masses)
        } else {
            masses.clone()
        }
    };
    match bound {
        Bound::Old | Bound::DualStandard => Ok(old::solve(graph, &merged(), effort)),
        Bound::New => Ok(new::solve(graph, &masses, effort)?.into_answer(graph, &masses)),
        Bound::Dp => dp::solve(graph, &merged(), effort),
        Bound::Uniform => narrowed(uniform::solve(graph, &merged())?, graph, &masses),
        Bound::Mixed => narrowed(solve_mixed(graph, &merged())?, graph, &masses),
    }
}

/// Narrows the bracket of an LP that has the optimum of LP-new, by solving that too. It has other
/// solvers to turn to where minilp fails.
fn narrowed(mut answer: SolvedLp, graph: &Graph, masses: &[f64]) -> Result<SolvedLp, Refusal> {
    if answer.quantity.as_exact().is_none() {
        let lists = new::solve(graph, masses, &Effort::EXACT)?;
        answer.quantity = Quantity::certified(
            lists.low.max(answer.solved.low),
            lists.high.min(answer.solved.high),
        );
    }
    Ok(answer)
}

/// Solves LP-mixed with exactly these masses. It merges no vertices, and does not fall back on
/// LP-new.
pub(crate) fn solve_mixed(graph: &Graph, masses: &[f64]) -> Result<SolvedLp, Refusal> {
    graph.check_rules(Bound::Mixed.title(), Bound::Mixed.rules())?;
    if let Some(why) = probing::too_large(graph) {
        return Err(why);
    }
    mixed::solve(graph, masses)
}

/// The optimum that [`solve`] certifies. A refusal becomes [`Quantity::Unavailable`].
pub(crate) fn value(graph: &Graph, bound: Bound, arrival: Arrival, effort: &Effort) -> Quantity {
    solve(graph, bound, arrival, effort).map_or_else(Quantity::from, |answer| answer.quantity)
}
