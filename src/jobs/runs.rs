//! Jobs that play a run.

use super::played::PlayedRun;
use super::protocol::{Job, Progress};
use super::race::Race;
use crate::algorithms::Algorithm;
use crate::formats::settings::Settings;
use crate::model::{Instance, Refusal};
use serde::{Deserialize, Serialize};

/// One run, with all that the Run view shows of it.
#[derive(Serialize, Deserialize, PartialEq)]
pub(crate) struct PlayRun(pub Settings);

impl Job for PlayRun {
    type Output = Result<PlayedRun, Refusal>;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        PlayedRun::new(instance, &self.0)
    }
}

/// What several algorithms have earned so far, on the same arrivals and edge states.
#[derive(Serialize, Deserialize)]
pub(crate) struct ChartRace(pub Settings);

impl Job for ChartRace {
    type Output = Race;

    fn algorithm(&self) -> Option<Algorithm> {
        Some(self.0.algorithm)
    }

    fn run(self, instance: &Instance, _: Progress<Race>) -> Race {
        Race::new(instance, &self.0)
    }
}
