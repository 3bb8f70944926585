//! The adaptive benchmark OPT(G), exactly, with the policy that attains it.
//!
//! The method is memoised backward induction. By Theorem 5.2 a policy need only probe edges between
//! unmatched vertices. So a state is the set of live edges, those that can still be probed, with
//! each vertex's remaining patience. Its value is the maximum, over the live edges, of the expected
//! value after probing one. Pieces of a state that share no vertex cannot affect each other, so
//! they are solved apart and their values added.

use super::policies::{OptimalPolicy, ProbeResult};
use crate::analysis::evaluation::WorkBudget;
use crate::model::combinatorics::{all_of, bits};
use crate::model::{EdgeId, Graph, Offline, Online, PaperGraph, tied};
use rustc_hash::FxHashMap;

/// With 24 bytes an entry, the table and its last resize stay under 200 MB.
const MOST_STATES: usize = 3_600_000;

/// One bit for each live edge, and above those a field for each vertex whose patience can run out.
type ProbeState = u128;

/// An edge of a component. Its index is its bit in a state.
struct EdgeBit {
    id: EdgeId,
    p: f64,
    w: f64,
    /// The edges that share its offline end.
    rivals: ProbeState,
    /// The index of its online end.
    member: usize,
}

/// An online vertex of a component.
struct Member {
    edges: ProbeState,
    /// Holds the probes left, less one. Empty at patience 1.
    field: ProbeState,
    /// Whether it has the patience for all its edges, and so needs no field.
    is_patient: bool,
    /// The previous member with the same edges and patience.
    twin: Option<usize>,
}

/// The bits of `state` under the contiguous mask `field`, shifted down.
fn read(state: ProbeState, field: ProbeState) -> ProbeState {
    (state & field).checked_shr(field.trailing_zeros()).unwrap_or(0)
}

/// One connected component.
struct Component {
    edge_bits: Vec<EdgeBit>,
    members: Vec<Member>,
    edges: ProbeState,
    start: ProbeState,
    memo: FxHashMap<[u64; 2], f64>,
}

impl Component {
    /// `None` if its state needs more than 128 bits.
    fn new(graph: &Graph, online: &[Online], twins: &[Online]) -> Option<Self> {
        let count = online.iter().map(|&v| graph.star(v).by_gain.len()).sum();
        let edges = all_of(count)?;
        let mut component = Component {
            edge_bits: Vec::new(),
            members: Vec::new(),
            edges,
            start: edges,
            memo: FxHashMap::default(),
        };
        let ids: Vec<EdgeId> =
            online.iter().flat_map(|&v| graph.star(v).by_gain).copied().collect();
        let edges_at = |u: Offline| {
            let mut mask: ProbeState = 0;
            for (bit, &e) in ids.iter().enumerate() {
                if graph.edges[e].u == u {
                    mask |= 1 << bit;
                }
            }
            mask
        };
        let mut used = count;
        for (member, &v) in online.iter().enumerate() {
            let star = graph.star(v);
            let is_patient = star.patience >= star.by_gain.len();
            let width = if is_patient {
                0
            } else {
                (usize::BITS - (star.patience - 1).leading_zeros()) as usize
            };
            let field = all_of(used + width)? & !all_of(used)?;
            if width > 0 {
                component.start |= (star.patience as ProbeState - 1) << used;
            }
            used += width;
            let twin = online[..member].iter().rposition(|&earlier| twins[earlier] == twins[v]);
            component.members.push(Member {
                edges: all_of(star.by_gain.len())? << component.edge_bits.len(),
                field,
                is_patient,
                twin,
            });
            let edge_bit = |&id: &EdgeId| EdgeBit {
                id,
                p: star.edge(id).p,
                w: star.edge(id).w,
                rivals: edges_at(star.edge(id).u),
                member,
            };
            component.edge_bits.extend(star.by_gain.iter().map(edge_bit));
        }
        Some(component)
    }

