//! The adversarial order in which an algorithm earns least.
//!
//! With exact values and few online vertices, we try every permutation, which proves the result.
//! Otherwise a local search moves one vertex at a time. Sampled orders are compared on common
//! trials, and the order that is chosen is then sampled afresh, so the choice cannot bias its
//! value.

use super::{WorkBudget, default_trials, exact, sample};
use crate::analysis::Analysable;
use crate::model::combinatorics::next_permutation;
use crate::model::{Arrival, Graph, Online, Quantity, Refusal, Rules};
use serde::{Deserialize, Serialize};

/// Orders whose exact value is out of reach are compared on this many common trials.
const TRIALS: u32 = 2_000;
/// The most trials from which the value of the chosen order is reported.
const REPORTED_TRIALS: u32 = 20_000;
/// Every order is tried only up to this many online vertices.
const MOST_PERMUTED: usize = 7;
/// A value must be lower by this relative margin to count as worse.
const TIE: f64 = 1e-12;

/// The worst arrival order that a search found, with the algorithm's expected value in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorstOrder {
    pub order: Vec<Online>,
    pub value: Quantity,
    /// How many orders were evaluated.
    pub tried: usize,
    /// Whether every order was evaluated exactly. Otherwise this is the result of a local search.
    pub is_proved: bool,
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
    /// An LP-guided algorithm solves its LP again for each order, as it would on the reordered
    /// instance.
    fn value(&mut self, order: &[Online], is_exact: bool) -> Result<Option<Quantity>, Refusal> {
        let size = 10 + self.graph.edges.len() + order.len();
        let cost = if is_exact {
            20 * size
        } else {
            (size + self.script_cost).saturating_mul(TRIALS as usize)
        };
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

    /// Moves one vertex at a time until no move helps.
    fn descend(&mut self) -> Option<()> {
        let n = self.graph.online_count();
        self.consider(&self.graph.online().rev().collect::<Vec<_>>())?;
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
    let order: Vec<Online> = graph.online().collect();
    let worst = WorstOrder {
        order: order.clone(),
        value: Quantity::Exact(0.0),
        tried: 1,
        is_proved: false,
    };
    let script_cost =
        if algorithm.is_interpreted() { algorithm.run_cost(graph) as usize / 10 } else { 0 };
    let mut search = OrderSearch {
        graph,
        algorithm: algorithm.under(Arrival::Fixed),
        seed,
        work: WorkBudget::standard(),
        worst,
        refusal: None,
        script_cost,
    };
    let mut listed_value = search.value(&order, true)?;
    search.work = WorkBudget::large();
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
        search.work = WorkBudget::large();
        search.descend();
    }
    if let Some(refusal) = search.refusal {
        return Err(refusal);
    }
    if !is_exact {
        // The search picks the order that was unluckiest in its trials, so the value comes from
        // other trials.
        let graph = graph.drawn(&search.worst.order);
        let count = default_trials(&graph, search.algorithm).clamp(TRIALS, REPORTED_TRIALS);
        let fresh = TRIALS..TRIALS + count;
        search.worst.value = sample(&graph, search.algorithm, seed, fresh, &mut |_| {})?.quantity();
    }
    Ok(search.worst)
}
