//! The adversarial order in which an algorithm earns least.
//!
//! With exact values and few online vertices, we try every permutation, which proves the result.
//! Otherwise a local search moves one vertex at a time. Sampled orders are compared on common
//! trials, and the order that is chosen is then sampled afresh, so the choice cannot bias its
//! value.
//!
//! A larger graph is first searched one connected component at a time. If the algorithm treats
//! them apart, their worst orders together are the worst order of the whole. Otherwise they are
//! where the local search starts.

use super::{WorkBudget, default_trials, exact, sample};
use crate::analysis::Analysable;
use crate::model::combinatorics::next_permutation;
use crate::model::{Arrival, Graph, Online, Quantity, Refusal, Rules, sort_by_number};
use serde::{Deserialize, Serialize};

/// Orders whose exact value is out of reach are compared on this many common trials.
const TRIALS: u32 = 2_000;
/// The most trials from which the value of the chosen order is reported.
const REPORTED_TRIALS: u32 = 20_000;
/// Every order is tried only up to this many online vertices.
const MOST_PERMUTED: usize = 7;
/// All components together may take this many times the work of one search.
const WORK_APART: f64 = 4.0;
/// A local search compares samples if an exact value costs more than this many of them.
const SLOW_EXACT: u64 = 2;
/// A value must be lower by this relative margin to count as worse.
const TIE: f64 = 1e-12;

/// The worst arrival order that a search found, with the algorithm's expected value in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorstOrder {
    pub order: Vec<Online>,
    pub value: Quantity,
    /// How many orders were evaluated.
    pub tried: usize,
    /// Whether every order of each component was evaluated exactly. Otherwise this is the result of
    /// a local search.
    pub is_proved: bool,
    /// If the connected components were searched apart, how many there are. Otherwise 1.
    pub components: usize,
}

struct OrderSearch<'a, A> {
    graph: &'a Graph,
    algorithm: A,
    seed: u64,
    work: WorkBudget,
    worst: WorstOrder,
    /// Why the algorithm failed on some order, if it did.
    refusal: Option<Refusal>,
    /// What a script adds to each trial.
    script_cost: usize,
}

impl<A: Analysable> OrderSearch<'_, A> {
    fn size(&self) -> usize {
        10 + self.graph.edges.len() + self.graph.online_count()
    }

    /// What it costs to sample one order.
    fn sample_cost(&self) -> usize {
        (self.size() + self.script_cost).saturating_mul(TRIALS as usize)
    }

    /// An LP-guided algorithm solves its LP again for each order, as it would on the reordered
    /// instance.
    fn value(&mut self, order: &[Online], is_exact: bool) -> Result<Option<Quantity>, Refusal> {
        let cost = if is_exact { 20 * self.size() } else { self.sample_cost() };
        if self.work.spend(cost).is_none() {
            return Ok(None);
        }
        let graph = self.graph.drawn(order);
        if is_exact {
            return Ok(exact(&graph, self.algorithm, &mut self.work)?.map(|known| known.value));
        }
        Ok(Some(sample(&graph, self.algorithm, self.seed, 0..TRIALS, &mut |_| {})?.quantity()))
    }

    /// Whether `order` is the worst so far; `None` once the work is spent, or the algorithm fails.
    fn consider(&mut self, order: &[Online]) -> Option<bool> {
        let is_exact = self.worst.value.as_exact().is_some();
        let value = match self.value(order, is_exact) {
            Ok(value) => value?,
            Err(refusal) => {
                self.refusal = Some(refusal);
                return None;
            }
        };
        self.worst.tried += 1;
        let is_worse = value.value()? < self.worst.value.value()? * (1.0 - TIE);
        if is_worse {
            self.worst.order = order.to_vec();
            self.worst.value = value;
        }
        Some(is_worse)
    }

    fn try_all(&mut self) -> Option<()> {
        let mut order: Vec<Online> = self.graph.online().collect();
        while next_permutation(&mut order) {
            self.consider(&order)?;
        }
        Some(())
    }

    /// Starts from the worst of `hint` and a few usual orders, and moves one vertex at a time until
    /// no move helps.
    fn descend(&mut self, hint: Option<&[Online]>) -> Option<()> {
        let n = self.graph.online_count();
        if let Some(hint) = hint {
            self.consider(hint)?;
        }
        self.consider(&self.graph.online().rev().collect::<Vec<_>>())?;
        // An adversary usually sends first those who have the most choice.
        let mut by_degree: Vec<Online> = self.graph.online().collect();
        sort_by_number(&mut by_degree, |&v| -(self.graph.span(v).len() as f64));
        self.consider(&by_degree)?;
        let mut improved = true;
        while improved {
            improved = false;
            for from in 0..n {
                for to in (0..n).filter(|&to| to != from) {
                    let mut order = self.worst.order.clone();
                    let v = order.remove(from);
                    order.insert(to, v);
                    improved |= self.consider(&order)?;
                }
            }
        }
        Some(())
    }

    /// The same where exact values are so slow that few orders could be tried. It compares samples,
    /// and keeps what it finds if the exact value of that is indeed lower.
    fn descend_by_samples(&mut self, hint: Option<&[Online]>) -> Option<()> {
        let mut best = self.worst.clone();
        self.worst.value = self.value(&best.order, false).ok()??;
        self.descend(hint);
        best.tried = self.worst.tried;
        let found = std::mem::replace(&mut self.worst, best);
        self.work = WorkBudget::large();
        self.consider(&found.order).map(drop)
    }
}

