//! Everything an algorithm can be measured against: the LP bounds and the benchmarks.

use super::{adaptive, best_lists, non_adaptive, online, prophet};
use crate::analysis::evaluation::{
    Expectation, SampledProphet, WorkBudget, default_trials, sampling,
};
use crate::lp::{self, Bound, Effort};
use crate::model::{Arrival, Edge, Graph, Online, Quantity, named_enum};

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
    pub(crate) fn bound(self) -> Option<Bound> {
        Bound::ALL.iter().copied().find(|bound| bound.name() == self.name())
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

/// The mean of `value` over the graphs that i.i.d. arrivals can draw.
struct Draws<'a> {
    graph: &'a Graph,
    /// Each distinct type with its chance in one round.
    types: Vec<(Online, f64)>,
    drawn: Vec<Online>,
    value: fn(&Graph, &mut WorkBudget) -> Option<f64>,
}

impl Draws<'_> {
    /// Types are drawn in listed order from `from` on. `probability` carries the multinomial
    /// coefficient.
    fn mean(&mut self, from: usize, probability: f64, work: &mut WorkBudget) -> Option<f64> {
        if self.drawn.len() == self.graph.rounds {
            let drawn = self.graph.drawn(&self.drawn);
            work.spend(100 + 10 * (drawn.edges.len() + self.drawn.len()))?;
            return Some(probability * (self.value)(&drawn, work)?);
        }
        (from..self.types.len()).try_fold(0.0, |sum, at| {
            let (v, share) = self.types[at];
            self.drawn.push(v);
            let copies = self.drawn.iter().filter(|&&other| other == v).count();
            let part =
                self.mean(at, probability * share * self.drawn.len() as f64 / copies as f64, work)?;
            self.drawn.pop();
            Some(sum + part)
        })
    }
}

fn over_draws(
    graph: &Graph,
    arrival: Arrival,
    work: &mut WorkBudget,
    value: fn(&Graph, &mut WorkBudget) -> Option<f64>,
) -> Option<f64> {
    if arrival != Arrival::Iid {
        return value(graph, work);
    }
    let rates = lp::merge_twins(&graph.twins(), &graph.rates);
    let types: Vec<(Online, f64)> = graph
        .online()
        .filter(|&v| rates[v] > 0.0)
        .map(|v| (v, rates[v] / graph.rounds as f64))
        .collect();
    let multisets: f64 =
        (1..=graph.rounds.min(129)).map(|k| (types.len() + k - 1) as f64 / k as f64).product();
    (graph.rounds <= 128 && multisets <= 1e5)
        .then(|| Draws { graph, types, drawn: Vec::new(), value }.mean(0, 1.0, work))?
}

/// The exact value, where it is defined and within the budget.
pub(crate) fn exact_measure(graph: &Graph, measure: Measure, arrival: Arrival) -> Option<f64> {
    match measure {
        Measure::Opt => over_draws(graph, arrival, &mut WorkBudget::large(), adaptive::value),
        Measure::Prophet => over_draws(graph, arrival, &mut WorkBudget::standard(), prophet::value),
        Measure::OnlineOpt => online::value(graph, arrival, &mut WorkBudget::standard()),
        Measure::NonAdaptiveOpt => (arrival != Arrival::Iid)
            .then(|| non_adaptive::value(graph, &mut WorkBudget::standard()))?,
        _ => lp::value(graph, measure.bound()?, arrival, &Effort::EXACT).as_exact(),
    }
}

/// From the best policy whose value is known exactly, up to LP-new.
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
    let z = solution.commitments(graph);
    // A policy may probe only the edges of a matching. Under i.i.d. arrivals a type goes on until
    // it has its partner.
    let rounds = graph.rounds as f64;
    let earned = |edge: &Edge| match arrival {
        Arrival::Iid => {
            -edge.w
                * libm::expm1(
                    rounds * libm::log1p(-(edge.p * graph.rates[edge.v] / rounds).min(1.0)),
                )
        }
        _ => edge.gain(),
    };
    let mut values = vec![Some(lp::best_matching(graph, &earned))];
    for &order in orders {
        let worth =
            |probabilities: Vec<f64>| Expectation::of(graph, probabilities).value.as_exact();
        values.push(worth(crate::analysis::evaluation::rounding::edge_probabilities(
            graph, order, &z,
        )));
        if measure != Measure::NonAdaptiveOpt {
            values.extend((order != Arrival::Iid).then(|| {
                worth(crate::analysis::evaluation::rounding::attenuated_probabilities(
                    graph, order, &z,
                ))
            }));
            values.push(best_lists::value(graph, order));
        }
    }
    if measure == Measure::Opt {
        values.push(exact_measure(graph, Measure::OnlineOpt, orders[0]));
    }
    Quantity::certified(values.into_iter().flatten().fold(0.0, f64::max), solution.high)
}

/// An LP bound or a benchmark.
pub(crate) fn measure(
    graph: &Graph,
    measure: Measure,
    arrival: Arrival,
    effort: &Effort,
) -> Quantity {
    estimate(graph, measure, arrival, effort, SEED, None).value
}

/// The same with a say in the prophet's sample, which `trials` forces.
pub(crate) fn estimate(
    graph: &Graph,
    measure: Measure,
    arrival: Arrival,
    effort: &Effort,
    seed: u64,
    trials: Option<u32>,
) -> Expectation {
    if let Some(bound) = measure.bound() {
        return lp::value(graph, bound, arrival, effort).into();
    }
    if measure == Measure::NonAdaptiveOpt && arrival == Arrival::Iid {
        let why = "A non-adaptive policy fixes its probes in advance, so it is not defined for \
                   i.i.d. arrivals. Choose adversarial or random order.";
        return Quantity::unavailable(why).into();
    }
    let is_prophet = measure == Measure::Prophet;
    if let Some(value) = (!(is_prophet && trials.is_some()))
        .then(|| exact_measure(graph, measure, arrival))
        .flatten()
    {
        return Quantity::exact(value).into();
    }
    if !is_prophet {
        return bracket(graph, measure, arrival, effort).into();
    }
    // The order of arrivals cannot matter to the prophet.
    let subject = SampledProphet(if arrival == Arrival::Iid { arrival } else { Arrival::Fixed });
    let trials = trials.unwrap_or_else(|| default_trials(graph, subject));
    sampling::sample_on_all_cores(graph, subject, seed, trials, &|_| {})
        .map_or_else(|why| Quantity::from(why).into(), Expectation::from)
}
