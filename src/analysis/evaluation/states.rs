//! The exact law of a deterministic planner without memory, by a forward recursion.
//!
//! Such a planner's probe list depends only on the arrival and on the state: who has arrived, and
//! which offline vertices are available. So the states form a Markov chain, and we push their
//! probabilities forward one arrival at a time. The planner reports what it reads, and the
//! recursion gives up if that is more than a state holds.

use super::schedule::{Arrived, Schedule};
use super::{ExactProbabilities, WorkBudget};
use crate::analysis::Analysable;
use crate::model::combinatorics::all_of;
use crate::model::probing::reach;
use crate::model::{Arrival, EdgeId, Graph, Online, Refusal};
use crate::run::{Planner, Reads, greedy_list};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// With probability `mass`, `v` is arrival number `position` (from 0), finds the offline vertices
/// in the bit set `available`, and probes `list`.
pub(crate) struct Situation<'a> {
    pub position: usize,
    pub v: Online,
    pub available: u128,
    pub mass: f64,
    pub list: &'a [EdgeId],
}

/// Shows every situation to `visit`, and returns whether it came to the end. It stops at the
/// budget, and at a plan that reads more than the schedule allows.
fn walk(
    graph: &Graph,
    planner: &mut dyn Planner,
    schedule: &Schedule,
    work: &mut WorkBudget,
    visit: &mut dyn FnMut(Situation),
) -> Result<bool, Refusal> {
    let Some(all) = all_of(graph.offline_count()) else { return Ok(false) };
    let allowed = if schedule.merges_twins() { Reads::Options } else { Reads::Identity };
    // Insertion order fixes the order of the sums, and so the last digits.
    let mut states: IndexMap<(Arrived, u128), f64, FxBuildHasher> = IndexMap::default();
    states.insert((0, all), 1.0);
    let mut is_available = vec![true; graph.offline_count()];
    for position in 0..schedule.length {
        for ((arrived, available), probability) in std::mem::take(&mut states) {
            for (u, flag) in is_available.iter_mut().enumerate() {
                *flag = available >> u & 1 == 1;
            }
            for (v, p_next, arrived) in schedule.next(position, arrived) {
                planner.jump_to(position);
                let list = greedy_list(
                    planner,
                    graph,
                    v,
                    &crate::model::Inventory::of_available(graph, &is_available),
                )?;
                let cost = 20 + graph.span(v).len() + 12 * list.len() + planner.take_cost();
                if work.spend(cost).is_none() || planner.reads() > allowed {
                    return Ok(false);
                }
                let mass = probability * p_next;
                visit(Situation { position, v, available, mass, list: &list });
                let mut unmatched = mass;
                for edge in list.iter().map(|&e| graph.edges[e]) {
                    if unmatched > 0.0 {
                        let still_available = available & !(1 << edge.u.0);
                        *states.entry((arrived, still_available)).or_default() +=
                            unmatched * edge.p;
                    }
                    unmatched *= 1.0 - edge.p;
                }
                if unmatched > 0.0 {
                    *states.entry((arrived, available)).or_default() += unmatched;
                }
            }
        }
    }
    Ok(true)
}

/// Accumulates every situation into `start` with `add`, and returns the total with the schedule
/// that was used, or `None` if that is out of reach. Twins are merged, unless the planner turns out
/// to tell them apart.
pub(crate) fn sum<T: Clone>(
    graph: &Graph,
    planner: &mut dyn Planner,
    arrival: Arrival,
    work: &mut WorkBudget,
    start: T,
    add: &dyn Fn(&mut T, Situation),
) -> Result<Option<(T, Schedule)>, Refusal> {
    for build in [Schedule::new, Schedule::keeping_twins_apart] {
        let Some(schedule) = build(graph, arrival) else { break };
        let mut total = start.clone();
        if walk(graph, planner, &schedule, work, &mut |visit| add(&mut total, visit))? {
            return Ok(Some((total, schedule)));
        }
        if planner.reads() != Reads::Identity {
            break;
        }
    }
    Ok(None)
}

/// Each edge's probability of being matched by this planner.
pub(crate) fn probabilities_of(
    graph: &Graph,
    planner: &mut dyn Planner,
    arrival: Arrival,
    work: &mut WorkBudget,
) -> ExactProbabilities {
    let add = |probabilities: &mut Vec<f64>, visit: Situation| {
        for (e, reached) in reach(graph, visit.list) {
            probabilities[e] += visit.mass * reached * graph.edges[e].p;
        }
    };
    let found = sum(graph, planner, arrival, work, vec![0.0; graph.edges.len()], &add)?;
    Ok(found.map(|(probabilities, schedule)| schedule.spread(graph, &probabilities)))
}

/// [`probabilities_of`] for an algorithm's own planner and arrival model.
pub(crate) fn edge_probabilities(
    graph: &Graph,
    algorithm: impl Analysable,
    work: &mut WorkBudget,
) -> ExactProbabilities {
    probabilities_of(graph, &mut *algorithm.planner(graph)?, algorithm.arrival(), work)
}
