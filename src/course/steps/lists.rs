//! One online vertex on its own: the value of a list, the best order, and the best list.

use crate::analysis::duals::charging;
use crate::course::prelude::*;
use crate::display::figures::Picture;
use crate::display::markup::{edge_token, token};
use crate::model::probing::{list_value, reach};
use crate::model::{Graph, Vertex, tied};

/// The best value of any list of at most `probes` of these edges, in any order. It recurses over
/// all subsets of the edges and shares nothing with the optimizer's table, so a tick can compare
/// the two.
pub(crate) fn best_by_trying(graph: &Graph, edges: &[EdgeId], probes: usize) -> f64 {
    // The most that can still be earned once the edges of a set have failed.
    let mut rest = vec![0.0; 1 << edges.len()];
    for failed in (0..rest.len()).rev().filter(|failed| (failed.count_ones() as usize) < probes) {
        let untried = edges.iter().enumerate().filter(|(at, _)| failed >> at & 1 == 0);
        rest[failed] = largest(untried.map(|(at, &e)| {
            graph.edges[e].gain() + (1.0 - graph.edges[e].p) * rest[failed | 1 << at]
        }));
    }
    rest[0]
}

/// TeX for the sum that a list earns.
pub(crate) fn list_terms(graph: &Graph, list: &[EdgeId]) -> String {
    let term = |(e, reached): (EdgeId, f64)| {
        let before = if reached < 1.0 { short(reached) + " · " } else { String::new() };
        format!("{before}{} · {}", short(graph.edges[e].w), short(graph.edges[e].p))
    };
    let terms: Vec<String> =
        reach(graph, list).filter(|&(_, reached)| reached > 0.0).map(term).collect();
    joined(terms.chunks(2).map(|two| joined(two, " + ")), " + \\\\ ")
}

/// The answer to the task of finding the expected weight of a list.
pub(crate) fn list_task(graph: &Graph, list: &[EdgeId]) -> Answer {
    Answer::number(list_value(graph, list), list_terms(graph, list)).slip(
        list.iter().map(|&e| graph.edges[e].gain()).sum(),
        "A later probe is made only if all earlier ones fail.",
    )
}

/// An option that stands for the offline end of `e`. A tap on that vertex or on the edge picks it.
pub(crate) fn vertex_choice(graph: &Graph, e: EdgeId, is_right: bool, why: String) -> AnswerOption {
    let edge = graph.edges[e];
    let tokens = format!("{} {}", token(Vertex::Offline(edge.u)), edge_token(edge.u, edge.v));
    AnswerOption { tokens, ..AnswerOption::new(edge.u, is_right, why) }
}

/// Which vertex `v` probes first under the scenario's greedy algorithm. Every tie is right. There
/// is no answer if no available neighbour is worth a probe.
pub(crate) fn first_probe(scenario: &Scenario, v: Online, available: &[bool]) -> Option<Answer> {
    let graph = scenario.graph;
    let by_lists = scenario.algorithm == Algorithm::DpGreedy;
    let open: Vec<EdgeId> = graph.edges_of(v).filter(|&e| available[graph.edges[e].u]).collect();
    // The value of probing `e` first, and its calculation.
    let score = |e: EdgeId| {
        let edge = graph.edges[e];
        let others: Vec<EdgeId> = open.iter().copied().filter(|&other| other != e).collect();
        let rest =
            if by_lists { best_by_trying(graph, &others, graph.star(v).patience - 1) } else { 0.0 };
        let value = edge.gain() + (1.0 - edge.p) * rest;
        let onward = if rest > 0.0 {
            format!(" + {} × {}", short(1.0 - edge.p), short(rest))
        } else {
            String::new()
        };
        (value, format!("{} × {}{} = {}", short(edge.w), short(edge.p), onward, short(value)))
    };
    let top = largest(open.iter().map(|&e| score(e).0));
    let best = *open.iter().find(|&&e| top > 0.0 && tied(score(e).0, top))?;
    let choice = |e: EdgeId| {
        let u = graph.edges[e].u;
        let (value, sum) = score(e);
        let earns = if by_lists {
            format!("The best list that starts with {u} has expected weight {sum}")
        } else {
            format!("{u} gives {sum}")
        };
        let is_right = available[u] && tied(value, top);
        let why = if !available[u] {
            format!("{u} is already matched, and only available vertices are probed.")
        } else if is_right {
            format!("{earns}, and no other available vertex does better.")
        } else {
            format!("{earns}, but another gives {}.", score(best).1)
        };
        vertex_choice(graph, e, is_right, why)
    };
    Some(Answer::Pick(graph.edges_of(v).map(choice).collect()))
}

