//! One gadget of the counterexample to Conjecture 4.1: what its scout probes, and how that breaks
//! monotonicity.

use super::coupling;
use super::lists::best_by_trying;
use super::run_pair::RunPair;
use crate::course::prelude::*;
use crate::display::figures::Picture;
use crate::experiments::Scouts;
use crate::model::probing::list_value;
use crate::model::{Instance, Refusal, fixed, precise, tied};

const SCOUT: Online = Online(0);
const OWNER: Online = Online(1);
const SIGNAL: Offline = Offline(0);
const PRIZE: Offline = Offline(2);

/// One gadget on its own, with a scout and an owner.
fn gadget() -> Result<Instance, Refusal> {
    listed(&Scouts::new(Scouts::RUNGS).gadget_rows())
}

/// Shows the scout's lists. The tick compares the algorithm's list with an exhaustive search.
fn scouts_list(scenario: &Scenario, has_signal: bool) -> PageResult {
    let instance = gadget()?;
    let (scenario, graph) = (scenario.on(&instance), &instance.graph);
    let open: Vec<EdgeId> =
        graph.edges_of(SCOUT).filter(|&e| has_signal || graph.edges[e].u != SIGNAL).collect();
    let chosen = scenario.list(SCOUT, &scenario.available(&open))?;
    let value = list_value(graph, &chosen);
    let best = best_by_trying(graph, &open, 2);
    let pairs =
        open.iter().flat_map(|&a| open.iter().filter(move |&&b| b != a).map(move |&b| vec![a, b]));
    // Nothing is probed after the deterministic edge.
    let mut lists: Vec<Vec<EdgeId>> = pairs.filter(|list| graph.edges[list[0]].p < 1.0).collect();
    lists.extend(
        open.iter().map(|&e| vec![e]).filter(|list| !has_signal || graph.edges[list[0]].u == PRIZE),
    );
    let earns = |list: &[EdgeId]| fixed(list_value(graph, list), 7);
    let choice = |list: &Vec<EdgeId>| {
        let first = graph.edges[list[0]];
        let is_best = tied(list_value(graph, list), best);
        let rest = list.get(1).map(|&e| graph.edges[e]).map_or(String::new(), |next| {
            format!(" + (1 − {}) × {} × {}", precise(first.p), precise(next.w), precise(next.p))
        });
        let verdict = if is_best { "no list earns more" } else { "another list earns more" };
        let why = format!(
            "In expectation it earns {} × {}{rest} = {}, and {verdict}.",
            precise(first.w),
            precise(first.p),
            earns(list)
        );
        AnswerOption::new(format!("({})", scenario.ends(list)), is_best, why)
    };
    let mut table = Table::new(["List", "Expected weight"]);
    for list in &lists {
        table.row([scenario.ends(list), earns(list)]).toned(Tone::chosen_if(*list == chosen));
    }
    let ends: Vec<Offline> = open.iter().map(|&e| graph.edges[e].u).collect();
    let sign = if tied(value, best) { '=' } else { '≠' };
    Ok(page!(
        format!("({}): \\, {} {sign} {}", scenario.ends(&chosen), fixed(value, 7), fixed(best, 7)),
        tied(value, best)
    )
    .show(
        "The scout and its available neighbours",
        Picture::part(&instance, Arrival::Random, &ends, &[SCOUT]),
    )
    .aside("Its lists", table)
    .asking(Answer::Pick(lists.iter().map(choice).collect()))
    .alike_in_every_case()
    .about(&instance))
}

/// Shows the scout's lists while its signal is available. The tick compares the value of the
/// algorithm's list with the best of any list.
pub(crate) fn signal_available(scenario: &Scenario) -> PageResult {
    scouts_list(scenario, true)
}

/// The same step and tick as `signal_available`, once the signal is matched.
pub(crate) fn signal_gone(scenario: &Scenario) -> PageResult {
    scouts_list(scenario, false)
}

/// Shows the two coupled runs on a gadget whose owner arrives well before the scout. The tick
/// checks monotonicity, and is meant to fail.
pub(crate) fn saving(scenario: &Scenario) -> PageResult {
    let instance = gadget()?;
    let edge = instance.graph.find_edge(PRIZE, OWNER).ok_or("the owner has no prize")?;
    let is_early = |scenario: &Scenario| match &scenario.arrivals(&scenario.world())[..] {
        [first, second] => first.v == OWNER && first.time + 0.3 < second.time,
        _ => false,
    };
    let scenario = (0..300)
        .map(|seed| Scenario { seed, ..scenario.on(&instance) })
        .find(is_early)
        .ok_or("the owner is never first")?;
    let pair = RunPair::new(&scenario, edge)?;
    let mut page = coupling::monotonicity_of(&scenario, &pair).in_doubt().about(&instance);
    page.controls.retain(|control| *control != Control::NewDraw);
    page.draft.posed = [Panel::new("One gadget", scenario.picture())].into();
    page.draft.values.push(("critical", n2(pair.critical)));
    Ok(page)
}
