//! One online vertex on its own: probe lists, their values, and OPT(v, R) by dynamic programming.
//!
//! Swapping two neighbours in a list so that the heavier comes first never lowers its value. So
//! some optimal list is in order of decreasing weight, and it only remains to choose which edges it
//! holds. [`ListOptimizer`] does that, one edge at a time.
//!
//! Leaving reduces to this. If a probe gains g in expectation and the turn then goes on with
//! probability c, it acts like an edge of probability 1 − c and weight g / (1 − c).

use super::affordable::{Knapsack, too_many_lists};
use super::few_probes::{FEW_PROBES, keep_best};
use super::{Edge, EdgeId, Graph, Refusal, Star, same_amount, tied};

/// The most cells that the table of one vertex may have. Its size is degree × patience.
const TABLE_CELLS: usize = 20_000_000;

/// Why OPT(v, R) is out of reach for some vertex, if it is.
pub(crate) fn too_large(graph: &Graph) -> Option<Refusal> {
    let oversized = |star: Star| {
        star.patience < star.edges.len()
            && star.patience.saturating_mul(star.edges.len()) > TABLE_CELLS
    };
    graph.online().any(|v| oversized(graph.star(v))).then(|| {
        Refusal::TooLarge(
            "A vertex's degree times its patience is over 20 million. Lower its patience, or \
             raise it to its degree."
                .into(),
        )
    })
}

/// For each edge of a list in turn, the probability that it is probed: all the earlier ones were
/// inactive, and the vertex has not left.
pub(crate) fn reach<'a>(
    graph: &'a Graph,
    list: &'a [EdgeId],
) -> impl Iterator<Item = (EdgeId, f64)> + 'a {
    let mut goes_on = 1.0;
    list.iter().map(move |&e| {
        let reached = goes_on;
        goes_on *= graph.goes_on(e);
        (e, reached)
    })
}

/// The expected weight of the first active edge of a list.
pub(crate) fn list_value(graph: &Graph, list: &[EdgeId]) -> f64 {
    reach(graph, list).fold(0.0, |sum, (e, probability)| sum + probability * graph.edges[e].gain())
}

/// An edge that a list may hold, with the probability that a probe of it ends the turn, and the
/// weight that it then counts for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub edge: EdgeId,
    pub p: f64,
    pub w: f64,
}

impl Candidate {
    /// An edge of `star`, as it stands.
    #[inline]
    fn new(star: &Star, edge: EdgeId) -> Self {
        let Edge { p, w, .. } = *star.edge(edge);
        Self { edge, p, w }
    }

    /// The same edge for a vertex that leaves with this probability after a failed probe.
    fn with_leaving(self, leave: f64) -> Self {
        let ends = self.p + (1.0 - self.p) * leave;
        Self { p: ends, w: self.w * (self.p / ends), ..self }
    }

    /// The value of probing it before a list of value `rest`.
    #[inline]
    pub(super) fn before(&self, rest: f64) -> f64 {
        self.p * self.w + (1.0 - self.p) * rest
    }
}

/// The dynamic program for OPT(v, R). One value serves many calls without allocating again.
///
/// With the candidates sorted by decreasing weight, `best(i, k)` is the most that k probes can earn
/// from candidate i on: the larger of skipping it, `best(i + 1, k)`, and probing it,
/// `p·w + (1 − p)·best(i + 1, k − 1)`. It costs degree × patience. If that list is beyond the
/// probe budget, a [`Knapsack`] finds the best that is within it.
#[derive(Default)]
pub(crate) struct ListOptimizer {
    /// The edges of the last solve, by decreasing weight.
    pub candidates: Vec<Candidate>,
    patience: usize,
    /// Empty when there is patience for every candidate, since the answer is then to probe them
    /// all.
    table: Vec<f64>,
    /// The best list, if the probe budget has ruled out that of the table.
    affordable: Option<Vec<EdgeId>>,
    knapsack: Knapsack,
    /// Whether any solve so far was past the knapsack's limit.
    has_given_up: bool,
}

impl ListOptimizer {
    /// OPT(v, R), where R holds the neighbours that pass `is_available`.
    pub fn solve(&mut self, star: &Star, is_available: impl Fn(&Edge) -> bool) -> f64 {
        if star.leave > 0.0 || star.has_probe_budget() {
            return self
                .solve_scored(star, |_, edge| if is_available(edge) { edge.w } else { 0.0 });
        }
        let edges = star.by_weight.iter().filter(|&&edge| is_available(star.edge(edge)));
        self.candidates.clear();
        self.candidates.extend(edges.map(|&edge| Candidate::new(star, edge)));
        self.fill(star)
    }

    /// OPT(v, R), where R holds just these edges, which are by decreasing weight. The vertex must
    /// have neither a probe budget nor a probability of leaving.
    pub fn solve_among(&mut self, star: &Star, edges: &[EdgeId]) -> f64 {
        self.candidates.clear();
        self.candidates.extend(edges.iter().map(|&e| Candidate::new(star, e)));
        self.fill(star)
    }

    /// OPT(v, U) under other weights. Edges that come out at 0 or less are left alone.
    pub fn solve_reweighted(
        &mut self,
        star: &Star,
        weight: impl FnMut(EdgeId, &Edge) -> f64,
    ) -> f64 {
        self.gather(star, weight);
        self.sort();
        self.fill(star)
    }

