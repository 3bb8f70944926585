//! The seeded world: who arrives when, and which edges are active.
//!
//! Randomness is addressed, not streamed. A random draw is a fixed function of the seed, its
//! purpose, vertex ids and the copy, hashed by SplitMix64. So removing a vertex leaves every other
//! draw alone, which is the coupling that the proofs use. Shared links depend on these functions:
//! they must never change.

use super::{Edge, Graph, Offline, Online, named_enum};
use rand::{RngCore, SeedableRng};
use rand_xoshiro::SplitMix64;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

named_enum! {
    /// How the online vertices arrive.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Arrival {
        /// In adversarial order: the vertices arrive as they are listed.
        Fixed = "fixed", "Adversarial order";
        /// In a uniformly random order.
        #[default]
        Random = "random", "Random order";
        /// As independent draws from the online vertices, in proportion to their rates.
        Iid = "iid", "I.i.d. arrivals";
    }
}

/// What a random draw is for. The numbers are part of every saved run.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// A vertex's arrival time in random order.
    Time = 1,
    /// An edge's state.
    State = 2,
    /// The wait for a type's next i.i.d. arrival.
    Gap = 3,
    /// The root of all the algorithm's own draws.
    Algorithm = 4,
    /// An offline vertex's rank.
    Rank = 5,
    /// The choice of a probe list.
    List = 6,
    /// The steps of dependent rounding.
    Rounding = 7,
    /// Whether an empty trial ends the turn.
    EmptyTrial = 8,
    /// Whether attenuation keeps a probe.
    Keep = 9,
    /// The outcome of a simulated probe.
    Simulated = 10,
    /// The world of one run in a sample.
    Trial = 11,
    /// The type of an i.i.d. arrival in a sample.
    Type = 12,
    /// Any other draw that an algorithm makes at an arrival.
    Decision = 13,
    /// Whether a vertex leaves after a failed probe.
    Leave = 14,
}

fn mix(state: u64) -> u64 {
    SplitMix64::seed_from_u64(state).next_u64()
}

/// A hash of an id, which is the same on every platform and in every version.
pub(crate) fn id_key(id: &str) -> u64 {
    id.bytes().fold(0, |key, byte| mix(key ^ u64::from(byte)))
}

/// A node in the tree of random draws. Reading it changes nothing, so each independent draw needs a
/// node of its own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RandomSource(u64);

impl RandomSource {
    /// The child with this address.
    pub fn at(self, address: u64) -> RandomSource {
        RandomSource(mix(self.0 ^ address))
    }

    /// The child that is set aside for this purpose.
    pub fn of(self, purpose: Purpose) -> RandomSource {
        self.at(purpose as u64)
    }

    /// The first `count` binary digits of [`Self::uniform`].
    pub fn leading_bits(self, count: u32) -> u64 {
        self.0 >> (64 - count)
    }

    /// Uniform on [0, 1).
    pub fn uniform(self) -> f64 {
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// One arrival. Copies count from 0, and are above 0 only under i.i.d. arrivals or with a log.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Arriver {
    pub v: Online,
    pub copy: u32,
    /// In [0, 1]. Evenly spaced unless the order is random.
    pub time: f64,
}

/// One outcome of all the randomness in a run: arrivals, edge states and the algorithm's draws.
/// Each is computed when it is asked for.
#[derive(Clone, Copy)]
pub(crate) struct World {
    root: RandomSource,
    states: RandomSource,
}

/// The midpoint of one of `count` equal parts of [0, 1].
fn slot_time(position: usize, count: usize) -> f64 {
    (f64::from(position as u32) + 0.5) / count as f64
}

impl World {
    /// The world of a seed, which is the same on every platform.
    pub fn new(seed: u64) -> Self {
        Self::rooted(RandomSource(0).at(seed))
    }

    fn rooted(root: RandomSource) -> Self {
        Self { root, states: root.of(Purpose::State) }
    }

    /// The world of one trial in a sample.
    pub fn trial(&self, index: u32) -> Self {
        Self::rooted(self.root.of(Purpose::Trial).at(index.into()))
    }

    /// The root of the algorithm's own draws. No edge state or arrival time lies below it in the
    /// tree.
    pub fn algorithm_randomness(&self) -> RandomSource {
        self.root.of(Purpose::Algorithm)
    }

