//! Theorem 8.6: known i.i.d. arrivals.

use super::prelude::*;
use crate::algorithms::{Outcome, Step};
use crate::analysis::rounding;

const MOST_ROUNDS: usize = 100;
const RUNS: u64 = 1_000;

pub(super) const LESSON: Lesson = Lesson {
    id: "theorem-8-6",
    title: "Theorem 8.6",
    blurb: "With known i.i.d. arrivals, 1 − 1/e holds even with edge weights.",
    example: "known-types",
    needs: &[],
    has_questions: false,
    slides: &[
        ("The LP of the types", types),
        ("Every round is alike", round),
        ("Free by round", free),
        ("Adding up", total),
    ],
};

/// The number of rounds, and how often each offline vertex is committed to over all of them.
fn loads(lab: &Lab) -> Result<(usize, Vec<f64>), String> {
    if lab.graph.rounds > MOST_ROUNDS {
        return Err("a step has room for 100 rounds".into());
    }
    Ok((lab.graph.rounds, rounding::loads(lab.graph, Arrival::Iid, &lab.guide(Arrival::Iid)?.z(lab.graph))))
}

fn types(lab: &Lab) -> Made {
    let ((n, loads), opt, lp) =
        (loads(lab)?, lab.value(Measure::Opt, Arrival::Iid)?, lab.value(Measure::LpNew, Arrival::Iid)?);
    let text = format!(
        "The online vertices are now *types*. Each of $n = {n}$ rounds brings a fresh copy of one, and \
        type $v$ comes $r_v$ times on average. The LP gives it that many lists to spend, and bounds the \
        mean of OPT over all graphs that can be drawn (Lemma 8.3)."
    );
    Ok(Page::new(
        text,
        "E[OPT] ≤ LP_{new}, \\quad \\sum_v r_v p_{u v} x_{u v} ≤ 1",
        format!("{} ≤ {}", n3(opt), n3(lp)),
    )
    .claim(
        at_most(opt, lp) && loads.iter().all(|&load| at_most(load, 1.0)),
        "The LP bounds OPT, and overbooks no vertex.",
    )
    .show(
        "The type graph, and the chance x that a copy probes each edge",
        lab.flows(Arrival::Iid, &lab.guide(Arrival::Iid)?.x),
    )
    .below("One draw of the arrivals", lab.timeline(&lab.run(Setup::new(Algorithm::LpRounding, Arrival::Iid))?, 0))
    .with(Control::Coins))
}

fn round(lab: &Lab) -> Made {
    let ((n, loads), runs) = (loads(lab)?, lab.runs(Setup::new(Algorithm::LpRounding, Arrival::Iid), RUNS)?);
    let (rounds, mut counts) = (RUNS as f64 * n as f64, vec![0.0; loads.len()]);
    for event in runs.iter().flat_map(|(_, run)| &run.events) {
        if let Step::Probe(e, Outcome::Matched | Outcome::Blocked) = event.step {
            counts[lab.graph.edges[e].u] += 1.0;
        }
    }
    let mut table = Table::new(["Vertex", "Chance a round", "In 1,000 runs"]);
    lab.graph.offline().for_each(|u| _ = table.row([u.to_string(), n3(loads[u] / n as f64), n3(counts[u] / rounds)]));
    let u = lab.graph.edges[lab.edge_by(|e| loads[lab.graph.edges[e].u])].u;
    let text = "Algorithm 9 lets each copy draw its probes from its type’s lists. Type $v$ comes with chance \
        $r_v/n$, and then commits to $u$ with chance $p x$ (Lemma 8.5). By the LP’s rule, any one round \
        commits to $u$ with chance at most $1/n$.";
    Ok(Page::new(
        text,
        "P[\\text{a round commits to } u] = \\sum_v \\frac{r_v}{n} p x ≤ \\frac{1}{n}",
        format!("{u}: \\, {} ≤ \\frac{{1}}{{{n}}} = {}", n3(loads[u] / n as f64), n3(1.0 / n as f64)),
    )
    .claim(
        lab.graph.offline().all(|u| at_most(loads[u], 1.0) && is_plausible(counts[u], rounds, loads[u] / n as f64)),
        "It holds at every vertex, and the runs agree.",
    )
    .show("One run of Algorithm 9", lab.run_picture(&runs[0].1, usize::MAX))
    .below("Its arrivals", lab.timeline(&runs[0].1, usize::MAX))
    .aside("Commitments", table)
    .with(Control::Coins)
    .picking())
}

