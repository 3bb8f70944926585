//! Checks the baselines from other papers against a second statement of each algorithm, which
//! follows every random draw and every edge state.

use super::*;
use crate::algorithms::common::reference::{self, Reference};
use crate::analysis::evaluation::sample;
use crate::display::figures::{Colour, Colouring};
use crate::experiments::{Family, Generator};
use crate::model::{Edit, F, Field, Offline};
use crate::testing::{assert_close, benchmark, known};

#[derive(Clone)]
struct Memory {
    available: Vec<bool>,
    /// Loads, degrees or levels.
    kept: Vec<f64>,
    arrivals: Vec<Online>,
}

struct BruteForce<'a> {
    graph: &'a Graph,
    setup: Setup,
    x: Vec<f64>,
    colours: Vec<(EdgeId, Colour)>,
    probabilities: Vec<f64>,
    /// The lists of an algorithm that draws a point depend only on who arrives and who is
    /// available.
    known_lists: BTreeMap<(Online, Vec<bool>), Lists>,
}

/// Probe lists with their probabilities.
type Lists = Vec<(f64, Vec<EdgeId>)>;

fn by_bisection(levels: &[f64]) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        let poured: f64 = levels.iter().map(|level: &f64| (middle - level).max(0.0)).sum();
        if poured < 1.0 { low = middle } else { high = middle }
    }
    high
}

/// The lists that `choices` gives at 1,000 evenly spaced points of [0, 1], with their
/// probabilities.
fn over_grid(choices: impl Fn(f64) -> [Option<EdgeId>; 2]) -> Lists {
    let at_points: Vec<_> = (0..1_000).map(|at| choices((f64::from(at) + 0.5) / 1e3)).collect();
    let stretches = at_points.chunk_by(|a, b| a == b);
    stretches
        .map(|same| (same.len() as f64 / 1e3, same[0].into_iter().flatten().collect()))
        .collect()
}

