//! Why OPT is at most an LP, and an LP at most any feasible solution of its dual.

use crate::analysis::benchmarks::prefix_chances;
use crate::course::prelude::*;
use crate::lp::{self, Bound, Effort, RowKind};
use crate::model::probing::reach;
use crate::model::{Edit, Instance, Refusal};

/// The probability that the optimal policy probes each edge.
pub(crate) fn probes_of_opt(lab: &Lab) -> Result<Vec<f64>, Refusal> {
    let mut x = vec![0.0; lab.graph.edges.len()];
    if lab.twist == Twist::Prophet {
        // This is shown on one online vertex with equal weights, where a prophet probes the first active edge.
        let all: Vec<EdgeId> = lab.graph.edge_ids().collect();
        return Ok(reach(lab.graph, &all)
            .map(|(e, none_before)| none_before * lab.graph.edges[e].p)
            .collect());
    }
    for (prefix, chance) in prefix_chances(lab.graph).ok_or(TOO_LARGE)? {
        reach(lab.graph, &prefix)
            .last()
            .into_iter()
            .for_each(|(e, reached)| x[e] += chance * reached);
    }
    Ok(x)
}

pub(crate) fn commitments(lab: &Lab, x: &[f64]) -> Vec<f64> {
    lab.graph.edges.iter().zip(x).map(|(edge, x)| edge.p * x).collect()
}

/// The task of finding p · x, on an edge that is probed only sometimes.
pub(crate) fn asking_for_z(lab: &Lab, x: &[f64], page: Page) -> Page {
    let e = lab.edge_by(|e| x[e] * (1.001 - x[e]) * (1.001 - lab.graph.edges[e].p));
    let edge = lab.graph.edges[e];
    let answer = Answer::number(edge.p * x[e], format!("{} · {}", short(edge.p), short(x[e])))
        .slip(x[e], "That is the probability of the probe. The edge must also be active.")
        .slip(edge.p, "That is the probability that the edge is active. It must also be probed.");
    let mut page = page.asking(answer);
    let values = [("edge", lab.pair_name(e)), ("u", edge.u.to_string()), ("v", edge.v.to_string())];
    page.draft.values.extend(values.into_iter().chain([("x", short(x[e])), ("p", short(edge.p))]));
    page
}

/// The rows of LP-old at `x`, where each vertex may make so many probes. Returns whether all hold.
fn rows_table(lab: &Lab, x: &[f64], patience: impl Fn(Online) -> f64) -> (Table, bool) {
    let (mut table, z, mut all) =
        (Table::new(["Vertex", "Matches", "Probes"]), commitments(lab, x), true);
    let mut cell = |sum: f64, limit: f64| {
        all &= at_most(sum, limit);
        judged(format!("{} {} {}", n2(sum), leq(sum, limit), short(limit)), at_most(sum, limit))
    };
    for (u, load) in lab.graph.offline().zip(lab.by_offline(&z)) {
        table.row([u.to_string().into(), cell(load, 1.0), "".into()]);
    }
    for v in lab.graph.online() {
        let sum = |values: &[f64]| values[lab.graph.span(v)].iter().sum::<f64>();
        table.row([v.to_string().into(), cell(sum(&z), 1.0), cell(sum(x), patience(v))]);
    }
    (table, all && x.iter().all(|&x| at_most(x, 1.0)))
}

/// That the best policy's own x earns OPT, and so at most `lp`, if it meets the rows.
pub(crate) fn earns_opt(
    lab: &Lab,
    x: &[f64],
    lp: f64,
    meets_rows: bool,
) -> Result<(String, bool), Refusal> {
    let (opt, worth) = (lab.value(Measure::Opt)?, lab.worth(&commitments(lab, x)));
    let (same, below) = (eq(opt, worth), leq(opt, lp));
    let numbers = format!(
        "OPT = {0} {same} \\sum w p x = {1} \\\\ OPT = {0} {below} LP = {2}",
        n3(opt),
        n3(worth),
        n3(lp)
    );
    Ok((numbers, meets_rows && equal(opt, worth) && at_most(opt, lp)))
}

