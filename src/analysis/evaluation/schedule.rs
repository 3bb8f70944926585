//! Who can arrive next, and with what probability.
//!
//! Online vertices with the same edges and limits are twins, and form one class. By symmetry a
//! recursion need only know how many of each class have arrived, which keeps it small.

use crate::lp::merge_twins;
use crate::model::{Arrival, EdgeId, Graph, Log, Online};

/// In random order, how many of each class have come, as bit fields. Otherwise 0.
pub(crate) type Arrived = u64;

struct TwinClass {
    first: Online,
    /// The expected number of arrivals from the class.
    mass: f64,
    /// Where its count starts in [`Arrived`], and how many bits it has.
    shift: u32,
    width: u32,
}

/// The distribution of each arrival under one arrival model, given the arrivals before it.
pub(crate) struct Schedule {
    arrival: Arrival,
    /// The number of arrivals.
    pub length: usize,
    /// Those that can arrive at all.
    classes: Vec<TwinClass>,
    /// The arrivals in adversarial order.
    order: Log,
    /// For each online vertex, the twin that stands for it, and its fraction of their class's
    /// mass.
    pub stand_ins: Vec<(Online, f64)>,
}

impl Schedule {
    /// Merges twins, except in adversarial order. `None` where there are too many classes to keep
    /// track of.
    pub fn new(graph: &Graph, arrival: Arrival) -> Option<Self> {
        if arrival == Arrival::Fixed {
            Self::keeping_twins_apart(graph, arrival)
        } else {
            Self::of(graph, arrival, graph.twins())
        }
    }

    /// Makes each online vertex its own class, for an algorithm that can tell twins apart.
    pub fn keeping_twins_apart(graph: &Graph, arrival: Arrival) -> Option<Self> {
        Self::of(graph, arrival, graph.online().collect())
    }

    /// Whether any class has more than one vertex.
    pub fn merges_twins(&self) -> bool {
        self.stand_ins.iter().enumerate().any(|(at, (stand_in, _))| stand_in.0 != at)
    }

    fn of(graph: &Graph, arrival: Arrival, twins: Vec<Online>) -> Option<Self> {
        let masses = graph.masses(arrival);
        let merged = merge_twins(&twins, &masses);
        let (mut classes, mut shift) = (Vec::new(), 0);
        for first in graph.online().filter(|&v| merged[v] > 0.0) {
            let width =
                if arrival == Arrival::Random { (merged[first] as u64).ilog2() + 1 } else { 0 };
            classes.push(TwinClass { first, mass: merged[first], shift, width });
            shift += width;
        }
        let stand_ins = graph
            .online()
            .map(|v| (twins[v], masses[v] / merged[twins[v]].max(f64::MIN_POSITIVE)))
            .collect();
        if shift > Arrived::BITS {
            return None;
        }
        let (length, order) = (graph.arrival_count(arrival), graph.listed_order());
        Some(Self { arrival, length, classes, order, stand_ins })
    }

    /// Each vertex that can be arrival number `position` (from 0), its probability, and who has
    /// then arrived.
    pub fn next(
        &self,
        position: usize,
        arrived: Arrived,
    ) -> impl Iterator<Item = (Online, f64, Arrived)> + '_ {
        let count = if self.arrival == Arrival::Fixed { 1 } else { self.classes.len() };
        self.classes[..count].iter().filter_map(move |class| match self.arrival {
            Arrival::Fixed => Some((self.order[position], 1.0, 0)),
            Arrival::Iid => Some((class.first, class.mass / self.length as f64, 0)),
            Arrival::Random => {
                let count = arrived >> class.shift & ((1 << class.width) - 1);
                let waiting = class.mass - count as f64;
                if waiting > 0.0 {
                    let probability = waiting / (self.length - position) as f64;
                    Some((class.first, probability, arrived + (1 << class.shift)))
                } else {
                    None
                }
            }
        })
    }

    /// Who has arrived once `v` comes as arrival number `position`.
    pub fn after(&self, position: usize, arrived: Arrived, v: Online) -> Arrived {
        let (stand_in, _) = self.stand_ins[v];
        self.next(position, arrived)
            .find(|&(candidate, _, _)| candidate == stand_in)
            .map_or(arrived, |(_, _, after)| after)
    }

    /// Divides amounts that were added up on the edges of stand-ins among the edges of their twins.
    pub fn spread(&self, graph: &Graph, amounts: &[f64]) -> Vec<f64> {
        let amount_of = |e: EdgeId| {
            let (stand_in, fraction) = self.stand_ins[graph.edges[e].v];
            amounts[graph.twin_edge(e, stand_in)] * fraction
        };
        graph.edge_ids().map(amount_of).collect()
    }
}
