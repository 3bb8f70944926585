//! The secretary problem: passing over the first n/e candidates, and then hiring the first best so
//! far, hires the best of all with a probability that tends to 1/e.

use crate::analysis::evaluation::{self, WorkBudget, first_active};
use crate::course::prelude::*;
use crate::course::steps::interviews::{
    self, CANDIDATES, best, frequency, hired, orders, outcome, wins,
};
use crate::display::figures::Candidates;
use crate::display::markup::token;
use crate::model::Vertex;

/// The words of its steps are in `secretary.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "secretary",
    title: "The secretary problem",
    subtitle: "Optimal stopping · random order",
    blurb: "Interview the candidates yourself, then prove that observing the first n/e hires the \
            best with probability about 1/e.",
    after: &[],
    script: include_str!("secretary.txt"),
    example: "secretary",
    shows_point: |_| true,
    algorithm: Algorithm::Secretary,
    arrival: Arrival::Random,
    needs: &[],
    steps: &[
        ("play", interviews::play),
        ("theorem", theorem),
        ("position", position),
        ("event", event),
        ("conditional", conditional),
        ("sum", sum),
        ("integral", integral),
        ("optimum", optimum),
        ("finish", finish),
        ("onward", onward),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &[],
    breaks: &[
        Break {
            name: "order",
            graph: || example("secretary"),
            twist: Twist::FixedOrder,
            fails_at: "position",
            concludes: "theorem",
            skips: &[],
        },
        Break {
            name: "rotated",
            graph: || example("secretary"),
            twist: Twist::RotatedOrder,
            fails_at: "conditional",
            concludes: "theorem",
            skips: &[],
        },
    ],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::lectures::*;
        &[
            ("play", WORST_FIRST),
            ("theorem", WORST_FIRST),
            ("theorem", COMPARES_WITH_PREVIOUS),
            ("event", COMPARES_WITH_PREVIOUS),
            ("sum", COMPARES_WITH_PREVIOUS),
            ("onward", PASSES_TWICE_AS_MANY),
        ]
    },
};

/// The cut-off of the figures, unless a slider changes it.
const CUTOFF: usize = 2;
/// The position of the best candidate in the figures of the proof, counted from 1.
const BEST_AT: usize = 6;
/// The largest n on a slider.
const MOST: usize = 100;
const INVERSE_E: f64 = 1.0 - F;

/// (r/n) · (1/r + … + 1/(n − 1)).
fn formula(n: usize, r: usize) -> f64 {
    r as f64 / n as f64 * (r..n).map(|i| 1.0 / i as f64).sum::<f64>()
}

/// a · ln(1/a), the limit of the formula when the fraction a is passed over.
fn limit(fraction: f64) -> f64 {
    if fraction > 0.0 { -fraction * libm::log(fraction) } else { 0.0 }
}

/// The cut-off ⌈n/e⌉ − 1.
fn classic_cutoff(n: usize) -> usize {
    first_active(INVERSE_E, n) - 1
}

/// A page about candidates, whichever graph is open.
fn about_candidates(page: Page) -> PageResult {
    Ok(page.about(&example("secretary")?))
}

/// The probability of success for each cut-off, with one of them picked out.
fn cutoff_chart(n: usize, marked: usize) -> Chart {
    let point = |r: usize| (r as f64, formula(n, r));
    let chart = Chart::new(format!("cut-off r, for n = {n}"), "P[win]")
        .with("", Ink::FlowSoft, Style::Columns(0.8), (1..n).map(point))
        .with(
            format!("r = {marked}: {}", n3(formula(n, marked))),
            Ink::Flow,
            Style::Columns(0.8),
            [point(marked)],
        )
        .level("1/e", Ink::Text, INVERSE_E);
    Chart { is_counted: true, ..chart }
}