    /// As [`Self::solve_reweighted`], for an algorithm's choice: amounts that differ only by
    /// rounding count as equal, and a tie goes to the first listed.
    pub fn solve_scored(&mut self, star: &Star, weight: impl FnMut(EdgeId, &Edge) -> f64) -> f64 {
        self.gather(star, weight);
        if star.patience <= FEW_PROBES && (star.patience == 1 || !star.has_probe_budget()) {
            keep_best(&mut self.candidates, star.patience);
        }
        self.sort();
        for equals in self.candidates.chunk_by_mut(|a, b| same_amount(a.w, b.w)) {
            equals.sort_unstable_by(|a, b| b.p.total_cmp(&a.p).then(a.edge.cmp(&b.edge)));
        }
        self.fill(star)
    }

    /// Makes candidates of the affordable edges, in listed order.
    fn gather(&mut self, star: &Star, mut weight: impl FnMut(EdgeId, &Edge) -> f64) {
        let candidate = |(at, edge): (usize, &Edge)| Candidate {
            edge: star.id(at),
            p: edge.p,
            w: weight(star.id(at), edge),
        };
        self.candidates.clear();
        self.candidates.extend(star.edges.iter().enumerate().map(candidate));
        if star.leave > 0.0 {
            self.candidates.iter_mut().for_each(|one| *one = one.with_leaving(star.leave));
        }
        if star.has_probe_budget() {
            self.candidates.retain(|candidate| star.can_probe(candidate.edge));
        }
    }

    /// Drops the candidates that are worth nothing, and puts the others in the order of probing.
    fn sort(&mut self) {
        self.candidates.retain(|candidate| candidate.w > 0.0);
        self.candidates.sort_unstable_by(|a, b| {
            b.w.total_cmp(&a.w).then(b.p.total_cmp(&a.p)).then(a.edge.cmp(&b.edge))
        });
    }

    fn fill(&mut self, star: &Star) -> f64 {
        self.affordable = None;
        self.patience = star.patience.min(self.candidates.len());
        let value = if self.patience == self.candidates.len() {
            self.table.clear();
            self.candidates.iter().rev().fold(0.0, |rest, candidate| candidate.before(rest))
        } else {
            self.tabulate();
            self.best(0, self.patience)
        };
        if star.has_probe_budget() { self.keep_to_probe_budget(star, value) } else { value }
    }

    /// `value` is that of the best list, whatever it costs.
    fn keep_to_probe_budget(&mut self, star: &Star, value: f64) -> f64 {
        let mut list: Vec<EdgeId> = self.list().collect();
        if star.allows(&list) {
            return value;
        }
        list.clear();
        let found = if self.has_given_up {
            None
        } else {
            self.knapsack.solve(star, &self.candidates, &mut list)
        };
        self.has_given_up = found.is_none();
        self.affordable = Some(list);
        found.unwrap_or(0.0)
    }

    /// Refuses if any solve so far had too many lists to compare, and so gave the empty one. Whoever
    /// supports probe costs must ask before using a result.
    pub fn check(&self) -> Result<(), Refusal> {
        if self.has_given_up { Err(too_many_lists()) } else { Ok(()) }
    }

    /// What probe budgets have cost since this was last asked, beyond degree × patience a solve.
    pub fn take_extra_work(&mut self) -> usize {
        std::mem::take(&mut self.knapsack.work)
    }

    /// Fills the table even where the answer does not need it, for showing.
    pub fn tabulate(&mut self) {
        let width = self.patience + 1;
        self.table.clear();
        self.table.resize((self.candidates.len() + 1) * width, 0.0);
        for (i, candidate) in self.candidates.iter().enumerate().rev() {
            let (row, below) = self.table[i * width..(i + 2) * width].split_at_mut(width);
            for k in 1..width {
                let probing = candidate.before(below[k - 1]);
                row[k] = if probing > below[k] { probing } else { below[k] };
            }
        }
    }

    /// The patience of the last solve, which is at most the number of candidates.
    pub fn patience(&self) -> usize {
        self.patience
    }

    /// The most that `k` probes earn from candidate `i` on. The table must be filled, which
    /// [`Self::tabulate`] ensures.
    pub fn best(&self, i: usize, k: usize) -> f64 {
        self.table[i * (self.patience + 1) + k]
    }

    /// Whether candidate `i` is probed with `k` probes left. A tie takes the edge.
    fn takes(&self, i: usize, k: usize) -> bool {
        let probing = || self.candidates[i].before(self.best(i + 1, k - 1));
        self.table.is_empty() || tied(probing(), self.best(i, k))
    }

    /// The best list of the last solve. It ends at a deterministic edge, since nothing after one is
    /// ever probed.
    pub fn list(&self) -> impl Iterator<Item = EdgeId> + '_ {
        let mut left =
            if self.affordable.is_some() { self.candidates.len() } else { self.patience };
        self.candidates.iter().enumerate().filter_map(move |(i, candidate)| {
            let is_taken = || match &self.affordable {
                Some(list) => list.contains(&candidate.edge),
                None => self.takes(i, left),
            };
            if left == 0 || !is_taken() {
                return None;
            }
            left = if candidate.p >= 1.0 { 0 } else { left - 1 };
            Some(candidate.edge)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{all_lists, assert_close, instances, wider_instances};

    #[test]
    fn the_table_finds_the_best_of_all_lists() {
        let mut optimizer = ListOptimizer::default();
        for instance in instances(200, 5).chain(wider_instances(60, 6)) {
            let graph = &instance.graph;
            for v in graph.online() {
                let value = optimizer.solve(&graph.star(v), |_| true);
                assert_close(
                    value,
                    all_lists(graph, v)
                        .iter()
                        .map(|list| list_value(graph, list))
                        .fold(0.0, f64::max),
                );
                assert_close(value, list_value(graph, &optimizer.list().collect::<Vec<_>>()));
                assert_close(value, optimizer.solve_scored(&graph.star(v), |_, edge| edge.w));
                assert_close(value, list_value(graph, &optimizer.list().collect::<Vec<_>>()));
            }
        }
    }
}
