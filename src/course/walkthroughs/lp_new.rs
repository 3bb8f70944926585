//! LP-patience-new: why it bounds OPT, and how it is rounded.

use crate::analysis::benchmarks::prefix_chances;
use crate::course::lab::Flow;
use crate::course::prelude::*;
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
    blurb: "An LP with a variable for each probe list bounds OPT, and can be rounded to probes without loss.",
    after: &["patience"],
    script: include_str!("lp_new.txt"),
    example: "every-bound-differs",
    shows_point: |lab| {
        let branches = |lists: &[List]| {
            lists.iter().filter(|list| list.edges.len() > 1 && list.chance > 0.05).count() > 1
        };
        lab.flow().is_ok_and(|flow| flow.guide.shares.iter().any(|share| branches(&share.lists)))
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
        twist: Twist::NoCoin,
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
            *prefixes.entry(list.edges[..length].to_vec()).or_default() += list.chance
        });
    }
    prefixes
}

/// The probability that `v` continues after `prefix`.
fn onward(lab: &Lab, prefixes: &Prefixes, v: Online, prefix: &[EdgeId]) -> f64 {
    let extends = |longer: &[EdgeId]| {
        longer
            .split_last()
            .is_some_and(|(&last, start)| start == prefix && lab.graph.edges[last].v == v)
    };
    prefixes.iter().filter(|entry| extends(entry.0)).map(|entry| *entry.1).sum()
}

/// Whether these are values of the LP's variables, which exist only up to each vertex's patience, and satisfy (5.8).
fn is_tree(lab: &Lab, prefixes: &Prefixes) -> bool {
    let fits = |(prefix, &x): (&Vec<EdgeId>, &f64)| {
        let v = lab.graph.edges[prefix[0]].v;
        prefix.len() <= lab.graph.patience[v] && at_most(onward(lab, prefixes, v, prefix), x)
    };
    lab.graph.online().all(|v| at_most(onward(lab, prefixes, v, &[]), 1.0))
        && prefixes.iter().all(fits)
}

/// The probability that each edge is probed, by (5.7).
fn probes_of(lab: &Lab, prefixes: &Prefixes) -> Vec<f64> {
    let mut x = vec![0.0; lab.graph.edges.len()];
    prefixes
        .iter()
        .for_each(|(prefix, value)| x[prefix[prefix.len() - 1]] += value * luck(lab, prefix));
    x
}

/// The solution that the algorithm computes, from the graph as it sees it.
pub(crate) fn solved(lab: &Lab) -> Result<Flow, Refusal> {
    Lab { graph: lab.played, ..*lab }.flow()
}

/// The probability that all but the last edge are inactive.
fn luck(lab: &Lab, prefix: &[EdgeId]) -> f64 {
    reach(lab.graph, prefix).last().map_or(1.0, |last| last.1)
}

pub(crate) fn load_table(lab: &Lab, loads: &[f64]) -> Table {
    let mut table = Table::new(["Offline vertex", "Expected commitments"]);
    lab.graph.offline().for_each(|u| {
        _ = table.row([u.to_string().into(), judged(n3(loads[u]), at_most(loads[u], 1.0))])
    });
    table
}

/// The chosen vertex, or the one with the most in its lists, and those lists.
fn focus<'a>(lab: &Lab, flow: &'a Flow) -> (Online, &'a [List]) {
    let lists = |e: EdgeId| &flow.guide.shares[lab.graph.edges[e].v].lists;
    let forks = |e: EdgeId| {
        lists(e).windows(2).filter(|two| two[0].edges.first() == two[1].edges.first()).count()
    };
    let e = lab.edge_by(|e| {
        (forks(e) + lists(e).iter().map(|list| list.edges.len()).sum::<usize>()) as f64
    });
    (lab.graph.edges[e].v, lists(e))
}

fn spelled(lab: &Lab, lists: &[List]) -> String {
    joined(
        lists.iter().map(|list| {
            format!("({}) with probability {}", lab.ends(&list.edges), n3(list.chance))
        }),
        " and ",
    )
}

