//! A study: the same algorithms on many graphs, each against a benchmark and against a baseline.

mod printing;
mod summary;
#[cfg(test)]
mod tests;

use crate::algorithms::AnySetup;
use crate::analysis::benchmarks::{self, Measure};
use crate::analysis::evaluation::paired::{Entrant, Evaluated, evaluate_together};
use crate::analysis::evaluation::{Expectation, RISK};
use crate::lp::Effort;
use crate::model::{Arrival, Graph, Quantity, Ratio, Verdict};
pub(crate) use printing::{Table, cells, latex, verdict_cell};
use serde_json::{Map, Value, json};
pub(crate) use summary::Summary;
use summary::Totals;

/// The results so far. Graphs are added one at a time, and need not be kept.
pub(crate) struct Study {
    /// The algorithms' names. Every other list of them is in this order.
    pub names: Vec<String>,
    /// The place of the algorithm that the others are compared with.
    pub baseline: usize,
    /// The denominator of the ratios.
    pub against: Measure,
    pub graphs: Vec<GraphResults>,
    totals: Vec<Totals>,
}

/// How one graph is played.
#[derive(Clone, Copy)]
pub(crate) struct Draws {
    pub arrival: Arrival,
    pub seed: u64,
    /// Forces a sample of this size for the prophet.
    pub trials: Option<u32>,
}

/// One graph's results.
pub(crate) struct GraphResults {
    pub name: String,
    pub arrival: Arrival,
    /// The benchmark, narrowed by the algorithms' values if it is a bracket of OPT.
    pub benchmark: Quantity,
    pub algorithms: Vec<AlgorithmResults>,
    /// What was computed as the benchmark, and its value before any narrowing.
    measured: (Measure, Expectation),
}

/// One algorithm's results on one graph.
pub(crate) struct AlgorithmResults {
    pub expected: Expectation,
    /// The expected value over the benchmark.
    pub ratio: Ratio,
    /// The expected value minus the baseline's. `None` for the baseline itself.
    pub difference: Option<Quantity>,
    is_online: bool,
}

/// Each algorithm's expected value minus the baseline's, with intervals that hold simultaneously.
pub(crate) fn differences(evaluated: &[Evaluated], baseline: usize) -> Vec<Option<Quantity>> {
    let minus = |own: &Evaluated| own.minus(&evaluated[baseline], evaluated.len() - 1, false);
    evaluated.iter().enumerate().map(|(at, own)| (at != baseline).then(|| minus(own))).collect()
}

/// Adds the keys `difference` and `verdict` to an algorithm's JSON. Both are null for the baseline.
pub(crate) fn with_difference(mut json: Value, difference: Option<&Quantity>) -> Value {
    json["difference"] = difference.map(Quantity::json).into();
    json["verdict"] = difference.and_then(Verdict::of).map(Verdict::name).into();
    json
}

/// The benchmark's value, with the measure that was computed for it.
fn benchmark(graph: &Graph, against: Measure, draws: Draws) -> (Measure, Expectation) {
    // With deterministic edges in the paper's model, OPT is a maximum-weight matching. That can be
    // sampled on any graph.
    let is_matching = against == Measure::Opt
        && graph.has_deterministic_edges()
        && Measure::Prophet.check_rules(graph).is_ok();
    let measure = if is_matching { Measure::Prophet } else { against };
    let is_drawn = draws.arrival == Arrival::Iid || !graph.has_deterministic_edges();
    let trials = draws.trials.filter(|_| is_drawn);
    let value =
        benchmarks::estimate(graph, measure, draws.arrival, &Effort::EXACT, draws.seed, trials);
    (measure, value)
}

/// The narrowed benchmark, and each value's ratio to it. A value comes with whether its algorithm
/// is online. Each interval misses with probability at most `risk`.
fn ratios(
    (measure, benchmark): &(Measure, Expectation),
    values: &[(&Expectation, bool)],
    risk: f64,
) -> (Quantity, Vec<Ratio>) {
    let policies = values.iter().map(|&(value, _)| value).filter(|_| *measure == Measure::Opt);
    let benchmark = benchmark.at_least_at_risk(&policies.collect::<Vec<_>>(), risk);
    let ratio = |&(value, is_online): &(&Expectation, bool)| {
        value.ratio_at_risk(&benchmark, measure.is_upper_bound_on(is_online), risk)
    };
    let ratios = values.iter().map(ratio).collect();
    (benchmark.value, ratios)
}

impl GraphResults {
    /// The algorithms' ratios again, with intervals that miss with probability at most `risk`.
    fn ratios_at(&self, risk: f64) -> Vec<Ratio> {
        let values = self.algorithms.iter().map(|own| (&own.expected, own.is_online));
        ratios(&self.measured, &values.collect::<Vec<_>>(), risk).1
    }
}

impl Study {
    /// A study without graphs. `baseline` must be a place in `names`.
    pub fn new(names: Vec<String>, baseline: usize, against: Measure) -> Self {
        let totals = vec![Totals::default(); names.len()];
        Self { names, baseline, against, graphs: Vec::new(), totals }
    }

    /// Evaluates one entrant for each name on this graph. `progress` is told how many more trials
    /// are done, and how many the graph needs in all.
    pub fn add(
        &mut self,
        name: String,
        graph: &Graph,
        entrants: &[Entrant<AnySetup>],
        draws: Draws,
        progress: &(dyn Fn(u64, u64) + Sync),
    ) {
        let measured = benchmark(graph, self.against, draws);
        let evaluated = evaluate_together(graph, entrants, self.baseline, draws.seed, progress);
        let is_online = entrants.iter().map(|entrant| entrant.algorithm.is_online());
        let values: Vec<_> = evaluated.iter().map(|own| &own.expectation).zip(is_online).collect();
        let (benchmark, ratios) = ratios(&measured, &values, RISK);
        let differences = differences(&evaluated, self.baseline);
        let mut algorithms = Vec::new();
        for (at, (ratio, difference)) in ratios.into_iter().zip(differences).enumerate() {
            if ratio.quantity.value().is_some() {
                self.totals[at].add(&evaluated[at], &evaluated[self.baseline], &benchmark);
            }
            let (expected, is_online) = values[at];
            let expected = expected.without_edges();
            algorithms.push(AlgorithmResults { expected, ratio, difference, is_online });
        }
        let arrival = draws.arrival;
        self.graphs.push(GraphResults { name, arrival, benchmark, algorithms, measured });
    }

    /// A JSON object with one of `values` under each algorithm's name.
    fn by_name(&self, values: impl Iterator<Item = Value>) -> Value {
        self.names.iter().cloned().zip(values).collect::<Map<_, _>>().into()
    }

    /// What the command line prints, given the study's own `summaries`.
    pub fn json(&self, summaries: &[Summary]) -> Value {
        let algorithm = |own: &AlgorithmResults| {
            let (expected, ratio) = (own.expected.value.json(), own.ratio.quantity.json());
            with_difference(json!({"expected": expected, "ratio": ratio}), own.difference.as_ref())
        };
        let file = |graph: &GraphResults| {
            json!({
                "name": graph.name,
                "arrival": graph.arrival.name(),
                "benchmark": graph.benchmark.json(),
                "algorithms": self.by_name(graph.algorithms.iter().map(algorithm)),
            })
        };
        json!({
            "against": self.against.name(),
            "baseline": self.names[self.baseline],
            "files": self.graphs.iter().map(file).collect::<Value>(),
            "summary": self.by_name(summaries.iter().map(Summary::json)),
        })
    }
}
