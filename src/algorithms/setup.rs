//! An algorithm with its options, under an arrival model.

use super::{Algorithm, Charging, Play};
use crate::benchmarks::policies;
use crate::model::{Arrival, Arriver, Graph, Offline, Quantity, Refusal, World};
use crate::run::{Detail, Planned, Run, Runner};
use crate::script::Source;
use serde::{Deserialize, Serialize};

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
    pub script: Source,
}

impl Setup {
    pub const DEFAULT_PASS: f64 = 1.0 / std::f64::consts::E;

    pub fn new(algorithm: Algorithm, arrival: Arrival) -> Self {
        Self { algorithm, arrival, pass: Self::DEFAULT_PASS, mixed: false, non_adaptive: false, script: Source::FIRST }
    }

    /// The same setup with the options that its algorithm ignores at their defaults.
    pub fn normalized(self) -> Self {
        let extras = &self.algorithm.definition().extras;
        Self {
            pass: if extras.has_pass { self.pass } else { Self::DEFAULT_PASS },
            mixed: self.mixed && extras.has_forms,
            non_adaptive: self.non_adaptive && extras.has_forms,
            script: if extras.is_script { self.script } else { Source::FIRST },
            ..self
        }
    }

    pub fn undefined(&self) -> Option<&'static str> {
        let (models, why) = self.algorithm.definition().extras.undefined;
        models.contains(&self.arrival).then_some(why)
    }

    pub fn charging(&self, graph: &Graph) -> Option<Charging> {
        self.algorithm.definition().extras.charging.map(|charging| charging(graph))
    }

    pub fn planner(self, graph: &Graph) -> Planned<'_> {
        match (self.undefined(), self.algorithm.definition().play) {
            (Some(why), _) => Err(why.into()),
            (_, Play::Planned(build)) => build(graph, self.normalized()),
            _ => Err("This works only with one of the online algorithms.".into()),
        }
    }

    /// One run. `picks` are a person's choices so far: a vertex to probe, or `None` to end the turn.
    pub fn play(
        self,
        graph: &Graph,
        world: &World,
        arrivals: &[Arriver],
        picks: &[Option<Offline>],
        detail: Detail,
    ) -> Result<Run, Refusal> {
        let beyond = "This graph is too large to compute the optimal policy. The limit is about 5×5 vertices at \
             patience 2, and 10×10 at patience 1.";
        let run = match self.algorithm.definition().play {
            Play::Planned(_) => Runner::new(graph, self)?.record_in(world, arrivals, detail)?,
            Play::Optimally => {
                policies::optimal(graph, Run::new(self, arrivals), world).ok_or(Refusal::TooLarge(beyond.into()))?
            }
            Play::ByHand => policies::manual(graph, Run::new(self, arrivals), world, picks),
        };
        if run.value(graph).is_finite() { Ok(run) } else { Err(Refusal::Numerical(Quantity::overflow().provenance())) }
    }
}
