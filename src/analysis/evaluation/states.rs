//! The exact law of a deterministic planner without memory, by a forward recursion.
//!
//! Such a planner's probe list depends only on the arrival and on the state: who has arrived, and
//! what the offline vertices have left. So the states form a Markov chain, and we push their
//! probabilities forward one arrival at a time. The planner reports what it reads, and the
//! recursion gives up if that is more than a state holds.

use super::schedule::{Arrived, Schedule};
use super::state_space::{OfflineState, StateSpace};
use super::{ExactExpectation, Expectation, WorkBudget};
use crate::analysis::Analysable;
use crate::model::probing::reach;
use crate::model::{Arrival, EdgeId, Graph, Inventory, Online, Refusal, Rule, World};
use crate::run::{MatchCounts, Planner, Reads, Referee, greedy_list};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// With probability `mass`, `v` is arrival number `position` (from 0), finds the offline vertices
/// in the state `offline`, and probes `list`.
pub(crate) struct Situation<'a> {
    pub position: usize,
    pub v: Online,
    /// In the paper's model, this is the set of the available vertices.
    pub offline: OfflineState,
    /// The same state, unpacked.
    pub inventory: &'a Inventory,
    pub mass: f64,
    pub list: &'a [EdgeId],
}

/// The probability of each state. Insertion order fixes the order of the sums, and so the last
/// digits.
type States = IndexMap<(Arrived, OfflineState), f64, FxBuildHasher>;

/// Shows every situation to `visit`, and returns whether it came to the end. It stops at the
/// budget, and at a plan that reads more than the schedule allows.
fn walk(
    graph: &Graph,
    planner: &mut dyn Planner,
    schedule: &Schedule,
    work: &mut WorkBudget,
    visit: &mut dyn FnMut(Situation),
) -> Result<bool, Refusal> {
    let Some(mut space) = StateSpace::new(graph) else { return Ok(false) };
    let allowed = if schedule.merges_twins() { Reads::Options } else { Reads::Identity };
    let mut states = States::from_iter([((0, space.start()), 1.0)]);
    let (mut inventory, mut unpacked) = (Inventory::new(graph), space.start());
    for position in 0..schedule.length {
        for ((arrived, offline), probability) in std::mem::take(&mut states) {
            space.unpack(unpacked, offline, &mut inventory);
            unpacked = offline;
            for (v, p_next, arrived) in schedule.next(position, arrived) {
                planner.jump_to(position);
                let list = greedy_list(planner, graph, v, &inventory)?;
                let cost = 20 + graph.span(v).len() + 12 * list.len() + planner.take_cost();
                if work.spend(cost).is_none() || planner.reads() > allowed {
                    return Ok(false);
                }
                let mass = probability * p_next;
                visit(Situation { position, v, offline, inventory: &inventory, mass, list: &list });
                let mut add =
                    |offline, mass| *states.entry((arrived, offline)).or_default() += mass;
                if outcomes(graph, &mut space, offline, mass, &list, &mut add).is_none() {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

/// Shares out `mass` among the states in which probing `list` can end. `None` if one of them
/// cannot be numbered.
fn outcomes(
    graph: &Graph,
    space: &mut StateSpace,
    mut offline: OfflineState,
    mut mass: f64,
    list: &[EdgeId],
    add: &mut impl FnMut(OfflineState, f64),
) -> Option<()> {
    let leave = list.first().map_or(0.0, |&e| graph.star(graph.edges[e].v).leave);
    for edge in list.iter().map(|&e| &graph.edges[e]) {
        if mass > 0.0 {
            add(space.after(offline, edge, true)?, mass * edge.p);
            offline = space.after(offline, edge, false)?;
        }
        mass *= 1.0 - edge.p;
        if mass * leave > 0.0 {
            add(offline, mass * leave);
            mass *= 1.0 - leave;
        }
    }
    if mass > 0.0 {
        add(offline, mass);
    }
    Some(())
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

/// With deterministic edges in a fixed order, nothing is left to chance and one run is exact.
fn only_run(graph: &Graph, planner: &mut dyn Planner) -> ExactExpectation {
    let world = World::new(0);
    let arrivals = world.arrivals(graph, Arrival::Fixed, &[]);
    let mut counts = MatchCounts(vec![0; graph.edges.len()]);
    let value = Referee::new(graph).play(planner, &world, &arrivals, &mut counts)?;
    let matches = counts.0.into_iter().map(f64::from).collect();
    Ok((planner.reads() <= Reads::Identity).then(|| Expectation::earning(value, matches)))
}

/// The exact expected value of this planner.
pub(crate) fn expectation_of(
    graph: &Graph,
    planner: &mut dyn Planner,
    arrival: Arrival,
    work: &mut WorkBudget,
) -> ExactExpectation {
    // Logs are too long for the recursion, and budgets have too many states to number.
    if arrival == Arrival::Fixed && graph.has_deterministic_edges() && !graph.rules().is_empty() {
        return only_run(graph, planner);
    }
    let add = |(matches, earned): &mut (Vec<f64>, f64), visit: Situation| {
        for (e, reached) in reach(graph, visit.list) {
            let edge = graph.edges[e];
            let probability = visit.mass * reached * edge.p;
            matches[e] += probability;
            *earned += probability * visit.inventory.remaining()[edge.u].earning(edge.w);
        }
    };
    let found = sum(graph, planner, arrival, work, (vec![0.0; graph.edges.len()], 0.0), &add)?;
    Ok(found.map(|((matches, earned), schedule)| {
        let matches = schedule.spread(graph, &matches);
        if graph.rules().has(Rule::Budget) {
            Expectation::earning(earned, matches)
        } else {
            Expectation::of(graph, matches)
        }
    }))
}

/// [`expectation_of`] for an algorithm's own planner and arrival model.
pub(crate) fn expectation(
    graph: &Graph,
    algorithm: impl Analysable,
    work: &mut WorkBudget,
) -> ExactExpectation {
    expectation_of(graph, &mut *algorithm.planner(graph)?, algorithm.arrival(), work)
}