/// Searches `graph` as a whole, with this `share` of the usual work. A local search first tries
/// `hint`. A sampled value is that of the trials which chose the order.
fn search(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
    share: f64,
    hint: Option<&[Online]>,
) -> Result<WorstOrder, Refusal> {
    let order: Vec<Online> = graph.online().collect();
    let worst = WorstOrder {
        order: order.clone(),
        value: Quantity::Exact(0.0),
        tried: 1,
        is_proved: false,
        components: 1,
    };
    let script_cost =
        if algorithm.is_interpreted() { algorithm.run_cost(graph) as usize / 10 } else { 0 };
    let work = WorkBudget::standard().times(share);
    let mut search =
        OrderSearch { graph, algorithm, seed, work, worst, refusal: None, script_cost };
    let before = search.work.left();
    let mut listed_value = search.value(&order, true)?;
    let exact_cost = before - search.work.left();
    search.work = WorkBudget::large().times(share);
    if listed_value.is_none() {
        listed_value = search.value(&order, false)?;
    }
    search.worst.value = match listed_value {
        Some(Quantity::Unavailable(why)) => return Err(Refusal::Numerical(why)),
        Some(value) => value,
        None => {
            return Err(Refusal::TooLarge(
                "This graph is too large to compare its arrival orders. Cut out a part of it \
                 first."
                    .into(),
            ));
        }
    };
    let is_exact = search.worst.value.as_exact().is_some();
    search.worst.is_proved = is_exact && order.len() <= MOST_PERMUTED && search.try_all().is_some();
    if !search.worst.is_proved {
        search.work = WorkBudget::large().times(share);
        if is_exact && exact_cost > SLOW_EXACT * search.sample_cost() as u64 {
            search.descend_by_samples(hint);
        } else {
            search.descend(hint);
        }
    }
    search.refusal.map_or(Ok(search.worst), Err)
}

/// Searches each component alone, and has them arrive one after another. The value is the sum of
/// theirs if those are exact, and otherwise unavailable. `None` if no component could be searched.
fn search_apart(
    graph: &Graph,
    components: &[Vec<Online>],
    algorithm: impl Analysable,
    seed: u64,
) -> Option<WorstOrder> {
    let (mut order, mut tried, mut is_proved, mut sum) = (Vec::new(), 0, true, Some(0.0));
    for online in components {
        let part = graph.around(online);
        let share = (WORK_APART * part.edges.len() as f64 / graph.edges.len() as f64).min(1.0);
        match search(&part, algorithm, seed, share, None) {
            Ok(worst) => {
                order.extend(worst.order.iter().map(|&v| online[v]));
                tried += worst.tried;
                is_proved &= worst.is_proved;
                sum = sum.zip(worst.value.as_exact()).map(|(sum, value)| sum + value);
            }
            // If the whole graph has the same fault, it is reported there.
            Err(_) => {
                order.extend(online);
                (is_proved, sum) = (false, None);
            }
        }
    }
    order.extend(graph.online().filter(|&v| graph.span(v).is_empty()));
    let value = sum.map_or(Quantity::Unavailable(String::new()), Quantity::exact);
    (tried > 0).then_some(WorstOrder {
        order,
        value,
        tried,
        is_proved,
        components: components.len(),
    })
}