/// Adds one run to a theorem's page, and asks for the first probe of the last arrival that has a
/// real choice. The tick stays that of `page`.
pub(crate) fn opening(scenario: &Scenario, page: Page) -> PageResult {
    let run = scenario.run()?;
    let available = |turn: usize| {
        charging::available_at(scenario.graph, &run, run.turns[turn].arriver.time - 1e-12)
    };
    let options = |turn: usize| {
        let star = scenario.graph.star(run.turns[turn].arriver.v);
        star.edges.iter().filter(|edge| available(turn)[edge.u]).count()
    };
    let turn = (0..run.turns.len()).max_by_key(|&turn| options(turn).min(2)).unwrap_or(0);
    let next = run.turns[turn].arriver.v;
    let mut page = page
        .show(format!("One run of {}", scenario.algorithm.title()), scenario.run_picture(&run, END))
        .posing(
            format!("{next} has arrived"),
            scenario.run_picture(&run, after_turns(&run, turn) + 1),
        )
        .asking(first_probe(scenario, next, &available(turn)))
        .with(Control::NewDraw);
    page.draft.values.push(("next", next.to_string()));
    Ok(page)
}

/// The expected weight of probing `a` and then `b`.
fn value_of_two(scenario: &Scenario, [a, b]: [EdgeId; 2]) -> f64 {
    let (first, second) = (scenario.graph.edges[a], scenario.graph.edges[b]);
    if scenario.twist == Twist::SharedEdgeState {
        return first.gain() + (second.p - first.p).max(0.0) * second.w;
    }
    list_value(scenario.graph, &[a, b])
}

