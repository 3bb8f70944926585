//! Who can arrive next, and with what chance. Identical online vertices are one class, which keeps
//! recursions small.

use crate::lp::merge_twins;
use crate::model::{Arrival, Graph, Online};

/// In random order, how many of each class have come, as bit fields. Otherwise 0.
pub(crate) type Arrived = u64;

struct Class {
    first: Online,
    mass: f64,
    shift: u32,
    width: u32,
}

pub(crate) struct Schedule {
    arrival: Arrival,
    pub length: usize,
    classes: Vec<Class>,
    /// For each online vertex, the one that stands for it, and its own part of what that one does.
    pub stand_ins: Vec<(Online, f64)>,
}

impl Schedule {
    /// `None` where there are too many classes to keep track of.
    pub fn new(graph: &Graph, arrival: Arrival) -> Option<Self> {
        if arrival == Arrival::Fixed {
            Self::keeping_twins_apart(graph, arrival)
        } else {
            Self::of(graph, arrival, graph.twins())
        }
    }

    pub fn keeping_twins_apart(graph: &Graph, arrival: Arrival) -> Option<Self> {
        Self::of(graph, arrival, graph.online().collect())
    }

    pub fn merges_twins(&self) -> bool {
        self.classes.len() < self.stand_ins.len()
    }

    fn of(graph: &Graph, arrival: Arrival, twins: Vec<Online>) -> Option<Self> {
        let masses = graph.masses(arrival);
        let merged = merge_twins(&twins, &masses);
        let (mut classes, mut shift) = (Vec::new(), 0);
        for first in graph.online().filter(|&v| twins[v] == v) {
            let width =
                if arrival == Arrival::Random { (merged[first] as u64).ilog2() + 1 } else { 0 };
            classes.push(Class { first, mass: merged[first], shift, width });
            shift += width;
        }
        let stand_ins = graph
            .online()
            .map(|v| (twins[v], masses[v] / merged[twins[v]].max(f64::MIN_POSITIVE)))
            .collect();
        (shift <= Arrived::BITS).then_some(Self {
            arrival,
            length: graph.arrival_count(arrival),
            classes,
            stand_ins,
        })
    }

    /// Each vertex that can be arrival number `position` (from 0), its chance, and who has then
    /// arrived.
    pub fn next(
        &self,
        position: usize,
        arrived: Arrived,
    ) -> impl Iterator<Item = (Online, f64, Arrived)> + '_ {
        let classes = if self.arrival == Arrival::Fixed {
            &self.classes[position..=position]
        } else {
            &self.classes[..]
        };
        classes.iter().filter_map(move |class| match self.arrival {
            Arrival::Fixed => Some((class.first, 1.0, 0)),
            Arrival::Iid => Some((class.first, class.mass / self.length as f64, 0)),
            Arrival::Random => {
                let waiting =
                    class.mass - (arrived >> class.shift & ((1 << class.width) - 1)) as f64;
                (waiting > 0.0).then(|| {
                    (
                        class.first,
                        waiting / (self.length - position) as f64,
                        arrived + (1 << class.shift),
                    )
                })
            }
        })
    }

    pub fn after(&self, position: usize, arrived: Arrived, v: Online) -> Arrived {
        self.next(position, arrived)
            .find(|option| option.0 == self.stand_ins[v].0)
            .map_or(arrived, |option| option.2)
    }

    /// Shares out amounts that were booked on the edges of stand-ins.
    pub fn spread(&self, graph: &Graph, amounts: &[f64]) -> Vec<f64> {
        let own = |e: crate::model::EdgeId| {
            let (stand_in, part) = self.stand_ins[graph.edges[e].v];
            amounts[graph.twin_edge(e, stand_in)] * part
        };
        graph.edge_ids().map(own).collect()
    }
}
