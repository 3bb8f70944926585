//! Theorem 4.6: GreedyProbe with patience, in three cases.

use super::dual_fitting;
use super::lab::{example, star};
use super::prelude::*;
use crate::algorithms::{greedy_list, planner};
use crate::analysis::charging;
use crate::probing::list_value;

const GREEDY: Algorithm = Algorithm::GreedyProbe;

pub(super) const LESSON: Lesson = Lesson {
    id: "theorem-4-6",
    title: "Theorem 4.6",
    blurb: "GreedyProbe keeps 1 − 1/e with patience, in three cases.",
    example: "one-chance-each",
    needs: &[Need::VertexWeights, Need::InsideTheorem46],
    has_questions: true,
    slides: &[
        ("Three cases", cases),
        ("Greedy is locally best", |lab| {
            locally_best(
                lab,
                "In each case, ranking by weight × chance also puts the heaviest first, or the order cannot \
            matter. So whatever set $R$ is free, GreedyProbe earns exactly $OPT(v, R)$, the most that $v$ \
            could. This is Lemma 4.7.",
            )
            .map(|page| Page { may_fail: false, ..page })
        }),
        ("A ledger for each set", ledger),
        ("The same coupling", |lab| {
            dual_fitting::proved_nesting(
                lab,
                GREEDY,
                "(4.27)",
                "GreedyProbe follows one fixed ranking, so the free sets are nested as in Theorem 4.1, and α \
            gets the same bound (4.28).",
            )
        }),
        ("Every constraint holds", covers),
        ("Weak duality", |lab| {
            dual_fitting::weak_duality(
                lab,
                GREEDY,
                Measure::LpDp,
                "The expected α and φ are feasible for LP-dual-DP, so they cost at least LP-DP, which is at \
            least OPT. They cost exactly the algorithm’s value divided by 1 − 1/e. That proves Theorem 4.6.",
            )
        }),
        ("Outside the cases", outside),
        ("No ratio is left", collapse),
    ],
};

fn cases(lab: &Lab) -> Made {
    let (value, lp) = (lab.expected(GREEDY, Arrival::Random)?, lab.value(Measure::LpDp, Arrival::Fixed)?);
    let mut table = Table::new(["Case", "This graph"]);
    for (name, holds) in [
        ("All weights are equal", lab.graph.is_unweighted()),
        ("One chance on all edges of each online vertex", lab.graph.is_vertex_uniform()),
        ("Every patience is 1", lab.graph.has_unit_patience()),
    ] {
        table.row([
            name.into(),
            Cell { tone: if holds { Tone::Good } else { Tone::Plain }, ..if holds { "✓ yes" } else { "no" }.into() },
        ]);
    }
    let text = "GreedyProbe ranks the free neighbours by weight × chance, and tries as many as patience \
        allows. In random order it earns 1 − 1/e of LP-DP if any one of three conditions holds. The \
        proof is that of Theorem 4.1 with a new kind of price.";
    Ok(Page::new(text, "E[ALG] ≥ (1 − 1/e) · LP_{DP}", format!("{} ≥ 0.632 · {} = {}", n3(value), n3(lp), n3(F * lp)))
        .claim(at_most(F * lp, value), format!("The ratio here is {}.", n3(value / lp)))
        .departing("the printed loop goes on probing after a match. We stop at the first active edge.")
        .show("The graph", lab.picture())
        .aside("One case is enough", table))
}

fn locally_best(lab: &Lab, text: &str) -> Made {
    let (e, mut greedy) = (lab.edge(), planner(lab.graph, Setup::new(GREEDY, Arrival::Fixed))?);
    let (chosen, mut table, mut rows) =
        (lab.graph.edges[e].v, Table::new(["Free set R", "Greedy’s list", "Earns", "OPT(v, R)"]), Vec::new());
    for (v, set) in lab.graph.online().flat_map(|v| lab.subsets(v).into_iter().map(move |set| (v, set))) {
        let list = greedy_list(&mut *greedy, lab.graph, v, &lab.free(&set));
        let (earned, best) = (list_value(lab.graph, &list), lab.best(v, &set).0);
        if v == chosen && table.rows.len() < 40 {
            let tone = Tone::verdict(equal(earned, best));
            table
                .row([
                    lab.ends(&set).into(),
                    lab.ends(&list).into(),
                    Cell { tone, ..(n2(earned) + if tone == Tone::Good { "" } else { " ✗" }).into() },
                    n2(best).into(),
                ])
                .about(refs(lab.graph, list));
        }
        rows.push((v, earned, best));
    }
    let &(_, earned, best) = rows.iter().find(|row| row.0 == chosen).ok_or("it has no edge worth probing")?;
    let short_of = rows.iter().filter(|row| !equal(row.1, row.2)).count();
    Ok(Page::new(
        text,
        "E[\\text{what } v \\text{ earns}] = OPT(v, R) \\quad \\text{(4.22)}",
        format!(
            "{chosen}, \\text{{ all free: }} {} {} {}",
            n3(earned),
            if equal(earned, best) { '=' } else { '<' },
            n3(best)
        ),
    )
    .attempt(
        short_of == 0,
        format!("It holds for all {} pairs of a vertex and a set.", rows.len()),
        format!("It fails for {short_of} of {} sets.", rows.len()),
    )
    .show("Tap an edge to pick its online vertex", lab.picture().choosing(lab.graph, Some(e)))
    .aside(format!("The sets that {chosen} may find"), table)
    .picking())
}

