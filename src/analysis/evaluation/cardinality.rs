//! Largest matchings, for graphs without weights. Where all edges tie, the searches of
//! [`super::matching`] run long.
//!
//! The method is Pothen and Fan's: depth-first searches that look one step ahead, and share their
//! marks within a phase. The crates for it allocate for each graph, and samples solve millions.

use crate::model::{EdgeId, Graph};

const NOBODY: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Row {
    /// Its edges run from here to `end`.
    start: usize,
    end: usize,
    /// No edge before this leads to a free vertex.
    ahead: usize,
}

#[derive(Default)]
pub(crate) struct Counter {
    /// Offline ends, row after row, and their edges.
    ends: Vec<u32>,
    edges: Vec<EdgeId>,
    rows: Vec<Row>,
    /// For each offline vertex, the row that holds it and the last phase that saw it.
    holders: Vec<u32>,
    seen: Vec<u32>,
    /// The rows of the search in hand, each with how many of its edges it has tried, and the last
    /// of those.
    path: Vec<(u32, usize, usize)>,
    /// Each row's matched edge.
    pub chosen: Vec<Option<EdgeId>>,
}

impl Counter {
    /// Each row lists the edges that one online vertex may use. Returns the size of the largest
    /// matching.
    pub fn solve(
        &mut self,
        graph: &Graph,
        rows: impl Iterator<Item = impl Iterator<Item = EdgeId>>,
    ) -> usize {
        self.edges.clear();
        self.rows.clear();
        for row in rows {
            let start = self.edges.len();
            self.edges.extend(row);
            self.rows.push(Row { start, end: self.edges.len(), ahead: start });
        }
        self.ends.clear();
        self.ends.extend(self.edges.iter().map(|&e| graph.edges[e].u.0 as u32));
        for list in [&mut self.holders, &mut self.seen] {
            list.clear();
            list.resize(graph.offline_count(), NOBODY);
        }
        self.chosen.clear();
        self.chosen.resize(self.rows.len(), None);
        let mut size = 0;
        for phase in 0.. {
            let before = size;
            for root in 0..self.rows.len() {
                size +=
                    usize::from(self.chosen[root].is_none() && self.augment(root as u32, phase));
            }
            if size == before {
                break;
            }
        }
        size
    }

    fn augment(&mut self, root: u32, phase: u32) -> bool {
        self.path.clear();
        self.path.push((root, 0, 0));
        while let Some((at, tried, last)) = self.path.last_mut() {
            let row = &mut self.rows[*at as usize];
            while row.ahead < row.end && self.holders[self.ends[row.ahead] as usize] != NOBODY {
                row.ahead += 1;
            }
            if row.ahead < row.end {
                *last = row.ahead;
                for &(row, _, place) in &self.path {
                    (self.holders[self.ends[place] as usize], self.chosen[row as usize]) =
                        (row, Some(self.edges[place]));
                }
                return true;
            }
            // Every other phase goes backwards, so that no order of the edges is always a bad one.
            let place = |count: usize| {
                if phase.is_multiple_of(2) { row.start + count } else { row.end - 1 - count }
            };
            match (*tried..row.end - row.start)
                .find(|&count| self.seen[self.ends[place(count)] as usize] != phase)
            {
                Some(count) => {
                    (*tried, *last) = (count + 1, place(count));
                    let u = self.ends[*last] as usize;
                    self.seen[u] = phase;
                    self.path.push((self.holders[u], 0, 0));
                }
                None => _ = self.path.pop(),
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::evaluation::matching::Matcher;

    #[test]
    fn it_finds_a_matching_as_large_as_the_weighted_method_does() {
        let (mut counter, mut matcher) = (Counter::default(), Matcher::default());
        let graphs = crate::testing::instances(900, 30)
            .map(|own| own.graph)
            .filter(|graph| graph.is_unweighted());
        for (seed, graph) in (0..).zip(graphs) {
            let is_kept = |e: &EdgeId| {
                crate::model::RandomSource::default().at(seed).at(e.0 as u64).uniform() < 0.15
            };
            let rows = || graph.online().map(|v| graph.edges_of(v).filter(is_kept));
            let size = counter.solve(&graph, rows());
            let ends: std::collections::BTreeSet<_> =
                counter.chosen.iter().flatten().map(|&e| graph.edges[e].u).collect();
            matcher.solve(&graph, rows());
            assert_eq!([size; 2], [ends.len(), matcher.chosen.iter().flatten().count()]);
        }
    }
}
