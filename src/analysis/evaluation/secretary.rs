//! The exact law of Algorithm 7: one LP for each set of arrivals that can occur.
//!
//! This is a forward recursion over the sets of arrivals. The LP solution depends only on the set,
//! and a commitment does not depend on which offline vertices are available. So it is enough to
//! carry, for each set and each offline vertex, the probability that the set occurs and the vertex
//! is available.

use super::WorkBudget;
use crate::model::{Arrival, Graph};
use crate::run::LpGuide;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The first arrival, counted from 1, that is not passed: the least t with t ≥ αn.
pub(crate) fn first_active(pass: f64, arrivals: usize) -> usize {
    ((pass * arrivals as f64 - 1e-9).ceil() as usize).max(1)
}

/// Lemma 6.3, corrected: a lower bound on the probability that u is available at arrival `t`, where
/// `s` is the first one not passed.
pub(crate) fn available_bound(s: usize, t: usize) -> f64 {
    if t <= s { 1.0 } else { (s - 1) as f64 / (t - 1) as f64 }
}

/// The competitive ratio that Theorem 6.2 guarantees for `n` arrivals.
pub(crate) fn finite_guarantee(pass: f64, n: usize) -> f64 {
    let s = first_active(pass, n);
    (s..=n).fold(0.0, |sum, t| sum + available_bound(s, t)) / n.max(1) as f64
}

/// What Algorithm 7 does in expectation, edge by edge and arrival by arrival.
pub(crate) struct SecretaryProfile {
    /// Each edge's probability of being matched.
    pub edges: Vec<f64>,
    /// For each arrival, each offline vertex's probability of being available when it comes.
    pub available: Vec<Vec<f64>>,
    /// For each arrival, the expected LP value of the graph so far, or 0 if it is passed.
    pub lp_values: Vec<f64>,
    /// For each arrival, the expected weight that it commits to.
    pub committed: Vec<f64>,
}

/// The probability of a set of arrivals, and of that set together with each offline vertex being
/// available.
struct SetLaw {
    probability: f64,
    available: Vec<f64>,
}

/// Runs the recursion, with LP-mixed if `mixed`. `None` if it exceeds the budget or an LP fails.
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
    // A set of arrivals is keyed by how often each online vertex is in it.
    let mut states: IndexMap<Vec<u32>, SetLaw, FxBuildHasher> = IndexMap::default();
    states.insert(
        vec![0; graph.online_count()],
        SetLaw { probability: 1.0, available: vec![1.0; offline] },
    );
    for t in 1..=n {
        let mut next: IndexMap<Vec<u32>, (SetLaw, Option<LpGuide>), FxBuildHasher> =
            IndexMap::default();
        let (mut available, mut lp_value, mut committed) = (vec![0.0; offline], 0.0, 0.0);
        for (counts, state) in &states {
            for (sum, part) in available.iter_mut().zip(&state.available) {
                *sum += part;
            }
            work.spend(counts.len())?;
            for v in graph.online() {
                let p_next = match arrival {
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
                    (SetLaw { probability: 0.0, available: vec![0.0; offline] }, None)
                });
                after.probability += state.probability * p_next;
                for (sum, part) in after.available.iter_mut().zip(&state.available) {
                    *sum += part * p_next;
                }
                if t < s {
                    continue;
                }
                if guide.is_none() {
                    work.spend_on_lp(size)?;
                    *guide = Some(LpGuide::solve(graph, &masses, mixed).ok()?);
                }
                let guide = guide.as_ref()?;
                lp_value += state.probability * p_next * guide.value.value()?;
                for e in graph.edges_of(v) {
                    let edge = graph.edges[e];
                    let commits = p_next * edge.p * guide.x[e];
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