    /// The edge's state for this copy of its online vertex. Asking again gives the same answer.
    pub fn is_active(&self, graph: &Graph, edge: &Edge, copy: u32) -> bool {
        edge.p >= 1.0 || self.state_draw(graph, edge.u, edge.v, copy) < edge.p
    }

    /// Whether an arrival leaves after its failed probe number `failures`, counted from 1. So it has
    /// the same number of probes in it for every algorithm.
    pub fn leaves(&self, graph: &Graph, arriver: Arriver, failures: usize) -> bool {
        let leave = graph.star(arriver.v).leave;
        let draws = || self.root.of(Purpose::Leave).at(graph.online_keys[arriver.v]);
        leave > 0.0 && draws().at(arriver.copy.into()).at(failures as u64).uniform() < leave
    }

    fn state_draw(&self, graph: &Graph, u: Offline, v: Online, copy: u32) -> f64 {
        self.states.at(graph.online_keys[v]).at(copy.into()).at(graph.offline_keys[u]).uniform()
    }

    /// The arrivals in order. In random order, `moved` replaces the times of some vertices, or
    /// with a log those of their first copies.
    pub fn arrivals(
        &self,
        graph: &Graph,
        arrival: Arrival,
        moved: &[(Online, f64)],
    ) -> Vec<Arriver> {
        let mut order = Vec::new();
        match arrival {
            Arrival::Iid => self.race(graph, &mut order),
            _ => self.permuted(graph, arrival, moved, &mut order),
        }
        order
    }

    /// Fills `order` with the arrivals of the log, or else with one arrival of each online vertex:
    /// by uniform times in random order, and otherwise as listed. `moved` is as in
    /// [`Self::arrivals`].
    pub fn permuted(
        &self,
        graph: &Graph,
        arrival: Arrival,
        moved: &[(Online, f64)],
        order: &mut Vec<Arriver>,
    ) {
        let times = self.root.of(Purpose::Time);
        let count = graph.arrival_count(arrival);
        let arriver = |position: usize, v: Online, copy: u32| {
            let draws = || times.at(graph.online_keys[v]);
            let time = match (arrival, copy) {
                (Arrival::Random, 0) => draws().uniform(),
                (Arrival::Random, _) => draws().at(copy.into()).uniform(),
                _ => slot_time(position, count),
            };
            Arriver { v, copy, time }
        };
        order.clear();
        if let Some(log) = &graph.log {
            let mut copies = vec![0; graph.online_count()];
            order.extend(log.iter().enumerate().map(|(position, &v)| {
                copies[v] += 1;
                arriver(position, v, copies[v] - 1)
            }));
        } else {
            order.extend(graph.online().map(|v| arriver(v.0, v, 0)));
        }
        if arrival == Arrival::Random {
            for &(v, time) in moved {
                if let Some(first_copy) = order.iter_mut().find(|arriver| arriver.v == v) {
                    first_copy.time = time;
                }
            }
            order.sort_unstable_by(|a, b| {
                a.time.total_cmp(&b.time).then((a.v, a.copy).cmp(&(b.v, b.copy)))
            });
        }
    }

    /// Each type arrives as its own Poisson process, and the first `rounds` arrivals count. Their
    /// types are i.i.d., and an edit to one type leaves the order of the others alone.
    fn race(&self, graph: &Graph, order: &mut Vec<Arriver>) {
        let gaps = self.root.of(Purpose::Gap);
        let gap = |v: Online, copy: u32| {
            let draw = gaps.at(graph.online_keys[v]).at(copy.into()).uniform();
            -libm::log(1.0 - draw) / graph.rates[v]
        };
        // Non-negative floats sort like their bits.
        let entry = |clock: f64, v: Online, copy: u32| Reverse((clock.abs().to_bits(), v, copy));
        let types = graph.online().filter(|&v| graph.rates[v] > 0.0);
        let mut next: BinaryHeap<_> = types.map(|v| entry(gap(v, 0), v, 0)).collect();
        while order.len() < graph.rounds {
            let Some(Reverse((clock, v, copy))) = next.pop() else { break };
            order.push(Arriver { v, copy, time: slot_time(order.len(), graph.rounds) });
            next.push(entry(f64::from_bits(clock) + gap(v, copy + 1), v, copy + 1));
        }
    }
}

/// Draws i.i.d. arrivals for samples, by inverting the distribution function of the types. They
/// have the same distribution as those of [`World::arrivals`] at a fraction of the cost, since a
/// sample need not survive edits.
pub(crate) struct TypeSampler {
    /// The distribution function of the types. Empty when all rates are equal, or there is a log to
    /// draw from.
    cumulative: Vec<f64>,
    /// How often each type has arrived in the trial in hand.
    copies: Vec<u32>,
}

impl TypeSampler {
    /// A sampler for this graph's rates.
    pub fn new(graph: &Graph) -> Self {
        let mut cumulative = Vec::new();
        if graph.log.is_none() && !graph.rates.iter().all(|&rate| rate == graph.rates[0]) {
            cumulative.reserve_exact(graph.rates.len());
            let mut sum = 0.0;
            for rate in &graph.rates {
                sum += rate / graph.rounds as f64;
                cumulative.push(sum);
            }
        }
        Self { cumulative, copies: vec![0; graph.online_count()] }
    }

