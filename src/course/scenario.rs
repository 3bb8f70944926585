//! What a step can ask about the case in hand: its graph, its runs, and the exact values that its
//! tick compares.

use super::breaking::Twist;
use super::{Control, Lesson};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::duals::Curve;
use crate::analysis::evaluation::{self, WorkBudget};
use crate::model::probing::ListOptimizer;
use crate::model::{Arrival, Arriver, EdgeId, Graph, Instance, Online, Refusal, World};
use crate::run::{LpGuide, Outcome, Playable, Run, Runner, Step, greedy_list};

pub(super) const TOO_LARGE: &str = "it is too large for the exact values of this step";
/// How many runs a tick plays.
pub(super) const RUNS: f64 = 2_000.0;

#[derive(Clone, Copy)]
pub(super) struct Scenario<'a> {
    pub lesson: &'static Lesson,
    pub instance: &'a Instance,
    pub graph: &'a Graph,
    /// The graph on which the algorithm runs. Only a test makes it differ from `graph`.
    pub played: &'a Graph,
    /// The graph that the user has open.
    pub yours: &'a Graph,
    pub seed: u64,
    pub case: u32,
    pub algorithm: Algorithm,
    pub arrival: Arrival,
    pub twist: Twist,
    pub knob: Option<f64>,
    pub curve: Curve,
    pub chosen: Option<EdgeId>,
    /// The hypothesis that the user has chosen to drop.
    pub broken: Option<&'a str>,
    /// The step was named by `slide`, so it picks its edge as released links expect.
    pub is_numbered: bool,
}

/// A solution of LP-new, for one arrival of each vertex.
pub(super) struct Flow {
    pub guide: LpGuide,
    pub x: Vec<f64>,
    pub z: Vec<f64>,
}

impl<'a> Scenario<'a> {
    pub fn new(lesson: &'static Lesson, instance: &'a Instance, seed: u64) -> Self {
        let graph = &instance.graph;
        Self {
            lesson,
            instance,
            graph,
            played: graph,
            yours: graph,
            seed,
            case: 0,
            algorithm: lesson.algorithm,
            arrival: lesson.arrival,
            twist: Twist::None,
            knob: None,
            curve: Curve::default(),
            chosen: None,
            broken: None,
            is_numbered: false,
        }
    }

    pub fn on(&self, instance: &'a Instance) -> Self {
        Self { instance, graph: &instance.graph, played: &instance.graph, chosen: None, ..*self }
    }

    pub fn using(&self, algorithm: Algorithm, arrival: Arrival) -> Self {
        Self { algorithm, arrival, ..*self }
    }

    pub fn world(&self) -> World {
        World::new(self.seed)
    }

    pub fn setup(&self) -> Setup {
        // An algorithm that expects twice as many arrivals passes twice as many.
        let pass = Setup::DEFAULT_PASS * if self.twist == Twist::WrongCount { 2.0 } else { 1.0 };
        Setup { pass, ..Setup::new(self.algorithm, self.arrival) }
    }

    /// One of these for each case, the first for the example.
    pub fn vary<T: Copy>(&self, options: &[T]) -> T {
        options[self.case as usize % options.len()]
    }

    /// The slider's value, and the slider. `label` gets the value.
    pub fn knob(
        &self,
        range: (f64, f64, f64),
        usual: f64,
        label: impl Fn(f64) -> String,
    ) -> (f64, Control) {
        let value = self.knob.unwrap_or(usual).min(range.1).max(range.0);
        let value = if range.2 == 1.0 { value.round() } else { value };
        (value, Control::Knob { label: label(value), range, value })
    }

    pub fn count_knob(
        &self,
        name: &str,
        least: usize,
        usual: usize,
        most: usize,
    ) -> (usize, Control) {
        let (value, control) = self.knob((least as f64, most as f64, 1.0), usual as f64, |value| {
            format!("{name} {value}")
        });
        (value as usize, control)
    }

