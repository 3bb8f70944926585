//! One online vertex on its own: the value of a list, the best order, and the best list.

use crate::analysis::duals::charging;
use crate::course::prelude::*;
use crate::display::markup::{edge_token, token};
use crate::model::probing::{list_value, reach};
use crate::model::{Graph, Vertex, tied};

/// The best value of any list of at most `probes` of these edges, in any order. It shares nothing
/// with the table.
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
    let terms: Vec<String> = reach(graph, list).filter(|probe| probe.1 > 0.0).map(term).collect();
    joined(terms.chunks(2).map(|two| joined(two, " + ")), " + \\\\ ")
}

pub(crate) fn list_task(graph: &Graph, list: &[EdgeId]) -> Answer {
    Answer::number(list_value(graph, list), list_terms(graph, list)).slip(
        list.iter().map(|&e| graph.edges[e].gain()).sum(),
        "A later probe is made only if all earlier ones fail.",
    )
}

pub(crate) fn vertex_choice(graph: &Graph, e: EdgeId, is_right: bool, why: String) -> AnswerOption {
    let edge = graph.edges[e];
    let tokens = format!("{} {}", token(Vertex::Offline(edge.u)), edge_token(edge.u, edge.v));
    AnswerOption { tokens, ..AnswerOption::new(edge.u, is_right, why) }
}

/// Which vertex `v` probes first under this lab's greedy rule. Every tie is right.
pub(crate) fn first_probe(scenario: &Scenario, v: Online, available: &[bool]) -> Option<Answer> {
    let (graph, by_lists) = (scenario.graph, scenario.algorithm == Algorithm::DpGreedy);
    let open: Vec<EdgeId> = graph.edges_of(v).filter(|&e| available[graph.edges[e].u]).collect();
    let score = |e: EdgeId| {
        let (edge, others) =
            (graph.edges[e], open.iter().copied().filter(|&other| other != e).collect::<Vec<_>>());
        let rest =
            if by_lists { best_by_trying(graph, &others, graph.star(v).patience - 1) } else { 0.0 };
        let (value, onward) = (
            edge.gain() + (1.0 - edge.p) * rest,
            format!(" + {} × {}", short(1.0 - edge.p), short(rest)),
        );
        (
            value,
            format!(
                "{} × {}{} = {}",
                short(edge.w),
                short(edge.p),
                if rest > 0.0 { &onward } else { "" },
                short(value)
            ),
        )
    };
    let top = largest(open.iter().map(|&e| score(e).0));
    let best = *open.iter().find(|&&e| top > 0.0 && tied(score(e).0, top))?;
    let choice = |e: EdgeId| {
        let (u, (value, sum)) = (graph.edges[e].u, score(e));
        let own = if by_lists {
            format!("The best list that starts with {u} has expected weight {sum}")
        } else {
            format!("{u} gives {sum}")
        };
        match (available[u], tied(value, top)) {
            (false, _) => vertex_choice(
                graph,
                e,
                false,
                format!("{u} is already matched, and only available vertices are probed."),
            ),
            (_, true) => vertex_choice(
                graph,
                e,
                true,
                format!("{own}, and no other available vertex does better."),
            ),
            _ => vertex_choice(
                graph,
                e,
                false,
                format!("{own}, but another gives {}.", score(best).1),
            ),
        }
    };
    Some(Answer::Pick(graph.edges_of(v).map(choice).collect()))
}

/// A theorem's page, which asks for the probe of the last arrival that has a real choice.
pub(crate) fn opening(scenario: &Scenario, page: Page) -> PageResult {
    let run = scenario.run()?;
    let available = |turn: usize| {
        charging::available_at(scenario.graph, &run, run.turns[turn].arriver.time - 1e-12)
    };
    let options = |turn: usize| {
        scenario
            .graph
            .star(run.turns[turn].arriver.v)
            .edges
            .iter()
            .filter(|edge| available(turn)[edge.u])
            .count()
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

pub(crate) fn heaviest_first(scenario: &Scenario) -> PageResult {
    let graph = scenario.graph;
    let pairs = scenario
        .useful_edges()
        .flat_map(|a| graph.star(graph.edges[a].v).by_weight.iter().map(move |&b| (a, b)));
    // Most telling is a heavier edge that has the smaller w · p.
    let lesson = |&(a, b): &(EdgeId, EdgeId)| {
        let (a, b) = (graph.edges[a], graph.edges[b]);
        (a.w > b.w, a.gain() < b.gain(), a.p < b.p)
    };
    let (a, b) = pairs
        .clone()
        .filter(|(a, b)| a != b)
        .max_by_key(lesson)
        .ok_or("no online vertex has two edges")?;
    let (first, second, v) = (graph.edges[a], graph.edges[b], graph.edges[a].v);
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
        vertex_choice(
            graph,
            orders[at][0],
            at_most(values[1 - at], values[at]),
            format!("{}, and {}.", sum(at), sum(1 - at)),
        )
    };
    let mut choices = vec![choice(0), choice(1)];
    choices.rotate_left(usize::from(a > b));
    let all = vec![true; graph.offline_count()];
    let is_sorted_optimal = |v: Online| {
        let (star, mut list) = (graph.star(v), scenario.best(v, &all).1);
        let order = if scenario.twist == Twist::SortedByExpectedWeight {
            star.by_gain
        } else {
            star.by_weight
        };
        list.sort_by_key(|e| order.iter().position(|own| own == e));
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
    (0..2).for_each(|at| _ = table.row([scenario.ends(&orders[at]), short(values[at])]));
    let ends = [first.u.min(second.u), first.u.max(second.u)];
    Ok(page!(numbers, holds; v, a = ends[0], b = ends[1])
        .show(
            format!("Two edges of {v}"),
            crate::display::figures::Picture::part(scenario.instance, Arrival::Fixed, &ends, &[v]),
        )
        .aside("Both orders", table)
        .asking(Answer::Pick(choices)))
}

/// Whether this lab's rule earns OPT(v, R) from every set.
pub(crate) fn locally_best(scenario: &Scenario) -> PageResult {
    let (graph, e) = (scenario.graph, scenario.edge());
    let (v, mut table) =
        (graph.edges[e].v, Table::new(["Available $R$", "List", "Its value", "$OPT(v, R)$"]));
    let (mut count, mut short_of, mut shown) = (0, 0, None);
    for (own, set) in
        graph.online().flat_map(|v| scenario.subsets(v).into_iter().map(move |set| (v, set)))
    {
        let list = scenario.list(own, &scenario.available(&set))?;
        let earned = list_value(graph, &list);
        let best = best_by_trying(graph, &set, graph.star(own).patience);
        (count, short_of) = (count + 1, short_of + usize::from(!equal(earned, best)));
        if own == v && table.rows.len() < 40 {
            let cells = [
                scenario.ends(&set).into(),
                scenario.ends(&list).into(),
                judged(n2(earned), equal(earned, best)),
                n2(best).into(),
            ];
            table.row(cells).about(refs(graph, list.iter().copied()));
            shown = shown.or(Some((set, list, earned, best)));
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
