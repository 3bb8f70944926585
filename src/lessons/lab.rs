//! What a step can ask about the graph in hand.

use super::prelude::*;
use crate::algorithms::{Frame, Guide, Run, Runner, record};
use crate::analysis::{self, Expectation, Work, charging};
use crate::figures::{Bar, Bars, Picture, Timeline};
use crate::formats::{self, Settings, examples};
use crate::lp::{self, Bound, Effort};
use crate::model::{Graph, Instance, Quantity, World, fixed};
use crate::probing::Prober;
use crate::sorting::Arrange;

pub(super) const TOO_LARGE: &str = "it is too large for the exact values of this step";

pub(super) fn n2(value: f64) -> String {
    fixed(value, 2)
}

pub(super) fn n3(value: f64) -> String {
    fixed(value, 3)
}

/// With room for the gap to which LPs are solved.
pub(super) fn at_most(a: f64, b: f64) -> bool {
    a <= b + 3.0 * Quantity::EXACT_GAP * b.abs()
}

pub(super) fn equal(a: f64, b: f64) -> bool {
    at_most(a, b) && at_most(b, a)
}

/// Whether a count is within five standard deviations of its mean.
pub(super) fn is_plausible(count: f64, trials: f64, chance: f64) -> bool {
    (count - trials * chance).abs() <= 5.0 * (trials * chance * (1.0 - chance)).max(0.0).sqrt() + 2.0
}

pub(super) fn bars(values: &[(&str, f64, Ink)]) -> Bars {
    Bars::new(values.iter().map(|&(label, value, ink)| Bar::new(label, Quantity::exact(value), ink)))
}

pub(super) fn example(name: &str) -> Result<Instance, String> {
    examples::find(name)
        .map(|example| Instance::new(example.doc()))
        .ok_or_else(|| format!("there is no example {name}"))
}

pub(super) fn generated(generator: Generator) -> Result<Instance, String> {
    generator.build().map(Instance::new)
}

/// One online vertex with this patience, and an offline one for each probability and weight.
pub(super) fn star(patience: usize, edges: impl Iterator<Item = (String, f64)>) -> Result<Instance, String> {
    let rows: String = edges.enumerate().map(|(at, (p, w))| format!("v,u{},{p},{w},{patience}\n", at + 1)).collect();
    formats::read(&format!("online,offline,p,weight,patience\n{rows}"), &Vec::new())
        .doc
        .map(Instance::new)
        .map_err(|error| error.to_string())
}

pub(super) struct Lab<'a> {
    pub instance: &'a Instance,
    pub graph: &'a Graph,
    pub settings: &'a Settings,
    pub world: World,
}

impl<'a> Lab<'a> {
    pub fn new(instance: &'a Instance, settings: &'a Settings) -> Self {
        Self { instance, graph: &instance.graph, settings, world: World::new(settings.seed) }
    }

    pub fn on(&self, instance: &'a Instance) -> Self {
        Self::new(instance, self.settings)
    }

    /// The slider's value, and the slider. `label` gets the value.
    pub fn knob(&self, range: (f64, f64, f64), usual: f64, label: impl Fn(f64) -> String) -> (f64, Control) {
        let value = self.settings.knob.unwrap_or(usual).min(range.1).max(range.0);
        let value = if range.2 == 1.0 { value.round() } else { value };
        (value, Control::Knob { label: label(value), range, value })
    }

    pub fn count_knob(&self, name: &str, least: usize, usual: usize, most: usize) -> (usize, Control) {
        let (value, control) =
            self.knob((least as f64, most as f64, 1.0), usual as f64, |value| format!("{name} {value}"));
        (value as usize, control)
    }

