//! LP-DP: LP-patience-old, and for each online vertex and set R of its neighbours the row
//! Σ w·p·x ≤ OPT(v, R). The rows are added as they are found violated.

use super::program::{ConstraintKind, Program, VarKind};
use super::{Effort, SolvedLp, new, old, simplex};
use crate::model::probing::ListOptimizer;
use crate::model::{EdgeId, Graph, Online, Quantity, Refusal};

/// The subsets of this many of a vertex's edges are all tried. A vertex that uses more leaves a
/// bracket.
const EXACT_SUPPORT: usize = 16;
/// Past this many edges no row is added, and the answer is the bracket from LP-new to LP-old.
const MOST_EDGES: usize = 1_000;
/// The simplex work allowed, in rows × variables over all rounds.
const WORK: usize = 40_000_000;

/// The search for the set whose row is most overloaded.
struct Separation<'a> {
    graph: &'a Graph,
    /// Edges in use with their w·p·x, by rising weight.
    support: Vec<(EdgeId, f64)>,
    patience: usize,
    /// One row of OPT(v, ·) by probes left, for each size of the set in hand.
    tables: Vec<f64>,
    chosen: Vec<EdgeId>,
    /// The largest excess over OPT(v, R), and its set.
    worst: (f64, Vec<EdgeId>),
    /// The largest ratio to OPT(v, R).
    overload: f64,
}

impl Separation<'_> {
    fn extend(&mut self, from: usize, earned: f64) {
        let width = self.patience + 1;
        let base = self.chosen.len() * width;
        for at in from..self.support.len() {
            let (e, share) = self.support[at];
            let edge = self.graph.edges[e];
            for k in 1..width {
                self.tables[base + width + k] = self.tables[base + k]
                    .max(edge.gain() + (1.0 - edge.p) * self.tables[base + k - 1]);
            }
            self.chosen.push(e);
            let (earned, best) = (earned + share, self.tables[base + width + self.patience]);
            self.overload = self.overload.max(earned / best);
            if earned - best > self.worst.0 && earned > best * (1.0 + 1e-9) {
                self.worst = (earned - best, self.chosen.clone());
            }
            self.extend(at + 1, earned);
            self.chosen.pop();
        }
    }
}

/// The set that `x` violates most, if any, and by what factor `x` must shrink to satisfy them all.
/// Edges with x = 0 only raise OPT(v, R), so they are left out.
fn separate(graph: &Graph, v: Online, mass: f64, x: &[f64]) -> (Vec<EdgeId>, f64) {
    let star = graph.star(v);
    let used = star.by_weight.iter().rev().filter(|&&e| x[e] > 0.0);
    let mut support: Vec<(EdgeId, f64)> =
        used.map(|&e| (e, graph.edges[e].gain() * x[e] / mass)).collect();
    let whole: Vec<EdgeId> = support.iter().map(|edge| edge.0).collect();
    if whole.len() > EXACT_SUPPORT {
        let earned: f64 = support.iter().map(|edge| edge.1).sum();
        if earned
            > ListOptimizer::default()
                .solve(&star, |edge| whole.iter().any(|&e| graph.edges[e].u == edge.u))
                * (1.0 + 1e-9)
        {
            return (whole, f64::INFINITY);
        }
        support.drain(..whole.len() - EXACT_SUPPORT);
    }
    let patience = star.patience.min(support.len());
    let tables = vec![0.0; (support.len() + 1) * (patience + 1)];
    let mut search = Separation {
        graph,
        support,
        patience,
        tables,
        chosen: Vec::new(),
        worst: (0.0, Vec::new()),
        overload: 1.0,
    };
    search.extend(0, 0.0);
    (search.worst.1, if whole.len() > EXACT_SUPPORT { f64::INFINITY } else { search.overload })
}

/// `column_of` gives each edge's variable.
pub(super) fn add_subset(
    program: &mut Program,
    graph: &Graph,
    column_of: &[usize],
    mass: f64,
    mut set: Vec<EdgeId>,
) {
    set.sort();
    let v = graph.edges[set[0]].v;
    let best = ListOptimizer::default()
        .solve(&graph.star(v), |edge| set.iter().any(|&e| graph.edges[e].u == edge.u));
    let row = program.rows.len();
    set.iter()
        .for_each(|&e| program.columns[column_of[e]].entries.push((row, graph.edges[e].gain())));
    program.add_row(ConstraintKind::Subset(v, set), mass * best);
}

pub(super) fn edge_columns(graph: &Graph, program: &Program) -> Vec<usize> {
    let mut column_of = vec![0; graph.edges.len()];
    for (at, column) in program.columns.iter().enumerate() {
        if let VarKind::Edge(e) = column.kind {
            column_of[e] = at;
        }
    }
    column_of
}

/// Adds rows until none is violated or the work is spent. Returns a value that LP-DP is proved to
/// reach.
fn add_violated_rows(graph: &Graph, masses: &[f64], program: &mut Program) -> f64 {
    let column_of = edge_columns(graph, program);
    let (mut work, mut low) = (0, 0.0f64);
    while work < WORK {
        work += program.rows.len() * program.columns.len() + 1_000;
        let mut x = simplex::primal(program, |_| true);
        program.repair_solution(&mut x);
        let mut probes = program.probes(graph, &x);
        probes.iter_mut().filter(|x| **x < 1e-13).for_each(|x| *x = 0.0);
        let (rows, mut feasible) = (program.rows.len(), 0.0);
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            let (mut set, overload) = separate(graph, v, masses[v], &probes);
            feasible += graph.edges_of(v).map(|e| graph.edges[e].gain() * probes[e]).sum::<f64>()
                / overload;
            set.sort();
            let kind = ConstraintKind::Subset(v, set.clone());
            if !set.is_empty() && program.rows.iter().all(|row| row.kind != kind) {
                add_subset(program, graph, &column_of, masses[v], set);
            }
        }
        low = low.max(feasible);
        if rows == program.rows.len() {
            break;
        }
    }
    low
}

pub(super) fn solve(graph: &Graph, masses: &[f64], effort: &Effort) -> Result<SolvedLp, Refusal> {
    // With one probe, OPT(v, R) is the best w·p in R, and the subset rows follow from the patience
    // row.
    if graph.online().all(|v| graph.star(v).patience <= 1) {
        return Ok(old::solve(graph, masses, effort));
    }
    let quiet = Effort { gap: effort.gap, ..Effort::EXACT };
    let mut program = old::program(graph, masses);
    let (mut answer, mut low) = if program.columns.len() > MOST_EDGES {
        (old::solve(graph, masses, &quiet), 0.0)
    } else {
        let low = add_violated_rows(graph, masses, &mut program);
        let solved = simplex::solve(&program);
        (SolvedLp::new(program, solved, Vec::new()), low)
    };
    // Leaving rows out only raises the optimum, so `high` stands. Proposition 5.6 gives a second
    // lower end.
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