/// Searches for the order of the online vertices that minimises the algorithm's expected value. It
/// refuses a graph on which even one order is beyond the work budget.
pub(crate) fn worst_order(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
) -> Result<WorstOrder, Refusal> {
    let supported = Rules::WIDER_MODEL.without(Rules::LOG);
    graph.check_rules("The search for the worst order", supported)?;
    let algorithm = algorithm.under(Arrival::Fixed);
    let components = graph.components(|_| true);
    let is_split = graph.online_count() > MOST_PERMUTED && components.len() > 1;
    let apart = is_split.then(|| search_apart(graph, &components, algorithm, seed)).flatten();
    let mut worst = match apart {
        Some(apart) if algorithm.treats_components_apart() => apart,
        _ => search(graph, algorithm, seed, 1.0, apart.as_ref().map(|apart| &apart.order[..]))?,
    };
    if worst.value.as_exact().is_none() {
        // The search picks the order that was unluckiest in its trials, so the value comes from
        // other trials.
        let graph = graph.drawn(&worst.order);
        let count = default_trials(&graph, algorithm).clamp(TRIALS, REPORTED_TRIALS);
        worst.value =
            sample(&graph, algorithm, seed, TRIALS..TRIALS + count, &mut |_| {})?.quantity();
    }
    Ok(worst)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::script::ScriptSource;
    use crate::algorithms::{Algorithm, Setup};
    use crate::experiments::{Family, Generator};
    use crate::model::{Instance, World};
    use crate::testing::{assert_close, built_in, instances, known, run, wider_instances};

    /// Disjoint copies of the graph on which greedy matches one of two, listed in their best order.
    fn gadgets(copies: usize) -> Graph {
        let rows = (0..copies).map(|at| format!("b{at},x{at}\na{at},x{at}\na{at},y{at}\n"));
        Instance::read(format!("online,offline\n{}", rows.collect::<String>())).unwrap().graph
    }

    #[test]
    fn a_hundred_gadgets_are_each_put_in_their_worst_order() {
        let graph = gadgets(100);
        let worst = |setup: Setup| worst_order(&graph, setup, 7).unwrap();
        for (algorithm, value) in [(Algorithm::DpGreedy, 100.0), (Algorithm::Ranking, 150.0)] {
            let worst = worst(Setup::new(algorithm, Arrival::Fixed));
            assert_close(worst.value.as_exact().unwrap(), value);
            assert_eq!((worst.is_proved, worst.components), (true, 100));
        }
        let script = ScriptSource::new("fn plan(v) { v.options }");
        let worst = worst(Setup { script, ..Setup::new(Algorithm::Script, Arrival::Fixed) });
        assert!(!worst.is_proved && (worst.value.value().unwrap() - 100.0).abs() < 1e-6);
    }

    #[test]
    fn where_exact_values_are_slow_the_search_still_beats_shuffled_orders() {
        let generator = Generator { seed: 2, ..Generator::new(Family::Random, 20) };
        let graph = Instance::new(generator.build().unwrap()).graph;
        let setup = Setup::new(Algorithm::DpGreedy, Arrival::Fixed);
        let worst = worst_order(&graph, setup, 7).unwrap().value.as_exact().unwrap();
        for seed in 0..10 {
            let arrivals = World::new(seed).arrivals(&graph, Arrival::Random, &[]);
            let shuffled = graph.drawn(&Vec::from_iter(arrivals.iter().map(|own| own.v)));
            assert!(known(&shuffled, setup).is_none_or(|value| worst < value));
        }
    }

    #[test]
    fn searching_apart_agrees_with_trying_every_order() {
        let setup = Setup::new(Algorithm::DpGreedy, Arrival::Fixed);
        let mut compared = 0;
        for instance in instances(400, 5).chain(wider_instances(200, 4)) {
            let (graph, components) = (&instance.graph, instance.graph.components(|_| true));
            if components.len() > 1 && graph.log.is_none() {
                let apart = search_apart(graph, &components, setup, 7).unwrap();
                let whole = search(graph, setup, 7, 1.0, None).unwrap();
                assert!(apart.is_proved && whole.is_proved);
                assert_close(apart.value.as_exact().unwrap(), whole.value.as_exact().unwrap());
                let in_that_order = known(&graph.drawn(&apart.order), setup).unwrap();
                assert_close(in_that_order, whole.value.as_exact().unwrap());
                compared += 1;
            }
        }
        assert!(compared >= 10, "{compared}");
    }

    #[test]
    fn an_algorithm_that_claims_to_treat_components_apart_earns_the_sum_over_them() {
        let graphs = instances(400, 6).chain(wider_instances(200, 4)).map(|own| own.graph);
        let is_split = |graph: &Graph| graph.log.is_none() && graph.components(|_| true).len() > 1;
        for graph in graphs.filter(is_split).chain([gadgets(9)]) {
            let setups = built_in().map(|algorithm| Setup::new(algorithm, Arrival::Fixed));
            for setup in
                setups.filter(|own| own.treats_components_apart() && own.check(&graph).is_ok())
            {
                let earned = |graph: &Graph| run(graph, setup, 3).value(graph);
                let parts = graph.components(|_| true).into_iter().map(|own| graph.around(&own));
                assert_close(parts.map(|part| earned(&part)).sum(), earned(&graph));
            }
        }
    }
}
