//! The loop that plays an algorithm against a world.

use super::planner::cut_to_limits;
use super::{
    Conditions, Detail, Event, Notes, Observation, Outcome, Planner, Playable, Run, Step, Trial,
    non_adaptive,
};
use crate::model::{Arriver, Graph, Inventory, Refusal, World};
use serde::{Deserialize, Serialize};

/// Watches a run. What a watcher ignores costs nothing, so sampling pays nothing for events.
pub(crate) trait Observer {
    /// Whether the planner is asked for its reasons.
    const WANTS_NOTES: bool = false;

    /// Hears an arrival's plan, cut to its limits, before any trial is made.
    fn planned(&mut self, _turn: usize, _plan: &[Trial], _notes: Option<Notes>) {}

    /// Hears of a trial and its outcome.
    fn tried(&mut self, turn: usize, step: Step);
}

impl Observer for Run {
    const WANTS_NOTES: bool = true;

    fn planned(&mut self, turn: usize, plan: &[Trial], notes: Option<Notes>) {
        let Notes { steps, state, printed } = notes.unwrap_or_default();
        self.push(turn, Step::Arrive);
        for &step in &steps {
            self.push(turn, step);
        }
        if !steps.contains(&Step::Pass) {
            self.push(turn, Step::Plan);
        }
        self.turns[turn].plan = plan.to_vec();
        self.turns[turn].printed = printed.into();
        if self.detail == Detail::Reasons {
            self.turns[turn].state = state;
        }
    }

    fn tried(&mut self, turn: usize, step: Step) {
        self.push(turn, step);
    }
}

/// How often each edge was matched. Empty if that is not wanted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct MatchCounts(pub Vec<u32>);

impl Observer for MatchCounts {
    fn tried(&mut self, _: usize, step: Step) {
        if let Step::Probe(edge, Outcome::Matched) = step
            && let Some(count) = self.0.get_mut(edge.0)
        {
            *count += 1;
        }
    }
}

/// What the loop keeps from run to run, so that a run allocates nothing.
pub(crate) struct Referee<'a> {
    graph: &'a Graph,
    inventory: Inventory,
    plan: Vec<Trial>,
}

impl<'a> Referee<'a> {
    /// A referee for runs on this graph.
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, inventory: Inventory::new(graph), plan: Vec::new() }
    }

    /// Plays one run, and returns what it earns. Each plan is cut to the arrival's patience and
    /// probe budget. Its turn ends at the first active edge or trial that stops, or when it leaves.
    pub fn play<O: Observer>(
        &mut self,
        planner: &mut (impl Planner + ?Sized),
        world: &World,
        arrivals: &[Arriver],
        observer: &mut O,
    ) -> Result<f64, Refusal> {
        let graph = self.graph;
        let randomness = world.algorithm_randomness();
        let mut value = 0.0;
        self.inventory.reset(graph);
        planner.begin(randomness);
        for (turn, &arriver) in arrivals.iter().enumerate() {
            let observation = Observation::new(graph, arriver, &self.inventory, randomness);
            let star = graph.star(arriver.v);
            let mut notes = O::WANTS_NOTES.then(Notes::default);
            self.plan.clear();
            planner.plan(&observation, &mut self.plan, notes.as_mut())?;
            cut_to_limits(&star, &mut self.plan);
            observer.planned(turn, &self.plan, notes);
            let mut failures = 0;
            for (at, &trial) in self.plan.iter().enumerate() {
                let (step, stops) = match trial {
                    Trial::Simulated { edge, stops } => (Step::Simulate { edge, stops }, stops),
                    Trial::Empty { stops } => (Step::Empty { stops }, stops),
                    Trial::Unaffordable(edge) => (Step::Unaffordable(edge), false),
                    Trial::Probe(e) => {
                        let edge = star.edge(e);
                        let is_available = self.inventory.available()[edge.u];
                        let is_active = world.is_active(graph, edge, arriver.copy);
                        if is_available {
                            value += self.inventory.probe(edge, is_active);
                        }
                        let outcome = if !is_active {
                            planner.failed(edge);
                            Outcome::Inactive
                        } else if is_available {
                            planner.matched(edge.u);
                            Outcome::Matched
                        } else {
                            Outcome::Blocked
                        };
                        (Step::Probe(e, outcome), is_active)
                    }
                };
                observer.tried(turn, step);
                if stops {
                    break;
                }
                if star.leave > 0.0 && matches!(trial, Trial::Probe(_)) {
                    failures += 1;
                    let has_more = self.plan[at + 1..].iter().any(|next| next.edge().is_some());
                    if has_more && world.leaves(graph, arriver, failures) {
                        observer.tried(turn, Step::Leave);
                        break;
                    }
                }
            }
        }
        Ok(value)
    }
}

