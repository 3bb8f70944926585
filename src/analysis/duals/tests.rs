//! Tests of the charging and of the expected dual solutions.

use super::*;
use crate::algorithms::*;
use crate::model::{Arrival, F, Graph, Offline, Online, World};
use crate::run::record;
use crate::testing::{assert_at_most, assert_close, example, instances, known};
use charging::{breach_of_monotonicity, charges, critical_time, g, totals, without};

fn vertex_weighted(count: u64) -> impl Iterator<Item = Graph> {
    instances(count, 5).map(|instance| instance.graph).filter(Graph::is_vertex_weighted)
}

/// (4.8) and (4.9) for Algorithm 1, and (4.27) and (4.28) for Algorithm 2.
#[test]
fn the_charging_adds_up_and_the_coupling_holds_run_by_run() {
    for (seed, graph) in (0..).zip(vertex_weighted(900)) {
        for algorithm in [Algorithm::StochasticGreedy, Algorithm::GreedyProbe, Algorithm::DpGreedy]
        {
            let world = World::new(seed);
            let run = record(
                &graph,
                Setup::new(algorithm, Arrival::Random),
                &world,
                &world.arrivals(&graph, Arrival::Random, &[]),
            )
            .unwrap();
            let (alpha, beta) = totals(&graph, &charges(&graph, &run), usize::MAX);
            assert_close(run.value(&graph), F * alpha.iter().chain(&beta).sum::<f64>());
            for edge in graph.edges.iter().filter(|_| algorithm != Algorithm::DpGreedy) {
                let less =
                    without(&graph, Setup::new(algorithm, Arrival::Random), &run, &world, edge.v)
                        .unwrap();
                assert_eq!(breach_of_monotonicity(&graph, &run, &less), None);
                assert_at_most(
                    edge.w * (1.0 - g(critical_time(&graph, &less, edge.u))) / F,
                    alpha[edge.u],
                );
            }
        }
    }
}

#[test]
fn dp_greedy_can_break_monotonicity() {
    let graph = example("dp-greedy-breaks-the-charging").graph;
    let breach = |seed| {
        let world = World::new(seed);
        let run = record(
            &graph,
            Setup::new(Algorithm::DpGreedy, Arrival::Random),
            &world,
            &world.arrivals(&graph, Arrival::Random, &[]),
        )
        .unwrap();
        breach_of_monotonicity(
            &graph,
            &run,
            &without(
                &graph,
                Setup::new(Algorithm::DpGreedy, Arrival::Random),
                &run,
                &world,
                Online(1),
            )
            .unwrap(),
        )
    };
    assert!((0..20).filter_map(breach).any(|(_, u)| u == Offline(0)));
    assert_eq!(
        certify(&graph, Setup::new(Algorithm::DpGreedy, Arrival::Random), 7, None)
            .unwrap()
            .is_feasible(),
        Some(false)
    );
}

#[test]
fn lemmas_4_2_and_4_8_give_feasible_duals_that_pay_for_the_matching() {
    for graph in vertex_weighted(400).filter(|graph| theorem_4_6_case(graph).is_some()) {
        for algorithm in [Algorithm::StochasticGreedy, Algorithm::GreedyProbe, Algorithm::DpGreedy]
            .into_iter()
            .skip(usize::from(!graph.has_unit_patience()))
        {
            let found = certify(&graph, Setup::new(algorithm, Arrival::Random), 7, None).unwrap();
            assert_eq!(found.is_feasible(), Some(true), "{algorithm:?} on {graph:?}");
            assert_close(
                F * found
                    .alpha
                    .iter()
                    .chain(&found.beta)
                    .map(|dual| dual.as_exact().unwrap())
                    .sum::<f64>(),
                known(&graph, Setup::new(algorithm, Arrival::Random)).unwrap(),
            );
        }
    }
}

#[test]
fn sampled_duals_enclose_the_exact_ones() {
    for (name, algorithm) in
        [("first-look", Algorithm::StochasticGreedy), ("every-bound-differs", Algorithm::DpGreedy)]
    {
        let graph = example(name).graph;
        let [exact, sampled] = [None, Some(20_000)]
            .map(|trials| {
                certify(&graph, Setup::new(algorithm, Arrival::Random), 7, trials).unwrap()
            })
            .map(|found| {
                [found.alpha, found.beta, found.constraint_ratios.into_iter().flatten().collect()]
                    .concat()
            });
        for (exact, sampled) in exact.iter().zip(sampled) {
            let (low, high) = sampled.range().unwrap();
            assert!(
                (low..=high).contains(&exact.as_exact().unwrap()) && high - low < 0.2,
                "{exact:?} {sampled:?}"
            );
        }
    }
}

#[test]
fn the_provable_ratio_is_the_worst_share_and_never_above_the_papers() {
    for &curve in Curve::ALL {
        let (least, _, most) = curve.parameters();
        for k in (0..=20).map(|at| least + (most - least) * f64::from(at) / 20.0) {
            let mut area = 0.0;
            let share = |at: i32| {
                let here = 1.0 - curve.at(k, f64::from(at) / 1e4) + area;
                area += curve.at(k, (f64::from(at) + 0.5) / 1e4) / 1e4;
                here
            };
            let worst = (0..10_000).map(share).fold(1.0, f64::min).min(area);
            assert!(
                (worst - curve.provable_ratio(k)).abs() < 1e-3 && worst < F + 1e-6,
                "{curve:?} {k}"
            );
        }
    }
}
