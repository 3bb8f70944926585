//! Greedy matches half as many as OPT because its matching is maximal, and choosing a neighbour
//! uniformly at random does no better (Karp, Vazirani and Vazirani).

use crate::analysis::evaluation::matching::Matcher;
use crate::course::prelude::*;
use crate::course::steps::classic;
use crate::course::steps::games::picture_after;
use crate::model::{Graph, Instance, RandomStream, Refusal};

/// The words of its steps are in `maximality.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "maximality",
    title: "Greedy earns 1/2",
    subtitle: "Maximal matchings · a random choice",
    blurb: "Any greedy algorithm is 1/2-competitive, and choosing a neighbour at random does no \
            better.",
    after: &["the-limit"],
    script: include_str!("maximality.txt"),
    example: "uneven-levels",
    shows_point: |scenario| {
        let value = scenario.run().map(|run| run.value(scenario.graph));
        value.is_ok_and(|value| classic::opt(scenario).is_ok_and(|opt| value < opt))
    },
    algorithm: Algorithm::StochasticGreedy,
    arrival: Arrival::Fixed,
    needs: &[Hypothesis::DeterministicEdges, Hypothesis::UnitWeights],
    steps: &[
        ("theorem", theorem),
        ("maximal", maximal),
        ("counting", counting),
        ("decoys", decoys),
        ("one-arrival", one_arrival),
        ("total", total),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &[],
    breaks: &[Break {
        name: "never-pass",
        graph: || {
            listed("v1,u1,1,1,1\nv2,u2,1,1,1\nv3,u3,1,1,1\nv4,u3,1,1,1\nv5,u3,1,1,1\nv6,u3,1,1,1")
        },
        // Of six arrivals, Algorithm 7 passes over two.
        twist: Twist::Algorithm(Algorithm::Secretary),
        fails_at: "maximal",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::lectures::*;
        &[
            ("theorem", PASSES_AT_FIRST),
            ("counting", PASSES_AT_FIRST),
            ("decoys", ONE_DECOY_NEEDED),
            ("one-arrival", FAIR_COIN),
            ("total", FAIR_COIN),
        ]
    },
};

/// The size at which the graph of decoys is drawn.
const DRAWN: usize = 4;
/// The largest n on the slider.
const MOST_DECOYS: usize = 200;

/// The edges of one maximum matching.
fn maximum_matching(graph: &Graph) -> Vec<EdgeId> {
    let mut matcher = Matcher::default();
    matcher.solve(graph, graph.online().map(|v| graph.edges_of(v)));
    matcher.chosen.into_iter().flatten().collect()
}

/// How many ends of an edge the run has matched.
fn matched_ends(graph: &Graph, run: &Run, e: EdgeId) -> usize {
    let matched = || run.matches().map(|(_, _, made)| graph.edges[made]);
    let edge = graph.edges[e];
    usize::from(matched().any(|made| made.u == edge.u))
        + usize::from(matched().any(|made| made.v == edge.v))
}

/// States the theorem beside a run of greedy. The tick compares its matches with OPT / 2.
fn theorem(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let (value, opt) = (run.value(scenario.graph), classic::opt(scenario)?);
    let counts =
        (0..run.turns.len()).map(|turn| run.matches().filter(|&(_, at, _)| at == turn).count());
    let answer = Answer::number(value, joined(counts, " + "))
        .slip(opt, "That is OPT. Greedy cannot undo a match.");
    Ok(ratio(value, 0.5, opt)
        .show("Greedy’s matching", scenario.still_picture(&run, END).bare())
        .posing("The online vertices arrive from top to bottom", scenario.picture().bare())
        .asking(answer))
}

/// Shows an edge with as few matched ends as any. The tick checks that it has one.
fn maximal(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let ends = |e: EdgeId| matched_ends(scenario.graph, &run, e) as f64;
    let e = scenario.edge_by(|e| -ends(e));
    let numbers = format!("{}: \\, {} {} 1", scenario.pair_name(e), ends(e), geq(ends(e), 1.0));
    let picture = scenario.still_picture(&run, END).bare().choosing(scenario.graph, Some(e));
    Ok(page!(numbers, scenario.useful_edges().all(|e| ends(e) >= 1.0))
        .show("The algorithm’s matching", picture)
        .picking())
}

/// Shows a maximum matching beside greedy's. The tick counts the matched ends of its edges.
fn counting(scenario: &Scenario) -> PageResult {
    let (graph, run) = (scenario.graph, scenario.run()?);
    let (best, value) = (maximum_matching(graph), run.value(graph));
    let ends: usize = best.iter().map(|&e| matched_ends(graph, &run, e)).sum();
    let (opt, ends) = (best.len() as f64, ends as f64);
    let numbers = format!("{opt} {} {ends} {} 2 · {value}", leq(opt, ends), leq(ends, 2.0 * value));
    let mut moves = vec![None; graph.online_count()];
    for &e in &best {
        moves[graph.edges[e].v] = Some(graph.edges[e].u.0);
    }
    let asked = scenario.vary(&[3.0, 10.0, 7.0]);
    Ok(page!(numbers, opt <= ends && ends <= 2.0 * value; asked)
        .show("Greedy’s matching", scenario.still_picture(&run, END).bare())
        .aside("A maximum matching", picture_after(scenario.instance, &moves))
        .asking(
            Answer::number(2.0 * asked, format!("2 · {asked}"))
                .slip(asked, "Each of greedy’s edges has two ends."),
        ))
}

fn drawn_decoys(scenario: &Scenario) -> Result<Instance, Refusal> {
    let mut doc = Generator::new(Family::Decoys, DRAWN).build()?;
    if scenario.twist == Twist::OneDecoyNeeded {
        for edge in doc.edges.iter_mut().filter(|edge| edge.v.0 >= DRAWN) {
            edge.u = Offline(0);
        }
    }
    Ok(Instance::new(doc))
}

/// One run of the random choice, and how many early arrivals chose their own vertex in it.
fn random_run(scenario: &Scenario, graph: &Graph) -> (Vec<Option<usize>>, usize) {
    let mut random = RandomStream::new(scenario.seed, 3);
    let mut moves: Vec<Option<usize>> = Vec::new();
    for v in graph.online() {
        let neighbours = graph.star(v).edges.iter().map(|edge| edge.u.0);
        let open: Vec<usize> = neighbours.filter(|&u| !moves.contains(&Some(u))).collect();
        moves.push((!open.is_empty()).then(|| open[random.below(open.len())]));
    }
    let own = moves.iter().flatten().filter(|&&u| u >= DRAWN).count();
    (moves, own)
}

/// Shows the graph of decoys, and one run on it. The tick compares OPT with 2n, and the run's
/// matches with n + m.
fn decoys(scenario: &Scenario) -> PageResult {
    let instance = drawn_decoys(scenario)?;
    let opt = classic::opt(&scenario.on(&instance))?;
    let (moves, own) = random_run(scenario, &instance.graph);
    let [value, n, own] = [moves.iter().flatten().count(), DRAWN, own].map(|count| count as f64);
    let numbers = format!(
        "{opt} {} 2 · {n} \\\\ {value} {} {n} + {own}",
        eq(opt, 2.0 * n),
        eq(value, n + own)
    );
    let asked = scenario.vary(&[1.0, 2.0, 0.0]);
    let answer = Answer::number(n + asked, format!("{n} + {asked}"))
        .slip(asked, "The early arrivals are matched too.");
    Ok(page!(numbers, opt == 2.0 * n && value == n + own; asked)
        .show(
            format!("One run of the random choice, with $m = {own}$"),
            picture_after(&instance, &moves),
        )
        .posing("The decoys are d₁ to d₄", scenario.on(&instance).picture().bare())
        .asking(answer)
        .about(&instance))
}

/// For each early arrival, the probability that it chooses its own vertex. The distribution of the
/// number of matched decoys is carried from one arrival to the next.
fn own_probabilities(scenario: &Scenario, n: usize) -> Vec<f64> {
    let mut matched = vec![0.0; n + 1];
    matched[0] = 1.0;
    let arrive = |earlier: usize| {
        let mut own = 0.0;
        for count in (0..=earlier).rev() {
            let choices = if scenario.twist == Twist::FairCoin { 2 } else { n - count + 1 };
            let stays = matched[count] / choices as f64;
            matched[count + 1] += matched[count] - stays;
            matched[count] = stays;
            own += stays;
        }
        own
    };
    (0..n).map(arrive).collect()
}

/// The upper bound 1 / (n − j + 2) for each early arrival j.
fn own_bounds(n: usize) -> impl Iterator<Item = f64> + Clone {
    (2..=n + 1).rev().map(|choices| 1.0 / choices as f64)
}

/// Shows how seldom an early arrival chooses its own vertex. The tick compares each exact
/// probability with its bound.
fn one_arrival(scenario: &Scenario) -> PageResult {
    let instance = drawn_decoys(scenario)?;
    let (n, j) = (10, scenario.vary(&[4, 7, 1, 9]));
    let exact = own_probabilities(scenario, n);
    let bound = 1.0 / (n - j + 2) as f64;
    let chart = Chart::new("early arrival j, for n = 10", "probability of its own vertex")
        .counting("at most 1 / (n − j + 2)", Ink::FlowSoft, Style::Columns(0.8), own_bounds(n))
        .counting("exactly", Ink::Good, Style::Dots, exact.iter().copied());
    let answer = Answer::number(bound, format!("\\frac{{1}}{{({n} − {}) + 1}}", j - 1))
        .slip(1.0 / (n + 1) as f64, "The earlier arrivals may have used up some decoys.");
    let numbers =
        format!("j = {j}: \\, {} {} {}", n3(exact[j - 1]), leq(exact[j - 1], bound), n3(bound));
    let holds =
        exact.iter().zip(own_bounds(n)).all(|(&probability, bound)| at_most(probability, bound));
    Ok(page!(numbers, holds; j)
        .show("The second arrival, for n = 4", picture_after(&instance, &[Some(1)]))
        .aside("Each early arrival against its bound", chart)
        .asking(answer)
        .about(&instance))
}

/// Shows the ratio falling to 1/2. The tick compares the exact expectation with n + ln(n + 1).
fn total(scenario: &Scenario) -> PageResult {
    let (n, slider) = scenario.count_knob("n =", 1, scenario.vary(&[50, 100, 20]), MOST_DECOYS);
    let expected = |n: usize| n as f64 + own_probabilities(scenario, n).iter().sum::<f64>();
    let bound = |n: usize| n as f64 + libm::log(n as f64 + 1.0);
    let ratios = |value: &dyn Fn(usize) -> f64| {
        let sizes = (1..20).chain((20..=MOST_DECOYS).step_by(10));
        Vec::from_iter(sizes.map(|n| (n as f64, value(n) / (2 * n) as f64)))
    };
    let chart = Chart::new("size n", "E[ALG] / OPT")
        .with("the upper bound", Ink::Flow, Style::Dashed, ratios(&bound))
        .with("the random choice", Ink::Good, Style::Line, ratios(&expected))
        .level("Ranking’s guarantee", Ink::Text, F)
        .level("1/2", Ink::Bad, 0.5)
        .marking(n as f64, format!("n = {n}"), Ink::Critical)
        .zoomed();
    let (value, logarithm) = (expected(n), n2(libm::log(n as f64 + 1.0)));
    let numbers = format!("{} {} {n} + {logarithm}", n2(value), leq(value, bound(n)));
    let instance = drawn_decoys(scenario)?;
    Ok(page!(numbers, at_most(value, bound(n)))
        .remarking(format!("The ratio is {}.", n3(value / (2 * n) as f64)))
        .show("The ratio tends to 1/2", chart)
        .with(slider)
        .about(&instance))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    /// The expected number of further matches, over every sequence of choices.
    fn by_brute_force(graph: &Graph, v: usize, matched: &[Offline]) -> f64 {
        if v == graph.online_count() {
            return 0.0;
        }
        let neighbours = graph.star(Online(v)).edges.iter().map(|edge| edge.u);
        let open: Vec<Offline> = neighbours.filter(|u| !matched.contains(u)).collect();
        if open.is_empty() {
            return by_brute_force(graph, v + 1, matched);
        }
        let after = |&u: &Offline| 1.0 + by_brute_force(graph, v + 1, &[matched, &[u]].concat());
        open.iter().map(after).sum::<f64>() / open.len() as f64
    }

    #[test]
    fn the_expectation_on_the_decoys_agrees_with_brute_force() {
        for n in 1..=6 {
            let instance = generated(Generator::new(Family::Decoys, n)).unwrap();
            let own: f64 = own_probabilities(&Scenario::new(&LESSON, &instance, 0), n).iter().sum();
            assert_close(n as f64 + own, by_brute_force(&instance.graph, 0, &[]));
        }
    }
}
