//! Why OPT is at most an LP, and an LP at most any feasible solution of its dual.

use crate::analysis::benchmarks::prefix_probabilities;
use crate::course::prelude::*;
use crate::course::scenario::LpSolution;
use crate::lp::{self, Bound, ConstraintKind, Effort};
use crate::model::probing::reach;
use crate::model::{Edit, Instance, Refusal};

/// The solution of LP-new that the algorithm computes, from the graph as it sees it.
pub(crate) fn solved(scenario: &Scenario) -> Result<LpSolution, Refusal> {
    Scenario { graph: scenario.played, ..*scenario }.flow()
}

/// The probability that the optimal policy probes each edge.
pub(crate) fn probes_of_opt(scenario: &Scenario) -> Result<Vec<f64>, Refusal> {
    let mut x = vec![0.0; scenario.graph.edges.len()];
    if scenario.twist == Twist::Prophet {
        // This is shown on one online vertex with equal weights, where a prophet probes the first
        // active edge.
        let all: Vec<EdgeId> = scenario.graph.edge_ids().collect();
        return Ok(reach(scenario.graph, &all)
            .map(|(e, none_before)| none_before * scenario.graph.edges[e].p)
            .collect());
    }
    for (prefix, probability) in prefix_probabilities(scenario.graph).ok_or(TOO_LARGE)? {
        if let Some((e, reached)) = reach(scenario.graph, &prefix).last() {
            x[e] += probability * reached;
        }
    }
    Ok(x)
}

/// z = p · x for each edge: the probability that it is probed and active.
pub(crate) fn commitments(scenario: &Scenario, x: &[f64]) -> Vec<f64> {
    scenario.graph.edges.iter().zip(x).map(|(edge, x)| edge.p * x).collect()
}

/// The task of finding p · x, on an edge that is probed only sometimes.
fn asking_for_z(scenario: &Scenario, x: &[f64], page: Page) -> Page {
    let e = scenario.edge_by(|e| x[e] * (1.001 - x[e]) * (1.001 - scenario.graph.edges[e].p));
    let edge = scenario.graph.edges[e];
    let answer = Answer::number(edge.p * x[e], format!("{} · {}", short(edge.p), short(x[e])))
        .slip(x[e], "That is the probability of the probe. The edge must also be active.")
        .slip(edge.p, "That is the probability that the edge is active. It must also be probed.");
    let mut page = page.asking(answer);
    let values =
        [("edge", scenario.pair_name(e)), ("u", edge.u.to_string()), ("v", edge.v.to_string())];
    page.draft.values.extend(values.into_iter().chain([("x", short(x[e])), ("p", short(edge.p))]));
    page
}

/// A table of the constraints of LP-old at `x`, where each vertex may make so many probes, and
/// whether all of them hold.
fn constraints_table(
    scenario: &Scenario,
    x: &[f64],
    patience: impl Fn(Online) -> f64,
) -> (Table, bool) {
    let mut table = Table::new(["Vertex", "Matches", "Probes"]);
    let z = commitments(scenario, x);
    let mut all = true;
    let mut cell = |sum: f64, limit: f64| {
        all &= at_most(sum, limit);
        judged(format!("{} {} {}", n2(sum), leq(sum, limit), short(limit)), at_most(sum, limit))
    };
    for (u, load) in scenario.graph.offline().zip(scenario.by_offline(&z)) {
        table.row([u.to_string().into(), cell(load, 1.0), "".into()]);
    }
    for v in scenario.graph.online() {
        let sum = |values: &[f64]| values[scenario.graph.span(v)].iter().sum::<f64>();
        table.row([v.to_string().into(), cell(sum(&z), 1.0), cell(sum(x), patience(v))]);
    }
    (table, all && x.iter().all(|&x| at_most(x, 1.0)))
}

