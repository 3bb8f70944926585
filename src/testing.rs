//! Seeded instances and brute-force helpers for the tests.

use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{Measure, exact_measure};
use crate::analysis::evaluation::{WorkBudget, exact};
use crate::formats::examples;
use crate::formats::settings::Settings;
use crate::lp::{Bound, written_out};
use crate::model::{
    Arrival, Builder, EdgeEntry, EdgeId, Graph, Instance, Number, Offline, Online, RandomStream,
    Rule, Rules, World,
};
use crate::run::{Run, record};
use minilp::{ComparisonOp, OptimizationDirection, Problem};

/// The built-in example of this name, which must exist.
pub fn example(name: &str) -> Instance {
    Instance::new(examples::find(name).unwrap().doc())
}

/// A random instance with values from these lists. The seed also decides its kind: where its
/// weights are, whether it is vertex-uniform, and whether it has unit patience.
fn drawn(
    seed: u64,
    most_side: usize,
    most_patience: usize,
    probabilities: &[f64],
    weights: &[f64],
) -> Instance {
    let mut random = RandomStream::new(seed, 99);
    let has_vertex_weights = seed % 3 == 1;
    let has_edge_weights = seed % 3 == 2;
    let is_uniform = seed % 4 == 1;
    let most_patience = if seed % 5 == 2 { 1 } else { most_patience };
    let pick = |random: &mut RandomStream, values: &[f64]| {
        Number::from(values[random.below(values.len())])
    };
    let mut builder = Builder::default();
    for at in 0..1 + random.below(most_side) {
        let u = builder.offline(&format!("u{at}")).unwrap();
        if has_vertex_weights {
            builder.doc.offline[u].weight = pick(&mut random, weights);
        }
    }
    for at in 0..1 + random.below(most_side) {
        let v = builder.online(&format!("v{at}")).unwrap();
        builder.doc.online[v].patience = Some(((1 + random.below(most_patience)) as f64).into());
        builder.doc.online[v].rate = pick(&mut random, &[1.0, 1.0, 2.0, 0.5]);
        let common_p = pick(&mut random, probabilities);
        for u in (0..builder.doc.offline.len()).map(Offline) {
            if random.uniform() < 0.75 {
                let p =
                    if is_uniform { common_p.clone() } else { pick(&mut random, probabilities) };
                let weight = has_edge_weights.then(|| pick(&mut random, weights));
                builder.edge(EdgeEntry { u, v, p, weight, cost: None }).unwrap();
            }
        }
    }
    Instance::new(builder.doc)
}

/// Every kind of weights, probabilities and patience, from few values so that ties are common.
pub fn instances(count: u64, most_side: usize) -> impl Iterator<Item = Instance> {
    (0..count).map(move |seed| {
        drawn(
            seed,
            most_side,
            3,
            &[0.05, 0.2, 0.3, 0.5, 0.6, 0.8, 0.95, 1.0],
            &[1.0, 2.0, 3.0, 4.0, 7.5, 40.0],
        )
    })
}

/// Instances with probabilities at and near 0 and 1, and weights from 0 to 1e9.
pub fn extreme_instances(count: u64, most_side: usize) -> impl Iterator<Item = Instance> {
    (0..count).map(move |seed| {
        drawn(
            seed,
            most_side,
            3,
            &[0.0, 1e-9, 1e-4, 0.5, 1.0 - 1e-9, 1.0],
            &[0.0, 1e-6, 1e-3, 1.0, 1e5, 1e9],
        )
    })
}

/// What makes a simplex basis nearly singular: p near 0 and 1, near ties, weights over six orders
/// and much patience.
pub fn ill_conditioned_instances(count: u64, most_side: usize) -> impl Iterator<Item = Instance> {
    let probabilities = [1e-6, 1e-3, 0.5, 0.5 + 1e-9, 0.99, 0.999, 0.999_999, 1.0];
    (0..count).map(move |seed| {
        drawn(seed, most_side, 10, &probabilities, &[1e-3, 1.0, 1.0 + 1e-9, 1.000_001, 1e3])
    })
}

/// An instance from [`instances`], with random values for each of `rules`. It uses exactly those.
fn widened(instance: Instance, seed: u64, rules: Rules) -> Option<Instance> {
    let mut random = RandomStream::new(seed, 98);
    let mut doc = instance.doc;
    let log: Vec<Online> =
        (0..1 + random.below(4)).map(|_| Online(random.below(doc.online.len()))).collect();
    doc.log = rules.has(Rule::Log).then(|| log.into());
    // One value in four stays at its default.
    let mut pick = |rule: Rule, values: [f64; 3]| {
        values.get(random.below(4)).filter(|_| rules.has(rule)).map(|&value| Number::from(value))
    };
    for u in &mut doc.offline {
        u.capacity = pick(Rule::Capacity, [2.0, 2.0, 3.0]);
        u.budget = pick(Rule::Budget, [2.5, 4.0, 9.0]);
        u.patience = pick(Rule::OfflinePatience, [1.0, 2.0, 3.0]);
    }
    for v in &mut doc.online {
        v.probe_budget = pick(Rule::ProbeCosts, [1.0, 2.5, 3.0]);
        v.leave = pick(Rule::Leaving, [0.25, 0.6, 1.0]);
    }
    for edge in &mut doc.edges {
        edge.cost = pick(Rule::ProbeCosts, [0.5, 1.5, 2.0]);
    }
    Some(Instance::new(doc)).filter(|instance| instance.graph.rules() == rules)
}

