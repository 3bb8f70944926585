//! The solver for large graphs: an augmented Lagrangian over the capacity rows, with generated
//! columns.
//!
//! An offline vertex charges max(0, π + ρ·(load − 1)). Each online vertex in turn moves mass from
//! the worst pattern it uses to the best it knows, as far as pays. After each pass π takes the
//! value of the charge, and every few passes the oracle is asked for new patterns. Each of those
//! rounds proves a bracket, so it can stop at any gap.

use super::pricing::{Estimate, Oracle, Round};
use super::program::Pattern;
use super::{Effort, larger};
use crate::model::{EdgeId, Graph, Offline, Online, Quantity};
use std::ops::Range;

/// The entries that all passes together may visit. Past it, the answer is a bracket.
const WORK: f64 = 4e9;
// These were tuned on the instances of `make bench`.
const PASSES_A_ROUND: usize = 14;
/// How many rounds an unused pattern is kept.
const KEPT_ROUNDS: u32 = 2;
/// A restart comes once this share of all passes so far has been made since the last.
const RESTART_SHARE: f64 = 0.15;
/// ρ over the typical weight, at the start and at most.
const STIFFNESS: (f64, f64) = (0.3, 0.5);

/// One probe of a pattern.
#[derive(Clone, Copy)]
struct Entry {
    u: u32,
    /// In the order of probing.
    place: u32,
    /// The chance of committing to `u`.
    load: f64,
}

#[derive(Clone)]
struct Known {
    value: f64,
    amount: f64,
    /// Of `amount`, over the updates since the last restart.
    sum: f64,
    /// `amount` at the last restart.
    before: f64,
    entries: Range<u32>,
    /// For how many rounds it has gone unused.
    idle: u32,
}

#[derive(Clone, Copy)]
struct Market {
    /// π + ρ·(load − 1).
    level: f64,
    rho: f64,
}

#[derive(Clone, Default)]
struct Pool {
    /// Grouped by vertex. Each group starts with the empty pattern.
    known: Vec<Known>,
    entries: Vec<Entry>,
    groups: Vec<(Online, Range<usize>)>,
}

impl Pool {
    fn entries(&self, known: &Known) -> &[Entry] {
        &self.entries[known.entries.start as usize..known.entries.end as usize]
    }

    fn push(&mut self, known: Known, entries: impl Iterator<Item = Entry>) {
        let start = self.entries.len() as u32;
        self.entries.extend(entries);
        self.entries[start as usize..].sort_by_key(|entry| entry.u);
        self.known.push(Known { entries: start..self.entries.len() as u32, ..known });
    }

    fn push_pattern(&mut self, graph: &Graph, pattern: &[(EdgeId, f64)], amount: f64) {
        let value = pattern.iter().map(|&(e, x)| graph.edges[e].gain() * x).sum();
        let entries = pattern.iter().zip(0..).map(|(&(e, x), place)| Entry {
            u: graph.edges[e].u.0 as u32,
            place,
            load: graph.edges[e].p * x,
        });
        self.push(Known { value, amount, sum: 0.0, before: 0.0, entries: 0..0, idle: 0 }, entries);
    }

    /// All mass on the empty patterns, but for `uses`, which are in the order of their vertices.
    fn starting(graph: &Graph, masses: &[f64], mut uses: &[(Online, Pattern, f64)]) -> Self {
        let mut pool = Pool::default();
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            let (first, own);
            (first, (own, uses)) =
                (pool.known.len(), uses.split_at(uses.partition_point(|used| used.0 <= v)));
            pool.push_pattern(
                graph,
                &[],
                larger(0.0, own.iter().fold(masses[v], |rest, used| rest - used.2)),
            );
            own.iter().for_each(|(_, pattern, amount)| pool.push_pattern(graph, pattern, *amount));
            pool.groups.push((v, first..pool.known.len()));
        }
        pool
    }

    fn loads(&self, count: usize) -> Vec<f64> {
        let mut loads = vec![0.0; count];
        for known in self.known.iter().filter(|known| known.amount > 0.0) {
            self.entries(known)
                .iter()
                .for_each(|entry| loads[entry.u as usize] += known.amount * entry.load);
        }
        loads
    }

    /// The mass that a pattern can keep without overloading any vertex.
    fn feasible(&self, known: &Known, loads: &[f64]) -> f64 {
        known.amount
            / self
                .entries(known)
                .iter()
                .fold(1.0, |worst, entry| larger(worst, loads[entry.u as usize]))
    }
}

struct Solver<'a> {
    graph: &'a Graph,
    masses: &'a [f64],
    pool: Pool,
    markets: Vec<Market>,
    multipliers: Vec<f64>,
    /// Of the multipliers since the last restart, and how many updates that was.
    sums: Vec<f64>,
    updates: usize,
    /// The multipliers at the last restart.
    before: Vec<f64>,
    /// The groups that have a choice to make.
    open: Vec<Range<usize>>,
    direction: Vec<(u32, f64)>,
}

