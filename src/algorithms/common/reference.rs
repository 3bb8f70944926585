//! The fractional matching x that the baselines for a known graph follow.
//!
//! On an unweighted graph with deterministic edges, x is a Monte Carlo estimate: we draw the
//! arrivals many times, find a maximum matching of each draw, and count how often it uses each
//! edge. On any other graph, x is the probability of a commitment to the edge under LP-new.

use super::{baseline, guided};
use crate::algorithms::{Extras, OfflineValues, Setup};
use crate::analysis::evaluation::cardinality::CardinalityMatcher;
use crate::display::narration::{CodeLine, LineKind, Moment};
use crate::model::{
    Arrival, EdgeId, Graph, Quantity, RandomSource, RandomStream, Refusal, TypeSampler, World,
    fixed, id_key,
};
use crate::run::{AlgorithmState, LpNote, Run};
use std::sync::{Arc, Mutex};

/// The page and the command line accept no seed this large, so x is independent of the runs that it
/// is tested on.
const SEED: u64 = u64::MAX;
/// Roughly how many edges all draws together may visit.
const SAMPLING_WORK: f64 = 1e8;

/// A fractional matching of a known graph, with its totals at the offline vertices.
pub(crate) struct Reference {
    /// The weight of the matching that x describes.
    value: Quantity,
    /// For each edge, the probability that one arrival of its vertex is matched along it.
    pub x: Vec<f64>,
    /// For each offline vertex, the probability X that it is matched.
    pub totals: Vec<f64>,
}

/// Whether x comes from sampled matchings. Otherwise it is LP-new's.
pub(crate) fn is_sampled(graph: &Graph) -> bool {
    graph.is_unweighted() && graph.has_deterministic_edges()
}

/// Estimates x from maximum matchings. The arrivals and their neighbours are shuffled for each
/// draw, or the same one of several maximum matchings would always be found.
fn sampled_x(graph: &Graph, arrival: Arrival) -> Vec<f64> {
    let rounds = graph.arrival_count(arrival) as f64;
    let size = 1.0
        + graph.offline_count() as f64
        + rounds * (1.0 + graph.edges.len() as f64 / graph.online_count().max(1) as f64);
    let most_draws = if arrival == Arrival::Iid { 10_000.0 } else { 1_000.0 };
    let draws = (SAMPLING_WORK / size).clamp(20.0, most_draws) as u32;
    let mut types = TypeSampler::new(graph);
    let mut order = Vec::new();
    let mut matcher = CardinalityMatcher::default();
    let mut ids: Vec<EdgeId> = graph.edge_ids().collect();
    let mut random = RandomStream::new(SEED, 0);
    let mut matches = vec![0.0; ids.len()];
    let mut copies = vec![0.0; graph.online_count()];
    for draw in 0..draws {
        types.draw(&World::new(SEED).trial(draw), graph, arrival, &mut order);
        for arriver in &order {
            copies[arriver.v] += 1.0;
            if arriver.copy == 0 {
                random.shuffle(&mut ids[graph.span(arriver.v)]);
            }
        }
        let stars = order.iter().map(|arriver| ids[graph.span(arriver.v)].iter().copied());
        matcher.solve(graph, stars);
        for &e in matcher.chosen.iter().flatten() {
            matches[e] += 1.0;
        }
    }
    graph
        .edges
        .iter()
        .zip(matches)
        .map(|(edge, count)| count / f64::max(copies[edge.v], 1.0))
        .collect()
}

/// A hash of all that x depends on.
fn fingerprint(graph: &Graph, arrival: Arrival) -> u64 {
    let edges = graph
        .edges
        .iter()
        .flat_map(|edge| [edge.u.0 as u64, edge.v.0 as u64, edge.p.to_bits(), edge.w.to_bits()]);
    let online = graph
        .online()
        .flat_map(|v| [graph.online_keys[v], graph.patience[v] as u64, graph.rates[v].to_bits()]);
    let sizes = [
        id_key(arrival.name()),
        graph.rounds as u64,
        graph.offline_count() as u64,
        graph.edges.len() as u64,
    ];
    sizes
        .into_iter()
        .chain(edges)
        .chain(online)
        .fold(RandomSource::default(), |randomness, word| randomness.at(word))
        .leading_bits(64)
}