    /// A lower bound on the number of states that `value` must store, which shows at once that a
    /// dense graph is out of reach.
    ///
    /// Keep a spanning tree. Each vertex may fail on any few of its other edges and still have a
    /// probe left. All those states are connected, so none is split into pieces, and failures are
    /// never pruned, except between twins.
    fn fewest_states(&self) -> f64 {
        let (mut reached, mut waiting, mut states) = (0, self.edges & 1, 1.0);
        let mut served: ProbeState = 0;
        while waiting != 0 {
            let way_in = waiting.trailing_zeros() as usize;
            let member = &self.members[self.edge_bits[way_in].member];
            let spare = bits(member.edges & reached)
                .filter(|&bit| bit != way_in && self.edge_bits[bit].p < 1.0)
                .count();
            let failures = if member.is_patient {
                spare
            } else {
                spare.min(read(self.start, member.field) as usize)
            };
            if member.twin.is_none() {
                // The sum of the binomial coefficients C(spare, k), up to k = failures.
                states *= (0..failures)
                    .rev()
                    .fold(1.0, |sum, k| 1.0 + sum * (spare - k) as f64 / (k + 1) as f64);
            }
            served |= member.edges;
            reached =
                bits(member.edges).fold(reached, |found, bit| found | self.edge_bits[bit].rivals);
            waiting = reached & !served;
        }
        states
    }

    /// Patience beyond the live degree is dropped, so that equal situations get equal keys.
    fn canonical(&self, mut state: ProbeState) -> ProbeState {
        if state & !self.edges != 0 {
            for member in self.members.iter().filter(|member| member.field != 0) {
                let most = ProbeState::from((state & member.edges).count_ones().saturating_sub(1));
                if read(state, member.field) > most {
                    state = state & !member.field | most << member.field.trailing_zeros();
                }
            }
        }
        state
    }

    /// The state after the edge `bit` is probed and found active or not.
    fn after(&self, state: ProbeState, bit: usize, active: bool) -> ProbeState {
        let edge_bit = &self.edge_bits[bit];
        let member = &self.members[edge_bit.member];
        if active {
            self.canonical(state & !(edge_bit.rivals | member.edges))
        } else if member.is_patient {
            state & !(1 << bit)
        } else if state & member.field == 0 {
            state & !member.edges
        } else {
            (state & !(1 << bit)) - (1 << member.field.trailing_zeros())
        }
    }

    /// The live edges connected to the lowest one.
    fn first_piece(&self, live: ProbeState) -> ProbeState {
        let (mut piece, mut waiting) = (0, live & live.wrapping_neg());
        while waiting != 0 && piece | waiting != live {
            let member = self.edge_bits[waiting.trailing_zeros() as usize].member;
            let star = live & self.members[member].edges;
            piece |= star;
            let reached = bits(star).fold(waiting, |found, bit| found | self.edge_bits[bit].rivals);
            waiting = reached & live & !piece;
        }
        piece | waiting
    }

    /// The optimal expected weight from `state` on. `None` once the work or the table runs out.
    fn value(&mut self, state: ProbeState, work: &mut WorkBudget) -> Option<f64> {
        let live = state & self.edges;
        if live == 0 {
            return Some(0.0);
        }
        let key = [state as u64, (state >> 64) as u64];
        work.spend(5)?;
        if let Some(&known) = self.memo.get(&key) {
            return Some(known);
        }
        work.spend(15 + self.members.len())?;
        if self.memo.len() >= MOST_STATES {
            return None;
        }
        let piece = self.first_piece(live);
        let best = if piece == live {
            self.best_probe(state, work)?
        } else {
            let first = self.value(self.canonical(state & !(live ^ piece)), work)?;
            let rest = self.value(self.canonical(state & !piece), work)?;
            first + rest
        };
        self.memo.insert(key, best);
        Some(best)
    }

    /// The value of the best first probe. Of two twins in the same situation, only one is tried.
    fn best_probe(&mut self, state: ProbeState, work: &mut WorkBudget) -> Option<f64> {
        let situation = |member: &Member| (read(state, member.edges), read(state, member.field));
        let mut best = 0.0f64;
        for at in 0..self.members.len() {
            let member = &self.members[at];
            if member.twin.is_some_and(|twin| situation(&self.members[twin]) == situation(member)) {
                continue;
            }
            // On its last probe a vertex fails into the same state whichever edge it tries.
            let (mut failed_state, mut failed_value) = (state, 0.0);
            for bit in bits(state & member.edges) {
                let EdgeBit { p, w, .. } = self.edge_bits[bit];
                let next = self.after(state, bit, false);
                if p < 1.0 && next != failed_state {
                    failed_state = next;
                    failed_value = self.value(next, work)?;
                }
                // A success leaves no more to earn than a failure does.
                if p >= 1.0 || p * w + failed_value > best {
                    let matched_value = self.value(self.after(state, bit, true), work)?;
                    best = best.max(p * (w + matched_value) + (1.0 - p) * failed_value);
                }
            }
        }
        Some(best)
    }
}

