//! LP-patience-old and LP-old-iid. At unit patience the redundant constraints are left out, which
//! gives LP-standard, whose dual variables are the α and β of LP-dual-standard.
//!
//! A small LP goes to the simplex method as it stands. A large one is solved by Dantzig-Wolfe
//! decomposition: only the capacity constraints link the online vertices, so [`columns`] solves it
//! with [`Knapsack`] as the oracle for the rest. Either way, [`Program::certify`] checks the primal
//! and the dual solution against the LP as it is written here.

use super::lagrangian::Pace;
use super::offline_constraints::OfflineConstraints;
use super::pricing::{Level, Oracle};
use super::program::{Column, ConstraintKind, Pattern, Program, VarKind};
use super::{Effort, SolvedLp, columns, simplex};
use crate::model::{EdgeId, Graph, Online};

/// Up to this many edges the LP goes to the simplex solver as it stands.
const DIRECT_EDGES: usize = 150;

/// The right side of the patience constraint for one arrival. A vertex with one edge makes one
/// probe whatever its patience, and LP-standard has no other constraint to say so.
fn probe_limit(graph: &Graph, v: Online) -> usize {
    if graph.span(v).len() > 1 { graph.patience[v] } else { 1 }
}

/// The LP in full, with one variable for each edge of a vertex of positive mass.
pub(super) fn program(graph: &Graph, masses: &[f64]) -> Program {
    let standard = graph.has_unit_patience();
    let mut program = Program::with_capacities(graph);
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        // Patience above the degree cannot bind, and capping it keeps the numbers in range.
        let most_probes = masses[v] * probe_limit(graph, v).min(1 << 20) as f64;
        let patience = program.add_constraint(ConstraintKind::Patience(v), most_probes);
        let matches = if standard {
            None
        } else {
            Some(program.add_constraint(ConstraintKind::Matches(v), masses[v]))
        };
        for e in graph.edges_of(v) {
            let edge = graph.edges[e];
            let mut entries = vec![(edge.u.0, edge.p), (patience, 1.0)];
            if let Some(matches) = matches {
                let once = program.add_constraint(ConstraintKind::Once(e), masses[v]);
                entries.extend([(matches, edge.p), (once, 1.0)]);
            }
            program.columns.push(Column { kind: VarKind::Edge(e), value: edge.gain(), entries });
        }
    }
    program
}

/// A set of edges, with its Σ p·(w − π) and its Σ p.
#[derive(Default)]
struct ProbeSet {
    edges: Vec<EdgeId>,
    gain: f64,
    probability: f64,
}

impl ProbeSet {
    fn clear(&mut self) {
        self.edges.clear();
        self.gain = 0.0;
        self.probability = 0.0;
    }

    /// The Lagrangian's value at this set, which is linear in λ.
    fn value_at(&self, lambda: f64) -> f64 {
        self.gain + lambda * (1.0 - self.probability)
    }
}

/// The oracle for one vertex's own constraints, which form a fractional knapsack with at most ℓ
/// items. It uses Lagrangian relaxation.
///
/// With a dual variable λ for Σ p·x ≤ 1, the best that the vertex can do is to probe the ℓ edges
/// with the largest positive p·(w − π − λ), and every λ ≥ 0 gives an upper bound. At the optimal λ,
/// a set with Σ p over 1 ties with one under 1. Their mixture with Σ p·x = 1 attains the bound.
#[derive(Default)]
struct Knapsack {
    /// Each edge with its p and its reduced weight w − π, if that is positive.
    candidates: Vec<(EdgeId, f64, f64)>,
    /// p·(w − π − λ), with the candidate's place.
    scores: Vec<(f64, usize)>,
    /// The last sets found with Σ p over 1, and with Σ p at most 1.
    over: ProbeSet,
    under: ProbeSet,
    /// The best set at the last λ tried.
    latest: ProbeSet,
    /// The last answer's dual variables, for the constraints on matches and on patience.
    matches_dual: f64,
    patience_dual: f64,
}

impl Knapsack {
    /// Leaves the best set at `lambda` in `latest`.
    fn pick(&mut self, patience: usize, lambda: f64) {
        // Near the optimal λ few edges still score, and there is seldom anything to select.
        self.scores.resize(self.candidates.len(), (0.0, 0));
        let mut count = 0;
        for (at, &(_, p, reduced)) in self.candidates.iter().enumerate() {
            let score = p * (reduced - lambda);
            self.scores[count] = (score, at);
            count += usize::from(score > 0.0);
        }
        let scores = &mut self.scores[..count];
        self.matches_dual = lambda;
        self.patience_dual = 0.0;
        if count >= patience {
            // Positive floats sort like their bits.
            let (_, &mut (last_score, _), _) =
                scores.select_nth_unstable_by_key(patience - 1, |(score, _)| !score.to_bits());
            self.patience_dual = last_score;
        }
        self.latest.clear();
        for &(_, at) in scores.iter().take(patience) {
            let (e, p, reduced) = self.candidates[at];
            self.latest.edges.push(e);
            self.latest.gain += p * reduced;
            self.latest.probability += p;
        }
    }
}

