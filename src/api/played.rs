//! A run that has been played, and the link that shows it.

use super::experiment::link_with;
use crate::algorithms::AnySetup;
use crate::analysis::benchmarks::policies;
use crate::formats::settings::Settings;
use crate::model::{EdgeId, Error, Instance, Inventory, Quantity, Refusal, World};
use crate::run::{Detail, Outcome, Playable, Run, Runner, Step};

/// One run. Its methods must be given the instance that it was played on.
pub struct Played {
    settings: Settings,
    /// Each probe's edge, after the number of earlier arrivals.
    probes: Vec<(usize, EdgeId)>,
    /// Each matched edge, and what it earned.
    matches: Vec<(EdgeId, f64)>,
}

impl Played {
    /// Plays the run without keeping its events, since a log may be very long.
    pub(super) fn new(
        instance: &Instance,
        setup: AnySetup,
        settings: Settings,
    ) -> Result<Self, Refusal> {
        let graph = &instance.graph;
        let (mut probes, mut matches) = (Vec::new(), Vec::new());
        let (mut inventory, mut arrived) = (Inventory::new(graph), 0usize);
        let mut hear = |step: Step| match step {
            Step::Arrive => arrived += 1,
            Step::Probe(e, outcome) => {
                probes.push((arrived.saturating_sub(1), e));
                if outcome == Outcome::Matched {
                    matches.push((e, inventory.probe(&graph.edges[e], true)));
                }
            }
            _ => {}
        };
        if setup.is_online() && !setup.conditions(graph).is_non_adaptive {
            let arrivals = settings.arrivals(instance, settings.arrival);
            let world = World::new(settings.seed);
            Runner::new(graph, setup)?.stream(&world, &arrivals, &mut |_, step| hear(step))?;
        } else {
            settings.run_in(instance, Detail::Events)?.events.iter().for_each(|own| hear(own.step));
        }
        let played = Self { settings, probes, matches };
        if played.value().is_finite() {
            Ok(played)
        } else {
            Err(Refusal::Numerical(Quantity::overflow().provenance()))
        }
    }

    /// What its matches earned in all.
    pub fn value(&self) -> f64 {
        self.matches.iter().fold(0.0, |sum, (_, earned)| sum + earned)
    }

    /// The matches in order, each as its offline id, its online id and what it earned.
    pub fn matches<'a>(&self, instance: &'a Instance) -> Vec<(&'a str, &'a str, f64)> {
        let ends = |&(e, earned): &(EdgeId, f64)| {
            let edge = instance.graph.edges.get(e.0)?;
            Some((instance.offline_id(edge.u), instance.online_id(edge.v), earned))
        };
        self.matches.iter().filter_map(ends).collect()
    }

    /// As [`super::Experiment::link`]. The page cannot call a policy, so its probes are shown as if
    /// a person had chosen them.
    ///
    /// # Errors
    /// If the instance or the run is too large for a link.
    pub fn link(&self, instance: &Instance, keys: &str) -> Result<String, Error> {
        let mut settings = self.settings.clone();
        if settings.algorithm.is_by_hand() {
            settings.picks = self.picks(instance).ok_or_else(|| {
                Error::new(
                    "The page cannot replay this run. It takes up to 10,000 choices, each among an \
                     arrival’s first 200 available neighbours.",
                )
            })?;
        }
        link_with(instance, &settings, keys)
    }

    /// The choices by which a person would make the same probes.
    fn picks(&self, instance: &Instance) -> Option<Vec<Option<String>>> {
        let (graph, settings) = (&instance.graph, &self.settings);
        let (mut probes, mut picks) = (self.probes.iter().peekable(), Vec::new());
        let arrivals = settings.arrivals(instance, settings.arrival);
        let start = Run::new(settings.setup().conditions(graph), &arrivals);
        let run = policies::manual(graph, start, &World::new(settings.seed), &mut |turn| {
            let probe = probes.next_if(|&&(own, _)| own == turn);
            let pick = probe.and_then(|(_, e)| Some(graph.edges.get(e.0)?.u));
            picks.push(pick.map(|u| instance.offline_id(u).to_owned()));
            (picks.len() <= Settings::MOST_LISTED).then_some(pick)
        });
        run.pending().is_none().then_some(picks)
    }
}
