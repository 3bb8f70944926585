//! The exact law of Algorithm 7: one LP for each set of arrivals that can occur.

use super::WorkBudget;
use crate::model::{Arrival, Graph};
use crate::run::LpGuide;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The first arrival, counted from 1, that is not passed: the least t with t ≥ αn.
pub(crate) fn first_active(pass: f64, arrivals: usize) -> usize {
    ((pass * arrivals as f64 - 1e-9).ceil() as usize).max(1)
}

/// Lemma 6.3, corrected: the least chance that u is free at arrival `t`, where `s` is the first one
/// not passed.
pub(crate) fn available_bound(s: usize, t: usize) -> f64 {
    if t <= s { 1.0 } else { (s - 1) as f64 / (t - 1) as f64 }
}

/// Theorem 6.2 for `n` arrivals.
pub(crate) fn finite_guarantee(pass: f64, n: usize) -> f64 {
    let s = first_active(pass, n);
    (s..=n).fold(0.0, |sum, t| sum + available_bound(s, t)) / n.max(1) as f64
}

pub(crate) struct SecretaryProfile {
    /// Each edge's chance of being matched.
    pub edges: Vec<f64>,
    /// For each arrival, each offline vertex's chance of being free when it comes.
    pub available: Vec<Vec<f64>>,
    /// For each arrival that is not passed, the mean LP value of the graph so far, and the mean
    /// weight it commits to.
    pub lp_values: Vec<f64>,
    pub committed: Vec<f64>,
}

/// The chance of a set of arrivals, and of that set together with each offline vertex being free.
struct State {
    probability: f64,
    available: Vec<f64>,
}

pub(crate) fn profile(
    graph: &Graph,
    arrival: Arrival,
    pass: f64,
    mixed: bool,
    work: &mut WorkBudget,
) -> Option<SecretaryProfile> {
    let (n, offline) = (graph.arrival_count(arrival), graph.offline_count());
    let s = first_active(pass, n);
    let size = graph.edges.len() + graph.online_count() + offline;
    let mut profile = SecretaryProfile {
        edges: vec![0.0; graph.edges.len()],
        available: Vec::new(),
        lp_values: Vec::new(),
        committed: Vec::new(),
    };
    let mut states: IndexMap<Vec<u32>, State, FxBuildHasher> = IndexMap::default();
    states.insert(
        vec![0; graph.online_count()],
        State { probability: 1.0, available: vec![1.0; offline] },
    );
    for t in 1..=n {
        let mut next: IndexMap<Vec<u32>, (State, Option<LpGuide>), FxBuildHasher> =
            IndexMap::default();
        let (mut available, mut lp_value, mut committed) = (vec![0.0; offline], 0.0, 0.0);
        for (counts, state) in &states {
            available.iter_mut().zip(&state.available).for_each(|(sum, part)| *sum += part);
            work.spend(counts.len())?;
            for v in graph.online() {
                let share = match arrival {
                    Arrival::Fixed if v.0 == t - 1 => 1.0,
                    Arrival::Random if counts[v] == 0 => 1.0 / (n + 1 - t) as f64,
                    Arrival::Iid => graph.rates[v] / n as f64,
                    _ => continue,
                };
                work.spend(30 + counts.len() + offline)?;
                let mut counts = counts.clone();
                counts[v] += 1;
                let masses: Vec<f64> = counts.iter().map(|&count| count.into()).collect();
                let (after, guide) = next.entry(counts).or_insert_with(|| {
                    (State { probability: 0.0, available: vec![0.0; offline] }, None)
                });
                after.probability += state.probability * share;
                after
                    .available
                    .iter_mut()
                    .zip(&state.available)
                    .for_each(|(sum, part)| *sum += part * share);
                if t < s {
                    continue;
                }
                if guide.is_none() {
                    work.spend_on_lp(size)?;
                    *guide = Some(LpGuide::solve(graph, &masses, mixed).ok()?);
                }
                let guide = guide.as_ref()?;
                lp_value += state.probability * share * guide.value.value()?;
                for e in graph.edges_of(v) {
                    let edge = graph.edges[e];
                    let commits = share * edge.p * guide.x[e];
                    committed += state.probability * commits * edge.w;
                    profile.edges[e] += commits * state.available[edge.u];
                    after.available[edge.u] -= commits * state.available[edge.u];
                }
            }
        }
        profile.available.push(available);
        profile.lp_values.push(lp_value);
        profile.committed.push(committed);
        states = next.into_iter().map(|(counts, (state, _))| (counts, state)).collect();
    }
    Some(profile)
}
