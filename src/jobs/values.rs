//! Jobs that compute bounds and expected values.

use super::protocol::{Job, Pace, Progress};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::duals::charging;
use crate::analysis::evaluation::{self, Expectation, Tally, WorstOrder, paired};
use crate::display::lp_report::{LpReport, report};
use crate::formats::settings::Settings;
use crate::lp::{self, Bound, Effort, OfflineDuals};
use crate::model::{Arrival, Graph, Instance, Quantity, Refusal, Rules};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// An LP bound or a benchmark.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComputeMeasure(Measure, Arrival);

impl ComputeMeasure {
    /// Only the online benchmark can tell adversarial order from random order. For any other
    /// measure, both give the same job.
    pub fn new(measure: Measure, arrival: Arrival) -> Self {
        if arrival == Arrival::Random && measure != Measure::OnlineOpt {
            Self(measure, Arrival::Fixed)
        } else {
            Self(measure, arrival)
        }
    }
}

impl Job for ComputeMeasure {
    type Output = Quantity;

    fn pace(&self) -> Pace {
        if self.0.bound().is_some() { Pace::Urgent } else { Pace::Patient }
    }

    fn run(self, instance: &Instance, progress: Progress<Quantity>) -> Quantity {
        let Self(measure, arrival) = self;
        let effort = Effort { gap: 0.0, progress: &|bracket| progress(&|| bracket.clone()) };
        benchmarks::measure(&instance.graph, measure, arrival, &effort)
    }
}

/// A range that holds every bound and benchmark, to show while they are computed.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComputeCommonRange(pub Arrival);

impl Job for ComputeCommonRange {
    type Output = (f64, f64);

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        benchmarks::common_range(&instance.graph, self.0)
    }
}

/// A solved LP, with its constraints and variables written out.
#[derive(Serialize, Deserialize)]
pub(crate) struct ReportLp(pub Bound, pub Arrival);

impl Job for ReportLp {
    type Output = Result<LpReport, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let Self(bound, arrival) = self;
        let answer = lp::solve(&instance.graph, bound, arrival, &Effort::EXACT)?;
        Ok(report(&instance.graph, bound, arrival, &answer))
    }
}

/// The dual variables of LP-new for the offline vertices' capacities, budgets and patience.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComputeLimitDuals(Arrival);

impl ComputeLimitDuals {
    /// `None` for a graph that has none of these limits, and where the algorithm's own α stands
    /// beside them.
    pub fn new(graph: &Graph, setup: Setup) -> Option<Self> {
        // The LP cannot tell adversarial order from random order.
        let arrival = if setup.arrival == Arrival::Iid { Arrival::Iid } else { Arrival::Fixed };
        (graph.rules().overlaps(Rules::OFFLINE) && charging::undefined(graph, setup).is_some())
            .then_some(Self(arrival))
    }
}

impl Job for ComputeLimitDuals {
    /// `None` unless the LP is solved exactly, since only then are they optimal.
    type Output = Option<Vec<OfflineDuals>>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let graph = &instance.graph;
        let solution = lp::solve_lists(graph, &graph.masses(self.0), &Effort::EXACT).ok()?;
        Quantity::certified(solution.low, solution.high).as_exact().map(|_| solution.duals)
    }
}

/// An algorithm's expected value. Every algorithm is sampled on the same seed.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComputeExpectation(pub Setup);

impl Job for ComputeExpectation {
    type Output = Expectation;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn pace(&self) -> Pace {
        Pace::Patient
    }

    fn run(self, instance: &Instance, _: Progress<Expectation>) -> Expectation {
        let how = "Press “Sample” to run it anyway.";
        let seed = Settings::default().seed;
        evaluation::expectation_in_reach(&instance.graph, self.0, seed, None, how)
    }
}

/// The first algorithm's expected value minus the second's. See [`paired::difference`].
#[derive(Serialize, Deserialize)]
pub(crate) struct ComputeDifference {
    pub algorithms: [Setup; 2],
    pub values: [Quantity; 2],
    pub differences: usize,
    pub enlargement: u32,
}

impl Job for ComputeDifference {
    type Output = Quantity;

    fn algorithm(&self) -> Option<Algorithm> {
        self.algorithms.iter().map(|setup| setup.algorithm).find(|algorithm| algorithm.is_script())
    }

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, instance: &Instance, _: Progress<Quantity>) -> Quantity {
        let Self { algorithms, values, differences, enlargement } = self;
        let seed = Settings::default().seed;
        paired::difference(&instance.graph, algorithms, values, seed, differences, enlargement)
    }
}

/// These trials of an algorithm’s sample.
#[derive(Serialize, Deserialize)]
pub(crate) struct SampleTrials(pub Setup, pub Range<u32>);

impl Job for SampleTrials {
    type Output = Result<Tally, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, instance: &Instance, progress: Progress<Self::Output>) -> Self::Output {
        let Self(setup, trials) = self;
        let seed = Settings::default().seed;
        let mut report_tally = |tally: &Tally| progress(&|| Ok(tally.clone()));
        evaluation::sample(&instance.graph, setup, seed, trials, &mut report_tally)
    }
}

/// The arrival order in which an algorithm earns least, searched with this seed.
#[derive(Serialize, Deserialize)]
pub(crate) struct FindWorstOrder(pub Setup, pub u64);

impl Job for FindWorstOrder {
    type Output = Result<WorstOrder, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        evaluation::worst_order(&instance.graph, self.0, self.1)
    }
}
