//! Why patience needs a new LP.

use super::lab::generated;
use super::prelude::*;
use crate::analysis::{Subject, sample};
use crate::lp::Bound;
use crate::probing::list_value;
use crate::sorting::Arrange;
use crate::story::dp_table;

pub(super) const LESSON: Lesson = Lesson {
    id: "patience",
    title: "Why patience needs a new LP",
    blurb: "The usual LP is too generous once a vertex may probe twice.",
    example: "every-bound-differs",
    needs: &[Need::SomePatience],
    has_questions: true,
    slides: &[
        ("The usual LP", old),
        ("Example 4.4", loose),
        ("What one vertex can earn", alone),
        ("The LP promises more", overreach),
        ("LP-DP", repaired),
    ],
};

fn old(lab: &Lab) -> Made {
    let (answer, opt) = (lab.solve(Bound::Old, Arrival::Fixed)?, lab.value(Measure::Opt, Arrival::Fixed)?);
    let text = "With patience, the usual LP lets $v$ make $ℓ_v$ probes and one match, both *on average*. OPT \
        obeys these rules, so LP-old is an upper bound. But the LP never has to stop probing after a \
        success.";
    Ok(Page::new(
        text,
        "\\sum_u x_{u v} ≤ ℓ_v, \\quad \\sum_u p_{u v} x_{u v} ≤ 1 \\\\ OPT ≤ LP_{old} \\quad \
        \\text{(4.16)}",
        format!("{} ≤ {}", n3(opt), n3(answer.solved.high)),
    )
    .claim(at_most(opt, answer.solved.high), format!("OPT reaches {} of LP-old here.", n3(opt / answer.solved.high)))
    .show("The best x of LP-old", lab.flows(Arrival::Random, &answer.probes(lab.graph))))
}

fn loose(lab: &Lab) -> Made {
    let (n, knob) = lab.count_knob("Size n =", 1, 3, 4);
    let instance = |n: usize| generated(Generator::new(Family::Example44, n));
    let own = instance(n)?;
    let (opt, old) =
        (lab.on(&own).value(Measure::Opt, Arrival::Fixed)?, lab.on(&own).value(Measure::LpOld, Arrival::Fixed)?);
    let point = |n: usize| {
        Ok((
            n as f64,
            sample(&instance(n)?.graph, Subject::Prophet(Arrival::Fixed), 7, 0..1_500, &mut |_| {})?
                .quantity()
                .value()
                .unwrap_or(0.0)
                / n as f64,
        ))
    };
    let points = [1, 2, 3, 4, 6, 9, 13, 20, 30].into_iter().map(point).collect::<Result<Vec<_>, String>>()?;
    let chart = Chart::new("size n", "share of LP-old")
        .with("prophet, sampled", Ink::Good, Style::Dotted, points)
        .level("1 − 1/e", Ink::Text, F)
        .level("0.544", Ink::Bad, 0.544)
        .zoomed();
    let text = "Join n vertices to n, with chance 1/n and patience n. LP-old probes every edge and counts n \
        matches. Yet for large n even a prophet finds only 0.544 n, so no proof against this LP can \
        reach 1 − 1/e (Proposition 4.5).";
    Ok(Page::new(
        text,
        "LP_{old} = n, \\quad OPT ≤ n (1 − (1 − 1/n)^n)",
        format!("LP_{{old}} = {}, \\quad OPT = {}", n3(old), n3(opt)),
    )
    .claim(
        equal(old, n as f64) && at_most(opt, old * (1.0 - libm::pow(1.0 - 1.0 / old, old))),
        format!("At n = {n}, OPT is {} of LP-old.", n3(opt / old)),
    )
    .show("Example 4.4", lab.on(&own).picture())
    .aside("Larger sizes", chart)
    .with(knob)
    .about(&own))
}

fn alone(lab: &Lab) -> Made {
    let e = lab.edge();
    let (v, sets) = (lab.graph.edges[e].v, lab.subsets(lab.graph.edges[e].v));
    let ((best, list), star) = (lab.best(v, &sets[0]), lab.graph.star(v));
    let heaviest_first =
        |set: &Vec<EdgeId>| star.by_weight.iter().copied().filter(|e| set.contains(e)).collect::<Vec<_>>();
    let tried: Vec<f64> = sets
        .iter()
        .filter(|set| set.len() <= star.patience)
        .map(|set| list_value(lab.graph, &heaviest_first(set)))
        .collect();
    let first = lab.graph.edges[list[0]];
    let text = format!(
        "$OPT(v, R)$ is the most that $v$ can earn on its own from a set $R$. Whatever it probes, it \
        should go heaviest first. So a table finds the best list: with $k$ probes left, either skip \
        vertex $i$ or spend a probe on it. For {v} the best list is {}.",
        lab.ends(&list)
    );
    let numbers = format!(
        "{} · {} + {} · {} = {}",
        short(first.p),
        short(first.w),
        short(1.0 - first.p),
        short(list_value(lab.graph, &list[1..])),
        short(best)
    );
    Ok(Page::new(
        text,
        "best(i, k) = max \\, (best(i + 1, k), \\\\ p_i w_i + (1 − p_i) \\, best(i + 1, k − 1))",
        numbers,
    )
    .claim(
        equal(best, tried.iter().fold(0.0, |top: f64, &value| top.max(value))),
        format!("Trying all {} choices of vertices gives the same.", tried.len()),
    )
    .show("Tap an edge to pick its online vertex", lab.picture().choosing(lab.graph, Some(e)))
    .aside(format!("The table of {v}"), dp_table(lab.graph, v, &lab.free(&sets[0]), &list))
    .picking())
}