    pub fn useful_edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> + Clone + '_ {
        self.graph.edge_ids().filter(|&e| self.graph.edges[e].gain() > 0.0)
    }

    /// The chosen edge, or else the one that scores highest.
    pub fn edge_by(&self, score: impl Fn(EdgeId) -> f64) -> EdgeId {
        let best = || {
            self.useful_edges()
                .rev()
                .map(|e| (score(e), e))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|best| best.1)
        };
        self.chosen.filter(|&e| self.graph.edges[e].gain() > 0.0).or_else(best).unwrap_or(EdgeId(0))
    }

    /// The chosen edge, or else one at the online vertex that has most to decide.
    pub fn edge(&self) -> EdgeId {
        self.edge_by(|e| {
            let star = self.graph.star(self.graph.edges[e].v);
            (star.patience * star.by_gain.len()) as f64
        })
    }

    /// Under this lab's arrival model.
    pub fn value(&self, measure: Measure) -> Result<f64, Refusal> {
        let measure = if measure == Measure::Opt && self.twist == Twist::Prophet {
            Measure::Prophet
        } else {
            measure
        };
        Ok(benchmarks::exact_measure(self.graph, measure, self.arrival).ok_or(TOO_LARGE)?)
    }

    pub fn expected_of(&self, setup: Setup) -> Result<f64, Refusal> {
        let known = evaluation::exact(self.graph, setup, &mut WorkBudget::standard())?
            .and_then(|known| known.value.as_exact());
        Ok(known.ok_or(TOO_LARGE)?)
    }

    pub fn expected(&self) -> Result<f64, Refusal> {
        self.expected_of(self.setup())
    }

    /// The least expected value over all fixed orders, and an order that has it.
    pub fn worst_order(&self) -> Result<(f64, Vec<Online>), Refusal> {
        let worst =
            evaluation::worst_order(self.graph, Setup::new(self.algorithm, Arrival::Fixed), 7)?;
        let least = worst.value.as_exact().filter(|_| worst.is_proved).ok_or(TOO_LARGE)?;
        Ok((least, worst.order))
    }

    /// The solution of the LP in which each vertex arrives so often.
    pub fn flow_of(&self, masses: &[f64]) -> Result<Flow, Refusal> {
        let guide = LpGuide::solve(self.graph, masses, false)?;
        Ok(Flow { x: guide.x.clone(), z: guide.z(self.graph), guide })
    }

    pub fn flow(&self) -> Result<Flow, Refusal> {
        self.flow_of(&self.graph.masses(self.arrival))
    }

    pub fn arrivals(&self, world: &World) -> Vec<Arriver> {
        world.arrivals(self.graph, self.arrival, &[])
    }

    pub fn run(&self) -> Result<Run, Refusal> {
        self.setup().play(
            self.played,
            &self.world(),
            &self.arrivals(&self.world()),
            &[],
            crate::run::Detail::Reasons,
        )
    }

    /// Runs in this world and in those of the seeds after it.
    pub fn runs(&self, count: f64) -> Result<Vec<Run>, Refusal> {
        let mut runner = Runner::new(self.played, self.setup())?;
        let worlds = (0..count as u64).map(|more| World::new(self.seed + more));
        worlds.map(|world| runner.record(&world, &self.arrivals(&world))).collect()
    }

    /// For each edge, how often in a run a probe of it has one of these outcomes.
    pub fn frequencies(&self, runs: &[Run], outcomes: &[Outcome]) -> Vec<f64> {
        let mut shares = vec![0.0; self.graph.edges.len()];
        for event in runs.iter().flat_map(|run| &run.events) {
            match event.step {
                Step::Probe(e, outcome) if outcomes.contains(&outcome) => {
                    shares[e] += 1.0 / runs.len() as f64
                }
                _ => {}
            }
        }
        shares
    }

    /// For each offline vertex, the sum of a value over its edges.
    pub fn by_offline(&self, values: &[f64]) -> Vec<f64> {
        evaluation::rounding::loads(self.graph, Arrival::Fixed, values)
    }

    /// Σ w times a value of each edge.
    pub fn worth(&self, probabilities: &[f64]) -> f64 {
        self.graph
            .edges
            .iter()
            .zip(probabilities)
            .map(|(edge, probability)| edge.w * probability)
            .sum()
    }

    /// Every non-empty set of `v`'s useful edges, the largest first.
    pub fn subsets(&self, v: Online) -> Vec<Vec<EdgeId>> {
        let edges: Vec<EdgeId> =
            self.useful_edges().filter(|&e| self.graph.edges[e].v == v).collect();
        let mut sets: Vec<Vec<EdgeId>> = (1..1 << edges.len())
            .map(|members: usize| {
                edges
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| members >> at & 1 == 1)
                    .map(|(_, &e)| e)
                    .collect()
            })
            .collect();
        sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
        sets
    }

    /// The offline ends of `set`.
    pub fn available(&self, set: &[EdgeId]) -> Vec<bool> {
        self.graph.offline().map(|u| set.iter().any(|&e| self.graph.edges[e].u == u)).collect()
    }

    /// OPT(v, R) and its list.
    pub fn best(&self, v: Online, available: &[bool]) -> (f64, Vec<EdgeId>) {
        let mut optimizer = ListOptimizer::default();
        (optimizer.solve(&self.graph.star(v), |edge| available[edge.u]), optimizer.list().collect())
    }

    /// The list that this lab's greedy algorithm makes.
    pub fn list(&self, v: Online, available: &[bool]) -> Result<Vec<EdgeId>, Refusal> {
        greedy_list(&mut *self.setup().planner(self.graph)?, self.graph, v, available)
    }
}