/// The numbers and the tick for the claim that the optimal policy's `x` is feasible and earns OPT,
/// and that OPT is at most `lp`.
pub(crate) fn earns_opt(
    scenario: &Scenario,
    x: &[f64],
    lp: f64,
    is_feasible: bool,
) -> Result<(String, bool), Refusal> {
    let opt = scenario.value(Measure::Opt)?;
    let worth = scenario.worth(&commitments(scenario, x));
    let (same, below) = (eq(opt, worth), leq(opt, lp));
    let numbers = format!(
        "OPT = {0} {same} \\sum w p x = {1} \\\\ OPT = {0} {below} LP = {2}",
        n3(opt),
        n3(worth),
        n3(lp)
    );
    Ok((numbers, is_feasible && equal(opt, worth) && at_most(opt, lp)))
}

/// Shows the optimal policy's x. The tick checks it against LP-old with this patience.
fn opt_feasible(scenario: &Scenario, lp: f64, patience: impl Fn(Online) -> f64) -> PageResult {
    let x = probes_of_opt(scenario)?;
    let (table, is_feasible) = constraints_table(scenario, &x, patience);
    let (numbers, holds) = earns_opt(scenario, &x, lp, is_feasible)?;
    let page = page!(numbers, holds)
        .show("The benchmark’s probe probabilities x", scenario.flows(&x))
        .aside("Its expected matches and probes", table);
    Ok(asking_for_z(scenario, &x, page).picking())
}

/// LP-standard is LP-old with every patience at 1.
fn with_unit_patience(scenario: &Scenario) -> Result<Instance, Refusal> {
    let edits = scenario.graph.online().map(|v| Edit::Patience(v, "1".into())).collect();
    Ok(scenario.instance.edited(&Edit::Batch(edits))?)
}

/// Shows the optimal policy's probe probabilities. The tick checks that they are feasible for
/// LP-standard and earn OPT, and compares OPT with that LP.
pub(crate) fn opt_in_standard(scenario: &Scenario) -> PageResult {
    let lp = scenario.on(&with_unit_patience(scenario)?).value(Measure::LpOld)?;
    opt_feasible(scenario, lp, |_| 1.0)
}

/// The step `opt_in_standard` for LP-old. Where the optimal policy has too many outcomes, the tick
/// compares only OPT with the LP, and the page says so.
pub(crate) fn opt_in_old(scenario: &Scenario) -> PageResult {
    let lp = scenario.value(Measure::LpOld)?;
    if let Ok(mut page) = opt_feasible(scenario, lp, |v| scenario.graph.patience[v] as f64) {
        let compared = "The optimal policy’s exact probe probabilities, against every constraint \
                        and against the optimal value of the LP.";
        page.draft.values.push(("compared", compared.into()));
        return Ok(page);
    }
    let compared = "Only OPT against the optimal value of the LP. On this graph the optimal \
                    policy has too many outcomes to compute its x, so the constraints are not \
                    checked.";
    let (numbers, holds) = increasing(&[scenario.value(Measure::Opt)?, lp]);
    Ok(page!(numbers, holds; compared).show("The graph", scenario.picture()))
}

/// The probe probabilities of an optimal solution of this LP.
pub(crate) fn best_x(scenario: &Scenario, bound: Bound) -> Result<Vec<f64>, Refusal> {
    Ok(lp::solve(scenario.graph, bound, Arrival::Fixed, &Effort::EXACT)?.probes(scenario.graph))
}