fn opt_feasible(lab: &Lab, lp: f64, patience: impl Fn(Online) -> f64) -> Made {
    let x = probes_of_opt(lab)?;
    let (table, meets_rows) = rows_table(lab, &x, patience);
    let (numbers, holds) = earns_opt(lab, &x, lp, meets_rows)?;
    let page = page!(numbers, holds)
        .show("The benchmark’s probe probabilities x", lab.flows(&x))
        .aside("Its expected matches and probes", table);
    Ok(asking_for_z(lab, &x, page).picking())
}

/// LP-standard is LP-old with every patience at 1.
fn with_unit_patience(lab: &Lab) -> Result<Instance, Refusal> {
    Ok(lab.instance.edited(&Edit::Batch(
        lab.graph.online().map(|v| Edit::Patience(v, "1".into())).collect(),
    ))?)
}

pub(crate) fn opt_in_standard(lab: &Lab) -> Made {
    opt_feasible(lab, lab.on(&with_unit_patience(lab)?).value(Measure::LpOld)?, |_| 1.0)
}

pub(crate) fn opt_in_old(lab: &Lab) -> Made {
    let lp = lab.value(Measure::LpOld)?;
    if let Ok(mut page) = opt_feasible(lab, lp, |v| lab.graph.patience[v] as f64) {
        let compared = "The optimal policy’s exact probe probabilities, against every constraint and against the \
            optimal value of the LP.";
        page.draft.values.push(("compared", compared.into()));
        return Ok(page);
    }
    let compared = "Only OPT against the optimal value of the LP. On this graph the optimal policy has too many \
        outcomes to compute its x, so the constraints are not checked.";
    let (numbers, holds) = rising(&[lab.value(Measure::Opt)?, lp]);
    Ok(page!(numbers, holds; compared).show("The graph", lab.picture()))
}

pub(crate) fn best_x(lab: &Lab, bound: Bound) -> Result<Vec<f64>, Refusal> {
    Ok(lp::solve(lab.graph, bound, Arrival::Fixed, &Effort::EXACT)?.probes(lab.graph))
}

pub(crate) fn standard_and_dual(lab: &Lab) -> Made {
    let (answer, opt) = (
        lp::solve(lab.graph, Bound::Old, Arrival::Fixed, &Effort::EXACT)?,
        lab.value(Measure::Opt)?,
    );
    let prices = |is_online: bool| {
        let rows = answer.program.rows.iter().zip(&answer.solved.y);
        let own = rows.filter(|(row, _)| matches!(row.kind, RowKind::Patience(_)) == is_online);
        own.map(|(_, &price)| (price * 1e9).round() / 1e9).collect::<Vec<f64>>()
    };
    let (alpha, beta, e) = (prices(false), prices(true), lab.edge());
    let (numbers, holds) = rising(&[opt, answer.solved.low, answer.solved.high]);
    let edge = lab.graph.edges[e];
    let (w, p, given) = (short(edge.w), short(edge.p), edge.w * lab.vary(&[0.25, 0.5, 0.75]));
    let task =
        Answer::number(edge.p * (edge.w - given), format!("{w} · {p} − {p} · {}", short(given)))
            .slip(edge.gain() - given, "In the constraint, α is multiplied by p.");
    let top = largest(answer.solved.y.iter().copied());
    Ok(page!(numbers, holds; edge = lab.pair_name(e), u = edge.u, v = edge.v, w, p, alpha = short(given))
        .show("An optimal primal solution x", lab.flows(&answer.probes(lab.graph)))
        .aside("An optimal dual solution", lab.picture().with_duals(lab.instance, &alpha, &beta, top))
        .asking(task))
}

/// Half of each offline vertex's heaviest edge.
fn half_weights(lab: &Lab) -> Vec<f64> {
    let edges = lab.graph.edges_by_offline();
    edges.iter().map(|own| largest(own.iter().map(|&e| lab.graph.edges[e].w)) / 2.0).collect()
}

fn priced(lab: &Lab, lp: f64, title: &str, alpha: &[f64], beta: &[f64]) -> Page {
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
        .show(title, lab.picture().with_duals(lab.instance, alpha, beta, top))
}

