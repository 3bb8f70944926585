//! Answers from a flow: the optimum where each online vertex has one probability, and a matching to
//! start from elsewhere.

use super::pricing::{Estimate, Oracle, Round};
use super::program::Pattern;
use super::transport::{self, Row, Shipment};
use crate::model::{Edge, EdgeId, Graph, Online};

const MOST_ARCS: usize = 4_000_000;
/// Looks at an arc: in all, and for each arc. Past that the general solver is likely to be quicker.
const WORK: (u64, u64) = (20_000_000, 600);
/// The same for an optimum with weights. Those make paths long, and spare the general solver the
/// ties that slow it.
const WEIGHTED_WORK: (u64, u64) = (1_000_000, 20);

type Uses = Vec<(Online, Pattern, f64)>;

fn ship(
    graph: &Graph,
    rows: &[Row],
    worth: &dyn Fn(&Edge) -> f64,
    work: (u64, u64),
) -> Option<Shipment> {
    let arcs = rows.iter().fold(0, |sum: usize, row| sum.saturating_add(graph.span(row.v).len()));
    (arcs <= MOST_ARCS)
        .then(|| transport::solve(graph, rows, worth, work.0 + work.1 * arcs as u64))?
}

fn estimate(
    graph: &Graph,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    uses: Uses,
    dual_values: Vec<f64>,
) -> Estimate {
    let value = |pattern: &Pattern| {
        pattern.iter().fold(0.0, |sum, &(e, x)| sum + graph.edges[e].gain() * x)
    };
    let low = uses.iter().fold(0.0, |sum, (_, pattern, amount)| sum + amount * value(pattern));
    let (mut high, mut pattern) = (dual_values.iter().sum(), Pattern::new());
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        high += masses[v] * oracle.best(graph, v, &dual_values, &mut pattern);
    }
    Estimate { history: vec![Round { low, high, lists: uses.len() }], uses, dual_values, low, high }
}

/// The LP's optimum, if it is a flow.
pub(super) fn optimum(graph: &Graph, masses: &[f64], oracle: &mut dyn Oracle) -> Option<Estimate> {
    let present = || graph.online().filter(|&v| masses[v] > 0.0);
    let mut rows = Vec::new();
    for v in present() {
        let levels = oracle.levels(graph.uniform_p(v)?, graph.star(v).patience);
        let row =
            |(supply, cap): (f64, f64)| Row { v, supply: supply * masses[v], cap: cap * masses[v] };
        rows.extend(levels.into_iter().map(row).filter(|row| row.cap > 0.0));
    }
    let Shipment { amounts, dual_values } = ship(
        graph,
        &rows,
        &|edge| edge.w,
        if graph.is_unweighted() { WORK } else { WEIGHTED_WORK },
    )?;
    let mut uses = Uses::new();
    for v in present() {
        let probes = graph.edges_of(v).map(|e| (e, amounts[e] / masses[v] / graph.edges[e].p));
        let mix = oracle.mix(graph, v, probes.filter(|probe| probe.1 > 0.0).collect());
        uses.extend(
            mix.into_iter().map(|(pattern, probability)| (v, pattern, probability * masses[v])),
        );
    }
    Some(estimate(graph, masses, oracle, uses, dual_values))
}

fn single_probes(graph: &Graph, masses: &[f64]) -> Vec<Row> {
    graph
        .online()
        .filter(|&v| masses[v] > 0.0)
        .map(|v| Row { v, supply: masses[v], cap: f64::INFINITY })
        .collect()
}

/// Whether a typical online vertex has a nearly sure edge. Otherwise a matching leaves much of the
/// LP unused.
pub(super) fn is_nearly_sure(graph: &Graph) -> bool {
    let likeliest = graph
        .online()
        .filter_map(|v| graph.star(v).edges.iter().map(|edge| edge.p).reduce(super::larger));
    likeliest.map(|p| p - 0.97).sum::<f64>() >= 0.0
}

/// The best matching by w·p, which is feasible in every LP. Its prices are good ones where edges
/// are nearly sure.
pub(super) fn matching(graph: &Graph, masses: &[f64], oracle: &mut dyn Oracle) -> Option<Estimate> {
    let Shipment { amounts, dual_values } =
        ship(graph, &single_probes(graph, masses), &Edge::gain, WORK)?;
    let used = graph.edge_ids().filter(|&e| amounts[e] > 0.0);
    Some(estimate(
        graph,
        masses,
        oracle,
        used.map(|e| (graph.edges[e].v, vec![(e, 1.0)], amounts[e])).collect(),
        dual_values,
    ))
}

