//! A benchmark's expectation over the graphs that i.i.d. arrivals can draw.
//!
//! A benchmark that sees the whole graph does not depend on the order of the arrivals. So we
//! enumerate the multisets of types, and weight each by its multinomial probability.

use crate::analysis::evaluation::WorkBudget;
use crate::lp::merge_twins;
use crate::model::{Arrival, Graph, Online};

const MOST_ROUNDS: usize = 128;
const MOST_MULTISETS: f64 = 1e5;

/// A benchmark's exact value on one graph, if that is within the budget.
type Benchmark = fn(&Graph, &mut WorkBudget) -> Option<f64>;

/// An enumeration of the multisets, of which `drawn` is the part chosen so far.
struct Draws<'a> {
    graph: &'a Graph,
    /// Each distinct type with its probability in one round.
    types: Vec<(Online, f64)>,
    drawn: Vec<Online>,
    value: Benchmark,
}

impl Draws<'_> {
    /// Sums probability times value over the multisets that extend `drawn` by types from `from` on.
    /// `probability` is that of `drawn`, with its multinomial coefficient.
    fn sum(&mut self, from: usize, probability: f64, work: &mut WorkBudget) -> Option<f64> {
        if self.drawn.len() == self.graph.rounds {
            let drawn = self.graph.drawn(&self.drawn);
            work.spend(100 + 10 * (drawn.edges.len() + self.drawn.len()))?;
            return Some(probability * (self.value)(&drawn, work)?);
        }
        let mut sum = 0.0;
        for at in from..self.types.len() {
            let (v, per_round) = self.types[at];
            self.drawn.push(v);
            let copies = self.drawn.iter().filter(|&&other| other == v).count();
            let extended = probability * per_round * self.drawn.len() as f64 / copies as f64;
            sum += self.sum(at, extended, work)?;
            self.drawn.pop();
        }
        Some(sum)
    }
}

/// The expectation of `value` over the drawn graph, which is `graph` itself unless arrivals are
/// i.i.d. or come from a log. `None` if that is out of reach.
pub(super) fn over_draws(
    graph: &Graph,
    arrival: Arrival,
    work: &mut WorkBudget,
    value: Benchmark,
) -> Option<f64> {
    if arrival != Arrival::Iid {
        let Some(log) = &graph.log else { return value(graph, work) };
        // The price keeps the copy of a long log from filling the memory.
        log.iter().try_for_each(|&v| work.spend(200 * (1 + graph.span(v).len())))?;
        return value(&graph.drawn(log), work);
    }
    if graph.rounds > MOST_ROUNDS {
        return None;
    }
    let rates = merge_twins(&graph.twins(), &graph.rates);
    let types: Vec<(Online, f64)> = graph
        .online()
        .filter(|&v| rates[v] > 0.0)
        .map(|v| (v, rates[v] / graph.rounds as f64))
        .collect();
    let multisets: f64 =
        (1..=graph.rounds).map(|k| (types.len() + k - 1) as f64 / k as f64).product();
    if multisets > MOST_MULTISETS {
        return None;
    }
    Draws { graph, types, drawn: Vec::new(), value }.sum(0, 1.0, work)
}
