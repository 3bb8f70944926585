//! The exact law of a greedy algorithm: the chance of every state (who has arrived, who is free), arrival by arrival.

use super::schedule::{Arrived, Schedule};
use super::{Work, all_of, next_permutation};
use crate::algorithms::{Algorithm, Setup, greedy_list, planner};
use crate::model::{Arrival, Edge, EdgeId, Graph, Offline, Online, tied};
use crate::probing::reach;
use crate::sorting::Arrange;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// With chance `mass`, `v` is arrival number `position` (from 0), finds `free`, and probes `list`.
pub(super) struct Visit<'a> {
    pub position: usize,
    pub v: Online,
    pub free: u128,
    pub mass: f64,
    pub list: &'a [EdgeId],
}

pub(super) fn walk(
    graph: &Graph,
    algorithm: Algorithm,
    schedule: &Schedule,
    work: &mut Work,
    visit: &mut dyn FnMut(Visit),
) -> Option<()> {
    let mut planner = planner(graph, Setup::new(algorithm, Arrival::Fixed)).ok()?;
    // Insertion order fixes the order of the sums, and so the last digits.
    let mut states: IndexMap<(Arrived, u128), f64, FxBuildHasher> = IndexMap::default();
    states.insert((0, all_of(graph.offline_count())?), 1.0);
    let mut is_free = vec![true; graph.offline_count()];
    for position in 0..schedule.length {
        for ((arrived, free), chance) in std::mem::take(&mut states) {
            is_free.iter_mut().enumerate().for_each(|(u, slot)| *slot = free >> u & 1 == 1);
            for (v, share, arrived) in schedule.next(position, arrived) {
                let list = greedy_list(&mut *planner, graph, v, &is_free);
                work.spend(20 + graph.span(v).len() + 12 * list.len())?;
                let mass = chance * share;
                visit(Visit { position, v, free, mass, list: &list });
                let mut unmatched = mass;
                for edge in list.iter().map(|&e| graph.edges[e]) {
                    if unmatched > 0.0 {
                        *states.entry((arrived, free & !(1 << edge.u.0))).or_default() += unmatched * edge.p;
                    }
                    unmatched *= 1.0 - edge.p;
                }
                if unmatched > 0.0 {
                    *states.entry((arrived, free)).or_default() += unmatched;
                }
            }
        }
    }
    Some(())
}

/// Each edge's chance of being matched.
pub(super) fn edge_chances(graph: &Graph, algorithm: Algorithm, arrival: Arrival, work: &mut Work) -> Option<Vec<f64>> {
    let schedule = Schedule::new(graph, arrival)?;
    let mut chances = vec![0.0; graph.edges.len()];
    walk(graph, algorithm, &schedule, work, &mut |visit| {
        reach(graph, visit.list).for_each(|(e, reached)| chances[e] += visit.mass * reached * graph.edges[e].p);
    })?;
    Some(schedule.spread(graph, &chances))
}

/// The same for Ranking, where every online vertex has one w·p. Only the order of the ranks then matters, and
/// Ranking is GreedyProbe with the offline vertices listed in a random order.
pub(super) fn ranking_chances(graph: &Graph, arrival: Arrival, work: &mut Work) -> Option<Vec<f64>> {
    let is_flat = |v: Online| {
        graph.star(v).by_gain.windows(2).all(|pair| tied(graph.edges[pair[0]].gain(), graph.edges[pair[1]].gain()))
    };
    if graph.offline_count() > 8 || !graph.online().all(is_flat) {
        return None;
    }
    let online: Vec<(u64, usize, f64)> = graph.online().map(|v| (0, graph.patience[v], graph.rates[v])).collect();
    let mut places: Vec<Offline> = graph.offline().collect();
    let (mut chances, mut orders) = (vec![0.0; graph.edges.len()], 0.0);
    loop {
        work.spend(100 + 20 * (graph.edges.len() + online.len()))?;
        let mut ids: Vec<EdgeId> = graph.edge_ids().collect();
        ids.arrange_by_key(|&e| (graph.edges[e].v, places[graph.edges[e].u]));
        let edges = ids.iter().map(|&e| Edge { u: places[graph.edges[e].u], ..graph.edges[e] }).collect();
        let relisted = Graph::new(graph.offline_keys.clone(), online.clone(), edges, graph.rounds);
        ids.iter()
            .zip(edge_chances(&relisted, Algorithm::GreedyProbe, arrival, work)?)
            .for_each(|(&e, chance)| chances[e] += chance);
        orders += 1.0;
        if !next_permutation(&mut places) {
            return Some(chances.into_iter().map(|sum| sum / orders).collect());
        }
    }
}
