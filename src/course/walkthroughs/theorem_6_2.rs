//! Theorem 6.2: edge weights in random order, by passing first.

use super::lp_new;
use crate::analysis::evaluation::{
    SecretaryProfile, WorkBudget, available_bound, finite_guarantee, first_active,
    secretary_profile,
};
use crate::course::prelude::*;
use crate::course::steps::arrival_sets::{ArrivalSets, commits_as_predicted, first_arrivals};
use crate::display::figures::NodeState;
use crate::model::{Instance, Refusal, World};
use crate::run::{Runner, Step};

/// The words of its steps are in `theorem_6_2.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "theorem-6-2",
    title: "Secretary matching",
    subtitle: "Theorem 6.2 · edge weights, unknown graph",
    blurb: "With edge weights in random order, observing first and then following the LP earns \
            1/e of OPT.",
    after: &["lp-new"],
    script: include_str!("theorem_6_2.txt"),
    example: "edge-weights",
    shows_point: |scenario| {
        let is_blocked =
            |run: &Run| run.events.iter().any(|event| event.step.outcome() == Some("blocked"));
        scenario.run().is_ok_and(|run| run.matches().count() > 1 && is_blocked(&run))
    },
    algorithm: Algorithm::Secretary,
    arrival: Arrival::Random,
    needs: &[],
    steps: &[
        ("theorem", theorem),
        ("borrowed-lp", lp_new::borrowed),
        ("algorithm", algorithm),
        ("sample", sample),
        ("committed", committed),
        ("backwards", backwards),
        ("free", available),
        ("earned", earned),
        ("integral", adding_up),
        ("fraction", fraction),
        BREAK_IT,
        Kind::Counterexample.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["algorithm", "sample", "committed", "free", "fraction"],
    breaks: &[
        Break {
            name: "random-order",
            graph: rising_weights,
            twist: Twist::FixedOrder,
            fails_at: "sample",
            concludes: "theorem",
            skips: &[],
        },
        Break {
            name: "count",
            graph: one_prize,
            twist: Twist::WrongCount,
            fails_at: "fraction",
            concludes: "",
            skips: &[],
        },
    ],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::classics::*;
        &[
            ("theorem", LIGHTEST_FIRST),
            ("borrowed-lp", PROPHET_ON_A_STAR),
            ("algorithm", AVOIDS_MATCHED_VERTICES),
            ("committed", LIGHTEST_FIRST),
            ("backwards", LIGHTEST_FIRST),
            ("backwards", KNOWS_THE_GRAPH),
            ("free", LIGHTEST_FIRST),
            ("earned", LIGHTEST_FIRST),
            ("integral", LIGHTEST_FIRST),
        ]
    },
};

/// How many runs are replayed with their earlier arrivals reversed.
const REORDERED_RUNS: u64 = 50;

/// One offline vertex, and an online vertex with a deterministic edge to it for each weight.
fn bids(weights: &[u32]) -> Result<Instance, Refusal> {
    listed(&(1..).zip(weights).map(|(at, w)| format!("v{at},u,1,{w},1\n")).collect::<String>())
}

fn rising_weights() -> Result<Instance, Refusal> {
    bids(&[1, 2, 4, 8, 50])
}

fn one_prize() -> Result<Instance, Refusal> {
    bids(&[1, 2, 3, 4, 5, 6, 7, 100])
}

/// The exact values of Algorithm 7 at each arrival, if it passes this fraction.
fn profile(scenario: &Scenario, pass: f64) -> Result<SecretaryProfile, Refusal> {
    secretary_profile(scenario.graph, scenario.arrival, pass, false, &mut WorkBudget::standard())
        .ok_or_else(|| TOO_LARGE.into())
}

/// The number of arrivals on which a run passes.
fn passed(run: &Run) -> usize {
    run.events.iter().filter(|event| event.step == Step::Pass).count()
}

/// States the theorem beside one run. The tick compares `E[ALG]` with LP-new times the guarantee
/// for n arrivals.
fn theorem(scenario: &Scenario) -> PageResult {
    let n = scenario.graph.online_count();
    let run = scenario.run()?;
    let page = ratio(
        scenario.expected()?,
        finite_guarantee(Setup::DEFAULT_PASS, n),
        scenario.value(Measure::LpNew)?,
    );
    Ok(page.show("One run", scenario.still_picture(&run, END)).with(Control::NewDraw))
}

