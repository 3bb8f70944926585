//! Tests of the generators, the sweeps and the search.

use super::*;
use crate::algorithms::*;
use crate::analysis::benchmarks::*;
use crate::analysis::evaluation::*;
use crate::model::{Arrival, Instance};
use crate::testing::{assert_close, benchmark, example, known};

#[test]
fn sweeps_tend_to_the_papers_limits() {
    let own = example("first-look");
    for preset in
        [Preset::Example43, Preset::Example44Prophet, Preset::Example44Lp, Preset::Example73]
    {
        let sweep = preset.sweep();
        let last = sweep.ratio_at(&own, *sweep.values.last().unwrap()).value().unwrap();
        assert!((last - preset.limit().0).abs() < 0.004, "{preset:?} ends at {last}");
    }
}

#[test]
fn algorithm_7_on_the_secretary_problem_is_best_near_one_over_e() {
    let sweep = Sweep {
        generator: Some(Generator::new(Family::Secretary, 10)),
        ..Preset::Secretary.sweep()
    };
    let ratio = |tenths: i32| {
        sweep.ratio_at(&example("first-look"), f64::from(tenths) / 10.0).as_exact().unwrap()
    };
    assert_eq!((1..=10).max_by(|&a, &b| ratio(a).total_cmp(&ratio(b))), Some(4));
}

#[test]
fn the_search_finds_the_known_bad_cases() {
    let greedy = Search {
        setup: Setup::new(Algorithm::GreedyProbe, Arrival::Random),
        offline: 5,
        online: 1,
        patience: 5,
        ..Search::conjecture()
    };
    let rounding = Search {
        setup: Setup::new(Algorithm::LpRounding, Arrival::Random),
        weights: Weights::Edge,
        offline: 1,
        online: 2,
        ..Search::conjecture()
    };
    for (search, target) in [(greedy, 0.3), (rounding, 0.55)] {
        let found = (0..8)
            .map(|restart| search.run(restart, &mut |_| {}).unwrap())
            .min_by(|a, b| a.score.total_cmp(&b.score))
            .unwrap();
        let graph = Instance::new(found.doc).graph;
        assert_close(
            found.ratio.as_exact().unwrap(),
            known(&graph, search.setup).unwrap() / benchmark(&graph, Measure::Opt, Arrival::Random),
        );
        assert!(found.score < target, "{}", found.score);
    }
}

#[test]
fn a_sampled_script_is_hunted_and_its_interval_holds_the_exact_ratio() {
    // The last option in listed order, with and without a look at the clock.
    let script = |peek: &str| Setup {
        script: crate::algorithms::script::ScriptSource::new(&format!(
            "fn plan(v) {{ {peek} v.options.extract(-1) }}"
        )),
        ..Setup::new(Algorithm::Script, Arrival::Random)
    };
    let search = Search {
        setup: script("v.time;"),
        offline: 2,
        online: 2,
        steps: 600,
        ..Search::conjecture()
    };
    let found = search.run(0, &mut |_| {}).unwrap();
    let (graph, (low, high)) = (Instance::new(found.doc).graph, found.ratio.range().unwrap());
    let truth =
        known(&graph, script("")).unwrap() / benchmark(&graph, Measure::Opt, Arrival::Random);
    assert_eq!(found.ratio.method(), "sampled");
    assert!(low <= truth && truth <= high && high < 0.3, "{low} {truth} {high}");
}

#[test]
fn the_worst_order_is_proved_when_small_and_says_so_when_not() {
    let setup = Setup::new(Algorithm::StochasticGreedy, Arrival::Fixed);
    for (size, is_proved) in [(4, true), (10, false)] {
        let graph = Instance::new(Generator::new(Family::Triangle, size).build().unwrap()).graph;
        let worst =
            worst_order(&graph.drawn(&graph.online().rev().collect::<Vec<_>>()), setup, 7).unwrap();
        assert_eq!((worst.value.as_exact(), worst.is_proved), (Some(size as f64 / 2.0), is_proved));
    }
}

#[test]
fn random_graphs_have_the_shape_asked_for() {
    let graph = |generator: Generator| Instance::new(generator.build().unwrap()).graph;
    let base = Generator::new(Family::Random, 10);
    assert_eq!(graph(Generator { density: 0.3, ..base }).edges.len(), 30);
    assert!(graph(Generator { uniform: true, ..base }).is_vertex_uniform());
    assert!(
        graph(base).is_vertex_weighted()
            && !graph(Generator { weights: Weights::Edge, ..base }).is_vertex_weighted()
    );
    let edges = graph(Generator { decomposable: true, density: 1.0, ..base }).edges;
    assert_close(edges[0].p * edges[11].p, edges[1].p * edges[10].p);
}
