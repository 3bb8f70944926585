//! The solver for large graphs: an augmented Lagrangian (the method of multipliers) over the
//! offline constraints, with column generation.
//!
//! Each constraint of an offline vertex is replaced by a penalty, whose slope is
//! max(0, π + ρ·(load − 1)). In a pass, each online vertex in turn moves mass from the worst
//! pattern that it uses to the best that it knows, for as long as the penalised objective
//! increases. After each pass the dual variable π takes the value of that slope, and after every
//! few passes the oracle is asked for new patterns.
//!
//! Each such round proves a bracket, however far the method is from converging. The solution,
//! scaled down where it overloads a vertex, is feasible and gives a lower bound. The dual variables
//! π ≥ 0 with the oracle's values are feasible in the dual, and give an upper bound.

use super::offline_constraints::OfflineConstraints;
use super::pattern_pool::{PatternPool, PooledPattern};
use super::penalised::Penalised;
use super::pricing::{Estimate, Oracle, Round};
use super::program::Pattern;
use super::{Effort, larger};
use crate::model::{Graph, Online, Quantity};
use std::mem::take;
use std::ops::Range;

/// The probes that all passes together may visit. Past it, the answer is a bracket.
const WORK: f64 = 4e9;
// These were tuned on the instances of `make bench`.
const PASSES_A_ROUND: usize = 14;
/// How many rounds an unused pattern is kept.
const KEPT_ROUNDS: u32 = 2;
/// The stiffness is ρ over the typical weight. It stays within these two bounds.
const LEAST_STIFFNESS: f64 = 1e-7;
const MOST_STIFFNESS: f64 = 0.5;
/// In batches, a vertex asks the oracle once more a round for each so many of its edges.
const EDGES_PER_ALTERNATIVE: usize = 8;
/// A dual variable that has moved one way for a whole round has far to go. Its ρ then grows by the
/// first factor, and otherwise it falls back by the second.
const BOOST: (f64, f64) = (1.5, 0.7);
const MOST_BOOST: f64 = 1e3;

/// Types count as heavy if they arrive this many times on average.
const HEAVY_MASS: f64 = 4.0;

/// How much one online vertex does in a pass and in a round.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// One move a pass and one new pattern a round, which suits vertices that arrive about once.
    /// Saved runs follow the optimum that this finds, so it must not change.
    Singly,
    /// Many of each. A type that arrives often needs as many patterns as it has edges, and
    /// constraints of very different sizes each need their own ρ.
    InBatches,
}

struct Tuning {
    first_stiffness: f64,
    /// The stiffness that is aimed for, over the balance that a restart finds.
    stiffness_per_balance: f64,
    /// A restart comes once this fraction of all passes so far has been made since the last.
    restart_fraction: f64,
}

impl Pace {
    /// The pace that suits the LP in which `v` arrives `merged[v]` times.
    pub fn best(graph: &Graph, merged: &[f64]) -> Pace {
        let types = merged.iter().filter(|&&mass| mass > 0.0).count();
        let is_heavy = merged.iter().sum::<f64>() >= HEAVY_MASS * types as f64;
        let is_wider = !graph.rules().is_at_most_a_log();
        if is_heavy || is_wider { Pace::InBatches } else { Pace::Singly }
    }

    fn tuning(self) -> Tuning {
        match self {
            Pace::Singly => {
                Tuning { first_stiffness: 0.3, stiffness_per_balance: 10.0, restart_fraction: 0.15 }
            }
            Pace::InBatches => {
                Tuning { first_stiffness: 0.1, stiffness_per_balance: 0.4, restart_fraction: 0.1 }
            }
        }
    }
}

/// Where a solve stops even if its gap is still too wide.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub rounds: usize,
    /// In the units of [`WORK`], which also applies.
    pub work: f64,
}

struct LagrangianSolver<'a> {
    offline: &'a OfflineConstraints<'a>,
    masses: &'a [f64],
    pace: Pace,
    inner: Penalised,
    /// The dual variables π.
    multipliers: Vec<f64>,
    /// The sums of the multipliers over the `updates` since the last restart.
    multiplier_sums: Vec<f64>,
    updates: usize,
    multipliers_at_restart: Vec<f64>,
    /// The groups of the pool that have a choice to make.
    open: Vec<Range<usize>>,
    /// How far each multiplier has moved in this round, up and down together.
    travelled: Vec<f64>,
    /// The factor on each constraint's ρ.
    boosts: Vec<f64>,
    /// The probes and edges visited so far, in the units of [`WORK`].
    work: f64,
}

