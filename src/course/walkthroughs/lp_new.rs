//! LP-patience-new: why it bounds OPT, and how it is rounded.

use crate::course::prelude::*;
use crate::course::scenario::LpSolution;
use crate::course::steps::prefixes::{
    PolicyPrefixes, is_tree, onward, policy_prefixes, prefix_table, prefixes_of, probes_of,
    reach_probability,
};
use crate::course::steps::relaxations::{commitments, earns_opt, solved, subset_constraints};
use crate::course::steps::{lists, trials};
use crate::display::figures::Tree;
use crate::lp::{self, Effort, List};
use crate::model::probing::reach;

/// The words of its steps are in `lp_new.txt`.
pub(crate) const LESSON: Lesson = Lesson {
    id: "lp-new",
    title: "The configuration LP",
    subtitle: "Theorem 5.4 · LP-new and its rounding",
    blurb: "An LP with a variable for each probe list bounds OPT, and can be rounded to probes \
            without loss.",
    after: &["patience"],
    script: include_str!("lp_new.txt"),
    example: "every-bound-differs",
    shows_point: |scenario| {
        let branches = |lists: &[List]| {
            lists.iter().filter(|list| list.edges.len() > 1 && list.probability > 0.05).count() > 1
        };
        scenario
            .flow()
            .is_ok_and(|flow| flow.guide.shares.iter().any(|share| branches(&share.lists)))
    },
    algorithm: Algorithm::LpRounding,
    arrival: Arrival::Fixed,
    needs: &[],
    steps: &[
        ("theorem", theorem),
        ("heaviest-first", lists::heaviest_first),
        ("lists", variables),
        ("prefixes", prefixes),
        ("conditioning", conditioning),
        ("relaxation", relaxation),
        ("drawing", drawing),
        ("commitments", exact_commitments),
        ("uniform", trials::uniform),
        ("walk", trials::walk),
        ("direction", trials::direction),
        ("empty-trial", trials::empty_trial),
        ("tighter", tighter),
        BREAK_IT,
        Kind::Certificate.step(),
        Kind::Assemble.step(),
        PROOF,
    ],
    slides: &["lists", "relaxation", "drawing", "commitments", "uniform", "tighter"],
    breaks: &[Break {
        name: "coin",
        graph: trials::vertex,
        twist: Twist::SkipsEmptyTrial,
        fails_at: "empty-trial",
        concludes: "",
        skips: &[],
    }],
    #[cfg(test)]
    mistakes: {
        use crate::course::tests::mistakes::known_graph::*;
        &[
            ("theorem", PROPHET),
            ("heaviest-first", DEPENDENT_STATES),
            ("lists", IGNORES_PATIENCE),
            ("lists", IGNORES_PROBABILITIES),
            ("conditioning", IGNORES_PATIENCE),
            ("relaxation", IGNORES_PATIENCE),
            ("relaxation", PROPHET),
            ("drawing", PROBES_THE_BEST_LIST),
            ("commitments", PROBES_THE_BEST_LIST),
            ("uniform", ONE_LP_IGNORES_PATIENCE),
            ("walk", INDEPENDENT_ROUNDING),
            ("direction", EITHER_DIRECTION_EQUALLY),
            ("tighter", IGNORES_PATIENCE),
        ]
    },
};

/// A table of the expected commitments to each offline vertex, red where they exceed 1.
pub(crate) fn load_table(scenario: &Scenario, loads: &[f64]) -> Table {
    let mut table = Table::new(["Offline vertex", "Expected commitments"]);
    for u in scenario.graph.offline() {
        table.row([u.to_string().into(), judged(n3(loads[u]), at_most(loads[u], 1.0))]);
    }
    table
}

/// The chosen vertex, or the one with the most in its lists, and those lists.
fn focus<'a>(scenario: &Scenario, flow: &'a LpSolution) -> (Online, &'a [List]) {
    let lists = |e: EdgeId| &flow.guide.shares[scenario.graph.edges[e].v].lists;
    let forks = |e: EdgeId| {
        lists(e).windows(2).filter(|two| two[0].edges.first() == two[1].edges.first()).count()
    };
    let e = scenario.edge_by(|e| {
        (forks(e) + lists(e).iter().map(|list| list.edges.len()).sum::<usize>()) as f64
    });
    (scenario.graph.edges[e].v, lists(e))
}

/// The lists and their probabilities, in words.
fn spelled(scenario: &Scenario, lists: &[List]) -> String {
    joined(
        lists.iter().map(|list| {
            format!("({}) with probability {}", scenario.ends(&list.edges), n3(list.probability))
        }),
        " and ",
    )
}

