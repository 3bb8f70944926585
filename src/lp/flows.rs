//! Reductions to the transportation problem, which [`transport`] solves.
//!
//! Where each online vertex has one probability on all its edges, its constraints on the
//! commitments z = p·x can be written as a few sources with capacities (see [`Oracle::levels`]),
//! and the LP is a maximum-weight flow. On any other graph a maximum-weight matching is still a
//! feasible solution to start from.
//!
//! Either way, the flow's potentials serve as the dual variables π. The upper bound comes from
//! asking the oracle at π, so it holds whether or not the flow is optimal for the LP.

use super::offline_constraints::OfflineConstraints;
use super::pricing::{Estimate, Level, Oracle, PatternUse, Round};
use super::program::{Pattern, pattern_value};
use super::transport::{self, Shipment, Source};
use crate::model::{Edge, EdgeId, Graph};

/// No flow with more arcs than this is tried.
const MOST_ARCS: usize = 4_000_000;

/// How often a flow may look at an arc. Past that, the general solver is likely to be quicker.
struct WorkLimit {
    base: u64,
    per_arc: u64,
}

const WORK: WorkLimit = WorkLimit { base: 20_000_000, per_arc: 600 };
/// The limit for an optimum with weights. Those make paths long, and spare the general solver the
/// ties that slow it.
const WEIGHTED_WORK: WorkLimit = WorkLimit { base: 1_000_000, per_arc: 20 };
/// An edge with at least this probability counts as nearly deterministic.
const NEARLY_DETERMINISTIC: f64 = 0.97;

/// The maximum-weight flow, unless it is too large or takes too much work.
fn ship(
    graph: &Graph,
    sources: &[Source],
    worth: &dyn Fn(&Edge) -> f64,
    work: WorkLimit,
) -> Option<Shipment> {
    let arcs =
        sources.iter().map(|source| graph.span(source.v).len()).fold(0, usize::saturating_add);
    if arcs > MOST_ARCS {
        return None;
    }
    transport::solve(graph, sources, worth, work.base + work.per_arc * arcs as u64)
}

/// The bounds that a feasible solution and dual variables prove.
fn estimate(
    graph: &Graph,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    uses: Vec<PatternUse>,
    dual_values: Vec<f64>,
) -> Estimate {
    let low =
        uses.iter().fold(0.0, |sum, used| sum + used.amount * pattern_value(graph, &used.pattern));
    let mut high = dual_values.iter().sum();
    let mut pattern = Pattern::new();
    let offline = OfflineConstraints::new(graph);
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        high += masses[v] * oracle.best(&offline, v, &dual_values, &mut pattern);
    }
    Estimate { history: vec![Round { low, high, lists: uses.len() }], uses, dual_values, low, high }
}

/// The LP's optimum as a flow. `None` if some online vertex has edges of different probabilities,
/// or the flow is too costly.
pub(super) fn optimum(graph: &Graph, masses: &[f64], oracle: &mut dyn Oracle) -> Option<Estimate> {
    let present = || graph.online().filter(|&v| masses[v] > 0.0);
    let mut sources = Vec::new();
    for v in present() {
        for Level { supply, cap } in oracle.levels(graph.uniform_p(v)?, graph.star(v).patience) {
            let source = Source { v, supply: supply * masses[v], cap: cap * masses[v] };
            if source.cap > 0.0 {
                sources.push(source);
            }
        }
    }
    let work = if graph.is_unweighted() { WORK } else { WEIGHTED_WORK };
    let Shipment { amounts, dual_values } = ship(graph, &sources, &|edge| edge.w, work)?;
    let mut uses = Vec::new();
    for v in present() {
        let probes = graph.edges_of(v).map(|e| (e, amounts[e] / masses[v] / graph.edges[e].p));
        let probes = probes.filter(|&(_, x)| x > 0.0).collect();
        for (pattern, probability) in oracle.decompose(graph, v, probes) {
            uses.push(PatternUse { v, pattern, amount: probability * masses[v] });
        }
    }
    Some(estimate(graph, masses, oracle, uses, dual_values))
}

/// Sources that give each arrival one probe.
fn single_probes(graph: &Graph, masses: &[f64]) -> Vec<Source> {
    graph
        .online()
        .filter(|&v| masses[v] > 0.0)
        .map(|v| Source { v, supply: masses[v], cap: f64::INFINITY })
        .collect()
}

/// Whether an online vertex's likeliest edge is nearly deterministic, averaged over the vertices.
/// Otherwise a matching is far from the LP's optimum.
pub(super) fn is_nearly_deterministic(graph: &Graph) -> bool {
    let likeliest = graph
        .online()
        .filter_map(|v| graph.star(v).edges.iter().map(|edge| edge.p).reduce(super::larger));
    likeliest.map(|p| p - NEARLY_DETERMINISTIC).sum::<f64>() >= 0.0
}

/// The maximum-weight matching under the weights w·p, which is feasible in every LP. Its dual
/// variables are nearly optimal where edges are nearly deterministic. `None` if it is too costly.
pub(super) fn matching(graph: &Graph, masses: &[f64], oracle: &mut dyn Oracle) -> Option<Estimate> {
    let Shipment { amounts, dual_values } =
        ship(graph, &single_probes(graph, masses), &Edge::gain, WORK)?;
    let uses = graph
        .edge_ids()
        .filter(|&e| amounts[e] > 0.0)
        .map(|e| PatternUse { v: graph.edges[e].v, pattern: vec![(e, 1.0)], amount: amounts[e] })
        .collect();
    Some(estimate(graph, masses, oracle, uses, dual_values))
}

/// The flow on each edge, however much work that takes.
fn edge_flows(graph: &Graph, sources: &[Source], worth: &dyn Fn(&Edge) -> f64) -> Vec<f64> {
    transport::solve(graph, sources, worth, u64::MAX).map_or(Vec::new(), |found| found.amounts)
}

/// The weight of a maximum-weight matching, where `worth` gives each edge's weight.
pub(crate) fn best_matching(graph: &Graph, worth: &dyn Fn(&Edge) -> f64) -> f64 {
    let sources = single_probes(graph, &vec![1.0; graph.online_count()]);
    let amounts = edge_flows(graph, &sources, worth);
    graph.edges.iter().zip(amounts).fold(0.0, |sum, (edge, amount)| sum + worth(edge) * amount)
}

/// A largest set of edges of which no vertex has more than two, found as a half-integral flow. Of
/// all such sets it takes one with the most edges of a largest matching, which spreads them over
/// more vertices.
pub(crate) fn double_matching(graph: &Graph) -> Vec<EdgeId> {
    let used_edges = |cap: f64, worth: &dyn Fn(&Edge) -> f64| -> Vec<EdgeId> {
        let sources: Vec<Source> = graph.online().map(|v| Source { v, supply: 1.0, cap }).collect();
        let flows = graph.edge_ids().zip(edge_flows(graph, &sources, worth));
        flows.filter(|&(_, amount)| amount > 0.25).map(|(e, _)| e).collect()
    };
    let mut partners = vec![None; graph.online_count()];
    for e in used_edges(1.0, &|_| 1.0) {
        partners[graph.edges[e].v] = Some(graph.edges[e].u);
    }
    // One more edge outweighs all the bonuses for edges of the matching.
    used_edges(0.5, &|edge| {
        let bonus = usize::from(partners[edge.v] == Some(edge.u));
        (graph.online_count() + 1 + bonus) as f64
    })
}