/// Shows optimal solutions of the standard LP and its dual. The tick checks that OPT is at most the
/// solver's lower bound on the LP, and that at most its upper bound.
pub(crate) fn standard_and_dual(scenario: &Scenario) -> PageResult {
    let solution = lp::solve(scenario.graph, Bound::Old, Arrival::Fixed, &Effort::EXACT)?;
    let opt = scenario.value(Measure::Opt)?;
    let dual_values = |is_online: bool| {
        let constraints = solution.program.constraints.iter().zip(&solution.solved.y);
        constraints
            .filter(|(row, _)| matches!(row.kind, ConstraintKind::Patience(_)) == is_online)
            .map(|(_, &dual)| (dual * 1e9).round() / 1e9)
            .collect::<Vec<f64>>()
    };
    let (alpha, beta) = (dual_values(false), dual_values(true));
    let e = scenario.edge();
    let (numbers, holds) = increasing(&[opt, solution.solved.low, solution.solved.high]);
    let edge = scenario.graph.edges[e];
    let (w, p) = (short(edge.w), short(edge.p));
    let given = edge.w * scenario.vary(&[0.25, 0.5, 0.75]);
    let task =
        Answer::number(edge.p * (edge.w - given), format!("{w} · {p} − {p} · {}", short(given)))
            .slip(edge.gain() - given, "In the constraint, α is multiplied by p.");
    let top = largest(solution.solved.y.iter().copied());
    let page = page!(
        numbers, holds;
        edge = scenario.pair_name(e), u = edge.u, v = edge.v, w, p, alpha = short(given),
    );
    Ok(page
        .show("An optimal primal solution x", scenario.flows(&solution.probes(scenario.graph)))
        .aside(
            "An optimal dual solution",
            scenario.picture().with_duals(scenario.instance, &alpha, &beta, top),
        )
        .asking(task))
}

/// Half of each offline vertex's heaviest edge.
fn half_weights(scenario: &Scenario) -> Vec<f64> {
    let edges = scenario.graph.edges_by_offline();
    edges
        .iter()
        .map(|at_u| largest(at_u.iter().map(|&e| scenario.graph.edges[e].w)) / 2.0)
        .collect()
}

/// A page that shows a dual solution, and whose tick compares `lp` with its objective.
fn dual_page(scenario: &Scenario, lp: f64, title: &str, alpha: &[f64], beta: &[f64]) -> Page {
    let dual: f64 = alpha.iter().chain(beta).sum();
    let top = largest(alpha.iter().chain(beta).copied());
    let numbers = format!(
        "{} {} {} + {} = {}",
        n3(lp),
        leq(lp, dual),
        n3(alpha.iter().sum()),
        n3(beta.iter().sum()),
        n3(dual)
    );
    page!(numbers, at_most(lp, dual); cost = n2(dual), lp = n2(lp))
        .show(title, scenario.picture().with_duals(scenario.instance, alpha, beta, top))
}

/// Shows weak duality on a dual solution with α at half the heaviest weight, and the least β that
/// this allows. The tick compares the LP with the dual objective.
pub(crate) fn duality(scenario: &Scenario) -> PageResult {
    let alpha = half_weights(scenario);
    let least = |v: Online| {
        largest(scenario.graph.star(v).edges.iter().map(|edge| edge.p * (edge.w - alpha[edge.u])))
    };
    let lp = scenario.value(Measure::LpOld)?;
    let beta: Vec<f64> = scenario.graph.online().map(least).collect();
    Ok(dual_page(scenario, lp, "A feasible dual solution", &alpha, &beta))
}

/// Shows a solution of the dual of LP-DP, with α at half the heaviest weight and φ = 1/2 on each
/// full set. The tick compares LP-DP with the dual objective.
pub(crate) fn dual_dp(scenario: &Scenario) -> PageResult {
    let all = vec![true; scenario.graph.offline_count()];
    let e = scenario.edge();
    let coefficient = |v: Online| {
        if scenario.twist == Twist::UnweightedPhi { 1.0 } else { scenario.best(v, &all).0 }
    };
    let beta: Vec<f64> = scenario.graph.online().map(|v| coefficient(v) / 2.0).collect();
    let title = "A feasible dual solution, where β stands for $OPT(v, R) · φ$";
    let edge = scenario.graph.edges[e];
    let share = scenario.vary(&[0.25, 0.6, 0.4]);
    let (w, alpha) = (short(edge.w), short(edge.w * share));
    let answer = Answer::number(1.0 - share, format!("1 − \\frac{{{alpha}}}{{{w}}}")).slip(
        edge.gain() * (1.0 - share),
        "In the constraint, the sum of the φ is multiplied by w p.",
    );
    let mut page =
        dual_page(scenario, scenario.value(Measure::LpDp)?, title, &half_weights(scenario), &beta)
            .posing("The graph", scenario.picture_of(e))
            .asking(answer);
    page.draft.values.extend([
        ("edge", scenario.pair_name(e)),
        ("u", edge.u.to_string()),
        ("v", edge.v.to_string()),
    ]);
    page.draft.values.extend([("w", w), ("alpha", alpha)]);
    Ok(page)
}

