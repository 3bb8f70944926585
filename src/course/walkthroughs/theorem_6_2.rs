//! Theorem 6.2: edge weights in random order, by passing first.

use super::lp_new;
use crate::analysis::evaluation::{
    SecretaryProfile, WorkBudget, available_bound, finite_guarantee, first_active,
    secretary_profile,
};
use crate::course::prelude::*;
use crate::model::{Refusal, World};
use crate::run::{Runner, Step};
use rustc_hash::FxHashMap;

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

fn bids(weights: &[u32]) -> Result<crate::model::Instance, Refusal> {
    listed(&(1..).zip(weights).map(|(at, w)| format!("v{at},u,1,{w},1\n")).collect::<String>())
}

fn rising_weights() -> Result<crate::model::Instance, Refusal> {
    bids(&[1, 2, 4, 8, 50])
}

fn one_prize() -> Result<crate::model::Instance, Refusal> {
    bids(&[1, 2, 3, 4, 5, 6, 7, 100])
}

fn profile(scenario: &Scenario, pass: f64) -> Result<SecretaryProfile, Refusal> {
    secretary_profile(scenario.graph, scenario.arrival, pass, false, &mut WorkBudget::standard())
        .ok_or_else(|| TOO_LARGE.into())
}

/// n, and the theorem's s.
fn sizes(scenario: &Scenario) -> (usize, usize) {
    (
        scenario.graph.online_count(),
        first_active(Setup::DEFAULT_PASS, scenario.graph.online_count()),
    )
}

fn passed(run: &Run) -> usize {
    run.events.iter().filter(|event| event.step == Step::Pass).count()
}

fn theorem(scenario: &Scenario) -> PageResult {
    let ((n, s), run) = (sizes(scenario), scenario.run()?);
    let mut page = ratio(
        scenario.expected()?,
        finite_guarantee(Setup::DEFAULT_PASS, n),
        scenario.value(Measure::LpNew)?,
    );
    page.draft.values.push(("n", n.to_string()));
    let answer = Answer::number(s as f64, format!("⌈{n} / 2.718⌉"))
        .slip(s as f64 - 1.0, "That is the number of arrivals on which it passes. Round n/e up.");
    Ok(page
        .show("One run", scenario.still_picture(&run, END))
        .posing("The graph", scenario.picture())
        .asking(answer)
        .with(Control::NewDraw))
}

fn algorithm(scenario: &Scenario) -> PageResult {
    let (run, n) = (scenario.run()?, scenario.graph.online_count());
    let (count, knob) = scenario.count_knob("Arrivals so far:", 0, n, n);
    let (cursor, mut runner, mut same) =
        (after_turns(&run, count), Runner::new(scenario.played, scenario.setup())?, 0);
    for world in (0..REORDERED_RUNS).map(|more| World::new(scenario.seed + more)) {
        let mut arrivals = scenario.arrivals(&world);
        let original = runner.record(&world, &arrivals)?;
        arrivals[..n - 1].reverse();
        same += u64::from(
            runner.record(&world, &arrivals)?.turns[n - 1].plan == original.turns[n - 1].plan,
        );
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
    scenario.count_knob(
        "Arrival t =",
        1,
        scenario.graph.online_count().div_ceil(2),
        scenario.graph.online_count(),
    )
}

fn sample(scenario: &Scenario) -> PageResult {
    let (values, lp, n) = (
        profile(scenario, 0.0)?.lp_values,
        scenario.value(Measure::LpNew)?,
        scenario.graph.online_count(),
    );
    let ((t, knob), floor) = (arrival_knob(scenario), |t: usize| t as f64 / n as f64 * lp);
    let chart = Chart::new("arrivals t", "LP value")
        .counting("expected LP of the first t", Ink::Flow, Style::Dotted, values.iter().copied())
        .counting("t/n of the whole LP", Ink::Text, Style::Dashed, (1..=n).map(floor));
    let part = format!("\\frac{{{t}}}{{{n}}} · {}", n3(lp));
    Ok(page!(
        format!("{} {} {part} = {}", n3(values[t - 1]), geq(values[t - 1], floor(t)), n3(floor(t))),
        (1..=n).all(|t| at_most(floor(t), values[t - 1]));
        t, n, lp = n3(lp),
    )
    .show("The graph", scenario.picture())
    .aside("The LP of a sample", chart.marking(t as f64, "t", Ink::Text))
    .asking(
        Answer::number(floor(t), part)
            .slip(lp / n as f64, "That is the expected contribution of a single arrival."),
    )
    .with(knob))
}

fn committed(scenario: &Scenario) -> PageResult {
    let (known, lp, n) =
        (profile(scenario, 0.0)?, scenario.value(Measure::LpNew)?, scenario.graph.online_count());
    let ((t, knob), floor) = (arrival_knob(scenario), lp / n as f64);
    let chart = Chart::new("arrival t", "expected weight")
        .counting("commitment", Ink::Flow, Style::Dotted, known.committed.iter().copied())
        .level("LP / n", Ink::Text, floor);
    let holds = (1..=n).all(|t| {
        equal(known.committed[t - 1], known.lp_values[t - 1] / t as f64)
            && at_most(floor, known.committed[t - 1])
    });
    let (own, value) = (known.committed[t - 1], n3(known.lp_values[t - 1]));
    let part = format!("\\frac{{{value}}}{{{t}}}");
    let answer = Answer::number(own, &part).slip(
        known.lp_values[t - 1] / n as f64,
        "That LP has only the vertices that have arrived, so divide by t and not by n.",
    );
    Ok(page!(format!("{} = {part} {} \\frac{{{}}}{{{n}}} = {}", n3(own), geq(own, floor), n3(lp), n3(floor)), holds; t, value)
        .show("The graph", scenario.picture())
        .aside("What each arrival would commit to if none were passed", chart.marking(t as f64, "t", Ink::Text))
        .asking(answer)
        .with(knob))
}

/// Algorithm 7 seen backwards: for every set of arrivals, as bits, the z of its LP.
struct Sets<'a> {
    scenario: &'a Scenario<'a>,
    z: Vec<Vec<f64>>,
}

