//! One online vertex on its own: probe lists, their values, and OPT(v, R) by dynamic programming.
//!
//! Swapping two neighbours in a list so that the heavier comes first never lowers its value. So
//! some optimal list is in order of decreasing weight, and it only remains to choose which edges it
//! holds. [`ListOptimizer`] does that, one edge at a time.

use crate::model::{Edge, EdgeId, Graph, Refusal, Star, tied};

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
/// inactive.
pub(crate) fn reach<'a>(
    graph: &'a Graph,
    list: &'a [EdgeId],
) -> impl Iterator<Item = (EdgeId, f64)> + 'a {
    let mut all_inactive = 1.0;
    list.iter().map(move |&e| {
        let reached = all_inactive;
        all_inactive *= 1.0 - graph.edges[e].p;
        (e, reached)
    })
}

/// The expected weight of the first active edge of a list.
pub(crate) fn list_value(graph: &Graph, list: &[EdgeId]) -> f64 {
    reach(graph, list).fold(0.0, |sum, (e, probability)| sum + probability * graph.edges[e].gain())
}

/// An edge that a list may hold, with the weight that it counts for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub edge: EdgeId,
    pub p: f64,
    pub w: f64,
}

/// The dynamic program for OPT(v, R). One value serves many calls without allocating again.
///
/// With the candidates sorted by decreasing weight, `best(i, k)` is the most that k probes can earn
/// from candidate i on: the larger of skipping it, `best(i + 1, k)`, and probing it,
/// `p·w + (1 − p)·best(i + 1, k − 1)`. It costs degree × patience.
#[derive(Default)]
pub(crate) struct ListOptimizer {
    /// The edges of the last solve, by decreasing weight.
    pub candidates: Vec<Candidate>,
    patience: usize,
    /// Empty when there is patience for every candidate, since the answer is then to probe them
    /// all.
    table: Vec<f64>,
}

impl ListOptimizer {
    /// OPT(v, R), where R holds the neighbours that pass `is_available`.
    pub fn solve(&mut self, star: &Star, is_available: impl Fn(&Edge) -> bool) -> f64 {
        let edges = star
            .by_weight
            .iter()
            .map(|&edge| (edge, star.edge(edge)))
            .filter(|(_, edge)| is_available(edge));
        self.candidates.clear();
        self.candidates.extend(edges.map(|(edge, &Edge { p, w, .. })| Candidate { edge, p, w }));
        self.fill(star.patience)
    }

    /// OPT(v, R), where R holds just these edges, which are by decreasing weight.
    pub fn solve_among(&mut self, star: &Star, edges: &[EdgeId]) -> f64 {
        self.candidates.clear();
        self.candidates.extend(edges.iter().map(|&edge| Candidate {
            edge,
            p: star.edge(edge).p,
            w: star.edge(edge).w,
        }));
        self.fill(star.patience)
    }

    /// OPT(v, U) with `patience` probes under other weights. Edges that come out at 0 or less are
    /// left alone.
    pub fn solve_reweighted(
        &mut self,
        star: &Star,
        patience: usize,
        weight: impl Fn(EdgeId, &Edge) -> f64,
    ) -> f64 {
        let candidate = |&edge: &EdgeId| Candidate {
            edge,
            p: star.edge(edge).p,
            w: weight(edge, star.edge(edge)),
        };
        self.candidates.clear();
        self.candidates
            .extend(star.by_weight.iter().map(candidate).filter(|candidate| candidate.w > 0.0));
        self.candidates.sort_unstable_by(|a, b| {
            b.w.total_cmp(&a.w).then(b.p.total_cmp(&a.p)).then(a.edge.cmp(&b.edge))
        });
        self.fill(patience)
    }

    fn fill(&mut self, patience: usize) -> f64 {
        self.patience = patience.min(self.candidates.len());
        if self.patience == self.candidates.len() {
            self.table.clear();
            return self.candidates.iter().rev().fold(0.0, |rest, candidate| {
                candidate.p * candidate.w + (1.0 - candidate.p) * rest
            });
        }
        self.tabulate();
        self.best(0, self.patience)
    }

    /// Fills the table even where the answer does not need it, for showing.
    pub fn tabulate(&mut self) {
        let width = self.patience + 1;
        self.table.clear();
        self.table.resize((self.candidates.len() + 1) * width, 0.0);
        for (i, candidate) in self.candidates.iter().enumerate().rev() {
            let (row, below) = self.table[i * width..(i + 2) * width].split_at_mut(width);
            for k in 1..width {
                let probing = candidate.p * candidate.w + (1.0 - candidate.p) * below[k - 1];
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
        let Candidate { p, w, .. } = self.candidates[i];
        self.table.is_empty() || tied(p * w + (1.0 - p) * self.best(i + 1, k - 1), self.best(i, k))
    }

    /// The best list of the last solve. It ends at a deterministic edge, since nothing after one is
    /// ever probed.
    pub fn list(&self) -> impl Iterator<Item = EdgeId> + '_ {
        let mut left = self.patience;
        self.candidates.iter().enumerate().filter_map(move |(i, candidate)| {
            if left == 0 || !self.takes(i, left) {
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
    use crate::testing::{all_lists, assert_close, instances};

    #[test]
    fn the_table_finds_the_best_of_all_lists() {
        let mut optimizer = ListOptimizer::default();
        for instance in instances(200, 5) {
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
            }
        }
    }
}
