//! The inner problem of the augmented Lagrangian: the objective less a penalty on each offline
//! constraint, which each online vertex improves by moving mass among its known patterns.

use super::larger;
use super::pattern_pool::{PatternPool, PooledPattern};
use std::mem::take;
use std::ops::Range;

/// The penalty on one offline constraint.
#[derive(Clone, Copy)]
pub(super) struct Penalty {
    /// π + ρ·(load − 1). Where this is positive, it is the penalty's slope.
    pub level: f64,
    pub rho: f64,
}

/// A solution, with the penalties that its loads give.
pub(super) struct Penalised {
    pub pool: PatternPool,
    pub penalties: Vec<Penalty>,
    /// How the load of each constraint changes with one unit of the move in hand.
    direction: Vec<(u32, f64)>,
    ranked: Vec<(f64, usize)>,
}

impl Penalised {
    /// Starts without any penalty on the `count` constraints.
    pub fn new(pool: PatternPool, count: usize) -> Self {
        let penalties = vec![Penalty { level: 0.0, rho: 0.0 }; count];
        Self { pool, penalties, direction: Vec::new(), ranked: Vec::new() }
    }

    /// The derivative of the penalised objective in a pattern's mass.
    pub fn marginal_value(&self, pooled: &PooledPattern) -> f64 {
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
    pub fn improve(&mut self, group: Range<usize>) {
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
        self.shift(worst, best, best_value - worst_value);
    }

    /// Pairs the worst pattern in use with the best, the next worst with the next best, and so on,
    /// and moves mass within each pair.
    pub fn improve_in_pairs(&mut self, group: Range<usize>) {
        if group.len() <= 4 {
            return self.improve(group);
        }
        let mut ranked = take(&mut self.ranked);
        self.rank(group, &mut ranked);
        let mut rest = ranked.iter().map(|&(_, at)| at);
        while let Some(worst) = rest.find(|&at| self.pool.patterns[at].amount > 0.0)
            && let Some(best) = rest.next_back()
        {
            let [from, to] = [worst, best].map(|at| self.marginal_value(&self.pool.patterns[at]));
            self.shift(worst, best, to - from);
        }
        self.ranked = ranked;
    }

    /// Fills `ranked` with these patterns by increasing marginal value.
    pub fn rank(&self, patterns: impl Iterator<Item = usize>, ranked: &mut Vec<(f64, usize)>) {
        ranked.clear();
        ranked.extend(patterns.map(|at| (self.marginal_value(&self.pool.patterns[at]), at)));
        ranked.sort_unstable_by(|(a, _), (b, _)| a.total_cmp(b));
    }

    /// Moves mass between two patterns of one vertex for as long as that pays. The first unit
    /// gains `gain`.
    #[inline]
    pub fn shift(&mut self, worst: usize, best: usize, gain: f64) {
        if gain <= 0.0 {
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
        let moved = self.step_length(gain, most).min(most);
        self.pool.patterns[worst].amount -= moved;
        self.pool.patterns[best].amount += moved;
        for &(u, change) in &self.direction {
            let penalty = &mut self.penalties[u as usize];
            penalty.level += penalty.rho * change * moved;
        }
    }
}
