//! Several algorithms on many instances.

use super::{Contender, Experiment, Monitor};
use crate::analysis::benchmarks::Measure;
use crate::analysis::evaluation::paired::Entrant;
use crate::experiments::study::{Draws, Study, latex};
use crate::model::{Error, Instance, quote};

/// What the command `compare` computes on several files: each algorithm's ratio on each instance,
/// its difference from a baseline on the same trials, and a summary.
pub struct Comparison(Study);

impl Comparison {
    /// A comparison of the algorithms with these names, whose ratios are to `against`.
    ///
    /// # Errors
    /// If a name is repeated, or `baseline` is not among them.
    pub fn new(names: Vec<String>, baseline: &str, against: Measure) -> Result<Self, Error> {
        if let Some((_, name)) =
            names.iter().enumerate().find(|(at, own)| names[..*at].contains(own))
        {
            return Err(Error::new(format!("Two algorithms are called {}.", quote(name))));
        }
        let place = names.iter().position(|name| name == baseline).ok_or_else(|| {
            Error::at(
                "baseline",
                format!("{} is not among the algorithms compared", quote(baseline)),
            )
        })?;
        Ok(Self(Study::new(names, place, against)))
    }

    /// Evaluates the contenders on one more instance.
    ///
    /// # Errors
    /// Unless there is one contender for each name, and as the methods of [`Experiment`].
    pub fn add(
        &mut self,
        name: &str,
        instance: &Instance,
        experiment: &Experiment,
        contenders: &[Contender],
        monitor: &Monitor,
    ) -> Result<(), Error> {
        if contenders.len() != self.0.names.len() {
            return Err(Error::new("A comparison needs one contender for each of its names."));
        }
        let Experiment { arrival, seed, trials, .. } = *experiment;
        let mut entrants = Vec::new();
        for &contender in contenders {
            let how_to_ask = "To sample it anyway, give the number of trials.".into();
            entrants.push(Entrant {
                algorithm: experiment.prepare(contender)?.0,
                trials,
                how_to_ask,
            });
        }
        let draws = Draws { arrival, seed, trials };
        monitor
            .follow(|progress| self.0.add(name.into(), &instance.graph, &entrants, draws, progress))
    }

    /// The results so far, as `probelab compare` prints them: with `--json`, and with `--rows summary
    /// --latex`.
    ///
    /// # Errors
    /// If the monitor is stopped.
    pub fn results(&self, monitor: &Monitor) -> Result<(String, String), Error> {
        let study = &self.0;
        let summaries = monitor.unless_stopped(|| study.summaries())?;
        let names: Vec<&str> = study.names.iter().map(String::as_str).collect();
        let (table, legend) = study.summary_in_words(&summaries, &names);
        Ok((study.json(&summaries).to_string(), latex(&table, &legend)))
    }
}