/// One constraint (4.20): what `x` earns from a set of a vertex's edges, and its upper bound OPT(v,
/// R).
pub(crate) struct SubsetConstraint {
    pub v: Online,
    pub set: Vec<EdgeId>,
    pub earned: f64,
    pub best: f64,
}

/// The constraints (4.20) at `x`. Returns the table of the chosen vertex, or of the one with the
/// tightest constraint, that vertex's tightest constraint, and whether those of all vertices hold.
pub(crate) fn subset_constraints(
    scenario: &Scenario,
    x: &[f64],
) -> (Panel, SubsetConstraint, bool) {
    let constraint = |v: Online, set: Vec<EdgeId>| {
        let earned = set
            .iter()
            .filter(|&&e| x[e] > 1e-12)
            .fold(0.0, |sum, &e| sum + scenario.graph.edges[e].gain() * x[e]);
        SubsetConstraint { v, earned, best: scenario.best(v, &scenario.available(&set)).0, set }
    };
    let mut constraints: Vec<SubsetConstraint> = scenario
        .graph
        .online()
        .flat_map(|v| scenario.subsets(v).into_iter().map(move |set| constraint(v, set)))
        .collect();
    // Of the constraints that are equally tight, the largest set says most.
    constraints
        .sort_by_key(|constraint| -(1e6 * constraint.earned / constraint.best).round() as i64);
    let fits = constraints.iter().all(|constraint| at_most(constraint.earned, constraint.best));
    let v = if scenario.chosen.is_some() {
        scenario.graph.edges[scenario.edge()].v
    } else {
        constraints[0].v
    };
    constraints.retain(|constraint| constraint.v == v);
    let mut table = Table::new(["Set $R$", "$\\sum w p x$", "$OPT(v, R)$"]);
    for constraint in constraints.iter().take(40) {
        let cells = [
            scenario.ends(&constraint.set).into(),
            judged(n3(constraint.earned), at_most(constraint.earned, constraint.best)),
            n3(constraint.best).into(),
        ];
        table.row(cells).about(refs(scenario.graph, constraint.set.iter().copied()));
    }
    (Panel::new(format!("The constraints (4.20) of {v}"), table), constraints.swap_remove(0), fits)
}

/// Shows the optimal policy's probe probabilities against the constraints (4.20). The tick checks
/// that they are feasible for LP-DP and earn OPT, and compares OPT with LP-DP.
pub(crate) fn opt_in_dp(scenario: &Scenario) -> PageResult {
    let x = probes_of_opt(scenario)?;
    let (panel, tightest, fits) = subset_constraints(scenario, &x);
    let (_, fits_old) = constraints_table(scenario, &x, |v| scenario.graph.patience[v] as f64);
    let lp = scenario.value(Measure::LpDp)?;
    let (numbers, holds) = earns_opt(scenario, &x, lp, fits && fits_old)?;
    let page = page!(
        numbers, holds;
        v = tightest.v, set = scenario.ends(&tightest.set),
        earned = n3(tightest.earned), best = n3(tightest.best),
    );
    Ok(Page { aside: Some(panel), ..page }
        .show("The optimal policy’s probe probabilities x", scenario.flows(&x))
        .picking())
}
