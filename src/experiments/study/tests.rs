//! Differences and summaries against exact values.

use super::*;
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::evaluation::paired::difference;
use crate::experiments::{Family, Generator};
use crate::model::Instance;
use crate::testing::{assert_close, benchmark, example, known};

const GREEDY: [Algorithm; 3] =
    [Algorithm::DpGreedy, Algorithm::GreedyProbe, Algorithm::StochasticGreedy];

fn random(size: usize, seed: u64) -> Graph {
    let generator = Generator { seed, ..Generator::new(Family::Random, size) };
    Instance::new(generator.build().unwrap()).graph
}

fn setup(algorithm: Algorithm) -> Setup {
    Setup::new(algorithm, Arrival::Random)
}

fn study(graphs: &[Graph], algorithms: &[Algorithm], against: Measure, draws: Draws) -> Study {
    let names = algorithms.iter().map(|algorithm| algorithm.name().into()).collect();
    let entrant = |&algorithm: &Algorithm| Entrant {
        algorithm: AnySetup::BuiltIn(setup(algorithm)),
        trials: draws.trials,
        how_to_ask: String::new(),
    };
    let entrants: Vec<_> = algorithms.iter().map(entrant).collect();
    let mut study = Study::new(names, 0, against);
    for (at, graph) in graphs.iter().enumerate() {
        study.add(format!("graph {at}"), graph, &entrants, draws, &|_, _| {});
    }
    study
}

fn draws(seed: u64, trials: Option<u32>) -> Draws {
    Draws { arrival: Arrival::Random, seed, trials }
}

fn holds(quantity: &Quantity, truth: f64) -> bool {
    quantity.range().is_some_and(|(low, high)| low - 1e-12 <= truth && truth <= high + 1e-12)
}

fn width(quantity: &Quantity) -> f64 {
    quantity.range().map(|(low, high)| high - low).unwrap()
}

