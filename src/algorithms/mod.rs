//! The algorithms, one a file, and the loop that runs them.
//!
//! An algorithm only plans: shown one arrival and the free offline vertices, it lists what to probe. The loop owns
//! the edge states and the future, and enforces patience and commitment. Stepping, sampling and exact evaluation
//! all drive that one definition.

mod attenuated;
mod dependent_rounding;
mod dp_greedy;
mod frame;
mod greedy;
mod guide;
mod lp_rounding;
mod non_adaptive;
mod ranking;
mod run;
mod run_loop;
mod secretary;
#[cfg(test)]
mod tests;
mod vertex_round;

pub(crate) use dependent_rounding::{Cell, Rounder, RoundingStep};
pub(crate) use frame::Frame;
pub(crate) use guide::Guide;
pub(crate) use run::{Choice, Event, LpNote, Move, Notes, Outcome, Run, Step, Turn};
pub(crate) use run_loop::{Observer, Runner, record};
pub(crate) use secretary::first_active;

use crate::model::{Arrival, Arriver, Dice, EdgeId, Graph, Offline, Star, named_enum};
use serde::{Deserialize, Serialize};

named_enum! {
    /// A way to choose probes. The numbers are the paper's.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// Algorithm 1: one probe, of the free neighbour with the largest w·p.
        StochasticGreedy = "stochastic-greedy", "StochasticGreedy";
        /// Algorithm 2: the free neighbours by falling w·p.
        GreedyProbe = "greedy-probe", "GreedyProbe";
        /// Algorithm 3: the list that earns the arriving vertex most.
        #[default]
        DpGreedy = "dp-greedy", "DPGreedy";
        /// Algorithm 7: pass at first, then round the LP of the graph seen so far.
        Secretary = "secretary", "Secretary";
        /// Algorithm 8, and Algorithm 9 under i.i.d. arrivals: round the LP of the known graph.
        LpRounding = "lp-rounding", "LP rounding";
        /// Algorithm 8, declining some matches so that every edge gets its share.
        AttenuatedRounding = "attenuated-rounding", "Attenuated rounding";
        /// GreedyProbe with weights perturbed by random ranks.
        Ranking = "ranking", "Ranking";
        /// The optimal adaptive policy. It sees the whole graph and probes in any order.
        Optimal = "opt", "Optimal policy";
        /// A person picks the probes, in the page.
        Manual = "manual", "Play it yourself";
    }
}

impl Algorithm {
    /// The online algorithms that can be compared.
    pub(crate) const ONLINE: [Algorithm; 7] = [
        Self::StochasticGreedy,
        Self::GreedyProbe,
        Self::DpGreedy,
        Self::Secretary,
        Self::LpRounding,
        Self::AttenuatedRounding,
        Self::Ranking,
    ];

    /// Algorithms 1 to 3, whose plan is a function of the arrival and the free set.
    pub(crate) fn is_greedy(self) -> bool {
        matches!(self, Self::StochasticGreedy | Self::GreedyProbe | Self::DpGreedy)
    }

    /// Whether the options of Appendices A and B apply.
    pub(crate) fn has_forms(self) -> bool {
        matches!(self, Self::Secretary | Self::LpRounding)
    }
}

/// An algorithm with its options, under an arrival model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub algorithm: Algorithm,
    pub arrival: Arrival,
    /// Algorithm 7's α.
    pub pass: f64,
    /// Appendix A: LP-mixed, and Algorithm 6 on uniform vertices.
    pub mixed: bool,
    /// Appendix B: fix all probes first.
    pub non_adaptive: bool,
}

impl Setup {
    pub const DEFAULT_PASS: f64 = 1.0 / std::f64::consts::E;

    pub fn new(algorithm: Algorithm, arrival: Arrival) -> Self {
        Self { algorithm, arrival, pass: Self::DEFAULT_PASS, mixed: false, non_adaptive: false }
    }

