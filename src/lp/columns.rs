//! Column generation: solve over the patterns found so far, price the offline vertices, and ask
//! each online vertex for its best pattern at those prices.

use super::envelope::Envelope;
use super::pricing::{Estimate, Oracle, Round};
use super::program::{Column, ConstraintKind, Pattern, Program, Solved, VarKind};
use super::simplex::{self, Dual};
use super::{Effort, flows, interior, lagrangian};
use crate::model::{Graph, Online, Quantity};
use rustc_hash::FxHashSet;

/// A cap that no instance has come near. Past it, the answer is a bracket.
const MOST_ROUNDS: usize = 500;
/// Up to this many edges minilp answers. Its solutions are corners, with few lists to show.
const SIMPLEX_EDGES: usize = 200;
/// Up to this many offline vertices and edges no flow is tried, since saved runs follow the optimum
/// found without one.
const SMALL: (usize, usize) = (64, 4_096);
/// A start within this gap is close enough for the Lagrangian to go on from.
const WARM_GAP: f64 = 1e-2;
/// The most multiplications in one factoring for the interior-point method.
const MOST_FACTORING: f64 = 7e8;
/// The most of those, with one factoring counted for each round.
const MOST_FINISHING: f64 = 2e10;
/// From this many edges on, a start within this gap is the answer. Its last digits would take
/// minutes.
const GOOD_ENOUGH: (usize, f64) = (100_000, 1e-5);

pub(super) fn column(graph: &Graph, v: Online, mass_row: usize, pattern: Pattern) -> Column {
    let value = pattern.iter().fold(0.0, |sum, &(e, x)| sum + graph.edges[e].gain() * x);
    let capacities = pattern.iter().map(|&(e, x)| (graph.edges[e].u.0, graph.edges[e].p * x));
    Column {
        entries: capacities.chain([(mass_row, 1.0)]).collect(),
        value,
        kind: VarKind::List(v, pattern),
    }
}

pub(super) fn list_program(graph: &Graph, masses: &[f64]) -> Program {
    let mut program = Program::with_capacities(graph);
    graph
        .online()
        .filter(|&v| masses[v] > 0.0)
        .for_each(|v| _ = program.add_row(ConstraintKind::Mass(v), masses[v]));
    program
}

fn uses(program: &Program, x: &[f64]) -> Vec<(Online, Pattern, f64)> {
    let used = program.columns.iter().zip(x).filter_map(|(column, &amount)| match &column.kind {
        VarKind::List(v, pattern) if amount > 0.0 => Some((*v, pattern.clone(), amount)),
        _ => None,
    });
    used.collect()
}

fn by_simplex(graph: &Graph, masses: &[f64], oracle: &mut dyn Oracle) -> Estimate {
    let mut program = list_program(graph, masses);
    let (solved, history) = generate(graph, &mut program, oracle);
    Estimate {
        uses: uses(&program, &solved.x),
        dual_values: solved.y[..graph.offline_count()].to_vec(),
        low: solved.low,
        high: solved.high,
        history,
    }
}

/// Goes on from `best` by column generation, with each round solved only somewhat better than the
/// gap so far.
fn by_interior_point(
    graph: &Graph,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    effort: &Effort,
    mut best: Estimate,
    most_rounds: usize,
) -> Estimate {
    let (mut program, offline) = (list_program(graph, masses), graph.offline_count());
    let mass_rows = mass_rows(&program);
    let row_of = |v: Online| offline + mass_rows.partition_point(|entry| entry.1 < v);
    program.columns.extend(
        best.uses.iter().map(|(v, pattern, _)| column(graph, *v, row_of(*v), pattern.clone())),
    );
    let (mut pattern, mut idle) = (Pattern::new(), 0);
    let last_round = best
        .history
        .len()
        .saturating_add(most_rounds)
        .min(MOST_ROUNDS.max(best.history.len() + 20));
    while !best.meets(effort) && idle < 2 && best.history.len() < last_round {
        let gap = (0.02 * (1.0 - best.low / best.high)).max(1e-8);
        let (mut x, y) = interior::solve(&program, offline, gap);
        // Interior points use every column a little.
        let loss = 0.1 * gap * best.high / x.len() as f64;
        x.iter_mut()
            .zip(&program.columns)
            .filter(|(x, column)| **x * column.value < loss)
            .for_each(|(x, _)| *x = 0.0);
        let low = program.repair_solution(&mut x);
        if low > best.low {
            (best.low, best.uses) = (low, uses(&program, &x));
        }
        let known = program.columns.len();
        let mut high: f64 = y[..offline].iter().sum();
        for &(row, v) in &mass_rows {
            let gain = oracle.best(graph, v, &y, &mut pattern);
            high += masses[v] * gain;
            program.columns.extend((gain > y[row]).then(|| column(graph, v, row, pattern.clone())));
        }
        if high < best.high {
            (best.high, best.dual_values) = (high, y[..offline].to_vec());
        }
        idle = if known == program.columns.len() { idle + 1 } else { 0 };
        best.history.push(Round { low: best.low, high: best.high, lists: best.uses.len() });
        (effort.progress)(Quantity::certified(best.low, best.high));
    }
    best
}