impl BruteForce<'_> {
    fn total(&self, u: Offline) -> f64 {
        let masses = self.graph.masses(self.setup.arrival);
        self.graph
            .edge_ids()
            .filter(|&e| self.graph.edges[e].u == u)
            .map(|e| masses[self.graph.edges[e].v] * self.x[e])
            .sum()
    }

    fn potential(&self, available: &[bool], time: f64) -> f64 {
        let (graph, theta, s) = (self.graph, 0.4253f64, 1.0 - time);
        let (a, b) = (1.0 - (1.0 - theta).ln(), 1.0 / theta);
        let left = |v: Online| {
            graph
                .edges_of(v)
                .filter(|&e| available[graph.edges[e].u])
                .map(|e| self.x[e])
                .sum::<f64>()
        };
        let types: f64 = graph
            .online()
            .map(|v| graph.masses(self.setup.arrival)[v] * (left(v) / theta).min(1.0))
            .sum();
        let vertices: f64 = graph.offline().filter(|&u| available[u]).map(|u| self.total(u)).sum();
        (1.0 - (b * (-a * s).exp() - a * (-b * s).exp()) / (b - a)) * vertices
            + ((-a * s).exp() - (-b * s).exp()) / (b - a) * types
    }

    /// Every list that `v` may make, with its probability.
    fn lists(&self, v: Online, memory: &mut Memory) -> Lists {
        let (graph, algorithm) = (self.graph, self.setup.algorithm);
        let (end, time) = (
            |e: EdgeId| graph.edges[e].u,
            memory.arrivals.len() as f64 / graph.arrival_count(self.setup.arrival) as f64,
        );
        let (all, before): (Vec<EdgeId>, _) = (graph.edges_of(v).collect(), memory.kept.clone());
        let available: Vec<EdgeId> =
            all.iter().copied().filter(|&e| memory.available[end(e)]).collect();
        let lowest = |score: &dyn Fn(Offline) -> f64| {
            let mut list = available.clone();
            list.sort_by_key(|&e| (score(end(e)) * 1e9).round() as i64);
            vec![(1.0, list)]
        };
        let at_point = |edges: &[EdgeId], mut point: f64| {
            edges.iter().copied().find(|&e| {
                point -= self.x[e];
                point < 0.0
            })
        };
        let mut lists: Lists = match algorithm {
            Algorithm::StochasticBalance | Algorithm::MinDegree => {
                all.iter()
                    .filter(|_| algorithm == Algorithm::MinDegree)
                    .for_each(|&e| memory.kept[end(e)] += 1.0);
                lowest(&|u| before[u])
            }
            Algorithm::RegularizedGreedy => lowest(&|u| {
                let after: Vec<bool> =
                    graph.offline().map(|own| memory.available[own] && own != u).collect();
                self.potential(&memory.available, time) - self.potential(&after, time)
            }),
            Algorithm::BalanceSwor | Algorithm::BalanceOcs => {
                let level = by_bisection(&all.iter().map(|&e| before[end(e)]).collect::<Vec<_>>());
                all.iter().for_each(|&e| memory.kept[end(e)] = before[end(e)].max(level));
                let boost = |y: f64| {
                    if algorithm == Algorithm::BalanceOcs {
                        (y + y * y / 2.0 + 0.178_633 * y.powi(3)).exp()
                    } else {
                        1.0
                    }
                };
                drawn(
                    &available,
                    &|e| (level - before[end(e)] - 1e-9).max(0.0) * boost(before[end(e)]),
                    true,
                )
            }
            Algorithm::StochasticSwor => drawn(&available, &|e| self.x[e], false),
            Algorithm::PoissonOcs => {
                drawn(&available, &|e| self.x[e] * (time * self.total(end(e))).exp(), false)
            }
            Algorithm::TopHalf => over_grid(|point| [at_point(&available, point / 2.0), None]),
            Algorithm::CorrelatedSampling => over_grid(|point| {
                let first = at_point(&all, point);
                let second = at_point(&all, (point + 0.5).fract()).filter(|&e| Some(e) != first);
                [first, second].map(|choice| choice.filter(|e| available.contains(e)))
            }),
            _ => {
                let wanted = [Colour::Blue, Colour::Red]
                    .get(memory.arrivals.iter().filter(|&&own| own == v).count());
                vec![(
                    1.0,
                    self.colours
                        .iter()
                        .filter(|own| Some(&own.1) == wanted && available.contains(&own.0))
                        .map(|own| own.0)
                        .collect(),
                )]
            }
        };
        let mut merged = BTreeMap::new();
        for (probability, list) in &mut lists {
            list.truncate(graph.patience[v]);
            *merged.entry(list.clone()).or_insert(0.0) += *probability;
        }
        merged.into_iter().map(|(list, probability)| (probability, list)).collect()
    }

    fn lists_or_known(&mut self, v: Online, memory: &mut Memory) -> Lists {
        if !matches!(self.setup.algorithm, Algorithm::TopHalf | Algorithm::CorrelatedSampling) {
            return self.lists(v, memory);
        }
        let key = (v, memory.available.clone());
        if !self.known_lists.contains_key(&key) {
            self.known_lists.insert(key.clone(), self.lists(v, memory));
        }
        self.known_lists[&key].clone()
    }

    fn follow(&mut self, memory: &Memory, probability: f64) {
        let (graph, turn) = (self.graph, memory.arrivals.len());
        if turn == graph.arrival_count(self.setup.arrival) || probability == 0.0 {
            return;
        }
        for v in graph.online() {
            let comes = if self.setup.arrival == Arrival::Iid {
                graph.rates[v] / graph.rounds as f64
            } else {
                f64::from(v.0 == turn)
            };
            if comes == 0.0 {
                continue;
            }
            let mut planned = memory.clone();
            for (share, list) in self.lists_or_known(v, &mut planned) {
                let (mut memory, mut reach) = (planned.clone(), probability * comes * share);
                memory.arrivals.push(v);
                for e in list {
                    let (edge, mut matched) = (graph.edges[e], memory.clone());
                    matched.available[edge.u] = false;
                    self.probabilities[e] += reach * edge.p;
                    self.follow(&matched, reach * edge.p);
                    reach *= 1.0 - edge.p;
                    memory.kept[edge.u] +=
                        edge.p * f64::from(self.setup.algorithm == Algorithm::StochasticBalance);
                }
                self.follow(&memory, reach);
            }
        }
    }
}

