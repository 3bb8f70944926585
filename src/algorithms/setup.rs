//! An algorithm with its options, under an arrival model.

use super::script::ScriptSource;
use super::{Algorithm, Definition, Play};
use crate::analysis::Analysable;
use crate::analysis::benchmarks::{Measure, measure, policies};
use crate::analysis::evaluation::{ExactExpectation, WorkBudget};
use crate::lp::Effort;
use crate::model::{Arrival, Arriver, Graph, Offline, Quantity, Refusal, Rules, World};
use crate::run::{Conditions, Detail, Knowledge, PlannerResult, Playable, Run, Runner};
use serde::{Deserialize, Serialize};

/// All that decides how a graph is played, apart from the seed. The layers below see it as a
/// [`Playable`] and an [`Analysable`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setup {
    pub algorithm: Algorithm,
    pub arrival: Arrival,
    /// Algorithm 7's α, the fraction of the arrivals that it passes over.
    pub pass: f64,
    /// Whether to follow Appendix A, which solves LP-mixed and uses Algorithm 6 on uniform
    /// vertices.
    pub mixed: bool,
    /// Whether to follow Appendix B, which fixes all probes before it makes any.
    pub non_adaptive: bool,
    /// The text that [`Algorithm::Script`] runs.
    pub script: ScriptSource,
}

impl Setup {
    /// As in the secretary problem, 1/e is the best fraction for many arrivals.
    pub const DEFAULT_PASS: f64 = 1.0 / std::f64::consts::E;

    /// A setup with every option at its default.
    pub fn new(algorithm: Algorithm, arrival: Arrival) -> Self {
        Self {
            algorithm,
            arrival,
            pass: Self::DEFAULT_PASS,
            mixed: false,
            non_adaptive: false,
            script: ScriptSource::FIRST,
        }
    }

    /// The same setup with the options that its algorithm ignores at their defaults.
    pub fn normalized(self) -> Self {
        let extras = &self.algorithm.definition().extras;
        Self {
            pass: if extras.has_pass { self.pass } else { Self::DEFAULT_PASS },
            mixed: self.mixed && extras.has_forms,
            non_adaptive: self.non_adaptive && extras.has_forms,
            script: if extras.is_script { self.script } else { ScriptSource::FIRST },
            ..self
        }
    }

    /// Why the algorithm cannot run under this arrival model, or `None` if it can.
    pub fn undefined(&self) -> Option<&'static str> {
        let undefined = self.algorithm.definition().extras.undefined?;
        undefined.under.contains(&self.arrival).then_some(undefined.why)
    }

    /// Refuses an arrival model under which the algorithm cannot run, and a graph with a rule that
    /// it does not support.
    pub fn check(self, graph: &Graph) -> Result<(), Refusal> {
        let Definition { title, extras, .. } = self.algorithm.definition();
        graph.check_rules(title, extras.rules)?;
        let Setup { mixed, non_adaptive, .. } = self.normalized();
        if mixed {
            graph.check_rules("Rounding LP-mixed, as in Appendix A,", Rules::NONE)?;
        }
        if non_adaptive {
            graph.check_rules("The non-adaptive form of Appendix B", Rules::NONE)?;
        }
        self.undefined().map_or(Ok(()), |why| Err(why.into()))
    }

    /// Plays and records one run, however its probes are chosen. `picks` are a person's choices so
    /// far: a vertex to probe, or `None` to end the turn.
    pub fn play(
        self,
        graph: &Graph,
        world: &World,
        arrivals: &[Arriver],
        picks: &[Option<Offline>],
        detail: Detail,
    ) -> Result<Run, Refusal> {
        self.check(graph)?;
        let limit = if graph.rules().is_at_most_a_log() {
            "5×5 vertices at patience 2, and 10×10 at patience 1"
        } else {
            "4 offline vertices and 5 arrivals at patience 2"
        };
        let beyond = format!(
            "This graph is too large to compute the optimal policy. The limit is about {limit}."
        );
        let run = match self.algorithm.definition().play {
            Play::Planned(_) => Runner::new(graph, self)?.record_in(world, arrivals, detail)?,
            Play::Optimally => {
                policies::optimal(graph, Run::new(self.conditions(graph), arrivals), world)
                    .ok_or(Refusal::TooLarge(beyond))?
            }
            Play::ByHand => {
                let (start, mut picks) = (Run::new(self.conditions(graph), arrivals), picks.iter());
                policies::manual(graph, start, world, &mut |_| picks.next().copied())
            }
        };
        if run.value(graph).is_finite() {
            Ok(run)
        } else {
            Err(Refusal::Numerical(Quantity::overflow().provenance()))
        }
    }
}

impl Playable for Setup {
    fn conditions(self, graph: &Graph) -> Conditions {
        let definition = self.algorithm.definition();
        Conditions {
            arrival: self.arrival,
            knows: definition.knows,
            is_non_adaptive: self.normalized().non_adaptive,
            is_by_hand: self.algorithm.is_by_hand(),
            charging: (definition.extras.charging)(graph),
        }
    }

    fn planner<'a>(self, graph: &'a Graph) -> PlannerResult<'a>
    where
        Self: 'a,
    {
        self.check(graph)?;
        match self.algorithm.definition().play {
            Play::Planned(build) => build(graph, self.normalized()),
            _ => Err("This works only with one of the online algorithms.".into()),
        }
    }
}

impl Analysable for Setup {
    fn arrival(self) -> Arrival {
        self.arrival
    }

    fn under(self, arrival: Arrival) -> Self {
        Self { arrival, ..self }
    }

    fn benchmark_value(self, graph: &Graph) -> Option<Quantity> {
        let is_optimal = matches!(self.algorithm.definition().play, Play::Optimally);
        is_optimal.then(|| measure(graph, Measure::Opt, self.arrival, &Effort::EXACT))
    }

    fn exact_expectation(self, graph: &Graph, work: &mut WorkBudget) -> ExactExpectation {
        self.check(graph)?;
        (self.algorithm.definition().exact)(graph, self.normalized(), work)
    }

    fn run_cost(self, graph: &Graph) -> f64 {
        (self.algorithm.definition().extras.cost)(graph, self)
    }

    fn is_interpreted(self) -> bool {
        self.algorithm.is_script()
    }

    fn keeps_to_one_thread(self) -> bool {
        false
    }

    fn treats_components_apart(self) -> bool {
        // A script may count the arrivals, or remember them.
        self.algorithm.definition().knows == Knowledge::Arrival && !self.algorithm.is_script()
    }
}