/// States the theorem, and runs the rule on one order. The tick compares its wins over all orders
/// with the formula.
fn theorem(scenario: &Scenario) -> PageResult {
    let n = CANDIDATES;
    let order =
        scenario.vary(&[[2, 4, 1, 3, 6, 0, 5], [3, 1, 2, 5, 0, 6, 4], [1, 6, 3, 0, 5, 2, 4]]);
    let (r, slider) = scenario.count_knob("Cut-off r =", 1, CUTOFF, n - 1);
    let (chosen, standard) = (hired(scenario, &order, CUTOFF), best(&order[..CUTOFF]));
    let option = |at: usize| {
        let why = match chosen {
            Some(chosen) if chosen == at => {
                format!("This is the first after the cut-off to beat candidate {}.", standard + 1)
            }
            Some(chosen) if chosen < at => "The rule has already stopped before this one.".into(),
            _ => format!(
                "Candidate {} was better, so this one is not the best so far.",
                standard + 1
            ),
        };
        let tokens = token(Vertex::Online(Online(at)));
        AnswerOption { tokens, ..AnswerOption::new(at + 1, chosen == Some(at), why) }
    };
    let why = if chosen.is_none() {
        "The best of all was passed over, so no later one is the best so far."
    } else {
        "Some later candidate beats all those who were passed over."
    };
    let options =
        (CUTOFF..n).map(option).chain([AnswerOption::new("Nobody", chosen.is_none(), why)]);
    let won = wins(scenario, &orders(scenario, n), r);
    let numbers = format!(
        "n = {n}, \\, r = {r}: \\, {} {} {}",
        n3(won),
        eq(won, formula(n, r)),
        n3(formula(n, r))
    );
    about_candidates(
        page!(numbers, equal(won, formula(n, r)))
            .show("The rule on one order, seen in hindsight", outcome(scenario, &order, r))
            .aside("Its probability of success, over all orders", cutoff_chart(n, r))
            .posing(
                "One order, seen in hindsight",
                Candidates { hired: None, ..outcome(scenario, &order, CUTOFF) },
            )
            .asking(Answer::Pick(options.collect()))
            .touring([1.0, 5.0, CUTOFF as f64])
            .with(slider),
    )
}

/// An order that the scenario allows, if possible with the best at [`BEST_AT`] and the best before
/// them at `leader`, counted from 0.
fn order_with(all: &[Vec<usize>], leader: usize) -> &[usize] {
    let has_best = |order: &&Vec<usize>| best(order) == BEST_AT - 1;
    // Unless the leader is first, the first is their runner-up, so that nobody else is a best so far.
    let has_leader = |order: &&Vec<usize>| {
        order[leader] == CANDIDATES - 2 && (leader == 0 || order[0] == CANDIDATES - 3)
    };
    let fitting = all.iter().filter(has_best).filter(has_leader).nth(7);
    fitting.or_else(|| all.iter().find(has_best)).unwrap_or(&all[0])
}

/// Shows the best candidate at one position. The tick compares each position's frequency with 1/n.
fn position(scenario: &Scenario) -> PageResult {
    let (n, all) = (CANDIDATES, orders(scenario, CANDIDATES));
    let at = |t: usize| frequency(&all, |_| true, |order| best(order) == t - 1);
    let numbers =
        format!("t = {BEST_AT}: \\, {} {} 1/{n}", n3(at(BEST_AT)), eq(at(BEST_AT), 1.0 / n as f64));
    let order = order_with(&all, 1);
    let row = Candidates {
        merits: order.to_vec(),
        seen: n,
        current: Some(best(order)),
        ..Candidates::default()
    };
    let answer = Answer::number(1.0 / n as f64, "\\frac{720}{5040}");
    about_candidates(
        page!(numbers, (1..=n).all(|t| equal(at(t), 1.0 / n as f64)))
            .show(format!("An order with the best at position {}", best(order) + 1), row)
            .asking(answer)
            .alike_in_every_case(),
    )
}

/// Adds the figure in which a slider moves the best of the candidates before the best of all.
fn with_leader(scenario: &Scenario, all: &[Vec<usize>], page: Page) -> PageResult {
    let (leader, slider) = scenario.count_knob("The leader’s position:", 1, 4, BEST_AT - 1);
    let order = order_with(all, leader - 1);
    let row = Candidates {
        leader: Some(best(&order[..BEST_AT - 1])),
        ..outcome(scenario, order, CUTOFF)
    };
    let result = if row.hired == Some(best(order)) { "wins" } else { "loses" };
    let title = format!(
        "The leader is at position {}, and the rule {result}",
        best(&order[..BEST_AT - 1]) + 1
    );
    about_candidates(page.show(title, row).with(slider).explored_first())
}

/// Shows when the rule reaches the best. The tick counts the orders and cut-offs on which the stated
/// condition and a played run disagree.
fn event(scenario: &Scenario) -> PageResult {
    let all = orders(scenario, CANDIDATES);
    let is_exception = |order: &[usize], r: usize| {
        let t = best(order);
        (hired(scenario, order, r) == Some(t)) != (t >= r && best(&order[..t]) < r)
    };
    let count =
        all.iter().filter(|order| (1..CANDIDATES).any(|r| is_exception(order, r))).count() as f64;
    with_leader(
        scenario,
        &all,
        page!(format!("\\text{{exceptions}} {} 0", eq(count, 0.0)), count == 0.0)
            .touring([5.0, 3.0, 2.0, 1.0]),
    )
}

