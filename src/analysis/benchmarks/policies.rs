//! Runs in which each possible move has its expected value: the optimal policy's, and a person's.

use super::Adaptive;
use super::online::{Future, OnlineOpt};
use super::wider_adaptive::WiderAdaptive;
use crate::analysis::evaluation::WorkBudget;
use crate::model::probing::reach;
use crate::model::{EdgeId, Graph, Inventory, Offline, Online, World};
use crate::run::{Choice, Move, Outcome, Run, Step};
use std::collections::BTreeMap;

/// A person is offered at most this many edges to choose from.
const MOST_MOVES: usize = 200;

/// What a policy learns from a probe.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ProbeResult {
    Matched,
    /// The edge is inactive, and its online end stays.
    Failed,
    /// The edge is inactive, and its online end leaves.
    Left,
}

/// The optimal adaptive policy of one graph. Each method returns `None` if it is out of reach.
pub(crate) trait OptimalPolicy {
    /// A point in the play.
    type Position: PartialEq;

    /// The position before any probe.
    fn start(&self) -> Self::Position;

    /// The expected weight still to come under optimal play.
    fn value(&mut self, position: &Self::Position, work: &mut WorkBudget) -> Option<f64>;

    /// The position after a probe of `edge`.
    fn after(
        &mut self,
        position: &Self::Position,
        edge: EdgeId,
        result: ProbeResult,
    ) -> Option<Self::Position>;

    /// Every probe that can be made, with the weight still to come if it is made next.
    fn moves(
        &mut self,
        position: &Self::Position,
        work: &mut WorkBudget,
    ) -> Option<Vec<(EdgeId, f64)>>;

    /// The same moves from best to worst. The first is the policy's.
    fn ranked_moves(
        &mut self,
        position: &Self::Position,
        work: &mut WorkBudget,
    ) -> Option<Vec<(EdgeId, f64)>> {
        let mut moves = self.moves(position, work)?;
        moves.sort_by(|(a, a_value), (b, b_value)| b_value.total_cmp(a_value).then(a.cmp(b)));
        Some(moves)
    }

    /// OPT(G).
    fn optimum(&mut self, work: &mut WorkBudget) -> Option<f64> {
        self.value(&self.start(), work)
    }
}

/// OPT(G) of a graph without a log, or `None` if that is out of reach.
pub(super) fn optimum(graph: &Graph, work: &mut WorkBudget) -> Option<f64> {
    work.spend(100 + 10 * graph.edges.len() + graph.online_count() + graph.offline_count())?;
    match graph.in_paper_model() {
        Some(graph) => Adaptive::new(graph)?.optimum(work),
        None => WiderAdaptive::new(graph)?.optimum(work),
    }
}

/// Records a probe, which follows this many failed ones of the same turn. The vertex's leaving is
/// not recorded, since it matters only if there is more to probe.
fn probe(
    graph: &Graph,
    run: &mut Run,
    world: &World,
    turn: usize,
    edge: EdgeId,
    failures: usize,
) -> ProbeResult {
    let arriver = run.turns[turn].arriver;
    let active = world.is_active(graph, &graph.edges[edge], arriver.copy);
    run.push(turn, Step::Probe(edge, if active { Outcome::Matched } else { Outcome::Inactive }));
    if active {
        ProbeResult::Matched
    } else if world.leaves(graph, arriver, failures + 1) {
        ProbeResult::Left
    } else {
        ProbeResult::Failed
    }
}

/// Plays the optimal adaptive policy on the arrivals that `run` lists, and adds its events and
/// choices. `None` if the policy is out of reach.
pub(crate) fn optimal(graph: &Graph, run: Run, world: &World) -> Option<Run> {
    let arrivals: Vec<_> = run.turns.iter().map(|turn| turn.arriver.v).collect();
    let mut work = WorkBudget::large();
    let add_cost = |sum: usize, &v: &Online| sum.saturating_add(10_000 * graph.span(v).len());
    work.spend(arrivals.iter().fold(0, add_cost))?;
    let drawn = graph.drawn(&arrivals);
    match drawn.in_paper_model() {
        Some(plain) => follow(Adaptive::new(plain)?, graph, &drawn, run, world, work),
        None => follow(WiderAdaptive::new(&drawn)?, graph, &drawn, run, world, work),
    }
}