/// Steps through a run of Algorithm 7. The tick checks that the last arrival's list stays the same
/// when the order of the earlier arrivals is reversed.
fn algorithm(scenario: &Scenario) -> PageResult {
    let (run, n) = (scenario.run()?, scenario.graph.online_count());
    let (count, knob) = scenario.count_knob("Arrivals so far:", 0, n, n);
    let cursor = after_turns(&run, count);
    let mut runner = Runner::new(scenario.played, scenario.setup())?;
    let mut same = 0u64;
    for world in (0..REORDERED_RUNS).map(|more| World::new(scenario.seed + more)) {
        let mut arrivals = scenario.arrivals(&world);
        let original = runner.record(&world, &arrivals)?;
        arrivals[..n - 1].reverse();
        let reordered = runner.record(&world, &arrivals)?;
        if reordered.turns[n - 1].plan == original.turns[n - 1].plan {
            same += 1;
        }
    }
    let numbers = format!(
        "\\text{{the same list in }} {same} \\text{{ of }} {REORDERED_RUNS} \\text{{ runs}}"
    );
    Ok(page!(numbers, same == REORDERED_RUNS)
        .show("The graph so far, with its LP solution x", scenario.run_picture(&run, cursor))
        .below("Arrivals", scenario.timeline(&run, cursor))
        .with(knob)
        .with(Control::NewDraw))
}

fn arrival_knob(scenario: &Scenario) -> (usize, Control) {
    let n = scenario.graph.online_count();
    scenario.count_knob("Arrival t =", 1, n.div_ceil(2), n)
}

/// Shows the expected LP value of the first t arrivals. The tick compares it with t / n of the
/// whole LP, for every t.
fn sample(scenario: &Scenario) -> PageResult {
    let values = profile(scenario, 0.0)?.lp_values;
    let lp = scenario.value(Measure::LpNew)?;
    let n = scenario.graph.online_count();
    let (t, knob) = arrival_knob(scenario);
    let lower_bound = |t: usize| t as f64 / n as f64 * lp;
    let chart = Chart::new("arrivals t", "LP value")
        .counting("expected LP of the first t", Ink::Flow, Style::Dotted, values.iter().copied())
        .counting("t/n of the whole LP", Ink::Text, Style::Dashed, (1..=n).map(lower_bound));
    let part = format!("\\frac{{{t}}}{{{n}}} · {}", n3(lp));
    let numbers = format!(
        "{} {} {part} = {}",
        n3(values[t - 1]),
        geq(values[t - 1], lower_bound(t)),
        n3(lower_bound(t))
    );
    let holds = (1..=n).all(|t| at_most(lower_bound(t), values[t - 1]));
    Ok(page!(numbers, holds; t, n, lp = n3(lp))
        .show("The graph", scenario.picture())
        .aside("The LP of a sample", chart.marking(t as f64, "t", Ink::Text))
        .asking(
            Answer::number(lower_bound(t), part)
                .slip(lp / n as f64, "That is the expected contribution of a single arrival."),
        )
        .with(knob))
}

/// Shows the expected weight to which arrival t commits. For every t, the tick checks that it is 1
/// / t of the expected LP of the first t arrivals, and at least LP / n.
fn committed(scenario: &Scenario) -> PageResult {
    let known = profile(scenario, 0.0)?;
    let lp = scenario.value(Measure::LpNew)?;
    let n = scenario.graph.online_count();
    let (t, knob) = arrival_knob(scenario);
    let lower_bound = lp / n as f64;
    let chart = Chart::new("arrival t", "expected weight")
        .counting("commitment", Ink::Flow, Style::Dotted, known.committed.iter().copied())
        .level("LP / n", Ink::Text, lower_bound);
    let holds = (1..=n).all(|t| {
        equal(known.committed[t - 1], known.lp_values[t - 1] / t as f64)
            && at_most(lower_bound, known.committed[t - 1])
    });
    let (expectation, value) = (known.committed[t - 1], n3(known.lp_values[t - 1]));
    let part = format!("\\frac{{{value}}}{{{t}}}");
    let answer = Answer::number(expectation, &part).slip(
        known.lp_values[t - 1] / n as f64,
        "That LP has only the vertices that have arrived, so divide by t and not by n.",
    );
    let numbers = format!(
        "{} = {part} {} \\frac{{{}}}{{{n}}} = {}",
        n3(expectation),
        geq(expectation, lower_bound),
        n3(lp),
        n3(lower_bound)
    );
    Ok(page!(numbers, holds; t, value)
        .show("The graph", scenario.picture())
        .aside(
            "What each arrival would commit to if none were passed",
            chart.marking(t as f64, "t", Ink::Text),
        )
        .asking(answer)
        .with(knob))
}

