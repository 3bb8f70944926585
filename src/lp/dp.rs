//! LP-DP by constraint generation (the cutting-plane method).
//!
//! LP-DP is LP-patience-old with a subset constraint Σ w·p·x ≤ OPT(v, R) for each online vertex v
//! and each set R of its neighbours. Each round solves the LP with the constraints found so far,
//! and adds each vertex's most violated one, which it finds by enumerating subsets.
//!
//! Leaving constraints out can only raise the optimum, so the dual objective of that relaxation is
//! an upper bound. Dividing each vertex's x by its largest violation gives a feasible solution, and
//! so a lower bound. By Proposition 5.6, LP-new is another.

use super::program::{ConstraintKind, Program, VarKind};
use super::{Effort, SolvedLp, new, old, simplex};
use crate::model::probing::ListOptimizer;
use crate::model::{EdgeId, Graph, Online, Quantity, Refusal};

/// The subsets of this many of a vertex's edges are all tried. A vertex that uses more leaves a
/// bracket.
const EXACT_SUPPORT: usize = 16;
/// Past this many edges no constraint is added, and the answer is the bracket from LP-new to
/// LP-old.
const MOST_EDGES: usize = 1_000;
/// The simplex work allowed, in constraints × variables over all rounds.
const WORK: usize = 40_000_000;
/// A subset constraint counts as violated once its left side is this many times its right side.
const VIOLATED: f64 = 1.0 + 1e-9;

/// A depth-first search of one vertex's subsets for the most violated constraint.
struct Separation<'a> {
    graph: &'a Graph,
    /// The edges in use with their w·p·x, by increasing weight.
    support: Vec<(EdgeId, f64)>,
    patience: usize,
    /// For each prefix of `chosen`, OPT(v, ·) with 0 to `patience` probes. A new edge is the
    /// heaviest so far, so its values follow from those before by one step of the dynamic program.
    tables: Vec<f64>,
    chosen: Vec<EdgeId>,
    /// The largest excess over OPT(v, R), and its set.
    worst_excess: f64,
    worst_set: Vec<EdgeId>,
    /// The largest ratio to OPT(v, R).
    overload: f64,
}

impl Separation<'_> {
    /// Tries every way to extend `chosen`, whose Σ w·p·x is `earned`, by edges of
    /// `support[from..]`.
    fn extend(&mut self, from: usize, earned: f64) {
        let width = self.patience + 1;
        let base = self.chosen.len() * width;
        for at in from..self.support.len() {
            let (e, term) = self.support[at];
            let edge = self.graph.edges[e];
            for k in 1..width {
                self.tables[base + width + k] = self.tables[base + k]
                    .max(edge.gain() + (1.0 - edge.p) * self.tables[base + k - 1]);
            }
            self.chosen.push(e);
            let earned = earned + term;
            let best = self.tables[base + width + self.patience];
            self.overload = self.overload.max(earned / best);
            if earned - best > self.worst_excess && earned > best * VIOLATED {
                self.worst_excess = earned - best;
                self.worst_set = self.chosen.clone();
            }
            self.extend(at + 1, earned);
            self.chosen.pop();
        }
    }
}

/// The set whose constraint `x` violates most (empty if none is found), and the factor by which `x`
/// must shrink to satisfy all the subset constraints of `v`. The factor is infinite if there are
/// too many subsets to try. Edges with x = 0 only raise OPT(v, R), so they are left out.
fn separate(graph: &Graph, v: Online, mass: f64, x: &[f64]) -> (Vec<EdgeId>, f64) {
    let star = graph.star(v);
    let used = star.by_weight.iter().rev().filter(|&&e| x[e] > 0.0);
    let mut support: Vec<(EdgeId, f64)> =
        used.map(|&e| (e, graph.edges[e].gain() * x[e] / mass)).collect();
    let in_use: Vec<EdgeId> = support.iter().map(|&(e, _)| e).collect();
    let is_partial = in_use.len() > EXACT_SUPPORT;
    if is_partial {
        let earned: f64 = support.iter().map(|&(_, term)| term).sum();
        if earned > subset_optimum(graph, v, &in_use) * VIOLATED {
            return (in_use, f64::INFINITY);
        }
        support.drain(..in_use.len() - EXACT_SUPPORT);
    }
    let patience = star.patience.min(support.len());
    let tables = vec![0.0; (support.len() + 1) * (patience + 1)];
    let mut search = Separation {
        graph,
        support,
        patience,
        tables,
        chosen: Vec::new(),
        worst_excess: 0.0,
        worst_set: Vec::new(),
        overload: 1.0,
    };
    search.extend(0, 0.0);
    (search.worst_set, if is_partial { f64::INFINITY } else { search.overload })
}

