//! Everything an algorithm can be measured against: the LP bounds and the benchmarks.
//!
//! A benchmark is exact where its recursion fits the work budget. Beyond that the prophet is
//! sampled, and the others are bracketed: any policy of the right kind gives a lower bound, and
//! LP-new an upper bound.

use super::{best_lists, iid, non_adaptive, online, policies, prophet};
use crate::analysis::evaluation::{
    Expectation, SampledProphet, WorkBudget, default_trials, rounding, sampling, wider_rounding,
};
use crate::analysis::parallel;
use crate::lp::{self, Bound, Effort};
use crate::model::{Arrival, Edge, Graph, Quantity, Refusal, Rules, named_enum};

named_enum! {
    /// An LP bound or a benchmark.
    #[non_exhaustive]
    pub enum Measure {
        /// LP-patience-old, which is LP-standard at unit patience.
        LpOld = "lp-old", "LP-old";
        /// LP-DP. It has no i.i.d. form.
        LpDp = "lp-dp", "LP-DP";
        /// LP-patience-new.
        LpNew = "lp-new", "LP-new";
        /// LP-uniform, where each online vertex has one probability on all its edges.
        LpUniform = "lp-uniform", "LP-uniform";
        /// LP-mixed.
        LpMixed = "lp-mixed", "LP-mixed";
        /// LP-dual-standard, at unit patience.
        LpDualStandard = "lp-dual-standard", "LP-dual-standard";
        /// The optimal adaptive policy, which knows the whole graph.
        Opt = "opt", "Adaptive OPT";
        /// The optimal policy among those that serve each arrival before seeing the next.
        OnlineOpt = "online-opt", "Online OPT";
        /// The optimal non-adaptive policy, which fixes its sequence of probes in advance.
        NonAdaptiveOpt = "non-adaptive-opt", "Non-adaptive OPT";
        /// A maximum-weight matching of the active edges, whose states are known without probing.
        Prophet = "prophet", "Prophet";
    }
}

impl Measure {
    /// The LP that this measure names, or `None` for a benchmark.
    pub(crate) fn bound(self) -> Option<Bound> {
        Bound::ALL.iter().copied().find(|bound| bound.name() == self.name())
    }

    /// Refuses a graph with a rule of the wider model that this is not defined for.
    pub(crate) fn check_rules(self, graph: &Graph) -> Result<(), Refusal> {
        let supported = match self {
            Measure::Opt | Measure::OnlineOpt => Rules::WIDER_MODEL,
            Measure::Prophet => Rules::LOG,
            _ => self.bound().map_or(Rules::NONE, Bound::rules),
        };
        let subject = if self == Measure::Prophet { "The prophet" } else { self.title() };
        graph.check_rules(subject, supported)
    }

    /// Whether an algorithm's expected value is proved to be at most this.
    pub(crate) fn is_upper_bound_on(self, is_online: bool) -> bool {
        match self {
            Measure::NonAdaptiveOpt => false,
            Measure::OnlineOpt => is_online,
            _ => true,
        }
    }
}

/// The seed of the prophet's sample, unless another is given.
const SEED: u64 = 7;

/// The exact value, where it is defined and within the budget.
pub(crate) fn exact_measure(graph: &Graph, measure: Measure, arrival: Arrival) -> Option<f64> {
    measure.check_rules(graph).ok()?;
    match measure {
        Measure::Opt => {
            iid::over_draws(graph, arrival, &mut WorkBudget::large(), policies::optimum)
        }
        Measure::Prophet => {
            iid::over_draws(graph, arrival, &mut WorkBudget::standard(), prophet::value)
        }
        Measure::OnlineOpt => online::value(graph, arrival, &mut WorkBudget::standard()),
        Measure::NonAdaptiveOpt if arrival == Arrival::Iid => None,
        Measure::NonAdaptiveOpt => {
            non_adaptive::value(graph.in_paper_model()?, &mut WorkBudget::standard())
        }
        _ => lp::value(graph, measure.bound()?, arrival, &Effort::EXACT).as_exact(),
    }
}

/// The value of the best policy that probes only the edges of a matching. Under i.i.d. arrivals a
/// type goes on until it has its partner.
pub(super) fn matching_policy(graph: &Graph, arrival: Arrival) -> f64 {
    let rounds = graph.rounds as f64;
    let masses = graph.masses(arrival);
    let can_probe = |edge: &Edge| {
        let is_affordable = |e| graph.star(edge.v).can_probe(e);
        masses[edge.v] > 0.0 && graph.find_edge(edge.u, edge.v).is_some_and(is_affordable)
    };
    let earned = |edge: &Edge| match arrival {
        _ if !graph.rules().is_empty() && !can_probe(edge) => 0.0,
        // Offline patience may run out first, but not before the type's first arrival.
        Arrival::Iid if graph.initial[edge.u].probes.is_finite() => {
            let per_round = (graph.rates[edge.v] / rounds).min(1.0);
            -edge.gain() * libm::expm1(rounds * libm::log1p(-per_round))
        }
        Arrival::Iid => {
            let per_round = (edge.p * graph.rates[edge.v] / rounds).min(1.0);
            -edge.w * libm::expm1(rounds * libm::log1p(-per_round))
        }
        _ => edge.gain(),
    };
    lp::best_matching(graph, &earned)
}

