//! The x that rules for a known graph follow: how often a best matching uses each edge.

use super::{baseline, guided};
use crate::algorithms::{Extras, OfflineValues, Setup};
use crate::analysis::evaluation::cardinality::Counter;
use crate::display::narration::{CodeLine, LineKind, Moment};
use crate::model::{
    Arrival, EdgeId, Graph, Quantity, RandomSource, RandomStream, Refusal, TypeSampler, World,
    fixed, id_key,
};
use crate::run::{AlgorithmState, LpNote, Run};
use std::sync::{Arc, Mutex};

/// The draws are those of no seed that a user can give, so x knows nothing of the runs that it is
/// tested on.
const SEED: u64 = u64::MAX;
/// The looks at an edge that all draws together may take.
const WORK: f64 = 1e8;

pub(crate) struct Reference {
    /// The weight of the matching that x describes.
    value: Quantity,
    /// For each edge, the chance that one arrival of its vertex is matched by it.
    pub x: Vec<f64>,
    /// For each offline vertex, the chance that it is matched.
    pub totals: Vec<f64>,
}

/// Whether x comes from sampled matchings. Otherwise it is LP-new's.
pub(crate) fn is_plain(graph: &Graph) -> bool {
    graph.is_unweighted() && graph.has_deterministic_edges()
}

/// Rows and neighbours are shuffled for each draw, or one of several best matchings would always be
/// found.
fn from_draws(graph: &Graph, arrival: Arrival) -> Vec<f64> {
    let rounds = graph.arrival_count(arrival) as f64;
    let size = 1.0
        + graph.offline_count() as f64
        + rounds * (1.0 + graph.edges.len() as f64 / graph.online_count().max(1) as f64);
    let draws =
        (WORK / size).clamp(20.0, if arrival == Arrival::Iid { 10_000.0 } else { 1_000.0 }) as u32;
    let (mut types, mut order, mut matcher) =
        (TypeSampler::new(graph), Vec::new(), Counter::default());
    let (mut ids, mut random): (Vec<EdgeId>, _) =
        (graph.edge_ids().collect(), RandomStream::new(SEED, 0));
    let (mut matches, mut copies) = (vec![0.0; ids.len()], vec![0.0; graph.online_count()]);
    for draw in 0..draws {
        types.draw(&World::new(SEED).trial(draw), graph, arrival, &mut order);
        for arriver in &order {
            copies[arriver.v] += 1.0;
            if arriver.copy == 0 {
                random.shuffle(&mut ids[graph.span(arriver.v)]);
            }
        }
        matcher
            .solve(graph, order.iter().map(|arriver| ids[graph.span(arriver.v)].iter().copied()));
        matcher.chosen.iter().flatten().for_each(|&e| matches[e] += 1.0);
    }
    graph
        .edges
        .iter()
        .zip(matches)
        .map(|(edge, count)| count / f64::max(copies[edge.v], 1.0))
        .collect()
}

/// Stands for all that x depends on.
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
    /// The last one is kept, since five algorithms and every part of a sample ask for the same.
    pub fn of(graph: &Graph, setup: Setup) -> Result<Arc<Self>, Refusal> {
        static LAST: Mutex<Option<(u64, Arc<Reference>)>> = Mutex::new(None);
        let arrival = if setup.arrival == Arrival::Iid { Arrival::Iid } else { Arrival::Random };
        let key = fingerprint(graph, arrival);
        if let Some((_, known)) =
            LAST.lock().ok().and_then(|last| last.clone()).filter(|last| last.0 == key)
        {
            return Ok(known);
        }
        let x = if is_plain(graph) {
            from_draws(graph, arrival)
        } else {
            guided::guide(graph, setup)?.z(graph)
        };
        let (masses, mut totals, mut value) =
            (graph.masses(arrival), vec![0.0; graph.offline_count()], 0.0);
        for (edge, x) in graph.edges.iter().zip(&x) {
            totals[edge.u] += masses[edge.v] * x;
            value += masses[edge.v] * x * edge.w;
        }
        let fresh = Arc::new(Self { value: Quantity::exact(value), x, totals });
        LAST.lock().into_iter().for_each(|mut last| *last = Some((key, fresh.clone())));
        Ok(fresh)
    }

    pub fn describe(&self, prepared: &mut AlgorithmState) {
        let used = (0..).map(EdgeId).zip(self.x.iter().copied()).filter(|own| own.1 > 0.0);
        prepared.set(&LpNote { value: self.value.clone(), x: used.collect() });
    }
}

pub(crate) const EXTRAS: Extras = Extras { preparation_sentence, ..baseline::EXTRAS };
/// For the rules that also use each offline vertex's total.
pub(crate) const WITH_TOTALS: Extras =
    Extras { state: Some(OfflineValues { name: "X", is_water: false, after: totals }), ..EXTRAS };
pub(crate) const FIND: CodeLine =
    CodeLine::new(0, LineKind::Prepare, "find $x$, each edge’s probability in an optimal matching");

fn totals(graph: &Graph, run: &Run, _: usize) -> Vec<f64> {
    let (masses, mut totals) =
        (graph.masses(run.conditions.arrival), vec![0.0; graph.offline_count()]);
    for (e, x) in run.prepared.get::<LpNote>().into_iter().flat_map(|lp| lp.x) {
        totals[graph.edges[e].u] += masses[graph.edges[e].v] * x;
    }
    totals
}

fn preparation_sentence(graph: &Graph, run: &Run) -> String {
    let value =
        fixed(run.prepared.get::<LpNote>().and_then(|lp| lp.value.value()).unwrap_or(0.0), 2);
    if is_plain(graph) {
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

/// The sentence of a rule that draws by x.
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

/// Lays the x of some edges end to end: each with where it starts and stops.
pub(crate) fn stretches(
    x: &[f64],
    edges: impl Iterator<Item = EdgeId>,
) -> impl Iterator<Item = (EdgeId, [f64; 2])> {
    edges
        .filter(|&e| x[e] > 0.0)
        .scan(0.0, |end: &mut f64, e| Some((e, [std::mem::replace(end, *end + x[e]), *end])))
}