/// Shows the set of the first k arrivals before its order is revealed. The tick checks that arrival
/// k commits to an offline vertex with probability at most 1 / k, for every set, and compares those
/// probabilities with sampled runs.
fn backwards(scenario: &Scenario) -> PageResult {
    let sets = ArrivalSets::new(scenario)?;
    let runs = scenario.runs(RUNS)?;
    let graph = scenario.graph;
    let n = graph.online_count();
    let s = first_active(scenario.setup().pass, n);
    let (k, knob) = scenario.count_knob("Position k =", s, 3, n.saturating_sub(1).max(s));
    let set = first_arrivals(&runs[0], k);
    let e = scenario.edge_by(|e| {
        sets.members(set).map(|v| sets.commits(set, graph.edges[e].u, v).sqrt()).sum()
    });
    let u = graph.edges[e].u;
    let holds = (s..=n).all(|k| {
        graph.offline().all(|u| {
            sets.of_size(k).all(|set| at_most(sets.last_commits(set, u), 1.0 / k as f64))
                && commits_as_predicted(&sets, &runs, k, u)
        })
    });
    let probabilities: Vec<String> =
        sets.members(set).map(|v| short((sets.commits(set, u, v) * 1e3).round() / 1e3)).collect();
    let probability = sets.last_commits(set, u);
    let sum = format!("\\frac{{{}}}{{{k}}}", joined(&probabilities, " + "));
    let answer = Answer::number(probability, &sum).slip(
        probability * k as f64,
        "That is the sum. Only one of these vertices is arrival k, so take the average.",
    );
    let x: Vec<f64> = graph.edge_ids().map(|e| sets.z[set][e] / graph.edges[e].p).collect();
    let mut picture = scenario.flows(&x);
    for v in graph.online().filter(|v| set >> v.0 & 1 == 0) {
        picture.online[v].state = NodeState::Absent;
        picture.online[v].notes = vec!["arrived later".into()];
    }
    let sign = leq(probability, 1.0 / k as f64);
    let numbers = format!("{u}: \\, {sum} = {} {} \\frac{{1}}{{{k}}}", n3(probability), sign);
    Ok(page!(
        numbers, holds;
        k, u, set = joined(sets.members(set), ", "), probabilities = joined(&probabilities, ", "),
    )
    .show(format!("The set $V_{k}$, in an order not yet revealed, with its LP solution x"), picture)
    .asking(answer)
    .with(knob)
    .with(Control::NewDraw)
    .picking())
}

fn pass_knob(scenario: &Scenario, usual: f64) -> (f64, Control) {
    scenario.knob((0.0, 1.0, 0.01), usual, |pass| {
        format!("First to probe: s = {}", first_active(pass, scenario.graph.online_count()))
    })
}

/// TeX for the bound of Lemma 6.3.
fn bound(s: usize, t: usize) -> String {
    if t > s { format!("\\frac{{{}}}{{{}}}", s - 1, t - 1) } else { "1".into() }
}

