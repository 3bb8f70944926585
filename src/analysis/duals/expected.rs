//! The expected duals of Lemmas 4.2 and 4.8, and whether they are feasible.

use super::charging::{self, g};
use crate::analysis::Analysable;
use crate::analysis::evaluation::{Moments, RISK, WorkBudget, default_trials, states};
use crate::model::combinatorics::bits;
use crate::model::probing::{self, ListOptimizer, list_value, reach};
use crate::model::{Arrival, EdgeId, F, Graph, Offline, Online, Quantity, Refusal, World};
use crate::run::{Charging, Observer, Outcome, Runner, Step, Trial};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// E[φ(v, R)].
pub(crate) struct Phi {
    pub v: Online,
    pub available: Vec<Offline>,
    pub best: f64,
    pub mean: f64,
}

pub(crate) struct ExpectedDuals {
    pub alpha: Vec<Quantity>,
    pub beta: Vec<Quantity>,
    /// Each edge's constraint, left side over right side. Sampled intervals hold for all edges at
    /// once.
    pub constraint_ratios: Vec<Option<Quantity>>,
    /// For Lemma 4.8, when exact.
    pub phi: Vec<Phi>,
    pub is_exact: bool,
}

impl ExpectedDuals {
    pub fn min_constraint_ratio(&self) -> Option<Quantity> {
        self.constraint_ratios.iter().flatten().cloned().reduce(|a, b| match (&a, &b) {
            (
                &Quantity::Sampled { value, low, high, trials },
                &Quantity::Sampled { value: other, low: least, high: most, .. },
            ) => Quantity::Sampled {
                value: value.min(other),
                low: low.min(least),
                high: high.min(most),
                trials,
            },
            _ if b.value() < a.value() => b,
            _ => a,
        })
    }

    /// `None` where a sample cannot tell.
    pub fn is_feasible(&self) -> Option<bool> {
        let (low, high) = self
            .min_constraint_ratio()
            .map_or(Some((1.0, 1.0)), |constraint_ratio| constraint_ratio.range())?;
        let holds = |constraint_ratio: f64| constraint_ratio >= 1.0 - 1e-9;
        (holds(low) == holds(high)).then_some(holds(low))
    }
}

/// E[g(Y)] for the k-th earliest of n uniform times, which is Beta(k, n − k + 1): the series of its
/// moments.
fn mean_g(k: usize, n: usize) -> f64 {
    let terms = (0..24).scan(1.0, |term: &mut f64, j| {
        Some(std::mem::replace(term, *term * (k + j) as f64 / ((n + 1 + j) * (j + 1)) as f64))
    });
    terms.sum::<f64>() * g(0.0)
}

fn exact(graph: &Graph, algorithm: impl Analysable) -> Result<Option<ExpectedDuals>, Refusal> {
    let (uses_phi, n) =
        (algorithm.conditions(graph).charging == Some(Charging::Phi), graph.online_count());
    let shares: Vec<f64> = (1..=n).map(|k| mean_g(k, n)).collect();
    // OPT(v, R) · E[φ(v, R)], or its part of E[β].
    let ledger: IndexMap<(Online, u128), f64, FxBuildHasher> = IndexMap::default();
    let (start, mut planner) =
        ((vec![0.0; graph.offline_count()], ledger), algorithm.planner(graph)?);
    let found = states::sum(
        graph,
        &mut *planner,
        Arrival::Random,
        &mut WorkBudget::standard(),
        start,
        &|(alpha, ledger), visit| {
            let share = shares[visit.position];
            reach(graph, visit.list).for_each(|(e, reached)| {
                alpha[graph.edges[e].u] +=
                    visit.mass * reached * graph.edges[e].gain() * (1.0 - share) / F
            });
            if visit.list.iter().any(|&e| graph.edges[e].gain() > 0.0) {
                *ledger
                    .entry((visit.v, if uses_phi { visit.available } else { 0 }))
                    .or_default() += visit.mass * list_value(graph, visit.list) * share / F;
            }
        },
    )?;
    let Some(((alpha, ledger), schedule)) = found else { return Ok(None) };
    let (mut beta, mut online_part) =
        (vec![0.0; graph.online_count()], vec![0.0; graph.edges.len()]);
    let (mut phi, mut optimizer) = (Vec::new(), ListOptimizer::default());
    for (&(v, available), &amount) in &ledger {
        let is_available = |u: Offline| available >> u.0 & 1 == 1;
        beta[v] += amount;
        let best = if uses_phi {
            optimizer.solve(&graph.star(v), |edge| is_available(edge.u))
        } else {
            0.0
        };
        for e in graph.edges_of(v) {
            let edge = graph.edges[e];
            online_part[e] += if !uses_phi {
                amount / edge.gain()
            } else if is_available(edge.u) {
                amount / best
            } else {
                0.0
            };
        }
        if uses_phi && ledger.len() * graph.online_count() <= 200_000 {
            let twins = graph.online().filter(|&twin| schedule.stand_ins[twin].0 == v);
            phi.extend(twins.map(|v| Phi {
                v,
                available: bits(available).map(Offline).collect(),
                best,
                mean: amount / best * schedule.stand_ins[v].1,
            }));
        }
    }
    let online_part = schedule.spread(graph, &online_part);
    let constraint_ratio = |(edge, online): (&crate::model::Edge, f64)| {
        (edge.gain() > 0.0).then(|| Quantity::exact(alpha[edge.u] / edge.w + online))
    };
    phi.sort_by_key(|entry| {
        (entry.v, std::cmp::Reverse(entry.available.len()), entry.available.clone())
    });
    Ok(Some(ExpectedDuals {
        constraint_ratios: graph.edges.iter().zip(online_part).map(constraint_ratio).collect(),
        alpha: alpha.into_iter().map(Quantity::exact).collect(),
        beta: schedule
            .stand_ins
            .iter()
            .map(|&(stand_in, part)| Quantity::exact(beta[stand_in] * part))
            .collect(),
        phi,
        is_exact: true,
    }))
}