    /// Fills `order` with the arrivals of one trial, without allocating after the first.
    pub fn draw(
        &mut self,
        world: &World,
        graph: &Graph,
        arrival: Arrival,
        order: &mut Vec<Arriver>,
    ) {
        if arrival != Arrival::Iid {
            return world.permuted(graph, arrival, &[], order);
        }
        let (cumulative, copies) = (&self.cumulative[..], &mut self.copies[..]);
        let randomness = world.root.of(Purpose::Type);
        let types = copies.len();
        let rounds = graph.rounds;
        copies.fill(0);
        order.clear();
        order.extend((0..rounds).map(move |round| {
            let draw = randomness.at(round as u64);
            let v = Online(if let Some(log) = &graph.log {
                // A log has under 2^24 arrivals, so the product fits.
                log[((draw.leading_bits(40) * log.len() as u64) >> 40) as usize].0
            } else if cumulative.is_empty() {
                // There are under 2^17 types, so the product fits.
                ((draw.leading_bits(47) * types as u64) >> 47) as usize
            } else {
                cumulative.partition_point(|&sum| sum <= draw.uniform()).min(types - 1)
            });
            copies[v] += 1;
            Arriver { v, copy: copies[v] - 1, time: slot_time(round, rounds) }
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Edit, Instance, Vertex};
    use crate::testing::example;

    fn edge_states(
        instance: &Instance,
        arrival: Arrival,
        seed: u64,
    ) -> Vec<(String, u32, Vec<bool>)> {
        let (world, graph) = (World::new(seed), &instance.graph);
        let states = |a: &Arriver| {
            graph.star(a.v).edges.iter().map(|edge| world.is_active(graph, edge, a.copy)).collect()
        };
        world
            .arrivals(graph, arrival, &[])
            .iter()
            .map(|a| (instance.online_id(a.v).into(), a.copy, states(a)))
            .collect()
    }

    #[test]
    fn removing_a_vertex_leaves_the_other_coins_alone() {
        let whole = example("first-look").edited(&Edit::Rounds("12".into())).unwrap();
        let less = whole.edited(&Edit::Remove(Vertex::Online(Online(0)))).unwrap();
        for seed in 0..50 {
            for arrival in [Arrival::Random, Arrival::Iid] {
                let mut others = edge_states(&whole, arrival, seed);
                others.retain(|turn| turn.0 != "v1");
                assert_eq!(others, edge_states(&less, arrival, seed)[..others.len()]);
            }
        }
    }

    #[test]
    fn types_and_edges_come_at_their_rates() {
        let edits =
            Edit::Batch(vec![Edit::Rate(Online(0), "5".into()), Edit::Rounds("40000".into())]);
        let graph = example("first-look").edited(&edits).unwrap().graph;
        let world = World::new(1);
        let mut sampled = Vec::new();
        TypeSampler::new(&graph).draw(&world, &graph, Arrival::Iid, &mut sampled);
        for order in [world.arrivals(&graph, Arrival::Iid, &[]), sampled] {
            let firsts: Vec<_> = order.iter().filter(|a| a.v == Online(0)).collect();
            assert!((firsts.len() as f64 / 40000.0 - 5.0 / 8.0).abs() < 0.01);
            let active =
                firsts.iter().filter(|a| world.is_active(&graph, &graph.edges[0], a.copy)).count();
            assert!((active as f64 / firsts.len() as f64 - 0.8).abs() < 0.01);
        }
    }
}
