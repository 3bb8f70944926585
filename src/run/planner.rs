//! What an algorithm is shown at an arrival, and what it answers.

use super::{AlgorithmState, MatchCounts, Referee, Step};
use crate::model::{
    Arriver, Edge, EdgeId, Graph, Inventory, Offline, Online, RandomSource, Refusal, Remaining,
    Star, World,
};
use serde::{Deserialize, Serialize};

/// One use of an arrival's patience. The algorithm's own random draws are made with the plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Trial {
    Probe(EdgeId),
    /// A random draw with the edge's p stands in for a declined probe. If it `stops`, the turn ends
    /// unmatched.
    Simulated {
        edge: EdgeId,
        stops: bool,
    },
    /// Algorithm 6 left this trial empty, and makes a random draw in its place.
    Empty {
        stops: bool,
    },
    /// A probe that the vertex will not be able to pay for. It is skipped, and uses no patience.
    /// Only [`cut_to_limits`] makes these.
    Unaffordable(EdgeId),
}

impl Trial {
    /// The edge of a real or simulated probe.
    pub fn edge(self) -> Option<EdgeId> {
        match self {
            Trial::Probe(edge) | Trial::Simulated { edge, .. } => Some(edge),
            Trial::Empty { .. } | Trial::Unaffordable(_) => None,
        }
    }
}

/// Cuts a plan off at the vertex's patience, and marks the probes that its probe budget will not
/// cover. Of those that come after the last real probe, only the first is kept.
#[inline]
pub(super) fn cut_to_limits(star: &Star, plan: &mut Vec<Trial>) {
    if !star.has_probe_budget() {
        return plan.truncate(star.patience);
    }
    let mut left = *star;
    let mut kept = 0;
    for (at, trial) in plan.iter_mut().enumerate() {
        match trial.edge() {
            Some(edge) if left.can_probe(edge) => (left, kept) = (left.after(&[edge]), at + 1),
            Some(edge) => *trial = Trial::Unaffordable(edge),
            None => {}
        }
    }
    plan.truncate(kept + usize::from(left.patience > 0));
}

/// All that an algorithm is shown when a vertex arrives.
pub(crate) struct Observation<'a> {
    pub arriver: Arriver,
    pub star: Star<'a>,
    /// For each offline vertex, whether it has capacity, money and patience left.
    pub available: &'a [bool],
    /// For each offline vertex, what it has left.
    pub remaining: &'a [Remaining],
    /// The root of the algorithm's own draws in this run.
    pub randomness: RandomSource,
}

impl<'a> Observation<'a> {
    /// What `arriver` finds.
    #[inline]
    pub(super) fn new(
        graph: &'a Graph,
        arriver: Arriver,
        inventory: &'a Inventory,
        randomness: RandomSource,
    ) -> Self {
        let (available, remaining) = (inventory.available(), inventory.remaining());
        Self { arriver, star: graph.star(arriver.v), available, remaining, randomness }
    }

    /// What a match along `edge` would earn now, which is 0 if its offline end is not available.
    #[inline]
    pub fn earning(&self, edge: &Edge) -> f64 {
        if self.available[edge.u] { self.remaining[edge.u].earning(edge.w) } else { 0.0 }
    }

    /// Whether the offline end of `edge`, which must be one of the arrival's, is available.
    pub fn is_available(&self, edge: EdgeId) -> bool {
        self.available[self.star.edge(edge).u]
    }

    /// The random draws that belong to this arrival, wherever it comes in the order.
    pub fn arrival_randomness(&self, graph: &Graph) -> RandomSource {
        self.randomness.at(graph.online_keys[self.arriver.v]).at(self.arriver.copy.into())
    }
}

/// What a planner says about one plan, when the run is being recorded.
#[derive(Default)]
pub(crate) struct Notes {
    /// What it did on the way to the plan. [`Step::Pass`] stands in place of the plan.
    pub steps: Vec<Step>,
    /// Its reasons, in types of its own.
    pub state: AlgorithmState,
    /// The lines that a script printed.
    pub printed: Vec<String>,
}

/// The most that a user's algorithm has read so far, which decides whether a plan may be reused.
/// Each variant includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) enum Reads {
    /// Nothing that tells the arriving vertex from another with the same edges.
    #[default]
    Options,
    /// Also what tells the arriving vertex from another with the same edges.
    Identity,
    /// Also the thing named, so its plan is no function of the arrival, its index and what the
    /// offline vertices have left.
    More(&'static str),
}

/// A planner that borrows its graph, or why the algorithm cannot run on that graph.
pub(crate) type PlannerResult<'a> = Result<Box<dyn Planner + 'a>, Refusal>;

/// An algorithm at work on one graph. The referee calls `begin` once a run and `plan` once an
/// arrival, and then tells it what came of the probes.
pub(crate) trait Planner {
    /// Forgets the last run.
    fn begin(&mut self, _randomness: RandomSource) {}

    /// Appends this arrival's trials to `plan`, and its reasons to `notes` if someone is watching.
    fn plan(
        &mut self,
        observation: &Observation,
        plan: &mut Vec<Trial>,
        notes: Option<&mut Notes>,
    ) -> Result<(), Refusal>;

    /// Hears how many have come before the next arrival, where plans are asked for outside a run.
    fn jump_to(&mut self, _index: usize) {}

    /// Hears of a match.
    fn matched(&mut self, _u: Offline) {}

    /// Hears of a probe that found its edge inactive.
    fn failed(&mut self, _edge: &Edge) {}

    /// Records what it fixed before the first arrival. A run with any such state starts with
    /// [`Step::Prepare`].
    fn describe(&self, _prepared: &mut AlgorithmState) {}

    /// What its plans have depended on so far.
    fn reads(&self) -> Reads {
        Reads::Options
    }

    /// What a user's algorithm has cost since this was last asked, in the steps of the work budget.
    fn take_cost(&mut self) -> usize {
        0
    }

    /// A planner with very short turns can call the referee here, which gives it a copy of the loop
    /// with its plan inlined.
    fn play_inlined(
        &mut self,
        _referee: &mut Referee,
        _world: &World,
        _arrivals: &[Arriver],
        _counts: &mut MatchCounts,
    ) -> Option<Result<f64, Refusal>> {
        None
    }
}

/// The list that a deterministic planner without memory makes for `v`, given what the offline
/// vertices have left.
pub(crate) fn greedy_list(
    planner: &mut dyn Planner,
    graph: &Graph,
    v: Online,
    inventory: &Inventory,
) -> Result<Vec<EdgeId>, Refusal> {
    let arriver = Arriver { v, copy: 0, time: 0.0 };
    let observation = Observation::new(graph, arriver, inventory, RandomSource::default());
    let mut plan = Vec::new();
    planner.plan(&observation, &mut plan, None)?;
    cut_to_limits(&observation.star, &mut plan);
    Ok(plan.into_iter().filter_map(Trial::edge).collect())
}
