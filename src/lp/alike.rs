//! Shrinks LP-new where many offline vertices are alike, as the units of one product are.
//!
//! A list holds only as many of a class as it has probes. So that many stand-ins are enough, and
//! they share out the limits of the whole class. The two LPs have the same optimum. A solution
//! becomes one of the whole graph when each list is rotated through its classes, and a dual solution
//! when each vertex takes the mean of its class's stand-ins.

use super::{List, OfflineDuals};
use crate::model::{EdgeId, Graph, Offline, Online, Remaining};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A larger class is cut into several, since a list has a rotation for each member.
const LARGEST_CLASS: usize = 64;

/// A graph with stand-ins for its classes of offline vertices.
pub(super) struct Shrunk {
    pub graph: Graph,
    /// The members of each class in the whole graph.
    classes: Vec<Vec<Offline>>,
    /// For each stand-in, its class.
    class_of: Vec<usize>,
}

impl Shrunk {
    /// `None` unless it has at most half the edges.
    pub fn of(graph: &Graph) -> Option<Self> {
        let edges_at = graph.edges_by_offline();
        let mut alike: IndexMap<Vec<u64>, Vec<Offline>, FxBuildHasher> = IndexMap::default();
        for u in graph.offline() {
            let numbers = edges_at[u].iter().flat_map(|&e| {
                let edge = graph.edges[e];
                [edge.v.0 as f64, edge.p, edge.w, graph.star(edge.v).cost(e)]
            });
            let Remaining { matches, money, probes, .. } = graph.initial[u];
            let key = numbers.chain([matches, money, probes]).map(f64::to_bits).collect();
            alike.entry(key).or_default().push(u);
        }
        let classes: Vec<Vec<Offline>> = alike
            .values()
            .flat_map(|members| members.chunks(LARGEST_CLASS))
            .map(Vec::from)
            .collect();
        let mut kept = Vec::new();
        for (class, members) in classes.iter().enumerate() {
            let probes =
                edges_at[members[0]].iter().map(|&e| graph.star(graph.edges[e].v).patience);
            let count = probes.max().unwrap_or(1).min(members.len());
            let share = members.len() as f64 / count as f64;
            let Remaining { matches, money, probes, .. } = graph.initial[members[0]];
            let limits = Remaining::new(share * matches, share * money, share * probes);
            if money.is_finite() && !limits.money.is_finite() {
                return None;
            }
            kept.extend(members[..count].iter().map(|&u| (u, limits, class)));
        }
        let edge_count: usize = kept.iter().map(|&(u, ..)| edges_at[u].len()).sum();
        if 2 * edge_count > graph.edges.len() {
            return None;
        }
        kept.sort_by_key(|&(u, ..)| u);
        let (offline, class_of): (Vec<_>, _) =
            kept.into_iter().map(|(u, limits, class)| ((u, limits), class)).unzip();
        Some(Self {
            graph: graph.restricted(&offline, &Vec::from_iter(graph.online())),
            classes,
            class_of,
        })
    }

    /// The dual variables of the whole graph, from those of the stand-ins.
    pub fn duals(&self, whole: &Graph, duals: &[OfflineDuals]) -> Vec<OfflineDuals> {
        let mut stand_ins = vec![Vec::new(); self.classes.len()];
        for (&class, dual) in self.class_of.iter().zip(duals) {
            stand_ins[class].push(dual);
        }
        let mut spread = vec![OfflineDuals::default(); whole.offline_count()];
        for (members, duals) in self.classes.iter().zip(stand_ins) {
            let mean = |part: fn(&OfflineDuals) -> f64| {
                duals.iter().map(|dual| part(dual)).sum::<f64>() / duals.len() as f64
            };
            let dual = OfflineDuals {
                capacity: mean(|dual| dual.capacity),
                budget: mean(|dual| dual.budget),
                patience: mean(|dual| dual.patience),
            };
            members.iter().for_each(|&u| spread[u] = dual);
        }
        spread
    }

    /// The lists of `v` in the whole graph, from those over the stand-ins.
    pub fn lists(&self, whole: &Graph, v: Online, lists: &[List]) -> Vec<List> {
        let mut by_classes: IndexMap<Vec<usize>, f64, FxBuildHasher> = IndexMap::default();
        for list in lists {
            let classes = list.edges.iter().map(|&e| self.class_of[self.graph.edges[e].u]);
            *by_classes.entry(classes.collect()).or_default() += list.probability;
        }
        let mut rotated = Vec::new();
        for (classes, probability) in by_classes {
            // One uniform point in [0, 1) turns every class, so the list changes at these points.
            let points = |&class: &usize| {
                let size = self.classes[class].len();
                (0..=size).map(move |step| step as f64 / size as f64)
            };
            let mut points: Vec<f64> = classes.iter().flat_map(points).collect();
            points.sort_by(f64::total_cmp);
            points.dedup();
            for pair in points.windows(2) {
                let edge = |at: usize| -> Option<EdgeId> {
                    let members = &self.classes[classes[at]];
                    let turn = (f64::midpoint(pair[0], pair[1]) * members.len() as f64) as usize;
                    let earlier =
                        classes[..at].iter().filter(|&&class| class == classes[at]).count();
                    whole.find_edge(members[(turn + earlier) % members.len()], v)
                };
                let edges = (0..classes.len()).filter_map(edge).collect();
                rotated.push(List { edges, probability: probability * (pair[1] - pair[0]) });
            }
        }
        rotated
    }
}