fn drawn(edges: &[EdgeId], weight: &dyn Fn(EdgeId) -> f64, keeps_zeros: bool) -> Lists {
    let total: f64 = edges.iter().map(|&e| weight(e)).sum();
    if total == 0.0 {
        return vec![(1.0, if keeps_zeros { edges.to_vec() } else { Vec::new() })];
    }
    let starting = |first: EdgeId| {
        let rest: Vec<EdgeId> = edges.iter().copied().filter(|&e| e != first).collect();
        drawn(&rest, weight, keeps_zeros)
            .into_iter()
            .map(move |own| (own.0 * weight(first) / total, [vec![first], own.1].concat()))
    };
    edges.iter().copied().filter(|&e| weight(e) > 0.0).flat_map(starting).collect()
}

fn plain(instance: &Instance) -> Instance {
    let edits = [Field::P, Field::Weight].map(|field| Edit::AllEdges(None, field, "1".into()));
    instance.edited(&Edit::Batch(edits.into())).unwrap()
}

#[test]
fn each_baseline_matches_each_edge_as_often_as_brute_force_says() {
    const TRIALS: u32 = 20_000;
    let baselines =
        &Algorithm::ALL[Algorithm::StochasticBalance as usize..=Algorithm::TwoSuggested as usize];
    let large = instances(60, 4).filter(|own| own.graph.edges.len() >= 7).take(8);
    for Instance { graph, .. } in large.flat_map(|own| [plain(&own), own]) {
        // One arrival model at a time, so that its x is computed only once.
        let setups = [Arrival::Fixed, Arrival::Iid].into_iter().flat_map(|arrival| {
            baselines.iter().map(move |&algorithm| Setup::new(algorithm, arrival))
        });
        for setup in setups.filter(|setup| setup.undefined().is_none()) {
            let (x, colours) = (
                Reference::of(&graph, setup).unwrap().x.clone(),
                run(&graph, setup, 0).prepared.get::<Colouring>().unwrap_or_default().0,
            );
            let mut exact = BruteForce {
                graph: &graph,
                setup,
                probabilities: vec![0.0; x.len()],
                x,
                colours,
                known_lists: BTreeMap::new(),
            };
            let count = graph.offline_count();
            exact.follow(
                &Memory {
                    available: vec![true; count],
                    kept: vec![0.0; count],
                    arrivals: Vec::new(),
                },
                1.0,
            );
            let tally = sample(&graph, setup, 3, 0..TRIALS, &mut |_| {}).unwrap();
            for (share, probability) in
                tally.edge_probabilities().into_iter().zip(exact.probabilities)
            {
                // The grid of points adds up to 0.002.
                let room = 5.0
                    * (probability * (1.0 - probability) / f64::from(TRIALS)).abs().sqrt()
                    + 0.002;
                assert!(
                    (share - probability).abs() <= room,
                    "{setup:?}: {share} is not {probability} on {graph:?}"
                );
            }
            let promise = guarantee(&graph, setup);
            let lower_bound = promise
                .ratio
                .map_or(0.0, |ratio| ratio * benchmark(&graph, promise.against, setup.arrival));
            assert!(tally.quantity().range().unwrap().1 >= lower_bound, "{setup:?} on {graph:?}");
        }
    }
}