impl Oracle for Knapsack {
    // By this gap the patterns are nearly all found, and the Lagrangian slows down.
    fn handover_gap(&self) -> f64 {
        1e-3
    }

    fn levels(&self, p: f64, patience: usize) -> Vec<Level> {
        vec![Level { supply: (p * patience as f64).min(1.0), cap: p }]
    }

    fn decompose(&self, _: &Graph, _: Online, probes: Pattern) -> Vec<(Pattern, f64)> {
        vec![(probes, 1.0)]
    }

    fn best(
        &mut self,
        offline: &OfflineConstraints,
        v: Online,
        dual_values: &[f64],
        pattern: &mut Pattern,
    ) -> f64 {
        let graph = offline.graph;
        let candidates = graph
            .edges_of(v)
            .map(|e| (e, graph.edges[e].p, graph.edges[e].w - dual_values[graph.edges[e].u]));
        self.candidates.clear();
        self.candidates.extend(candidates.filter(|&(_, _, reduced)| reduced > 0.0));
        let patience = probe_limit(graph, v);
        self.pick(patience, 0.0);
        pattern.clear();
        if self.latest.probability <= 1.0 {
            pattern.extend(self.latest.edges.iter().map(|&e| (e, 1.0)));
            return self.latest.gain;
        }
        std::mem::swap(&mut self.over, &mut self.latest);
        self.under.clear();
        let mut bound = f64::INFINITY;
        // Try the λ at which the two sets tie. If a third set beats them there, it replaces one.
        for _ in 0..100 {
            let Self { over, under, .. } = &*self;
            let lambda =
                ((over.gain - under.gain) / (over.probability - under.probability)).max(0.0);
            let tie = under.value_at(lambda);
            self.pick(patience, lambda);
            bound = self.latest.value_at(lambda);
            if bound <= tie * (1.0 + 1e-13) {
                break;
            }
            let replaced =
                if self.latest.probability <= 1.0 { &mut self.under } else { &mut self.over };
            std::mem::swap(replaced, &mut self.latest);
        }
        let Self { over, under, .. } = &*self;
        let fraction = (1.0 - under.probability) / (over.probability - under.probability);
        pattern.extend(over.edges.iter().map(|&e| (e, fraction)));
        pattern.extend(under.edges.iter().map(|&e| (e, 1.0 - fraction)));
        pattern.sort_by_key(|&(e, _)| e);
        // An edge in both sets gets the sum of its two fractions.
        pattern.dedup_by(|(later, later_x), (earlier, earlier_x)| {
            let is_repeat = later == earlier;
            if is_repeat {
                *earlier_x += *later_x;
            }
            is_repeat
        });
        pattern.retain(|&(_, x)| x > 0.0);
        bound
    }
}

/// Solves the LP in which `v` arrives `masses[v]` times. If the simplex method leaves too wide a
/// gap, the decomposition is tried too, and the narrower bracket is kept.
pub(super) fn solve(graph: &Graph, masses: &[f64], effort: &Effort) -> SolvedLp {
    let program = program(graph, masses);
    let mut direct = (program.columns.len() <= DIRECT_EDGES).then(|| simplex::solve(&program));
    if let Some(solved) = direct.take_if(|solved| effort.is_met(solved.low, solved.high)) {
        return SolvedLp::new(program, solved, Vec::new());
    }
    let mut knapsack = Knapsack::default();
    let offline = OfflineConstraints::new(graph);
    let estimate =
        columns::solve(&offline, masses, &mut knapsack, effort, Pace::best(graph, masses));
    let mut probes = vec![0.0; graph.edges.len()];
    for used in &estimate.uses {
        for &(e, x) in &used.pattern {
            probes[e] += used.amount * x;
        }
    }
    let x =
        graph.edge_ids().filter(|&e| masses[graph.edges[e].v] > 0.0).map(|e| probes[e]).collect();
    let dual_values = &estimate.dual_values;
    let mut pattern = Pattern::new();
    let mut y = Vec::with_capacity(program.constraints.len());
    // A vertex's constraints are consecutive, and that of its patience comes first. So the knapsack
    // solved there gives the dual variables of the others.
    for constraint in &program.constraints {
        y.push(match constraint.kind {
            ConstraintKind::Capacity(u) => dual_values[u],
            ConstraintKind::Patience(v) => {
                knapsack.best(&offline, v, dual_values, &mut pattern);
                knapsack.patience_dual
            }
            ConstraintKind::Once(e) => {
                let edge = graph.edges[e];
                let score = edge.p * (edge.w - dual_values[edge.u] - knapsack.matches_dual);
                score - knapsack.patience_dual
            }
            _ => knapsack.matches_dual,
        });
    }
    let solved = program.certify(x, y);
    let solved = direct.filter(|direct| direct.gap() < solved.gap()).unwrap_or(solved);
    SolvedLp::new(program, solved, Vec::new())
}
