//! Properties of the wider model, on graphs beyond the reach of brute force.

use crate::algorithms::script::{self, ScriptSource};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::Measure;
use crate::analysis::evaluation::sample;
use crate::lp::{self, Bound, Effort};
use crate::model::{Arrival, Graph, Instance, RandomStream, World};
use crate::run::{Detail, Frame};
use crate::testing::{
    assert_at_most, assert_close, benchmark, built_in, extreme_wider_instances, known, run,
    wider_instances,
};
use crate::{Offer, Policy, Visit};

#[test]
fn no_algorithm_beats_the_online_optimum_which_is_below_opt_and_the_lp() {
    for Instance { graph, .. } in wider_instances(10, 4) {
        for &arrival in Arrival::ALL {
            let [online, adaptive, bound] = [Measure::OnlineOpt, Measure::Opt, Measure::LpNew]
                .map(|name| benchmark(&graph, name, arrival));
            assert_at_most(online, adaptive);
            assert_at_most(adaptive, bound);
            for value in
                built_in().filter_map(|algorithm| known(&graph, Setup::new(algorithm, arrival)))
            {
                assert_at_most(value, online);
            }
        }
    }
}

#[test]
fn lp_new_is_certified_exact_on_graphs_for_each_of_its_solvers() {
    for Instance { graph, .. } in wider_instances(4, 12).chain(wider_instances(3, 45)) {
        for arrival in [Arrival::Fixed, Arrival::Iid] {
            let answer = lp::solve(&graph, Bound::New, arrival, &Effort::EXACT).unwrap();
            let value = answer
                .quantity
                .as_exact()
                .unwrap_or_else(|| panic!("{:?} under {}", answer.quantity, graph.rules()));
            // What the Bounds view shows must be the same solution and the same dual solution.
            let shown = answer.program.certify(answer.solved.x, answer.solved.y);
            assert_close(shown.low, value);
            assert_close(shown.high, value);
        }
    }
}

#[test]
fn no_run_earns_more_than_the_range_of_its_sample() {
    for Instance { graph, .. } in wider_instances(12, 6) {
        for &arrival in Arrival::ALL {
            let setup = Setup::new(Algorithm::DpGreedy, arrival);
            let range = sample(&graph, setup, 0, 0..1, &mut |_| {}).unwrap().range;
            assert!((0..20).all(|seed| run(&graph, setup, seed).value(&graph) <= range));
        }
    }
}

#[test]
fn a_person_s_best_first_move_is_worth_the_online_optimum() {
    for Instance { graph, .. } in wider_instances(10, 4) {
        let (setup, world) = (Setup::new(Algorithm::Manual, Arrival::Fixed), World::new(0));
        let arrivals = world.arrivals(&graph, Arrival::Fixed, &[]);
        let run = setup.play(&graph, &world, &arrivals, &[], Detail::Reasons).unwrap();
        let best = run.pending().map_or(0.0, |choice| choice.best().unwrap());
        assert_close(best, benchmark(&graph, Measure::OnlineOpt, Arrival::Fixed));
    }
}

#[test]
fn every_step_of_every_algorithm_has_a_sentence_and_a_line() {
    for (seed, instance) in (0..).zip(wider_instances(6, 4)) {
        let (graph, world) = (&instance.graph, World::new(seed));
        let arrivals = world.arrivals(graph, Arrival::Random, &[]);
        for algorithm in built_in().chain([Algorithm::Optimal]) {
            let setup = Setup::new(algorithm, Arrival::Random);
            let Ok(run) = setup.play(graph, &world, &arrivals, &[], Detail::Reasons) else {
                continue;
            };
            for cursor in 1..=run.events.len() {
                let frame = Frame::at(graph, &run, cursor);
                let line = setup.pseudocode(graph).line_of(&run, run.events[cursor - 1]);
                assert!(line.is_some(), "{algorithm:?} has no line for {:?}", frame.current);
                let sentence = algorithm.sentence(&instance, &run, &frame, &[]);
                assert!(sentence.len() > 10 && !sentence.contains("NaN"), "{:?}", frame.current);
                assert_eq!(
                    algorithm.reasons(&instance, &run, &frame).is_some(),
                    frame.current.is_some()
                );
            }
        }
    }
}

struct Balance;

impl Policy for Balance {
    type Memory = ();

    fn plan(&self, visit: &Visit, _: &mut ()) -> Vec<Offer> {
        let left = |o: &Offer| {
            if o.budget_left().is_finite() { o.budget_left() } else { o.capacity_left() }
        };
        let mut list = visit.options().to_vec();
        list.sort_by(|a, b| left(b).total_cmp(&left(a)));
        list
    }
}

