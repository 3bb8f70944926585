//! One algorithm's ratios over all the graphs of a study: their mean, their worst and their spread.
//!
//! The graphs are taken as given. An interval covers the error of sampling runs on them, and says
//! nothing of other graphs. The standard deviation tells how much the graphs differ.

use super::{GraphResults, Study, with_difference};
use crate::analysis::evaluation::paired::{Evaluated, risk_of_each};
use crate::analysis::evaluation::{Combination, RISK};
use crate::analysis::parallel;
use crate::model::{Quantity, Ratio, Verdict};
use serde_json::{Value, json};

/// One algorithm's sums over the graphs so far. Each graph's terms are divided by its benchmark, or
/// by the upper end of that if it is not exact.
#[derive(Clone, Default)]
pub(super) struct Totals {
    values: Combination,
    differences: Combination,
    /// The number of graphs in `differences`.
    paired_graphs: usize,
    has_inexact_benchmark: bool,
}

impl Totals {
    /// Adds a graph on which the algorithm has a ratio.
    pub fn add(&mut self, own: &Evaluated, baseline: &Evaluated, benchmark: &Quantity) {
        let (Some(term), Some((_, high))) = (own.term(), benchmark.range()) else { return };
        self.has_inexact_benchmark |= benchmark.as_exact().is_none();
        self.values.add(1.0 / high, term);
        if let Some([own, other]) = own.paired_with(baseline) {
            self.differences.add(1.0 / high, own);
            self.differences.add(-1.0 / high, other);
            self.paired_graphs += 1;
        }
    }
}

/// One algorithm over the graphs on which it has a ratio.
pub(crate) struct Summary {
    /// How many graphs those are.
    pub graphs: usize,
    pub mean: Ratio,
    /// The sample standard deviation of the ratios. `None` for one graph, or if a ratio is a range.
    pub deviation: Option<f64>,
    pub worst: Ratio,
    /// The graph whose ratio seems lowest.
    pub worst_graph: Option<String>,
    pub best: Ratio,
    /// The mean of its ratio minus the baseline's, where both have one. `None` for the baseline.
    pub difference: Option<Quantity>,
    /// On how many graphs both have one.
    pub paired_graphs: usize,
    /// On how many graphs it got each of [`Verdict::ALL`].
    pub verdicts: Vec<usize>,
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn standard_deviation(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    (squares / (values.len() - 1) as f64).sqrt()
}

impl Summary {
    pub(super) fn json(&self) -> Value {
        let json = json!({
            "graphs": self.graphs,
            "mean": self.mean.quantity.json(),
            "deviation": self.deviation,
            "worst": self.worst.quantity.json(),
            "worst_graph": self.worst_graph,
            "best": self.best.quantity.json(),
            "paired_graphs": self.paired_graphs,
        });
        let mut json = with_difference(json, self.difference.as_ref());
        for (verdict, &count) in Verdict::ALL.iter().zip(&self.verdicts) {
            json[verdict.name()] = count.into();
        }
        json
    }
}

impl Study {
    /// Each algorithm's summary.
    pub fn summaries(&self) -> Vec<Summary> {
        // The lowest of many ratios is in its interval if all are in theirs.
        let risk = risk_of_each(self.graphs.len());
        let ratios = parallel::map(&self.graphs, |graph| graph.ratios_at(risk));
        let summary = |at: usize| {
            let own = self.graphs.iter().zip(&ratios).map(|(graph, ratios)| (graph, &ratios[at]));
            let rated: Vec<_> = own.filter(|(_, ratio)| ratio.quantity.value().is_some()).collect();
            self.summary(at, &rated)
        };
        (0..self.names.len()).map(summary).collect()
    }

    /// `rated` has the algorithm's ratios, with intervals that hold simultaneously.
    fn summary(&self, at: usize, rated: &[(&GraphResults, &Ratio)]) -> Summary {
        let totals = &self.totals[at];
        let ratios: Vec<&Ratio> = rated.iter().map(|&(_, ratio)| ratio).collect();
        let per_graph = |sum: Quantity, graphs: usize| sum.over(&Quantity::exact(graphs as f64));
        let mut mean = Ratio::combined(&ratios, mean);
        if !totals.has_inexact_benchmark {
            // This is narrower, since the errors on different graphs partly cancel.
            mean.set_interval(&per_graph(totals.values.quantity(RISK, false), ratios.len()));
        }
        let points: Option<Vec<f64>> = ratios.iter().map(|ratio| ratio.point()).collect();
        let value = |ratio: &Ratio| ratio.quantity.value().unwrap_or(f64::INFINITY);
        let lowest = rated.iter().min_by(|(_, a), (_, b)| value(a).total_cmp(&value(b)));
        let difference = || match totals.paired_graphs {
            0 => Quantity::unavailable("On no graph do this and the baseline both have a ratio."),
            graphs => {
                let risk = risk_of_each(self.names.len() - 1);
                per_graph(totals.differences.quantity(risk, false), graphs)
            }
        };
        let count = |&verdict: &Verdict| {
            let differences = self.graphs.iter().flat_map(|graph| &graph.algorithms[at].difference);
            differences.filter(|own| Verdict::of(own) == Some(verdict)).count()
        };
        Summary {
            graphs: ratios.len(),
            mean,
            deviation: points.filter(|all| all.len() > 1).map(|all| standard_deviation(&all)),
            worst: Ratio::combined(&ratios, |all| all.iter().fold(f64::INFINITY, |a, &b| a.min(b))),
            worst_graph: lowest.map(|(graph, _)| graph.name.clone()),
            best: Ratio::combined(&ratios, |all| all.iter().fold(0.0, |a, &b| b.max(a))),
            difference: (at != self.baseline).then(difference),
            paired_graphs: totals.paired_graphs,
            verdicts: Verdict::ALL.iter().map(count).collect(),
        }
    }
}
