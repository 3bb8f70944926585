//! An algorithm's expected value: exact within the work budget, otherwise sampled.

use super::{Tally, WorkBudget, default_trials, is_in_reach, sampling};
use crate::analysis::Analysable;
use crate::model::{Graph, Quantity, Refusal};
use crate::run::Runner;
use serde::{Deserialize, Serialize};

/// An exact expected value, or `None` if that is out of reach.
pub(crate) type ExactExpectation = Result<Option<Expectation>, Refusal>;

/// The expected weight of a matching, with what is known about how it was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Expectation {
    pub value: Quantity,
    /// Each edge's expected number of matches, which for a vertex that arrives once is a
    /// probability. Empty if unknown.
    pub edges: Vec<f64>,
    /// What a sampled value comes from. A statement about several samples needs their intervals at
    /// a lower risk.
    pub(super) tally: Option<Tally>,
}

impl From<Quantity> for Expectation {
    fn from(value: Quantity) -> Self {
        Self { value, edges: Vec::new(), tally: None }
    }
}

impl From<Tally> for Expectation {
    fn from(tally: Tally) -> Self {
        Self { value: tally.quantity(), edges: tally.edge_probabilities(), tally: Some(tally) }
    }
}

impl Expectation {
    /// The exact expected weight, given each edge's probability of being matched. It does not hold
    /// under budgets, where a match may earn less than its weight.
    pub fn of(graph: &Graph, edges: Vec<f64>) -> Self {
        let weights =
            graph.edges.iter().zip(&edges).map(|(edge, probability)| edge.w * probability);
        Self::earning(weights.sum(), edges)
    }

    /// A copy without what is known of single edges, to keep for many graphs.
    pub fn without_edges(&self) -> Self {
        Self { value: self.value.clone(), edges: Vec::new(), tally: self.tally.clone() }
    }

    /// An exact value, with each edge's expected number of matches.
    pub fn earning(value: f64, edges: Vec<f64>) -> Self {
        Self { value: Quantity::exact(value), edges, tally: None }
    }
}

/// The exact value of an online algorithm, or `None` if that is out of reach.
pub(crate) fn exact(
    graph: &Graph,
    algorithm: impl Analysable,
    work: &mut WorkBudget,
) -> ExactExpectation {
    algorithm.exact_expectation(graph, work)
}

/// An algorithm's expected value, by the best method within reach. `trials` forces sampling.
/// `progress` is told how many more trials are done, and how many there are in all.
pub(crate) fn expectation(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
    trials: Option<u32>,
    progress: &(dyn Fn(u64, u64) + Sync),
) -> Expectation {
    evaluate(graph, algorithm, seed, trials, progress, None)
}

/// Like [`expectation`], for one of many algorithms that nobody asked for by name. If a sample
/// would be slow and `trials` is not given, the value is unavailable, and its reason ends with
/// `how_to_ask`.
pub(crate) fn expectation_in_reach(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
    trials: Option<u32>,
    how_to_ask: &str,
) -> Expectation {
    evaluate(graph, algorithm, seed, trials, &|_, _| {}, Some(how_to_ask))
}

fn evaluate(
    graph: &Graph,
    algorithm: impl Analysable,
    seed: u64,
    trials: Option<u32>,
    progress: &(dyn Fn(u64, u64) + Sync),
    how_to_ask: Option<&str>,
) -> Expectation {
    match method(graph, algorithm, trials, how_to_ask) {
        Method::Known(known) => *known,
        Method::Sample(trials) => {
            let report = |more: u32| progress(more.into(), trials.into());
            sampling::sample_on_all_cores(graph, algorithm, seed, trials, &report)
                .map_or_else(|why| Quantity::from(why).into(), Expectation::from)
        }
    }
}

/// How an expected value is found.
pub(super) enum Method {
    /// Without a sample: it is exact, a bracket or unavailable.
    Known(Box<Expectation>),
    /// From a sample of this size.
    Sample(u32),
}

impl Method {
    pub fn known(value: impl Into<Expectation>) -> Self {
        Self::Known(Box::new(value.into()))
    }

    /// The size of the sample, if there is one.
    pub fn trials(&self) -> Option<u32> {
        if let Self::Sample(trials) = *self { Some(trials) } else { None }
    }
}

/// Tries for the exact value unless `trials` is given, and otherwise decides on a sample. For
/// `how_to_ask`, see [`expectation_in_reach`].
pub(super) fn method(
    graph: &Graph,
    algorithm: impl Analysable,
    trials: Option<u32>,
    how_to_ask: Option<&str>,
) -> Method {
    let found = || {
        if let Some(value) = algorithm.benchmark_value(graph) {
            return Ok(Method::known(value));
        }
        if let Some(trials) = trials {
            return Ok(Method::Sample(trials));
        }
        if let Some(known) = exact(graph, algorithm, &mut WorkBudget::standard())? {
            return Ok(Method::known(known));
        }
        if let Some(how) = how_to_ask
            && !is_in_reach(graph, algorithm)
        {
            // A graph that is too large for any run says so instead.
            Runner::new(graph, algorithm)?;
            let why = format!("Not sampled, since each run is slow on this graph. {how}");
            return Err(Refusal::TooLarge(why));
        }
        Ok(Method::Sample(default_trials(graph, algorithm)))
    };
    found().unwrap_or_else(|refusal| Method::known(Quantity::from(refusal)))
}
