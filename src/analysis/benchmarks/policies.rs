//! Runs in which each move is priced: the optimal policy's, and a person's own.

use super::Adaptive;
use super::online::{Future, OnlineOpt};
use crate::analysis::evaluation::WorkBudget;
use crate::model::{EdgeId, Graph, Offline, World};
use crate::run::{Choice, Move, Outcome, Run, Step};
use std::collections::BTreeMap;

/// A person's choices are valued only in runs with at most this many moves on offer in a turn.
const MOST_MOVES: usize = 200;

fn probe(graph: &Graph, run: &mut Run, world: &World, turn: usize, edge: EdgeId) -> bool {
    let active = world.is_active(graph, &graph.edges[edge], run.turns[turn].arriver.copy);
    run.push(turn, Step::Probe(edge, if active { Outcome::Matched } else { Outcome::Inactive }));
    active
}

pub(crate) fn optimal(graph: &Graph, mut run: Run, world: &World) -> Option<Run> {
    let arrivals: Vec<_> = run.turns.iter().map(|turn| turn.arriver.v).collect();
    let mut work = WorkBudget::large();
    work.spend(
        arrivals.iter().fold(0, |sum: usize, &v| sum.saturating_add(10_000 * graph.span(v).len())),
    )?;
    let drawn = graph.drawn(&arrivals);
    let mut policy = Adaptive::new(&drawn)?;
    let mut position = policy.start();
    policy.value(&position, &mut work)?;
    // Valuing the moves that the search could skip takes a budget of its own.
    let mut work = WorkBudget::large();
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
            .map(|&(e, value)| Move {
                turn: original(e).0,
                edge: Some(original(e).1),
                value: Some(value),
            })
            .collect();
        run.push(turn, Step::Choose(run.choices.len()));
        run.choices.push(Choice { moves, chosen: Some(0) });
        position = policy.after(&position, best, probe(graph, &mut run, world, turn, edge));
    }
}

/// The best online policy, following a person's run so that it can price their choices.
struct Judge<'a> {
    online: OnlineOpt<'a>,
    future: Future,
    work: WorkBudget,
}

impl Judge<'_> {
    fn value(&mut self, graph: &Graph, tried: &[EdgeId], edge: Option<EdgeId>) -> Option<f64> {
        let Some(e) = edge else { return self.online.value(self.future, &mut self.work) };
        let edge = graph.edges[e];
        let matched = edge.w + self.online.value(self.future.without(graph, e), &mut self.work)?;
        Some(
            edge.p * matched
                + (1.0 - edge.p)
                    * self.online.serve(
                        edge.v,
                        &[tried, &[e]].concat(),
                        self.future,
                        &mut self.work,
                    )?,
        )
    }
}

pub(crate) fn manual(graph: &Graph, mut run: Run, world: &World, picks: &[Option<Offline>]) -> Run {
    let mut judge = OnlineOpt::new(graph, run.conditions.arrival).and_then(|mut online| {
        let future = online.start;
        online.value(future, &mut WorkBudget::standard()).map(|_| Judge {
            online,
            future,
            work: WorkBudget::standard(),
        })
    });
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
            let priced = |edge: Option<EdgeId>| Move {
                turn,
                edge,
                value: judge.as_mut().and_then(|judge| judge.value(graph, &tried, edge)),
            };
            let moves: Vec<Move> = open.map(Some).chain([None]).map(priced).collect();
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
                judge.iter_mut().for_each(|judge| judge.future = judge.future.without(graph, e));
                break;
            }
            tried.push(e);
        }
    }
    run
}

/// The optimal policy as a solution of LP-patience-new, as in Theorem 5.4: for each sequence of one
/// vertex's edges, the chance that the policy probes just those first, given that all but the last
/// are inactive.
pub(crate) fn prefix_probabilities(graph: &Graph) -> Option<BTreeMap<Vec<EdgeId>, f64>> {
    let (mut policy, mut work, mut probabilities) =
        (Adaptive::new(graph)?, WorkBudget::standard(), BTreeMap::new());
    let mut open = vec![(policy.start(), Vec::new(), 1.0)];
    while let Some((position, failed, probability)) = open.pop() {
        work.spend(1_000)?;
        let Some(&(e, _)) = policy.moves(&position, &mut work)?.first() else { continue };
        let (edge, longer) = (graph.edges[e], [&failed[..], &[e]].concat());
        let own: Vec<EdgeId> =
            longer.iter().copied().filter(|&other| graph.edges[other].v == edge.v).collect();
        let reached = crate::model::probing::reach(graph, &own).last()?.1;
        *probabilities.entry(own).or_default() += probability / reached;
        open.push((policy.after(&position, e, true), failed, probability * edge.p));
        open.extend(
            (edge.p < 1.0)
                .then(|| (policy.after(&position, e, false), longer, probability * (1.0 - edge.p))),
        );
    }
    Some(probabilities)
}
