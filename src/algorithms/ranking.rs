//! Ranking (Karp, Vazirani and Vazirani; with weights, Aggarwal et al.): draw a rank y for each offline vertex,
//! then act as GreedyProbe with the weights w · (1 − g(y)).

use super::{Notes, Planner, Run, Sight, Trial};
use crate::model::{Dice, EdgeId, Graph, Offline, Purpose, tied};

/// The low bits of a key are kept clear for an edge's place among its vertex's, of which there are under 2^17.
const PLACE_BITS: u32 = 17;
const TAKEN: u64 = u64::MAX << PLACE_BITS;

pub(super) struct Ranking<'a> {
    graph: &'a Graph,
    /// Each rank as a fixed-point number, or `TAKEN`.
    keys: Vec<u64>,
    dice: Dice,
    /// 1 − g(y); empty if no vertex needs it.
    factors: Vec<f64>,
    /// Whether the vertex has one probe and one w·p, so that the lowest free rank decides.
    rank_decides: Vec<bool>,
    /// Each edge's offline end, packed for the scan that sampling spends its time in.
    ends: Vec<u32>,
    scores: Vec<(f64, EdgeId)>,
}

impl<'a> Ranking<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let flat = |star: crate::model::Star| {
            star.patience <= 1
                && star.edges.iter().all(|edge| edge.gain() > 0.0 && tied(edge.gain(), star.edges[0].gain()))
        };
        let rank_decides: Vec<bool> = graph.online().map(|v| flat(graph.star(v))).collect();
        let factors = vec![0.0; if rank_decides.contains(&false) { graph.offline_count() } else { 0 }];
        let ends = graph.edges.iter().map(|edge| edge.u.0 as u32).collect();
        Self {
            graph,
            keys: vec![0; graph.offline_count()],
            dice: Dice::default(),
            factors,
            rank_decides,
            ends,
            scores: Vec::new(),
        }
    }

    fn rank(&self, u: Offline) -> f64 {
        self.dice.at(self.graph.offline_keys[u]).uniform()
    }
}

impl Planner for Ranking<'_> {
    fn begin(&mut self, dice: Dice) {
        self.dice = dice.of(Purpose::Rank);
        for u in self.graph.offline() {
            let rank = self.rank(u);
            self.keys[u] = ((rank * (1u64 << 46) as f64) as i64 as u64) << PLACE_BITS;
            if let Some(factor) = self.factors.get_mut(u.0) {
                *factor = -libm::expm1(rank - 1.0);
            }
        }
    }

    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, _: Option<&mut Notes>) -> Result<(), String> {
        let (star, v) = (&sight.star, sight.arriver.v);
        if self.rank_decides[v] {
            let span = self.graph.span(v);
            let keyed =
                self.ends[span.clone()].iter().enumerate().map(|(place, &u)| self.keys[u as usize] | place as u64);
            let lowest = keyed.fold(TAKEN, u64::min);
            if lowest < TAKEN {
                plan.push(Trial::Probe(EdgeId(span.start + (lowest & !TAKEN) as usize)));
            }
            return Ok(());
        }
        let free = star.by_gain.iter().filter(|&&e| sight.is_free(e));
        self.scores.clear();
        self.scores.extend(free.map(|&e| (star.edge(e).gain() * self.factors[star.edge(e).u], e)));
        let best_first = |a: &(f64, EdgeId), b: &(f64, EdgeId)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        if self.scores.len() > star.patience {
            self.scores.select_nth_unstable_by(star.patience, best_first);
            self.scores.truncate(star.patience);
        }
        self.scores.sort_unstable_by(best_first);
        plan.extend(self.scores.iter().map(|score| Trial::Probe(score.1)));
        Ok(())
    }

    fn taken(&mut self, u: Offline) {
        self.keys[u] = TAKEN;
    }

    fn describe(&self, run: &mut Run) {
        run.ranks = self.graph.offline().map(|u| self.rank(u)).collect();
    }
}
