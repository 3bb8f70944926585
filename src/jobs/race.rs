//! What several algorithms have earned so far on the same arrivals and edge states, and how the
//! chosen one drains the budgets.

use crate::algorithms::Algorithm;
use crate::display::figures::{Chart, Ink, Style};
use crate::display::markup::pretty;
use crate::formats::settings::Settings;
use crate::lp::{self, Bound, Effort};
use crate::model::{EdgeId, Graph, Instance, Inventory, Offline, Rule, short};
use crate::run::{Detail, Run};
use serde::{Deserialize, Serialize};

type Rival = (Algorithm, Ink, Style);

const RIVALS: &[Rival] = &[
    (Algorithm::DpGreedy, Ink::Text, Style::Line),
    (Algorithm::Ranking, Ink::Faint, Style::Dashed),
    (Algorithm::LpRounding, Ink::Flow, Style::Line),
];
/// The rivals on a graph with capacities or budgets. Those that know the graph are dashed.
const BUDGET_RIVALS: &[Rival] = &[
    (Algorithm::DpGreedy, Ink::Text, Style::Line),
    (Algorithm::Balance, Ink::Alpha, Style::Line),
    (Algorithm::Msvv, Ink::Critical, Style::Line),
    (Algorithm::BidPrice, Ink::Faint, Style::Dashed),
    (Algorithm::LpRounding, Ink::Flow, Style::Dashed),
];
/// The lines of single offline vertices. More vertices than these are summed up.
const VERTEX_LINES: [(Ink, Style); 6] = [
    (Ink::Flow, Style::Line),
    (Ink::Text, Style::Dashed),
    (Ink::Faint, Style::Line),
    (Ink::Alpha, Style::Dashed),
    (Ink::Critical, Style::Line),
    (Ink::Good, Style::Dashed),
];
const PERCENTILES: [(&str, usize); 3] =
    [("median", 50), ("90th percentile", 90), ("10th percentile", 10)];
const MOST_POINTS: usize = 120;

/// The charts of one race.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Race {
    /// One curve for the chosen algorithm and one for each rival, under the level of LP-new. An
    /// algorithm that refuses the graph is left out.
    pub earned: Chart,
    /// What the chosen algorithm has left of the capacities or budgets, if there are any.
    pub left: Option<Chart>,
}

impl Race {
    /// What the reader must know of [`Self::earned`].
    pub const CAPTION: &str = "One run of each, on the same edge states. The LP bounds their expectations, not single runs.";

    /// What sets some rivals on this graph apart.
    pub fn knowledge(graph: &Graph) -> &'static str {
        if graph.has_capacities_or_budgets() {
            "Bid prices and LP rounding know in advance how often each type comes."
        } else {
            "LP rounding knows in advance how often each type comes."
        }
    }

    /// Plays the runs, and solves the LP.
    pub fn new(instance: &Instance, settings: &Settings) -> Self {
        let graph = &instance.graph;
        let has_budgets = graph.rules().has(Rule::Budget);
        let mut earned =
            Chart::new("arrivals", if has_budgets { "revenue so far" } else { "weight so far" });
        let mut left = None;
        let rivals = if graph.has_capacities_or_budgets() { BUDGET_RIVALS } else { RIVALS };
        // Under budgets a rival keeps its colour when it is chosen, so that one can go through them.
        let own = rivals.iter().copied().find(|&(rival, ..)| rival == settings.algorithm);
        let own = own.filter(|_| graph.has_capacities_or_budgets());
        let chosen = own.unwrap_or((settings.algorithm, Ink::Good, Style::Line));
        let rivals = rivals.iter().copied().filter(|&(rival, ..)| rival != settings.algorithm);
        for (algorithm, ink, style) in rivals.chain([chosen]) {
            let settings_of_run = Settings { algorithm, ..settings.clone() };
            let Ok(run) = settings_of_run.run_in(instance, Detail::Events) else { continue };
            let points = sampled(graph, &run, |total, _| total);
            let total = points.last().map_or(0.0, |&(_, total)| total);
            earned =
                earned.with(format!("{} {}", algorithm.title(), short(total)), ink, style, points);
            if algorithm == settings.algorithm && graph.has_capacities_or_budgets() {
                left = Some(draining(instance, &run, algorithm));
            }
        }
        let bound = lp::value(graph, Bound::New, settings.arrival, &Effort::EXACT);
        if let Some((_, high)) = bound.range() {
            earned = earned.level(format!("LP-new {}", bound.label(1)), Ink::Bad, high);
        }
        Self { earned, left }
    }

    /// The charts, each with the moment marked at which so many arrivals have come.
    pub fn at(&self, arrivals: usize) -> impl Iterator<Item = Chart> {
        let charts = [&self.earned].into_iter().chain(&self.left);
        charts.map(move |chart| chart.clone().marking(arrivals as f64, "now", Ink::Beta))
    }
}

