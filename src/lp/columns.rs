//! Column generation for a configuration LP, and the choice of a solver for it.
//!
//! The LP has a variable for each pattern of each online vertex, which is far too many to write
//! down. So each round solves the restricted LP over the patterns found so far, and asks the
//! [`Oracle`] for each vertex's best pattern under the dual variables π of the offline
//! constraints. A pattern whose dual constraint is violated becomes a new column.
//!
//! A solution of the restricted LP is feasible in the full one, so its value is a lower bound. For
//! any π ≥ 0, the oracle's values complete π to a feasible solution of the full dual, whose
//! objective is an upper bound. The two meet once no dual constraint is violated.

use super::envelope::Envelope;
use super::lagrangian::Pace;
use super::offline_constraints::OfflineConstraints;
use super::pricing::{Estimate, Oracle, PatternUse, Round};
use super::program::{Column, ConstraintKind, Pattern, Program, Solved, VarKind, pattern_value};
use super::simplex::{self, Dual};
use super::{Effort, flows, interior, lagrangian};
use crate::model::{Graph, Online, Quantity};
use rustc_hash::FxHashSet;

/// A cap that no instance has come near. Past it, the answer is a bracket.
const MOST_ROUNDS: usize = 500;
/// Up to this many edges the simplex method is tried first. Its solutions are basic, so they have
/// few lists to show.
pub(super) const SIMPLEX_EDGES: usize = 200;
/// No flow is tried on a graph within both of these sizes, since saved runs follow the optimum
/// found without one.
const SMALL_OFFLINE: usize = 64;
const SMALL_EDGES: usize = 4_096;
/// A start within this gap is close enough for the Lagrangian to go on from.
const WARM_GAP: f64 = 1e-2;
/// The most multiplications in one factoring for the interior-point method.
const MOST_FACTORING: f64 = 7e8;
/// The most multiplications in all its rounds, counting one factoring a round.
const MOST_FINISHING: f64 = 2e10;
/// In batches the Lagrangian seldom needs a finish, and goes on this long before it hands over. Its
/// work costs several times as much a unit.
const BATCHED_ROUNDS: usize = 1_000;
const BATCHED_WORK: f64 = 4e8;
/// From this many edges on, a start within [`HUGE_GAP`] is the answer. Its last digits would take
/// minutes.
const HUGE_EDGES: usize = 100_000;
const HUGE_GAP: f64 = 1e-5;

/// The variable for one pattern of `v`. Its last entry is in the mass constraint of `v`, which the
/// interior-point method relies on.
fn column(
    offline: &OfflineConstraints,
    v: Online,
    mass_constraint: usize,
    pattern: Pattern,
) -> Column {
    let graph = offline.graph;
    let loads = pattern.iter().flat_map(|&(e, x)| offline.loads(&graph.edges[e], x));
    Column {
        entries: loads.chain([(mass_constraint, 1.0)]).collect(),
        value: pattern_value(graph, &pattern),
        kind: VarKind::List(v, pattern),
    }
}

/// The configuration LP without any column: the offline constraints, each divided by its right
/// side, and then a mass constraint for each online vertex of positive mass.
pub(super) fn list_program(graph: &Graph, masses: &[f64]) -> Program {
    let mut program = Program::with_capacities(graph);
    for constraint in &mut program.constraints {
        constraint.rhs = 1.0;
    }
    for v in graph.online().filter(|&v| masses[v] > 0.0) {
        program.add_constraint(ConstraintKind::Mass(v), masses[v]);
    }
    program
}

/// The patterns to which the solution `x` gives positive mass.
fn uses(program: &Program, x: &[f64]) -> Vec<PatternUse> {
    let mut uses = Vec::new();
    for (column, &amount) in program.columns.iter().zip(x) {
        if let VarKind::List(v, pattern) = &column.kind
            && amount > 0.0
        {
            uses.push(PatternUse { v: *v, pattern: pattern.clone(), amount });
        }
    }
    uses
}

fn by_simplex(offline: &OfflineConstraints, masses: &[f64], oracle: &mut dyn Oracle) -> Estimate {
    let mut program = list_program(offline.graph, masses);
    let (solved, history) = generate(offline, &mut program, oracle);
    Estimate {
        uses: uses(&program, &solved.x),
        dual_values: solved.y[..offline.count()].to_vec(),
        low: solved.low,
        high: solved.high,
        history,
    }
}

