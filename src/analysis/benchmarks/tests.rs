//! Tests of the benchmarks and of the order among them.

use super::*;
use crate::algorithms::*;
use crate::analysis::evaluation::*;
use crate::experiments::*;
use crate::lp::Effort;
use crate::model::{Arrival, EdgeId, F, Graph, Instance, World};
use crate::testing::{assert_at_most, assert_close, benchmark, example, instances, known};

/// The definition, with no memory and no pruning.
fn best_policy(graph: &Graph, open: &[EdgeId], patience: &[usize]) -> f64 {
    let value = |&e: &EdgeId| {
        let edge = graph.edges[e];
        let mut left = patience.to_vec();
        left[edge.v] -= 1;
        let rest = |keep: &dyn Fn(EdgeId) -> bool| {
            best_policy(
                graph,
                &open.iter().copied().filter(|&other| keep(other)).collect::<Vec<_>>(),
                &left,
            )
        };
        edge.p
            * (edge.w
                + rest(&|other| graph.edges[other].u != edge.u && graph.edges[other].v != edge.v))
            + (1.0 - edge.p) * rest(&|other| other != e)
    };
    open.iter().filter(|&&e| patience[graph.edges[e].v] > 0).map(value).fold(0.0, f64::max)
}

fn best_matching(graph: &Graph, edges: &[EdgeId]) -> f64 {
    let Some((&first, rest)) = edges.split_first() else { return 0.0 };
    let edge = graph.edges[first];
    let apart: Vec<_> = rest
        .iter()
        .copied()
        .filter(|&e| graph.edges[e].u != edge.u && graph.edges[e].v != edge.v)
        .collect();
    best_matching(graph, rest).max(edge.w + best_matching(graph, &apart))
}

#[test]
fn opt_and_the_prophet_match_their_definitions() {
    for Instance { graph, .. } in
        instances(150, 3).filter(|instance| instance.graph.edges.len() <= 7)
    {
        assert_close(
            benchmark(&graph, Measure::Opt, Arrival::Fixed),
            best_policy(&graph, &graph.edge_ids().collect::<Vec<_>>(), &graph.patience),
        );
        let outcome = |active: usize| {
            let probability: f64 =
                graph
                    .edge_ids()
                    .map(|e| {
                        if active >> e.0 & 1 == 1 {
                            graph.edges[e].p
                        } else {
                            1.0 - graph.edges[e].p
                        }
                    })
                    .product();
            probability
                * best_matching(
                    &graph,
                    &graph.edge_ids().filter(|e| active >> e.0 & 1 == 1).collect::<Vec<_>>(),
                )
        };
        assert_close(
            benchmark(&graph, Measure::Prophet, Arrival::Fixed),
            (0..1 << graph.edges.len()).map(outcome).sum(),
        );
    }
}

#[test]
fn the_matcher_finds_the_best_matching() {
    let mut matcher = matching::Matcher::default();
    for Instance { graph, .. } in instances(400, 6) {
        assert_close(
            matcher.solve(&graph, graph.online().map(|v| graph.edges_of(v))),
            best_matching(&graph, &graph.edge_ids().collect::<Vec<_>>()),
        );
    }
}

#[test]
fn algorithms_benchmarks_and_bounds_keep_their_order() {
    for Instance { graph, .. } in instances(120, 3) {
        for &arrival in Arrival::ALL {
            let [online, opt, lp, prophet] =
                [Measure::OnlineOpt, Measure::Opt, Measure::LpNew, Measure::Prophet]
                    .map(|name| benchmark(&graph, name, arrival));
            crate::testing::built_in()
                .filter_map(|algorithm| known(&graph, Setup::new(algorithm, arrival)))
                .for_each(|value| assert_at_most(value, online));
            [(online, opt), (opt, lp), (opt, prophet)]
                .into_iter()
                .for_each(|(lower, upper)| assert_at_most(lower, upper));
            if arrival == Arrival::Fixed {
                let fixed_probes = benchmark(&graph, Measure::NonAdaptiveOpt, arrival);
                assert_at_most(fixed_probes, opt);
                // Corollaries B.1 and B.2.
                assert_at_most(
                    if graph.is_vertex_weighted() { F } else { 0.5 } * opt,
                    fixed_probes,
                );
            }
        }
    }
}

#[test]
fn the_optimal_policy_earns_opt() {
    let graph = example("every-bound-differs").graph;
    let value = |seed| {
        let world = World::new(seed);
        Setup::new(Algorithm::Optimal, Arrival::Fixed)
            .play(
                &graph,
                &world,
                &world.arrivals(&graph, Arrival::Fixed, &[]),
                &[],
                crate::run::Detail::Reasons,
            )
            .unwrap()
            .value(&graph)
    };
    assert!(
        ((0..4_000).map(value).sum::<f64>() / 4_000.0
            - benchmark(&graph, Measure::Opt, Arrival::Fixed))
        .abs()
            < 0.2
    );
}

#[test]
fn a_persons_first_choice_is_valued_against_the_online_benchmark() {
    for Instance { graph, .. } in
        instances(80, 4).filter(|instance| !instance.graph.span(crate::model::Online(0)).is_empty())
    {
        let world = World::new(1);
        let run = Setup::new(Algorithm::Manual, Arrival::Fixed)
            .play(
                &graph,
                &world,
                &world.arrivals(&graph, Arrival::Fixed, &[]),
                &[],
                crate::run::Detail::Reasons,
            )
            .unwrap();
        assert_close(
            run.pending().unwrap().best().unwrap(),
            benchmark(&graph, Measure::OnlineOpt, Arrival::Fixed),
        );
    }
}

#[test]
fn past_the_budget_a_benchmark_is_a_bracket_under_lp_new() {
    let graph = Instance::new(Generator::new(Family::Random, 25).build().unwrap()).graph;
    let lp = benchmark(&graph, Measure::LpNew, Arrival::Fixed);
    let crate::Quantity::Bracket { low, high } =
        measure(&graph, Measure::Opt, Arrival::Fixed, &Effort::EXACT)
    else {
        panic!("not a bracket")
    };
    assert_close(high, lp);
    assert_at_most(F * lp, low);
}