/// The most that a matching is worth.
pub(crate) fn best_matching(graph: &Graph, worth: &dyn Fn(&Edge) -> f64) -> f64 {
    let rows = single_probes(graph, &vec![1.0; graph.online_count()]);
    let amounts =
        transport::solve(graph, &rows, worth, u64::MAX).map_or(Vec::new(), |found| found.amounts);
    graph.edges.iter().zip(amounts).fold(0.0, |sum, (edge, amount)| sum + worth(edge) * amount)
}

/// The most edges of which no vertex has more than two: a flow in halves. Of all such sets it takes
/// one with the most edges of a largest matching, which spreads them over more vertices.
pub(crate) fn double_matching(graph: &Graph) -> Vec<EdgeId> {
    let flow = |cap: f64, worth: &dyn Fn(&Edge) -> f64| {
        let rows: Vec<Row> = graph.online().map(|v| Row { v, supply: 1.0, cap }).collect();
        let amounts = transport::solve(graph, &rows, worth, u64::MAX)
            .map_or(Vec::new(), |found| found.amounts);
        graph
            .edge_ids()
            .zip(amounts)
            .filter(|own| own.1 > 0.25)
            .map(|own| own.0)
            .collect::<Vec<_>>()
    };
    let mut partners = vec![None; graph.online_count()];
    flow(1.0, &|_| 1.0)
        .into_iter()
        .for_each(|e| partners[graph.edges[e].v] = Some(graph.edges[e].u));
    flow(0.5, &|edge| {
        (graph.online_count() + 1 + usize::from(partners[edge.v] == Some(edge.u))) as f64
    })
}

/// With one p, lists commit to any k edges with total chance at most 1 − (1 − p)^min(k, ℓ), and
/// that is the only limit. It is a sum of terms c·min(k, j), each of which is a source of j·c with
/// at most c on an edge.
pub(super) fn list_levels(p: f64, patience: usize) -> Vec<(f64, f64)> {
    let mut commits = p;
    let level = |j: usize| {
        let cap = if j == patience { commits } else { commits * p };
        commits *= 1.0 - p;
        (j as f64 * cap, cap)
    };
    (1..=patience).map(level).collect()
}

/// Lists and their chances, under which each edge of `v` is probed with the chance given.
///
/// It takes the list of the most wanted edges for as long as the rest stays within the limit above.
/// Each list makes one more limit tight or one more edge done, so there are at most about as many
/// lists as edges.
pub(super) fn as_lists(graph: &Graph, v: Online, mut wanted: Pattern) -> Vec<(Pattern, f64)> {
    let Some(miss) = wanted.first().map(|probe| 1.0 - graph.edges[probe.0].p) else {
        return Vec::new();
    };
    let length = if miss > 0.0 { graph.star(v).patience } else { 1 };
    if length == 1 {
        return wanted.into_iter().map(|(e, x)| (vec![(e, 1.0)], x)).collect();
    }
    let reach: Vec<f64> = (0..wanted.len())
        .map(|i| if i < length { libm::pow(miss, i as f64) } else { 0.0 })
        .collect();
    let (mut lists, mut left) = (Vec::new(), 1.0f64);
    for _ in 0..2 * wanted.len().min(1_000) + 2 {
        wanted.retain(|probe| probe.1 > 1e-13);
        wanted.sort_by(|a, b| b.1.total_cmp(&a.1));
        if wanted.is_empty() || left <= 1e-13 {
            break;
        }
        let most =
            wanted.iter().zip(&reach).fold(left, |most, (probe, reach)| most.min(probe.1 / reach));
        let probability = longest_step(&wanted, &reach, left, most);
        let list = wanted
            .iter()
            .zip(&reach)
            .map(|(probe, &reach)| (probe.0, reach))
            .take(length)
            .collect();
        lists.push((list, probability));
        wanted.iter_mut().zip(&reach).for_each(|(probe, reach)| probe.1 -= probability * reach);
        left -= probability;
    }
    lists
}

/// Newton's method: shortens the step to where the most overfull set of edges is just full, until
/// none is overfull.
fn longest_step(wanted: &[(EdgeId, f64)], reach: &[f64], left: f64, mut step: f64) -> f64 {
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    for _ in 0..50 {
        let rest = |at: usize| wanted[at].1 - step * reach[at];
        order.sort_by(|&a, &b| rest(b).total_cmp(&rest(a)));
        // Over the k most wanted edges: the limit, what they want, and what the list gives them.
        let (mut sums, mut worst) = ((0.0, 0.0, 0.0), (1e-12, step));
        for (k, &at) in order.iter().enumerate() {
            sums = (sums.0 + reach[k], sums.1 + wanted[at].1, sums.2 + reach[at]);
            let (slack, rate) = (left * sums.0 - sums.1, sums.0 - sums.2);
            if rate > 1e-12 && step * rate - slack > worst.0 {
                worst = (step * rate - slack, (slack / rate).max(0.0));
            }
        }
        if worst.1 >= step {
            break;
        }
        step = worst.1;
    }
    step
}