impl Reference {
    /// The reference for this graph. Adversarial and random order share one. The last result is
    /// cached, since five algorithms and every part of a sample ask for the same.
    pub fn of(graph: &Graph, setup: Setup) -> Result<Arc<Self>, Refusal> {
        static LAST: Mutex<Option<(u64, Arc<Reference>)>> = Mutex::new(None);
        let arrival = if setup.arrival == Arrival::Iid { Arrival::Iid } else { Arrival::Random };
        let key = fingerprint(graph, arrival);
        if let Ok(last) = LAST.lock()
            && let Some((last_key, known)) = &*last
            && *last_key == key
        {
            return Ok(known.clone());
        }
        let x = if is_sampled(graph) {
            sampled_x(graph, arrival)
        } else {
            guided::guide(graph, setup)?.z(graph)
        };
        let masses = graph.masses(arrival);
        let mut totals = vec![0.0; graph.offline_count()];
        let mut value = 0.0;
        for (edge, x) in graph.edges.iter().zip(&x) {
            totals[edge.u] += masses[edge.v] * x;
            value += masses[edge.v] * x * edge.w;
        }
        let fresh = Arc::new(Self { value: Quantity::exact(value), x, totals });
        if let Ok(mut last) = LAST.lock() {
            *last = Some((key, fresh.clone()));
        }
        Ok(fresh)
    }

    /// Records x in a run, for the picture and the first sentence. Call it from the planner's own
    /// `describe`.
    pub fn describe(&self, prepared: &mut AlgorithmState) {
        let used = (0..).map(EdgeId).zip(self.x.iter().copied()).filter(|&(_, x)| x > 0.0);
        prepared.set(&LpNote { value: self.value.clone(), x: used.collect() });
    }
}

/// The extras of a baseline that follows x.
pub(crate) const EXTRAS: Extras = Extras { preparation_sentence, ..baseline::EXTRAS };
/// The same, for one that also uses each offline vertex's total X and shows it in the picture.
pub(crate) const WITH_TOTALS: Extras = Extras {
    offline_values: Some(OfflineValues { name: "X", is_water: false, after: totals }),
    ..EXTRAS
};
/// The line of pseudocode that computes x.
pub(crate) const FIND: CodeLine =
    CodeLine::new(0, LineKind::Prepare, "find $x$, each edge’s probability in an optimal matching");

fn totals(graph: &Graph, run: &Run, _: usize) -> Vec<f64> {
    let masses = graph.masses(run.conditions.arrival);
    let mut totals = vec![0.0; graph.offline_count()];
    for (e, x) in run.prepared.get::<LpNote>().into_iter().flat_map(|lp| lp.x) {
        totals[graph.edges[e].u] += masses[graph.edges[e].v] * x;
    }
    totals
}

fn preparation_sentence(graph: &Graph, run: &Run) -> String {
    let value =
        fixed(run.prepared.get::<LpNote>().and_then(|lp| lp.value.value()).unwrap_or(0.0), 2);
    if is_sampled(graph) {
        "The graph is known in advance, so we first sample maximum matchings of it. The {x|x} on \
         an edge estimates the probability that such a matching uses it for a given arrival."
            .into()
    } else {
        format!(
            "The graph is known in advance, so we first solve LP-new, whose value is {value}. The \
             {{x|x}} on an edge is the probability that the LP solution matches an arrival along \
             it."
        )
    }
}

/// The plan sentence of an algorithm that samples its neighbours in proportion to `by`, which is
/// markup.
pub(crate) fn draw_sentence(moment: &Moment, by: &str) -> String {
    if moment.list().is_empty() {
        return format!(
            "No available neighbour of {} has a positive {{x|x}}, so it leaves unmatched.",
            moment.who()
        );
    }
    format!(
        "{} samples its available neighbours in proportion to {by}, and will probe {}.",
        moment.who(),
        moment.names()
    )
}

/// Lays the edges with a positive x end to end from 0, and yields each with its `[start, end]`.
pub(crate) fn intervals(
    x: &[f64],
    edges: impl Iterator<Item = EdgeId>,
) -> impl Iterator<Item = (EdgeId, [f64; 2])> {
    let mut end = 0.0;
    edges.filter(|&e| x[e] > 0.0).map(move |e| {
        let start = end;
        end += x[e];
        (e, [start, end])
    })
}
