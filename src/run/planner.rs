//! What an algorithm is shown at an arrival, and what it answers.

use super::{AlgorithmState, MatchCounts, Referee, Step};
use crate::model::{
    Arriver, Edge, EdgeId, Graph, Offline, Online, RandomSource, Refusal, Star, World,
};
use serde::{Deserialize, Serialize};

/// One use of an arrival's patience. Private coins are tossed when the plan is made.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Trial {
    Probe(EdgeId),
    /// A coin with the edge's p stands in for a declined probe. If it `stops`, the turn ends
    /// unmatched.
    Simulated {
        edge: EdgeId,
        stops: bool,
    },
    /// Algorithm 6 left this trial empty, and tosses a coin in its place.
    Empty {
        stops: bool,
    },
}

impl Trial {
    pub fn edge(self) -> Option<EdgeId> {
        match self {
            Trial::Probe(edge) | Trial::Simulated { edge, .. } => Some(edge),
            Trial::Empty { .. } => None,
        }
    }
}

/// All that an algorithm is shown when a vertex arrives.
pub(crate) struct Observation<'a> {
    pub arriver: Arriver,
    pub star: Star<'a>,
    pub available: &'a [bool],
    /// The algorithm's own coins for this run.
    pub randomness: RandomSource,
}

impl Observation<'_> {
    pub fn is_available(&self, edge: EdgeId) -> bool {
        self.available[self.star.edge(edge).u]
    }

    /// The coins that belong to this arrival.
    pub fn own_randomness(&self, graph: &Graph) -> RandomSource {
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

/// The most that a user's rule has read so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) enum Reads {
    #[default]
    Options,
    /// Also what tells the arriving vertex from another with the same edges.
    Identity,
    /// This name, so its plan is no function of the arrival, its index and the free set.
    More(&'static str),
}

pub(crate) type PlannerResult<'a> = Result<Box<dyn Planner + 'a>, Refusal>;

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

    fn reads(&self) -> Reads {
        Reads::Options
    }

    /// What a user's rule has cost since this was last asked, in the steps of the work budget.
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

/// The list that a planner without memory or coins makes for `v` when `available` are free.
pub(crate) fn greedy_list(
    planner: &mut dyn Planner,
    graph: &Graph,
    v: Online,
    available: &[bool],
) -> Result<Vec<EdgeId>, Refusal> {
    let observation = Observation {
        arriver: Arriver { v, copy: 0, time: 0.0 },
        star: graph.star(v),
        available,
        randomness: RandomSource::default(),
    };
    let mut plan = Vec::new();
    planner.plan(&observation, &mut plan, None)?;
    Ok(plan.into_iter().filter_map(Trial::edge).take(observation.star.patience).collect())
}