/// `count` instances that use exactly these rules of the wider model.
pub fn instances_with(
    rules: Rules,
    count: usize,
    most_side: usize,
) -> impl Iterator<Item = Instance> {
    let all = instances(u64::MAX, most_side).zip(0..);
    let with_choices = all.filter(|(instance, _)| instance.graph.edges.len() > 1);
    with_choices.filter_map(move |(instance, seed)| widened(instance, seed, rules)).take(count)
}

/// `count` instances for each rule of the wider model alone, and as many with all of them.
pub fn wider_instances(count: usize, most_side: usize) -> impl Iterator<Item = Instance> {
    let alone = Rule::ALL.iter().map(|&rule| Rules::of(&[rule]));
    let all: Rules = Rule::ALL.iter().copied().collect();
    alone
        .chain([all.without(Rules::LOG), all])
        .flat_map(move |rules| instances_with(rules, count, most_side))
}

/// [`extreme_instances`] under all rules but the log, with budgets from 1e-7 to 1e12.
pub fn extreme_wider_instances(count: usize, most_side: usize) -> impl Iterator<Item = Instance> {
    let rules = Rules::WIDER_MODEL.without(Rules::LOG);
    let all = extreme_instances(u64::MAX, most_side).zip(0..);
    let scaled = |mut instance: Instance| {
        for (u, factor) in instance.doc.offline.iter_mut().zip([1e11, 1e-7, 1e4].iter().cycle()) {
            u.budget = u.budget.take().map(|budget| (budget.value * factor).into());
        }
        Instance::new(instance.doc)
    };
    all.filter_map(move |(instance, seed)| widened(instance, seed, rules)).take(count).map(scaled)
}

/// Every list that `v` has the patience and the probe budget for, the empty one included.
pub fn all_lists(graph: &Graph, v: Online) -> Vec<Vec<EdgeId>> {
    let mut lists: Vec<Vec<EdgeId>> = vec![Vec::new()];
    let mut at = 0;
    while let Some(list) = lists.get(at).cloned() {
        if list.len() < graph.patience[v] {
            let unused = graph.edges_of(v).filter(|e| !list.contains(e));
            lists.extend(unused.map(|e| [&list[..], &[e]].concat()));
        }
        at += 1;
    }
    let star = graph.star(v);
    lists
        .retain(|list| list.iter().map(|&e| star.cost(e)).sum::<f64>() <= star.probe_budget + 1e-9);
    lists
}

/// An LP's optimum from every constraint and variable at once, with no scaling, generation or repair.
pub fn in_full(graph: &Graph, bound: Bound, arrival: Arrival) -> f64 {
    let program = written_out(graph, bound, arrival).unwrap();
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let variables: Vec<_> = program
        .columns
        .iter()
        .map(|column| problem.add_var(column.value, (0.0, f64::INFINITY)))
        .collect();
    for (constraint, terms) in program.constraints.iter().zip(program.terms()) {
        problem.add_constraint(
            terms.iter().map(|&(at, a)| (variables[at], a)).collect::<Vec<_>>(),
            ComparisonOp::Le,
            constraint.rhs,
        );
    }
    problem.solve().unwrap().objective()
}

/// Asserts equality, up to the relative gap at which an LP counts as exact on each side.
#[track_caller]
pub fn assert_close(a: f64, b: f64) {
    assert!((a - b).abs() <= 2e-7 * a.abs().max(b.abs()) + 1e-300, "{a} is not {b}");
}

/// Asserts that a ≤ b, with the tolerance of [`assert_close`].
#[track_caller]
pub fn assert_at_most(a: f64, b: f64) {
    assert!(a <= b + 2e-7 * b.abs(), "{a} is above {b}");
}

/// An online algorithm's exact expected value, or `None` if it is undefined or out of reach.
pub fn known(graph: &Graph, setup: Setup) -> Option<f64> {
    exact(graph, setup, &mut WorkBudget::standard()).ok()??.value.as_exact()
}

/// A bound's or benchmark's exact value. It panics if there is none.
pub fn benchmark(graph: &Graph, name: Measure, arrival: Arrival) -> f64 {
    exact_measure(graph, name, arrival)
        .unwrap_or_else(|| panic!("{name:?} is not exact on {graph:?}"))
}

/// The algorithms that come with probelab and are compared by default.
pub fn built_in() -> impl Iterator<Item = Algorithm> {
    Settings::default().rivals().into_iter()
}

/// One recorded run in the world of this seed.
pub fn run(graph: &Graph, setup: Setup, seed: u64) -> Run {
    let world = World::new(seed);
    record(graph, setup, &world, &world.arrivals(graph, setup.arrival, &[])).unwrap()
}
