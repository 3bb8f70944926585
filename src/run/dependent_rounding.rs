//! UniformVertexProbe (Algorithm 6), on the dependent rounding of Gandhi, Khuller, Parthasarathy
//! and Srinivasan.
//!
//! The LP gives a fractional matching between a vertex's edges and its trials, with one *cell* for
//! each pair. Each step takes a cycle or a maximal path of fractional cells, and shifts mass
//! between its odd and even cells until one is 0 or 1. The two directions are weighted so that
//! every cell keeps its expectation. The sum at an inner node of the walk does not change, and an
//! end of a path has only one fractional cell, so no sum passes 1. The result is an integral
//! matching that holds each cell with its probability in the LP.

use super::Trial;
use crate::model::{EdgeId, Purpose, RandomSource};
use serde::{Deserialize, Serialize};

/// A value within this distance of 0 or 1 counts as integral.
const SNAP: f64 = 1e-9;

/// One cell of the fractional matching: `y` is the probability that this trial, from 0, is reserved
/// for this edge.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TrialVariable {
    pub edge: EdgeId,
    pub trial: usize,
    pub y: f64,
}

/// One step of dependent rounding, as a run records it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RoundingStep {
    /// Cells along the cycle or path. Those at even places moved by `shift`, the others against
    /// it.
    pub walk: Vec<usize>,
    pub is_cycle: bool,
    pub shift: f64,
    /// The probability of the direction that was drawn.
    pub probability: f64,
    /// The value of every cell after the step.
    pub after: Vec<f64>,
}

/// A vertex of the bipartite graph whose edges are the cells.
#[derive(Clone, Copy, PartialEq)]
enum WalkNode {
    Edge(EdgeId),
    Trial(usize),
}

/// Carries out dependent rounding. It keeps its buffers between arrivals.
#[derive(Default)]
pub(crate) struct Rounder {
    cells: Vec<TrialVariable>,
    walk: Vec<usize>,
    nodes: Vec<WalkNode>,
}

fn is_fractional(cell: &TrialVariable) -> bool {
    cell.y > SNAP && cell.y < 1.0 - SNAP
}

impl Rounder {
    /// Walks on from `start` until the walk closes (true) or is stuck (false).
    fn walk_from(&mut self, start: WalkNode) -> bool {
        self.walk.clear();
        self.nodes.clear();
        let mut here = start;
        loop {
            if let Some(first) = self.nodes.iter().position(|&node| node == here) {
                self.walk.drain(..first);
                return true;
            }
            self.nodes.push(here);
            let Some((at, next)) = self.next_cell(here) else { return false };
            self.walk.push(at);
            here = next;
        }
    }

    /// The first fractional cell at `here` but the one that the walk came by, and its other end.
    fn next_cell(&self, here: WalkNode) -> Option<(usize, WalkNode)> {
        for (at, cell) in self.cells.iter().enumerate() {
            if !is_fractional(cell) || self.walk.last() == Some(&at) {
                continue;
            }
            match here {
                WalkNode::Edge(edge) if cell.edge == edge => {
                    return Some((at, WalkNode::Trial(cell.trial)));
                }
                WalkNode::Trial(trial) if cell.trial == trial => {
                    return Some((at, WalkNode::Edge(cell.edge)));
                }
                _ => {}
            }
        }
        None
    }

    /// How far the walk's cells can shift, if those at places of this parity increase and the
    /// others decrease.
    fn room(&self, increasing_parity: usize) -> f64 {
        let mut room = 1.0f64;
        for (place, &at) in self.walk.iter().enumerate() {
            let y = self.cells[at].y;
            room = room.min(if place % 2 == increasing_parity { 1.0 - y } else { y });
        }
        room
    }

    /// Makes every cell integral, and records how in `steps` if that is given.
    fn round(&mut self, randomness: RandomSource, mut steps: Option<&mut Vec<RoundingStep>>) {
        for count in 0.. {
            let Some(cell) = self.cells.iter().find(|cell| is_fractional(cell)) else { return };
            // A walk that got stuck has found one end of a maximal path. Starting there finds the
            // other.
            let is_cycle = self.walk_from(WalkNode::Edge(cell.edge))
                || self.walk_from(self.nodes[self.nodes.len() - 1]);
            let (up, down) = (self.room(0), self.room(1));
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
    /// turn with probability `p`, so that trial i is reached with probability (1 − p)^(i−1)
    /// whatever came before.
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
        let trial_count = chosen.clone().map(|cell| cell.trial + 1).max().unwrap_or(0);
        for trial in 0..trial_count {
            // Snapping can leave an edge in two trials, with a probability of about 1e-9.
            let probe = chosen
                .clone()
                .find(|cell| cell.trial == trial && !plan.contains(&Trial::Probe(cell.edge)));
            let stops = randomness.of(Purpose::EmptyTrial).at(trial as u64).uniform() < p;
            plan.push(probe.map_or(Trial::Empty { stops }, |cell| Trial::Probe(cell.edge)));
        }
    }
}
