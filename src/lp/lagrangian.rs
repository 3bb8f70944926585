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
use super::pricing::{Estimate, Oracle, Round};
use super::program::Pattern;
use super::{Effort, larger};
use crate::model::Quantity;
use std::mem::take;
use std::ops::Range;

/// The probes that all passes together may visit. Past it, the answer is a bracket.
const WORK: f64 = 4e9;
// These were tuned on the instances of `make bench`.
const PASSES_A_ROUND: usize = 14;
/// How many rounds an unused pattern is kept.
const KEPT_ROUNDS: u32 = 2;
/// A restart comes once this fraction of all passes so far has been made since the last.
const RESTART_FRACTION: f64 = 0.15;
/// The stiffness is ρ over the typical weight. It starts here, and stays within the two bounds.
const FIRST_STIFFNESS: f64 = 0.3;
const LEAST_STIFFNESS: f64 = 1e-7;
const MOST_STIFFNESS: f64 = 0.5;

/// Where a solve stops even if its gap is still too wide.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub rounds: usize,
    /// In the units of [`WORK`], which also applies.
    pub work: f64,
}

/// The penalty on one offline constraint.
#[derive(Clone, Copy)]
struct Penalty {
    /// π + ρ·(load − 1). Where this is positive, it is the penalty's slope.
    level: f64,
    rho: f64,
}

struct LagrangianSolver<'a> {
    offline: &'a OfflineConstraints<'a>,
    masses: &'a [f64],
    pool: PatternPool,
    penalties: Vec<Penalty>,
    /// The dual variables π.
    multipliers: Vec<f64>,
    /// The sums of the multipliers over the `updates` since the last restart.
    multiplier_sums: Vec<f64>,
    updates: usize,
    multipliers_at_restart: Vec<f64>,
    /// The groups of the pool that have a choice to make.
    open: Vec<Range<usize>>,
    /// How the load of each constraint changes with one unit of the move in hand.
    direction: Vec<(u32, f64)>,
}