fn with_tree(scenario: &Scenario, flow: &LpSolution, page: Page) -> Page {
    let (v, lists) = focus(scenario, flow);
    page.below(
        format!("The lists of {v}, with the conditional probability of each branch"),
        Tree::new(scenario.instance, v, lists, None),
    )
    .picking()
}

/// States the theorem beside OPT and its upper bounds. The tick checks OPT ≤ LP-new ≤ LP-DP.
fn theorem(scenario: &Scenario) -> PageResult {
    let opt = scenario.value(Measure::Opt)?;
    let new = scenario.value(Measure::LpNew)?;
    let dp = scenario.value(Measure::LpDp)?;
    let v = scenario.graph.edges[scenario.edge()].v;
    let (numbers, holds) = increasing(&[opt, new, dp]);
    let list = scenario.best(v, &vec![true; scenario.graph.offline_count()]).1;
    let (last, before) = list.split_last().ok_or("it has no edge worth probing")?;
    let edge = scenario.graph.edges[*last];
    let factors: String =
        before.iter().map(|&e| format!("(1 − {}) · ", short(scenario.graph.edges[e].p))).collect();
    let answer =
        Answer::number(reach_probability(scenario, &list) * edge.p, factors + &short(edge.p))
            .slip(edge.p, "The earlier edges must all be inactive too.");
    Ok(page!(numbers, holds; v, u = edge.u, list = scenario.ends(&list))
        .show("The graph", scenario.picture_of(*last))
        .aside(
            "OPT and its upper bounds",
            bars(&[
                ("LP-DP", dp, Ink::FlowSoft),
                ("LP-new", new, Ink::Flow),
                ("OPT", opt, Ink::Muted),
            ]),
        )
        .asking(answer))
}

/// Shows the lists of an optimal solution. The tick checks that they satisfy the LP's constraints,
/// and compares their value with the solver's upper bound.
fn variables(scenario: &Scenario) -> PageResult {
    let flow = solved(scenario)?;
    let (v, lists) = focus(scenario, &flow);
    let loads = scenario.by_offline(&flow.z);
    let all = prefixes_of(flow.guide.shares.iter().flat_map(|share| &share.lists));
    let masses = scenario.graph.masses(scenario.arrival);
    let solution = lp::solve_lists(scenario.graph, &masses, &Effort::EXACT)?;
    let worth = scenario.worth(&flow.z);
    let fullest = largest(loads.iter().copied());
    let asked = lists
        .iter()
        .max_by_key(|list| list.edges.len())
        .and_then(|list| list.edges.last().copied());
    let answer = asked.map(|e| {
        // For each list that has the edge: its probability, and that of reaching the edge in it.
        let parts = || {
            lists.iter().filter_map(|list| {
                let (_, reached) =
                    reach(scenario.graph, &list.edges).find(|&(edge, _)| edge == e)?;
                Some((list.probability, reached))
            })
        };
        let terms = parts().map(|(probability, q)| format!("{} · {}", n3(probability), short(q)));
        Answer::number(flow.x[e], joined(terms, " + ")).slip(
            parts().map(|(probability, _)| probability).sum(),
            "A vertex in a list is probed only if the edges before it are inactive.",
        )
    });
    let numbers = format!(
        "\\text{{the largest sum: }} {} {} 1 \\\\ LP_{{new}} = {}",
        n3(fullest),
        leq(fullest, 1.0),
        n3(worth)
    );
    let holds = is_tree(scenario, &all) && at_most(fullest, 1.0) && equal(worth, solution.high);
    let u = scenario.graph.edges[asked.unwrap_or(EdgeId(0))].u;
    let page = page!(numbers, holds; v, lists = spelled(scenario, lists), u);
    Ok(page
        .show("The probability x of probing each edge", scenario.flows(&flow.x))
        .aside(
            format!("The lists of {v}: multiply along a path"),
            Tree::new(scenario.instance, v, lists, None),
        )
        .posing("The graph", scenario.picture())
        .asking(answer)
        .picking())
}

/// Shows the same solution with a variable for each prefix, and constraint (5.8) at one of them.
/// This is algebra, and has no tick.
fn prefixes(scenario: &Scenario) -> PageResult {
    let flow = scenario.flow()?;
    let (v, lists) = focus(scenario, &flow);
    let of_v = prefixes_of(lists);
    let starting = |prefix: &[EdgeId]| {
        lists.iter().filter(|list| list.edges.starts_with(prefix)).collect::<Vec<_>>()
    };
    let (prefix, &probability) = of_v
        .iter()
        .max_by_key(|(prefix, _)| (starting(prefix).len(), prefix.len() == 1))
        .ok_or("the LP’s solution never probes that vertex")?;
    let next = onward(scenario, &of_v, v, prefix);
    let numbers = format!(
        "σ = ({}): \\, {} {} {}",
        scenario.ends(prefix),
        n3(next),
        leq(next, probability),
        n3(probability)
    );
    let page = page!(
        numbers, true;
        v, lists = spelled(scenario, lists), prefix = scenario.ends(prefix),
    )
    .by_algebra()
    .show("The LP’s solution x", scenario.flows(&flow.x))
    .aside(
        format!("The prefixes of {v}"),
        prefix_table(
            scenario,
            &of_v,
            ["Prefix $σ$", "Variable $x_v(σ)$", "Sum $\\sum_u x_v(σ, u)$"],
            |prefix| onward(scenario, &of_v, v, prefix),
        ),
    )
    .posing("The LP’s solution x", scenario.flows(&flow.x))
    .asking(Answer::number(
        probability,
        joined(starting(prefix).iter().map(|list| n3(list.probability)), " + "),
    ));
    Ok(with_tree(scenario, &flow, page))
}