/// Shows the leader's position. The tick compares its conditional frequency among the first r with
/// r / (t − 1), for every t.
fn conditional(scenario: &Scenario) -> PageResult {
    let all = orders(scenario, CANDIDATES);
    let found = |t: usize| {
        frequency(&all, |order| best(order) == t - 1, |order| best(&order[..t - 1]) < CUTOFF)
    };
    let claimed = |t: usize| CUTOFF as f64 / (t - 1) as f64;
    let t = scenario.vary(&[BEST_AT, 4, 7]);
    let numbers =
        format!("t = {t}: \\, {} {} {CUTOFF}/{}", n3(found(t)), eq(found(t), claimed(t)), t - 1);
    let answer = Answer::number(claimed(t), format!("\\frac{{{CUTOFF}}}{{{t} − 1}}"))
        .slip(CUTOFF as f64 / t as f64, "The leader comes before position t.");
    let holds = (CUTOFF + 1..=CANDIDATES).all(|t| equal(found(t), claimed(t)));
    with_leader(scenario, &all, page!(numbers, holds; t).asking(answer))
}

/// The cut-off with the largest probability of success.
fn best_cutoff(n: usize) -> usize {
    (1..n).max_by(|&a, &b| formula(n, a).total_cmp(&formula(n, b))).unwrap_or(1)
}

/// Shows the probability of success against the cut-off. The tick compares the formula with the wins
/// over all orders, for every cut-off of up to seven candidates.
fn sum(scenario: &Scenario) -> PageResult {
    let small = scenario.vary(&[4, 5, 3]);
    let (n, slider) = scenario.count_knob("n =", 3, small, MOST / 2);
    let r = best_cutoff(small);
    let agrees = |n: usize| {
        let all = orders(scenario, n);
        (1..n).all(|r| equal(wins(scenario, &all, r), formula(n, r)))
    };
    let all = orders(scenario, small);
    let won = wins(scenario, &all, r);
    let numbers = format!(
        "n = {small}, \\, r = {r}: \\, \\frac{{{}}}{{{}}} {} {}",
        short(won * all.len() as f64),
        all.len(),
        if equal(won, formula(small, r)) { '≈' } else { '≠' },
        n3(formula(small, r))
    );
    about_candidates(
        page!(numbers, (2..=CANDIDATES).all(agrees))
            .show(
                "The probability of success, with the best cut-off picked out",
                cutoff_chart(n, best_cutoff(n)),
            )
            .touring([10.0, 20.0, 50.0])
            .with(slider),
    )
}

/// Shows the sum as columns that approach the area under 1/y. This is algebra, and has no tick.
fn integral(scenario: &Scenario) -> PageResult {
    // A quarter of the candidates is passed over, so n goes in fours.
    let size = |knob: f64| 4 * (knob / 4.0).round() as usize;
    let (knob, slider) =
        scenario.knob((4.0, MOST as f64, 4.0), 8.0, |knob| format!("n = {}", size(knob)));
    let n = size(knob);
    let columns = (n / 4..n).map(|i| ((i as f64 + 0.5) / n as f64, n as f64 / i as f64));
    let moved = columns.clone().skip(1).map(|(y, height)| (y - 1.0 / n as f64, height));
    let chart = Chart::new("y = i / n", "height")
        .with("the terms 1/i", Ink::FlowSoft, Style::Columns(1.0 / n as f64), columns)
        .with("moved one place left", Ink::GoodMid, Style::Columns(1.0 / n as f64), moved)
        .with("1 / y", Ink::Text, Style::Line, curve(0.25, 1.0, |y| 1.0 / y))
        .framed((1.0, 4.0))
        .marking(0.25, "a = 1/4", Ink::Critical);
    let (chain, _) = increasing(&[limit(0.25), formula(n, n / 4), limit(0.25) + 1.0 / n as f64]);
    about_candidates(
        page!(format!("n = {n}: \\, {chain}"), true)
            .by_algebra()
            .show("The sum turns into an integral", chart)
            .touring([16.0, 40.0, MOST as f64])
            .with(Control::Play(Box::new(slider))),
    )
}

