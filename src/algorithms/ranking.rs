//! Ranking (Karp, Vazirani and Vazirani; with weights, Aggarwal et al.): draw a rank y for each offline vertex,
//! then act as GreedyProbe with the weights w · (1 − g(y)).

use super::{Notes, Planner, Run, Sight, Trial};
use crate::model::{Dice, Edge, EdgeId, Graph, Offline, Online, Purpose, tied};
use std::ops::Range;

/// The low bits of a key are kept clear for an edge's place among its vertex's, of which there are under 2^17.
const PLACE_BITS: u32 = 17;
const RANK_BITS: u32 = 46;
const TAKEN: u64 = 1 << (RANK_BITS + PLACE_BITS);
/// Neighbours are scanned in blocks of this many, which takes no branch within a block.
const BLOCK: usize = 4;

/// The place of the neighbour with the lowest key, unless all are taken. Sampling spends most of its time here.
#[inline(always)]
fn lowest_free(blocks: &[[u32; BLOCK]], keys: &[u64]) -> Option<usize> {
    // With a length that is a power of two, the mask changes no index and spares each its bounds check.
    let mask = keys.len().checked_sub(1)?;
    let mut lowest = TAKEN;
    for (at, block) in blocks.iter().enumerate() {
        let key = |place: usize| keys[block[place] as usize & mask] | place as u64;
        lowest = lowest.min(key(0).min(key(2)).min(key(1).min(key(3))) | (at * BLOCK) as u64);
    }
    (lowest < TAKEN).then_some(lowest as usize % (1 << PLACE_BITS))
}

pub(super) struct Ranking<'a> {
    graph: &'a Graph,
    /// Each rank as a fixed-point number, or `TAKEN`.
    keys: Vec<u64>,
    dice: Dice,
    /// 1 − g(y); empty if no vertex needs it.
    factors: Vec<f64>,
    /// The neighbours of each online vertex, padded with one that is always taken.
    blocks: Vec<[u32; BLOCK]>,
    /// A vertex's blocks, if it has one probe and one w·p, so that the lowest free rank decides.
    scans: Vec<Option<Range<u32>>>,
    scores: Vec<(f64, EdgeId)>,
}

impl<'a> Ranking<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let flat = |star: crate::model::Star| {
            star.patience <= 1
                && star.edges.iter().all(|edge| edge.gain() > 0.0 && tied(edge.gain(), star.edges[0].gain()))
        };
        let (mut blocks, padding) = (Vec::new(), graph.offline_count() as u32);
        let mut pack = |edges: &[Edge]| {
            let first = blocks.len() as u32;
            let block =
                |edges: &[Edge]| std::array::from_fn(|at| edges.get(at).map_or(padding, |edge| edge.u.0 as u32));
            blocks.extend(edges.chunks(BLOCK).map(block));
            first..blocks.len() as u32
        };
        let scans: Vec<_> = graph.online().map(|v| flat(graph.star(v)).then(|| pack(graph.star(v).edges))).collect();
        Self {
            graph,
            keys: vec![TAKEN; (graph.offline_count() + 1).next_power_of_two()],
            dice: Dice::default(),
            factors: vec![0.0; if scans.contains(&None) { graph.offline_count() } else { 0 }],
            blocks,
            scans,
            scores: Vec::new(),
        }
    }

    /// Not inlined, so that the scan does not pay for its registers.
    #[inline(never)]
    fn plan_by_score(&mut self, v: Online, free: &[bool], plan: &mut Vec<Trial>) {
        let star = self.graph.star(v);
        let free = star.by_gain.iter().filter(|&&e| free[star.edge(e).u]);
        self.scores.clear();
        self.scores.extend(free.map(|&e| (star.edge(e).gain() * self.factors[star.edge(e).u], e)));
        let best_first = |a: &(f64, EdgeId), b: &(f64, EdgeId)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        if self.scores.len() > star.patience {
            self.scores.select_nth_unstable_by(star.patience, best_first);
            self.scores.truncate(star.patience);
        }
        self.scores.sort_unstable_by(best_first);
        plan.extend(self.scores.iter().map(|score| Trial::Probe(score.1)));
    }

    fn rank(&self, u: Offline) -> f64 {
        self.dice.at(self.graph.offline_keys[u]).uniform()
    }
}

impl Planner for Ranking<'_> {
    fn begin(&mut self, dice: Dice) {
        self.dice = dice.of(Purpose::Rank);
        for (key, &id) in self.keys.iter_mut().zip(&self.graph.offline_keys) {
            *key = self.dice.at(id).leading_bits(RANK_BITS) << PLACE_BITS;
        }
        for u in (0..self.factors.len()).map(Offline) {
            self.factors[u] = -libm::expm1(self.rank(u) - 1.0);
        }
    }

    #[inline(always)]
    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, _: Option<&mut Notes>) -> Result<(), String> {
        match &self.scans[sight.arriver.v] {
            Some(scan) => {
                if let Some(place) = lowest_free(&self.blocks[scan.start as usize..scan.end as usize], &self.keys) {
                    plan.push(Trial::Probe(sight.star.id(place)));
                }
            }
            None => self.plan_by_score(sight.arriver.v, sight.free, plan),
        }
        Ok(())
    }

    fn taken(&mut self, u: Offline) {
        self.keys[u] = TAKEN;
    }

    fn describe(&self, run: &mut Run) {
        run.ranks = self.graph.offline().map(|u| self.rank(u)).collect();
    }
}
