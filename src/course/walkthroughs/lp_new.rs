//! LP-patience-new: why it bounds OPT, and how it is rounded.

use crate::analysis::benchmarks::prefix_probabilities;
use crate::course::prelude::*;
use crate::course::scenario::Flow;
use crate::course::steps::relaxations::{asking_for_z, commitments, earns_opt, set_rows};
use crate::course::steps::{lists, trials};
use crate::display::figures::Tree;
use crate::lp::List;
use crate::model::Refusal;
use crate::model::probing::reach;
use std::collections::BTreeMap;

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
        PROOF,
    ],
    slides: &["lists", "relaxation", "drawing", "commitments", "uniform", "tighter"],
    breaks: &[Break {
        name: "coin",
        graph: trials::vertex,
        twist: Twist::NoRandomness,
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

/// The probability of each prefix, for any number of online vertices.
type Prefixes = BTreeMap<Vec<EdgeId>, f64>;

fn prefixes_of<'a>(lists: impl IntoIterator<Item = &'a List>) -> Prefixes {
    let mut prefixes = Prefixes::new();
    for list in lists {
        (1..=list.edges.len()).for_each(|length| {
            *prefixes.entry(list.edges[..length].to_vec()).or_default() += list.probability
        });
    }
    prefixes
}

/// The probability that `v` continues after `prefix`.
fn onward(scenario: &Scenario, prefixes: &Prefixes, v: Online, prefix: &[EdgeId]) -> f64 {
    let extends = |longer: &[EdgeId]| {
        longer
            .split_last()
            .is_some_and(|(&last, start)| start == prefix && scenario.graph.edges[last].v == v)
    };
    prefixes.iter().filter(|entry| extends(entry.0)).map(|entry| *entry.1).sum()
}

/// Whether these are values of the LP's variables, which exist only up to each vertex's patience,
/// and satisfy (5.8).
fn is_tree(scenario: &Scenario, prefixes: &Prefixes) -> bool {
    let fits = |(prefix, &x): (&Vec<EdgeId>, &f64)| {
        let v = scenario.graph.edges[prefix[0]].v;
        prefix.len() <= scenario.graph.patience[v]
            && at_most(onward(scenario, prefixes, v, prefix), x)
    };
    scenario.graph.online().all(|v| at_most(onward(scenario, prefixes, v, &[]), 1.0))
        && prefixes.iter().all(fits)
}

/// The probability that each edge is probed, by (5.7).
fn probes_of(scenario: &Scenario, prefixes: &Prefixes) -> Vec<f64> {
    let mut x = vec![0.0; scenario.graph.edges.len()];
    prefixes
        .iter()
        .for_each(|(prefix, value)| x[prefix[prefix.len() - 1]] += value * luck(scenario, prefix));
    x
}

/// The solution that the algorithm computes, from the graph as it sees it.
pub(crate) fn solved(scenario: &Scenario) -> Result<Flow, Refusal> {
    Scenario { graph: scenario.played, ..*scenario }.flow()
}

/// The probability that all but the last edge are inactive.
fn luck(scenario: &Scenario, prefix: &[EdgeId]) -> f64 {
    reach(scenario.graph, prefix).last().map_or(1.0, |last| last.1)
}

pub(crate) fn load_table(scenario: &Scenario, loads: &[f64]) -> Table {
    let mut table = Table::new(["Offline vertex", "Expected commitments"]);
    scenario.graph.offline().for_each(|u| {
        _ = table.row([u.to_string().into(), judged(n3(loads[u]), at_most(loads[u], 1.0))])
    });
    table
}

/// The chosen vertex, or the one with the most in its lists, and those lists.
fn focus<'a>(scenario: &Scenario, flow: &'a Flow) -> (Online, &'a [List]) {
    let lists = |e: EdgeId| &flow.guide.shares[scenario.graph.edges[e].v].lists;
    let forks = |e: EdgeId| {
        lists(e).windows(2).filter(|two| two[0].edges.first() == two[1].edges.first()).count()
    };
    let e = scenario.edge_by(|e| {
        (forks(e) + lists(e).iter().map(|list| list.edges.len()).sum::<usize>()) as f64
    });
    (scenario.graph.edges[e].v, lists(e))
}