/// Shows two edges of a vertex probed in both orders. The tick checks the swap identity on every
/// pair of edges at a vertex, and compares each optimal list, sorted by weight, with an exhaustive
/// search.
pub(crate) fn heaviest_first(scenario: &Scenario) -> PageResult {
    let graph = scenario.graph;
    let pairs = scenario
        .useful_edges()
        .flat_map(|a| graph.star(graph.edges[a].v).by_weight.iter().map(move |&b| (a, b)));
    // Most telling is a heavier edge that has the smaller w · p.
    let interest = |&(a, b): &(EdgeId, EdgeId)| {
        let (a, b) = (graph.edges[a], graph.edges[b]);
        (a.w > b.w, a.gain() < b.gain(), a.p < b.p)
    };
    let (a, b) = pairs
        .clone()
        .filter(|(a, b)| a != b)
        .max_by_key(interest)
        .ok_or("no online vertex has two edges")?;
    let (first, second) = (graph.edges[a], graph.edges[b]);
    let v = first.v;
    let orders = [[a, b], [b, a]];
    let values = orders.map(|order| value_of_two(scenario, order));
    let sum = |at: usize| {
        format!(
            "({}) earns ${} = {}$",
            scenario.ends(&orders[at]),
            list_terms(graph, &orders[at]),
            short(values[at])
        )
    };
    let choice = |at: usize| {
        let is_best = at_most(values[1 - at], values[at]);
        vertex_choice(graph, orders[at][0], is_best, format!("{}, and {}.", sum(at), sum(1 - at)))
    };
    let mut choices = vec![choice(0), choice(1)];
    if a > b {
        choices.swap(0, 1);
    }
    let all = vec![true; graph.offline_count()];
    let is_sorted_optimal = |v: Online| {
        let star = graph.star(v);
        let (_, mut list) = scenario.best(v, &all);
        let order = if scenario.twist == Twist::SortedByExpectedWeight {
            star.by_gain
        } else {
            star.by_weight
        };
        list.sort_by_key(|e| order.iter().position(|other| other == e));
        equal(list_value(graph, &list), best_by_trying(graph, star.by_weight, star.patience))
    };
    // The difference is added to the smaller side, since subtracting two close values would lose
    // its digits.
    let swap_holds = |(a, b): (EdgeId, EdgeId)| {
        let (heavy, light) = (graph.edges[a], graph.edges[b]);
        let gain = heavy.p * light.p * (heavy.w - light.w);
        a == b
            || heavy.w < light.w
            || equal(value_of_two(scenario, [a, b]), value_of_two(scenario, [b, a]) + gain)
    };
    let holds = pairs.into_iter().all(swap_holds) && graph.online().all(is_sorted_optimal);
    let numbers = format!(
        "{} − {} = {} · {} · ({} − {})",
        short(values[0]),
        short(values[1]),
        short(first.p),
        short(second.p),
        short(first.w),
        short(second.w)
    );
    let mut table = Table::new(["Order", "Expected weight"]);
    for (order, value) in orders.iter().zip(values) {
        table.row([scenario.ends(order), short(value)]);
    }
    let ends = [first.u.min(second.u), first.u.max(second.u)];
    Ok(page!(numbers, holds; v, a = ends[0], b = ends[1])
        .show(
            format!("Two edges of {v}"),
            Picture::part(scenario.instance, Arrival::Fixed, &ends, &[v]),
        )
        .aside("Both orders", table)
        .asking(Answer::Pick(choices)))
}

/// Shows the list that the algorithm makes for each available set R of one vertex. The tick
/// compares the list's value with OPT(v, R), found by exhaustive search, for every vertex and set.
pub(crate) fn locally_best(scenario: &Scenario) -> PageResult {
    let graph = scenario.graph;
    let e = scenario.edge();
    let v = graph.edges[e].v;
    let mut table = Table::new(["Available $R$", "List", "Its value", "$OPT(v, R)$"]);
    let (mut count, mut short_of) = (0usize, 0usize);
    let mut shown = None;
    for vertex in graph.online() {
        for set in scenario.subsets(vertex) {
            let list = scenario.list(vertex, &scenario.available(&set))?;
            let earned = list_value(graph, &list);
            let best = best_by_trying(graph, &set, graph.star(vertex).patience);
            count += 1;
            if !equal(earned, best) {
                short_of += 1;
            }
            if vertex == v && table.rows.len() < 40 {
                let cells = [
                    scenario.ends(&set).into(),
                    scenario.ends(&list).into(),
                    judged(n2(earned), equal(earned, best)),
                    n2(best).into(),
                ];
                table.row(cells).about(refs(graph, list.iter().copied()));
                shown.get_or_insert((set, list, earned, best));
            }
        }
    }
    let (set, list, earned, best) = shown.ok_or("it has no edge worth probing")?;
    Ok(page!(
        format!("{v}, \\text{{ all available: }} {} {} {}", n3(earned), eq(earned, best), n3(best)),
        short_of == 0;
        v, set = scenario.ends(&set), list = scenario.ends(&list),
    )
    .remarking(format!(
        "The list falls short of OPT(v, R) for {short_of} of the {count} pairs (v, R)."
    ))
    .show("The graph", scenario.picture_of(e))
    .aside(format!("The list of {v} for each available set"), table)
    .asking(list_task(graph, &list))
    .picking())
}