impl<'a> Sets<'a> {
    fn new(scenario: &'a Scenario) -> Result<Self, Refusal> {
        let masses = |set: usize| {
            scenario.graph.online().map(|v| (set >> v.0 & 1) as f64).collect::<Vec<_>>()
        };
        let solved = (1..1 << scenario.graph.online_count())
            .map(|set| scenario.flow_of(&masses(set)).map(|flow| flow.z));
        Ok(Self {
            scenario,
            z: [Ok(vec![0.0; scenario.graph.edges.len()])]
                .into_iter()
                .chain(solved)
                .collect::<Result<_, _>>()?,
        })
    }

    fn members(&self, set: usize) -> impl Iterator<Item = Online> + use<> {
        self.scenario.graph.online().filter(move |v| set >> v.0 & 1 == 1)
    }

    fn of_size(&self, size: usize) -> impl Iterator<Item = usize> + use<> {
        (0..self.z.len()).filter(move |set| set.count_ones() as usize == size)
    }

    fn mean(&self, size: usize, value: impl Fn(usize) -> f64) -> f64 {
        self.of_size(size).map(value).sum::<f64>() / self.of_size(size).count() as f64
    }

    fn commits(&self, set: usize, u: Offline, v: Online) -> f64 {
        self.scenario.graph.find_edge(u, v).map_or(0.0, |e| self.z[set][e])
    }

    /// The probability that the last of the set to arrive commits to `u`.
    fn last_commits(&self, set: usize, u: Offline) -> f64 {
        self.members(set).map(|v| self.commits(set, u, v)).sum::<f64>()
            / f64::from(set.count_ones())
    }

    /// For each set and offline vertex, the probability that it is available once that set has
    /// arrived in a random order.
    fn available(&self, s: usize) -> Vec<Vec<f64>> {
        let mut available: Vec<Vec<f64>> = Vec::new();
        for set in 0..self.z.len() {
            let size = set.count_ones() as usize;
            let after = |u: Offline| {
                self.members(set)
                    .map(|v| (1.0 - self.commits(set, u, v)) * available[set ^ 1 << v.0][u])
                    .sum::<f64>()
                    / size as f64
            };
            available.push(
                self.scenario
                    .graph
                    .offline()
                    .map(|u| if size < s { 1.0 } else { after(u) })
                    .collect(),
            );
        }
        available
    }
}