/// Shows Lemma 6.3, the probability that an offline vertex is available at arrival t. The tick
/// compares the worst set of earlier arrivals with the lemma's bound, and the average over the sets
/// with the forward recursion.
fn available(scenario: &Scenario) -> PageResult {
    // On a handful of arrivals 1/e would pass only one.
    let (pass, knob) = pass_knob(scenario, 0.45);
    let n = scenario.graph.online_count();
    let sets = ArrivalSets::new(scenario)?;
    let forwards = profile(scenario, pass)?.available;
    let s = first_active(pass, n);
    let available = sets.available(s);
    let e = scenario.edge_by(|e| -forwards[n - 1][scenario.graph.edges[e].u]);
    let u = scenario.graph.edges[e].u;
    let least =
        |t: usize, u: Offline| sets.of_size(t - 1).map(|set| available[set][u]).fold(1.0, f64::min);
    let holds = (s..=n).all(|t| {
        let agree = |u: Offline| {
            (sets.expectation(t - 1, |set| available[set][u]) - forwards[t - 1][u]).abs() < 1e-9
        };
        scenario
            .graph
            .offline()
            .all(|u| at_most(available_bound(s, t), least(t, u) + 1e-12) && agree(u))
    });
    let from_s =
        |height: &dyn Fn(usize) -> f64| (s..=n).map(|t| (t as f64, height(t))).collect::<Vec<_>>();
    let chart = Chart::new("arrival t", "P[available]")
        .counting(
            "average over the sets",
            Ink::Alpha,
            Style::Dotted,
            forwards.iter().map(|available| available[u]),
        )
        .with("worst set", Ink::Muted, Style::Dots, from_s(&|t| least(t, u)))
        .with("lower bound", Ink::Text, Style::Dashed, from_s(&|t| available_bound(s, t)));
    let factors = joined((s..n).map(|k| format!("\\frac{{{}}}{{{k}}}", k - 1)), " · ");
    let answer = Answer::number(available_bound(s, n), factors)
        .slip(s as f64 / n as f64, "The first numerator is s − 1, and the last denominator t − 1.");
    let numbers = format!(
        "{u}, \\, t = {n}: \\, {} {} {}",
        n3(least(n, u)),
        geq(least(n, u) + 1e-12, available_bound(s, n)),
        bound(s, n)
    );
    Ok(page!(numbers, holds; s, t = n, last = n - 1)
        .show("The graph", scenario.picture_of(e))
        .aside(
            format!("The probability that {u} is available"),
            chart.marking(s as f64, "s", Ink::Flow),
        )
        .asking((n > s).then_some(answer))
        .with(knob)
        .picking())
}

/// Shows the expected weight that arrival t earns. The tick compares each with LP / n times the
/// bound of Lemma 6.3, and their sum with `E[ALG]`.
fn earned(scenario: &Scenario) -> PageResult {
    let sets = ArrivalSets::new(scenario)?;
    let graph = scenario.graph;
    let n = graph.online_count();
    let lp = scenario.value(Measure::LpNew)?;
    let s = first_active(scenario.setup().pass, n);
    let available = sets.available(s);
    let (t, knob) = scenario.count_knob("Arrival t =", s, (s + 1).min(n), n);
    let of_set = |set: usize| {
        let edges = sets
            .members(set)
            .flat_map(|v| graph.edges_of(v))
            .map(|e| (graph.edges[e], sets.z[set][e]));
        edges.map(|(edge, z)| edge.w * z * available[set ^ 1 << edge.v.0][edge.u]).sum::<f64>()
            / f64::from(set.count_ones())
    };
    let expectations: Vec<f64> =
        (1..=n).map(|t| if t < s { 0.0 } else { sets.expectation(t, of_set) }).collect();
    let lower_bound = |t: usize| if t < s { 0.0 } else { available_bound(s, t) * lp / n as f64 };
    let chart = Chart::new("arrival t", "expected weight")
        .counting("exact value", Ink::Good, Style::Dotted, expectations.iter().copied())
        .counting("lower bound", Ink::Text, Style::Dashed, (1..=n).map(lower_bound));
    let exact = expectations[t - 1];
    Ok(page!(
        format!(
            "{} {} {} · \\frac{{{}}}{{{n}}} = {}",
            n3(exact),
            geq(exact, lower_bound(t)),
            bound(s, t),
            n3(lp),
            n3(lower_bound(t))
        ),
        (s..=n).all(|t| at_most(lower_bound(t), expectations[t - 1] + 1e-12 * lp))
            && equal(expectations.iter().sum(), scenario.expected()?)
    )
    .show("The graph", scenario.picture())
    .aside("What each arrival earns", chart.marking(t as f64, "t", Ink::Text))
    .with(knob))
}