/// An algorithm ready to be run many times.
pub(crate) struct Runner<'a> {
    referee: Referee<'a>,
    conditions: Conditions,
    planner: Box<dyn Planner + 'a>,
}

impl<'a> Runner<'a> {
    /// Prepares `algorithm` for this graph, which may mean solving an LP.
    pub fn new(graph: &'a Graph, algorithm: impl Playable + 'a) -> Result<Self, Refusal> {
        Ok(Self::of(graph, algorithm.conditions(graph), algorithm.planner(graph)?))
    }

    /// A runner for a planner that has already been made for this graph.
    pub fn of(graph: &'a Graph, conditions: Conditions, planner: Box<dyn Planner + 'a>) -> Self {
        Self { referee: Referee::new(graph), conditions, planner }
    }

    /// The conditions of its runs.
    pub fn conditions(&self) -> Conditions {
        self.conditions
    }

    /// The planner, for asking it questions outside a run.
    pub fn planner(&mut self) -> &mut dyn Planner {
        &mut *self.planner
    }

    /// Plays one of many runs, and returns the weight of its matching.
    pub fn play(
        &mut self,
        world: &World,
        arrivals: &[Arriver],
        observer: &mut impl Observer,
    ) -> Result<f64, Refusal> {
        self.referee.play(&mut *self.planner, world, arrivals, observer)
    }

    /// As [`Self::play`], for a sample, where speed matters most.
    pub fn count(
        &mut self,
        world: &World,
        arrivals: &[Arriver],
        counts: &mut MatchCounts,
    ) -> Result<f64, Refusal> {
        let inlined = self.planner.play_inlined(&mut self.referee, world, arrivals, counts);
        inlined.unwrap_or_else(|| self.play(world, arrivals, counts))
    }

    /// Plays one run, and keeps its events and the algorithm's reasons.
    pub fn record(&mut self, world: &World, arrivals: &[Arriver]) -> Result<Run, Refusal> {
        self.record_in(world, arrivals, Detail::Reasons)
    }

    /// Plays one run, and keeps as much as `detail` asks for. A non-adaptive algorithm is played in
    /// the form of Appendix B.
    pub fn record_in(
        &mut self,
        world: &World,
        arrivals: &[Arriver],
        detail: Detail,
    ) -> Result<Run, Refusal> {
        let mut run = Run { detail, ..Run::new(self.conditions, arrivals) };
        let planner = &mut *self.planner;
        if self.conditions.is_non_adaptive {
            non_adaptive::play(self.referee.graph, planner, world, &mut run)?;
        } else {
            self.referee.play(planner, world, arrivals, &mut run)?;
        }
        planner.describe(&mut run.prepared);
        if !run.prepared.is_empty() {
            run.events.insert(0, Event { turn: 0, step: Step::Prepare });
        }
        Ok(run)
    }
}

/// One run of an online algorithm, with its events.
pub(crate) fn record(
    graph: &Graph,
    algorithm: impl Playable,
    world: &World,
    arrivals: &[Arriver],
) -> Result<Run, Refusal> {
    Runner::new(graph, algorithm)?.record(world, arrivals)
}
