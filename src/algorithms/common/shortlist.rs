//! Finds the few available edges that an optimal probe list can need, by an exchange argument.
//!
//! Take a vertex's edges in decreasing order of weight, and let ℓ be its patience. An edge is never
//! needed after an available deterministic edge, or after ℓ available edges that are at least as
//! likely, because one of those could take its place at no loss. On a dense graph that leaves a
//! handful.

use crate::model::{EdgeId, Graph, Online};
use std::ops::Range;

/// A run of consecutive ids that is shorter than this is quicker to scan edge by edge.
const LEAST_RUN: usize = 16;

/// Some edges of a star that are next to each other by weight.
struct Stretch {
    /// Their places in the star's order by weight.
    places: Range<usize>,
    /// The largest probability among them.
    largest_p: f64,
    /// The first offline end and the first edge, if both ids count up from there. Availability can
    /// then be read as one slice, without looking at the ends.
    run: Option<(usize, EdgeId)>,
}

/// An index of a graph's edges, from which each arrival's candidates are found without allocating
/// anew.
pub(crate) struct Shortlist<'a> {
    graph: &'a Graph,
    /// Each star's offline ends, in decreasing order of weight. They are stored apart from the
    /// edges, so that skipping the matched ones reads little memory.
    ends: Vec<u32>,
    /// For each of those edges, the place in its star of the next that is likelier.
    likelier: Vec<u32>,
    /// Each star's edges, cut into stretches.
    stretches: Vec<Vec<Stretch>>,
    /// The ℓ largest probabilities among the edges kept so far, in decreasing order.
    likeliest: Vec<f64>,
    /// The current arrival's shortlist.
    kept: Vec<EdgeId>,
}

/// The place of the first available end. It tests four at a time, with one branch for them all.
fn first_available(ends: &[u32], available: &[bool]) -> Option<usize> {
    let is_available = |end: u32| available[end as usize];
    let fours = ends.as_chunks::<4>().0;
    let mut at = 0;
    while at < fours.len()
        && !(is_available(fours[at][0])
            | is_available(fours[at][1])
            | is_available(fours[at][2])
            | is_available(fours[at][3]))
    {
        at += 1;
    }
    (4 * at..ends.len()).find(|&at| is_available(ends[at]))
}

/// The place of the first true flag. It tests eight at a time, as one word.
fn first_set(flags: &[bool]) -> Option<usize> {
    let passed = flags.as_chunks::<8>().0.iter().take_while(|&&eight| eight == [false; 8]).count();
    (8 * passed..flags.len()).find(|&at| flags[at])
}

/// Cuts `order` into long runs of consecutive ids, and the stretches between them.
fn stretches(graph: &Graph, order: &[EdgeId]) -> Vec<Stretch> {
    let are_consecutive =
        |&a: &EdgeId, &b: &EdgeId| b.0 == a.0 + 1 && graph.edges[b].u.0 == graph.edges[a].u.0 + 1;
    let mut all: Vec<Stretch> = Vec::new();
    let mut start = 0;
    for part in order.chunk_by(are_consecutive) {
        let run = (part.len() >= LEAST_RUN).then(|| (graph.edges[part[0]].u.0, part[0]));
        let largest_p = part.iter().map(|&e| graph.edges[e].p).fold(0.0, f64::max);
        match all.last_mut() {
            Some(last) if last.run.is_none() && run.is_none() => {
                last.places.end = start + part.len();
                last.largest_p = last.largest_p.max(largest_p);
            }
            _ => all.push(Stretch { places: start..start + part.len(), largest_p, run }),
        }
        start += part.len();
    }
    all
}

impl<'a> Shortlist<'a> {
    /// Builds the index, in time linear in the number of edges.
    pub fn new(graph: &'a Graph) -> Self {
        let mut ends = vec![0; graph.edges.len()];
        let mut likelier = vec![0; graph.edges.len()];
        for v in graph.online() {
            let (order, first) = (graph.star(v).by_weight, graph.span(v).start);
            for (at, &e) in order.iter().enumerate().rev() {
                let mut next = at + 1;
                while next < order.len() && graph.edges[order[next]].p <= graph.edges[e].p {
                    next = likelier[first + next] as usize;
                }
                ends[first + at] = graph.edges[e].u.0 as u32;
                likelier[first + at] = next as u32;
            }
        }
        let stretches = graph.online().map(|v| stretches(graph, graph.star(v).by_weight)).collect();
        Self { graph, ends, likelier, stretches, likeliest: Vec::new(), kept: Vec::new() }
    }

    /// The available edges of `v` that its optimal list may need, in decreasing order of weight.
    pub fn of(&mut self, v: Online, available: &[bool]) -> &[EdgeId] {
        let star = self.graph.star(v);
        let first = self.graph.span(v).start;
        let ends = &self.ends[first..first + star.by_weight.len()];
        self.likeliest.clear();
        self.kept.clear();
        // Once ℓ edges are kept, an edge is needed only if its probability is above this.
        let mut threshold = f64::NEG_INFINITY;
        let mut at = 0;
        for &Stretch { ref places, largest_p, run } in &self.stretches[v.0] {
            at = at.max(places.start);
            while at < places.end && largest_p > threshold {
                let next = |passed: usize| at + passed;
                let found = match run {
                    Some((u, e)) => first_set(&available[u + at - places.start..u + places.len()])
                        .map(next)
                        .map(|at| (at, EdgeId(e.0 + at - places.start))),
                    None => first_available(&ends[at..places.end], available)
                        .map(next)
                        .map(|at| (at, star.by_weight[at])),
                };
                let Some((place, e)) = found else { break };
                let p = star.edge(e).p;
                if p <= threshold {
                    // The edges up to the next likelier one are below the threshold too.
                    at = self.likelier[first + place] as usize;
                    continue;
                }
                self.kept.push(e);
                if p >= 1.0 {
                    return &self.kept;
                }
                if star.patience < ends.len() {
                    self.likeliest.truncate(star.patience - 1);
                    self.likeliest.insert(self.likeliest.partition_point(|&other| other >= p), p);
                    threshold = self.likeliest.get(star.patience - 1).copied().unwrap_or(threshold);
                }
                at = place + 1;
            }
        }
        &self.kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::Scouts;
    use crate::model::RandomStream;
    use crate::model::probing::ListOptimizer;
    use crate::testing::instances;

    #[test]
    fn the_shortlist_gives_the_list_that_all_free_edges_give() {
        let (mut whole, mut short, mut random) =
            (ListOptimizer::default(), ListOptimizer::default(), RandomStream::new(1, 1));
        // Only the last two have long runs.
        let ladders = [Scouts::upper_triangular(70), Scouts::new(300)].map(|scouts| scouts.graph());
        for graph in instances(300, 24).map(|instance| instance.graph).chain(ladders) {
            let mut shortlist = Shortlist::new(&graph);
            for v in graph.online() {
                let share = random.uniform().powi(2);
                let available: Vec<bool> =
                    graph.offline().map(|_| random.uniform() < share).collect();
                whole.solve(&graph.star(v), |edge| available[edge.u]);
                short.solve_among(&graph.star(v), shortlist.of(v, &available));
                assert!(whole.list().eq(short.list()));
            }
        }
    }
}