/// Goes on from `best` by column generation, with each round solved only somewhat better than the
/// gap so far.
fn by_interior_point(
    offline: &OfflineConstraints,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    effort: &Effort,
    mut best: Estimate,
    most_rounds: usize,
) -> Estimate {
    let mut program = list_program(offline.graph, masses);
    let linking = offline.count();
    let mass_constraints = mass_constraints(&program);
    for used in &best.uses {
        let constraint = linking + mass_constraints.partition_point(|&(_, v)| v < used.v);
        program.columns.push(column(offline, used.v, constraint, used.pattern.clone()));
    }
    let mut pattern = Pattern::new();
    let mut idle = 0;
    let rounds_done = best.history.len();
    let last_round = rounds_done.saturating_add(most_rounds).min(MOST_ROUNDS.max(rounds_done + 20));
    while !best.meets(effort) && idle < 2 && best.history.len() < last_round {
        let gap = (0.02 * (1.0 - best.low / best.high)).max(1e-8);
        let (mut x, y) = interior::solve(&program, linking, gap);
        // An interior point uses every column a little. Dropping those that earn next to nothing
        // loses at most a tenth of the gap.
        let negligible = 0.1 * gap * best.high / x.len() as f64;
        for (amount, column) in x.iter_mut().zip(&program.columns) {
            if *amount * column.value < negligible {
                *amount = 0.0;
            }
        }
        let low = program.repair_primal(&mut x);
        if low > best.low {
            (best.low, best.uses) = (low, uses(&program, &x));
        }
        let known = program.columns.len();
        let mut high: f64 = y[..linking].iter().sum();
        for &(constraint, v) in &mass_constraints {
            let gain = oracle.best(offline, v, &y, &mut pattern);
            high += masses[v] * gain;
            if gain > y[constraint] {
                program.columns.push(column(offline, v, constraint, pattern.clone()));
            }
        }
        if high < best.high {
            (best.high, best.dual_values) = (high, y[..linking].to_vec());
        }
        idle = if known == program.columns.len() { idle + 1 } else { 0 };
        best.history.push(Round { low: best.low, high: best.high, lists: best.uses.len() });
        (effort.progress)(Quantity::certified(best.low, best.high));
    }
    best
}

/// Solves the configuration LP over the oracle's patterns, in which `v` arrives `masses[v]` times.
///
/// A small graph goes to the simplex method, and a large one to a flow where that applies. If the
/// gap is still too wide, the augmented Lagrangian takes over, and the interior-point method
/// finishes where its matrix is cheap enough to factor.
pub(super) fn solve(
    offline: &OfflineConstraints,
    masses: &[f64],
    oracle: &mut dyn Oracle,
    effort: &Effort,
    pace: Pace,
) -> Estimate {
    let graph = offline.graph;
    let edges = graph.edges.iter().filter(|edge| masses[edge.v] > 0.0).count();
    let mut start = if edges <= SIMPLEX_EDGES {
        Some(by_simplex(offline, masses, oracle))
    } else if graph.offline_count() <= SMALL_OFFLINE && edges <= SMALL_EDGES {
        None
    } else {
        by_flow(graph, masses, oracle)
    };
    let is_close =
        |start: &Estimate| edges >= HUGE_EDGES && start.low >= (1.0 - HUGE_GAP) * start.high;
    if let Some(done) = start.take_if(|start| start.meets(effort) || is_close(start)) {
        return done;
    }
    let warm = start
        .as_ref()
        .filter(|start| edges > SIMPLEX_EDGES && start.low >= (1.0 - WARM_GAP) * start.high);
    let linked = |v| graph.star(v).edges.iter().flat_map(|edge| offline.of(edge.u)).collect();
    let stars: Vec<Vec<usize>> = graph.online().map(linked).collect();
    let envelope = Envelope::new(offline.count(), &stars);
    let unlimited = lagrangian::Budget { rounds: usize::MAX, work: f64::INFINITY };
    let (handover_gap, budget) = if pace == Pace::InBatches && envelope.cost() <= MOST_FACTORING {
        (0.0, lagrangian::Budget { rounds: BATCHED_ROUNDS, work: BATCHED_WORK })
    } else if pace == Pace::InBatches {
        (0.0, lagrangian::Budget { work: 4.0 * BATCHED_WORK, ..unlimited })
    } else if envelope.is_dense() {
        (oracle.handover_gap(), lagrangian::Budget { rounds: 200, ..unlimited })
    } else if envelope.cost() <= MOST_FACTORING {
        // The Lagrangian may spend about what the interior-point method would.
        let work = 6.0 * envelope.cost() + 300.0 * edges as f64;
        (0.0, lagrangian::Budget { work, ..unlimited })
    } else {
        (0.0, unlimited)
    };
    let approximate = Effort { gap: effort.gap.max(handover_gap), ..*effort };
    let mut found = lagrangian::solve(offline, masses, oracle, &approximate, pace, budget, warm);
    if envelope.cost() <= MOST_FACTORING && !found.meets(effort) {
        let most_rounds = (MOST_FINISHING / envelope.cost()) as usize;
        found = by_interior_point(offline, masses, oracle, effort, found, most_rounds);
    }
    if found.meets(effort) { found } else { found.or_better(start) }
}