pub(crate) fn duality(lab: &Lab) -> Made {
    let alpha = half_weights(lab);
    let least = |v: Online| {
        largest(lab.graph.star(v).edges.iter().map(|edge| edge.p * (edge.w - alpha[edge.u])))
    };
    let (lp, beta) =
        (lab.value(Measure::LpOld)?, lab.graph.online().map(least).collect::<Vec<_>>());
    Ok(priced(lab, lp, "A feasible dual solution", &alpha, &beta))
}

pub(crate) fn dual_dp(lab: &Lab) -> Made {
    let (all, e) = (vec![true; lab.graph.offline_count()], lab.edge());
    let coefficient =
        |v: Online| if lab.twist == Twist::UnweightedPhi { 1.0 } else { lab.best(v, &all).0 };
    let beta: Vec<f64> = lab.graph.online().map(|v| coefficient(v) / 2.0).collect();
    let title = "A feasible dual solution, where β stands for $OPT(v, R) · φ$";
    let (edge, share) = (lab.graph.edges[e], lab.vary(&[0.25, 0.6, 0.4]));
    let (w, alpha) = (short(edge.w), short(edge.w * share));
    let answer = Answer::number(1.0 - share, format!("1 − \\frac{{{alpha}}}{{{w}}}")).slip(
        edge.gain() * (1.0 - share),
        "In the constraint, the sum of the φ is multiplied by w p.",
    );
    let mut page = priced(lab, lab.value(Measure::LpDp)?, title, &half_weights(lab), &beta)
        .posing("The graph", lab.picture_of(e))
        .asking(answer);
    page.draft.values.extend([
        ("edge", lab.pair_name(e)),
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

/// The rows (4.20) at `x`: the table of the chosen or fullest vertex, its fullest row, and whether all rows hold.
pub(crate) fn set_rows(lab: &Lab, x: &[f64]) -> (Panel, SetRow, bool) {
    let row = |v: Online, set: Vec<EdgeId>| {
        let earned = set
            .iter()
            .filter(|&&e| x[e] > 1e-12)
            .fold(0.0, |sum, &e| sum + lab.graph.edges[e].gain() * x[e]);
        SetRow { v, earned, best: lab.best(v, &lab.free(&set)).0, set }
    };
    let mut rows: Vec<SetRow> = lab
        .graph
        .online()
        .flat_map(|v| lab.subsets(v).into_iter().map(move |set| row(v, set)))
        .collect();
    // Of the rows that are equally full, the largest set says most.
    rows.sort_by_key(|row| -(1e6 * row.earned / row.best).round() as i64);
    let (fits, v) = (
        rows.iter().all(|row| at_most(row.earned, row.best)),
        lab.chosen.map(|_| lab.graph.edges[lab.edge()].v),
    );
    let v = v.unwrap_or(rows[0].v);
    rows.retain(|row| row.v == v);
    let mut table = Table::new(["Set $R$", "$\\sum w p x$", "$OPT(v, R)$"]);
    for row in rows.iter().take(40) {
        let cells = [
            lab.ends(&row.set).into(),
            judged(n3(row.earned), at_most(row.earned, row.best)),
            n3(row.best).into(),
        ];
        table.row(cells).about(refs(lab.graph, row.set.iter().copied()));
    }
    (Panel::new(format!("The constraints (4.20) of {v}"), table), rows.swap_remove(0), fits)
}

pub(crate) fn opt_in_dp(lab: &Lab) -> Made {
    let x = probes_of_opt(lab)?;
    let ((panel, row, fits), rows) =
        (set_rows(lab, &x), rows_table(lab, &x, |v| lab.graph.patience[v] as f64));
    let (numbers, holds) = earns_opt(lab, &x, lab.value(Measure::LpDp)?, fits && rows.1)?;
    let page = page!(numbers, holds; v = row.v, set = lab.ends(&row.set), earned = n3(row.earned), best = n3(row.best));
    Ok(Page { aside: Some(panel), ..page }
        .show("The optimal policy’s probe probabilities x", lab.flows(&x))
        .picking())
}