/// A point in the play: one state for each component.
#[derive(Clone, PartialEq)]
pub(crate) struct Position(Vec<ProbeState>);

/// The optimal adaptive policy of one graph. It computes values on demand, and remembers them.
pub(crate) struct Adaptive(Vec<Component>);

impl Adaptive {
    /// `None` where a component has more edges than a state has bits, or surely more states than
    /// can be stored.
    pub fn new(graph: PaperGraph) -> Option<Self> {
        let graph = graph.get();
        let twins = graph.twins();
        let component = |online: &Vec<Online>| {
            Component::new(graph, online, &twins)
                .filter(|component| component.fewest_states() <= MOST_STATES as f64)
        };
        graph
            .components(|edge| edge.gain() > 0.0)
            .iter()
            .map(component)
            .collect::<Option<_>>()
            .map(Self)
    }
}

impl OptimalPolicy for Adaptive {
    type Position = Position;

    fn start(&self) -> Position {
        Position(self.0.iter().map(|component| component.start).collect())
    }

    fn value(&mut self, position: &Position, work: &mut WorkBudget) -> Option<f64> {
        let mut sum = 0.0;
        for (component, &state) in self.0.iter_mut().zip(&position.0) {
            sum += component.value(state, work)?;
        }
        Some(sum)
    }

    fn after(
        &mut self,
        position: &Position,
        edge: EdgeId,
        result: ProbeResult,
    ) -> Option<Position> {
        let active = result == ProbeResult::Matched;
        let moved = |(component, &state): (&Component, &ProbeState)| {
            component
                .edge_bits
                .iter()
                .position(|edge_bit| edge_bit.id == edge)
                .map_or(state, |bit| component.after(state, bit, active))
        };
        Some(Position(self.0.iter().zip(&position.0).map(moved).collect()))
    }

    fn moves(&mut self, position: &Position, work: &mut WorkBudget) -> Option<Vec<(EdgeId, f64)>> {
        let total = self.value(position, work)?;
        let mut moves = Vec::new();
        for (component, &state) in self.0.iter_mut().zip(&position.0) {
            let elsewhere = total - component.value(state, work)?;
            for bit in bits(state & component.edges) {
                let EdgeBit { id, p, w, .. } = component.edge_bits[bit];
                let failed = if p < 1.0 {
                    component.value(component.after(state, bit, false), work)?
                } else {
                    0.0
                };
                let matched = component.value(component.after(state, bit, true), work)?;
                let value = elsewhere + p * (w + matched) + (1.0 - p) * failed;
                moves.push((id, if tied(value, total) { total } else { value }));
            }
        }
        Some(moves)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::{Family, Generator};
    use crate::model::Instance;
    use crate::testing::instances;

    #[test]
    fn the_lower_bound_is_never_above_the_states_stored() {
        let mut highest = 0.0f64;
        for Instance { graph, .. } in instances(300, 4) {
            let mut adaptive = Adaptive::new(graph.in_paper_model().unwrap()).unwrap();
            adaptive.value(&adaptive.start(), &mut WorkBudget::large()).unwrap();
            for component in &adaptive.0 {
                assert!(component.fewest_states() <= component.memo.len() as f64);
                highest = highest.max(component.fewest_states());
            }
        }
        assert!(highest >= 20.0);
    }

    #[test]
    fn a_dense_patient_graph_is_refused_without_a_search() {
        let complete = |patience| {
            let generator =
                Generator { density: 1.0, patience, ..Generator::new(Family::Random, 10) };
            Adaptive::new(Instance::new(generator.build().unwrap()).graph.in_paper_model().unwrap())
        };
        assert!(complete(1).is_some());
        assert!(complete(3).is_none());
    }
}
