//! No deterministic algorithm beats 1/2, and no online algorithm beats 1 − 1/e (Karp, Vazirani and
//! Vazirani).

use crate::course::prelude::*;
use crate::course::steps::games::{self, triangle};
use crate::model::combinatorics::next_permutation;
use crate::model::{Instance, Refusal};
use rustc_hash::FxHashMap;
use std::ops::Range;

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
        PROOF,
    ],
    slides: &[],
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

fn in_order(n: usize) -> Result<Instance, Refusal> {
    triangle(&(0..n).collect::<Vec<_>>())
}

/// Greedy on every permutation of the upper-triangular graph.
struct Shuffles {
    /// By arrival, the probability that it is matched to the vertex that retires first, second,
    /// and so on.
    probabilities: Vec<Vec<f64>>,
    mean: f64,
    least: f64,
}

impl Shuffles {
    fn new(scenario: &Scenario, n: usize) -> Result<Self, Refusal> {
        let (mut order, mut count): (Vec<usize>, _) = ((0..n).collect(), 0.0);
        let (mut probabilities, mut least) = (vec![vec![0.0; n]; n], f64::INFINITY);
        loop {
            let instance = triangle(&order)?;
            let run = scenario.on(&instance).run()?;
            for edge in run.matches().map(|own| instance.graph.edges[own.2]) {
                probabilities[edge.v][order.iter().position(|&u| u == edge.u.0).unwrap_or(0)] +=
                    1.0;
            }
            (least, count) = (least.min(run.value(&instance.graph)), count + 1.0);
            if scenario.twist == Twist::Unshuffled || !next_permutation(&mut order) {
                break;
            }
        }
        probabilities.iter_mut().flatten().for_each(|sum| *sum /= count);
        Ok(Self { mean: probabilities.iter().flatten().sum(), probabilities, least })
    }
}

/// Backward induction over all online algorithms on the randomly permuted graph. Only a match
/// between one of `arrivals` and a vertex in one of `positions` counts.
struct BestOnline {
    n: usize,
    is_permuted: bool,
    arrivals: Range<usize>,
    positions: Range<usize>,
    values: FxHashMap<[usize; 3], f64>,
}

impl BestOnline {
    /// The largest expected number of matches that count.
    fn value(
        scenario: &Scenario,
        n: usize,
        arrivals: Range<usize>,
        positions: Range<usize>,
    ) -> f64 {
        let (is_permuted, all) = (scenario.twist != Twist::Unshuffled, (1 << n) - 1);
        Self { n, is_permuted, arrivals, positions, values: FxHashMap::default() }
            .onward([all, all, 0])
    }

    /// As bits: the vertices that have not retired, those of them that are unmatched, and those
    /// that a counted arrival has matched. A match scores when its vertex retires, since only
    /// then is its position known.
    fn onward(&mut self, state @ [remaining, unmatched, counted]: [usize; 3]) -> f64 {
        if let Some(value) = self.values.get(&state).copied().or((remaining == 0).then_some(0.0)) {
            return value;
        }
        let (n, turn) = (self.n, self.n - remaining.count_ones() as usize);
        let members = |set: usize| (0..n).map(|u| 1 << u).filter(move |bit| set & bit != 0);
        let (candidates, mut best) = (if self.is_permuted { n - turn } else { 1 }, 0.0f64);
        for choice in members(unmatched).chain([0]) {
            let (counted, mut sum) =
                (if self.arrivals.contains(&turn) { counted | choice } else { counted }, 0.0);
            for retired in members(remaining).take(candidates) {
                sum +=
                    f64::from(u8::from(counted & retired != 0 && self.positions.contains(&turn)));
                sum += self
                    .onward([remaining, unmatched & !choice, counted].map(|set| set & !retired));
            }
            best = best.max(sum / candidates as f64);
        }
        self.values.insert(state, best);
        best
    }
}

/// h₁ to hₙ.
fn heights(n: usize) -> Vec<f64> {
    let rise = |sum: &mut f64, left: usize| {
        *sum += 1.0 / left as f64;
        Some(*sum)
    };
    (1..=n).rev().scan(0.0, rise).collect()
}

