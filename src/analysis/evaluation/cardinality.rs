//! Maximum-cardinality matchings, for graphs without weights. Where all edges tie, the searches of
//! [`super::matching`] run long.
//!
//! The method is Pothen and Fan's: depth-first searches for augmenting paths that look one step
//! ahead, and share their marks within a phase. It ends after a phase that finds no path. The
//! matching did not change in that phase, so its marks hid no path, and by Berge's theorem the
//! matching is maximum. The crates for this allocate for each graph, and samples solve millions.

use crate::model::{EdgeId, Graph};

const NOBODY: u32 = u32::MAX;

/// One online vertex's edges, as positions in [`CardinalityMatcher::edges`].
#[derive(Clone, Copy)]
struct Adjacency {
    start: usize,
    end: usize,
    /// No edge before this leads to an unmatched vertex.
    ahead: usize,
}

/// An online vertex on the path of the current search.
struct PathStep {
    v: u32,
    /// How many of its edges the search has tried.
    tried: usize,
    /// The position of the edge by which the path leaves it.
    leaves_by: usize,
}

impl PathStep {
    fn new(v: u32) -> Self {
        Self { v, tried: 0, leaves_by: 0 }
    }
}

/// Finds maximum-cardinality matchings, and reuses its buffers from one graph to the next.
#[derive(Default)]
pub(crate) struct CardinalityMatcher {
    /// The offline end of each of `edges`.
    ends: Vec<u32>,
    /// The edges of one online vertex after another.
    edges: Vec<EdgeId>,
    adjacencies: Vec<Adjacency>,
    /// For each offline vertex, the online vertex that it is matched to.
    partners: Vec<u32>,
    /// For each offline vertex, the last phase that saw it.
    seen: Vec<u32>,
    path: Vec<PathStep>,
    /// Each online vertex's matched edge, in the order in which they were given to `solve`.
    pub chosen: Vec<Option<EdgeId>>,
}

impl CardinalityMatcher {
    /// The size of a maximum matching. Each of `stars` lists the edges that one online vertex may
    /// use.
    pub fn solve(
        &mut self,
        graph: &Graph,
        stars: impl Iterator<Item = impl Iterator<Item = EdgeId>>,
    ) -> usize {
        self.edges.clear();
        self.adjacencies.clear();
        for star in stars {
            let start = self.edges.len();
            self.edges.extend(star);
            self.adjacencies.push(Adjacency { start, end: self.edges.len(), ahead: start });
        }
        self.ends.clear();
        self.ends.extend(self.edges.iter().map(|&e| graph.edges[e].u.0 as u32));
        for list in [&mut self.partners, &mut self.seen] {
            list.clear();
            list.resize(graph.offline_count(), NOBODY);
        }
        self.chosen.clear();
        self.chosen.resize(self.adjacencies.len(), None);
        let mut size = 0;
        for phase in 0.. {
            let before = size;
            for root in 0..self.adjacencies.len() {
                if self.chosen[root].is_none() && self.augment(root as u32, phase) {
                    size += 1;
                }
            }
            if size == before {
                break;
            }
        }
        size
    }

    /// Searches for an augmenting path from `root`. If there is one, applies it and returns true.
    fn augment(&mut self, root: u32, phase: u32) -> bool {
        self.path.clear();
        self.path.push(PathStep::new(root));
        while let Some(step) = self.path.last_mut() {
            let star = &mut self.adjacencies[step.v as usize];
            while star.ahead < star.end && self.partners[self.ends[star.ahead] as usize] != NOBODY {
                star.ahead += 1;
            }
            if star.ahead < star.end {
                step.leaves_by = star.ahead;
                for &PathStep { v, leaves_by, .. } in &self.path {
                    self.partners[self.ends[leaves_by] as usize] = v;
                    self.chosen[v as usize] = Some(self.edges[leaves_by]);
                }
                return true;
            }
            // Every other phase goes backwards, so that no order of the edges is always a bad one.
            let place = |count: usize| {
                if phase.is_multiple_of(2) { star.start + count } else { star.end - 1 - count }
            };
            let is_unseen = |&count: &usize| self.seen[self.ends[place(count)] as usize] != phase;
            let Some(count) = (step.tried..star.end - star.start).find(is_unseen) else {
                self.path.pop();
                continue;
            };
            step.tried = count + 1;
            step.leaves_by = place(count);
            let u = self.ends[step.leaves_by] as usize;
            self.seen[u] = phase;
            self.path.push(PathStep::new(self.partners[u]));
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::evaluation::matching::Matcher;
    use crate::model::RandomSource;
    use crate::testing::instances;
    use std::collections::BTreeSet;

    #[test]
    fn it_finds_a_matching_as_large_as_the_weighted_method_does() {
        let (mut counter, mut matcher) = (CardinalityMatcher::default(), Matcher::default());
        let graphs =
            instances(900, 30).map(|instance| instance.graph).filter(|graph| graph.is_unweighted());
        for (seed, graph) in (0..).zip(graphs) {
            let is_kept =
                |e: &EdgeId| RandomSource::default().at(seed).at(e.0 as u64).uniform() < 0.15;
            let stars = || graph.online().map(|v| graph.edges_of(v).filter(is_kept));
            let size = counter.solve(&graph, stars());
            let ends: BTreeSet<_> =
                counter.chosen.iter().flatten().map(|&e| graph.edges[e].u).collect();
            matcher.solve(&graph, stars());
            assert_eq!([size; 2], [ends.len(), matcher.chosen.iter().flatten().count()]);
        }
    }
}
