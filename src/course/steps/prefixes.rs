//! Solutions of LP-new written with a variable for each prefix of a list, and the optimal policy as
//! one of them.

use crate::analysis::benchmarks::prefix_probabilities;
use crate::course::prelude::*;
use crate::display::figures::Tree;
use crate::lp::List;
use crate::model::Refusal;
use crate::model::probing::reach;
use std::collections::BTreeMap;

/// The probability of each prefix, for any number of online vertices.
pub(crate) type Prefixes = BTreeMap<Vec<EdgeId>, f64>;

/// Each prefix of these lists, with the total probability of the lists that start with it.
pub(crate) fn prefixes_of<'a>(lists: impl IntoIterator<Item = &'a List>) -> Prefixes {
    let mut prefixes = Prefixes::new();
    for list in lists {
        for length in 1..=list.edges.len() {
            *prefixes.entry(list.edges[..length].to_vec()).or_default() += list.probability;
        }
    }
    prefixes
}

/// The probability that `v` continues after `prefix`.
pub(crate) fn onward(
    scenario: &Scenario,
    prefixes: &Prefixes,
    v: Online,
    prefix: &[EdgeId],
) -> f64 {
    let extends = |longer: &[EdgeId]| {
        longer
            .split_last()
            .is_some_and(|(&last, start)| start == prefix && scenario.graph.edges[last].v == v)
    };
    prefixes.iter().filter(|(longer, _)| extends(longer)).map(|(_, &x)| x).sum()
}

/// Whether these are values of the LP's variables, which exist only up to each vertex's patience,
/// and satisfy (5.8).
pub(crate) fn is_tree(scenario: &Scenario, prefixes: &Prefixes) -> bool {
    let fits = |(prefix, &x): (&Vec<EdgeId>, &f64)| {
        let v = scenario.graph.edges[prefix[0]].v;
        prefix.len() <= scenario.graph.patience[v]
            && at_most(onward(scenario, prefixes, v, prefix), x)
    };
    scenario.graph.online().all(|v| at_most(onward(scenario, prefixes, v, &[]), 1.0))
        && prefixes.iter().all(fits)
}

/// The probability that each edge is probed, by (5.7).
pub(crate) fn probes_of(scenario: &Scenario, prefixes: &Prefixes) -> Vec<f64> {
    let mut x = vec![0.0; scenario.graph.edges.len()];
    for (prefix, value) in prefixes {
        x[prefix[prefix.len() - 1]] += value * reach_probability(scenario, prefix);
    }
    x
}

/// The probability that all but the last edge are inactive.
pub(crate) fn reach_probability(scenario: &Scenario, prefix: &[EdgeId]) -> f64 {
    reach(scenario.graph, prefix).last().map_or(1.0, |(_, reached)| reached)
}

/// A table of each prefix, its variable, and the value that `more` gives it.
pub(crate) fn prefix_table(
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

/// The optimal policy, seen as a solution of LP-new.
pub(crate) struct PolicyPrefixes {
    pub all: Prefixes,
    /// The chosen vertex, or the one with the most prefixes.
    pub v: Online,
    pub of_v: Prefixes,
    /// The lists of `v`.
    pub tree: Tree,
}

/// Refuses a graph on which the optimal policy has too many outcomes.
pub(crate) fn policy_prefixes(scenario: &Scenario) -> Result<PolicyPrefixes, Refusal> {
    let all = prefix_probabilities(scenario.played).ok_or(TOO_LARGE)?;
    let of = |v: Online| {
        all.clone()
            .into_iter()
            .filter(|(prefix, _)| scenario.graph.edges[prefix[0]].v == v)
            .collect::<Prefixes>()
    };
    let e = scenario.edge_by(|e| of(scenario.graph.edges[e].v).len() as f64);
    let v = scenario.graph.edges[e].v;
    let of_v = of(v);
    let ending = of_v.iter().map(|(prefix, x)| List {
        edges: prefix.clone(),
        probability: x - onward(scenario, &of_v, v, prefix),
    });
    let tree = Tree::new(
        scenario.instance,
        v,
        &ending.filter(|list| list.probability > 1e-12).collect::<Vec<_>>(),
        None,
    );
    Ok(PolicyPrefixes { all, v, of_v, tree })
}
