//! Jobs for the course: a step of a walkthrough, and the checks of a user's script.

use super::protocol::{Job, Progress};
use crate::algorithms::Setup;
use crate::course::{self, ShownStep, challenges};
use crate::display::figures::Panel;
use crate::formats::settings::Settings;
use crate::model::{Instance, Refusal};
use serde::{Deserialize, Serialize};

/// One step of a walkthrough.
#[derive(Serialize, Deserialize)]
pub(crate) struct ShowStep(pub Settings);

impl Job for ShowStep {
    type Output = Result<ShownStep, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        course::show(instance, &self.0)
    }
}

/// What the editor says of a script, as markup.
#[derive(Serialize, Deserialize)]
pub(crate) struct JudgeScript(pub Setup);

impl Job for JudgeScript {
    type Output = Result<String, Refusal>;

    fn run(self, instance: &Instance, _: Progress<Self::Output>) -> Self::Output {
        challenges::verdict(&instance.graph, self.0)
    }
}

/// Whether dual fitting succeeds for a script on this graph.
#[derive(Serialize, Deserialize)]
pub(crate) struct CheckScriptDuals(pub Setup);

impl Job for CheckScriptDuals {
    type Output = Panel;

    fn run(self, instance: &Instance, _: Progress<Panel>) -> Panel {
        challenges::constraint_ratios(&instance.graph, self.0)
    }
}