/// Brackets a benchmark between the best policy whose value is known exactly and LP-new.
fn bracket(graph: &Graph, measure: Measure, arrival: Arrival, effort: &Effort) -> Quantity {
    let quiet = Effort { gap: effort.gap, ..Effort::EXACT };
    let solution = match lp::solve_lists(graph, &graph.masses(arrival), &quiet) {
        Ok(solution) => solution,
        Err(why) => return why.into(),
    };
    // A policy that sees the whole graph may serve the vertices in any order it likes.
    let orders: &[Arrival] = if measure == Measure::OnlineOpt || arrival == Arrival::Iid {
        &[arrival]
    } else {
        &[Arrival::Fixed, Arrival::Random]
    };
    let x = solution.probes(graph);
    let z: Vec<f64> = graph.edges.iter().zip(&x).map(|(edge, x)| edge.p * x).collect();
    let masses = graph.masses(arrival);
    let mut values = vec![Some(matching_policy(graph, arrival))];
    if graph.log.is_some() && arrival != Arrival::Iid && graph.has_deterministic_edges() {
        // A policy that knows the counts can follow the LP's solution, rounded down.
        let whole = |(edge, x): (&Edge, &f64)| edge.w * (masses[edge.v] * x + 1e-9).floor();
        values.push(Some(graph.edges.iter().zip(&x).map(whole).sum()));
    }
    let worth = |probabilities: Vec<f64>| Expectation::of(graph, probabilities).value.as_exact();
    for &order in orders {
        let is_adaptive = measure != Measure::NonAdaptiveOpt;
        if let Some(plain) = graph.in_paper_model() {
            values.push(worth(rounding::edge_probabilities(plain, order, &z)));
            if is_adaptive && order != Arrival::Iid {
                values.push(worth(rounding::attenuated_probabilities(plain, order, &z)));
            }
        } else {
            let rounded =
                wider_rounding::expectation(graph, order, &x, &mut WorkBudget::standard());
            values.push(rounded.and_then(|rounded| rounded.value.as_exact()));
            values.push(Some(wider_rounding::lower_bound(graph, order, &x)));
        }
        if is_adaptive {
            values.push(best_lists::value(graph, order));
        }
    }
    if measure == Measure::Opt {
        values.push(exact_measure(graph, Measure::OnlineOpt, orders[0]));
    }
    Quantity::certified(values.into_iter().flatten().fold(0.0, f64::max), solution.high)
}

/// The value of an LP bound or a benchmark. A sampled prophet uses the default seed.
pub(crate) fn measure(
    graph: &Graph,
    measure: Measure,
    arrival: Arrival,
    effort: &Effort,
) -> Quantity {
    estimate(graph, measure, arrival, effort, SEED, None).value
}

/// Like [`measure`], with the seed of the prophet's sample. `trials` forces that sample.
pub(crate) fn estimate(
    graph: &Graph,
    measure: Measure,
    arrival: Arrival,
    effort: &Effort,
    seed: u64,
    trials: Option<u32>,
) -> Expectation {
    if let Err(why) = measure.check_rules(graph) {
        return Quantity::from(why).into();
    }
    if let Some(bound) = measure.bound() {
        return lp::value(graph, bound, arrival, effort).into();
    }
    if measure == Measure::NonAdaptiveOpt && arrival == Arrival::Iid {
        let why = "A non-adaptive policy fixes its probes in advance, so it is not defined for \
                   i.i.d. arrivals. Choose adversarial or random order.";
        return Quantity::unavailable(why).into();
    }
    let is_prophet = measure == Measure::Prophet;
    let must_sample = is_prophet && trials.is_some();
    if !must_sample && let Some(value) = exact_measure(graph, measure, arrival) {
        return Quantity::exact(value).into();
    }
    if !is_prophet {
        return bracket(graph, measure, arrival, effort).into();
    }
    // The order of arrivals cannot matter to the prophet.
    let subject = SampledProphet(if arrival == Arrival::Iid { arrival } else { Arrival::Fixed });
    let trials = trials.unwrap_or_else(|| default_trials(graph, subject));
    let tally = if parallel::threads() > 1 {
        sampling::sample_on_all_cores(graph, subject, seed, trials, &|_| {})
    } else {
        // An interval takes time to find, so there is one only when the sample has grown by a fifth.
        let mut reported = 0;
        sampling::sample(graph, subject, seed, 0..trials, &mut |tally| {
            if tally.trials() - reported > reported / 5 {
                reported = tally.trials();
                (effort.progress)(tally.clone().open_ended().quantity());
            }
        })
    };
    tally.map_or_else(|why| Quantity::from(why).into(), Expectation::from)
}
