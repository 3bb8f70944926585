//! Checks the solvers against each other, and against the LPs written out in full.

use super::*;
use crate::display::lp_report::report;
use crate::experiments::{Family, Generator, Weights};
use crate::model::probing::ListOptimizer;
use crate::model::{Document, Instance};
use crate::testing::{
    assert_at_most, assert_close, example, extreme_instances, ill_conditioned_instances, in_full,
    instances,
};

fn optimum(graph: &Graph, bound: Bound, arrival: Arrival) -> f64 {
    let quantity = value(graph, bound, arrival, &Effort::EXACT);
    quantity.as_exact().unwrap_or_else(|| panic!("{bound:?} is {quantity:?} on {graph:?}"))
}

#[test]
fn proposition_5_6_orders_the_bounds() {
    for Instance { graph, .. } in instances(300, 5) {
        let [new, dp, old] =
            [Bound::New, Bound::Dp, Bound::Old].map(|bound| optimum(&graph, bound, Arrival::Fixed));
        assert_at_most(new, dp);
        assert_at_most(dp, old);
        assert_at_most(
            optimum(&graph, Bound::New, Arrival::Iid),
            optimum(&graph, Bound::Old, Arrival::Iid),
        );
        if graph.has_unit_patience() {
            assert_close(new, old);
            assert_close(optimum(&graph, Bound::DualStandard, Arrival::Fixed), old);
        }
    }
}

#[test]
fn uniform_mixed_and_new_agree() {
    for Instance { graph, .. } in instances(200, 5) {
        for arrival in [Arrival::Fixed, Arrival::Iid] {
            let new = optimum(&graph, Bound::New, arrival);
            assert_close(optimum(&graph, Bound::Mixed, arrival), new);
            if graph.is_vertex_uniform() {
                assert_close(optimum(&graph, Bound::Uniform, arrival), new);
            }
        }
    }
}

#[test]
fn generated_columns_and_rows_agree_with_the_lp_in_full() {
    for Instance { graph, .. } in instances(150, 4) {
        for (bound, arrival) in [
            (Bound::New, Arrival::Fixed),
            (Bound::New, Arrival::Iid),
            (Bound::Dp, Arrival::Fixed),
            (Bound::Mixed, Arrival::Iid),
        ] {
            assert_close(optimum(&graph, bound, arrival), in_full(&graph, bound, arrival));
        }
    }
}

#[test]
fn the_lagrangian_agrees_with_the_simplex() {
    for (seed, weights) in (0..12).zip(Weights::ALL.iter().cycle()) {
        let generator = Generator {
            seed,
            weights: *weights,
            density: 0.25,
            patience: 1 + seed as usize % 4,
            ..Generator::new(Family::Random, 40)
        };
        let graph = Instance::new(generator.build().unwrap()).graph;
        let masses = graph.masses(Arrival::Fixed);
        let (simplex, _) = columns::generate(
            &offline_constraints::OfflineConstraints::new(&graph),
            &mut columns::list_program(&graph, &masses),
            &mut ListOptimizer::default(),
        );
        assert_close(optimum(&graph, Bound::New, Arrival::Fixed), simplex.high);
        assert_close(
            optimum(&graph, Bound::Old, Arrival::Fixed),
            in_full(&graph, Bound::Old, Arrival::Fixed),
        );
        let approximate =
            value(&graph, Bound::New, Arrival::Fixed, &Effort { gap: 1e-3, ..Effort::EXACT })
                .range()
                .unwrap();
        assert_at_most(approximate.0, simplex.high);
        assert_at_most(simplex.low, approximate.1);
        assert!(approximate.1 - approximate.0 <= 1e-3 * approximate.1);
    }
}

#[test]
fn extreme_numbers_give_consistent_and_nearly_always_exact_answers() {
    let (mut exact, mut all) = (0, 0);
    for Instance { graph, .. } in extreme_instances(400, 6).chain(extreme_instances(24, 40)) {
        let answers = [Bound::New, Bound::Mixed, Bound::Dp, Bound::Old]
            .map(|bound| value(&graph, bound, Arrival::Fixed, &Effort::EXACT));
        let [new, mixed, dp, old] = answers.each_ref().map(|answer| answer.range().unwrap());
        [(new, mixed), (mixed, new), (new, dp), (dp, old)]
            .iter()
            .for_each(|(lower, upper)| assert_at_most(lower.0, upper.1));
        assert_at_most(graph.edges.iter().map(|edge| edge.gain()).fold(0.0, f64::max), new.1);
        exact += answers.iter().filter(|answer| answer.as_exact().is_some()).count();
        all += answers.len();
    }
    assert!(exact * 100 >= all * 97, "{exact} of {all}");
}

#[test]
fn ill_conditioned_graphs_get_every_bound() {
    let singular = ["a", "b", "c"].map(|name| {
        Instance::read(
            std::fs::read(format!(
                "{}/tests/files/singular/{name}.json",
                env!("CARGO_MANIFEST_DIR")
            ))
            .unwrap(),
        )
    });
    for Instance { graph, .. } in
        ill_conditioned_instances(300, 14).chain(singular.map(Result::unwrap))
    {
        let [new, mixed, old] = [Bound::New, Bound::Mixed, Bound::Old]
            .map(|bound| value(&graph, bound, Arrival::Fixed, &Effort::EXACT).range().unwrap());
        for (low, high) in [new, mixed, old] {
            assert!(high - low <= 1e-5 * high, "{low} to {high} on {graph:?}");
        }
        [(new, mixed), (mixed, new), (new, old)]
            .iter()
            .for_each(|(lower, upper)| assert_at_most(lower.0, upper.1));
        assert_at_most(best_matching(&graph, &crate::model::Edge::gain), new.1);
    }
}

