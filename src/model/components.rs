//! The connected components of a graph.

use super::{Edge, Graph, Offline, Online};

impl Graph {
    /// The online vertices of each connected component, in listed order. Only the edges that
    /// `counts` accepts connect anything, and a vertex without one is left out.
    pub fn components(&self, counts: fn(&Edge) -> bool) -> Vec<Vec<Online>> {
        let at_offline = self.edges_by_offline();
        let mut seen_online = vec![false; self.online_count()];
        let mut seen_offline = vec![false; self.offline_count()];
        let edges_of = |v: Online| self.star(v).edges.iter().filter(move |edge| counts(edge));
        let mut groups = Vec::new();
        for first in self.online().filter(|&v| edges_of(v).next().is_some()) {
            let mut group = Vec::new();
            let mut waiting = vec![first];
            while let Some(v) = waiting.pop() {
                if seen_online[v] {
                    continue;
                }
                seen_online[v] = true;
                group.push(v);
                for &Edge { u, .. } in edges_of(v) {
                    if !seen_offline[u] {
                        seen_offline[u] = true;
                        let edges = at_offline[u].iter().map(|&e| self.edges[e]);
                        waiting.extend(edges.filter(counts).map(|edge| edge.v));
                    }
                }
            }
            if !group.is_empty() {
                group.sort();
                groups.push(group);
            }
        }
        groups
    }

    /// The graph on these online vertices and their neighbours.
    pub fn around(&self, online: &[Online]) -> Graph {
        let edges = online.iter().flat_map(|&v| self.star(v).edges);
        let mut neighbours: Vec<Offline> = edges.map(|edge| edge.u).collect();
        neighbours.sort();
        neighbours.dedup();
        let kept: Vec<_> = neighbours.into_iter().map(|u| (u, self.initial[u])).collect();
        self.restricted(&kept, online)
    }
}
