//! The model: uncertain edges, patience, commitment, the arrival models and the benchmark.

use crate::course::prelude::*;
use crate::course::steps::lists::{self, best_by_trying, list_task, list_terms};
use crate::course::steps::weak_policy::optimal_weak;
use crate::display::figures::LinkState;
use crate::model::probing::{ListOptimizer, list_value, reach};
use crate::model::{RandomStream, Refusal};
use rustc_hash::FxHashMap;

/// The words of its steps are in `model.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "model",
    title: "Probing with commitment",
    subtitle: "Section 3 · the model and its benchmark",
    blurb: "Edges are uncertain, and the benchmark is the optimal adaptive policy.",
    after: &[],
    script: include_str!("model.txt"),
    example: "every-bound-differs",
    shows_point: |scenario| {
        let is_mixed = |run: Run| {
            run.matches().count() == 2
                && run.events.iter().filter(|event| event.step.is_trial()).count() > 3
        };
        scenario.run().is_ok_and(is_mixed)
    },
    algorithm: Algorithm::DpGreedy,
    arrival: Arrival::Random,
    needs: &[],
    steps: &[
        ("game", game),
        ("probing", probing),
        ("independent", independent),
        ("patience", patience),
        ("heaviest-first", lists::heaviest_first),
        ("arrivals", arrivals),
        ("benchmark", benchmark),
        ("commitment", commitment),
        ("prophet", prophet),
        BREAK_IT,
        Kind::Beat.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["probing", "patience", "arrivals", "benchmark", "commitment", "prophet"],
    breaks: &[Break {
        name: "independence",
        graph: || star(2, [("0.5".into(), 1.0), ("0.5".into(), 1.0)]),
        twist: Twist::SharedEdgeState,
        fails_at: "probing",
        concludes: "",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::classics::*;
        &[
            ("game", IGNORES_PATIENCE),
            ("independent", DEPENDENT_STATES),
            ("patience", DEPENDENT_STATES),
            ("heaviest-first", DEPENDENT_STATES),
            ("arrivals", ORDER_WITH_REPLACEMENT),
            ("benchmark", IGNORES_PATIENCE),
            ("commitment", IGNORES_PATIENCE),
            ("prophet", PROPHET),
        ]
    },
};

/// The optimal weak policy is found by exhaustive search on graphs with at most this many edges.
const MOST_SEARCHED_EDGES: usize = 12;

/// `E[ALG]` on the graph that the algorithm is really run on.
fn expected_as_played(scenario: &Scenario) -> Result<f64, Refusal> {
    Scenario { graph: scenario.played, ..*scenario }.expected()
}

/// Shows one run and asks for its weight. The tick compares `E[ALG]` with OPT.
fn game(scenario: &Scenario) -> PageResult {
    let run = scenario.run()?;
    let (numbers, holds) =
        increasing(&[expected_as_played(scenario)?, scenario.value(Measure::Opt)?]);
    let edges = || run.matches().map(|(_, _, e)| scenario.graph.edges[e]);
    let mut weights: Vec<String> = edges().map(|edge| short(edge.w)).collect();
    if weights.is_empty() {
        weights.push("0".into());
    }
    let working = joined(weights, " + ");
    let answer = Answer::number(run.value(scenario.graph), working)
        .slip(
            edges().map(|edge| edge.gain()).sum(),
            "A matched edge earns its full weight, whatever its probability was.",
        )
        .slip(edges().count() as f64, "That counts the matches. Add their weights instead.");
    let title = format!(
        "One run, in the order {}",
        joined(run.turns.iter().map(|turn| turn.arriver.v), ", ")
    );
    Ok(page!(numbers, holds)
        .show(title, scenario.run_picture(&run, END))
        .asking(answer)
        .with(Control::NewDraw))
}

/// The state of `e` in one of the sampled worlds.
fn is_active(scenario: &Scenario, trial: u32, e: EdgeId) -> bool {
    match scenario.twist {
        Twist::SharedEdgeState => {
            RandomStream::new(scenario.seed, trial.into()).uniform() < scenario.graph.edges[e].p
        }
        _ => scenario.world().trial(trial).is_active(scenario.played, &scenario.played.edges[e], 0),
    }
}

/// The number of samples, the fraction in which an event happens, and a chart of that fraction
/// tending to `probability`.
fn frequency(
    probability: f64,
    draws: impl Iterator<Item = u32>,
    happens: impl Fn(u32) -> bool,
) -> (f64, f64, Chart) {
    let mut count = 0.0;
    let mut running = Vec::new();
    for trial in draws {
        if happens(trial) {
            count += 1.0;
        }
        running.push(count / (running.len() + 1) as f64);
    }
    let total = running.len() as f64;
    let chart =
        Chart::new("samples", "frequency so far").counting("", Ink::Good, Style::Line, running);
    (total, count / total, chart.level(short(probability), Ink::Text, probability))
}

/// Shows an edge and its probability p. The tick compares p with how often the edge is active in
/// the samples in which another edge is not.
fn probing(scenario: &Scenario) -> PageResult {
    let e = scenario.edge();
    let edge = scenario.graph.edges[e];
    let other =
        scenario.graph.edge_ids().find(|&other| other != e && scenario.graph.edges[other].p <= 0.9);
    let draws = (0..RUNS as u32)
        .filter(|&trial| other.is_none_or(|other| !is_active(scenario, trial, other)));
    let (total, observed, chart) = frequency(edge.p, draws, |trial| is_active(scenario, trial, e));
    let (w, p) = (short(edge.w), short(edge.p));
    let when =
        other.map_or(String::new(), |other| format!(", when {} is not", scenario.pair_name(other)));
    let given = other.map_or(String::new(), |other| {
        format!("\\text{{, given that }} {} \\text{{ is not}}", scenario.pair_name(other))
    });
    let answer = Answer::number(edge.gain(), format!("{w} · {p}"))
        .slip(edge.w, "The probe earns that only if the edge is active.");
    let numbers = format!(
        "{} \\text{{ is active}}{given}: \\\\ {} {} {p}",
        scenario.pair_name(e),
        n3(observed),
        near(observed, total, edge.p)
    );
    let holds = is_plausible(observed, total, edge.p);
    Ok(page!(numbers, holds; edge = scenario.pair_name(e), w, p)
        .show("A stochastic graph", scenario.picture_of(e))
        .aside(format!("How often that edge is active{when}"), chart)
        .asking(answer)
        .with(Control::NewDraw)
        .picking())
}

/// Shows two edges. The tick compares how often both are inactive with the product of their
/// probabilities of being so.
fn independent(scenario: &Scenario) -> PageResult {
    let first = scenario.edge();
    let others =
        scenario.graph.edges_of(scenario.graph.edges[first].v).chain(scenario.graph.edge_ids());
    let second = others.into_iter().find(|&e| e != first).ok_or("it has only one edge")?;
    let [p, other] = [first, second].map(|e| scenario.graph.edges[e].p);
    let probability = (1.0 - p) * (1.0 - other);
    let product = format!("(1 − {})(1 − {})", short(p), short(other));
    let (_, observed, chart) = frequency(probability, 0..RUNS as u32, |trial| {
        !is_active(scenario, trial, first) && !is_active(scenario, trial, second)
    });
    let answer = Answer::number(probability, &product)
        .slip(p * other, "That is the probability that both are active.")
        .slip(1.0 - p * other, "That is the probability that at least one is inactive.");
    let sign = near(observed, RUNS, probability);
    let numbers = format!("{} {} {product} = {}", n3(observed), sign, short(probability));
    Ok(page!(
        numbers, is_plausible(observed, RUNS, probability);
        first = scenario.pair_name(first), second = scenario.pair_name(second),
        p = short(p), other = short(other),
    )
    .show("Two edges", scenario.picture_of(first).choosing(scenario.graph, Some(second)))
    .aside("How often both are inactive", chart)
    .asking(answer)
    .with(Control::NewDraw)
    .picking())
}

/// Shows a vertex's optimal list, probe by probe. The tick compares how often each edge is the
/// first active one with the formula, and the list's value with an exhaustive search.
fn patience(scenario: &Scenario) -> PageResult {
    let v = scenario.graph.edges[scenario.edge()].v;
    let mut star = scenario.graph.star(v);
    let mut optimizer = ListOptimizer::default();
    let (probes, knob) =
        scenario.count_knob("Patience", 1, star.patience.max(2), star.by_gain.len());
    star.patience = probes;
    optimizer.solve_reweighted(&star, |_, edge| edge.w);
    let list: Vec<EdgeId> = optimizer.list().collect();
    let mut table = Table::new(["Probe", "P[made]", "P[active]", "Weight", "Expected"]);
    let mut picture = scenario.picture();
    for (e, probability) in reach(scenario.graph, &list) {
        let edge = scenario.graph.edges[e];
        table
            .row([
                edge.u.to_string(),
                short(probability),
                short(edge.p),
                short(edge.w),
                short(probability * edge.gain()),
            ])
            .about(refs(scenario.graph, [e]));
        if let Some(link) = picture.link(e) {
            link.state = LinkState::Planned;
            link.in_focus = true;
        }
    }
    picture.online[v].notes = vec![format!("patience {probes}")];
    let value = list_value(scenario.graph, &list);
    let first_active: Vec<EdgeId> = (0..RUNS as u32)
        .filter_map(|trial| list.iter().copied().find(|&e| is_active(scenario, trial, e)))
        .collect();
    let matches_samples = reach(scenario.graph, &list).all(|(e, reached)| {
        let count = first_active.iter().filter(|&&first| first == e).count();
        is_plausible(count as f64 / RUNS, RUNS, reached * scenario.graph.edges[e].p)
    });
    Ok(page!(
        format!("{} = {}", list_terms(scenario.graph, &list), short(value)),
        matches_samples && equal(value, best_by_trying(scenario.graph, star.by_gain, probes));
        v, list = scenario.ends(&list),
    )
    .asking(list_task(scenario.graph, &list))
    .show(format!("The optimal list of {v}"), picture)
    .aside("Probe by probe", table)
    .with(knob)
    .picking())
}

/// Shows DPGreedy's expected weight under the three arrival models. The tick compares the worst
/// order with random order, and the latter with its sample mean.
fn arrivals(scenario: &Scenario) -> PageResult {
    let (least, order) = scenario.worst_order()?;
    let random = scenario.expected()?;
    let iid = scenario.using(scenario.algorithm, Arrival::Iid).expected()?;
    let runs = scenario.runs(RUNS)?;
    // No run earns more than this, so a value over it lies between 0 and 1.
    let range = scenario.worth(&vec![1.0; scenario.graph.edges.len()]);
    let mean = scenario.worth(&scenario.frequencies(&runs, &[Outcome::Matched]));
    let (numbers, holds) = increasing(&[least, random]);
    let values = [
        ("Worst order", least, Ink::GoodMid),
        ("Random order", random, Ink::Good),
        ("I.i.d.", iid, Ink::GoodMid),
    ];
    let holds = holds && is_plausible(mean / range, RUNS, random / range);
    Ok(page!(numbers, holds; least = n3(least), random = n3(random))
        .remarking(format!("A worst order is {}.", joined(order, ", ")))
        .show("One run in random order", scenario.run_picture(&runs[0], END))
        .below("Its arrivals", scenario.timeline(&runs[0], END))
        .aside("DPGreedy’s expected weight", bars(&values))
        .with(Control::NewDraw))
}

/// Shows one run of the optimal adaptive policy. The tick checks that `E[ALG]` is at most the
/// online optimum, and that at most OPT.
fn benchmark(scenario: &Scenario) -> PageResult {
    let value = expected_as_played(scenario)?;
    let online = scenario.value(Measure::OnlineOpt)?;
    let opt = scenario.value(Measure::Opt)?;
    let run = scenario.using(Algorithm::Optimal, Arrival::Fixed).run()?;
    let (probes, knob) =
        scenario.count_knob("Probes so far:", 0, run.choices.len(), run.choices.len());
    let (numbers, holds) = increasing(&[value, online, opt]);
    Ok(page!(numbers, holds)
        .show(
            "One run of the optimal adaptive policy",
            scenario.run_picture(&run, if probes == run.choices.len() { END } else { 2 * probes }),
        )
        .aside(
            "Expected weight",
            bars(&[
                ("OPT", opt, Ink::Muted),
                ("Optimal online", online, Ink::Faint),
                ("DPGreedy", value, Ink::Good),
            ]),
        )
        .with(knob)
        .with(Control::NewDraw))
}

/// Shows that probing matched vertices gains nothing. The tick compares LP rounding with OPT in two
/// arrival models and, on a small graph, the optimal weak policy with OPT.
fn commitment(scenario: &Scenario) -> PageResult {
    let [known, iid] = [Arrival::Random, Arrival::Iid]
        .map(|arrival| scenario.using(Algorithm::LpRounding, arrival));
    let runs = known.runs(60.0)?;
    let blocked = runs
        .iter()
        .find(|run| run.events.iter().any(|event| event.step.outcome() == Some("blocked")));
    let (weak, opt) = (known.expected()?, known.value(Measure::Opt)?);
    let (known_numbers, known_holds) = increasing(&[weak, opt]);
    let (iid_numbers, iid_holds) = increasing(&[iid.expected()?, iid.value(Measure::Opt)?]);
    let caption = match blocked {
        Some(_) => "The long-dashed edge is active, but its offline end was already matched.",
        None => "On this graph no such probe was active in 60 runs.",
    };
    let mut numbers = format!(
        "\\text{{LP rounding: }} {} \\\\ \\text{{i.i.d., with its own OPT: }} {}",
        known_numbers, iid_numbers
    );
    let mut holds = known_holds && iid_holds;
    let mut compared = String::from("LP rounding in two arrival models");
    if scenario.played.edges.len() <= MOST_SEARCHED_EDGES {
        let best = optimal_weak(scenario.played, [0, 0], &mut FxHashMap::default());
        numbers.insert_str(
            0,
            &format!(
                "\\text{{optimal weak policy: }} {} {} {} \\\\ ",
                n3(best),
                eq(best, opt),
                n3(opt)
            ),
        );
        compared.insert_str(0, "the optimal weak policy, found by exhaustive search, and of ");
        holds &= equal(best, opt);
    } else {
        compared += " (this graph is too large to search all weak policies)";
    }
    Ok(page!(numbers, holds; weak = n3(weak), opt = n3(opt), compared)
        .panel(
            Panel::new(
                "A run of LP rounding",
                scenario.still_picture(blocked.unwrap_or(&runs[0]), END),
            )
            .captioned(caption),
        )
        .with(Control::NewDraw))
}

/// Shows the gap between OPT and a prophet on a star of n edges with p = 1/n. The tick compares
/// both with their closed forms, and their ratio with 1.59 / n.
fn prophet(scenario: &Scenario) -> PageResult {
    let (n, knob) = scenario.count_knob("Neighbours n =", 1, scenario.vary(&[5, 3, 4, 2]), 10);
    let star_of = |n: usize| star(1, (0..n).map(|_| (format!("1/{n}"), 1.0)));
    let values = |n: usize| {
        let instance = star_of(n)?;
        Ok::<_, Refusal>((
            scenario.on(&instance).value(Measure::Opt)?,
            scenario.on(&instance).value(Measure::Prophet)?,
        ))
    };
    let all = (1..=10).map(values).collect::<Result<Vec<_>, _>>()?;
    let instance = star_of(n)?;
    let (opt, prophet) = all[n - 1];
    let none = libm::pow(1.0 - 1.0 / n as f64, n as f64);
    let chart = Chart::new("neighbours n", "expected weight")
        .counting("prophet", Ink::Good, Style::Dotted, all.iter().map(|&(_, prophet)| prophet))
        .counting("OPT", Ink::Muted, Style::Dotted, all.iter().map(|&(opt, _)| opt));
    let answer = Answer::number(1.0 - none, format!("1 − (1 − 1/{n})^{{{n}}}"))
        .slip(
            1.0,
            "That is the expected number of active edges. The prophet can match only one of them, \
             and there may be none.",
        )
        .slip(none, "That is the probability that no edge is active.");
    let (chain, is_bounded) = increasing(&[opt / prophet, 1.59 / n as f64]);
    let numbers = format!("\\frac{{{}}}{{{}}} = {}", n3(opt), n3(prophet), chain);
    let holds = equal(opt, 1.0 / n as f64) && equal(prophet, 1.0 - none) && is_bounded;
    Ok(page!(numbers, holds; n)
        .show("Patience 1, and n edges", scenario.on(&instance).picture())
        .aside("The gap widens", chart.marking(n as f64, "n", Ink::Text))
        .asking(answer)
        .with(knob)
        .about(&instance))
}
