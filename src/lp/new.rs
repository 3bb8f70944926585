//! LP-patience-new and LP-new-iid, as a configuration LP: each online vertex has a distribution
//! over probe lists, and each offline vertex keeps in expectation to its capacity, budget and patience. The
//! paper's x_v(prefix) is the mass of the lists that start with that prefix.
//!
//! It is solved by column generation, with the dynamic program for OPT(v, R) as the oracle. Both
//! bounds are then computed afresh by [`certificate`].

use super::alike::Shrunk;
use super::columns::{self, SIMPLEX_EDGES};
use super::lagrangian::Pace;
use super::offline_constraints::{OfflineConstraints, OfflineDuals};
use super::pricing::{Estimate, PatternUse, Round};
use super::program::{
    Column, ConstraintKind, List, Pattern, Program, Solved, VarKind, pattern_value,
};
use super::{Effort, SolvedLp, certificate, flows, merge_twins};
use crate::model::probing::{self, ListOptimizer, reach};
use crate::model::{Graph, Online, Quantity, Refusal};

/// A certified solution of LP-new.
pub(crate) struct ListSolution {
    /// For each online vertex, its lists in lexicographic order.
    pub plans: Vec<Vec<List>>,
    /// For each offline vertex.
    pub duals: Vec<OfflineDuals>,
    /// The value of `plans`, which is a lower bound on the optimum.
    pub low: f64,
    /// The upper bound that `duals` prove.
    pub high: f64,
    pub history: Vec<Round>,
}

/// A solution that saved runs follow is replaced if its gap is wider than this.
const WIDEST_KEPT_GAP: f64 = 1e-4;

/// Solves the LP in which `v` arrives `masses[v]` times. The answer depends on nothing but the
/// graph and the masses, which Algorithm 7 needs.
pub(crate) fn solve(
    graph: &Graph,
    masses: &[f64],
    effort: &Effort,
) -> Result<ListSolution, Refusal> {
    solve_at(graph, masses, effort, Pace::best)
}

/// As [`solve`], for a run in the paper's model. An LP has many optima, and saved runs follow the
/// one that [`Pace::Singly`] finds. So that is kept, unless it is plainly no optimum.
pub(crate) fn solve_as_released(graph: &Graph, masses: &[f64]) -> Result<ListSolution, Refusal> {
    let released = solve_at(graph, masses, &Effort::EXACT, |_, _| Pace::Singly)?;
    if released.low >= (1.0 - WIDEST_KEPT_GAP) * released.high
        || Pace::best(graph, &merge_twins(&graph.twins(), masses)) == Pace::Singly
    {
        return Ok(released);
    }
    solve(graph, masses, &Effort::EXACT)
}

/// What the solvers find, before it is checked: each vertex's lists, the dual variables, and the
/// bounds after each round.
type Found = (Vec<Vec<List>>, Vec<OfflineDuals>, Vec<Round>);

fn find(graph: &Graph, masses: &[f64], effort: &Effort, pace: Pace) -> Result<Found, Refusal> {
    let offline = OfflineConstraints::new(graph);
    let mut optimizer = ListOptimizer::default();
    let Estimate { uses, dual_values, history, .. } =
        columns::solve(&offline, masses, &mut optimizer, effort, pace);
    optimizer.check()?;
    let mut lists = vec![Vec::new(); graph.online_count()];
    for PatternUse { v, pattern, amount } in uses {
        if amount > 1e-13 * masses[v].min(1.0) {
            let edges = pattern.iter().map(|&(e, _)| e).collect();
            lists[v].push(List { edges, probability: amount / masses[v] });
        }
    }
    Ok((lists, graph.offline().map(|u| offline.duals(u, &dual_values)).collect(), history))
}

