//! No deterministic algorithm beats 1/2, and no online algorithm beats 1 − 1/e (Karp, Vazirani and
//! Vazirani).

use crate::course::prelude::*;
use crate::course::steps::best_online::BestOnline;
use crate::course::steps::games::{self, triangle};
use crate::model::combinatorics::next_permutation;
use crate::model::{Instance, Refusal};

/// The words of its steps are in `the_limit.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "the-limit",
    title: "No algorithm beats 1 − 1/e",
    subtitle: "Karp et al. · adversarial order · Yao’s principle",
    blurb: "Play against an adversary, then prove that no online algorithm has a competitive \
            ratio above 1 − 1/e.",
    after: &[],
    script: include_str!("the_limit.txt"),
    example: "triangle",
    shows_point: |_| true,
    algorithm: Algorithm::StochasticGreedy,
    arrival: Arrival::Fixed,
    needs: &[],
    steps: &[
        ("theorem", theorem),
        ("game", games::adaptive),
        ("shuffled", games::shuffled),
        ("symmetry", symmetry),
        ("one-vertex", one_vertex),
        ("total", total),
        ("harmonic", harmonic),
        ("finish", finish),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["theorem"],
    breaks: &[Break {
        name: "shuffle",
        graph: || in_order(LARGE),
        twist: Twist::Unshuffled,
        fails_at: "symmetry",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::classics::*;
        &[
            ("theorem", NOT_PERMUTED),
            ("game", OBLIVIOUS_ADVERSARY),
            ("shuffled", RETIRES_EARLY),
            ("one-vertex", NOT_PERMUTED),
            ("finish", NOT_PERMUTED),
        ]
    },
};

/// The least size at which the theorem's bound is below OPT.
const LARGE: usize = 6;

/// The upper-triangular graph whose offline vertices retire in the listed order.
fn in_order(n: usize) -> Result<Instance, Refusal> {
    triangle(&(0..n).collect::<Vec<_>>())
}

/// Greedy on every permutation of the upper-triangular graph.
struct Shuffles {
    /// By arrival, the probability that it is matched to the vertex that retires first, second,
    /// and so on.
    probabilities: Vec<Vec<f64>>,
    expectation: f64,
    /// The least that greedy earns on any one permutation.
    least: f64,
}

impl Shuffles {
    fn new(scenario: &Scenario, n: usize) -> Result<Self, Refusal> {
        let mut order: Vec<usize> = (0..n).collect();
        let mut count = 0.0;
        let mut probabilities = vec![vec![0.0; n]; n];
        let mut least = f64::INFINITY;
        loop {
            let instance = triangle(&order)?;
            let run = scenario.on(&instance).run()?;
            for (_, _, e) in run.matches() {
                let edge = instance.graph.edges[e];
                let position = order.iter().position(|&u| u == edge.u.0).unwrap_or(0);
                probabilities[edge.v][position] += 1.0;
            }
            least = least.min(run.value(&instance.graph));
            count += 1.0;
            if scenario.twist == Twist::Unshuffled || !next_permutation(&mut order) {
                break;
            }
        }
        for sum in probabilities.iter_mut().flatten() {
            *sum /= count;
        }
        Ok(Self { expectation: probabilities.iter().flatten().sum(), probabilities, least })
    }
}

/// h₁ to hₙ, where hᵢ = 1/n + … + 1/(n − i + 1).
fn heights(n: usize) -> Vec<f64> {
    let mut heights = Vec::with_capacity(n);
    let mut sum = 0.0;
    for left in (1..=n).rev() {
        sum += 1.0 / left as f64;
        heights.push(sum);
    }
    heights
}

/// The proof's upper bound Σ min(1, hᵢ) on `E[ALG]`.
pub(crate) fn upper_bound(n: usize) -> f64 {
    heights(n).into_iter().map(|height| height.min(1.0)).sum()
}

/// The last i with hᵢ ≤ 1.
fn last_low(n: usize) -> usize {
    heights(n).partition_point(|&height| height <= 1.0)
}

fn height_chart(n: usize) -> Chart {
    let capped = heights(n).into_iter().map(|height| height.min(1.0));
    Chart::new("position i", "probability of a match").counting(
        "at most min(1, hᵢ)",
        Ink::FlowSoft,
        Style::Columns(1.0),
        capped,
    )
}

/// States the theorem beside a run of greedy. The tick compares the best online algorithm on the
/// permuted graph with (1 − 1/e) n + 2.
fn theorem(scenario: &Scenario) -> PageResult {
    let best = BestOnline::value(scenario, LARGE, 0..LARGE, 0..LARGE);
    let bound = F * LARGE as f64 + 2.0;
    let instance = generated(Generator::new(Family::Triangle, LARGE))?;
    let permutation = if scenario.twist == Twist::Unshuffled { "known" } else { "random" };
    let scenario = scenario.on(&instance);
    let numbers = format!(
        "\\text{{best algorithm, {permutation} permutation:}} \\\\ {} {} 0.632 · {LARGE} + 2 = {}",
        n2(best),
        leq(best, bound),
        n2(bound)
    );
    let run = scenario.run()?;
    let counts =
        (0..LARGE).map(|turn| run.matches().filter(|&(_, at, _)| at == turn).count().to_string());
    let answer = Answer::number(run.value(scenario.graph), joined(counts, " + ")).slip(
        LARGE as f64,
        "That is OPT. Greedy’s first matches use up all the neighbours of the last arrivals.",
    );
    Ok(page!(numbers, at_most(best, bound))
        .show("Greedy on the upper-triangular graph", scenario.run_picture(&run, END).bare())
        .posing("The online vertices arrive from top to bottom", scenario.picture().bare())
        .asking(answer)
        .alike_in_every_case()
        .about(&instance))
}

/// The graph for a step that plays every permutation.
fn small(scenario: &Scenario) -> Result<(usize, Instance), Refusal> {
    let n = if scenario.twist == Twist::Unshuffled { LARGE } else { scenario.vary(&[4, 5]) };
    Ok((n, in_order(n)?))
}

/// With names, the figure would pass for one graph, on which greedy is always right.
fn by_place(scenario: &Scenario) -> Panel {
    let mut picture = scenario.picture().bare();
    for node in &mut picture.offline {
        node.name = (node.index + 1).to_string();
    }
    Panel::new("Any permutation, with each offline vertex labelled by its position $i$", picture)
}

/// Shows that the remaining positions look alike to arrival j. The tick compares the largest
/// probability with which any algorithm matches it to one position with 1 / (n − j + 1).
fn symmetry(scenario: &Scenario) -> PageResult {
    let (n, instance) = small(scenario)?;
    let probabilities = Shuffles::new(scenario, n)?.probabilities;
    let limit = |v: usize| 1.0 / (n - v) as f64;
    let mut table = Table::new(
        ["Arrival".into(), "At most".into()]
            .into_iter()
            .chain((1..=n).map(|place| format!("$i = {place}$"))),
    );
    for (v, row) in probabilities.iter().enumerate() {
        let cells = row.iter().enumerate().map(|(place, &probability)| {
            if place < v {
                "".into()
            } else {
                judged(n2(probability), at_most(probability, limit(v)))
            }
        });
        table.row(
            [Online(v).to_string().into(), format!("1/{}", n - v).into()].into_iter().chain(cells),
        );
    }
    let best = |v: usize| {
        largest(
            (v..n).map(|position| BestOnline::value(scenario, n, v..v + 1, position..position + 1)),
        )
    };
    let top = best(1);
    let holds = (0..n).all(|v| at_most(best(v), limit(v)));
    let numbers = format!("j = 2: \\, {} {} 1/{}", n3(top), leq(top, limit(1)), n - 1);
    Ok(page!(numbers, holds; left = n - 1)
        .panel(by_place(&scenario.on(&instance)))
        .aside("An example: greedy’s probability of matching position $i$", table)
        .about(&instance))
}

/// Shows the bound for the vertex at position i. The tick compares the largest probability with
/// which any algorithm matches it with min(1, hᵢ), for every i.
fn one_vertex(scenario: &Scenario) -> PageResult {
    let (n, instance) = small(scenario)?;
    let place = scenario.vary(&[2, 3, 1, 2]);
    let probabilities = Shuffles::new(scenario, n)?.probabilities;
    let heights = heights(n);
    let matched: Vec<f64> =
        (0..n).map(|place| probabilities.iter().map(|row| row[place]).sum()).collect();
    let best: Vec<f64> = (0..n)
        .map(|position| BestOnline::value(scenario, n, 0..n, position..position + 1))
        .collect();
    let (probability, bound) = (best[place - 1], heights[place - 1]);
    let answer = Answer::number(
        bound,
        joined((0..place).map(|v| format!("\\frac{{1}}{{{}}}", n - v)), " + "),
    )
    .slip(
        1.0 / (n + 1 - place) as f64,
        "That counts only the last of the arrivals that are adjacent to it.",
    );
    let holds = best
        .iter()
        .zip(&heights)
        .all(|(&probability, height)| at_most(probability, height.min(1.0)));
    let numbers =
        format!("i = {place}: \\, {} {} {}", n3(probability), leq(probability, bound), n3(bound));
    Ok(page!(numbers, holds; n, i = place)
        .panel(by_place(&scenario.on(&instance)))
        .aside(
            "The upper bound for each position",
            height_chart(n).counting("greedy", Ink::Good, Style::Dots, matched),
        )
        .asking(answer)
        .about(&instance))
}

fn size_knob(scenario: &Scenario) -> (usize, Control) {
    scenario.count_knob("n =", 2, scenario.vary(&[10, 20, 30, 15]), 60)
}

/// Shows that Σ min(1, hᵢ) is at most k + 1, where k is the last i with hᵢ ≤ 1. This is algebra,
/// and has no tick.
fn total(scenario: &Scenario) -> PageResult {
    let (n, knob) = size_knob(scenario);
    let (k, sum) = (last_low(n), upper_bound(n));
    let height = heights(n)[k - 1];
    let closed = k as f64 + (n - k) as f64 * (1.0 - height);
    let working = format!("{k} + {} · (1 − {})", n - k, n3(height));
    let numbers = format!(
        "{} {} {working} \\\\ {} {}",
        n2(sum),
        eq(sum, closed),
        leq(sum, k as f64 + 1.0),
        k + 1
    );
    Ok(page!(numbers, true)
        .by_algebra()
        .show("The terms of the sum", height_chart(n).marking(k as f64, "k", Ink::Critical))
        .with(knob)
        .about(&in_order(2)?))
}

/// Shows that k ≤ (1 − 1/e)(n + 1), by comparing hₖ with an integral. This is algebra, and has no
/// tick.
fn harmonic(scenario: &Scenario) -> PageResult {
    let (n, knob) = size_knob(scenario);
    let (k, end) = (last_low(n), n as f64 + 1.0);
    let (height, area) = (heights(n)[k - 1], libm::log(end / (end - k as f64)));
    let terms = (n + 1 - k..=n).map(|left| (left as f64 + 0.5, 1.0 / left as f64));
    let chart = Chart::new("y", "1 / y")
        .with("the terms of hₖ", Ink::FlowSoft, Style::Columns(1.0), terms)
        .with("1 / y", Ink::Text, Style::Line, curve(end - k as f64, end, |y| 1.0 / y));
    let chain = increasing(&[area, height, 1.0]).0;
    Ok(page!(format!("{chain} \\\\ k = {k} {} {}", leq(k as f64, F * end), n2(F * end)), true)
        .by_algebra()
        .show("The sum is at least the integral", chart)
        .with(knob)
        .about(&in_order(2)?))
}

/// Concludes by Yao's principle. The tick checks that greedy's worst permutation, its expectation,
/// the proof's bound and (1 − 1/e) n + 2 are in increasing order, and that the best online
/// algorithm is within the proof's bound.
fn finish(scenario: &Scenario) -> PageResult {
    let (all, instance) = (Shuffles::new(scenario, LARGE)?, in_order(LARGE)?);
    let (numbers, holds) =
        increasing(&[all.least, all.expectation, upper_bound(LARGE), F * LARGE as f64 + 2.0]);
    let chart = Chart::new("size n", "E[ALG] / OPT")
        .counting(
            "the upper bound Σ min(1, hᵢ) / n",
            Ink::Good,
            Style::Line,
            (1..=60).map(|n| upper_bound(n) / n as f64),
        )
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let holds = holds
        && at_most(BestOnline::value(scenario, LARGE, 0..LARGE, 0..LARGE), upper_bound(LARGE));
    Ok(page!(numbers, holds; least = short(all.least), mean = n2(all.expectation))
        .show("The bound tends to 1 − 1/e", chart)
        .about(&instance))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ticks only bound the search from above, so they would not notice if it missed a good
    /// algorithm.
    #[test]
    fn the_search_over_all_algorithms_attains_the_known_optima() {
        let instance = in_order(2).unwrap();
        let scenario = Scenario::new(&LESSON, &instance, 0);
        for n in 2..=LARGE {
            assert!(
                equal(
                    BestOnline::value(&scenario, n, 0..n, 0..n),
                    Shuffles::new(&scenario, n).unwrap().expectation
                ),
                "{n}"
            );
            assert!(
                equal(BestOnline::value(&scenario, n, 1..2, n - 1..n), 1.0 / (n - 1) as f64),
                "{n}"
            );
        }
    }
}
