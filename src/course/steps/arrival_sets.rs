//! Algorithm 7 analysed backwards, by a recursion over the sets of online vertices.
//!
//! What an arrival commits to depends on the set that has arrived, and not on its order. Given that
//! set, each member is equally likely to have come last, and the others are again in random order.
//! So the probability that a vertex is available after a set is an average over the sets with one
//! member less.

use crate::course::prelude::*;
use crate::model::Refusal;
use crate::run::Step;
use rustc_hash::FxHashMap;

/// Algorithm 7 seen backwards: for every set of arrivals, as bits, the z of its LP.
pub(crate) struct ArrivalSets<'a> {
    scenario: &'a Scenario<'a>,
    pub z: Vec<Vec<f64>>,
}

impl<'a> ArrivalSets<'a> {
    /// Solves one LP for each non-empty set of online vertices.
    pub fn new(scenario: &'a Scenario) -> Result<Self, Refusal> {
        let masses = |set: usize| {
            scenario.graph.online().map(|v| (set >> v.0 & 1) as f64).collect::<Vec<_>>()
        };
        let mut z = vec![vec![0.0; scenario.graph.edges.len()]];
        for set in 1..1 << scenario.graph.online_count() {
            z.push(scenario.flow_of(&masses(set))?.z);
        }
        Ok(Self { scenario, z })
    }

    /// The online vertices in a set.
    pub fn members(&self, set: usize) -> impl Iterator<Item = Online> + use<> {
        self.scenario.graph.online().filter(move |v| set >> v.0 & 1 == 1)
    }

    /// Every set with so many members.
    pub fn of_size(&self, size: usize) -> impl Iterator<Item = usize> + use<> {
        (0..self.z.len()).filter(move |set| set.count_ones() as usize == size)
    }

    /// The expectation of `value` on a uniformly random set of this size.
    pub fn expectation(&self, size: usize, value: impl Fn(usize) -> f64) -> f64 {
        self.of_size(size).map(value).sum::<f64>() / self.of_size(size).count() as f64
    }

    /// The probability that `v` commits to `u`, if it is the last of the set to arrive.
    pub fn commits(&self, set: usize, u: Offline, v: Online) -> f64 {
        self.scenario.graph.find_edge(u, v).map_or(0.0, |e| self.z[set][e])
    }

    /// The probability that the last of the set to arrive commits to `u`.
    pub fn last_commits(&self, set: usize, u: Offline) -> f64 {
        self.members(set).map(|v| self.commits(set, u, v)).sum::<f64>()
            / f64::from(set.count_ones())
    }

    /// For each set and offline vertex, the probability that it is available once that set has
    /// arrived in a random order. Arrival `s` is the first to probe.
    pub fn available(&self, s: usize) -> Vec<Vec<f64>> {
        let mut available: Vec<Vec<f64>> = Vec::new();
        for set in 0..self.z.len() {
            let size = set.count_ones() as usize;
            let after = |u: Offline| {
                self.members(set)
                    .map(|v| (1.0 - self.commits(set, u, v)) * available[set ^ 1 << v.0][u])
                    .sum::<f64>()
                    / size as f64
            };
            available.push(
                self.scenario
                    .graph
                    .offline()
                    .map(|u| if size < s { 1.0 } else { after(u) })
                    .collect(),
            );
        }
        available
    }
}

/// Whether arrival `k` commits to `u` as often as the LP of the first `k` arrivals says, among the
/// runs that share that set and agree on which later arrivals commit to `u`. Those groups are
/// small, so all runs are also pooled.
pub(crate) fn commits_as_predicted(sets: &ArrivalSets, runs: &[Run], k: usize, u: Offline) -> bool {
    let mut groups: FxHashMap<[usize; 2], [f64; 2]> = FxHashMap::default();
    for run in runs {
        let is_commitment = |step: Step| match step {
            Step::Probe(e, how) => sets.scenario.graph.edges[e].u == u && COMMITS.contains(&how),
            _ => false,
        };
        // A bit for each turn that commits to `u`.
        let turns = run
            .events
            .iter()
            .filter(|event| is_commitment(event.step))
            .fold(0, |bits, event| bits | 1 << event.turn);
        let [count, commitments] = groups.entry([first_arrivals(run, k), turns >> k]).or_default();
        *count += 1.0;
        *commitments += (turns >> (k - 1) & 1) as f64;
    }
    let total = runs.len() as f64;
    let pooled: f64 = groups.values().map(|[_, commitments]| commitments).sum();
    is_plausible(pooled / total, total, sets.expectation(k, |set| sets.last_commits(set, u)))
        && groups.iter().all(|(&[set, _], &[count, commitments])| {
            is_plausible(commitments / count, count, sets.last_commits(set, u))
        })
}

/// The set Vₖ, as bits.
pub(crate) fn first_arrivals(run: &Run, k: usize) -> usize {
    run.turns[..k].iter().fold(0, |set, turn| set | 1 << turn.arriver.v.0)
}