/// Plays `policy`, which is that of the graph `drawn`. That has one online vertex for each turn.
fn follow(
    mut policy: impl OptimalPolicy,
    graph: &Graph,
    drawn: &Graph,
    mut run: Run,
    world: &World,
    mut work: WorkBudget,
) -> Option<Run> {
    policy.optimum(&mut work)?;
    // Valuing the moves that the search could skip takes a budget of its own.
    let mut work = WorkBudget::large();
    let firsts: Vec<usize> =
        run.turns.iter().map(|turn| graph.span(turn.arriver.v).start).collect();
    // The turn and the edge of `graph` that an edge of `drawn` stands for.
    let original = |e: EdgeId| {
        let turn = drawn.edges[e].v;
        (turn.0, EdgeId(e.0 - drawn.span(turn).start + firsts[turn]))
    };
    let mut position = policy.start();
    let mut failures = vec![0; run.turns.len()];
    loop {
        let moves = policy.ranked_moves(&position, &mut work)?;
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
        let result = probe(graph, &mut run, world, turn, edge, failures[turn]);
        failures[turn] += 1;
        let next = policy.after(&position, best, result)?;
        if result == ProbeResult::Left
            && next != policy.after(&position, best, ProbeResult::Failed)?
        {
            run.push(turn, Step::Leave);
        }
        position = next;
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
    fn value(&mut self, tried: &[EdgeId], edge: Option<EdgeId>) -> Option<f64> {
        match edge {
            Some(e) => self.online.probe_value(tried, e, self.future, &mut self.work),
            None => self.online.value(self.future, &mut self.work),
        }
    }

    /// The same judge after a probe, unless it can no longer follow.
    fn after(mut self, edge: EdgeId, is_active: bool) -> Option<Self> {
        self.future = self.online.after(self.future, edge, is_active)?;
        Some(self)
    }
}

/// Plays a person's picks on the arrivals that `run` lists. `pick` is told the turn, and gives the
/// next pick if there is one: an offline vertex to probe, or `None` to end the turn. The run stops at
/// the first choice that has no valid pick, and leaves it open.
pub(crate) fn manual(
    graph: &Graph,
    mut run: Run,
    world: &World,
    pick: &mut dyn FnMut(usize) -> Option<Option<Offline>>,
) -> Run {
    let mut judge = Judge::new(graph, &run);
    let mut inventory = Inventory::new(graph);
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
        let (mut tried, mut result) = (Vec::new(), ProbeResult::Failed);
        while result != ProbeResult::Matched && tried.len() < graph.star(v).patience {
            let star = graph.star(v).after(&tried);
            let is_open =
                |&e: &EdgeId| inventory.available()[star.edge(e).u] && !tried.contains(&e);
            let Some(first_open) = graph.edges_of(v).find(is_open) else { break };
            let open = graph.edges_of(v).filter(is_open).filter(|&e| star.can_probe(e));
            let open: Vec<EdgeId> = open.take(MOST_MOVES).collect();
            if open.is_empty() || result == ProbeResult::Left {
                run.push(
                    turn,
                    if open.is_empty() { Step::Unaffordable(first_open) } else { Step::Leave },
                );
                break;
            }
            let valued = |edge: Option<EdgeId>| Move {
                turn,
                edge,
                value: judge.as_mut().and_then(|judge| judge.value(&tried, edge)),
            };
            let moves: Vec<Move> = open.into_iter().map(Some).chain([None]).map(valued).collect();
            let chosen = pick(turn).and_then(|pick| {
                moves.iter().position(|option| option.edge.map(|e| graph.edges[e].u) == pick)
            });
            let edge = chosen.map(|at| moves[at].edge);
            run.choices.push(Choice { moves, chosen });
            let Some(edge) = edge else { return run };
            run.push(turn, Step::Choose(run.choices.len() - 1));
            let Some(e) = edge else { break };
            result = probe(graph, &mut run, world, turn, e, tried.len());
            inventory.probe(&graph.edges[e], result == ProbeResult::Matched);
            judge = judge.and_then(|judge| judge.after(e, result == ProbeResult::Matched));
            tried.push(e);
        }
    }
    run
}

/// The optimal policy as a solution of LP-patience-new, as in Theorem 5.4: for each sequence of one
/// vertex's edges, the probability that the policy probes exactly those first, given that all but
/// the last are inactive. `None` if the policy's decision tree is out of reach.
pub(crate) fn prefix_probabilities(graph: &Graph) -> Option<BTreeMap<Vec<EdgeId>, f64>> {
    let mut policy = Adaptive::new(graph.in_paper_model()?)?;
    let mut work = WorkBudget::standard();
    let mut probabilities = BTreeMap::new();
    let mut open = vec![(policy.start(), Vec::new(), 1.0)];
    while let Some((position, failed, probability)) = open.pop() {
        work.spend(1_000)?;
        let Some(&(e, _)) = policy.ranked_moves(&position, &mut work)?.first() else { continue };
        let edge = graph.edges[e];
        let probed = [&failed[..], &[e]].concat();
        let prefix: Vec<EdgeId> =
            probed.iter().copied().filter(|&other| graph.edges[other].v == edge.v).collect();
        let (_, reached) = reach(graph, &prefix).last()?;
        *probabilities.entry(prefix).or_default() += probability / reached;
        open.push((
            policy.after(&position, e, ProbeResult::Matched)?,
            failed,
            probability * edge.p,
        ));
        if edge.p < 1.0 {
            open.push((
                policy.after(&position, e, ProbeResult::Failed)?,
                probed,
                probability * (1.0 - edge.p),
            ));
        }
    }
    Some(probabilities)
}
