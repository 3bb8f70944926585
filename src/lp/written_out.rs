//! The LPs with every constraint and variable of the paper written out, for export.

use super::program::{Column, ConstraintKind, Program, VarKind};
use super::{Bound, dp, old, undefined, uniform};
use crate::model::{Arrival, EdgeId, Graph, Online, Refusal, grouped};

/// The most variables, or constraints, that an LP is written out with.
const MOST: f64 = 200_000.0;

/// The number of non-empty probe lists of `v`: its variables in the paper's LP-patience-new.
pub(crate) fn prefix_count(graph: &Graph, v: Online) -> f64 {
    let degree = graph.span(v).len();
    let of_length = (0..graph.star(v).patience).scan(1.0, |count: &mut f64, used| {
        *count *= (degree - used) as f64;
        Some(*count)
    });
    of_length.sum()
}

/// Adds every extension of `prefix`, whose constraint is `parent` and whose edges are all inactive
/// with probability `reached`.
fn add_prefixes(
    program: &mut Program,
    graph: &Graph,
    v: Online,
    prefix: &[EdgeId],
    parent: usize,
    reached: f64,
) {
    for e in graph.edges_of(v).filter(|e| !prefix.contains(e)) {
        let edge = graph.edges[e];
        let longer = [prefix, &[e]].concat();
        let mut entries = vec![(edge.u.0, edge.p * reached), (parent, 1.0)];
        let mut extensions = None;
        if longer.len() < graph.star(v).patience {
            let constraint = program.add_constraint(ConstraintKind::Prefix(v, longer.clone()), 0.0);
            entries.push((constraint, -1.0));
            extensions = Some(constraint);
        }
        program.columns.push(Column {
            kind: VarKind::Prefix(v, longer.clone()),
            value: edge.gain() * reached,
            entries,
        });
        if let Some(constraint) = extensions {
            add_prefixes(program, graph, v, &longer, constraint, reached * (1.0 - edge.p));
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
        return Err(why.into());
    }
    let by_trials = |v: Online| bound != Bound::New && graph.uniform_p(v).is_some();
    let size = |v: Online| match bound {
        Bound::Old | Bound::DualStandard => graph.span(v).len() as f64,
        Bound::Dp => libm::scalbn(1.0, graph.star(v).by_weight.len() as i32) - 1.0,
        _ if by_trials(v) => uniform::variables(graph, v),
        _ => prefix_count(graph, v),
    };
    let size: f64 = graph.online().map(size).sum();
    if size > MOST {
        let what = if bound == Bound::Dp { "subset constraints" } else { "variables" };
        let (name, size, most) = (bound.title(), grouped(size), grouped(MOST));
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
            let mut program = Program::with_capacities(graph);
            for v in graph.online() {
                if by_trials(v) {
                    uniform::add_vertex(&mut program, graph, v, masses[v]);
                } else {
                    let root =
                        program.add_constraint(ConstraintKind::Prefix(v, Vec::new()), masses[v]);
                    add_prefixes(&mut program, graph, v, &[], root, 1.0);
                }
            }
            program
        }
    })
}