    pub fn useful_edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + '_ {
        self.graph.edge_ids().filter(|&e| self.graph.edges[e].gain() > 0.0)
    }

    /// The chosen edge, or else the one that scores highest.
    pub fn edge_by(&self, score: impl Fn(EdgeId) -> f64) -> EdgeId {
        let best =
            || self.useful_edges().rev().map(|e| (score(e), e)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1);
        self.settings
            .chosen_edge(self.instance)
            .filter(|&e| self.graph.edges[e].gain() > 0.0)
            .or_else(best)
            .unwrap_or(EdgeId(0))
    }

    /// The chosen edge, or else one at the online vertex that has most to decide.
    pub fn edge(&self) -> EdgeId {
        self.edge_by(|e| {
            Some(self.graph.star(self.graph.edges[e].v)).map_or(0.0, |star| (star.patience * star.by_gain.len()) as f64)
        })
    }

    pub fn value(&self, measure: Measure, arrival: Arrival) -> Result<f64, String> {
        analysis::exact_measure(self.graph, measure, arrival).ok_or_else(|| TOO_LARGE.into())
    }

    pub fn expectation(&self, setup: Setup) -> Result<Expectation, String> {
        analysis::exact(self.graph, setup, &mut Work::standard())
            .filter(|known| known.value.as_exact().is_some())
            .ok_or_else(|| TOO_LARGE.into())
    }

    pub fn expected(&self, algorithm: Algorithm, arrival: Arrival) -> Result<f64, String> {
        self.expectation(Setup::new(algorithm, arrival))?.value.as_exact().ok_or_else(|| TOO_LARGE.into())
    }

    pub fn solve(&self, bound: Bound, arrival: Arrival) -> Result<lp::Answer, String> {
        lp::solve(self.graph, bound, arrival, &Effort::EXACT)
    }

    pub fn guide(&self, arrival: Arrival) -> Result<Guide, String> {
        Guide::solve(self.graph, &self.graph.masses(arrival), false)
    }

    pub fn run(&self, setup: Setup) -> Result<Run, String> {
        analysis::play(self.graph, setup, &self.world, &self.world.arrivals(self.graph, setup.arrival, &[]), &[])
    }

    /// The run in which `v` arrives at `time`.
    pub fn run_moving(&self, algorithm: Algorithm, v: Online, time: f64) -> Result<Run, String> {
        record(
            self.graph,
            Setup::new(algorithm, Arrival::Random),
            &self.world,
            &self.world.arrivals(self.graph, Arrival::Random, &[(v, time)]),
        )
    }

    /// Runs in this world and in those of the seeds after it.
    pub fn runs(&self, setup: Setup, count: u64) -> Result<Vec<(World, Run)>, String> {
        let mut runner = Runner::new(self.graph, setup)?;
        let worlds = (0..count).map(|more| World::new(self.settings.seed + more));
        worlds
            .map(|world| Ok((world, runner.record(&world, &world.arrivals(self.graph, setup.arrival, &[]))?)))
            .collect()
    }

    /// Every non-empty set of `v`'s useful edges, the largest first.
    pub fn subsets(&self, v: Online) -> Vec<Vec<EdgeId>> {
        let edges: Vec<EdgeId> = self.useful_edges().filter(|&e| self.graph.edges[e].v == v).collect();
        let mut sets: Vec<Vec<EdgeId>> = (1..1 << edges.len())
            .map(|members: usize| {
                edges.iter().enumerate().filter(|(at, _)| members >> at & 1 == 1).map(|(_, &e)| e).collect()
            })
            .collect();
        sets.arrange_by_key(|set| std::cmp::Reverse(set.len()));
        sets
    }

    pub fn free(&self, set: &[EdgeId]) -> Vec<bool> {
        self.graph.offline().map(|u| set.iter().any(|&e| self.graph.edges[e].u == u)).collect()
    }

    /// OPT(v, R) and its list, where R is the offline ends of `set`.
    pub fn best(&self, v: Online, set: &[EdgeId]) -> (f64, Vec<EdgeId>) {
        let (mut prober, free) = (Prober::default(), self.free(set));
        (prober.solve(&self.graph.star(v), |edge| free[edge.u]), prober.list().collect())
    }

    pub fn ends(&self, edges: &[EdgeId]) -> String {
        if edges.is_empty() { "nothing".into() } else { joined(edges.iter().map(|&e| self.graph.edges[e].u), ", ") }
    }

    pub fn picture(&self) -> Picture {
        Picture::whole(self.instance, Arrival::Random)
    }

    pub fn flows(&self, arrival: Arrival, x: &[f64]) -> Picture {
        Picture::whole(self.instance, arrival)
            .with_flows(self.graph.edge_ids().map(|e| (e, x[e])).filter(|flow| flow.1 > 1e-9))
    }

    pub fn run_picture(&self, run: &Run, cursor: usize) -> Picture {
        Picture::whole(self.instance, run.setup.arrival).at(self.graph, run, &self.frame(run, cursor))
    }

    /// With no vertex marked as arriving.
    pub fn still_picture(&self, run: &Run, cursor: usize) -> Picture {
        Picture::whole(self.instance, run.setup.arrival).at(
            self.graph,
            run,
            &Frame { current: None, ..self.frame(run, cursor) },
        )
    }

    pub fn charged_picture(&self, run: &Run, cursor: usize) -> Picture {
        self.run_picture(run, cursor).with_charges(self.instance, &charging::charges(self.graph, run), cursor)
    }

    pub fn timeline(&self, run: &Run, cursor: usize) -> Timeline {
        Timeline::new(self.instance, run, &self.frame(run, cursor))
    }

    /// A cursor past the end shows the run at rest.
    fn frame(&self, run: &Run, cursor: usize) -> Frame {
        let frame = Frame::at(self.graph, run, cursor);
        Frame { current: frame.current.filter(|_| cursor <= run.events.len()), ..frame }
    }
}
