//! Every kind of interval that probelab prints, against exact values, over many seeds. Each must
//! hold the truth in 95% of them. The graphs are those on which a wrong method misses most: many
//! ties, or a heavy edge that is rare.

use super::*;
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{Measure, estimate};
use crate::analysis::duals::certify;
use crate::experiments::{Family, Generator, Numerator, Preset, Search, Sweep};
use crate::lp::Effort;
use crate::model::{Arrival, Graph, Instance, Quantity};
use crate::testing::{benchmark, example, known};

#[track_caller]
fn assert_covers(kind: &str, seeds: u64, holds: impl Fn(u64) -> bool + Sync + Send) {
    let seeds: Vec<u64> = (0..seeds).collect();
    let misses = crate::analysis::parallel::map(&seeds, |&seed| holds(seed))
        .into_iter()
        .filter(|&own| !own)
        .count();
    assert!(20 * misses <= seeds.len(), "{kind}: {misses} of {} intervals miss", seeds.len());
}

/// An exact answer would prove nothing here.
fn contains(quantity: &Quantity, truth: f64) -> bool {
    assert!(
        matches!(quantity, Quantity::Sampled { .. } | Quantity::Narrowed { .. }),
        "{quantity:?}"
    );
    quantity.range().is_some_and(|(low, high)| low <= truth + 1e-12 && truth <= high + 1e-12)
}

fn tally(graph: &Graph, setup: Setup, seed: u64, trials: std::ops::Range<u32>) -> Tally {
    sample(graph, setup, seed, trials, &mut |_| {}).unwrap()
}

fn complete(side: usize, p: f64) -> Graph {
    let rows: String =
        (0..side * side).map(|at| format!("v{},u{},{p}\n", at / side, at % side)).collect();
    Instance::read(format!("online,offline,p\n{rows}")).unwrap().graph
}

fn greedy() -> Setup {
    Setup::new(Algorithm::DpGreedy, Arrival::Random)
}

#[test]
fn a_sample_mean_of_any_size() {
    let rare = Instance::new(
        Generator { epsilon: 1e-3, ..Generator::new(Family::Example73, 2) }.build().unwrap(),
    );
    for graph in [example("first-look").graph, rare.graph] {
        let truth = known(&graph, greedy()).unwrap();
        for trials in [1, 2, 30, 1_000] {
            assert_covers("mean", 200, |seed| {
                contains(&tally(&graph, greedy(), seed, 0..trials).quantity(), truth)
            });
        }
    }
}

#[test]
fn a_sample_that_is_stopped_as_soon_as_it_misses() {
    let (graph, truth) = (complete(1, 0.5), 0.5);
    assert_covers("open-ended and watched", 100, |seed| {
        let mut so_far = tally(&graph, greedy(), seed, 0..0);
        (0..150).all(|batch| {
            so_far =
                so_far.clone().merged(&tally(&graph, greedy(), seed, 20 * batch..20 * (batch + 1)));
            let (low, high) = so_far.watched(0.05);
            contains(&so_far.clone().open_ended().quantity(), truth)
                && (low..=high).contains(&truth)
        })
    });
}

#[test]
fn the_value_of_a_worst_order_that_was_chosen_from_samples() {
    // Every arrival finds a free neighbour, so every order earns 11 × 0.3.
    let (graph, ranking) = (complete(11, 0.3), Setup::new(Algorithm::Ranking, Arrival::Fixed));
    assert_covers("worst order", 20, |seed| {
        contains(&worst_order(&graph, ranking, seed).unwrap().value, 3.3)
    });
}

#[test]
fn the_ratio_of_two_samples() {
    let graph = example("first-look").graph;
    let truth =
        known(&graph, greedy()).unwrap() / benchmark(&graph, Measure::Prophet, Arrival::Random);
    assert_covers("ratio of samples", 200, |seed| {
        let part = Expectation::from(tally(&graph, greedy(), seed, 0..500));
        let whole = estimate(
            &graph,
            Measure::Prophet,
            Arrival::Random,
            &Effort::EXACT,
            seed + 1_000,
            Some(500),
        );
        let ratio = part.ratio_to(&whole, true).quantity;
        // The proof needs each side at half the risk, which no count of misses could show.
        assert!(ratio.range().unwrap().0 < part.value.over(&whole.value).range().unwrap().0);
        contains(&ratio, truth)
    });
}