fn with_tree(lab: &Lab, flow: &Flow, page: Page) -> Page {
    let (v, lists) = focus(lab, flow);
    page.below(
        format!("The lists of {v}, with the conditional probability of each branch"),
        Tree::new(lab.instance, v, lists, None),
    )
    .picking()
}

fn theorem(lab: &Lab) -> Made {
    let (opt, new, dp) =
        (lab.value(Measure::Opt)?, lab.value(Measure::LpNew)?, lab.value(Measure::LpDp)?);
    let (v, (numbers, holds)) = (lab.graph.edges[lab.edge()].v, rising(&[opt, new, dp]));
    let list = lab.best(v, &vec![true; lab.graph.offline_count()]).1;
    let (last, before) = list.split_last().ok_or("it has no edge worth probing")?;
    let edge = lab.graph.edges[*last];
    let factors: String =
        before.iter().map(|&e| format!("(1 − {}) · ", short(lab.graph.edges[e].p))).collect();
    let answer = Answer::number(luck(lab, &list) * edge.p, factors + &short(edge.p))
        .slip(edge.p, "The earlier edges must all be inactive too.");
    Ok(page!(numbers, holds; v, u = edge.u, list = lab.ends(&list))
        .show("The graph", lab.picture_of(*last))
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

fn variables(lab: &Lab) -> Made {
    let flow = solved(lab)?;
    let ((v, lists), loads) = (focus(lab, &flow), lab.by_offline(&flow.z));
    let all = prefixes_of(flow.guide.shares.iter().flat_map(|share| &share.lists));
    let solution = crate::lp::solve_lists(
        lab.graph,
        &lab.graph.masses(lab.arrival),
        &crate::lp::Effort::EXACT,
    )?;
    let (worth, fullest) = (lab.worth(&flow.z), largest(loads.iter().copied()));
    let asked = lists
        .iter()
        .max_by_key(|list| list.edges.len())
        .and_then(|list| list.edges.last().copied());
    let answer = asked.map(|e| {
        let parts = || {
            lists.iter().filter_map(|list| {
                Some((list.chance, reach(lab.graph, &list.edges).find(|own| own.0 == e)?.1))
            })
        };
        Answer::number(
            flow.x[e],
            joined(parts().map(|(chance, q)| format!("{} · {}", n3(chance), short(q))), " + "),
        )
        .slip(
            parts().map(|part| part.0).sum(),
            "A vertex in a list is probed only if the edges before it are inactive.",
        )
    });
    let page = page!(
        format!("\\text{{the largest sum: }} {} {} 1 \\\\ LP_{{new}} = {}", n3(fullest), leq(fullest, 1.0), n3(worth)),
        is_tree(lab, &all) && at_most(fullest, 1.0) && equal(worth, solution.high);
        v, lists = spelled(lab, lists), u = lab.graph.edges[asked.unwrap_or(EdgeId(0))].u,
    );
    Ok(page
        .show("The probability x of probing each edge", lab.flows(&flow.x))
        .aside(
            format!("The lists of {v}: multiply along a path"),
            Tree::new(lab.instance, v, lists, None),
        )
        .posing("The graph", lab.picture())
        .asking(answer)
        .picking())
}

fn prefix_table(
    lab: &Lab,
    prefixes: &Prefixes,
    head: [&str; 3],
    more: impl Fn(&[EdgeId]) -> f64,
) -> Table {
    let mut table = Table::new(head);
    for (prefix, &x) in prefixes {
        table
            .row([lab.ends(prefix), n3(x), n3(more(prefix))])
            .about(refs(lab.graph, prefix.iter().copied()));
    }
    table
}

fn prefixes(lab: &Lab) -> Made {
    let flow = lab.flow()?;
    let (v, lists) = focus(lab, &flow);
    let own = prefixes_of(lists);
    let starting = |prefix: &[EdgeId]| {
        lists.iter().filter(|list| list.edges.starts_with(prefix)).collect::<Vec<_>>()
    };
    let (prefix, &chance) = own
        .iter()
        .max_by_key(|entry| (starting(entry.0).len(), entry.0.len() == 1))
        .ok_or("the LP’s solution never probes that vertex")?;
    let next = onward(lab, &own, v, prefix);
    let page = page!(
        format!("σ = ({}): \\, {} {} {}", lab.ends(prefix), n3(next), leq(next, chance), n3(chance)),
        true;
        v, lists = spelled(lab, lists), prefix = lab.ends(prefix),
    )
    .by_algebra()
    .show("The LP’s solution x", lab.flows(&flow.x))
    .aside(
        format!("The prefixes of {v}"),
        prefix_table(lab, &own, ["Prefix $σ$", "Variable $x_v(σ)$", "Sum $\\sum_u x_v(σ, u)$"], |prefix| {
            onward(lab, &own, v, prefix)
        }),
    )
    .posing("The LP’s solution x", lab.flows(&flow.x))
    .asking(Answer::number(chance, joined(starting(prefix).iter().map(|list| n3(list.chance)), " + ")));
    Ok(with_tree(lab, &flow, page))
}

/// The optimal policy's prefixes: all, and those of the vertex in focus, with that vertex's tree.
fn watched(lab: &Lab) -> Result<(Prefixes, Online, Prefixes, Tree), Refusal> {
    let all = prefix_chances(lab.played).ok_or(TOO_LARGE)?;
    let of = |v: Online| {
        all.clone()
            .into_iter()
            .filter(|entry| lab.graph.edges[entry.0[0]].v == v)
            .collect::<Prefixes>()
    };
    let v = lab.graph.edges[lab.edge_by(|e| of(lab.graph.edges[e].v).len() as f64)].v;
    let own = of(v);
    let ending = own.iter().map(|(prefix, x)| List {
        edges: prefix.clone(),
        chance: x - onward(lab, &own, v, prefix),
    });
    let tree = Tree::new(
        lab.instance,
        v,
        &ending.filter(|list| list.chance > 1e-12).collect::<Vec<_>>(),
        None,
    );
    Ok((all, v, own, tree))
}

fn conditioning(lab: &Lab) -> Made {
    let (all, v, own, tree) = watched(lab)?;
    let (prefix, &x) = own
        .iter()
        .max_by(|a, b| a.0.len().cmp(&b.0.len()).then(a.1.total_cmp(b.1)))
        .ok_or("the optimal policy never probes that vertex")?;
    let (a, q) = (x * luck(lab, prefix), luck(lab, prefix));
    let quotient = format!("\\frac{{{}}}{{{}}}", short(a), short(q));
    let answer = Answer::number(x, &quotient)
        .slip(a, "That is a(σ), which still includes the probability that the earlier probes fail.")
        .slip(
            a * q,
            "To condition on the earlier edges being inactive, divide by b instead of multiplying.",
        );
    let table = prefix_table(
        lab,
        &own,
        ["Prefix $σ$", "Variable $x_v(σ)$", "Probability $a(σ)$"],
        |prefix| own[prefix] * luck(lab, prefix),
    );
    let picture = lab.flows(&probes_of(lab, &all));
    Ok(page!(
        format!("σ = ({}): \\, {quotient} = {}", lab.ends(prefix), short(x)),
        is_tree(lab, &all);
        v, prefix = lab.ends(prefix), a = short(a), q = short(q),
    )
    .show("The optimal policy’s probe probabilities x", picture.clone())
    .aside(format!("Its prefixes at {v}"), table)
    .below(format!("The corresponding lists of {v}"), tree)
    .posing("The optimal policy’s probe probabilities x", picture)
    .asking(answer)
    .picking())
}

fn relaxation(lab: &Lab) -> Made {
    let (all, v, _, tree) = watched(lab)?;
    let x = probes_of(lab, &all);
    let loads = lab.by_offline(&commitments(lab, &x));
    let meets_rows = is_tree(lab, &all) && loads.iter().all(|&load| at_most(load, 1.0));
    let (numbers, holds) = earns_opt(lab, &x, lab.value(Measure::LpNew)?, meets_rows)?;
    let page = page!(numbers, holds)
        .show("The optimal policy’s probe probabilities x", lab.flows(&x))
        .below(format!("Its lists at {v}"), tree)
        .aside("Constraint (5.6)", load_table(lab, &loads));
    Ok(asking_for_z(lab, &x, page).picking())
}

fn drawing(lab: &Lab) -> Made {
    let flow = lab.flow()?;
    let ((v, lists), runs) = (focus(lab, &flow), lab.runs(RUNS)?);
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
                format!("({}): \\, {} {} {}", lab.ends(prefix), n3(share(prefix)), near(share(prefix), RUNS, x), n3(x)),
                holds;
                from = if start.is_empty() { "empty".into() } else { lab.ends(start) },
                u = lab.ends(&prefix[start.len()..]), here = n3(here), next = n3(x),
            )
            .asking(answer)
        }
        None => page!(format!("{v} \\text{{ never probes}}"), draws.iter().all(Vec::is_empty)),
    };
    Ok(page
        .show("The LP’s solution x", lab.flows(&flow.x))
        .below(format!("One draw for {v}"), Tree::new(lab.instance, v, lists, Some(&draws[0])))
        .aside(
            format!("The prefixes of {v}"),
            prefix_table(lab, &own, ["Prefix $σ$", "Variable $x_v(σ)$", "In 2,000 draws"], share),
        )
        .posing("The LP’s solution x", lab.flows(&flow.x))
        .posing(
            format!("The prefixes of {v}"),
            prefix_table(
                lab,
                &own,
                ["Prefix $σ$", "Variable $x_v(σ)$", "Sum $\\sum_u x_v(σ, u)$"],
                |prefix| onward(lab, &own, v, prefix),
            ),
        )
        .with(Control::Coins)
        .picking())
}

