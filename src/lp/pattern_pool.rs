//! The columns that the augmented Lagrangian works with, stored flat for its inner loops.

use super::larger;
use super::offline_constraints::OfflineConstraints;
use super::pricing::PatternUse;
use super::program::Pattern;
use crate::model::{EdgeId, Online};
use std::ops::Range;

/// What one probe of a pattern uses of one offline constraint.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct PooledProbe {
    pub constraint: u32,
    /// Its place in the order of probing.
    place: u32,
    /// The share of the constraint, for one unit of mass.
    pub load: f64,
}

/// A pattern, with the mass that the current solution gives it.
#[derive(Clone)]
pub(super) struct PooledPattern {
    /// The expected weight that one unit of mass earns.
    pub value: f64,
    pub amount: f64,
    /// The sum of `amount` over the updates since the last restart.
    pub amount_sum: f64,
    pub amount_at_restart: f64,
    /// Where its probes are in [`PatternPool::probes`]. They are sorted by constraint.
    pub probes: Range<u32>,
    /// For how many rounds it has gone unused.
    pub idle: u32,
}

impl PooledPattern {
    /// Whether it adds anything to the objective.
    pub fn earns(&self) -> bool {
        self.amount > 0.0 && self.value > 0.0
    }
}

/// The patterns known so far. Their amounts satisfy each mass constraint with equality, but may
/// violate the offline constraints.
#[derive(Clone, Default)]
pub(super) struct PatternPool {
    pub patterns: Vec<PooledPattern>,
    pub probes: Vec<PooledProbe>,
    /// Each vertex's range of `patterns`, which starts with the empty pattern.
    pub groups: Vec<(Online, Range<usize>)>,
}

impl PatternPool {
    /// The solution `uses`, which must be sorted by vertex. All other mass is on the empty
    /// patterns.
    pub fn starting(offline: &OfflineConstraints, masses: &[f64], mut uses: &[PatternUse]) -> Self {
        let graph = offline.graph;
        let mut pool = PatternPool::default();
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            let first = pool.patterns.len();
            let (uses_of_v, later) = uses.split_at(uses.partition_point(|used| used.v <= v));
            uses = later;
            let unused = uses_of_v.iter().fold(masses[v], |rest, used| rest - used.amount);
            pool.push_pattern(offline, &[], larger(0.0, unused));
            for used in uses_of_v {
                pool.push_pattern(offline, &used.pattern, used.amount);
            }
            pool.groups.push((v, first..pool.patterns.len()));
        }
        pool
    }

    /// The probes of a pattern in this pool, sorted by constraint.
    #[inline]
    pub fn probes_of(&self, pooled: &PooledPattern) -> &[PooledProbe] {
        &self.probes[pooled.probes.start as usize..pooled.probes.end as usize]
    }

    /// Appends `pooled`, with `probes` in place of those that it refers to.
    pub fn push(&mut self, pooled: PooledPattern, probes: impl Iterator<Item = PooledProbe>) {
        let start = self.probes.len() as u32;
        self.probes.extend(probes);
        self.probes[start as usize..].sort_by_key(|probe| probe.constraint);
        self.patterns.push(PooledPattern { probes: start..self.probes.len() as u32, ..pooled });
    }

    /// Appends a new pattern with mass `amount`. The caller keeps `groups` up to date.
    pub fn push_pattern(
        &mut self,
        offline: &OfflineConstraints,
        pattern: &[(EdgeId, f64)],
        amount: f64,
    ) {
        let graph = offline.graph;
        let pooled = PooledPattern {
            value: pattern.iter().map(|&(e, x)| graph.edges[e].gain() * x).sum(),
            amount,
            amount_sum: 0.0,
            amount_at_restart: 0.0,
            probes: 0..0,
            idle: 0,
        };
        let probes = pattern.iter().zip(0..).flat_map(|(&(e, x), place)| {
            let loads = offline.loads(&graph.edges[e], x);
            loads.map(move |(at, load)| PooledProbe { constraint: at as u32, place, load })
        });
        self.push(pooled, probes);
    }

    /// If the last pattern repeats one from `first` on, removes it and returns that one's place.
    pub fn drop_last_if_known(&mut self, first: usize) -> Option<usize> {
        let (last, earlier) = self.patterns.split_last()?;
        let is_same = |other: &PooledPattern| {
            other.value == last.value && self.probes_of(other) == self.probes_of(last)
        };
        let known = first + earlier[first..].iter().position(is_same)?;
        self.probes.truncate(last.probes.start as usize);
        self.patterns.pop();
        Some(known)
    }

    /// The left side of each offline constraint.
    pub fn loads(&self, constraint_count: usize) -> Vec<f64> {
        let mut loads = vec![0.0; constraint_count];
        for pooled in self.patterns.iter().filter(|pooled| pooled.amount > 0.0) {
            for probe in self.probes_of(pooled) {
                loads[probe.constraint as usize] += pooled.amount * probe.load;
            }
        }
        loads
    }

    /// A pattern's mass, divided by the largest overload among its constraints. Together these
    /// amounts satisfy every offline constraint.
    pub fn feasible_amount(&self, pooled: &PooledPattern, loads: &[f64]) -> f64 {
        let probes = self.probes_of(pooled).iter();
        pooled.amount
            / probes.fold(1.0, |worst, probe| larger(worst, loads[probe.constraint as usize]))
    }

    /// The current solution, scaled down by [`Self::feasible_amount`].
    pub fn feasible_solution(&self, offline: &OfflineConstraints) -> Vec<PatternUse> {
        let loads = self.loads(offline.count());
        let mut uses = Vec::new();
        for (v, group) in self.groups.iter().cloned() {
            for pooled in self.patterns[group].iter().filter(|pooled| pooled.earns()) {
                let pattern = self.pattern(offline, v, pooled);
                uses.push(PatternUse { v, pattern, amount: self.feasible_amount(pooled, &loads) });
            }
        }
        uses
    }

    /// A pattern of `v` as edges, in the order of probing.
    fn pattern(&self, offline: &OfflineConstraints, v: Online, pooled: &PooledPattern) -> Pattern {
        let mut probes = self.probes_of(pooled).to_vec();
        probes.sort_by_key(|probe| probe.place);
        let as_edge = |probe: PooledProbe| {
            let at = probe.constraint as usize;
            let e = offline.graph.find_edge(offline.vertex_starting_at(at)?, v)?;
            Some((e, probe.load / offline.load(at, &offline.graph.edges[e])))
        };
        probes.into_iter().filter_map(as_edge).collect()
    }
}