/// Whether arrival `k` commits to `u` as often as the LP of the first `k` arrivals says, among the
/// runs that share that set and agree on which later arrivals commit to `u`. Those groups are
/// small, so all runs are also pooled.
fn commits_as_predicted(sets: &Sets, runs: &[Run], k: usize, u: Offline) -> bool {
    let mut groups: FxHashMap<[usize; 2], [f64; 2]> = FxHashMap::default();
    for run in runs {
        let is_commitment = |step: Step| matches!(step, Step::Probe(e, how) if sets.scenario.graph.edges[e].u == u && COMMITS.contains(&how));
        let turns = run
            .events
            .iter()
            .filter(|own| is_commitment(own.step))
            .fold(0, |bits, own| bits | 1 << own.turn);
        let [count, commitments] = groups.entry([first_arrivals(run, k), turns >> k]).or_default();
        *count += 1.0;
        *commitments += (turns >> (k - 1) & 1) as f64;
    }
    let (total, pooled) = (runs.len() as f64, groups.values().map(|group| group[1]).sum::<f64>());
    is_plausible(pooled / total, total, sets.mean(k, |set| sets.last_commits(set, u)))
        && groups.iter().all(|(&[set, _], &[count, commitments])| {
            is_plausible(commitments / count, count, sets.last_commits(set, u))
        })
}

/// The set Vₖ, as bits.
fn first_arrivals(run: &Run, k: usize) -> usize {
    run.turns[..k].iter().fold(0, |set, turn| set | 1 << turn.arriver.v.0)
}

