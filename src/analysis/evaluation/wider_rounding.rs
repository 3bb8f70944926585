//! The exact value of LP rounding under the rules of the wider model.
//!
//! An arrival comes to each edge of its list with a probability x that does not depend on what the
//! offline vertices have left, since a probe that cannot be made is simulated. Different arrivals
//! are independent. So what one offline vertex has left is a Markov chain of its own, and we push
//! its distribution forward through the arrivals that may probe it.

use super::{Expectation, WorkBudget};
use crate::model::{Arrival, EdgeId, Graph, Offline, Remaining};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The cost of following one edge from one state.
const STEP_COST: usize = 15;

/// In random order, how many arrivals of each of a vertex's neighbours have come, as one number in
/// mixed radix. Otherwise 0.
type Arrived = u64;

/// The states in which the vertex is still available, each with its probability.
type Distribution = IndexMap<(Arrived, [u64; 3]), (Remaining, f64), FxBuildHasher>;

struct Chains<'a> {
    graph: &'a Graph,
    x: &'a [f64],
    work: &'a mut WorkBudget,
    /// For each edge, its expected matches so far.
    matches: Vec<f64>,
    earned: f64,
}

fn add(distribution: &mut Distribution, arrived: Arrived, left: Remaining, mass: f64) {
    if mass > 0.0 && left.is_available() {
        distribution.entry((arrived, left.key())).or_insert((left, 0.0)).1 += mass;
    }
}

impl Chains<'_> {
    /// Follows `u` through `length` arrivals. Given a position and who has arrived, `next` lists
    /// each edge whose online end may come next, its probability, and who has then arrived.
    fn follow(
        &mut self,
        u: Offline,
        length: usize,
        next: impl Fn(usize, Arrived) -> Vec<(EdgeId, f64, Arrived)>,
    ) -> Option<()> {
        let mut distribution = Distribution::default();
        add(&mut distribution, 0, self.graph.initial[u], 1.0);
        for position in 0..length {
            if distribution.is_empty() {
                break;
            }
            for ((arrived, _), (left, mass)) in std::mem::take(&mut distribution) {
                let mut elsewhere = mass;
                for (e, probability, arrived) in next(position, arrived) {
                    self.work.spend(STEP_COST)?;
                    let (edge, comes) = (self.graph.edges[e], mass * probability);
                    let probes = comes * self.x[e];
                    self.matches[e] += probes * edge.p;
                    self.earned += probes * edge.p * left.earning(edge.w);
                    let mut add = |left, mass| add(&mut distribution, arrived, left, mass);
                    add(left.after_probe(edge.w, true), probes * edge.p);
                    add(left.after_probe(edge.w, false), probes * (1.0 - edge.p));
                    add(left, comes - probes);
                    elsewhere -= comes;
                }
                // Only under i.i.d. arrivals can a round go to a type that is no neighbour.
                if elsewhere > 1e-14 * mass {
                    add(&mut distribution, arrived, left, elsewhere);
                }
            }
        }
        Some(())
    }

    /// Only the order among the arrivals that may probe `u` matters, and that is uniform.
    fn in_random_order(&mut self, u: Offline, edges: &[EdgeId], masses: &[f64]) -> Option<()> {
        let counts: Vec<u64> =
            edges.iter().map(|&e| masses[self.graph.edges[e].v] as u64).collect();
        counts.iter().try_fold(1u64, |states, count| states.checked_mul(count + 1))?;
        let length = counts.iter().sum::<u64>() as usize;
        self.follow(u, length, |position, arrived| {
            let (mut options, mut stride) = (Vec::new(), 1);
            for (&e, &count) in edges.iter().zip(&counts) {
                let waiting = count - arrived / stride % (count + 1);
                if waiting > 0 {
                    let probability = waiting as f64 / (length - position) as f64;
                    options.push((e, probability, arrived + stride));
                }
                stride *= count + 1;
            }
            options
        })
    }
}

