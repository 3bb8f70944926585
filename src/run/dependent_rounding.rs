//! UniformVertexProbe (Algorithm 6), on the dependent rounding of Gandhi, Khuller, Parthasarathy
//! and Srinivasan.
//!
//! The LP gives a fractional matching between a vertex's edges and its trials. Each step takes a
//! cycle or a maximal path of fractional cells, and shifts mass between its odd and even cells
//! until one is 0 or 1. The two directions are weighted so that every cell keeps its mean.

use super::Trial;
use crate::model::{EdgeId, Purpose, RandomSource};
use serde::{Deserialize, Serialize};

/// Closer than this to 0 or 1 counts as there.
const SNAP: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TrialVariable {
    pub edge: EdgeId,
    pub trial: usize,
    pub y: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RoundingStep {
    /// Cells along the cycle or path. Those at even places moved by `shift`, the others against
    /// it.
    pub walk: Vec<usize>,
    pub is_cycle: bool,
    pub shift: f64,
    /// Of this direction.
    pub probability: f64,
    pub after: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Node {
    Edge(EdgeId),
    Trial(usize),
}

/// Scratch space, kept between arrivals.
#[derive(Default)]
pub(crate) struct Rounder {
    cells: Vec<TrialVariable>,
    walk: Vec<usize>,
    nodes: Vec<Node>,
}

fn is_fractional(cell: &TrialVariable) -> bool {
    cell.y > SNAP && cell.y < 1.0 - SNAP
}

impl Rounder {
    /// Walks on from `start` until the walk closes (true) or is stuck (false).
    fn walk_from(&mut self, start: Node) -> bool {
        self.walk.clear();
        self.nodes.clear();
        let mut here = start;
        loop {
            if let Some(first) = self.nodes.iter().position(|&node| node == here) {
                self.walk.drain(..first);
                return true;
            }
            self.nodes.push(here);
            let onward = self
                .cells
                .iter()
                .enumerate()
                .filter(|&(at, cell)| is_fractional(cell) && self.walk.last() != Some(&at));
            let mut onward = onward.filter_map(|(at, cell)| match here {
                Node::Edge(edge) => (cell.edge == edge).then_some((at, Node::Trial(cell.trial))),
                Node::Trial(trial) => (cell.trial == trial).then_some((at, Node::Edge(cell.edge))),
            });
            let Some((at, next)) = onward.next() else { return false };
            self.walk.push(at);
            here = next;
        }
    }

    fn round(&mut self, randomness: RandomSource, mut steps: Option<&mut Vec<RoundingStep>>) {
        for count in 0.. {
            let Some(cell) = self.cells.iter().find(|cell| is_fractional(cell)) else { return };
            // A walk that got stuck has found one end of a maximal path. Starting there finds the
            // other.
            let is_cycle = self.walk_from(Node::Edge(cell.edge))
                || self.walk_from(self.nodes[self.nodes.len() - 1]);
            let room = |rising: usize| {
                let cells = self.walk.iter().enumerate();
                cells
                    .map(|(place, &at)| {
                        if place % 2 == rising { 1.0 - self.cells[at].y } else { self.cells[at].y }
                    })
                    .fold(1.0, f64::min)
            };
            let (up, down) = (room(0), room(1));
            let probability_up = down / (up + down);
            let (shift, probability) = if randomness.at(count).uniform() < probability_up {
                (up, probability_up)
            } else {
                (-down, 1.0 - probability_up)
            };
            for (place, &at) in self.walk.iter().enumerate() {
                let cell = &mut self.cells[at];
                cell.y += if place % 2 == 0 { shift } else { -shift };
                if !is_fractional(cell) {
                    cell.y = cell.y.round().abs();
                }
            }
            if let Some(steps) = &mut steps {
                let after = self.cells.iter().map(|cell| cell.y).collect();
                steps.push(RoundingStep {
                    walk: self.walk.clone(),
                    is_cycle,
                    shift,
                    probability,
                    after,
                });
            }
        }
    }

    /// Plans the trials of a vertex whose edges all have probability `p`. An empty trial ends the
    /// turn with chance `p`, so that trial i is reached with chance (1 − p)^(i−1) whatever came
    /// before.
    pub fn plan(
        &mut self,
        cells: &[TrialVariable],
        p: f64,
        randomness: RandomSource,
        plan: &mut Vec<Trial>,
        steps: Option<&mut Vec<RoundingStep>>,
    ) {
        cells.clone_into(&mut self.cells);
        self.round(randomness.of(Purpose::Rounding), steps);
        let chosen = self.cells.iter().filter(|cell| cell.y > 0.5);
        for trial in 0..chosen.clone().map(|cell| cell.trial + 1).max().unwrap_or(0) {
            // Snapping can leave an edge in two trials, with a chance of about 1e-9.
            let probe = chosen
                .clone()
                .find(|cell| cell.trial == trial && !plan.contains(&Trial::Probe(cell.edge)));
            let stops = randomness.of(Purpose::EmptyTrial).at(trial as u64).uniform() < p;
            plan.push(probe.map_or(Trial::Empty { stops }, |cell| Trial::Probe(cell.edge)));
        }
    }
}