/// For each set of one vertex's edges: what `x` earns from it, and OPT(v, R). The fullest come first.
pub(super) fn subset_rows(lab: &Lab, v: Online, x: &[f64]) -> Vec<(Vec<EdgeId>, f64, f64)> {
    let row = |set: Vec<EdgeId>| {
        (
            set.iter().filter(|&&e| x[e] > 1e-12).fold(0.0, |sum, &e| sum + lab.graph.edges[e].gain() * x[e]),
            lab.best(v, &set).0,
            set,
        )
    };
    let mut rows: Vec<(Vec<EdgeId>, f64, f64)> =
        lab.subsets(v).into_iter().map(row).map(|(earned, best, set)| (set, earned, best)).collect();
    rows.arrange_by(|a, b| (b.1 / b.2).total_cmp(&(a.1 / a.2)));
    rows
}

/// The page for the subset rows of an LP solution, at the chosen vertex or the one that is fullest.
pub(super) fn subset_page(lab: &Lab, x: &[f64], text: &str) -> (Page, bool) {
    let all: Vec<_> = lab.graph.online().map(|v| subset_rows(lab, v, x)).collect();
    let v = lab.graph.edges[lab.edge_by(|e| all[lab.graph.edges[e].v].first().map_or(0.0, |row| row.1 / row.2))].v;
    let mut table = Table::new(["Set R", "The LP earns", "OPT(v, R)"]);
    for (set, earned, best) in all[v].iter().take(40) {
        let fits = at_most(*earned, *best);
        table
            .row([
                lab.ends(set).into(),
                Cell { tone: Tone::verdict(fits), ..(n3(*earned) + if fits { "" } else { " ✗" }).into() },
                n3(*best).into(),
            ])
            .about(refs(lab.graph, set.iter().copied()));
    }
    let (set, earned, best) = &all[v][0];
    let numbers = format!(
        "{v}, \\{{ {} \\}}: \\, {} {} {}",
        lab.ends(set),
        n3(*earned),
        if at_most(*earned, *best) { '≤' } else { '>' },
        n3(*best)
    );
    let page = Page::new(text, "\\sum_{u ∈ R} w p \\, x_{u v} ≤ OPT(v, R) \\quad \\text{(4.20)}", numbers)
        .show("The LP’s x", lab.flows(Arrival::Random, x))
        .aside(format!("The sets of {v}"), table);
    (page.picking(), all.iter().flatten().all(|row| at_most(row.1, row.2)))
}

fn overreach(lab: &Lab) -> Made {
    let x = lab.solve(Bound::Old, Arrival::Fixed)?.probes(lab.graph);
    let (page, fits) = subset_page(
        lab,
        &x,
        "No policy earns more from $v$ and a set $R$ than $v$ could earn there alone. LP-old knows no \
        such rule. Check its solution against every set, and it may claim what no list of probes can \
        deliver.",
    );
    Ok(page.attempt(
        fits,
        "On this graph the solution of LP-old happens to fit.",
        "The solution of LP-old claims more than is possible.",
    ))
}

fn repaired(lab: &Lab) -> Made {
    let value = |measure: Measure| lab.value(measure, Arrival::Fixed);
    let (opt, dp, old) = (value(Measure::Opt)?, value(Measure::LpDp)?, value(Measure::LpOld)?);
    let text = "LP-DP adds that rule for every vertex and every set. OPT obeys the new rows too, so this is \
        still an upper bound, and a tighter one. At patience 1 the rows add nothing, and the two LPs \
        agree.";
    Ok(Page::new(text, "OPT ≤ LP_{DP} ≤ LP_{old}", format!("{} ≤ {} ≤ {}", n3(opt), n3(dp), n3(old)))
        .claim(
            at_most(opt, dp) && at_most(dp, old),
            format!("OPT reaches {} of LP-DP, against {} of LP-old.", n3(opt / dp), n3(opt / old)),
        )
        .show(
            "The best x of LP-DP",
            lab.flows(Arrival::Random, &lab.solve(Bound::Dp, Arrival::Fixed)?.probes(lab.graph)),
        )
        .aside(
            "The bounds",
            bars(&[("LP-old", old, Ink::FlowSoft), ("LP-DP", dp, Ink::Flow), ("OPT", opt, Ink::Muted)]),
        ))
}