/// As [`find`], over stand-ins for the offline vertices that are alike, where that helps.
fn find_shrunk(
    graph: &Graph,
    masses: &[f64],
    effort: &Effort,
    pace: Pace,
) -> Result<Found, Refusal> {
    let may_be_a_flow = graph.rules().is_at_most_a_log()
        && (graph.is_vertex_uniform() || flows::is_nearly_deterministic(graph));
    let helps = pace == Pace::InBatches && graph.edges.len() > SIMPLEX_EDGES && !may_be_a_flow;
    let Some(shrunk) = helps.then(|| Shrunk::of(graph)).flatten() else {
        return find(graph, masses, effort, pace);
    };
    let (lists, duals, history) = find(&shrunk.graph, masses, effort, pace)?;
    let lists = graph.online().map(|v| shrunk.lists(graph, v, &lists[v])).collect();
    Ok((lists, shrunk.duals(graph, &duals), history))
}

fn solve_at(
    graph: &Graph,
    masses: &[f64],
    effort: &Effort,
    pace: fn(&Graph, &[f64]) -> Pace,
) -> Result<ListSolution, Refusal> {
    if let Some(why) = probing::too_large(graph) {
        return Err(why);
    }
    let twins = graph.twins();
    let merged = merge_twins(&twins, masses);
    let (mut shared, duals, history) = find_shrunk(graph, &merged, effort, pace(graph, &merged))?;
    for lists in &mut shared {
        lists.sort_by(|a, b| a.edges.cmp(&b.edges));
    }
    let plan = |v: Online| {
        let on_edges_of_v = |list: &List| List {
            edges: list.edges.iter().map(|&e| graph.twin_edge(e, v)).collect(),
            ..*list
        };
        if masses[v] > 0.0 {
            shared[twins[v]].iter().map(on_edges_of_v).collect()
        } else {
            Vec::new()
        }
    };
    let plans: Vec<Vec<List>> = graph.online().map(plan).collect();
    let low = certificate::lower(graph, masses, &plans)?;
    let high = certificate::upper(graph, masses, &duals)?;
    Ok(ListSolution { plans, duals, low, high, history })
}

impl ListSolution {
    /// The optimum, which is exact if the two bounds agree and a bracket otherwise.
    pub fn quantity(&self) -> Quantity {
        Quantity::certified(self.low, self.high)
    }

    /// For each edge, the probability that one arrival of its vertex probes it.
    pub fn probes(&self, graph: &Graph) -> Vec<f64> {
        let mut x = vec![0.0; graph.edges.len()];
        for list in self.plans.iter().flatten() {
            for (e, reached) in reach(graph, &list.edges) {
                x[e] += list.probability * reached;
            }
        }
        x
    }

    /// The same solution as constraints and variables, for showing.
    pub(super) fn into_answer(self, graph: &Graph, masses: &[f64]) -> SolvedLp {
        let offline = OfflineConstraints::new(graph);
        let mut program = Program::with_capacities(graph);
        let dual_value = |kind: &ConstraintKind| match *kind {
            ConstraintKind::Capacity(u) => self.duals[u].capacity,
            ConstraintKind::Budget(u) => self.duals[u].budget,
            _ => kind.offline().map_or(0.0, |u| self.duals[u].patience),
        };
        let mut y: Vec<f64> = program.constraints.iter().map(|row| dual_value(&row.kind)).collect();
        let mut x = Vec::new();
        let mut optimizer = ListOptimizer::default();
        for v in graph.online().filter(|&v| masses[v] > 0.0) {
            let mass_constraint = program.add_constraint(ConstraintKind::Mass(v), masses[v]);
            for list in &self.plans[v] {
                let pattern: Pattern = reach(graph, &list.edges).collect();
                let terms = pattern.iter().flat_map(|&(e, x)| offline.terms(&graph.edges[e], x));
                program.columns.push(Column {
                    entries: terms.chain([(mass_constraint, 1.0)]).collect(),
                    value: pattern_value(graph, &pattern),
                    kind: VarKind::List(v, pattern),
                });
                x.push(list.probability * masses[v]);
            }
            y.push(optimizer.solve_reweighted(&graph.star(v), |_, edge| {
                self.duals[edge.u].reduced_weight(edge.p, edge.w)
            }));
        }
        SolvedLp::new(program, Solved { x, y, low: self.low, high: self.high }, self.history)
    }
}
