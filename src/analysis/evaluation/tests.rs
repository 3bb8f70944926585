//! Tests of exact and sampled expected values.

use super::*;
use crate::algorithms::*;
use crate::analysis::benchmarks::Measure;
use crate::experiments::*;
use crate::model::{Arrival, Instance};
use crate::testing::{assert_at_most, assert_close, benchmark, example, instances, known};

#[test]
fn every_guarantee_holds_exactly() {
    let mut checked = std::collections::BTreeSet::new();
    for Instance { graph, .. } in instances(200, 4) {
        for setup in crate::testing::built_in().flat_map(|algorithm| {
            Arrival::ALL.iter().map(move |&arrival| Setup::new(algorithm, arrival))
        }) {
            let promise = guarantee(&graph, setup);
            if let Some((ratio, value)) =
                promise.ratio.and_then(|ratio| Some((ratio, known(&graph, setup)?)))
            {
                assert_at_most(ratio * benchmark(&graph, promise.against, setup.arrival), value);
                checked.insert(promise.headline.split(':').next().unwrap().to_owned());
            }
        }
    }
    for theorem in ["4.1", "4.6", "6.2", "7.1", "7.2", "8.6"] {
        assert!(checked.contains(&format!("Theorem {theorem} applies")), "{theorem}");
    }
}

#[test]
fn under_iid_arrivals_dp_greedy_closes_a_share_of_the_gap_to_lp_new_in_each_round() {
    let (setup, mut checked) = (Setup::new(Algorithm::DpGreedy, Arrival::Iid), 0);
    for Instance { graph, .. } in instances(400, 4).filter(|own| own.graph.is_vertex_weighted()) {
        let (promise, rounds) = (guarantee(&graph, setup), graph.rounds.max(1) as f64);
        assert_eq!((promise.ratio, promise.against), (Some(crate::model::F), Measure::LpNew));
        let share = 1.0 - (1.0 - 1.0 / rounds).powf(rounds);
        assert_at_most(
            share * benchmark(&graph, Measure::LpNew, Arrival::Iid),
            known(&graph, setup).unwrap(),
        );
        checked += usize::from(crate::algorithms::theorem_4_6_case(&graph).is_none());
    }
    assert!(checked >= 25);
}

#[test]
fn exact_values_agree_with_played_runs() {
    for Instance { graph, .. } in instances(24, 4) {
        for setup in crate::testing::built_in().flat_map(|algorithm| {
            Arrival::ALL.iter().map(move |&arrival| Setup::new(algorithm, arrival))
        }) {
            for setup in [setup, Setup { mixed: true, ..setup }]
                .into_iter()
                .filter(|setup| *setup == setup.normalized())
            {
                let Some(value) = known(&graph, setup) else { continue };
                let (low, high) = sample(&graph, setup, 1, 0..10_000, &mut |_| {})
                    .unwrap()
                    .quantity()
                    .range()
                    .unwrap();
                // Hundreds of intervals are checked, so each is widened from 95% to about six
                // standard errors.
                assert!(
                    (value - (low + high) / 2.0).abs() <= high - low + 1e-9,
                    "{setup:?}: {value} is outside {low} to {high}"
                );
            }
        }
    }
}

#[test]
fn intervals_cover_at_their_stated_rate_even_when_a_heavy_edge_is_rare() {
    let rare = Instance::new(
        Generator { epsilon: 1e-4, ..Generator::new(Family::Example73, 2) }.build().unwrap(),
    );
    for graph in [example("first-look").graph, rare.graph] {
        let setup = Setup::new(Algorithm::LpRounding, Arrival::Random);
        let value = known(&graph, setup).unwrap();
        let constraint_ratios = |&seed: &u64| {
            sample(&graph, setup, seed, 0..10_000, &mut |_| {})
                .unwrap()
                .quantity()
                .range()
                .is_some_and(|(low, high)| low <= value && value <= high)
        };
        assert!((0..100).filter(constraint_ratios).count() >= 95);
    }
}

#[test]
fn a_slow_sample_is_made_only_when_asked_for() {
    let generator =
        Generator { density: 0.2, weights: Weights::Edge, ..Generator::new(Family::Random, 120) };
    let (graph, setup) = (
        Instance::new(generator.build().unwrap()).graph,
        Setup::new(Algorithm::Secretary, Arrival::Iid),
    );
    assert!(
        expectation_in_reach(&graph, setup, 7, None, "Ask.")
            .value
            .provenance()
            .ends_with("slow on this graph. Ask.")
    );
    let sparse = Instance::new(
        Generator { density: 0.05, ..Generator::new(Family::Random, 100) }.build().unwrap(),
    )
    .graph;
    assert!(!is_in_reach(&sparse, Setup::new(Algorithm::Secretary, Arrival::Random)));
    assert_eq!(expectation_in_reach(&graph, setup, 7, Some(1), "Ask.").value.method(), "sampled");
}

#[test]
fn a_sample_is_the_same_however_it_is_split() {
    let (graph, subject) =
        (example("edge-weights").graph, Setup::new(Algorithm::Secretary, Arrival::Iid));
    let in_parts = |parts| {
        crate::analysis::parallel::split(500, parts)
            .into_iter()
            .map(|part| sample(&graph, subject, 5, part, &mut |_| {}).unwrap())
            .reduce(|a, b| a.merged(&b))
    };
    assert_eq!(in_parts(1), in_parts(7));
}

#[test]
fn lemma_6_3_is_met_exactly_by_the_secretary_problem() {
    let graph = Instance::new(Generator::new(Family::Secretary, 8).build().unwrap()).graph;
    let profile = secretary_profile(
        &graph,
        Arrival::Random,
        Setup::DEFAULT_PASS,
        false,
        &mut WorkBudget::standard(),
    )
    .unwrap();
    (1..=8).for_each(|t| assert_close(profile.available[t - 1][0], available_bound(3, t)));
}