    /// The same setup with the options that its algorithm ignores at their defaults.
    pub fn normalized(self) -> Self {
        let forms = self.algorithm.has_forms();
        let pass = if self.algorithm == Algorithm::Secretary { self.pass } else { Self::DEFAULT_PASS };
        Self { pass, mixed: self.mixed && forms, non_adaptive: self.non_adaptive && forms, ..self }
    }

    pub fn undefined(&self) -> Option<&'static str> {
        (self.algorithm == Algorithm::AttenuatedRounding && self.arrival == Arrival::Iid).then_some(
            "Under i.i.d. arrivals Algorithm 9 needs no attenuation. Choose LP rounding, or another arrival model.",
        )
    }
}

/// One use of an arrival's patience. Private coins are tossed when the plan is made.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Trial {
    Probe(EdgeId),
    /// A coin with the edge's p stands in for a declined probe. If it `stops`, the turn ends unmatched.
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
pub(crate) struct Sight<'a> {
    pub arriver: Arriver,
    pub star: Star<'a>,
    pub free: &'a [bool],
    /// The algorithm's own coins for this run.
    pub dice: Dice,
}

impl Sight<'_> {
    fn is_free(&self, edge: EdgeId) -> bool {
        self.free[self.star.edge(edge).u]
    }

    /// The coins that belong to this arrival.
    fn own_dice(&self, graph: &Graph) -> Dice {
        self.dice.at(graph.online_keys[self.arriver.v]).at(self.arriver.copy.into())
    }
}

pub(crate) trait Planner {
    /// Forgets the last run.
    fn begin(&mut self, _dice: Dice) {}

    /// Appends this arrival's trials to `plan`, and its reasons to `notes` if someone is watching.
    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, notes: Option<&mut Notes>) -> Result<(), String>;

    /// Hears of a match.
    fn taken(&mut self, _u: Offline) {}

    /// Adds what was fixed before the first arrival to a recorded run.
    fn describe(&self, _run: &mut Run) {}
}

/// Builds the planner, solving its LP if it has one.
pub(crate) fn planner<'a>(graph: &'a Graph, setup: Setup) -> Result<Box<dyn Planner + 'a>, String> {
    if let Some(why) = setup.undefined() {
        return Err(why.into());
    }
    let guide = || Guide::solve(graph, &graph.masses(setup.arrival), setup.normalized().mixed);
    Ok(match setup.algorithm {
        Algorithm::StochasticGreedy => Box::new(greedy::Greedy { most_probes: 1 }),
        Algorithm::GreedyProbe => Box::new(greedy::Greedy { most_probes: usize::MAX }),
        Algorithm::DpGreedy => {
            crate::probing::too_large(graph).map_or_else(|| Ok(Box::<dp_greedy::DpGreedy>::default()), Err)?
        }
        Algorithm::Secretary => Box::new(secretary::Secretary::new(graph, setup)?),
        Algorithm::LpRounding => Box::new(lp_rounding::LpRounding { graph, guide: guide()? }),
        Algorithm::AttenuatedRounding => Box::new(attenuated::Attenuated::new(graph, guide()?, setup.arrival)),
        Algorithm::Ranking => Box::new(ranking::Ranking::new(graph)),
        Algorithm::Optimal | Algorithm::Manual => return Err("This needs one of the online algorithms.".into()),
    })
}

/// The list that a greedy planner makes for `v` when `free` are free.
pub(crate) fn greedy_list(
    planner: &mut dyn Planner,
    graph: &Graph,
    v: crate::model::Online,
    free: &[bool],
) -> Vec<EdgeId> {
    let sight = Sight { arriver: Arriver { v, copy: 0, time: 0.0 }, star: graph.star(v), free, dice: Dice::default() };
    let mut plan = Vec::new();
    // Only planners that solve an LP can fail.
    _ = planner.plan(&sight, &mut plan, None);
    plan.into_iter().filter_map(Trial::edge).collect()
}
