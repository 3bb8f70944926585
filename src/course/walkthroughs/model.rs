//! The model.

use crate::course::prelude::*;
use crate::course::steps::lists::{self, best_by_trying, list_task, list_terms};
use crate::display::figures::LinkState;
use crate::model::probing::{ListOptimizer, list_value, reach};
use crate::model::{Graph, RandomStream, Refusal};
use rustc_hash::FxHashMap;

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
                && run.events.iter().filter(|own| own.step.is_trial()).count() > 3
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

/// E[ALG] on the graph that the algorithm is really run on.
fn expected_as_played(scenario: &Scenario) -> Result<f64, Refusal> {
    Scenario { graph: scenario.played, ..*scenario }.expected()
}

fn game(scenario: &Scenario) -> PageResult {
    let (run, (numbers, holds)) =
        (scenario.run()?, rising(&[expected_as_played(scenario)?, scenario.value(Measure::Opt)?]));
    let edges = || run.matches().map(|(_, _, e)| scenario.graph.edges[e]);
    let working = joined(
        edges().map(|edge| short(edge.w)).chain(edges().next().is_none().then(|| "0".into())),
        " + ",
    );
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
    let (mut count, mut shares) = (0.0, Vec::new());
    for trial in draws {
        count += f64::from(u8::from(happens(trial)));
        shares.push(count / (shares.len() + 1) as f64);
    }
    let (total, chart) = (
        shares.len() as f64,
        Chart::new("samples", "frequency so far").counting("", Ink::Good, Style::Line, shares),
    );
    (total, count / total, chart.level(short(probability), Ink::Text, probability))
}

fn probing(scenario: &Scenario) -> PageResult {
    let e = scenario.edge();
    let edge = scenario.graph.edges[e];
    let other =
        scenario.graph.edge_ids().find(|&own| own != e && scenario.graph.edges[own].p <= 0.9);
    let draws = (0..RUNS as u32)
        .filter(|&trial| other.is_none_or(|other| !is_active(scenario, trial, other)));
    let ((total, share, chart), w, p) = (
        frequency(edge.p, draws, |trial| is_active(scenario, trial, e)),
        short(edge.w),
        short(edge.p),
    );
    let when =
        other.map_or(String::new(), |other| format!(", when {} is not", scenario.pair_name(other)));
    let given = other.map_or(String::new(), |other| {
        format!("\\text{{, given that }} {} \\text{{ is not}}", scenario.pair_name(other))
    });
    let answer = Answer::number(edge.gain(), format!("{w} · {p}"))
        .slip(edge.w, "The probe earns that only if the edge is active.");
    Ok(page!(
        format!("{} \\text{{ is active}}{given}: \\\\ {} {} {p}", scenario.pair_name(e), n3(share), near(share, total, edge.p)),
        is_plausible(share, total, edge.p);
        edge = scenario.pair_name(e), w, p,
    )
    .show("A stochastic graph", scenario.picture_of(e))
    .aside(format!("How often that edge is active{when}"), chart)
    .asking(answer)
    .with(Control::NewDraw)
    .picking())
}

fn independent(scenario: &Scenario) -> PageResult {
    let first = scenario.edge();
    let others =
        scenario.graph.edges_of(scenario.graph.edges[first].v).chain(scenario.graph.edge_ids());
    let second = others.into_iter().find(|&e| e != first).ok_or("it has only one edge")?;
    let [p, other] = [first, second].map(|e| scenario.graph.edges[e].p);
    let (probability, product) =
        ((1.0 - p) * (1.0 - other), format!("(1 − {})(1 − {})", short(p), short(other)));
    let (_, share, chart) = frequency(probability, 0..RUNS as u32, |trial| {
        !is_active(scenario, trial, first) && !is_active(scenario, trial, second)
    });
    let answer = Answer::number(probability, &product)
        .slip(p * other, "That is the probability that both are active.")
        .slip(1.0 - p * other, "That is the probability that at least one is inactive.");
    Ok(page!(
        format!("{} {} {product} = {}", n3(share), near(share, RUNS, probability), short(probability)),
        is_plausible(share, RUNS, probability);
        first = scenario.pair_name(first), second = scenario.pair_name(second), p = short(p), other = short(other),
    )
    .show("Two edges", scenario.picture_of(first).choosing(scenario.graph, Some(second)))
    .aside("How often both are inactive", chart)
    .asking(answer)
    .with(Control::NewDraw)
    .picking())
}