fn exact_ratios(graphs: &[Graph], algorithm: Algorithm, against: Measure) -> Vec<f64> {
    let ratio = |graph| {
        known(graph, setup(algorithm)).unwrap() / benchmark(graph, against, Arrival::Random)
    };
    graphs.iter().map(ratio).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn exact_values_give_an_exact_summary() {
    let graphs: Vec<Graph> = (0..6).map(|seed| random(4, seed)).collect();
    let summaries = study(&graphs, &GREEDY, Measure::Opt, draws(7, None)).summaries();
    let [baseline, own] = [0, 2].map(|at| exact_ratios(&graphs, GREEDY[at], Measure::Opt));
    let (summary, exact) = (&summaries[2], |ratio: &Ratio| ratio.quantity.as_exact().unwrap());
    assert_close(exact(&summary.mean), mean(&own));
    let worst = (0..6).min_by(|&a, &b| own[a].total_cmp(&own[b])).unwrap();
    assert_close(exact(&summary.worst), own[worst]);
    assert_eq!(summary.worst_graph, Some(format!("graph {worst}")));
    let squares: Vec<f64> = own.iter().map(|ratio| ratio * ratio).collect();
    let variance = (mean(&squares) - mean(&own).powi(2)) * 6.0 / 5.0;
    assert_close(summary.deviation.unwrap(), variance.sqrt());
    let difference = summary.difference.as_ref().unwrap().as_exact().unwrap();
    assert_close(difference, mean(&own) - mean(&baseline));
    let lower = own.iter().zip(&baseline).filter(|(own, other)| **own < **other - 1e-6).count();
    assert!(lower > 0 && summary.verdicts[Verdict::Lower as usize] == lower);
    assert!(summaries[0].difference.is_none());
}

/// The graphs share their ids, and so their draws. The last has a heavy edge that is rare.
#[test]
fn the_intervals_of_a_study_hold_the_exact_values_in_95_percent_of_the_seeds() {
    let rare = "online,offline,p,weight,patience\na,x,0.002,900,2\na,y,0.9,2,2\nb,y,1,1,1";
    let graphs = [random(4, 1), random(4, 2), random(4, 2), Instance::read(rare).unwrap().graph];
    let value = |at: usize| known(&graphs[3], setup(GREEDY[at])).unwrap();
    for against in [Measure::LpNew, Measure::Prophet] {
        let truths = GREEDY.map(|algorithm| exact_ratios(&graphs, algorithm, against));
        let mut misses = [0; 4];
        for seed in 0..40 {
            let study = study(&graphs, &GREEDY, against, draws(seed, Some(400)));
            let summaries = study.summaries();
            let in_mean = |at: usize| {
                let truth = mean(&truths[at]) - mean(&truths[0]);
                against == Measure::Prophet
                    || holds(summaries[at].difference.as_ref().unwrap(), truth)
            };
            let on_rare = |at: usize| {
                let difference = study.graphs[3].algorithms[at].difference.as_ref().unwrap();
                holds(difference, value(at) - value(0))
            };
            let least = truths[2].iter().copied().fold(1.0, f64::min);
            let checks = [
                in_mean(1) && in_mean(2),
                on_rare(1) && on_rare(2),
                holds(&summaries[2].mean.quantity, mean(&truths[2])),
                holds(&summaries[2].worst.quantity, least),
            ];
            for (count, has_held) in misses.iter_mut().zip(checks) {
                *count += usize::from(!has_held);
            }
        }
        assert!(misses.iter().all(|&count| count <= 2), "{misses:?}");
    }
}

#[test]
fn pairing_tells_apart_similar_algorithms_whose_own_intervals_overlap() {
    // The second arrival seldom has a choice, and only then do the two differ.
    let rows: String = (0..6).map(|at| format!("v{at},u{at},0.5,2,1\n")).collect();
    let file = format!("online,offline,p,weight,patience\n{rows}a,x,0.98,1,2\na,y,0.01,2,2");
    let graph = Instance::read(file).unwrap().graph;
    let study =
        study(std::slice::from_ref(&graph), &GREEDY[..2], Measure::LpNew, draws(7, Some(50_000)));
    let [first, second] = [0, 1].map(|at| &study.graphs[0].algorithms[at]);
    let paired = second.difference.as_ref().unwrap();
    let [truth, other] = [1, 0].map(|at| known(&graph, setup(GREEDY[at])).unwrap());
    assert!(holds(paired, truth - other));
    assert_eq!(Verdict::of(paired), Some(Verdict::Lower));
    let (first, second) = (&first.expected.value, &second.expected.value);
    assert!(first.range().unwrap().0 < second.range().unwrap().1, "they overlap");
    assert!(10.0 * width(paired) < width(first) + width(second));
}

#[test]
fn the_page_finds_the_same_differences_one_at_a_time() {
    // Of these, the first two are exact, the next two are sampled, and OPT cannot be sampled.
    let algorithms =
        [GREEDY[0], GREEDY[2], Algorithm::MinDegree, Algorithm::Ranking, Algorithm::Optimal];
    let graph = example("first-look").graph;
    for baseline in [0, 2] {
        let mut order = algorithms;
        order.swap(0, baseline);
        let study = study(std::slice::from_ref(&graph), &order, Measure::LpNew, draws(7, None));
        let results = &study.graphs[0].algorithms;
        for at in 1..order.len() {
            let values = [at, 0].map(|at| results[at].expected.value.clone());
            let apart = values[0].value().unwrap() - values[1].value().unwrap();
            let alone = difference(&graph, [order[at], order[0]].map(setup), values, 7, 4, 1);
            assert_eq!(Some(&alone), results[at].difference.as_ref());
            assert!((alone.value().unwrap() - apart).abs() <= width(&alone) + 1e-9);
        }
    }
}

#[test]
fn a_bracket_gives_ranges_and_a_graph_without_a_ratio_is_not_counted() {
    let graphs = [random(12, 1), Instance::new(Default::default()).graph];
    let algorithms = [GREEDY[0], Algorithm::TwoSuggested, Algorithm::Optimal];
    let summaries = study(&graphs, &algorithms, Measure::Opt, draws(7, Some(200))).summaries();
    assert_eq!((summaries[0].graphs, summaries[0].mean.point()), (1, None));
    assert_eq!((summaries[1].graphs, summaries[1].mean.quantity.value()), (0, None));
    assert!(matches!(summaries[2].difference, Some(Quantity::Narrowed { .. })));
}