impl Solver<'_> {
    fn net(&self, known: &Known) -> f64 {
        self.pool.entries(known).iter().fold(known.value, |net, entry| {
            net - entry.load * larger(0.0, self.markets[entry.u as usize].level)
        })
    }

    /// How much mass to move along `direction`, where the first unit gains `gain`. The gain falls
    /// piecewise linearly.
    fn step_length(&self, mut gain: f64, most: f64) -> f64 {
        let mut moved = 0.0;
        for _ in 0..6 {
            let (mut slope, mut until) = (0.0, most);
            for &(u, change) in &self.direction {
                let Market { level, rho } = self.markets[u as usize];
                let rate = rho * change;
                let crossing = -level / rate;
                let is_ahead = crossing > moved;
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
            (gain, moved) = (gain - slope * (until - moved), until);
            if moved >= most {
                break;
            }
        }
        moved
    }

    fn improve(&mut self, group: Range<usize>) {
        let (mut best, mut worst) = ((f64::NEG_INFINITY, 0), (f64::INFINITY, 0));
        for at in group {
            let known = &self.pool.known[at];
            let net = self.net(known);
            best = if net > best.0 { (net, at) } else { best };
            worst = if net < worst.0 && known.amount > 0.0 { (net, at) } else { worst };
        }
        if best.0 <= worst.0 {
            return;
        }
        self.direction.clear();
        self.direction.extend(
            self.pool.entries(&self.pool.known[best.1]).iter().map(|entry| (entry.u, entry.load)),
        );
        // Entries are sorted by vertex, so one walk finds those that the two patterns share.
        let (mut at, count) = (0, self.direction.len());
        for entry in self.pool.entries(&self.pool.known[worst.1]) {
            while at < count && self.direction[at].0 < entry.u {
                at += 1;
            }
            if at < count && self.direction[at].0 == entry.u {
                self.direction[at].1 -= entry.load
            } else {
                self.direction.push((entry.u, -entry.load))
            }
        }
        let moved = self
            .step_length(best.0 - worst.0, self.pool.known[worst.1].amount)
            .min(self.pool.known[worst.1].amount);
        self.pool.known[worst.1].amount -= moved;
        self.pool.known[best.1].amount += moved;
        for &(u, change) in &self.direction {
            let market = &mut self.markets[u as usize];
            market.level += market.rho * change * moved;
        }
    }

    fn update_multipliers(&mut self) {
        for (market, multiplier) in self.markets.iter_mut().zip(&mut self.multipliers) {
            let charge = larger(0.0, market.level);
            market.level += charge - std::mem::replace(multiplier, charge);
        }
        self.sums
            .iter_mut()
            .zip(&self.multipliers)
            .for_each(|(sum, multiplier)| *sum += multiplier);
        self.pool.known.iter_mut().for_each(|known| known.sum += known.amount);
        self.updates += 1;
    }

    /// Masses and multipliers circle round the optimum, so their means lie much closer to it.
    /// Returns how far the multipliers have moved since the last restart, for each unit that the
    /// masses have.
    fn restart_at_the_mean(&mut self, scales: &[f64]) -> f64 {
        let updates = std::mem::take(&mut self.updates) as f64;
        self.pool
            .known
            .iter_mut()
            .for_each(|known| known.amount = std::mem::take(&mut known.sum) / updates);
        self.multipliers
            .iter_mut()
            .zip(&mut self.sums)
            .for_each(|(multiplier, sum)| *multiplier = std::mem::take(sum) / updates);
        let masses: f64 = self
            .pool
            .known
            .iter_mut()
            .map(|known| known.amount - std::mem::replace(&mut known.before, known.amount))
            .map(|moved| moved * moved)
            .sum();
        let dual_values: f64 = self
            .multipliers
            .iter()
            .zip(&self.before)
            .zip(scales)
            .map(|((now, before), scale)| (now - before) / scale)
            .map(|moved| moved * moved)
            .sum();
        self.before.clone_from(&self.multipliers);
        (dual_values / masses).sqrt()
    }

    /// Adds each vertex's best pattern at `dual_values`, drops those long unused, and returns the
    /// bound that this proves.
    fn price(&mut self, oracle: &mut dyn Oracle, dual_values: &[f64]) -> f64 {
        let (old, graph) = (std::mem::take(&mut self.pool), self.graph);
        self.pool.known.reserve(old.known.len() + old.groups.len());
        self.pool.entries.reserve(old.entries.len() * 2);
        let (mut bound, mut pattern) = (dual_values.iter().sum::<f64>(), Pattern::new());
        self.open.clear();
        for (v, group) in old.groups.iter().cloned() {
            let (best, first) =
                (oracle.best(graph, v, dual_values, &mut pattern), self.pool.known.len());
            bound += self.masses[v] * best;
            let mut is_new = best > 0.0;
            let mut choices = 0;
            for (at, known) in old.known[group].iter().enumerate() {
                let net = old.entries(known).iter().fold(known.value, |net, entry| {
                    net - entry.load * dual_values[entry.u as usize]
                });
                let is_best = net >= best - 1e-12 * known.value;
                let idle = if known.amount > 0.0 || known.sum > 0.0 || is_best {
                    0
                } else {
                    known.idle + 1
                };
                is_new &= !is_best;
                choices += usize::from(idle <= KEPT_ROUNDS);
                if at == 0 || idle <= KEPT_ROUNDS {
                    self.pool
                        .push(Known { idle, ..known.clone() }, old.entries(known).iter().copied());
                }
            }
            if is_new {
                self.pool.push_pattern(graph, &pattern, 0.0);
            }
            self.pool.groups.push((v, first..self.pool.known.len()));
            self.open.extend((is_new || choices > 1).then_some(first..self.pool.known.len()));
        }
        bound
    }
}

