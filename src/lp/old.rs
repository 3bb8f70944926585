//! LP-patience-old and LP-old-iid. At unit patience the redundant rows are left out, which gives
//! LP-standard, and the prices of its rows are the α and β of LP-dual-standard.

use super::pricing::Oracle;
use super::program::{Column, ConstraintKind, Pattern, Program, VarKind};
use super::{Effort, SolvedLp, columns, simplex};
use crate::model::{EdgeId, Graph, Online};

/// Up to this many edges the LP goes to the simplex solver as it stands.
const DIRECT_EDGES: usize = 150;

/// A vertex with one edge makes one probe whatever its patience. LP-standard has no other row to
/// say so.
fn probes(graph: &Graph, v: Online) -> usize {
    if graph.span(v).len() > 1 { graph.patience[v] } else { 1 }
}

pub(super) fn program(graph: &Graph, masses: &[f64]) -> Program {
    let standard = graph.has_unit_patience();
    let mut program = Program::with_capacities(graph);
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        // Patience above the degree cannot bind, and capping it keeps the numbers in range.
        let patience = program
            .add_row(ConstraintKind::Patience(v), masses[v] * probes(graph, v).min(1 << 20) as f64);
        let matches = (!standard).then(|| program.add_row(ConstraintKind::Matches(v), masses[v]));
        for e in graph.edges_of(v) {
            let edge = graph.edges[e];
            let mut entries = vec![(edge.u.0, edge.p), (patience, 1.0)];
            if let Some(matches) = matches {
                entries.extend([
                    (matches, edge.p),
                    (program.add_row(ConstraintKind::Once(e), masses[v]), 1.0),
                ]);
            }
            program.columns.push(Column { kind: VarKind::Edge(e), value: edge.gain(), entries });
        }
    }
    program
}

/// A set of edges, with its Σ p·(w − π) and its Σ p.
#[derive(Default)]
struct Pick {
    edges: Vec<EdgeId>,
    gain: f64,
    probability: f64,
}

/// One vertex's own rows of the LP. With a price λ on being matched, the best it can do is to probe
/// the ℓ edges with the largest p·(w − π − λ). The right λ is where a set with Σ p over 1 ties with
/// one under 1.
#[derive(Default)]
struct Knapsack {
    /// Each edge with its p and w − π.
    offers: Vec<(EdgeId, f64, f64)>,
    /// p·(w − π − λ), with the offer's place.
    scores: Vec<(f64, usize)>,
    picks: [Pick; 3],
    /// The last answer's prices on the rows for being matched and for patience.
    match_price: f64,
    probe_price: f64,
}

impl Knapsack {
    /// Leaves the best set at `lambda` in the last of the picks.
    fn pick(&mut self, patience: usize, lambda: f64) {
        // Near the right λ few edges still score, and there is seldom anything to select.
        self.scores.resize(self.offers.len(), (0.0, 0));
        let mut count = 0;
        for (at, &(_, p, net)) in self.offers.iter().enumerate() {
            self.scores[count] = (p * (net - lambda), at);
            count += usize::from(self.scores[count].0 > 0.0);
        }
        let scores = &mut self.scores[..count];
        (self.match_price, self.probe_price) = (lambda, 0.0);
        if count >= patience {
            // Positive floats sort like their bits.
            self.probe_price =
                scores.select_nth_unstable_by_key(patience - 1, |score| !score.0.to_bits()).1.0;
        }
        let pick = &mut self.picks[2];
        pick.edges.clear();
        (pick.gain, pick.probability) = (0.0, 0.0);
        for (e, p, net) in scores.iter().take(patience).map(|score| self.offers[score.1]) {
            pick.edges.push(e);
            (pick.gain, pick.probability) = (pick.gain + p * net, pick.probability + p);
        }
    }
}

impl Oracle for Knapsack {
    // By this gap the patterns are nearly all found, and the Lagrangian slows down.
    fn handover(&self) -> f64 {
        1e-3
    }

    fn levels(&self, p: f64, patience: usize) -> Vec<(f64, f64)> {
        vec![((p * patience as f64).min(1.0), p)]
    }