fn backwards(scenario: &Scenario) -> PageResult {
    let (sets, runs, n) =
        (Sets::new(scenario)?, scenario.runs(RUNS)?, scenario.graph.online_count());
    let (s, graph) = (first_active(scenario.setup().pass, n), scenario.graph);
    let (k, knob) = scenario.count_knob("Position k =", s, 3, n.saturating_sub(1).max(s));
    let set = first_arrivals(&runs[0], k);
    let u = graph.edges[scenario.edge_by(|e| {
        sets.members(set).map(|v| sets.commits(set, graph.edges[e].u, v).sqrt()).sum()
    })]
    .u;
    let holds = (s..=n).all(|k| {
        graph.offline().all(|u| {
            sets.of_size(k).all(|set| at_most(sets.last_commits(set, u), 1.0 / k as f64))
                && commits_as_predicted(&sets, &runs, k, u)
        })
    });
    let probabilities: Vec<String> =
        sets.members(set).map(|v| short((sets.commits(set, u, v) * 1e3).round() / 1e3)).collect();
    let (probability, sum) =
        (sets.last_commits(set, u), format!("\\frac{{{}}}{{{k}}}", joined(&probabilities, " + ")));
    let answer = Answer::number(probability, &sum).slip(
        probability * k as f64,
        "That is the sum. Only one of these vertices is arrival k, so take the average.",
    );
    let x: Vec<f64> = graph.edge_ids().map(|e| sets.z[set][e] / graph.edges[e].p).collect();
    let mut picture = scenario.flows(&x);
    graph.online().filter(|v| set >> v.0 & 1 == 0).for_each(|v| {
        (picture.online[v].state, picture.online[v].notes) =
            (crate::display::figures::NodeState::Absent, vec!["arrived later".into()]);
    });
    Ok(page!(
        format!("{u}: \\, {sum} = {} {} \\frac{{1}}{{{k}}}", n3(probability), leq(probability, 1.0 / k as f64)),
        holds;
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

fn available(scenario: &Scenario) -> PageResult {
    // On a handful of arrivals 1/e would pass only one.
    let ((pass, knob), n, sets) =
        (pass_knob(scenario, 0.45), scenario.graph.online_count(), Sets::new(scenario)?);
    let (forwards, s) = (profile(scenario, pass)?.available, first_active(pass, n));
    let (available, e) =
        (sets.available(s), scenario.edge_by(|e| -forwards[n - 1][scenario.graph.edges[e].u]));
    let u = scenario.graph.edges[e].u;
    let least =
        |t: usize, u: Offline| sets.of_size(t - 1).map(|set| available[set][u]).fold(1.0, f64::min);
    let holds = (s..=n).all(|t| {
        let agree = |u: Offline| {
            (sets.mean(t - 1, |set| available[set][u]) - forwards[t - 1][u]).abs() < 1e-9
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
    Ok(page!(
        format!("{u}, \\, t = {n}: \\, {} {} {}", n3(least(n, u)), geq(least(n, u) + 1e-12, available_bound(s, n)), bound(s, n)),
        holds;
        s, t = n, last = n - 1,
    )
    .show("The graph", scenario.picture_of(e))
    .aside(format!("The probability that {u} is available"), chart.marking(s as f64, "s", Ink::Flow))
    .asking((n > s).then_some(answer))
    .with(knob)
    .picking())
}

fn earned(scenario: &Scenario) -> PageResult {
    let (sets, n, lp) =
        (Sets::new(scenario)?, scenario.graph.online_count(), scenario.value(Measure::LpNew)?);
    let (s, graph) = (first_active(scenario.setup().pass, n), scenario.graph);
    let (available, (t, knob)) =
        (sets.available(s), scenario.count_knob("Arrival t =", s, (s + 1).min(n), n));
    let of_set = |set: usize| {
        let edges = sets
            .members(set)
            .flat_map(|v| graph.edges_of(v))
            .map(|e| (graph.edges[e], sets.z[set][e]));
        edges.map(|(edge, z)| edge.w * z * available[set ^ 1 << edge.v.0][edge.u]).sum::<f64>()
            / f64::from(set.count_ones())
    };
    let means: Vec<f64> = (1..=n).map(|t| if t < s { 0.0 } else { sets.mean(t, of_set) }).collect();
    let floor = |t: usize| if t < s { 0.0 } else { available_bound(s, t) * lp / n as f64 };
    let chart = Chart::new("arrival t", "expected weight")
        .counting("exact value", Ink::Good, Style::Dotted, means.iter().copied())
        .counting("lower bound", Ink::Text, Style::Dashed, (1..=n).map(floor));
    let own = means[t - 1];
    Ok(page!(
        format!(
            "{} {} {} · \\frac{{{}}}{{{n}}} = {}",
            n3(own),
            geq(own, floor(t)),
            bound(s, t),
            n3(lp),
            n3(floor(t))
        ),
        (s..=n).all(|t| at_most(floor(t), means[t - 1] + 1e-12 * lp))
            && equal(means.iter().sum(), scenario.expected()?)
    )
    .show("The graph", scenario.picture())
    .aside("What each arrival earns", chart.marking(t as f64, "t", Ink::Text))
    .with(knob))
}

fn adding_up(scenario: &Scenario) -> PageResult {
    let (n, pass) = (scenario.graph.online_count(), scenario.setup().pass);
    let s = Some(first_active(pass, n))
        .filter(|&s| s > 1)
        .ok_or("this needs at least three online vertices")?;
    let (own, sum, c) = (
        scenario.expected()? / scenario.value(Measure::LpNew)?,
        finite_guarantee(pass, n),
        (s - 1) as f64 / n as f64,
    );
    let (limit, area) = (-c * libm::log(c), -libm::log(c));
    let chart = Chart::new("y", "height")
        .with(
            "the terms 1/(t − 1)",
            Ink::GoodMid,
            Style::Columns(1.0),
            (s..=n).map(|t| (t as f64 - 0.5, 1.0 / (t - 1) as f64)),
        )
        .with("1/y", Ink::Text, Style::Line, curve((s - 1) as f64, n as f64, |y| 1.0 / y));
    let answer = Answer::number(area, format!("ln \\, {n} − ln \\, {}", s - 1))
        .slip(libm::log(n as f64 / s as f64), "The integral starts at s − 1.");
    Ok(page!(
        format!("{} {} {} {} {}", n3(own), geq(own, sum), n3(sum), geq(sum, limit), n3(limit)),
        at_most(sum, own) && at_most(limit, sum);
        s, n,
    )
    .show("The sum is at least the integral", chart)
    .asking(answer))
}

fn fraction(scenario: &Scenario) -> PageResult {
    let ((pass, knob), n, lp) = (
        pass_knob(scenario, Setup::DEFAULT_PASS),
        scenario.graph.online_count(),
        scenario.value(Measure::LpNew)?,
    );
    let share = |s: usize| {
        Ok(scenario.expected_of(Setup { pass: s as f64 / n as f64, ..scenario.setup() })? / lp)
    };
    let ratios = (1..=n).map(share).collect::<Result<Vec<f64>, Refusal>>()?;
    let c = |s: usize| (s - 1) as f64 / n as f64;
    let plain = Chart::new("fraction passed, c", "E[ALG] / LP").with(
        "c ln(1/c)",
        Ink::Muted,
        Style::Dashed,
        curve(1e-9, 1.0, |c| -c * libm::log(c)),
    );
    let chart = plain
        .clone()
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
    let (own, promised) = (ratios[first_active(pass, n) - 1], finite_guarantee(pass, n));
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
        n3(own),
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
    .posing("The bound for large n", plain)
    .asking(Answer::number(1.0 - F, "1 / 2.718").slip(F, "That is 1 − 1/e."))
    .alike_in_every_case()
    .with(knob))
}