impl LagrangianSolver<'_> {
    /// The derivative of the penalised objective in a pattern's mass.
    fn marginal_value(&self, pooled: &PooledPattern) -> f64 {
        self.pool.probes_of(pooled).iter().fold(pooled.value, |net, probe| {
            net - probe.load * larger(0.0, self.penalties[probe.constraint as usize].level)
        })
    }

    /// A line search: how much mass to move along `direction`, where the first unit gains `gain`.
    /// The gain decreases piecewise linearly, with a breakpoint wherever a level crosses 0. The
    /// search ends where the gain is 0, at `most`, or after six pieces.
    fn step_length(&self, mut gain: f64, most: f64) -> f64 {
        let mut moved = 0.0;
        for _ in 0..6 {
            let mut slope = 0.0;
            let mut until = most;
            for &(u, change) in &self.direction {
                let Penalty { level, rho } = self.penalties[u as usize];
                let rate = rho * change;
                let crossing = -level / rate;
                let is_ahead = crossing > moved;
                // A level is positive if it is falling towards 0, or rising away from it.
                if is_ahead == (change < 0.0) {
                    slope += rate * change;
                }
                if is_ahead && crossing < until {
                    until = crossing;
                }
            }
            if gain <= slope * (until - moved) {
                return moved + gain / slope;
            }
            gain -= slope * (until - moved);
            moved = until;
            if moved >= most {
                break;
            }
        }
        moved
    }

    /// Moves mass from the worst pattern that one vertex uses to the best that it knows.
    fn improve(&mut self, group: Range<usize>) {
        let (mut best, mut best_value) = (0, f64::NEG_INFINITY);
        let (mut worst, mut worst_value) = (0, f64::INFINITY);
        for at in group {
            let pooled = &self.pool.patterns[at];
            let value = self.marginal_value(pooled);
            if value > best_value {
                (best, best_value) = (at, value);
            }
            if value < worst_value && pooled.amount > 0.0 {
                (worst, worst_value) = (at, value);
            }
        }
        if best_value <= worst_value {
            return;
        }
        let gaining = self.pool.probes_of(&self.pool.patterns[best]);
        self.direction.clear();
        self.direction.extend(gaining.iter().map(|probe| (probe.constraint, probe.load)));
        // Probes are sorted by constraint, so one walk finds those that the two patterns share.
        let count = self.direction.len();
        let mut at = 0;
        for probe in self.pool.probes_of(&self.pool.patterns[worst]) {
            while at < count && self.direction[at].0 < probe.constraint {
                at += 1;
            }
            if at < count && self.direction[at].0 == probe.constraint {
                self.direction[at].1 -= probe.load
            } else {
                self.direction.push((probe.constraint, -probe.load))
            }
        }
        let most = self.pool.patterns[worst].amount;
        let moved = self.step_length(best_value - worst_value, most).min(most);
        self.pool.patterns[worst].amount -= moved;
        self.pool.patterns[best].amount += moved;
        for &(u, change) in &self.direction {
            let penalty = &mut self.penalties[u as usize];
            penalty.level += penalty.rho * change * moved;
        }
    }

    /// Sets each π to its penalty's slope, and adds the current point to the running sums.
    fn update_multipliers(&mut self) {
        for (penalty, multiplier) in self.penalties.iter_mut().zip(&mut self.multipliers) {
            let slope = larger(0.0, penalty.level);
            penalty.level += slope - *multiplier;
            *multiplier = slope;
        }
        for (sum, multiplier) in self.multiplier_sums.iter_mut().zip(&self.multipliers) {
            *sum += multiplier;
        }
        for pooled in &mut self.pool.patterns {
            pooled.amount_sum += pooled.amount;
        }
        self.updates += 1;
    }

    /// Masses and multipliers circle round the optimum, so their averages lie much closer to it.
    /// Returns how far the multipliers have moved since the last restart, for each unit that the
    /// masses have.
    fn restart_at_the_average(&mut self, scales: &[f64]) -> f64 {
        let updates = take(&mut self.updates) as f64;
        let mut primal_squares = 0.0;
        for pooled in &mut self.pool.patterns {
            pooled.amount = take(&mut pooled.amount_sum) / updates;
            let moved = pooled.amount - pooled.amount_at_restart;
            primal_squares += moved * moved;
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

    /// Adds each vertex's best pattern at `dual_values`, drops those long unused, and returns the
    /// upper bound that this proves.
    fn generate_columns(&mut self, oracle: &mut dyn Oracle, dual_values: &[f64]) -> f64 {
        let old = take(&mut self.pool);
        self.pool.patterns.reserve(old.patterns.len() + old.groups.len());
        self.pool.probes.reserve(old.probes.len() * 2);
        let mut bound: f64 = dual_values.iter().sum();
        let mut pattern = Pattern::new();
        self.open.clear();
        for (v, group) in old.groups.iter().cloned() {
            let best = oracle.best(self.offline, v, dual_values, &mut pattern);
            bound += self.masses[v] * best;
            let first = self.pool.patterns.len();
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
                    self.pool.push(kept, probes.iter().copied());
                }
            }
            if is_new {
                self.pool.push_pattern(self.offline, &pattern, 0.0);
            }
            let end = self.pool.patterns.len();
            self.pool.groups.push((v, first..end));
            if is_new || choices > 1 {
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
    budget: Budget,
    start: Option<&Estimate>,
) -> Estimate {
    let count = offline.count();
    let scales = dual_scales(offline);
    let mut solver = LagrangianSolver {
        offline,
        masses,
        pool: PatternPool::starting(offline, masses, start.map_or(&[], |start| &start.uses)),
        penalties: vec![Penalty { level: 0.0, rho: 0.0 }; count],
        multipliers: start.map_or_else(|| vec![0.0; count], |start| start.dual_values.clone()),
        multiplier_sums: vec![0.0; count],
        updates: 0,
        multipliers_at_restart: vec![0.0; count],
        open: Vec::new(),
        direction: Vec::new(),
    };
    let (mut low, mut best_pool) = (0.0, PatternPool::default());
    let (mut high, mut best_dual_values) = (f64::INFINITY, Vec::new());
    let mut history: Vec<Round> = Vec::new();
    let mut work = 0.0;
    let mut stiffness = FIRST_STIFFNESS;
    while work < WORK.min(budget.work) && history.len() < budget.rounds {
        let loads = solver.pool.loads(count);
        for (u, penalty) in solver.penalties.iter_mut().enumerate() {
            penalty.rho = stiffness * scales[u];
            penalty.level = solver.multipliers[u] + penalty.rho * (loads[u] - 1.0);
        }
        let mut lists = 0;
        let mut value = 0.0;
        for pooled in solver.pool.patterns.iter().filter(|pooled| pooled.earns()) {
            lists += 1;
            value += pooled.value * solver.pool.feasible_amount(pooled, &loads);
        }
        if value > low {
            (low, best_pool) = (value, solver.pool.clone());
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
        let passes = PASSES_A_ROUND.min(history.len());
        for _ in 0..passes {
            for at in 0..solver.open.len() {
                solver.improve(solver.open[at].clone());
            }
            solver.update_multipliers();
        }
        if solver.updates as f64 >= RESTART_FRACTION * (history.len() * PASSES_A_ROUND) as f64 {
            // ρ follows the balance between how far the dual variables and the masses still move.
            let balance = 10.0 * solver.restart_at_the_average(&scales);
            if balance.is_normal() {
                stiffness *= libm::pow(balance / stiffness, 0.3);
                stiffness = stiffness.clamp(LEAST_STIFFNESS, MOST_STIFFNESS);
            }
        }
        work += (passes * solver.pool.probes.len() + 10 * offline.graph.edges.len() + 5_000) as f64;
    }
    let uses = best_pool.feasible_solution(offline);
    Estimate { uses, dual_values: best_dual_values, low, high, history }
}
