//! The counterexample that each walkthrough asks for. A function draws the parts of the graph that
//! are fixed, and gives one solution, or `None` if this draw has none.

use super::counterexample::{Counterexample, Editable, Score};
use super::graphs::{between, expected, floor_to, join, shuffled, vertices};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::benchmarks::{Measure, exact_measure};
use crate::analysis::duals::certify;
use crate::model::{Arrival, Graph, RandomStream, short};

type Draw = fn(&mut RandomStream) -> Option<Counterexample>;

const NO_RATIO: &str = "Nothing can be earned on this graph, so it has no ratio.";

/// The way to draw a walkthrough's counterexample, if it has one.
pub(super) fn of(lesson: &str) -> Option<Draw> {
    Some(match lesson {
        "the-limit" => against_ranking,
        "maximality" => half_of_a_perfect_matching,
        "secretary" => one_candidate_matters,
        "patience" => loose_lp,
        "half" => half_with_weights,
        "theorem-4-6" => wrong_list,
        "theorem-6-2" => heavy_edge_comes_late,
        "conjecture-4-1" => infeasible_dual,
        _ => return None,
    })
}

fn quotient([top, bottom]: [(&str, Option<f64>); 2]) -> Score {
    let (above, below) = top.1.zip(bottom.1).filter(|&(_, below)| below > 0.0).ok_or(NO_RATIO)?;
    let (top, bottom) = (top.0, bottom.0);
    let words = format!("{top} is {} and {bottom} is {}. The ratio is", short(above), short(below));
    Ok((above / below, words))
}

fn against_opt(graph: &Graph, algorithm: Algorithm, arrival: Arrival) -> Score {
    let opt = exact_measure(graph, Measure::Opt, arrival);
    quotient([("E[ALG]", expected(graph, algorithm, arrival)), ("OPT", opt)])
}

/// Sets the target between 0.01 and 0.02 above the solution's ratio.
fn just_above_its_solution(mut puzzle: Counterexample) -> Option<Counterexample> {
    let solved = puzzle.with(puzzle.edges.iter().map(|&(_, number)| number));
    let (ratio, _) = (puzzle.score)(&solved.graph).ok()?;
    puzzle.target = floor_to(ratio + 0.02, 100.0);
    Some(puzzle)
}

/// A perfect matching of 4 edges, which joins each `v` to `partners[v]`. The solution adds the edge
/// from `v` to the partner of `other` wherever `is_added(v, other)`.
fn around_a_matching(
    partners: &[usize],
    is_added: impl Fn(usize, usize) -> bool,
    score: fn(&Graph) -> Score,
    target: f64,
) -> Counterexample {
    let mut doc = vertices(&[1.0; 4], &[1; 4]);
    let mut edges = Vec::new();
    for (v, u) in (0..4).flat_map(|v| (0..4).map(move |u| (v, u))) {
        if partners[v] == u {
            join(&mut doc, u, v, 1.0, None);
        } else {
            let is_needed = (0..4).any(|other| partners[other] == u && is_added(v, other));
            edges.push((join(&mut doc, u, v, 0.0, None), f64::from(u8::from(is_needed))));
        }
    }
    Counterexample { doc, editable: Editable::Presence, edges, score, target }
}

/// The upper-triangular graph holds Ranking to 67/96.
fn against_ranking(random: &mut RandomStream) -> Option<Counterexample> {
    let score = |graph: &Graph| against_opt(graph, Algorithm::Ranking, Arrival::Fixed);
    Some(around_a_matching(&shuffled(random, 0, 3), |v, other| v < other, score, 0.72))
}

/// Two arrivals each take the partner of a later one, which must be listed before their own.
fn half_of_a_perfect_matching(random: &mut RandomStream) -> Option<Counterexample> {
    let partners = shuffled(random, 0, 3);
    let pairings = [[(0, 1), (2, 3)], [(0, 2), (1, 3)], [(0, 3), (1, 2)]];
    let can_take = |&(early, late): &(usize, usize)| partners[late] < partners[early];
    let pairs = pairings.into_iter().find(|pairs| pairs.iter().all(can_take))?;
    let score = |graph: &Graph| against_opt(graph, Algorithm::StochasticGreedy, Arrival::Fixed);
    Some(around_a_matching(&partners, |v, other| pairs.contains(&(v, other)), score, 0.55))
}

/// With one candidate far ahead, the ratio falls towards the probability of winning, which is 5/12.
fn one_candidate_matters(random: &mut RandomStream) -> Option<Counterexample> {
    let mut doc = vertices(&[1.0], &[1; 5]);
    let (mut edges, most) = (Vec::new(), 10.0 * between(random, 15, 50));
    for (v, role) in shuffled(random, 0, 4).into_iter().enumerate() {
        // Each role has a range of its own, so no two weights are equal at the start.
        let at = join(&mut doc, 0, v, 1.0, Some(between(random, 10 * role + 10, 10 * role + 19)));
        edges.extend([most, 1.0, 2.0].get(role).map(|&weight| (at, weight)));
    }
    let score = |graph: &Graph| {
        let mut weights: Vec<f64> = graph.edges.iter().map(|edge| edge.w).chain([0.0]).collect();
        weights.sort_by(f64::total_cmp);
        if weights.windows(2).any(|pair| pair[1] - pair[0] < 0.0999) {
            return Err(
                "The weights must differ from 0, and from each other, by at least 0.1.".into()
            );
        }
        against_opt(graph, Algorithm::Secretary, Arrival::Random)
    };
    let editable = Editable::Weight(most);
    just_above_its_solution(Counterexample { doc, editable, edges, score, target: 0.0 })
}

