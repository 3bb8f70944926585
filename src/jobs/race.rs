//! The weight matched so far by several algorithms, on the same arrivals and edge states.

use crate::algorithms::Algorithm;
use crate::display::figures::{Chart, Ink, Style};
use crate::formats::settings::Settings;
use crate::lp::{self, Bound, Effort};
use crate::model::{Instance, short};

const RIVALS: [(Algorithm, Ink, Style); 3] = [
    (Algorithm::DpGreedy, Ink::Text, Style::Line),
    (Algorithm::Ranking, Ink::Faint, Style::Dashed),
    (Algorithm::LpRounding, Ink::Flow, Style::Line),
];
const MOST_POINTS: usize = 120;

/// One curve for the chosen algorithm and one for each of [`RIVALS`], under the level of LP-new. An
/// algorithm that refuses the graph is left out.
pub(crate) fn chart(instance: &Instance, settings: &Settings) -> Chart {
    let graph = &instance.graph;
    let mut chart = Chart::new("arrivals", "weight so far");
    let n = graph.arrival_count(settings.arrival);
    let rivals = RIVALS.into_iter().filter(|&(rival, ..)| rival != settings.algorithm);
    for (algorithm, ink, style) in rivals.chain([(settings.algorithm, Ink::Good, Style::Line)]) {
        let Ok(run) = (Settings { algorithm, ..settings.clone() }).run(instance) else { continue };
        let mut sums = vec![0.0; n + 1];
        for (_, turn, e) in run.matches() {
            sums[turn + 1] += graph.edges[e].w;
        }
        for at in 1..=n {
            sums[at] += sums[at - 1];
        }
        let points = (0..n)
            .step_by(n.div_ceil(MOST_POINTS).max(1))
            .chain([n])
            .map(|at| (at as f64, sums[at]));
        let label = format!("{} {}", algorithm.title(), short(sums[n]));
        chart = chart.with(label, ink, style, points);
    }
    let bound = lp::value(graph, Bound::New, settings.arrival, &Effort::EXACT);
    match bound.range() {
        Some((_, high)) => chart.level(format!("LP-new {}", bound.label(1)), Ink::Bad, high),
        None => chart,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_ends_at_its_run_and_the_level_is_the_lp() {
        let (instance, settings) =
            (crate::testing::example("first-look"), Settings { seed: 891, ..Settings::default() });
        let ends: Vec<f64> = chart(&instance, &settings)
            .series
            .iter()
            .map(|series| series.points.last().unwrap().1)
            .collect();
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
        crate::testing::assert_close(ends[3], 11.4);
    }
}