    fn mix(&self, _: &Graph, _: Online, probes: Pattern) -> Vec<(Pattern, f64)> {
        vec![(probes, 1.0)]
    }

    fn best(
        &mut self,
        graph: &Graph,
        v: Online,
        dual_values: &[f64],
        pattern: &mut Pattern,
    ) -> f64 {
        let offers = graph
            .edges_of(v)
            .map(|e| (e, graph.edges[e].p, graph.edges[e].w - dual_values[graph.edges[e].u]));
        self.offers.clear();
        self.offers.extend(offers.filter(|offer| offer.2 > 0.0));
        self.pick(probes(graph, v), 0.0);
        pattern.clear();
        if self.picks[2].probability <= 1.0 {
            pattern.extend(self.picks[2].edges.iter().map(|&e| (e, 1.0)));
            return self.picks[2].gain;
        }
        self.picks.swap(0, 2);
        self.picks[1].edges.clear();
        (self.picks[1].gain, self.picks[1].probability) = (0.0, 0.0);
        let mut bound = f64::INFINITY;
        for _ in 0..100 {
            let [over, under, _] = &self.picks;
            let lambda =
                ((over.gain - under.gain) / (over.probability - under.probability)).max(0.0);
            let tie = under.gain + lambda * (1.0 - under.probability);
            self.pick(probes(graph, v), lambda);
            bound = self.picks[2].gain + lambda * (1.0 - self.picks[2].probability);
            if bound <= tie * (1.0 + 1e-13) {
                break;
            }
            let replaced = usize::from(self.picks[2].probability <= 1.0);
            self.picks.swap(replaced, 2);
        }
        let [over, under, _] = &self.picks;
        let share = (1.0 - under.probability) / (over.probability - under.probability);
        pattern.extend(
            over.edges
                .iter()
                .map(|&e| (e, share))
                .chain(under.edges.iter().map(|&e| (e, 1.0 - share))),
        );
        pattern.sort_by_key(|probe| probe.0);
        pattern.dedup_by(|later, earlier| {
            earlier.1 += if later.0 == earlier.0 { later.1 } else { 0.0 };
            later.0 == earlier.0
        });
        pattern.retain(|probe| probe.1 > 0.0);
        bound
    }
}

pub(super) fn solve(graph: &Graph, masses: &[f64], effort: &Effort) -> SolvedLp {
    let program = program(graph, masses);
    let mut direct = (program.columns.len() <= DIRECT_EDGES).then(|| simplex::solve(&program));
    if let Some(solved) = direct.take_if(|solved| effort.is_met(solved.low, solved.high)) {
        return SolvedLp::new(program, solved, Vec::new());
    }
    let mut knapsack = Knapsack::default();
    let estimate = columns::solve(graph, masses, &mut knapsack, effort);
    let mut probes = vec![0.0; graph.edges.len()];
    estimate.uses.iter().for_each(|(_, pattern, amount)| {
        pattern.iter().for_each(|&(e, x)| probes[e] += amount * x)
    });
    let x =
        graph.edge_ids().filter(|&e| masses[graph.edges[e].v] > 0.0).map(|e| probes[e]).collect();
    let (dual_values, mut pattern) = (&estimate.dual_values, Pattern::new());
    // A vertex's rows are neighbours, and that of its patience comes first.
    let y = program.rows.iter().map(|row| match row.kind {
        ConstraintKind::Capacity(u) => dual_values[u],
        ConstraintKind::Patience(v) => {
            knapsack.best(graph, v, dual_values, &mut pattern);
            knapsack.probe_price
        }
        ConstraintKind::Once(e) => {
            graph.edges[e].p
                * (graph.edges[e].w - dual_values[graph.edges[e].u] - knapsack.match_price)
                - knapsack.probe_price
        }
        _ => knapsack.match_price,
    });
    let solved = program.certify(x, y.collect());
    let solved = direct.filter(|direct| direct.gap() < solved.gap()).unwrap_or(solved);
    SolvedLp::new(program, solved, Vec::new())
}