#[test]
fn a_policy_and_a_script_that_read_what_is_left_earn_what_the_built_in_ones_do() {
    script::install();
    let greedy = "fn plan(v) {
        let spent = 0.0;
        let list = [];
        for o in v.options.best_first(|o| o.earns * o.p) {
            let is_sound = o.patience_left >= 1 && o.used < 1 && o.earns <= o.budget_left
                && o.capacity_left >= 1 && v.leave <= 1;
            if is_sound && spent + o.cost <= v.probe_budget { spent += o.cost; list.push(o); }
        }
        list
    }";
    for instance in wider_instances(10, 4) {
        for &arrival in Arrival::ALL {
            let graph = &instance.graph;
            let value = |algorithm| known(graph, Setup::new(algorithm, arrival)).unwrap();
            let found = instance.expected_value_of(&Balance, arrival);
            assert_close(found.as_exact().unwrap(), value(Algorithm::Balance));
            assert_eq!(
                instance.run_policy(&Balance, arrival, 3),
                instance.run(Algorithm::Balance, arrival, 3)
            );
            let scripted = Setup {
                script: ScriptSource::new(greedy),
                ..Setup::new(Algorithm::Script, arrival)
            };
            assert_close(known(graph, scripted).unwrap(), value(Algorithm::GreedyProbe));
        }
    }
}

#[test]
fn extreme_numbers_under_every_rule_give_values_in_the_right_order() {
    for Instance { graph, .. } in
        extreme_wider_instances(60, 3).chain(extreme_wider_instances(4, 30))
    {
        for arrival in [Arrival::Fixed, Arrival::Iid] {
            let (low, high) =
                lp::value(&graph, Bound::New, arrival, &Effort::EXACT).range().unwrap();
            assert!(low >= 0.999 * high, "{low} to {high} on {graph:?}");
            for algorithm in [Algorithm::Msvv, Algorithm::BidPrice, Algorithm::LpRounding] {
                let setup = Setup::new(algorithm, arrival);
                assert!(run(&graph, setup, 1).value(&graph).is_finite());
                if graph.online_count() <= 3 {
                    assert_at_most(known(&graph, setup).unwrap(), high);
                }
            }
        }
    }
}

/// Products that are listed unit by unit, and a few types that each arrive many times.
fn market(products: usize, units: usize, noise: f64) -> Instance {
    let mut random = RandomStream::new(4, 4);
    let mut table = String::from("online,offline,p,weight,patience,rate\n");
    for buyer in 0..5 {
        for product in (0..products).filter(|product| (product + buyer) % 3 != 0) {
            let (p, weight) = (0.05 + 0.45 * random.uniform(), 20.0 + 100.0 * random.uniform());
            for unit in 0..units + product % 2 {
                let weight = weight * (1.0 + noise * random.uniform());
                table += &format!("t{buyer},p{product}.{unit},{p},{weight},3,{}\n", buyer + 1);
            }
        }
    }
    let mut doc = Instance::read(table).unwrap().doc;
    doc.rounds = Some(((2 * products * units) as f64).into());
    Instance::new(doc)
}

#[test]
fn few_types_with_large_rates_are_exact_whether_or_not_the_units_are_alike() {
    let optimum = |graph: &Graph| {
        lp::value(graph, Bound::New, Arrival::Iid, &Effort::EXACT).as_exact().unwrap()
    };
    let (alike, unlike) =
        (optimum(&market(30, 15, 0.0).graph), optimum(&market(30, 15, 0.01).graph));
    assert!(alike < unlike && unlike < 1.01 * alike);
    let old = lp::value(&market(30, 15, 0.0).graph, Bound::Old, Arrival::Iid, &Effort::EXACT);
    assert_at_most(alike, old.as_exact().unwrap());
    // The solver that saved runs follow merges nothing, and takes one list at a time.
    for noise in [0.0, 0.01] {
        let graph = market(4, 8, noise).graph;
        let released = lp::solve_lists_as_released(&graph, &graph.rates).unwrap();
        assert_close(released.quantity().as_exact().unwrap(), optimum(&graph));
    }
}

#[test]
fn on_a_long_log_of_sure_bids_opt_is_within_rounding_of_the_lp() {
    let graph = crate::testing::example("adwords").graph;
    for name in [Measure::Opt, Measure::OnlineOpt] {
        let found =
            crate::analysis::benchmarks::measure(&graph, name, Arrival::Random, &Effort::EXACT);
        let (low, high) = found.range().unwrap();
        // Rounding down loses less than one bid on each edge.
        assert!(high - low <= graph.edges.iter().map(|edge| edge.w).sum(), "{found:?}");
    }
}
