//! The few free edges of a vertex that its best list can hold.
//!
//! An edge is never needed behind a free sure edge that is as heavy, or behind ℓ free edges that
//! are as heavy and as likely: one of those could take its place. On a dense graph that leaves a
//! handful.

use crate::model::{EdgeId, Graph, Online};
use std::ops::Range;

/// Shorter runs are quicker passed edge by edge.
const LEAST_RUN: usize = 16;

/// Some edges of a star that are next to each other by weight.
struct Stretch {
    places: Range<usize>,
    /// The largest probability among them.
    top: f64,
    /// The first offline end and the first edge, if both count up from there. Then the ends need
    /// not be read at all.
    run: Option<(usize, EdgeId)>,
}

pub(crate) struct Shortlist<'a> {
    graph: &'a Graph,
    /// Each star's offline ends by falling weight. They stand apart, so that passing the taken
    /// ones reads little memory.
    ends: Vec<u32>,
    /// For each of those edges, the place in its star of the next that is likelier.
    likelier: Vec<u32>,
    /// For each star.
    stretches: Vec<Vec<Stretch>>,
    /// The ℓ largest probabilities so far, falling.
    likeliest: Vec<f64>,
    kept: Vec<EdgeId>,
}

/// Four at a time, with one branch for them all.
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

/// Eight at a time, as one word.
fn first_set(flags: &[bool]) -> Option<usize> {
    let passed = flags.as_chunks::<8>().0.iter().take_while(|&&eight| eight == [false; 8]).count();
    (8 * passed..flags.len()).find(|&at| flags[at])
}

fn stretches(graph: &Graph, order: &[EdgeId]) -> Vec<Stretch> {
    let (mut all, mut start) = (Vec::<Stretch>::new(), 0);
    for part in
        order.chunk_by(|&a, &b| b.0 == a.0 + 1 && graph.edges[b].u.0 == graph.edges[a].u.0 + 1)
    {
        let run = (part.len() >= LEAST_RUN).then(|| (graph.edges[part[0]].u.0, part[0]));
        let top = part.iter().map(|&e| graph.edges[e].p).fold(0.0, f64::max);
        match all.last_mut() {
            Some(last) if last.run.is_none() && run.is_none() => {
                (last.places.end, last.top) = (start + part.len(), last.top.max(top))
            }
            _ => all.push(Stretch { places: start..start + part.len(), top, run }),
        }
        start += part.len();
    }
    all
}

impl<'a> Shortlist<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let (mut ends, mut likelier) = (vec![0; graph.edges.len()], vec![0; graph.edges.len()]);
        for v in graph.online() {
            let (order, first) = (graph.star(v).by_weight, graph.span(v).start);
            for (at, &e) in order.iter().enumerate().rev() {
                let mut next = at + 1;
                while next < order.len() && graph.edges[order[next]].p <= graph.edges[e].p {
                    next = likelier[first + next] as usize;
                }
                (ends[first + at], likelier[first + at]) = (graph.edges[e].u.0 as u32, next as u32);
            }
        }
        let stretches = graph.online().map(|v| stretches(graph, graph.star(v).by_weight)).collect();
        Self { graph, ends, likelier, stretches, likeliest: Vec::new(), kept: Vec::new() }
    }

    /// By falling weight.
    pub fn of(&mut self, v: Online, available: &[bool]) -> &[EdgeId] {
        let (star, first) = (self.graph.star(v), self.graph.span(v).start);
        let ends = &self.ends[first..first + star.by_weight.len()];
        self.likeliest.clear();
        self.kept.clear();
        // An edge that is no likelier than `least` is not needed.
        let (mut at, mut least) = (0, f64::NEG_INFINITY);
        for &Stretch { ref places, top, run } in &self.stretches[v.0] {
            at = at.max(places.start);
            while at < places.end && top > least {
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
                if p <= least {
                    at = self.likelier[first + place] as usize;
                    continue;
                }
                self.kept.push(e);
                if p >= 1.0 {
                    return &self.kept;
                } else if star.patience < ends.len() {
                    self.likeliest.truncate(star.patience - 1);
                    self.likeliest.insert(self.likeliest.partition_point(|&other| other >= p), p);
                    least = self.likeliest.get(star.patience - 1).copied().unwrap_or(least);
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
        let ladders = [Scouts::ladder(70), Scouts::new(300)].map(|own| own.graph());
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