fn free(lab: &Lab) -> Made {
    let (n, loads) = loads(lab)?;
    let (t, knob) = lab.count_knob("Round t =", 1, n, n);
    let e = lab.edge_by(|e| -(loads[lab.graph.edges[e].u] - 0.7).abs());
    let u = lab.graph.edges[e].u;
    let free = |load: f64, t: usize| rounding::free_after(load, t - 1, n);
    let chart = Chart::new("round t", "chance of being free")
        .counting("exact", Ink::Alpha, Style::Dotted, (1..=n).map(|t| free(loads[u], t)))
        .counting("bound", Ink::Text, Style::Dashed, (1..=n).map(|t| free(1.0, t)));
    let text = "Rounds are independent, so $u$ survives each with chance at least $1 − 1/n$. This does not \
        depend on which type comes in round $t$. That is why heavy edges cannot be singled out, as they \
        were in Example 7.3.";
    Ok(Page::new(
        text,
        "P[u \\text{ free in round } t] ≥ (1 − 1/n)^{t−1}",
        format!("{u}: \\, {} ≥ (1 − 1/{n})^{{{}}} = {}", n3(free(loads[u], t)), t - 1, n3(free(1.0, t))),
    )
    .claim(
        loads.iter().all(|&load| (1..=n).all(|t| at_most(free(1.0, t), free(load, t)))),
        "It holds for every u and t, with equality where the LP books u fully.",
    )
    .show(format!("The chance that {u} is free"), chart.marking(t as f64, "t", Ink::Text))
    .aside("Tap an edge to pick its offline vertex", lab.picture().bare().choosing(lab.graph, Some(e)))
    .with(knob)
    .picking())
}

fn total(lab: &Lab) -> Made {
    let ((n, _), value, lp) =
        (loads(lab)?, lab.expected(Algorithm::LpRounding, Arrival::Iid)?, lab.value(Measure::LpNew, Arrival::Iid)?);
    let share = |n: usize| 1.0 - rounding::free_after(1.0, n, n);
    let chart = Chart::new("rounds n", "share of the LP")
        .counting("guarantee", Ink::Faint, Style::Dotted, (1..=n.max(20)).map(share))
        .with("this graph", Ink::Good, Style::Dots, [(n as f64, value / lp)])
        .level("1 − 1/e", Ink::Text, F)
        .zoomed();
    let text = "Each round commits to $1/n$ of the LP’s value, and keeps it if the vertex is free. The chances \
        of being free form a geometric series. Its sum proves Theorem 8.6, for any weights and any \
        patience.";
    Ok(Page::new(
        text,
        "E[ALG] ≥ \\frac{LP}{n} \\sum_{t=1}^n (1 − 1/n)^{t−1} \\\\ = (1 − (1 − 1/n)^n) \\, LP ≥ (1 − \
        1/e) \\, LP",
        format!("{} ≥ {} · {} = {}", n3(value), n3(share(n)), n3(lp), n3(share(n) * lp)),
    )
    .claim(at_most(share(n) * lp, value) && at_most(F, share(n)), format!("The ratio here is {}.", n3(value / lp)))
    .show("The guarantee never falls below 1 − 1/e", chart)
    .aside(
        "On average",
        bars(&[
            ("LP-new", lp, Ink::Flow),
            ("Algorithm 9", value, Ink::Good),
            ("Guaranteed", share(n) * lp, Ink::GoodMid),
        ]),
    ))
}