#[test]
fn x_is_worth_the_mean_best_matching_or_lp_new() {
    for own in instances(20, 4) {
        for (graph, measure) in
            [(plain(&own).graph, crate::Measure::Prophet), (own.graph, crate::Measure::LpNew)]
        {
            let measure =
                if reference::is_sampled(&graph) { crate::Measure::Prophet } else { measure };
            for arrival in [Arrival::Fixed, Arrival::Iid] {
                let (x, masses) = (
                    Reference::of(&graph, Setup::new(Algorithm::TopHalf, arrival)).unwrap(),
                    graph.masses(arrival),
                );
                let worth: f64 =
                    graph.edges.iter().zip(&x.x).map(|(edge, x)| edge.w * masses[edge.v] * x).sum();
                let (wanted, is_sampled) = (
                    benchmark(&graph, measure, arrival),
                    reference::is_sampled(&graph) && arrival == Arrival::Iid,
                );
                assert!(
                    (worth - wanted).abs() <= wanted * if is_sampled { 0.03 } else { 1e-6 },
                    "{worth} is not {wanted}"
                );
            }
        }
    }
}

#[test]
fn the_coloured_edges_are_as_many_as_can_be_and_take_turns() {
    for Instance { graph, .. } in instances(200, 4).filter(|own| own.graph.edges.len() <= 12) {
        let colours = run(&graph, Setup::new(Algorithm::TwoSuggested, Arrival::Iid), 0)
            .prepared
            .get::<Colouring>()
            .unwrap_or_default()
            .0;
        let ends = |e: EdgeId| [(0, graph.edges[e].u.0), (1, graph.edges[e].v.0)];
        let at = |edges: &[EdgeId], end| edges.iter().filter(|&&e| ends(e).contains(&end)).count();
        let fits = |edges: &Vec<EdgeId>| {
            edges.iter().flat_map(|&e| ends(e)).all(|end| at(edges, end) <= 2)
        };
        let sets = (0..1 << graph.edges.len())
            .map(|set| graph.edge_ids().filter(|e| set >> e.0 & 1 == 1).collect::<Vec<_>>());
        let [blue, red] = [Colour::Blue, Colour::Red].map(|colour| {
            Vec::from_iter(colours.iter().filter(|own| own.1 == colour).map(|own| own.0))
        });
        let all = [&blue[..], &red].concat();
        assert!(fits(&all) && Some(all.len()) == sets.filter(fits).map(|set| set.len()).max());
        assert!(
            all.iter()
                .flat_map(|&e| ends(e))
                .all(|end| at(&red, end) <= 1 && at(&blue, end) <= 2 - end.0)
        );
    }
    let path =
        Instance::read("online,offline,p\nv1,u1,1\nv2,u1,1\nv2,u2,1\nv3,u2,1").unwrap().graph;
    let colours = two_suggested::coloured(&path, &path.edge_ids().collect::<Vec<_>>());
    assert_eq!(
        Vec::from_iter(colours.iter().map(|own| own.1.name())),
        ["blue", "blue", "red", "blue"]
    );
}

/// Feige, arXiv 1812.11774.
#[test]
fn ranking_and_water_filling_earn_feiges_values_on_the_triangle() {
    let triangle =
        |n: usize| Instance::new(Generator::new(Family::Triangle, n).build().unwrap()).graph;
    let (setup, ranked) =
        (Setup::new(Algorithm::Ranking, Arrival::Fixed), |n: f64| F * n + 2.0 * F - 1.0);
    assert!((known(&triangle(7), setup).unwrap() - ranked(7.0)).abs() < 1.0 / 5_040.0);
    let (low, high) = sample(&triangle(50), setup, 7, 0..100_000, &mut |_| {})
        .unwrap()
        .quantity()
        .range()
        .unwrap();
    assert!(low < ranked(50.0) && ranked(50.0) < high && high - low < 0.05);
    for n in [10, 100, 1_000] {
        let (graph, mut levels) = (triangle(n), vec![0.0; n]);
        for edges in graph.online().map(|v| graph.star(v).edges) {
            let level = water::level_after(&levels, edges, 1.0);
            assert_close(
                level,
                by_bisection(&Vec::from_iter(edges.iter().map(|edge| levels[edge.u]))),
            );
            water::raise(&mut levels, edges, level);
        }
        assert!((levels.iter().sum::<f64>() - F * (n as f64 + 0.5)).abs() < 1.0 / n as f64);
    }
}