/// Adds up the arrivals. The tick checks that `E[ALG]` / LP is at least the sum, and the sum at
/// least c ln(1/c), where c is the fraction passed.
fn adding_up(scenario: &Scenario) -> PageResult {
    let (n, pass) = (scenario.graph.online_count(), scenario.setup().pass);
    let s = first_active(pass, n);
    if s <= 1 {
        return Err("this needs at least three online vertices".into());
    }
    let achieved = scenario.expected()? / scenario.value(Measure::LpNew)?;
    let sum = finite_guarantee(pass, n);
    let c = (s - 1) as f64 / n as f64;
    let limit = -c * libm::log(c);
    let chart = Chart::new("y", "height")
        .with(
            "the terms 1/(t − 1)",
            Ink::GoodMid,
            Style::Columns(1.0),
            (s..=n).map(|t| (t as f64 - 0.5, 1.0 / (t - 1) as f64)),
        )
        .with("1/y", Ink::Text, Style::Line, curve((s - 1) as f64, n as f64, |y| 1.0 / y));
    let numbers = format!(
        "{} {} {} {} {}",
        n3(achieved),
        geq(achieved, sum),
        n3(sum),
        geq(sum, limit),
        n3(limit)
    );
    Ok(page!(numbers, at_most(sum, achieved) && at_most(limit, sum))
        .show("The sum is at least the integral", chart))
}

/// Shows the ratio against the fraction passed. The tick checks that a run passes a fraction within
/// 1 / n of 1/e, and compares the exact ratio with the guarantee for every s.
fn fraction(scenario: &Scenario) -> PageResult {
    let (pass, knob) = pass_knob(scenario, Setup::DEFAULT_PASS);
    let n = scenario.graph.online_count();
    let lp = scenario.value(Measure::LpNew)?;
    let ratio_from = |s: usize| {
        Ok(scenario.expected_of(Setup { pass: s as f64 / n as f64, ..scenario.setup() })? / lp)
    };
    let ratios = (1..=n).map(ratio_from).collect::<Result<Vec<f64>, Refusal>>()?;
    let c = |s: usize| (s - 1) as f64 / n as f64;
    let chart = Chart::new("fraction passed, c", "E[ALG] / LP")
        .with("c ln(1/c)", Ink::Muted, Style::Dashed, curve(1e-9, 1.0, |c| -c * libm::log(c)))
        .with("on this graph", Ink::Good, Style::Dotted, (1..=n).map(|s| (c(s), ratios[s - 1])))
        .with(
            format!("the sum at n = {n}"),
            Ink::Text,
            Style::Dotted,
            (1..=n).map(|s| (c(s), finite_guarantee(s as f64 / n as f64, n))),
        );
    let pass = if scenario.twist == Twist::None { pass } else { scenario.setup().pass };
    let count = passed(&scenario.run()?);
    let miss = (count as f64 / n as f64 - Setup::DEFAULT_PASS).abs();
    let achieved = ratios[first_active(pass, n) - 1];
    let promised = finite_guarantee(pass, n);
    Ok(page!(
        format!(
            "\\text{{Algorithm 7 passes }} {count} \\text{{ of }} {n}: \\\\ |{count}/{n} − 0.368| \
             = {} {} 1/{n}",
            n3(miss),
            leq(miss, 1.0 / n as f64)
        ),
        at_most(miss, 1.0 / n as f64)
            && (1..=n).all(|s| at_most(finite_guarantee(s as f64 / n as f64, n), ratios[s - 1]))
    )
    .remarking(format!(
        "With the slider’s s = {}, it would earn {} of the LP in expectation, against a guarantee \
         of {}.",
        first_active(pass, n),
        n3(achieved),
        n3(promised)
    ))
    .show(
        "The trade-off",
        chart.marking(c(first_active(pass, n)), "this s", Ink::Flow).marking(
            1.0 - F,
            "1/e",
            Ink::Muted,
        ),
    )
    .with(knob))
}