/// LP-old is 1 as soon as the probabilities add up to 1, and OPT is least if they are equal.
fn loose_lp(random: &mut RandomStream) -> Option<Counterexample> {
    let mut doc = vertices(&[1.0; 3], &[3]);
    let (fixed, percent) = (random.below(3), 2.0 * between(random, 10, 30));
    let mut edges = Vec::new();
    for u in 0..3 {
        let at = join(&mut doc, u, 0, if u == fixed { percent / 100.0 } else { 0.9 }, None);
        edges.extend((u != fixed).then_some((at, (100.0 - percent) / 200.0)));
    }
    let score = |graph: &Graph| {
        let value = |measure: Measure| exact_measure(graph, measure, Arrival::Fixed);
        quotient([("OPT", value(Measure::Opt)), ("LP-old", value(Measure::LpOld))])
    };
    let editable = Editable::Probability;
    just_above_its_solution(Counterexample { doc, editable, edges, score, target: 0.0 })
}

/// Two offline vertices in a random order. Every online vertex has an edge to each, and `solution`
/// gives the probability of that to the light one and of that to the heavy one.
fn light_and_heavy(
    random: &mut RandomStream,
    weights: [f64; 2],
    patience: usize,
    solution: &[[f64; 2]],
    score: fn(&Graph) -> Score,
) -> Counterexample {
    let roles = shuffled(random, 0, 1);
    let mut doc =
        vertices(&[weights[roles[0]], weights[roles[1]]], &vec![patience; solution.len()]);
    let mut edges = Vec::new();
    for (v, probabilities) in solution.iter().enumerate() {
        for (u, &role) in roles.iter().enumerate() {
            edges.push((join(&mut doc, u, v, 0.5, None), probabilities[role]));
        }
    }
    Counterexample { doc, editable: Editable::Probability, edges, score, target: 0.55 }
}

/// The first arrival barely prefers the only neighbour of the second.
fn half_with_weights(random: &mut RandomStream) -> Option<Counterexample> {
    let light = between(random, 3, 9);
    let heavy = between(random, 2 * light as usize, 4 * light as usize);
    let solution = [[1.0, floor_to(light / heavy - 0.001, 100.0)], [1.0, 0.0]];
    let score = |graph: &Graph| against_opt(graph, Algorithm::StochasticGreedy, Arrival::Fixed);
    Some(light_and_heavy(random, [light, heavy], 1, &solution, score))
}

/// GreedyProbe starts with a certain light edge, and so never tries the heavy one.
fn wrong_list(random: &mut RandomStream) -> Option<Counterexample> {
    let light = between(random, 2, 6);
    let heavy = between(random, 12 * light as usize, 24 * light as usize);
    let solution = [[1.0, floor_to(light / heavy - 0.0001, 1000.0)]];
    let score = |graph: &Graph| against_opt(graph, Algorithm::GreedyProbe, Arrival::Fixed);
    Some(light_and_heavy(random, [light, heavy], 2, &solution, score))
}

/// The least likely edge is made heavy, so that the likeliest two are those that can block it.
fn heavy_edge_comes_late(random: &mut RandomStream) -> Option<Counterexample> {
    let mut doc = vertices(&[1.0], &[1; 3]);
    let tenths = &shuffled(random, 3, 9)[..3];
    let least = *tenths.iter().min()?;
    let mut edges = Vec::new();
    for (v, &tenth) in tenths.iter().enumerate() {
        let at = join(&mut doc, 0, v, tenth as f64 / 10.0, Some(v as f64 + 2.0));
        edges.push((at, if tenth == least { 1000.0 } else { 1.0 }));
    }
    let score = |graph: &Graph| against_opt(graph, Algorithm::DpGreedy, Arrival::Random);
    just_above_its_solution(Counterexample {
        doc,
        editable: Editable::Weight(1000.0),
        edges,
        score,
        target: 0.0,
    })
}

/// The first vertex probes the light vertex at once while the heavy one is available, and otherwise
/// only after the middle one. That breaks monotonicity.
fn infeasible_dual(random: &mut RandomStream) -> Option<Counterexample> {
    let (light, heavy) = (between(random, 3, 7), between(random, 50, 150));
    // For the light, the middle and the heavy vertex: its weight, the solution's probability at the
    // first online vertex, and the probability at the second.
    let kinds =
        [(light, 1.0, 0.2), (light + 1.0, 0.6, 0.8), (heavy, floor_to(1.0 / heavy, 1000.0), 1.0)];
    let kinds: Vec<_> = shuffled(random, 0, 2).into_iter().map(|role| kinds[role]).collect();
    let mut doc = vertices(&kinds.iter().map(|&(w, ..)| w).collect::<Vec<_>>(), &[2, 1]);
    let mut edges = Vec::new();
    for (u, &(_, solution, fixed)) in kinds.iter().enumerate() {
        edges.push((join(&mut doc, u, 0, 0.5, None), solution));
        join(&mut doc, u, 1, fixed, None);
    }
    let score = |graph: &Graph| {
        let duals = certify(graph, Setup::new(Algorithm::DpGreedy, Arrival::Random), 0, None);
        let least = duals.ok().and_then(|duals| duals.min_constraint_ratio()?.as_exact());
        let words = "The least of these sums, over all edges, is";
        Ok((least.ok_or(NO_RATIO)?, words.into()))
    };
    Some(Counterexample { doc, editable: Editable::Probability, edges, score, target: 0.95 })
}