#[test]
fn a_benchmark_that_is_narrowed_by_the_best_of_many_samples_and_a_ratio_to_it() {
    // Each policy is optimal, so the best of their means is nearly always too high.
    let (graph, opt) = (complete(3, 0.5), 1.5);
    assert_covers("narrowed", 200, |seed| {
        let policies: Vec<Expectation> =
            (0..17).map(|own| tally(&graph, greedy(), 17 * seed + own, 0..300).into()).collect();
        let narrowed =
            Expectation::from(Quantity::certified(0.5, 2.0)).at_least(&Vec::from_iter(&policies));
        contains(&narrowed.value, opt)
            && contains(&policies[0].ratio_to(&narrowed, true).quantity, 1.0)
    });
}

#[test]
fn an_exact_policy_narrows_a_bracket_and_one_above_it_is_a_fault() {
    let narrowed = |value: f64| {
        Expectation::from(Quantity::certified(50.0, 100.0))
            .at_least(&[&Quantity::exact(value).into()])
            .value
    };
    assert_eq!(narrowed(60.0), Quantity::Bracket { low: 60.0, high: 100.0 });
    assert!(narrowed(100.1).is_fault());
}

#[test]
fn the_points_of_a_sweep() {
    let own = example("first-look");
    for (numerator, against) in [
        (Numerator::Algorithm, Measure::LpNew),
        (Numerator::Algorithm, Measure::Prophet),
        (Numerator::Measure(Measure::Prophet), Measure::LpOld),
    ] {
        let sweep = Sweep { numerator, against, ..Preset::Example43.sweep() };
        let truth = sweep.ratio_at(&own, 3.0).as_exact().unwrap();
        assert_covers("sweep", 100, |seed| {
            contains(&Sweep { seed, trials: Some(300), ..sweep.clone() }.ratio_at(&own, 3.0), truth)
        });
    }
}

#[test]
fn sampled_duals_and_all_their_constraints_at_once() {
    let graph = example("first-look").graph;
    let truth = certify(&graph, greedy(), 0, None).unwrap();
    let value = |quantity: &Quantity| quantity.as_exact().unwrap();
    assert_covers("duals", 100, |seed| {
        let found = certify(&graph, greedy(), seed, Some(500)).unwrap();
        let mut pairs =
            (found.alpha.iter().zip(&truth.alpha)).chain(found.beta.iter().zip(&truth.beta)).chain(
                found
                    .constraint_ratios
                    .iter()
                    .flatten()
                    .zip(truth.constraint_ratios.iter().flatten()),
            );
        pairs.all(|(found, truth)| contains(found, value(truth)))
            && contains(
                &found.min_constraint_ratio().unwrap(),
                value(&truth.min_constraint_ratio().unwrap()),
            )
    });
}

#[test]
fn the_ratio_that_a_search_reports() {
    // Reading the time makes greedy a sampled script, whose exact value is that of GreedyProbe.
    let script = crate::algorithms::script::ScriptSource::new(
        "fn plan(v) { v.time; v.options.best_first(|o| o.w * o.p) }",
    );
    let setup = Setup { script, ..Setup::new(Algorithm::Script, Arrival::Random) };
    assert_covers("search", 20, |seed| {
        let found =
            Search { setup, seed, offline: 2, online: 2, steps: 120, ..Search::conjecture() }
                .run(0, &mut |_| {})
                .unwrap();
        let graph = Instance::new(found.doc).graph;
        let earned = known(&graph, Setup::new(Algorithm::GreedyProbe, Arrival::Random)).unwrap();
        let opt = benchmark(&graph, Measure::Opt, Arrival::Random);
        opt == 0.0 || contains(&found.ratio, earned / opt)
    });
}