/// The proof's bound on E[ALG].
pub(crate) fn ceiling(n: usize) -> f64 {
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

fn theorem(scenario: &Scenario) -> PageResult {
    let (mean, bound) =
        (BestOnline::value(scenario, LARGE, 0..LARGE, 0..LARGE), F * LARGE as f64 + 2.0);
    let own = generated(Generator::new(Family::Triangle, LARGE))?;
    let permutation = if scenario.twist == Twist::Unshuffled { "known" } else { "random" };
    let (scenario, numbers) = (
        scenario.on(&own),
        format!(
            "\\text{{best algorithm, {permutation} permutation:}} \\\\ {} {} 0.632 · {LARGE} + 2 \
             = {}",
            n2(mean),
            leq(mean, bound),
            n2(bound)
        ),
    );
    let run = scenario.run()?;
    let counts =
        (0..LARGE).map(|turn| run.matches().filter(|own| own.1 == turn).count().to_string());
    let answer = Answer::number(run.value(scenario.graph), joined(counts, " + ")).slip(
        LARGE as f64,
        "That is OPT. Greedy’s first matches use up all the neighbours of the last arrivals.",
    );
    Ok(page!(numbers, at_most(mean, bound))
        .show("Greedy on the upper-triangular graph", scenario.run_picture(&run, END).bare())
        .posing("The online vertices arrive from top to bottom", scenario.picture().bare())
        .asking(answer)
        .alike_in_every_case()
        .about(&own))
}

/// The graph for a step that plays every permutation.
fn small(scenario: &Scenario) -> Result<(usize, Instance), Refusal> {
    let n = if scenario.twist == Twist::Unshuffled { LARGE } else { scenario.vary(&[4, 5]) };
    Ok((n, in_order(n)?))
}

/// With names, the figure would pass for one graph, on which greedy is always right.
fn by_place(scenario: &Scenario) -> Panel {
    let mut picture = scenario.picture().bare();
    picture.offline.iter_mut().for_each(|node| node.name = (node.index + 1).to_string());
    Panel::new("Any permutation, with each offline vertex labelled by its position $i$", picture)
}

fn symmetry(scenario: &Scenario) -> PageResult {
    let (n, own) = small(scenario)?;
    let (probabilities, limit) =
        (Shuffles::new(scenario, n)?.probabilities, |v: usize| 1.0 / (n - v) as f64);
    let mut table = Table::new(
        ["Arrival".into(), "At most".into()]
            .into_iter()
            .chain((1..=n).map(|place| format!("$i = {place}$"))),
    );
    for (v, row) in probabilities.iter().enumerate() {
        let cells = row.iter().enumerate().map(|(place, &own)| {
            if place < v { "".into() } else { judged(n2(own), at_most(own, limit(v))) }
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
    let (top, holds) = (best(1), (0..n).all(|v| at_most(best(v), limit(v))));
    Ok(page!(format!("j = 2: \\, {} {} 1/{}", n3(top), leq(top, limit(1)), n - 1), holds; left = n - 1)
        .panel(by_place(&scenario.on(&own)))
        .aside("An example: greedy’s probability of matching position $i$", table)
        .about(&own))
}

fn one_vertex(scenario: &Scenario) -> PageResult {
    let ((n, own), place) = (small(scenario)?, scenario.vary(&[2, 3, 1, 2]));
    let (probabilities, heights) = (Shuffles::new(scenario, n)?.probabilities, heights(n));
    let taken: Vec<f64> =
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
    Ok(page!(format!("i = {place}: \\, {} {} {}", n3(probability), leq(probability, bound), n3(bound)), holds; n, i = place)
        .panel(by_place(&scenario.on(&own)))
        .aside("The upper bound for each position", height_chart(n).counting("greedy", Ink::Good, Style::Dots, taken))
        .asking(answer)
        .about(&own))
}

fn size_knob(scenario: &Scenario) -> (usize, Control) {
    scenario.count_knob("n =", 2, scenario.vary(&[10, 20, 30, 15]), 60)
}

fn total(scenario: &Scenario) -> PageResult {
    let (n, knob) = size_knob(scenario);
    let (k, sum) = (last_low(n), ceiling(n));
    let height = heights(n)[k - 1];
    let (closed, working) = (
        k as f64 + (n - k) as f64 * (1.0 - height),
        format!("{k} + {} · (1 − {})", n - k, n3(height)),
    );
    let numbers = format!(
        "{} {} {working} \\\\ {} {}",
        n2(sum),
        eq(sum, closed),
        leq(sum, k as f64 + 1.0),
        k + 1
    );
    Ok(page!(numbers, true; n, k, h = n3(height))
        .by_algebra()
        .show("The terms of the sum", height_chart(n).marking(k as f64, "k", Ink::Critical))
        .asking(Answer::number(closed, working))
        .with(knob)
        .about(&in_order(2)?))
}

fn harmonic(scenario: &Scenario) -> PageResult {
    let (n, knob) = size_knob(scenario);
    let (k, end) = (last_low(n), n as f64 + 1.0);
    let (height, area) = (heights(n)[k - 1], libm::log(end / (end - k as f64)));
    let terms = (n + 1 - k..=n).map(|left| (left as f64 + 0.5, 1.0 / left as f64));
    let chart = Chart::new("y", "1 / y")
        .with("the terms of hₖ", Ink::FlowSoft, Style::Columns(1.0), terms)
        .with("1 / y", Ink::Text, Style::Line, curve(end - k as f64, end, |y| 1.0 / y));
    let chain = rising(&[area, height, 1.0]).0;
    Ok(page!(format!("{chain} \\\\ k = {k} {} {}", leq(k as f64, F * end), n2(F * end)), true; n)
        .by_algebra()
        .show("The sum is at least the integral", chart)
        .asking(
            Answer::number(F * end, format!("(1 − 1/e) · {end}"))
                .slip(end - F * end, "That is the lower bound on n + 1 − k."),
        )
        .with(knob)
        .about(&in_order(2)?))
}

fn finish(scenario: &Scenario) -> PageResult {
    let (all, own) = (Shuffles::new(scenario, LARGE)?, in_order(LARGE)?);
    let (numbers, holds) = rising(&[all.least, all.mean, ceiling(LARGE), F * LARGE as f64 + 2.0]);
    let chart = Chart::new("size n", "E[ALG] / OPT")
        .counting(
            "the upper bound Σ min(1, hᵢ) / n",
            Ink::Good,
            Style::Line,
            (1..=60).map(|n| ceiling(n) / n as f64),
        )
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let holds =
        holds && at_most(BestOnline::value(scenario, LARGE, 0..LARGE, 0..LARGE), ceiling(LARGE));
    Ok(page!(numbers, holds; least = short(all.least), mean = n2(all.mean))
        .show("The bound tends to 1 − 1/e", chart)
        .about(&own))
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
                    Shuffles::new(&scenario, n).unwrap().mean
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
