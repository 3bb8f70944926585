//! The few free edges of a vertex that its best list can hold.
//!
//! An edge is never needed behind a free sure edge that is as heavy, or behind ℓ free edges that are as heavy and as
//! likely: one of those could take its place. On a dense graph that leaves a handful.

use crate::model::{EdgeId, Graph, Online};

pub(super) struct Shortlist<'a> {
    graph: &'a Graph,
    /// Each star's offline ends by falling weight. They stand apart, so that passing the taken ones reads little memory.
    ends: Vec<u32>,
    /// For each of those edges, the place in its star of the next that is likelier.
    likelier: Vec<u32>,
    /// The ℓ largest probabilities so far, falling.
    likeliest: Vec<f64>,
    kept: Vec<EdgeId>,
}

/// Four at a time, with one branch for them all.
fn first_free(ends: &[u32], free: &[bool]) -> Option<usize> {
    let is_free = |end: u32| free[end as usize];
    let fours = ends.as_chunks::<4>().0;
    let mut at = 0;
    while at < fours.len()
        && !(is_free(fours[at][0]) | is_free(fours[at][1]) | is_free(fours[at][2]) | is_free(fours[at][3]))
    {
        at += 1;
    }
    (4 * at..ends.len()).find(|&at| is_free(ends[at]))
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
        Self { graph, ends, likelier, likeliest: Vec::new(), kept: Vec::new() }
    }

    /// By falling weight.
    pub fn of(&mut self, v: Online, free: &[bool]) -> &[EdgeId] {
        let (star, first) = (self.graph.star(v), self.graph.span(v).start);
        let ends = &self.ends[first..first + star.by_weight.len()];
        self.likeliest.clear();
        self.kept.clear();
        let mut at = 0;
        while let Some(passed) = first_free(&ends[at..], free) {
            at += passed;
            let (e, p) = (star.by_weight[at], star.edge(star.by_weight[at]).p);
            if self.likeliest.get(star.patience - 1).is_some_and(|&least| p <= least) {
                at = self.likelier[first + at] as usize;
                continue;
            }
            self.kept.push(e);
            if p >= 1.0 {
                break;
            } else if star.patience < ends.len() {
                self.likeliest.truncate(star.patience - 1);
                self.likeliest.insert(self.likeliest.partition_point(|&other| other >= p), p);
            }
            at += 1;
        }
        &self.kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::Stream;
    use crate::probing::Prober;
    use crate::testing::instances;

    #[test]
    fn the_shortlist_gives_the_list_that_all_free_edges_give() {
        let (mut whole, mut short, mut coins) = (Prober::default(), Prober::default(), Stream::new(1, 1));
        for graph in instances(300, 24).map(|instance| instance.graph) {
            let mut shortlist = Shortlist::new(&graph);
            for v in graph.online() {
                let share = coins.uniform();
                let free: Vec<bool> = graph.offline().map(|_| coins.uniform() < share).collect();
                whole.solve(&graph.star(v), |edge| free[edge.u]);
                short.solve_among(&graph.star(v), shortlist.of(v, &free));
                assert!(whole.list().eq(short.list()));
            }
        }
    }
}