fn spelled(scenario: &Scenario, lists: &[List]) -> String {
    joined(
        lists.iter().map(|list| {
            format!("({}) with probability {}", scenario.ends(&list.edges), n3(list.probability))
        }),
        " and ",
    )
}

fn with_tree(scenario: &Scenario, flow: &Flow, page: Page) -> Page {
    let (v, lists) = focus(scenario, flow);
    page.below(
        format!("The lists of {v}, with the conditional probability of each branch"),
        Tree::new(scenario.instance, v, lists, None),
    )
    .picking()
}

fn theorem(scenario: &Scenario) -> PageResult {
    let (opt, new, dp) = (
        scenario.value(Measure::Opt)?,
        scenario.value(Measure::LpNew)?,
        scenario.value(Measure::LpDp)?,
    );
    let (v, (numbers, holds)) = (scenario.graph.edges[scenario.edge()].v, rising(&[opt, new, dp]));
    let list = scenario.best(v, &vec![true; scenario.graph.offline_count()]).1;
    let (last, before) = list.split_last().ok_or("it has no edge worth probing")?;
    let edge = scenario.graph.edges[*last];
    let factors: String =
        before.iter().map(|&e| format!("(1 − {}) · ", short(scenario.graph.edges[e].p))).collect();
    let answer = Answer::number(luck(scenario, &list) * edge.p, factors + &short(edge.p))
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

fn variables(scenario: &Scenario) -> PageResult {
    let flow = solved(scenario)?;
    let ((v, lists), loads) = (focus(scenario, &flow), scenario.by_offline(&flow.z));
    let all = prefixes_of(flow.guide.shares.iter().flat_map(|share| &share.lists));
    let solution = crate::lp::solve_lists(
        scenario.graph,
        &scenario.graph.masses(scenario.arrival),
        &crate::lp::Effort::EXACT,
    )?;
    let (worth, fullest) = (scenario.worth(&flow.z), largest(loads.iter().copied()));
    let asked = lists
        .iter()
        .max_by_key(|list| list.edges.len())
        .and_then(|list| list.edges.last().copied());
    let answer = asked.map(|e| {
        let parts = || {
            lists.iter().filter_map(|list| {
                Some((
                    list.probability,
                    reach(scenario.graph, &list.edges).find(|own| own.0 == e)?.1,
                ))
            })
        };
        Answer::number(
            flow.x[e],
            joined(
                parts().map(|(probability, q)| format!("{} · {}", n3(probability), short(q))),
                " + ",
            ),
        )
        .slip(
            parts().map(|part| part.0).sum(),
            "A vertex in a list is probed only if the edges before it are inactive.",
        )
    });
    let page = page!(
        format!("\\text{{the largest sum: }} {} {} 1 \\\\ LP_{{new}} = {}", n3(fullest), leq(fullest, 1.0), n3(worth)),
        is_tree(scenario, &all) && at_most(fullest, 1.0) && equal(worth, solution.high);
        v, lists = spelled(scenario, lists), u = scenario.graph.edges[asked.unwrap_or(EdgeId(0))].u,
    );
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

fn prefix_table(
    scenario: &Scenario,
    prefixes: &Prefixes,
    head: [&str; 3],
    more: impl Fn(&[EdgeId]) -> f64,
) -> Table {
    let mut table = Table::new(head);
    for (prefix, &x) in prefixes {
        table
            .row([scenario.ends(prefix), n3(x), n3(more(prefix))])
            .about(refs(scenario.graph, prefix.iter().copied()));
    }
    table
}

fn prefixes(scenario: &Scenario) -> PageResult {
    let flow = scenario.flow()?;
    let (v, lists) = focus(scenario, &flow);
    let own = prefixes_of(lists);
    let starting = |prefix: &[EdgeId]| {
        lists.iter().filter(|list| list.edges.starts_with(prefix)).collect::<Vec<_>>()
    };
    let (prefix, &probability) = own
        .iter()
        .max_by_key(|entry| (starting(entry.0).len(), entry.0.len() == 1))
        .ok_or("the LP’s solution never probes that vertex")?;
    let next = onward(scenario, &own, v, prefix);
    let page = page!(
        format!("σ = ({}): \\, {} {} {}", scenario.ends(prefix), n3(next), leq(next, probability), n3(probability)),
        true;
        v, lists = spelled(scenario, lists), prefix = scenario.ends(prefix),
    )
    .by_algebra()
    .show("The LP’s solution x", scenario.flows(&flow.x))
    .aside(
        format!("The prefixes of {v}"),
        prefix_table(scenario, &own, ["Prefix $σ$", "Variable $x_v(σ)$", "Sum $\\sum_u x_v(σ, u)$"], |prefix| {
            onward(scenario, &own, v, prefix)
        }),
    )
    .posing("The LP’s solution x", scenario.flows(&flow.x))
    .asking(Answer::number(probability, joined(starting(prefix).iter().map(|list| n3(list.probability)), " + ")));
    Ok(with_tree(scenario, &flow, page))
}

/// The optimal policy's prefixes: all, and those of the vertex in focus, with that vertex's tree.
fn watched(scenario: &Scenario) -> Result<(Prefixes, Online, Prefixes, Tree), Refusal> {
    let all = prefix_probabilities(scenario.played).ok_or(TOO_LARGE)?;
    let of = |v: Online| {
        all.clone()
            .into_iter()
            .filter(|entry| scenario.graph.edges[entry.0[0]].v == v)
            .collect::<Prefixes>()
    };
    let v =
        scenario.graph.edges[scenario.edge_by(|e| of(scenario.graph.edges[e].v).len() as f64)].v;
    let own = of(v);
    let ending = own.iter().map(|(prefix, x)| List {
        edges: prefix.clone(),
        probability: x - onward(scenario, &own, v, prefix),
    });
    let tree = Tree::new(
        scenario.instance,
        v,
        &ending.filter(|list| list.probability > 1e-12).collect::<Vec<_>>(),
        None,
    );
    Ok((all, v, own, tree))
}

fn conditioning(scenario: &Scenario) -> PageResult {
    let (all, v, own, tree) = watched(scenario)?;
    let (prefix, &x) = own
        .iter()
        .max_by(|a, b| a.0.len().cmp(&b.0.len()).then(a.1.total_cmp(b.1)))
        .ok_or("the optimal policy never probes that vertex")?;
    let (a, q) = (x * luck(scenario, prefix), luck(scenario, prefix));
    let quotient = format!("\\frac{{{}}}{{{}}}", short(a), short(q));
    let answer = Answer::number(x, &quotient)
        .slip(a, "That is a(σ), which still includes the probability that the earlier probes fail.")
        .slip(
            a * q,
            "To condition on the earlier edges being inactive, divide by b instead of multiplying.",
        );
    let table = prefix_table(
        scenario,
        &own,
        ["Prefix $σ$", "Variable $x_v(σ)$", "Probability $a(σ)$"],
        |prefix| own[prefix] * luck(scenario, prefix),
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

fn relaxation(scenario: &Scenario) -> PageResult {
    let (all, v, _, tree) = watched(scenario)?;
    let x = probes_of(scenario, &all);
    let loads = scenario.by_offline(&commitments(scenario, &x));
    let meets_rows = is_tree(scenario, &all) && loads.iter().all(|&load| at_most(load, 1.0));
    let (numbers, holds) = earns_opt(scenario, &x, scenario.value(Measure::LpNew)?, meets_rows)?;
    let page = page!(numbers, holds)
        .show("The optimal policy’s probe probabilities x", scenario.flows(&x))
        .below(format!("Its lists at {v}"), tree)
        .aside("Constraint (5.6)", load_table(scenario, &loads));
    Ok(asking_for_z(scenario, &x, page).picking())
}

fn drawing(scenario: &Scenario) -> PageResult {
    let flow = scenario.flow()?;
    let ((v, lists), runs) = (focus(scenario, &flow), scenario.runs(RUNS)?);
    let drawn =
        |run: &Run| run.turns[v].plan.iter().filter_map(|trial| trial.edge()).collect::<Vec<_>>();
    let (draws, own) = (runs.iter().map(drawn).collect::<Vec<_>>(), prefixes_of(lists));
    let share = |prefix: &[EdgeId]| {
        draws.iter().filter(|list| list.starts_with(prefix)).count() as f64 / RUNS
    };
    let holds = own.iter().all(|(prefix, &x)| is_plausible(share(prefix), RUNS, x));
    let parent = |prefix: &[EdgeId]| own.get(&prefix[..prefix.len() - 1]).copied().unwrap_or(1.0);
    let page = match own
        .iter()
        .max_by_key(|(prefix, x)| (!equal(**x, parent(prefix)), prefix.len()))
    {
        Some((prefix, &x)) => {
            let (start, here) = (&prefix[..prefix.len() - 1], parent(prefix));
            let answer = Answer::number(x / here, format!("\\frac{{{}}}{{{}}}", n3(x), n3(here)))
                .slip(x, "That is the probability from the root. Condition on having reached σ.");
            page!(
                format!("({}): \\, {} {} {}", scenario.ends(prefix), n3(share(prefix)), near(share(prefix), RUNS, x), n3(x)),
                holds;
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
                &own,
                ["Prefix $σ$", "Variable $x_v(σ)$", "In 2,000 draws"],
                share,
            ),
        )
        .posing("The LP’s solution x", scenario.flows(&flow.x))
        .posing(
            format!("The prefixes of {v}"),
            prefix_table(
                scenario,
                &own,
                ["Prefix $σ$", "Variable $x_v(σ)$", "Sum $\\sum_u x_v(σ, u)$"],
                |prefix| onward(scenario, &own, v, prefix),
            ),
        )
        .with(Control::NewDraw)
        .picking())
}

fn exact_commitments(scenario: &Scenario) -> PageResult {
    let (Flow { x, z, .. }, shares) =
        (scenario.flow()?, scenario.frequencies(&scenario.runs(RUNS)?, &COMMITS));
    let e = scenario.edge_by(|e| z[e] * (1.0 - x[e]));
    let (name, p) = (scenario.pair_name(e), short(scenario.graph.edges[e].p));
    let page = page!(
        format!(
            "{name}: \\, {} {} {p} · {} = {}",
            n3(shares[e]),
            near(shares[e], RUNS, z[e]),
            n3(x[e]),
            n3(z[e])
        ),
        shares.iter().zip(&z).all(|(&share, &z)| is_plausible(share, RUNS, z))
    )
    .show("The LP’s solution x", scenario.flows(&x))
    .aside(
        "$z$ (and its frequency in 2,000 runs)",
        Table::of_edges(scenario.graph, |e| {
            Some(format!("*{}* ({})", n2(z[e]), n2(shares[e])).into())
        }),
    );
    Ok(asking_for_z(scenario, &x, page).with(Control::NewDraw).picking())
}

fn tighter(scenario: &Scenario) -> PageResult {
    let (new, dp, old) = (
        scenario.value(Measure::LpNew)?,
        scenario.value(Measure::LpDp)?,
        scenario.value(Measure::LpOld)?,
    );
    let x = solved(scenario)?.x;
    let ((panel, row, fits), (numbers, holds)) = (set_rows(scenario, &x), rising(&[new, dp]));
    let page = page!(numbers, fits && holds && at_most(dp, old); v = row.v, set = scenario.ends(&row.set), earned = n3(row.earned), best = n3(row.best));
    Ok(Page { aside: Some(panel), ..page }
        .remarking(format!(
            "LP-old, which is LP-DP without the constraints (4.20), has the value {}.",
            n3(old)
        ))
        .show("The solution x of LP-new", scenario.flows(&x))
        .picking())
}

/// What the walkthroughs that round this LP take from here.
pub(crate) fn borrowed(scenario: &Scenario) -> PageResult {
    let (flow, opt, lp) =
        (scenario.flow()?, scenario.value(Measure::Opt)?, scenario.value(Measure::LpNew)?);
    let ((numbers, holds), loads) = (rising(&[opt, lp]), scenario.by_offline(&flow.z));
    let page = page!(
        numbers,
        holds && equal(scenario.worth(&flow.z), lp) && loads.iter().all(|&load| at_most(load, 1.0))
    )
    .show("An optimal solution x", scenario.flows(&flow.x))
    .aside("$Z$ at each offline vertex", load_table(scenario, &loads));
    Ok(asking_for_z(scenario, &flow.x, page).picking())
}
