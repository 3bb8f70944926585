//! The exact law of a planner without memory or coins: the chance of every state (who has arrived,
//! who is free), arrival by arrival.

use super::schedule::{Arrived, Schedule};
use super::{ExactProbabilities, WorkBudget};
use crate::analysis::Analysable;
use crate::model::combinatorics::all_of;
use crate::model::probing::reach;
use crate::model::{Arrival, EdgeId, Graph, Online, Refusal};
use crate::run::{Planner, Reads, greedy_list};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// With chance `mass`, `v` is arrival number `position` (from 0), finds `available`, and probes
/// `list`.
pub(crate) struct Situation<'a> {
    pub position: usize,
    pub v: Online,
    pub available: u128,
    pub mass: f64,
    pub list: &'a [EdgeId],
}

/// Returns whether it came to the end. It stops at the budget, and at a plan that reads more than
/// the schedule allows.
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
            is_available
                .iter_mut()
                .enumerate()
                .for_each(|(u, slot)| *slot = available >> u & 1 == 1);
            for (v, share, arrived) in schedule.next(position, arrived) {
                planner.jump_to(position);
                let list = greedy_list(planner, graph, v, &is_available)?;
                let cost = 20 + graph.span(v).len() + 12 * list.len() + planner.take_cost();
                if work.spend(cost).is_none() || planner.reads() > allowed {
                    return Ok(false);
                }
                let mass = probability * share;
                visit(Situation { position, v, available, mass, list: &list });
                let mut unmatched = mass;
                for edge in list.iter().map(|&e| graph.edges[e]) {
                    if unmatched > 0.0 {
                        *states.entry((arrived, available & !(1 << edge.u.0))).or_default() +=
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

/// Adds up all visits from `start`. Twins are merged, unless the planner turns out to tell them
/// apart.
pub(crate) fn sum<T: Clone>(
    graph: &Graph,
    planner: &mut dyn Planner,
    arrival: Arrival,
    work: &mut WorkBudget,
    start: T,
    add: &dyn Fn(&mut T, Situation),
) -> Result<Option<(T, Schedule)>, Refusal> {
    for build in [Schedule::new, Schedule::keeping_twins_apart] {
        let (Some(schedule), mut total) = (build(graph, arrival), start.clone()) else { break };
        if walk(graph, planner, &schedule, work, &mut |visit| add(&mut total, visit))? {
            return Ok(Some((total, schedule)));
        } else if planner.reads() != Reads::Identity {
            break;
        }
    }
    Ok(None)
}

pub(crate) fn probabilities_of(
    graph: &Graph,
    planner: &mut dyn Planner,
    arrival: Arrival,
    work: &mut WorkBudget,
) -> ExactProbabilities {
    let found = sum(
        graph,
        planner,
        arrival,
        work,
        vec![0.0; graph.edges.len()],
        &|probabilities, visit| {
            reach(graph, visit.list).for_each(|(e, reached)| {
                probabilities[e] += visit.mass * reached * graph.edges[e].p
            });
        },
    )?;
    Ok(found.map(|(probabilities, schedule)| schedule.spread(graph, &probabilities)))
}

pub(crate) fn edge_probabilities(
    graph: &Graph,
    algorithm: impl Analysable,
    work: &mut WorkBudget,
) -> ExactProbabilities {
    probabilities_of(graph, &mut *algorithm.planner(graph)?, algorithm.arrival(), work)
}