/// The expected value, where an arrival comes to each edge of its vertex with probability `x`.
/// `None` if that is out of reach.
pub(crate) fn expectation(
    graph: &Graph,
    arrival: Arrival,
    x: &[f64],
    work: &mut WorkBudget,
) -> Option<Expectation> {
    let masses = graph.masses(arrival);
    let is_used = |&e: &EdgeId| x[e] > 0.0 && masses[graph.edges[e].v] > 0.0;
    // For each offline vertex its edges in use: once each, or in a fixed order once an arrival.
    let mut edges_at = vec![Vec::new(); graph.offline_count()];
    let order =
        if arrival == Arrival::Fixed { graph.listed_order() } else { graph.online().collect() };
    for &v in order.iter() {
        work.spend(1 + graph.span(v).len())?;
        for e in graph.edges_of(v).filter(is_used) {
            edges_at[graph.edges[e].u].push(e);
        }
    }
    let mut chains = Chains { graph, x, work, matches: vec![0.0; x.len()], earned: 0.0 };
    for (u, edges) in graph.offline().zip(&edges_at).filter(|(_, edges)| !edges.is_empty()) {
        let per_round = |&e: &EdgeId| (e, masses[graph.edges[e].v] / graph.rounds as f64, 0);
        match arrival {
            Arrival::Fixed => chains.follow(u, edges.len(), |at, _| vec![(edges[at], 1.0, 0)]),
            Arrival::Random => chains.in_random_order(u, edges, &masses),
            Arrival::Iid => {
                chains.follow(u, graph.rounds, |_, _| edges.iter().map(per_round).collect())
            }
        }?;
    }
    Some(Expectation::earning(chains.earned, chains.matches))
}

/// The mean of a sum of independent terms, and an upper bound on its variance.
#[derive(Clone, Copy, Default)]
struct Sum {
    mean: f64,
    variance: f64,
}

impl Sum {
    /// Adds terms that are each `size` or 0, and of which `count` are `size` in expectation.
    fn add(&mut self, count: f64, size: f64) {
        self.mean += count * size;
        self.variance += count * size * size;
    }

    /// Scarf's upper bound on the expected amount by which the sum exceeds 1.
    fn excess(self) -> f64 {
        let room = 1.0 - self.mean;
        let root = (self.variance + room * room).sqrt();
        // The first form has no cancellation, which a limit far above the sum would magnify.
        if room > 0.0 { self.variance / (root + room) / 2.0 } else { (root - room) / 2.0 }
    }
}

/// A lower bound on [`expectation`] at any size and in any order. It is close where the limits are
/// large.
///
/// Count the probes, matches and bids that an offline vertex would get if it never ran out. It earns
/// all those bids, but for their excess over its budget, and at most its largest bid for each match
/// beyond its capacity and each probe beyond its patience.
pub(crate) fn lower_bound(graph: &Graph, arrival: Arrival, x: &[f64]) -> f64 {
    let masses = graph.masses(arrival);
    let of_vertex = |(edges, limit): (&Vec<EdgeId>, &Remaining)| {
        // Each sum is in units of its limit.
        let [mut spending, mut matches, mut probes] = [Sum::default(); 3];
        let (mut bids, mut largest) = (0.0, 0.0f64);
        for &e in edges.iter().filter(|&&e| x[e] > 0.0) {
            let (edge, count) = (graph.edges[e], masses[graph.edges[e].v] * x[e]);
            spending.add(count * edge.p, edge.w / limit.money);
            matches.add(count * edge.p, 1.0 / limit.matches);
            probes.add(count, 1.0 / limit.probes);
            (bids, largest) = (bids + count * edge.gain(), largest.max(edge.w));
        }
        let excess =
            |sum: Sum, limit: f64| if limit.is_finite() { limit * sum.excess() } else { 0.0 };
        let missed = excess(matches, limit.matches) + excess(probes, limit.probes);
        (bids - excess(spending, limit.money) - largest * missed).max(0.0)
    };
    graph.edges_by_offline().iter().zip(&graph.initial).map(of_vertex).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Instance;
    use crate::run::LpGuide;
    use crate::testing::{assert_at_most, example, wider_instances};

    #[test]
    fn the_lower_bound_is_below_the_exact_value_and_close_on_a_long_log() {
        let both = |graph: &Graph, arrival| {
            let x = LpGuide::solve(graph, &graph.masses(arrival), false).unwrap().x;
            let exact = expectation(graph, arrival, &x, &mut WorkBudget::large()).unwrap();
            (lower_bound(graph, arrival, &x), exact.value.as_exact().unwrap())
        };
        for Instance { graph, .. } in wider_instances(15, 5) {
            for (bound, exact) in Arrival::ALL.iter().map(|&arrival| both(&graph, arrival)) {
                assert_at_most(bound, exact);
            }
        }
        let (bound, exact) = both(&example("adwords").graph, Arrival::Fixed);
        assert!(0.95 * exact < bound && bound <= exact, "{bound} and {exact}");
    }
}
