//! The library's public methods. Those of [`Instance`] take the default settings. An [`Experiment`]
//! has a seed and a number of trials, and can be stopped.

mod comparison;
mod experiment;
mod monitor;
mod opened;
mod played;

use crate::algorithms::policy::{Policy, PolicyWithMemory, UserPlanner};
use crate::algorithms::{Algorithm, Setup, script};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::evaluation::{self, WorkBudget, sampling, states};
use crate::formats;
use crate::formats::settings::Settings;
use crate::lp::Effort;
use crate::model::{Arrival, Error, Instance, Quantity, World};
use crate::run::{Playable, Run, Runner};
pub use comparison::Comparison;
pub use experiment::{Contender, Experiment};
pub use monitor::Monitor;
pub use opened::Opened;
pub use played::Played;

impl Quantity {
    /// The JSON that the command line prints for it.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }
}

impl Instance {
    /// Reads a file of any supported format, or a link. Where a file can be read in several ways,
    /// this takes the reading that the command line assumes.
    ///
    /// # Errors
    /// If the file is malformed or past a limit. The error names the place and the cause.
    pub fn read(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        let (text, _) = formats::decode(bytes.as_ref())?;
        formats::read(&text, &Vec::new()).doc.map(Self::new)
    }

    /// The instance as JSON: in version 1 of the format, unless it needs version 2.
    pub fn to_json(&self) -> String {
        formats::json_file(&self.doc)
    }

    /// Its title, and how many vertices and edges it has.
    pub fn describe(&self) -> String {
        let (title, size) = (&self.doc.title, self.doc.size_in_words());
        if title.is_empty() { size } else { format!("{title}: {size}") }
    }

    /// Whether it has a log of arrivals, which only [`Arrival::Fixed`] replays as it stands.
    pub fn has_log(&self) -> bool {
        self.graph.log.is_some()
    }

    /// An LP bound or a benchmark.
    pub fn measure(&self, measure: Measure, arrival: Arrival) -> Quantity {
        benchmarks::measure(&self.graph, measure, arrival, &Effort::EXACT)
    }

    /// The expected weight of an algorithm's matching: exact within the work budget, and otherwise
    /// sampled.
    pub fn expected_value(&self, algorithm: Algorithm, arrival: Arrival) -> Quantity {
        script::install();
        let setup = Setup::new(algorithm, arrival);
        let seed = Settings::default().seed;
        evaluation::expectation(&self.graph, setup, seed, None, &|_, _| {}).value
    }

    /// The matches of one seeded run in the order they are made, each as its offline id, online id
    /// and what it earned. That is its weight, unless it took the last of a budget.
    ///
    /// # Errors
    /// If the algorithm is not defined for this arrival model or for a rule that the instance uses,
    /// or if the instance is too large for it.
    pub fn run(
        &self,
        algorithm: Algorithm,
        arrival: Arrival,
        seed: u64,
    ) -> Result<Vec<(&str, &str, f64)>, Error> {
        script::install();
        let run = Settings { algorithm, arrival, seed, ..Default::default() }.run(self)?;
        Ok(self.matches(&run))
    }

    /// Like [`Instance::run`], for an algorithm of your own. The same seed gives the same arrivals
    /// and edge states.
    ///
    /// # Errors
    /// If a plan lists an option twice, or one that was not offered.
    pub fn run_policy(
        &self,
        policy: &impl Policy,
        arrival: Arrival,
        seed: u64,
    ) -> Result<Vec<(&str, &str, f64)>, Error> {
        let world = World::new(seed);
        let mut runner = self.runner(policy, arrival);
        let arrivals = world.arrivals(&self.graph, arrival, &[]);
        let run = runner.record(&world, &arrivals)?;
        Ok(self.matches(&run))
    }

    /// The expected weight of a policy's matching. It is exact within the work budget if the policy
    /// has no memory, and reads only the arrival's id, limits, index, count and options, and
    /// their id, p, w, cost and what they have left. Otherwise it is sampled.
    pub fn expected_value_of(&self, policy: &impl Policy, arrival: Arrival) -> Quantity {
        let graph = &self.graph;
        let mut runner = self.runner(policy, arrival);
        let mut value = || {
            let mut work = WorkBudget::standard();
            let exact = states::expectation_of(graph, runner.planner(), arrival, &mut work)?;
            if let Some(exact) = exact {
                return Ok(exact.value);
            }
            let trials =
                0..evaluation::default_trials(graph, Setup::new(Algorithm::default(), arrival));
            let seed = Settings::default().seed;
            let play: sampling::Player =
                Box::new(|world, order, counts| runner.count(world, order, counts));
            sampling::tally_of(graph, arrival, seed, trials, play, &mut |_, _| {})
                .map(|tally| tally.quantity())
        };
        value().unwrap_or_else(Quantity::from)
    }

    /// Plays a policy under the same conditions as a script.
    fn runner<'a>(&'a self, policy: &'a impl Policy, arrival: Arrival) -> Runner<'a> {
        let remembering = PolicyWithMemory::new(policy, 0);
        let planner = UserPlanner::new(&self.graph, arrival, remembering, Vec::new());
        let conditions = Setup::new(Algorithm::Script, arrival).conditions(&self.graph);
        Runner::of(&self.graph, conditions, Box::new(planner))
    }

    /// A run's matches in order, each as its offline id, online id and what it earned.
    fn matches(&self, run: &Run) -> Vec<(&str, &str, f64)> {
        let matches = run.earnings(&self.graph).map(|(_, e, earned)| (self.graph.edges[e], earned));
        matches
            .map(|(edge, earned)| (self.offline_id(edge.u), self.online_id(edge.v), earned))
            .collect()
    }
}
