//! An algorithm's expected value: exact within the work budget, otherwise sampled.

use super::{Subject, Work, default_trials, greedy_states, rounding, sampling, secretary};
use crate::algorithms::{Algorithm, Guide, Setup};
use crate::model::{Graph, Quantity};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Expectation {
    pub value: Quantity,
    /// Each edge's chance of being matched. Empty if unknown.
    pub edges: Vec<f64>,
}

impl Expectation {
    pub fn of(graph: &Graph, edges: Vec<f64>) -> Self {
        Self {
            value: Quantity::exact(graph.edges.iter().zip(&edges).map(|(edge, chance)| edge.w * chance).sum()),
            edges,
        }
    }

    fn unavailable(why: impl Into<String>) -> Self {
        Self { value: Quantity::unavailable(why), edges: Vec::new() }
    }
}

/// The exact value of an online algorithm, or why it has none. `None` past the budget.
pub(crate) fn exact(graph: &Graph, setup: Setup, work: &mut Work) -> Option<Expectation> {
    let setup = setup.normalized();
    if let Some(why) = setup.undefined() {
        return Some(Expectation::unavailable(why));
    }
    let edges = match setup.algorithm {
        Algorithm::Secretary => secretary::profile(graph, setup, work)?.edges,
        Algorithm::Ranking => greedy_states::ranking_chances(graph, setup.arrival, work)?,
        Algorithm::LpRounding | Algorithm::AttenuatedRounding => {
            // These are exact at any size, so the cost is booked but cannot refuse them.
            _ = work.spend_on_lp(graph.edges.len());
            let z = match Guide::solve(graph, &graph.masses(setup.arrival), setup.mixed) {
                Ok(guide) => guide.z(graph),
                Err(why) => return Some(Expectation::unavailable(why)),
            };
            let chances = if setup.algorithm == Algorithm::LpRounding {
                rounding::edge_chances
            } else {
                rounding::attenuated_chances
            };
            chances(graph, setup.arrival, &z)
        }
        greedy => greedy_states::edge_chances(graph, greedy, setup.arrival, work)?,
    };
    Some(Expectation::of(graph, edges))
}

/// `trials` forces sampling. `progress` hears how many more trials are done, and of how many.
pub(crate) fn expectation(
    graph: &Graph,
    setup: Setup,
    seed: u64,
    trials: Option<u32>,
    progress: &(dyn Fn(u32, u32) + Sync),
) -> Expectation {
    if setup.algorithm == Algorithm::Optimal {
        return Expectation {
            value: super::measure(graph, super::Measure::Opt, setup.arrival, &crate::lp::Effort::EXACT, None),
            edges: Vec::new(),
        };
    }
    if let Some(known) = trials.is_none().then(|| exact(graph, setup, &mut Work::standard())).flatten() {
        return known;
    }
    let subject = Subject::Algorithm(setup);
    let trials = trials.unwrap_or_else(|| default_trials(graph, subject));
    match sampling::sample_on_all_cores(graph, subject, seed, trials, &|done| progress(done, trials)) {
        Ok(tally) => Expectation { value: tally.quantity(), edges: tally.edge_chances() },
        Err(why) => Expectation::unavailable(why),
    }
}