impl LagrangianSolver<'_> {
    /// Sets each π to its penalty's slope, and adds the current point to the running sums.
    fn update_multipliers(&mut self) {
        let multipliers = self.multipliers.iter_mut().zip(&mut self.travelled);
        for (penalty, (multiplier, travelled)) in self.inner.penalties.iter_mut().zip(multipliers) {
            let slope = larger(0.0, penalty.level);
            penalty.level += slope - *multiplier;
            *travelled += (slope - *multiplier).abs();
            *multiplier = slope;
        }
        for (sum, multiplier) in self.multiplier_sums.iter_mut().zip(&self.multipliers) {
            *sum += multiplier;
        }
        for pooled in &mut self.inner.pool.patterns {
            pooled.amount_sum += pooled.amount;
        }
        self.updates += 1;
    }

    /// Makes this many passes over the vertices that have a choice.
    fn make_passes(&mut self, passes: usize) {
        let before = self.multipliers.clone();
        self.travelled.fill(0.0);
        for _ in 0..passes {
            for group in self.open.iter().cloned() {
                match self.pace {
                    Pace::Singly => self.inner.improve(group),
                    Pace::InBatches => self.inner.improve_in_pairs(group),
                }
            }
            self.update_multipliers();
        }
        self.work += (passes * self.inner.pool.probes.len()
            + 10 * self.offline.graph.edges.len()
            + 5_000) as f64;
        if self.pace == Pace::InBatches && passes == PASSES_A_ROUND {
            for (at, boost) in self.boosts.iter_mut().enumerate() {
                let is_one_way =
                    (self.multipliers[at] - before[at]).abs() > 0.999 * self.travelled[at];
                *boost =
                    (*boost * if is_one_way { BOOST.0 } else { BOOST.1 }).clamp(1.0, MOST_BOOST);
            }
        }
    }

    /// Masses and multipliers circle round the optimum, so their averages lie much closer to it.
    /// Returns how far the multipliers have moved since the last restart, for each unit that the
    /// masses have. In batches a mass is measured by its loads, since it may be of any size.
    fn restart_at_the_average(&mut self, scales: &[f64]) -> f64 {
        let updates = take(&mut self.updates) as f64;
        let mut primal_squares = 0.0;
        let PatternPool { patterns, probes, .. } = &mut self.inner.pool;
        for pooled in patterns {
            pooled.amount = take(&mut pooled.amount_sum) / updates;
            let moved = pooled.amount - pooled.amount_at_restart;
            let own = &probes[pooled.probes.start as usize..pooled.probes.end as usize];
            let size = match self.pace {
                Pace::Singly => 1.0,
                Pace::InBatches => own.iter().map(|probe| probe.load * probe.load).sum(),
            };
            primal_squares += moved * moved * size;
            pooled.amount_at_restart = pooled.amount;
        }
        let mut dual_squares = 0.0;
        for (u, multiplier) in self.multipliers.iter_mut().enumerate() {
            *multiplier = take(&mut self.multiplier_sums[u]) / updates;
            let moved = (*multiplier - self.multipliers_at_restart[u]) / scales[u];
            dual_squares += moved * moved;
            self.multipliers_at_restart[u] = *multiplier;
        }
        f64::sqrt(dual_squares / primal_squares)
    }

    /// Gives `v`, whose patterns are those of the pool from `first` on, some more. Each is the best
    /// at the penalties' slopes, and takes mass at once. That raises its slopes, so the next differs.
    fn add_alternatives(
        &mut self,
        oracle: &mut dyn Oracle,
        v: Online,
        first: usize,
        slopes: &mut [f64],
    ) {
        let (inner, edges) = (&mut self.inner, self.offline.graph.star(v).edges);
        let count = (self.masses[v] as usize).min(edges.len() / EDGES_PER_ALTERNATIVE);
        if count == 0 {
            return;
        }
        let (mut donors, mut pattern, mut repeats) = (Vec::new(), Pattern::new(), 0);
        let is_used = |inner: &Penalised, at: usize| inner.pool.patterns[at].amount > 0.0;
        inner
            .rank((first..inner.pool.patterns.len()).filter(|&at| is_used(inner, at)), &mut donors);
        for turn in 0..count {
            donors.retain(|&(_, at)| is_used(inner, at));
            let Some(place) = turn.checked_rem(donors.len()) else { break };
            let (_, donor) = donors[place];
            for at in edges.iter().flat_map(|edge| self.offline.of(edge.u)) {
                slopes[at] = larger(0.0, inner.penalties[at].level);
            }
            let value = oracle.best(self.offline, v, slopes, &mut pattern);
            self.work += (10 * edges.len() + inner.pool.patterns.len() - first) as f64;
            let gain = value - inner.marginal_value(&inner.pool.patterns[donor]);
            if gain <= 1e-12 * value {
                break;
            }
            inner.pool.push_pattern(self.offline, &pattern, 0.0);
            let known = inner.pool.drop_last_if_known(first);
            inner.shift(donor, known.unwrap_or(inner.pool.patterns.len() - 1), gain);
            repeats += usize::from(known.is_some());
            if repeats == 2 {
                break;
            }
        }
    }

    /// Adds each vertex's best pattern at `dual_values`, drops those long unused, and returns the
    /// upper bound that this proves.
    fn generate_columns(&mut self, oracle: &mut dyn Oracle, dual_values: &[f64]) -> f64 {
        let old = take(&mut self.inner.pool);
        self.inner.pool.patterns.reserve(old.patterns.len() + old.groups.len());
        self.inner.pool.probes.reserve(old.probes.len() * 2);
        let mut bound: f64 = dual_values.iter().sum();
        let mut pattern = Pattern::new();
        let mut slopes = dual_values.to_vec();
        self.open.clear();
        for (v, group) in old.groups.iter().cloned() {
            let best = oracle.best(self.offline, v, dual_values, &mut pattern);
            bound += self.masses[v] * best;
            let first = self.inner.pool.patterns.len();
            let mut is_new = best > 0.0;
            let mut choices = 0;
            for (at, pooled) in old.patterns[group].iter().enumerate() {
                let probes = old.probes_of(pooled);
                let reduced_value = probes.iter().fold(pooled.value, |net, probe| {
                    net - probe.load * dual_values[probe.constraint as usize]
                });
                let is_best = reduced_value >= best - 1e-12 * pooled.value;
                let is_used = pooled.amount > 0.0 || pooled.amount_sum > 0.0;
                let idle = if is_used || is_best { 0 } else { pooled.idle + 1 };
                is_new &= !is_best;
                choices += usize::from(idle <= KEPT_ROUNDS);
                if at == 0 || idle <= KEPT_ROUNDS {
                    let kept = PooledPattern { idle, ..pooled.clone() };
                    self.inner.pool.push(kept, probes.iter().copied());
                }
            }
            if is_new {
                self.inner.pool.push_pattern(self.offline, &pattern, 0.0);
            }
            let has_choice = is_new || choices > 1;
            if has_choice && self.pace == Pace::InBatches {
                self.add_alternatives(oracle, v, first, &mut slopes);
            }
            let end = self.inner.pool.patterns.len();
            self.inner.pool.groups.push((v, first..end));
            if has_choice {
                self.open.push(first..end);
            }
        }
        bound
    }
}

