//! The adaptive benchmark OPT(G), exactly, with the policy that attains it.
//!
//! By Theorem 5.2 a policy need only probe edges between unmatched vertices. A state is the set of
//! edges that can still be probed, with each vertex's patience. Parts of it that share no vertex
//! are solved apart.

use crate::analysis::evaluation::WorkBudget;
use crate::model::combinatorics::{all_of, bits};
use crate::model::{EdgeId, Graph, Offline, Online};
use rustc_hash::FxHashMap;

/// With 24 bytes an entry, the table and its last resize stay under 200 MB.
const MOST_STATES: usize = 3_600_000;

/// One bit for each live edge, and above those a field for each vertex whose patience can run out.
type State = u128;

struct Link {
    id: EdgeId,
    p: f64,
    w: f64,
    /// The edges that share its offline end.
    rivals: State,
    member: usize,
}

struct Member {
    edges: State,
    /// Holds the probes left, less one. Empty at patience 1.
    field: State,
    is_patient: bool,
    /// The previous member with the same edges and patience.
    twin: Option<usize>,
}

fn read(state: State, field: State) -> State {
    (state & field).checked_shr(field.trailing_zeros()).unwrap_or(0)
}

/// One connected component.
struct Part {
    links: Vec<Link>,
    members: Vec<Member>,
    edges: State,
    start: State,
    memo: FxHashMap<[u64; 2], f64>,
}

impl Part {
    fn new(graph: &Graph, online: &[Online], twins: &[Online]) -> Option<Self> {
        let count = online.iter().map(|&v| graph.star(v).by_gain.len()).sum();
        let edges = all_of(count)?;
        let mut part = Part {
            links: Vec::new(),
            members: Vec::new(),
            edges,
            start: edges,
            memo: FxHashMap::default(),
        };
        let ids: Vec<EdgeId> =
            online.iter().flat_map(|&v| graph.star(v).by_gain).copied().collect();
        let at = |u: Offline| {
            ids.iter()
                .enumerate()
                .filter(|(_, e)| graph.edges[**e].u == u)
                .fold(0, |mask, (bit, _)| mask | 1 << bit)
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
                part.start |= (star.patience as State - 1) << used;
            }
            used += width;
            let twin = online[..member].iter().rposition(|&earlier| twins[earlier] == twins[v]);
            part.members.push(Member {
                edges: all_of(star.by_gain.len())? << part.links.len(),
                field,
                is_patient,
                twin,
            });
            let link = |&id: &EdgeId| Link {
                id,
                p: star.edge(id).p,
                w: star.edge(id).w,
                rivals: at(star.edge(id).u),
                member,
            };
            part.links.extend(star.by_gain.iter().map(link));
        }
        Some(part)
    }

    /// A floor on the states that `value` must store, which shows at once that a dense graph is out
    /// of reach.
    ///
    /// Keep a spanning tree. Each vertex may fail on any few of its other edges and still have a
    /// probe left. All those states are connected, so none is split into parts, and failures
    /// are never pruned, except between twins.
    fn fewest_states(&self) -> f64 {
        let (mut reached, mut waiting, mut states) = (0, self.edges & 1, 1.0);
        let mut served: State = 0;
        while waiting != 0 {
            let way_in = waiting.trailing_zeros() as usize;
            let member = &self.members[self.links[way_in].member];
            let spare = bits(member.edges & reached)
                .filter(|&bit| bit != way_in && self.links[bit].p < 1.0)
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
            reached = bits(member.edges).fold(reached, |found, bit| found | self.links[bit].rivals);
            waiting = reached & !served;
        }
        states
    }

    /// Patience beyond the live degree is dropped, so that equal situations get equal keys.
    fn canonical(&self, mut state: State) -> State {
        if state & !self.edges != 0 {
            for member in self.members.iter().filter(|member| member.field != 0) {
                let most = State::from((state & member.edges).count_ones().saturating_sub(1));
                if read(state, member.field) > most {
                    state = state & !member.field | most << member.field.trailing_zeros();
                }
            }
        }
        state
    }

    fn after(&self, state: State, bit: usize, active: bool) -> State {
        let link = &self.links[bit];
        let member = &self.members[link.member];
        if active {
            self.canonical(state & !(link.rivals | member.edges))
        } else if member.is_patient {
            state & !(1 << bit)
        } else if state & member.field == 0 {
            state & !member.edges
        } else {
            (state & !(1 << bit)) - (1 << member.field.trailing_zeros())
        }
    }

    /// The live edges connected to the lowest one.
    fn first_piece(&self, live: State) -> State {
        let (mut piece, mut waiting) = (0, live & live.wrapping_neg());
        while waiting != 0 && piece | waiting != live {
            let own =
                live & self.members[self.links[waiting.trailing_zeros() as usize].member].edges;
            piece |= own;
            waiting = bits(own).fold(waiting, |found, bit| found | self.links[bit].rivals)
                & live
                & !piece;
        }
        piece | waiting
    }

    fn value(&mut self, state: State, work: &mut WorkBudget) -> Option<f64> {
        let live = state & self.edges;
        if live == 0 {
            return Some(0.0);
        }
        let key = [state as u64, (state >> 64) as u64];
        work.spend(5)?;
        if let Some(&known) = self.memo.get(&key) {
            return Some(known);
        }
        work.spend(15 + self.members.len()).filter(|()| self.memo.len() < MOST_STATES)?;
        let piece = self.first_piece(live);
        let best = if piece == live {
            self.best_probe(state, work)?
        } else {
            self.value(self.canonical(state & !(live ^ piece)), work)?
                + self.value(self.canonical(state & !piece), work)?
        };
        self.memo.insert(key, best);
        Some(best)
    }

    fn best_probe(&mut self, state: State, work: &mut WorkBudget) -> Option<f64> {
        let situation = |member: &Member| (read(state, member.edges), read(state, member.field));
        let mut best = 0.0f64;
        for at in 0..self.members.len() {
            let member = &self.members[at];
            if member.twin.is_some_and(|twin| situation(&self.members[twin]) == situation(member)) {
                continue;
            }
            // On its last probe a vertex fails into the same state whichever edge it tries.
            let mut failed = (state, 0.0);
            for bit in bits(state & member.edges) {
                let (p, w, next) =
                    (self.links[bit].p, self.links[bit].w, self.after(state, bit, false));
                if p < 1.0 && next != failed.0 {
                    failed = (next, self.value(next, work)?);
                }
                // A success leaves no more to earn than a failure does.
                if p >= 1.0 || p * w + failed.1 > best {
                    best = best.max(
                        p * (w + self.value(self.after(state, bit, true), work)?)
                            + (1.0 - p) * failed.1,
                    );
                }
            }
        }
        Some(best)
    }
}