fn exact_commitments(lab: &Lab) -> Made {
    let (Flow { x, z, .. }, shares) = (lab.flow()?, lab.frequencies(&lab.runs(RUNS)?, &COMMITS));
    let e = lab.edge_by(|e| z[e] * (1.0 - x[e]));
    let (name, p) = (lab.pair_name(e), short(lab.graph.edges[e].p));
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
    .show("The LP’s solution x", lab.flows(&x))
    .aside(
        "$z$ (and its frequency in 2,000 runs)",
        Table::of_edges(lab.graph, |e| Some(format!("*{}* ({})", n2(z[e]), n2(shares[e])).into())),
    );
    Ok(asking_for_z(lab, &x, page).with(Control::Coins).picking())
}

fn tighter(lab: &Lab) -> Made {
    let (new, dp, old) =
        (lab.value(Measure::LpNew)?, lab.value(Measure::LpDp)?, lab.value(Measure::LpOld)?);
    let x = solved(lab)?.x;
    let ((panel, row, fits), (numbers, holds)) = (set_rows(lab, &x), rising(&[new, dp]));
    let page = page!(numbers, fits && holds && at_most(dp, old); v = row.v, set = lab.ends(&row.set), earned = n3(row.earned), best = n3(row.best));
    Ok(Page { aside: Some(panel), ..page }
        .remarking(format!(
            "LP-old, which is LP-DP without the constraints (4.20), has the value {}.",
            n3(old)
        ))
        .show("The solution x of LP-new", lab.flows(&x))
        .picking())
}

/// What the walkthroughs that round this LP take from here.
pub(crate) fn borrowed(lab: &Lab) -> Made {
    let (flow, opt, lp) = (lab.flow()?, lab.value(Measure::Opt)?, lab.value(Measure::LpNew)?);
    let ((numbers, holds), loads) = (rising(&[opt, lp]), lab.by_offline(&flow.z));
    let page = page!(
        numbers,
        holds && equal(lab.worth(&flow.z), lp) && loads.iter().all(|&load| at_most(load, 1.0))
    )
    .show("An optimal solution x", lab.flows(&flow.x))
    .aside("$Z$ at each offline vertex", load_table(lab, &loads));
    Ok(asking_for_z(lab, &flow.x, page).picking())
}
