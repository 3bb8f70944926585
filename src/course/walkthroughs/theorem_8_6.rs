//! Theorem 8.6: known i.i.d. arrivals.

use super::lp_new::load_table;
use crate::analysis::duals::charging;
use crate::analysis::evaluation::rounding;
use crate::course::prelude::*;
use crate::course::scenario::LpSolution;
use crate::course::steps::relaxations::commitments;
use crate::model::{Edit, Instance, Refusal, World};
use crate::run::{Runner, Step};

const MOST_ROUNDS: usize = 100;
/// The most vectors of type counts for which the step `relaxation` solves an LP.
const MOST_DRAWS: f64 = 500.0;
const SAMPLED_RUNS: f64 = 1_000.0;

/// The words of its steps are in `theorem_8_6.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "theorem-8-6",
    title: "Known i.i.d. arrivals",
    subtitle: "Theorem 8.6 · LP rounding",
    blurb: "With known i.i.d. arrivals, LP rounding is (1 − 1/e)-competitive, even with edge \
            weights and any patience.",
    after: &["lp-new"],
    script: include_str!("theorem_8_6.txt"),
    example: "known-types",
    shows_point: |scenario| scenario.run().is_ok_and(|run| run.matches().count() > 1),
    algorithm: Algorithm::LpRounding,
    arrival: Arrival::Iid,
    needs: &[],
    steps: &[
        ("theorem", theorem),
        ("types", types),
        ("relaxation", relaxation),
        ("round", round),
        ("free", available),
        ("earned", earned),
        ("total", total),
        BREAK_IT,
        Kind::Beat.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["types", "round", "free", "total"],
    breaks: &[Break {
        name: "rates",
        graph: rare_prize,
        twist: Twist::WrongRates,
        fails_at: "types",
        concludes: "theorem",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::known_graph::*;
        &[
            ("theorem", EQUAL_RATES),
            ("relaxation", PROPHET),
            ("round", GREEDY_ON_TYPES),
            ("free", GREEDY_ON_TYPES),
            ("earned", GREEDY_ON_TYPES),
            ("earned", EQUAL_RATES),
            ("total", GREEDY_ON_TYPES),
        ]
    },
};

/// One offline vertex, a rare heavy type and a common light one.
fn rare_prize() -> Result<Instance, Refusal> {
    let edits = vec![
        Edit::Rounds("8".into()),
        Edit::Rate(Online(0), "1".into()),
        Edit::Rate(Online(1), "7".into()),
    ];
    Ok(listed("v1,u,1,20,1\nv2,u,1,1,1")?.edited(&Edit::Batch(edits))?)
}

/// Algorithm 9's solution and what follows from it under the true rates.
struct IidPlan {
    /// The graph as the algorithm takes it to be.
    believed: Instance,
    n: usize,
    flow: LpSolution,
    /// The expected number of commitments to each offline vertex, over all rounds.
    loads: Vec<f64>,
}

impl IidPlan {
    fn new(scenario: &Scenario) -> Result<Self, Refusal> {
        if scenario.graph.rounds > MOST_ROUNDS {
            return Err("a step can show at most 100 rounds".into());
        }
        let mut edits = Vec::new();
        if scenario.twist == Twist::WrongRates {
            edits.extend(scenario.graph.online().map(|v| Edit::Rate(v, "1".into())));
        }
        let believed = scenario.instance.edited(&Edit::Batch(edits))?;
        let flow = scenario.flow_of(&believed.graph.rates)?;
        Ok(Self {
            n: scenario.graph.rounds,
            loads: rounding::loads(scenario.graph, Arrival::Iid, &flow.z),
            flow,
            believed,
        })
    }

    fn runs(&self, scenario: &Scenario) -> Result<Vec<Run>, Refusal> {
        let mut runner = Runner::new(&self.believed.graph, scenario.setup())?;
        let worlds = (0..SAMPLED_RUNS as u64).map(|more| World::new(scenario.seed + more));
        worlds.map(|world| runner.record(&world, &scenario.arrivals(&world))).collect()
    }

    fn value(&self, scenario: &Scenario) -> Result<f64, Refusal> {
        let graph = scenario.paper_graph()?;
        Ok(scenario.worth(&rounding::edge_probabilities(graph, Arrival::Iid, &self.flow.z)))
    }
}

/// The probability that a vertex with this load is missed by the rounds before round `t` of `n`.
fn missed(load: f64, t: usize, n: usize) -> f64 {
    libm::pow(1.0 - (load / n as f64).min(1.0), (t - 1) as f64)
}

/// States the theorem beside one run. The tick compares the exact `E[ALG]` with (1 − 1/e) · OPT.
fn theorem(scenario: &Scenario) -> PageResult {
    let plan = IidPlan::new(scenario)?;
    let v = scenario.graph.edges[scenario.edge()].v;
    let mut page = ratio(plan.value(scenario)?, F, scenario.value(Measure::Opt)?);
    let r = scenario.graph.rates[v];
    page.draft.values.extend([("n", plan.n.to_string()), ("v", v.to_string()), ("r", short(r))]);
    let answer = Answer::number(r / plan.n as f64, format!("\\frac{{{}}}{{{}}}", short(r), plan.n))
        .slip(
            1.0 / scenario.graph.online_count() as f64,
            "The types are not equally likely: they arrive in proportion to their rates.",
        );
    Ok(page
        .show("One run of Algorithm 9", scenario.still_picture(&scenario.run()?, END))
        .asking(answer)
        .with(Control::NewDraw))
}

/// Shows the LP on the type graph. The tick checks that the algorithm's solution, under the true
/// rates, is worth the LP's value and loads no offline vertex above 1.
fn types(scenario: &Scenario) -> PageResult {
    let IidPlan { flow, loads, .. } = IidPlan::new(scenario)?;
    let opt = scenario.value(Measure::Opt)?;
    let lp = scenario.value(Measure::LpNew)?;
    let worth: f64 = scenario
        .graph
        .edges
        .iter()
        .zip(&flow.z)
        .map(|(edge, z)| edge.w * z * scenario.graph.rates[edge.v])
        .sum();
    let numbers = format!("{} {} {}", n3(worth), eq(worth, lp), n3(lp));
    let holds = equal(worth, lp) && loads.iter().all(|&load| at_most(load, 1.0));
    Ok(page!(numbers, holds)
        .remarking(format!("OPT is {}.", n3(opt)))
        .show("A copy’s probe probabilities $x = f / r$", scenario.flows(&flow.x))
        .aside("$\\sum p f$ at each offline vertex", load_table(scenario, &loads)))
}

/// Every way in which `left` more rounds can fall to the types after those counted, with its
/// probability.
fn draws(rates: &[f64], counts: Vec<f64>, left: usize, probability: f64) -> Vec<(Vec<f64>, f64)> {
    let [rate, later @ ..] = rates else { return vec![(counts, probability)] };
    let share = rate / rates.iter().sum::<f64>();
    let binomial = |k: usize| {
        let ways: f64 = (0..k).map(|at| (left - at) as f64 / (at + 1) as f64).product();
        ways * libm::pow(share, k as f64) * libm::pow(1.0 - share, (left - k) as f64)
    };
    let possible = (0..=left).filter(|&k| k == left || !later.is_empty());
    possible
        .flat_map(|k| {
            draws(later, [&counts[..], &[k as f64]].concat(), left - k, probability * binomial(k))
        })
        .collect()
}

/// Averages the LP solutions of all graphs that can arrive. The tick checks that the average is
/// feasible for the LP on the types, and that OPT ≤ its value ≤ that LP.
fn relaxation(scenario: &Scenario) -> PageResult {
    let graph = scenario.graph;
    let n = IidPlan::new(scenario)?.n;
    let draw_count: f64 =
        (1..=n).map(|k| (graph.online_count() + k - 1) as f64 / k as f64).product();
    if draw_count > MOST_DRAWS {
        return Err(TOO_LARGE.into());
    }
    let mut f = vec![0.0; graph.edges.len()];
    let mut lists = vec![0.0; graph.online_count()];
    let all = draws(&graph.rates, Vec::new(), n, 1.0);
    for (counts, probability) in &all {
        let flow = scenario.flow_of(counts)?;
        for e in graph.edge_ids() {
            f[e] += probability * counts[graph.edges[e].v] * flow.x[e];
        }
        for v in graph.online() {
            let mass: f64 = flow.guide.shares[v].lists.iter().map(|list| list.probability).sum();
            lists[v] += probability * counts[v] * mass;
        }
    }
    let z = commitments(scenario, &f);
    let loads = scenario.by_offline(&z);
    let mean = scenario.worth(&z);
    let opt = scenario.value(Measure::Opt)?;
    let lp = scenario.value(Measure::LpNew)?;
    let (numbers, holds) = increasing(&[opt, mean, lp]);
    let is_feasible = loads.iter().all(|&load| at_most(load, 1.0))
        && graph.online().all(|v| at_most(lists[v], graph.rates[v]));
    let x: Vec<f64> = graph.edge_ids().map(|e| f[e] / graph.rates[graph.edges[e].v]).collect();
    Ok(page!(numbers, holds && is_feasible; mean = n3(mean), opt = n3(opt), lp = n3(lp))
        .show(format!("$x = f / r$ in the average of {} solutions", all.len()), scenario.flows(&x))
        .aside("$\\sum p f$ at each offline vertex", load_table(scenario, &loads)))
}

/// Shows the probability that one round commits to an offline vertex. The tick checks that each
/// load is at most 1, and compares load / n with the sampled frequency in every round.
fn round(scenario: &Scenario) -> PageResult {
    let plan = IidPlan::new(scenario)?;
    let runs = plan.runs(scenario)?;
    let n = plan.n as f64;
    let frequencies = scenario.by_offline(&scenario.frequencies(&runs, &COMMITS));
    // The claim is about every round, and an average over the rounds would hide a drift.
    let mut by_round = vec![vec![0.0; plan.n]; scenario.graph.offline_count()];
    for event in runs.iter().flat_map(|run| &run.events) {
        match event.step {
            Step::Probe(e, outcome) if COMMITS.contains(&outcome) => {
                by_round[scenario.graph.edges[e].u.0][event.turn] += 1.0 / SAMPLED_RUNS;
            }
            _ => {}
        }
    }
    let agrees = |u: Offline| {
        is_plausible(frequencies[u] / n, SAMPLED_RUNS * n, plan.loads[u] / n)
            && by_round[u.0]
                .iter()
                .all(|&frequency| is_plausible(frequency, SAMPLED_RUNS, plan.loads[u] / n))
    };
    let mut table = Table::new(["Vertex", "Probability", "In 1,000 runs"]);
    for u in scenario.graph.offline() {
        table.row([u.to_string(), n3(plan.loads[u] / n), n3(frequencies[u] / n)]);
    }
    let e = scenario.edge_by(|e| plan.loads[scenario.graph.edges[e].u]);
    let u = scenario.graph.edges[e].u;
    let load = plan.loads[u];
    let quotient = format!("\\frac{{{}}}{{{n}}}", n3(load));
    let numbers = format!(
        "{u}: \\, {} {} {quotient} {} \\frac{{1}}{{{n}}}",
        n3(frequencies[u] / n),
        near(frequencies[u] / n, SAMPLED_RUNS * n, load / n),
        leq(load, 1.0)
    );
    let holds = scenario.graph.offline().all(|u| at_most(plan.loads[u], 1.0) && agrees(u));
    Ok(page!(numbers, holds; u, n, load = n3(load))
        .show("One run of Algorithm 9", scenario.run_picture(&runs[0], END))
        .below("Its arrivals", scenario.timeline(&runs[0], END))
        .aside("A commitment in one round", table)
        .asking(
            Answer::number(load / n, quotient)
                .slip(load, "That is the expected number of commitments over all the rounds."),
        )
        .with(Control::NewDraw)
        .picking())
}

/// Shows the probability that an offline vertex is available in round t. For every vertex and
/// round, the tick compares the formula with sampled runs and with (1 − 1/n)^(t − 1).
fn available(scenario: &Scenario) -> PageResult {
    let plan = IidPlan::new(scenario)?;
    let runs = plan.runs(scenario)?;
    let (n, loads) = (plan.n, &plan.loads);
    let usual = if scenario.is_numbered { n } else { scenario.vary(&[3, 4, 2]) };
    let (t, knob) = scenario.count_knob("Round t =", 1, usual, n);
    let e = scenario.edge_by(|e| -(loads[scenario.graph.edges[e].u] - 0.7).abs());
    let u = scenario.graph.edges[e].u;
    let sampled = |u: Offline, t: usize| {
        let is_available = |run: &&Run| {
            charging::matched_arrival(scenario.graph, run, u)
                .is_none_or(|matched_arrival| matched_arrival.time >= run.turns[t - 1].arriver.time)
        };
        runs.iter().filter(is_available).count() as f64 / SAMPLED_RUNS
    };
    let agree = |u: Offline, t: usize| {
        is_plausible(sampled(u, t), SAMPLED_RUNS, missed(loads[u], t, n))
            && at_most(missed(1.0, t, n), missed(loads[u], t, n) + 1e-12)
    };
    let chart = Chart::new("round t", "P[available]")
        .counting("in 1,000 runs", Ink::Alpha, Style::Dots, (1..=n).map(|t| sampled(u, t)))
        .counting("exact", Ink::Alpha, Style::Line, (1..=n).map(|t| missed(loads[u], t, n)))
        .counting("lower bound", Ink::Text, Style::Dashed, (1..=n).map(|t| missed(1.0, t, n)));
    let exact = missed(loads[u], t, n);
    let lower_bound = missed(1.0, t, n);
    let power = format!("(1 − 1/{n})^{{{}}}", t - 1);
    let answer = Answer::number(lower_bound, &power)
        .slip(missed(1.0, t + 1, n), "Only the earlier rounds count, and there are t − 1 of them.");
    let numbers = format!(
        "{u}: \\, {} {} {} {} {power}",
        n3(sampled(u, t)),
        near(sampled(u, t), SAMPLED_RUNS, exact),
        n3(exact),
        geq(exact + 1e-12, lower_bound)
    );
    let holds = scenario.graph.offline().all(|u| (1..=n).all(|t| agree(u, t)));
    Ok(page!(numbers, holds; n, t)
        .show("The type graph", scenario.picture_of(e))
        .aside(
            format!("The probability that {u} is available"),
            chart.marking(t as f64, "t", Ink::Text),
        )
        .asking(answer)
        .with(knob)
        .picking())
}

/// Shows the expected weight of each round. For every round, the tick compares it with the sample
/// mean and with LP / n · (1 − 1/n)^(t − 1).
fn earned(scenario: &Scenario) -> PageResult {
    let graph = scenario.graph;
    let plan = IidPlan::new(scenario)?;
    let lp = scenario.value(Measure::LpNew)?;
    let runs = plan.runs(scenario)?;
    let IidPlan { n, flow, loads, .. } = plan;
    let mut sampled = vec![0.0; n];
    for (_, turn, e) in runs.iter().flat_map(Run::matches) {
        sampled[turn] += graph.edges[e].w / SAMPLED_RUNS;
    }
    let (t, knob) = scenario.count_knob("Round t =", 1, 1, n);
    let expectation = |t: usize| {
        let edges = graph.edges.iter().zip(&flow.z);
        edges
            .map(|(edge, z)| {
                edge.w * z * graph.rates[edge.v] / n as f64 * missed(loads[edge.u], t, n)
            })
            .sum::<f64>()
    };
    let lower_bound = |t: usize| lp / n as f64 * missed(1.0, t, n);
    // Scaled to lie between 0 and 1, a round's weight has at most the variance of an event with the
    // same expectation.
    let heaviest = largest(scenario.useful_edges().map(|e| graph.edges[e].w));
    let agrees =
        |t: usize| is_plausible(sampled[t - 1] / heaviest, SAMPLED_RUNS, expectation(t) / heaviest);
    let sample = format!("{} {}", n3(sampled[t - 1]), if agrees(t) { '≈' } else { '≠' });
    let chart = Chart::new("round t", "expected weight")
        .counting("in 1,000 runs", Ink::Good, Style::Dots, sampled.iter().copied())
        .counting("exact", Ink::Good, Style::Line, (1..=n).map(expectation))
        .counting("lower bound", Ink::Text, Style::Dashed, (1..=n).map(lower_bound));
    let part = format!("\\frac{{{}}}{{{n}}}", n3(lp));
    let numbers = format!(
        "{sample} {} {} {part} (1 − 1/{n})^{{{}}} = {}",
        n3(expectation(t)),
        geq(expectation(t), lower_bound(t)),
        t - 1,
        n3(lower_bound(t))
    );
    let holds = (1..=n).all(|t| agrees(t) && at_most(lower_bound(t), expectation(t) + 1e-7 * lp));
    Ok(page!(numbers, holds)
        .show("A copy’s probe probabilities x", scenario.flows(&flow.x))
        .aside("What each round earns", chart.marking(t as f64, "t", Ink::Text))
        .with(knob))
}

/// Adds up the rounds. The tick compares `E[ALG]` with 1 − (1 − 1/n)ⁿ times the LP, and that factor
/// with 1 − 1/e.
fn total(scenario: &Scenario) -> PageResult {
    let n = IidPlan::new(scenario)?.n;
    let value = scenario.expected()?;
    let lp = scenario.value(Measure::LpNew)?;
    let guarantee = |n: usize| (1..=n).map(|t| missed(1.0, t, n)).sum::<f64>() / n as f64;
    let chart = Chart::new("rounds n", "E[ALG] / LP")
        .counting("guarantee", Ink::Faint, Style::Dotted, (1..=n.max(20)).map(guarantee))
        .with("this graph", Ink::Good, Style::Dots, [(n as f64, value / lp)])
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let mut page = ratio(value, guarantee(n), lp);
    page.holds &= at_most(F, guarantee(n));
    page.draft.values.push(("n", n.to_string()));
    Ok(page
        .show("The type graph", scenario.picture())
        .aside("The guarantee never falls below 1 − 1/e", chart)
        .asking(
            Answer::number(guarantee(n), format!("1 − (1 − 1/{n})^{{{n}}}"))
                .slip(F, "That is the limit for large n."),
        ))
}