/// The online vertices with an edge worth probing, grouped by component.
fn components(graph: &Graph) -> Vec<Vec<Online>> {
    let at_offline = graph.edges_by_offline();
    let (mut seen, mut opened) =
        (vec![false; graph.online_count()], vec![false; graph.offline_count()]);
    let mut groups = Vec::new();
    for first in graph.online().filter(|&v| !graph.star(v).by_gain.is_empty()) {
        let (mut group, mut waiting) = (Vec::new(), vec![first]);
        while let Some(v) = waiting.pop() {
            if !std::mem::replace(&mut seen[v], true) {
                group.push(v);
                let ends = graph
                    .star(v)
                    .by_gain
                    .iter()
                    .map(|&e| graph.edges[e].u)
                    .filter(|&u| !std::mem::replace(&mut opened[u], true));
                waiting.extend(
                    ends.flat_map(|u| &at_offline[u])
                        .map(|&e| graph.edges[e])
                        .filter(|edge| edge.gain() > 0.0)
                        .map(|edge| edge.v),
                );
            }
        }
        group.sort();
        groups.extend((!group.is_empty()).then_some(group));
    }
    groups
}

/// A point in the play: one state for each component.
#[derive(Clone)]
pub(crate) struct Position(Vec<State>);

pub(crate) struct Adaptive(Vec<Part>);

impl Adaptive {
    /// `None` where a component has more edges than a state has bits, or surely more states than
    /// can be stored.
    pub fn new(graph: &Graph) -> Option<Self> {
        let twins = graph.twins();
        let part = |online: &Vec<Online>| {
            Part::new(graph, online, &twins)
                .filter(|part| part.fewest_states() <= MOST_STATES as f64)
        };
        components(graph).iter().map(part).collect::<Option<_>>().map(Self)
    }

    pub fn start(&self) -> Position {
        Position(self.0.iter().map(|part| part.start).collect())
    }

    pub fn value(&mut self, position: &Position, work: &mut WorkBudget) -> Option<f64> {
        self.0
            .iter_mut()
            .zip(&position.0)
            .try_fold(0.0, |sum, (part, &state)| Some(sum + part.value(state, work)?))
    }

    pub fn after(&self, position: &Position, edge: EdgeId, active: bool) -> Position {
        let moved = |(part, &state): (&Part, &State)| {
            part.links
                .iter()
                .position(|link| link.id == edge)
                .map_or(state, |bit| part.after(state, bit, active))
        };
        Position(self.0.iter().zip(&position.0).map(moved).collect())
    }

    /// Every probe that can be made, with the weight still to come if it is made next. The first is
    /// the policy's.
    pub fn moves(
        &mut self,
        position: &Position,
        work: &mut WorkBudget,
    ) -> Option<Vec<(EdgeId, f64)>> {
        let total = self.value(position, work)?;
        let mut moves = Vec::new();
        for (part, &state) in self.0.iter_mut().zip(&position.0) {
            let elsewhere = total - part.value(state, work)?;
            for bit in bits(state & part.edges) {
                let Link { id, p, w, .. } = part.links[bit];
                let failed =
                    if p < 1.0 { part.value(part.after(state, bit, false), work)? } else { 0.0 };
                let value = elsewhere
                    + p * (w + part.value(part.after(state, bit, true), work)?)
                    + (1.0 - p) * failed;
                moves.push((id, if crate::model::tied(value, total) { total } else { value }));
            }
        }
        moves.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        Some(moves)
    }
}

pub(super) fn value(graph: &Graph, work: &mut WorkBudget) -> Option<f64> {
    work.spend(100 + 10 * graph.edges.len() + graph.online_count() + graph.offline_count())?;
    let mut adaptive = Adaptive::new(graph)?;
    adaptive.value(&adaptive.start(), work)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiments::{Family, Generator};
    use crate::model::Instance;
    use crate::testing::instances;

    #[test]
    fn the_floor_is_never_above_the_states_stored() {
        let mut highest = 0.0f64;
        for Instance { graph, .. } in instances(300, 4) {
            let mut adaptive = Adaptive::new(&graph).unwrap();
            adaptive.value(&adaptive.start(), &mut WorkBudget::large()).unwrap();
            for part in &adaptive.0 {
                assert!(part.fewest_states() <= part.memo.len() as f64);
                highest = highest.max(part.fewest_states());
            }
        }
        assert!(highest >= 20.0);
    }

    #[test]
    fn a_dense_patient_graph_is_refused_without_a_search() {
        let complete = |patience| {
            let generator =
                Generator { density: 1.0, patience, ..Generator::new(Family::Random, 10) };
            Adaptive::new(&Instance::new(generator.build().unwrap()).graph)
        };
        assert!(complete(1).is_some());
        assert!(complete(3).is_none());
    }
}
