//! Why OPT is at most an LP, and an LP at most any feasible solution of its dual.

use crate::analysis::benchmarks::prefix_probabilities;
use crate::course::prelude::*;
use crate::lp::{self, Bound, ConstraintKind, Effort};
use crate::model::probing::reach;
use crate::model::{Edit, Instance, Refusal};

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
        reach(scenario.graph, &prefix)
            .last()
            .into_iter()
            .for_each(|(e, reached)| x[e] += probability * reached);
    }
    Ok(x)
}

pub(crate) fn commitments(scenario: &Scenario, x: &[f64]) -> Vec<f64> {
    scenario.graph.edges.iter().zip(x).map(|(edge, x)| edge.p * x).collect()
}

/// The task of finding p · x, on an edge that is probed only sometimes.
pub(crate) fn asking_for_z(scenario: &Scenario, x: &[f64], page: Page) -> Page {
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

/// The rows of LP-old at `x`, where each vertex may make so many probes. Returns whether all hold.
fn rows_table(scenario: &Scenario, x: &[f64], patience: impl Fn(Online) -> f64) -> (Table, bool) {
    let (mut table, z, mut all) =
        (Table::new(["Vertex", "Matches", "Probes"]), commitments(scenario, x), true);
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

/// That the best policy's own x earns OPT, and so at most `lp`, if it meets the rows.
pub(crate) fn earns_opt(
    scenario: &Scenario,
    x: &[f64],
    lp: f64,
    meets_rows: bool,
) -> Result<(String, bool), Refusal> {
    let (opt, worth) = (scenario.value(Measure::Opt)?, scenario.worth(&commitments(scenario, x)));
    let (same, below) = (eq(opt, worth), leq(opt, lp));
    let numbers = format!(
        "OPT = {0} {same} \\sum w p x = {1} \\\\ OPT = {0} {below} LP = {2}",
        n3(opt),
        n3(worth),
        n3(lp)
    );
    Ok((numbers, meets_rows && equal(opt, worth) && at_most(opt, lp)))
}

fn opt_feasible(scenario: &Scenario, lp: f64, patience: impl Fn(Online) -> f64) -> PageResult {
    let x = probes_of_opt(scenario)?;
    let (table, meets_rows) = rows_table(scenario, &x, patience);
    let (numbers, holds) = earns_opt(scenario, &x, lp, meets_rows)?;
    let page = page!(numbers, holds)
        .show("The benchmark’s probe probabilities x", scenario.flows(&x))
        .aside("Its expected matches and probes", table);
    Ok(asking_for_z(scenario, &x, page).picking())
}

/// LP-standard is LP-old with every patience at 1.
fn with_unit_patience(scenario: &Scenario) -> Result<Instance, Refusal> {
    Ok(scenario.instance.edited(&Edit::Batch(
        scenario.graph.online().map(|v| Edit::Patience(v, "1".into())).collect(),
    ))?)
}

pub(crate) fn opt_in_standard(scenario: &Scenario) -> PageResult {
    opt_feasible(
        scenario,
        scenario.on(&with_unit_patience(scenario)?).value(Measure::LpOld)?,
        |_| 1.0,
    )
}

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
    let (numbers, holds) = rising(&[scenario.value(Measure::Opt)?, lp]);
    Ok(page!(numbers, holds; compared).show("The graph", scenario.picture()))
}

pub(crate) fn best_x(scenario: &Scenario, bound: Bound) -> Result<Vec<f64>, Refusal> {
    Ok(lp::solve(scenario.graph, bound, Arrival::Fixed, &Effort::EXACT)?.probes(scenario.graph))
}

pub(crate) fn standard_and_dual(scenario: &Scenario) -> PageResult {
    let (answer, opt) = (
        lp::solve(scenario.graph, Bound::Old, Arrival::Fixed, &Effort::EXACT)?,
        scenario.value(Measure::Opt)?,
    );
    let dual_values = |is_online: bool| {
        let rows = answer.program.rows.iter().zip(&answer.solved.y);
        let own =
            rows.filter(|(row, _)| matches!(row.kind, ConstraintKind::Patience(_)) == is_online);
        own.map(|(_, &price)| (price * 1e9).round() / 1e9).collect::<Vec<f64>>()
    };
    let (alpha, beta, e) = (dual_values(false), dual_values(true), scenario.edge());
    let (numbers, holds) = rising(&[opt, answer.solved.low, answer.solved.high]);
    let edge = scenario.graph.edges[e];
    let (w, p, given) = (short(edge.w), short(edge.p), edge.w * scenario.vary(&[0.25, 0.5, 0.75]));
    let task =
        Answer::number(edge.p * (edge.w - given), format!("{w} · {p} − {p} · {}", short(given)))
            .slip(edge.gain() - given, "In the constraint, α is multiplied by p.");
    let top = largest(answer.solved.y.iter().copied());
    Ok(page!(numbers, holds; edge = scenario.pair_name(e), u = edge.u, v = edge.v, w, p, alpha = short(given))
        .show("An optimal primal solution x", scenario.flows(&answer.probes(scenario.graph)))
        .aside("An optimal dual solution", scenario.picture().with_duals(scenario.instance, &alpha, &beta, top))
        .asking(task))
}

/// Half of each offline vertex's heaviest edge.
fn half_weights(scenario: &Scenario) -> Vec<f64> {
    let edges = scenario.graph.edges_by_offline();
    edges.iter().map(|own| largest(own.iter().map(|&e| scenario.graph.edges[e].w)) / 2.0).collect()
}

fn priced(scenario: &Scenario, lp: f64, title: &str, alpha: &[f64], beta: &[f64]) -> Page {
    let (cost, top) =
        (alpha.iter().chain(beta).sum::<f64>(), largest(alpha.iter().chain(beta).copied()));
    let numbers = format!(
        "{} {} {} + {} = {}",
        n3(lp),
        leq(lp, cost),
        n3(alpha.iter().sum()),
        n3(beta.iter().sum()),
        n3(cost)
    );
    page!(numbers, at_most(lp, cost); cost = n2(cost), lp = n2(lp))
        .show(title, scenario.picture().with_duals(scenario.instance, alpha, beta, top))
}

pub(crate) fn duality(scenario: &Scenario) -> PageResult {
    let alpha = half_weights(scenario);
    let least = |v: Online| {
        largest(scenario.graph.star(v).edges.iter().map(|edge| edge.p * (edge.w - alpha[edge.u])))
    };
    let (lp, beta) =
        (scenario.value(Measure::LpOld)?, scenario.graph.online().map(least).collect::<Vec<_>>());
    Ok(priced(scenario, lp, "A feasible dual solution", &alpha, &beta))
}

pub(crate) fn dual_dp(scenario: &Scenario) -> PageResult {
    let (all, e) = (vec![true; scenario.graph.offline_count()], scenario.edge());
    let coefficient = |v: Online| {
        if scenario.twist == Twist::UnweightedPhi { 1.0 } else { scenario.best(v, &all).0 }
    };
    let beta: Vec<f64> = scenario.graph.online().map(|v| coefficient(v) / 2.0).collect();
    let title = "A feasible dual solution, where β stands for $OPT(v, R) · φ$";
    let (edge, share) = (scenario.graph.edges[e], scenario.vary(&[0.25, 0.6, 0.4]));
    let (w, alpha) = (short(edge.w), short(edge.w * share));
    let answer = Answer::number(1.0 - share, format!("1 − \\frac{{{alpha}}}{{{w}}}")).slip(
        edge.gain() * (1.0 - share),
        "In the constraint, the sum of the φ is multiplied by w p.",
    );
    let mut page =
        priced(scenario, scenario.value(Measure::LpDp)?, title, &half_weights(scenario), &beta)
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

/// What `x` earns from one set of a vertex's edges, and OPT(v, R).
pub(crate) struct SetRow {
    pub v: Online,
    pub set: Vec<EdgeId>,
    pub earned: f64,
    pub best: f64,
}

/// The rows (4.20) at `x`: the table of the chosen or fullest vertex, its fullest row, and whether
/// all rows hold.
pub(crate) fn set_rows(scenario: &Scenario, x: &[f64]) -> (Panel, SetRow, bool) {
    let row = |v: Online, set: Vec<EdgeId>| {
        let earned = set
            .iter()
            .filter(|&&e| x[e] > 1e-12)
            .fold(0.0, |sum, &e| sum + scenario.graph.edges[e].gain() * x[e]);
        SetRow { v, earned, best: scenario.best(v, &scenario.available(&set)).0, set }
    };
    let mut rows: Vec<SetRow> = scenario
        .graph
        .online()
        .flat_map(|v| scenario.subsets(v).into_iter().map(move |set| row(v, set)))
        .collect();
    // Of the rows that are equally full, the largest set says most.
    rows.sort_by_key(|row| -(1e6 * row.earned / row.best).round() as i64);
    let (fits, v) = (
        rows.iter().all(|row| at_most(row.earned, row.best)),
        scenario.chosen.map(|_| scenario.graph.edges[scenario.edge()].v),
    );
    let v = v.unwrap_or(rows[0].v);
    rows.retain(|row| row.v == v);
    let mut table = Table::new(["Set $R$", "$\\sum w p x$", "$OPT(v, R)$"]);
    for row in rows.iter().take(40) {
        let cells = [
            scenario.ends(&row.set).into(),
            judged(n3(row.earned), at_most(row.earned, row.best)),
            n3(row.best).into(),
        ];
        table.row(cells).about(refs(scenario.graph, row.set.iter().copied()));
    }
    (Panel::new(format!("The constraints (4.20) of {v}"), table), rows.swap_remove(0), fits)
}

pub(crate) fn opt_in_dp(scenario: &Scenario) -> PageResult {
    let x = probes_of_opt(scenario)?;
    let ((panel, row, fits), rows) =
        (set_rows(scenario, &x), rows_table(scenario, &x, |v| scenario.graph.patience[v] as f64));
    let (numbers, holds) = earns_opt(scenario, &x, scenario.value(Measure::LpDp)?, fits && rows.1)?;
    let page = page!(numbers, holds; v = row.v, set = scenario.ends(&row.set), earned = n3(row.earned), best = n3(row.best));
    Ok(Page { aside: Some(panel), ..page }
        .show("The optimal policy’s probe probabilities x", scenario.flows(&x))
        .picking())
}