/// Shows how conditioning on the earlier probes failing turns the optimal policy into values of the
/// LP's variables. The tick checks that they respect patience and satisfy (5.8).
fn conditioning(scenario: &Scenario) -> PageResult {
    let PolicyPrefixes { all, v, of_v, tree } = policy_prefixes(scenario)?;
    let (prefix, &x) = of_v
        .iter()
        .max_by(|(a, x_a), (b, x_b)| a.len().cmp(&b.len()).then(x_a.total_cmp(x_b)))
        .ok_or("the optimal policy never probes that vertex")?;
    let q = reach_probability(scenario, prefix);
    let a = x * q;
    let quotient = format!("\\frac{{{}}}{{{}}}", short(a), short(q));
    let answer = Answer::number(x, &quotient)
        .slip(a, "That is a(σ), which still includes the probability that the earlier probes fail.")
        .slip(
            a * q,
            "To condition on the earlier edges being inactive, divide by b instead of multiplying.",
        );
    let table = prefix_table(
        scenario,
        &of_v,
        ["Prefix $σ$", "Variable $x_v(σ)$", "Probability $a(σ)$"],
        |prefix| of_v[prefix] * reach_probability(scenario, prefix),
    );
    let picture = scenario.flows(&probes_of(scenario, &all));
    Ok(page!(
        format!("σ = ({}): \\, {quotient} = {}", scenario.ends(prefix), short(x)),
        is_tree(scenario, &all);
        v, prefix = scenario.ends(prefix), a = short(a), q = short(q),
    )
    .show("The optimal policy’s probe probabilities x", picture.clone())
    .aside(format!("Its prefixes at {v}"), table)
    .below(format!("The corresponding lists of {v}"), tree)
    .posing("The optimal policy’s probe probabilities x", picture)
    .asking(answer)
    .picking())
}

/// Shows the optimal policy as a solution of LP-new. The tick checks that it is feasible and earns
/// OPT, and compares OPT with the LP.
fn relaxation(scenario: &Scenario) -> PageResult {
    let PolicyPrefixes { all, v, tree, .. } = policy_prefixes(scenario)?;
    let x = probes_of(scenario, &all);
    let loads = scenario.by_offline(&commitments(scenario, &x));
    let is_feasible = is_tree(scenario, &all) && loads.iter().all(|&load| at_most(load, 1.0));
    let (numbers, holds) = earns_opt(scenario, &x, scenario.value(Measure::LpNew)?, is_feasible)?;
    Ok(page!(numbers, holds)
        .show("The optimal policy’s probe probabilities x", scenario.flows(&x))
        .below(format!("Its lists at {v}"), tree)
        .aside("Constraint (5.6)", load_table(scenario, &loads)))
}

