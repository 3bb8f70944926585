//! An algorithm's expected value: exact within the work budget, otherwise sampled.

use super::{Subject, Tally, Work, default_trials, is_in_reach, sampling};
use crate::algorithms::{Knows, Setup};
use crate::benchmarks::{Measure, measure};
use crate::lp::Effort;
use crate::model::{Graph, Quantity, Refusal};
use serde::{Deserialize, Serialize};

/// Each edge's chance of being matched, or `None` if that is out of reach.
pub(crate) type Exact = Result<Option<Vec<f64>>, Refusal>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Expectation {
    pub value: Quantity,
    /// Each edge's chance of being matched. Empty if unknown.
    pub edges: Vec<f64>,
    /// What a sampled value comes from. A statement about several samples needs their intervals at a lower risk.
    pub(super) tally: Option<Tally>,
}

impl From<Quantity> for Expectation {
    fn from(value: Quantity) -> Self {
        Self { value, edges: Vec::new(), tally: None }
    }
}

impl From<Tally> for Expectation {
    fn from(tally: Tally) -> Self {
        Self { value: tally.quantity(), edges: tally.edge_chances(), tally: Some(tally) }
    }
}

impl Expectation {
    pub fn of(graph: &Graph, edges: Vec<f64>) -> Self {
        Self {
            value: Quantity::exact(graph.edges.iter().zip(&edges).map(|(edge, chance)| edge.w * chance).sum()),
            edges,
            tally: None,
        }
    }
}

/// The exact value of an online algorithm, or `None` if that is out of reach.
pub(crate) fn exact(graph: &Graph, setup: Setup, work: &mut Work) -> Result<Option<Expectation>, Refusal> {
    if let Some(why) = setup.undefined() {
        return Err(why.into());
    }
    Ok((setup.algorithm.definition().exact)(graph, setup.normalized(), work)?
        .map(|edges| Expectation::of(graph, edges)))
}

/// `trials` forces sampling. `progress` hears how many more trials are done, and of how many.
pub(crate) fn expectation(
    graph: &Graph,
    setup: Setup,
    seed: u64,
    trials: Option<u32>,
    progress: &(dyn Fn(u32, u32) + Sync),
) -> Expectation {
    evaluate(graph, setup, seed, trials, progress, None)
}

/// The same for one of many that nobody asked for by name. If a sample would be slow, it says `how_to_ask`.
pub(crate) fn expectation_in_reach(
    graph: &Graph,
    setup: Setup,
    seed: u64,
    trials: Option<u32>,
    how_to_ask: &str,
) -> Expectation {
    evaluate(graph, setup, seed, trials, &|_, _| {}, Some(how_to_ask))
}

fn evaluate(
    graph: &Graph,
    setup: Setup,
    seed: u64,
    trials: Option<u32>,
    progress: &(dyn Fn(u32, u32) + Sync),
    how_to_ask: Option<&str>,
) -> Expectation {
    let found = || {
        if setup.algorithm.definition().knows == Knows::Everything {
            return Ok(measure(graph, Measure::Opt, setup.arrival, &Effort::EXACT).into());
        } else if trials.is_none()
            && let Some(known) = exact(graph, setup, &mut Work::standard())?
        {
            return Ok(known);
        }
        let subject = Subject::Algorithm(setup);
        if let Some(how) = how_to_ask.filter(|_| trials.is_none() && !is_in_reach(graph, subject)) {
            // A graph that is too large for any run says so instead.
            crate::run::Runner::new(graph, setup)?;
            let value = Quantity::unavailable(format!("Not sampled, since each run is slow on this graph. {how}"));
            return Ok(value.into());
        }
        let trials = trials.unwrap_or_else(|| default_trials(graph, subject));
        let tally = sampling::sample_on_all_cores(graph, subject, seed, trials, &|done| progress(done, trials))?;
        Ok(tally.into())
    };
    found().unwrap_or_else(|refusal: Refusal| Quantity::from(refusal).into())
}
