//! Properties that every algorithm must have, and the lemmas behind the rounding algorithms.

mod baselines;

use super::*;
use crate::lp::{self, Bound, Effort};
use crate::model::{Arrival, EdgeId, Graph, Instance, Online, RandomSource, World};
use crate::run::{Playable, *};
use crate::testing::{example, instances, run};
use std::collections::{BTreeMap, BTreeSet};

fn setups() -> impl Iterator<Item = Setup> {
    let plain = crate::testing::built_in().flat_map(|algorithm| {
        Arrival::ALL.iter().map(move |&arrival| Setup::new(algorithm, arrival))
    });
    plain
        .flat_map(|setup| {
            [setup, Setup { mixed: true, ..setup }]
                .into_iter()
                .take(1 + usize::from(setup.algorithm.definition().extras.has_forms))
        })
        .filter(|setup| setup.undefined().is_none())
}

#[test]
fn every_run_is_a_matching_of_active_probed_edges_within_patience() {
    for (seed, Instance { graph, .. }) in (0..).zip(instances(150, 5)) {
        for setup in setups() {
            let run = run(&graph, setup, seed);
            let (mut taken, mut probed, mut ended) =
                (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
            for &Event { turn, step } in &run.events {
                let Step::Probe(e, outcome) = step else { continue };
                let (edge, arriver) = (graph.edges[e], run.turns[turn].arriver);
                assert!(edge.v == arriver.v && probed.insert((turn, e)) && !ended.contains(&turn));
                assert!(
                    run.events
                        .iter()
                        .filter(|event| event.turn == turn && event.step.is_trial())
                        .count()
                        <= graph.patience[edge.v]
                );
                let active = World::new(seed).is_active(&graph, &edge, arriver.copy);
                ended.extend(active.then_some(turn));
                assert_eq!(
                    outcome,
                    if !active {
                        Outcome::Inactive
                    } else if taken.insert(edge.u) {
                        Outcome::Matched
                    } else {
                        Outcome::Blocked
                    }
                );
            }
        }
    }
}

#[test]
fn the_non_adaptive_form_returns_the_same_matching() {
    for (seed, Instance { graph, .. }) in (0..).zip(instances(150, 5)) {
        for setup in setups().filter(|setup| setup.algorithm.definition().extras.has_forms) {
            let matching = |setup| {
                run(&graph, setup, seed).matches().map(|(_, turn, e)| (turn, e)).collect::<Vec<_>>()
            };
            assert_eq!(matching(setup), matching(Setup { non_adaptive: true, ..setup }));
        }
    }
}

#[test]
fn algorithm_7_solves_the_same_lp_for_every_order_of_a_set() {
    for Instance { graph, .. } in instances(60, 4) {
        let mut solutions = BTreeMap::new();
        for seed in 0..30 {
            let run = run(
                &graph,
                Setup { pass: 0.0, ..Setup::new(Algorithm::Secretary, Arrival::Random) },
                seed,
            );
            for (at, turn) in run.turns.iter().enumerate() {
                let set: BTreeSet<Online> =
                    run.turns[..=at].iter().map(|turn| turn.arriver.v).collect();
                let solution = turn.state.get::<crate::run::LpNote>().unwrap();
                assert_eq!(*solutions.entry(set).or_insert(solution.clone()), solution);
            }
        }
    }
}

const DRAWS: u32 = 4_000;

#[track_caller]
fn assert_frequency(count: u32, of: u32, probability: f64) {
    let (n, spread) = (f64::from(of), (probability * (1.0 - probability)).max(0.0));
    assert!(
        (f64::from(count) - n * probability).abs() <= 5.0 * (n * spread).sqrt() + 2.0,
        "{count} of {of} at chance {probability}"
    );
}

#[test]
fn lemma_5_10_each_prefix_is_drawn_with_its_chance() {
    for Instance { graph, .. } in instances(30, 4) {
        let guide = LpGuide::solve(&graph, &graph.masses(Arrival::Fixed), false).unwrap();
        for lists in guide.shares.iter().map(|share| &share.lists) {
            let draw = |at: u32| {
                let mut plan = Vec::new();
                vertex_round(lists, RandomSource::default().at(at.into()), &mut plan);
                plan.into_iter().filter_map(Trial::edge).collect::<Vec<_>>()
            };
            let draws: Vec<_> = (0..DRAWS).map(draw).collect();
            for prefix in lists
                .iter()
                .flat_map(|list| (1..=list.edges.len()).map(|length| &list.edges[..length]))
            {
                let probability = lists
                    .iter()
                    .filter(|list| list.edges.starts_with(prefix))
                    .map(|list| list.probability)
                    .sum();
                assert_frequency(
                    draws.iter().filter(|drawn| drawn.starts_with(prefix)).count() as u32,
                    DRAWS,
                    probability,
                );
            }
        }
    }
}

/// Lemma 5.11 with lists, Lemma 5.14 with dependent rounding, and Lemma 8.5 under i.i.d. arrivals.
#[test]
fn an_arrival_commits_to_each_edge_with_the_chance_that_the_lp_says() {
    let mut roundings = 0;
    for Instance { graph, .. } in
        instances(24, 4).chain([example("example-4-4"), example("known-types")])
    {
        for setup in setups().filter(|setup| {
            setup.algorithm == Algorithm::LpRounding && setup.arrival != Arrival::Random
        }) {
            let masses = graph.masses(setup.arrival);
            let z = LpGuide::solve(&graph, &masses, setup.mixed).unwrap().z(&graph);
            let worth =
                graph.edges.iter().zip(&z).map(|(edge, z)| masses[edge.v] * edge.w * z).sum();
            crate::testing::assert_close(
                worth,
                lp::value(&graph, Bound::New, setup.arrival, &Effort::EXACT).as_exact().unwrap(),
            );
            let (mut commits, mut arrivals) = (vec![0; z.len()], vec![0; graph.online_count()]);
            let mut runner = Runner::new(&graph, setup).unwrap();
            for world in (0..DRAWS).map(|trial| World::new(3).trial(trial)) {
                let run =
                    runner.record(&world, &world.arrivals(&graph, setup.arrival, &[])).unwrap();
                run.turns.iter().for_each(|turn| arrivals[turn.arriver.v] += 1);
                for event in &run.events {
                    match event.step {
                        Step::Probe(e, Outcome::Matched | Outcome::Blocked) => commits[e] += 1,
                        Step::Round(_) => roundings += 1,
                        _ => {}
                    }
                }
            }
            graph
                .edge_ids()
                .for_each(|e| assert_frequency(commits[e], arrivals[graph.edges[e].v], z[e]));
        }
    }
    assert!(roundings > 1_000);
}

#[test]
fn ties_within_rounding_go_to_the_first_listed() {
    let instance = Instance::read("online,offline,p,weight\nv,a,0.6,4\nv,b,0.8,3").unwrap();
    let plan = &run(&instance.graph, Setup::new(Algorithm::StochasticGreedy, Arrival::Fixed), 0)
        .turns[0]
        .plan;
    assert_eq!(plan, &[Trial::Probe(EdgeId(0))]);
}

#[test]
fn with_sure_edges_ranking_takes_the_free_neighbour_of_lowest_rank() {
    for (seed, Instance { mut doc, .. }) in instances(120, 19).enumerate() {
        doc.edges
            .iter_mut()
            .for_each(|edge| (edge.p, edge.weight) = (1.0.into(), Some(1.0.into())));
        doc.online.iter_mut().for_each(|vertex| vertex.patience = None);
        let (graph, world) = (Instance::new(doc).graph, World::new(seed as u64));
        let (setup, arrivals) = (
            Setup::new(Algorithm::Ranking, Arrival::Iid),
            world.arrivals(&graph, Arrival::Iid, &[]),
        );
        let run = record(&graph, setup, &world, &arrivals).unwrap();
        let mut wanted: Vec<EdgeId> = Vec::new();
        for arriver in &arrivals {
            let is_available =
                |e: &EdgeId| wanted.iter().all(|&made| graph.edges[made].u != graph.edges[*e].u);
            let rank = |e: &EdgeId| run.ranks()[graph.edges[*e].u];
            let lowest = graph
                .edges_of(arriver.v)
                .filter(is_available)
                .min_by(|a, b| rank(a).total_cmp(&rank(b)));
            wanted.extend(lowest);
        }
        assert_eq!(run.matches().map(|(_, _, e)| e).collect::<Vec<_>>(), wanted);
        let mut watcher = Run::new(setup.conditions(&graph), &arrivals);
        let sampled = Runner::new(&graph, setup).unwrap().play(&world, &arrivals, &mut watcher);
        assert_eq!(sampled, Ok(wanted.len() as f64));
    }
}
