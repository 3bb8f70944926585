//! The fixed order in which an algorithm earns least.

use super::{WorkBudget, default_trials, exact, sample};
use crate::analysis::Analysable;
use crate::model::combinatorics::next_permutation;
use crate::model::{Arrival, Graph, Online, Quantity, Refusal};
use serde::{Deserialize, Serialize};

/// Orders whose exact value is out of reach are compared on this many common trials.
const TRIALS: u32 = 2_000;
/// The most trials from which the value of the chosen order is reported.
const REPORTED_TRIALS: u32 = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorstOrder {
    pub order: Vec<Online>,
    pub value: Quantity,
    pub tried: usize,
    /// Otherwise this is the best that a local search found.
    pub is_proved: bool,
}

struct Hunt<'a, A> {
    graph: &'a Graph,
    algorithm: A,
    seed: u64,
    work: WorkBudget,
    worst: WorstOrder,
    refusal: Option<Refusal>,
    /// What a script adds to each trial.
    script_cost: usize,
}

impl<A: Analysable> Hunt<'_, A> {
    /// An LP-guided algorithm solves its LP again for each order, as it would on the reordered
    /// instance.
    fn value(&mut self, order: &[Online], is_exact: bool) -> Result<Option<Quantity>, Refusal> {
        let size = 10 + self.graph.edges.len() + order.len();
        if self
            .work
            .spend(if is_exact {
                20 * size
            } else {
                (size + self.script_cost).saturating_mul(TRIALS as usize)
            })
            .is_none()
        {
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
        let value = self.value(order, self.worst.value.as_exact().is_some());
        let value = value.map_err(|refusal| self.refusal = Some(refusal)).ok()??;
        self.worst.tried += 1;
        let is_worse = value.value()? < self.worst.value.value()? * (1.0 - 1e-12);
        if is_worse {
            (self.worst.order, self.worst.value) = (order.to_vec(), value);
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
        while std::mem::take(&mut improved) {
            for (from, to) in (0..n)
                .flat_map(|from| (0..n).map(move |to| (from, to)))
                .filter(|(from, to)| from != to)
            {
                let mut order = self.worst.order.clone();
                let v = order.remove(from);
                order.insert(to, v);
                improved |= self.consider(&order)?;
            }
        }
        Some(())
    }
}

pub(crate) fn worst_order(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
) -> Result<WorstOrder, Refusal> {
    let order: Vec<Online> = graph.online().collect();
    let worst = WorstOrder {
        order: order.clone(),
        value: Quantity::Exact(0.0),
        tried: 1,
        is_proved: false,
    };
    let script_cost =
        if algorithm.is_interpreted() { algorithm.run_cost(graph) as usize / 10 } else { 0 };
    let mut hunt = Hunt {
        graph,
        algorithm: algorithm.under(Arrival::Fixed),
        seed,
        work: WorkBudget::standard(),
        worst,
        refusal: None,
        script_cost,
    };
    let known = hunt.value(&order, true)?;
    hunt.work = WorkBudget::large();
    hunt.worst.value =
        match known.map_or_else(|| hunt.value(&order, false), |known| Ok(Some(known)))? {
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
    let is_exact = hunt.worst.value.as_exact().is_some();
    hunt.worst.is_proved = is_exact && order.len() <= 7 && hunt.try_all().is_some();
    if !hunt.worst.is_proved {
        hunt.work = WorkBudget::large();
        hunt.descend();
    }
    if let Some(refusal) = hunt.refusal {
        return Err(refusal);
    }
    if !is_exact {
        // The search picks the order that was unluckiest in its trials, so the value comes from
        // other trials.
        let (graph, subject) = (graph.drawn(&hunt.worst.order), hunt.algorithm);
        let fresh = TRIALS..TRIALS + default_trials(&graph, subject).clamp(TRIALS, REPORTED_TRIALS);
        hunt.worst.value = sample(&graph, subject, seed, fresh, &mut |_| {})?.quantity();
    }
    Ok(hunt.worst)
}