/// The optimum if the LP is a flow, or else a matching to start from if that is likely to be close.
fn by_flow(graph: &Graph, masses: &[f64], oracle: &mut dyn Oracle) -> Option<Estimate> {
    if !graph.rules().is_at_most_a_log() {
        return None;
    }
    match flows::optimum(graph, masses, oracle) {
        None if flows::is_nearly_deterministic(graph) => flows::matching(graph, masses, oracle),
        optimum => optimum,
    }
}

/// The index of each mass constraint, with its vertex.
fn mass_constraints(program: &Program) -> Vec<(usize, Online)> {
    let mut found = Vec::new();
    for (at, constraint) in program.constraints.iter().enumerate() {
        if let ConstraintKind::Mass(v) = constraint.kind {
            found.push((at, v));
        }
    }
    found
}

/// Solves `program` by column generation with the simplex method, and leaves the new columns in it.
/// Each vertex with a mass constraint may use any of the oracle's patterns. Also returns the bounds
/// after each round.
pub(super) fn generate(
    offline: &OfflineConstraints,
    program: &mut Program,
    oracle: &mut dyn Oracle,
) -> (Solved, Vec<Round>) {
    let mass_constraints = mass_constraints(program);
    let mut seen = FxHashSet::default();
    let mut history: Vec<Round> = Vec::new();
    let mut dual: Option<Dual> = None;
    let mut best_high = f64::INFINITY;
    let mut best_y = Vec::new();
    let mut y = vec![0.0; program.constraints.len()];
    let mut pattern = Pattern::new();
    for _ in 0..MOST_ROUNDS {
        let low = program
            .constraints
            .iter()
            .zip(&y)
            .fold(0.0, |sum, (constraint, y)| sum + constraint.rhs * y);
        let known = program.columns.len();
        let lists = seen.len();
        let mut feasible_y = y.clone();
        for &(constraint, v) in &mass_constraints {
            feasible_y[constraint] = oracle.best(offline, v, &y, &mut pattern);
            let violation = feasible_y[constraint] - y[constraint];
            let is_violated = violation * program.constraints[constraint].rhs > 1e-12 * low;
            if !is_violated {
                continue;
            }
            let key: Vec<_> = pattern.iter().map(|&(e, x)| (e, x.to_bits())).collect();
            if seen.insert(key) {
                program.columns.push(column(offline, v, constraint, pattern.clone()));
            }
        }
        let high = program.repair_dual(&mut feasible_y);
        if high <= best_high {
            best_high = high;
            best_y = feasible_y;
        }
        history.push(Round { low: low.min(best_high), high: best_high, lists });
        let is_done = known == program.columns.len() || best_high - low <= 1e-11 * low;
        match &mut dual {
            Some(_) if is_done => break,
            Some(dual) => dual.extend(program, known),
            None => dual = Some(Dual::solve(program)),
        }
        if let Some(dual) = &dual {
            y = dual.dual_values(program);
        }
    }
    // `best_y` satisfies the dual constraint of every pattern there is, so it certifies the full LP
    // and not just these columns.
    (simplex::complete(program, best_y), history)
}
