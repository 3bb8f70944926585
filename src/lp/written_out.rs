//! The LPs with every constraint and variable of the paper written out, for export.

use super::offline_constraints::OfflineConstraints;
use super::program::{Column, ConstraintKind, Program, VarKind};
use super::{Bound, dp, old, undefined, uniform};
use crate::model::{Arrival, EdgeId, Graph, Online, Refusal, Star, covers, grouped};

/// The most variables, or constraints, that an LP is written out with.
const MOST: f64 = 200_000.0;

/// How many sets of edges [`prefix_count`] may look at, where it has to list them.
const MOST_SETS: usize = 400_000;

/// The number of ways to lengthen one list of `length` edges, which cost `spent`, by putting edges
/// of these sorted costs anywhere in it. Past 170 edges the number would overflow.
fn affordable_lists(
    costs: &[f64],
    star: &Star,
    length: usize,
    spent: f64,
    sets: &mut usize,
) -> Option<f64> {
    let mut count = 0.0;
    for (at, cost) in costs.iter().enumerate() {
        if length == star.patience || !covers(star.probe_budget, spent + cost) {
            break;
        }
        *sets = sets.checked_sub(1).filter(|_| length < 170)?;
        let longer = affordable_lists(&costs[at + 1..], star, length + 1, spent + cost, sets)?;
        count += (length + 1) as f64 * (1.0 + longer);
    }
    Some(count)
}

/// The number of non-empty probe lists of these vertices: their variables in the paper's form of
/// LP-new. `None` if a probe budget makes them too many to count.
pub(crate) fn prefix_count(graph: &Graph, vertices: impl Iterator<Item = Online>) -> Option<f64> {
    let mut sets = MOST_SETS;
    let of_vertex = |v: Online| {
        let star = graph.star(v);
        if star.has_probe_budget() {
            let mut costs: Vec<f64> = graph.edges_of(v).map(|e| star.cost(e)).collect();
            costs.sort_by(f64::total_cmp);
            return affordable_lists(&costs, &star, 0, 0.0, &mut sets);
        }
        let of_length = (0..star.patience).scan(1.0, |count: &mut f64, used| {
            *count *= (star.edges.len() - used) as f64;
            Some(*count)
        });
        Some(of_length.sum())
    };
    vertices.map(of_vertex).sum()
}

/// Adds every extension of `prefix`, whose constraint is `parent` and after which the turn goes on
/// with probability `reached`.
fn add_prefixes(
    program: &mut Program,
    offline: &OfflineConstraints,
    v: Online,
    prefix: &[EdgeId],
    parent: usize,
    reached: f64,
) {
    let graph = offline.graph;
    let star = graph.star(v);
    let extensions = |list: &[EdgeId]| -> Vec<EdgeId> {
        let left = star.after(list);
        graph.edges_of(v).filter(|&e| !list.contains(&e) && left.can_probe(e)).collect()
    };
    for e in extensions(prefix) {
        let edge = &graph.edges[e];
        let longer = [prefix, &[e]].concat();
        let mut entries: Vec<_> = offline.terms(edge, reached).chain([(parent, 1.0)]).collect();
        let can_go_on = longer.len() < star.patience && !extensions(&longer).is_empty();
        let constraint = can_go_on
            .then(|| program.add_constraint(ConstraintKind::Prefix(v, longer.clone()), 0.0));
        entries.extend(constraint.map(|constraint| (constraint, -1.0)));
        program.columns.push(Column {
            kind: VarKind::Prefix(v, longer.clone()),
            value: edge.gain() * reached,
            entries,
        });
        if let Some(constraint) = constraint {
            add_prefixes(program, offline, v, &longer, constraint, reached * star.goes_on(e));
        }
    }
}

/// LP-DP, with a constraint for every non-empty set of a vertex's edges that are worth probing.
fn with_all_subsets(graph: &Graph, masses: &[f64]) -> Program {
    let mut program = old::program(graph, masses);
    let column_of = dp::edge_columns(graph, &program);
    for v in graph.online() {
        let edges = graph.star(v).by_weight;
        for members in 1..1usize << edges.len() {
            let set =
                edges.iter().enumerate().filter(|(at, _)| members >> at & 1 == 1).map(|(_, &e)| e);
            dp::add_subset(&mut program, graph, &column_of, 1.0, set.collect());
        }
    }
    program
}

/// The LP `bound` in full, unless it is undefined here or too large. LP-dual-standard gives its
/// primal. Prefix constraints have negative coefficients, so the result need not be a packing
/// program.
pub(crate) fn written_out(
    graph: &Graph,
    bound: Bound,
    arrival: Arrival,
) -> Result<Program, Refusal> {
    if let Some(why) = undefined(graph, bound, arrival) {
        return Err(why);
    }
    let by_trials = |v: Online| bound != Bound::New && graph.uniform_p(v).is_some();
    let size = |v: Online| match bound {
        Bound::Old | Bound::DualStandard => graph.span(v).len() as f64,
        Bound::Dp => libm::scalbn(1.0, graph.star(v).by_weight.len() as i32) - 1.0,
        _ if by_trials(v) => uniform::variables(graph, v),
        _ => 0.0,
    };
    let has_lists = |&v: &Online| matches!(bound, Bound::New | Bound::Mixed) && !by_trials(v);
    let lists = prefix_count(graph, graph.online().filter(has_lists));
    let size = lists.map(|lists| lists + graph.online().map(size).sum::<f64>());
    if size.is_none_or(|size| size > MOST) {
        let what = if bound == Bound::Dp { "subset constraints" } else { "variables" };
        let (name, most) = (bound.title(), grouped(MOST));
        let size = size.map_or_else(|| format!("more than {most}"), grouped);
        return Err(Refusal::TooLarge(format!(
            "Written out, {name} would have {size} {what}; the limit for a file is {most}. Use a \
             smaller graph or less patience."
        )));
    }
    let masses = graph.masses(arrival);
    Ok(match bound {
        Bound::Old | Bound::DualStandard => old::program(graph, &masses),
        Bound::Dp => with_all_subsets(graph, &masses),
        Bound::Uniform => uniform::program(graph, &masses),
        Bound::New | Bound::Mixed => {
            let offline = OfflineConstraints::new(graph);
            let mut program = Program::with_capacities(graph);
            for v in graph.online() {
                if by_trials(v) {
                    uniform::add_vertex(&mut program, graph, v, masses[v]);
                } else {
                    let root =
                        program.add_constraint(ConstraintKind::Prefix(v, Vec::new()), masses[v]);
                    add_prefixes(&mut program, &offline, v, &[], root, 1.0);
                }
            }
            program
        }
    })
}