/// Shows how a list is drawn from the tree of prefixes. The tick compares how often each prefix is
/// drawn with its variable.
fn drawing(scenario: &Scenario) -> PageResult {
    let flow = scenario.flow()?;
    let (v, lists) = focus(scenario, &flow);
    let runs = scenario.runs(RUNS)?;
    let drawn =
        |run: &Run| run.turns[v].plan.iter().filter_map(|trial| trial.edge()).collect::<Vec<_>>();
    let draws: Vec<_> = runs.iter().map(drawn).collect();
    let of_v = prefixes_of(lists);
    let frequency = |prefix: &[EdgeId]| {
        draws.iter().filter(|list| list.starts_with(prefix)).count() as f64 / RUNS
    };
    let holds = of_v.iter().all(|(prefix, &x)| is_plausible(frequency(prefix), RUNS, x));
    let parent = |prefix: &[EdgeId]| of_v.get(&prefix[..prefix.len() - 1]).copied().unwrap_or(1.0);
    let asked = of_v.iter().max_by_key(|(prefix, x)| (!equal(**x, parent(prefix)), prefix.len()));
    let page = match asked {
        Some((prefix, &x)) => {
            let (start, here) = (&prefix[..prefix.len() - 1], parent(prefix));
            let answer = Answer::number(x / here, format!("\\frac{{{}}}{{{}}}", n3(x), n3(here)))
                .slip(x, "That is the probability from the root. Condition on having reached σ.");
            let numbers = format!(
                "({}): \\, {} {} {}",
                scenario.ends(prefix),
                n3(frequency(prefix)),
                near(frequency(prefix), RUNS, x),
                n3(x)
            );
            page!(
                numbers, holds;
                from = if start.is_empty() { "empty".into() } else { scenario.ends(start) },
                u = scenario.ends(&prefix[start.len()..]), here = n3(here), next = n3(x),
            )
            .asking(answer)
        }
        None => page!(format!("{v} \\text{{ never probes}}"), draws.iter().all(Vec::is_empty)),
    };
    Ok(page
        .show("The LP’s solution x", scenario.flows(&flow.x))
        .below(format!("One draw for {v}"), Tree::new(scenario.instance, v, lists, Some(&draws[0])))
        .aside(
            format!("The prefixes of {v}"),
            prefix_table(
                scenario,
                &of_v,
                ["Prefix $σ$", "Variable $x_v(σ)$", "In 2,000 draws"],
                frequency,
            ),
        )
        .posing("The LP’s solution x", scenario.flows(&flow.x))
        .posing(
            format!("The prefixes of {v}"),
            prefix_table(
                scenario,
                &of_v,
                ["Prefix $σ$", "Variable $x_v(σ)$", "Sum $\\sum_u x_v(σ, u)$"],
                |prefix| onward(scenario, &of_v, v, prefix),
            ),
        )
        .with(Control::NewDraw)
        .picking())
}

/// Shows that the rounding loses nothing. The tick compares how often each edge is committed to
/// with its z.
fn exact_commitments(scenario: &Scenario) -> PageResult {
    let LpSolution { x, z, .. } = scenario.flow()?;
    let frequencies = scenario.frequencies(&scenario.runs(RUNS)?, &COMMITS);
    let e = scenario.edge_by(|e| z[e] * (1.0 - x[e]));
    let (name, p) = (scenario.pair_name(e), short(scenario.graph.edges[e].p));
    Ok(page!(
        format!(
            "{name}: \\, {} {} {p} · {} = {}",
            n3(frequencies[e]),
            near(frequencies[e], RUNS, z[e]),
            n3(x[e]),
            n3(z[e])
        ),
        frequencies.iter().zip(&z).all(|(&frequency, &z)| is_plausible(frequency, RUNS, z))
    )
    .show("The LP’s solution x", scenario.flows(&x))
    .aside(
        "$z$ (and its frequency in 2,000 runs)",
        Table::of_edges(scenario.graph, |e| {
            Some(format!("*{}* ({})", n2(z[e]), n2(frequencies[e])).into())
        }),
    )
    .with(Control::NewDraw))
}

/// Shows a solution of LP-new against the constraints (4.20). The tick checks those, and that
/// LP-new ≤ LP-DP ≤ LP-old.
fn tighter(scenario: &Scenario) -> PageResult {
    let new = scenario.value(Measure::LpNew)?;
    let dp = scenario.value(Measure::LpDp)?;
    let old = scenario.value(Measure::LpOld)?;
    let x = solved(scenario)?.x;
    let (panel, tightest, fits) = subset_constraints(scenario, &x);
    let (numbers, holds) = increasing(&[new, dp]);
    let page = page!(
        numbers, fits && holds && at_most(dp, old);
        v = tightest.v, set = scenario.ends(&tightest.set),
        earned = n3(tightest.earned), best = n3(tightest.best),
    );
    Ok(Page { aside: Some(panel), ..page }
        .remarking(format!(
            "LP-old, which is LP-DP without the constraints (4.20), has the value {}.",
            n3(old)
        ))
        .show("The solution x of LP-new", scenario.flows(&x))
        .picking())
}

/// Shows an optimal solution, for the walkthroughs that round this LP. The tick checks OPT ≤ LP,
/// and that the solution is worth the LP and loads no offline vertex above 1.
pub(crate) fn borrowed(scenario: &Scenario) -> PageResult {
    let flow = scenario.flow()?;
    let opt = scenario.value(Measure::Opt)?;
    let lp = scenario.value(Measure::LpNew)?;
    let (numbers, holds) = increasing(&[opt, lp]);
    let loads = scenario.by_offline(&flow.z);
    Ok(page!(
        numbers,
        holds && equal(scenario.worth(&flow.z), lp) && loads.iter().all(|&load| at_most(load, 1.0))
    )
    .show("An optimal solution x", scenario.flows(&flow.x))
    .aside("$Z$ at each offline vertex", load_table(scenario, &loads)))
}
