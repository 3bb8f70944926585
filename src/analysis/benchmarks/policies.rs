//! Runs in which each possible move has its expected value: the optimal policy's, and a person's.

use super::Adaptive;
use super::online::{Future, OnlineOpt};
use crate::analysis::evaluation::WorkBudget;
use crate::model::probing::reach;
use crate::model::{EdgeId, Graph, Offline, Online, World};
use crate::run::{Choice, Move, Outcome, Run, Step};
use std::collections::BTreeMap;

/// A person is offered at most this many edges to choose from.
const MOST_MOVES: usize = 200;

/// Records a probe, and returns whether the edge was active.
fn probe(graph: &Graph, run: &mut Run, world: &World, turn: usize, edge: EdgeId) -> bool {
    let active = world.is_active(graph, &graph.edges[edge], run.turns[turn].arriver.copy);
    run.push(turn, Step::Probe(edge, if active { Outcome::Matched } else { Outcome::Inactive }));
    active
}

/// Plays the optimal adaptive policy on the arrivals that `run` lists, and adds its events and
/// choices. `None` if the policy is out of reach.
pub(crate) fn optimal(graph: &Graph, mut run: Run, world: &World) -> Option<Run> {
    let arrivals: Vec<_> = run.turns.iter().map(|turn| turn.arriver.v).collect();
    let mut work = WorkBudget::large();
    let add_cost = |sum: usize, &v: &Online| sum.saturating_add(10_000 * graph.span(v).len());
    work.spend(arrivals.iter().fold(0, add_cost))?;
    let drawn = graph.drawn(&arrivals);
    let mut policy = Adaptive::new(&drawn)?;
    let mut position = policy.start();
    policy.value(&position, &mut work)?;
    // Valuing the moves that the search could skip takes a budget of its own.
    let mut work = WorkBudget::large();
    // The turn and the edge of `graph` that an edge of `drawn` stands for.
    let original = |e: EdgeId| {
        let turn = drawn.edges[e].v;
        (turn.0, EdgeId(e.0 - drawn.span(turn).start + graph.span(arrivals[turn]).start))
    };
    loop {
        let moves = policy.moves(&position, &mut work)?;
        let Some(&(best, _)) = moves.first() else { return Some(run) };
        let (turn, edge) = original(best);
        let moves = moves
            .iter()
            .map(|&(e, value)| {
                let (turn, edge) = original(e);
                Move { turn, edge: Some(edge), value: Some(value) }
            })
            .collect();
        run.push(turn, Step::Choose(run.choices.len()));
        run.choices.push(Choice { moves, chosen: Some(0) });
        let active = probe(graph, &mut run, world, turn, edge);
        position = policy.after(&position, best, active);
    }
}

/// The optimal online policy, following a person's run so that it can value their choices.
struct Judge<'a> {
    online: OnlineOpt<'a>,
    future: Future,
    work: WorkBudget,
}

impl<'a> Judge<'a> {
    /// `None` if the optimal online policy is out of reach.
    fn new(graph: &'a Graph, run: &Run) -> Option<Self> {
        let mut online = OnlineOpt::new(graph, run.conditions.arrival)?;
        let future = online.start;
        online.value(future, &mut WorkBudget::standard())?;
        Some(Self { online, future, work: WorkBudget::standard() })
    }

    /// The expected weight still to come if `edge` is probed next, or the turn ends for `None`, and
    /// all later play is optimal.
    fn value(&mut self, graph: &Graph, tried: &[EdgeId], edge: Option<EdgeId>) -> Option<f64> {
        let Some(e) = edge else { return self.online.value(self.future, &mut self.work) };
        let edge = graph.edges[e];
        let matched = edge.w + self.online.value(self.future.without(graph, e), &mut self.work)?;
        let tried = [tried, &[e]].concat();
        let failed = self.online.serve(edge.v, &tried, self.future, &mut self.work)?;
        Some(edge.p * matched + (1.0 - edge.p) * failed)
    }
}

/// Plays a person's `picks` on the arrivals that `run` lists. Each is an offline vertex to probe,
/// or `None` to end the turn. The run stops at the first choice that has no valid pick, and leaves
/// it open.
pub(crate) fn manual(graph: &Graph, mut run: Run, world: &World, picks: &[Option<Offline>]) -> Run {
    let mut judge = Judge::new(graph, &run);
    let mut available = vec![true; graph.offline_count()];
    let mut picks = picks.iter();
    for turn in 0..run.turns.len() {
        let v = run.turns[turn].arriver.v;
        run.push(turn, Step::Arrive);
        if let Some(Judge { online, future, .. }) = &mut judge {
            *future = Future {
                position: turn + 1,
                arrived: online.schedule.after(turn, future.arrived, v),
                ..*future
            };
        }
        let mut tried = Vec::new();
        while tried.len() < graph.star(v).patience {
            let open = graph
                .edges_of(v)
                .filter(|&e| available[graph.edges[e].u] && !tried.contains(&e))
                .take(MOST_MOVES);
            let valued = |edge: Option<EdgeId>| Move {
                turn,
                edge,
                value: judge.as_mut().and_then(|judge| judge.value(graph, &tried, edge)),
            };
            let moves: Vec<Move> = open.map(Some).chain([None]).map(valued).collect();
            if moves.len() == 1 {
                break;
            }
            let chosen = picks.next().and_then(|&pick| {
                moves.iter().position(|option| option.edge.map(|e| graph.edges[e].u) == pick)
            });
            let edge = chosen.map(|at| moves[at].edge);
            run.choices.push(Choice { moves, chosen });
            let Some(edge) = edge else { return run };
            run.push(turn, Step::Choose(run.choices.len() - 1));
            let Some(e) = edge else { break };
            if probe(graph, &mut run, world, turn, e) {
                available[graph.edges[e].u] = false;
                if let Some(judge) = &mut judge {
                    judge.future = judge.future.without(graph, e);
                }
                break;
            }
            tried.push(e);
        }
    }
    run
}

/// The optimal policy as a solution of LP-patience-new, as in Theorem 5.4: for each sequence of one
/// vertex's edges, the probability that the policy probes exactly those first, given that all but
/// the last are inactive. `None` if the policy's decision tree is out of reach.
pub(crate) fn prefix_probabilities(graph: &Graph) -> Option<BTreeMap<Vec<EdgeId>, f64>> {
    let mut policy = Adaptive::new(graph)?;
    let mut work = WorkBudget::standard();
    let mut probabilities = BTreeMap::new();
    let mut open = vec![(policy.start(), Vec::new(), 1.0)];
    while let Some((position, failed, probability)) = open.pop() {
        work.spend(1_000)?;
        let Some(&(e, _)) = policy.moves(&position, &mut work)?.first() else { continue };
        let edge = graph.edges[e];
        let probed = [&failed[..], &[e]].concat();
        let prefix: Vec<EdgeId> =
            probed.iter().copied().filter(|&other| graph.edges[other].v == edge.v).collect();
        let (_, reached) = reach(graph, &prefix).last()?;
        *probabilities.entry(prefix).or_default() += probability / reached;
        open.push((policy.after(&position, e, true), failed, probability * edge.p));
        if edge.p < 1.0 {
            open.push((policy.after(&position, e, false), probed, probability * (1.0 - edge.p)));
        }
    }
    Some(probabilities)
}