/// A typical weight at each offline vertex, which is the scale of its price.
fn price_scales(graph: &Graph) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); graph.offline_count()];
    graph
        .edges
        .iter()
        .for_each(|edge| sums[edge.u] = (sums[edge.u].0 + edge.gain(), sums[edge.u].1 + edge.p));
    sums.into_iter().map(|(gain, p)| if gain > 0.0 { gain / p } else { 1.0 }).collect()
}

pub(super) fn solve(
    graph: &Graph,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    effort: &Effort,
    (most_rounds, most_work): (usize, f64),
    start: Option<&Estimate>,
) -> Estimate {
    let pool = Pool::starting(graph, masses, start.map_or(&[], |start| &start.uses));
    let scales = price_scales(graph);
    let markets = scales.iter().map(|_| Market { level: 0.0, rho: 0.0 }).collect();
    let mut solver = Solver {
        graph,
        masses,
        pool,
        markets,
        multipliers: start
            .map_or_else(|| vec![0.0; scales.len()], |start| start.dual_values.clone()),
        sums: vec![0.0; scales.len()],
        updates: 0,
        before: vec![0.0; scales.len()],
        open: Vec::new(),
        direction: Vec::new(),
    };
    let (mut low, mut high) = ((0.0, Pool::default()), (f64::INFINITY, Vec::new()));
    let (mut history, mut work) = (Vec::<Round>::new(), 0.0);
    let mut stiffness = STIFFNESS.0;
    while work < WORK.min(most_work) && history.len() < most_rounds {
        let loads = solver.pool.loads(scales.len());
        for (u, market) in solver.markets.iter_mut().enumerate() {
            market.rho = stiffness * scales[u];
            market.level = solver.multipliers[u] + market.rho * (loads[u] - 1.0);
        }
        let used = solver.pool.known.iter().filter(|known| known.amount > 0.0 && known.value > 0.0);
        let (lists, value) = used.fold((0, 0.0), |(count, sum), known| {
            (count + 1, sum + known.value * solver.pool.feasible(known, &loads))
        });
        if value > low.0 {
            low = (value, solver.pool.clone());
        }
        let dual_values = solver.multipliers.clone();
        let bound = solver.price(oracle, &dual_values);
        if bound < high.0 || history.is_empty() {
            high = (bound, dual_values);
        }
        history.push(Round { low: low.0, high: high.0, lists });
        if effort.is_met(low.0, high.0) {
            break;
        }
        (effort.progress)(Quantity::certified(low.0, high.0));
        let passes = PASSES_A_ROUND.min(history.len());
        for _ in 0..passes {
            (0..solver.open.len()).for_each(|at| solver.improve(solver.open[at].clone()));
            solver.update_multipliers();
        }
        if solver.updates as f64 >= RESTART_SHARE * (history.len() * PASSES_A_ROUND) as f64 {
            // ρ follows the balance between how far prices and masses still move.
            let balance = 10.0 * solver.restart_at_the_mean(&scales);
            if balance.is_normal() {
                stiffness =
                    (stiffness * libm::pow(balance / stiffness, 0.3)).clamp(1e-7, STIFFNESS.1);
            }
        }
        work += (passes * solver.pool.entries.len() + 10 * graph.edges.len() + 5_000) as f64;
    }
    let (pool, loads) = (&low.1, low.1.loads(scales.len()));
    let pattern = |v: Online, known: &Known| {
        let mut entries = pool.entries(known).to_vec();
        entries.sort_by_key(|entry| entry.place);
        let probe = |entry: Entry| {
            graph
                .find_edge(Offline(entry.u as usize), v)
                .map(|e| (e, entry.load / graph.edges[e].p))
        };
        entries.into_iter().filter_map(probe).collect()
    };
    let used = pool.groups.iter().flat_map(|(v, group)| {
        pool.known[group.clone()]
            .iter()
            .filter(|known| known.amount > 0.0 && known.value > 0.0)
            .map(move |known| (*v, known))
    });
    Estimate {
        uses: used.map(|(v, known)| (v, pattern(v, known), pool.feasible(known, &loads))).collect(),
        dual_values: high.1,
        low: low.0,
        high: high.0,
        history,
    }
}