#[test]
fn a_flow_agrees_with_the_lp_in_full_wherever_it_answers() {
    let mut answered = 0;
    for Instance { graph, .. } in instances(400, 4) {
        for arrival in [Arrival::Fixed, Arrival::Iid] {
            let (masses, expected) = (graph.masses(arrival), in_full(&graph, Bound::New, arrival));
            let start = flows::matching(&graph, &masses, &mut ListOptimizer::default()).unwrap();
            assert_at_most(start.low, expected);
            assert_at_most(expected, start.high);
            if let Some(flow) = flows::optimum(&graph, &masses, &mut ListOptimizer::default()) {
                assert_close(flow.low, expected);
                assert_close(flow.high, expected);
                answered += 1;
            }
        }
    }
    assert!(answered >= 200, "{answered}");
}

#[test]
fn the_best_matching_is_the_best_of_all() {
    fn tried(graph: &Graph, v: usize, taken: u32) -> f64 {
        let Some(own) = graph.online().nth(v) else { return 0.0 };
        let available = graph.star(own).edges.iter().filter(|edge| taken >> edge.u.0 & 1 == 0);
        available
            .map(|edge| edge.gain() + tried(graph, v + 1, taken | 1 << edge.u.0))
            .fold(tried(graph, v + 1, taken), f64::max)
    }
    for Instance { graph, .. } in instances(200, 6).chain(ill_conditioned_instances(200, 6)) {
        assert_close(best_matching(&graph, &crate::model::Edge::gain), tried(&graph, 0, 0));
    }
}

/// Online vertex v has the `width` offline vertices up to v. Without `p`, the edges' probabilities
/// differ.
fn band(size: usize, width: usize, p: Option<f64>, patience: usize, is_backwards: bool) -> Graph {
    let edge = |(u, v): (usize, usize)| {
        format!(
            "v{v},u{u},{},{patience}\n",
            p.unwrap_or(((u * 37 + v * 61) % 100 + 1) as f64 / 100.0)
        )
    };
    let mut lines: Vec<String> = (0..size)
        .flat_map(|v| ((v + 1).saturating_sub(width)..=v).map(move |u| (u, v)))
        .map(edge)
        .collect();
    if is_backwards {
        lines.reverse();
    }
    Instance::read("online,offline,p,patience\n".to_owned() + &lines.concat()).unwrap().graph
}

#[test]
fn paths_bands_and_triangles_are_exact_in_both_orders() {
    let shapes = [
        (3_000, 2, Some(1.0), 1),
        (200, 200, Some(1.0), 1),
        (120, 120, Some(0.9), 2),
        (600, 5, Some(0.99), 2),
    ];
    for (size, width, p, patience) in
        shapes.into_iter().chain([(600, 2, None, 1), (500, 6, None, 2)])
    {
        for bound in [Bound::New, Bound::Old] {
            let [listed, backwards] = [false, true].map(|order| {
                optimum(&band(size, width, p, patience, order), bound, Arrival::Fixed)
            });
            assert_close(listed, backwards);
            if p == Some(1.0) {
                assert_close(listed, size as f64);
            }
        }
    }
}

#[test]
fn empty_sides_are_worth_nothing() {
    let full = example("first-look").doc;
    for doc in [
        Document::default(),
        Document { offline: full.offline.clone(), ..Document::default() },
        Document { online: full.online, ..Document::default() },
    ] {
        let graph = Instance::new(doc).graph;
        Bound::ALL
            .iter()
            .for_each(|&bound| assert_eq!(optimum(&graph, bound, Arrival::Random), 0.0));
    }
}

#[test]
fn the_certificate_rejects_what_is_not_feasible() {
    let graph = example("first-look").graph;
    let masses = graph.masses(Arrival::Fixed);
    let first_edges = |probability: f64| {
        graph
            .online()
            .map(|v| vec![List { edges: graph.edges_of(v).take(1).collect(), probability }])
            .collect::<Vec<_>>()
    };
    assert!(certificate::lower(&graph, &masses, &first_edges(0.5)).is_ok());
    assert!(certificate::lower(&graph, &masses, &first_edges(1.0)).is_err());
    let too_long = graph
        .online()
        .map(|v| vec![List { edges: graph.edges_of(v).collect(), probability: 0.1 }])
        .collect::<Vec<_>>();
    assert!(certificate::lower(&graph, &masses, &too_long).is_err());
    let duals =
        [-1.0, 0.0, 0.0, 0.0].map(|capacity| OfflineDuals { capacity, ..Default::default() });
    assert!(certificate::upper(&graph, &masses, &duals).is_err());
}

#[test]
fn a_report_shows_complementary_slackness() {
    for Instance { graph, .. } in instances(60, 4) {
        for &bound in
            Bound::ALL.iter().filter(|&&bound| undefined(&graph, bound, Arrival::Fixed).is_none())
        {
            let shown = report(
                &graph,
                bound,
                Arrival::Fixed,
                &solve(&graph, bound, Arrival::Fixed, &Effort::EXACT).unwrap(),
            );
            assert!(
                shown
                    .constraints
                    .iter()
                    .chain(&shown.variables)
                    .all(|line| line.slack >= 0.0 && line.slack * line.amount < 1e-6)
            );
            assert_close(
                graph.edges.iter().zip(&shown.probes).map(|(edge, x)| edge.gain() * x).sum(),
                shown.dual_objective,
            );
        }
    }
}

#[test]
fn an_lp_too_large_to_write_says_how_large() {
    let refusal =
        written_out(&example("example-4-4-large").graph, Bound::New, Arrival::Fixed).unwrap_err();
    assert!(refusal.to_string().contains("2.2e34 variables"), "{refusal}");
}