/// What using up each constraint typically earns, which is the scale of its dual variable.
fn dual_scales(offline: &OfflineConstraints) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); offline.count()];
    for edge in &offline.graph.edges {
        for (at, load) in offline.loads(edge, 1.0) {
            sums[at].0 += edge.gain();
            sums[at].1 += load;
        }
    }
    sums.into_iter().map(|(gain, load)| if gain > 0.0 { gain / load } else { 1.0 }).collect()
}

/// The best solution and the best dual variables of all rounds, which go on until the gap meets
/// `effort` or the budget is spent. They begin at `start`, or else at 0.
pub(super) fn solve(
    offline: &OfflineConstraints,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    effort: &Effort,
    pace: Pace,
    budget: Budget,
    start: Option<&Estimate>,
) -> Estimate {
    let count = offline.count();
    let scales = dual_scales(offline);
    let pool = PatternPool::starting(offline, masses, start.map_or(&[], |start| &start.uses));
    let mut solver = LagrangianSolver {
        offline,
        masses,
        pace,
        inner: Penalised::new(pool, count),
        multipliers: start.map_or_else(|| vec![0.0; count], |start| start.dual_values.clone()),
        multiplier_sums: vec![0.0; count],
        updates: 0,
        multipliers_at_restart: vec![0.0; count],
        open: Vec::new(),
        travelled: vec![0.0; count],
        boosts: vec![1.0; count],
        work: 0.0,
    };
    let (mut low, mut best_pool) = (0.0, PatternPool::default());
    let (mut high, mut best_dual_values) = (f64::INFINITY, Vec::new());
    let mut history: Vec<Round> = Vec::new();
    let tuning = pace.tuning();
    let mut stiffness = tuning.first_stiffness;
    while solver.work < WORK.min(budget.work) && history.len() < budget.rounds {
        let loads = solver.inner.pool.loads(count);
        for (u, penalty) in solver.inner.penalties.iter_mut().enumerate() {
            penalty.rho = stiffness * scales[u] * solver.boosts[u];
            penalty.level = solver.multipliers[u] + penalty.rho * (loads[u] - 1.0);
        }
        let mut lists = 0;
        let mut value = 0.0;
        for pooled in solver.inner.pool.patterns.iter().filter(|pooled| pooled.earns()) {
            lists += 1;
            value += pooled.value * solver.inner.pool.feasible_amount(pooled, &loads);
        }
        if value > low {
            (low, best_pool) = (value, solver.inner.pool.clone());
        }
        let dual_values = solver.multipliers.clone();
        let bound = solver.generate_columns(oracle, &dual_values);
        if bound < high || history.is_empty() {
            (high, best_dual_values) = (bound, dual_values);
        }
        history.push(Round { low, high, lists });
        if effort.is_met(low, high) {
            break;
        }
        (effort.progress)(Quantity::certified(low, high));
        solver.make_passes(PASSES_A_ROUND.min(history.len()));
        if solver.updates as f64
            >= tuning.restart_fraction * (history.len() * PASSES_A_ROUND) as f64
        {
            // ρ follows the balance between how far the dual variables and the masses still move.
            let balance = tuning.stiffness_per_balance * solver.restart_at_the_average(&scales);
            if balance.is_normal() {
                stiffness *= libm::pow(balance / stiffness, 0.3);
                stiffness = stiffness.clamp(LEAST_STIFFNESS, MOST_STIFFNESS);
            }
        }
    }
    let uses = best_pool.feasible_solution(offline);
    Estimate { uses, dual_values: best_dual_values, low, high, history }
}