fn patience(scenario: &Scenario) -> PageResult {
    let v = scenario.graph.edges[scenario.edge()].v;
    let (star, mut optimizer) = (scenario.graph.star(v), ListOptimizer::default());
    let (probes, knob) =
        scenario.count_knob("Patience", 1, star.patience.max(2), star.by_gain.len());
    optimizer.solve_reweighted(&star, probes, |_, edge| edge.w);
    let list: Vec<EdgeId> = optimizer.list().collect();
    let (mut table, mut picture) =
        (Table::new(["Probe", "P[made]", "P[active]", "Weight", "Expected"]), scenario.picture());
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
        picture
            .link(e)
            .into_iter()
            .for_each(|link| (link.state, link.in_focus) = (LinkState::Planned, true));
    }
    picture.online[v].notes = vec![format!("patience {probes}")];
    let value = list_value(scenario.graph, &list);
    let first_active: Vec<EdgeId> = (0..RUNS as u32)
        .filter_map(|trial| list.iter().copied().find(|&e| is_active(scenario, trial, e)))
        .collect();
    let matches_samples = reach(scenario.graph, &list).all(|(e, reached)| {
        let count = first_active.iter().filter(|&&own| own == e).count();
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

fn arrivals(scenario: &Scenario) -> PageResult {
    let ((least, order), random) = (scenario.worst_order()?, scenario.expected()?);
    let (iid, runs) =
        (scenario.using(scenario.algorithm, Arrival::Iid).expected()?, scenario.runs(RUNS)?);
    // No run earns more than this, so a value over it lies between 0 and 1.
    let range = scenario.worth(&vec![1.0; scenario.graph.edges.len()]);
    let mean = scenario.worth(&scenario.frequencies(&runs, &[Outcome::Matched]));
    let (numbers, holds) = rising(&[least, random]);
    let values = [
        ("Worst order", least, Ink::GoodMid),
        ("Random order", random, Ink::Good),
        ("I.i.d.", iid, Ink::GoodMid),
    ];
    Ok(page!(numbers, holds && is_plausible(mean / range, RUNS, random / range); least = n3(least), random = n3(random))
        .remarking(format!("A worst order is {}.", joined(order, ", ")))
        .show("One run in random order", scenario.run_picture(&runs[0], END))
        .below("Its arrivals", scenario.timeline(&runs[0], END))
        .aside("DPGreedy’s expected weight", bars(&values))
        .with(Control::NewDraw))
}

fn benchmark(scenario: &Scenario) -> PageResult {
    let (value, online, opt) = (
        expected_as_played(scenario)?,
        scenario.value(Measure::OnlineOpt)?,
        scenario.value(Measure::Opt)?,
    );
    let run = scenario.using(Algorithm::Optimal, Arrival::Fixed).run()?;
    let (probes, knob) =
        scenario.count_knob("Probes so far:", 0, run.choices.len(), run.choices.len());
    let (numbers, holds) = rising(&[value, online, opt]);
    let answer = Answer::number(value / opt, format!("\\frac{{{}}}{{{}}}", n3(value), n3(opt)))
        .slip(opt / value, "That is OPT / E[ALG]. Divide the other way.");
    Ok(page!(numbers, holds; value = n3(value), opt = n3(opt))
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
        .asking(answer)
        .with(knob)
        .with(Control::NewDraw))
}

/// What the optimal policy can still earn if it may also probe matched offline vertices. `closed`
/// has a bit for each edge that is probed or whose online vertex has committed, and `matched` a bit
/// for each offline vertex.
fn optimal_weak(
    graph: &Graph,
    state @ [closed, matched]: [u32; 2],
    known: &mut FxHashMap<[u32; 2], f64>,
) -> f64 {
    if let Some(&value) = known.get(&state) {
        return value;
    }
    let mut best = 0.0f64;
    for e in graph.edge_ids().filter(|e| closed >> e.0 & 1 == 0) {
        let edge = graph.edges[e];
        let own_edges = graph.edges_of(edge.v).fold(0, |bits, other| bits | 1 << other.0);
        if ((closed & own_edges).count_ones() as usize) < graph.star(edge.v).patience {
            let weight = if matched >> edge.u.0 & 1 == 0 { edge.w } else { 0.0 };
            let active =
                weight + optimal_weak(graph, [closed | own_edges, matched | 1 << edge.u.0], known);
            let inactive = optimal_weak(graph, [closed | 1 << e.0, matched], known);
            best = best.max(edge.p * active + (1.0 - edge.p) * inactive);
        }
    }
    known.insert(state, best);
    best
}

fn commitment(scenario: &Scenario) -> PageResult {
    let [known, iid] = [Arrival::Random, Arrival::Iid]
        .map(|arrival| scenario.using(Algorithm::LpRounding, arrival));
    let runs = known.runs(60.0)?;
    let blocked = runs
        .iter()
        .find(|run| run.events.iter().any(|event| event.step.outcome() == Some("blocked")));
    let (weak, opt) = (known.expected()?, known.value(Measure::Opt)?);
    let (first, second) =
        (rising(&[weak, opt]), rising(&[iid.expected()?, iid.value(Measure::Opt)?]));
    let caption = match blocked {
        Some(_) => "The long-dashed edge is active, but its offline end was already matched.",
        None => "On this graph no such probe was active in 60 runs.",
    };
    let mut numbers = format!(
        "\\text{{LP rounding: }} {} \\\\ \\text{{i.i.d., with its own OPT: }} {}",
        first.0, second.0
    );
    let (mut holds, mut compared) =
        (first.1 && second.1, String::from("LP rounding in two arrival models"));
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

fn prophet(scenario: &Scenario) -> PageResult {
    let (n, knob) = scenario.count_knob("Neighbours n =", 1, scenario.vary(&[5, 3, 4, 2]), 10);
    let instance = |n: usize| star(1, (0..n).map(|_| (format!("1/{n}"), 1.0)));
    let values = |n: usize| {
        let own = instance(n)?;
        Ok::<_, Refusal>((
            scenario.on(&own).value(Measure::Opt)?,
            scenario.on(&own).value(Measure::Prophet)?,
        ))
    };
    let (all, own) = ((1..=10).map(values).collect::<Result<Vec<_>, _>>()?, instance(n)?);
    let ((opt, seer), none) = (all[n - 1], libm::pow(1.0 - 1.0 / n as f64, n as f64));
    let chart = Chart::new("neighbours n", "expected weight")
        .counting("prophet", Ink::Good, Style::Dotted, all.iter().map(|pair| pair.1))
        .counting("OPT", Ink::Muted, Style::Dotted, all.iter().map(|pair| pair.0));
    let answer = Answer::number(1.0 - none, format!("1 − (1 − 1/{n})^{{{n}}}"))
        .slip(
            1.0,
            "That is the expected number of active edges. The prophet can match only one of them, \
             and there may be none.",
        )
        .slip(none, "That is the probability that no edge is active.");
    Ok(page!(
        format!("\\frac{{{}}}{{{}}} = {}", n3(opt), n3(seer), rising(&[opt / seer, 1.59 / n as f64]).0),
        equal(opt, 1.0 / n as f64) && equal(seer, 1.0 - none) && at_most(opt / seer, 1.59 / n as f64);
        n,
    )
    .show("Patience 1, and n edges", scenario.on(&own).picture())
    .aside("The gap widens", chart.marking(n as f64, "n", Ink::Text))
    .asking(answer)
    .with(knob)
    .about(&own))
}