/// OPT(v, R), where R holds the offline ends of `set`.
fn subset_optimum(graph: &Graph, v: Online, set: &[EdgeId]) -> f64 {
    ListOptimizer::default()
        .solve(&graph.star(v), |edge| set.iter().any(|&e| graph.edges[e].u == edge.u))
}

/// Adds the subset constraint of `set`, which holds one or more edges of one online vertex.
/// `column_of` comes from [`edge_columns`].
pub(super) fn add_subset(
    program: &mut Program,
    graph: &Graph,
    column_of: &[usize],
    mass: f64,
    mut set: Vec<EdgeId>,
) {
    set.sort();
    let v = graph.edges[set[0]].v;
    let best = subset_optimum(graph, v, &set);
    let constraint = program.constraints.len();
    for &e in &set {
        program.columns[column_of[e]].entries.push((constraint, graph.edges[e].gain()));
    }
    program.add_constraint(ConstraintKind::Subset(v, set), mass * best);
}

/// For each edge, the index of its variable in `program`, or 0 if it has none.
pub(super) fn edge_columns(graph: &Graph, program: &Program) -> Vec<usize> {
    let mut column_of = vec![0; graph.edges.len()];
    for (at, column) in program.columns.iter().enumerate() {
        if let VarKind::Edge(e) = column.kind {
            column_of[e] = at;
        }
    }
    column_of
}

/// Adds subset constraints until no new violated one is found or the work is spent. Returns a lower
/// bound on LP-DP.
fn add_violated_constraints(graph: &Graph, masses: &[f64], program: &mut Program) -> f64 {
    let column_of = edge_columns(graph, program);
    let (mut work, mut low) = (0, 0.0f64);
    while work < WORK {
        work += program.constraints.len() * program.columns.len() + 1_000;
        let mut x = simplex::primal(program, |_| true);
        program.repair_primal(&mut x);
        let mut probes = program.probes(graph, &x);
        for probability in &mut probes {
            if *probability < 1e-13 {
                *probability = 0.0;
            }
        }
        let known = program.constraints.len();
        let mut feasible = 0.0;
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            let (mut set, overload) = separate(graph, v, masses[v], &probes);
            let earned: f64 = graph.edges_of(v).map(|e| graph.edges[e].gain() * probes[e]).sum();
            feasible += earned / overload;
            set.sort();
            let kind = ConstraintKind::Subset(v, set.clone());
            if !set.is_empty()
                && program.constraints.iter().all(|constraint| constraint.kind != kind)
            {
                add_subset(program, graph, &column_of, masses[v], set);
            }
        }
        low = low.max(feasible);
        if known == program.constraints.len() {
            break;
        }
    }
    low
}

/// Solves LP-DP. The answer's `quantity` is about LP-DP itself, while its program and solution are
/// those of the relaxation with the constraints that were generated.
pub(super) fn solve(graph: &Graph, masses: &[f64], effort: &Effort) -> Result<SolvedLp, Refusal> {
    // With one probe, OPT(v, R) is the best w·p in R, and the subset constraints follow from the
    // patience constraint.
    if graph.has_unit_patience() {
        return Ok(old::solve(graph, masses, effort));
    }
    let quiet = Effort { gap: effort.gap, ..Effort::EXACT };
    let mut program = old::program(graph, masses);
    let (mut answer, mut low) = if program.columns.len() > MOST_EDGES {
        (old::solve(graph, masses, &quiet), 0.0)
    } else {
        let low = add_violated_constraints(graph, masses, &mut program);
        let solved = simplex::solve(&program);
        (SolvedLp::new(program, solved, Vec::new()), low)
    };
    // The upper bound of a relaxation holds for LP-DP too. Where a gap remains, use LP-new ≤ LP-DP
    // ≤ LP-old (Proposition 5.6).
    if Quantity::certified(low, answer.solved.high).as_exact().is_none() {
        low = low.max(new::solve(graph, masses, &quiet)?.low);
    }
    let mut high = answer.solved.high;
    if answer.solved.gap() > Quantity::EXACT_GAP {
        high = high.min(old::solve(graph, masses, &quiet).solved.high);
    }
    answer.quantity = Quantity::certified(low, high);
    Ok(answer)
}