/// The best mix of the oracle's patterns, in which `v` arrives `masses[v]` times. Each method is
/// tried where it is quickest, and the next takes over if it falls short.
pub(super) fn solve(
    graph: &Graph,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    effort: &Effort,
) -> Estimate {
    let edges = graph.edges.iter().filter(|edge| masses[edge.v] > 0.0).count();
    let mut start = if edges <= SIMPLEX_EDGES {
        Some(by_simplex(graph, masses, oracle))
    } else if graph.offline_count() <= SMALL.0 && edges <= SMALL.1 {
        None
    } else {
        flows::optimum(graph, masses, oracle).or_else(|| {
            flows::is_nearly_sure(graph).then(|| flows::matching(graph, masses, oracle))?
        })
    };
    let is_close = |start: &Estimate| {
        edges >= GOOD_ENOUGH.0 && start.low >= (1.0 - GOOD_ENOUGH.1) * start.high
    };
    if let Some(done) = start.take_if(|start| start.meets(effort) || is_close(start)) {
        return done;
    }
    let warm = start
        .as_ref()
        .filter(|start| edges > SIMPLEX_EDGES && start.low >= (1.0 - WARM_GAP) * start.high);
    let stars: Vec<Vec<usize>> =
        graph.online().map(|v| graph.star(v).edges.iter().map(|edge| edge.u.0).collect()).collect();
    let envelope = Envelope::new(graph.offline_count(), &stars);
    let limits = match envelope.cost() {
        _ if envelope.is_whole() => (oracle.handover(), 200, f64::INFINITY),
        // The Lagrangian may spend about what the interior-point method would.
        cost if cost <= MOST_FACTORING => (0.0, usize::MAX, 6.0 * cost + 300.0 * edges as f64),
        _ => (0.0, usize::MAX, f64::INFINITY),
    };
    let rough = Effort { gap: effort.gap.max(limits.0), ..*effort };
    let mut found = lagrangian::solve(graph, masses, oracle, &rough, (limits.1, limits.2), warm);
    if envelope.cost() <= MOST_FACTORING && !found.meets(effort) {
        found = by_interior_point(
            graph,
            masses,
            oracle,
            effort,
            found,
            (MOST_FINISHING / envelope.cost()) as usize,
        );
    }
    if found.meets(effort) { found } else { found.or_better(start) }
}

fn mass_rows(program: &Program) -> Vec<(usize, Online)> {
    program
        .rows
        .iter()
        .enumerate()
        .filter_map(
            |(at, row)| if let ConstraintKind::Mass(v) = row.kind { Some((at, v)) } else { None },
        )
        .collect()
}

/// Solves `program`, in which each vertex with a mass row may use any pattern of the oracle's.
pub(super) fn generate(
    graph: &Graph,
    program: &mut Program,
    oracle: &mut dyn Oracle,
) -> (Solved, Vec<Round>) {
    let mass_rows = mass_rows(program);
    let mut seen = FxHashSet::default();
    let mut history: Vec<Round> = Vec::new();
    let mut dual: Option<Dual> = None;
    let mut best = (f64::INFINITY, Vec::new());
    let mut y = vec![0.0; program.rows.len()];
    let mut pattern = Pattern::new();
    for _ in 0..MOST_ROUNDS {
        let low = program.rows.iter().zip(&y).fold(0.0, |sum, (row, price)| sum + row.rhs * price);
        let known = program.columns.len();
        let lists = seen.len();
        let mut covering = y.clone();
        for &(row, v) in &mass_rows {
            covering[row] = oracle.best(graph, v, &y, &mut pattern);
            let key = || pattern.iter().map(|&(e, x)| (e, x.to_bits())).collect::<Vec<_>>();
            if (covering[row] - y[row]) * program.rows[row].rhs > 1e-12 * low && seen.insert(key())
            {
                program.columns.push(column(graph, v, row, pattern.clone()));
            }
        }
        let high = program.repair_prices(&mut covering);
        if high <= best.0 {
            best = (high, covering);
        }
        history.push(Round { low: low.min(best.0), high: best.0, lists });
        match &mut dual {
            Some(_) if known == program.columns.len() || best.0 - low <= 1e-11 * low => break,
            Some(dual) => dual.extend(program, known),
            None => dual = Some(Dual::solve(program)),
        }
        y = dual.as_ref().map_or(y, |dual| dual.dual_values(program));
    }
    // The best prices pay for every pattern there is, so they certify the whole LP and not just
    // these columns.
    (simplex::complete(program, best.1), history)
}