/// What `read` makes of the total earned and the inventory, after evenly spaced numbers of
/// arrivals.
fn sampled<T>(graph: &Graph, run: &Run, read: impl Fn(f64, &Inventory) -> T) -> Vec<(f64, T)> {
    // The optimal policy does not take the arrivals in their order.
    let mut matches: Vec<(usize, EdgeId)> = run.matches().map(|(_, turn, e)| (turn, e)).collect();
    matches.sort();
    let mut matches = matches.into_iter().peekable();
    let (mut inventory, mut total) = (Inventory::new(graph), 0.0);
    let n = run.turns.len();
    let point = |arrivals: usize| {
        while let Some((_, e)) = matches.next_if(|&(turn, _)| turn < arrivals) {
            total += inventory.probe(&graph.edges[e], true);
        }
        (arrivals as f64, read(total, &inventory))
    };
    (0..n).step_by(n.div_ceil(MOST_POINTS).max(1)).chain([n]).map(point).collect()
}

/// The percentage that is left of each budget, or in a graph without budgets of each capacity.
fn draining(instance: &Instance, run: &Run, algorithm: Algorithm) -> Chart {
    let graph = &instance.graph;
    let has_budgets = graph.rules().has(Rule::Budget);
    let limit = |inventory: &Inventory, u: Offline| {
        let left = &inventory.remaining()[u];
        if has_budgets { left.money } else { left.matches }
    };
    let start = Inventory::new(graph);
    let limited: Vec<Offline> = graph.offline().filter(|&u| limit(&start, u).is_finite()).collect();
    let is_summed_up = limited.len() > VERTEX_LINES.len();
    let samples = sampled(graph, run, |_, inventory| {
        let mut percents: Vec<f64> =
            limited.iter().map(|&u| 100.0 * limit(inventory, u) / limit(&start, u)).collect();
        if !is_summed_up {
            return percents;
        }
        percents.sort_by(f64::total_cmp);
        // Each is the least value that this percentage of the vertices does not exceed.
        PERCENTILES.map(|(_, rank)| percents[(rank * percents.len()).div_ceil(100) - 1]).into()
    });
    let names: Vec<String> = if is_summed_up {
        PERCENTILES.map(|(name, _)| name.into()).into()
    } else {
        limited.iter().map(|&u| pretty(instance.offline_id(u))).collect()
    };
    let what = if has_budgets { "budget" } else { "capacity" };
    let mut chart =
        Chart::new(format!("arrivals, under {}", algorithm.title()), format!("% of {what} left"));
    for (at, (name, (ink, style))) in names.into_iter().zip(VERTEX_LINES).enumerate() {
        chart = chart.with(name, ink, style, samples.iter().map(|(x, values)| (*x, values[at])));
    }
    chart
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Rules;
    use crate::run::Frame;
    use crate::testing::{assert_close, example, instances_with};

    fn ends(chart: &Chart) -> Vec<f64> {
        chart.series.iter().map(|series| series.points.last().unwrap().1).collect()
    }

    #[test]
    fn each_line_ends_at_its_run_and_the_level_is_the_lp() {
        let (instance, settings) =
            (example("first-look"), Settings { seed: 891, ..Settings::default() });
        let race = Race::new(&instance, &settings);
        let ends = ends(&race.earned);
        let value = |algorithm| {
            instance
                .run(algorithm, settings.arrival, 891)
                .unwrap()
                .iter()
                .map(|&(_, _, weight)| weight)
                .sum::<f64>()
        };
        assert_eq!(
            ends[..3],
            [Algorithm::Ranking, Algorithm::LpRounding, Algorithm::DpGreedy].map(value)
        );
        assert_close(ends[3], 11.4);
        assert!(race.left.is_none());
    }

    #[test]
    fn under_budgets_the_lines_end_at_what_was_earned_and_at_what_is_left() {
        for instance in instances_with(Rules::of(&[Rule::Budget, Rule::Log]), 30, 4) {
            let (graph, settings) = (&instance.graph, Settings::default());
            let race = Race::new(&instance, &settings);
            let frame = Frame::at(graph, &settings.run(&instance).unwrap(), usize::MAX);
            assert_eq!(ends(&race.earned)[4], frame.value);
            let states = frame.inventory.remaining().iter().zip(&graph.initial);
            let percents = states.map(|(left, start)| 100.0 * left.money / start.money);
            let percents: Vec<f64> = percents.filter(|percent| percent.is_finite()).collect();
            assert_eq!(ends(&race.left.unwrap()), percents);
        }
    }
}