fn ledger(lab: &Lab) -> Made {
    let run = lab.run(Setup::new(GREEDY, Arrival::Random))?;
    let charges = charging::charges(lab.graph, &run);
    let mut table = Table::new(["$v$", "Free set $R$", "$OPT(v, R)$", "$φ_{v,R}$"]);
    let (mut free, mut booked): (Vec<Offline>, f64) = (lab.graph.offline().collect(), 0.0);
    for charge in &charges {
        let (edge, best, phi) = (lab.graph.edges[charge.edge], charge.best.unwrap_or(0.0), charge.phi().unwrap_or(0.0));
        table.row([edge.v.to_string(), joined(&free, " "), n2(best), n3(phi)]).about(refs(lab.graph, [charge.edge]));
        free.retain(|&u| u != edge.u);
        booked += best * phi;
    }
    let (value, alpha) = (run.value(lab.graph), charges.iter().map(|charge| charge.alpha).sum::<f64>() + 0.0);
    let text = "The dual of LP-DP has a price {b|φ} for each vertex $v$ and set $R$, which costs $OPT(v, R)$ a \
        unit. Split each match by its time as before. Book the online share on the φ of the set that \
        $v$ found free.";
    Ok(Page::new(
        text,
        "φ_{v,R} = \\frac{w \\, g(y)}{F · OPT(v, R)} \\\\ \\text{matching} = F (\\sum α + \\sum OPT(v, \
        R) \\, φ)",
        format!("{} = 0.632 · ({} + {})", n2(value), n2(alpha), n2(booked)),
    )
    .claim(equal(value, F * (alpha + booked)), "The ledger pays for exactly the matching (4.26).")
    .departing("the statement of Lemma 4.8 leaves out the factor OPT(v, R). Its proof has it.")
    .show("One run, where β stands for OPT(v, R) · φ", lab.charged_picture(&run, usize::MAX))
    .below("Arrival times", lab.timeline(&run, usize::MAX))
    .aside("The ledger of this run", table)
    .with(Control::Coins))
}

fn covers(lab: &Lab) -> Made {
    let text = "Before the critical time, $u$ is in the set that $v$ finds free. By Lemma 4.7, $v$ then earns \
        $OPT(v, R)$ on average, so its φ gains exactly $g(y)/F$. The two shares add up as before, and \
        every row (4.23) is covered.";
    let mut table = Table::new(["$v$", "$R$", "$OPT$", "$E[φ]$"]);
    dual_fitting::certificate(lab, GREEDY)?
        .phi
        .iter()
        .take(200)
        .for_each(|phi| _ = table.row([phi.v.to_string(), joined(&phi.free, " "), n2(phi.best), n3(phi.mean)]));
    Ok(dual_fitting::covers(lab, GREEDY, text)?.show("The ledger, in expectation", table))
}

fn outside(lab: &Lab) -> Made {
    let own = example("greedy-probe-trap")?;
    let text = "Here no case holds. The sure, light edge has the best weight × chance, so GreedyProbe tries it \
        first, and must take it. The best list tries the heavy long shots first and keeps the sure edge \
        for last.";
    Ok(locally_best(&lab.on(&own), text)?.about(&own))
}

fn collapse(lab: &Lab) -> Made {
    let (k, knob) = lab.count_knob("Heavy edges:", 1, 4, 9);
    let instance = |k: usize| star(k + 1, [("1".into(), 1.0)].into_iter().chain((0..k).map(|_| ("0.01".into(), 90.0))));
    let values = |k: usize| {
        instance(k).and_then(|own| {
            Ok((lab.on(&own).expected(GREEDY, Arrival::Random)?, lab.on(&own).value(Measure::Opt, Arrival::Fixed)?))
        })
    };
    let (all, own) = ((1..=9).map(values).collect::<Result<Vec<_>, _>>()?, instance(k)?);
    let (value, opt) = all[k - 1];
    let chart = Chart::new("heavy edges", "ratio")
        .counting("GreedyProbe / OPT", Ink::Good, Style::Dotted, all.iter().map(|(value, opt)| value / opt))
        .level("1 − 1/e", Ink::Text, F);
    let text = "Each heavy edge adds almost 0.9 to OPT and nothing to GreedyProbe. With more and rarer ones \
        the ratio falls as low as we like. DPGreedy, which probes the best list, escapes this trap; \
        Conjecture 4.1 is about it.";
    Ok(dual_fitting::ratio_in_doubt(
        text,
        value,
        opt,
        "It still holds at this size.",
        format!("The ratio is only {}.", n3(value / opt)),
    )
    .show("The trap", lab.on(&own).picture())
    .aside("The ratio collapses", chart.marking(k as f64, "here", Ink::Text))
    .with(knob)
    .about(&own))
}