/// Shows the formula approaching a · ln(1/a), whose maximum is 1/e. This is algebra, and has no tick.
fn optimum(scenario: &Scenario) -> PageResult {
    let (n, slider) = scenario.count_knob("n =", 3, 10, MOST);
    let points = (1..n).map(|r| (r as f64 / n as f64, formula(n, r)));
    let style = if n <= 30 { Style::Dots } else { Style::Specks };
    let chart = Chart::new("fraction a = r / n that is passed over", "P[win]")
        .with("a · ln(1/a)", Ink::Text, Style::Line, curve(0.0, 1.0, limit))
        .with(format!("each cut-off, for n = {n}"), Ink::Flow, style, points)
        .framed((1.0, 0.5));
    let marked = chart.clone().level("1/e", Ink::Critical, INVERSE_E).marking(
        INVERSE_E,
        "a = 1/e",
        Ink::Critical,
    );
    about_candidates(
        page!("", true)
            .by_algebra()
            .show("The best fraction is 1/e", marked)
            .posing("The limit of the probability of success", chart)
            .asking(Answer::number(INVERSE_E, "1/e"))
            .alike_in_every_case()
            .with(Control::Play(Box::new(slider))),
    )
}

/// Shows the probability at the cut-off ⌈n/e⌉ − 1 tending to 1/e. This is algebra, and has no tick.
fn finish(scenario: &Scenario) -> PageResult {
    let over_sizes = |height: fn(usize) -> f64| (3..=MOST).map(move |n| (n as f64, height(n)));
    let chart = Chart::new("number of candidates n", "P[win]")
        .with(
            "no cut-off exceeds 1/e + 1/n",
            Ink::Bad,
            Style::Line,
            over_sizes(|n| INVERSE_E + 1.0 / n as f64).skip(4),
        )
        .with(
            "r = ⌈n/e⌉ − 1",
            Ink::Good,
            Style::Line,
            over_sizes(|n| formula(n, classic_cutoff(n))),
        )
        .level("1/e", Ink::Text, INVERSE_E)
        .zoomed();
    let n = scenario.vary(&[100, 50, 20]);
    let r = classic_cutoff(n);
    about_candidates(
        page!(format!("n = {n}, \\, r = {r}: \\, {}", n3(formula(n, r))), true)
            .by_algebra()
            .show("The probability tends to 1/e", chart),
    )
}

/// Shows the problem as a graph. The tick compares the exact probability that Algorithm 7 matches
/// the heaviest edge with the formula.
fn onward(scenario: &Scenario) -> PageResult {
    let instance = example("secretary")?;
    let (graph, scenario) = (&instance.graph, scenario.on(&instance));
    let exact = evaluation::exact(graph, scenario.setup(), &mut WorkBudget::standard())?
        .ok_or(TOO_LARGE)?;
    let found = exact.edges[scenario.edge_by(|e| graph.edges[e].w)];
    let n = graph.online_count();
    let claimed = formula(n, classic_cutoff(n));
    let run = scenario.run()?;
    Ok(page!(
        format!("n = {n}: \\, {} {} {}", n3(found), eq(found, claimed), n3(claimed)),
        equal(found, claimed)
    )
    .show("The secretary problem as a graph", scenario.still_picture(&run, END))
    .below("The order of this run", scenario.timeline(&run, END))
    .about(&instance))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_best_cutoffs_win_one_half_11_of_24_and_13_of_30() {
        for (n, probability) in [(3, 1.0 / 2.0), (4, 11.0 / 24.0), (5, 13.0 / 30.0)] {
            let instance = generated(Generator::new(Family::Secretary, n)).unwrap();
            let scenario = Scenario::new(&LESSON, &instance, 0);
            let all = orders(&scenario, n);
            assert_close(largest((0..n).map(|r| wins(&scenario, &all, r))), probability);
            assert_close(formula(n, best_cutoff(n)), probability);
            // Algorithm 7 passes over ⌈pass · n⌉ − 1 arrivals.
            let setup =
                Setup { pass: (best_cutoff(n) as f64 + 0.5) / n as f64, ..scenario.setup() };
            let exact = evaluation::exact(&instance.graph, setup, &mut WorkBudget::standard());
            assert_close(exact.unwrap().unwrap().edges[n - 1], probability);
        }
    }

    #[test]
    fn the_formula_lies_between_the_integral_and_1_over_n_more() {
        for n in (2..60).chain([1_000]) {
            for r in 1..n {
                let (low, found) = (limit(r as f64 / n as f64), formula(n, r));
                assert!(low <= found && found <= low + 1.0 / n as f64, "{n} {r}");
            }
        }
        assert!((formula(100_000, classic_cutoff(100_000)) - INVERSE_E).abs() < 1e-5);
    }
}
