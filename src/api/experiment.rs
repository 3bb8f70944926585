//! The command line's questions about one instance, with its seed and its number of trials.

use super::{Monitor, Played};
use crate::algorithms::policy::{Policy, Prices};
use crate::algorithms::{Algorithm, AnyPolicy, AnySetup, script};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::evaluation::{self, MOST_TRIALS};
use crate::formats::link;
use crate::formats::settings::Settings;
use crate::lp::Effort;
use crate::model::{Arrival, Error, Instance, Quantity, grouped};

/// An algorithm to run or evaluate: a built-in [`Algorithm`], or a [`Policy`].
#[derive(Clone, Copy)]
pub struct Contender<'a>(Choice<'a>);

#[derive(Clone, Copy)]
enum Choice<'a> {
    BuiltIn(Algorithm),
    Own(&'a dyn AnyPolicy),
}

impl From<Algorithm> for Contender<'_> {
    fn from(algorithm: Algorithm) -> Self {
        Self(Choice::BuiltIn(algorithm))
    }
}

impl<'a> Contender<'a> {
    /// A policy of your own. It is called only on the thread that asks for its value. Unless the
    /// trials are given, it gets as many as suit a policy in an interpreted language.
    pub fn policy(policy: &'a (impl Policy + Sync)) -> Self {
        Self(Choice::Own(policy))
    }
}

/// The settings under which an instance is played. With the same settings, the command line gives
/// the same numbers.
///
/// ```
/// use probelab::{Algorithm, Experiment, Instance, Monitor, Quantity};
///
/// let instance = Instance::read("online,offline,p\nann,item,1/2\nbob,item,1/2")?;
/// let mut experiment = Experiment::default();
/// experiment.trials = Some(1_000);
/// let value = experiment.evaluate(&instance, Algorithm::Ranking.into(), &Monitor::default())?;
/// assert!(matches!(value, Quantity::Sampled { low, high, .. } if low < 0.75 && 0.75 < high));
/// # Ok::<(), probelab::Error>(())
/// ```
///
/// # Errors
/// Each method fails if a setting is out of range, or if its [`Monitor`] is stopped.
#[derive(Clone, Debug)]
pub struct Experiment {
    /// The arrival model.
    pub arrival: Arrival,
    /// Decides the arrivals, the edge states and an algorithm's own draws. It is below 2^53.
    pub seed: u64,
    /// Forces a sample of this size, where an exact value could be computed too.
    pub trials: Option<u32>,
    /// The fraction of the arrivals that [`Algorithm::Secretary`] passes over.
    pub pass: f64,
    /// All the settings of the link that it came from.
    linked: Settings,
}

impl Default for Experiment {
    fn default() -> Self {
        Self::of(Settings::default())
    }
}

impl Experiment {
    pub(super) fn of(linked: Settings) -> Self {
        let Settings { arrival, seed, pass, .. } = linked;
        Self { arrival, seed, trials: None, pass, linked }
    }

    /// The algorithm of the link that it came from, or else DPGreedy.
    pub fn algorithm(&self) -> Algorithm {
        self.linked.algorithm
    }

    /// The link's settings with this algorithm and the public fields in place of its own.
    pub(super) fn settings(&self, algorithm: Algorithm) -> Result<Settings, Error> {
        if self.trials.is_some_and(|trials| !(1..=MOST_TRIALS).contains(&trials)) {
            let most = grouped(MOST_TRIALS.into());
            return Err(Error::at("trials", format!("a sample has 1 to {most} trials")));
        }
        let Self { arrival, seed, pass, ref linked, .. } = *self;
        let mut settings = Settings { algorithm, arrival, seed, pass, ..linked.clone() };
        if seed != linked.seed {
            settings.times.clear();
        }
        if settings.of_run() != linked.of_run() {
            (settings.picks, settings.step) = (Vec::new(), 0);
        }
        settings.check().map_err(Error::new)?;
        Ok(settings)
    }

    /// The contender under these settings. A policy's settings are those of a person who plays.
    pub(super) fn prepare<'a>(
        &self,
        contender: Contender<'a>,
    ) -> Result<(AnySetup<'a>, Settings), Error> {
        match contender.0 {
            Choice::Own(policy) => {
                Ok((AnySetup::Own(policy, self.arrival), self.settings(Algorithm::Manual)?))
            }
            Choice::BuiltIn(algorithm) if algorithm.is_by_hand() => {
                Err(Error::new("Playing by hand needs the page. Name another algorithm."))
            }
            Choice::BuiltIn(algorithm) if algorithm.is_script() && !self.linked.has_script() => {
                Err(Error::new("There is no script. One comes only with a link that holds it."))
            }
            Choice::BuiltIn(algorithm) => {
                script::install();
                let settings = self.settings(algorithm)?;
                Ok((AnySetup::BuiltIn(settings.setup()), settings))
            }
        }
    }

    /// An LP bound or a benchmark. Only the prophet is ever sampled.
    pub fn measure(
        &self,
        instance: &Instance,
        measure: Measure,
        monitor: &Monitor,
    ) -> Result<Quantity, Error> {
        let Settings { arrival, seed, .. } = self.settings(self.algorithm())?;
        let (graph, effort) = (&instance.graph, &Effort::EXACT);
        monitor.follow(|_| {
            benchmarks::estimate(graph, measure, arrival, effort, seed, self.trials).value
        })
    }

    /// The expected weight of the contender's matching.
    pub fn evaluate(
        &self,
        instance: &Instance,
        contender: Contender,
        monitor: &Monitor,
    ) -> Result<Quantity, Error> {
        let (setup, _) = self.prepare(contender)?;
        monitor.follow(|progress| {
            evaluation::expectation(&instance.graph, setup, self.seed, self.trials, progress).value
        })
    }

    /// Plays the run that the seed decides. It fails if the contender refuses the instance.
    pub fn run(
        &self,
        instance: &Instance,
        contender: Contender,
        monitor: &Monitor,
    ) -> Result<Played, Error> {
        let (setup, settings) = self.prepare(contender)?;
        Ok(monitor.follow(|_| Played::new(instance, setup, settings))??)
    }

    /// Solves LP-new for its dual variables. A policy may call this while it is being evaluated.
    pub fn prices(&self, instance: &Instance, monitor: &Monitor) -> Result<Prices, Error> {
        Ok(monitor.unless_stopped(|| Prices::new(&instance.graph, self.arrival))??)
    }

    /// The fragment of a link that opens the instance with this algorithm, from its `#` on. `keys`
    /// is a JSON object with any other keys of a link, such as `{"view": "bounds"}`.
    pub fn link(
        &self,
        instance: &Instance,
        algorithm: Algorithm,
        keys: &str,
    ) -> Result<String, Error> {
        link_with(instance, &self.settings(algorithm)?, keys)
    }
}

/// The link to these settings, changed by `keys`, which is a JSON object.
pub(super) fn link_with(
    instance: &Instance,
    settings: &Settings,
    keys: &str,
) -> Result<String, Error> {
    let keys: serde_json::Map<_, _> =
        serde_json::from_str(keys).map_err(|why| Error::at("the link's keys", why.to_string()))?;
    Ok(link::write(&instance.doc, &settings.with_keys(keys)?)?)
}
