//! Column generation: solve over the patterns found so far, price the offline vertices, and ask each online vertex
//! for its best pattern at those prices.

use super::program::{Column, Pattern, Program, RowKind, Solved, VarKind};
use super::simplex::{self, Dual};
use super::{Effort, lagrangian};
use crate::model::{Graph, Online, Quantity};
use crate::probing::Prober;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// A cap that no instance has come near. Past it, the answer is a bracket.
const MOST_ROUNDS: usize = 500;

/// One round's bounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Round {
    pub low: f64,
    pub high: f64,
    pub lists: usize,
}

/// The best solution and prices found, and what they prove.
pub(super) struct Estimate {
    /// Each pattern in use, with its vertex and its mass.
    pub uses: Vec<(Online, Pattern, f64)>,
    pub prices: Vec<f64>,
    pub low: f64,
    pub high: f64,
    pub history: Vec<Round>,
}

/// What one online vertex can do on its own.
pub(super) trait Oracle {
    /// Writes the pattern that earns most when matching u costs `prices[u]`, and returns what it earns.
    fn best(&mut self, graph: &Graph, v: Online, prices: &[f64], pattern: &mut Pattern) -> f64;
}

impl Oracle for Prober {
    fn best(&mut self, graph: &Graph, v: Online, prices: &[f64], pattern: &mut Pattern) -> f64 {
        let star = graph.star(v);
        let value = self.solve_reweighted(&star, star.patience, |_, edge| edge.w - prices[edge.u]);
        let mut alive = 1.0;
        pattern.clear();
        for e in self.list() {
            pattern.push((e, alive));
            alive *= 1.0 - graph.edges[e].p;
        }
        value
    }
}

pub(super) fn column(graph: &Graph, v: Online, mass_row: usize, pattern: Pattern) -> Column {
    let value = pattern.iter().fold(0.0, |sum, &(e, x)| sum + graph.edges[e].gain() * x);
    let capacities = pattern.iter().map(|&(e, x)| (graph.edges[e].u.0, graph.edges[e].p * x));
    Column { entries: capacities.chain([(mass_row, 1.0)]).collect(), value, kind: VarKind::List(v, pattern) }
}

pub(super) fn list_program(graph: &Graph, masses: &[f64]) -> Program {
    let mut program = Program::with_capacities(graph);
    graph.online().filter(|&v| masses[v] > 0.0).for_each(|v| _ = program.add_row(RowKind::Mass(v), masses[v]));
    program
}

fn by_simplex(graph: &Graph, mut program: Program, oracle: &mut impl Oracle) -> Estimate {
    let (solved, history) = generate(graph, &mut program, oracle);
    let used = program.columns.into_iter().zip(solved.x).filter_map(|(column, amount)| match column.kind {
        VarKind::List(v, pattern) if amount > 0.0 => Some((v, pattern, amount)),
        _ => None,
    });
    Estimate { uses: used.collect(), prices: solved.y[..graph.offline_count()].to_vec(), low: solved.low, high: solved.high, history }
}

/// The best mix of the oracle's patterns, in which `v` arrives `masses[v]` times.
pub(super) fn solve(graph: &Graph, masses: &[f64], oracle: &mut impl Oracle, effort: &Effort) -> Estimate {
    let rows = graph.offline_count() + masses.iter().filter(|&&mass| mass > 0.0).count();
    if rows <= lagrangian::knob("SMALL", 30.0) as usize {
        return by_simplex(graph, list_program(graph, masses), oracle);
    }
    lagrangian::solve(graph, masses, oracle, effort)
}

/// Solves `program`, in which each vertex with a mass row may use any pattern of the oracle's.
pub(super) fn generate(graph: &Graph, program: &mut Program, oracle: &mut impl Oracle) -> (Solved, Vec<Round>) {
    let mass_rows = program.rows.iter().enumerate();
    let mass_rows: Vec<(usize, Online)> = mass_rows.filter_map(|(at, row)| if let RowKind::Mass(v) = row.kind { Some((at, v)) } else { None }).collect();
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
            if (covering[row] - y[row]) * program.rows[row].rhs > 1e-12 * low && seen.insert(key()) {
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
        y = dual.as_ref().map_or(y, |dual| dual.prices(program));
    }
    // The best prices pay for every pattern there is, so they certify the whole LP and not just these columns.
    (simplex::complete(program, best.1), history)
}
