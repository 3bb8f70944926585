//! The adaptive benchmark OPT(G) under the rules of the wider model.
//!
//! As in [`super::adaptive`], the method is memoised backward induction. A state is what the
//! offline vertices have left, and the open edges: those not yet probed, of the online vertices
//! whose turn is not over. An online vertex's other edges are its failed probes, which tell what is
//! left of its patience and its probe budget.

use super::policies::{OptimalPolicy, ProbeResult};
use crate::analysis::evaluation::WorkBudget;
use crate::analysis::evaluation::state_space::{OfflineState, StateSpace};
use crate::model::combinatorics::{all_of, bits};
use crate::model::{EdgeId, Graph, Online, covers, tied};
use rustc_hash::FxHashMap;

/// With 48 bytes an entry, the table and its last resize stay under 200 MB.
const MOST_STATES: usize = 1_800_000;

/// A point in the play.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Position {
    /// A bit for each open edge.
    open: u128,
    offline: OfflineState,
}

/// An online vertex with an edge worth probing.
struct Member {
    v: Online,
    edges: u128,
    /// The edges of the previous member with the same edges and limits.
    twin: Option<u128>,
}

/// The optimal adaptive policy of a graph without a log. It computes values on demand, and
/// remembers them.
pub(super) struct WiderAdaptive<'a> {
    graph: &'a Graph,
    space: StateSpace,
    /// For each bit, its edge and the index of its member.
    edges: Vec<(EdgeId, usize)>,
    members: Vec<Member>,
    memo: FxHashMap<Position, f64>,
}

impl<'a> WiderAdaptive<'a> {
    /// `None` where the graph has more edges or offline vertices than a state has room for.
    pub fn new(graph: &'a Graph) -> Option<Self> {
        let (mut edges, mut members) = (Vec::new(), Vec::<Member>::new());
        all_of(graph.online().map(|v| graph.star(v).by_gain.len()).sum())?;
        let twins = graph.twins();
        for v in graph.online().filter(|&v| !graph.star(v).by_gain.is_empty()) {
            let useful = graph.star(v).by_gain;
            let twin = members.iter().rfind(|earlier| twins[earlier.v] == twins[v]);
            let twin = twin.map(|earlier| earlier.edges);
            members.push(Member { v, edges: all_of(useful.len())? << edges.len(), twin });
            edges.extend(useful.iter().map(|&e| (e, members.len() - 1)));
        }
        Some(Self {
            graph,
            space: StateSpace::new(graph)?,
            edges,
            members,
            memo: FxHashMap::default(),
        })
    }

    /// The open edges of `member` that it can probe next.
    fn possible(&self, position: Position, member: &Member) -> u128 {
        let (star, failed) = (self.graph.star(member.v), member.edges & !position.open);
        if failed.count_ones() as usize >= star.patience {
            return 0;
        }
        let cost = |bit: usize| star.cost(self.edges[bit].0);
        let spent: f64 = bits(failed).map(cost).sum();
        let is_possible = |&bit: &usize| {
            position.offline & self.space.mask(star.edge(self.edges[bit].0).u) != 0
                && covers(star.probe_budget, spent + cost(bit))
        };
        bits(member.edges & position.open).filter(is_possible).fold(0, |set, bit| set | 1 << bit)
    }

    /// Ends the turn of each vertex that can probe nothing more, and forgets the offline vertices
    /// that nobody can probe, so that equal situations get equal keys.
    fn canonical(&self, mut position: Position) -> Position {
        let mut wanted = 0;
        for member in self.members.iter() {
            if member.edges & position.open == 0 {
                continue;
            }
            let possible = self.possible(position, member);
            if possible == 0 {
                position.open &= !member.edges;
            }
            for bit in bits(possible) {
                wanted |= self.space.mask(self.graph.edges[self.edges[bit].0].u);
            }
        }
        Position { offline: position.offline & wanted, ..position }
    }

    fn after_bit(
        &mut self,
        position: Position,
        bit: usize,
        result: ProbeResult,
    ) -> Option<Position> {
        let (e, member) = self.edges[bit];
        let is_active = result == ProbeResult::Matched;
        let offline = self.space.after(position.offline, &self.graph.edges[e], is_active)?;
        let closed =
            if result == ProbeResult::Failed { 1 << bit } else { self.members[member].edges };
        Some(self.canonical(Position { open: position.open & !closed, offline }))
    }

    /// The expected weight still to come if the edge `bit` is probed next.
    fn probe_value(
        &mut self,
        position: Position,
        bit: usize,
        work: &mut WorkBudget,
    ) -> Option<f64> {
        let edge = self.graph.edges[self.edges[bit].0];
        let leave = self.graph.star(edge.v).leave;
        let mut value = edge.p * self.space.earning(position.offline, &edge);
        for (result, probability) in [
            (ProbeResult::Matched, edge.p),
            (ProbeResult::Failed, (1.0 - edge.p) * (1.0 - leave)),
            (ProbeResult::Left, (1.0 - edge.p) * leave),
        ] {
            if probability > 0.0 {
                work.spend(10 + position.open.count_ones() as usize)?;
                let next = self.after_bit(position, bit, result)?;
                value += probability * self.value(next, work)?;
            }
        }
        Some(value)
    }

    /// The optimal expected weight from `position` on. `None` once the work or the table runs out.
    fn value(&mut self, position: Position, work: &mut WorkBudget) -> Option<f64> {
        if position.open == 0 {
            return Some(0.0);
        }
        if let Some(&known) = self.memo.get(&position) {
            return Some(known);
        }
        if self.memo.len() >= MOST_STATES {
            return None;
        }
        let situation = |edges: u128| (position.open & edges) >> edges.trailing_zeros();
        let mut best = 0.0f64;
        for at in 0..self.members.len() {
            let member = &self.members[at];
            // Of two twins in the same situation, only one is tried.
            if member.twin.is_none_or(|twin| situation(twin) != situation(member.edges)) {
                for bit in bits(self.possible(position, member)) {
                    best = best.max(self.probe_value(position, bit, work)?);
                }
            }
        }
        self.memo.insert(position, best);
        Some(best)
    }
}

impl OptimalPolicy for WiderAdaptive<'_> {
    type Position = Position;

    fn start(&self) -> Position {
        let open = self.members.iter().fold(0, |open, member| open | member.edges);
        self.canonical(Position { open, offline: self.space.start() })
    }

    fn value(&mut self, position: &Position, work: &mut WorkBudget) -> Option<f64> {
        WiderAdaptive::value(self, *position, work)
    }

    fn after(
        &mut self,
        position: &Position,
        edge: EdgeId,
        result: ProbeResult,
    ) -> Option<Position> {
        let bit = self.edges.iter().position(|&(e, _)| e == edge)?;
        self.after_bit(*position, bit, result)
    }

    fn moves(&mut self, &position: &Position, work: &mut WorkBudget) -> Option<Vec<(EdgeId, f64)>> {
        let total = self.value(position, work)?;
        let possible = self.members.iter().fold(0, |set, one| set | self.possible(position, one));
        let mut moves = Vec::new();
        for bit in bits(possible) {
            let value = self.probe_value(position, bit, work)?;
            moves.push((self.edges[bit].0, if tied(value, total) { total } else { value }));
        }
        Some(moves)
    }
}