/// What one trial's turns planned to earn, and who took each offline vertex.
struct Watch<'a> {
    graph: &'a Graph,
    planned: Vec<f64>,
    matched_by: Vec<Option<usize>>,
}

impl Observer for Watch<'_> {
    fn planned(&mut self, turn: usize, plan: &[Trial], _: Option<crate::run::Notes>) {
        let edges = plan.iter().rev().filter_map(|trial| trial.edge()).map(|e| self.graph.edges[e]);
        self.planned[turn] = edges.fold(0.0, |rest, edge| edge.gain() + (1.0 - edge.p) * rest);
    }

    fn tried(&mut self, turn: usize, step: Step) {
        if let Step::Probe(e, Outcome::Matched) = step {
            self.matched_by[self.graph.edges[e].u] = Some(turn);
        }
    }
}

/// An arrival is credited with the mean of its list and not its luck, which has the same
/// expectation and less noise.
fn sampled(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
    trials: u32,
) -> Result<ExpectedDuals, Refusal> {
    let uses_phi = algorithm.conditions(graph).charging == Some(Charging::Phi);
    let (mut runner, mut optimizer, mut order) =
        (Runner::new(graph, algorithm)?, ListOptimizer::default(), Vec::new());
    let tops: Vec<f64> =
        graph.online().map(|v| optimizer.solve(&graph.star(v), |_| true) / F).collect();
    let range = |e: EdgeId| {
        1.0 + if uses_phi { 1.0 / F } else { tops[graph.edges[e].v] / graph.edges[e].gain() }
    };
    let moments = |count: usize| vec![Moments::default(); count];
    let (mut alpha, mut beta, mut constraint_ratios) =
        (moments(graph.offline_count()), moments(graph.online_count()), moments(graph.edges.len()));
    let mut watch = Watch {
        graph,
        planned: vec![0.0; graph.online_count()],
        matched_by: vec![None; graph.offline_count()],
    };
    let mut kept = vec![0.0; graph.offline_count()];
    for trial in 0..trials {
        let world = World::new(seed).trial(trial);
        world.each_once(graph, Arrival::Random, &[], &mut order);
        watch.matched_by.fill(None);
        runner.play(&world, &order, &mut watch)?;
        for u in graph.offline() {
            kept[u] = watch.matched_by[u].map_or(0.0, |turn| (1.0 - g(order[turn].time)) / F);
            alpha[u].add(kept[u]);
        }
        for (turn, arriver) in order.iter().enumerate().filter(|(_, arriver)| tops[arriver.v] > 0.0)
        {
            let (star, earned) = (graph.star(arriver.v), watch.planned[turn] * g(arriver.time) / F);
            let was_available = |u: Offline| watch.matched_by[u].is_none_or(|by| by >= turn);
            let best =
                if uses_phi { optimizer.solve(&star, |edge| was_available(edge.u)) } else { 0.0 };
            beta[arriver.v].add(earned / tops[arriver.v]);
            for &e in star.by_gain {
                let edge = star.edge(e);
                let online = if !uses_phi {
                    earned / edge.gain()
                } else if was_available(edge.u) {
                    earned / best
                } else {
                    0.0
                };
                constraint_ratios[e].add((kept[edge.u] + online) / range(e));
            }
        }
    }
    let weights = graph.vertex_weights().unwrap_or_default();
    let constraint_ratio = |e: EdgeId| {
        (graph.edges[e].gain() > 0.0)
            .then(|| constraint_ratios[e].quantity(range(e), RISK / constraint_ratios.len() as f64))
    };
    Ok(ExpectedDuals {
        alpha: alpha.iter().zip(weights).map(|(moments, &w)| moments.quantity(w, RISK)).collect(),
        beta: beta.iter().zip(&tops).map(|(moments, &top)| moments.quantity(top, RISK)).collect(),
        constraint_ratios: graph.edge_ids().map(constraint_ratio).collect(),
        phi: Vec::new(),
        is_exact: false,
    })
}

/// In random order. `trials` forces sampling.
pub(crate) fn certify(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
    trials: Option<u32>,
) -> Result<ExpectedDuals, Refusal> {
    let algorithm = algorithm.under(Arrival::Random);
    if algorithm.conditions(graph).charging == Some(Charging::Rank) {
        return Err("This checks the dual solutions of the three greedy algorithms. Ranking has \
                    a walkthrough of its own."
            .into());
    }
    if let Some(why) = charging::undefined(graph, algorithm)
        .map(Refusal::from)
        .or_else(|| probing::too_large(graph))
    {
        return Err(why);
    }
    if algorithm.conditions(graph).charging == Some(Charging::Beta) && !graph.has_unit_patience() {
        return Err("Lemma 4.2 needs patience 1, because with more patience LP-standard is not \
                    an upper bound on OPT. Choose GreedyProbe or DPGreedy."
            .into());
    }
    let known = trials.is_none().then(|| exact(graph, algorithm)).transpose()?.flatten();
    known.map_or_else(
        || {
            sampled(
                graph,
                algorithm,
                seed,
                trials.unwrap_or_else(|| default_trials(graph, algorithm)),
            )
        },
        Ok,
    )
}
