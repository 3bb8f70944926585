//! Jobs that make graphs of their own: families, sweeps, the search and the counterexample.

use super::protocol::{Job, Pace, Progress};
use crate::analysis::evaluation::{self, Tally};
use crate::experiments::{Found, Generator, Scouts, Search, Sweep, refutation};
use crate::model::{Document, Instance, Quantity, Refusal};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A member of a family of graphs.
#[derive(Serialize, Deserialize)]
pub(crate) struct GenerateGraph(pub Generator);

impl Job for GenerateGraph {
    type Output = Result<Document, Refusal>;

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        self.0.build()
    }
}

/// The ratio at one value of a sweep’s parameter.
#[derive(Serialize, Deserialize)]
pub(crate) struct ComputeSweepPoint(pub Sweep, pub f64);

impl Job for ComputeSweepPoint {
    type Output = Quantity;

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, instance: &Instance, _: Progress<Quantity>) -> Quantity {
        let Self(sweep, parameter) = self;
        sweep.ratio_at(instance, parameter)
    }
}

/// One numbered restart of the search for a bad instance.
#[derive(Serialize, Deserialize)]
pub(crate) struct RestartSearch(pub Search, pub u32);

impl Job for RestartSearch {
    type Output = Result<Found, Refusal>;

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, _: &Instance, progress: Progress<Self::Output>) -> Self::Output {
        let Self(search, restart) = self;
        search.run(restart, &mut |found| progress(&|| Ok(found.clone())))
    }
}

/// Some trials on the counterexample, and the threshold that they are compared with.
#[derive(Serialize, Deserialize)]
pub(crate) struct SampleCounterexample {
    pub has_rare_edges: bool,
    pub seed: u64,
    pub trials: Range<u32>,
}

impl Job for SampleCounterexample {
    type Output = Result<(Tally, f64), Refusal>;

    fn pace(&self) -> Pace {
        Pace::Bulk
    }

    fn run(self, _: &Instance, _: Progress<Self::Output>) -> Self::Output {
        let scouts = Scouts { has_rare_edges: self.has_rare_edges, ..Scouts::new(Scouts::RUNGS) };
        let graph = scouts.shared_graph();
        let tally =
            evaluation::sample(&graph, refutation::subject(), self.seed, self.trials, &mut |_| {})?;
        Ok((tally, refutation::threshold(&graph)))
    }
}
